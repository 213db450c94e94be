"""From where each part of the skin can be seen, and what lies close over it."""

from dataclasses import dataclass

import numpy as np

from meshing.arrays import Floats, Indices, Mask, unit
from meshing.hull.sight import hits
from meshing.hull.skin import Skin

_SAMPLES = 3000
_LINES = np.array([[0, 0, 1], [0, 1, 0], [1, 0, 0], [0, 1, 1], [0, -1, 1], [1, 0, 1], [-1, 0, 1]])
_GLANCING, _SQUARE = 0.15, 0.5
_SAME_PLACE_MM = 0.3
_THICKEST_WALL = 0.012
_OWN_ROUGHNESS = 0.004
"""These two are shares of the hull's length."""


@dataclass(frozen=True, eq=False)
class Exposure:
    """Points on the skin, each standing for some area of its triangle's patch."""

    triangles: Indices
    areas: Floats
    is_seen: Mask
    from_sea: Mask
    """From below or abeam, where no open deck or stern shows the inside."""
    from_sea_twice: Mask
    """On both its faces."""
    from_above: Mask
    from_an_end: Mask
    is_lining: Mask
    """It lies a wall's thickness under the outermost surface."""
    is_copy: Mask
    """A larger or an earlier patch is in the same place."""

    def area(self, labels: Indices, chosen: Mask | Floats) -> Floats:
        """Of the `chosen` points, under each of the triangles' `labels`."""
        found = np.bincount(labels[self.triangles], self.areas * chosen, labels.max() + 1)
        return np.asarray(found, float)

    def share(self, labels: Indices, chosen: Mask) -> Floats:
        whole = self.area(labels, np.ones(len(chosen)))
        return np.asarray(self.area(labels, chosen) / whole.clip(1e-300))


def exposure(skin: Skin, patches: Indices, length: float) -> Exposure:
    triangles, weights = skin.spread(_SAMPLES)
    # However small, each patch gets a point: on its largest triangle.
    order = np.argsort(-skin.areas, kind="stable")
    largest = order[np.unique(patches[order], return_index=True)[1]]
    triangles = np.append(triangles, largest)
    weights = np.vstack([0.98 * weights + 0.02 / 3, np.full((len(largest), 3), 1 / 3)])
    points, own = skin.position(triangles, weights), patches[triangles]
    patch_areas = np.bincount(patches, skin.areas)
    ranks = np.argsort(np.argsort(-patch_areas.round(), kind="stable"))

    towards, seen, lined = [], [], np.zeros(len(points), dtype=bool)
    is_copy = lined.copy()
    for line in unit(_LINES.astype(float)):
        found, slants = hits(skin, points, line), skin.normals[triangles] @ line
        other, mine = patches[found.triangles], own[found.lines]
        gaps = np.abs(found.depths * slants[found.lines])
        is_same = (gaps < _SAME_PLACE_MM) & (np.abs(slants[found.lines]) > _SQUARE)
        is_copy[found.lines[is_same & (ranks[other] < ranks[mine])]] = True
        counts = gaps > np.where(other == mine, _OWN_ROUGHNESS * length, _SAME_PLACE_MM)
        for sense in (1, -1):
            cover = np.zeros(len(points))
            np.maximum.at(cover, found.lines[counts], sense * found.depths[counts])
            towards.append(sense * line)
            seen.append(np.sign(sense * slants) * (cover == 0) * (np.abs(slants) > _GLANCING))
            is_close = (cover > 0) & (cover * np.abs(slants) < _THICKEST_WALL * length)
            lined |= is_close & (np.abs(slants) > _SQUARE)
    (x, _, z), faces = np.transpose(towards), np.array(seen)
    by_sea = faces[(x == 0) & (z <= 0)]
    is_end_on = np.abs(skin.normals[triangles, 0]) > _SQUARE
    is_outermost = by_sea.any(axis=0) | (faces[(x != 0) & (z <= 0)].any(axis=0) & is_end_on)
    return Exposure(
        triangles=triangles,
        areas=(patch_areas / np.bincount(own))[own],
        is_seen=np.asarray(faces.any(axis=0)),
        from_sea=by_sea.any(axis=0),
        from_sea_twice=(by_sea > 0).any(axis=0) & (by_sea < 0).any(axis=0),
        from_above=faces[z == 1].any(axis=0),
        from_an_end=faces[np.abs(x) == 1].any(axis=0),
        is_lining=lined & ~is_outermost,
        is_copy=is_copy,
    )
