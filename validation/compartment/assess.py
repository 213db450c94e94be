"""Each bay and span of a compartment by every method, with the comparison and the verdict."""

from dataclasses import replace

from numpy.linalg import LinAlgError

from analytic.checks import Limit, MethodResult
from meshing.errors import SolveError, TooLargeError
from validation.compartment.assumptions import assumptions
from validation.compartment.bays import bay_finding
from validation.compartment.case import CompartmentCase
from validation.compartment.holds import Holds
from validation.compartment.method5 import CompartmentFem, method5
from validation.compartment.modelling import Modelling
from validation.compartment.results import (
    BayFinding,
    CompartmentAssessment,
    LowestMode,
    Referral,
    SolveFigures,
)
from validation.compartment.spans import IF_DECKED, assess_span
from validation.grillage.comparison import Comparer, Rungs, beam_rungs
from validation.grillage.results import PartAssessment
from validation.verdict import shortfall

_LEFT_OUT = (
    "It stands on a sharp corner or at an edge, and is left out of the compartment's model, which "
    "must pass without it."
)


def assess_compartment(case: CompartmentCase) -> CompartmentAssessment:
    """A model that cannot be made or solved costs only its own result, and never raises."""
    if not case.settings.fem:
        return assess_compartment_without_fem(case, "FEM is switched off.")
    modelling = Modelling(case)
    try:
        if_open = _with_a_free_sheer(case) if modelling.holds.unproven_sheer else {}
        fem = method5(modelling)
    except (SolveError, LinAlgError) as error:
        cure = " Divide it with a bulkhead." if isinstance(error, TooLargeError) else ""
        return assess_compartment_without_fem(
            case, f"{case.name} could not be modelled: {error}.{cure}"
        )
    compare = _Comparer(fem.solved.fine)
    bays = (n for n, bay in enumerate(case.bays) if bay.original is None)
    spans = (n for n, span in enumerate(case.spans) if span.original is None)
    return CompartmentAssessment(
        {number: bay_finding(fem, number, compare) for number in bays},
        {
            number: _span(fem, number, compare, if_open.get(number, MethodResult()))
            for number in spans
        },
        _figures(case, fem),
        assumptions=tuple(assumptions(modelling)),
    )


def assess_compartment_without_fem(case: CompartmentCase, reason: str) -> CompartmentAssessment:
    doubts = (f"It is judged on rigid supports, which its frames and stringers are not. {reason}",)
    referral, none = (
        Referral("", (), doubts * case.settings.fem),
        MethodResult.not_applicable(reason),
    )
    holds = Holds(case)
    return CompartmentAssessment(
        {n: BayFinding(referral) for n, bay in enumerate(case.bays) if bay.original is None},
        {
            n: assess_span(holds, span, none)
            for n, span in enumerate(case.spans)
            if span.original is None
        },
        problem=reason,
    )


def _with_a_free_sheer(case: CompartmentCase) -> dict[int, MethodResult]:
    """The limits and doubts that each span then has. For plating an open edge is a support."""
    if not case.spans:
        return {}
    try:
        parts = method5(Modelling(case, is_sheer_free=True)).parts
    except (SolveError, LinAlgError):
        doubt = f"With its sheer free, {case.name} could not be solved. {IF_DECKED}"
        return dict.fromkeys(range(len(case.spans)), MethodResult(doubts=(doubt,)))
    found = {}
    for part, result in parts.items():
        if part < len(case.bays):
            continue
        checks = (*result.checks, *(limit.check for limit in result.reservations))
        worst = min(checks, key=lambda check: check.compliance_factor)
        worst = replace(worst, location=f"{worst.location}, with the sheer free".lstrip(", "))
        limit = Limit(worst, f"In an open boat, {shortfall(worst)} {IF_DECKED}")
        doubts = (
            tuple(f"With the sheer free: {text}" for text in result.doubts) if limit.met else ()
        )
        found[part - len(case.bays)] = MethodResult(reservations=(limit,), doubts=doubts)
    return found


class _Comparer(Comparer):
    _case: CompartmentCase

    def _span(self, number: int, enhanced: MethodResult) -> Rungs:
        span = self._case.spans[number]
        beam = span.stiffener
        length = max(min(span.length, beam.span_mm), 2 * beam.profile.height_mm)
        between = replace(
            beam, span_mm=length, camber_mm=beam.camber_mm * (length / beam.span_mm) ** 2
        )
        return beam_rungs(enhanced, between, self._case.basis, span.pressure.pressure_kpa), None


def _span(
    fem: CompartmentFem, number: int, compare: Comparer, if_open: MethodResult
) -> PartAssessment:
    holds = fem.solved.fine.modelling.holds
    span, part = holds.case.spans[number], len(holds.case.bays) + number
    if not (result := fem.parts.get(part)):
        return assess_span(holds, span, MethodResult.not_applicable(_LEFT_OUT), is_left_out=True)
    both = replace(
        result,
        reservations=(*result.reservations, *if_open.reservations),
        doubts=(*result.doubts, *if_open.doubts),
    )
    return assess_span(holds, span, both, lambda beam: compare(part, beam, None, both))


def _figures(case: CompartmentCase, fem: CompartmentFem) -> SolveFigures:
    solved, mode = fem.solved, next(iter(fem.stability.modes), None)
    names = sorted({case.parts[case.originals[n]].name for n in (mode.parts if mode else ())})
    return SolveFigures(
        dofs=solved.history[-1].dofs,
        error_estimate=solved.error_estimate,
        tolerance=solved.tolerance,
        converged=solved.converged,
        equilibrium_error=fem.equilibrium_error,
        max_deflection_mm=solved.fine.max_deflection,
        buckling_factor=mode.value if mode else None,
        buckling=LowestMode(mode.kind, case.patterns[mode.pattern].name, tuple(names))
        if mode
        else None,
        refinements=solved.history,
        mirrored=len(solved.mirrors) > 1,
    )
