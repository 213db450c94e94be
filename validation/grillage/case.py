"""All that is needed to judge one grillage. It pickles, so that any worker can take it."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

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
from validation.grillage.patterns import Pattern, patterns_of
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


@dataclass(frozen=True)
class GrillageCase:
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
    unplaced: tuple[float, ...] = ()
    """For each part, how many times greater its pressure may be, if its place is not known."""

    @property
    def basis(self) -> DesignBasis:
        return self.bays[0].plating.basis

    @property
    def parts(self) -> tuple[BayCase | SpanCase, ...]:
        return (*self.bays, *self.spans)

    @cached_property
    def weights(self) -> Floats:
        """(bays + 1, patterns): the pressures in MPa, and a 1 for the further loads."""
        pressures = np.array([each.pressures_kpa for each in self.patterns]).T / 1000
        return np.vstack([pressures, np.ones(len(self.patterns))])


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
    bay_cases = []
    for bay in bays:
        pressure = pressure_at(PlateArea(*bay.sides, structure.plating.is_sandwich), bay.centre)
        own = replace(
            plating,
            b_mm=bay.sides[0],
            l_mm=bay.sides[1],
            camber_b_mm=bay.cambers[0],
            camber_l_mm=bay.cambers[1],
            pressure_kpa=pressure.pressure_kpa,
        )
        bay_cases.append(BayCase(bay, own, pressure))
    span_cases = tuple(
        SpanCase(
            span,
            beam(structure, span, span.rule_span, either_side),
            pressure_at(StiffenerArea(span.rule_span, span.spacing), span.centre),
        )
        for span in spans
    )
    on_bays = [each.pressure.pressure_kpa for each in bay_cases]
    patterns = patterns_of(
        structure, bays, spans, on_bays, lambda *at: pressure_at(*at).pressure_kpa, either_side
    )
    return GrillageCase(
        name, structure, tuple(bay_cases), span_cases, patterns, ordered(used), settings
    )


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
