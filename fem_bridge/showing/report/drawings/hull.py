"""The hull's members in profile and plan, coloured by one result, each a link to its own page."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from markupsafe import Markup

from analytic import figures
from fem_bridge.document.arrays import HULL_OWNERS
from fem_bridge.document.checks import JudgedMember
from fem_bridge.document.results import Document
from fem_bridge.palette import ABSENT, INK, MUTED, PAPER
from fem_bridge.showing.members import Member
from fem_bridge.showing.report.drawings.svg import Drawing, trace
from fem_bridge.showing.scenes.hull_members import hull_values
from fem_bridge.showing.scenes.hull_scene import hull_fields, hull_reading, hull_scale
from fem_bridge.showing.scenes.legend import legend
from fem_bridge.showing.scenes.quantities import UTILISATION
from fem_bridge.storing.stored_hull import HullCells, HullField
from meshing.arrays import Floats, Mask
from meshing.cells import area_vectors

_WIDTH, _GAP = 680, 24
_NAME_LETTER = 7.0
_BANDS = {"stiffener": 2.0, "bulkhead": 3.2}
"""Half the width of the band that stands for each."""
_CRACK = 0.15
"""Gaps that rounding leaves between a panel's triangles are narrower than this."""
_GRAZING = 0.002
"""Plating that leans less than this towards the eye is not drawn."""
_ASLANT = 0.3
# Right and up on the drawing, in boat axes. The eye is along their cross product.
_VIEWS = {
    "From aft": ((0, -1, 0), (0, 0, 1)),
    "From starboard": ((1, 0, 0), (0, 0, 1)),
    "From port": ((-1, 0, 0), (0, 0, 1)),
    "From below": ((1, 0, 0), (0, -1, 0)),
    "From above": ((1, 0, 0), (0, 1, 0)),
}


@dataclass(frozen=True)
class _Silhouette:
    """`cells` show its member. `rooms` are places for a name: x, y and the width."""

    cells: HullCells
    shape: shapely.Geometry
    nearness: float
    rooms: list[tuple[float, float, float]]

    @cached_property
    def path(self) -> str:
        rings = shapely.get_rings(shapely.get_parts(self.shape))
        seen = (ring for ring in rings if shapely.Polygon(ring).area > 0.3)
        return trace((shapely.get_coordinates(ring)[:-1] for ring in seen), closed=True)


@dataclass(frozen=True)
class _Layout:
    """`shapes` run from the farthest forwards."""

    shapes: list[_Silhouette]
    members: list[Member | None]
    """Of each shape."""
    titles: list[tuple[float, float, str]]
    height: float


def hull_maps(hull: HullField, document: Document) -> dict[str, Markup]:
    """One drawing for each result that the hull's file holds, by title. The verdict's is first."""
    layout = _layout(hull, document)
    names = [name for name in hull_fields(hull) if name != UTILISATION]
    return {hull_scale(hull, name).title: _map(hull, layout, name) for name in names}


def _layout(hull: HullField, document: Document) -> _Layout:
    is_symmetric = document.hull and document.hull.half
    shell = np.unique(hull.plating.cells)
    length, beam, _ = np.ptp(hull.points[shell], axis=0)
    scale = (_WIDTH - _GAP - 2) / (length + beam)
    areas = area_vectors(hull.points, hull.plating.cells)
    sizes = np.linalg.norm(areas, axis=1)
    shapes: list[_Silhouette] = []
    titles, top = [], 0.0
    has_bulkheads = (hull.lines.arrays["bulkhead"] >= 0).any()
    for title, (right, up) in _VIEWS.items():
        eye = np.cross(right, up)
        facing = areas @ eye > _GRAZING * sizes
        is_slight = title == "From above" and (areas @ eye)[facing].sum() < 0.1 * length * beam
        if is_slight or not facing.any() or (title == "From port" and is_symmetric):
            continue
        seen = hull.points @ np.array([right, up]).T * (scale, -scale)
        left = 1.0 if title == "From aft" else beam * scale + _GAP
        seen += (left, top + 18) - seen[shell].min(axis=0)
        nearness = hull.points @ eye
        panels = list(_panels(hull, seen, facing, nearness))
        bands = list(_bands(hull, seen, panels, areas @ eye > _ASLANT * sizes))
        covered = shapely.union_all([band.shape for band in bands])
        for panel in panels:
            free = shapely.get_parts(
                shapely.difference(panel.shape, covered) if bands else panel.shape
            )
            panel.rooms.extend(_room_in(part) for part in free if not part.is_empty)
        drawn = (each for each in (*panels, *bands) if each.path)
        shapes += sorted(drawn, key=lambda each: each.nearness)
        titles.append((left, top + 7, title))
        if title != "From aft":
            top = seen[shell, 1].max() + (14 if has_bulkheads else 6)
    return _Layout(shapes, [_member_of(each.cells, document) for each in shapes], titles, top)


def _panels(hull: HullField, seen: Floats, facing: Mask, nearness: Floats) -> Iterator[_Silhouette]:
    owners = hull.plating.arrays["panel"]
    for owner in np.unique(owners[facing]):
        own = hull.plating.where(facing & (owners == owner))
        whole = shapely.union_all(shapely.polygons(seen[own.cells]), grid_size=0.01)
        whole = whole.buffer(_CRACK, join_style="mitre").buffer(-_CRACK, join_style="mitre")
        yield _Silhouette(own, shapely.simplify(whole, 0.15), nearness[own.cells].mean(), [])


def _bands(
    hull: HullField, seen: Floats, panels: list[_Silhouette], is_plain: Mask
) -> Iterator[_Silhouette]:
    """Along each member's line, just in front of the panels that it edges.

    A member is left to another view if none of the plating beside it `is_plain` to see.
    """
    if not len(hull.structure):
        return
    nearness = np.full(len(hull.lines), -np.inf)
    for panel in sorted(panels, key=lambda each: each.nearness):
        nearness[panel.cells.has_edges(hull.lines)] = panel.nearness
    is_seen = hull.plating.where(is_plain).has_edges(hull.lines)
    for kind, reach in _BANDS.items():
        owners = np.where(np.isfinite(nearness), hull.lines.arrays[kind], -1)
        for owner in np.unique(owners[is_seen & (owners >= 0)]):
            own = hull.lines.where(owners == owner)
            line = shapely.line_merge(shapely.MultiLineString(list(seen[own.cells]))).simplify(0.2)
            left, _, right, bottom = line.bounds
            if kind == "stiffener" or right - left < 1:  # A bulkhead is drawn edge on.
                rooms = [(left, bottom + _NAME_LETTER, np.inf)] if kind == "bulkhead" else []
                band = line.buffer(reach, cap_style="flat", join_style="mitre")
                yield _Silhouette(own, band, nearness[owners == owner].max() + reach, rooms)


def _room_in(shape: shapely.Polygon) -> tuple[float, float, float]:
    x, y = shape.centroid.coords[0]
    strip = shapely.box(0, y - _NAME_LETTER / 2, _WIDTH, y + _NAME_LETTER / 2)
    return x, y, 2 * shapely.distance(shapely.Point(x, y), strip.difference(shape))


def _member_of(cells: HullCells, document: Document) -> Member | None:
    lists = document.panels, document.stiffeners, document.bulkheads
    for kind, listed in zip(HULL_OWNERS, lists, strict=True):
        if (place := int(cells.arrays[kind][0])) >= 0:
            return Member(kind, place + 1, listed[place])
    return None


def _map(hull: HullField, layout: _Layout, name: str) -> Markup:
    scale = hull_scale(hull, name)
    # The small maps are shown at half the width, so their lettering starts larger.
    letter = 9.5 if name == "verdict" else 17.0
    top = layout.height + 0.3 * letter
    what = "members" if len(hull.structure) else "panels"
    drawing = Drawing(_WIDTH, top + 2.8 * letter, f"The hull's {what}: {scale.title}")
    for shape, member in zip(layout.shapes, layout.members, strict=True):
        value = float(hull_values(shape.cells, name)[0])
        if member is None:
            drawing.path(shape.path, PAPER, 0.4, ABSENT)
            continue
        record, is_panel = member.record, member.kind == "panel"
        if np.isnan(value) and not is_panel:
            continue
        with drawing.linked(member.anchor, f"{record.name}: {_reading(name, value, record)}"):
            drawing.path(shape.path, INK, 0.4 if is_panel else 0.6, scale.colour(value))
            lettering = PAPER if is_panel and record.verdict == "fail" else INK
            for x, y, room in shape.rooms:
                if name == "verdict" and room > 0.6 * _NAME_LETTER * len(record.name):
                    drawing.text(x, y, record.name, lettering, "middle", size=_NAME_LETTER)
    if name == "verdict":
        for x, y, title in layout.titles:
            drawing.text(x, y, title, MUTED, size=8.5)
    right = letter + min(34 * letter, _WIDTH - 3 * letter)
    boxes, labels = legend(scale, letter, right, top + 0.3 * letter, letter)
    for box, colour in boxes:
        drawing.box(*box, colour, colour)
    for each in labels:
        drawing.text(each.x, each.y, each.text, each.colour, each.anchor, each.bold, letter)
    return drawing.markup()


def _reading(name: str, value: float, record: JudgedMember) -> str:
    if name == "verdict":
        return f"{record.verdict}, {figures.factor(record.compliance_factor)}"
    return hull_reading(name, value) or "no value"
