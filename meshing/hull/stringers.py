"""Stringers that follow a line along the hull: a share of the girth, or given points."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from scipy.interpolate import Akima1DInterpolator

from meshing.arrays import Floats, Mask
from meshing.hull.cutting import Part, Plane, parts_of, sliced
from meshing.hull.errors import HullError
from meshing.hull.lines import frame_line
from meshing.hull.skin import Skin, directions, dots

_STATIONS = 48
_STEM_SLOPE = 0.6
_FARTHEST = 0.02
"""Of the hull's length: how far from the plating a stringer's points may lie."""


@dataclass(frozen=True, eq=False)
class Trace:
    """A line on one side: at each station `x`, its y and z and the frame line's direction there."""

    x: Floats
    places: Floats
    tangents: Floats
    reach: float
    side: int = 1

    @cached_property
    def _spline(self) -> Akima1DInterpolator:
        return Akima1DInterpolator(self.x, np.hstack([self.places, self.tangents]))

    def _offsets(self, points: Floats) -> tuple[Floats, Floats]:
        x = np.clip(points[:, 0], self.x[0], self.x[-1])
        values = self._spline(x)
        places = values[:, :2] + (points[:, 0] - x)[:, None] * self._spline(x, 1)[:, :2]
        return points[:, 1:] * (self.side, 1) - places, values[:, 2:]

    def __call__(self, points: Floats) -> Floats:
        return dots(*self._offsets(points))

    def near(self, points: Floats) -> Mask:
        """The level is zero across the boat too, where the stringer is not."""
        is_close = np.linalg.norm(self._offsets(points)[0], axis=1) < self.reach
        return np.asarray(is_close & (points[:, 1] * self.side > 0))


class Stations:
    """Frame lines along a hull, on which lines are laid out."""

    def __init__(self, skin: Skin) -> None:
        self._skin = skin
        aft, fore = skin.bounds[:, 0]
        self._length = fore - aft
        # A frame line through a raked transom holds only part of the girth.
        on_transom = parts_of(skin.normals) == Part.TRANSOM
        on_transom &= skin.centres[:, 0] < aft + 0.15 * self._length
        aft = skin.corners[on_transom, :, 0].max(initial=aft)
        self.x = np.linspace(aft + 1e-3 * self._length, fore - 5e-3 * self._length, _STATIONS)

    @cached_property
    def _lines(self) -> list[Floats]:
        return [frame_line(self._skin, x) for x in self.x]

    @property
    def sheer(self) -> Floats:
        """(n, 2): x and z along the top of the shell."""
        found = zip(self.x, self._lines, strict=True)
        return np.array([(x, curve[-1, 1]) for x, curve in found if len(curve)])

    def sliced(self, skin: Skin) -> Skin:
        """The skin with no edge so long that a curved line could cross it twice."""
        for x in self.x:
            low, high = np.sort(skin.corners[..., 0], axis=1)[:, ::2].T
            if ((low < x) & (x < high) & (high - low > 2 * self._length / _STATIONS)).any():
                skin = sliced(skin, Plane(0, x))[0]
        return skin

    def at_girth(self, fraction: float) -> Trace:
        """From the forefoot on it runs straight, since the girth there shrinks to the stem head."""
        keel = np.array([curve[0, 1] if len(curve) else np.nan for curve in self._lines])
        is_stem = (np.diff(keel) > _STEM_SLOPE * np.diff(self.x)) & (
            np.arange(_STATIONS - 1) > 0.7 * _STATIONS
        )
        count = int(is_stem.argmax()) + 1 if is_stem.any() else _STATIONS
        stations, curves = self.x[:count], self._lines[:count]
        return self._trace(stations, curves, lambda _, line: fraction * line.length)

    def through(self, points: Floats) -> Trace:
        """The line on the plating that is nearest to a fair curve through `points` (n, 3)."""
        points = points[np.argsort(points[:, 0])]
        points[:, 1] = np.abs(points[:, 1])
        if (np.diff(points[:, 0]) < 1).any():
            raise HullError("two of its points have one x. A stringer runs fore and aft.")
        for x, y, z in points:
            line = frame_line(self._skin, float(np.clip(x, self.x[0], self.x[-1])))
            beyond = max(self._skin.bounds[0, 0] - x, x - self._skin.bounds[1, 0], 0.0)
            off = shapely.LineString(line).distance(shapely.Point(y, z)) if len(line) > 1 else 0
            if (distance := np.hypot(off, beyond)) > _FARTHEST * self._length:
                raise HullError(
                    f"one of its points is {distance:.0f} mm from the shell. Give points on the "
                    "bottom or the side, in metres, in the file's axes."
                )
        fair = Akima1DInterpolator(
            points[:, 0], points[:, 1:], method="makima" if len(points) > 2 else "akima"
        )
        first, last = np.clip(points[[0, -1], 0], self.x[0], self.x[-1])
        stations = np.linspace(first, last, 4 + int(_STATIONS * (last - first) / self._length))
        if last - first < 1:
            raise HullError("it lies at the very end of the hull. Give points along the shell.")
        curves = [frame_line(self._skin, x) for x in stations]
        return self._trace(stations, curves, lambda x, line: line.project(shapely.Point(fair(x))))

    def _trace(
        self,
        stations: Floats,
        curves: list[Floats],
        girth: Callable[[float, shapely.LineString], float],
    ) -> Trace:
        found = []
        for x, curve in zip(stations, curves, strict=True):
            if len(curve) > 1:
                line = shapely.LineString(curve)
                girths = girth(x, line) + line.length * np.array([-0.03, 0.0, 0.03])
                places = shapely.line_interpolate_point(line, np.maximum(girths, 0.0))
                below, here, above = shapely.get_coordinates(places)
                found.append([x, *here, *directions(above - below)])
        if len(found) < 3:
            raise HullError("it misses the hull, which has no sections there.")
        table = np.array(found)
        return Trace(table[:, 0], table[:, 1:3], table[:, 3:], _FARTHEST * self._length)
