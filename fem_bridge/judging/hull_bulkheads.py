"""The bulkheads that were measured from a hull, each judged as a typed one is."""

from typing import TYPE_CHECKING

from fem_bridge.building.boat import Boat
from fem_bridge.document.members import BulkheadPlace, BulkheadRecord
from fem_bridge.document.record import amended
from fem_bridge.faults import Fault, ProjectError, gathered, quoted
from fem_bridge.judging.members import MemberJob, OutOfScope

if TYPE_CHECKING:
    from fem_bridge.building.hull.framing import HullBulkhead


def judged_bulkheads(boat: Boat) -> list[BulkheadRecord]:
    """Those that have a laminate. Raises ProjectError with what their checks find wrong."""
    records, faults = list[BulkheadRecord](), list[Fault]()
    for each in boat.framing.bulkheads if boat.framing else ():
        found = MemberJob(each.case).run() if each.case else None
        if isinstance(found, OutOfScope):
            entry = f"[hull], bulkhead {quoted(each.name)}"
            faults += (Fault(boat.file, entry, line) for line in found.problem.splitlines())
        elif isinstance(found, BulkheadRecord):
            records.append(amended(found, hull=bulkhead_place(each), mass_kg=each.mass_kg or 0.0))
    if faults:
        raise ProjectError(*gathered(faults))
    return records


def bulkhead_place(bulkhead: "HullBulkhead") -> BulkheadPlace:
    centre = (bulkhead.centre.round(1) + 0.0).tolist()
    return BulkheadPlace(x_m=bulkhead.x_m, area_m2=bulkhead.area_m2, centre_mm=centre)
