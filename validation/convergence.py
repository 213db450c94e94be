"""Refinement until two solves agree: first in the polynomial order, then in the mesh."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from meshing.arrays import Floats
from meshing.errors import TooLargeError
from meshing.mesher.grading import takes_grid
from meshing.solver.eigen import Mode, vibration
from validation.analysis import Analysis, Problem, Resolution, analyse
from validation.results import Refinement

STEPS = [Resolution(*step) for step in ((0, 3), (0, 4), (0, 5), (0, 6), (1, 6), (2, 6), (3, 6))]
_CONTENDS_WITHIN = 20
"""A check must converge too if it is within this many of its own last changes of governing."""


class Refinements:
    """Ever finer solves. `error_estimate` is the last one's change from the one before."""

    history: tuple[Refinement, ...]
    tolerance: float

    @property
    def error_estimate(self) -> float | None:
        return self.history[-1].change

    @property
    def converged(self) -> bool:
        return self.error_estimate is not None and self.error_estimate < self.tolerance


@dataclass(frozen=True, eq=False)
class Converged(Refinements):
    """The finest analysis of a panel."""

    analysis: Analysis
    history: tuple[Refinement, ...]
    tolerance: float

    @property
    def is_too_close(self) -> bool:
        """True for a pass by less than the estimated error."""
        return 0 <= self.analysis.compliance_factor - 1 < (self.error_estimate or 0.0)


def converge(problem: Problem, tolerance: float, loosest: float = 0.0) -> Converged:
    """Where the factor is far from 1, a tenth of that margin will do, up to `loosest`."""
    # A grid has so few elements that the third order would tell nothing to a close tolerance.
    first, *steps = STEPS[1:] if takes_grid(problem.model) and not loosest else STEPS
    analysis = analyse(problem, first)
    result = Converged(analysis, (_record(analysis, None),), tolerance)
    for resolution in steps:
        try:
            analysis = analyse(problem, resolution)
        except TooLargeError:
            break
        record = _record(analysis, _change(result.analysis, analysis))
        enough = min(loosest, abs(1 - 1 / analysis.compliance_factor) / 10)
        result = Converged(analysis, (*result.history, record), max(tolerance, enough))
        if result.converged and not result.is_too_close:
            break
    return result


def converged_vibration(
    analysis: Analysis, count: int, tolerance: float
) -> tuple[list[Mode], bool]:
    """Higher modes need a finer mesh than the pressure does. False if they did not settle."""
    modes = vibration(analysis.problem.solve(analysis.resolution), count)
    for resolution in STEPS[STEPS.index(analysis.resolution) + 1 :]:
        try:
            coarse, modes = modes, vibration(analysis.problem.solve(resolution), count)
        except TooLargeError:
            break
        if all(abs(a.value / b.value - 1) < tolerance for a, b in zip(coarse, modes, strict=True)):
            return modes, True
    return modes, False


def _record(analysis: Analysis, change: float | None) -> Refinement:
    return Refinement(
        order=analysis.resolution.order,
        elements=len(analysis.solution.mesh),
        dofs=analysis.dofs,
        compliance_factor=analysis.compliance_factor,
        max_deflection_mm=analysis.peaks.max_deflection,
        buckling_factor=analysis.buckling.value if analysis.buckling else None,
        change=change,
    )


def _change(coarse: Analysis, fine: Analysis) -> float:
    """The largest relative change of the governing check, its contenders and the deflection."""
    names = dict.fromkeys(check.name for each in (coarse, fine) for check in each.stability_checks)
    before, after = (_utilisations(each, names) for each in (coarse, fine))
    change = contenders_change(before, after)
    # Near a snap the deflection hangs on how closely the path's end was found.
    has_snapped = fine.large_deflection and fine.large_deflection.shown_at < 1
    deflection = fine.peaks.max_deflection
    if has_snapped or deflection < 1e-6 * fine.problem.model.stiffnesses[0].thickness:
        return change
    return max(change, abs(coarse.peaks.max_deflection / deflection - 1))


def contenders_change(before: Floats, after: Floats, within: float = _CONTENDS_WITHIN) -> float:
    """The largest change among the utilisations that could come to govern, over the worst."""
    steps = np.abs(after - before)
    governing = max(float(after.max()), 1e-300)
    contends = after + within * steps >= governing
    return float(steps[contends].max(initial=0.0)) / governing


def _utilisations(analysis: Analysis, stability_names: Iterable[str]) -> Floats:
    used = {check.name: 1 / check.compliance_factor for check in analysis.stability_checks}
    stresses = analysis.limit.utilisation / analysis.limit_multiplier
    return np.concatenate([stresses, [used.get(name, 0.0) for name in stability_names]])
