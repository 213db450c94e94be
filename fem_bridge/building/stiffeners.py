"""A stiffener's keys as a beam under its pressure."""

from dataclasses import dataclass

from analytic.basis import DesignBasis
from analytic.laminates import Laminate
from analytic.plastics import plastic_doubts
from analytic.pressures import DesignPressure, StiffenerArea
from analytic.stiffeners import Stiffener
from analytic.stiffeners.profile import LoadedSide
from fem_bridge.building import plausibility
from fem_bridge.building.context import Context
from fem_bridge.building.loading import Loading, loading_of
from fem_bridge.building.profiles import profile_of
from fem_bridge.document.members import StiffenerDescription
from fem_bridge.document.record import recorded
from fem_bridge.reading.files.tables import Entry
from fem_bridge.reading.keys.stiffeners import StiffenerKeys


@dataclass(frozen=True)
class StiffenerCase:
    stiffener: Stiffener
    basis: DesignBasis
    loading: Loading
    pressure: DesignPressure
    doubts: tuple[str, ...]
    description: StiffenerDescription


def build_stiffener(keys: StiffenerKeys, context: Context, entry: Entry) -> StiffenerCase:
    if keys.profile:
        context.profile(keys.profile)  # Its faults are told once, under its own name.
    parts = context.library.named(
        web=keys.web, flange=keys.flange, cap=keys.cap, plating=keys.plating
    )
    stiffener, loading = _stiffener(keys, parts), loading_of(keys, context)
    area = StiffenerArea(keys.span_mm, keys.spacing_mm)
    doubts = (
        *entry.doubts,
        *context.library.doubts(parts.values()),
        *plausibility.stiffener_doubts(keys.span_mm, keys.spacing_mm, context, entry),
        *plausibility.curvature_doubts("k_cs", keys.k_cs),
        *plausibility.placed_pressure_doubts(keys, area, context, entry),
    )
    if craft := context.craft:
        doubts += tuple(text for part in parts.values() for text in plastic_doubts(part, craft))
    description = recorded(StiffenerDescription, keys, loaded_side=stiffener.loaded_side)
    return StiffenerCase(stiffener, context.basis, loading, loading.on(area), doubts, description)


def _stiffener(keys: StiffenerKeys, parts: dict[str, Laminate]) -> Stiffener:
    usual_side: LoadedSide = "either" if keys.zone in ("bulkhead", "tank") else "plating"
    return Stiffener(
        profile_of(keys, parts),
        None if keys.floating else parts["plating"].turned(keys.fibre_angle_deg),
        keys.span_mm,
        keys.spacing_mm,
        camber_mm=keys.camber_mm,
        along=keys.along,
        ends=keys.ends,
        loaded_side=keys.loaded_side or usual_side,
        k_cs=keys.k_cs,
        bond_shear_mpa=keys.bond_shear_mpa,
    )
