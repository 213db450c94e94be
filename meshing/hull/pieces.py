"""The pieces of plating between supports, with the slivers among them merged or set aside."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from meshing.arrays import Floats, Indices
from meshing.hull.skin import CORNER, FIRST_CUT, Skin, sums

SLIVER_MM = 40.0
_LEAST_SHARED = 0.15
"""Of a sliver's perimeter. A strip that only touches its neighbour end on stays apart."""


@dataclass(frozen=True, eq=False)
class Sliver:
    centre: Floats
    area: float
    width: float
    host: int
    """The one that it was merged into, or -1."""


def merged_pieces(skin: Skin, least_width: float = SLIVER_MM) -> tuple[Indices, list[Sliver]]:
    """Each triangle's piece, or -1 in a sliver that could not be merged, and all the slivers.

    Merging takes a frame or a stringer away, never a hard corner, so it errs on the safe side.
    """
    marks = skin.marks.ravel()[skin.pairs[0]]
    pieces = smooth_pieces(skin)
    areas, perimeters = areas_and_perimeters(skin, pieces)
    areas = np.maximum(areas, 1e-300)
    centres = sums(pieces, skin.centres * skin.areas[:, None]) / areas[:, None]
    widths = 2 * areas / np.maximum(perimeters, 1e-9)

    shared: dict[int, dict[int, float]] = defaultdict(lambda: defaultdict(float))
    for side, other in np.hstack([skin.pairs, skin.pairs[::-1]]).T[np.tile(marks >= FIRST_CUT, 2)]:
        shared[pieces[side // 3]][pieces[other // 3]] += skin.lengths[side]
    narrow = np.flatnonzero(widths < least_width)
    owners = np.arange(len(areas))
    owners[narrow] = -1
    # Twice, for the slivers whose only neighbours are slivers.
    for piece in np.tile(narrow[np.argsort(-areas[narrow])], 2):
        # A tie goes to port, the side that a half hull's panels are taken from.
        choices = [
            (round(length), round(centres[other, 1]), round(centres[other, 0]), owners[other])
            for other, length in shared[piece].items()
            if owners[other] >= 0 and length >= _LEAST_SHARED * perimeters[piece]
        ]
        if choices and owners[piece] < 0:
            owners[piece] = max(choices)[-1]
    numbers = np.append(np.cumsum(widths >= least_width) - 1, -1)[owners]
    slivers = [
        Sliver(centres[n], float(areas[n]), float(widths[n]), int(numbers[n]))
        for n in narrow
        if areas[n] >= 1
    ]
    return numbers[pieces], slivers


def smooth_pieces(skin: Skin) -> Indices:
    """For each triangle, the number of its piece of plating, before any are merged."""
    return skin.linked(skin.marks.ravel()[skin.pairs[0]] < CORNER)


def areas_and_perimeters(skin: Skin, labels: Indices) -> tuple[Floats, Floats]:
    """Of each label's plating. Triangles labelled -1 are left out."""
    rim = _rim_sides(skin, labels)
    areas = np.bincount(labels + 1, skin.areas)
    perimeters = np.bincount(labels[rim // 3] + 1, skin.lengths[rim], len(areas))
    return np.asarray(areas[1:]), np.asarray(perimeters[1:])


def _rim_sides(skin: Skin, labels: Indices) -> Indices:
    """The sides on which a triangle has no neighbour of its own label."""
    first, second = labels[skin.pairs // 3]
    on_rim = np.ones(skin.marks.size, dtype=bool)
    on_rim[skin.pairs[:, first == second]] = False
    return np.flatnonzero(on_rim)
