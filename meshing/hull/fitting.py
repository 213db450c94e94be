"""One smooth surface fitted to a piece of the skin, with the error that is left."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.interpolate import BSpline, NdBSpline

from meshing.arrays import Floats, Mask, unit
from meshing.hull.skin import Skin, directions
from meshing.hull.surface import DEGREE, Base, FittedSurface

_SAMPLES = 3000
_MOST_SPANS = 16
_MOST_COEFFICIENTS = 250
_LEAST_WRAP = 0.15
"""Radians. A panel that turns less is laid on a plane."""
_FAIRING = 1e-9


@dataclass(frozen=True, eq=False)
class Cloud:
    """Points spread evenly over some plating, with their inboard normals."""

    points: Floats
    normals: Floats


@dataclass(frozen=True)
class Misfit:
    """Distances in mm between the fitted surface and the hull."""

    rms: float
    largest: float
    rim: float = 0.0
    """The largest in a rim that was left out of the fit, or zero if none was."""


def cloud_of(plating: Skin, count: int = _SAMPLES) -> Cloud:
    triangles, weights = plating.spread(count)
    normals = -directions(plating.area_vectors(triangles, weights))
    return Cloud(plating.position(triangles, weights), normals)


def base_of(cloud: Cloud, inboard: Floats, reference: Floats) -> Base:
    """The plane or cylinder that suits the cloud. The plan's x is `reference`, projected."""
    x_axis = unit(reference - (reference @ inboard) * inboard)
    plane = np.array([x_axis, np.cross(inboard, x_axis)])
    centre = cloud.points.mean(axis=0)
    places, tilts = (cloud.points - centre) @ plane.T, cloud.normals @ plane.T
    bending = -np.linalg.lstsq(places, tilts - tilts.mean(axis=0))[0]
    curvatures, vectors = np.linalg.eigh((bending + bending.T) / 2)
    wraps = np.abs(curvatures) * np.ptp(places @ vectors, axis=0)
    if wraps.max() < _LEAST_WRAP or wraps.min() > 0.6 * wraps.max():
        return Base(centre, np.vstack([plane, inboard]), np.eye(2), 0.0, np.zeros(2))
    curvature, around = float(curvatures[wraps.argmax()]), vectors[:, wraps.argmax()]
    turn = np.array([[around[1], -around[0]], around])
    axes = np.vstack([turn @ plane, inboard])
    on_axis = (cloud.normals.mean(axis=0) @ axes[1:].T) @ axes[1:] / curvature + centre
    return Base(on_axis - inboard / curvature, axes, turn, curvature, np.zeros(2))


def fitted(
    base: Base, points: Floats, is_inner: Mask, target: float
) -> tuple[FittedSurface, Misfit]:
    """The surface through `points`, with an rms error of `target` if that can be had.

    Where a panel ends on a filleted corner, its rim curls too tightly to be followed, and would
    ripple the rest. The inner points then shape it alone, which makes the corner sharp.
    """
    plan, heights = base.flatten(points)
    extent = np.array([plan.min(axis=0) - 1e-6, plan.max(axis=0) + 1e-6])
    best = _best_spline(plan, heights, extent, target)
    misfit = best.misfit
    if not _meets(misfit, target) and is_inner.mean() > 0.4:
        inner = _best_spline(plan[is_inner], heights[is_inner], extent, target)
        if inner.misfit.rms < misfit.rms / 5:
            left = NdBSpline(inner.knots, inner.coefficients, DEGREE)(plan) - heights
            best, misfit = inner, replace(inner.misfit, rim=float(np.abs(left).max()))
    surface = FittedSurface(base, best.knots, best.coefficients, 1.0)
    return replace(surface, curvature=_largest_curvature(surface, plan[::4])), misfit


def _meets(misfit: Misfit, target: float) -> bool:
    return misfit.rms <= target and misfit.largest <= 6 * target


def _best_spline(plan: Floats, heights: Floats, extent: Floats, target: float) -> "_Spline":
    """That with the fewest spans which meets the target, or else the closest."""
    spans = (1, 1)
    best = _Spline(plan, heights, extent, spans)
    while not _meets(best.misfit, target):
        finer = [
            (along, across)
            for along, across in ((2 * spans[0], spans[1]), (spans[0], 2 * spans[1]))
            if max(along, across) <= _MOST_SPANS
            and (along + DEGREE) * (across + DEGREE) <= _MOST_COEFFICIENTS
        ]
        trials = {each: _Spline(plan, heights, extent, each) for each in finer}
        if not trials:
            break
        spans = min(trials, key=lambda each: trials[each].misfit.rms)
        if trials[spans].misfit.rms < 0.8 * best.misfit.rms:
            best = trials[spans]
    return best


class _Spline:
    """Least squares, with just enough fairing to fill the corners that the panel leaves empty.

    Half the points shape it, and the other half measure it.
    """

    def __init__(
        self, plan: Floats, heights: Floats, extent: Floats, spans: tuple[int, int]
    ) -> None:
        low, high = extent
        x_knots, y_knots = (
            low[axis] + (high - low)[axis] * np.arange(-DEGREE, count + DEGREE + 1) / count
            for axis, count in enumerate(spans)
        )
        self.knots = x_knots, y_knots
        along, across = (
            BSpline.design_matrix(values, knots, DEGREE).toarray()
            for values, knots in zip(plan.T, self.knots, strict=True)
        )
        design = (along[::2, :, None] * across[::2, None, :]).reshape(len(along[::2]), -1)
        rows, columns = np.eye(along.shape[1]), np.eye(across.shape[1])
        roughness = np.vstack(
            [np.kron(np.diff(rows, 3, axis=0), columns), np.kron(rows, np.diff(columns, 3, axis=0))]
        )
        matrix = design.T @ design + _FAIRING * len(design) * roughness.T @ roughness
        solved = np.linalg.solve(matrix, design.T @ heights[::2])
        self.coefficients = np.asarray(solved, float).reshape(len(rows), len(columns))
        errors = ((along @ self.coefficients) * across).sum(axis=1) - heights
        self.misfit = Misfit(
            float(np.sqrt(np.mean(errors[1::2] ** 2))), float(np.abs(errors).max())
        )


def _largest_curvature(surface: FittedSurface, plan: Floats) -> float:
    beside = plan[:, None] + 0.1 * np.eye(2)
    steps = surface.position(beside) - surface.position(plan)[:, None]
    turns = surface.normal(beside) - surface.normal(plan)[:, None]
    operators = np.linalg.solve(steps @ steps.swapaxes(1, 2), steps @ turns.swapaxes(1, 2))
    return max(float(np.abs(np.linalg.eigvals(operators)).max()), 1e-12)
