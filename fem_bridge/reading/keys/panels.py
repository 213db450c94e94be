"""`[[panels]]`."""

from typing import Annotated, Any, get_args

from pydantic import Field

from analytic.basis import Method
from fem_bridge import limits
from fem_bridge.reading.keys.base import (
    Angle,
    Flag,
    LaminateName,
    Length,
    Name,
    Whole,
    one_of,
    within,
)
from fem_bridge.reading.keys.edges import Edges
from fem_bridge.reading.keys.loads import LoadKeys
from fem_bridge.reading.keys.placement import PlacementKeys
from fem_bridge.reading.keys.shapes import HoleKeys, OutlineKeys, RegionKeys
from validation.case import MOST_FREQUENCIES


def _few() -> Any:
    return Field(default_factory=list, max_length=limits.SHAPES_PER_PANEL)


class PanelKeys(PlacementKeys, OutlineKeys):
    """Plating between supports. x runs along b and y along l."""

    name: Name
    laminate: LaminateName
    """The name of a laminate, or a stack in notation."""
    camber_b_mm: Length = 0.0
    """The rise over the size along x, positive towards the water."""
    camber_l_mm: Length = 0.0
    """The rise over the size along y."""
    fibre_angle_deg: Angle = 0.0
    """Turns the whole laminate from x towards y."""
    edges: Edges | None = None
    """Clamped if left out."""
    holes: list[HoleKeys] = _few()
    regions: list[RegionKeys] = _few()
    loads: list[LoadKeys] = _few()
    k_c: Annotated[float, within(0.1, 1, "Check it against your table.")] | None = None
    """The closed form's curvature factor, in place of the rule's."""
    method: Annotated[Method, one_of(get_args(Method))] | None = None
    """The one that decides: fem if left out, or in 2008 simplified or else enhanced."""
    thrust_held: Flag = False
    """True if the structure around the panel takes its edge thrust without giving way."""
    large_deflection: Flag = False
    averaging_mm: Annotated[float, within(0.01)] | None = None
    """The distance over which a stress is averaged at a sharp corner."""
    imperfection_mm: Annotated[float, within(0)] | None = None
    """How far a compressed panel may be built out of shape: its span over 200 if left out."""
    frequencies: Annotated[Whole, Field(ge=0, le=MOST_FREQUENCIES)] = 0
    """How many dry natural frequencies to find."""
    count: Annotated[Whole, Field(ge=0, le=10_000)] | None = None
    """How many such panels the craft has, for its total mass: 1 if left out."""
