"""What the user should know of how a hull was cut."""

from collections.abc import Iterator, Sequence

import numpy as np

from analytic.craft import Craft
from fem_bridge.building.hull.omissions import omission_notes
from fem_bridge.building.hull.placing import PlacedHull
from fem_bridge.building.hull.supports import HullStructure
from fem_bridge.building.panels import CutPanel
from fem_bridge.faults import abridged
from fem_bridge.reading.keys.hull import HullKeys
from meshing.hull.creases import FOLD_MARGIN
from meshing.hull.cutting import Part
from meshing.hull.edges import SURE_CORNER_DEG
from meshing.hull.files.faces import FileLayer
from meshing.hull.panelling import Panelling
from meshing.hull.zones import Zoning

_NAMED = 6
_LOOSE_END_MM = 20.0


def notes(
    keys: HullKeys,
    craft: Craft | None,
    boat: PlacedHull,
    layers: Sequence[FileLayer],
    frame: HullStructure,
    panelling: Panelling,
    panels: Sequence[CutPanel],
    zonings: list[Zoning],
) -> list[str]:
    found = (
        *boat.warnings,
        *omission_notes(boat, layers),
        *_structure_notes(keys, frame, panelling),
        *_loose_end_notes(frame, panelling),
        *_corner_notes(panelling),
        *_flat_notes(panelling),
        *_cabin_notes(keys, panels, zonings),
        *_sliver_notes(boat, panelling),
        *_chine_notes(panels, zonings),
        *_planing_notes(craft, panelling, panels),
    )
    return [f"Hull: {note}." for note in found]


def _parts_by_label(frame: HullStructure, panelling: Panelling) -> dict[str, set[Part]]:
    parts: dict[str, set[Part]] = {}
    for support, cut in zip(frame.supports, panelling.parts_cut, strict=True):
        parts.setdefault(support.label, set()).update(cut)
    return parts


def idle_stringers(frame: HullStructure, panelling: Panelling) -> Iterator[str]:
    parts = _parts_by_label(frame, panelling)
    limited = (s.label for s in frame.supports if not (s.is_frame or s.is_bare_plane))
    for label in dict.fromkeys(limited):
        if not parts[label]:
            yield f"{label}: it misses the hull. Check its place, from_x_m, to_x_m and on."


def _structure_notes(keys: HullKeys, frame: HullStructure, panelling: Panelling) -> Iterator[str]:
    parts = _parts_by_label(frame, panelling)
    for part in (Part.DECK, Part.TRANSOM):
        over = dict.fromkeys(
            s.label for s in frame.supports if s.is_bare_plane and part in parts[s.label]
        )
        if over:
            yield (
                f"the {part} is supported by {_some(list(over))}. If they are on the shell alone, "
                "give them as [[hull.stringers]]"
            )
    for sentence in frame.natural:
        if keys.natural_stiffeners:
            yield f"{sentence}, and is taken as a support"
        else:
            yield f"{sentence}. Set natural_stiffeners = true to take it as a support"


def _loose_end_notes(frame: HullStructure, panelling: Panelling) -> Iterator[str]:
    merged = {sliver.host for sliver in panelling.slivers}
    for number, support in enumerate(frame.supports):
        lengths = panelling.loose_ends(number)
        found = [n for n in np.flatnonzero(lengths > _LOOSE_END_MM) if n not in merged]
        if found:
            names = _some([panelling.panels[n].name for n in found])
            yield f"the {support.label} ends inside {names}, and is left out there"


def _corner_notes(panelling: Panelling) -> Iterator[str]:
    limit = np.radians(SURE_CORNER_DEG) - FOLD_MARGIN
    if names := [panel.name for panel in panelling.panels if panel.least_fold < limit]:
        yield (
            f"a corner that folds by less than {SURE_CORNER_DEG}° is taken as a support of "
            f"{_some(names)}. Check that it is stiff enough, or set "
            f"hard_corner_deg = {SURE_CORNER_DEG}"
        )


def _flat_notes(panelling: Panelling) -> Iterator[str]:
    flat = (panel for panel in panelling.panels if panel.plate and panel.plate.ignored_cambers)
    if names := [panel.name for panel in flat]:
        yield (
            f"the plating of {_some(names)} is judged as laid flat, with no credit for camber. "
            "Each panel's own warning says why"
        )


def _cabin_notes(
    keys: HullKeys, panels: Sequence[CutPanel], zonings: list[Zoning]
) -> Iterator[str]:
    walls = (panel for panel, zoning in zip(panels, zonings, strict=True) if zoning.part)
    names = [panel.keys["name"] for panel in walls if panel.keys["zone"] == "superstructure"]
    if names and not keys.laminates.superstructure:
        yield (
            f"the plating of {_some(names)} is superstructure, and takes the "
            f"{'deck' if keys.laminates.deck else 'side'}'s laminate. If it has its own, add "
            "superstructure to laminates"
        )


def _sliver_notes(boat: PlacedHull, panelling: Panelling) -> Iterator[str]:
    into = [panelling.panels[s.host].name for s in panelling.slivers if s.host >= 0]
    if into:
        yield f"slivers of plating are merged into {_some(list(dict.fromkeys(into)))}"
    if left := [sliver for sliver in panelling.slivers if sliver.host < 0]:
        largest = max(left, key=lambda sliver: sliver.area)
        yield (
            f"slivers up to {max(sliver.width for sliver in left):.0f} mm wide are not checked: "
            f"{len(left)}, of {sum(sliver.area for sliver in left) / 1e6:.2g} m² in all, the "
            f"largest at {boat.axes.describe(largest.centre)}"
        )


def _chine_notes(panels: Sequence[CutPanel], zonings: list[Zoning]) -> Iterator[str]:
    names = [
        panel.keys["name"]
        for panel, zoning in zip(panels, zonings, strict=True)
        if zoning.is_raised and panel.keys["zone"] == zoning.zone
    ]
    if names:
        yield (
            "in 2019 a planing craft's bottom seems to reach the chine, so the plating of "
            f"{_some(names)} between the waterline and the chine is taken as bottom. Check that "
            "each has the laminate that you mean, and set laminate or zone in an override if not"
        )


def _planing_notes(
    craft: Craft | None, panelling: Panelling, panels: Sequence[CutPanel]
) -> Iterator[str]:
    names = []
    for number, panel in enumerate(panels):
        faces_down = panelling.mean_normal(number)[2] < -0.7
        has_side = panel.keys["zone"] == "side" or panel.shares
        if faces_down and has_side and "pressure_kpa" not in panel.keys:
            names.append(panel.keys["name"])
    if craft and craft.is_planing and names:
        yield (
            f"above the waterline, the plating of {_some(names)} faces down but takes the side's "
            'pressure. If it slams, give it zone = "bottom" in an override'
        )


def _some(names: list[str]) -> str:
    return abridged(names, _NAMED)
