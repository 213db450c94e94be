"""The field at the points that an engineer asks about: centre, long edge and hot spot."""

from collections.abc import Sequence

import numpy as np
import shapely

from analytic.laminates import Laminate
from meshing.arrays import Floats
from meshing.model.shapes import Outline
from meshing.solver.solution import Solution
from validation.peaks import Peaks
from validation.results import HotSpot, Station, ThroughThickness
from validation.strength import Strength

_HEIGHTS_PER_PLY = 5


def stations(
    outline: Outline, solution: Solution, laminates: Sequence[Laminate]
) -> dict[str, Station]:
    """A point that falls in a hole is left out."""
    points = named_points(outline)
    found, samples = solution.at(np.array(list(points.values())))
    named = list(points.items())
    return {
        named[number][0]: station(
            named[number][1],
            samples.deflection[n],
            samples.resultants[n],
            laminates[samples.regions[n]],
        )
        for n, number in enumerate(found)
    }


def named_points(outline: Outline) -> dict[str, Floats]:
    points = {"centre": shapely.get_coordinates(outline.polygon.centroid)[0].round(9) + 0.0}
    if (middle := _middle_of_long_edge(outline)) is not None:
        points["long_edge"] = middle
    return points


def station(point: Floats, deflection: float, resultants: Floats, laminate: Laminate) -> Station:
    stresses = laminate.ply_stresses(resultants)[0]
    (b_wet, l_wet, _), (b_dry, l_dry, _) = stresses[0, 0], stresses[-1, 1]
    return Station(*map(float, (*point, deflection, *resultants, b_wet, b_dry, l_wet, l_dry)))


def _middle_of_long_edge(outline: Outline) -> Floats | None:
    """Of equal edges, the one furthest along x, then along y. A circle has none."""
    candidates = []
    for segment in outline.segments:
        if segment.centre is None:
            points = segment.points
            middle = points.mean(axis=0) if segment.is_straight else points[len(points) // 2]
            candidates.append((round(segment.length, 6), *middle.round(9)))
    return np.array(max(candidates)[1:]) if candidates else None


def hot_spot(peaks: Peaks, strength: Strength) -> HotSpot:
    row = int(peaks.utilisation.argmax())
    reading = peaks.readings.where(np.array([row]))
    region, resultants = int(strength.regions[row]), reading.resultants
    laminate = strength.designs[region].laminate
    shares = np.linspace(0.0, 1.0, _HEIGHTS_PER_PLY)
    heights = laminate.interfaces[:-1, None] + np.diff(laminate.interfaces)[:, None] * shares
    wet, dry = laminate.ply_stresses(resultants)[0].swapaxes(0, 1)[:, :, None]
    along_b, along_l, shear = (wet + (dry - wet) * shares[:, None]).reshape(-1, 3).T
    transverse = np.linalg.norm(laminate.transverse_shear(resultants, heights.ravel())[0], axis=1)
    by_ply = strength.by_ply(strength.table(resultants, reading.regions), region)[:, 0]
    through = ThroughThickness(
        z_mm=tuple(heights.ravel().tolist()),
        ply=tuple(np.repeat(np.arange(len(heights)) + 1, _HEIGHTS_PER_PLY).tolist()),
        stress_b_mpa=tuple(along_b.tolist()),
        stress_l_mpa=tuple(along_l.tolist()),
        shear_bl_mpa=tuple(shear.tolist()),
        transverse_shear_mpa=tuple(transverse.tolist()),
        utilisation=tuple(np.repeat(by_ply, _HEIGHTS_PER_PLY).tolist()),
    )
    x, y = reading.plan[0].tolist()
    ply = int(strength.plies[row]) or None
    return HotSpot(x, y, region, strength.name(row), ply, peaks.worst, through)
