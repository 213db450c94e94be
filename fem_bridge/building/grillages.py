"""A grillage's keys as the case that is judged."""

import contextlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product

from analytic.laminates import design_laminate
from analytic.plastics import plastic_doubts
from analytic.plating import PlatingCase
from analytic.pressures import DesignPressure, PlateArea, StiffenerArea
from analytic.pressures.areas import Area
from analytic.stiffeners.drawing import outlines
from analytic.stiffeners.section import cross_section
from fem_bridge.building import plausibility
from fem_bridge.building.context import Context
from fem_bridge.building.loading import Loading, loading_of
from fem_bridge.building.loads import load_of
from fem_bridge.building.panels import camber_faults
from fem_bridge.building.profiles import NamedProfile
from fem_bridge.document.grillages import GirderRecord, GrillageDescription, PatternRecord
from fem_bridge.document.members import SectionPart
from fem_bridge.document.panels import LoadRecord
from fem_bridge.document.record import recorded
from fem_bridge.faults import AlreadyReported, Fault, ProjectError, quoted
from fem_bridge.reading.files.tables import Entry
from fem_bridge.reading.keys.base import blaming
from fem_bridge.reading.keys.edges import supports
from fem_bridge.reading.keys.grillages import GrillageKeys
from meshing.model.shapes import Point, rectangle
from validation.grillage.case import GrillageCase, grillage_case
from validation.grillage.structure import Girder, Structure, structure_faults

_AXES = {"b": 0, "l": 1}
_RISING_ZONES = ("side", "bulkhead", "tank")


@dataclass(frozen=True)
class Grillage:
    case: GrillageCase
    description: GrillageDescription
    warnings: tuple[str, ...]

    @property
    def name(self) -> str:
        return self.case.name


def build_grillage(keys: GrillageKeys, context: Context, entry: Entry) -> Grillage:
    """Raises ProjectError, or ValueError with a line for each fault."""
    structure, profiles = _structure(keys, context, entry)
    if unfit := structure_faults(structure, context.settings.fem):
        raise ValueError("\n".join(unfit))
    loading = loading_of(keys, context)
    # Only the place that was typed can hold a slip. The parts' places follow from it.
    centre = loading.on(PlateArea(keys.b_mm, keys.l_mm))
    if not (centre.pressure_kpa or keys.loads):
        raise ValueError("the grillage carries no load: give it a pressure above 0, or other loads")
    plating = PlatingCase(
        structure.plating,
        context.basis,
        keys.b_mm,
        keys.l_mm,
        0.0,
        k_c_table=context.curvature_table,
        criterion=context.analysis.criterion,
        zone=keys.zone,
        craft=context.craft,
    )
    placing = _Placing(keys, loading)
    case = grillage_case(keys.name, structure, plating, placing.pressure, context.settings)
    laminates = [structure.plating, *(x for each in profiles for x in each.profile.laminates)]
    plastics = [text for each in laminates for text in plastic_doubts(each, context.craft)]
    doubts = [
        *centre.doubts,
        *context.library.doubts(laminates),
        *_slips(keys, case, context, entry),
    ]
    unplaced, elsewhere = placing.uncertainties(case)
    doubts += elsewhere
    case = replace(
        case,
        doubts=tuple(dict.fromkeys((*doubts, *(plastics if context.craft else ())))),
        thrust_held=keys.thrust_held,
        unplaced=unplaced,
    )
    warnings = (*centre.warnings, *(() if context.craft else plastics))
    return Grillage(case, _description(keys, case, profiles), warnings)


def _structure(
    keys: GrillageKeys, context: Context, entry: Entry
) -> tuple[Structure, list[NamedProfile]]:
    sides, rises = (keys.b_mm, keys.l_mm), (keys.camber_b_mm, keys.camber_l_mm)
    found: list[Fault] = [
        entry.fault(*fault) for fault in camber_faults(sides, rises, either_way=True)
    ]
    plating, edges, profiles, outline = None, None, [], rectangle(*sides)
    with blaming(entry, found, "laminate"):
        laminate = context.library.laminate(keys.laminate)
        design_laminate(laminate, context.basis, "fem")  # Not every material can be plating.
        plating = laminate.turned(keys.fibre_angle_deg)
    with blaming(entry, found):
        edges = supports(keys.edges, outline, is_rectangle=True)
    for each in keys.stiffeners:
        with blaming(entry, found, f"stiffener {quoted(each.name)}"):
            named = context.profile(each.profile)
            if plating:
                named.require_a_bond(plating, context.basis)
            profiles.append(named)
    if found:
        raise ProjectError(*found)
    if not (plating and edges and len(profiles) == len(keys.stiffeners)):
        raise AlreadyReported
    girders = tuple(
        Girder(each.name, named.profile, _AXES[each.along], each.at_mm, named.keys.bond_shear_mpa)
        for each, named in zip(keys.stiffeners, profiles, strict=True)
    )
    loads = tuple(load_of(load, outline) for load in keys.loads)
    return Structure(plating, sides, girders, rises, edges, loads), profiles


class _Placing:
    """Where each part lies on the craft, as far as the keys say."""

    def __init__(self, keys: GrillageKeys, loading: Loading) -> None:
        self._loading = loading
        self._known = [
            None if side is None else _AXES[side] for side in (keys.forward, keys.upward)
        ]
        self._rises = keys.zone in _RISING_ZONES

    def pressure(self, area: Area, point: Point) -> DesignPressure:
        forward, up = (0.0 if axis is None else point[axis] / 1000 for axis in self._known)
        found = self._loading.moved(forward, up).on(area)
        # The head that was typed has its own warning, and the parts' heads follow from it.
        return replace(
            found, warnings=tuple(x for x in found.warnings if not x.startswith("head_m"))
        )

    def uncertainties(self, case: GrillageCase) -> tuple[tuple[float, ...], list[str]]:
        """However the grillage lies: each part's most pressure over its own, and any doubt."""
        ratios, doubts = [], list[str]()
        areas: list[tuple[Area, Point]] = [
            (PlateArea(*each.bay.sides, case.structure.plating.is_sandwich), each.bay.centre)
            for each in case.bays
        ]
        areas += [
            (StiffenerArea(x.span.rule_span, x.span.spacing), x.span.centre) for x in case.spans
        ]
        for (area, point), part in zip(areas, case.parts, strict=True):
            own = most = part.pressure.pressure_kpa
            for steps in self._possible_steps(point):
                # A way of lying that puts the part off the craft is not the one that was meant.
                with contextlib.suppress(ValueError):
                    there = self._loading.moved(*steps).on(area)
                    most = max(most, there.pressure_kpa)
                    doubts += (x for x in there.doubts if x not in part.pressure.doubts)
            ratios.append(most / own if own else 1.0)
        cure = (
            "Say which way the grillage lies, with forward and upward. It may leave a part of which"
        )
        return tuple(ratios), [f"{cure} this is true: {text}" for text in doubts[:1]]

    def _possible_steps(self, point: Point) -> Iterator[tuple[float, float]]:
        known_forward, known_up = self._known
        for axis in (0, 1):
            if known_forward in (None, axis) and known_up in (None, 1 - axis):
                ahead, above = point[axis] / 1000, point[1 - axis] / 1000
                forwards = (ahead, -ahead) if known_forward is None else (ahead,)
                ups = (
                    (above,) if known_up is not None else (above, -above) if self._rises else (0.0,)
                )
                yield from product(forwards, ups)


def _slips(keys: GrillageKeys, case: GrillageCase, context: Context, entry: Entry) -> Iterator[str]:
    yield from plausibility.plate_doubts([("b_mm", keys.b_mm), ("l_mm", keys.l_mm)], context, entry)
    if keys.loads:
        yield from plausibility.load_doubts(keys.loads, entry)
        yield from plausibility.pressure_doubts(keys.pressure_kpa, entry)
    else:
        area = max(
            (PlateArea(*each.bay.sides) for each in case.bays), key=lambda a: a.design_area_m2
        )
        yield from plausibility.placed_pressure_doubts(keys, area, context, entry)


def _description(
    keys: GrillageKeys, case: GrillageCase, profiles: list[NamedProfile]
) -> GrillageDescription:
    structure, girders = case.structure, []
    girths = structure.model.surface.girths.tolist()
    for number, (each, named) in enumerate(zip(keys.stiffeners, profiles, strict=True)):
        beam = next(span.stiffener for span in case.spans if span.span.girder == number)
        section, length = (
            cross_section(beam, case.basis, 90.0 * _AXES[each.along]),
            girths[_AXES[each.along]],
        )
        parts = (
            SectionPart(part=part, outline_mm=corners) for part, corners in outlines(beam, section)
        )
        girders.append(
            recorded(
                GirderRecord,
                named.keys,
                name=each.name,
                profile=named.name,
                along=each.along,
                at_mm=each.at_mm,
                length_mm=length,
                mass_kg=section.mass_kg_m * length / 1000,
                section=tuple(parts),
            )
        )
    area = girths[0] * girths[1] / 1e6
    return recorded(
        GrillageDescription,
        keys,
        laminate=structure.plating.name,
        thickness_mm=structure.plating.thickness,
        area_m2=area,
        mass_kg=area * structure.plating.mass_kg_m2 + sum(each.mass_kg for each in girders),
        edges=tuple(edge.kind for edge in structure.edges),
        rotational_stiffness_n_rad=tuple(edge.rotational_stiffness for edge in structure.edges),
        loads=tuple(LoadRecord(**load.stated()) for load in keys.loads),
        stiffeners=tuple(girders),
        patterns=tuple(recorded(PatternRecord, pattern) for pattern in case.patterns),
    )
