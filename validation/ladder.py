"""From the enhanced result to the FEM one, changing one assumption at a time."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from analytic.plating import design_forces, developed, enhanced
from meshing.model.panel import PanelModel
from meshing.model.supports import Edge
from meshing.model.surfaces import Arcs
from meshing.solver.solution import Solution
from validation.analysis import Analysis, Problem
from validation.anchor import TWIN_RESOLUTION, anchor, clamped_rectangle, thin
from validation.case import PanelCase
from validation.method5 import Method5
from validation.results import CORE_CRUSHING, Anchor, Cause, CurvatureCredit

_UNCHANGED = 1e-9


@dataclass(frozen=True)
class Ladder:
    causes: tuple[Cause, ...]
    anchor: Anchor
    k_c: CurvatureCredit | None


def climb(case: PanelCase, enhanced_factor: float, fem: Method5) -> Ladder:
    """Raises `SolveError` if one of the models on the way cannot be solved."""
    rungs = _Rungs(case, fem.analysis)
    factors = {
        **rungs.factors(),
        "large_deflection": fem.analysis.strength_factor if case.large_deflection else None,
        "buckling": fem.analysis.compliance_factor,
        "load_path": min(c.compliance_factor for c in fem.result.checks if c.name != CORE_CRUSHING),
        "core_crushing": fem.result.compliance_factor,
    }
    k_c = _curvature_credit(case, fem, rungs, factors)
    return Ladder(causes_of(enhanced_factor, factors), rungs.anchor(), k_c)


def linear_rungs(case: PanelCase, analysis: Analysis) -> tuple[dict[str, float | None], Anchor]:
    """The factor after each step, as far as the linear stresses of `analysis`."""
    rungs = _Rungs(case, analysis)
    return rungs.factors(), rungs.anchor()


def causes_of(last: float, factors: Mapping[str, float | None]) -> tuple[Cause, ...]:
    """The steps that change the factor, starting from `last`."""
    causes = []
    for cause, factor in factors.items():
        if factor is not None and math.isfinite(factor) and abs(factor / last - 1) > _UNCHANGED:
            causes.append(Cause(cause, factor / last, factor))
            last = factor
    return tuple(causes)


_FLAT = ("plate_theory", "transverse_shear", "outline")


def _models(case: PanelCase, k_c: float) -> Iterator[tuple[str, PanelModel]]:
    """Each model differs from the last in one way. The final one is the panel's own."""
    true, shape = case.model, case.shape
    model = clamped_rectangle(case)
    yield "plate_theory", thin(model)
    yield "transverse_shear", model
    x_min, y_min, x_max, y_max = shape.outline.polygon.bounds
    sides = (x_max - x_min, y_max - y_min)
    is_twin = shape.is_plain_rectangle and np.allclose(
        sides, (case.plating.b_mm, case.plating.l_mm)
    )
    clamped = (Edge(),) * len(true.edges)
    flat = PanelModel(replace(shape, surface=Arcs()), true.stiffnesses, clamped, model.loads)
    if not is_twin:
        yield "outline", flat
    model = replace(flat, shape=shape)
    if shape.surface.curvature or k_c != 1:
        yield "curvature", model
    if true.edges != clamped:
        yield "edges", replace(model, edges=true.edges)
    if case.loads:
        yield "loads", true


class _Rungs:
    """The linear models of the ladder, each solved once."""

    def __init__(self, case: PanelCase, analysis: Analysis) -> None:
        self._case, self.k_c = case, design_forces(case.plating).k_c
        strength = replace(analysis.problem.strength, flexural=True)
        self.problems = {
            cause: Problem(
                model,
                strength
                if len(model.stiffnesses) == len(strength.designs)
                else replace(strength, designs=strength.designs[:1]),
                case.averaging_mm,
            )
            for cause, model in _models(case, self.k_c)
        }
        self._analysis, self._last = analysis, list(self.problems)[-1]
        # The last model is the panel itself, and is meshed in the panel's own axes.
        self.problems[self._last] = replace(self.problems[self._last], model=case.model)
        self._solutions = {self._last: analysis.linear}

    def factors(self) -> dict[str, float | None]:
        return {
            "method_factor": enhanced(self._case.plating, k_am=1.0).compliance_factor,
            "failure_criterion": developed(self._case.plating, k_am=1.0).compliance_factor,
            # Up to the curvature itself, the rule's allowance for it stays.
            **{cause: self.factor(cause, cause in _FLAT) for cause in self.problems},
        }

    def anchor(self) -> Anchor:
        return anchor(self._case, self.problems["plate_theory"], self.solution("plate_theory"))

    def solution(self, cause: str) -> Solution:
        if cause not in self._solutions:
            is_twin = cause in ("plate_theory", "transverse_shear")
            resolution = TWIN_RESOLUTION if is_twin else self._analysis.resolution
            self._solutions[cause] = self.problems[cause].solve(resolution).solved_part
        return self._solutions[cause]

    def factor(self, cause: str, credited: bool = False) -> float:
        problem = self.problems[cause]
        if credited and self.k_c != 1:
            credit = np.array([self.k_c**2] * 6 + [math.sqrt(self.k_c)] * 2)
            problem = replace(problem, strength=replace(problem.strength, credit=credit))
        elif cause == self._last and not self._analysis.large_deflection:
            return self._analysis.strength_factor
        return 1 / problem.peaks(self.solution(cause)).worst


def _curvature_credit(
    case: PanelCase, fem: Method5, rungs: _Rungs, factors: dict[str, float | None]
) -> CurvatureCredit | None:
    """The rule divides the thickness by k_C, and so the stress by k_C²."""
    curved = factors.get("curvature")
    if not curved or not case.shape.surface.curvature:
        return None
    flat = rungs.factor("outline" if "outline" in factors else "transverse_shear")
    # The sliding solve compares with the clamped plate only if nothing else sets them apart.
    compares = not ({"edges", "loads"} & set(factors) or case.large_deflection)
    sliding = math.sqrt(flat / fem.sliding.strength_factor) if fem.sliding and compares else None
    return CurvatureCredit(rungs.k_c, math.sqrt(flat / curved), sliding)
