"""A project's hull cut into panels, with their sizes and pressures. Nothing is solved."""

from collections.abc import Iterator
from pathlib import Path

from fem_bridge.api.preparing import prepared
from fem_bridge.building.hull.framing import Framing
from fem_bridge.document.listings import BulkheadListing, PanelListing, SpanListing
from fem_bridge.document.record import ABSENT, recorded
from fem_bridge.document.results import FORMAT
from fem_bridge.faults import abridged, refusal
from fem_bridge.judging.hull_bulkheads import bulkhead_place
from fem_bridge.judging.span_record import span_place
from fem_bridge.storing.folder import ResultFolder
from fem_bridge.storing.hull_files import unjudged_hull_files
from fem_bridge.storing.panel_table import panel_rows, panels_csv
from fem_bridge.storing.results import RESULTS_FILE

TABLE_FILE = "panels.csv"


def panel_listing(project: Path, out: Path | None) -> PanelListing:
    """`out` gets the table, the drawing and the hull's VTU file."""
    if out and (out / RESULTS_FILE).exists():
        problem = "this folder holds the results of a check, which would be lost. Name another."
        raise refusal(problem, out)
    ready = prepared(project)
    if (hull := ready.boat.hull) is None:
        problem = "there is no hull to cut. Add a [hull] table."
        raise refusal(problem, ready.boat.file)
    rows, warnings = panel_rows(ready.boat), list(ready.boat.warnings)
    for cut in hull.panels:
        texts = filter(None, (cut.problem, *cut.doubts, *cut.warnings))
        warnings += (f"{cut.keys['name']}: {text}" for text in texts)
    framing = ready.boat.framing
    spans = tuple(_spans(framing))
    warnings += _span_warnings(framing)
    if out and spans:
        warnings.append(
            f"{TABLE_FILE} holds the plating alone. Read back as a panel_table, it stands on rigid "
            "supports, and no frame or stringer is checked."
        )
    if out:
        warnings += (
            f"{row.name}: {TABLE_FILE} leaves out {row.left_out}."
            for row in rows
            if "left_out" in row
        )
        pressures = {str(row.name): float(row.pressure_kpa) for row in rows}
        files = unjudged_hull_files(hull, framing, pressures)
        files[TABLE_FILE] = panels_csv(rows)
        with ResultFolder(out) as folder:
            for name, content in files.items():
                (folder.staging / name).write_bytes(content)
            folder.publish()
        warnings += (f"A file of yours is kept as {file.name}." for file in folder.set_aside)
    return PanelListing(
        format=FORMAT,
        hull=hull.record,
        panels=rows,
        stiffeners=spans or ABSENT,
        bulkheads=tuple(_bulkheads(framing)) or ABSENT,
        warnings=tuple(warnings),
    )


def _spans(framing: Framing | None) -> Iterator[SpanListing]:
    for compartment in framing.compartments if framing else ():
        for span in compartment.spans.values():
            yield SpanListing(
                **span.description,
                pressure_kpa=span.case.pressure.pressure_kpa,
                count=span.count,
                mass_kg=span.mass_kg,
                hull=span_place(compartment, span),
            )


def _span_warnings(framing: Framing | None) -> Iterator[str]:
    """Each once, since one cause may touch every span."""
    told: dict[str, list[str]] = {}
    for compartment in framing.compartments if framing else ():
        for span in compartment.spans.values():
            for text in (*span.case.doubts, *span.warnings):
                told.setdefault(text, []).append(span.name)
    return (f"{abridged(names, 4)}: {text}" for text, names in told.items())


def _bulkheads(framing: Framing | None) -> Iterator[BulkheadListing]:
    for each in framing.bulkheads if framing else ():
        laminate = each.case.description.laminate if each.case else None
        yield recorded(BulkheadListing, each, laminate=laminate, hull=bulkhead_place(each))
