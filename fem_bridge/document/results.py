"""The whole document: what results.json holds, and all that is shown."""

from collections.abc import Iterator, Sequence
from typing import Any, get_args

from fem_bridge.document.boat import BoatDescription, DropTestRecord, HullRecord
from fem_bridge.document.checks import JudgedMember, MemberRecord, RuleRecord, Verdict
from fem_bridge.document.grillages import GrillageRecord
from fem_bridge.document.laminates import LaminateRecord
from fem_bridge.document.members import (
    BulkheadRecord,
    NaturalStiffenerRecord,
    RsFormulaRecord,
    StiffenerRecord,
)
from fem_bridge.document.panels import PanelRecord
from fem_bridge.document.record import ABSENT, Record, Table, keys_of
from fem_bridge.document.structure import CompartmentRecord, MassRecord

FORMAT = 1
OTHER_MEMBERS = "The project's other members"
"""The subject under `unchecked` of a run of named panels."""
PlatedRecord = PanelRecord | GrillageRecord
"""A member that FEM solves, and that has fields."""


class Members(Record):
    """A list for each kind of member."""

    panels: tuple[PanelRecord, ...]
    grillages: tuple[GrillageRecord, ...] = ABSENT
    """Older results lack it."""
    stiffeners: tuple[StiffenerRecord, ...]
    bulkheads: tuple[BulkheadRecord, ...]
    natural_stiffeners: tuple[NaturalStiffenerRecord, ...]
    rs: tuple[RsFormulaRecord, ...]


def members_of(records: Sequence[MemberRecord]) -> Members:
    """Each record in the list of its kind."""
    lists: Any = {
        key: [record for record in records if isinstance(record, get_args(hint)[0])]
        for key, hint, _ in keys_of(Members)
    }
    if sum(map(len, lists.values())) != len(records):  # The verdict would not see that member.
        raise TypeError("Each kind of member needs one list in Members.")
    return Members(**lists)


def _lists(members: Members) -> dict[str, tuple[MemberRecord, ...]]:
    return {key: members.get(key, ()) for key, _, _ in keys_of(Members)}


def grillages_of(members: Members) -> tuple[GrillageRecord, ...]:
    return members.grillages if "grillages" in members else ()


def plated_members(members: Members) -> tuple[PlatedRecord, ...]:
    return (*members.panels, *grillages_of(members))


def why_unsolved(member: PlatedRecord) -> str | None:
    """None if FEM gave a result."""
    fem = (member.bays[0] if isinstance(member, GrillageRecord) else member).methods.fem
    return None if fem.applicable else fem.reason or ""


def rules_used(members: Members) -> Iterator[RuleRecord]:
    """The unconfirmed ones, each once for every member that used it."""
    records = (record for listed in _lists(members).values() for record in listed)
    return (rule for record in records for rule in record.unconfirmed_rules)


def judged_lists(members: Members) -> dict[str, list[JudgedMember]]:
    """The lists that have members with a verdict."""
    lists = _lists(members).items()
    judged = {key: [m for m in listed if isinstance(m, JudgedMember)] for key, listed in lists}
    return {key: listed for key, listed in judged.items() if listed}


def judged_members(members: Members) -> list[JudgedMember]:
    return [member for listed in judged_lists(members).values() for member in listed]


class OtherEdition(Record):
    """The outcome under the other edition, which decides nothing."""

    edition: int
    verdict: Verdict
    warnings: tuple[str, ...]


class Document(Members, BoatDescription):
    """All that a check found. A value that does not exist, or has no limit, is null."""

    format: int
    version: str
    edition: int
    verdict: Verdict
    """The worst member's."""
    whole_project: bool
    """False if only some panels were checked."""
    unchecked: tuple[str, ...] = ABSENT
    """Sentences on what no check has seen. Older results lack it."""
    warnings: tuple[str, ...]
    """Of the run as a whole. Each member has its own too."""
    total_mass_kg: float
    """Of the panels, the grillages and a hull's spans and bulkheads, each times its count."""
    structural_mass: tuple[MassRecord, ...] = ABSENT
    """Of a hull's own structure, whichever members were checked. Only a hull has it."""
    compartments: tuple[CompartmentRecord, ...] = ABSENT
    """Those that were checked, from aft. Only a hull whose members have profiles has it."""
    laminates: Table[LaminateRecord]
    hull: HullRecord | None
    drop_test: DropTestRecord | None
    other_edition: OtherEdition | None
    unconfirmed_rules: tuple[RuleRecord, ...]


def compartments_of(document: Document) -> tuple[CompartmentRecord, ...]:
    return document.compartments if "compartments" in document else ()


def masses_of(document: Document) -> tuple[MassRecord, ...]:
    return document.structural_mass if "structural_mass" in document else ()
