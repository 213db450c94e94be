"""A panel's true surface: a spline of heights over a plane or a cylinder."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.interpolate import NdBSpline

from meshing.arrays import Floats, unit

DEGREE = 4


@dataclass(frozen=True, eq=False)
class Base:
    """The plan in space. Rolling it keeps its lengths true round a bilge."""

    origin: Floats
    axes: Floats
    """Rows: along the cylinder, round it, and inboard, at `origin`."""
    turn: Floats
    """(2, 2): from the plan's x and y to lengths along and round the cylinder."""
    curvature: float
    centre: Floats
    """Those two lengths at the plan's origin."""

    def flatten(self, points: Floats) -> tuple[Floats, Floats]:
        """The plan points under `points` (n, 3), and the heights over them."""
        along, around, heights = ((points - self.origin) @ self.axes.T).T
        if k := self.curvature:
            sine, cosine = k * around, 1 - k * heights
            around, heights = np.arctan2(sine, cosine) / k, (1 - np.hypot(sine, cosine)) / k
        return (np.column_stack([along, around]) - self.centre) @ self.turn, heights

    def lift(self, plan: Floats, heights: Floats) -> Floats:
        along, around = np.moveaxis(plan @ self.turn.T + self.centre, -1, 0)
        if k := self.curvature:
            radii, angles = 1 / k - heights, k * around
            around, heights = radii * np.sin(angles), 1 / k - radii * np.cos(angles)
        return np.asarray(self.origin + np.stack([along, around, heights], axis=-1) @ self.axes)

    def normal(self, plan: Floats, heights: Floats, slopes: Floats) -> Floats:
        """Of the surface with those `heights`, and `slopes` (..., 2) along the plan's axes."""
        angles = self.curvature * (plan @ self.turn[1] + self.centre[1])
        along, around = np.moveaxis(slopes @ self.turn.T, -1, 0)
        around = around / (1 - self.curvature * heights)
        sine, cosine = np.sin(angles), np.cos(angles)
        local = np.stack([-along, -sine - around * cosine, cosine - around * sine], axis=-1)
        return unit(local) @ self.axes


@dataclass(frozen=True, eq=False)
class FittedSurface:
    """Meets the solver's `Surface`, in the axes that `base` is given in."""

    base: Base
    knots: tuple[Floats, Floats]
    coefficients: Floats
    curvature: float

    def position(self, plan: Floats) -> Floats:
        return self.base.lift(plan, self._spline(plan))

    def plan_of(self, points: Floats) -> Floats:
        return self.base.flatten(points)[0]

    def normal(self, plan: Floats) -> Floats:
        spline = self._spline
        slopes = np.stack([spline(plan, nu=(1, 0)), spline(plan, nu=(0, 1))], axis=-1)
        return self.base.normal(plan, spline(plan), slopes)

    @cached_property
    def _spline(self) -> NdBSpline:
        return NdBSpline(self.knots, self.coefficients, DEGREE)
