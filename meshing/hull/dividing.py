"""Which cell each triangle of a cut hull belongs to."""

from dataclasses import replace

import numpy as np

from meshing.arrays import Indices, Mask
from meshing.hull.cutting import Level, Plane, sliced
from meshing.hull.network import Network
from meshing.hull.panelling import Panelling
from meshing.hull.pieces import smooth_pieces
from meshing.hull.skin import FIRST_CUT, Skin, directions
from meshing.model.compartment import NO_CELL, girths_of

TURN_REACH_MM = 100.0
"""The length of the chords between which a line's turn is measured."""
_LEAST_HALF = 0.1
"""Of a piece's area. With less beyond the centre plane, it is not split there."""
_NOTCH = np.radians(30.0)
"""A cell is split where its outline turns inwards by so much."""


def notch(network: Network, cell: int) -> Level | None:
    """The plane that halves a cell's deepest re-entrant corner, as at a cabin's."""
    loop, corners = network.cells[cell].loop, []
    for pair in zip((*loop[-1:], *loop), loop, strict=False):
        ways, normal = [], np.zeros(3)
        for (number, forward), is_leaving in zip(pair, (False, True), strict=True):
            line, order = network.lines[number], 1 if forward == is_leaving else -1
            points = line.points[::order]
            reach = int(np.searchsorted(girths_of(points), min(TURN_REACH_MM, line.length / 2)))
            ways.append(directions(points[max(reach, 1)] - points[0]))
            normal += line.normals[::order][: reach + 1, int(not forward)].mean(axis=0)
        back, ahead = ways
        turn = np.arctan2(np.cross(ahead, back) @ directions(normal), -ahead @ back)
        if -0.9 * np.pi < turn < -_NOTCH:
            corners.append((turn, tuple(points[0]), tuple(directions(ahead - back))))
    if not corners:
        return None
    _, point, across = min(corners)
    return lambda points: (points - np.array(point)) @ np.array(across)


def sliced_with_parents(skin: Skin, level: Level) -> tuple[Skin, Indices]:
    """With each triangle's former number, which the sags can carry as cutting keeps them."""
    cut = sliced(replace(skin, sags=np.arange(len(skin), dtype=float)), level)[0]
    parents = cut.sags.astype(np.intp)
    return replace(cut, sags=skin.sags[parents]), parents


def cells_of(panelling: Panelling) -> tuple[Skin, Indices, Indices]:
    """The skin cut at the centre plane, with each triangle's former number and its cell."""
    skin, parents = sliced_with_parents(panelling.skin, Plane(1, 0.0))
    pieces = panelling.pieces[parents]
    is_port = skin.centres[:, 1] > 0
    shares = np.bincount(pieces + 1, skin.areas * is_port) / np.bincount(
        pieces + 1, skin.areas
    ).clip(1e-9)
    is_split = (np.abs(shares - 0.5) < 0.5 - _LEAST_HALF)[pieces + 1]
    keys = np.where(pieces < 0, -1, 2 * pieces + (is_port & is_split))
    return skin, parents, gathered(skin, keys)


def gathered(skin: Skin, keys: Indices) -> Indices:
    """A cell for each connected part of each key's plating. Scraps and slivers, at −1, join one."""
    keys = np.where(keys < 0, -1 - smooth_pieces(skin), keys)
    labels = skin.linked(np.equal(*keys[skin.pairs // 3]))
    areas = np.bincount(labels, skin.areas)
    is_kept = np.zeros(len(areas), dtype=bool)
    for key in np.unique(keys[keys >= 0]):
        own = np.unique(labels[keys == key])
        is_kept[own[areas[own] >= _LEAST_HALF * areas[own].max()]] = True
    return _taken_in(skin, labels, is_kept)


def _taken_in(skin: Skin, labels: Indices, is_kept: Mask) -> Indices:
    """Each group that is not kept joins the one with which it shares most, or is `NO_CELL`."""
    cells = np.where(is_kept, np.cumsum(is_kept) - 1, NO_CELL)
    sides, others = np.hstack([skin.pairs, skin.pairs[::-1]])
    own, beside = labels[sides // 3], labels[others // 3]
    # A sliver must not carry a cell across a frame if it can go elsewhere.
    weights = skin.lengths[sides] * np.where(skin.marks.ravel()[sides] >= FIRST_CUT, 0.01, 1.0)
    while (is_open := (cells[own] == NO_CELL) & (cells[beside] != NO_CELL)).any():
        shared = np.zeros((len(cells), cells.max() + 1))
        np.add.at(shared, (own[is_open], cells[beside[is_open]]), weights[is_open] + 1e-12)
        best = shared.max(axis=1)
        is_next = best >= best.max() / 20
        cells[is_next] = shared.argmax(axis=1)[is_next]
    return np.asarray(cells[labels])
