"""A page of the viewer, and the words on a member that stand on it."""

from dataclasses import dataclass

from analytic import figures
from fem_bridge.document.grillages import GrillageRecord
from fem_bridge.document.members import BulkheadRecord, StiffenerRecord
from fem_bridge.document.results import Document, PlatedRecord, why_unsolved
from fem_bridge.showing.scenes.hull_members import ShownMember
from fem_bridge.showing.scenes.scene import Scene

BOAT_AXES = ("fwd", "port", "up")


@dataclass(frozen=True, eq=False)
class View:
    """All that is on the page, in plain data. `remark` says why it is no pass, or has no scene."""

    title: str
    verdict: str
    summary: str
    scene: Scene | None
    remark: str = ""
    readings: tuple[tuple[str, str], ...] = ()
    axis_names: tuple[str, ...] = ("x", "y", "z")
    readings_title: str = "Probe"


def hull_summary(document: Document) -> str:
    counts = {
        "panel": len(document.panels),
        "span": sum("hull" in each for each in document.stiffeners),
        "bulkhead": sum("hull" in each for each in document.bulkheads),
    }
    told = (f"{count} {kind}{'s' * (count > 1)}" for kind, count in counts.items() if count)
    return ", ".join([*told, f"ISO 12215-5:{document.edition}"])


def summary(member: ShownMember) -> str:
    margin = f"compliance factor {figures.factor(member.compliance_factor)}"
    if isinstance(member, BulkheadRecord):
        return f"{margin}, {member.type} bulkhead, laminate {member.laminate}"
    method = "FEM" if member.method == "fem" else f"the {member.method} method"
    if isinstance(member, GrillageRecord):
        return f"{margin} by {method}, in {member.governing_part}, {member.laminate}"
    method = member.route if "route" in member and member.route else method
    if isinstance(member, StiffenerRecord):
        return f"{margin} by {method}, {member.hull.label}, profile {member.hull.profile}"
    return f"{margin} by {method}, {figures.figure(member.pressure_kpa)} kPa, {member.laminate}"


def without_field(member: PlatedRecord) -> str:
    """The remark on a member that has no field of its own."""
    remark = " ".join(member.reasons)
    reason = why_unsolved(member) or " ".join(t for t in member.warnings if "no field file" in t)
    return f"There is no FEM field. {'' if reason in remark else reason} {remark}"


def particulars(member: StiffenerRecord | BulkheadRecord) -> tuple[tuple[str, str], ...]:
    if isinstance(member, BulkheadRecord):
        panel = " × ".join(figures.figure(each) for each in (member.b_mm, member.l_mm))
        rows = {
            "x, in the boat's axes": _amount(member.hull.x_m, "m"),
            "Area": _amount(member.hull.area_m2, "m²"),
            "Depth": _amount(member.depth_m, "m"),
            "Largest panel": f"{panel} mm" if member.b_mm else "",
            "Thickness": _amount(member.thickness_mm, "mm"),
            "Pressure": _amount(member.pressure_kpa, "kPa"),
            "Mass": _amount(member.mass_kg, "kg"),
        }
    else:
        size = " × ".join(figures.short(n) for n in (member.height_mm, member.width_mm) if n)
        factors = {
            title: figures.factor(method.compliance_factor) if method.applicable else "no result"
            for title, method in (
                ("Closed form", member.methods.enhanced),
                ("FEM", member.methods.fem),
            )
        }
        rows = {
            "Profile": member.hull.profile,
            member.shape.replace("-", " ").capitalize(): f"{size} mm",
            "Length": _amount(member.hull.length_mm, "mm"),
            "Rule's span": _amount(member.span_mm, "mm"),
            "Spacing": _amount(member.spacing_mm, "mm"),
            "Pressure": _amount(member.pressure_kpa, "kPa"),
            "Mass": _amount(member.mass_kg, "kg"),
            "Compartment": member.hull.compartment,
            **factors,
        }
    return tuple(row for row in rows.items() if row[1])


def _amount(value: float | None, unit: str) -> str:
    return "" if value is None else f"{figures.figure(value)} {unit}"
