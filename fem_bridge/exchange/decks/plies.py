"""A laminate as other solvers take it: orthotropic materials, and layers that name them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analytic.laminates import Laminate, Ply
from analytic.materials import Core, Material
from meshing.arrays import Floats


class DeckError(ValueError):
    """The member holds something that the format cannot carry. The message names it."""


@dataclass(frozen=True)
class Orthotropic:
    """MPa and tonnes/mm³, in the ply's own axes. A multiaxial fabric is one smeared material.

    Thickness strain is left uncoupled (ν13 = ν23 = 0), since the standard gives no such ratios.
    """

    name: str
    e1: float
    e2: float
    e3: float
    nu12: float
    g12: float
    g13: float
    g23: float
    density: float


@dataclass(frozen=True)
class DeckPly:
    material: int
    """Its place in `Layups.materials`."""
    thickness: float
    angle_deg: float
    """Above −90 and up to 90."""


@dataclass(frozen=True)
class Layups:
    """One stack, from the wet face, for the panel and then for each of its regions."""

    materials: tuple[Orthotropic, ...]
    stacks: tuple[tuple[DeckPly, ...], ...]

    @classmethod
    def of(cls, laminates: Sequence[Laminate]) -> "Layups":
        numbers: dict[Orthotropic, int] = {}
        stacks = tuple(
            tuple(
                DeckPly(
                    numbers.setdefault(_orthotropic(ply.material), len(numbers)),
                    float(ply.thickness_mm),
                    90.0 - (90.0 - ply.angle_deg) % 180.0,
                )
                for ply in laminate.plies
            )
            for laminate in laminates
        )
        return cls(tuple(numbers), stacks)


def ply_axes(axes: Floats, angle_deg: float) -> Floats:
    """(..., 2, 3): along the fibres of a ply and across them, from its laminate's axes."""
    cosine, sine = np.cos(np.radians(angle_deg)), np.sin(np.radians(angle_deg))
    return np.asarray(np.array([[cosine, sine], [-sine, cosine]]) @ axes)


def thickness_modulus(material: Material) -> float:
    sheet = material.layers[0].lamina
    return material.e_mpa if isinstance(material, Core) else min(sheet.e1, sheet.e2)


def _orthotropic(material: Material) -> Orthotropic:
    ply = Ply(material, 1.0)
    stiffness, shear = ply.stiffness, ply.shear_moduli
    if np.abs(stiffness[:2, 2]).max() > 1e-9 * stiffness.max():
        raise DeckError(
            f"{material.name} is not orthotropic in its own axes, so no material card describes "
            "it. List its fibre directions as plies of their own"
        )
    compliance = np.linalg.inv(stiffness)
    e1, e2, g12 = (1 / np.diag(compliance)).tolist()
    return Orthotropic(
        name=material.name,
        e1=e1,
        e2=e2,
        e3=thickness_modulus(material),
        nu12=float(-compliance[0, 1] * e1),
        g12=g12,
        g13=float(shear[0, 0]),
        g23=float(shear[1, 1]),
        density=material.density_kg_m3 * 1e-12,
    )
