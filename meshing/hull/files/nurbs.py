"""NURBS curves, surfaces and trimmed faces, as plain data."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.interpolate import NdBSpline

from meshing.arrays import Floats, Indices
from meshing.hull.skin import directions, dots

_MOST_STEPS = 40
_LEAST_KINK = np.radians(1.0)
_BESIDE = 1e-4
"""Of a span: near enough to a knot to show its kink, yet clear of a slope that vanishes there."""


@dataclass(frozen=True, eq=False)
class Nurbs:
    """A curve or a surface. Each parameter runs from 0 to 1."""

    knots: tuple[Floats, ...]
    """For each parameter, as many as its control points, plus its degree, plus one."""
    points: Floats
    """(..., 4): the control points as w·x, w·y, w·z and w."""

    def __call__(self, at: Floats) -> Floats:
        """The points at the parameters `at`, which are (..., 1) or (..., 2)."""
        weighted = self._spline(at)
        return np.asarray(weighted[..., :3] / weighted[..., 3:])

    def slopes(self, at: Floats) -> Floats:
        """(..., parameters, 3)"""
        value = self._spline(at)[..., None, :]
        rates = np.stack([self._spline(at, nu=nu) for nu in np.eye(len(self.knots), dtype=int)], -2)
        rises = rates[..., :3] - rates[..., 3:] * value[..., :3] / value[..., 3:]
        return np.asarray(rises / value[..., 3:])

    def area_vectors(self, at: Floats) -> Floats:
        slopes = self.slopes(at)
        return np.cross(slopes[..., 0, :], slopes[..., 1, :])

    def nearest(
        self, points: Floats, at: Floats, box: Floats, tolerance: float
    ) -> tuple[Floats, Floats]:
        """The parameters within `box` that come nearest to `points`, and how near.

        By Gauss-Newton steps from `at`, which are shortened until they gain.
        """
        at, offsets = at.copy(), points - self(at)
        busy, shares = np.arange(len(at)), np.ones(len(at))
        for _ in range(_MOST_STEPS):
            slopes = self.slopes(at[busy])
            pulls = dots(slopes, offsets[busy, None])
            free = ~(((at[busy] <= box[0]) & (pulls < 0)) | ((at[busy] >= box[1]) & (pulls > 0)))
            slopes *= free[..., None]
            metrics = slopes @ slopes.swapaxes(1, 2) * (1 + 1e-9 * np.eye(2))
            metrics += (1e-3 * tolerance) ** 2 * np.eye(2)
            steps = np.linalg.solve(metrics, (pulls * free)[..., None])[..., 0]
            steps *= (shares[busy] / np.maximum(4 * norms(steps), 1))[:, None]
            tried = np.clip(at[busy] + steps, box[0], box[1])
            left = points[busy] - self(tried)
            moved, gains = norms(left - offsets[busy]), norms(left) < norms(offsets[busy])
            at[busy[gains]], offsets[busy[gains]] = tried[gains], left[gains]
            shares[busy] = np.where(gains, np.minimum(2 * shares[busy], 1), shares[busy] / 4)
            if not len(busy := busy[moved > 0.01 * tolerance]):
                break
        return at, norms(offsets)

    def transformed(self, matrix: Floats) -> "Nurbs":
        return replace(self, points=self.points @ matrix.T)

    def breaks(self, axis: int) -> Floats:
        """The distinct knots."""
        return np.unique(np.clip(self._spline.t[axis], 0, 1))

    def stations(self, axis: int, each: int, least: int) -> Floats:
        """Parameters that divide every span into `each` steps, and the whole into `least`."""
        breaks = self.breaks(axis)
        return divided(breaks, np.maximum(np.ceil(least * np.diff(breaks)), each).astype(np.intp))

    def kinks(self, axis: int) -> Floats:
        """The knots where it folds, whether knots or control points are stacked there."""
        breaks = self.breaks(axis)
        inner, steps = breaks[1:-1], _BESIDE * np.diff(breaks)
        if not len(inner):
            return inner
        sides = np.stack([inner - steps[:-1], inner + steps[1:]])
        if len(self.knots) == 1:
            before, after = directions(self.slopes(sides[..., None]))
        else:
            at = grid(sides.ravel(), middles(self.stations(1 - axis, 2, 16)))
            normals = directions(self.area_vectors(at[..., ::-1] if axis else at))
            before, after = normals.reshape(2, len(inner), -1, 3)
        return np.asarray(inner[(dots(before, after) < np.cos(_LEAST_KINK)).any(axis=1)])

    @cached_property
    def _spline(self) -> NdBSpline:
        knots, degrees = [], []
        for row, count in zip(self.knots, self.points.shape, strict=False):
            degrees.append(len(row) - count - 1)
            knots.append((row - row[degrees[-1]]) / (row[count] - row[degrees[-1]]))
        return NdBSpline(tuple(knots), self.points, tuple(degrees))


Loop = tuple[tuple[Nurbs, bool], ...]
"""Edges in space, end to end, each with whether it is walked backwards. In the plane of the
surface's parameters the face lies to the left."""


@dataclass(frozen=True, eq=False)
class NurbsFace:
    surface: Nurbs
    loops: tuple[Loop, ...] = ()
    """The outer loop and then the holes; none if the surface is not trimmed."""
    is_reversed: bool = False

    def transformed(self, matrix: Floats) -> "NurbsFace":
        """By an affine (4, 4) `matrix`."""
        loops = tuple(
            tuple((e.transformed(matrix), back) for e, back in ring) for ring in self.loops
        )
        is_mirrored = bool(np.linalg.det(matrix) < 0)
        return NurbsFace(self.surface.transformed(matrix), loops, self.is_reversed != is_mirrored)


def divided(values: Floats, counts: Indices) -> Floats:
    """`values` (n, ...) with the n − 1 steps between them each cut into its count of equal ones."""
    steps = np.repeat(np.arange(len(counts)), counts)
    shares = (np.arange(len(steps)) - (np.cumsum(counts) - counts)[steps]) / counts[steps]
    inner = values[steps] + (np.diff(values, axis=0)[steps].T * shares).T
    return np.concatenate([inner, values[-1:]])


def middles(values: Floats) -> Floats:
    return (values[:-1] + values[1:]) / 2


def grid(first: Floats, second: Floats) -> Floats:
    return np.stack(np.meshgrid(first, second, indexing="ij"), axis=-1)


def norms(vectors: Floats) -> Floats:
    return np.sqrt(dots(vectors, vectors))
