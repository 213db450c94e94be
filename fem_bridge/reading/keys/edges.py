"""A panel's `edges`: one support for all, a list in outline order, or a table of four sides."""

import re
from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import PlainValidator, TypeAdapter

from fem_bridge.reading.keys.base import Keys, Positive, one_of
from meshing.model.shapes import Outline
from meshing.model.supports import Edge, EdgeKind

EdgeName = Annotated[str, one_of(kind for kind in EdgeKind if kind is not EdgeKind.SPRING)]
_NAME: TypeAdapter[str] = TypeAdapter(EdgeName)


class Spring(Keys):
    """A pinned edge that resists turning."""

    rotational_stiffness_n_rad: Positive
    """N·mm per mm of edge per radian."""


def _edge(value: object) -> Edge:
    if isinstance(value, Mapping):
        return Edge(EdgeKind.SPRING, Spring.model_validate(value).rotational_stiffness_n_rad)
    return Edge(EdgeKind(_NAME.validate_python(value)))


OneEdge = Annotated[Edge, PlainValidator(_edge, json_schema_input_type=EdgeName | Spring)]
_EDGE_LIST: TypeAdapter[list[Edge]] = TypeAdapter(list[OneEdge])


class Sides(Keys):
    """The supports of a rectangle. A side that is left out is clamped."""

    x_min: OneEdge | None = None
    x_max: OneEdge | None = None
    y_min: OneEdge | None = None
    y_max: OneEdge | None = None


def _edges(value: Any) -> Edge | list[Edge] | Sides:
    if isinstance(value, str) and re.search("[,;]", value):
        value = re.split("[,;]", value)
    if isinstance(value, list | tuple):
        return _EDGE_LIST.validate_python(value)
    if isinstance(value, Mapping) and not any(str(key).startswith("rot") for key in value):
        return Sides.model_validate(value)
    return _edge(value)


Edges = Annotated[
    Edge | list[Edge] | Sides,
    PlainValidator(_edges, json_schema_input_type=EdgeName | Spring | list[OneEdge] | Sides),
]


def supports(edges: Edges | None, outline: Outline, is_rectangle: bool) -> tuple[Edge, ...]:
    """One support for each side of the outline."""
    count = outline.side_count
    if isinstance(edges, Sides):
        if not is_rectangle:
            raise ValueError(
                "edges: x_min and its like are for a panel given by b_mm and l_mm. "
                "List one edge for each side instead."
            )
        return tuple(
            side or Edge() for side in (edges.y_min, edges.x_max, edges.y_max, edges.x_min)
        )
    if not isinstance(edges, list):
        return (edges or Edge(),) * count
    if len(edges) != count:
        raise ValueError(f"edges lists {len(edges)} supports for {count} sides. Give one for each.")
    return tuple(edges)
