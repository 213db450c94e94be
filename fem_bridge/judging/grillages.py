"""All that is done for one grillage."""

from collections.abc import Callable
from dataclasses import dataclass

from fem_bridge.building.grillages import Grillage
from fem_bridge.document.grillages import GrillageRecord
from fem_bridge.document.record import amended
from fem_bridge.exchange.decks.grillage.cross_check import grillage_cross_check
from fem_bridge.judging.grillage_record import grillage_record
from fem_bridge.judging.outcome import Outcome, beside_the_verdict
from fem_bridge.workers.threads import one_thread
from validation.grillage.assess import assess_grillage, assess_grillage_without_fem
from validation.grillage.fields import GrillageFields, sample_grillage


@dataclass(frozen=True)
class GrillageJob:
    """Fields are large, so they come back only if `pack_fields` is there to pack them."""

    grillage: Grillage
    pack_fields: Callable[[GrillageFields], bytes] | None = None
    cross_check: bool = False

    @property
    def solves(self) -> bool:
        return self.grillage.case.settings.fem

    def run(self) -> Outcome[GrillageRecord]:
        field, lost = None, list[str]()
        with one_thread():
            assessment = assess_grillage(self.grillage.case)
            record = grillage_record(self.grillage, assessment)
            if assessment.solved and self.pack_fields:
                with beside_the_verdict("field file", lost):
                    field = self.pack_fields(
                        sample_grillage(assessment.solved, assessment.buckling)
                    )
            if assessment.solved and self.cross_check:
                with beside_the_verdict("cross-check", lost):
                    theirs = grillage_cross_check(self.grillage.case, assessment)
                    record = amended(record, cross_check=theirs)
        return Outcome(amended(record, warnings=(*record.warnings, *lost)), field)

    def after_breakdown(self, reason: str) -> Outcome[GrillageRecord]:
        found = assess_grillage_without_fem(self.grillage.case, f"The solve broke down: {reason}.")
        return Outcome(grillage_record(self.grillage, found))
