"""A curved panel's sizes and cambers, as the closed form wants them."""

from dataclasses import dataclass

import numpy as np
import shapely
from scipy.optimize import minimize_scalar

from meshing.arrays import Floats, unit
from meshing.model.shapes import Shape
from meshing.model.surfaces import Surface

_ANGLES = np.radians(np.arange(0.0, 180.0, 3.0))
_STEPS = np.linspace(0.0, 1.0, 25)


@dataclass(frozen=True, eq=False)
class Dimension:
    """One side of the equivalent rectangle, and the line across the plan where it was measured."""

    chord: float
    camber: float
    """Positive towards the water."""
    line: Floats
    """(2, 2)"""
    girth: float
    """The side's length over the surface."""


@dataclass(frozen=True, eq=False)
class Development:
    """The panel laid flat, with true girths along its long centre line and across from it.

    The plan will not do: under double curvature its lengths are out by several per cent.
    """

    surface: Surface
    centre: Floats
    across: Floats
    """A unit vector in the plan."""

    def of(self, plan: Floats) -> Floats:
        """Where the points (n, 2) of the plan come to lie."""
        along = np.array([-self.across[1], self.across[0]])
        feet = self.centre + np.outer((plan - self.centre) @ along, along)
        flat = np.zeros_like(plan)
        for start, end in ((np.broadcast_to(self.centre, feet.shape), feet), (feet, plan)):
            lengths = np.maximum(np.linalg.norm(end - start, axis=1), 1e-9)
            stretches = _girths(self.surface, start, end)[:, -1] / lengths
            flat += stretches[:, None] * (end - start)
        return flat


@dataclass(frozen=True, eq=False)
class Measures:
    short: Dimension
    long: Dimension
    development: Development
    outline: Floats
    circle_centre: Floats
    circle_radius: float
    """The outline as developed, and the largest circle inside it."""

    @property
    def short_runs_along_x(self) -> bool:
        along_x, along_y = np.abs(self.short.line[1] - self.short.line[0])
        return bool(along_x >= along_y)


def measured(shape: Shape, area: float) -> Measures:
    """The rectangle of the true `area` that is as wide as the largest circle inside the outline.

    Its cambers, and the ratios of chord to girth, are those of the shortest line through the
    panel's centre and of the line square to it.
    """
    plan, surface = shape.outline.polygon, shape.surface
    # The centre of a bent or notched panel may lie near its edge, or outside it.
    depth = plan.exterior.distance(plan.centroid) * plan.contains(plan.centroid)
    centre = shapely.get_coordinates(plan.centroid)[0]
    if depth < shape.span / 4:
        centre = _largest_circle(plan)[0]
    rim = shapely.get_coordinates(plan.exterior) - centre

    def girth(angle: float) -> float:
        start, end = centre + _line(rim, angle)
        return float(_girths(surface, start[None], end[None])[0, -1])

    starts, ends = centre + np.stack([_line(rim, angle) for angle in _ANGLES], axis=1)
    rough = _ANGLES[_girths(surface, starts, ends)[:, -1].round(6).argmin()]
    angle = float(minimize_scalar(girth, bounds=(rough - _ANGLES[1], rough + _ANGLES[1])).x)
    development = Development(surface, centre, np.array([np.cos(angle), np.sin(angle)]))
    outline = development.of(shapely.get_coordinates(plan.exterior.segmentize(plan.length / 100)))
    circle_centre, radius = _largest_circle(shapely.Polygon(outline))
    width = min(2 * radius, np.sqrt(area))
    across = _dimension(surface, centre + _line(rim, angle), width)
    along = _dimension(surface, centre + _line(rim, angle + np.pi / 2), area / width)
    short, long = sorted((across, along), key=lambda side: round(side.chord, 3))
    return Measures(short, long, development, outline, circle_centre, radius)


def _largest_circle(polygon: shapely.Polygon) -> tuple[Floats, float]:
    radius = shapely.maximum_inscribed_circle(polygon, polygon.area / polygon.length / 1000)
    return shapely.get_coordinates(radius)[0], radius.length


def _girths(surface: Surface, starts: Floats, ends: Floats) -> Floats:
    """(lines, steps): the length over the surface, from each start to each step of its line."""
    points = surface.position(starts[:, None] + _STEPS[:, None] * (ends - starts)[:, None])
    steps = np.linalg.norm(np.diff(points, axis=1), axis=2)
    return np.pad(np.cumsum(steps, axis=1), ((0, 0), (1, 0)))


def _line(rim: Floats, angle: float) -> Floats:
    """The two ends of the line through the origin, which is inside `rim`."""
    direction = np.array([np.cos(angle), np.sin(angle)])
    along, off = rim @ direction, rim @ (-direction[1], direction[0])
    crossed = np.flatnonzero((off[:-1] > 0) != (off[1:] > 0))
    reaches = along[crossed] - off[crossed] * np.diff(along)[crossed] / np.diff(off)[crossed]
    return np.outer([reaches[reaches < 0].max(), reaches[reaches > 0].min()], direction)


def _dimension(surface: Surface, line: Floats, girth: float) -> Dimension:
    girths = _girths(surface, line[:1], line[1:])[0]
    # A side longer than the line earns no more camber than the line has.
    shares = np.interp(girths[-1] / 2 + girth * np.array([-0.5, 0.0, 0.5]), girths, _STEPS)
    plan = line[0] + np.outer(shares, line[1] - line[0])
    start, crown, end = surface.position(plan)
    along, inboard = unit(end - start), surface.normal(plan)[1]
    camber = float((start - crown) @ unit(inboard - (inboard @ along) * along))
    chord = float(np.linalg.norm(end - start) * max(girth / girths[-1], 1.0))
    return Dimension(chord, camber, plan[::2], girth)
