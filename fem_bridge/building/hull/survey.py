"""What can be measured on a hull's file before there is a project for it."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import shapely

from analytic.craft import HULL_LENGTHS_M
from analytic.slips import SEA_WATER_KG_M3
from fem_bridge.building.hull.omissions import all_parts, omission_notes, unchecked_plating
from fem_bridge.building.hull.placing import PlacedHull, placed
from fem_bridge.building.hull.scaling import unit_factors
from fem_bridge.document.listings import HullSurvey, Waterline
from fem_bridge.faults import as_sentence, printable, refusal
from fem_bridge.reading.files.hulls import read_faces
from fem_bridge.reading.keys.hull import UNITS_MM, HullKeys
from meshing.arrays import Floats
from meshing.hull.bearings import guessed_axes
from meshing.hull.chine import chine_line
from meshing.hull.errors import HullError
from meshing.hull.files.faces import Faces
from meshing.hull.finding.bulk import bulk_of
from meshing.hull.floating import Flotation, afloat, afloat_with
from meshing.hull.form import CLEARLY_FINER, fineness_forward
from meshing.hull.lines import frame_line
from meshing.hull.skin import Skin
from meshing.hull.whole import GapError

_LIKELY_UNITS = ("m", "mm", "ft", "in", "cm")
_TRIAL_LENGTH_M = 12.0
_ROUND_SCALES = np.outer(10.0 ** np.arange(-4, 4), [1, 2, 2.5, 5]).ravel()
_SLENDERNESS = 6.0
"""A usual hull length over the cube root of the displaced volume."""
_DRAUGHTS = (0.1, 0.55)
"""The usual range, as shares of the depth amidships."""
_TABLE = (0.6, 0.8, 1.0, 1.2, 1.4)
_MEASURED_AT = 0.4
"""Of the waterline, from aft: where the chine's beam and the deadrise are taken."""


@dataclass(frozen=True)
class Given:
    """What the user has said of the file. All else is guessed."""

    unit: str | None = None
    scale: float | None = None
    bow: str | None = None
    up: str | None = None
    layers: Sequence[str] | None = None


def surveyed(path: Path, given: Given) -> HullSurvey:
    """Raises ProjectError if the file cannot be used."""
    faces = read_faces(path, None, given.layers)
    try:
        keys, boat = _placed(faces, given)
    except HullError as error:
        raise refusal(str(error), path) from None
    skin, axes = boat.hull.skin, boat.axes
    level = _likely_waterline(skin, axes.to_boat(0.0, 2))
    station = level.aft + _MEASURED_AT * level.length
    chines = chine_line(skin)
    has_chine = len(chines) > 0 and np.abs(chines[:, 0] - station).min() < 0.02 * skin.size
    section = frame_line(skin, station)
    if len(section) < 2:
        raise refusal("it has no plating amidships. Check bow, up and layers.", path)
    chine = chines[np.abs(chines[:, 0] - station).argmin(), 1:] if has_chine else _bilge(section)
    levels = (afloat(skin, level.height + (share - 1) * level.draught) for share in _TABLE)
    x, y, z = np.sort(axes.to_place(skin.bounds) / 1000, axis=0).T.tolist()
    declared = [name for name, size in UNITS_MM.items() if size == faces.declared_mm]
    return HullSurvey(
        file=printable(path.name),
        declared_unit=declared[0] if declared else None,
        unit=keys.unit,
        scale=keys.scale,
        bow=axes.bow,
        is_bow_clear=bool(given.bow) or fineness_forward(skin) >= CLEARLY_FINER,
        up=axes.up,
        centreline_y_m=keys.centreline_y_m,
        sewing_mm=keys.sewing_mm,
        half=boat.hull.is_half,
        x_m=x,
        y_m=y,
        z_m=z,
        parts=all_parts(boat),
        layers=tuple(printable(layer.name) for layer in faces.layers),
        waterline=_waterline(level, boat),
        waterlines=tuple(_waterline(each, boat) for each in levels if each.length),
        freeboard_m=float(section[-1, 1] - level.height) / 1000,
        girth_m=shapely.LineString(section).length / 1000,
        has_chine=bool(has_chine),
        chine_beam_m=2 * float(chine[0]) / 1000,
        deadrise_deg=float(np.degrees(np.arctan2(*(chine - section[0])[::-1]))),
        multihull=boat.is_multihull,
        notes=(
            *map(as_sentence, omission_notes(boat, faces.layers)),
            *unchecked_plating(boat),
        ),
    )


def _placed(faces: Faces, given: Given) -> tuple[HullKeys, PlacedHull]:
    """At a waterline that is only sure to cut the hull."""
    bulk = bulk_of(faces.skin)
    axes = guessed_axes(bulk, given.bow, given.up)
    low, high = np.sort(bulk.bounds @ np.abs(axes.rotation).T, axis=0)
    unit, scale = _unit_and_scale(faces, float((high - low)[0]), given)
    to_m = scale * (unit_factors(faces)[unit] if unit else 1.0) / 1000
    heights = bulk.centres @ np.abs(axes.rotation[2])
    middle = np.quantile(heights, 0.4, weights=bulk.areas, method="inverted_cdf")
    keys = HullKeys(
        file="hull",
        unit=unit,
        scale=scale,
        bow=axes.bow,
        up=axes.up,
        waterline_z_m=float(middle) * to_m,
        centreline_y_m=round(axes.origin[1] * to_m, 4) + 0.0,
    )
    try:
        boat = placed(faces, keys, None)
    except GapError as gap:
        keys = keys.model_copy(update={"sewing_mm": gap.sewing_mm})
        boat = placed(faces, keys, None)
    if not given.bow and fineness_forward(boat.hull.skin) < -1e-3:
        keys = keys.model_copy(update={"bow": f"-{axes.bow[1]}"})
        boat = placed(faces, keys, None)
    return keys, boat


def _unit_and_scale(faces: Faces, length: float, given: Given) -> tuple[str | None, float]:
    """A unit of None is the one that the file declares."""
    factors: dict[str | None, float] = {None: 1.0} if faces.is_in_mm else {}
    # Programs often declare mm for a hull that was drawn in metres, and the reverse.
    others = _LIKELY_UNITS[:2] if faces.is_in_mm else _LIKELY_UNITS
    known = unit_factors(faces)
    if given.unit and not known:
        raise HullError("the file's own unit is not plain, so --unit cannot replace it.")
    factors |= {name: known[name] for name in others if name in known}
    if given.unit:
        factors = {given.unit: known[given.unit]}
    least, most = HULL_LENGTHS_M
    lengths = {name: length * factor / 1000 for name, factor in factors.items()}
    fitting = [name for name in lengths if least <= lengths[name] * (given.scale or 1) <= most]
    if fitting:
        return fitting[0], given.scale or 1.0
    unit = None if None in lengths else min(lengths, key=lambda n: abs(np.log(lengths[n] / most)))
    if given.scale:
        raise HullError(
            f"at a scale of {given.scale:g} the hull is {lengths[unit] * given.scale:.4g} m long, "
            f"and the standard covers {least:g} to {most:g} m. Check --scale and --unit."
        )
    misses = np.abs(np.log(_ROUND_SCALES * lengths[unit] / _TRIAL_LENGTH_M))
    return unit, float(f"{_ROUND_SCALES[misses.argmin()]:.3g}")


def _likely_waterline(skin: Skin, file_zero: float) -> Flotation:
    """At the file's z = 0 if a boat could float there, or else at a usual displacement."""
    keel, section = skin.bounds[0, 2], frame_line(skin, float(skin.bounds[:, 0].mean()))
    depth = (section[-1, 1] if len(section) else skin.bounds[1, 2]) - keel
    low, high = keel + depth * np.array(_DRAUGHTS)
    if low < file_zero < high:
        return afloat(skin, file_zero)
    volume_m3 = (np.ptp(skin.bounds[:, 0]) / 1000 / _SLENDERNESS) ** 3
    usual = afloat_with(skin, SEA_WATER_KG_M3 * volume_m3)
    height = np.clip(usual.height if usual else high, low, high)
    return afloat(skin, float(file_zero + round(height - file_zero, -1)))


def _bilge(section: Floats) -> Floats:
    """Where the section slopes by 50°, which stands for the chine of a round bilge."""
    slope = np.radians(50.0)
    return np.asarray(section[(section @ (np.sin(slope), -np.cos(slope))).argmax()])


def _waterline(level: Flotation, boat: PlacedHull) -> Waterline:
    return Waterline(
        z_m=float(boat.axes.to_place(np.full(3, level.height))[2]) / 1000,
        draught_m=level.draught / 1000,
        length_m=level.length / 1000,
        displacement_kg=level.displacement_kg,
    )
