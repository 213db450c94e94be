"""Sandwich cores, and bulking material as a ply or as a core."""

from dataclasses import replace
from typing import Literal

from analytic.basis import DesignBasis
from analytic.errors import ScopeError, require_one_of, require_positive, require_within
from analytic.lamina import Lamina, Strengths
from analytic.materials.coupons import Measured, measured_modulus, measured_strength
from analytic.materials.material import Bulker, Core, Layer
from analytic.rules import (
    BOTH_EDITIONS,
    REVISION_PAPER,
    Status,
    derived,
    ordered,
    register,
    shared,
    tracing,
)
from analytic.tables import CORES

CoreType = Literal["balsa", "pvc-1", "pvc-2", "linear-pvc", "san", "honeycomb"]

# Across the grain or the cells a core has about this share of its through-thickness modulus.
CROSS_GRAIN_SHARE = 0.01
_FAR_ABOVE = 2.0
_MOST_SHEAR_MPA = 50.0

_PROPERTIES = shared("core-properties", "core properties", "Core properties from density")
_CROSS_GRAIN = derived(
    "core-in-plane",
    "in-plane stiffness of balsa and honeycomb",
    "1 % of the through-thickness modulus",
    "The grain and the cells run through the thickness and do not resist bending",
)
_BULKER_ROLE = register(
    "bulker-role",
    BOTH_EDITIONS,
    "bulking material",
    "As a ply it takes bending and shear; as a core, shear alone",
    Status.CONFIRMED,
    REVISION_PAPER,
)
_BULKER_STRESS = derived(
    "bulker-design-stress",
    "design stress of bulking material",
    "Half its documented strength",
    "The share of FRP, and the lowest share of any core",
)


def core(
    name: str,
    basis: DesignBasis,
    *,
    type: CoreType,
    density_kg_m3: float,
    e_mpa: Measured | None = None,
    g_mpa: Measured | None = None,
    nu: float = 0.3,
    shear_mpa: Measured | None = None,
    compression_mpa: Measured | None = None,
    thickness_mm: float | None = None,
) -> Core:
    """`e_mpa` is the modulus through the thickness. What is not given comes from the density."""
    require_one_of("The core type", type, CORES)
    require_positive(density_kg_m3=density_kg_m3, thickness_mm=thickness_mm)
    row = CORES[type]

    def usual(key: str) -> float:
        return float(sum(factor * density_kg_m3**power for factor, power in row["properties"][key]))

    def value(key: str, given: Measured | None) -> float:
        if given is not None:
            reduce = measured_modulus if key in ("e", "g") else measured_strength
            return reduce(f"{key}_mpa", given)
        cure = "Give documented e_mpa, g_mpa and shear_mpa."
        if key not in row["properties"]:
            raise ScopeError(f"The standard has no default properties for {type}. {cure}")
        low, high = row["density"]
        require_within(f"density_kg_m3 of {type}", density_kg_m3, low, high, cure)
        _PROPERTIES.use(basis.edition)
        return usual(key)

    with tracing() as used:
        e, g, shear = value("e", e_mpa), value("g", g_mpa), value("shear", shear_mpa)
        require_within("shear_mpa", shear, 0.0, _MOST_SHEAR_MPA, "Give it in MPa.")
        # No check needs the compressive strength, so it is not demanded of a documented core.
        known = compression_mpa is not None or None in (e_mpa, g_mpa, shear_mpa)
        compression = value("compression", compression_mpa) if known else None
        sheet = _isotropic(e, g, nu, shear, shear, shear)
        if type in ("balsa", "honeycomb"):
            _CROSS_GRAIN.use()
            soft = CROSS_GRAIN_SHARE * e
            sheet = replace(sheet, e1=soft, e2=soft, g12=soft / (2.0 * (1.0 + nu)))
    warnings = tuple(
        f"{name}: {key}_mpa is {found / usual(key):.3g} times the standard's value for its "
        "density. Check it, and its unit."
        for key, found in (("e", e), ("g", g), ("shear", shear))
        if key in row["properties"] and 0 < _FAR_ABOVE * usual(key) < found
    )
    return Core(
        name=name,
        layers=(Layer(sheet),),
        density_kg_m3=density_kg_m3,
        thickness_mm=thickness_mm,
        e_mpa=e,
        g_mpa=g,
        shear_mpa=shear,
        compression_mpa=compression,
        design_share=row["design_share"],
        warnings=warnings,
        rules=ordered(used),
    )


def bulker(
    name: str,
    basis: DesignBasis,
    *,
    role: Literal["ply", "core"],
    density_kg_m3: float,
    e_mpa: Measured,
    g_mpa: Measured,
    shear_mpa: Measured,
    tension_mpa: Measured | None = None,
    compression_mpa: Measured | None = None,
    nu: float = 0.3,
    thickness_mm: float | None = None,
) -> Bulker | Core:
    """Values are the maker's, for the material wetted out: no default ones are in hand."""
    require_one_of("role", role, ("ply", "core"))
    with tracing() as used:
        _BULKER_ROLE.use()
        _BULKER_STRESS.use()
        # A honeycomb is the core that takes no bending and half its shear strength.
        as_core = core(
            name,
            basis,
            type="honeycomb",
            density_kg_m3=density_kg_m3,
            e_mpa=e_mpa,
            g_mpa=g_mpa,
            nu=nu,
            shear_mpa=shear_mpa,
            compression_mpa=compression_mpa,
            thickness_mm=thickness_mm,
        )
    rules = ordered(used - {_CROSS_GRAIN})
    if role == "core":
        return replace(as_core, rules=rules)
    if tension_mpa is None:
        raise ScopeError('A bulker with role "ply" works in bending. Give its tension_mpa.')
    tension = measured_strength("tension_mpa", tension_mpa)
    compression = as_core.compression_mpa or tension
    sheet = _isotropic(as_core.e_mpa, as_core.g_mpa, nu, tension, compression, as_core.shear_mpa)
    return Bulker(
        name=name,
        layers=(Layer(sheet),),
        density_kg_m3=density_kg_m3,
        thickness_mm=thickness_mm,
        rules=rules,
    )


def _isotropic(
    e: float, g: float, nu: float, tension: float, compression: float, shear: float
) -> Lamina:
    require_within("nu", nu, 0.0, 0.5, "Give the material's Poisson's ratio, or leave it out.")
    strengths = Strengths.balanced(tension, compression, min(tension, compression), shear, shear)
    return Lamina(e, e, g, nu, g, g, strengths, isotropic=True)
