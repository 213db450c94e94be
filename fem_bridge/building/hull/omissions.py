"""What the hull's file holds that is not plating, and what it lacks."""

from collections.abc import Iterator, Sequence

import numpy as np

from fem_bridge.building.hull.placing import PlacedHull
from fem_bridge.document.boat import FilePartRecord
from fem_bridge.faults import abridged, quoted
from meshing.arrays import Floats
from meshing.hull.axes import Axes
from meshing.hull.files.faces import FileLayer, LostFace
from meshing.hull.finding.kinds import Kind
from meshing.hull.form import openings

UNMESHED = "unmeshed face"
_NAMED = 4
_LEAST_OPEN_DECK, _NO_DECK = 0.1, 0.9
_LEAST_OPEN_END = 0.15
"""Of the beam."""
_LARGE_FITTING = 0.03
"""Of the plating's area."""
_FITTING_MM = 100.0


def all_parts(boat: PlacedHull) -> tuple[FilePartRecord, ...]:
    axes = boat.axes
    found = [
        _record(name, kind.words, is_kept, float(skin.areas.sum()), skin.bounds, axes)
        for name, kind, skin, is_kept in boat.hull.bodies
    ]
    lost = _lost(boat).items()
    return (*found, *(_record(name, UNMESHED, False, f.area, f.bounds, axes) for name, f in lost))


def left_out_triangles(boat: PlacedHull) -> dict[str, Floats]:
    """A face that has no mesh gets two that cover its box, from the side and in plan."""
    found = {body.name: body.skin.corners for body in boat.hull.bodies if not body.is_kept}
    ends = np.array([[[0, 0, 0], [1, 0, 0], [1, 1, 1]], [[0, 0, 0], [1, 1, 1], [0, 1, 1]]])
    return found | {name: face.bounds[ends, np.arange(3)] for name, face in _lost(boat).items()}


def _lost(boat: PlacedHull) -> dict[str, LostFace]:
    return {f"{UNMESHED} {number}": face for number, face in enumerate(boat.lost, start=1)}


def _record(
    name: str, kind: str, kept: bool, area: float, box: Floats, axes: Axes
) -> FilePartRecord:
    x, y, z = np.sort(np.round(axes.to_place(box) / 1000, 3) + 0.0, axis=0).T.tolist()
    return FilePartRecord(name=name, kind=kind, kept=kept, area_m2=area / 1e6, x_m=x, y_m=y, z_m=z)


def omission_notes(boat: PlacedHull, layers: Sequence[FileLayer]) -> Iterator[str]:
    parts = all_parts(boat)
    if left := [part for part in parts if not part.kept and part.kind != UNMESHED]:
        yield (
            f"left out as no plating: {abridged([_placed(part) for part in left], _NAMED)}. To "
            f'check one as plating, name it as in keep = ["{left[0].name}"]'
        )
    if lost := [_placed(part) for part in parts if part.kind == UNMESHED]:
        whys = " ".join(dict.fromkeys(face.why for face in boat.lost))
        yield f"left out: {abridged(lost, _NAMED)}. {whys.removesuffix('.')}"
    if unread := [quoted(layer.name) for layer in layers if not layer.is_read]:
        yield f"the layers {abridged(unread, 2 * _NAMED)} are not read. To choose, set layers"


def _placed(part: FilePartRecord) -> str:
    x, z = (round(sum(ends) / 2, 2) + 0.0 for ends in (part.x_m, part.z_m))
    return f"{part.name} ({part.area_m2:.2g} m² at x = {x:g}, z = {z:g} m)"


def unchecked_plating(boat: PlacedHull) -> Iterator[str]:
    """Sentences that each start with their subject and a colon."""
    skin, cure = boat.hull.skin, "Add it to the file, or enter its panels under [[panels]]."
    found = openings(skin)
    if found.deck_share > _NO_DECK:
        yield f"The deck: the hull's file has none. {cure}"
    elif found.deck_share > _LEAST_OPEN_DECK:
        yield f"Part of the deck: the file has none over {found.deck_share:.0%} of the hull. {cure}"
    for end, width in (("transom", found.stern_mm), ("bow's plating", found.bow_mm)):
        if width > _LEAST_OPEN_END * np.ptp(skin.bounds[:, 1]):
            yield f"The {end}: the hull's file is open there, over {width / 1000:.2f} m. {cure}"
    left = [body for body in boat.hull.bodies if not body.is_kept]
    for kind, subject, told in (
        (Kind.APPENDAGE, "The appendages", "as did their loads on the hull"),
        (Kind.INNER_STRUCTURE, "The inner structure", "and supports no panel"),
        (Kind.PLATING, "Plating under leave_out", "as the project asks"),
    ):
        if names := [body.name for body in left if body.kind is kind]:
            yield f"{subject}: {abridged(names, _NAMED)} of the hull's file went unchecked, {told}."
    least = _LARGE_FITTING * skin.areas.sum()
    if names := [b.name for b in left if b.kind is Kind.FITTING and b.skin.areas.sum() > least]:
        yield f"Large loose parts: {abridged(names, _NAMED)} of the hull's file seemed no plating."
    if any(np.ptp(face.bounds, axis=0).max() > _FITTING_MM for face in boat.lost):
        yield "Faces that could not be meshed: the warnings give their places. Rebuild them in CAD."
    if boat.is_multihull:
        yield "A multihull's global loads: its beams and bridge deck fall under ISO 12215-7."
