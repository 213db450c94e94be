"""The fields of a run that has no folder. Solving again is cheaper than keeping them all."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from fem_bridge.api.running import compartment_job, plated_job
from fem_bridge.building.grillages import Grillage
from fem_bridge.building.panels import Panel
from fem_bridge.document.panels import PanelRecord, is_from_compartment

if TYPE_CHECKING:
    from fem_bridge.building.hull.framing import Compartment


class FieldsAgain:
    """Gives a member's VTU file by its name. `records` say whose is a compartment's."""

    def __init__(
        self,
        members: Iterable[Panel | Grillage],
        compartments: Iterable["Compartment"] = (),
        records: Iterable[PanelRecord] = (),
    ) -> None:
        self._members = {each.name: each for each in members}
        by_name = {each.name: each for each in compartments}
        self._coupled = {
            each.name: by_name[each.hull.compartment]
            for each in records
            if is_from_compartment(each)
        }
        self._kept: dict[str, bytes | None] = {}

    def __call__(self, name: str) -> bytes | None:
        if name not in self._coupled:
            return plated_job(self._members[name], fields=True).run().field
        if name not in self._kept:  # One solve gives the fields of all its bays.
            job = compartment_job(self._coupled[name], frozenset(self._coupled), frozenset(), True)
            self._kept |= {bay.record.name: bay.field for bay in job.run().bays}
        return self._kept.get(name)
