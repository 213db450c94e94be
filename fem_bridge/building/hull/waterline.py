"""The hull floated at `waterline_z_m`, and held against [craft].

The waterline decides which plating is bottom, and the craft's figures decide its pressure. Where
the two tell of different boats, no verdict can be trusted.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from analytic.craft import Craft
from meshing.hull.axes import Axes
from meshing.hull.errors import HullError
from meshing.hull.floating import Flotation, afloat, afloat_with
from meshing.hull.skin import Skin


class _Bounds(NamedTuple):
    """On the file's figure over the stated one."""

    close: float
    least: float
    most: float


# A draught may be stated with its keel, which errs on the safe side.
_BOUNDS = {
    "loaded_mass_kg": _Bounds(0.2, 0.6, 2.0),
    "waterline_length_m": _Bounds(0.07, 0.75, 1.33),
    "canoe_draught_m": _Bounds(0.21, 0.0, 2.0),
}
_LEAST_IF_BORNE_OUT = 0.3


class _Figure(NamedTuple):
    key: str
    stated: float
    measured: float

    @property
    def is_close(self) -> bool:
        return abs(self.measured / self.stated - 1) <= _BOUNDS[self.key].close

    @property
    def is_possible(self) -> bool:
        return _BOUNDS[self.key].least <= self.measured / self.stated <= _BOUNDS[self.key].most

    @property
    def written(self) -> str:
        return f"{self.measured:.{0 if self.key.endswith('kg') else 2}f}"

    def __str__(self) -> str:
        return f"[craft] has {self.key} = {self.stated:g}, and the file gives {self.written}"


def floated(skin: Skin, axes: Axes, craft: Craft | None) -> tuple[Flotation, list[str]]:
    """With a warning for each figure that is a little off. Raises HullError if one is far off."""
    found, given = afloat(skin), f"waterline_z_m = {axes.origin[2] / 1000:g}"
    keel, top = skin.bounds[:, 2]
    if not keel <= 0 <= top:
        low, high = sorted(axes.to_place(corner)[2] / 1000 for corner in skin.bounds)
        cure = _cure(skin, axes, craft) if craft else "Give it in the file's axes, and check up."
        raise HullError(
            f"{given} misses the hull, which reaches from z = {low:.3f} to {high:.3f} m. {cure}"
        )
    if not craft:
        return found, []
    figures = list(_figures(found, craft))
    if far := _far_off(figures):
        listed = "; ".join(map(str, far))
        if far[0].key != "loaded_mass_kg" and figures[0].is_close:
            cure = f"The waterline fits the mass, so {_settings(far)}, or check scale."
        else:
            cure = _cure(skin, axes, craft)
        raise HullError(f"at {given} the hull is not the boat of [craft]: {listed}. {cure}")
    warnings = [f"at {given}, {each}" for each in figures if not each.is_close]
    if not figures[0].is_close and (level := afloat_with(skin, craft.loaded_mass_kg)):
        warnings[0] += f". That mass floats at z = {_height(level, axes)} m"
    return found, warnings


def _figures(found: Flotation, craft: Craft) -> Iterator[_Figure]:
    measured = (max(found.displacement_kg, 0.0), found.length / 1000, found.draught / 1000)
    for key, value in zip(_BOUNDS, measured, strict=True):
        if stated := getattr(craft, key):
            yield _Figure(key, stated, value)


def _far_off(figures: list[_Figure]) -> list[_Figure]:
    """Where length and draught both bear the waterline out, too great a mass errs safe."""
    mass, *others = figures
    is_borne_out = len(others) == 2 and all(each.is_close for each in others)
    if is_borne_out and _LEAST_IF_BORNE_OUT < mass.measured / mass.stated < 1:
        return []
    return [each for each in figures if not each.is_possible]


def _cure(skin: Skin, axes: Axes, craft: Craft) -> str:
    """All that must change together, so that following it is not refused in turn."""
    level = afloat_with(skin, craft.loaded_mass_kg)
    if level is None:
        return "It cannot float that mass. Check the mass, up and scale, and that no faces overlap."
    far = _far_off(list(_figures(level, craft)))
    also = f", and {_settings(far)}" if far else ""
    return (
        f"It floats {craft.loaded_mass_kg:g} kg at a draught of {level.draught / 1000:.2f} m: if "
        f"that mass is right, set waterline_z_m = {_height(level, axes)}{also}."
    )


def _settings(figures: list[_Figure]) -> str:
    # Rounded down, since no waterline may be longer than its hull.
    pairs = (f"{each.key} = {np.floor(100 * each.measured) / 100:g}" for each in figures)
    return f"set {' and '.join(pairs)}"


def _height(level: Flotation, axes: Axes) -> str:
    return f"{round(axes.to_place(np.full(3, level.height))[2] / 1000, 3) + 0:g}"
