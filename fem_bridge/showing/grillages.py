"""A grillage's bays and spans, picked out and grouped for tables. Nothing is worked out."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from analytic.figures import factor, figure
from fem_bridge.document.checks import CheckRecord
from fem_bridge.document.grillages import (
    BayRecord,
    GirderRecord,
    GrillageRecord,
    PatternRecord,
    SpanRecord,
)
from fem_bridge.document.members import StiffenerRecord
from fem_bridge.showing.members import METHODS, VERDICTS, methods_of, worst_of_each_kind

Part = BayRecord | SpanRecord
AnyPart = Part | StiffenerRecord
"""A grillage's part, or a hull's span."""
_SHORTLISTED = 8


def parts_of(grillage: GrillageRecord) -> list[Part]:
    return [*grillage.bays, *grillage.spans]


def kind_of(part: Part) -> str:
    return "bay" if isinstance(part, BayRecord) else "span"


def part_title(part: Part) -> str:
    return f"{kind_of(part)} {part.name}"


def sides_of(part: AnyPart) -> tuple[float, float]:
    """Those of the closed form: a bay's b and l, or a span's length and spacing."""
    if isinstance(part, BayRecord):
        return part.b_mm, part.l_mm
    return part.span_mm, part.spacing_mm


def worst_pattern(part: AnyPart) -> str | None:
    return part.methods.fem.pattern if "pattern" in part.methods.fem else None


def worst_first(grillage: GrillageRecord, parts: Iterable[Part]) -> list[Part]:
    """By verdict, then by factor. Of parts that share the least factor, the named one leads."""

    def rank(part: Part) -> tuple[int, bool, float]:
        margin = math.inf if part.compliance_factor is None else part.compliance_factor
        return VERDICTS.index(part.verdict), part.name != grillage.governing_part, margin

    return sorted(parts, key=rank)


def worst_bay_and_span(grillage: GrillageRecord) -> list[Part]:
    return [worst_first(grillage, parts)[0] for parts in (grillage.bays, grillage.spans) if parts]


def shortlist(grillage: GrillageRecord) -> tuple[list[Part], list[Part]]:
    """The parts that a short table shows, and the rest. The worst bay and span are never cut."""
    parts = parts_of(grillage)
    if len(parts) <= 1.5 * _SHORTLISTED:  # Cutting a few rows would save no room.
        return parts, []
    ranked = worst_first(grillage, parts)
    names = dict.fromkeys(part.name for part in (*worst_bay_and_span(grillage), *ranked))
    kept = list(names)[:_SHORTLISTED]
    return [p for p in ranked if p.name in kept], [p for p in ranked if p.name not in kept]


def rest_in_brief(rest: Sequence[AnyPart]) -> str:
    """What stands in place of the parts that a short table leaves out."""
    counts = Counter(part.verdict for part in rest)
    tally = ", ".join(f"{counts[verdict]} {verdict}" for verdict in VERDICTS if counts[verdict])
    factors = [part.compliance_factor for part in rest if part.compliance_factor is not None]
    least = f", of which the least factor is {factor(min(factors))}" if factors else ""
    return f"And {len(rest)} more ({tally}){least}."


def sliding_of(part: AnyPart) -> tuple[CheckRecord, ...]:
    fem = part.methods.fem
    return (fem.sliding,) if "sliding" in fem and fem.sliding else ()


def limits_of(part: AnyPart) -> tuple[CheckRecord, ...]:
    return part.methods.fem.limits if "limits" in part.methods.fem else ()


def joint_readings(part: AnyPart) -> tuple[CheckRecord, ...]:
    return part.joint.readings if not isinstance(part, BayRecord) and part.joint else ()


def part_checks(part: AnyPart) -> list[tuple[str, CheckRecord]]:
    """Each method's worst check of each kind, then all else that the part is held to."""
    rows = [
        (METHODS[method], check)
        for method, result in methods_of(part).items()
        for check in worst_of_each_kind(result.checks, in_each_place=False)
        # The grillage's lowest mode is among the limits, and says more than a higher one.
        if check.name != "buckling" or check == result.governing
    ]
    # A part that buckles first has the grillage's limit among its own checks.
    rows += [("Limit", check) for check in limits_of(part) if ("FEM", check) not in rows]
    rows += [("Sliding edges", check) for check in sliding_of(part)]
    rows += [("Binding" if each.binding else "Advisory", each) for each in part.minima]
    return rows + [("Joint", check) for check in joint_readings(part)]


def leading_checks(part: AnyPart) -> list[tuple[str, CheckRecord]]:
    """Those of its checks that govern it or one of its methods, and any that it misses."""
    leading = [part.governing, *(each.governing for each in methods_of(part).values())]
    return [
        (by, check)
        for by, check in part_checks(part)
        if check in leading or (check.compliance_factor or 1) < 1
    ]


def clauses_of(parts: Iterable[AnyPart]) -> dict[str, list[str]]:
    """The names of the checks that cite each clause, with the method where that matters."""
    rows = [row for part in parts for row in part_checks(part)]
    clauses = Counter(name for name, _ in {(check.name, check.clause) for _, check in rows})
    cited: dict[str, dict[str, None]] = {}
    for by, check in rows:
        name = f"{check.name} ({by})" if clauses[check.name] > 1 else check.name
        cited.setdefault(check.clause, {})[name] = None
    return {clause: list(names) for clause, names in cited.items()}


@dataclass(frozen=True)
class Alike:
    """Parts whose sizes, pressure and factors read the same. `worst` is shown for them all."""

    anchor: str
    names: Sequence[str]
    worst: Part


def alike_parts(grillage: GrillageRecord, anchor: str) -> list[Alike]:
    """`anchor` is the grillage's own in the page."""
    profiles = {each.name: each.profile for each in grillage.stiffeners}
    grouped: dict[tuple[object, ...], list[Part]] = {}
    for part in parts_of(grillage):
        reading = (
            profiles[part.stiffener] if isinstance(part, SpanRecord) else None,
            part.verdict,
            part.reasons,
            part.comparison.explanation_required,
            factor(part.compliance_factor),
            *(figure(value, 4) for value in (*sides_of(part), part.pressure_kpa)),
            *(factor(check.compliance_factor) for _, check in part_checks(part)),
        )
        grouped.setdefault(reading, []).append(part)
    return [
        Alike(f"{anchor}-part-{number}", [p.name for p in parts], worst_first(grillage, parts)[0])
        for number, parts in enumerate(grouped.values(), start=1)
    ]


def anchors_of(groups: Iterable[Alike]) -> dict[str, str]:
    """Where each part's checks are in the page, by its name."""
    return {name: group.anchor for group in groups for name in group.names}


def untold_reasons(grillage: GrillageRecord, part: Part) -> list[str]:
    """A grillage's own reasons are those of its worst parts, after their names."""
    return [x for x in part.reasons if not any(told.endswith(x) for told in grillage.reasons)]


def profiles_of(grillage: GrillageRecord) -> Iterator[tuple[GirderRecord, SpanRecord]]:
    """The first stiffener of each profile, with the span whose section it holds."""
    first = {each.profile: each for each in reversed(grillage.stiffeners)}
    for girder in grillage.stiffeners:
        if first[girder.profile].name == girder.name:
            yield girder, next(span for span in grillage.spans if span.stiffener == girder.name)


@dataclass(frozen=True)
class PatternRow:
    name: str
    bays_at: dict[float, list[str]]
    """The bays under each pressure, other than none."""
    worst_for: list[str]


def telling_patterns(grillage: GrillageRecord) -> list[PatternRow]:
    """The first, which loads every bay, and each that is the worst for a part or for buckling."""
    worst_for: dict[str | None, list[str]] = {grillage.patterns[0].name: []}
    if grillage.buckling:
        worst_for[grillage.buckling.pattern] = ["buckling"]
    for part in parts_of(grillage):
        worst_for.setdefault(worst_pattern(part), []).append(part.name)
    return [
        PatternRow(pattern.name, _bays_at(grillage, pattern), worst_for[pattern.name])
        for pattern in grillage.patterns
        if pattern.name in worst_for
    ]


def _bays_at(grillage: GrillageRecord, pattern: PatternRecord) -> dict[float, list[str]]:
    bays: dict[float, list[str]] = {}
    for bay, kpa in zip(grillage.bays, pattern.pressures_kpa, strict=True):
        if kpa:
            bays.setdefault(kpa, []).append(bay.name)
    return dict(sorted(bays.items(), key=lambda each: -abs(each[0])))
