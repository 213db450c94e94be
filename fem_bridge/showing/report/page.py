"""report.html, and a result's table in a notebook, from the templates."""

import base64
import hashlib
from datetime import date
from functools import cache, partial
from importlib.resources import files
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup

from analytic import figures
from fem_bridge.document.boat import HULL_FILE
from fem_bridge.document.grillages import GrillageRecord
from fem_bridge.document.panels import PanelRecord, is_from_compartment
from fem_bridge.document.results import Document, grillages_of, masses_of
from fem_bridge.faults import ProjectError, abridged, printable
from fem_bridge.showing import grillages, members, structure
from fem_bridge.showing.report import wording
from fem_bridge.showing.report.drawings.hull import hull_maps
from fem_bridge.showing.report.drawings.laminate import laminate_drawing
from fem_bridge.showing.report.drawings.load_path import load_path_chart
from fem_bridge.showing.report.drawings.mesh import mesh_drawing
from fem_bridge.showing.report.drawings.plan import plan_drawing
from fem_bridge.showing.report.drawings.section import section_drawing
from fem_bridge.showing.report.drawings.through_thickness import through_thickness_chart
from fem_bridge.showing.report.drawings.waterfall import waterfall_chart
from fem_bridge.showing.report.pictures import (
    HULL_PICTURE,
    STRUCTURE_PICTURE,
    picture_name,
    stored_field,
)
from fem_bridge.showing.scenes.panel_scene import place
from fem_bridge.showing.scope import in_brief, plated, weighed
from fem_bridge.storing.stored_hull import HullField

_MEDIA_TYPES = {".png": "image/png", ".svg": "image/svg+xml"}


def _shown(value: Any) -> Any:
    """Control characters in a user's text could hide or reorder what stands beside it."""
    is_plain_text = type(value) is str and not value.replace("\u202f", "").isprintable()
    return printable(value) if is_plain_text else value


@cache
def _templates() -> jinja2.Environment:
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader("fem_bridge.showing.report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=_shown,
    )
    filters: list[Any] = [figures.factor, figures.figure, figures.short, figures.utilisation]
    filters += [wording.symbols, wording.sentence, wording.value_text, wording.check_name]
    filters += [wording.outline_text, wording.load_text, figures.percent, figures.fixed]
    filters += [wording.counted, wording.facts, wording.label, abridged]
    templates.filters |= {each.__name__: each for each in filters}
    functions: list[Any] = [members.ply_rows, members.whole_laminate_checks, place]
    functions += [members.worst_of_each_kind, members.materials, wording.paired, in_brief]
    functions += [laminate_drawing, load_path_chart, section_drawing]
    functions += [through_thickness_chart, waterfall_chart, plan_drawing, wording.tabulated]
    functions += [grillages_of, plated, grillages.parts_of, grillages.part_title]
    functions += [grillages.alike_parts, grillages.anchors_of, grillages.part_checks]
    functions += [grillages.sides_of, grillages.worst_pattern, grillages.worst_bay_and_span]
    functions += [grillages.shortlist, grillages.rest_in_brief, grillages.untold_reasons]
    functions += [grillages.profiles_of, grillages.telling_patterns, grillages.clauses_of]
    functions += [weighed, masses_of, is_from_compartment, structure.hull_spans]
    functions += [structure.hull_members, structure.compartment_rows, structure.mass_scope]
    functions += [structure.compartment_assumptions, structure.spans_assuming]
    functions += [grillages.leading_checks]
    templates.globals |= {each.__name__: each for each in functions}
    templates.globals |= {"METHODS": members.METHODS, "VERDICTS": members.VERDICTS}
    return templates


def write_page(document: Document, results: Path, pictures: Path, file: Path) -> None:
    """One file with all that it needs inside it. `pictures` is the folder that they were put in."""
    found = members.members(document)
    style, script = (
        (files("fem_bridge.showing.report") / "templates" / name).read_text("utf-8")
        for name in ("report.css", "report.js")
    )
    hull = document.hull
    stream = (
        _templates()
        .get_template("report.html")
        .generate(
            document=document,
            members=found,
            tally=members.tally(found),
            weakest=members.weakest(found),
            warned=members.warned(found),
            laminate_users=members.users_of_laminates(found),
            rule_users=members.users_of_rules(document),
            today=date.today().isoformat(),
            style=Markup(style),
            script=Markup(script),
            script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
            picture_of=lambda panel: panel.field and _embedded(pictures / picture_name(panel)),
            grillage_picture=partial(_grillage_picture, pictures),
            mesh_of=partial(_mesh, results),
            hull_picture=hull and _embedded(pictures / HULL_PICTURE),
            structure_picture=hull and _embedded(pictures / STRUCTURE_PICTURE),
            hull_drawing=hull and _embedded(results / hull.drawing),
            hull_maps=_hull_maps(document, results) if hull else {},
        )
    )
    with file.open("w", encoding="utf-8", errors="replace", newline="\n") as page:
        page.writelines(stream)


def notebook_table(document: Document, panel: PanelRecord | GrillageRecord | None) -> str:
    """The members of a result, or the methods of one panel, or the parts of one grillage."""
    template = _templates().get_template("notebook.html")
    return template.render(document=document, members=members.members(document), panel=panel)


def _embedded(file: Path) -> str | None:
    if not file.is_file():
        return None
    return f"data:{_MEDIA_TYPES[file.suffix]};base64,{base64.b64encode(file.read_bytes()).decode()}"


def _grillage_picture(pictures: Path, grillage: GrillageRecord, ending: str) -> str | None:
    return _embedded(pictures / "pictures" / f"{grillage.stem}{ending}") if grillage.stem else None


def _mesh(results: Path, panel: PanelRecord) -> Markup | None:
    try:
        field = stored_field(panel, results)
    except ProjectError:  # The page says so in the drawing's place.
        return None
    return mesh_drawing(panel, field) if field else None


def _hull_maps(document: Document, results: Path) -> dict[str, Markup]:
    try:
        return hull_maps(HullField.read(results / HULL_FILE), document)
    except ProjectError:  # The page says so in the drawings' place.
        return {}
