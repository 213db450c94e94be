"""Method 5 for each bay and span of a compartment, and all that casts doubt on it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from analytic.checks import MethodResult
from analytic.laminates import design_laminate
from analytic.rules import Rule, ordered, tracing
from meshing.errors import SolveError, TooLargeError
from meshing.mesher.compartment.plating import PartError, mesh_compartment
from meshing.mesher.grillage import MOST_ELEMENTS
from validation.analysis import STABILITY
from validation.compartment.allowances import allowances
from validation.compartment.analysis import CompartmentAnalysis
from validation.compartment.holds import HOLDS
from validation.compartment.members import (
    joint_of_span,
    span_stations,
)
from validation.compartment.modelling import Modelling
from validation.compartment.stability import CompartmentStability, SnapBound
from validation.grillage.convergence import Refined, refined
from validation.grillage.patterns import PATTERNS
from validation.grillage.results import PartResult
from validation.imperfections import IMPERFECTION
from validation.method5 import METHOD_5, equilibrium_doubts

_UNSETTLED = 3.0
"""A factor that has not converged may yet change by so many times its last change."""
_SURE_AT_A_FREE_EDGE = 2.0
_AT_A_FREE_EDGE = (
    "It ends on an opening that nothing holds, where the stress at its corners has no limit. "
    "Close the opening in the hull's file, or thicken the plating."
)


@dataclass(frozen=True, eq=False)
class CompartmentFem:
    """`parts` leave out the images, and the spans that are not in the model."""

    parts: dict[int, PartResult]
    snaps: dict[int, SnapBound]
    """Bounds for the bays that are arches."""
    solved: Refined[CompartmentAnalysis]
    stability: CompartmentStability
    equilibrium_error: float


def method5(modelling: Modelling) -> CompartmentFem:
    """Raises `SolveError` if there is no result to report."""
    case = modelling.case

    try:
        mesh = mesh_compartment(modelling.model)
        count = len(mesh.folded)
    except PartError as error:
        raise SolveError(f"{case.parts[error.part].name} {error}") from error
    if count > MOST_ELEMENTS:
        raise TooLargeError(f"it needs {count:,} elements, and the limit is {MOST_ELEMENTS:,}")
    with tracing() as used:
        analyse = partial(CompartmentAnalysis, modelling, mesh)
        solved = refined(analyse, {0: count}.get, modelling.mirrors, floor=1.0)
    used |= {PATTERNS, HOLDS, STABILITY, IMPERFECTION, *case.rules}
    used |= {METHOD_5} if case.basis.edition == 2019 else set()
    stability = CompartmentStability(solved)
    imbalance = solved.fine.solve.under(case.weights[:, 0]).equilibrium_error
    parts, snaps = dict[int, PartResult](), dict[int, SnapBound]()
    for part in np.flatnonzero([bool(each) for each in solved.fine.gauges]).tolist():
        original = int(case.originals[part])
        if part != original and len(solved.mirrors) > 1:
            continue
        result = _result(solved, stability, part, used)
        result = replace(result, doubts=(*equilibrium_doubts(imbalance), *result.doubts))
        if (snap := stability.snap(part)) and part >= len(case.bays):
            result = replace(result, reservations=(*result.reservations, snap.limit))
        elif snap:
            snaps[original] = min(
                snap, snaps.get(original, snap), key=lambda x: x.limit.check.compliance_factor
            )
        pair = (result, parts.get(original))[:: 1 if part == original else -1]
        parts[original] = _both_sides(*pair)
    return CompartmentFem(parts, snaps, solved, stability, imbalance)


def _both_sides(port: PartResult | None, starboard: PartResult | None) -> PartResult:
    """A half hull's member answers for its image too."""
    if not (port and starboard):
        found = port or starboard
        assert found
        return found
    worst = min(port, starboard, key=lambda each: each.compliance_factor or 0.0)
    return replace(
        worst,
        reservations=(*port.reservations, *starboard.reservations),
        doubts=tuple(dict.fromkeys((*port.doubts, *starboard.doubts))),
        stations=port.stations,
    )


def _result(
    solved: Refined[CompartmentAnalysis],
    stability: CompartmentStability,
    part: int,
    used: set[Rule],
) -> PartResult:
    fine, case = solved.fine, solved.fine.case
    envelope, span, change = (
        fine.envelopes[part],
        part - len(case.bays),
        float(solved.changes[part]),
    )
    result = PartResult(
        checks=(*envelope.checks, *stability.checks(part)),
        rules=ordered(used),
        doubts=tuple(_convergence_doubts(solved, stability, part)),
        reservations=tuple(stability.limits(part)),
        pattern=case.patterns[envelope.pattern].name,
        error_estimate=change if math.isfinite(change) else None,
        stations={},
    )
    if span < 0:
        plates = (each for each in fine.solve.plating.model.plates if each.bay == part)
        is_free = any(fine.is_free_edge(half) for plate in plates for half in plate.loop)
        is_unsure = is_free and envelope.utilisation * _SURE_AT_A_FREE_EDGE > 1
        design = design_laminate(case.bays[part].plating.laminate, case.basis, "fem")
        return replace(
            result,
            working=design.working,
            rules=ordered((*used, *design.rules)),
            doubts=(*result.doubts, *[_AT_A_FREE_EDGE] * bool(is_unsure)),
        )
    joint = joint_of_span(fine, span)
    beside, strengths = joint or MethodResult(), fine.strengths_of(fine.stretches[span][0])
    rolling = (limit for each in strengths for limit in each.reservations(envelope.checks))
    return replace(
        result,
        checks=(*result.checks, *beside.checks),
        warnings=beside.warnings,
        rules=ordered((*used, *beside.rules)),
        doubts=(*result.doubts, *beside.doubts),
        reservations=(
            *beside.reservations,
            *rolling,
            *allowances(fine, span, result.checks),
            *result.reservations,
        ),
        stations=span_stations(fine, span),
        joint=joint,
    )


def _convergence_doubts(
    solved: Refined[CompartmentAnalysis], stability: CompartmentStability, part: int
) -> Iterator[str]:
    if solved.error_estimate is None:
        yield "FEM has not converged: the model is too large to solve twice. Add a bulkhead."
    for factor, change in stability.margins(part):
        if 0 <= factor - 1 < change:
            yield f"FEM passes by less than its estimated error of {change:.1%}."
    factor, change = next(stability.margins(part))
    if change > solved.tolerance and change <= factor - 1 < _UNSETTLED * change:
        yield (
            f"FEM has not converged: its last refinement changed the result by {change:.1%}, "
            "which is too much for its margin."
        )
