"""A hull's panels, as they were cut, and the parts of its file."""

from collections.abc import Sequence

from analytic.figures import decimals
from fem_bridge.document.boat import FilePartRecord
from fem_bridge.document.listings import BulkheadListing, HullSurvey, PanelListing, SpanListing
from fem_bridge.document.record import Table
from fem_bridge.showing.terminal import console
from fem_bridge.showing.terminal.grid import GridColumn, print_grid

Row = Table[str | float]


def _words(heading: str, key: str, need: int = 100) -> GridColumn[Row]:
    return GridColumn(heading, lambda row: str(row[key]), need=need)


def _number(heading: str, key: str, places: int, need: int = 100) -> GridColumn[Row]:
    return GridColumn(heading, lambda row: decimals(float(row[key]), places), True, need)


_COLUMNS = (
    _words("Panel", "name"),
    _words("Zone", "zone", need=5),
    _words("Laminate", "laminate", need=3),
    _number("x m", "x_m", 2, 6),
    _number("y m", "y_m", 2, 1),
    _number("z m", "z_m", 2, 4),
    _number("Area m²", "area_m2", 3, 2),
    _number("b mm", "b_mm", 0),
    _number("l mm", "l_mm", 0),
    _number("Camber b", "camber_b_mm", 1),
    _number("Camber l", "camber_l_mm", 1),
    _number("P kPa", "pressure_kpa", 1),
)


_SPAN_COLUMNS: tuple[GridColumn[SpanListing], ...] = (
    GridColumn("Span", lambda span: span.name),
    GridColumn("Of", lambda span: span.hull.label, need=1),
    GridColumn("In", lambda span: span.hull.compartment, need=4),
    GridColumn("Zone", lambda span: span.zone or "", need=5),
    GridColumn("Profile", lambda span: span.hull.profile, need=6),
    GridColumn("Length mm", lambda span: decimals(span.hull.length_mm, 0), True),
    GridColumn("Rule's span", lambda span: decimals(span.span_mm, 0), True),
    GridColumn("Spacing", lambda span: decimals(span.spacing_mm, 0), True),
    GridColumn("Camber", lambda span: decimals(span.camber_mm, 1), True),
    GridColumn("Attached", lambda span: decimals(span.hull.attached_width_mm, 0), True, need=3),
    GridColumn("P kPa", lambda span: decimals(span.pressure_kpa, 1), True),
)
_BULKHEAD_COLUMNS: tuple[GridColumn[BulkheadListing], ...] = (
    GridColumn("Bulkhead", lambda each: each.name),
    GridColumn("Laminate", lambda each: each.laminate or "none", need=3),
    GridColumn("x m", lambda each: decimals(each.hull.x_m, 2), True),
    GridColumn("Area m²", lambda each: decimals(each.hull.area_m2, 3), True),
    GridColumn("Depth m", lambda each: decimals(each.depth_m, 2), True),
    GridColumn("b mm", lambda each: decimals(each.b_mm, 0), True),
    GridColumn("l mm", lambda each: decimals(each.l_mm, 0), True),
)


def _range(heading: str, key: str) -> GridColumn[FilePartRecord]:
    return GridColumn(heading, lambda part: _span(part[key]), need=5)


def _span(ends: Sequence[float]) -> str:
    return " to ".join(decimals(end, 2) for end in ends)


_PART_COLUMNS: tuple[GridColumn[FilePartRecord], ...] = (
    GridColumn("Part", lambda part: part.name),
    GridColumn("Taken as", lambda part: "plating" if part.kept else "left out"),
    GridColumn("Area m²", lambda part: decimals(part.area_m2, 3), True),
    *(_range(f"{axis} m", f"{axis}_m") for axis in "xyz"),
)


def print_survey(survey: HullSurvey, marked: Sequence[str]) -> None:
    screen, level = console.out(), survey.waterline
    unit = survey.declared_unit or "not stated"
    unit += f", taken as {survey.unit}" if survey.unit and survey.unit != unit else ""
    unit += f", and scaled by {survey.scale:g}" if survey.scale != 1 else ""
    sizes = " × ".join(
        decimals(high - low, 2) for low, high in (survey.x_m, survey.y_m, survey.z_m)
    )
    facts = {
        "File": f"{survey.file}, {'half a hull' if survey.half else 'a whole hull'}",
        "Unit": unit,
        "Axes": f"bow {survey.bow}{'' if survey.is_bow_clear else ' (a guess)'}, up {survey.up}, "
        f"centreline at {survey.centreline_y_m:g} m",
        "Extents": f"{sizes} m long, wide and high; x from {_span(survey.x_m)} m, "
        f"z from {_span(survey.z_m)} m",
        "Waterline": f"guessed at z = {decimals(level.z_m, 3)} m: {level.length_m:.2f} m long, "
        f"with a draught of {level.draught_m:.2f} m and {level.displacement_kg:.0f} kg",
        "Layers": ", ".join(survey.layers),
    }
    for name, fact in facts.items():
        if fact:
            screen.print(f"{name:<11}{fact}", soft_wrap=True)
    print_grid(screen, _PART_COLUMNS, survey.parts)
    screen.print()
    for note in survey.notes:
        screen.print(note, soft_wrap=True)
    screen.print(f"You must give the values marked EDIT: {', '.join(marked)}.\n", soft_wrap=True)


def print_panels(listing: PanelListing) -> None:
    screen, hull, rows = console.out(), listing.hull, listing.panels
    print_grid(screen, _COLUMNS, rows)
    if "stiffeners" in listing:
        print_grid(screen, _SPAN_COLUMNS, listing.stiffeners)
    if "bulkheads" in listing:
        print_grid(screen, _BULKHEAD_COLUMNS, listing.bulkheads)
    if not all(part.kept for part in hull.parts):
        print_grid(screen, _PART_COLUMNS, hull.parts)
    side = " to port and on the centreline" if hull.half else ""
    count = "1 panel" if len(rows) == 1 else f"{len(rows)} panels"
    if spans := len(listing.get("stiffeners", ())):
        count += " and 1 span" if spans == 1 else f" and {spans} spans"
    screen.print(f"\n{count}{side}. The whole hull has {hull.area_m2:.2f} m².")
    screen.print(
        f"It displaces {hull.displacement_kg:.0f} kg at a draught of {hull.draught_m:.2f} m, on a "
        f"waterline of {hull.waterline_length_m:.2f} m."
    )
    for warning in listing.warnings:
        console.warn(warning)
