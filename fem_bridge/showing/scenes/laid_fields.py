"""The panels' own fields of utilisation, laid on the hull."""

from collections.abc import Callable

import numpy as np
import shapely
from scipy.spatial import KDTree

from fem_bridge.document.panels import HullPlace, is_from_compartment
from fem_bridge.document.results import Document
from fem_bridge.showing.scenes.hull_members import Painted, hull_values, owners_of
from fem_bridge.showing.scenes.quantities import UTILISATION
from fem_bridge.showing.scenes.scene import PaintedSurface
from fem_bridge.storing.stored_fields import PanelField
from fem_bridge.storing.stored_hull import HullField
from meshing.arrays import Floats
from meshing.hull.skin import groups

_MIRROR = np.array([1.0, -1.0, 1.0])
_CRACK_MM = 3.0
"""A field and the hull's facets differ by less than this along an edge that they share."""


def laid_on(
    hull: HullField, document: Document, field_of: Callable[[int], PanelField | None]
) -> list[Painted]:
    """The solved panels as one surface, and what is left of the hull as another.

    The field of a panel that was laid flat does not fit the hull, so its peak colours all of it.
    """
    points, quads, values, cells_of, count = [], [], [], [], 0
    strips = []
    owners = hull.plating.arrays["panel"].astype(np.intp)
    peaks = hull_values(hull.plating, UTILISATION)
    for index, panel in enumerate(document.panels):
        if "hull" not in panel or not (field := field_of(index)):
            continue
        placed = panel.hull
        if placed.get("laid_flat"):
            peaks[owners == index] = np.nanmax(field.arrays[UTILISATION])
            continue
        in_boat = placed.origin_mm + field.points @ np.array(placed.axes)
        sides = (1.0, _MIRROR)[: 2 if placed.mirrored else 1]
        if is_from_compartment(panel):
            strip = _beyond(field, hull.points[hull.plating.cells[owners == index]], placed)
            strips += [strip * side for side in sides]
        for copy in (in_boat * side for side in sides):
            points.append(copy)
            quads.append(field.quads + count)
            values.append(field.arrays[UTILISATION])
            cells_of.append(np.full(len(field.quads), index))
            count += len(copy)
    parts = []
    if points:
        solved = PaintedSurface(np.vstack(points), np.vstack(quads), np.concatenate(values))
        parts.append((solved, np.concatenate(cells_of)))
    rest = ~np.isin(owners, [cells[0] for cells in cells_of])
    if rest.any():
        bare = PaintedSurface(hull.points, hull.plating.cells[rest], peaks[rest], True)
        parts.append((bare, owners[rest]))
    return parts + (_under_members(hull, np.vstack(strips), document) if strips else [])


def _beyond(field: PanelField, triangles: Floats, placed: HullPlace) -> Floats:
    """What the field leaves of the panel's triangles (n, 3, 3): a bay ends at its members' toes."""
    if placed.mirrored:
        triangles = triangles[triangles[..., 1].mean(axis=1) * placed.origin_mm[1] > 0]
    elements = groups(len(field.points), field.quads[:, :-1].ravel(), field.quads[:, 1:].ravel())
    order = np.argsort(elements)
    outlines = shapely.convex_hull(shapely.multipoints(field.plan[order], indices=elements[order]))
    covered = shapely.union_all(shapely.buffer(outlines, _CRACK_MM, quad_segs=1)).simplify(0.5)
    plans = (triangles - placed.origin_mm) @ np.array(placed.axes)[:2].T
    is_open = shapely.area(whole := shapely.polygons(plans)) > 1
    left = shapely.constrained_delaunay_triangles(shapely.difference(whole[is_open], covered))
    pieces, parents = shapely.get_parts(left, return_index=True)
    corners = shapely.get_coordinates(pieces).reshape(-1, 4, 2)[:, :3]
    plans, triangles = plans[is_open][parents], triangles[is_open][parents]
    shares = (corners - plans[:, :1]) @ np.linalg.inv(plans[:, 1:] - plans[:, :1])
    return np.asarray(triangles[:, :1] + shares @ (triangles[:, 1:] - triangles[:, :1]))


def _under_members(hull: HullField, triangles: Floats, document: Document) -> list[Painted]:
    """That plating is judged with the span that stands on it, and takes its colour."""
    lines = hull.lines.where(hull.lines.arrays["stiffener"] >= 0)
    if not (len(lines) and len(triangles)):
        return []
    _, near = KDTree(hull.points[lines.cells].mean(axis=1)).query(triangles.mean(axis=1))
    cells = np.arange(3 * len(triangles)).reshape(-1, 3)
    values = hull_values(lines, UTILISATION)[near]
    surface = PaintedSurface(triangles.reshape(-1, 3), cells, values, True)
    return [(surface, owners_of(lines, document)[near])]
