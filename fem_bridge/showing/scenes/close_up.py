"""One member of the hull from inboard, among the panels and members that it meets."""

from collections.abc import Iterable, Iterator

import numpy as np

from analytic import figures
from fem_bridge.document.members import BulkheadRecord, StiffenerRecord
from fem_bridge.document.results import Document
from fem_bridge.palette import INK, MUTED
from fem_bridge.showing.scenes.hull_members import ShownMember, owners_of, shown_members
from fem_bridge.showing.scenes.hull_scene import (
    HullScene,
    hull_scale,
    member_tag,
    one_side,
    painted,
    seen_from,
)
from fem_bridge.showing.scenes.scene import Lines, Scene
from fem_bridge.storing.stored_hull import HullCells, HullField
from meshing.arrays import Floats, unit
from meshing.cells import area_vectors, border

_PLATING_OPACITY, _NEIGHBOUR_OPACITY = 0.25, 0.4
_FROM_FORWARD = (0.9, -0.36, 0.24)
_TOUCH_MM = 35.0
_STEEP = 0.75
"""Plating whose normal has more than this upward share is seen with forward to the right."""


def close_up(
    hull: HullField, number: int, name: str, document: Document, labels: bool = True
) -> HullScene | None:
    """`number` is its place in `shown_members`. None if the hull's file does not show it."""
    members = shown_members(document)
    member = members[number]

    def cells_of(cells: HullCells, owner: int) -> HullCells:
        own = cells.where(owners_of(cells, document) == owner)
        return own if is_across else one_side(hull, own, members[owner], 1)

    is_across = "hull" not in member or not member["hull"].get("mirrored")
    is_panel = number < len(document.panels)
    own = cells_of(hull.plating if is_panel else hull.structure, number)
    if not len(own):
        return None
    foot = cells_of(hull.lines, number)
    touched = hull.plating.arrays["panel"][np.isin(hull.plating.cells, foot.cells).any(axis=1)]
    near = {
        each: cells_of(hull.plating, each) for each in np.unique(touched[touched >= 0]).tolist()
    }
    panels = {n: cells for n, cells in near.items() if _runs_along(hull, foot, cells)}
    plating = own if is_panel else _joined(hull.plating, panels.values())
    edging = hull.lines.where(plating.has_edges(hull.lines))
    met = owners_of(edging.where(edging.arrays["stiffener"] >= 0), document)
    spans = {
        each: cells_of(hull.structure, each)
        for each in np.unique(met).tolist()
        if each != number and _runs_along(hull, cells_of(edging, each), plating)
    }
    parts = painted(hull, own, name, document)
    lines = [Lines(hull.points, edging.cells, MUTED), Lines(hull.points, border(own.cells), INK, 2)]
    if not is_panel:
        parts += painted(hull, plating, name, document, _PLATING_OPACITY)
    if spans:
        walls = _joined(hull.structure, spans.values())
        parts += painted(hull, walls, name, document, 1.0 if is_panel else _NEIGHBOUR_OPACITY)
        lines.append(Lines(hull.points, border(walls.cells), MUTED))
    named = panels | spans if labels and not isinstance(member, BulkheadRecord) else {}
    tags = [
        member_tag(hull, one_side(hull, cells, members[each], 1), members[each], name)
        for each, cells in named.items()
    ]
    scene = Scene(
        tuple(surface for surface, _ in parts),
        hull_scale(hull, name),
        _axes(hull, member, plating),
        tuple(lines),
        notes=tuple(_notes(member)),
        shaded=True,
        tags=tuple(tags),
    )
    return HullScene(scene, tuple(owners for _, owners in parts))


def _runs_along(hull: HullField, lines: HullCells, plating: HullCells) -> bool:
    """False if the lines only touch that plating at a corner."""
    shared = lines.cells[plating.has_edges(lines)]
    return bool(np.linalg.norm(np.diff(hull.points[shared], axis=1), axis=-1).sum() > _TOUCH_MM)


def _joined(whole: HullCells, parts: Iterable[HullCells]) -> HullCells:
    several = [whole.where(np.zeros(len(whole), dtype=bool)), *parts]
    arrays = {n: np.concatenate([each.arrays[n] for each in several]) for n in whole.arrays}
    return HullCells(np.vstack([each.cells for each in several]), arrays)


def _axes(hull: HullField, member: ShownMember, plating: HullCells) -> Floats:
    """Aslant, so that the webs of both frames and stringers are seen."""
    outwards = area_vectors(hull.points, plating.cells).sum(axis=0)
    if isinstance(member, BulkheadRecord) or np.linalg.norm(outwards) < 1:
        return seen_from(np.array(_FROM_FORWARD))
    inwards = -unit(outwards)
    is_level = abs(inwards[2]) > _STEEP
    right, up, _ = seen_from(inwards, (0.0, np.sign(inwards[2]), 0.0) if is_level else (0, 0, 1))
    return seen_from(0.8 * inwards + 0.42 * right - 0.42 * up, up)


def _notes(member: ShownMember) -> Iterator[str]:
    if check := member.governing:
        where = ", ".join(filter(None, (check.location, f"ply {check.ply}" if check.ply else "")))
        amounts = (figures.figure(each) for each in (check.demand, check.capacity))
        found = f"{' against '.join(amounts)} {check.unit}".strip()
        yield f"Governed by {check.name}{f' ({where})' if where else ''}: {found}"
    if isinstance(member, StiffenerRecord) and "pattern" in member.methods.fem:
        yield f"FEM finds its worst stress under the pattern: {member.methods.fem.pattern}"
    if member["hull"].get("mirrored"):
        yield "It stands for both sides. The port side is shown"
