"""A panel's finite elements and supports, seen from inboard."""

import numpy as np
import shapely
from markupsafe import Markup

from analytic.figures import short
from fem_bridge.document.panels import PanelRecord
from fem_bridge.palette import INK, MISS, MUTED
from fem_bridge.showing.report.drawings.svg import Drawing, trace
from fem_bridge.storing.stored_fields import PanelField
from meshing.arrays import Floats, Indices
from meshing.cells import border

_WIDTH, _TALLEST, _MARGIN = 330, 170, 8
_TOLERANCE = 0.1
_PLATING, _REGION, _EDGES = "#f1f5f9", "#f1e2b8", "#8494a3"
SUPPORT_LINES = {
    "clamped": (INK, 3.0, ""),
    "clamped-sliding": (INK, 3.0, "7 3"),
    "pinned": ("#14507d", 1.8, ""),
    "simple": ("#14507d", 1.8, "5 2.5"),
    "spring": ("#d9822b", 2.4, "2 1.5"),
    "symmetry": ("#2e8b74", 1.6, "8 2 1.5 2"),
    "free": (_EDGES, 0.6, ""),
}


def _joined(points: Floats, pairs: Indices) -> list[Floats]:
    """Short segments joined into as few lines and points as the eye needs."""
    joined = shapely.line_merge(shapely.multilinestrings(np.round(points[pairs], 2)))
    lines = shapely.get_parts(shapely.simplify(joined, _TOLERANCE, preserve_topology=False))
    return [shapely.get_coordinates(line) for line in lines]


def mesh_drawing(panel: PanelRecord, field: PanelField) -> Markup:
    view = field.axes[:2].T * (1, -1)
    seen = field.points @ view
    low, size = seen.min(axis=0), np.ptp(seen, axis=0)
    scale = min((_WIDTH - 2 * _MARGIN) / size[0], _TALLEST / size[1])
    points = (seen - low) * scale + _MARGIN
    bottom = size[1] * scale + 2 * _MARGIN
    drawing = Drawing(
        _WIDTH, bottom + 13 * (1 + (len(field.supports) + 3) // 3), "The mesh and its supports"
    )
    for colour, cells in ((_PLATING, field.regions == 0), (_REGION, field.regions > 0)):
        if cells.any():
            outlines = _element_outlines(points, field.quads[cells])
            drawing.path(trace(outlines, closed=True), _EDGES, 0.45, colour)
    for kind, edges in field.supports.items():
        colour, width, dashes = SUPPORT_LINES[kind]
        drawing.path(trace(_joined(points, edges)), colour, width, dashes=dashes)

    def at(x: float, y: float) -> Floats:
        return np.asarray(
            ((x, y, field.points[field.nearest(x, y), 2]) @ view - low) * scale + _MARGIN
        )

    fem = panel.methods.fem
    for singularity in fem.singularities:
        x, y = at(*singularity.point)
        drawing.path(
            trace([[(x, y - 4), (x + 4, y + 3), (x - 4, y + 3)]], True), INK, 0.5, "#f0b63c"
        )
    x, y = at(fem.hot_spot.x_mm, fem.hot_spot.y_mm)
    drawing.dot(x, y, 4.5, "none", MISS)
    _key(drawing, field, bottom + 5)
    is_x_across = abs(field.axes[0, 0]) > 0.5
    directions = "x to the right, y up" if is_x_across else "y to the right, x down"
    extent = f"{short(size[0], 3)} × {short(size[1], 3)} mm as seen from inboard; {directions}"
    drawing.text(_MARGIN, drawing.height - 7, extent, MUTED, size=8.5)
    return drawing.markup()


def _element_outlines(points: Floats, quads: Indices) -> list[Floats]:
    """Elements share no points, so each one's edges run round it in a loop of their own."""
    following = dict(border(quads).tolist())
    outlines = []
    while following:
        start, point = following.popitem()
        loop = [start, point]
        while point != start:
            loop.append(point := following.pop(point))
        outlines.append(shapely.LineString(points[loop]))
    simple = shapely.simplify(outlines, _TOLERANCE, preserve_topology=False)
    return [shapely.get_coordinates(outline)[:-1] for outline in simple]


def _key(drawing: Drawing, field: PanelField, top: float) -> None:
    for index, kind in enumerate((*field.supports, "hot spot")):
        x, y = _MARGIN + 105 * (index % 3), top + 13 * (index // 3)
        if kind in SUPPORT_LINES:
            drawing.line([(x, y), (x + 20, y)], *SUPPORT_LINES[kind])
        else:
            drawing.dot(x + 14, y, 4, "none", MISS)
        drawing.text(x + 25, y, kind, size=8.5)
