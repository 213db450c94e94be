"""What the records of bays and spans share, in a grillage and in a hull's compartment."""

from analytic.pressures import DesignPressure
from fem_bridge.document.checks import CheckRecord, PressureRecord, rule_records
from fem_bridge.document.grillages import PartRecord
from fem_bridge.document.methods import ComparisonRecord, MethodRecord
from fem_bridge.document.panels import MinimumRecord
from fem_bridge.document.parts import JointRecord, PartFemRecord, SpanMethods, SpanStationRecord
from fem_bridge.document.record import ABSENT, Record, Table, recorded
from validation.grillage.results import PartAssessment, PartResult

RUN_THROUGH = "Stiffeners that cross are taken to run through each other, fully joined."
TABS = "A single FRP web is taken to run on as a tab of its whole laminate, on each side."


class SpanFindings(Record):
    """The keys that a span has beside those of any part."""

    methods: SpanMethods
    stations: Table[SpanStationRecord]
    joint: JointRecord | None


def part_record(name: str, pressure: DesignPressure, found: PartAssessment) -> PartRecord:
    judgement = found.judgement
    return PartRecord(
        name=name,
        verdict=judgement.verdict.value,
        reasons=judgement.reasons,
        method=found.deciding_method,
        compliance_factor=judgement.compliance_factor,
        route=judgement.route,
        governing=recorded(CheckRecord, judgement.governing) if judgement.governing else None,
        pressure_kpa=pressure.pressure_kpa,
        pressure=recorded(PressureRecord, pressure),
        minima=tuple(
            recorded(MinimumRecord, least.check, binding=least.binding, met=least.met)
            for least in found.minima
        ),
        comparison=recorded(ComparisonRecord, found.comparison),
        warnings=found.warnings,
        unconfirmed_rules=rule_records(found.rules),
    )


def solved_record(fem: PartResult, sliding: PartResult | None = None) -> PartFemRecord:
    return recorded(
        PartFemRecord,
        fem,
        limits=[limit.check for limit in fem.reservations],
        sliding=sliding and sliding.governing,
    )


def fem_record(found: PartAssessment) -> PartFemRecord:
    if fem := found.fem:
        return solved_record(fem, found.sliding)
    return recorded(PartFemRecord, found.methods["fem"], doubts=ABSENT)


def span_findings(found: PartAssessment) -> SpanFindings:
    stations = found.fem.stations if found.fem else {}
    joint = found.fem.joint if found.fem else None
    enhanced = recorded(MethodRecord, found.methods["enhanced"])
    return SpanFindings(
        methods=SpanMethods(enhanced=enhanced, fem=fem_record(found)),
        stations=Table({name: recorded(SpanStationRecord, at) for name, at in stations.items()}),
        joint=recorded(JointRecord, joint) if joint else None,
    )
