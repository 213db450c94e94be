"""The whole job: from `[hull]` to its panels, with all that the user should be told."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from analytic.pressures.sea_2019 import bottom_reaches_chine
from fem_bridge.building.context import Context
from fem_bridge.building.hull.cut_panel import cut_panel
from fem_bridge.building.hull.flat_reading import on_the_safe_side
from fem_bridge.building.hull.notes import idle_stringers, notes
from fem_bridge.building.hull.omissions import all_parts, left_out_triangles, unchecked_plating
from fem_bridge.building.hull.placing import PlacedHull, placed
from fem_bridge.building.hull.settings import settings_of
from fem_bridge.building.hull.skeleton import Skeleton, skeleton_of
from fem_bridge.building.hull.straddling import weaker_laminate
from fem_bridge.building.hull.supports import HullStructure, structure
from fem_bridge.building.panels import CutPanel
from fem_bridge.document.boat import HULL_DRAWING_FILE, HULL_FILE, HullRecord, SliverRecord
from fem_bridge.faults import AlreadyReported, as_sentence, printable
from fem_bridge.reading.files.hulls import read_faces
from fem_bridge.reading.keys.hull import HullKeys
from meshing.arrays import Floats
from meshing.hull.errors import HullError
from meshing.hull.feet import between_feet
from meshing.hull.panelling import Panelling, panelled
from meshing.hull.zones import Zoning, zonings

_BOTH_ZONES = (
    "It is bottom and side alike, and takes the weaker of their laminates. If it is built of one "
    "alone, give its laminate in an override."
)


@dataclass(frozen=True, eq=False)
class CutHull:
    panels: tuple[CutPanel, ...]
    record: HullRecord
    warnings: list[str]
    unchecked: tuple[str, ...]
    panelling: Panelling
    structure: HullStructure
    left_out: dict[str, Floats]
    """The triangles of each part of the file that is not plating."""
    placed: PlacedHull
    zonings: list[Zoning]
    skeleton: Skeleton | None
    """None if it has no profile and no bulkhead."""


def cut_hull(path: Path, keys: HullKeys, context: Context) -> CutHull:
    """Raises ValueError, with one line for each fault."""
    if context.craft_is_faulty:
        context.need_craft()
    corner = float(np.radians(keys.hard_corner_deg)) if keys.hard_corner_deg else None
    faces = read_faces(path, corner, keys.layers)
    boat = placed(faces, keys, context.craft)
    hull = boat.hull
    frame = structure(keys, hull.skin, boat.axes, context.basis.edition)
    cuts = [support.cut for support in frame.supports]
    panelling = panelled(replace(hull, skin=frame.skin), cuts, frame.frames_x, keys.sliver_mm)
    if idle := list(idle_stringers(frame, panelling)):
        raise HullError("\n".join(idle))
    to_chine = bottom_reaches_chine(context.craft, context.basis.edition)
    zoned = zonings(panelling, frame.sheer, to_chine)
    settings = settings_of(panelling.panels, zoned, keys, boat.axes, frame.sheer, context)
    skeleton, told_of_spans = skeleton_of(
        keys,
        boat,
        frame,
        panelling,
        lambda panel: context.library.laminate(str(settings[panel][0]["laminate"])),
        context,
    )
    judged, panels = [], []
    for number, (fitted, zoning) in enumerate(zip(panelling.panels, zoned, strict=True)):
        own, is_given = settings[number]
        name = str(own["laminate"])
        panel, told = on_the_safe_side(fitted, _thickness(name, context))
        if not is_given:
            own["laminate"] = weaker_laminate(panel.plate, zoning, name, keys.laminates, context)
        thickness, warnings = _thickness(str(own["laminate"]), context), []
        if own["laminate"] != name:
            panel, told = on_the_safe_side(fitted, thickness)
            warnings.append(_BOTH_ZONES)
        warnings += [told] if told else []
        clear = None
        if skeleton and panel.plate:
            clear = between_feet(panel.plate, skeleton.network, number, skeleton.feet)
        judged.append(panel)
        panels.append(cut_panel(panel, zoning, own, frame, boat, thickness, warnings, clear))
    panelling = replace(panelling, panels=tuple(judged))
    return CutHull(
        panels=tuple(panels),
        record=_record(path, boat, frame, panelling),
        warnings=[
            *notes(keys, context.craft, boat, faces.layers, frame, panelling, panels, zoned),
            *(f"Hull: {note}." for note in told_of_spans),
        ],
        unchecked=(*(skeleton.unchecked if skeleton else ()), *unchecked_plating(boat)),
        panelling=panelling,
        structure=frame,
        left_out=left_out_triangles(boat),
        placed=boat,
        zonings=zoned,
        skeleton=skeleton,
    )


def _thickness(laminate: str, context: Context) -> float:
    """A faulty laminate is reported where the panel is made."""
    try:
        return context.library.laminate(laminate).thickness
    except (ValueError, AlreadyReported):
        return np.inf


def _record(path: Path, boat: PlacedHull, frame: HullStructure, panelling: Panelling) -> HullRecord:
    skin = panelling.skin
    length, beam, _ = np.ptp(skin.bounds, axis=0) / 1000
    slivers = (
        SliverRecord(
            x_m=sliver.centre[0] / 1000,
            y_m=sliver.centre[1] / 1000,
            z_m=sliver.centre[2] / 1000,
            area_m2=sliver.area / 1e6,
            width_mm=sliver.width,
            merged_into=panelling.panels[sliver.host].name if sliver.host >= 0 else None,
        )
        for sliver in panelling.slivers
    )
    return HullRecord(
        file=printable(path.name),
        vtu=HULL_FILE,
        drawing=HULL_DRAWING_FILE,
        half=boat.hull.is_half,
        bow=boat.axes.bow,
        up=boat.axes.up,
        length_m=float(length),
        beam_m=float(beam),
        waterline_length_m=boat.afloat.length / 1000,
        draught_m=boat.afloat.draught / 1000,
        displacement_kg=boat.afloat.displacement_kg,
        parts=all_parts(boat),
        area_m2=float(skin.areas.sum()) / 1e6,
        frames_x_m=tuple(x / 1000 for x in frame.frames_x),
        stringers=tuple(dict.fromkeys(s.label for s in frame.supports if not s.is_frame)),
        slivers=tuple(slivers),
        natural_stiffeners=tuple(map(as_sentence, frame.natural)),
    )
