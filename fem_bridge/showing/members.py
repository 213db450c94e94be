"""The document's members and checks, picked out and grouped for tables. Nothing is worked out."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from fem_bridge.document.checks import CheckRecord, JudgedMember, Verdict
from fem_bridge.document.grillages import GrillageRecord
from fem_bridge.document.laminates import PlyRecord
from fem_bridge.document.members import BulkheadRecord, StiffenerRecord
from fem_bridge.document.methods import MethodRecord, SlidingRecord, by_method
from fem_bridge.document.panels import PanelRecord
from fem_bridge.document.record import Record
from fem_bridge.document.results import Document, judged_lists, rules_used

METHODS = {
    "simplified": "Simplified",
    "enhanced": "Enhanced",
    "developed": "Developed",
    "fem": "FEM",
}
VERDICTS: tuple[Verdict, ...] = ("fail", "review", "pass")
_REGION = re.compile(r"region (\d+), ")


@dataclass(frozen=True)
class Member:
    """A member that has a verdict. Its `anchor` in the page holds no user's text."""

    kind: str
    number: int
    record: JudgedMember

    @property
    def anchor(self) -> str:
        return f"{self.kind}-{self.number}"

    @property
    def sliding(self) -> SlidingRecord | None:
        fem = self.record.methods.fem if isinstance(self.record, PanelRecord) else None
        return fem.sliding if fem and "sliding" in fem else None

    @property
    def label(self) -> str:
        """A hull's span has none, since S3 would be taken for the name of a stringer."""
        is_span = self.kind == "stiffener" and "hull" in self.record
        return "" if is_span else f"{self.kind[0].upper()}{self.number}"


def members(document: Document) -> list[Member]:
    return [
        Member(key.removesuffix("s"), number, record)
        for key, listed in judged_lists(document).items()
        for number, record in enumerate(listed, start=1)
    ]


def methods_of(record: Record) -> dict[str, MethodRecord]:
    """Empty for a member that only one method checks."""
    return (
        dict(record["methods"]) if isinstance(record, JudgedMember) and "methods" in record else {}
    )


def sizing_summary(record: Record) -> str | None:
    sizing = record.sizing if isinstance(record, PanelRecord | StiffenerRecord) else None
    return sizing.summary if sizing else None


def tally(found: Iterable[Member]) -> dict[str, int]:
    counts = Counter(member.record.verdict for member in found)
    return {verdict: counts[verdict] for verdict in VERDICTS if counts[verdict]}


def weakest(found: Iterable[Member]) -> Member | None:
    rated = (member for member in found if member.record.compliance_factor is not None)
    return min(rated, key=lambda member: member.record.compliance_factor or 0, default=None)


def least(checks: Iterable[CheckRecord]) -> CheckRecord | None:
    """The check with the least factor. One with no demand has no factor."""
    rated = (check for check in checks if check.compliance_factor is not None)
    return min(rated, key=lambda check: check.compliance_factor or 0, default=None)


def region_of(check: CheckRecord) -> int:
    found = _REGION.search(check.location or "")
    return int(found[1]) if found else 0


@dataclass(frozen=True)
class PlyRow:
    """For each method, the ply's worst check in its plane and its worst in transverse shear."""

    number: int
    ply: PlyRecord
    in_plane: Mapping[str, CheckRecord | None]
    shear: Mapping[str, CheckRecord | None]


def ply_rows(panel: PanelRecord, plies: Sequence[PlyRecord], region: int) -> list[PlyRow]:
    grouped: dict[tuple[str, int, bool], list[CheckRecord]] = {}
    for method, result in by_method(panel.methods).items():
        for check in result.checks:
            if check.ply and region_of(check) == region:
                is_shear = check.name.endswith(" shear")
                grouped.setdefault((method, check.ply, is_shear), []).append(check)

    def worst(number: int, is_shear: bool) -> dict[str, CheckRecord | None]:
        return {method: least(grouped.get((method, number, is_shear), ())) for method in METHODS}

    return [PlyRow(n, ply, worst(n, False), worst(n, True)) for n, ply in enumerate(plies, start=1)]


def whole_laminate_checks(panel: PanelRecord) -> list[tuple[str, CheckRecord]]:
    """Each method's worst check of each kind that is of no single ply, such as wrinkling."""
    grouped: dict[tuple[str, str], list[CheckRecord]] = {}
    for method, result in by_method(panel.methods).items():
        for check in result.checks:
            if not check.ply and len(result.checks) > 1:  # A lone one is in the first table.
                grouped.setdefault((method, check.name), []).append(check)
    found = ((METHODS[method], least(checks)) for (method, _), checks in grouped.items())
    return [(method, check) for method, check in found if check]


def worst_of_each_kind(
    checks: Iterable[CheckRecord], in_each_place: bool = True
) -> list[CheckRecord]:
    """Of the checks that differ only in their ply or place along the member, the worst.

    With `in_each_place`, the web, the flange and the other parts of a section are kept apart.
    """
    grouped: dict[tuple[str, str], list[CheckRecord]] = {}
    for check in checks:
        place = check.location.partition(",")[0] if in_each_place else ""
        grouped.setdefault((check.name, place), []).append(check)
    return [worst for alike in grouped.values() if (worst := least(alike))]


def materials(document: Document) -> list[PlyRecord]:
    """One ply of each material."""
    plies = (ply for laminate in document.laminates.values() for ply in laminate.plies)
    return list({ply.material: ply for ply in plies}.values())


def warned(found: Iterable[Member]) -> dict[str, list[Member]]:
    """The members that have each warning."""
    grouped: dict[str, list[Member]] = {}
    for member in found:
        for warning in member.record.warnings:
            grouped.setdefault(warning, []).append(member)
    return grouped


def users_of_laminates(found: Iterable[Member]) -> dict[str, list[Member]]:
    """The members that each laminate is part of."""
    users: dict[str, list[Member]] = {}
    for member in found:
        for name in filter(None, _laminates_of(member.record)):
            users.setdefault(name, []).append(member)
    return users


def _laminates_of(record: JudgedMember) -> set[str | None]:
    match record:
        case PanelRecord():
            return {record.laminate, *(region.laminate for region in record.regions)}
        case GrillageRecord():
            walls = (name for s in record.stiffeners for name in (s.web, s.flange, s.cap))
            return {record.laminate, *walls}
        case StiffenerRecord():
            return {record.plating, record.web, record.flange, record.cap}
        case BulkheadRecord():
            return {record.laminate}
    return set()


def users_of_rules(document: Document) -> Counter[str]:
    """How many members used each unconfirmed rule. One for the whole boat is used once."""
    used = Counter(rule.key for rule in rules_used(document))
    return used | Counter(rule.key for rule in document.unconfirmed_rules)
