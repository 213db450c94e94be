"""All that is done for one compartment of a hull: its spans, and its bays as far as it can."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from fem_bridge.building.hull.framing import Compartment
from fem_bridge.document.methods import RefinementRecord
from fem_bridge.document.panels import PanelRecord
from fem_bridge.document.parts import BucklingRecord
from fem_bridge.document.record import amended, recorded
from fem_bridge.document.structure import CompartmentRecord
from fem_bridge.judging.outcome import CompartmentOutcome, Outcome, beside_the_verdict
from fem_bridge.judging.panel_record import panel_record
from fem_bridge.judging.panels import FIELD_CELLS
from fem_bridge.judging.part_records import solved_record
from fem_bridge.judging.referral import ReferredBay, within
from fem_bridge.judging.span_record import span_record
from fem_bridge.workers.threads import one_thread
from validation.compartment.assess import assess_compartment, assess_compartment_without_fem
from validation.compartment.results import BayFinding, CompartmentAssessment, Referral
from validation.fields import Fields, sample_fields


@dataclass(frozen=True)
class CompartmentJob:
    """All of it is solved, but only the `panels` and `spans` of these names are reported."""

    compartment: Compartment
    panels: frozenset[str]
    spans: frozenset[str]
    pack_fields: Callable[[Fields], bytes] | None = None

    @property
    def solves(self) -> int:
        """It takes about as long as its panels would, each on its own."""
        return len(self.compartment.panels) * self.compartment.case.settings.fem

    def run(self) -> CompartmentOutcome:
        with one_thread():
            return self._outcome(assess_compartment(self.compartment.case))

    def after_breakdown(self, reason: str) -> CompartmentOutcome:
        case = self.compartment.case
        told = f"The solve of {case.name} broke down: {reason}."
        return self._outcome(assess_compartment_without_fem(case, told))

    def _outcome(self, found: CompartmentAssessment) -> CompartmentOutcome:
        own = self.compartment
        bays = [
            self._bay(number, found.bays[number])
            for number, panel in own.panels.items()
            if panel.name in self.panels
        ]
        spans = (
            span_record(own, span, found.spans[number])
            for number, span in own.spans.items()
            if span.name in self.spans
        )
        return CompartmentOutcome(
            _record(own, found),
            tuple(bay for bay in bays if isinstance(bay, Outcome)),
            tuple(bay for bay in bays if isinstance(bay, ReferredBay)),
            tuple(spans),
        )

    def _bay(self, number: int, found: BayFinding) -> Outcome[PanelRecord] | ReferredBay:
        own, outcome = self.compartment, found.outcome
        panel, coupled = own.panels[number], solved_record(found.coupled) if found.coupled else None
        if isinstance(outcome, Referral):
            return ReferredBay(panel.name, own.name, outcome, coupled)
        record = panel_record(within(panel, own.name), outcome)
        field, lost = None, list[str]()
        if coupled:
            record = amended(record, coupled=coupled, fem_model="compartment")
        if outcome.fem and self.pack_fields:
            with beside_the_verdict("field file", lost):
                fields = sample_fields(own.case.bays[number].panel, outcome.fem, FIELD_CELLS)
                # Its edges run on into the compartment, whatever the panel's own supports.
                field = self.pack_fields(replace(fields, supports={}))
        return Outcome(amended(record, warnings=(*record.warnings, *lost)), field)


def _record(compartment: Compartment, found: CompartmentAssessment) -> CompartmentRecord:
    solved = found.solved
    return CompartmentRecord(
        name=compartment.name,
        x_m=compartment.x_m,
        bulkheads=compartment.bulkheads,
        panels=tuple(panel.name for panel in compartment.panels.values()),
        stiffeners=tuple(span.name for span in compartment.spans.values()),
        solved=solved is not None,
        reason=None if solved else found.problem,
        assumptions=found.assumptions,
        dofs=solved.dofs if solved else None,
        error_estimate=solved.error_estimate if solved else None,
        tolerance=solved.tolerance if solved else None,
        converged=solved.converged if solved else None,
        equilibrium_error=solved.equilibrium_error if solved else None,
        max_deflection_mm=solved.max_deflection_mm if solved else None,
        buckling_factor=solved.buckling_factor if solved else None,
        buckling=recorded(BucklingRecord, solved.buckling) if solved and solved.buckling else None,
        refinements=tuple(
            recorded(RefinementRecord, each) for each in (solved.refinements if solved else ())
        ),
        mirrored=solved.mirrored if solved else None,
        patterns=tuple(pattern.name for pattern in compartment.case.patterns),
    )
