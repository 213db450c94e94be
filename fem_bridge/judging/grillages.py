"""All that is done for one grillage."""

from dataclasses import dataclass

from fem_bridge.building.grillages import Grillage
from fem_bridge.document.grillages import GrillageRecord
from fem_bridge.document.record import amended
from fem_bridge.judging.grillage_record import grillage_record
from fem_bridge.judging.outcome import Outcome
from fem_bridge.workers.threads import one_thread
from validation.grillage.assess import assess_grillage, assess_grillage_without_fem


@dataclass(frozen=True)
class GrillageJob:
    grillage: Grillage

    @property
    def solves(self) -> bool:
        return self.grillage.case.settings.fem

    def run(self) -> Outcome[GrillageRecord]:
        field, lost = None, list[str]()
        with one_thread():
            assessment = assess_grillage(self.grillage.case)
            record = grillage_record(self.grillage, assessment)
        return Outcome(amended(record, warnings=(*record.warnings, *lost)), field)

    def after_breakdown(self, reason: str) -> Outcome[GrillageRecord]:
        found = assess_grillage_without_fem(self.grillage.case, f"The solve broke down: {reason}.")
        return Outcome(grillage_record(self.grillage, found))
