"""A laminate and its plies."""

from fem_bridge.document.checks import RuleRecord
from fem_bridge.document.record import ABSENT, Record, Table


class LayerRecord(Record):
    """One fibre direction of a ply, with its ultimate strengths in its own axes."""

    share: float
    angle_deg: float
    tension1_mpa: float | None
    compression1_mpa: float | None
    tension2_mpa: float | None
    compression2_mpa: float | None
    flexural1_mpa: float | None
    flexural2_mpa: float | None
    shear_mpa: float | None
    interlaminar_mpa: float | None


class PlyRecord(Record):
    """Moduli are in the ply's own axes. The keys that may be absent follow from its kind."""

    material: str
    kind: str
    thickness_mm: float
    angle_deg: float
    mass_kg_m2: float
    fibre_kg_m2: float
    density_kg_m3: float
    e1_mpa: float
    e2_mpa: float
    g12_mpa: float
    nu12: float
    layers: tuple[LayerRecord, ...]
    design_stresses: Table[float]
    """Those that the project sets."""
    fibre: str | None = ABSENT
    weave: str | None = ABSENT
    fibre_mass_fraction: float = ABSENT
    fibre_volume_fraction: float = ABSENT
    e_mpa: float = ABSENT
    g_mpa: float = ABSENT
    shear_mpa: float = ABSENT
    compression_mpa: float | None = ABSENT
    family: str = ABSENT
    welded: bool = ABSENT
    ultimate_mpa: float = ABSENT
    yield_mpa: float = ABSENT
    alloy: str = ABSENT
    type: str = ABSENT
    species: str = ABSENT


class StiffnessRecord(Record):
    """Per mm of width. x and y are the laminate's own 0° and 90°."""

    ea_x_n_mm: float
    ea_y_n_mm: float
    ei_x_nmm: float
    ei_y_nmm: float
    abd: tuple[tuple[float, ...], ...]
    """In N and mm, about mid-thickness, in the order x, y, xy."""
    shear_n_mm: tuple[tuple[float, ...], ...]


class LaminateRecord(Record):
    """A stack of plies, from the wet face."""

    notation: str
    thickness_mm: float
    mass_kg_m2: float
    fibre_kg_m2: float
    sandwich: bool
    core_thickness_mm: float
    balanced: bool
    stiffness: StiffnessRecord
    plies: tuple[PlyRecord, ...]
    warnings: tuple[str, ...]
    unconfirmed_rules: tuple[RuleRecord, ...]
