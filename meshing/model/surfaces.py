"""Mid-surfaces: maps from a panel's plan to space, with z inboard."""

from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from meshing.arrays import Floats, cross, unit


class Surface(Protocol):
    """A smooth surface over the plan. Plan lengths should be near the true ones."""

    @property
    def curvature(self) -> float:
        """The largest curvature's size, 1/mm: zero only for the plane z = 0."""

    def position(self, plan: Floats) -> Floats:
        """Points (..., 3) over the plan points (..., 2)."""

    def normal(self, plan: Floats) -> Floats:
        """Unit normals (..., 3), pointing inboard."""


@dataclass(frozen=True)
class Arcs:
    """The sum of two circular arcs along x and y, whose rises are positive towards the water."""

    chords: tuple[float, float] = (1.0, 1.0)
    rises: tuple[float, float] = (0.0, 0.0)
    centre: tuple[float, float] = (0.0, 0.0)

    @cached_property
    def curvatures(self) -> Floats:
        chords, rises = np.array(self.chords, dtype=float), np.array(self.rises, dtype=float)
        return np.asarray(8 * rises / (chords**2 + 4 * rises**2))

    @cached_property
    def curvature(self) -> float:
        return float(np.abs(self.curvatures).max())

    def position(self, plan: Floats) -> Floats:
        offsets = plan - self.centre
        sines = offsets * self.curvatures
        # This form of R·(1 − cos) holds for a straight arc too.
        drops = offsets * sines / (1 + np.sqrt(1 - sines**2))
        return np.concatenate([plan, drops.sum(axis=-1, keepdims=True) - sum(self.rises)], axis=-1)

    def normal(self, plan: Floats) -> Floats:
        sines = (plan - self.centre) * self.curvatures
        slopes = sines / np.sqrt(1 - sines**2)
        return unit(np.concatenate([-slopes, np.ones_like(slopes[..., :1])], axis=-1))


@dataclass(frozen=True)
class Unrolled:
    """`arcs` about the origin, over a plan whose lengths run along them and not their chords."""

    arcs: Arcs

    @property
    def curvature(self) -> float:
        return self.arcs.curvature

    @property
    def girths(self) -> Floats:
        chords = np.array(self.arcs.chords, dtype=float)
        return np.asarray(chords / np.sinc(np.arcsin(chords * self.arcs.curvatures / 2) / np.pi))

    def position(self, plan: Floats) -> Floats:
        return self.arcs.position(self._on_chords(plan))

    def normal(self, plan: Floats) -> Floats:
        return self.arcs.normal(self._on_chords(plan))

    def _on_chords(self, plan: Floats) -> Floats:
        return np.asarray(plan * np.sinc(plan * self.arcs.curvatures / np.pi))


def tangent_axes(normals: Floats, zero: Floats | None = None) -> Floats:
    """The laminate's axes (..., 2, 3): `zero`, or x, projected on the surface; then normal × it."""
    if zero is None:
        first = unit(np.array([1.0, 0.0, 0.0]) - normals[..., :1] * normals)
    else:
        first = unit(zero - (normals * zero).sum(axis=-1, keepdims=True) * normals)
    return np.stack([first, cross(normals, first)], axis=-2)
