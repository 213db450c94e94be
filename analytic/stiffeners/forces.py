"""What a uniform pressure asks of a stiffener."""

from analytic.plating.curvature import single_curvature_factor
from analytic.rules import CLASS_GUIDANCE, Status, derived, register, shared
from analytic.stiffeners.profile import Stiffener

FORCES = shared("stiffener-forces", "stiffener design forces", "M_d and F_d, with fixed ends")
WEB_AREA = shared("stiffener-web-area", "stiffener web area", "k_SA of 5 attached, 7.5 floating")
STIFFNESS = register(
    "2008.stiffener-stiffness",
    "2008",
    "FRP stiffener stiffness",
    "Deflection up to 0.05 of the span",
    Status.CONFIRMED,
    CLASS_GUIDANCE,
)
_MIDSPAN = derived(
    "stiffener-midspan",
    "stiffener moment at mid-span",
    "Half of M_d the other way; with simple ends 1.5 times, and no credit for camber",
    "Beam theory under a uniform load",
)


def assumptions(stiffener: Stiffener) -> tuple[str, str]:
    """What these forces take for granted, which only the designer can confirm."""
    ends = "fixed" if stiffener.ends == "fixed" else "simply supported"
    return (
        f"The ends are taken as {ends}, on supports that do not sink.",
        "Members of similar depth that cross do not support each other: with the span taken "
        "between such crossings, the true stress can be 5 times higher. Model them under "
        "[[grillages]].",
    )


def curvature_factor(stiffener: Stiffener, edition: int) -> float:
    """k_CS."""
    if stiffener.k_cs is not None:
        return stiffener.k_cs
    if not stiffener.camber_mm:
        return 1.0
    return single_curvature_factor(stiffener.camber_mm / stiffener.span_mm, edition)


def design_moment(stiffener: Stiffener, pressure_kpa: float, k_cs: float, edition: int) -> float:
    """M_d, N·mm."""
    FORCES.use(edition)
    return 83.33 * k_cs * pressure_kpa * stiffener.spacing_mm * stiffener.span_mm**2 * 1e-6


def design_shear(stiffener: Stiffener, pressure_kpa: float, edition: int) -> float:
    """F_d, N."""
    FORCES.use(edition)
    return 5.0 * pressure_kpa * stiffener.spacing_mm * stiffener.span_mm * 1e-4


def shear_area_factor(stiffener: Stiffener, edition: int) -> float:
    """k_SA."""
    WEB_AREA.use(edition)
    return 7.5 if stiffener.plating is None else 5.0


def least_stiffness(stiffener: Stiffener, pressure_kpa: float, k_cs: float) -> float:
    """EI, N·mm²."""
    STIFFNESS.use()
    load = pressure_kpa * stiffener.spacing_mm * stiffener.span_mm**3
    return float(26.0 * k_cs**1.5 * load * 1e-7 / 0.05)


def moments(stiffener: Stiffener, end_moment: float, k_cs: float) -> list[tuple[str, float]]:
    """Each place to check, with its moment: positive stretches the plating.

    Simple ends keep the rule's end moment too, so that they never ease a stiffener.
    """
    _MIDSPAN.use()
    midspan = end_moment / 2 if stiffener.ends == "fixed" else 1.5 * end_moment / k_cs
    signs = {"plating": (1,), "stiffener": (-1,), "either": (1, -1)}[stiffener.loaded_side]
    return [
        case
        for sign in signs
        for case in (("ends", sign * end_moment), ("mid-span", -sign * midspan))
    ]
