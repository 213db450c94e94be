"""The whole job: from `[hull]` to its panels, with all that the user should be told."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from analytic.pressures.sea_2019 import bottom_reaches_chine
from fem_bridge.faults import printable
from fem_bridge.hull.cut_panel import CutPanel, cut_panel
from fem_bridge.hull.drawing import measuring_drawing
from fem_bridge.hull.notes import idle_stringers, notes
from fem_bridge.hull.placing import PlacedHull, placed
from fem_bridge.hull.reading import read_faces
from fem_bridge.hull.section import HullSection
from fem_bridge.hull.settings import settings_of
from fem_bridge.hull.supports import Structure, structure
from fem_bridge.hull.vtu import hull_vtu
from fem_bridge.project.context import Context
from fem_bridge.results import HULL_FILE
from meshing.hull.errors import HullError
from meshing.hull.panelling import Panelling, panelled
from meshing.hull.zones import zonings

DRAWING_FILE = "hull-panels.svg"


@dataclass(frozen=True, eq=False)
class CutHull:
    panels: tuple[CutPanel, ...]
    document: dict[str, Any]
    sources: list[Path]
    panelling: Panelling
    structure: Structure

    def files(self, document: Mapping[str, Any]) -> dict[str, bytes]:
        """The hull coloured by the result `document`, and the drawing of its panels."""
        return {
            HULL_FILE: hull_vtu(self.panelling, self.structure, document["panels"]),
            DRAWING_FILE: measuring_drawing(self.panelling).encode(),
        }


def cut_hull(section: HullSection, context: Context) -> CutHull:
    if context.craft_is_faulty:
        context.need_craft()
    path = context.folder / section.file.replace("\\", "/")
    corner = float(np.radians(section.hard_corner_deg)) if section.hard_corner_deg else None
    boat = placed(read_faces(path, corner), section, context.craft)
    hull = boat.hull
    frame = structure(section, hull.skin, boat.axes, context.basis.edition)
    cuts = [support.cut for support in frame.supports]
    panelling = panelled(replace(hull, skin=frame.skin), cuts, frame.frames_x, section.sliver_mm)
    if idle := list(idle_stringers(frame, panelling)):
        raise HullError("\n".join(idle))
    zoned = zonings(panelling, bottom_reaches_chine(context.craft, context.basis.edition))
    settings = settings_of(panelling.panels, zoned, section, boat, context)
    panels = tuple(
        cut_panel(panel, zoning, own, frame, context.library, boat)
        for panel, zoning, own in zip(panelling.panels, zoned, settings, strict=True)
    )
    context.warnings.extend(notes(section, context.craft, boat, frame, panelling, panels, zoned))
    return CutHull(panels, _document(path, boat, frame, panelling), [path], panelling, frame)


def _document(
    path: Path, boat: PlacedHull, frame: Structure, panelling: Panelling
) -> dict[str, Any]:
    skin = panelling.skin
    length, beam, _ = np.ptp(skin.bounds, axis=0) / 1000
    slivers = [
        dict(zip(("x_m", "y_m", "z_m"), (sliver.centre / 1000).tolist(), strict=True))
        | {"area_m2": sliver.area / 1e6, "width_mm": sliver.width}
        | {"merged_into": panelling.panels[sliver.region].name if sliver.region >= 0 else None}
        for sliver in panelling.slivers
    ]
    return {
        "file": printable(path.name),
        "vtu": HULL_FILE,
        "drawing": DRAWING_FILE,
        "half": boat.hull.is_half,
        "bow": boat.axes.bow,
        "up": boat.axes.up,
        "length_m": float(length),
        "beam_m": float(beam),
        "waterline_length_m": boat.waterline_length_m,
        "area_m2": float(skin.areas.sum()) / 1e6,
        "frames_x_m": [x / 1000 for x in frame.frames_x],
        "stringers": list(dict.fromkeys(s.label for s in frame.supports if not s.is_frame)),
        "slivers": slivers,
        "natural_stiffeners": [f"{text[0].upper()}{text[1:]}." for text in frame.natural],
    }
