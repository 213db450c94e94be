"""Tight rounds, as at a moulded chine, gunwale or stem, which support plating as a corner does."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from meshing.arrays import Floats, Mask, unit
from meshing.hull.cutting import Cut
from meshing.hull.fitting import Cloud, cloud_of
from meshing.hull.halves import MIRROR
from meshing.hull.sight import hits
from meshing.hull.skin import Skin, groups

_SAMPLES = 8000
_BIN = np.radians(5.0)
_WINDOW = 6
"""Bins. A round turns by at least these 30°, as a chine must to be counted on."""
_LEAST_SIDE = 0.08
"""Of the plating's area."""
_MOST_RADIUS = 0.2
"""Of the span of the narrower plating beside it."""
_BEYOND = 0.1
_ONE_LINE_MM, _FEWEST_POINTS = 30.0, 12
_LEAST_WEB = 0.2
"""The depth of the plating to one side, over the span of that to the other."""


@dataclass(frozen=True, eq=False)
class _Crest:
    """The line along the middle of a round, as a cubic in the distance along its axis."""

    plating: Skin
    axes: Floats
    """Rows: along it, across it, and out of the plating."""
    origin: Floats
    coefficients: Floats
    ends: Floats

    def offsets(self, points: Floats) -> Floats:
        """(n, 2): across and out."""
        local = (points - self.origin) @ self.axes.T
        along = np.clip(local[:, 0], *self.ends) / np.ptp(self.ends)
        return np.asarray(local[:, 1:] - np.vander(along, 4) @ self.coefficients)

    def __call__(self, points: Floats) -> Floats:
        """No number away from its own plating, so that the rest of the hull is not cut."""
        low, high = self.plating.bounds
        is_near = ((low - 5 < points) & (points < high + 5)).all(axis=1)
        return np.where(is_near, self.offsets(points)[:, 0], np.nan)

    def holds(self, points: Floats) -> Mask:
        found = hits(self.plating, points, self.axes[2])
        is_own = np.abs(found.depths) < 5
        is_own &= self.plating.normals[found.triangles] @ self.axes[2] > 0
        return np.isin(np.arange(len(points)), found.lines[is_own])


def tight_round(plating: Skin, hard_corner: float) -> list[Cut]:
    """The cut along its tightest round, if that is as good a support as a hard corner.

    The cut's mirror image comes second, unless the round is on the centreline.
    """
    moments = (plating.normals.T * plating.areas) @ plating.normals
    spreads, vectors = np.linalg.eigh(moments / plating.areas.sum())
    if spreads[1] < _LEAST_SIDE * np.sin(_WINDOW * _BIN) ** 2 / 2:
        return []
    cloud, axis, mean = cloud_of(plating, _SAMPLES), vectors[:, 0], plating.areas @ plating.normals
    first = unit(mean - (mean @ axis) * axis + 1e-9 * vectors[:, 2])
    second = np.cross(axis, first)
    angles = np.arctan2(-cloud.normals @ second, -cloud.normals @ first)
    if (middle := _emptiest(angles)) is None:
        return []
    out = np.cos(middle) * first + np.sin(middle) * second
    axes = np.array([axis, np.cross(axis, out), out])
    for is_round in _lines(cloud.points @ axes.T, np.abs(angles - middle) < _WINDOW * _BIN / 2):
        crest = _crest(plating, axes, cloud.points[is_round])
        if _supports(crest, cloud, is_round, hard_corner):
            is_central = np.prod(np.quantile(cloud.points[is_round, 1], [0, 1])) < 0
            return [Cut(crest, near=crest.holds), _mirrored(crest)][: 1 if is_central else 2]
    return []


def _lines(places: Floats, chosen: Mask) -> Iterator[Mask]:
    """The `chosen` points together, and then line by line: a rail's edges face as a chine does."""
    rows = np.flatnonzero(chosen)
    links = KDTree(places[rows] * (0.1, 1, 1)).query_pairs(_ONE_LINE_MM, output_type="ndarray")
    lines = groups(len(rows), links[:, 0], links[:, 1])
    counts = np.bincount(lines)
    apart = [rows[lines == line] for line in np.argsort(-counts)[:3]] if len(counts) > 1 else []
    for each in (rows, *apart):
        if len(each) >= _FEWEST_POINTS:
            yield np.isin(np.arange(len(chosen)), each)


def _crest(plating: Skin, axes: Floats, points: Floats) -> _Crest:
    origin = points.mean(axis=0)
    local = (points - origin) @ axes.T
    ends = np.array([local[:, 0].min(), local[:, 0].max()])
    # The points stop a little short of the plating's ends.
    ends += _BEYOND * np.ptp(ends) * np.array([-1, 1])
    coefficients = np.linalg.lstsq(np.vander(local[:, 0] / np.ptp(ends), 4), local[:, 1:])[0]
    return _Crest(plating, axes, origin, coefficients, ends)


def _mirrored(crest: _Crest) -> Cut:
    return Cut(lambda at: crest(at @ MIRROR), near=lambda at: crest.holds(at @ MIRROR))


def _emptiest(angles: Floats) -> float | None:
    """The middle of the turn that the least plating makes, with more plating to both sides."""
    counts, edges = np.histogram(angles, np.arange(-np.pi, np.pi + _BIN / 2, _BIN))
    below = np.append(0, np.cumsum(counts)) / len(angles)
    shares = below[_WINDOW:] - below[:-_WINDOW]
    is_between = (below[:-_WINDOW] > _LEAST_SIDE) & (below[_WINDOW:] < 1 - _LEAST_SIDE)
    if not is_between.any():
        return None
    shares[~is_between] = np.inf
    best = int(shares.argmin())
    wider = np.flatnonzero(np.append(shares, np.inf) > 1.5 * shares[best] + 1e-3)
    first, last = wider[wider < best].max(initial=-1) + 1, wider[wider > best].min() - 1
    return float(edges[first] + edges[last + _WINDOW]) / 2


def _supports(crest: _Crest, cloud: Cloud, is_round: Mask, hard_corner: float) -> bool:
    length = float(np.ptp(crest.ends)) / (1 + 2 * _BEYOND)
    girth = crest.plating.areas.sum() / length
    radius = is_round.mean() * girth / (_WINDOW * _BIN)
    offsets = crest.offsets(cloud.points) @ (1, 1j)
    # Scattered, they are of two rounds that face alike, as at a rounded step.
    if np.abs(offsets[is_round]).max() > 0.5 * radius + 10:
        return False
    sides = offsets.real < 0, offsets.real > 0
    reach = min(length, *(girth * side.mean() for side in sides)) / 2
    is_near = np.abs(offsets) < max(reach, 2 * radius)
    if not all((side & is_near).any() for side in sides):
        return False
    before, after = (offsets[side & is_near].mean() for side in sides)
    in_line = 0.25 * np.abs(offsets) + 0.3 * radius
    # Each side ends where it leaves its line, as at the next round.
    narrow, wide = sorted(
        girth * np.mean(side & (np.abs((offsets * abs(way) / way).imag) < in_line))
        for side, way in zip(sides, (before, after), strict=True)
    )
    span, turn = min(wide, length), abs(float(np.angle(-after / before)))
    if radius > _MOST_RADIUS * min(narrow, span):
        return False
    depth = narrow * np.sin(min(turn, np.pi / 2))
    return bool(turn >= max(hard_corner, _WINDOW * _BIN) and depth >= _LEAST_WEB * span)
