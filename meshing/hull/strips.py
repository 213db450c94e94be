"""The plating that a member carries: half of the width to the next support on each side."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from analytic.stiffeners import on_hull
from meshing.arrays import Floats
from meshing.hull.chains import Chain
from meshing.hull.network import Network
from meshing.hull.skin import Skin, directions
from meshing.model.compartment import NO_CELL, girths_of

_SHARES = np.array([0.1, 0.3, 0.5, 0.7, 0.9])
_MEASURED = slice(1, 4)
_ACROSS = (np.arange(40) + 0.5) / 80
_FACING_AWAY = -0.7
"""Plating whose normal has turned further is that of the boat's other side."""
_OFF_A_VERTEX_MM = 1e-3
_JOINS_MM = 1.0


@dataclass(frozen=True, eq=False)
class CarriedStrip:
    """What a part of a chain carries of one piece of plating."""

    piece: int
    points: Floats
    """Evenly across it."""
    area: float


def carried_by(
    chain: Chain, network: Network, plating_of: Callable[[int], Skin]
) -> tuple[float, list[CarriedStrip]]:
    """Its spacing, and its strips. `plating_of` gives each piece."""
    on_hull.SPACING.use()
    starts, tangents, cells = chain.at(_SHARES), chain.tangents(_SHARES), chain.cells_at(_SHARES)
    widths, strips = np.zeros((len(_SHARES), 2)), []
    for side, sense in enumerate((1, -1)):
        normals = directions(chain.at(_SHARES, chain.side_normals[:, side]))
        inward = sense * directions(np.cross(normals, tangents))
        for n in np.flatnonzero(cells[:, side] != NO_CELL):
            piece = network.cells[cells[n, side]].piece
            plating = plating_of(piece)
            section = _section(plating, starts[n], tangents[n], normals[n], inward[n])
            girths = girths_of(section)
            least = _least_width(plating, starts[len(starts) // 2], inward[len(starts) // 2])
            widths[n, side] = width = max(girths[-1], least, 1.0)
            points = np.column_stack([np.interp(_ACROSS * width, girths, c) for c in section.T])
            area = width / 2 * chain.length / len(_SHARES)
            strips.append(CarriedStrip(piece, points, float(area)))
    return float(widths[_MEASURED].sum(axis=1).max() / 2), strips


def _section(
    plating: Skin, start: Floats, tangent: Floats, normal: Floats, inward: Floats
) -> Floats:
    """The line over the plating, square to the member. It bridges openings and notches."""
    levels = (plating.corners - start) @ tangent + _OFF_A_VERTEX_MM
    first, second = levels.ravel(), np.roll(levels, -1, axis=1).ravel()
    sides = np.flatnonzero(first * second < 0)
    points = plating.along(sides, first[sides] / (first[sides] - second[sides]))
    # A curved edge's point may miss the plane, which would make the line zigzag.
    points -= np.outer((points - start) @ tangent, tangent)
    distances = np.linalg.norm(points - start, axis=1)
    is_ahead = (points - start) @ inward > -0.5 * distances
    is_kept = is_ahead & (-plating.normals[sides // 3] @ normal > _FACING_AWAY)
    # Plating that wraps round the hull faces away too, but is reached without a break.
    last = start if not is_kept.any() else points[is_kept][distances[is_kept].argmax()]
    while (
        joins := is_ahead & ~is_kept & (np.linalg.norm(points - last, axis=1) < _JOINS_MM)
    ).any():
        added = is_ahead & np.isin(sides // 3, sides[joins] // 3)
        is_kept, last = is_kept | added, points[added][distances[added].argmax()]
    return np.vstack([start, points[is_kept][np.argsort(distances[is_kept])]])


def _least_width(plating: Skin, middle: Floats, inward: Floats) -> float:
    """On a narrow, slanting bay the section leaves by the side, well short of the next support."""
    centre = np.average(plating.centres, axis=0, weights=plating.areas)
    reach = ((plating.corners - middle) @ inward).max()
    return float(min(2 * (centre - middle) @ inward, reach))
