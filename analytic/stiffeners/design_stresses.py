"""Each ply's stiffness and design stresses as part of a stiffener."""

from dataclasses import dataclass
from math import radians, sin, sqrt

from analytic.basis import DesignBasis, Method
from analytic.iso2019.factors import method_factor
from analytic.lamina import Lamina
from analytic.laminates import Ply
from analytic.laminates.design_stresses import DesignPly, design_layers, design_ply
from analytic.materials import Material, Metal, Wood
from analytic.materials.metals import SHEAR_SHARE
from analytic.rules import STANDARD_2019, derived, shared

_METAL = shared(
    "stiffener-metal-stress",
    "metal stiffener design stress",
    "0.7 σ_yw for aluminium and 0.8 σ_y for steel, and their shear stresses",
    ("Table B.2", STANDARD_2019),
)
_WOOD = shared(
    "stiffener-wood-stress",
    "wood stiffener design stress",
    "0.45 of the flexural and shear strengths; 0.4 for solid wood",
)
_OFF_AXIS = derived(
    "stiffener-off-axis",
    "stiffener plies at an angle that no table gives",
    "Each ply alone under the one stress, by Tsai-Hill",
    "Leaves out the support that neighbouring plies give, so errs low",
)
_SHEAR_OF_YIELD_2008 = {"aluminium": 0.4, "steel": 0.45}


@dataclass(frozen=True)
class BeamLayer:
    """One fibre direction of a ply, seen along the stiffener. Design stresses and moduli, MPa."""

    share: float
    modulus: float
    tension: float
    compression: float
    shear_modulus: float
    shear: float


@dataclass(frozen=True)
class StiffenerPly:
    """A core has no sheets: it only passes shear between the skins."""

    ply: Ply
    design: DesignPly
    sheets: tuple[BeamLayer, ...]

    @property
    def modulus(self) -> float:
        return sum(sheet.share * sheet.modulus for sheet in self.sheets)

    @property
    def shear_modulus(self) -> float:
        return sum(sheet.share * sheet.shear_modulus for sheet in self.sheets)


def assessment_factor(material: Material, basis: DesignBasis, method: Method = "enhanced") -> float:
    """k_AM. A stack of plies that each bend with their own modulus is the enhanced method."""
    if basis.edition == 2008 or isinstance(material, Metal):
        return 1.0
    return method_factor(method)


def stiffener_ply(
    ply: Ply, basis: DesignBasis, angle_deg: float = 0.0, method: Method = "enhanced"
) -> StiffenerPly:
    """`angle_deg` is the stiffener's direction in the axes of the ply's laminate."""
    material = ply.material
    k_am, given = assessment_factor(material, basis, method), dict(material.design_stresses)
    if isinstance(material, Metal):
        clause = _METAL.use(basis.edition).reference
        design = DesignPly(material.layers, material.layers, 1.0, clause)
        return StiffenerPly(ply, design, (_metal_sheet(material, basis.edition),))
    if isinstance(material, Wood):
        share = 0.4 if material.form == "solid" else 0.45
        layers = design_layers(material.layers, share * k_am, given)
        design = DesignPly(layers, layers, k_am, _WOOD.use(basis.edition).reference)
    else:
        design = design_ply(material, basis, k_am)
    sheets = []
    for layer in () if ply.is_core else design.stack_layers:
        lamina, angle = layer.lamina, ply.angle_deg + layer.angle_deg - angle_deg
        if not lamina.is_tabulated_at(angle):
            _OFF_AXIS.use()
        if isinstance(material, Wood):
            direct = (lamina.strength(angle, "flexural"),) * 2
        else:
            direct = (lamina.strength(angle, "tension"), lamina.strength(angle, "compression"))
        sheets.append(
            BeamLayer(layer.share, lamina.modulus(angle), *direct, *_in_shear(lamina, angle))
        )
    return StiffenerPly(ply, design, tuple(sheets))


def _metal_sheet(metal: Metal, edition: int) -> BeamLayer:
    given, lamina = dict(metal.design_stresses), metal.layers[0].lamina
    direct = given.get("stiffener_mpa", metal.stiffener_design_mpa)
    shear = SHEAR_SHARE * direct
    if edition == 2008:
        shear = min(shear, _SHEAR_OF_YIELD_2008[metal.family] * metal.yield_mpa)
    return BeamLayer(1.0, lamina.e1, direct, direct, lamina.g12, given.get("shear_mpa", shear))


def _in_shear(lamina: Lamina, angle_deg: float) -> tuple[float, float]:
    """The modulus and the strength under a lone shear stress, of either sign."""
    diagonal = 0.0 if lamina.isotropic else round(sin(radians(2 * angle_deg)) ** 2, 12)
    if diagonal == 1.0 and lamina.diagonal:
        lamina, diagonal = lamina.diagonal, 0.0
    square, s = 1.0 - diagonal, lamina.strengths
    stretching = (1 + 2 * lamina.nu12) / lamina.e1 + 1 / lamina.e2
    weak, strong = sorted((min(s.tension1, s.compression1), min(s.tension2, s.compression2)))
    return (
        1 / (diagonal * stretching + square / lamina.g12),
        1 / sqrt(diagonal * (2 / strong**2 + 1 / weak**2) + square / s.shear**2),
    )
