"""Drawing a run's pictures in worker processes, which a renderer may abort at no cost to us."""

from collections.abc import Callable
from contextlib import closing
from functools import partial
from pathlib import Path

from fem_bridge.document.boat import HULL_FILE
from fem_bridge.document.grillages import GrillageRecord
from fem_bridge.document.panels import PanelRecord
from fem_bridge.document.results import Document, PlatedRecord, grillages_of
from fem_bridge.showing.scenes import pictures
from fem_bridge.showing.scenes.hull_scene import STRUCTURE_FIELD, hull_fields, hull_scene
from fem_bridge.showing.scenes.quantities import BUCKLING, UTILISATION, quantities
from fem_bridge.storing.stored_fields import GrillageField, PanelField
from fem_bridge.storing.stored_hull import HullField
from fem_bridge.workers.processes import Breakdown, in_processes

HULL_PICTURE = "hull.png"
STRUCTURE_PICTURE = "structure.png"
_PICTURES_PER_WORKER = 30
"""Starting VTK costs about as much as this many pictures."""
_FAILURES_IN_A_ROW = 3
"""After these the renderer is taken to be broken, and is not started again for every panel."""


def picture_name(member: PlatedRecord) -> str:
    return f"pictures/{member.stem}.png"


def buckling_picture_name(grillage: GrillageRecord) -> str:
    return f"pictures/{grillage.stem}.buckling.png"


def draw_pictures(
    document: Document,
    results: Path,
    staging: Path,
    jobs: int,
    progress: Callable[[int, int], None] | None,
) -> list[str]:
    """Returns a warning if any could not be drawn."""
    work = {
        picture_name(panel): partial(_of_panel, panel, results)
        for panel in document.panels
        if panel.field
    }
    for grillage in (each for each in grillages_of(document) if each.field):
        work[picture_name(grillage)] = partial(_of_grillage, grillage, results, UTILISATION)
        if grillage.buckling:
            work[buckling_picture_name(grillage)] = partial(
                _of_grillage, grillage, results, BUCKLING
            )
    if any("hull" in each for each in (*document.stiffeners, *document.bulkheads)):
        work = {STRUCTURE_PICTURE: partial(_of_structure, document, results), **work}
    if document.hull:
        work = {HULL_PICTURE: partial(_of_hull, document, results), **work}
    names, drawn, in_a_row, reason = list(work), 0, 0, ""
    workers = min(jobs, 1 + len(work) // _PICTURES_PER_WORKER)
    calls = dict(enumerate(work.values()))
    with closing(in_processes(_call, calls, workers, pictures.RENDERER_TIMEOUT_S)) as outcomes:
        for done, (index, outcome) in enumerate(outcomes, start=1):
            if isinstance(outcome, Breakdown):
                in_a_row, reason = in_a_row + 1, outcome.reason.rstrip(".")
            else:
                file = staging / names[index]
                file.parent.mkdir(exist_ok=True)
                if outcome:
                    file.write_bytes(outcome)
                drawn, in_a_row = drawn + 1, 0
            if progress:
                progress(done, len(work))
            if in_a_row == _FAILURES_IN_A_ROW:
                break
    if drawn == len(work):
        return []
    lost = f"{len(work) - drawn} of {len(work)} pictures could not be drawn: {reason}."
    return [f"{lost} The numbers are not affected.{'' if drawn else f' {pictures.RENDERER_CURE}'}"]


def _call(draw: Callable[[], bytes]) -> bytes:
    return draw()


def stored_field(panel: PanelRecord, results: Path) -> PanelField | None:
    return PanelField.read(results / panel.field, panel) if panel.field else None


def _of_panel(panel: PanelRecord, results: Path) -> bytes:
    return pictures.panel_picture(panel, PanelField.read(results / str(panel.field), panel))


def _of_grillage(grillage: GrillageRecord, results: Path, name: str) -> bytes:
    """Empty if its file has no such field."""
    field = GrillageField.read(results / str(grillage.field), grillage)
    return pictures.grillage_picture(grillage, field, name) if name in quantities(field) else b""


def _of_hull(document: Document, results: Path) -> bytes:
    hull, panels = HullField.read(results / HULL_FILE), document.panels
    shown = hull_scene(
        hull, hull_fields(hull)[0], document, lambda n: stored_field(panels[n], results)
    )
    return pictures.hull_picture("The whole hull, from below the starboard bow", shown.scene)


def _of_structure(document: Document, results: Path) -> bytes:
    hull = HullField.read(results / HULL_FILE)
    shown = hull_scene(hull, STRUCTURE_FIELD, document, lambda _: None, see_through=True)
    title = "The structure through the shell, from above the starboard bow"
    return pictures.structure_picture(title, shown.scene)
