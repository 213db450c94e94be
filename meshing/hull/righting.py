"""A network's normals without those of needles, which a cut may have turned over."""

from dataclasses import replace

import numpy as np
from scipy.spatial import KDTree

from meshing.arrays import Floats
from meshing.hull.network import Network
from meshing.hull.skin import Skin, directions, dots
from meshing.model.compartment import NO_CELL

_NEEDLE_MM = 2.0
_ASTRAY = np.cos(np.radians(45.0))


def righted(network: Network) -> Network:
    """A needle's normal would show as a fold, and so as a support that is not there."""
    sound = [_sound_triangles(cell.plating) for cell in network.cells]
    lines = []
    for line in network.lines:
        normals = line.normals.copy()
        for side, cell in enumerate(line.cells):
            tree, inboard = sound[line.cells[0] if cell == NO_CELL else cell]
            near, own = inboard[tree.query(line.points)[1]], normals[:, side]
            agreement = dots(own, near)[:, None]
            if (is_true := agreement[:, 0] > _ASTRAY).any() and not is_true.all():
                girths = line.girths
                near = np.column_stack(
                    [np.interp(girths, girths[is_true], c) for c in own[is_true].T]
                )
            normals[:, side] = np.where(agreement > _ASTRAY, own, directions(near))
        lines.append(replace(line, normals=normals))
    return replace(network, lines=tuple(lines))


def _sound_triangles(plating: Skin) -> tuple[KDTree, Floats]:
    """Their centres, and their inboard normals."""
    widths = 2 * plating.areas / plating.lengths.reshape(-1, 3).max(axis=1).clip(1e-9)
    is_sound = widths >= min(_NEEDLE_MM, widths.max())
    return KDTree(plating.centres[is_sound]), -plating.normals[is_sound]
