"""What is found of a compartment, and of each of its bays and spans."""

from collections.abc import Mapping
from dataclasses import dataclass

from analytic.checks import Limit
from meshing.model.loads import InPlane
from validation.grillage.results import PartAssessment, PartResult
from validation.results import Assessment, Refinement


@dataclass(frozen=True)
class Referral:
    """A bay that is also judged as a panel on its own, with these further limits and doubts."""

    why: str
    """A sentence for its warnings. Empty if the doubts say it, or there is no FEM at all."""
    limits: tuple[Limit, ...] = ()
    doubts: tuple[str, ...] = ()
    loads: tuple[InPlane, ...] = ()
    """What the rest of the compartment puts into its plane."""


@dataclass(frozen=True)
class BayFinding:
    outcome: Assessment | Referral
    coupled: PartResult | None = None
    """Its result in the compartment's model, if that was solved."""


@dataclass(frozen=True)
class LowestMode:
    kind: str
    pattern: str
    parts: tuple[str, ...]
    """The names of the bays and spans that it moves."""


@dataclass(frozen=True)
class SolveFigures:
    dofs: int
    error_estimate: float | None
    tolerance: float
    converged: bool
    equilibrium_error: float
    max_deflection_mm: float
    buckling_factor: float | None
    buckling: LowestMode | None
    refinements: tuple[Refinement, ...]
    mirrored: bool
    """True if the port side's results stand for both, as the structure is symmetric."""


@dataclass(frozen=True)
class CompartmentAssessment:
    """`bays` and `spans` are by their numbers among those of the case, and leave out the images."""

    bays: Mapping[int, BayFinding]
    spans: Mapping[int, PartAssessment]
    solved: SolveFigures | None = None
    problem: str = ""
    """Why it is not solved."""
    assumptions: tuple[str, ...] = ()
    """Sentences on where the model is held, and on what stands in for missing plating."""
