"""Plywood, and solid or laminated timber."""

from math import sqrt

from analytic.basis import DesignBasis
from analytic.errors import ScopeError, require_one_of, require_positive, require_within
from analytic.lamina import Lamina, Strengths
from analytic.materials.material import Layer, Wood
from analytic.rules import derived, ordered, shared
from analytic.tables import WOODS

_PLYWOOD = shared("plywood", "plywood properties", "Flexural strength and modulus of plywood")
_SPECIES = shared("wood-species", "wood properties", "Strengths of wood species")
_PLYWOOD_DEFAULTS = derived(
    "plywood-defaults",
    "shear and in-plane properties of plywood",
    "Per kg/m³: G12 1.0, G13 0.2, shear 0.012, rolling shear 0.003 MPa; ν 0.1; "
    "in-plane strength half the flexural",
    "Low values for structural plywood; the tabulated species have σ_uc of 0.50 to 0.55 σ_uf",
)
_TIMBER_DEFAULTS = derived(
    "timber-defaults",
    "stiffness and cross-grain properties of timber",
    "E 17 MPa per kg/m³; across the grain E/30 and σ_uf/40; G E/16; rolling shear τ_u/5",
    "Low values for clear, dry timber",
)


def plywood(
    name: str,
    basis: DesignBasis,
    *,
    density_kg_m3: float,
    veneers: int,
    thickness_mm: float | None = None,
) -> Wood:
    """Axis 1 is the face grain."""
    require_positive(thickness_mm=thickness_mm)
    require_within("density_kg_m3", density_kg_m3, 300.0, 900.0, "Give the plywood's, in kg/m³.")
    if veneers not in range(5, 16, 2):
        raise ScopeError(
            f"veneers is {veneers}, but the plywood formulas hold for odd numbers from 5 to 15. "
            'For other plywood give documented values, as kind "ply".'
        )
    g, n = density_kg_m3 / 1000.0, veneers
    along = sqrt(g) * (68.0 - 2.0 * n + 0.03 * n**2)
    across = sqrt(g) * (11.0 + 6.5 * n - 0.28 * n**2)
    e1 = g**0.75 * (11400.0 - 580.0 * n + 16.0 * n**2)
    e2 = g**0.75 * (1320.0 * n - 55.0 * n**2 - 1200.0)
    strengths = Strengths(
        along / 2.0, along / 2.0, across / 2.0, across / 2.0, along, across, 12.0 * g, 3.0 * g
    )
    return Wood(
        name=name,
        layers=(Layer(Lamina(e1, e2, 1000.0 * g, 0.1, 200.0 * g, 200.0 * g, strengths)),),
        density_kg_m3=density_kg_m3,
        thickness_mm=thickness_mm,
        form="plywood",
        rules=ordered([_PLYWOOD.use(basis.edition), _PLYWOOD_DEFAULTS.use()]),
    )


def wood(
    name: str,
    basis: DesignBasis,
    *,
    species: str,
    laminated: bool = False,
    e_mpa: float | None = None,
    thickness_mm: float | None = None,
) -> Wood:
    """Axis 1 is the grain. Only laminated wood has a design stress as plating."""
    require_one_of("species", species, WOODS)
    require_positive(e_mpa=e_mpa, thickness_mm=thickness_mm)
    row = WOODS[species]
    e = e_mpa or 17.0 * row["density"]
    flexural, compression, shear = row["flexural"], row["compression"], row["shear"]
    across = flexural / 40.0
    strengths = Strengths(
        compression, compression, across, across, flexural, across, shear, shear / 5.0
    )
    return Wood(
        name=name,
        layers=(Layer(Lamina(e, e / 30.0, e / 16.0, 0.35, e / 16.0, e / 160.0, strengths)),),
        density_kg_m3=row["density"],
        thickness_mm=thickness_mm,
        form="laminated" if laminated else "solid",
        rules=ordered([_SPECIES.use(basis.edition), _TIMBER_DEFAULTS.use()]),
    )
