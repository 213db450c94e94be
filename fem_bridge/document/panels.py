"""A panel: what it is, and what was found of it."""

from typing import Literal

from fem_bridge.document.checks import CheckRecord, JudgedMember, Point, PressureRecord
from fem_bridge.document.methods import ComparisonRecord, Methods
from fem_bridge.document.parts import PartFemRecord
from fem_bridge.document.record import ABSENT, Record


class GeometryRecord(Record):
    """The closed form's rectangle, with the panel's true area and its place."""

    b_mm: float
    l_mm: float
    camber_b_mm: float
    camber_l_mm: float
    area_m2: float
    x_m: float | None
    z_m: float | None
    equivalent: bool
    """Whether the rectangle stands for another outline."""
    y_m: float = ABSENT


class OutlineRecord(Record):
    """A rectangle, circle or polygon, by the keys that were given."""

    b_mm: float = ABSENT
    l_mm: float = ABSENT
    diameter_mm: float = ABSENT
    outline_mm: tuple[Point, ...] = ABSENT
    corner_radius_mm: float = ABSENT
    x_mm: float = ABSENT
    y_mm: float = ABSENT


class ShapeRecord(OutlineRecord):
    """The panel's own outline and cambers."""

    camber_b_mm: float = ABSENT
    camber_l_mm: float = ABSENT


class HoleRecord(OutlineRecord):
    """A cut-out."""

    hatch: bool


class RegionRecord(OutlineRecord):
    """A part of the panel with another laminate."""

    laminate: str
    fibre_angle_deg: float = ABSENT


class LoadRecord(OutlineRecord):
    """A load beside the uniform pressure, by the keys of its kind."""

    kind: str
    gradient_x_kpa_m: float = ABSENT
    gradient_y_kpa_m: float = ABSENT
    pressure_kpa: float = ABSENT
    force_n: float = ABSENT
    from_mm: Point = ABSENT
    to_mm: Point = ABSENT
    force_n_mm: float = ABSENT
    n_b_n_mm: float = ABSENT
    n_l_n_mm: float = ABSENT
    n_bl_n_mm: float = ABSENT


class PanelOptions(Record):
    """The keys that steer a panel's analysis."""

    k_c: float | None
    thrust_held: bool
    large_deflection: bool
    averaging_mm: float | None
    imperfection_mm: float | None = ABSENT
    frequencies: int


class HullPlace(Record):
    """Where a panel lies on the hull. One that could not be modelled has only the first two."""

    part: str
    mirrored: bool
    origin_mm: Point = ABSENT
    axes: tuple[Point, ...] = ABSENT
    zero_degrees: str = ABSENT
    b_along: Literal["x", "y"] = ABSENT
    b_line_mm: tuple[Point, ...] = ABSENT
    l_line_mm: tuple[Point, ...] = ABSENT
    supports: tuple[str, ...] = ABSENT
    fit_rms_mm: float = ABSENT
    fit_largest_mm: float = ABSENT
    facet_sag_mm: float = ABSENT
    laid_flat: bool = ABSENT
    """True if it is solved unrolled, so that its field lies on the hull only roughly."""
    compartment: str = ABSENT
    """The one that it is a bay of, if the hull's members have profiles."""


class SurfacePlace(Record):
    """Where a panel lies on the surface that a user brought."""

    origin_mm: Point
    axes: tuple[Point, ...]
    holes: int
    misfit_mm: float


class PanelDescription(Record):
    """All that is known of a panel before any method is run."""

    zone: str | None
    laminate: str
    fibre_angle_deg: float
    pressure_kpa: float
    pressure: PressureRecord
    thickness_mm: float
    mass_kg_m2: float
    mass_kg: float
    count: int
    geometry: GeometryRecord
    shape: ShapeRecord
    edges: tuple[str, ...]
    rotational_stiffness_n_rad: tuple[float, ...]
    holes: tuple[HoleRecord, ...]
    regions: tuple[RegionRecord, ...]
    loads: tuple[LoadRecord, ...]
    options: PanelOptions
    hull: HullPlace = ABSENT
    surface: SurfacePlace = ABSENT


def has_b_along_y(panel: PanelDescription) -> bool:
    """A hull's panel has its shorter side for b, which in its own axes may be y."""
    return "hull" in panel and "b_along" in panel.hull and panel.hull.b_along == "y"


class MinimumRecord(CheckRecord):
    """A requirement that holds whatever the method."""

    binding: bool
    met: bool


class SizeRecord(Record):
    """One size that passes, all else unchanged."""

    provided_mm: float
    required_mm: float | None
    governed_by: str
    compliance_factor: float | None
    mass_kg_m2: float | None
    fibre_kg_m2: float | None


class SizingRecord(Record):
    """Sizes at which the panel just passes."""

    method: str
    thickness: SizeRecord
    core: SizeRecord | None
    span: SizeRecord
    summary: str
    why: Literal["shortfall", "surplus"]
    pressure_factor: float


class SecondOpinion(Record):
    """An RS figure beside FEM's."""

    formula: str
    clause: str
    quantity: str
    unit: str
    rs: float | None
    fem: float | None
    ratio: float | None
    note: str


class CrossCheckRow(Record):
    """One of our figures beside another solver's."""

    quantity: str
    unit: str
    ours: float
    theirs: float | None
    ratio: float | None


class CrossCheck(Record):
    """The panel as another solver has it."""

    solver: str
    model: str | None
    agrees: bool | None
    """On deflection: null without a result."""
    rows: tuple[CrossCheckRow, ...]
    note: str


class PanelRecord(PanelDescription, JudgedMember):
    """Plating between supports."""

    method: str
    """The one that decides."""
    route: str = ABSENT
    """The way of showing compliance that the verdict rests on. Older results lack it."""
    methods: Methods
    minima: tuple[MinimumRecord, ...]
    comparison: ComparisonRecord
    sizing: SizingRecord | None
    rs: tuple[SecondOpinion, ...]
    stem: str | None
    """The name of its files."""
    field: str | None
    """The path of its VTU file within the folder."""
    cross_check: CrossCheck = ABSENT
    coupled: PartFemRecord = ABSENT
    """Its result in its compartment's model, if that was solved."""
    fem_model: Literal["compartment", "panel"] = ABSENT
    """Beside `coupled`: the model from which `methods.fem` and its field come."""


def is_from_compartment(panel: PanelRecord) -> bool:
    """True if its FEM result and its field are its part of the compartment's."""
    return panel.get("fem_model") == "compartment"
