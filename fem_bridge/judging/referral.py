"""A bay that its compartment hands on, to be judged as a panel on its own."""

from dataclasses import dataclass, replace

from fem_bridge.building.panels import Panel
from fem_bridge.document.parts import PartFemRecord
from fem_bridge.document.record import amended
from validation.compartment.results import Referral


@dataclass(frozen=True)
class ReferredBay:
    name: str
    compartment: str
    referral: Referral
    coupled: PartFemRecord | None

    def on_its_own(self, panel: Panel) -> Panel:
        """The panel, with all that its compartment holds against it."""
        case, referral = panel.case, self.referral
        case = replace(
            case,
            further_limits=(*case.further_limits, *referral.limits),
            loads=(*case.loads, *referral.loads),
            doubts=tuple(dict.fromkeys((*case.doubts, *referral.doubts))),
        )
        warnings = (*panel.warnings, *filter(None, [referral.why]))
        return replace(within(panel, self.compartment), case=case, warnings=warnings)


def within(panel: Panel, compartment: str) -> Panel:
    place = amended(panel.description.hull, compartment=compartment)
    return replace(panel, description=amended(panel.description, hull=place))
