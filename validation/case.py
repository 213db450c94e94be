"""All that is needed to judge one panel. It pickles, so that any worker can take it."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

from analytic.basis import Method
from analytic.checks import Limit
from analytic.laminates import Laminate
from analytic.plating import PlatingCase, has_thickness_formula
from meshing.mesher.grading import size_faults
from meshing.model.faults import model_faults
from meshing.model.loads import Load, Pressure
from meshing.model.panel import PanelModel, ShellStiffness
from meshing.model.shapes import Shape
from meshing.model.supports import Edge

if TYPE_CHECKING:
    from meshing.hull.rails import Rail

MOST_FREQUENCIES = 20
_LEAST_SLENDERNESS = 2.0
_LONGEST_AVERAGING = 0.25
"""Of the span. A longer average would hide the panel's ordinary stresses too."""
_LARGEST_IMPERFECTION = 0.05
"""Of the span. A deeper one is another shape, which the linear solve has not seen."""


@dataclass(frozen=True)
class Settings:
    tolerance: float = 0.005
    """The estimated error at which refinement stops."""
    buckling_factor: float = 2.0
    explanation_ratio: float = 1.15
    fem: bool = True
    follows_paths: bool = True
    """If not, compression is only ever bounded, which is quick and on the safe side."""


@dataclass(frozen=True)
class PanelCase:
    """`plating` is the closed form's view: the equivalent rectangle under the ISO pressure."""

    name: str
    plating: PlatingCase
    shape: Shape
    edges: tuple[Edge, ...] = ()
    """One for each side of the outline; all are clamped if none is given."""
    regions: tuple[Laminate, ...] = ()
    """One for each of the shape's regions, in panel axes."""
    loads: tuple[Load, ...] = ()
    """Those beside the uniform pressure."""
    method: Method | None = None
    thrust_held: bool = False
    large_deflection: bool = False
    averaging_mm: float | None = None
    imperfection_mm: float | None = None
    """How far the built panel may lie from its drawn shape. None takes a share of the span."""
    frequencies: int = 0
    settings: Settings = field(default_factory=Settings)
    doubts: tuple[str, ...] = ()
    """Reasons, known before any solve, for which the panel cannot be passed without review."""
    further_limits: tuple[Limit, ...] = ()
    """Those of the compartment that it is a bay of, which hold on every route."""
    cambered_twin: Shape | None = None
    """For plating that is judged as flat: a rectangle with its camber, which must not collapse."""
    rail: "Rail | None" = None
    """For such plating, a rail or a step in it."""

    @property
    def laminates(self) -> tuple[Laminate, ...]:
        return (self.plating.laminate, *self.regions)

    @property
    def is_curved(self) -> bool:
        """As built, and so liable to buckle or snap under pressure."""
        return bool((self.cambered_twin or self.shape).surface.curvature)

    @property
    def deciding_method(self) -> Method:
        return deciding_method(self.plating, self.settings, self.method)

    @cached_property
    def model(self) -> PanelModel:
        pressure = self.plating.pressure_kpa / 1000
        return PanelModel(
            self.shape,
            tuple(stiffness_of(laminate) for laminate in self.laminates),
            self.edges or (Edge(),) * self.shape.outline.side_count,
            (Pressure(pressure), *self.loads) if pressure else self.loads,
        )


def deciding_method(
    plating: PlatingCase, settings: Settings, chosen: Method | None = None
) -> Method:
    """The 2008 edition has no Method 5, and sizes a single skin by its thickness formula."""
    method = chosen or "fem"
    if not chosen and plating.basis.edition == 2008:
        return "simplified" if has_thickness_formula(plating.laminate) else "enhanced"
    return "enhanced" if method == "fem" and not settings.fem else method


def stiffness_of(laminate: Laminate) -> ShellStiffness:
    return ShellStiffness(
        laminate.abd, laminate.shear_stiffness, laminate.thickness, laminate.mass_kg_m2
    )


def faults(case: PanelCase) -> list[str]:
    """What makes the case unfit to judge: one sentence for each fault, with its cure."""
    found = model_faults(case.model) or list(size_faults(case.model))
    if not found and case.shape.span < _LEAST_SLENDERNESS * case.plating.laminate.thickness:
        found.append(
            f"the panel is {case.shape.span:.3g} mm wide and {case.plating.laminate.thickness:.3g} "
            "mm thick, which is no plate: give its sizes in mm, or type their unit"
        )
    if not case.model.loads:
        found.append("the panel carries no load: give it a pressure above 0, or other loads")
    if not 0 <= case.frequencies <= MOST_FREQUENCIES:
        found.append(f"frequencies is {case.frequencies}: ask for {MOST_FREQUENCIES} at most")
    if not found and case.imperfection_mm is not None:
        deepest = _LARGEST_IMPERFECTION * case.model.supported_span
        if not 0 <= case.imperfection_mm <= deepest:
            found.append(
                f"imperfection_mm is {case.imperfection_mm:g}: give a depth from 0 to a twentieth "
                f"of the span, {deepest:.0f} mm"
            )
    if not found and case.averaging_mm is not None:
        longest = _LONGEST_AVERAGING * case.shape.span
        if not 0 < case.averaging_mm <= longest:
            found.append(
                f"averaging_mm is {case.averaging_mm:g}: give a distance above 0 and up to a "
                f"quarter of the span, {longest:.0f} mm"
            )
    return found
