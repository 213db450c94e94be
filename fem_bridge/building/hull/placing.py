"""The file's faces as this boat's hull: scaled, found, turned, floated and held against [craft]."""

from dataclasses import dataclass, replace

import numpy as np

from analytic.craft import Craft
from fem_bridge.building.hull.scaling import factor_to_mm
from fem_bridge.building.hull.waterline import floated
from fem_bridge.reading.keys.hull import HullKeys
from meshing.hull.axes import Axes
from meshing.hull.creases import HARD_CORNER
from meshing.hull.errors import HullError
from meshing.hull.files.faces import Faces, LostFace
from meshing.hull.finding.bodies import Overrules
from meshing.hull.finding.bulk import bulk_of
from meshing.hull.floating import Flotation, afloat
from meshing.hull.form import CLEARLY_FINER, fineness_forward, is_multihull
from meshing.hull.whole import Hull, whole_hull

_CLOSE = 0.07
_ENDS_ALIKE = 0.02


@dataclass(frozen=True, eq=False)
class PlacedHull:
    hull: Hull
    axes: Axes
    afloat: Flotation
    is_multihull: bool
    lost: tuple[LostFace, ...]
    """In the boat's axes."""
    warnings: tuple[str, ...]
    doubts: tuple[str, ...]
    """These keep every panel from passing."""


def placed(faces: Faces, keys: HullKeys, craft: Craft | None) -> PlacedHull:
    up, bow = (name if len(name) == 2 else f"+{name}" for name in (keys.up, keys.bow or "x"))
    first = Axes(bow, up, (0.0, 1000 * keys.centreline_y_m, 1000 * keys.waterline_z_m))
    extents = np.abs(first.rotation) @ np.ptp(bulk_of(faces.skin).bounds, axis=0)
    factor = factor_to_mm(faces, extents, keys.unit, keys.scale, craft)
    hull = whole_hull(
        faces.skin.transformed(factor * np.eye(3)),
        first,
        keys.sewing_mm,
        np.radians(keys.hard_corner_deg) if keys.hard_corner_deg else HARD_CORNER,
        Overrules(keys.keep, keys.leave_out),
        [factor * each.bounds for each in faces.lost],
    )
    level, warnings = floated(hull.skin, first, craft)
    ends = first.senses[0] * np.array([level.aft, level.fore])
    is_reversed, told, doubts = _bow(keys, fineness_forward(hull.skin), first, ends)
    axes = replace(first, bow=_opposite(first.bow)) if is_reversed else first
    ends = ends[::-1] if is_reversed else ends
    given = keys.aft_waterline_x_m
    aft = ends[0] if given is None else 1000 * given
    if (off := abs(aft - ends[0])) > 0.03 * hull.skin.size:
        problem = (
            f"aft_waterline_x_m is {given:g}, but the waterline runs from x = {ends[0] / 1000:.3f} "
            f"(aft) to {ends[1] / 1000:.3f} m in the file"
        )
        if off > 0.25 * hull.skin.size:
            raise HullError(f"{problem}. Correct it, or bow.")
        warnings.append(problem)
    axes = replace(axes, origin=(float(aft), *axes.origin[1:]))
    hull = hull.moved(first, axes)
    length = np.ptp(hull.skin.bounds[:, 0]) / 1000
    if craft and abs(length / craft.hull_length_m - 1) > _CLOSE:
        stated = craft.hull_length_m
        warnings.append(f"[craft] has hull_length_m = {stated:g}, and the file gives {length:.2f}")
    lost = tuple(
        LostFace(
            np.sort(factor * each.bounds @ axes.rotation.T + axes.shift, axis=0),
            factor**2 * each.area,
            each.why,
        )
        for each in faces.lost
    )
    warnings = [*told, *hull.warnings, *warnings]
    level, is_multi = afloat(hull.skin), is_multihull(hull)
    return PlacedHull(hull, axes, level, is_multi, lost, tuple(warnings), tuple(doubts))


def _bow(
    keys: HullKeys, fineness: float, axes: Axes, ends: np.ndarray
) -> tuple[bool, list[str], list[str]]:
    """Whether the bow is at the other end than `axes` have it, with the warnings and doubts."""
    given = keys.aft_waterline_x_m
    if keys.bow or given is not None:
        is_reversed = bool(not keys.bow and np.abs(ends - 1000 * (given or 0)).argmin())
        if (-fineness if is_reversed else fineness) > -CLEARLY_FINER:
            return is_reversed, [], []
        bow = _opposite(axes.bow) if is_reversed else axes.bow
        problem = f"the hull is much wider at its bow, towards {bow}, than at its stern"
        cure = "correct bow" if given is None else "correct aft_waterline_x_m and bow"
        doubts = [] if keys.bow else [f"The bow's direction is in doubt: {problem}. Set bow."]
        return is_reversed, [f"{problem}. If it lies the other way, {cure}"], doubts
    is_reversed = fineness < -_ENDS_ALIKE
    bow = _opposite(axes.bow) if is_reversed else axes.bow
    why = "the hull's two ends are alike" if abs(fineness) <= _ENDS_ALIKE else "that end is finer"
    told = f'the bow is taken to point towards {bow}, as {why}. Set bow = "{bow}" if that is right'
    is_unsure = _ENDS_ALIKE < abs(fineness) < CLEARLY_FINER
    doubt = "The hull's shape does not show clearly which end is the bow. Set bow in [hull]."
    return is_reversed, [told], [doubt] * is_unsure


def _opposite(direction: str) -> str:
    return "-+"[direction[0] == "-"] + direction[1]
