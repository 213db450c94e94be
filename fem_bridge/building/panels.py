"""A panel's keys as the case that is judged."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from analytic.laminates import Laminate, design_laminate
from analytic.plastics import plastic_doubts
from analytic.plating import PlatingCase
from analytic.pressures import DesignPressure, PlateArea
from fem_bridge.building import plausibility
from fem_bridge.building.context import Context
from fem_bridge.building.loading import Loading, ZoneShare, loading_of
from fem_bridge.building.loads import load_of
from fem_bridge.building.panel_description import describe
from fem_bridge.document.panels import HullPlace, PanelDescription
from fem_bridge.document.record import amended
from fem_bridge.faults import AlreadyReported, Fault, ProjectError, as_sentence
from fem_bridge.reading.files.documents import RawTable
from fem_bridge.reading.files.tables import Entry
from fem_bridge.reading.keys.base import blaming
from fem_bridge.reading.keys.edges import supports
from fem_bridge.reading.keys.panels import PanelKeys
from meshing.model.faults import outline_faults
from meshing.model.shapes import Hole, Shape, cambered
from validation.case import PanelCase, faults
from validation.equivalent import Rectangle, equivalent_rectangle

if TYPE_CHECKING:
    from meshing.hull.rails import Rail

MOST_CAMBER_ACROSS = 0.225
MOST_CAMBER_ALONG = 0.10


@dataclass(frozen=True)
class Panel:
    """`problem` says why FEM cannot be run."""

    case: PanelCase
    loading: Loading
    pressure: DesignPressure
    description: PanelDescription
    warnings: tuple[str, ...] = ()
    problem: str = ""

    @property
    def name(self) -> str:
        return self.case.name


@dataclass(frozen=True, eq=False)
class CutPanel:
    """One of a hull's. In `keys`, b_mm runs along the shape's x; in `rectangle` it is shorter."""

    keys: RawTable
    """Those that were measured, with the user's overrides."""
    shape: Shape | None
    cambered_twin: Shape | None
    rail: "Rail | None"
    problem: str
    warnings: tuple[str, ...]
    doubts: tuple[str, ...]
    shares: tuple[ZoneShare, ...]
    count: int
    rectangle: Rectangle
    area_m2: float
    y_m: float
    place: HullPlace


def build_panel(
    keys: PanelKeys, context: Context, entry: Entry, cut: CutPanel | None = None
) -> Panel:
    """Raises ProjectError with the faults of its laminates, its shape and its pressure."""
    found: list[Fault] = []
    laminates = _laminates(keys, context, entry, found)
    if cut is None:
        x_min, y_min, x_max, y_max = keys.outline().polygon.bounds
        sides, rises = (x_max - x_min, y_max - y_min), (keys.camber_b_mm, keys.camber_l_mm)
        found += (entry.fault(*fault) for fault in camber_faults(sides, rises))
    if undrawable := list(outline_faults("the outline", keys.outline())):
        raise ProjectError(*found, entry.fault("outline_mm", undrawable[0]))
    shape, rectangle = _shape(keys, cut)
    edges = pressure = None
    with blaming(entry, found):
        is_rectangle = keys.b_mm is not None and not (cut and cut.shape)
        edges = supports(keys.edges, shape.outline, is_rectangle)
    with blaming(entry, found):
        loading = loading_of(keys, context, cut.shares if cut else None)
        is_sandwich = bool(laminates and laminates[0].is_sandwich)
        area = PlateArea(rectangle.b_mm, rectangle.l_mm, is_sandwich)
        pressure = loading.on(area)
    if found:
        raise ProjectError(*found)
    if not (laminates and edges and pressure):
        raise AlreadyReported
    plating = PlatingCase(
        laminates[0],
        context.basis,
        pressure_kpa=pressure.pressure_kpa,
        **vars(rectangle),
        k_c=keys.k_c,
        k_c_table=context.curvature_table,
        criterion=context.analysis.criterion,
        zone=keys.zone,
        craft=context.craft,
    )
    slips = [*entry.doubts, *context.library.doubts(laminates)]
    slips += plausibility.option_doubts(keys.k_c, keys.imperfection_mm)
    if cut is None:
        slips += plausibility.plate_doubts(keys.sides(), context, entry)
    if keys.loads:
        slips += (
            *plausibility.load_doubts(keys.loads, entry),
            *plausibility.pressure_doubts(keys.pressure_kpa, entry),
        )
    else:
        slips += plausibility.placed_pressure_doubts(keys, area, context, entry)
    plastics = [text for each in laminates for text in plastic_doubts(each, context.craft)]
    # With no craft there is no hull whose length could rule the material out.
    warnings = (*pressure.warnings, *(() if context.craft else plastics))
    slips += plastics if context.craft else ()
    case = PanelCase(
        keys.name,
        plating,
        shape,
        edges,
        regions=laminates[1:],
        loads=tuple(load_of(load, shape.outline) for load in keys.loads),
        method=keys.method,
        thrust_held=keys.thrust_held,
        large_deflection=keys.large_deflection,
        averaging_mm=keys.averaging_mm,
        imperfection_mm=keys.imperfection_mm,
        frequencies=keys.frequencies,
        settings=context.settings,
        doubts=(*pressure.doubts, *slips),
    )
    unfit = faults(case)
    if unfit and cut is None:
        raise ValueError("\n".join(unfit))
    panel = Panel(case, loading, pressure, describe(keys, case, pressure), warnings)
    return _as_cut(keys, panel, cut, unfit) if cut else panel


def _laminates(
    keys: PanelKeys, context: Context, entry: Entry, found: list[Fault]
) -> tuple[Laminate, ...]:
    """Its own and its regions', in panel axes; none if any is at fault."""
    wanted = {"laminate": (keys.laminate, keys.fibre_angle_deg)}
    for number, region in enumerate(keys.regions, start=1):
        angle = keys.fibre_angle_deg if region.fibre_angle_deg is None else region.fibre_angle_deg
        wanted[f"regions[{number}].laminate"] = region.laminate, angle
    laminates = []
    for key, (text, angle) in wanted.items():
        with blaming(entry, found, key):
            laminate = context.library.laminate(text)
            design_laminate(laminate, context.basis, "fem")  # Not every material can be plating.
            laminates.append(laminate.turned(angle))
    return tuple(laminates) if len(laminates) == len(wanted) else ()


def camber_faults(
    sides: tuple[float, float], rises: tuple[float, float], either_way: bool = False
) -> Iterator[tuple[str, str]]:
    """Each key at fault, with its problem. With `either_way`, any one side may have the more."""
    cambers = zip(sides, map(abs, rises), ("camber_b_mm", "camber_l_mm"), strict=True)
    whole = "the grillage" if either_way else "the panel"
    across, along = sorted(
        cambers, key=lambda each: -each[1] / each[0] if either_way else (each[0], -each[1])
    )
    for (chord, rise, key), most, way in (
        (across, MOST_CAMBER_ACROSS, "one way" if either_way else "across the shorter side"),
        (along, MOST_CAMBER_ALONG, "the other way" if either_way else "along the longer side"),
    ):
        if chord and rise > most * chord * (1 + 1e-9):
            yield (
                key,
                f"this is {100 * rise / chord:.1f} % of its chord, and the limit {way} is "
                f"{100 * most:g} % ({most * chord:.4g} mm). Check it, or split {whole}.",
            )


def _shape(keys: PanelKeys, cut: CutPanel | None) -> tuple[Shape, Rectangle]:
    """What FEM solves, and what the closed form takes for it."""
    outline = keys.outline()
    holes = tuple(Hole(hole.outline(), hole.hatch) for hole in keys.holes)
    regions = tuple(region.outline() for region in keys.regions)
    is_curved = bool(keys.camber_b_mm or keys.camber_l_mm)
    shape = Shape(outline, holes=holes, regions=regions)
    if is_curved:
        shape = replace(shape, surface=cambered(outline, keys.camber_b_mm, keys.camber_l_mm))
    rectangle = equivalent_rectangle(shape)
    if cut and cut.shape:
        return replace(cut.shape, holes=(*holes, *cut.shape.holes), regions=regions), rectangle
    return shape, rectangle


def _as_cut(keys: PanelKeys, panel: Panel, cut: CutPanel, unfit: list[str]) -> Panel:
    """A hull's panel that cannot be solved needs review, and never stops the others."""
    problem = cut.problem or " ".join(map(as_sentence, unfit))
    described = panel.description
    geometry = amended(described.geometry, **vars(cut.rectangle), area_m2=cut.area_m2, y_m=cut.y_m)
    described = amended(
        described,
        geometry=geometry,
        mass_kg=cut.area_m2 / described.geometry.area_m2 * described.mass_kg,
        count=cut.count if keys.count is None else keys.count,
        hull=cut.place,
    )
    # With the closed form deciding, the verdict would not otherwise mention the problem.
    is_told = not problem or panel.case.deciding_method == "fem"
    doubts = (*panel.case.doubts, *cut.doubts, *(() if is_told else (problem,)))
    return replace(
        panel,
        case=replace(panel.case, doubts=doubts, cambered_twin=cut.cambered_twin, rail=cut.rail),
        description=described,
        warnings=(*cut.warnings, *panel.warnings),
        problem=problem,
    )
