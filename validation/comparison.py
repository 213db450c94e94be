"""FEM beside the closed form: the ratio, its causes, and whether the two are anchored."""

from dataclasses import replace

from analytic.checks import MethodResult
from meshing.errors import SolveError
from validation.anchor import ANCHOR_TOLERANCE
from validation.case import PanelCase, Settings
from validation.explanation import explanation
from validation.ladder import climb
from validation.method5 import Method5
from validation.results import Anchor, Comparison


def compare(
    case: PanelCase, enhanced: MethodResult, developed: MethodResult, fem: Method5
) -> Comparison:
    factor, closed_form = fem.result.compliance_factor, enhanced.compliance_factor
    assert factor is not None
    if not closed_form:
        return Comparison(explanation=f"There is no enhanced result to compare. {enhanced.reason}")
    comparison = ratios(factor, closed_form, developed.compliance_factor, case.settings)
    try:
        ladder = climb(case, closed_form, fem)
    except SolveError as error:
        doubt = f"The gap between FEM and the closed form could not be explained: {error}."
        return replace(comparison, explanation=doubt, doubts=(doubt,))
    comparison = replace(
        comparison,
        causes=ladder.causes,
        anchor=ladder.anchor,
        k_c=ladder.k_c,
        doubts=anchor_doubts(ladder.anchor),
    )
    return replace(comparison, explanation=explanation(case, enhanced, fem.result, comparison))


def ratios(fem: float, enhanced: float, developed: float | None, settings: Settings) -> Comparison:
    ratio, ratio_developed = fem / enhanced, fem / developed if developed else None
    required = max(ratio, ratio_developed or 0.0) > settings.explanation_ratio
    return Comparison(ratio, ratio_developed, required)


def anchor_doubts(anchor: Anchor) -> tuple[str, ...]:
    if not anchor.applies or anchor.holds:
        return ()
    return (
        f"The anchor is off: for the flat, thin, clamped twin, FEM's edge moment differs from "
        f"the closed form's by {anchor.deviation:+.1%}, and the limit is {ANCHOR_TOLERANCE:.0%}.",
    )
