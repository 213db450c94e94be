"""Steel and aluminium: Annex B."""

from math import inf
from typing import get_args

from analytic.basis import DesignBasis
from analytic.errors import ScopeError, require_one_of, require_positive, require_within
from analytic.lamina import Lamina, Strengths
from analytic.materials.material import Layer, Metal, MetalFamily
from analytic.rules import STANDARD_2019, derived, ordered, shared, tracing
from analytic.tables import METALS, AlloyRow

MODULUS = {"steel": 210_000.0, "aluminium": 70_000.0}
DENSITY = {"steel": 7850.0, "aluminium": 2660.0}
SHEAR_SHARE = 0.58

_STRENGTHS = shared(
    "metal-strengths",
    "metal properties",
    "Strengths of steel and aluminium alloys",
    ("Tables B.1 and B.2", STANDARD_2019),
)
_PROFILE = derived(
    "profile-alloy-plating",
    "heat-treatable alloys as plating",
    "The plating formula of Table B.1 on the strengths of Table B.2",
    "Table B.1 lists no heat-treatable alloy",
)
_FAMILIES: tuple[MetalFamily, ...] = ("steel", "aluminium")


def alloys() -> dict[str, tuple[MetalFamily, AlloyRow]]:
    """The rows of Annex B by each of their names."""
    rows = ((family, row) for family in _FAMILIES for row in METALS[family])
    return {name: (family, row) for family, row in rows for name in row["names"]}


def metal(
    name: str,
    basis: DesignBasis,
    *,
    alloy: str | None = None,
    welded: bool = True,
    nu: float = 0.3,
    family: MetalFamily | None = None,
    ultimate_mpa: float | None = None,
    yield_mpa: float | None = None,
    e_mpa: float | None = None,
    density_kg_m3: float | None = None,
    thickness_mm: float | None = None,
) -> Metal:
    """An `alloy` of Annex B, or a `family` with documented strengths in the condition as built."""
    require_positive(
        ultimate_mpa=ultimate_mpa,
        yield_mpa=yield_mpa,
        e_mpa=e_mpa,
        density_kg_m3=density_kg_m3,
        thickness_mm=thickness_mm,
    )
    require_within("nu", nu, 0.0, 0.5, "Give the metal's Poisson's ratio, or leave it out.")
    row: AlloyRow = {}
    with tracing() as used:
        if alloy is not None:
            family, row = _row(alloy)
            _STRENGTHS.use(basis.edition)
            ultimate_mpa = ultimate_mpa or float(row["ultimate"][welded])
            yield_mpa = yield_mpa or float(row["yield_strength"][welded])
            if row.get("profile"):
                _PROFILE.use()
    if family is None or ultimate_mpa is None or yield_mpa is None:
        raise ScopeError("Give a metal's alloy, or else its family, ultimate_mpa and yield_mpa.")
    require_one_of("family", family, get_args(MetalFamily))
    if yield_mpa > ultimate_mpa:
        raise ScopeError(
            f"yield_mpa ({yield_mpa:g}) is above ultimate_mpa ({ultimate_mpa:g}). Check both."
        )
    cap = row.get("welded_cap", inf) if welded else inf
    plating = min(0.6 * ultimate_mpa, 0.9 * yield_mpa, cap)
    stiffener = min((0.8 if family == "steel" else 0.7) * yield_mpa, cap)
    if family == "aluminium" and not welded:
        stiffener = plating
    e = e_mpa or MODULUS[family]
    g, shear = e / (2.0 * (1.0 + nu)), SHEAR_SHARE * ultimate_mpa
    strengths = Strengths.balanced(ultimate_mpa, ultimate_mpa, ultimate_mpa, shear, shear)
    listed = row.get("thickness")
    return Metal(
        name=name,
        layers=(Layer(Lamina(e, e, g, nu, g, g, strengths, isotropic=True)),),
        density_kg_m3=density_kg_m3 or DENSITY[family],
        thickness_mm=thickness_mm,
        family=family,
        welded=welded,
        ultimate_mpa=ultimate_mpa,
        yield_mpa=yield_mpa,
        plating_design_mpa=plating,
        stiffener_design_mpa=stiffener,
        listed_thickness_mm=(listed[0], listed[1]) if listed else None,
        rules=ordered(used),
    )


def _row(alloy: str) -> tuple[MetalFamily, AlloyRow]:
    rows = alloys()
    spelt = {_plain(name): name for name in rows}
    name = spelt.get(_plain(alloy), alloy)
    require_one_of("alloy", name, rows)
    return rows[name]


def _plain(alloy: str) -> str:
    """So that "EN AW-5083 H111" finds "5083-H111"."""
    letters = "".join(filter(str.isalnum, alloy.upper()))
    return letters.removeprefix("ENAW").removeprefix("AA")
