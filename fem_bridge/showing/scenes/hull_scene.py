"""The whole hull as a scene: one colour for each member, or the panels' own fields laid on it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from analytic import figures
from fem_bridge.document.members import BulkheadRecord
from fem_bridge.document.panels import PanelRecord
from fem_bridge.document.results import Document
from fem_bridge.palette import INK, VERDICT_COLOURS, Colour
from fem_bridge.showing.scenes import scales
from fem_bridge.showing.scenes.hull_members import (
    Painted,
    ShownMember,
    hull_values,
    owners_of,
    shown_members,
)
from fem_bridge.showing.scenes.laid_fields import laid_on
from fem_bridge.showing.scenes.quantities import OF_THE_HULL, UTILISATION, heading
from fem_bridge.showing.scenes.scene import Lines, PaintedSurface, Scene, Tag
from fem_bridge.storing.stored_fields import PanelField
from fem_bridge.storing.stored_hull import HullCells, HullField
from meshing.arrays import Floats, Indices, unit
from meshing.cells import border

STRUCTURE_FIELD = "compliance_factor"
"""The one that every member has, however it was judged."""
_LINES_ON_FIELDS: Colour = "#f4f6f8"
_LINES_ON_GLASS: Colour = "#6f7c8a"
_FOLDS: Colour = "#34414e"
_HELD_FIELDS = (UTILISATION, "utilisation_fem", "compliance_fem")
_SHELL_OPACITY, _BULKHEAD_OPACITY = 0.09, 0.36
_FROM_BELOW, _FROM_ABOVE = (0.4, -0.72, -0.56), (0.42, -0.7, 0.58)
_TAGGED_PASSES = 3


@dataclass(frozen=True, eq=False)
class HullScene:
    """`owners` gives, for each surface of the scene, the member of each cell, as in `Painted`."""

    scene: Scene
    owners: tuple[Indices, ...]


def hull_fields(hull: HullField) -> list[str]:
    """Those that have a value on any member."""
    return [name for name in OF_THE_HULL if not np.isnan(_all_values(hull, name)).all()]


def _all_values(hull: HullField, name: str) -> Floats:
    return np.append(hull_values(hull.plating, name), hull_values(hull.structure, name))


def hull_scale(hull: HullField, name: str) -> scales.Scale:
    title = heading(OF_THE_HULL[name])
    if name.startswith(UTILISATION):
        return scales.utilisation_scale(title)
    if name.startswith("compliance"):
        return scales.compliance_scale(title)
    if name == "verdict":
        return scales.verdict_scale(title)
    return scales.value_scale(title, _all_values(hull, name))


def hull_reading(name: str, value: float) -> str:
    """Empty for a verdict, and where there is no value."""
    if name == "verdict" or np.isnan(value):
        return ""
    if name == "pressure_kpa":
        return f"{figures.figure(value)} kPa"
    return figures.utilisation(value) if name.startswith(UTILISATION) else figures.factor(value)


def painted(
    hull: HullField, cells: HullCells, name: str, document: Document, opacity: float = 1.0
) -> list[Painted]:
    """Empty if there are no cells."""
    surface = PaintedSurface(hull.points, cells.cells, hull_values(cells, name), True, opacity)
    return [(surface, owners_of(cells, document))] if len(cells) else []


def member_tag(hull: HullField, cells: HullCells, member: ShownMember, name: str) -> Tag:
    """At the middle of the member's `cells`, of which a mirrored one must give one side's."""
    corners = hull.points[cells.cells]
    middle = (corners.min(axis=(0, 1)) + corners.max(axis=(0, 1))) / 2
    if not isinstance(member, BulkheadRecord):
        shares = np.linspace(0, 1, 9)[:, None, None, None]
        places = (shares * corners + (1 - shares) * np.roll(corners, 1, axis=1)).reshape(-1, 3)
        middle = places[np.linalg.norm(places - middle, axis=1).argmin()]
    colour = None if member.verdict == "pass" else VERDICT_COLOURS[member.verdict]
    return Tag(middle, member.name, hull_reading(name, hull_values(cells, name)[0]), colour)


def one_side(hull: HullField, cells: HullCells, member: ShownMember, side: float) -> HullCells:
    """Of a mirrored member's `cells`, those to port for a `side` of 1, or to starboard for -1."""
    if not member["hull"].get("mirrored"):
        return cells
    return cells.where(side * hull.points[cells.cells, 1].mean(axis=1) >= 0)


def seen_from(eye: Floats, up: Floats | tuple[float, ...] = (0.0, 0.0, 1.0)) -> Floats:
    right = unit(np.cross(up, eye))
    return np.array([right, np.cross(unit(eye), right), unit(eye)])


def hull_scene(
    hull: HullField,
    name: str,
    document: Document,
    field_of: Callable[[int], PanelField | None],
    see_through: bool = False,
    labels: bool = True,
) -> HullScene:
    """`field_of` is asked for each panel's own field only if that is what is shown."""
    panels, structure = document.panels, hull.structure
    see_through = see_through and bool(len(structure))
    if name == UTILISATION:
        parts = laid_on(hull, document, field_of)
    else:
        parts = painted(hull, hull.plating, name, document)
    colour = _LINES_ON_FIELDS if name == UTILISATION else INK
    lines = [Lines(hull.points, hull.lines.cells, colour, 1.5)]
    if see_through:
        parts = [(replace(each, opacity=_SHELL_OPACITY), owners) for each, owners in parts]
        walls, faces = (structure.where(structure.are(kind)) for kind in ("wall", "bulkhead"))
        parts += painted(hull, walls, name, document)
        parts += painted(hull, faces, name, document, _BULKHEAD_OPACITY)
        lines = [
            Lines(hull.points, hull.lines.cells, _LINES_ON_GLASS),
            Lines(hull.points, border(walls.cells), _FOLDS, 0.6),
        ]
    is_grey = any(np.isnan(surface.values).any() for surface, _ in parts)
    notes = ["Grey: no value"] if is_grey else []
    if name in _HELD_FIELDS and any("route" in panel and panel.route != "FEM" for panel in panels):
        least = min(each.compliance_factor or np.inf for each in _of_the_hull(document))
        held = "" if len(structure) else "With the edges held. "
        notes.append(f"{held}The verdict's least factor is {figures.factor(least)}")
    hides_verdicts = name == UTILISATION or len(structure)
    if hides_verdicts and (outlines := _round_open_points(hull, 2.5 if see_through else 5.0)):
        lines += outlines
        alone = "Colours show stress alone. " if name == UTILISATION else ""
        notes.append(f"{alone}A red outline fails, and an amber one needs review")
    scene = Scene(
        tuple(surface for surface, _ in parts),
        hull_scale(hull, name),
        seen_from(np.array(_FROM_ABOVE if see_through else _FROM_BELOW)),
        tuple(lines),
        notes=tuple(notes),
        shaded=True,
        tags=tuple(_tags(hull, name, document)) if see_through and labels else (),
    )
    return HullScene(scene, tuple(cells for _, cells in parts))


def _of_the_hull(document: Document) -> list[ShownMember]:
    members = shown_members(document)
    return [each for each in members if isinstance(each, PanelRecord) or "hull" in each]


def _tags(hull: HullField, name: str, document: Document) -> Iterator[Tag]:
    """The bulkheads, what is no pass and the least margins. Crowded tags give way to earlier."""
    members, owners = shown_members(document), owners_of(hull.structure, document)
    ranked = sorted(
        np.unique(owners[owners >= 0]).tolist(),
        key=lambda n: (members[n].verdict == "pass", members[n].compliance_factor or 0),
    )
    for rank, number in enumerate(ranked):
        member = members[number]
        if rank < _TAGGED_PASSES or member.verdict != "pass" or isinstance(member, BulkheadRecord):
            cells = one_side(hull, hull.structure.where(owners == number), member, -1)
            yield member_tag(hull, cells, member, name)


def _round_open_points(hull: HullField, width: float) -> list[Lines]:
    """Buckling, a minimum or a doubt can stop a member whose stresses are low."""
    found = []
    for code, (verdict, colour) in enumerate(VERDICT_COLOURS.items()):
        if verdict == "pass":
            continue
        plating, lines = (
            each.where(each.arrays["verdict"] == code) for each in (hull.plating, hull.lines)
        )
        owners = plating.arrays["panel"]
        rims = (border(plating.cells[owners == owner]) for owner in np.unique(owners))
        if len(edges := np.vstack([*rims, lines.cells])):
            found.append(Lines(hull.points, edges, colour, width))
    return found
