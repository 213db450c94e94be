"""The rows of the spreadsheets. Columns are named as the result document's keys are."""

from collections.abc import Iterator

from fem_bridge.document.checks import JudgedMember
from fem_bridge.document.grillages import GrillageRecord
from fem_bridge.document.members import ClosedFormMember
from fem_bridge.document.panels import PanelRecord, is_from_compartment
from fem_bridge.document.record import Record
from fem_bridge.document.results import Document, compartments_of, masses_of
from fem_bridge.document.structure import CompartmentRecord
from fem_bridge.showing.grillages import (
    AnyPart,
    joint_readings,
    kind_of,
    limits_of,
    parts_of,
    sliding_of,
)
from fem_bridge.showing.members import METHODS, Member, members, methods_of, sizing_summary, tally
from fem_bridge.showing.scope import unchecked

Value = str | float | None
Row = dict[str, Value]
_GEOMETRY = ("b_mm", "l_mm", "camber_b_mm", "camber_l_mm", "area_m2", "x_m", "z_m")
_FEM = ("max_deflection_mm", "buckling_factor", "error_estimate", "converged")
_CHECK = ("ply", "location", "demand", "capacity", "unit", "compliance_factor", "clause")
_PLY = ("material", "kind", "angle_deg", "thickness_mm", "mass_kg_m2", "fibre_kg_m2")
_NATURAL = ("name", "type", "radius_mm", "chord_mm", "diagonal_mm", "qualifies", "reason")
_MODULI = ("e1_mpa", "e2_mpa", "g12_mpa", "nu12")


def sheets(document: Document) -> dict[str, list[Row]]:
    return {
        "Members": member_rows(document),
        "Summary": [{"item": item, "value": value} for item, value in _summary(document)],
        "Checks": [row for each in _judged(document) for row in _check_rows(*each)],
        "Compartments": [_compartment_row(each) for each in compartments_of(document)],
        "Mass": [dict(row) for row in masses_of(document)],
        "Laminates": list(_laminate_rows(document)),
        "Plies": list(_ply_rows(document)),
        "Causes": list(_cause_rows(document)),
        "Natural stiffeners": [_picked(each, _NATURAL) for each in document.natural_stiffeners],
        "RS": list(_rs_rows(document)),
        "Unconfirmed rules": [dict(rule) for rule in document.unconfirmed_rules],
    }


def _picked(record: Record | None, keys: tuple[str, ...]) -> Row:
    """Every row has the same columns, so a key that this record lacks is left empty."""
    return {key: record.get(key) if record else None for key in keys}


def _judged(document: Document) -> Iterator[tuple[Member, GrillageRecord | None]]:
    """Each member, and after a grillage its bays and spans, each with that grillage."""
    for member in members(document):
        yield member, None
        if isinstance(grillage := member.record, GrillageRecord):
            for number, part in enumerate(parts_of(grillage), start=1):
                yield Member(kind_of(part), number, part), grillage


def _name(record: JudgedMember, within: GrillageRecord | None) -> str:
    """Every grillage has a bay A1, and sheets are joined by name."""
    return f"{within.name}: {record.name}" if within else record.name


def member_rows(document: Document) -> list[Row]:
    year = document.other_edition.edition if document.other_edition else None
    return [_member_row(member, within, year) for member, within in _judged(document)]


def _member_row(member: Member, within: GrillageRecord | None, other_year: int | None) -> Row:
    record, governing, methods = member.record, member.record.governing, methods_of(member.record)
    twin = record.other_edition if "other_edition" in record else None
    outcome = _picked(twin, ("verdict", "compliance_factor", "pressure_kpa"))
    factors = {name: result.compliance_factor for name, result in methods.items()}
    grillage = record if isinstance(record, GrillageRecord) else None
    sized = record.geometry if isinstance(record, PanelRecord) else record if within else grillage
    place, coupled = record.get("hull"), record.get("coupled")
    sized = sized or (record if place else None)
    return {
        "kind": member.kind,
        "name": _name(record, within),
        **_picked(record, ("verdict", "compliance_factor", "method")),
        "governing_check": governing.name if governing else None,
        "governing_ply": governing.ply if governing else None,
        **{f"compliance_{method}": factors.get(method) for method in METHODS},
        "compliance_fem_sliding": member.sliding.compliance_factor if member.sliding else None,
        **{f"{key}_{other_year}": value for key, value in outcome.items() if other_year},
        "pressure_kpa": record.pressure_kpa,
        **_picked(within or record, ("zone", "laminate", "thickness_mm")),
        **_picked(sized, _GEOMETRY),
        **_picked(record, ("span_mm", "spacing_mm", "mass_kg_m2", "mass_kg", "count")),
        **_picked(grillage or methods.get("fem"), _FEM),
        **_picked(record.get("comparison"), ("ratio", "explanation_required")),
        "reasons": " ".join(record.reasons),
        "sizing": sizing_summary(record),
        "warnings": " ".join(record.warnings),
        "unconfirmed_rules": ", ".join(rule.key for rule in record.unconfirmed_rules),
        "grillage": within.name if within else None,
        **_picked(record, ("stiffener", "governing_part")),
        **_picked(coupled or methods.get("fem"), ("pattern",)),
        **_picked(place, ("compartment", "member", "profile")),
        "compliance_in_compartment": coupled.compliance_factor if coupled else None,
    }


def _compartment_row(compartment: CompartmentRecord) -> Row:
    return {
        "name": compartment.name,
        "from_x_m": compartment.x_m[0],
        "to_x_m": compartment.x_m[1],
        "bulkheads": ", ".join(compartment.bulkheads),
        "panels": len(compartment.panels),
        "stiffeners": len(compartment.stiffeners),
        **_picked(compartment, ("solved", "reason", "dofs", *_FEM)),
        "assumptions": " ".join(compartment.assumptions),
    }


def _summary(document: Document) -> Iterator[tuple[str, Value]]:
    yield from _picked(document, ("verdict", "edition", "whole_project")).items()
    yield "unchecked", " ".join(unchecked(document))
    yield from ((f"members_{verdict}", n) for verdict, n in tally(members(document)).items())
    yield "total_mass_kg", document.total_mass_kg
    for table in ("craft", "build", "analysis", "input"):
        for key, value in (document[table] or {}).items():
            if isinstance(value, str | int | float):
                yield f"{table}.{key}", value
    yield "version", document.version
    yield from (("warning", warning) for warning in document.warnings)


def _check_rows(member: Member, within: GrillageRecord | None) -> Iterator[Row]:
    record = member.record
    lists = [(method, result.checks) for method, result in methods_of(record).items()]
    if isinstance(record, ClosedFormMember) and not lists:
        lists.append(("", record.checks))
    if isinstance(record, PanelRecord) and "coupled" in record:
        if not is_from_compartment(record):
            lists.append(("fem, in its compartment", record.coupled.checks))
        lists.append(("fem limit", record.coupled.limits))
    if isinstance(record, AnyPart) and "methods" in record:
        lists.append(("fem, sliding edges", sliding_of(record)))
        lists += [("fem limit", limits_of(record)), ("joint advice", joint_readings(record))]
    if record.governing and all(record.governing not in checks for _, checks in lists):
        lists.append(("verdict", (record.governing,)))
    for minimum in record.get("minima", ()):
        lists.append((f"{'binding' if minimum.binding else 'recommended'} minimum", (minimum,)))
    for method, checks in lists:
        for check in checks:
            of: Row = {"kind": member.kind, "name": _name(record, within), "method": method}
            yield of | {"check": check.name} | _picked(check, _CHECK)


def _laminate_rows(document: Document) -> Iterator[Row]:
    for name, laminate in document.laminates.items():
        sizes = ("notation", "thickness_mm", "core_thickness_mm", "mass_kg_m2", "fibre_kg_m2")
        stiffnesses = ("ea_x_n_mm", "ea_y_n_mm", "ei_x_nmm", "ei_y_nmm")
        yield (
            {"laminate": name} | _picked(laminate, sizes) | _picked(laminate.stiffness, stiffnesses)
        )


def _ply_rows(document: Document) -> Iterator[Row]:
    for name, laminate in document.laminates.items():
        for number, ply in enumerate(laminate.plies, start=1):
            yield {"laminate": name, "ply": number, **_picked(ply, (*_PLY, *_MODULI))}


def _cause_rows(document: Document) -> Iterator[Row]:
    for member, within in _judged(document):
        if comparison := member.record.get("comparison"):
            for cause in comparison.causes:
                yield {"name": _name(member.record, within), **cause}


def _rs_rows(document: Document) -> Iterator[Row]:
    cited = ("formula", "clause", "note")
    for panel in document.panels:
        for each in panel.rs:
            yield {"name": panel.name} | _picked(each, ("quantity", "rs", "fem", "unit", *cited))
    for formula in document.rs:
        for output in formula.outputs:
            row: Row = {"name": formula.name, "quantity": output.name, "rs": output.value}
            yield row | {"fem": None, "unit": output.unit} | _picked(formula, cited)
