"""Stresses near sharp corners: whether they grow without limit, and what stands in for them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from meshing.arrays import Floats, Indices, Mask
from meshing.mesher.grading import corner_size
from meshing.model.corners import Corner
from meshing.model.panel import PanelModel
from meshing.solver.solution import Solution
from validation.results import Singularity
from validation.strength import Strength

_RING_RATIO = 2.5
_RINGS = 4
_RAYS = 24
_LEAST_GROWTH = 0.02
"""Between the two innermost rings, as a share of the stress. Less is the mesh's own noise."""
_LEAST_PERSISTENCE = 0.85
"""The growth between two rings over that between the next two. It is 1 for a logarithm."""
_LEAST_SHARE = 0.25
"""Of the panel's peak. A weaker singularity passes the peak only at distances far under a ply's."""


@dataclass(frozen=True, eq=False)
class Readings:
    """Resultants (n, 8) that compete for the peak, with their plan points and regions."""

    plan: Floats
    resultants: Floats
    regions: Indices

    def where(self, chosen: Mask | Indices) -> "Readings":
        return Readings(self.plan[chosen], self.resultants[chosen], self.regions[chosen])

    @classmethod
    def joined(cls, parts: Sequence["Readings"]) -> "Readings":
        return cls(
            np.concatenate([part.plan for part in parts]),
            np.concatenate([part.resultants for part in parts]),
            np.concatenate([part.regions for part in parts]),
        )


def innermost_radius(model: PanelModel) -> float:
    """Nearer to a corner than this, the field is the last element's and not the panel's."""
    return 2 * corner_size(model)


def stand_off(model: PanelModel) -> float:
    """How far from a singular corner the stress is the plating's own again."""
    thickness = min(each.thickness for each in model.stiffnesses)
    return max(min(3 * thickness, model.shape.span / 20), innermost_radius(model))


class CornerField:
    """The field on rays from one corner."""

    def __init__(self, model: PanelModel, solution: Solution, corner: Corner) -> None:
        self.corner, self._solution = corner, solution
        edges = np.arctan2(corner.directions[:, 1], corner.directions[:, 0])
        # An edge may part two laminates, or curve away: so take a ray on either side of it too.
        angles = np.concatenate(
            [(np.arange(_RAYS) + 0.5) * 2 * np.pi / _RAYS, edges, edges - 0.02, edges + 0.02]
        )
        self._directions = np.column_stack([np.cos(angles), np.sin(angles)])
        resultants, regions = self._along(
            innermost_radius(model) * _RING_RATIO ** np.arange(_RINGS)
        )
        whole = (regions == regions[:, :1]).all(axis=1) & (regions[:, 0] >= 0)
        self._rings, self._regions = resultants[whole], regions[whole, 0]

    def _along(self, radii: Floats) -> tuple[Floats, Indices]:
        """Resultants (rays, radii, 8), and the regions, which are −1 off the plating."""
        points = self.corner.point + self._directions[:, None] * radii[:, None]
        found, samples = self._solution.at(points.reshape(-1, 2))
        resultants, regions = np.zeros((points.size // 2, 8)), np.full(points.size // 2, -1)
        resultants[found], regions[found] = samples.resultants, samples.regions
        return resultants.reshape(-1, len(radii), 8), regions.reshape(-1, len(radii))

    def growth(self, strength: Strength, panel_peak: float) -> tuple[int, float] | None:
        """The worst check that grows without limit here, and its exponent."""
        if not len(self._regions):
            return None
        table = strength.table(self._rings.reshape(-1, 8), np.repeat(self._regions, _RINGS))
        by_ring = table.reshape(len(table), -1, _RINGS).max(axis=1)
        rises = -np.diff(by_ring, axis=1)
        # This difference removes the part that is linear in the distance: the ordinary gradient.
        inner, outer = (rises[:, :-1] - rises[:, 1:] / _RING_RATIO).T
        nearest = by_ring[:, 0]
        grows = (
            (np.minimum(inner, rises[:, 0]) > _LEAST_GROWTH * nearest)
            & (inner > _LEAST_PERSISTENCE * outer)
            & (nearest > _LEAST_SHARE * panel_peak)
        )
        if not grows.any():
            return None
        row = int(np.argmax(nearest * grows))
        # The plain slope on logarithmic axes, which the smooth part of the stress can only lower.
        return row, math.log(nearest[row] / by_ring[row, 1], _RING_RATIO)

    def at_corner(self) -> Readings:
        """A bounded field, carried along each ray into the corner."""
        first, second = self._rings[:, 0], self._rings[:, 1]
        resultants = first + (first - second) / (_RING_RATIO - 1)
        return Readings(np.tile(self.corner.point, (len(first), 1)), resultants, self._regions)

    def at_distance(self, radius: float) -> Readings:
        resultants, regions = self._along(np.array([radius]))
        plan = self.corner.point + radius * self._directions
        return Readings(plan, resultants[:, 0], regions[:, 0]).where(regions[:, 0] >= 0)

    def hot_spot(self, radius: float, others: Floats) -> Readings:
        """The stress at the corner without its singular part: carried in from two radii and one.

        A ray that passes near one of the `others` has no such stress to give.
        """
        radii = np.array([radius, 2 * radius])
        resultants, regions = self._along(radii)
        points = self.corner.point + self._directions[:, None] * radii[:, None]
        nearest = np.linalg.norm(points[:, :, None] - others, axis=-1).min((1, 2), initial=np.inf)
        plan = np.tile(self.corner.point, (len(points), 1))
        readings = Readings(plan, 2 * resultants[:, 0] - resultants[:, 1], regions[:, 0])
        is_whole = (regions[:, 0] >= 0) & (regions[:, 0] == regions[:, 1])
        return readings.where(is_whole & (nearest >= radius))

    def averaged(self, distance: float) -> Readings:
        """The mean along each ray, over as much of `distance` as lies in one laminate."""
        stations, weights = np.polynomial.legendre.leggauss(16)
        # In the cube root of the distance a singular stress is smooth enough for Gauss's rule.
        roots = (stations + 1) / 2
        resultants, regions = self._along(distance * roots**3)
        own = regions[:, len(roots) // 3]
        shares = 1.5 * weights * roots**2 * (regions == own[:, None])
        covered = shares.sum(axis=1)
        means = (shares[..., None] * resultants).sum(axis=1) / covered[:, None]
        readings = Readings(np.tile(self.corner.point, (len(own), 1)), means, own)
        return readings.where((own >= 0) & (covered > 0.5))


def corner_readings(
    model: PanelModel,
    field: CornerField,
    strength: Strength,
    panel_peak: float,
    averaging: float | None,
    others: Floats,
) -> tuple[Readings, float, Singularity | None]:
    """What stands for the field near one corner, the radius within which it does, and why.

    An average may be longer than the singularity, so the stress beyond that is kept as it is.
    """
    growth = field.growth(strength, panel_peak)
    if growth is None:
        radius = innermost_radius(model)
        return Readings.joined([field.at_corner(), field.at_distance(radius)]), radius, None
    distance = max(averaging, innermost_radius(model)) if averaging else stand_off(model)
    radius = min(distance, stand_off(model))
    readings = field.at_distance(radius)
    if averaging:
        ordinary = field.hot_spot(stand_off(model), others)
        readings = Readings.joined([field.averaged(distance), ordinary, readings])
    (x, y), (row, exponent) = field.corner.point, growth
    singularity = Singularity(
        (float(x), float(y)),
        field.corner.what,
        strength.name(row),
        exponent,
        distance,
        bool(averaging),
    )
    return readings, radius, singularity
