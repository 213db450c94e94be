"""The hull's panels in profile and plan, coloured by one result, each a link to its own page."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from markupsafe import Markup

from analytic import figures
from fem_bridge.document.panels import PanelRecord
from fem_bridge.document.results import Document
from fem_bridge.palette import ABSENT, INK, MUTED, PAPER
from fem_bridge.showing.report.drawings.svg import Drawing, trace
from fem_bridge.showing.scenes.hull_scene import hull_fields, hull_scale, hull_values
from fem_bridge.showing.scenes.legend import legend
from fem_bridge.showing.scenes.quantities import UTILISATION
from fem_bridge.storing.stored_fields import HullField
from meshing.arrays import Floats
from meshing.cells import area_vectors

_WIDTH, _GAP = 680, 24
_NAME_LETTER = 7.0
_CRACK = 0.15
"""Gaps that rounding leaves between a panel's triangles are narrower than this."""
_GRAZING = 0.002
"""Plating that leans less than this towards the eye is not drawn."""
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
    """`cell` is one of its panel's triangles. `rooms` are places for a name: x, y and the width."""

    cell: int
    path: str
    rooms: list[tuple[float, float, float]]


@dataclass(frozen=True)
class _Layout:
    """`shapes` run from the farthest forwards."""

    shapes: list[_Silhouette]
    titles: list[tuple[float, float, str]]
    height: float


def hull_maps(hull: HullField, document: Document) -> dict[str, Markup]:
    """One drawing for each result that the hull's file holds, by title. The verdict's is first."""
    layout, panels = _layout(hull, bool(document.hull and document.hull.half)), document.panels
    names = [name for name in hull_fields(hull) if name != UTILISATION]
    return {hull_scale(hull, name).title: _map(hull, panels, layout, name) for name in names}


def _layout(hull: HullField, is_symmetric: bool) -> _Layout:
    length, beam, _ = np.ptp(hull.points, axis=0)
    scale = (_WIDTH - _GAP - 2) / (length + beam)
    areas = area_vectors(hull.points, hull.triangles)
    sizes = np.linalg.norm(areas, axis=1)
    shapes: list[_Silhouette] = []
    titles, top = [], 0.0
    for title, (right, up) in _VIEWS.items():
        eye = np.cross(right, up)
        facing = areas @ eye > _GRAZING * sizes
        is_slight = title == "From above" and (areas @ eye)[facing].sum() < 0.1 * length * beam
        if is_slight or not facing.any() or (title == "From port" and is_symmetric):
            continue
        seen = hull.points @ np.array([right, up]).T * (scale, -scale)
        left = 1.0 if title == "From aft" else beam * scale + _GAP
        seen += (left, top + 18) - seen.min(axis=0)
        shapes += _silhouettes(hull, seen, np.flatnonzero(facing), hull.points @ eye)
        titles.append((left, top + 7, title))
        if title != "From aft":
            top = seen[:, 1].max() + 6
    return _Layout(shapes, titles, top)


def _silhouettes(
    hull: HullField, seen: Floats, facing: np.ndarray, nearness: Floats
) -> Iterator[_Silhouette]:
    owners = hull.arrays["panel"][facing]
    groups = [facing[owners == owner] for owner in np.unique(owners)]
    for cells in sorted(groups, key=lambda cells: nearness[hull.triangles[cells]].mean()):
        whole = shapely.union_all(shapely.polygons(seen[hull.triangles[cells]]), grid_size=0.01)
        whole = whole.buffer(_CRACK, join_style="mitre").buffer(-_CRACK, join_style="mitre")
        parts = shapely.get_parts(shapely.simplify(whole, 0.15))
        rings = [ring for ring in shapely.get_rings(parts) if shapely.Polygon(ring).area > 0.3]
        if rings:
            path = trace((shapely.get_coordinates(ring)[:-1] for ring in rings), closed=True)
            yield _Silhouette(int(cells[0]), path, [_room_in(part) for part in parts])


def _room_in(shape: shapely.Polygon) -> tuple[float, float, float]:
    x, y = shape.centroid.coords[0]
    strip = shapely.box(0, y - _NAME_LETTER / 2, _WIDTH, y + _NAME_LETTER / 2)
    return x, y, 2 * shapely.distance(shapely.Point(x, y), strip.difference(shape))


def _map(hull: HullField, panels: Sequence[PanelRecord], layout: _Layout, name: str) -> Markup:
    scale, values = hull_scale(hull, name), hull_values(hull, name)
    # The small maps are shown at half the width, so their lettering starts larger.
    letter = 9.5 if name == "verdict" else 17.0
    top = layout.height + 0.3 * letter
    drawing = Drawing(_WIDTH, top + 2.8 * letter, f"The hull's panels: {scale.title}")
    for shape in layout.shapes:
        owner, value = int(hull.arrays["panel"][shape.cell]), float(values[shape.cell])
        if owner < 0:
            drawing.path(shape.path, PAPER, 0.4, ABSENT)
            continue
        panel = panels[owner]
        with drawing.linked(f"panel-{owner + 1}", f"{panel.name}: {_reading(name, value, panel)}"):
            drawing.path(shape.path, INK, 0.4, scale.colour(value))
            lettering = PAPER if panel.verdict == "fail" else INK
            for x, y, room in shape.rooms:
                if name == "verdict" and room > 0.6 * _NAME_LETTER * len(panel.name):
                    drawing.text(x, y, panel.name, lettering, "middle", size=_NAME_LETTER)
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


def _reading(name: str, value: float, panel: PanelRecord) -> str:
    if name == "verdict":
        return f"{panel.verdict}, {figures.factor(panel.compliance_factor)}"
    if name == "pressure_kpa":
        return f"{figures.figure(value)} kPa"
    return figures.utilisation(value) if name.startswith(UTILISATION) else figures.factor(value)
