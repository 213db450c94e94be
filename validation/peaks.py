"""The worst point of every stress check, over the whole panel and on its edges."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from meshing.arrays import Floats, Indices, Mask
from meshing.mesher.polynomials import grid
from meshing.model.corners import Corner
from meshing.model.panel import PanelModel
from meshing.solver.solution import Samples, Solution
from validation.results import Singularity
from validation.singularities import CornerField, Readings, corner_readings, stand_off
from validation.strength import Strength

_RUNNERS_UP = 6
"""Points after the worst that are looked at closely too, as the peak may be just beside them."""
_ZOOM = grid(np.linspace(-0.75, 0.75, 7))


@dataclass(frozen=True, eq=False)
class Peaks:
    """`utilisation` and `readings` have one entry for each of the strength's rows."""

    utilisation: Floats
    readings: Readings
    max_deflection: float
    singularities: tuple[Singularity, ...]

    @property
    def worst(self) -> float:
        return float(self.utilisation.max())


def find_peaks(
    model: PanelModel,
    solution: Solution,
    strength: Strength,
    corners: Sequence[Corner] = (),
    averaging: float | None = None,
) -> Peaks:
    cuts = solution.order + 3
    samples = solution.on_grid(grid(np.linspace(0.0, 1.0, cuts + 1)))
    table = strength.table(samples.resultants, samples.regions)

    points = np.array([corner.point for corner in corners]).reshape(-1, 2)
    radii = np.full(len(corners), stand_off(model))
    panel_peak = float(table[:, _clear(samples.plan, points, radii)].max(initial=0.0))
    stand_ins, singularities = [], []
    for index, corner in enumerate(corners):
        field = CornerField(model, solution, corner)
        readings, radii[index], found = corner_readings(
            model, field, strength, panel_peak, averaging, np.delete(points, index, axis=0)
        )
        stand_ins.append(readings)
        singularities += [found] if found else []
    for index, readings in enumerate(stand_ins):
        others = np.arange(len(corners)) != index
        # An average stands at its corner, and counts even within another corner's radius.
        at_corner = (readings.plan == points[index]).all(axis=1) & bool(averaging)
        stand_ins[index] = readings.where(
            at_corner | _clear(readings.plan, points[others], radii[others])
        )
    table *= _clear(samples.plan, points, radii)

    seeds = [
        table.argmax(axis=1),
        np.argsort(table.max(axis=0))[-_RUNNERS_UP:],
        np.argsort(np.abs(samples.deflection))[-4:],
    ]
    close = _around(solution, samples, np.unique(np.concatenate(seeds)), 1 / cuts)
    zoomed = _readings(close).where(_clear(close.plan, points, radii))
    further = Readings.joined([zoomed, *stand_ins])
    table = np.hstack([table, strength.table(further.resultants, further.regions)])
    everywhere = Readings.joined([_readings(samples), further])
    # An unloaded row must still be read in its own laminate.
    worst = (table - (strength.regions[:, None] != everywhere.regions)).argmax(axis=1)
    return Peaks(
        table[np.arange(len(table)), worst],
        everywhere.where(worst),
        float(np.abs(close.deflection).max()),
        tuple(singularities),
    )


def samples_clear_of(corners: Sequence[Corner], radius: float, solution: Solution) -> Samples:
    samples = solution.on_grid(grid(np.linspace(0.0, 1.0, solution.order + 4)))
    points = np.array([corner.point for corner in corners]).reshape(-1, 2)
    clear = _clear(samples.plan, points, np.full(len(corners), radius))
    return Samples(*(values[clear] for values in vars(samples).values()))


def _readings(samples: Samples) -> Readings:
    return Readings(samples.plan, samples.resultants, samples.regions)


def _clear(plan: Floats, centres: Floats, radii: Floats) -> Mask:
    distances = np.linalg.norm(plan[:, None] - centres, axis=2)
    return np.asarray((distances >= radii).all(axis=1))


def _around(solution: Solution, samples: Samples, seeds: Indices, step: float) -> Samples:
    local = np.clip(samples.local[seeds, None] + step * _ZOOM, 0.0, 1.0)
    return solution.within(np.repeat(samples.elements[seeds], len(_ZOOM)), local.reshape(-1, 2))
