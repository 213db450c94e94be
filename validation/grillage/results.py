"""What is found of a grillage, and of each of its bays and spans, in N, mm and MPa."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from analytic.basis import Method
from analytic.checks import MethodResult, Minimum
from analytic.rules import Rule
from validation.grillage.analysis import GrillageAnalysis
from validation.grillage.buckling import Buckle
from validation.grillage.convergence import Refined
from validation.joint import JointResult
from validation.results import Comparison, Station
from validation.verdict import Judgement


@dataclass(frozen=True)
class SpanStation:
    """A stiffener's own section, without the plating. Stresses are linearised over it."""

    at_mm: float
    deflection_mm: float
    top_stress_mpa: float
    top_min_side_mpa: float
    top_max_side_mpa: float
    axial_force_n: float
    shear_force_n: float


@dataclass(frozen=True, kw_only=True)
class PartResult(MethodResult):
    """Method 5 for one bay or span. `checks` bind, and `reservations` hold the bounds."""

    pattern: str
    error_estimate: float | None
    stations: Mapping[str, Station | SpanStation]
    joint: JointResult | None = None


@dataclass(frozen=True)
class PartAssessment:
    judgement: Judgement
    deciding_method: Method
    methods: Mapping[Method, MethodResult]
    minima: tuple[Minimum, ...]
    comparison: Comparison
    sliding: PartResult | None
    """With the grillage's edges free to slide, where that was solved."""
    warnings: tuple[str, ...]
    rules: tuple[Rule, ...]

    @property
    def fem(self) -> PartResult | None:
        result = self.methods["fem"]
        return result if isinstance(result, PartResult) else None


@dataclass(frozen=True)
class GrillageAssessment:
    """`parts` are the bays, then the spans. `solved` is None if FEM gave no result."""

    parts: tuple[PartAssessment, ...]
    solved: Refined[GrillageAnalysis] | None = field(default=None, repr=False, compare=False)
    buckling: Buckle | None = field(default=None, repr=False, compare=False)
    """The lowest mode. Its state is that of the analysis in which it was found."""
    equilibrium_error: float | None = None
    treatment: str | None = None
    """What was done about compression, if it matters: "bounded" or "followed"."""
