"""A rail or a step that is a fold in a panel, and what it adds to the flat plating's stress.

It bends with the plating, and its tip lies further from the neutral axis than a flat face does.
A low one is strained the most, since it is too soft to relieve the plating.
"""

from dataclasses import dataclass

import numpy as np

from meshing.arrays import Floats, unit
from meshing.hull.skin import Skin, directions

_SAMPLES, _HINGES = 4000, 25
_LOWEST_MM = 0.5
_LEAST_TILT = np.sin(np.radians(12.0))
_EDGE_ZONE, _AS_A_BEAM = 0.36, 0.6
"""Chosen to lie over solid models of rails and steps. Within that share of the span from a support,
the plating bends less along the rail."""


@dataclass(frozen=True, eq=False)
class Rail:
    offsets: Floats
    """Of points on the plating, from its fair surface, in mm."""
    shares: Floats
    """How much the plating bends along the rail at each, over the most that it does."""
    mean_square: float
    aspect: float
    """The panel's size across the rail over that along it."""

    def stress_factor(self, thickness: float, gyration: float) -> float:
        """`gyration` is the square of the laminate's radius of gyration."""
        stiffening = self.mean_square / gyration
        as_a_beam = 1 + _AS_A_BEAM * stiffening * min(self.aspect, self.aspect**2)
        strain = float(((1 + 2 * self.offsets / thickness) * self.shares).max())
        return max(1.0, strain / max(float(np.sqrt(1 + stiffening)), as_a_beam))


def rail_in(plating: Skin) -> Rail | None:
    """None for plating that is fair but for one knuckle, which only stiffens it."""
    triangles, weights = plating.spread(_SAMPLES)
    normal = directions(plating.areas @ plating.normals)
    first = unit(np.cross(normal, np.eye(3)[np.abs(normal).argmin()]))
    plane = np.array([first, np.cross(normal, first)])
    points = np.vstack(
        [plating.position(triangles, weights), plating.points[np.unique(plating.vertices)]]
    )
    points -= points[:_SAMPLES].mean(axis=0)
    tilts = directions(plating.area_vectors(triangles, weights)) @ plane.T
    linear = np.column_stack([points[:_SAMPLES] @ plane.T, np.ones(_SAMPLES)])
    wobbles = tilts - linear @ np.linalg.lstsq(linear, tilts)[0]
    along_axis, across_axis = np.linalg.eigh(wobbles.T @ wobbles)[1].T
    along, across, heights = np.array([along_axis @ plane, across_axis @ plane, normal]) @ points.T

    width, length = float(np.ptp(across)), float(np.ptp(along))
    offsets, slopes = _off_fair(along / width, across / width, heights / width)
    from_support = np.minimum(across - across.min(), across.max() - across)
    shares = (
        np.sin(np.pi / 2 * np.minimum(from_support / (_EDGE_ZONE * min(width, length)), 1)) ** 2
    )
    is_steep = np.abs(tilts @ across_axis + slopes / np.hypot(1, slopes)) > _LEAST_TILT
    is_low = np.abs(offsets).max() * width < _LOWEST_MM
    if is_low or (is_steep & (shares[:_SAMPLES] > 0.1)).sum() < 4:
        return None
    mean_square = np.average(offsets[:_SAMPLES] ** 2, weights=shares[:_SAMPLES] ** 2) * width**2
    return Rail(np.abs(offsets) * width, shares, float(mean_square), width / length)


def _off_fair(along: Floats, across: Floats, heights: Floats) -> tuple[Floats, Floats]:
    """The heights over a quadratic with the one knuckle that fits best, and its slopes across."""

    def terms(at: Floats, hinge: float) -> Floats:
        knuckle = np.abs(at - hinge)
        smooth = [np.ones_like(at), at, at**2, along, along**2, along * at]
        return np.column_stack([*smooth, knuckle, knuckle * along])

    def fit(hinge: float) -> tuple[float, float, Floats]:
        design = terms(across, hinge)[:_SAMPLES]
        found = np.asarray(np.linalg.lstsq(design, heights[:_SAMPLES])[0], float)
        return float(np.linalg.norm(design @ found - heights[:_SAMPLES])), hinge, found

    low, high = across.min(), across.max()
    for _ in range(2):
        _, hinge, found = min(map(fit, np.linspace(low, high, _HINGES)), key=lambda each: each[0])
        low, high = hinge + (high - low) / (_HINGES - 1) * np.array([-1, 1])
    fair = terms(across, hinge) @ found
    return heights - fair, ((terms(across + 1e-6, hinge) @ found - fair) / 1e-6)[:_SAMPLES]
