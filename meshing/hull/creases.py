"""Which of a hull's own edges support its plating: hard corners and open edges, not mere seams."""

from dataclasses import replace

import numpy as np

from meshing.arrays import Floats, Indices
from meshing.hull.skin import CORNER, OPEN, SEAM, SMOOTH, Skin, directions, dots, groups

HARD_CORNER = float(np.radians(20.0))
LEAST_KNUCKLE = np.radians(4.0)
FOLD_MARGIN = 1e-3
"""Radians. It keeps a fold of exactly some limit from breaking up in the rounding."""
_IN_LINE = np.radians(15.0)


def with_corners(skin: Skin, hard_corner: float) -> Skin:
    """Seams that fold by `hard_corner` (radians) or more become corners, and the rest smooth."""
    marks = np.where(skin.sharers == 1, OPEN, np.where(skin.sharers > 2, CORNER, SMOOTH))
    seams = skin.pairs[:, (skin.marks.ravel()[skin.pairs] == SEAM).any(axis=0)]
    marks[seams[:, folds_of(skin, seams) >= hard_corner - FOLD_MARGIN]] = CORNER
    return replace(skin, marks=marks.reshape(-1, 3))


def carried_on(skin: Skin) -> Skin:
    """Each corner that fades out, as a chine does at the bow, taken on to the next support."""
    marks = skin.marks.flatten()
    one_an_edge = np.unique(skin.edges, return_index=True)[1]
    supports = one_an_edge[marks[one_an_edge] >= CORNER]
    count, corners = len(skin.points), supports[marks[supports] == CORNER]
    meeting = np.bincount(np.append(skin.starts[supports], skin.ends[supports]), minlength=count)
    lines = groups(count, skin.starts[corners], skin.ends[corners])
    lengths = np.bincount(lines[skin.starts[corners]], skin.lengths[corners], count)
    for ends, sense in ((skin.starts, -1), (skin.ends, 1)):
        for side in corners[meeting[ends[corners]] == 1]:
            vertex = ends[side]
            tail = _tail(skin, vertex, sense * skin.chords[side], meeting, lengths[lines[vertex]])
            marks[skin.pairs[:, tail]] = CORNER
    return replace(skin, marks=marks.reshape(-1, 3))


def _tail(skin: Skin, vertex: int, heading: Floats, meeting: Indices, longest: float) -> list[int]:
    """The pairs that run on in line from `vertex` to a support; none if they do not get there."""
    first = skin.pairs[0]
    starts, ends = skin.starts[first], skin.ends[first]
    tail: list[int] = []
    while skin.lengths[first[tail]].sum() <= longest and len(tail) < len(first):
        if tail and meeting[vertex]:
            return tail
        pairs = np.flatnonzero((starts == vertex) | (ends == vertex))
        steps = skin.chords[first[pairs]] * np.where(starts[pairs] == vertex, 1, -1)[:, None]
        turns = np.arccos(np.clip(directions(steps) @ directions(heading), -1, 1))
        if not (turns < _IN_LINE).any():
            break
        # The fold tells the crease from a neighbour, for as long as there is one.
        scores = folds_of(skin, skin.pairs[:, pairs]) - turns / 20
        best = np.where(turns < _IN_LINE, scores, -np.inf).argmax()
        tail.append(pairs[best])
        vertex, heading = starts[pairs[best]] + ends[pairs[best]] - vertex, steps[best]
    return []


def hollows_of(skin: Skin, pairs: Indices) -> Floats:
    """The folds, positive where the plating turns towards the water as at a keel's root."""
    towards = dots(skin.onward(pairs[0]), skin.normals_along(pairs[1]))
    return np.asarray(-np.sign(towards) * folds_of(skin, pairs))


def folds_of(skin: Skin, pairs: Indices) -> Floats:
    first, second = (skin.normals_along(sides) for sides in pairs)
    sines = np.linalg.norm(np.cross(first, second), axis=1)
    return np.asarray(np.arctan2(sines, dots(first, second)))
