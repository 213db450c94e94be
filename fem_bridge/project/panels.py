"""`[[panels]]`, and the case that each makes."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Annotated, Any, Protocol, get_args

from pydantic import Field

from analytic.basis import Method
from analytic.laminates import Laminate, design_laminate
from analytic.plastics import plastic_doubts
from analytic.plating import PlatingCase
from analytic.pressures import DesignPressure, PlateArea
from fem_bridge import limits
from fem_bridge.faults import AlreadyReported, Fault, ProjectError
from fem_bridge.project.context import Context
from fem_bridge.project.edges import Edges, supports
from fem_bridge.project.loads import LoadSection
from fem_bridge.project.panel_description import describe
from fem_bridge.project.placement import Loading, Parts, Placement
from fem_bridge.project.plausibility import (
    load_doubts,
    option_doubts,
    placed_pressure_doubts,
    plate_doubts,
    pressure_doubts,
)
from fem_bridge.project.section import (
    Angle,
    Flag,
    LaminateName,
    Length,
    Name,
    Whole,
    blaming,
    one_of,
    within,
)
from fem_bridge.project.shapes import Figure, HoleSection, RegionSection
from fem_bridge.reading.tables import Entry
from meshing.model.faults import outline_faults
from meshing.model.shapes import Hole, Shape, cambered
from validation.case import MOST_FREQUENCIES, PanelCase, faults
from validation.equivalent import Rectangle, equivalent_rectangle

MOST_CAMBER_ACROSS = 0.225
MOST_CAMBER_ALONG = 0.10


def _few() -> Any:
    return Field(default_factory=list, max_length=limits.SHAPES_PER_PANEL)


@dataclass(frozen=True)
class Panel:
    """`problem` says why FEM cannot be run; `description` is the input's part of its result."""

    case: PanelCase
    loading: Loading
    pressure: DesignPressure
    description: dict[str, Any]
    warnings: tuple[str, ...] = ()
    problem: str = ""

    @property
    def name(self) -> str:
        return self.case.name


class CutPanel(Protocol):
    """What a panel that was cut from a hull brings beside its keys."""

    @property
    def shape(self) -> Shape | None: ...
    @property
    def problem(self) -> str: ...
    @property
    def warnings(self) -> tuple[str, ...]: ...
    @property
    def doubts(self) -> tuple[str, ...]: ...
    @property
    def parts(self) -> Parts: ...
    @property
    def count(self) -> int: ...
    @property
    def geometry(self) -> Mapping[str, Any]: ...
    @property
    def document(self) -> Mapping[str, Any]: ...


class PanelSection(Placement, Figure):
    """Plating between supports. x runs along b and y along l."""

    name: Name
    laminate: LaminateName
    """The name of a laminate, or a stack in notation."""
    camber_b_mm: Length = 0.0
    """The rise over the size along x, positive towards the water."""
    camber_l_mm: Length = 0.0
    """The rise over the size along y."""
    fibre_angle_deg: Angle = 0.0
    """Turns the whole laminate from x towards y."""
    edges: Edges | None = None
    """Clamped if left out."""
    holes: list[HoleSection] = _few()
    regions: list[RegionSection] = _few()
    loads: list[LoadSection] = _few()
    k_c: Annotated[float, within(0.1, 1, "Check it against your table.")] | None = None
    """The closed form's curvature factor, in place of the rule's."""
    method: Annotated[Method, one_of(get_args(Method))] | None = None
    """The one that decides: fem if left out, or in 2008 simplified or else enhanced."""
    thrust_held: Flag = False
    """True if the structure around the panel takes its edge thrust without giving way."""
    large_deflection: Flag = False
    averaging_mm: Annotated[float, within(0.01)] | None = None
    """The distance over which a stress is averaged at a sharp corner."""
    imperfection_mm: Annotated[float, within(0)] | None = None
    """How far a compressed panel may be built out of shape: its span over 200 if left out."""
    frequencies: Annotated[Whole, Field(ge=0, le=MOST_FREQUENCIES)] = 0
    """How many dry natural frequencies to find."""
    count: Annotated[Whole, Field(ge=0, le=10_000)] | None = None
    """How many such panels the craft has, for its total mass: 1 if left out."""

    def panel(self, context: Context, entry: Entry, cut: CutPanel | None = None) -> Panel:
        """Raises ProjectError with the faults of its laminates, its shape and its pressure."""
        found: list[Fault] = []
        laminates = self._laminates(context, entry, found)
        if cut is None:
            found += (entry.fault(key, problem) for key, problem in self._camber_faults())
        if undrawable := list(outline_faults("the outline", self.outline())):
            raise ProjectError(*found, entry.fault("outline_mm", undrawable[0]))
        shape, rectangle = self._shape(cut)
        edges = pressure = None
        with blaming(entry, found):
            is_rectangle = self.b_mm is not None and not (cut and cut.shape)
            edges = supports(self.edges, shape.outline, is_rectangle)
        with blaming(entry, found):
            loading = self.loading(context, cut.parts if cut else ())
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
            k_c=self.k_c,
            k_c_table=context.analysis.curvature_table,
            criterion=context.analysis.criterion,
            zone=self.zone,
            craft=context.craft,
        )
        slips = [*entry.doubts, *context.library.doubts(laminates)]
        slips += option_doubts(self.k_c, self.imperfection_mm)
        if cut is None:
            slips += plate_doubts(self.sides(), context, entry)
        if self.loads:
            slips += (*load_doubts(self.loads, entry), *pressure_doubts(self.pressure_kpa, entry))
        else:
            slips += placed_pressure_doubts(self, area, context, entry)
        plastics = [text for each in laminates for text in plastic_doubts(each, context.craft)]
        # With no craft there is no hull whose length could rule the material out.
        warnings = (*pressure.warnings, *(() if context.craft else plastics))
        slips += plastics if context.craft else ()
        case = PanelCase(
            self.name,
            plating,
            shape,
            edges,
            regions=laminates[1:],
            loads=tuple(load.load(shape.outline) for load in self.loads),
            method=self.method,
            thrust_held=self.thrust_held,
            large_deflection=self.large_deflection,
            averaging_mm=self.averaging_mm,
            imperfection_mm=self.imperfection_mm,
            frequencies=self.frequencies,
            settings=context.settings,
            doubts=(*pressure.doubts, *slips),
        )
        unfit = faults(case)
        if unfit and cut is None:
            raise ValueError("\n".join(unfit))
        panel = Panel(case, loading, pressure, describe(self, case, pressure), warnings)
        return self._as_cut(panel, cut, unfit) if cut else panel

    def _laminates(
        self, context: Context, entry: Entry, found: list[Fault]
    ) -> tuple[Laminate, ...]:
        """Its own and its regions', in panel axes; none if any is at fault."""
        wanted = {"laminate": (self.laminate, self.fibre_angle_deg)}
        for number, region in enumerate(self.regions, start=1):
            angle = (
                self.fibre_angle_deg if region.fibre_angle_deg is None else region.fibre_angle_deg
            )
            wanted[f"regions[{number}].laminate"] = region.laminate, angle
        laminates = []
        for key, (text, angle) in wanted.items():
            with blaming(entry, found, key):
                laminate = context.library.laminate(text)
                design_laminate(
                    laminate, context.basis, "fem"
                )  # Not every material can be plating.
                laminates.append(laminate.turned(angle))
        return tuple(laminates) if len(laminates) == len(wanted) else ()

    def _camber_faults(self) -> Iterator[tuple[str, str]]:
        x_min, y_min, x_max, y_max = self.outline().polygon.bounds
        cambers = (
            (x_max - x_min, abs(self.camber_b_mm), "camber_b_mm"),
            (y_max - y_min, abs(self.camber_l_mm), "camber_l_mm"),
        )
        across, along = sorted(cambers, key=lambda each: (each[0], -each[1]))
        for (chord, rise, key), most, way in (
            (across, MOST_CAMBER_ACROSS, "across the shorter side"),
            (along, MOST_CAMBER_ALONG, "along the longer side"),
        ):
            if chord and rise > most * chord * (1 + 1e-9):
                yield (
                    key,
                    f"this is {100 * rise / chord:.1f} % of its chord, and the limit {way} is "
                    f"{100 * most:g} % ({most * chord:.4g} mm). Check it, or split the panel.",
                )

    def _shape(self, cut: CutPanel | None) -> tuple[Shape, Rectangle]:
        """What FEM solves, and what the closed form takes for it."""
        outline = self.outline()
        holes = tuple(Hole(hole.outline(), hole.hatch) for hole in self.holes)
        regions = tuple(region.outline() for region in self.regions)
        is_curved = bool(self.camber_b_mm or self.camber_l_mm)
        shape = Shape(outline, holes=holes, regions=regions)
        if is_curved:
            shape = replace(shape, surface=cambered(outline, self.camber_b_mm, self.camber_l_mm))
        rectangle = equivalent_rectangle(shape)
        if cut and cut.shape:
            return replace(cut.shape, holes=(*holes, *cut.shape.holes), regions=regions), rectangle
        return shape, rectangle

    def _as_cut(self, panel: Panel, cut: CutPanel, unfit: list[str]) -> Panel:
        """A hull's panel that cannot be solved needs review, and never stops the others."""
        problem = cut.problem or " ".join(f"{text[0].upper()}{text[1:]}." for text in unfit)
        described = panel.description
        geometry = described["geometry"] | dict(cut.geometry)
        stretch = geometry["area_m2"] / described["geometry"]["area_m2"]
        described = described | {
            "geometry": geometry,
            "mass_kg": stretch * described["mass_kg"],
            "count": cut.count if self.count is None else self.count,
            "hull": cut.document,
        }
        # With the closed form deciding, the verdict would not otherwise mention the problem.
        is_told = not problem or panel.case.deciding_method == "fem"
        doubts = (*panel.case.doubts, *cut.doubts, *(() if is_told else (problem,)))
        return replace(
            panel,
            case=replace(panel.case, doubts=doubts),
            description=described,
            warnings=(*cut.warnings, *panel.warnings),
            problem=problem,
        )
