"""All that is done for one panel."""

from collections.abc import Callable
from dataclasses import dataclass

from fem_bridge.building.panels import Panel
from fem_bridge.document.panels import PanelRecord
from fem_bridge.document.parts import PartFemRecord
from fem_bridge.document.record import amended
from fem_bridge.exchange.decks.cross_check import cross_check
from fem_bridge.judging.outcome import Outcome, beside_the_verdict
from fem_bridge.judging.panel_record import panel_record
from fem_bridge.judging.second_opinion import second_opinion
from fem_bridge.judging.sizing import advice
from fem_bridge.workers.threads import one_thread
from validation.assess import assess, assess_without_fem
from validation.fields import Fields, sample_fields
from validation.results import Assessment

FIELD_CELLS = 2500


@dataclass(frozen=True)
class PanelJob:
    """Fields are large, so they come back only if `pack_fields` is there to pack them."""

    panel: Panel
    pack_fields: Callable[[Fields], bytes] | None = None
    cross_check: bool = False
    coupled: PartFemRecord | None = None
    """Its result as a bay of a compartment, which did not settle it."""

    @property
    def solves(self) -> bool:
        return self.panel.case.settings.fem

    def run(self) -> Outcome[PanelRecord]:
        panel, case, field, lost = self.panel, self.panel.case, None, list[str]()
        if panel.problem:
            return self._without_fem(panel.problem)
        with one_thread():
            assessment = assess(case)
            record, fem = self._record(assessment), assessment.fem
            with beside_the_verdict("sizing advice", lost):
                record = amended(record, sizing=advice(panel, assessment))
            if fem:
                with beside_the_verdict("RS figure", lost):
                    record = amended(record, rs=second_opinion(case, fem))
            if fem and self.cross_check:
                with beside_the_verdict("cross-check", lost):
                    record = amended(record, cross_check=cross_check(case, assessment))
            if fem and self.pack_fields:
                with beside_the_verdict("field file", lost):
                    field = self.pack_fields(sample_fields(case, fem, FIELD_CELLS))
        return Outcome(amended(record, warnings=(*record.warnings, *lost)), field)

    def after_breakdown(self, reason: str) -> Outcome[PanelRecord]:
        return self._without_fem(f"The solve broke down: {reason}.")

    def _without_fem(self, reason: str) -> Outcome[PanelRecord]:
        return Outcome(self._record(assess_without_fem(self.panel.case, reason)))

    def _record(self, assessment: Assessment) -> PanelRecord:
        record = panel_record(self.panel, assessment)
        return amended(record, coupled=self.coupled, fem_model="panel") if self.coupled else record
