"""`[materials.NAME]`: the keys of each kind are the arguments of its factory in `analytic`."""

from collections.abc import Mapping
from typing import Annotated, Literal, get_args

from pydantic import PlainValidator, TypeAdapter, ValidationInfo

from analytic.basis import Process
from analytic.lamina import Fibre
from analytic.materials.cores import CoreType
from analytic.materials.material import MetalFamily
from analytic.materials.weaves import Weave
from analytic.tables import WOODS
from fem_bridge.reading.keys.base import (
    Flag,
    Keys,
    Name,
    Number,
    Positive,
    Whole,
    by_kind,
    one_of,
    read_number,
    within,
)


def _measured(value: object, info: ValidationInfo) -> float | list[float]:
    key = info.field_name or ""
    if isinstance(value, list | tuple):
        return [read_number(result, key, 1e-6) for result in value]
    return read_number(value, key, 1e-6)


def _numbers(value: object, key: str) -> dict[str, float]:
    if not isinstance(value, Mapping):
        raise ValueError("this is not a table. Write it as { key = value, ... }.")
    return {str(name): read_number(number, key, 1e-6) for name, number in value.items()}


def _directions(value: object) -> dict[float, float]:
    masses: dict[float, float] = {}
    for typed, mass in _numbers(value, "mass_g_m2").items():
        angle = read_number(typed, "angle_deg", -360, 360)
        masses[angle] = masses.get(angle, 0.0) + mass
    return masses


def _stresses(value: object) -> dict[str, float]:
    return _numbers(value, "stress_mpa")


_Table = dict[str, float | str]
Measured = Annotated[
    float | list[float],
    PlainValidator(_measured, json_schema_input_type=float | str | list[float | str]),
]
Directions = Annotated[
    dict[float, float], PlainValidator(_directions, json_schema_input_type=_Table)
]
Stresses = Annotated[dict[str, float], PlainValidator(_stresses, json_schema_input_type=_Table)]
Fraction = Annotated[float, within(0.01, 1, "It is a fraction: write 30 % as 0.30.")]
Thickness = Annotated[float, within(0.01, 500, "Thicknesses are in mm.")]
Density = Annotated[float, within(5, 25_000, "Densities are in kg/m³.")]
FabricMass = Annotated[float, within(10, 100_000, "Masses of fabric are in g/m².")]
FibreName = Annotated[str, one_of(get_args(Fibre))]
WeaveName = Annotated[str, one_of(get_args(Weave))]
ProcessName = Annotated[str, one_of(get_args(Process))]


class MaterialKind(Keys):
    design_stresses: Stresses | None = None
    """Final design stresses from your copy of the standard, such as { shear_mpa = 0.6 }."""


class _Reinforced(MaterialKind):
    fibre_mass_fraction: Fraction | None = None
    fibre_volume_fraction: Fraction | None = None
    process: ProcessName | None = None
    """If it is not that of [build]."""


class FabricKeys(_Reinforced):
    """A reinforcement with the properties of Annex C."""

    kind: Literal["fabric"]
    fibre: FibreName
    weave: WeaveName
    mass_g_m2: FabricMass | None = None
    directions_g_m2: Directions | None = None
    """Dry mass at each angle, such as { 0 = 400, 45 = 200, -45 = 200 }."""
    mat_g_m2: FabricMass | None = None
    """A glass mat backing, on top of the other masses."""
    misalignment_deg: Number | None = None


class PlyKeys(_Reinforced):
    """A ply with documented values. Strengths are ultimate. A list is five or more coupons."""

    kind: Literal["ply"]
    thickness_mm: Thickness | None = None
    e1_mpa: Measured
    e2_mpa: Measured
    g12_mpa: Measured
    nu12: Number
    g13_mpa: Measured | None = None
    g23_mpa: Measured | None = None
    tension1_mpa: Measured
    compression1_mpa: Measured
    tension2_mpa: Measured
    compression2_mpa: Measured
    flexural1_mpa: Measured | None = None
    flexural2_mpa: Measured | None = None
    shear_mpa: Measured
    interlaminar_mpa: Measured
    density_kg_m3: Density
    fibre: FibreName | None = None
    weave: WeaveName | None = None


class CoreKeys(MaterialKind):
    """A sandwich core. What is not given follows from its density."""

    kind: Literal["core"]
    type: Annotated[str, one_of(get_args(CoreType))]
    density_kg_m3: Density
    thickness_mm: Thickness | None = None
    e_mpa: Measured | None = None
    """Through the thickness."""
    g_mpa: Measured | None = None
    nu: Number | None = None
    shear_mpa: Measured | None = None
    compression_mpa: Measured | None = None


class BulkerKeys(MaterialKind):
    """Bulking material, with its maker's values when wetted out."""

    kind: Literal["bulker"]
    role: Annotated[str, one_of(("ply", "core"))]
    density_kg_m3: Density
    thickness_mm: Thickness | None = None
    e_mpa: Measured
    g_mpa: Measured
    nu: Number | None = None
    shear_mpa: Measured
    tension_mpa: Measured | None = None
    compression_mpa: Measured | None = None


class MetalKeys(MaterialKind):
    """An alloy of Annex B, or a family with documented strengths."""

    kind: Literal["metal"]
    alloy: Name | None = None
    welded: Flag | None = None
    """True if left out."""
    thickness_mm: Thickness | None = None
    nu: Number | None = None
    family: Annotated[str, one_of(get_args(MetalFamily))] | None = None
    ultimate_mpa: Positive | None = None
    yield_mpa: Positive | None = None
    e_mpa: Positive | None = None
    density_kg_m3: Density | None = None


class PlywoodKeys(MaterialKind):
    """Plywood, with its face grain at 0°."""

    kind: Literal["plywood"]
    density_kg_m3: Density
    veneers: Whole
    thickness_mm: Thickness | None = None


class WoodKeys(MaterialKind):
    """Solid or laminated timber, with its grain at 0°."""

    kind: Literal["wood"]
    species: Annotated[str, one_of(WOODS)]
    laminated: Flag | None = None
    e_mpa: Positive | None = None
    thickness_mm: Thickness | None = None


KINDS: dict[str, type[MaterialKind]] = {
    "fabric": FabricKeys,
    "ply": PlyKeys,
    "core": CoreKeys,
    "bulker": BulkerKeys,
    "metal": MetalKeys,
    "plywood": PlywoodKeys,
    "wood": WoodKeys,
}
MaterialKeys = Annotated[
    FabricKeys | PlyKeys | CoreKeys | BulkerKeys | MetalKeys | PlywoodKeys | WoodKeys,
    by_kind(KINDS),
]
MATERIAL: TypeAdapter[MaterialKind] = TypeAdapter(MaterialKeys)
