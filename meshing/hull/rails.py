"""A rail or a step that is a fold in a panel, and what it adds to the flat plating's stress.

It bends with the plating, and its tip lies further from the neutral axis than a flat face does.
A low one is strained the most, since it is too soft to relieve the plating.
"""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from meshing.arrays import Floats, unit
from meshing.hull.skin import Skin, directions, dots

_SAMPLES, _HINGES = 4000, 25
_SHARP_MM, _SHARP_TURN = 40.0, np.radians(4.0)
_OWN_MM, _FEWEST = 100.0, 12
_EDGE_ZONE, _AS_A_BEAM = 0.36, 0.6
"""Chosen to lie over solid models of rails and steps. Within that share of the span from a support,
the plating bends less along the rail."""


@dataclass(frozen=True, eq=False)
class Rail:
    offsets: Floats
    """Of points on the plating, from its fair surface, in mm."""
    shares: Floats
    """How much the plating bends along the rail at each, over the most that it does."""
    mean_squares: Floats
    """At each, what the offsets of its own rail add to the whole width's stiffness, in mm²."""
    aspect: float
    """The panel's size across the rail over that along it."""

    def stress_factor(self, thickness: float, gyration: float) -> float:
        """`gyration` is the square of the laminate's radius of gyration."""
        stiffening = self.mean_squares / gyration
        as_a_beam = 1 + _AS_A_BEAM * stiffening * min(self.aspect, self.aspect**2)
        strains = (1 + 2 * self.offsets / thickness) * self.shares
        return max(1.0, float((strains / np.maximum(np.sqrt(1 + stiffening), as_a_beam)).max()))


def rail_in(plating: Skin) -> Rail | None:
    """None for plating with no rail or step. A knuckle only stiffens it."""
    triangles, weights = plating.spread(_SAMPLES)
    normal = directions(plating.areas @ plating.normals)
    first = unit(np.cross(normal, np.eye(3)[np.abs(normal).argmin()]))
    plane = np.array([first, np.cross(normal, first)])
    points = np.vstack(
        [plating.position(triangles, weights), plating.points[np.unique(plating.vertices)]]
    )
    points -= points[:_SAMPLES].mean(axis=0)
    normals = directions(plating.area_vectors(triangles, weights))
    tilts = normals @ plane.T
    linear = np.column_stack([points[:_SAMPLES] @ plane.T, np.ones(_SAMPLES)])
    wobbles = tilts - linear @ np.linalg.lstsq(linear, tilts)[0]
    along_axis, across_axis = np.linalg.eigh(wobbles.T @ wobbles)[1].T
    along, across, heights = np.array([along_axis @ plane, across_axis @ plane, normal]) @ points.T

    width, length = float(np.ptp(across)), float(np.ptp(along))
    from_support = np.minimum(across - across.min(), across.max() - across)
    shares = (
        np.sin(np.pi / 2 * np.minimum(from_support / (_EDGE_ZONE * min(width, length)), 1)) ** 2
    )
    is_inner = shares[:_SAMPLES] > 0.02
    hollows = _hollows(points[:_SAMPLES][is_inner], normals[is_inner])
    if not len(hollows):
        return None
    offsets = _off_fair(along / width, across / width, heights / width)
    offsets, order = np.abs(offsets) * width, np.argsort(across[:_SAMPLES])
    # A deep rail does not relieve a low one beside it.
    sums = np.append(0.0, np.cumsum((offsets * shares)[order] ** 2)) / (shares[order] ** 2).sum()
    low, high = (np.searchsorted(across[order], across + way * _OWN_MM) for way in (-1, 1))
    # Away from the rail, an offset is only the misfit of the fair surface.
    is_near = np.asarray(KDTree(hollows).query(points)[0]) < _OWN_MM
    return Rail(offsets, shares * is_near, sums[high] - sums[low], width / length)


def _hollows(points: Floats, normals: Floats) -> Floats:
    """The points at a rail's feet. None unless it turns both ways, as no knuckle or bilge does."""
    first, second = KDTree(points).query_pairs(_SHARP_MM, output_type="ndarray").T
    is_sharp = dots(normals[first], normals[second]) < np.cos(_SHARP_TURN)
    senses = dots(normals[first] - normals[second], directions(points[first] - points[second]))
    ridges, hollows = (
        np.unique(first[is_sharp & (way * senses > _SHARP_TURN / 2)]) for way in (1, -1)
    )
    is_rail = min(len(ridges), len(hollows)) >= _FEWEST
    return np.asarray(points[hollows if is_rail else hollows[:0]])


def _off_fair(along: Floats, across: Floats, heights: Floats) -> Floats:
    """The heights over a quadratic with the one knuckle that fits best."""

    def terms(hinge: float) -> Floats:
        knuckle = np.abs(across - hinge)
        smooth = [np.ones_like(across), across, across**2, along, along**2, along * across]
        return np.column_stack([*smooth, knuckle, knuckle * along])

    def fit(hinge: float) -> tuple[float, float, Floats]:
        design = terms(hinge)[:_SAMPLES]
        found = np.asarray(np.linalg.lstsq(design, heights[:_SAMPLES])[0], float)
        return float(np.linalg.norm(design @ found - heights[:_SAMPLES])), hinge, found

    low, high = across.min(), across.max()
    for _ in range(2):
        _, hinge, found = min(map(fit, np.linspace(low, high, _HINGES)), key=lambda each: each[0])
        low, high = hinge + (high - low) / (_HINGES - 1) * np.array([-1, 1])
    return np.asarray(heights - terms(hinge) @ found)
