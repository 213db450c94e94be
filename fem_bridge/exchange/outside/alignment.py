"""A user's surface laid over a project's panel, so that the project's positions hold on it."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from fem_bridge.exchange.outside.locating import Pose
from meshing.arrays import Floats, unit
from meshing.hull.fitting import fitted
from meshing.hull.outlines import Loop, outline_of
from meshing.hull.plates import FittedPlate
from meshing.hull.skin import dots
from meshing.model.shapes import Hole, Outline, Shape
from meshing.model.surfaces import Arcs, Surface

_SAMPLES = 4000
_STEEPEST = np.cos(np.radians(60.0))
_SAME_HEIGHT = 0.02
_CURVED = 0.1
"""Shares of the thickness, since a shell's stress follows its rise over that."""
_UNLIKE = 0.2
"""The correlation of two surfaces' heights below which they are curved in different ways."""


@dataclass(frozen=True, eq=False)
class Alignment:
    """`plate` has a plan of its own. What is given here is in the plan of `typed`."""

    typed: Shape
    thickness: float
    plate: FittedPlate
    loops: list[Loop]
    """The surface's rim, and then its openings."""
    pose: Pose

    @cached_property
    def has_typed_outline(self) -> bool:
        return self.pose.follows(self.loops[0], self.typed.outline)

    @cached_property
    def is_typed_panel(self) -> bool:
        """Holes aside. The typed surface is then the exact form of the mesh."""
        if not self.has_typed_outline:
            return False
        ours, theirs = self._heights
        return bool(np.abs(ours - theirs).max() < _SAME_HEIGHT * self.thickness)

    @property
    def is_curved_otherwise(self) -> bool:
        """True if both are curved, but to opposite sides or along different axes."""
        ours, theirs = self._heights
        if not len(ours) or min(ours.std(), theirs.std()) < _CURVED * self.thickness:
            return False
        return bool(np.corrcoef(ours, theirs)[0, 1] < _UNLIKE)

    @cached_property
    def frame(self) -> Pose:
        """The axes of `shape`. The solver projects their x on the surface, so it is 0° exactly."""
        if self.is_typed_panel or not self.plate.shape.surface.curvature:
            return self.pose
        x_axis, base = self.plate.axes[0], self.pose.base
        across = unit(np.cross(self.pose.axes[2], x_axis))
        axes = np.array([x_axis, across, np.cross(x_axis, across)])
        turn = self.pose.axes @ axes.T
        turned = replace(base, origin=base.origin @ turn, axes=base.axes @ turn)
        return Pose(self.pose.origin, axes, turned)

    @cached_property
    def shape(self) -> Shape | None:
        """None if the surface turns too steeply away from the typed plan."""
        if (surface := self._surface()) is None:
            return None
        outline = self.typed.outline if self.has_typed_outline else self._traced(self.loops[0])
        return Shape(outline, surface, self._holes(), self.typed.regions)

    @cached_property
    def unmeshed_holes(self) -> list[Hole]:
        """The project's holes that the surface has not."""
        rings = shapely.make_valid([self.pose.ring(loop) for loop in self.loops[1:]] or None)
        return [
            h for h in self.typed.holes if not shapely.intersects(h.outline.polygon, rings).any()
        ]

    @cached_property
    def untyped_holes(self) -> int:
        """How many of the surface's holes the project has not."""
        return sum(not self._typed_at(loop) for loop in self.loops[1:])

    def _typed_at(self, loop: Loop) -> list[Hole]:
        ring = shapely.make_valid(self.pose.ring(loop))
        return [hole for hole in self.typed.holes if hole.outline.polygon.intersects(ring)]

    def _holes(self) -> tuple[Hole, ...]:
        """The surface's holes, and the project's others. One that both have may be typed open."""
        holes = []
        for loop in self.loops[1:]:
            met = self._typed_at(loop)
            is_typed = len(met) == 1 and self.pose.follows(loop, met[0].outline)
            outline = met[0].outline if is_typed else self._traced(loop)
            holes.append(Hole(outline, not met or any(hole.hatch for hole in met)))
        return (*holes, *self.unmeshed_holes)

    def _traced(self, loop: Loop) -> Outline:
        plan = self.pose.plan(loop.points.reshape(-1, 3)).reshape(len(loop.points), -1, 2)
        ring = self.pose.ring(loop)
        return outline_of(plan, loop.marks, 3 * ring.area / ring.length)[0]

    def _surface(self) -> Surface | None:
        own = self.plate.shape.surface
        if self.is_typed_panel:
            return self.typed.surface
        if not own.curvature:
            return Arcs()
        frame, points = self.frame, self.plate.on_hull(self._samples)
        plan = frame.plan(points)
        upright = frame.base.normal(plan, np.zeros(len(plan)), np.zeros_like(plan)) @ frame.axes
        if dots(upright, own.normal(self._samples) @ self.plate.axes).min() < _STEEPEST:
            return None
        # The samples are from a smooth surface already, so this fit can be much the closer.
        limit = _SAME_HEIGHT * self.thickness
        surface, misfit = fitted(frame.base, frame.local(points), plan[:, 0] > np.inf, limit / 20)
        return surface if misfit.rms < limit else None

    @cached_property
    def _samples(self) -> Floats:
        """Points all over the plate's own plan, and along its outline."""
        outline = self.plate.shape.outline.polygon
        low, high = np.reshape(outline.bounds, (2, 2))
        points = np.random.default_rng(0).uniform(low, high, (_SAMPLES, 2))
        rim = shapely.get_coordinates(outline.segmentize(outline.length / 200))
        return np.vstack([points[shapely.contains_xy(outline, *points.T)], rim])

    @cached_property
    def _heights(self) -> Floats:
        """(2, points): of the typed surface and of the user's, over the plane that fits each."""
        points = self.pose.local(self.plate.on_hull(self._samples))
        plan = self.pose.base.flatten(points)[0]
        shared = shapely.contains_xy(self.typed.outline.polygon, *plan.T)
        heights = np.array([self.typed.surface.position(plan[shared]), points[shared]])[..., 2]
        planes = np.insert(plan[shared], 0, 1.0, axis=1)
        return np.asarray(heights - (planes @ np.linalg.lstsq(planes, heights.T)[0]).T)
