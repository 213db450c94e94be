"""Which of a hull's plating lies below its chine."""

import numpy as np

from meshing.arrays import Floats, Mask
from meshing.hull.cutting import Part, parts_of
from meshing.hull.skin import CORNER, Skin

_STATIONS = 200
_FACES_DOWN = -0.35
"""The upward part of the normal of a bottom with 70° of deadrise."""
_FLAT = -0.9
_TURNED_DOWN = 0.05
"""Of the chine's half-beam: how far a chine flat's inner edge may lie above its outer one."""


def below_chine(skin: Skin) -> Mask:
    """For each triangle. A chine that fades out is carried on level; with none, all are false."""
    line = _chine(skin)
    if not len(line):
        return np.zeros(len(skin), dtype=bool)
    x, _, z = skin.centres.T
    half_beam, height = (np.interp(x, line[:, 0], line[:, axis]) for axis in (1, 2))
    return np.asarray(z < height + _TURNED_DOWN * half_beam * (skin.normals[:, 2] < _FLAT))


def _chine(skin: Skin) -> Floats:
    """(n, 3), aft to forward: the corner that stands furthest out from each frame line's diagonal.

    A spray rail or a knuckle is nearer to that line, which runs from the keel to the sheer.
    """
    pairs = skin.pairs[:, skin.marks.ravel()[skin.pairs[0]] == CORNER]
    first, second = (skin.normals_along(sides) for sides in pairs)
    on_shell = (parts_of(first) == Part.SHELL) & (parts_of(second) == Part.SHELL)
    corners = pairs[0, on_shell & (np.minimum(first[:, 2], second[:, 2]) < _FACES_DOWN)]
    is_corner = np.isin(np.arange(skin.marks.size), corners)
    starts, chords = skin.corners.reshape(-1, 3), skin.chords
    found = []
    stern, bow = skin.bounds[:, 0]
    for x in np.linspace(stern, bow, 2 * _STATIONS + 1)[1::2]:
        crossing = np.flatnonzero((starts[:, 0] < x) != (starts[:, 0] + chords[:, 0] < x))
        points = skin.along(crossing, (x - starts[crossing, 0]) / chords[crossing, 0])
        points[:, 1] = np.abs(points[:, 1])
        y, z = points[:, 1:].T
        # The keel and the stem are corners too.
        chosen = np.flatnonzero(is_corner[crossing] & (y > 0.1 * y.max(initial=0.0)))
        if len(chosen):
            outward = y * np.ptp(z) - z * y.max()
            found.append([x, *points[chosen[outward[chosen].argmax()], 1:]])
    return np.array(found)
