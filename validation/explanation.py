"""The paragraph that explains the gap, for the technical file."""

import math
from collections.abc import Iterator, Mapping

from analytic.checks import Check, MethodResult
from analytic.figures import rounded_down
from analytic.laminates.criteria import TITLES
from analytic.materials import Metal
from analytic.plating import design_forces
from meshing.model.supports import EdgeKind
from validation.case import PanelCase
from validation.results import Anchor, Cause, Comparison, FemResult

_WORTH_NAMING = 0.02
COMMON_CAUSES = {
    "method_factor": "the method factor k_AM of 1 that Method 5 is allowed",
    "loads": "the loads that the closed form leaves out",
    "buckling": "buckling, which the closed form does not check",
    "core_crushing": "the core's crushing under the local loads",
}
"""Those whose words are the same for any member."""


def explanation(
    case: PanelCase, enhanced: MethodResult, fem: FemResult, comparison: Comparison
) -> str:
    sentences = [
        gap(enhanced, fem, comparison, cause_words(case)),
        *_rule_shear(case, enhanced, fem),
        *_curvature(fem, comparison),
    ]
    if comparison.anchor:
        sentences.append(anchor_words(comparison.anchor))
    return " ".join(sentences)


def gap(
    enhanced: MethodResult, fem: MethodResult, comparison: Comparison, words: Mapping[str, str]
) -> str:
    """The two factors, and what sets them apart. `words` describe each cause."""
    return (
        f"FEM gives a compliance factor of {_outcome(fem)}, {comparison.ratio:.2f} times the "
        f"enhanced method's {_outcome(enhanced)}. {_causes(comparison.causes, words)}"
    )


def _outcome(result: MethodResult) -> str:
    return f"{rounded_down(result.compliance_factor)} ({_named(result.governing)})"


def _named(check: Check | None) -> str:
    if check is None:
        return "no check"
    name = check.name.partition(" (")[0]
    if name == "ply failure":
        return f"ply {check.ply}"
    return f"{name} in ply {check.ply}" if name == "interlaminar shear" else name


def _causes(causes: tuple[Cause, ...], words: Mapping[str, str]) -> str:
    large = [cause for cause in causes if abs(cause.factor - 1) >= _WORTH_NAMING]
    if not large:
        return f"No single assumption changes the result by {_WORTH_NAMING:.0%} or more."
    parts = [f"{words[cause.cause]}, ×{cause.factor:.2f}" for cause in large]
    rest = math.prod(cause.factor for cause in causes if cause not in large)
    if round(rest, 2) != 1:
        parts.append(f"all smaller causes, ×{rest:.2f}")
    return f"Changing one assumption at a time gives: {'; '.join(parts)}."


def cause_words(case: PanelCase) -> dict[str, str]:
    shape, laminate = case.shape, case.plating.laminate
    is_metal = all(isinstance(ply.material, Metal) for ply in laminate.plies)
    criterion = "von Mises" if is_metal else TITLES[case.plating.criterion]
    features = {"cut-outs": shape.holes, "local laminates": shape.regions}
    present = " and ".join(name for name, found in features.items() if found)
    kinds = dict.fromkeys(e.kind.value for e in case.model.edges if e.kind is not EdgeKind.CLAMPED)
    k_c = f"the rule's k_C of {design_forces(case.plating).k_c:.2f}"
    return {
        **COMMON_CAUSES,
        "failure_criterion": f"laminate theory with the {criterion} criterion in place of a beam",
        "plate_theory": "the plate's two-way stresses in place of the rule's tabulated forces",
        "transverse_shear": "shear deformation" + (" of the core" if laminate.is_sandwich else ""),
        "outline": f"the true outline{f' with its {present}' if present else ''} in place of a "
        f"{case.plating.b_mm:.0f} × {case.plating.l_mm:.0f} mm rectangle",
        "curvature": f"the true curvature, with the edges held, in place of {k_c}"
        if shape.surface.curvature
        else f"a flat panel in place of {k_c}",
        "edges": f"{' and '.join(kinds)} edges in place of clamped ones",
        "large_deflection": "large deflections, checked against in-plane strengths alone",
        "load_path": "what compression does to a panel that is built out of shape",
    }


def _rule_shear(case: PanelCase, enhanced: MethodResult, fem: FemResult) -> Iterator[str]:
    governing = (result.governing for result in (enhanced, fem))
    if case.plating.basis.edition == 2008 and any(c and "shear" in c.name for c in governing):
        yield (
            "The 2008 shear factor k_SHC is that of a simply supported plate, so a clamped model "
            "shows up to 30 % more shear."
        )


def _curvature(fem: FemResult, comparison: Comparison) -> Iterator[str]:
    if sliding := fem.sliding:
        thrust = max(sliding.edge_thrust_n_mm, key=abs)
        force = f"{'thrust' if thrust > 0 else 'pull'} of {abs(thrust):.3g} N/mm"
        factor = sliding.compliance_factor
        released = f"the factor is {rounded_down(factor)}" if factor else "it could not be solved"
        yield (
            f"Holding the edges takes a mean {force} on the most loaded one; with the edges free "
            f"to slide, {released}."
        )
    if k_c := comparison.k_c:
        free = "" if k_c.fem_sliding is None else f" and {k_c.fem_sliding:.2f} with them sliding"
        yield (
            f"FEM implies a k_C of {k_c.fem_held:.2f} with the edges held{free}, beside the "
            f"rule's {k_c.rule:.2f}."
        )


def anchor_words(anchor: Anchor) -> str:
    start = (
        f"For a flat, thin, clamped twin, FEM's edge moment is {anchor.fem_moment:.4g} N·mm/mm and "
        f"the closed form's {anchor.closed_form_moment:.4g} ({anchor.deviation:+.1%})"
    )
    if not anchor.applies:
        return f"{start}; the laminate is not balanced, so the two need not agree."
    if not anchor.holds:
        return f"{start}, which is too far apart to anchor the model."
    if anchor.deviation_with_rule_twist is None:
        return f"{start}, which anchors the model."
    return (
        f"{start}. The laminate's twisting stiffness makes that gap: with the one that the rule "
        f"assumes it is {anchor.deviation_with_rule_twist:+.1%}, which anchors the model."
    )
