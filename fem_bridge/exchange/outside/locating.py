"""Where a project's panel lies on a user's surface, as their two outlines show it."""

from dataclasses import dataclass, replace

import numpy as np
import shapely

from meshing.arrays import Floats, unit
from meshing.cells import area_vector
from meshing.hull.outlines import Loop
from meshing.hull.surface import Base, FittedSurface
from meshing.model.shapes import Outline, Shape

_ON_OUTLINE = 1e-3
_NEAR = 0.01
"""Shares of the span: for a node to lie on an outline, and for two outlines to place each other."""
_TURNS = np.radians(np.arange(0.0, 360.0, 2.0))
_PLANE = Base(np.zeros(3), np.eye(3), np.eye(2), 0.0, np.zeros(2))


@dataclass(frozen=True, eq=False)
class Pose:
    """A point p in the panel's axes lies at `origin` + p @ `axes` in the surface's."""

    origin: Floats
    axes: Floats
    base: Base
    """The panel's plan, in the panel's axes."""

    def local(self, points: Floats) -> Floats:
        return np.asarray((points - self.origin) @ self.axes.T)

    def plan(self, points: Floats) -> Floats:
        """The plan under points (n, 3) of the surface."""
        return self.base.flatten(self.local(points))[0]

    def ring(self, loop: Loop) -> shapely.Polygon:
        return shapely.Polygon(self.plan(_rim(loop)))

    def gap(self, loop: Loop, outline: Outline) -> float:
        """The furthest that either strays from the other."""
        rims = self.ring(loop).exterior, outline.polygon.exterior
        theirs, ours = (rim.segmentize(rim.length / 200) for rim in rims)
        return float(shapely.hausdorff_distance(theirs, ours))

    def is_near(self, loop: Loop, outline: Outline) -> bool:
        return self.gap(loop, outline) < _NEAR * Shape(outline).span

    def follows(self, loop: Loop, outline: Outline) -> bool:
        """True if the loop is a mesh of the outline: its nodes are on it, if not its chords."""
        nodes = shapely.points(self.plan(loop.points[:, 0]))
        furthest = np.max(shapely.distance(outline.polygon.exterior, nodes))
        return bool(furthest < _ON_OUTLINE * Shape(outline).span) and self.is_near(loop, outline)


def located(
    typed: Shape, rim: Loop, is_flat: bool, x_axis: Floats, inboard: Floats, origin: Floats | None
) -> Pose:
    """The pose in which the outlines agree best. `inboard` may be rough, so it is only a trial."""
    outline = typed.outline.polygon
    ours = typed.surface.position(shapely.get_coordinates(outline.segmentize(typed.span / 50)))
    theirs = _rim(rim)
    facing = _axes(_normal(theirs, inboard), x_axis)
    base = _PLANE
    if is_flat:
        ours, trials = np.pad(shapely.get_coordinates(outline), ((0, 0), (0, 1))), [facing]
    else:
        trials = [_axes(_normal(ours, np.eye(3)[2]), np.eye(3)[0]).T @ facing]
        if np.linalg.norm(across := np.cross(inboard, x_axis)) > 0.1:
            trials.insert(0, np.array([x_axis, unit(across), np.cross(x_axis, unit(across))]))
        if isinstance(typed.surface, FittedSurface):
            base = typed.surface.base

    def centred(axes: Floats) -> Floats:
        return np.asarray((_centre(theirs @ axes.T) - _centre(ours)) @ axes)

    if origin is not None:
        poses = [Pose(origin, axes, base) for axes in trials]
    else:
        poses = [Pose(at, axes, base) for axes in trials for at in (np.zeros(3), centred(axes))]
    # Only the plan matters, so each pose is brought to the level of the rim.
    poses = [
        replace(pose, origin=pose.origin + (centred(z) - pose.origin) @ z[2] * z[2])
        for pose in poses
        for z in [pose.axes]
    ]
    exact = (pose for pose in poses if pose.follows(rim, typed.outline))
    best = min(poses, key=lambda pose: pose.gap(rim, typed.outline))
    return next(exact, best if best.is_near(rim, typed.outline) else poses[-1])


def fits_better_turned(ring: shapely.Polygon, outline: Outline) -> bool:
    """True if the ring is much more like the outline once it is turned, or turned over."""
    ours, theirs = _of_unit_area(outline.polygon), _of_unit_area(ring)
    points = shapely.get_coordinates(theirs.exterior) @ np.array([1, 1j])
    turned = np.exp(1j * _TURNS)[:, None] * points
    turned = np.vstack([turned, turned.conj()])
    rings = shapely.make_valid(shapely.polygons(np.stack([turned.real, turned.imag], axis=-1)))
    outside = 1 - np.asarray(shapely.area(shapely.intersection(rings, ours)))
    return bool(outside[0] > 2 * outside.min() + 0.02)


def _of_unit_area(polygon: shapely.Polygon) -> shapely.Polygon:
    points = shapely.get_coordinates(polygon.simplify(polygon.length / 2000))
    return shapely.Polygon((points - shapely.get_coordinates(polygon.centroid)) / polygon.area**0.5)


def _rim(loop: Loop) -> Floats:
    return loop.points[:, :-1].reshape(-1, 3)


def _normal(rim: Floats, towards: Floats) -> Floats:
    normal = unit(area_vector(rim))
    return normal if normal @ towards > 0 else -normal


def _axes(normal: Floats, x_axis: Floats) -> Floats:
    across = unit(np.cross(normal, x_axis))
    return np.array([np.cross(across, normal), across, normal])


def _centre(rim: Floats) -> Floats:
    """The centre of the area inside it along x and y, at its mean height."""
    lengths = np.linalg.norm(np.roll(rim, -1, axis=0) - np.roll(rim, 1, axis=0), axis=1)
    centre = shapely.get_coordinates(shapely.Polygon(rim[:, :2]).centroid)[0]
    return np.append(centre, np.average(rim[:, 2], weights=lengths))
