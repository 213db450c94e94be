"""The whole hull's files: its drawing, and a VTU in the boat's axes and mm with the results."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, get_args

import numpy as np
from scipy.spatial import KDTree

from analytic.basis import Method
from fem_bridge.building.hull.cut_hull import CutHull
from fem_bridge.building.hull.framing import Framing
from fem_bridge.document.arrays import HULL_CELLS, HULL_OWNERS
from fem_bridge.document.boat import HULL_DRAWING_FILE, HULL_FILE
from fem_bridge.document.checks import JudgedMember
from fem_bridge.document.results import Members
from fem_bridge.storing.field_vtu import vtu_bytes
from fem_bridge.storing.hull_drawing import measuring_drawing
from fem_bridge.storing.hull_walls import WallSheet, at_even_steps, bulkhead_face, span_walls
from fem_bridge.storing.structure_drawing import spans_of
from meshing.arrays import Floats, Indices
from meshing.hull.skin import CORNER, FIRST_CUT, directions, dots

_VERDICTS = ("pass", "review", "fail")
_PLATING, _FRAME, _STRINGER, _OWN_EDGE, _WALL, _FACE = range(len(HULL_CELLS))
_ON_LINE_MM, _IN_LINE = 15.0, 0.7


class _Unjudged(NamedTuple):
    name: str
    pressure_kpa: float | None


_Lists = Mapping[str, Sequence[JudgedMember | _Unjudged]]
"""The members of each kind in `HULL_OWNERS`."""


def hull_files(hull: CutHull, framing: Framing | None, members: Members) -> dict[str, bytes]:
    """The `members` may be only some of the hull's."""
    lists = members.panels, members.stiffeners, members.bulkheads
    return _files(hull, framing, dict(zip(HULL_OWNERS, lists, strict=True)))


def unjudged_hull_files(
    hull: CutHull, framing: Framing | None, pressures_kpa: Mapping[str, float]
) -> dict[str, bytes]:
    """`pressures_kpa` are the panels', by name."""
    lists = (
        [_Unjudged(*each) for each in pressures_kpa.items()],
        [_Unjudged(span.name, span.case.pressure.pressure_kpa) for span in spans_of(framing)],
        [_Unjudged(each.name, None) for each in (framing.bulkheads if framing else ())],
    )
    return _files(hull, framing, dict(zip(HULL_OWNERS, lists, strict=True)))


def _files(hull: CutHull, framing: Framing | None, lists: _Lists) -> dict[str, bytes]:
    drawing = measuring_drawing(hull.panelling, hull.left_out, framing).encode()
    return {HULL_FILE: _vtu(hull, framing, lists), HULL_DRAWING_FILE: drawing}


def _vtu(hull: CutHull, framing: Framing | None, lists: _Lists) -> bytes:
    """Each cell shows a part: a panel, a sheet of the structure, or the last, which is none."""
    panelling, skin = hull.panelling, hull.panelling.skin
    sides = skin.once(np.flatnonzero(skin.marks.ravel() >= CORNER))
    kinds = [_OWN_EDGE] * FIRST_CUT
    kinds += [_FRAME if support.is_frame else _STRINGER for support in hull.structure.supports]
    used, corners = np.unique(skin.vertices, return_inverse=True)
    lines = np.searchsorted(used, np.column_stack([skin.starts[sides], skin.ends[sides]]))
    points, triangles = [skin.points[used]], [corners.reshape(-1, 3)]
    parts = [("panel", panel.name) for panel in panelling.panels]
    shown, codes = [panelling.owners], [np.full(len(skin), _PLATING)]
    walls = list(span_walls(spans_of(framing)))
    faces = [bulkhead_face(each) for each in (framing.bulkheads if framing else ())]
    for owner, code, sheets in (("stiffener", _WALL, walls), ("bulkhead", _FACE, faces)):
        for sheet in sheets:
            triangles.append(sheet.triangles + sum(map(len, points)))
            points.append(sheet.points)
            shown.append(np.full(len(sheet.triangles), len(parts)))
            codes.append(np.full(len(sheet.triangles), code))
            parts.append((owner, sheet.name))
    standing = _standing_on(points[0][lines], [*walls, *faces])
    both = np.concatenate(shown), np.where(standing < 0, -1, len(panelling.panels) + standing)
    arrays = {
        name: [values[cells] for cells in both]
        for name, values in _of_parts([*parts, ("", "")], lists, framing).items()
    }
    line = np.concatenate(codes), np.array(kinds)[skin.marks.ravel()[sides]]
    return vtu_bytes(
        np.vstack(points),
        {"triangle": np.vstack(triangles), "line": lines},
        {},
        {"panel": arrays.pop("panel"), "line": [each.astype(np.int32) for each in line], **arrays},
    )


def _standing_on(edges: Floats, sheets: Sequence[WallSheet]) -> Indices:
    """For each of the edges (n, 2, 3), the sheet whose line runs along it, or -1."""
    if not sheets:
        return np.full(len(edges), -1)
    lines = [at_even_steps(sheet.line, sheet.line) for sheet in sheets]
    ways = directions(np.vstack([np.gradient(line, axis=0) for line in lines]))
    owners = np.repeat(np.arange(len(lines)), list(map(len, lines)))
    # At a crossing the nearest point may be the other member's.
    gaps, near = KDTree(np.vstack(lines)).query(edges.mean(axis=1), k=[1, 2, 3, 4])
    near = np.minimum(near, len(owners) - 1)
    alike = np.abs(dots(ways[near], directions(np.diff(edges, axis=1)))) > _IN_LINE
    is_on = alike & (gaps < _ON_LINE_MM)
    best = near[np.arange(len(edges)), is_on.argmax(axis=1)]
    return np.where(is_on.any(axis=1), owners[best], -1)


def _of_parts(
    parts: Sequence[tuple[str, str]], lists: _Lists, framing: Framing | None
) -> dict[str, np.ndarray]:
    """Each array's value for each part, which is given by its kind and its name."""
    # A typed stiffener or bulkhead may have the name of one of the hull's.
    places = {
        (kind, each.name): place
        for kind, listed in lists.items()
        for place, each in enumerate(listed)
        if isinstance(each, _Unjudged) or kind == "panel" or "hull" in each
    }
    found = [lists[part[0]][places[part]] if part in places else None for part in parts]
    judged = [each if isinstance(each, JudgedMember) else None for each in found]
    whole = {
        kind: [places.get(part, -1) if part[0] == kind else -1 for part in parts]
        for kind in (HULL_OWNERS if framing else HULL_OWNERS[:1])
    }
    whole["verdict"] = [_VERDICTS.index(each.verdict) if each else -1 for each in judged]
    if framing:
        numbers = _compartment_numbers(framing)
        whole["compartment"] = [numbers.get(part, 0) for part in parts]
    figures = {
        "pressure_kpa": [each and each.pressure_kpa for each in found],
        "compliance_factor": [each and each.compliance_factor for each in judged],
    }
    for method in get_args(Method):
        results = (each and each.get("methods", {}).get(method) for each in judged)
        figures[f"compliance_{method}"] = [each and each.compliance_factor for each in results]
    values = {name: np.array(each, float) for name, each in figures.items()}
    values["utilisation_fem"] = 1 / np.maximum(values["compliance_fem"], 1e-6)
    return {name: np.array(each, np.int32) for name, each in whole.items()} | values


def _compartment_numbers(framing: Framing) -> dict[tuple[str, str], int]:
    numbers: dict[tuple[str, str], int] = {}
    for number, each in enumerate(framing.compartments, start=1):
        numbers |= {("panel", panel.name): number for panel in each.panels.values()}
        numbers |= {("stiffener", span.name): number for span in each.spans.values()}
    return numbers
