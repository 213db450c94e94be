"""Loads, in N, mm and MPa. Pressures and line forces push on the wet face, inboard."""

from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from meshing.arrays import Floats
from meshing.model.shapes import Outline, Point


@dataclass(frozen=True)
class Pressure:
    """`value` at `origin`, changing by `gradient` (MPa/mm) along x and y."""

    value: float
    gradient: tuple[float, float] = (0.0, 0.0)
    origin: Point = (0.0, 0.0)

    def at(self, plan: Floats) -> Floats:
        return np.asarray(self.value + (plan - self.origin) @ np.array(self.gradient, dtype=float))


@dataclass(frozen=True)
class Patch:
    """A further pressure inside `outline`."""

    outline: Outline
    pressure: float

    @property
    def place(self) -> BaseGeometry:
        return self.outline.polygon


@dataclass(frozen=True)
class LineLoad:
    """A force per length along a line that is straight in plan."""

    start: Point
    end: Point
    force: float

    @property
    def place(self) -> BaseGeometry:
        return shapely.LineString([self.start, self.end])


@dataclass(frozen=True)
class InPlane:
    """Forces per length, tension positive, that the surrounding structure puts through the panel.

    The edges move as these forces require, and are then held there as their supports say.
    """

    n_x: float = 0.0
    n_y: float = 0.0
    n_xy: float = 0.0


@dataclass(frozen=True)
class Weight:
    """A force per area of the mid-surface, along z."""

    force: float


Load = Pressure | Patch | LineLoad | InPlane | Weight
