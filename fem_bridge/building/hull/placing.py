"""The file's faces as this boat's hull: scaled, turned, floated and held against [craft]."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from analytic.craft import Craft
from fem_bridge.reading.keys.hull import UNITS_MM, HullKeys
from meshing.arrays import Floats
from meshing.hull.axes import Axes
from meshing.hull.creases import HARD_CORNER
from meshing.hull.errors import HullError
from meshing.hull.files.faces import Faces
from meshing.hull.lines import is_blunt_forward, waterline_ends
from meshing.hull.skin import Skin
from meshing.hull.whole import Hull, whole_hull

_SAME_BOAT = 1.5
"""A file this many times longer or shorter than [craft] says is refused."""
_CLOSE = 0.07
_ANY_BOAT_M = (1.0, 60.0)


@dataclass(frozen=True, eq=False)
class PlacedHull:
    hull: Hull
    axes: Axes
    waterline_length_m: float
    warnings: tuple[str, ...]
    doubts: tuple[str, ...]
    """These keep every panel from passing."""


def placed(faces: Faces, keys: HullKeys, craft: Craft | None) -> PlacedHull:
    up, bow = (name if len(name) == 2 else f"+{name}" for name in (keys.up, keys.bow or "x"))
    axes = Axes(bow, up, (0.0, 1000 * keys.centreline_y_m, 1000 * keys.waterline_z_m))
    extents = np.abs(axes.rotation) @ np.ptp(faces.skin.bounds, axis=0)
    skin = faces.skin.transformed(_scale(faces, extents, keys, craft) * np.eye(3))
    ends = waterline_ends(skin.transformed(axes.rotation, axes.shift), axes)
    given = keys.aft_waterline_x_m
    if keys.bow is None and given is not None and np.abs(ends - 1000 * given).argmin():
        axes, ends = replace(axes, bow="-x"), ends[::-1]
    aft = ends[0] if given is None else 1000 * given
    axes = replace(axes, origin=(float(aft), *axes.origin[1:]))
    length = float(np.ptp(ends))
    warnings = []
    if (off := abs(aft - ends[0])) > 0.03 * skin.size:
        problem = (
            f"aft_waterline_x_m is {given:g}, but the waterline runs from x = {ends[0] / 1000:.3f} "
            f"(aft) to {ends[1] / 1000:.3f} m in the file"
        )
        if off > 0.25 * skin.size:
            raise HullError(f"{problem}. Correct it, or bow.")
        warnings.append(problem)
    corner = np.radians(keys.hard_corner_deg) if keys.hard_corner_deg else HARD_CORNER
    hull = whole_hull(skin, axes, not faces.is_in_mm, keys.sewing_mm, corner)
    doubts = []
    if is_blunt_forward(hull.skin):
        other = "-+"[axes.bow[0] == "-"] + axes.bow[1]
        problem = f"the hull is much wider at its bow, towards {axes.bow}, than at its stern"
        warnings.append(f'{problem}. If it lies the other way, set bow = "{other}"')
        if keys.bow is None:
            doubts.append(f"The bow's direction is in doubt: {problem}. Set bow in [hull].")
    warnings += [*hull.warnings, *(_mismatches(hull.skin, length, craft) if craft else ())]
    return PlacedHull(hull, axes, length / 1000, tuple(warnings), tuple(doubts))


def _scale(faces: Faces, extents: Floats, keys: HullKeys, craft: Craft | None) -> float:
    """From the faces' numbers to mm. `extents` are theirs along, across and up."""
    as_written = 1.0 if not faces.is_in_mm else faces.declared_mm
    scales = {name: size / as_written for name, size in UNITS_MM.items()} if as_written else {}
    if keys.unit and not scales:
        raise HullError("the file's own unit is not plain, so unit cannot replace it. Remove unit.")
    low, high = _ANY_BOAT_M
    if craft:
        low, high = craft.hull_length_m / _SAME_BOAT, craft.hull_length_m * _SAME_BOAT
    fitting = [name for name, scale in scales.items() if low <= extents[0] * scale / 1000 <= high]
    if keys.unit or faces.is_in_mm:
        scale = scales[keys.unit] if keys.unit else 1.0
    elif craft and fitting:
        scale = scales[fitting[0]]
    elif craft:
        scale = 1.0
    else:
        raise HullError('an STL or OBJ file states no unit. Add unit = "m", or "mm", "in" or "ft".')
    length, across, up = extents * scale / 1000
    if craft and max(across, up) > length and low <= max(across, up) <= high:
        raise HullError(
            f"the hull is {length:.4g} m long, {across:.4g} m wide and {up:.4g} m high. "
            "Set bow and up to the file's axes."
        )
    if not low <= length <= high:
        expected = f"[craft] has hull_length_m = {craft.hull_length_m:g}" if craft else "no boat is"
        cure = f'Set unit = "{fitting[0]}".' if fitting else "Check unit and bow, and the file."
        raise HullError(f"the hull in the file is {length:.4g} m long, and {expected}. {cure}")
    return scale


def _mismatches(skin: Skin, waterline_length: float, craft: Craft) -> Iterator[str]:
    for key, measured, allowed in (
        ("hull_length_m", np.ptp(skin.bounds[:, 0]), _CLOSE),
        ("waterline_length_m", waterline_length, _CLOSE),
        ("canoe_draught_m", -skin.bounds[0, 2], 3 * _CLOSE),
    ):
        if (stated := getattr(craft, key)) and abs(measured / 1000 / stated - 1) > allowed:
            yield f"[craft] has {key} = {stated:g}, and the file gives {measured / 1000:.2f}"
