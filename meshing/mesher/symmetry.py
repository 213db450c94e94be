"""A panel with two planes of symmetry, which can be solved on one quarter."""

from dataclasses import dataclass, replace

import numpy as np

from meshing.mesher.quads import GEOMETRY_ORDER, INSIDE, QuadMesh
from meshing.model.loads import Pressure
from meshing.model.panel import PanelModel
from meshing.model.shapes import Outline, Point, Segment
from meshing.model.supports import Edge, EdgeKind
from meshing.model.surfaces import Arcs

Signs = tuple[int, int]
"""Whether the deflection keeps (1) or changes (−1) its sign when x, or y, is mirrored."""
EVEN: Signs = (1, 1)
ALL_SIGNS: tuple[Signs, ...] = ((-1, 1), (-1, -1), EVEN, (1, -1))
"""Every mode is of one of these kinds. An arch across x most often buckles in the first two."""

_EXACT = 1e-9


@dataclass(frozen=True, eq=False)
class Quarter:
    """The part of `whole` at high x and y. Its `low_sides`, by axis, lie on the planes."""

    whole: PanelModel
    centre: Point
    low_sides: tuple[int, int]
    high_sides: tuple[int, int]

    def model(self, signs: Signs = EVEN) -> PanelModel:
        def clipped(point: Point) -> Point:
            return max(point[0], self.centre[0]), max(point[1], self.centre[1])

        shape, edges = self.whole.shape, list(self.whole.edges)
        segments = (
            Segment(clipped(s.start), clipped(s.end), s.side) for s in shape.outline.segments
        )
        for side, sign in zip(self.low_sides, signs, strict=True):
            edges[side] = Edge(EdgeKind.SYMMETRY, is_odd=sign < 0)
        outline = Outline(tuple(segments))
        return replace(self.whole, shape=replace(shape, outline=outline), edges=tuple(edges))

    def doubled(self, mesh: QuadMesh, axis: int) -> QuadMesh:
        """`mesh`, then its image across one plane, in which each element's ξ runs backwards."""
        low, high = self.low_sides[axis], self.high_sides[axis]
        numbers = np.arange(mesh.quads.max() + 1)
        on_plane = np.zeros(len(numbers), dtype=bool)
        for ends in (mesh.quads, np.roll(mesh.quads, -1, axis=1)):
            on_plane[ends[mesh.sides == low]] = True
        numbers[~on_plane] = len(numbers) + np.arange((~on_plane).sum())
        count = GEOMETRY_ORDER + 1
        nodes = mesh.nodes.reshape(-1, count, count, 2)[:, ::-1].reshape(mesh.nodes.shape).copy()
        nodes[..., axis] = 2 * self.centre[axis] - nodes[..., axis]
        sides = np.where(mesh.sides == low, INSIDE, mesh.sides)
        return QuadMesh(
            np.vstack([mesh.quads, numbers[mesh.quads[:, [1, 0, 3, 2]]]]),
            np.vstack([mesh.nodes, nodes]),
            np.tile(mesh.regions, 2),
            np.vstack([sides, np.where(sides == high, low, sides)[:, [0, 3, 2, 1]]]),
        )


def quarter_of(model: PanelModel) -> Quarter | None:
    """None unless the outline, surface, laminate, supports and loads are all symmetric."""
    shape = model.shape
    if not shape.is_plain_rectangle or shape.outline.side_count != 4:
        return None
    if not all(isinstance(load, Pressure) and not any(load.gradient) for load in model.loads):
        return None
    x_min, y_min, x_max, y_max = shape.outline.polygon.bounds
    centre, surface = ((x_min + x_max) / 2, (y_min + y_max) / 2), shape.surface
    if not isinstance(surface, Arcs) or (surface.curvature and surface.centre != centre):
        return None
    if model.stiffnesses[0].skew > _EXACT:
        return None
    low_sides, high_sides = (
        (_side_at(shape.outline, 0, x), _side_at(shape.outline, 1, y))
        for x, y in ((x_min, y_min), (x_max, y_max))
    )
    if any(model.edges[a] != model.edges[b] for a, b in zip(low_sides, high_sides, strict=True)):
        return None
    return Quarter(model, centre, low_sides, high_sides)


def _side_at(outline: Outline, axis: int, place: float) -> int:
    return next(s.side for s in outline.segments if s.start[axis] == s.end[axis] == place)
