"""What the records of all kinds of member are made of."""

from collections.abc import Iterable
from typing import Literal

from analytic.rules import Rule, unconfirmed
from fem_bridge.document.record import ABSENT, Record, Table, recorded

Verdict = Literal["pass", "review", "fail"]
Working = Table[float | str | None]
Point = tuple[float, ...]


class CheckRecord(Record):
    """A demand against a capacity."""

    name: str
    clause: str
    demand: float | None
    capacity: float | None
    unit: str
    ply: int | None
    """Counted from 1 at the wet face."""
    location: str
    compliance_factor: float | None
    """Capacity over demand: null without a demand."""


class RuleRecord(Record):
    """A rule, and how far it is confirmed."""

    key: str
    edition: str
    clause: str
    title: str
    status: str
    source: str


def rule_records(rules: Iterable[Rule]) -> tuple[RuleRecord, ...]:
    """Those of `rules` that are not confirmed."""
    return tuple(recorded(RuleRecord, rule) for rule in unconfirmed(rules))


class PressureRecord(Record):
    """How a design pressure was found."""

    working: Working


class MethodBrief(Record):
    """One method's factor."""

    applicable: bool
    compliance_factor: float | None


class OtherEditionMember(Record):
    """A member's outcome under the other edition, which decides nothing."""

    edition: int
    verdict: Verdict
    reasons: tuple[str, ...]
    method: str | None
    compliance_factor: float | None
    governing: CheckRecord | None
    pressure_kpa: float | None
    methods: Table[MethodBrief]


class MemberRecord(Record):
    """Anything that a project lists by name."""

    name: str
    unconfirmed_rules: tuple[RuleRecord, ...]


class JudgedMember(MemberRecord):
    """A member that has a verdict."""

    verdict: Verdict
    reasons: tuple[str, ...]
    """Why it is not a pass."""
    compliance_factor: float | None
    """The margin that the verdict rests on."""
    governing: CheckRecord | None
    """The check that sets that margin."""
    pressure_kpa: float | None
    pressure: PressureRecord | None
    warnings: tuple[str, ...]
    other_edition: OtherEditionMember = ABSENT
