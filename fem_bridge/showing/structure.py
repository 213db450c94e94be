"""A hull's spans and compartments, picked out and grouped for tables. Nothing is worked out."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from fem_bridge.document.checks import JudgedMember
from fem_bridge.document.members import StiffenerRecord
from fem_bridge.document.panels import is_from_compartment
from fem_bridge.document.results import Document, compartments_of
from fem_bridge.document.structure import CompartmentRecord
from fem_bridge.showing.members import VERDICTS, Member, members

Judged = TypeVar("Judged", bound=JudgedMember)


def hull_spans(document: Document) -> list[StiffenerRecord]:
    return [each for each in document.stiffeners if "hull" in each]


def _rank(record: JudgedMember) -> tuple[int, float, float]:
    """Those that share a limit of their compartment are told apart by their own margins."""
    own = record["methods"][record["method"]].compliance_factor
    shown = record.compliance_factor
    return VERDICTS.index(record.verdict), math.inf if shown is None else shown, own or math.inf


def worst_of(records: Iterable[Judged]) -> Judged:
    """Of bays and spans: by verdict, then by factor."""
    return min(records, key=_rank)


@dataclass(frozen=True)
class HullMember:
    """A frame or a stringer, with those of its spans that were checked."""

    name: str
    label: str
    spans: Sequence[Member]
    worst: StiffenerRecord

    @property
    def anchors(self) -> dict[str, str]:
        return {each.record.name: each.anchor for each in self.spans}


def hull_members(document: Document) -> list[HullMember]:
    """The frames and then the stringers, each kind from aft."""
    numbered = {each.number: each for each in members(document) if each.kind == "stiffener"}
    grouped: dict[str, dict[int, StiffenerRecord]] = {}
    for number, span in enumerate(document.stiffeners, start=1):
        if "hull" in span:
            grouped.setdefault(span.hull.member, {})[number] = span
    found = []
    for name, spans in grouped.items():
        worst = worst_of(spans.values())
        found.append(HullMember(name, worst.hull.label, [numbered[n] for n in spans], worst))
    return sorted(found, key=lambda each: (each.worst.hull.kind, len(each.name), each.name))


def span_shortlist(document: Document) -> tuple[list[StiffenerRecord], list[StiffenerRecord]]:
    """Each member's worst span with all that do not pass, and the rest."""
    shown, rest = list[StiffenerRecord](), list[StiffenerRecord]()
    for member in hull_members(document):
        for span in (document.stiffeners[each.number - 1] for each in member.spans):
            is_shown = span.verdict != "pass" or span.name == member.worst.name
            (shown if is_shown or not document.whole_project else rest).append(span)
    return shown, rest


def lesser_failures(document: Document) -> list[str]:
    """The spans that fail, but for the worst of each member."""
    return [
        span.record.name
        for member in hull_members(document)
        for span in member.spans
        if span.record.verdict == "fail" and span.record.name != member.worst.name
    ]


@dataclass(frozen=True)
class CompartmentRow:
    record: CompartmentRecord
    worst: Member
    """Of its bays and spans that were checked."""
    alone: Sequence[Member]
    """The bays that are also judged as panels on their own, though it is solved."""


def compartment_rows(document: Document) -> list[CompartmentRow]:
    held: dict[str, list[Member]] = {}
    for member in members(document):
        if name := member.record.get("hull", {}).get("compartment"):
            held.setdefault(name, []).append(member)
    coupled = {each.name for each in document.panels if is_from_compartment(each)}
    return [
        CompartmentRow(
            each,
            min(held[each.name], key=lambda member: _rank(member.record)),
            [
                member
                for member in held[each.name]
                if each.solved and member.kind == "panel" and member.record.name not in coupled
            ],
        )
        for each in compartments_of(document)
        if each.name in held
    ]


def compartment_assumptions(document: Document) -> dict[str, list[str]]:
    return _said_of(compartments_of(document))


def spans_assuming(document: Document) -> dict[str, list[str]]:
    return _said_of(hull_spans(document))


def _said_of(records: Iterable[CompartmentRecord | StiffenerRecord]) -> dict[str, list[str]]:
    """Each assumption, with the names of those that it is made of."""
    told: dict[str, list[str]] = {}
    for each in records:
        for text in each.assumptions:
            told.setdefault(text, []).append(each.name)
    return told


def mass_scope(document: Document) -> str:
    """What the table of structural mass covers."""
    typed = (*document.panels, *document.stiffeners, *document.bulkheads)
    has_typed = document.get("grillages") or any("hull" not in each for each in typed)
    return (
        "Both sides of the hull, with the members that have a profile and the bulkheads that have "
        "a laminate. x is forward of the aft end of the waterline, y to port and z above it."
    ) + " Typed members have no place on the hull, and are left out." * bool(has_typed)
