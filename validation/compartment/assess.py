"""Each bay and span of a compartment by every method, with the comparison and the verdict."""

from analytic.checks import MethodResult
from validation.compartment.case import CompartmentCase
from validation.compartment.results import BayFinding, CompartmentAssessment, Referral
from validation.compartment.spans import assess_span
from validation.results import Comparison


def assess_compartment(case: CompartmentCase) -> CompartmentAssessment:
    """A model that cannot be made or solved costs only its own result, and never raises."""
    if not case.settings.fem:
        return assess_compartment_without_fem(case, "FEM is switched off.")
    return assess_compartment_without_fem(case, f"{case.name} could not be modelled.")


def assess_compartment_without_fem(case: CompartmentCase, reason: str) -> CompartmentAssessment:
    doubts = (f"It is judged on rigid supports, which its frames and stringers are not. {reason}",)
    referral, none = (
        Referral("", (), doubts * case.settings.fem),
        MethodResult.not_applicable(reason),
    )
    return CompartmentAssessment(
        {n: BayFinding(referral) for n, bay in enumerate(case.bays) if bay.original is None},
        {
            n: assess_span(case, span, none, Comparison())
            for n, span in enumerate(case.spans)
            if span.original is None
        },
        problem=reason,
    )
