"""Refinement of stiffened plating until two solves agree on what could govern it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Generic, TypeVar

import numpy as np

from meshing.arrays import Floats
from meshing.errors import TooLargeError
from meshing.mesher.grillage import element_count
from meshing.solver.folds import MOST_UNKNOWNS
from meshing.solver.space import refuse_too_large
from validation.analysis import OUT_OF_REACH, Resolution
from validation.convergence import Refinements, contenders_change
from validation.grillage.analysis import GrillageAnalysis, StiffenedAnalysis, strengths_of
from validation.grillage.buckling import CLOSE, FAIR, ROUGH, Buckle, BuckleKind, buckles
from validation.grillage.case import GrillageCase
from validation.grillage.mirrors import Mirror, mirrors_of, originals
from validation.results import Refinement

STEPS = [Resolution(*step) for step in ((0, 3), (0, 4), (0, 5), (0, 6), (1, 5))]
_LOOSER = 4.0
"""Than a panel's tolerance. Folded shells are themselves a few per cent from solids."""
_SIGHT = (100.0, 1000.0)
_REFINED_MODES = 2
_RIVAL = 1.25
"""A rough search can rank modes wrongly that are so near each other."""
_MAY_OVERTAKE = 2.5
"""A web's buckling load can be nearly twice too high in the coarsest solve."""
_WORTH_FREEING = 3000
"""Elements. With more, the coarse solve's factor is made twice rather than kept."""
_SMALL = 1000
"""Elements. With so few, one more solve is worth making though no verdict hangs on it."""
_CONTENDS = 5
"""A part must converge too if it is within this many of its own last changes of governing."""
_NEAR, _SURE_ORDER, _UNSURE = 0.7, 5, 0.15
"""Buckling so near to governing is solved to this order: the one before can be so much high."""


A = TypeVar("A", bound=StiffenedAnalysis)


@dataclass(frozen=True, eq=False)
class Refined(Refinements, Generic[A]):
    """`modes` are every pattern's in the `coarse` analysis, and `fine_modes` the lowest few again.

    `changes` are those of each part's factor in the last refinement.
    """

    coarse: A
    fine: A
    modes: list[Buckle]
    fine_modes: list[Buckle]
    history: tuple[Refinement, ...]
    changes: Floats
    tolerance: float
    mirrors: list[Mirror]
    """Of patterns that are each other's images, only the first has a mode."""

    @property
    def buckling_error(self) -> float:
        before, after = (each.buckling_factor for each in (self.history * 2)[-2:])
        change = abs(before / after - 1) if before and after else 0.0
        return change if self.fine.resolution.order >= _SURE_ORDER else max(change, _UNSURE)

    @cached_property
    def corrected(self) -> list[Buckle]:
        """`modes`, lowest first, with what refinement did to those of their kind."""
        again = {mode.pattern: mode for mode in self.fine_modes}
        falls = dict.fromkeys(BuckleKind, 1.0)
        for mode in self.modes:
            if (fine := again.get(mode.pattern)) and fine.kind is mode.kind:
                falls[mode.kind] = min(falls[mode.kind], fine.value / mode.value)
        least = self.fine_modes[0].value if self.fine_modes else 0.0
        found = (
            replace(mode, value=again[mode.pattern].value)
            if mode.pattern in again
            else replace(mode, value=max(mode.value * falls[mode.kind], least))
            for mode in self.modes
        )
        return sorted(found, key=lambda mode: mode.value)

    @cached_property
    def finest(self) -> list[Buckle]:
        """The same, each with its shape from the finest solve that it was sought in."""
        again = {mode.pattern for mode in self.fine_modes}
        rest = (mode for mode in self.corrected if mode.pattern not in again)
        return sorted([*self.fine_modes, *rest], key=lambda mode: mode.value)


def refined_grillage(case: GrillageCase) -> Refined[GrillageAnalysis]:
    """Raises `SolveError` if there is no result to report."""
    analyse = partial(GrillageAnalysis, case, strengths_of(case))
    return refined(analyse, partial(element_count, case.structure.model), mirrors_of(case))


def refined(
    analyse: Callable[[Resolution], A],
    count_elements: Callable[[int], int | None],
    mirrors: list[Mirror],
    floor: float = 0.0,
) -> Refined[A]:
    """What stays well under the worst utilisation, or under the `floor`, need not converge.

    `count_elements` gives those of the mesh at a level, if there is one.
    """
    coarse = analyse(STEPS[0])
    case, tolerance = coarse.case, _LOOSER * coarse.case.settings.tolerance
    sight = float(np.clip(OUT_OF_REACH / max(coarse.utilisations.max(), 1e-9), *_SIGHT))
    modes = buckles(coarse, np.unique(originals(mirrors)).tolist(), sight, ROUGH)
    again = list(dict.fromkeys(originals(mirrors)[_worth_refining(coarse, modes, floor)].tolist()))
    last = modes[:1]
    if _closeness(coarse, last, floor) == CLOSE:
        last = buckles(coarse, [modes[0].pattern], sight, CLOSE)
        modes = [*last, *modes[1:]]
    used, history = _used(coarse, last), [_record(coarse, last, None)]
    fine, changes = coarse, np.full(len(case.parts), np.nan)
    if len(coarse.solve.mesh) > _WORTH_FREEING:
        coarse.solve.release(fields=True)
    for resolution in STEPS[1:]:
        if (elements := count_elements(resolution.level)) is None:
            break
        try:
            refuse_too_large(elements, resolution.order, MOST_UNKNOWNS)
        except TooLargeError:
            break
        del fine  # Its memory is needed for the next.
        fine = analyse(resolution)
        last = buckles(fine, again, sight, _closeness(fine, last, floor))
        fine.solve.release()
        before, used = used, _used(fine, last)
        changes = (np.abs(used - before) / np.maximum(used, 1e-12))[:-1]
        history.append(_record(fine, last, contenders_change(before, used, _CONTENDS)))
        bar = floor * (resolution.order >= _SURE_ORDER or elements > _SMALL)
        change = contenders_change(np.append(before, bar), np.append(used, bar), _CONTENDS)
        is_too_close = ((used <= 1) & (used + np.abs(used - before) > 1)).any()
        may_hide_a_mode = resolution.order < _SURE_ORDER and used[-1] > _NEAR * max(
            used.max(), floor
        )
        if change < tolerance and not (is_too_close or may_hide_a_mode):
            break
    return Refined(coarse, fine, modes, last, tuple(history), changes, tolerance, mirrors)


def _worth_refining(coarse: StiffenedAnalysis, modes: list[Buckle], floor: float) -> list[int]:
    """The patterns of the lowest modes, and those in which a web's short buckles could hide."""
    near = [mode for mode in modes if mode.value < _MAY_OVERTAKE * modes[0].value]
    first_of_kind = {mode.kind: mode.pattern for mode in reversed(near)}
    spans = coarse.utilisations[(bays := len(coarse.case.bays)) :]
    worst = [coarse.envelope(bays + int(spans.argmax())).pattern] if len(spans) else []
    lowest = [mode.pattern for mode in modes[:_REFINED_MODES]]
    if _closeness(coarse, modes, floor) == CLOSE:
        lowest += (mode.pattern for mode in modes if mode.value < _RIVAL * modes[0].value)
    return [*lowest, *first_of_kind.values(), *worst, 0]


def _closeness(analysis: StiffenedAnalysis, modes: list[Buckle], floor: float) -> float:
    """How closely to seek a mode, given those last found."""
    used = _used(analysis, modes)
    is_near = used[-1] > _NEAR if floor else _MAY_OVERTAKE * used[-1] > min(used.max(), 1.0)
    return CLOSE if is_near else FAIR


def _used(analysis: StiffenedAnalysis, modes: list[Buckle]) -> Floats:
    """The utilisation of each part, and then that of the buckling load."""
    required = analysis.case.settings.buckling_factor
    return np.append(analysis.utilisations, required / modes[0].value if modes else 0.0)


def _record(analysis: StiffenedAnalysis, modes: list[Buckle], change: float | None) -> Refinement:
    return Refinement(
        order=analysis.resolution.order,
        elements=len(analysis.solve.mesh),
        dofs=analysis.solve.unknowns.count,
        compliance_factor=1 / max(float(_used(analysis, modes).max()), 1e-12),
        max_deflection_mm=analysis.max_deflection,
        buckling_factor=modes[0].value if modes else None,
        change=change,
    )
