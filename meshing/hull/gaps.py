"""Open edges in the shell that are no edges of the boat."""

import numpy as np
from scipy.spatial import KDTree

from meshing.arrays import Indices, Mask
from meshing.hull.cutting import Part, parts_of
from meshing.hull.fitting import Cloud, cloud_of
from meshing.hull.skin import Skin, directions, dots

_SAMPLES, _NEAREST = 30_000, 12
_AHEAD_MM = (30.0, 100.0, 200.0, 350.0, 550.0, 800.0, 1100.0, 1500.0)
_DECK_GAP_MM, _DRY_GAP_MM = 30.0, 550.0
"""How far to look. Under water no opening is meant."""
_IN_LINE, _ACROSS = np.cos(np.radians(35.0)), np.cos(np.radians(30.0))
_OVERRUN_MM, _SHORT_MM, _TOUCHING_MM, _ABREAST_MM = 70.0, 15.0, 1.0, 60.0
_OVER_THE_EDGE = 0.75
"""Of an edge's half-beam. A rim further in may be that of a cabin."""


def runs_on(skin: Skin, sides: Indices) -> Indices:
    """Those of the open `sides` beyond or above which plating goes on, past a gap or an overlap.

    An edge that meets or overruns other plating at an angle is held by it. So is that of an opening
    in the deck, by its coaming.
    """
    if not len(sides):
        return sides
    cloud, spacing = cloud_of(skin, _SAMPLES), np.sqrt(skin.areas.sum() / _SAMPLES)
    tree, points = KDTree(cloud.points), skin.along(sides, 0.5)
    onward, normals = skin.onward(sides)[:, None], skin.normals_along(sides)[:, None]
    is_deck = parts_of(normals[:, 0]) == Part.DECK
    is_wet, sheets = points[:, 2] < 0, skin.linked()
    reaches = np.select([is_deck, is_wet], [_DECK_GAP_MM, np.inf], _DRY_GAP_MM)
    found = _is_under_plating(skin, sides, cloud, sheets)
    for ahead in _AHEAD_MM:
        nearest = tree.query(points + ahead * onward[:, 0], _NEAREST)[1]
        offsets = cloud.points[nearest] - points[:, None]
        beyond, slope = dots(offsets, onward), np.where(is_wet, 0.3, 0.12)[:, None]
        aside = np.linalg.norm(offsets - beyond[..., None] * onward, axis=2)
        is_ahead = (beyond > 10) & (aside < 1.5 * spacing + slope * beyond)
        is_ahead &= np.abs(dots(offsets, normals)) < 15 + slope * beyond
        is_ahead &= np.abs(dots(cloud.normals[nearest], normals)) > _IN_LINE
        found |= is_ahead.any(axis=1) & (ahead <= reaches)

    nearest = tree.query(points, 4 * _NEAREST)[1]
    offsets, others = cloud.points[nearest] - points[:, None], cloud.normals[nearest]
    slants = dots(others, onward)
    is_across = (np.abs(dots(others, normals)) < _ACROSS) & (np.abs(slants) > 0.3)
    meets = dots(offsets, others) / np.where(is_across, slants, 1.0)
    is_there = np.linalg.norm(offsets - meets[..., None] * onward, axis=2) < 1.5 * spacing
    # Its own sheet, just behind it, is only the other side of a corner.
    is_own = sheets[skin.spread(_SAMPLES)[0][nearest]] == sheets[sides // 3, None]
    overruns = np.where(is_own, _TOUCHING_MM, _OVERRUN_MM)
    is_met = is_across & is_there & (meets > -overruns) & (meets < _SHORT_MM)
    return np.asarray(sides[found & ~is_met.any(axis=1)])


def _is_under_plating(skin: Skin, sides: Indices, cloud: Cloud, sheets: Indices) -> Mask:
    """A lengthwise edge of the shell is its sheer only if the boat's side ends there."""
    points, found = skin.along(sides, 0.5), np.zeros(len(sides), dtype=bool)
    is_lengthwise = np.abs(directions(skin.chords)[:, 0]) > 0.9
    is_shell = parts_of(skin.normals_along(sides)) == Part.SHELL
    x, y, z = cloud.points[cloud.points[:, 0].argsort()].T
    rim = skin.open_sides[is_lengthwise[skin.open_sides]]
    on_rim, reaches = skin.along(rim, 0.5), np.abs(skin.chords[rim, 0]) / 2
    for number in np.flatnonzero(is_lengthwise[sides] & is_shell):
        at_x, at_y, at_z = points[number]
        abreast = slice(*np.searchsorted(x, at_x + _ABREAST_MM * np.array([-1, 1])))
        is_outboard = y[abreast] * np.sign(at_y) > 0.95 * abs(at_y)
        found[number] = (is_outboard & (z[abreast] > at_z + 2 * _ABREAST_MM)).any()
        # A deck that hangs over the edge has lost the strake between them.
        is_over = (np.abs(on_rim[:, 0] - at_x) <= reaches) & (on_rim[:, 2] > at_z + _SHORT_MM)
        is_over &= on_rim[:, 1] * np.sign(at_y) > _OVER_THE_EDGE * abs(at_y)
        found[number] |= (is_over & (sheets[rim // 3] != sheets[sides[number] // 3])).any()
    return found
