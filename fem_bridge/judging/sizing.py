"""What it would take, for a panel that falls short or has strength to spare."""

from dataclasses import replace
from functools import partial

from analytic.checks import Check
from analytic.plating import PlatingCase
from analytic.pressures import PlateArea
from analytic.sizing import ClosedForm, sizing
from fem_bridge.building.panels import Panel
from fem_bridge.building.plausibility import is_tiny_plate
from fem_bridge.document.panels import SizingRecord
from fem_bridge.document.record import recorded
from meshing.model.loads import InPlane
from meshing.model.shapes import Shape, cambered, rectangle
from meshing.model.surfaces import Arcs
from validation.assess import assess
from validation.case import PanelCase, faults
from validation.results import Assessment, Verdict

WASTEFUL_ABOVE = 2.0
_WORTH_SAVING = 1.5
_MOST_SCALE = 1.25
"""On the pressure of the first proposal. A wider gap has a cause that the closed form lacks."""
_STILL_IN_DOUBT = "A doubt remains, so it would still need review."
_MAY_BE_HEAVY = "The search only bounded its stability, so a lighter panel may pass too."


def advice(panel: Panel, assessment: Assessment) -> SizingRecord | None:
    """The closed form proposes each size, and a full check of the changed panel proves it.

    Following a path for each trial would take many times the check itself, so stability is
    bounded, but for one trial on a near miss. That leaves little to save on any but a flat
    rectangle, so no saving is sought there.
    """
    case, deciding = panel.case, assessment.deciding_method
    plating = case.plating
    method: ClosedForm = "enhanced" if deciding == "fem" else deciding
    closed_form, margin = assessment.methods[method].compliance_factor, assessment.compliance_factor
    missed = [each.check for each in assessment.minima if each.binding and not each.met]
    # The sizes are those of the panel's own laminate, and would not mend a region.
    if not (closed_form and margin) or any(check.location.startswith("region") for check in missed):
        return None
    # A trial cannot solve the compartment again, to see what becomes of the limits that it set.
    if case.further_limits and (margin >= 1 or not all(each.met for each in case.further_limits)):
        return None
    least = min(closed_form, margin)
    by_methods = min(closed_form, assessment.methods["fem"].compliance_factor or closed_form)
    has_surplus = (
        assessment.verdict is Verdict.PASS
        and by_methods > WASTEFUL_ABOVE
        and margin > _WORTH_SAVING
    )
    is_quick = not assessment.fem or (_is_rectangle(case) and not case.shape.surface.curvature)
    if margin >= 1 and not (has_surplus and is_quick):
        return None
    if missed:
        least = min(closed_form, assessment.methods[deciding].compliance_factor or closed_form)
    scale, notes = min(closed_form / least, _MOST_SCALE), set[str]()

    def pressure_at(b_mm: float, l_mm: float) -> float:
        area = PlateArea(b_mm, l_mm, plating.laminate.is_sandwich)
        return scale * panel.loading.on(area).pressure_kpa

    def proof(trial: PlatingCase, follows_paths: bool = False) -> Check | None:
        changed = _changed(case, replace(trial, pressure_kpa=trial.pressure_kpa / scale))
        if changed is None or faults(changed):
            return None
        settings = replace(case.settings, follows_paths=follows_paths)
        found = assess(replace(changed, settings=settings), verdict_only=True)
        if found.fem and found.fem.stability:
            notes.add(_MAY_BE_HEAVY)
        if found.verdict is Verdict.REVIEW and (found.compliance_factor or 0) >= 1:
            notes.add(_STILL_IN_DOUBT)
        return found.governing

    start = replace(plating, pressure_kpa=scale * plating.pressure_kpa)
    followed = partial(proof, follows_paths=True)
    if (sizes := sizing(start, method, pressure_at, proof, margin, followed)) is None:
        return None
    if (span := sizes.span.required_mm) and is_tiny_plate(span, max(plating.sides)):
        notes.add(f'That span is unusually short, so type it with its unit: "{span:g} mm".')
    summary = " ".join((sizes.summary, *sorted(notes)))
    why = "surplus" if has_surplus else "shortfall"
    return recorded(SizingRecord, sizes, summary=summary, why=why, pressure_factor=scale)


def _is_rectangle(case: PanelCase) -> bool:
    """True if the closed form's sides and cambers are the panel's own, and so can be changed."""
    shape, plating = case.shape, case.plating
    x_min, y_min, x_max, y_max = shape.outline.polygon.bounds
    return (
        shape.is_plain_rectangle
        and shape.outline.side_count == 4
        and isinstance(shape.surface, Arcs)
        and abs(x_max - x_min - plating.b_mm) + abs(y_max - y_min - plating.l_mm) < 1e-6
        and all(isinstance(load, InPlane) for load in case.loads)
    )


def _changed(case: PanelCase, plating: PlatingCase) -> PanelCase | None:
    if plating.sides == case.plating.sides:
        return replace(case, plating=plating)
    if not _is_rectangle(case):
        return None
    outline = rectangle(plating.b_mm, plating.l_mm)
    surface = cambered(outline, plating.camber_b_mm, plating.camber_l_mm)
    return replace(case, plating=plating, shape=Shape(outline, surface))
