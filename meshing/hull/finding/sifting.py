"""The outer skin, told from inner skins, structure and loose parts by what can be seen of each."""

import numpy as np
from scipy.spatial import KDTree

from meshing.arrays import Floats, Indices, Mask
from meshing.hull.creases import HARD_CORNER
from meshing.hull.finding.bulk import boxes, bulky
from meshing.hull.finding.exposure import Exposure, exposure
from meshing.hull.finding.kinds import Kind
from meshing.hull.skin import Skin, dots, sums

_LEAST_INNER_SKIN = 0.05
"""Of the skin's area. The top of a rail or of a platform has plating close under it too."""
_LEAST_LOOSE_PLATING = 0.03
"""Of the hull's area in plan. A smaller loose sheet is plating only if it continues the hull."""
_NEAR_RIM = 0.01
_AN_END = 0.15
"""These two are shares of the hull's length."""
_NARROWEST_DECK_MM = 150.0


def sifted(skin: Skin, box: Floats) -> Indices:
    """Each triangle's `Kind`. `box` is roughly the hull's."""
    kinds = np.full(len(skin), Kind.FITTING)
    sheets = skin.linked()
    # A plane of water or a shed floor would hide the hull.
    reaches = np.ptp(boxes(skin, sheets), axis=1)[:, :2]
    near = np.flatnonzero(~(reaches > 1.3 * np.ptp(box, axis=0)[:2]).all(axis=1)[sheets])
    kinds[near] = _kinds(skin.subset(near), box)
    return kinds


def _kinds(skin: Skin, box: Floats) -> Indices:
    # A rounded gunwale joins the two faces of a wall smoothly, so its crest parts them.
    is_crest = (np.abs(skin.normals[:, 2]) > 0.9) & (skin.centres[:, 2] > box[:, 2].mean())
    # The faces are not yet turned alike, so their normals cannot tell a fold.
    is_fair = dots(*(skin.onward(sides) for sides in skin.pairs)) < -np.cos(HARD_CORNER)
    patches = skin.linked(is_fair & _alike(skin, is_crest))
    seen = exposure(skin, patches, float(np.ptp(box[:, 0])))

    kinds = np.full(len(skin), Kind.PLATING)
    is_outer = seen.share(patches, seen.from_sea) > 0.3
    is_lining = ((seen.share(patches, seen.is_lining) > 0.6) & ~is_outer)[patches]
    linings = skin.linked(_alike(skin, is_lining))
    is_large = np.bincount(linings, skin.areas) > _LEAST_INNER_SKIN * skin.areas.sum()
    kinds[is_lining & is_large[linings]] = Kind.INNER_SKIN
    kinds[(seen.share(patches, seen.is_copy) > 0.9)[patches]] = Kind.DUPLICATE

    rest = np.flatnonzero(kinds == Kind.PLATING)
    remaining, sheets = skin.subset(rest), np.zeros(len(skin), dtype=np.intp)
    sheets[rest] = 1 + remaining.linked()
    kinds[rest] = _Sheets(remaining, sheets, rest, seen).kinds()[sheets[rest] - 1]
    return kinds


def _alike(skin: Skin, values: Mask) -> Mask:
    first, second = values[skin.pairs // 3]
    return np.asarray(first == second)


class _Sheets:
    """The plating that hangs together, edge to edge with no third face."""

    def __init__(self, skin: Skin, labels: Indices, rows: Indices, seen: Exposure) -> None:
        """`skin` is the `rows` of the one that was `seen`, whose sheets `labels` count from 1."""
        self._skin, self._labels, self._seen = skin, labels, seen
        self._own = own = labels[rows] - 1
        self._areas, self._boxes = np.bincount(own, skin.areas), boxes(skin, own)
        self._looks = sums(own, np.abs(skin.normals) * skin.areas[:, None])
        self._rim = np.flatnonzero(skin.sharers != 2)
        self._rim_lengths = self._on_rim(np.ones(len(self._rim), dtype=bool))

    def _share(self, chosen: Mask) -> Floats:
        return self._seen.share(self._labels, chosen)[1:]

    def _on_rim(self, chosen: Mask) -> Floats:
        lengths = self._skin.lengths[self._rim] * chosen
        return np.asarray(np.bincount(self._own[self._rim // 3], lengths, len(self._areas)), float)

    def kinds(self) -> Indices:
        seen, skin = self._seen, self._skin
        is_wetted = (self._share(seen.from_sea) > 0.3) & (self._share(seen.from_sea_twice) < 0.3)
        is_hull = is_wetted & (self._share(seen.is_seen) > 0.4)
        if not is_hull.any():
            is_hull = self._areas == self._areas.max()
        candidates = is_hull[self._own]
        bulks = bulky(skin.subset(candidates), self._own[candidates])
        is_hull &= np.pad(bulks, (0, len(is_hull) - len(bulks)))
        hull = skin.subset(is_hull[self._own])
        (stern, bow), (length, beam, _) = hull.bounds[:, 0], np.ptp(hull.bounds, axis=0)
        # By area in plan, to which a fin adds little.
        plan = hull.areas * np.abs(hull.normals[:, 2]) + 1e-9
        keel = np.quantile(hull.centres[:, 2], 0.1, weights=plan, method="inverted_cdf")
        top = hull.bounds[1, 2]
        depth = top - keel
        least = _LEAST_LOOSE_PLATING * length * beam

        x, _, z = self._boxes.mean(axis=1).T
        is_open = self._rim_lengths > 0.2 * np.sqrt(self._areas)
        is_at_an_end = np.minimum(x - stern, bow - x) < _AN_END * length
        is_transom = is_at_an_end & (self._share(seen.from_an_end) > 0.3)
        is_transom &= self._looks[:, 0] > 0.5 * self._areas
        is_on_top = self._share(seen.from_above) > 0.2
        is_on_top &= self._boxes[:, 1, 2] > (keel + min(top, keel + 0.2 * length)) / 2
        is_on_top &= self._looks[:, 2] > 0.2 * self._areas
        is_wide = 2 * self._areas > _NARROWEST_DECK_MM * self._rim_lengths
        is_broad = np.ptp(self._boxes, axis=1)[:, :2].min(axis=1) > 2 * _NARROWEST_DECK_MM

        is_plating = is_hull | (is_on_top & is_wide & is_broad & (self._looks[:, 2] > least))
        is_plating |= is_wetted & is_open & is_wide & (self._areas > least)
        is_plating |= is_transom & (self._looks[:, 0] > 0.15 * beam * min(depth, beam / 2))
        may_continue = is_open & (is_wetted | is_transom | is_on_top)
        while (more := may_continue & ~is_plating & self._continues(is_plating, length)).any():
            is_plating |= more

        is_outside = self._share(seen.from_sea) > 0.3
        is_low = z < keel + 0.4 * min(depth, 0.2 * length)
        is_small = np.ptp(self._boxes, axis=1).max(axis=1) < 0.03 * length
        return np.select(
            [is_plating, is_small, is_outside & is_low, is_outside],
            [Kind.PLATING, Kind.FITTING, Kind.APPENDAGE, Kind.FITTING],
            Kind.INNER_STRUCTURE,
        )

    def _continues(self, is_plating: Mask, length: float) -> Mask:
        """For each sheet, whether much of its rim lies along that of the plating."""
        skin, rim = self._skin, self._rim
        theirs = rim[is_plating[self._own[rim // 3]]]
        reach = _NEAR_RIM * length
        counts = (skin.lengths[theirs] // reach + 1).astype(np.intp)
        steps = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
        points = skin.along(np.repeat(theirs, counts), (steps + 0.5) / np.repeat(counts, counts))
        is_near = np.asarray(KDTree(points).query(skin.along(rim, 0.5))[0]) < reach
        return np.asarray(self._on_rim(is_near) > 0.3 * self._rim_lengths)
