"""The skin cut along frames and stringers."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np

from meshing.arrays import Floats, Indices, Mask
from meshing.hull.skin import SMOOTH, Skin, directions, sums

Level = Callable[[Floats], Floats]
"""A signed distance in mm for each point (n, 3): zero along the cut."""

_ON_CUT, _NEEDLE = 0.01, 2.0
"""mm"""
_SLOPE = np.cos(np.radians(45.0))


class Part(StrEnum):
    SHELL = "shell"
    DECK = "deck"
    TRANSOM = "transom"


def parts_of(normals: Floats) -> np.typing.NDArray[np.str_]:
    """Plating that faces within 45° of up is deck, and within 45° of aft is transom."""
    others = np.where(normals[:, 0] < -_SLOPE, Part.TRANSOM, Part.SHELL)
    return np.where(normals[:, 2] > _SLOPE, Part.DECK, others)


@dataclass(frozen=True)
class Plane:
    axis: int
    at: float

    def __call__(self, points: Floats) -> Floats:
        return points[:, self.axis] - self.at


@dataclass(frozen=True)
class Cut:
    """A support where `level` is zero, so far as it is on `parts`, within `x_range` and `near`."""

    level: Level
    parts: tuple[Part, ...] = tuple(Part)
    x_range: tuple[float, float] = (-np.inf, np.inf)
    near: Callable[[Floats], Mask] | None = None

    def reaches(self, points: Floats) -> Mask:
        """Which of the points lie along its length."""
        inside = (self.x_range[0] <= points[:, 0]) & (points[:, 0] <= self.x_range[1])
        return np.asarray(inside & self.near(points) if self.near else inside)


def crossings(skin: Skin, level: Level, values: Floats) -> tuple[Indices, Floats]:
    """One side on each edge over which the vertices' `values` change sign, and where on it."""
    sides = np.flatnonzero(values[skin.starts] * values[skin.ends] < 0)
    sides = skin.once(sides)
    start, end = values[skin.starts[sides]], values[skin.ends[sides]]
    fractions = start / (start - end)
    for _ in range(3):
        step = level(skin.along(sides, fractions)) / (start - end)
        fractions = np.clip(fractions + step, fractions / 2, (1 + fractions) / 2)
    return sides, fractions


def sliced(skin: Skin, level: Level) -> tuple[Skin, Indices]:
    """The skin with edges all along the zero of `level`, and the pairs of sides on them."""
    values = level(skin.points)
    values[np.abs(values) < _ON_CUT] = 0.0
    skin, added = skin.split(*crossings(skin, level, values))
    signs = np.sign(np.append(values, np.zeros(len(added)))[skin.vertices].sum(axis=1))
    # A needle can lie wholly on the cut, and would leave a gap in it. A face in its plane may not.
    on_cut = np.flatnonzero(signs == 0)
    signs[on_cut] = np.abs(level(skin.centres[on_cut] + skin.normals[on_cut])) < 0.99
    first, second = signs[skin.pairs // 3]
    return skin, skin.pairs[:, first * second < 0]


def with_cut(skin: Skin, cut: Cut, mark: int) -> tuple[Skin, set[Part]]:
    """The skin with the cut's edges marked, and the parts of the hull that it runs over."""
    skin, pairs = sliced(skin, cut.level)
    middles, parts = skin.along(pairs[0], 0.5), parts_of(_sure_normals(skin, pairs[0]))
    kept = np.isin(parts, cut.parts) & cut.reaches(middles)
    sides = pairs[:, kept].ravel()
    sides = sides[skin.marks.ravel()[sides] == SMOOTH]
    marks, bulges = skin.marks.flatten(), skin.bulges.reshape(-1, 3).copy()
    marks[sides] = mark
    bulges[sides] += _shifts_on_to_cut(skin, sides, cut.level)
    marked = replace(skin, marks=marks.reshape(-1, 3), bulges=bulges.reshape(-1, 3, 3))
    return marked, {Part(part) for part in np.unique(parts[kept])}


def _sure_normals(skin: Skin, sides: Indices) -> Floats:
    """An earlier cut may have turned a needle over, so the plating round it speaks for it."""
    own = sides // 3
    widths = 2 * skin.areas[own] / skin.lengths.reshape(-1, 3)[own].max(axis=1).clip(1e-9)
    around = sums(skin.starts, np.repeat(skin.areas[:, None] * skin.normals, 3, axis=0))
    nearby = directions(around[skin.starts[sides]] + around[skin.ends[sides]])
    return np.where(widths[:, None] < _NEEDLE, nearby, skin.normals_along(sides))


def _shifts_on_to_cut(skin: Skin, sides: Indices, level: Level) -> Floats:
    """A new edge has its ends on the cut. This slides its middle there too, along the surface."""
    middles = skin.along(sides, 0.5)
    across = np.cross(skin.normals_along(sides), directions(skin.chords[sides]))
    misses = level(middles)
    slopes = level(middles + across) - misses
    limit = 0.1 * skin.lengths[sides]
    shifts = np.clip(-misses * slopes / np.maximum(slopes**2, 1e-6), -limit, limit)
    return np.asarray(shifts[:, None] * across)
