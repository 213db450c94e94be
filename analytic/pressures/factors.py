"""The factors and base pressures that several zones share."""

from math import sqrt

from analytic.craft import Craft, Zone
from analytic.pressures.areas import Area, PlateArea
from analytic.pressures.load_case import LoadCase
from analytic.rules import IMPLEMENTATION, IMPLEMENTATIONS, REVISION_PAPER, Status, rule, shared

SAIL_LOAD_FACTOR = 3.0
MOST_LOAD_FACTOR = 7.0
DEADRISES_DEG = (10.0, 30.0)

_LOAD_FACTOR = shared(
    "n-cg",
    "dynamic load factor",
    "n_CG of a motor craft, which 2019 calls k_DYN: at least the lesser of its formulas, up to 7",
    ("dynamic load factor", IMPLEMENTATIONS),
)
_LONGITUDINAL = shared(
    "k-l-linear", "longitudinal factor", "k_L, from 0.167 n_CG aft to 1 at 0.6 L_WL"
)
_AREA = shared("k-ar", "area factor", "k_AR", ("area factor", IMPLEMENTATIONS))
_PLANING_AREA = shared("k-r-planing", "area factor in the planing mode", "k_R = 1")
_DESIGN_AREA = shared("design-area", "design area", "A_D, at most 2.5 b² for a plate")
_LEAST_AREA_FACTOR = shared("k-ar-least", "least area factor", "k_AR of at least 0.25 to 0.5")
_SLAMMING = shared(
    "k-sls", "light sailing craft factor", "k_SLS", ("light sailing craft factor", IMPLEMENTATIONS)
)
_INSHORE = shared("k-sls-inshore", "light sailing craft factor", "k_SLS = 1 in categories C and D")
_SAIL_BASES = shared(
    "sail-bases", "sail base pressures", "B_S and D", ("sail base pressures", IMPLEMENTATIONS)
)


def clamp(value: float, low: float, high: float) -> float:
    return min(max(value, low), high)


def load_factor(craft: Craft, edition: int) -> float:
    """n_CG."""
    return min(uncapped_load_factor(craft, edition), MOST_LOAD_FACTOR)


def uncapped_load_factor(craft: Craft, edition: int) -> float:
    """Above 3, 2008 allows either formula, and 2019 takes the lesser.

    This choice is never below the lesser, and never falls as V rises.
    """
    if craft.chine_beam_m is None or craft.deadrise_deg is None or craft.type == "sail":
        return SAIL_LOAD_FACTOR
    _LOAD_FACTOR.use(edition)
    beam, speed, mass = craft.chine_beam_m, craft.design_speed_kn, craft.loaded_mass_kg
    deadrise = clamp(craft.deadrise_deg, *DEADRISES_DEG)
    slenderness = craft.waterline_length_m / (10.0 * beam) + 0.084
    first = 0.32 * slenderness * (50.0 - deadrise) * speed**2 * beam**2 / mass
    second: float = 0.5 * speed / mass**0.17
    return min(first, max(second, 3.0))


def longitudinal_factor_2008(position: float, n_cg: float, edition: int) -> float:
    """k_L at `position` = x / L_WL."""
    _LONGITUDINAL.use(edition)
    aft_value = 0.167 * clamp(n_cg, 3.0, 6.0)
    return min(1.0, aft_value + (1.0 - aft_value) * clamp(position, 0.0, 0.6) / 0.6)


@rule(
    "2019.k-l",
    "2019",
    "longitudinal factor",
    "k_L, which goes on falling aft of the waterline",
    Status.CONFIRMED,
    f"{IMPLEMENTATION}; {REVISION_PAPER}",
)
def longitudinal_factor_2019(position: float, k_dyn: float) -> float:
    return clamp((1.667 - 0.222 * k_dyn) * position + 0.133 * k_dyn, 0.0, 1.0)


def area_factor(craft: Craft, area: Area, planing: bool, edition: int) -> float:
    """k_AR, before any least value."""
    _AREA.use(edition)
    _DESIGN_AREA.use(edition)
    if planing:
        _PLANING_AREA.use(edition)
    k_r = 1.0 if planing else area.displacement_factor
    return clamp(k_r * 0.1 * craft.loaded_mass_kg**0.15 / area.design_area_m2**0.3, 0.0, 1.0)


def least_area_factor(case: LoadCase, zone: Zone) -> float:
    _LEAST_AREA_FACTOR.use(case.edition)
    is_sandwich = isinstance(case.area, PlateArea) and case.area.sandwich
    if not is_sandwich or zone not in ("bottom", "side"):
        return 0.25
    if case.craft.category[0] == "A" and (zone == "bottom" or case.craft.type == "sail"):
        return clamp(0.4 + 0.5 * (case.position - 0.4), 0.4, 0.5)
    return 0.4


def slamming_factor(craft: Craft, edition: int) -> float | None:
    """k_SLS, for light and stable sailing craft. None if it needs the righting lever."""
    _SLAMMING.use(edition)
    length = craft.waterline_length_m
    if craft.loaded_mass_kg > 5.0 * length**3:
        return 1.0
    if craft.category in ("C", "D"):
        _INSHORE.use(edition)
        return 1.0
    if craft.righting_lever_m is None:
        return None
    return max(1.0, sqrt(10.0 * craft.righting_lever_m * sqrt(length) / craft.mass_term))


def sail_bottom_base(case: LoadCase) -> float:
    _SAIL_BASES.use(case.edition)
    craft, k_sls = case.craft, slamming_factor(case.craft, case.edition)
    if k_sls is None:
        harmless = craft.mass_term / (10.0 * sqrt(craft.waterline_length_m))
        case.doubts.append(
            "This is a light sailing craft (loaded mass up to 5 L_WL³), so the slamming factor "
            f"k_SLS raises the pressure if its righting lever passes {harmless:.2f} m. k_SLS is "
            "taken as 1: give the craft's righting_lever_m, the largest GZ up to 60° of heel."
        )
    k_sls = case.noted("k_SLS", k_sls or 1.0)
    return case.noted("B_S_kpa", (2.0 * craft.mass_term + 18.0) * k_sls)


def deck_base(case: LoadCase) -> float:
    craft = case.craft
    if craft.type == "sail":
        _SAIL_BASES.use(case.edition)
        return case.noted("D_kpa", 0.5 * craft.mass_term + 12.0)
    base = 0.35 * craft.waterline_length_m + 14.6
    if case.edition == 2019:
        base = max(base, motor_deck_base_2019(craft))
    return case.noted("D_kpa", base)


@rule(
    "2019.motor-deck-base",
    "2019",
    "motor deck base pressure",
    "D = 0.31 m^0.33 + 12, or that of 2008 if it is larger",
    Status.SINGLE_SOURCE,
    IMPLEMENTATION,
)
def motor_deck_base_2019(craft: Craft) -> float:
    return 0.31 * craft.mass_term + 12.0
