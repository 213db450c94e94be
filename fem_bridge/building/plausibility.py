"""Sizes and pressures that no boat has, which were probably typed in another unit.

The bounds are ours. A value that is typed with its unit is taken as meant.
"""

import contextlib
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from analytic.pressures.areas import Area
from fem_bridge.building.context import Context
from fem_bridge.building.loading import loading_of
from fem_bridge.faults import AlreadyReported
from fem_bridge.reading.files.tables import Entry
from fem_bridge.reading.keys.loads import LoadKeys
from fem_bridge.reading.keys.placement import PlacementKeys
from fem_bridge.reading.keys.shapes import Sides

# Plating is tiny if it is narrower than a width here, and no longer than the length beside it.
# That covers inches and centimetres, and spares long strips such as chine flats.
_TINY_PLATES_MM = ((50, math.inf), (100, 600), (130, 260))
_LEAST_MM = {"span_mm": 200, "spacing_mm": 100}
_LONGEST_HULL_M = 24.0
_LEAST_KPA = 1.0
_LEAST_IMPERFECTION_MM = 0.05
_LEAST_CURVATURE_FACTOR = 0.5
_LEAST_OF_A_PATCH = {"force_n": (50, "N", "kN"), "pressure_kpa": (_LEAST_KPA, "kPa", "MPa")}
# A pressure in psi that is taken for kPa is a seventh of itself.
_LEAST_SHARE_OF_STANDARD = 0.25


def is_tiny_plate(short_mm: float, long_mm: float) -> bool:
    """True for sides that are doubted unless they are typed with their unit."""
    return any(short_mm < width and long_mm <= length for width, length in _TINY_PLATES_MM)


def plate_doubts(sides: Sides, context: Context, entry: Entry) -> Iterator[str]:
    short, long = min(size for _, size in sides), max(size for _, size in sides)
    if is_tiny_plate(short, long):
        small = [(key, size) for key, size in sides if size < _TINY_PLATES_MM[-1][0]]
        yield from _too_small(small, "a panel", entry)
    yield from _larger_than_craft(sides, context)


def is_odd_span(span_mm: float, spacing_mm: float) -> bool:
    """True for a span that is doubted unless it is typed with its unit."""
    return span_mm < _LEAST_MM["span_mm"] or spacing_mm > 1.5 * span_mm


def stiffener_doubts(
    span_mm: float, spacing_mm: float, context: Context, entry: Entry
) -> Iterator[str]:
    sizes = [("span_mm", span_mm), ("spacing_mm", spacing_mm)]
    small = [(key, size) for key, size in sizes if size < _LEAST_MM[key]]
    yield from _too_small(small, "a stiffener", entry)
    if not small and is_odd_span(span_mm, spacing_mm) and not entry.has_unit("span_mm"):
        yield (
            f"spacing_mm is {spacing_mm:g} and span_mm only {span_mm:g}, so they may be swapped. "
            f'The span runs along the stiffener. Type "{span_mm:g} mm" to confirm it.'
        )
    yield from _larger_than_craft(sizes, context)


def option_doubts(k_c: float | None, imperfection_mm: float | None) -> Iterator[str]:
    yield from curvature_doubts("k_c", k_c)
    if imperfection_mm and imperfection_mm < _LEAST_IMPERFECTION_MM:
        yield (
            f"imperfection_mm is {imperfection_mm:g}, which is truer than any panel is built. "
            "Give it in mm, or 0 to take the panel as drawn."
        )


def curvature_doubts(key: str, factor: float | None) -> Iterator[str]:
    if factor is not None and factor < _LEAST_CURVATURE_FACTOR:
        yield (
            f"{key} is {factor:g}, and the rule never goes under {_LEAST_CURVATURE_FACTOR:g}. "
            "Check it, or leave it out and give the camber."
        )


def depth_doubts(depth_m: float, context: Context) -> Iterator[str]:
    if context.craft and depth_m > context.craft.hull_length_m / 2:
        yield (
            f"depth_m is {depth_m:g} m, which is over half the hull's length. Give it in metres, "
            "or type its unit."
        )


def pressure_doubts(pressure_kpa: float | None, entry: Entry) -> Iterator[str]:
    if pressure_kpa and pressure_kpa < _LEAST_KPA and not entry.has_unit("pressure_kpa"):
        yield _too_low(pressure_kpa, "less than any part of a boat is designed for")


def placed_pressure_doubts(
    member: PlacementKeys, area: Area, context: Context, entry: Entry
) -> Iterator[str]:
    """Where the member's place is given too, its stated pressure is held against the standard's."""
    stated, standard = member.pressure_kpa, 0.0
    if stated and member.zone and not entry.has_unit("pressure_kpa"):
        # Beside a stated pressure, the keys of the standard's need not be complete.
        with contextlib.suppress(ValueError, AlreadyReported):
            unstated = member.model_copy(update={"pressure_kpa": None})
            standard = loading_of(unstated, context).on(area).pressure_kpa
    if stated and stated < _LEAST_SHARE_OF_STANDARD * standard:
        yield _too_low(stated, f"far below the standard's {standard:.3g} kPa for this place")
    else:
        yield from pressure_doubts(stated, entry)


def load_doubts(loads: Sequence[LoadKeys], entry: Entry) -> Iterator[str]:
    for index, load in enumerate(loads):
        typed = replace(entry, values=entry.values["loads"][index], with_units=())
        for key, (least, unit, larger) in _LEAST_OF_A_PATCH.items():
            size = abs(getattr(load, key, None) or 0)
            if 0 < size < least and not typed.has_unit(key):
                yield (
                    f"{key} of load {index + 1} is read as {size:g} {unit}, which is very little. "
                    f'Type its unit, as in "{size:g} {larger}", or "{size:g} {unit}" to confirm.'
                )


def _too_low(pressure_kpa: float, why: str) -> str:
    return (
        f"pressure_kpa is read as {pressure_kpa:g} kPa, which is {why}. Type its unit, as in "
        f'"{pressure_kpa:g} bar" or "{pressure_kpa:g} psi", or "{pressure_kpa:g} kPa" to confirm.'
    )


def _too_small(sizes: Sides, member: str, entry: Entry) -> Iterator[str]:
    if bare := {key: size for key, size in sizes if not entry.has_unit(key)}:
        read = " and ".join(f"{key} gives {size:g} mm" for key, size in bare.items())
        size = min(bare.values())
        yield (
            f"{read}, which is very small for {member}. Type each size with its unit, as in "
            f'"{size:g} cm" or "{size:g} in", or "{size:g} mm" to confirm.'
        )


def _larger_than_craft(sizes: Sides, context: Context) -> Iterator[str]:
    key, size = max(sizes, key=lambda each: each[1])
    length = context.craft.hull_length_m if context.craft else _LONGEST_HULL_M
    if size > 1000 * length:
        hull = "the hull's length" if context.craft else "the length of any small craft"
        yield (
            f"{key} gives {size / 1000:g} m, which is more than {hull}, {length:g} m. Give "
            "the size between supports, in mm or with its unit."
        )
