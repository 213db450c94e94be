"""How well the corners round each panel support it, judged by how far the plating turns there.

A chine holds a panel because the plating beyond it acts as a deep web. A step or a spray rail has
corners as sharp, but the plating runs on in line behind them.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import coo_array

from meshing.arrays import Floats, Indices, Mask
from meshing.hull.creases import FOLD_MARGIN, HARD_CORNER, folds_of
from meshing.hull.pieces import areas_and_perimeters, merged_pieces, smooth_pieces
from meshing.hull.skin import CORNER, SEAM, UNSURE, Skin, directions, dots, groups

IsStiffened = Callable[[Floats, Floats], Mask]
"""Whether a frame or a stringer runs along a line, told from its points and its direction."""

_SOFT_SHARE = 1 / 3
_SHORTEST_LINE = 0.15
"""Of a panel's width: two panels that touch along less are held there by what is round them."""
_MOST_LEAST_REACH_MM = 300.0
_STRIP, _STRIP_MM, _CHINE_FLAT = 0.25, 150.0, np.radians(45.0)
"""A lesser fold, to a strip under that share of the panel's width or under that width, is the inner
edge of a chine flat."""
_RUNS_ON = 0.7
"""Where the plating turns by less than this share of its corner's fold, it has turned back."""


@dataclass(frozen=True, eq=False)
class CornerLine:
    """The corners between the panel `label` and one neighbour, as that panel's `sides`."""

    label: int
    sides: Indices
    fold: float
    """That which two thirds of its length reach. Where it is stiffened, it is as good as square."""
    is_support: bool


def carried_over(
    skin: Skin, least_width: float, hard_corner: float, is_stiffened: IsStiffened
) -> tuple[Skin, list[CornerLine]]:
    """The skin without the corners that support nothing, and the lines of those that are left."""
    while True:
        labels = merged_pieces(skin, least_width)[0]
        lines = list(_corner_lines(skin, labels, hard_corner, is_stiffened))
        soft = np.concatenate([labels[:0], *(each.sides for each in lines if not each.is_support)])
        # No one panel can take in plating that branches.
        is_soft = np.isin(skin.edges, skin.edges[soft]) & (skin.sharers == 2)
        if not is_soft.any():
            return skin, lines
        skin = replace(skin, marks=np.where(is_soft.reshape(-1, 3), SEAM, skin.marks))


def _corner_lines(
    skin: Skin, labels: Indices, hard_corner: float, is_stiffened: IsStiffened
) -> Iterator[CornerLine]:
    corners = np.flatnonzero((skin.marks.ravel() == CORNER) & (labels >= 0).repeat(3))
    rows, across = _sides_across(skin, corners)
    parts = labels[corners[rows] // 3] != labels[across // 3]
    # Where several faces branch off, the first names the neighbour.
    rows, first = np.unique(rows[parts], return_index=True)
    sides, across = corners[rows], across[parts][first]
    if not len(sides):
        return
    own, other = labels[sides // 3], labels[across // 3]
    widths = _widths(skin, labels)

    pieces = smooth_pieces(skin)
    neighbours = np.where(other >= 0, other, -1 - pieces[across // 3])
    lines = np.unique([own, neighbours], axis=1, return_inverse=True)[1].ravel()
    lengths = np.bincount(lines, skin.lengths[sides])[lines]
    # A narrow strip's corner must also be deep enough to span from frame to frame.
    reaches = np.maximum(widths[own] / 2, np.minimum(lengths / 4, _MOST_LEAST_REACH_MM))
    folds = _turns_beyond(skin, labels, sides, reaches)
    sharp = folds_of(skin, np.array([sides, across]))
    # However low a limit the user sets, it is for folds, and not for steps.
    limits = np.where(folds < _RUNS_ON * sharp, max(hard_corner, HARD_CORNER), hard_corner)
    is_plain = (other >= 0) & (skin.sharers[sides] == 2)
    folds[is_plain] = np.minimum(folds, sharp)[is_plain]
    is_beside_strip = (other < 0) | (widths[other] < np.maximum(_STRIP * widths[own], _STRIP_MM))
    # A strip that ends where plating is missing holds nothing, and hands that doubt on.
    is_loose = _hangs_loose(skin, pieces)[pieces[across // 3]]
    limits[is_beside_strip & is_loose] = np.pi
    is_beside_strip &= _has_a_chine(skin, pieces)[pieces[across // 3]]
    limits[is_beside_strip & (sharp < _CHINE_FLAT)] = np.pi
    folds[is_stiffened(skin.along(sides, 0.5), directions(skin.chords[sides]))] = np.pi

    for number, first in enumerate(np.unique(lines, return_index=True)[1]):
        line, label, neighbour = lines == number, own[first], neighbours[first]
        weights = skin.lengths[sides[line]].clip(1e-9)
        if neighbour < 0 or weights.sum() >= _SHORTEST_LINE * widths[label]:
            fold, margin = (
                float(np.quantile(each[line], _SOFT_SHARE, weights=weights, method="inverted_cdf"))
                for each in (folds, folds - limits)
            )
            yield CornerLine(int(label), sides[line], fold, margin >= -FOLD_MARGIN)


def _hangs_loose(skin: Skin, pieces: Indices) -> Mask:
    """For each piece: whether it ends at missing plating, itself or through a row of strips."""
    is_strip, (first, second) = _widths(skin, pieces) < _STRIP_MM, pieces[skin.pairs // 3]
    in_a_row = is_strip[first] & is_strip[second] & (skin.marks.ravel()[skin.pairs[0]] == CORNER)
    rows = groups(len(is_strip), first[in_a_row], second[in_a_row])
    return np.isin(rows, rows[pieces[(skin.marks == UNSURE).any(axis=1)]])


def _has_a_chine(skin: Skin, pieces: Indices) -> Mask:
    """For each piece. One between two shallow folds, such as a keel's pad, has none."""
    pairs = skin.pairs[:, skin.marks.ravel()[skin.pairs[0]] == CORNER]
    owners, lengths = pieces[pairs.ravel() // 3], skin.lengths[pairs.ravel()]
    is_sharp, count = np.tile(folds_of(skin, pairs) >= _CHINE_FLAT, 2), pieces.max() + 1
    sharp, whole = (np.bincount(owners, each, count) for each in (lengths * is_sharp, lengths))
    return np.asarray(sharp > whole / 3)


def _widths(skin: Skin, labels: Indices) -> Floats:
    """For each label, the short side of the rectangle with its area and its perimeter."""
    areas, perimeters = areas_and_perimeters(skin, labels)
    means = np.maximum(perimeters / 4, np.sqrt(areas))
    return np.asarray(means - np.sqrt((means**2 - areas).clip(0)))


def _turns_beyond(skin: Skin, labels: Indices, sides: Indices, reaches: Floats) -> Floats:
    """The fold that would take flat plating as far out of line as it gets beyond each side.

    The line is the panel's tangent, its chord or that of its further half, whichever gives least:
    a panel may end on a face of a rail, which points away from the plating on both sides.
    """
    along, tangents = directions(skin.chords[sides]), skin.onward(sides)
    ends = np.zeros((2, len(sides), 3))
    for share, found in zip((0.4, 1.0), ends, strict=True):
        own = np.arange(len(sides))
        for walks, offsets, _ in _walk(skin, sides, own, sides, share * reaches, labels):
            found[walks] = offsets
    chords = (
        np.where(np.linalg.norm(each, axis=1, keepdims=True) > 1, directions(each), tangents)
        for each in (-ends[1], ends[0] - ends[1])
    )
    onward = np.array([tangents, *chords])
    normals = np.cross(onward, along)
    starts = np.array([0 * tangents, 0 * tangents, ends[0]])

    depths, furthest = np.zeros((len(sides), 3)), np.zeros(len(sides))
    for walks, offsets, gone in _walk(skin, sides, *_sides_across(skin, sides), reaches):
        # Plating that folds back past the square, as at a stem, is a web over all its length.
        back = (offsets * onward[:, walks]).sum(axis=2).clip(max=0)
        off_line = ((offsets - starts[:, walks]) * normals[:, walks]).sum(axis=2)
        np.maximum.at(depths, walks, np.hypot(off_line, back).T)
        np.maximum.at(furthest, walks, gone)
    return np.asarray(np.arcsin((depths.min(axis=1) / furthest.clip(1e-9)).clip(max=1)))


def _walk(
    skin: Skin,
    sides: Indices,
    walks: Indices,
    entries: Indices,
    reaches: Floats,
    within: Indices | None = None,
) -> Iterator[tuple[Indices, Floats, Floats]]:
    """Follows the plating from the middle of `sides`, square to them, for `reaches` or to its end.

    Each of `walks` is a place in `sides`, and sets off into the triangle of its entry. Given
    labels to stay `within`, it ends with its own. Each step gives the walks still going, their
    offsets from where they began, and the girth that they have covered.
    """
    origins, along = skin.along(sides, 0.5), directions(skin.chords[sides])
    places, gone = origins[walks], np.zeros(len(walks))
    seen = set(enumerate(skin.edges[sides].tolist()))
    while len(walks):
        exits, reached = _way_out(skin, entries, origins[walks], along[walks])
        steps = np.minimum(np.linalg.norm(reached - places, axis=1), reaches[walks] - gone)
        places, gone = places + steps[:, None] * directions(reached - places), gone + steps
        yield walks, places - origins[walks], gone
        visits = list(zip(walks.tolist(), skin.edges[exits].tolist(), strict=True))
        is_new = np.array([visit not in seen for visit in visits], dtype=bool)
        going = np.flatnonzero(is_new & (gone < reaches[walks] - 1e-6))
        seen.update(visits)
        rows, entries = _sides_across(skin, exits[going])
        going = going[rows]
        if within is not None:
            stays = within[entries // 3] == within[sides[walks[going]] // 3]
            going, entries = going[stays], entries[stays]
        walks, places, gone = walks[going], places[going], gone[going]


def _way_out(
    skin: Skin, entries: Indices, origins: Floats, normals: Floats
) -> tuple[Indices, Floats]:
    """The side and the point at which each plane leaves the triangle that it came into."""

    def heights(vertices: Indices) -> Floats:
        return dots(skin.points[vertices] - origins, normals)

    after, before = (entries // 3 * 3 + (entries + turn) % 3 for turn in (1, 2))
    crosses = (heights(skin.starts[after]) > 0) != (heights(skin.ends[after]) > 0)
    exits = np.where(crosses, after, before)
    start, end = heights(skin.starts[exits]), heights(skin.ends[exits])
    fractions = np.divide(start, start - end, out=np.zeros(len(exits)), where=start != end)
    return exits, skin.along(exits, fractions.clip(0, 1))


def _sides_across(skin: Skin, sides: Indices) -> tuple[Indices, Indices]:
    """Every other side on the edges of `sides`, after the place in `sides` that it belongs to."""
    found = coo_array(skin.sides_by_edge[skin.edges[sides]])
    rows, others = found.row.astype(np.intp), found.col.astype(np.intp)
    return rows[others != sides[rows]], others[others != sides[rows]]
