"""A project's hull cut into panels, with their sizes and pressures. Nothing is solved."""

from pathlib import Path

from fem_bridge.api.preparing import prepared
from fem_bridge.document.listings import PanelListing
from fem_bridge.document.results import FORMAT
from fem_bridge.faults import refusal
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
    if out:
        warnings += (
            f"{row.name}: {TABLE_FILE} leaves out {row.left_out}."
            for row in rows
            if "left_out" in row
        )
        pressures = {str(row.name): float(row.pressure_kpa) for row in rows}
        files = unjudged_hull_files(hull, ready.boat.framing, pressures)
        files[TABLE_FILE] = panels_csv(rows)
        with ResultFolder(out) as folder:
            for name, content in files.items():
                (folder.staging / name).write_bytes(content)
            folder.publish()
        warnings += (f"A file of yours is kept as {file.name}." for file in folder.set_aside)
    return PanelListing(format=FORMAT, hull=hull.record, panels=rows, warnings=tuple(warnings))
