"""From the closed form to FEM for a bay or a span, changing one assumption at a time."""

from abc import ABC, abstractmethod
from dataclasses import replace

import numpy as np

from analytic.basis import DesignBasis
from analytic.checks import MethodResult
from analytic.plating import PlatingCase
from analytic.pressures import stated_pressure
from analytic.stiffeners import Stiffener, check_stiffener
from meshing.errors import SolveError
from meshing.model.shapes import Shape, cambered, rectangle
from meshing.model.supports import Edge, EdgeKind
from validation.analysis import Problem, analyse
from validation.anchor import TWIN_RESOLUTION
from validation.case import PanelCase
from validation.comparison import anchor_doubts, ratios
from validation.explanation import COMMON_CAUSES, anchor_words, cause_words, gap
from validation.grillage.analysis import GrillageAnalysis, StiffenedAnalysis, strengths_of
from validation.grillage.case import GrillageCase, SpanCase, beam, grillage_case
from validation.grillage.convergence import STEPS
from validation.grillage.layout import chord_and_rise
from validation.grillage.results import PartResult
from validation.grillage.structure import Structure, structure_faults
from validation.ladder import causes_of, linear_rungs
from validation.results import CORE_CRUSHING, Anchor, Comparison
from validation.strength import Strength

Rungs = tuple[dict[str, float | None], Anchor | None]
_WORDS = {
    **COMMON_CAUSES,
    "rule_span": "the length between crossings in place of the rule's span",
    "shell_action": "shells on rigid supports in place of a beam with its attached plating",
    "support_flexibility": "the supports' flexibility, with the real stiffeners and edges in place "
    "of rigid ones",
    "load_pattern": "the worst load pattern in place of its own pressure on every bay",
}


def strength_alone(result: MethodResult) -> MethodResult:
    """A stiffener's proportions do not depend on its load, so they are kept as minima."""
    return replace(result, checks=tuple(c for c in result.checks if c.name != "slenderness"))


class Comparer(ABC):
    """Parts that are alike share their models on rigid supports."""

    def __init__(self, analysis: StiffenedAnalysis, has_loads: bool = False) -> None:
        self._analysis, self._case, self._has_loads = analysis, analysis.case, has_loads
        self._known: dict[tuple[float, ...], Rungs] = {}

    @abstractmethod
    def _span(self, number: int, enhanced: MethodResult) -> Rungs: ...

    def __call__(
        self, part: int, enhanced: MethodResult, developed: MethodResult | None, fem: PartResult
    ) -> Comparison:
        factor, closed_form = fem.compliance_factor, enhanced.compliance_factor
        bays = self._case.bays
        alone = _alone(bays[part].plating) if part < len(bays) else None
        if not (closed_form and factor):
            return Comparison(
                explanation=f"There is no enhanced result to compare. {enhanced.reason}"
            )
        other = developed.compliance_factor if developed else None
        comparison = ratios(factor, closed_form, other, self._case.settings)
        try:
            rigid, anchor = self._bay(alone) if alone else self._span(part - len(bays), enhanced)
        except SolveError as error:
            doubt = f"The gap between FEM and the closed form could not be explained: {error}."
            return replace(comparison, explanation=doubt, doubts=(doubt,))
        causes = causes_of(closed_form, rigid | self._in_structure(part, fem))
        comparison = replace(comparison, causes=causes, anchor=anchor)
        words = cause_words(alone) | _WORDS if alone else _WORDS
        text = gap(enhanced, fem, comparison, words)
        if not anchor:
            return replace(comparison, explanation=text)
        text = f"{text} {anchor_words(anchor)}"
        return replace(comparison, explanation=text, doubts=anchor_doubts(anchor))

    def _in_structure(self, part: int, fem: PartResult) -> dict[str, float | None]:
        analysis, case = self._analysis, self._case
        even = np.full(len(case.bays), case.parts[part].pressure.pressure_kpa / 1000)

        def factor(with_loads: bool) -> float | None:
            used = analysis.utilisation_under(part, np.append(even, with_loads))
            return 1 / used if used else None

        return {
            "support_flexibility": factor(with_loads=False),
            "loads": factor(with_loads=True) if self._has_loads else None,
            "load_pattern": 1 / max(float(analysis.utilisations[part]), 1e-300),
            "buckling": min(c.compliance_factor for c in fem.checks if c.name != CORE_CRUSHING),
            "core_crushing": fem.compliance_factor,
        }

    def _bay(self, alone: PanelCase) -> Rungs:
        own = alone.plating
        sizes = (own.b_mm, own.l_mm, own.camber_b_mm, own.camber_l_mm, own.pressure_kpa)
        if (key := (id(own.laminate), *np.round(sizes, 6).tolist())) not in self._known:
            analysis = analyse(Problem(alone.model, Strength.of(alone)), TWIN_RESOLUTION)
            self._known[key] = linear_rungs(alone, analysis)
        return self._known[key]


def beam_rungs(
    enhanced: MethodResult, between: Stiffener, basis: DesignBasis, kpa: float
) -> dict[str, float | None]:
    """As far as the beam `between` its crossings."""
    short = strength_alone(check_stiffener(between, basis, kpa))
    k_am = float(enhanced.working.get("k_AM", 1.0))
    return {
        "method_factor": (enhanced.compliance_factor or 0.0) / k_am,
        "rule_span": (short.compliance_factor or 0.0) / k_am,
    }


class GrillageComparer(Comparer):
    _case: GrillageCase

    def __init__(self, analysis: GrillageAnalysis) -> None:
        super().__init__(analysis, bool(analysis.case.structure.loads))

    def _span(self, number: int, enhanced: MethodResult) -> Rungs:
        case, each = self._case, self._case.spans[number]
        span, kpa = each.span, each.pressure.pressure_kpa
        length, shell = span.cuts[1] - span.cuts[0], case.structure.shells[span.girder]
        key = (id(shell), *np.round([length, span.rule_span, span.spacing, kpa], 6).tolist())
        if key not in self._known:
            between = beam(case.structure, span, length, each.stiffener.loaded_side == "either")
            factors = beam_rungs(enhanced, between, case.basis, kpa)
            factors["shell_action"] = self._on_rigid_supports(each, length)
            self._known[key] = factors, None
        return self._known[key]

    def _on_rigid_supports(self, each: SpanCase, length: float) -> float | None:
        """The factor of one of a row of such spans, each with its ends clamped."""
        case, structure = self._case, self._case.structure
        girder, order = (
            structure.girders[each.span.girder],
            -1 if structure.girders[each.span.girder].along else 1,
        )
        sides = zip(
            (length, each.span.spacing)[::order],
            structure.model.surface.arcs.curvatures.tolist(),
            strict=True,
        )
        (b, rise_b), (long, rise_l) = (chord_and_rise(*side) for side in sides)
        edges = (Edge(EdgeKind.SYMMETRY), Edge())[::order] * 2
        alone = Structure(
            structure.plating, (b, long), (replace(girder, at=0.0),), (rise_b, rise_l), edges
        )
        if structure_faults(alone):
            return None
        pressure = stated_pressure(None, each.pressure.pressure_kpa)
        twin = grillage_case("", alone, case.bays[0].plating, lambda *_: pressure, case.settings)
        analysis = GrillageAnalysis(twin, strengths_of(twin), STEPS[0])
        return 1 / analysis.utilisation_under(len(twin.bays), twin.weights[:, 0])


def _alone(plating: PlatingCase) -> PanelCase:
    """A bay as a panel on rigid supports."""
    outline = rectangle(plating.b_mm, plating.l_mm)
    surface = cambered(outline, plating.camber_b_mm, plating.camber_l_mm)
    return PanelCase("", plating, Shape(outline, surface))
