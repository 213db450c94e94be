"""Outlines in the panel's plan (mm), and the shape that they make together."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from meshing.arrays import Floats, unit
from meshing.errors import ShapeError
from meshing.model.surfaces import Arcs, Surface

Point = tuple[float, float]

# Chords per arc or spline in the polygon that stands in for an outline in geometric tests.
_CHORDS = 96


@dataclass(frozen=True)
class Segment:
    """A straight line, an arc of at most 90° about `centre`, or a spline `through` points.

    `side` numbers the edge of the outline that it belongs to, and so picks its support.
    """

    start: Point
    end: Point
    side: int
    centre: Point | None = None
    through: tuple[Point, ...] = ()

    @property
    def is_straight(self) -> bool:
        return self.centre is None and not self.through

    @cached_property
    def points(self) -> Floats:
        """A polyline that follows the segment, both ends included."""
        if self.centre is None:
            return np.array([self.start, *self.through, self.end], dtype=float)
        centre = complex(*self.centre)
        first, last = complex(*self.start) - centre, complex(*self.end) - centre
        arc = centre + first * (last / first) ** np.linspace(0.0, 1.0, _CHORDS + 1)
        return np.vstack([self.start, np.column_stack([arc.real, arc.imag])[1:-1], self.end])

    @property
    def length(self) -> float:
        return float(np.linalg.norm(np.diff(self.points, axis=0), axis=1).sum())


@dataclass(frozen=True)
class Outline:
    """A closed loop of segments, in either sense."""

    segments: tuple[Segment, ...]

    @property
    def side_count(self) -> int:
        return 1 + max(segment.side for segment in self.segments)

    @cached_property
    def polygon(self) -> shapely.Polygon:
        return shapely.Polygon(np.vstack([segment.points[:-1] for segment in self.segments]))

    @property
    def is_upright_rectangle(self) -> bool:
        """True for four straight sides along the panel's axes."""
        return len(self.segments) == 4 and all(
            segment.is_straight
            and (segment.start[0] == segment.end[0] or segment.start[1] == segment.end[1])
            for segment in self.segments
        )


def polygon(points: Sequence[Point], corner_radius: float = 0.0) -> Outline:
    """The outline whose side i runs from point i to point i + 1, with every corner rounded."""
    corners = [(float(x), float(y)) for x, y in points]
    if len(corners) > 1 and corners[0] == corners[-1]:
        corners.pop()
    if len(corners) < 3:
        raise ShapeError("an outline needs at least three points")
    ends = corners[1:] + corners[:1]
    for start, end in zip(corners, ends, strict=True):
        if start == end:
            raise ShapeError(f"the point {list(start)} is repeated: list each corner once")
    if corner_radius > 0:
        return _rounded(np.array(corners), corner_radius)
    sides = enumerate(zip(corners, ends, strict=True))
    return Outline(tuple(Segment(start, end, side) for side, (start, end) in sides))


def rectangle(b: float, length: float, centre: Point = (0, 0), corner_radius: float = 0) -> Outline:
    """A rectangle whose sides are, in order, y_min, x_max, y_max and x_min."""
    signs = ((-1, -1), (1, -1), (1, 1), (-1, 1))
    corners = [(centre[0] + i * b / 2, centre[1] + j * length / 2) for i, j in signs]
    return polygon(corners, corner_radius)


def circle(diameter: float, centre: Point = (0, 0)) -> Outline:
    """A circle, which has one side."""
    steps = ((1, 0), (0, 1), (-1, 0), (0, -1))
    ends = [(centre[0] + i * diameter / 2, centre[1] + j * diameter / 2) for i, j in steps]
    return Outline(tuple(Segment(ends[i - 1], ends[i], 0, centre) for i in range(4)))


def _rounded(corners: Floats, radius: float) -> Outline:
    """Each fillet is cut at its middle, so that either half takes its own side's support."""
    count = len(corners)
    vectors = np.roll(corners, -1, axis=0) - corners
    lengths, ahead = np.linalg.norm(vectors, axis=1), unit(vectors)
    behind = np.roll(ahead, 1, axis=0)
    sines = behind[:, 0] * ahead[:, 1] - behind[:, 1] * ahead[:, 0]
    turns = np.arctan2(sines, (behind * ahead).sum(axis=1))
    turns[np.abs(turns) < 1e-6] = 0.0
    setbacks = radius * np.tan(np.abs(turns) / 2)
    needed = setbacks + np.roll(setbacks, -1)
    if (needed > lengths * (1 + 1e-9)).any():
        largest = radius * float((lengths / np.maximum(needed, 1e-12)).min())
        raise ShapeError(
            f"a corner radius of {radius:g} mm does not fit: use {math.floor(largest * 10) / 10:g}"
            " mm or less"
        )
    leaves = corners + setbacks[:, None] * ahead
    arrives = corners - setbacks[:, None] * behind
    has_straight = needed < lengths * (1 - 1e-6)
    for side in np.flatnonzero(~has_straight).tolist():
        arrives[(side + 1) % count] = leaves[side]
    segments = []
    for side in range(count):
        if turns[side]:
            inward = np.sign(turns[side]) * np.array([-ahead[side, 1], ahead[side, 0]])
            centre = leaves[side] + radius * inward
            middle = _point(centre + radius * unit(corners[side] - centre))
            segments += [
                Segment(_point(arrives[side]), middle, (side - 1) % count, _point(centre)),
                Segment(middle, _point(leaves[side]), side, _point(centre)),
            ]
        if has_straight[side]:
            segments.append(
                Segment(_point(leaves[side]), _point(arrives[(side + 1) % count]), side)
            )
    return Outline(tuple(segments))


def _point(coordinates: Floats) -> Point:
    return float(coordinates[0]), float(coordinates[1])


@dataclass(frozen=True)
class Hole:
    """A cut-out. A hatch adds no stiffness, and passes the pressure on it to the rim."""

    outline: Outline
    hatch: bool = True


@dataclass(frozen=True)
class Shape:
    """A panel in plan, and the mid-surface on to which the plan is lifted."""

    outline: Outline
    surface: Surface = field(default_factory=Arcs)
    holes: tuple[Hole, ...] = ()
    regions: tuple[Outline, ...] = ()

    @cached_property
    def material(self) -> BaseGeometry:
        """The plan less its holes."""
        holes = shapely.union_all([hole.outline.polygon for hole in self.holes])
        return self.outline.polygon.difference(holes)

    @cached_property
    def span(self) -> float:
        """The diameter of the largest circle inside the outline: b for a rectangle."""
        plan = self.outline.polygon
        if self.outline.is_upright_rectangle:
            x_min, y_min, x_max, y_max = plan.bounds
            return min(x_max - x_min, y_max - y_min)
        return 2 * shapely.maximum_inscribed_circle(plan, plan.area / plan.length / 100).length

    @property
    def is_plain_rectangle(self) -> bool:
        return self.outline.is_upright_rectangle and not self.holes and not self.regions


def cambered(outline: Outline, camber_b: float = 0.0, camber_l: float = 0.0) -> Arcs:
    """The surface whose two arcs span the outline's extent along x and along y."""
    x_min, y_min, x_max, y_max = outline.polygon.bounds
    centre = ((x_min + x_max) / 2, (y_min + y_max) / 2)
    return Arcs((x_max - x_min, y_max - y_min), (camber_b, camber_l), centre)
