"""A project's panel, given the outline, holes and curvature of a user's own surface."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import shapely

from analytic.pressures import PlateArea
from fem_bridge.building.hull.doubts import fit_doubts
from fem_bridge.building.panels import Panel
from fem_bridge.document.checks import PressureRecord
from fem_bridge.document.panels import PanelDescription, ShapeRecord, SurfacePlace
from fem_bridge.document.record import amended, recorded
from fem_bridge.exchange.outside import mismatches
from fem_bridge.exchange.outside.alignment import Alignment
from fem_bridge.exchange.outside.locating import located
from fem_bridge.exchange.outside.surfaces import Triangles
from meshing.arrays import Floats, unit
from meshing.cells import area_vector
from meshing.hull.errors import HullError
from meshing.hull.facets import from_facets
from meshing.hull.measuring import Measures
from meshing.hull.orientation import consistent
from meshing.hull.outlines import loops_of
from meshing.hull.plates import plate_of
from meshing.hull.skin import OPEN, Skin, unmarked
from meshing.model.loads import Load, Pressure
from meshing.model.shapes import Outline, Shape
from meshing.model.supports import Edge
from validation.case import PanelCase, faults
from validation.equivalent import Rectangle

_MOST_RESIZING = 5.0
"""A surface that is this many times the typed panel's size, or its inverse, is in another unit."""
_CLEARLY = 0.3
"""The least cosine at which a stated direction tells one side, or one axis, from another."""
_SIZES = ("b_mm", "l_mm", "camber_b_mm", "camber_l_mm")
_CORNER = np.cos(np.radians(15.0))


@dataclass(frozen=True, eq=False)
class Bearings:
    """What the user says of a surface. The directions are unit vectors, and `origin` is in mm."""

    unit_mm: float
    x_axis: Floats
    inboard: Floats
    origin: Floats | None


def reshaped(panel: Panel, triangles: Triangles, bearings: Bearings) -> Panel:
    """Raises HullError, whose message says why, if the surface cannot stand for the panel."""
    typed, laminate = panel.case, panel.case.plating.laminate
    skin = _plating(triangles, typed.shape, bearings)
    alignment = _aligned(typed, skin, triangles.middles is None, bearings)
    plate, things = alignment.plate, mismatches.positioned(typed)
    # With nothing to place, the fitted plate's own plan is better: it can wrap round a bilge.
    in_typed_plan = alignment.shape if things or alignment.has_typed_outline else None
    if things and not in_typed_plan:
        raise HullError(
            f"it turns too far from the plane of the project's panel for the {' and '.join(things)}"
            " to be placed on it. Split the panel"
        )
    shape, frame = (in_typed_plan, alignment.frame) if in_typed_plan else (plate.shape, plate)
    is_placed = bearings.origin is not None or alignment.pose.is_near(
        alignment.loops[0], typed.shape.outline
    )

    size = Rectangle(*(getattr(typed.plating, key) for key in _SIZES))
    if not alignment.is_typed_panel:
        size = _size(plate.measures)
    pressure = panel.loading.on(PlateArea(size.b_mm, size.l_mm, laminate.is_sandwich))
    plating = replace(typed.plating, **vars(size), pressure_kpa=pressure.pressure_kpa)
    doubts = (
        *pressure.doubts,
        *(doubt for doubt in typed.doubts if doubt not in panel.pressure.doubts),
        *fit_doubts(plate, laminate.thickness),
        *mismatches.mismatch_doubts(typed, plating, alignment, is_placed),
    )
    case = replace(
        typed,
        plating=plating,
        shape=shape,
        edges=_edges(typed, shape.outline),
        loads=tuple(_about_centre(load, shape.outline) for load in typed.loads),
        doubts=tuple(dict.fromkeys(doubts)),
    )
    if unfit := faults(case):
        cure = f". {mismatches.ORIGIN_CURE}" if things and not is_placed else ""
        raise HullError("; ".join(unfit) + cure)
    area_m2 = 1e-6 * skin.areas.sum() * plate.shape.outline.polygon.area / plate.shape.material.area
    surface = SurfacePlace(
        origin_mm=frame.origin.tolist(),
        axes=frame.axes.tolist(),
        holes=len(plate.shape.holes),
        misfit_mm=plate.misfit.largest,
    )
    description = amended(
        _described(panel, case, float(area_m2)),
        pressure=recorded(PressureRecord, pressure),
        surface=surface,
    )
    warnings = (
        *pressure.warnings,
        *(each for each in panel.warnings if each not in panel.pressure.warnings),
        *triangles.warnings,
        *mismatches.mismatch_warnings(typed, plating, alignment),
    )
    return Panel(case, panel.loading, pressure, description, warnings)


def _plating(triangles: Triangles, typed: Shape, bearings: Bearings) -> Skin:
    """In mm, with its normals outward."""
    skin = _skin(triangles).transformed(bearings.unit_mm * np.eye(3))
    x_axis, inboard = bearings.x_axis, bearings.inboard
    if skin.sharers.max() > 2:
        raise HullError("three elements meet at an edge. Give the plating without its stiffeners")
    if pieces := skin.linked().max():
        raise HullError(f"it is in {pieces + 1} pieces. Give one panel, and merge its nodes")
    area = float(skin.areas.sum())
    resizing = np.sqrt(area / typed.material.area)
    if not 1 / _MOST_RESIZING < resizing < _MOST_RESIZING:
        raise HullError(
            f"it is {resizing:.3g} times the size of the panel in the project. State the "
            "surface's unit, or correct the panel's size"
        )
    normal = skin.areas @ skin.normals / area
    if np.linalg.norm(normal) > _CLEARLY:
        if abs(unit(normal) @ inboard) < _CLEARLY:
            raise HullError("the inboard direction lies along it. State which way is inboard")
        if np.linalg.norm(np.cross(unit(normal), x_axis)) < _CLEARLY:
            raise HullError("the x axis stands square to it. State the direction of 0°")
    if normal @ inboard > 0:
        skin = skin.flipped(np.ones(len(skin), dtype=bool))
    return replace(skin, marks=np.where(skin.sharers.reshape(-1, 3) == 1, OPEN, skin.marks))


def _aligned(typed: PanelCase, skin: Skin, is_faceted: bool, bearings: Bearings) -> Alignment:
    plate = plate_of(skin, bearings.x_axis, is_faceted)
    loops = sorted(
        loops_of(skin), key=lambda loop: -np.linalg.norm(area_vector(loop.points.reshape(-1, 3)))
    )
    # The smallest are slits between pieces, which the fitted plate leaves out too.
    loops = loops[: 1 + len(plate.shape.holes)]
    is_flat = not plate.shape.surface.curvature
    pose = located(
        typed.shape, loops[0], is_flat, bearings.x_axis, bearings.inboard, bearings.origin
    )
    return Alignment(typed.shape, typed.plating.laminate.thickness, plate, loops, pose)


def _size(measures: Measures) -> Rectangle:
    along_x, along_y = (measures.short, measures.long)[:: 1 if measures.short_runs_along_x else -1]
    measured = (along_x.chord, along_y.chord, along_x.camber, along_y.camber)
    # The rule's factors step at round aspect ratios, so a measure's noise must not cross one.
    return Rectangle(*(round(value, 1) + 0.0 for value in measured))


def _about_centre(load: Load, outline: Outline) -> Load:
    """A gradient is zero at the centre of area, which is now that of `outline`."""
    centre = outline.polygon.centroid
    return replace(load, origin=(centre.x, centre.y)) if isinstance(load, Pressure) else load


def _described(panel: Panel, case: PanelCase, area_m2: float) -> PanelDescription:
    described, typed, outline = panel.description, panel.case.shape, case.shape.outline
    size = {key: getattr(case.plating, key) for key in _SIZES}
    plating_m2, typed_m2 = (
        whole * shape.material.area / shape.outline.polygon.area
        for whole, shape in ((area_m2, case.shape), (described.geometry.area_m2, typed))
    )
    return amended(
        described,
        pressure_kpa=case.plating.pressure_kpa,
        mass_kg=described.mass_kg * plating_m2 / typed_m2,
        geometry=amended(
            described.geometry, **size, area_m2=area_m2, equivalent=not outline.is_upright_rectangle
        ),
        shape=ShapeRecord(outline_mm=tuple(segment.start for segment in outline.segments)),
        edges=tuple(edge.kind for edge in case.edges),
        rotational_stiffness_n_rad=tuple(edge.rotational_stiffness for edge in case.edges),
    )


def _skin(triangles: Triangles) -> Skin:
    corners = triangles.corners
    if triangles.middles is None:
        return from_facets(corners)
    rounded = np.rint(corners.reshape(-1, 3) / (1e-7 * np.ptp(corners) or 1.0))
    vertices = np.unique(rounded, axis=0, return_inverse=True)[1].reshape(-1, 3)
    bulges = triangles.middles - (corners + np.roll(corners, -1, axis=1)) / 2
    # Some files hold an element once for each group or piece that it is in.
    once = np.sort(np.unique(np.sort(vertices, axis=1), axis=0, return_index=True)[1])
    return consistent(unmarked(vertices, corners, bulges).subset(once))


def _edges(typed: PanelCase, outline: Outline) -> tuple[Edge, ...]:
    """Each side takes the support of the typed side that is nearest to it."""
    edges = typed.model.edges
    if outline is typed.shape.outline:
        return edges
    if len(set(edges)) == 1:
        return edges[:1] * outline.side_count
    ours, theirs = _middles(typed.shape.outline), _middles(outline)
    nearest = np.linalg.norm(theirs[:, None] - ours, axis=2).argmin(axis=1)
    # Where an outline has no corner, nothing shows where one support ends and the next begins.
    is_vague = any(
        edges[nearest[before.side]] != edges[nearest[after.side]]
        and unit(before.points[-1] - before.points[-2]) @ unit(after.points[1] - after.points[0])
        > _CORNER
        for before, after in pairwise([*outline.segments, outline.segments[0]])
    )
    if is_vague or sorted(nearest) != list(range(len(edges))):
        raise HullError(
            f"its {len(theirs)} sides do not match the {len(edges)} whose supports the project "
            "lists. Give the panel one kind of edge, or an outline like the surface's"
        )
    return tuple(edges[side] for side in nearest)


def _middles(outline: Outline) -> Floats:
    """Of each side, from the outline's centroid, in shares of its extent."""
    sides = [
        shapely.MultiLineString([s.points for s in outline.segments if s.side == side])
        for side in range(outline.side_count)
    ]
    centres = shapely.get_coordinates(shapely.centroid([*sides, outline.polygon]))
    extent = np.ptp(shapely.get_coordinates(outline.polygon), axis=0)
    return np.asarray((centres[:-1] - centres[-1]) / extent)
