"""The verdict on a member that is checked in closed form alone."""

from collections.abc import Sequence

from analytic.checks import Check, Limit, MethodResult
from analytic.pressures import DesignPressure
from fem_bridge.document.checks import CheckRecord, PressureRecord, rule_records
from fem_bridge.document.members import ClosedFormMember
from fem_bridge.document.record import Table, recorded
from validation.verdict import Route, judge


def judged(
    name: str,
    results: Sequence[MethodResult],
    pressure: DesignPressure | None,
    doubts: Sequence[str],
) -> ClosedFormMember:
    """There is one route, the closed form, on which every check of `results` binds."""
    checks = [check for result in results for check in result.checks]
    worst: dict[str, Check] = {}
    for check in sorted(checks, key=lambda check: check.compliance_factor):
        worst.setdefault(check.name, check)
    sources: list[MethodResult | DesignPressure] = [*results, pressure] if pressure else [*results]
    doubts = (*doubts, *(doubt for each in sources for doubt in each.doubts))
    limits = tuple(Limit(check, _shortfall(check), binding=True) for check in worst.values())
    reservations = tuple(limit for result in results for limit in result.reservations)
    found = judge([Route("the closed form", limits + reservations, doubts)])
    assert found.governing
    warnings = [text for each in sources for text in each.warnings]
    if pressure:
        loaded = (check for check in worst.values() if "slenderness" not in check.name)
        warnings += pressure.cautions(next(loaded, found.governing).compliance_factor)
    return ClosedFormMember(
        name=name,
        verdict=found.verdict.value,
        reasons=tuple(dict.fromkeys((*found.reasons, *doubts))),
        compliance_factor=found.compliance_factor,
        governing=recorded(CheckRecord, found.governing),
        pressure_kpa=pressure.pressure_kpa if pressure else None,
        pressure=recorded(PressureRecord, pressure) if pressure else None,
        checks=tuple(recorded(CheckRecord, check) for check in checks),
        working=Table({key: value for each in results for key, value in each.working.items()}),
        warnings=tuple(dict.fromkeys(warnings)),
        unconfirmed_rules=rule_records(rule for each in sources for rule in each.rules),
    )


def _shortfall(check: Check) -> str:
    place = ", ".join(filter(None, (check.location, f"ply {check.ply}" if check.ply else "")))
    return (
        f"{check.name.capitalize()}{f' ({place})' if place else ''}: a demand of "
        f"{check.demand:.4g} against a capacity of {f'{check.capacity:.4g} {check.unit}'.strip()}."
    )
