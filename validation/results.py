"""What Method 5 and the comparison find for one panel, in N, mm and MPa."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from analytic.basis import Method
from analytic.checks import Check, MethodResult, Minimum
from analytic.rules import Rule
from meshing.model.shapes import Point
from meshing.solver.eigen import Mode
from meshing.solver.solution import Solution

FIRST_FAILURE = "first failure"
SNAP_THROUGH = "snap-through"
NO_CONVERGENCE = "no convergence"
BUCKLING = "buckling"
HIDDEN_MODES = "unsymmetric modes"
CORE_CRUSHING = "core crushing"


class Verdict(StrEnum):
    PASS = "pass"
    FAIL = "fail"
    REVIEW = "review"


@dataclass(frozen=True)
class Station:
    """The field at one point. b is the x direction and l the y direction, as typed."""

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


@dataclass(frozen=True)
class ThroughThickness:
    """Stresses at the hot spot, ply by ply from the wet face, at heights from mid-thickness.

    `utilisation` is that of the ply's worst check at the hot spot.
    """

    z_mm: tuple[float, ...]
    ply: tuple[int, ...]
    stress_b_mpa: tuple[float, ...]
    stress_l_mpa: tuple[float, ...]
    shear_bl_mpa: tuple[float, ...]
    transverse_shear_mpa: tuple[float, ...]
    utilisation: tuple[float, ...]


@dataclass(frozen=True)
class HotSpot:
    """Where the worst stress check is. `region` is 0 for the panel's own laminate."""

    x_mm: float
    y_mm: float
    region: int
    check: str
    ply: int | None
    utilisation: float
    through_thickness: ThroughThickness


@dataclass(frozen=True)
class Refinement:
    """One solve on the way to convergence. `change` is from the solve before it."""

    order: int
    elements: int
    dofs: int
    compliance_factor: float
    max_deflection_mm: float
    buckling_factor: float | None
    change: float | None


@dataclass(frozen=True)
class Singularity:
    """A point towards which a stress grows without limit; near it, as distance^−`exponent`."""

    point: Point
    what: str
    check: str
    exponent: float
    distance_mm: float
    """The stress is averaged over this distance if `averaged`; otherwise it is read no nearer."""
    averaged: bool


@dataclass(frozen=True)
class LargeDeflection:
    """`ended_by` is "first failure", "snap-through" or "no convergence", at `multiplier`."""

    ended_by: str
    multiplier: float
    shown_at: float
    """The multiplier of the stations and fields: 1, unless the path ends before it."""
    path: tuple[tuple[float, float], ...]
    """Pairs of multiplier and largest deflection."""


@dataclass(frozen=True)
class Stability:
    """What was done about compression. `treatment` is "bounded" or "followed".

    The stresses are known up to the multiplier `strong_to`, and stability up to `stable_to`.
    `checks` hold what was found short of those.
    """

    treatment: str
    imperfection_mm: float
    strong_to: float
    stable_to: float
    checks: tuple[Check, ...] = ()
    doubts: tuple[str, ...] = ()


@dataclass(frozen=True)
class Sliding:
    """The panel with its edges free to slide, and the thrust that holding them takes."""

    compliance_factor: float | None
    """None if that solve broke down."""
    governing: str
    is_certain: bool
    edge_thrust_n_mm: tuple[float, ...]
    """The mean on each side of the outline with the edges held, compression positive."""
    stability: Stability | None = None
    checks: tuple[Check, ...] = field(default=(), repr=False)
    doubts: tuple[str, ...] = field(default=(), repr=False)


@dataclass(frozen=True, kw_only=True)
class FemResult(MethodResult):
    dofs: int
    error_estimate: float | None
    """None if only one solve could be made."""
    converged: bool
    equilibrium_error: float
    max_deflection_mm: float
    buckling_factor: float | None
    stations: Mapping[str, Station]
    """"centre" and "long_edge", where the panel has them."""
    hot_spot: HotSpot
    refinements: tuple[Refinement, ...]
    quarter_model: bool = False
    """True if symmetry let one quarter be solved. `dofs` are then that quarter's."""
    singularities: tuple[Singularity, ...] = ()
    large_deflection: LargeDeflection | None = None
    sliding: Sliding | None = None
    stability: Stability | None = None
    frequencies_hz: tuple[float, ...] = ()
    """Dry: without the added mass of the water."""
    solution: Solution = field(repr=False, compare=False)
    buckling_mode: Mode | None = field(default=None, repr=False, compare=False)
    vibration_modes: tuple[Mode, ...] = field(default=(), repr=False, compare=False)


@dataclass(frozen=True)
class Cause:
    """One step from the enhanced result to the FEM one, and the compliance factor after it."""

    cause: str
    factor: float
    compliance_factor: float


@dataclass(frozen=True)
class Anchor:
    """The edge moment of the flat, thin, clamped twin beside the closed form's, N·mm/mm."""

    closed_form_moment: float
    fem_moment: float
    deviation: float
    applies: bool
    """False for a laminate that is not balanced, which the closed form does not describe."""
    holds: bool
    deviation_with_rule_twist: float | None = None
    """Where the twin is off: its deviation with the twisting stiffness that the rule assumes."""


@dataclass(frozen=True)
class CurvatureCredit:
    """The rule's k_C beside those that FEM implies, with the edges held and sliding."""

    rule: float
    fem_held: float
    fem_sliding: float | None


@dataclass(frozen=True)
class Comparison:
    """`ratio` is the FEM compliance factor over the enhanced one; None unless both exist."""

    ratio: float | None = None
    ratio_developed: float | None = None
    explanation_required: bool = False
    causes: tuple[Cause, ...] = ()
    explanation: str = ""
    anchor: Anchor | None = None
    k_c: CurvatureCredit | None = None
    doubts: tuple[str, ...] = ()


@dataclass(frozen=True)
class Assessment:
    """`reasons` say why the verdict is not a pass. `warnings` and `rules` gather every method's.

    `governing` is the check that sets the margin, on the `route` that the verdict rests on.
    """

    verdict: Verdict
    reasons: tuple[str, ...]
    route: str
    governing: Check | None
    deciding_method: Method
    methods: Mapping[Method, MethodResult]
    minima: tuple[Minimum, ...]
    comparison: Comparison
    warnings: tuple[str, ...]
    rules: tuple[Rule, ...]

    @property
    def fem(self) -> FemResult | None:
        result = self.methods["fem"]
        return result if isinstance(result, FemResult) else None

    @property
    def compliance_factor(self) -> float | None:
        return self.governing.compliance_factor if self.governing else None
