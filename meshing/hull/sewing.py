"""Loose faces joined along their edges, whether or not their vertices match."""

from dataclasses import dataclass, replace

import numpy as np
import shapely
from scipy.spatial import KDTree

from meshing.arrays import Floats, Indices
from meshing.hull.cutting import parts_of
from meshing.hull.skin import SEAM, Skin, directions, dots, groups

_STAGES = (1e-3, 0.05, 0.25, 1.0)
"""Shares of the tolerance. The closest edges join first, which keeps narrow faces open."""
_MOST_PASSES = 16
# Any plane will do for the search tree, if few edges of a hull look alike in it.
_SEARCH_PLANE = np.array([[1.0, 0.0], [0.0, 0.6], [0.0, 0.8]])


@dataclass(frozen=True, eq=False)
class Gap:
    """Open edges that run side by side, too far apart to have been sewn."""

    sides: Indices
    point: Floats
    width: float
    length: float


def sewn(skin: Skin, tolerance: float) -> Skin:
    """The skin with open edges within `tolerance` of each other joined, and marked as seams."""
    skin = replace(skin, marks=np.where(skin.sharers.reshape(-1, 3) == 1, SEAM, skin.marks))
    for share in _STAGES:
        reach = share * tolerance
        loose = _loose_vertices(skin)
        close = KDTree(skin.points[loose]).query_pairs(reach, output_type="ndarray")
        skin = _joined(skin, *loose[close].T)
        for _ in range(_MOST_PASSES):
            vertices, sides, fractions = _junctions(skin, reach)
            if not len(sides):
                break
            skin, added = skin.split(sides, fractions)
            skin = _joined(skin, vertices, added)
    return _without_flaps(skin, tolerance)


def _without_flaps(skin: Skin, tolerance: float) -> Skin:
    """Two needles sewn back to back would make a false support of the edge that they hang on."""
    _, kinds, counts = np.unique(
        np.sort(skin.vertices, axis=1), axis=0, return_inverse=True, return_counts=True
    )
    is_needle = 2 * skin.areas < tolerance * skin.lengths.reshape(-1, 3).max(axis=1)
    is_flap = is_needle & (counts[kinds] == 2)
    exposed = np.isin(skin.edges, skin.edges[np.repeat(is_flap, 3)]).reshape(-1, 3)
    return replace(skin, marks=np.where(exposed, SEAM, skin.marks)).subset(~is_flap)


def widest_gap(skin: Skin, sides: Indices, reach: float) -> Gap | None:
    """Where some of the open `sides` lie within `reach` of each other, as a gap or an overlap."""
    if not len(sides):
        return None
    middles, along = skin.along(sides, 0.5), directions(skin.chords[sides])
    away, normals = skin.onward(sides), skin.normals_along(sides)
    own, other, _, offsets = _near(skin, middles, sides, reach)
    widths = np.linalg.norm(offsets, axis=1)
    # The two edges of a narrow strip lie straight behind each other, on one piece of plating.
    pieces = skin.linked(skin.marks.ravel()[skin.pairs[0]] != SEAM)
    is_strip = (pieces[sides[own] // 3] == pieces[sides[other] // 3]) & (
        dots(away[own], offsets) <= 0
    )
    facing = (dots(away[own], away[other]) < 0.5) & (np.abs(dots(along[own], along[other])) > 0.9)
    # A deck or a transom that misses the shell would have met it in a support anyway.
    parts = parts_of(normals)
    is_square = (parts[own] != parts[other]) & (np.abs(dots(normals[own], normals[other])) < 0.7)
    found = np.flatnonzero(facing & ~is_strip & ~is_square)
    length = float(skin.lengths[sides[np.unique(own[found])]].sum()) / 2
    if length < 2 * reach:
        return None
    worst = found[widths[found].argmax()]
    return Gap(sides[np.unique(own[found])], middles[own[worst]], float(widths[worst]), length)


def _loose_vertices(skin: Skin) -> Indices:
    is_open = skin.sharers == 1
    return np.union1d(skin.starts[is_open], skin.ends[is_open])


def _joined(skin: Skin, first: Indices, second: Indices) -> Skin:
    if not len(first):
        return skin
    vertices = groups(skin.vertices.max() + 1, first, second)[skin.vertices]
    has_three = (vertices != np.roll(vertices, 1, axis=1)).all(axis=1)
    joined = replace(skin, vertices=vertices)
    # Where a triangle collapses, its inner edge takes the place of the seam.
    exposed = np.isin(joined.edges, joined.edges[np.repeat(~has_three, 3)]).reshape(-1, 3)
    return replace(joined, marks=np.where(exposed, SEAM, skin.marks)).subset(has_three)


def _junctions(skin: Skin, reach: float) -> tuple[Indices, Indices, Floats]:
    """Loose vertices that lie on another open side: each with that side and the place on it."""
    loose, sides = _loose_vertices(skin), skin.open_sides
    which, on, fractions, offsets = _near(skin, skin.points[loose], sides, reach)
    vertices, sides = loose[which], sides[on]
    is_foreign = (skin.vertices[sides // 3] != vertices[:, None]).all(axis=1)
    kept = np.flatnonzero(is_foreign)
    kept = kept[np.argsort(np.linalg.norm(offsets[kept], axis=1), kind="stable")]
    kept = kept[np.unique(vertices[kept], return_index=True)[1]]
    # A side is split once a pass; taking the most central vertex keeps the passes few.
    kept = kept[np.argsort(np.abs(fractions[kept] - 0.5), kind="stable")]
    kept = kept[np.unique(sides[kept], return_index=True)[1]]
    return vertices[kept], sides[kept], fractions[kept]


def _near(
    skin: Skin, points: Floats, sides: Indices, reach: float
) -> tuple[Indices, Indices, Floats, Floats]:
    """Each point that is abreast of one of `sides`, and within `reach` of it.

    Returns its index, the side's index, how far along the side it is, and the step to the side.
    """
    starts, chords = skin.along(sides, 0.0), skin.chords[sides]
    bulges = skin.bulges.reshape(-1, 3)[sides]
    lines = shapely.linestrings(np.stack([starts, starts + chords], axis=1) @ _SEARCH_PLANE)
    tree = shapely.STRtree(shapely.points(points @ _SEARCH_PLANE))
    on, which = tree.query(lines, "dwithin", reach + np.linalg.norm(bulges, axis=1))
    fractions = np.full(len(on), 0.5)
    for _ in range(4):
        slopes = chords[on] + 4 * (1 - 2 * fractions[:, None]) * bulges[on]
        offsets = skin.along(sides[on], fractions) - points[which]
        step = dots(offsets, slopes) / np.maximum(dots(slopes, slopes), 1e-300)
        fractions = np.clip(fractions - step, 0.0, 1.0)
    offsets = skin.along(sides[on], fractions) - points[which]
    kept = (fractions > 0) & (fractions < 1) & (np.linalg.norm(offsets, axis=1) <= reach)
    return which[kept], on[kept], fractions[kept], offsets[kept]
