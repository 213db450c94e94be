"""What is found of the boat as a whole, once its members have been judged."""

from collections.abc import Sequence
from dataclasses import dataclass

from analytic.drop_test import drop_test
from fem_bridge.building.boat import Boat
from fem_bridge.document.boat import DropTestRecord
from fem_bridge.document.checks import MemberRecord, RuleRecord, Verdict, rule_records
from fem_bridge.document.results import Members, judged_members, members_of
from fem_bridge.document.structure import CompartmentRecord, MassRecord
from fem_bridge.faults import quoted
from fem_bridge.judging.hull_girder import hull_girder
from fem_bridge.judging.mass import structural_mass
from fem_bridge.judging.unchecked import unchecked


@dataclass(frozen=True)
class BoatFindings:
    members: Members
    is_whole: bool
    verdict: Verdict
    unchecked: tuple[str, ...]
    total_mass_kg: float
    drop_test: DropTestRecord | None
    compartments: tuple[CompartmentRecord, ...]
    structural_mass: tuple[MassRecord, ...]
    rules: tuple[RuleRecord, ...]
    """The unconfirmed ones by which something is listed as unchecked."""


def findings(
    boat: Boat,
    chosen: Sequence[MemberRecord],
    others: Sequence[MemberRecord],
    is_whole: bool,
    compartments: Sequence[CompartmentRecord] = (),
) -> BoatFindings:
    """A run of named members has only the `chosen`, and leaves out the `others`."""
    members, girder = members_of([*(others if is_whole else ()), *chosen]), hull_girder(boat)
    return BoatFindings(
        members,
        is_whole,
        _verdict(members),
        tuple(unchecked(boat, members, is_whole, compartments, girder.reasons)),
        sum(each.get("mass_kg", 0) * each.get("count", 1) for each in judged_members(members)),
        _drop_test(boat),
        tuple(compartments),
        structural_mass(boat),
        rule_records(girder.rules if girder.reasons else ()),
    )


def false_supports(others: Sequence[MemberRecord]) -> tuple[str, ...]:
    """Warnings that bear on the panels, and so stand even in a run of named ones."""
    return tuple(
        f"{quoted(each.name)} is no natural stiffener, so no panel may end at it. {each.reason}"
        for each in members_of(others).natural_stiffeners
        if not each.qualifies
    )


def _verdict(members: Members) -> Verdict:
    """With nothing judged, as in a project of RS formulas alone, nothing has passed."""
    verdicts = {member.verdict for member in judged_members(members)}
    return "fail" if "fail" in verdicts else "pass" if verdicts == {"pass"} else "review"


def _drop_test(boat: Boat) -> DropTestRecord | None:
    if boat.craft is None:
        return None
    plating = [panel.case.plating for panel in boat.panels]
    plating += (each.case.bays[0].plating for each in boat.grillages)
    laminates = (each.laminate for each in plating if each.zone in ("bottom", "side", None))
    test = drop_test(boat.craft, laminates)
    return DropTestRecord(open=test.is_open, reason=test.reason)
