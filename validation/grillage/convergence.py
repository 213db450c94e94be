"""Refinement of a grillage until two solves agree on what could govern it."""

from dataclasses import dataclass

import numpy as np

from meshing.arrays import Floats
from meshing.errors import TooLargeError
from validation.analysis import OUT_OF_REACH, Resolution
from validation.convergence import contenders_change
from validation.grillage.analysis import GrillageAnalysis, strengths_of
from validation.grillage.buckling import CLOSE, ROUGH, Buckle, buckles
from validation.grillage.case import GrillageCase
from validation.results import Refinement

STEPS = [Resolution(*step) for step in ((0, 3), (0, 4), (0, 5), (0, 6), (1, 5))]
_LOOSER = 4.0
"""Than a panel's tolerance. Folded shells are themselves a few per cent from solids."""
_SIGHT = (100.0, 1000.0)
_REFINED_MODES = 2


@dataclass(frozen=True, eq=False)
class Refined:
    """`modes` are every pattern's in the `coarse` analysis, and `fine_modes` the lowest few again.

    `changes` are those of each part's factor in the last refinement.
    """

    coarse: GrillageAnalysis
    fine: GrillageAnalysis
    modes: list[Buckle]
    fine_modes: list[Buckle]
    history: tuple[Refinement, ...]
    changes: Floats
    tolerance: float

    @property
    def error_estimate(self) -> float | None:
        return self.history[-1].change

    @property
    def converged(self) -> bool:
        return self.error_estimate is not None and self.error_estimate < self.tolerance

    @property
    def lowered(self) -> float:
        """What refinement did to the lowest multiplier, which is taken for the others too."""
        if not (self.modes and self.fine_modes):
            return 1.0
        return min(1.0, self.fine_modes[0].value / self.modes[0].value)


def refined(case: GrillageCase) -> Refined:
    """Raises `SolveError` if there is no result to report."""
    strengths, tolerance = strengths_of(case), _LOOSER * case.settings.tolerance
    coarse = GrillageAnalysis(case, strengths, STEPS[0])
    sight = float(np.clip(OUT_OF_REACH / max(coarse.utilisations.max(), 1e-9), *_SIGHT))
    modes = buckles(coarse, range(len(case.patterns)), sight, ROUGH)
    # Short buckles in a web are beyond a coarse solve, so its worst pattern is always tried again.
    worst = (
        len(case.bays) + int(coarse.utilisations[len(case.bays) :].argmax()) if case.spans else 0
    )
    lowest = [mode.pattern for mode in modes[:_REFINED_MODES]]
    again = list(dict.fromkeys([*lowest, 0, coarse.envelopes[worst].pattern]))
    last = buckles(coarse, lowest, sight, CLOSE)
    modes = sorted([*last, *(m for m in modes if m.pattern not in lowest)], key=lambda m: m.value)
    used, history = _used(coarse, last), [_record(coarse, last, None)]
    fine, changes = coarse, np.full(len(case.parts), np.nan)
    for resolution in STEPS[1:]:
        try:
            fine = GrillageAnalysis(case, strengths, resolution)
        except TooLargeError:
            break
        last = buckles(fine, again, sight, CLOSE)
        before, used = used, _used(fine, last)
        changes = (np.abs(used - before) / np.maximum(used, 1e-12))[:-1]
        history.append(_record(fine, last, change := contenders_change(before, used)))
        if change < tolerance and not ((used <= 1) & (used + np.abs(used - before) > 1)).any():
            break
    return Refined(coarse, fine, modes, last, tuple(history), changes, tolerance)


def _used(analysis: GrillageAnalysis, modes: list[Buckle]) -> Floats:
    """The utilisation of each part, and then that of the buckling load."""
    required = analysis.case.settings.buckling_factor
    return np.append(analysis.utilisations, required / modes[0].value if modes else 0.0)


def _record(analysis: GrillageAnalysis, modes: list[Buckle], change: float | None) -> Refinement:
    return Refinement(
        order=analysis.resolution.order,
        elements=len(analysis.solve.mesh),
        dofs=analysis.solve.unknowns.count,
        compliance_factor=1 / max(float(_used(analysis, modes).max()), 1e-12),
        max_deflection_mm=analysis.max_deflection,
        buckling_factor=modes[0].value if modes else None,
        change=change,
    )
