"""A network's lines and cells as smooth curves and surfaces, which shells can be laid on."""

from collections.abc import Sequence

import numpy as np
from scipy.interpolate import BSpline

from meshing.arrays import Floats, unit
from meshing.hull.errors import HullError
from meshing.hull.fitting import Cloud, base_of, cloud_of, fitted
from meshing.hull.network import Cell, Line
from meshing.hull.plates import WRAPS
from meshing.hull.skin import dots
from meshing.hull.surface import FittedSurface

_POINTS = 49
_CURVE_MISFIT_MM = 0.4
_SAMPLES = 1200
_FIT = 1e-4
"""The rms error aimed at, over the cell's size."""
_RISER, _MOSTLY = np.cos(np.radians(50.0)), 0.8
_STEEPEST = np.cos(np.radians(75.0))


def fair_points(line: Line, ends: Floats, is_rough: bool) -> Floats:
    """Through `ends`. A line that `is_rough` has rails or facets, which it must not follow."""
    shares = np.linspace(0.0, 1.0, 4 * _POINTS)
    points = np.column_stack(
        [np.interp(shares * line.length, line.girths, x) for x in line.points.T]
    )
    offsets = points - np.outer(1 - shares, points[0]) - np.outer(shares, points[-1])
    for spans in (1, 2) if is_rough else (1, 2, 4, 8):
        knots = np.concatenate([[0.0] * 3, np.linspace(0.0, 1.0, spans + 1), [1.0] * 3])
        inner = BSpline.design_matrix(shares, knots, 3).toarray()[:, 1:-1]
        coefficients = np.linalg.lstsq(inner, offsets)[0]
        if np.linalg.norm(inner @ coefficients - offsets, axis=1).max() < _CURVE_MISFIT_MM:
            break
    shares = np.linspace(0.0, 1.0, _POINTS)
    fair = BSpline(knots, np.pad(coefficients, ((1, 1), (0, 0))), 3)(shares)
    return np.asarray(fair + np.outer(1 - shares, ends[0]) + np.outer(shares, ends[1]))


def fair_surface(cell: Cell, rim: Sequence[Floats], is_rough: bool) -> FittedSurface:
    """Through its plating and its `rim`. Raises HullError if the plating wraps too far."""
    plating = cell.plating
    cloud, outward = cloud_of(plating, _SAMPLES), plating.areas @ plating.normals
    inboard = -unit(outward)
    # A step's riser would curl the base, and ripple the surface.
    is_fair = cloud.normals @ inboard > _RISER
    if is_rough and is_fair.mean() > _MOSTLY:
        cloud = Cloud(cloud.points[is_fair], cloud.normals[is_fair])
    base = base_of(cloud, inboard, np.eye(3)[np.abs(inboard).argmin()])
    plan = base.flatten(cloud.points)[0]
    normals = base.normal(plan, np.zeros(len(plan)), np.zeros_like(plan))
    if np.mean(dots(normals, cloud.normals) < _STEEPEST) > (0.15 if is_rough else 0.01):
        raise HullError(WRAPS)
    sag = float(np.sqrt(np.average(plating.sags**2, weights=plating.areas)))
    target = np.inf if is_rough else max(_FIT * np.sqrt(plating.areas.sum()), 0.3 * sag)
    # Where the surface cannot follow the plating, it must still meet its neighbours.
    points = np.vstack([cloud.points, np.repeat(np.vstack(rim), 20 if is_rough else 2, axis=0)])
    is_inner = np.arange(len(points)) < len(cloud.points)
    return fitted(base, points, is_inner, target)[0]
