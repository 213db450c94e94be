"""One panel of the hull, as the keys and the shape that a project's panel is made of."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from fem_bridge.faults import AlreadyReported
from fem_bridge.hull.doubts import corner_doubts, fit_doubts, fit_warnings
from fem_bridge.hull.placing import PlacedHull
from fem_bridge.hull.supports import Structure
from fem_bridge.project.library import Library
from fem_bridge.project.placement import Parts
from meshing.hull.measuring import Dimension
from meshing.hull.panelling import HullPanel, Portion
from meshing.hull.plates import FittedPlate
from meshing.hull.zones import Zoning
from meshing.model.shapes import Shape

_LEAST_SHARE = 1e-3
_SIZES = ("b_mm", "l_mm", "camber_b_mm", "camber_l_mm")


@dataclass(frozen=True, eq=False)
class CutPanel:
    """In `keys`, b_mm runs along the shape's x. In `geometry` it is the shorter side."""

    keys: dict[str, Any]
    shape: Shape | None
    problem: str
    warnings: tuple[str, ...]
    doubts: tuple[str, ...]
    parts: Parts
    count: int
    geometry: dict[str, Any]
    document: dict[str, Any]


def cut_panel(
    panel: HullPanel,
    zoning: Zoning,
    settings: Mapping[str, Any],
    structure: Structure,
    library: Library,
    boat: PlacedHull,
) -> CutPanel:
    """`settings` are its laminate, its freeboard and its overrides."""
    plate, (x, y, z) = panel.plate, (_metres(value) for value in panel.whole.centre)
    # With no shape to measure, a square is the worst panel of that area.
    side = math.sqrt(panel.whole.area)
    short_first = along_x_first = [side, side, 0.0, 0.0]
    doubts = [*boat.doubts, *corner_doubts(panel, boat.hull.hard_corner)]
    warnings: list[str] = []
    if plate:
        short, long = plate.measures.short, plate.measures.long
        short_first = _sizes(short, long)
        along_x_first = short_first if plate.measures.short_runs_along_x else _sizes(long, short)
        # A faulty laminate is reported where the panel is made.
        with suppress(ValueError, AlreadyReported):
            thickness = library.laminate(str(settings["laminate"])).thickness
            doubts += fit_doubts(plate, thickness)
            warnings += fit_warnings(plate, thickness)
    keys = {"name": panel.name, "zone": zoning.zone, "x_m": x, "z_m": z}
    geometry = {"area_m2": panel.whole.area / 1e6, "y_m": y}
    return CutPanel(
        keys=keys | dict(zip(_SIZES, along_x_first, strict=True)) | dict(settings),
        shape=plate.shape if plate else None,
        problem=f"The panel could not be modelled: {panel.problem}." if panel.problem else "",
        warnings=tuple(warnings),
        doubts=tuple(doubts),
        parts=_parts(zoning, settings),
        count=panel.count,
        geometry=geometry | dict(zip(_SIZES, short_first, strict=True)),
        document={"part": str(panel.part), "mirrored": panel.count == 2}
        | (_placement(plate, structure) if plate else {}),
    )


def _metres(millimetres: float) -> float:
    return round(float(millimetres) / 1000, 4) + 0.0


def _sizes(first: Dimension, second: Dimension) -> list[float]:
    lengths = (first.chord, second.chord, first.camber, second.camber)
    return [round(length, 2) + 0.0 for length in lengths]


def _parts(zoning: Zoning, settings: Mapping[str, Any]) -> Parts:
    bottom, side = zoning.bottom, zoning.side
    if bottom and side and not {"zone", "bottom_share"} & settings.keys():
        share = bottom.area / (bottom.area + side.area)
        if _LEAST_SHARE < share < 1 - _LEAST_SHARE:
            return (share, _place("bottom", bottom)), (1 - share, _place("side", side))
    return ((1.0, {}),)


def _place(zone: str, portion: Portion) -> dict[str, Any]:
    return {"zone": zone, "x_m": _metres(portion.centre[0]), "z_m": _metres(portion.centre[2])}


def _placement(plate: FittedPlate, structure: Structure) -> dict[str, Any]:
    measures = plate.measures
    return {
        "origin_mm": plate.origin.tolist(),
        "axes": plate.axes.tolist(),
        "zero_degrees": "athwartships" if plate.is_athwartships else "fore and aft",
        "b_along": "x" if measures.short_runs_along_x else "y",
        "b_line_mm": plate.on_hull(measures.short.line).tolist(),
        "l_line_mm": plate.on_hull(measures.long.line).tolist(),
        "supports": [structure.label(mark) for mark in plate.supports],
        "fit_rms_mm": plate.misfit.rms,
        "fit_largest_mm": max(plate.misfit.largest, plate.misfit.rim),
        "facet_sag_mm": plate.facet_sag,
    }
