"""Plating of any shape with its ribs: cells on their own surfaces, and the lines between them."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np
from scipy.interpolate import CubicSpline

from meshing.arrays import Floats, unit
from meshing.model.grillage import Walls
from meshing.model.panel import ShellStiffness
from meshing.model.surfaces import Surface

NO_CELL = -1


class HalfLine(NamedTuple):
    """A line as one of its cells sees it. It runs `forward` for the cell to its left."""

    line: int
    forward: bool

    @property
    def twin(self) -> "HalfLine":
        return HalfLine(self.line, not self.forward)


def girths_of(points: Floats) -> Floats:
    """The length along a polyline to each of its points."""
    return np.append(0.0, np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1)))


class Chart(Surface, Protocol):
    def plan_of(self, points: Floats) -> Floats:
        """The plan points under `points` (n, 3), which lie near the surface."""


class Hold(IntEnum):
    """What holds a line. Where two meet, the later one counts."""

    NOTHING = -1
    SIDEWAYS = 0
    """Along y alone."""
    LENGTHWISE_AND_UP = 1
    """Along x and z."""
    SQUARE = 2
    """As by a hinged diaphragm: square to the plating, and along the line."""
    PINNED = 3
    CLAMPED = 4


@dataclass(frozen=True, eq=False)
class Stretch:
    """The part of a rib that runs along one line. Its offsets are positive to its own left."""

    rib: int
    forward: bool
    """Whether it runs the way that the line does."""
    walls: tuple[Walls, Walls]
    """On the plating to the line's left, and on that to its right."""
    start: float = 0.0
    """The rib's station where it comes on to the line."""


@dataclass(frozen=True, eq=False)
class Curve:
    """A fair line from node `ends[0]` to `ends[1]`, through `points`."""

    points: Floats
    ends: tuple[int, int]
    hold: Hold = Hold.NOTHING
    stretch: Stretch | None = None
    is_slight: bool = False
    """True if the plating runs on across it, with nothing to gather its stress."""

    @cached_property
    def _spline(self) -> CubicSpline:
        return CubicSpline(girths_of(self.points), self.points)

    @property
    def length(self) -> float:
        return float(self._spline.x[-1])

    def at(self, stations: Floats) -> Floats:
        return np.asarray(self._spline(stations), dtype=float)

    def tangents(self, stations: Floats) -> Floats:
        return unit(np.asarray(self._spline(stations, 1), dtype=float))


@dataclass(frozen=True, eq=False)
class Plate:
    """A cell. Its `loop` runs anticlockwise, seen from inboard."""

    surface: Chart
    loop: tuple[HalfLine, ...]
    plating: ShellStiffness
    zero: Floats
    """Projected on the surface, it is the laminate's 0°."""
    bay: int


@dataclass(frozen=True, eq=False)
class CompartmentModel:
    curves: Mapping[int, Curve]
    plates: tuple[Plate, ...]
    bays: int

    @cached_property
    def owners(self) -> dict[HalfLine, int]:
        """The plate to the left of each half line that has one."""
        return {half: number for number, plate in enumerate(self.plates) for half in plate.loop}

    def start_of(self, half: HalfLine) -> int:
        return self.curves[half.line].ends[not half.forward]

    def walk(self, half: HalfLine, stations: Floats) -> tuple[Floats, Floats]:
        """The points and the tangents at `stations` from the half line's own start."""
        curve = self.curves[half.line]
        own = stations if half.forward else curve.length - stations
        return curve.at(own), curve.tangents(own) * (1 if half.forward else -1)

    def walls_on(self, half: HalfLine) -> tuple[Walls, int] | None:
        """Those of its rib, and the sign of that rib's offsets on its plate."""
        if not (stretch := self.curves[half.line].stretch):
            return None
        return stretch.walls[not half.forward], 1 if half.forward == stretch.forward else -1
