"""One panel of the hull, as the keys and the shape that a project's panel is made of."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analytic.craft import Zone
from fem_bridge.building.hull.doubts import MULTIHULL, fit_warnings, support_doubts
from fem_bridge.building.hull.placing import PlacedHull
from fem_bridge.building.hull.straddling import stands_alone
from fem_bridge.building.hull.supports import HullStructure
from fem_bridge.building.loading import ZoneShare
from fem_bridge.building.panels import MOST_CAMBER_ACROSS, MOST_CAMBER_ALONG, CutPanel
from fem_bridge.document.panels import HullPlace
from fem_bridge.document.record import amended
from fem_bridge.reading.files.documents import RawTable
from meshing.hull.measuring import Dimension, Measures
from meshing.hull.panelling import HullPanel, Portion
from meshing.hull.plates import FittedPlate
from meshing.hull.zones import Zoning
from meshing.model.shapes import Shape, cambered, rectangle
from validation.equivalent import Rectangle

_LEAST_SHARE = 1e-3


def cut_panel(
    panel: HullPanel,
    zoning: Zoning,
    settings: RawTable,
    structure: HullStructure,
    boat: PlacedHull,
    thickness_mm: float,
    told: Sequence[str],
    clear: Measures | None = None,
) -> CutPanel:
    """`settings` are its laminate, its freeboard and its overrides. `told` are warnings so far.

    `clear` are its sizes between the members' feet. FEM's shapes stay on their centre lines.
    """
    plate, (x, y, z) = panel.plate, (metres(value) for value in panel.whole.centre)
    # With no shape to measure, a square is the worst panel of that area.
    side = math.sqrt(panel.whole.area)
    short_first = along_x_first = Rectangle(side, side, 0.0, 0.0)
    doubts = [*boat.doubts, *support_doubts(panel)]
    doubts += [MULTIHULL] if boat.is_multihull and "pressure_kpa" not in settings else []
    warnings = list(told)
    twin = None
    if plate:
        clear = clear or plate.measures
        short_first, along_x_first = _sizes(clear.short, clear.long), _along_x_first(clear)
        warnings += fit_warnings(plate, thickness_mm)
        if rises := plate.ignored_cambers:
            whole = plate.measures
            twin = _with_cambers(_along_x_first(whole), rises, whole.short_runs_along_x)
    shares = _shares(zoning, settings)
    if shares and stands_alone(plate, zoning.bottom):
        shares = (replace(shares[0], share=1.0),)
        warnings.append(
            "Its bottom is so large a part that its side does not relieve it, so all of it "
            "takes the bottom's pressure."
        )
    keys = {"name": panel.name, "zone": zoning.zone, "x_m": x, "z_m": z}
    place = HullPlace(part=str(panel.part), mirrored=panel.count == 2)
    return CutPanel(
        keys=keys | vars(along_x_first) | settings,
        shape=plate.shape if plate else None,
        cambered_twin=twin,
        rail=plate.rail if plate else None,
        problem=f"The panel could not be modelled: {panel.problem}." if panel.problem else "",
        warnings=tuple(warnings),
        doubts=tuple(doubts),
        shares=shares,
        count=panel.count,
        rectangle=short_first,
        area_m2=panel.whole.area / 1e6,
        y_m=y,
        place=_with_plate(place, plate, clear, structure) if plate and clear else place,
    )


def metres(millimetres: float) -> float:
    return round(float(millimetres) / 1000, 4) + 0.0


def _sizes(first: Dimension, second: Dimension) -> Rectangle:
    lengths = (first.chord, second.chord, first.camber, second.camber)
    return Rectangle(*(round(length, 2) + 0.0 for length in lengths))


def _along_x_first(measures: Measures) -> Rectangle:
    sides = measures.short, measures.long
    return _sizes(*sides[:: 1 if measures.short_runs_along_x else -1])


def _with_cambers(flat: Rectangle, rises: tuple[float, float], is_short_first: bool) -> Shape:
    """The rectangle with the cambers over its short and long sides, as far as a panel can have."""
    short, long = sorted((flat.b_mm, flat.l_mm))
    limits = np.array([MOST_CAMBER_ACROSS * short, MOST_CAMBER_ALONG * long])
    along_x, along_y = np.clip(rises, -limits, limits)[:: 1 if is_short_first else -1].tolist()
    outline = rectangle(flat.b_mm, flat.l_mm)
    return Shape(outline, cambered(outline, along_x, along_y))


def _shares(zoning: Zoning, settings: RawTable) -> tuple[ZoneShare, ...]:
    bottom, side = zoning.bottom, zoning.side
    if bottom and side and not {"zone", "bottom_share"} & settings.keys():
        share = bottom.area / (bottom.area + side.area)
        if _LEAST_SHARE < share < 1 - _LEAST_SHARE:
            return _share(share, "bottom", bottom), _share(1 - share, "side", side)
    return ()


def _share(share: float, zone: Zone, portion: Portion) -> ZoneShare:
    return ZoneShare(share, zone, metres(portion.centre[0]), metres(portion.centre[2]))


def _with_plate(
    place: HullPlace, plate: FittedPlate, measures: Measures, structure: HullStructure
) -> HullPlace:
    return amended(
        place,
        origin_mm=plate.origin.tolist(),
        axes=plate.axes.tolist(),
        zero_degrees="athwartships" if plate.is_athwartships else "fore and aft",
        b_along="x" if measures.short_runs_along_x else "y",
        b_line_mm=plate.on_hull(measures.short.line).tolist(),
        l_line_mm=plate.on_hull(measures.long.line).tolist(),
        supports=tuple(structure.label(mark) for mark in plate.supports),
        fit_rms_mm=plate.misfit.rms,
        fit_largest_mm=max(plate.misfit.largest, plate.misfit.rim),
        facet_sag_mm=plate.facet_sag,
        laid_flat=plate.ignored_cambers is not None,
    )
