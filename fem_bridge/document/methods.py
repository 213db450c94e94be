"""What each method found for a panel, and how FEM compares with the closed form."""

from fem_bridge.document.checks import CheckRecord, Point, Working
from fem_bridge.document.record import ABSENT, Record, Table


class MethodRecord(Record):
    """One method's checks, or the reason why it does not apply."""

    applicable: bool
    reason: str | None
    compliance_factor: float | None
    governing: CheckRecord | None
    checks: tuple[CheckRecord, ...]
    working: Working


class StationRecord(Record):
    """The field at one point. Forces are in N/mm, and moments in N·mm/mm."""

    x_mm: float
    y_mm: float
    deflection_mm: float
    n_b: float
    n_l: float
    n_bl: float
    m_b: float
    m_l: float
    m_bl: float
    q_b: float
    q_l: float
    stress_b_wet_mpa: float
    stress_b_dry_mpa: float
    stress_l_wet_mpa: float
    stress_l_dry_mpa: float


class ThroughThicknessRecord(Record):
    """Stresses ply by ply from the wet face, at heights from mid-thickness."""

    z_mm: tuple[float, ...]
    ply: tuple[int, ...]
    stress_b_mpa: tuple[float, ...]
    stress_l_mpa: tuple[float, ...]
    shear_bl_mpa: tuple[float, ...]
    transverse_shear_mpa: tuple[float, ...]
    utilisation: tuple[float, ...]


class HotSpotRecord(Record):
    """Where the worst stress check is."""

    x_mm: float
    y_mm: float
    region: int
    """0 for the panel's own laminate."""
    check: str
    ply: int | None
    utilisation: float
    through_thickness: ThroughThicknessRecord


class RefinementRecord(Record):
    """One solve on the way to convergence."""

    order: int
    elements: int
    dofs: int
    compliance_factor: float | None
    max_deflection_mm: float
    buckling_factor: float | None
    change: float | None


class SingularityRecord(Record):
    """A point towards which a stress grows without limit."""

    point: Point
    what: str
    check: str
    exponent: float
    distance_mm: float
    averaged: bool
    """Whether the stress is averaged over that distance, or else read no nearer."""


class LargeDeflectionRecord(Record):
    """A load path, and the event that ends it."""

    ended_by: str
    multiplier: float
    shown_at: float
    """The multiplier of the stations and fields."""
    path: tuple[Point, ...]
    """Pairs of multiplier and largest deflection."""


class StabilityRecord(Record):
    """What was done about compression, and to which multiples of the design load."""

    treatment: str
    imperfection_mm: float
    strong_to: float | None
    stable_to: float | None
    checks: tuple[CheckRecord, ...]
    doubts: tuple[str, ...]


class SlidingRecord(Record):
    """The panel with its edges free to slide, and the thrust that holding them takes."""

    compliance_factor: float | None
    governing: str
    is_certain: bool
    edge_thrust_n_mm: tuple[float, ...]
    stability: StabilityRecord | None = ABSENT


class FemRecord(MethodRecord):
    """Method 5. Its own keys are there only if fem-bridge solved the panel."""

    dofs: int = ABSENT
    error_estimate: float | None = ABSENT
    converged: bool = ABSENT
    equilibrium_error: float | None = ABSENT
    max_deflection_mm: float = ABSENT
    buckling_factor: float | None = ABSENT
    stations: Table[StationRecord] = ABSENT
    """centre and long_edge, where the panel has them."""
    hot_spot: HotSpotRecord = ABSENT
    refinements: tuple[RefinementRecord, ...] = ABSENT
    quarter_model: bool = ABSENT
    singularities: tuple[SingularityRecord, ...] = ABSENT
    large_deflection: LargeDeflectionRecord | None = ABSENT
    sliding: SlidingRecord | None = ABSENT
    stability: StabilityRecord | None = ABSENT
    frequencies_hz: tuple[float, ...] = ABSENT
    """Dry: without the added mass of the water."""
    doubts: tuple[str, ...] = ABSENT


class Methods(Record):
    """A panel by every method."""

    simplified: MethodRecord
    enhanced: MethodRecord
    developed: MethodRecord
    fem: FemRecord


def by_method(methods: Methods) -> dict[str, MethodRecord]:
    return dict(methods)


class CauseRecord(Record):
    """One step from the enhanced result to FEM's, and the compliance factor after it."""

    cause: str
    factor: float | None
    compliance_factor: float | None


class AnchorRecord(Record):
    """The edge moment of the flat, thin, clamped twin beside the closed form's, N·mm/mm."""

    closed_form_moment: float
    fem_moment: float
    deviation: float | None
    applies: bool
    holds: bool
    deviation_with_rule_twist: float | None


class CurvatureCreditRecord(Record):
    """The rule's k_C beside those that FEM implies."""

    rule: float
    fem_held: float | None
    fem_sliding: float | None


class ComparisonRecord(Record):
    """FEM beside the closed form."""

    ratio: float | None
    """FEM's compliance factor over the enhanced method's."""
    ratio_developed: float | None
    explanation_required: bool
    causes: tuple[CauseRecord, ...]
    explanation: str
    anchor: AnchorRecord | None
    k_c: CurvatureCreditRecord | None
    doubts: tuple[str, ...]
