"""Plating carried over the roots of appendages, over small holes and across the centreline."""

import numpy as np
import shapely
from scipy.spatial import KDTree

from meshing.arrays import Floats, Indices, unit
from meshing.cells import area_vector
from meshing.hull.fitting import cloud_of
from meshing.hull.outlines import rims_of
from meshing.hull.sight import DOWN, hits
from meshing.hull.skin import Skin, directions, unmarked

KEEL_BAR = 0.08
"""Of the beam: the furthest from the centreline that plating may stop."""
_SMALL_HOLE_MM = 100.0
_WIDEST_IN_BOTTOM = 0.25
"""Of the beam."""
_MOST_TILT = np.cos(np.radians(65.0))


def patches(skin: Skin, roots: Floats) -> list[Skin]:
    """One for each hole that is at some of `roots` (n, 3), in the bottom, or too small to count."""
    found, beam = [], np.ptp(skin.bounds[:, 1])
    for rim in rims_of(skin):
        points, normals = skin.along(rim, 0.0), skin.normals_along(rim)
        # The plating runs anticlockwise round its own rim, and clockwise round a hole.
        outward = -area_vector(points)
        area = float(np.linalg.norm(outward))
        if area < 1 or np.quantile(normals @ outward / area, 0.1) < _MOST_TILT:
            continue
        is_root = len(roots) and np.median(KDTree(roots).query(points)[0]) < 1
        width = 4 * area / skin.lengths[rim].sum()
        is_aside = np.abs(points[:, 1]).max() > KEEL_BAR * beam or np.ptp(points[:, 0]) < beam
        in_bottom = outward[2] < -0.5 * area and width < _WIDEST_IN_BOTTOM * beam and is_aside
        if is_root or in_bottom or np.ptp(points, axis=0).max() < _SMALL_HOLE_MM:
            found += _patch(skin, rim, outward / area, width)
    return found


def _patch(skin: Skin, rim: Indices, outward: Floats, width: float) -> list[Skin]:
    """Heights over the hole's plane that go on from the plating round it, a keel's V included."""
    ends, middles = skin.along(rim, 0.0), skin.along(rim, 0.5)
    is_central = ends[:, 1].min() < -1 and ends[:, 1].max() > 1 and abs(outward[1]) < 0.1
    normal = unit(outward * (1, 0, 1)) if is_central else outward
    across = (
        np.eye(3)[1] if is_central else unit(np.cross(normal, np.eye(3)[int(normal[0] ** 2 > 0.5)]))
    )
    axes = np.array([np.cross(across, normal), across, normal])
    origin = ends.mean(axis=0) * (1, not is_central, 1)
    ring, known = (ends - origin) @ axes.T, (np.vstack([ends, middles]) - origin) @ axes.T
    hole = shapely.Polygon(ring[:, :2])
    if not hole.is_valid:
        hole = hole.buffer(0)

    reach = max(width, 50.0)
    offsets = np.abs(skin.centres - origin) - np.ptp(skin.corners, axis=1)
    cloud = cloud_of(skin.subset((offsets < np.ptp(ends, axis=0) + reach).all(axis=1)), 6000)
    local = (cloud.points - origin) @ axes.T
    is_near = shapely.dwithin(hole, shapely.points(local[:, :2]), reach)
    is_near &= (-cloud.normals @ normal > _MOST_TILT) & (KDTree(known).query(local)[0] < 2 * reach)
    given, spans = np.vstack([known, local[is_near]]), np.ptp(ring[:, :2], axis=0) + reach

    def terms(plan: Floats) -> Floats:
        u, v = (plan / spans).T
        columns = [np.ones_like(v), v, v**2, *([np.abs(v)] if is_central else [])]
        return np.column_stack([each * u**power for each in columns for power in range(4)])

    coefficients = np.linalg.lstsq(terms(given[:, :2]), given[:, 2], rcond=1e-6)[0]
    misses, tree = known[:, 2] - terms(known[:, :2]) @ coefficients, KDTree(known[:, :2])

    def lifted(plan: Floats) -> Floats:
        flat = plan.reshape(-1, 2)
        distances, nearest = tree.query(flat, min(6, len(known)))
        mended = np.average(misses[nearest], axis=1, weights=1 / (distances**2 + 1e-6))
        points = np.column_stack([flat, terms(flat) @ coefficients + mended]) @ axes + origin
        return np.asarray(points.reshape(-1, 3, 3))

    far = 10 * skin.size
    halves = [shapely.clip_by_rect(hole, -far, low, far, low + far) for low in (0, -far)]
    step = max(float(skin.lengths[rim].max()) * 1.001, width / 2)
    shapes = shapely.segmentize(halves if is_central else [hole], step)
    triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(shapes))
    plan = shapely.get_coordinates(triangles).reshape(-1, 4, 2)
    corners, centres = lifted(plan[:, :3]), lifted((plan[:, :3] + plan[:, 1:]) / 2)
    return [_loose(corners, centres - (corners + np.roll(corners, -1, axis=1)) / 2)] * bool(
        len(plan)
    )


def keel_edges(skin: Skin) -> Indices:
    """The open sides at which plating stops just short of the centre plane."""
    sides = skin.open_sides
    middles, onward = skin.along(sides, 0.5), skin.onward(sides)
    y = middles[:, 1]
    is_near = np.abs(y) < KEEL_BAR * np.ptp(skin.bounds[:, 1])
    chosen = np.flatnonzero(is_near & (onward[:, 1] * np.sign(y) < -0.15))
    # With more plating on the way there, it is a gap between faces.
    halfway = middles[chosen] - onward[chosen] * (y[chosen] / onward[chosen, 1] / 2)[:, None]
    found = hits(skin, halfway, DOWN)
    is_blocked = np.abs(found.depths) < np.abs(y[chosen][found.lines]) / 2 + 10
    return np.delete(sides[chosen], found.lines[is_blocked])


def bridges(skin: Skin, hard_corner: float) -> list[Skin]:
    """Strips from those edges to the centre plane, where the two sides would meet with no corner.

    Nothing shows that a keel stands there, and an open edge would pass for one.
    """
    sides = keel_edges(skin)
    sides = sides[np.abs(skin.normals_along(sides)[:, 1]) < np.sin(hard_corner / 2)]
    sides = sides[np.abs(skin.onward(sides)[:, 1]) > 0.7]
    if not len(sides):
        return []
    normals = np.zeros_like(skin.points)
    for vertices in (skin.starts, skin.ends):
        np.add.at(normals, vertices[sides], skin.normals_along(sides))
    ends, feet, bulges = [], [], []
    for vertices in (skin.starts[sides], skin.ends[sides]):
        points, facing = skin.points[vertices], directions(normals[vertices])
        # A parabola that leaves the edge in line, and is level on the centre plane.
        drop = (points[:, 1] * facing[:, 1] / 2)[:, None] * facing * (1, 0, 1)
        ends.append(points)
        feet.append(points * (1, 0, 1) + drop)
        bulges.append(drop / 4)
    (a, b), (c, d), (ac, bd) = ends, feet, bulges
    own = skin.bulges.reshape(-1, 3)[sides]
    keel, diagonal = own * (1, 0, 1), own + (ac + bd) / 2
    corners = np.vstack([np.stack([b, a, c], axis=1), np.stack([b, c, d], axis=1)])
    bent = np.vstack(
        [np.stack([own, ac, diagonal], axis=1), np.stack([diagonal, keel, bd], axis=1)]
    )
    return [_loose(corners, bent)]


def _loose(corners: Floats, bulges: Floats) -> Skin:
    skin = unmarked(np.arange(3 * len(corners)).reshape(-1, 3), corners, bulges)
    return skin.subset(skin.areas > 1e-6)
