"""The commented project for a hull that has been measured."""

import json
import math
import os
import re
from importlib.resources import files
from pathlib import Path

import numpy as np

from fem_bridge.api.starters.writing import project_path, refuse_taken, write_project
from fem_bridge.building.hull.survey import Given, surveyed
from fem_bridge.document.listings import HullSurvey
from fem_bridge.faults import printable

_COMMENT_COLUMN = 32
_BAYS = 12
_STRAKE_M = 0.75
_LISTED_PARTS = 12
_MULTIHULL = """
# This is a multihull, whose pressures are those of ISO 12215-7. Until a panel is given its own, it
# needs review. EDIT: add an override like this for each part of the hull.
# [[hull.overrides]]
# region = { zone = "bottom" }
# pressure_kpa = 40
"""


def write_hull_starter(path: Path, hull: Path, given: Given) -> tuple[Path, HullSurvey, list[str]]:
    """The project that was written, what was measured, and the keys that the user must give."""
    project = project_path(path)
    refuse_taken(project)
    survey = surveyed(hull, given)
    text = _project_text(project, hull, survey, given)
    write_project(project, text, {})
    return project, survey, _marked_keys(text)


def _project_text(project: Path, hull: Path, survey: HullSurvey, given: Given) -> str:
    level, length = survey.waterline, survey.x_m[1] - survey.x_m[0]
    rounded_length = math.ceil(100 * length - 0.05) / 100
    fields = {
        "project": _plain(project.name),
        "name": _text(printable(hull.stem)),
        "type": _text("motor" if survey.has_chine else "sail"),
        "motor": "" if survey.has_chine else "# ",
        "sail": "# " if survey.has_chine else "",
        "length": f"{rounded_length:g}",
        "mass": f"{float(f'{level.displacement_kg:.3g}'):.0f}",
        "waterline_length": f"{min(round(level.length_m, 2), rounded_length):g}",
        "draught": f"{level.draught_m:.3g}",
        "freeboard": f"{max(survey.freeboard_m, 0.01):.3g}",
        "chine_beam": f"{survey.chine_beam_m:.3g}",
        "chine_note": "" if survey.has_chine else ", where the round bilge slopes by 50°",
        "deadrise": f"{max(survey.deadrise_deg, 0.0):.1f}",
        "speed": 25 if survey.has_chine else round(2.4 * math.sqrt(level.length_m)),
        "lever": f"{0.25 * (survey.y_m[1] - survey.y_m[0]):.2f}",
        "plies": 4 + round(length),
        "side_plies": 3 + round(0.7 * length),
        "file": _text(_path_from(project, hull)),
        "placing": "\n".join(_placing(survey, given)),
        "waterlines": "\n".join(
            f"#   z = {each.z_m:.3f} m: draught {each.draught_m:.2f} m, waterline "
            f"{each.length_m:.2f} m, {each.displacement_kg:.0f} kg"
            for each in survey.waterlines
        ),
        "waterline": f"{round(level.z_m, 3) + 0.0}",
        "frames": _frames(*survey.x_m),
        "stringers": _stringers(survey),
        "parts": "\n".join(_parts(survey)),
        "multihull": _MULTIHULL if survey.multihull else "",
    }
    template = files(__package__).joinpath("hull.toml").read_text(encoding="utf-8")
    return "\n".join(map(_aligned, template.format(**fields).rstrip().split("\n"))) + "\n"


def _marked_keys(text: str) -> list[str]:
    """Those whose line, or the comment just above, is marked EDIT."""
    found = re.findall(r"^(\w+) = .* # EDIT|^# EDIT.*\n(\w+) =", text, re.MULTILINE)
    return [beside or below for beside, below in found]


def _placing(survey: HullSurvey, given: Given) -> list[str]:
    again = "EDIT by running init again with"
    lines = [f"layers = [{', '.join(map(_text, given.layers))}]"] if given.layers else []
    if survey.unit:
        lines += [f"unit = {_text(survey.unit)}" + f" # {again} --unit: a guess" * (not given.unit)]
    if given.scale or survey.scale != 1:
        why = f" # {again} --scale: the file's own size is outside the standard's"
        lines += [f"scale = {survey.scale!r}" + why * (not given.scale)]
    unsure = "EDIT: the shape does not show which end is the bow"
    lines += [f'bow = "{survey.bow}" # {"the finer end" if survey.is_bow_clear else unsure}']
    lines += [f'up = "{survey.up}"']
    if survey.centreline_y_m:
        lines += [f"centreline_y_m = {survey.centreline_y_m!r}"]
    if survey.sewing_mm:
        lines += [f"sewing_mm = {survey.sewing_mm:g} # closes the gaps between the file's faces"]
    return lines


def _frames(first: float, last: float) -> str:
    spacing = min(max(round(20 * (last - first) / _BAYS) / 20, 0.5), 1.0)
    steps = np.arange(math.ceil(first / spacing + 0.4), math.floor(last / spacing - 0.4) + 1)
    return str([round(float(step * spacing), 2) + 0.0 for step in steps])


def _stringers(survey: HullSurvey) -> str:
    if survey.has_chine:
        half, centre = survey.chine_beam_m / 2, survey.centreline_y_m
        count = max(round(half / _STRAKE_M + 0.25), 1)
        return f"stringers_y_m = {[round(centre + half * n / count, 2) for n in range(1, count)]}"
    count = max(round(survey.girth_m / _STRAKE_M + 0.5), 2)
    return f"stringers_girth = {[round((n - 0.5) / (count - 0.5), 2) for n in range(1, count)]}"


def _parts(survey: HullSurvey) -> list[str]:
    lines = [
        f"#   {part.name}: {part.area_m2:.3g} m², {'kept' if part.kept else 'left out'}"
        for part in survey.parts[:_LISTED_PARTS]
    ]
    more = len(survey.parts) - _LISTED_PARTS
    lines += [f"#   and {more} more"] if more > 0 else []
    if len(survey.layers) > 1:
        lines += [f"# Its layers, for layers = [...]: {_plain(', '.join(survey.layers))}"]
    return lines


def _path_from(project: Path, hull: Path) -> str:
    try:
        return Path(os.path.relpath(hull.resolve(), project.resolve().parent)).as_posix()
    except ValueError:  # On another drive.
        return hull.resolve().as_posix()


def _text(words: str) -> str:
    return json.dumps(words, ensure_ascii=False).replace("\x7f", "\\u007f")


def _plain(words: str) -> str:
    """Fit for a comment."""
    return " ".join(printable(words).split())


def _aligned(line: str) -> str:
    found = re.fullmatch(r'((?:# )?\w+ = (?:"(?:[^"\\]|\\.)*"|[^"#]+?)) (# .*)', line)
    return f"{found[1]:<{_COMMENT_COLUMN - 1}} {found[2]}" if found else line
