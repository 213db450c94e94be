"""Where another solver's points lie on the panel, and in which of its laminates."""

from collections.abc import Iterator

import numpy as np
import shapely

from fem_bridge.exchange.outside.resultants import Resultants
from fem_bridge.faults import refusal
from meshing.arrays import Floats, Indices, Mask
from meshing.model.shapes import Shape
from meshing.model.surfaces import Surface

_ASTRAY = 0.02
"""Of the span: room for straight elements along a curved edge."""
_ON_BORDER = 1e-4
_LEAST_COVERED = 0.7
"""Of the panel's extent: room for points at the centres of coarse elements."""


def placed(given: Resultants, shape: Shape) -> tuple[Floats, Indices]:
    """Each point's place in the plan, and its region."""
    plan = _plan_under(shape.surface, given.xy)
    points = shapely.points(np.nan_to_num(plan, nan=1e12, posinf=1e12, neginf=1e12))
    astray = ~np.asarray(shapely.dwithin(shape.material, points, _ASTRAY * shape.span))
    if astray.any():
        x_min, y_min, x_max, y_max = shape.outline.polygon.bounds
        raise refusal(
            f"{_some(given, astray)} not on the plating, which runs from {x_min:.0f} to "
            f"{x_max:.0f} mm in x and from {y_min:.0f} to {y_max:.0f} mm in y. Give this panel's "
            "points alone, in its own axes.",
            given.file,
        )
    stated = np.isfinite(given.regions)
    if (unknown := stated & ~np.isin(given.regions, np.arange(len(shape.regions) + 1))).any():
        raise refusal(
            f"{_some(given, unknown)} in a region that the panel has not. Number its "
            f"{len(shape.regions)} regions from 1, and give 0 for its own laminate.",
            given.file,
        )
    regions = np.zeros(len(plan), dtype=np.intp)
    for number, region in enumerate(shape.regions, start=1):
        reach = _ON_BORDER * shape.span
        regions[shapely.dwithin(region.polygon, points, reach)] = number
        border = region.polygon.boundary.difference(shape.material.boundary.buffer(reach))
        if (unsure := ~stated & shapely.dwithin(border, points, reach)).any():
            raise refusal(
                f"{_some(given, unsure)} on the border of region {number}, where the laminate "
                "changes. Give each point its region, and never average across the border.",
                given.file,
            )
    plans = [region.polygon for region in shape.regions]
    areas = np.array([shape.outline.polygon.difference(shapely.union_all(plans)), *plans])
    regions[stated] = given.regions[stated]
    if (moved := stated & ~shapely.dwithin(areas[regions], points, _ASTRAY * shape.span)).any():
        raise refusal(
            f"{_some(given, moved)} not in the region that the file gives. Number the regions as "
            "the project does, and give the points in the panel's own axes.",
            given.file,
        )
    return plan, regions


def coverage_warnings(given: Resultants, shape: Shape) -> Iterator[str]:
    rim = shape.surface.position(shapely.get_coordinates(shape.outline.polygon))
    theirs, ours = np.ptp(given.xy, axis=0), np.ptp(rim[:, :2], axis=0)
    if (theirs < _LEAST_COVERED * ours).any():
        yield (
            f"The points of {given.file.name} cover only {theirs[0]:.3g} × {theirs[1]:.3g} mm of a "
            f"panel of {ours[0]:.0f} × {ours[1]:.0f} mm. Check that the file is whole, and in mm."
        )


def _some(given: Resultants, chosen: Mask) -> str:
    x, y = given.xy[chosen.argmax()]
    others = int(chosen.sum()) - 1
    return f"the point ({x:g}, {y:g}) mm " + (f"and {others} more are" if others else "is")


def _plan_under(surface: Surface, xy: Floats) -> Floats:
    """Newton's method, since the plan of a panel from a hull is unrolled and not projected."""
    plan = xy.copy()
    with np.errstate(all="ignore"):
        for _ in range(20):
            here = surface.position(plan)[:, :2]
            if not (np.abs(here - xy) > 1e-6).any():
                break
            slopes = np.stack(
                [surface.position(plan + step)[:, :2] - here for step in np.eye(2)], 2
            )
            plan += (np.linalg.pinv(np.nan_to_num(slopes)) @ (xy - here)[..., None])[..., 0]
    return plan
