"""A laminate's record in the result document."""

from collections.abc import Mapping
from itertools import groupby

import numpy as np

from analytic.laminates import Laminate, Ply
from analytic.materials import Bulker, Core, Fabric, Frp, Material, Metal, Wood
from fem_bridge.document.checks import rule_records
from fem_bridge.document.laminates import LaminateRecord, LayerRecord, PlyRecord, StiffnessRecord
from fem_bridge.document.record import Table

_OWN_KEYS = {
    Frp: ("fibre", "weave"),
    Fabric: ("fibre_mass_fraction", "fibre_volume_fraction"),
    Core: ("e_mpa", "g_mpa", "shear_mpa", "compression_mpa"),
    Metal: ("family", "welded", "ultimate_mpa", "yield_mpa"),
}


def notation(laminate: Laminate) -> str:
    """The stack from the wet face, in the notation that a project may use."""
    terms = [(term, len(list(run))) for term, run in groupby(map(_term, laminate.plies))]
    return " + ".join(term if count == 1 else f"{count} x {term}" for term, count in terms)


def _term(ply: Ply) -> str:
    is_own_thickness = ply.thickness_mm == ply.material.thickness_mm
    thickness = "" if is_own_thickness else f" {ply.thickness_mm:g}mm"
    return f"{ply.material.name}{thickness}{f' @{ply.angle_deg:g}' if ply.angle_deg else ''}"


def laminate_record(laminate: Laminate, grades: Mapping[str, Mapping[str, str]]) -> LaminateRecord:
    flexibility = np.diag(laminate.compliance)
    return LaminateRecord(
        notation=notation(laminate),
        thickness_mm=laminate.thickness,
        mass_kg_m2=laminate.mass_kg_m2,
        fibre_kg_m2=laminate.fibre_kg_m2,
        sandwich=laminate.is_sandwich,
        core_thickness_mm=laminate.core_thickness,
        balanced=laminate.is_balanced,
        stiffness=StiffnessRecord(
            ea_x_n_mm=1 / flexibility[0],
            ea_y_n_mm=1 / flexibility[1],
            ei_x_nmm=1 / flexibility[3],
            ei_y_nmm=1 / flexibility[4],
            abd=laminate.abd.tolist(),
            shear_n_mm=laminate.shear_stiffness.tolist(),
        ),
        plies=tuple(_ply_record(ply, grades[ply.material.name]) for ply in laminate.plies),
        warnings=laminate.warnings,
        unconfirmed_rules=rule_records(laminate.rules),
    )


def _kind(material: Material) -> str:
    if isinstance(material, Wood):
        return "plywood" if material.form == "plywood" else "wood"
    kinds = ((Fabric, "fabric"), (Core, "core"), (Bulker, "bulker"), (Metal, "metal"))
    return next((name for kind, name in kinds if isinstance(material, kind)), "ply")


def _ply_record(ply: Ply, grade: Mapping[str, str]) -> PlyRecord:
    material = ply.material
    compliance = np.linalg.inv(Ply(material, ply.thickness_mm).stiffness)
    keys = (key for kind, keys in _OWN_KEYS.items() if isinstance(material, kind) for key in keys)
    own = {key: getattr(material, key) for key in keys}
    own.update(grade)
    return PlyRecord(
        material=material.name,
        kind=_kind(material),
        thickness_mm=ply.thickness_mm,
        angle_deg=ply.angle_deg,
        mass_kg_m2=ply.mass_kg_m2,
        fibre_kg_m2=ply.fibre_kg_m2,
        density_kg_m3=material.density_kg_m3,
        e1_mpa=1 / compliance[0, 0],
        e2_mpa=1 / compliance[1, 1],
        g12_mpa=1 / compliance[2, 2],
        nu12=-compliance[0, 1] / compliance[0, 0],
        layers=tuple(
            LayerRecord(
                share=layer.share,
                angle_deg=layer.angle_deg,
                **{f"{key}_mpa": value for key, value in vars(layer.lamina.strengths).items()},
            )
            for layer in material.layers
        ),
        design_stresses=Table(dict(material.design_stresses)),
        **own,
    )
