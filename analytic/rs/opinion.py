"""The RS figures for one flat, rectangular panel, from whichever formulas cover it."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Literal

from analytic.errors import ScopeError, require_finite, require_one_of, require_positive
from analytic.laminates import Laminate
from analytic.rs import sandwich_plates, single_skin, strips
from analytic.rs.catalogue import FORMULAS
from analytic.rs.idealised import as_sandwich, as_single_skin, has_isotropic_core, scheme_of
from analytic.rs.sections import SUPPORTS, Support
from analytic.rules import tracing

Quantity = Literal[
    "deflection", "centre stress", "long-edge stress", "core shear", "buckling factor"
]
_UNITS = {"deflection": "mm", "buckling factor": ""}
_HOMOGENEOUS = "Stresses are 6M/t², as in a homogeneous plate."


@dataclass(frozen=True)
class Opinion:
    """A size, without sign. Stresses act across the shorter span.

    `per_resultant` turns another method's moment there (for core shear, its shear force) into the
    same quantity, so that the two can be compared whatever the outer ply is.
    """

    quantity: Quantity
    value: float
    unit: str
    formula: str
    clause: str
    note: str
    per_resultant: float | None = None


def second_opinion(
    laminate: Laminate,
    b_mm: float,
    l_mm: float,
    pressure_kpa: float,
    support: Support,
    n_b: float = 0.0,
    n_l: float = 0.0,
    n_bl: float = 0.0,
) -> tuple[Opinion, ...]:
    """Nothing, where no formula is in range. In-plane forces are in N/mm, tension positive."""
    require_positive(b_mm=b_mm, l_mm=l_mm)
    require_finite(pressure_kpa=pressure_kpa, n_b=n_b, n_l=n_l, n_bl=n_bl)
    require_one_of("support", support, SUPPORTS)
    figures: list[Opinion] = []
    # An ISO result must not list RS among the rules that it rests on.
    with tracing(detached=True):
        with suppress(ScopeError):
            if pressure_kpa:
                bending = _sandwich_bending if laminate.is_sandwich else _single_skin_bending
                figures += bending(laminate, b_mm, l_mm, abs(pressure_kpa), support)
        with suppress(ScopeError):
            # The circular has no formula for forces that act together.
            if [n_b, n_l, n_bl].count(0) == 2 and max(n_b, n_l) <= 0:
                figures += _buckling(laminate, b_mm, l_mm, support, n_b, n_l, n_bl)
    return tuple(figures)


def _figures(
    function: Callable[..., Any],
    values: dict[Quantity, float],
    per_resultant: dict[Quantity, float] | None = None,
    note: str = "",
) -> list[Opinion]:
    formula = FORMULAS[function.__name__]
    return [
        Opinion(
            quantity,
            value,
            _UNITS.get(quantity, "MPa"),
            formula.name,
            formula.clause,
            f"{formula.note} {note}".strip(),
            (per_resultant or {}).get(quantity),
        )
        for quantity, value in values.items()
        if value
    ]


def _single_skin_bending(
    laminate: Laminate, b_mm: float, l_mm: float, pressure_kpa: float, support: Support
) -> list[Opinion]:
    plate = as_single_skin(laminate)
    # Direction 1 follows the shorter side.
    if b_mm > l_mm:
        plate = plate.turned()
    width, length = sorted((b_mm, l_mm))
    formula = single_skin.plate_bending
    result = formula(plate, length, width, pressure_kpa, support, scheme_of(laminate))
    values: dict[Quantity, float] = {
        "deflection": result.deflection_mm,
        "centre stress": result.centre_stress_short_mpa,
        "long-edge stress": result.long_edge_stress_mpa,
    }
    stress = 6 / plate.thickness_mm**2
    return _figures(
        formula, values, {"centre stress": stress, "long-edge stress": stress}, _HOMOGENEOUS
    )


def _sandwich_bending(
    laminate: Laminate, b_mm: float, l_mm: float, pressure_kpa: float, support: Support
) -> list[Opinion]:
    section = as_sandwich(laminate)
    width, length = sorted((b_mm, l_mm))
    stress = section.plate_modulus * laminate.thickness / 2 / section.bending
    factors: dict[Quantity, float] = {
        "centre stress": stress,
        "long-edge stress": stress,
        "core shear": 1 / section.skin_distance,
    }
    values: dict[Quantity, float]
    with suppress(ScopeError):
        if has_isotropic_core(laminate):
            strip = strips.strip_under_pressure(section, width, length, pressure_kpa, support)
            values = {
                "deflection": strip.deflection_mm,
                "centre stress": strip.midspan_skin_stress_mpa,
                "long-edge stress": strip.skin_stress_mpa if support == "clamped" else 0.0,
                "core shear": strip.core_shear_mpa,
            }
            return _figures(strips.strip_under_pressure, values, factors)
    if support == "clamped":
        held = sandwich_plates.clamped_sandwich_bending(section, length, width, pressure_kpa)
        values = {"deflection": held.deflection_mm, "long-edge stress": held.long_edge_stress_mpa}
        return _figures(sandwich_plates.clamped_sandwich_bending, values, factors)
    simple = sandwich_plates.simple_sandwich_bending(section, length, width, pressure_kpa)
    values = {
        "deflection": simple.deflection_mm,
        "centre stress": simple.centre_stress_short_mpa,
        "core shear": simple.long_edge_core_shear_mpa,
    }
    return _figures(sandwich_plates.simple_sandwich_bending, values, factors)


def _buckling(
    laminate: Laminate,
    b_mm: float,
    l_mm: float,
    support: Support,
    n_b: float,
    n_l: float,
    n_bl: float,
) -> list[Opinion]:
    """One of the three forces acts. The length runs along a compression, or the longer side."""
    along_b = bool(n_b) or (bool(n_bl) and b_mm >= l_mm)
    length, width = (b_mm, l_mm) if along_b else (l_mm, b_mm)
    force = abs(n_b + n_l + n_bl)
    if laminate.is_sandwich:
        if n_bl or not has_isotropic_core(laminate):
            return []
        cored = sandwich_plates.sandwich_buckling
        load = cored(as_sandwich(laminate), length, width, support, support).critical_load_n_mm
        return _figures(cored, {"buckling factor": load / force})
    parallel = scheme_of(laminate) == "parallel"
    if support != "simple" or (n_bl and not parallel):
        return []
    formula = single_skin.diagonal_compression_buckling
    if parallel:
        formula = single_skin.shear_buckling if n_bl else single_skin.compression_buckling
    plate = as_single_skin(laminate)
    load = formula(plate if along_b else plate.turned(), length, width).critical_load_n_mm
    return _figures(formula, {"buckling factor": load / force})
