"""A laminate as a few layers of solid, since a brick for each ply of each wall is too many."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from analytic.laminates import Laminate, Ply
from fem_bridge.exchange.decks.plies import thickness_modulus
from meshing.arrays import Floats

_VOIGT = np.array([[0, 3, 4], [3, 1, 5], [4, 5, 2]])
_PAIRS = np.array([[0, 1, 2, 0, 0, 1], [0, 1, 2, 1, 2, 2]])
IN_PLANE = np.ix_([0, 1, 3], [0, 1, 3])


@dataclass(frozen=True, eq=False)
class SolidLayer:
    name: str
    thickness: float
    stiffness: Floats
    """(6, 6), in the order 11, 22, 33, 12, 13, 23. Thickness strain is uncoupled."""
    density: float
    """Tonnes/mm³."""

    def standing(self, zero: Floats, normal: Floats) -> "SolidLayer":
        """In axes in which its 0° and its normal are these."""
        axes = np.array([zero, np.cross(normal, zero), normal])
        tensor = self.stiffness[_VOIGT[:, :, None, None], _VOIGT]
        turned = np.einsum("abcd,ai,bj,ck,dl->ijkl", tensor, *[axes] * 4, optimize=True)
        return replace(self, stiffness=turned[*_PAIRS][:, *_PAIRS])


def plating_layers(laminate: Laminate) -> list[SolidLayer]:
    """A single skin keeps its A, B and D. A sandwich keeps its cores, and each skin's A and B."""
    most, found = 2 if laminate.is_sandwich else 3, []
    for is_core, plies in groupby(laminate.plies, lambda ply: ply.is_core):
        own = list(_merged(list(plies)))
        smeared = own if is_core or len(own) <= most else _smeared(own, most)
        # A thin, stiff face can only be matched with a negative modulus behind it.
        found += smeared if all(_is_solid(each) for each in smeared) else own
    return found


def wall_layer(laminate: Laminate) -> SolidLayer:
    """It keeps the laminate's A."""
    return _smeared(list(_merged(laminate.plies)), 1)[0]


def _is_solid(layer: SolidLayer) -> bool:
    return bool(np.linalg.eigvalsh(layer.stiffness[IN_PLANE])[0] > 0)


def _merged(plies: Sequence[Ply]) -> Iterator[SolidLayer]:
    for _, alike in groupby(plies, lambda ply: (ply.material, ply.angle_deg)):
        ply, *others = alike
        stiffness = np.zeros((6, 6))
        stiffness[IN_PLANE], stiffness[4:, 4:] = ply.stiffness, ply.shear_moduli
        stiffness[2, 2] = thickness_modulus(ply.material)
        thickness = sum(each.thickness_mm for each in (ply, *others))
        yield SolidLayer(
            ply.material.name, thickness, stiffness, ply.material.density_kg_m3 * 1e-12
        )


def _smeared(layers: list[SolidLayer], count: int) -> list[SolidLayer]:
    """`count` equal layers, with as many of the moments of the stiffness in the plane."""
    thicknesses = np.array([each.thickness for each in layers])
    shares, powers = thicknesses / thicknesses.sum(), np.arange(1, count + 1)[:, None]
    real, even = np.cumsum([0.0, *shares]), np.linspace(0.0, 1.0, count + 1)
    weights = np.linalg.solve(np.diff(even**powers), np.diff(real**powers))
    stiffnesses = np.array([each.stiffness for each in layers])
    # Through the thickness the plies work in series.
    mixed = np.linalg.inv(np.tensordot(shares, np.linalg.inv(stiffnesses), 1))
    in_plane = np.zeros((6, 6), dtype=bool)
    in_plane[IN_PLANE] = True
    mixed = np.where(in_plane, np.tensordot(weights, stiffnesses, 1), mixed)
    name = " + ".join(dict.fromkeys(each.name for each in layers))
    density = float(shares @ [each.density for each in layers])
    return [SolidLayer(name, float(thicknesses.sum()) / count, each, density) for each in mixed]
