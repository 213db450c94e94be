"""A grillage: what it is, and what was found of it and of each of its bays and spans."""

from fem_bridge.document.checks import JudgedMember, Point
from fem_bridge.document.members import SectionPart
from fem_bridge.document.methods import (
    ComparisonRecord,
    MethodRecord,
    RefinementRecord,
    StationRecord,
)
from fem_bridge.document.panels import CrossCheck, LoadRecord, MinimumRecord
from fem_bridge.document.parts import (
    BucklingRecord,
    JointRecord,
    PartFemRecord,
    SpanMethods,
    SpanStationRecord,
)
from fem_bridge.document.record import ABSENT, Record, Table


class GirderRecord(Record):
    """One of a grillage's stiffeners, from edge to edge."""

    name: str
    profile: str
    along: str
    at_mm: float
    shape: str
    height_mm: float
    width_mm: float | None
    tab_width_mm: float | None
    web: str
    flange: str | None
    cap: str | None
    length_mm: float
    mass_kg: float
    section: tuple[SectionPart, ...]
    """With the plating that the closed form attaches to it."""


class PatternRecord(Record):
    """One way of loading a grillage. Its further loads act too."""

    name: str
    pressures_kpa: tuple[float, ...]
    """On each bay, as far as the middles of the stiffeners round it."""


class GrillageDescription(Record):
    """All that is known of a grillage before any method is run."""

    zone: str | None
    x_m: float | None
    z_m: float | None
    forward: str | None
    upward: str | None
    thrust_held: bool
    laminate: str
    fibre_angle_deg: float
    thickness_mm: float
    b_mm: float
    l_mm: float
    camber_b_mm: float
    camber_l_mm: float
    area_m2: float
    mass_kg: float
    """Of the plating and the stiffeners."""
    count: int
    edges: tuple[str, ...]
    """y_min, x_max, y_max and x_min."""
    rotational_stiffness_n_rad: tuple[float, ...]
    loads: tuple[LoadRecord, ...]
    stiffeners: tuple[GirderRecord, ...]
    patterns: tuple[PatternRecord, ...]
    """The first loads every bay."""


class BayMethods(Record):
    """A bay by every method. The closed forms take it as a clamped panel."""

    simplified: MethodRecord
    enhanced: MethodRecord
    developed: MethodRecord
    fem: PartFemRecord


class PartRecord(JudgedMember):
    """A bay or a span."""

    method: str
    """The one that decides."""
    route: str
    minima: tuple[MinimumRecord, ...]
    comparison: ComparisonRecord


class BayRecord(PartRecord):
    """Plating between stiffeners."""

    x_mm: Point
    """From toe to toe, along the surface from the grillage's centre."""
    y_mm: Point
    b_mm: float
    """The closed form's side along x, between the stiffeners' bases."""
    l_mm: float
    methods: BayMethods
    stations: Table[StationRecord]
    """centre, x_min, x_max, y_min and y_max, under the first pattern. Empty without FEM."""


class SpanRecord(PartRecord):
    """A stiffener from one crossing or edge to the next, with the plating under it."""

    stiffener: str
    from_mm: float
    """Along the stiffener, at the toe of the member that it crosses."""
    to_mm: float
    span_mm: float
    """The closed form's, by the rule for crossing members."""
    spacing_mm: float
    methods: SpanMethods
    stations: Table[SpanStationRecord]
    """start, middle and end, under the first pattern. Empty without FEM."""
    joint: JointRecord | None


class GrillageRecord(GrillageDescription, JudgedMember):
    """Plating with its stiffeners. Its pressure is the most in its first pattern.

    The figures of its solve are null if FEM gave no result.
    """

    method: str
    governing_part: str
    """The bay or span that sets its margin."""
    dofs: int | None
    error_estimate: float | None
    tolerance: float | None
    """The estimate under which it counts as converged."""
    converged: bool | None
    equilibrium_error: float | None
    max_deflection_mm: float | None
    buckling_factor: float | None
    """Null too if buckling is out of sight."""
    buckling: BucklingRecord | None
    compression: str | None
    """What was done about it, where it matters: bounded, or followed along the load path."""
    refinements: tuple[RefinementRecord, ...]
    bays: tuple[BayRecord, ...]
    spans: tuple[SpanRecord, ...]
    stem: str | None
    """The name of its files."""
    field: str | None
    """The path of its VTU file within the folder."""
    cross_check: CrossCheck = ABSENT
