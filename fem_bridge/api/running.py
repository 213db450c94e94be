"""A run's jobs, in two rounds: a compartment may hand bays on, to be judged on their own."""

from collections.abc import Callable, Sequence
from contextlib import closing
from typing import TYPE_CHECKING

from fem_bridge.api.choosing import ChosenMembers
from fem_bridge.api.preparing import Prepared
from fem_bridge.building.grillages import Grillage
from fem_bridge.building.panels import Panel
from fem_bridge.document.members import StiffenerRecord
from fem_bridge.document.record import amended
from fem_bridge.document.results import Document, PlatedRecord
from fem_bridge.document.structure import CompartmentRecord
from fem_bridge.judging.grillages import GrillageJob
from fem_bridge.judging.outcome import CompartmentOutcome, Outcome
from fem_bridge.judging.panels import PanelJob
from fem_bridge.judging.referral import ReferredBay
from fem_bridge.judging.schedule import Job, Schedule
from fem_bridge.judging.whole_boat import findings
from fem_bridge.storing.document import result_document
from fem_bridge.storing.field_vtu import field_vtu
from fem_bridge.storing.folder import ResultFolder
from fem_bridge.storing.grillage_vtu import grillage_vtu
from fem_bridge.storing.names import file_stems
from fem_bridge.storing.saving import store_field

if TYPE_CHECKING:
    from fem_bridge.building.hull.framing import Compartment

_AnyJob = Job[Outcome[PlatedRecord] | CompartmentOutcome]


def plated_job(
    member: Panel | Grillage, fields: bool = False, cross_check: bool = False
) -> Job[Outcome[PlatedRecord]]:
    if isinstance(member, Grillage):
        return GrillageJob(member, grillage_vtu if fields else None, cross_check)
    return PanelJob(member, field_vtu if fields else None, cross_check)


def compartment_job(
    compartment: "Compartment", panels: frozenset[str], spans: frozenset[str], fields: bool
) -> Job[CompartmentOutcome]:
    from fem_bridge.judging.compartments import CompartmentJob  # It loads all of a hull's code.

    return CompartmentJob(compartment, panels, spans, field_vtu if fields else None)


class Rounds:
    """`folder` gets the fields. `show` is told how many members are done, and of how many."""

    def __init__(
        self,
        project: Prepared,
        chosen: ChosenMembers,
        show: Callable[[int, int], None],
        folder: ResultFolder | None = None,
        cross_check: bool = False,
    ) -> None:
        self._project, self._chosen, self._show = project, chosen, show
        self._folder, self._cross_check = folder, cross_check
        self._stems = file_stems(each.name for each in project.boat.plated)
        self._plated: dict[str, PlatedRecord] = {}
        self._spans: dict[str, StiffenerRecord] = {}
        self._compartments: dict[str, CompartmentRecord] = {}
        self._referred: dict[str, ReferredBay] = {}

    def document(self, schedule: Schedule) -> Document:
        """Its order is the boat's, whichever job ends first."""
        chosen, boat = self._chosen, self._project.boat
        self._tell()
        self._do(self._first_round(), schedule)
        if self._referred:
            self._do(self._second_round(), schedule)
        records = [
            *(self._plated[each.name] for each in chosen.plated),
            *(self._spans[name] for name in chosen.spans),
        ]
        compartments = [self._compartments[each.name] for each in chosen.compartments]
        found = findings(boat, records, self._project.others, chosen.is_whole, compartments)
        return result_document(boat, found)

    def _first_round(self) -> list[_AnyJob]:
        """The largest compartment starts first, lest it be left running alone at the end."""
        chosen, fields = self._chosen, bool(self._folder)
        panels, spans = frozenset(each.name for each in chosen.plated), frozenset(chosen.spans)
        largest = sorted(chosen.compartments, key=lambda each: -len(each.case.parts))
        bays = {panel.name for each in largest for panel in each.panels.values()}
        alone = (each for each in chosen.plated if each.name not in bays)
        return [
            *(compartment_job(each, panels, spans, fields) for each in largest),
            *(plated_job(each, fields, self._cross_check) for each in alone),
        ]

    def _second_round(self) -> list[_AnyJob]:
        pack = field_vtu if self._folder else None
        return [
            PanelJob(bay.on_its_own(panel), pack, self._cross_check, bay.coupled)
            for panel in self._project.boat.panels
            if (bay := self._referred.get(panel.name))
        ]

    def _do(self, jobs: Sequence[_AnyJob], schedule: Schedule) -> None:
        with closing(schedule.outcomes(jobs)) as outcomes:
            for _, outcome in outcomes:
                if isinstance(outcome, CompartmentOutcome):
                    self._compartments[outcome.record.name] = outcome.record
                    self._spans |= {span.name: span for span in outcome.spans}
                    self._referred |= {bay.name: bay for bay in outcome.referred}
                    for bay in outcome.bays:
                        self._keep(bay)
                else:
                    self._keep(outcome)
                self._tell()

    def _keep(self, outcome: Outcome[PlatedRecord]) -> None:
        folder, stem = self._folder, self._stems[outcome.record.name]
        field = store_field(outcome.field, stem, folder) if folder and outcome.field else None
        self._plated[outcome.record.name] = amended(outcome.record, stem=stem, field=field)

    def _tell(self) -> None:
        chosen = self._chosen
        self._show(len(self._plated) + len(self._spans), len(chosen.plated) + len(chosen.spans))
