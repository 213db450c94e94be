"""Normals that agree from face to face, and point towards the water."""

import numpy as np

from meshing.hull.skin import Skin, dots, groups


def consistent(skin: Skin) -> Skin:
    """Each connected piece with all its normals on one side."""
    count, (first, second) = len(skin), skin.pairs
    # Every triangle stands twice, as it is and flipped, and is linked to the neighbour that agrees.
    disagrees = count * (skin.starts[first] == skin.starts[second])
    states = groups(
        2 * count,
        np.concatenate([first // 3, first // 3 + count]),
        np.concatenate([second // 3 + disagrees, second // 3 + count - disagrees]),
    )
    return skin.flipped(states[:count] > states[count:])


def outward(skin: Skin) -> Skin:
    """Each connected piece with its normals away from the middle of the boat."""
    skin = consistent(skin)
    pieces = skin.linked()
    # No lower than the waterline, so that a bottom alone faces down even if it is flat or hollow.
    middle = skin.bounds.mean(axis=0)
    middle[2] = max(middle[2] + 1e-3 * skin.size, 0.0)
    volumes = np.bincount(pieces, skin.areas * dots(skin.normals, skin.centres - middle))
    return skin.flipped(volumes[pieces] < 0)
