"""All that is needed to judge one grillage. It pickles, so that any worker can take it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Protocol

from analytic.basis import DesignBasis
from analytic.plating import PlatingCase
from analytic.pressures import DesignPressure, PlateArea, StiffenerArea
from analytic.pressures.areas import Area
from analytic.rules import Rule, ordered, tracing
from analytic.stiffeners import Stiffener
from meshing.arrays import Floats
from meshing.model.shapes import Point
from validation.case import Settings
from validation.grillage.layout import Bay, Span, bays_of, chord_and_rise, spans_of
from validation.grillage.patterns import Pattern, Patterned, patterns_of
from validation.grillage.structure import Structure

PressureAt = Callable[[Area, Point], DesignPressure]


@dataclass(frozen=True)
class BayCase:
    bay: Bay
    plating: PlatingCase
    pressure: DesignPressure


@dataclass(frozen=True)
class SpanCase:
    """`stiffener` is the closed form's view, with the span of the rule for crossing members."""

    span: Span
    stiffener: Stiffener
    pressure: DesignPressure
    beneath: PlatingCase | None = None
    """The plating inside a top hat, if it is wide enough to matter beside the bays."""


class Plated(Protocol):
    @property
    def plating(self) -> PlatingCase: ...


class Pressed(Protocol):
    @property
    def pressure(self) -> DesignPressure: ...


class StiffenedCase(Protocol):
    """What a grillage and a compartment have in common. Bays come first among its parts."""

    @property
    def bays(self) -> Sequence[Plated]: ...
    @property
    def parts(self) -> Sequence[Pressed]: ...
    @property
    def patterns(self) -> Sequence[Pattern]: ...
    @property
    def weights(self) -> Floats: ...
    @property
    def basis(self) -> DesignBasis: ...
    @property
    def settings(self) -> Settings: ...


@dataclass(frozen=True)
class GrillageCase(Patterned):
    """Its parts are numbered with the bays first, and then the spans."""

    name: str
    structure: Structure
    bays: tuple[BayCase, ...]
    spans: tuple[SpanCase, ...]
    patterns: tuple[Pattern, ...]
    rules: tuple[Rule, ...] = ()
    settings: Settings = field(default_factory=Settings)
    doubts: tuple[str, ...] = ()
    """Reasons, known before any solve, for which it cannot be passed without review."""
    thrust_held: bool = False
    """True if the structure around it takes the thrust of its own edges."""
    unplaced: tuple[float, ...] = ()
    """For each part, how many times greater its pressure may be, if its place is not known."""

    @property
    def basis(self) -> DesignBasis:
        return self.bays[0].plating.basis

    @property
    def parts(self) -> tuple[BayCase | SpanCase, ...]:
        return (*self.bays, *self.spans)


def grillage_case(
    name: str,
    structure: Structure,
    plating: PlatingCase,
    pressure_at: PressureAt,
    settings: Settings,
) -> GrillageCase:
    """`plating` gives each bay all but its size and its pressure."""
    either_side = plating.zone in ("bulkhead", "tank")
    with tracing() as used:
        bays, spans = bays_of(structure), spans_of(structure, plating.basis.edition)

    def bay_case(bay: Bay) -> BayCase:
        pressure = pressure_at(PlateArea(*bay.sides, structure.plating.is_sandwich), bay.centre)
        (b, length), (rise_b, rise_l), kpa = bay.sides, bay.cambers, pressure.pressure_kpa
        own = replace(
            plating, b_mm=b, l_mm=length, camber_b_mm=rise_b, camber_l_mm=rise_l, pressure_kpa=kpa
        )
        return BayCase(bay, own, pressure)

    def span_case(span: Span) -> SpanCase:
        stiffener, along = (
            beam(structure, span, span.rule_span, either_side),
            structure.girders[span.girder].along,
        )
        pressure = pressure_at(StiffenerArea(span.rule_span, span.spacing), span.centre)
        beside, width = bays[span.bays[0]], stiffener.profile.base_width
        if stiffener.profile.webs == 1 or 2 * width < max(
            bays[n].sides[1 - along] for n in span.bays
        ):
            return SpanCase(span, stiffener, pressure)
        sides = (width, beside.sides[1]) if along else (beside.sides[0], width)
        x, y = span.centre
        strip = replace(beside, box=((x, x), (y, y)), sides=sides, cambers=(0.0, 0.0))
        return SpanCase(span, stiffener, pressure, bay_case(strip).plating)

    bay_cases, span_cases = tuple(map(bay_case, bays)), tuple(map(span_case, spans))
    on_bays = [each.pressure.pressure_kpa for each in bay_cases]
    patterns = patterns_of(
        structure, bays, spans, on_bays, lambda *at: pressure_at(*at).pressure_kpa, either_side
    )
    return GrillageCase(name, structure, bay_cases, span_cases, patterns, ordered(used), settings)


def beam(structure: Structure, span: Span, length: float, either_side: bool) -> Stiffener:
    """The closed form's stiffener, which is never shorter than a beam can be."""
    girder = structure.girders[span.girder]
    length = max(length, 2 * girder.profile.height_mm)
    curvature = float(structure.model.surface.arcs.curvatures[girder.along])
    return Stiffener(
        girder.profile,
        structure.plating,
        length,
        max(span.spacing, girder.profile.base_width, girder.profile.top_width),
        camber_mm=chord_and_rise(length, curvature)[1],
        along="l" if girder.along else "b",
        loaded_side="either" if either_side else "plating",
        bond_shear_mpa=girder.bond_shear_mpa,
    )
