"""Method 5 on resultants that another solver found.

A list of resultants cannot show that it is converged, in equilibrium, complete or stable. So the
panel is solved here too, and passes only if both solves pass it and agree.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from analytic.checks import Limit, MethodResult
from analytic.rules import ordered
from fem_bridge.exchange.outside.placing import placed
from fem_bridge.exchange.outside.resultants import Resultants
from meshing.arrays import Floats, Indices
from validation.assess import assess
from validation.case import PanelCase
from validation.results import Assessment, Cause, Comparison, FemResult
from validation.strength import Strength
from validation.verdict import Route, judge, shortfall

FACTOR_TOLERANCE = 0.10
FIELD_TOLERANCE = 0.15
_MOST_COMPARED = 2000
_CHUNK = 20_000


def assess_outside(case: PanelCase, given: Resultants) -> Assessment:
    """As `assess`, with the checks of `given` in the place of our FEM result."""
    case = replace(case, method="fem", settings=replace(case.settings, fem=True))
    plan, regions = placed(given, case.shape)
    theirs = _checked(case, given, plan, regions)
    factor = theirs.compliance_factor
    assert theirs.governing and factor is not None
    own = assess(case)
    ours = own.fem
    working = {**theirs.working, "source": given.file.name, "points": len(plan)}
    differences: list[str] = []
    if ours:
        misfit, hint = _misfit(case, ours, given.values, plan, regions)
        differences = list(_differences(ours, factor, misfit, hint))
        working |= {"own_compliance_factor": ours.compliance_factor or 0.0, "field_misfit": misfit}

    limit = Limit(theirs.governing, f"The other solver: {shortfall(theirs.governing)}", True)
    found = judge([Route("the other solver", (limit,), tuple(differences)) & _own(own)], own.minima)
    unknown = (
        f"{given.file.name} cannot show its own convergence, equilibrium or margin against "
        "buckling. For those the verdict rests on fem-bridge's own solve of the panel."
    )
    return replace(
        own,
        verdict=found.verdict,
        reasons=tuple(dict.fromkeys((*found.reasons, *differences))),
        route=found.route,
        governing=found.governing,
        methods={**own.methods, "fem": replace(theirs, working=working)},
        comparison=_comparison(case, own, factor),
        warnings=(unknown, *own.warnings),
        rules=ordered((*own.rules, *theirs.rules)),
    )


def _own(own: Assessment) -> Route:
    """Our own verdict as a route, which can keep theirs from passing but cannot fail it."""
    doubts = tuple(f"By fem-bridge's own solve: {reason}" for reason in own.reasons)
    limits = (Limit(own.governing, doubts[0] if doubts else ""),) if own.governing else ()
    return Route(own.route, limits, doubts)


def _checked(case: PanelCase, given: Resultants, plan: Floats, regions: Indices) -> MethodResult:
    """Every check at its worst point. A laminate with no points gets no checks."""
    strength = Strength.of(case)
    peaks = np.full(len(strength.regions), -1.0)
    worst = np.zeros(len(peaks), dtype=np.intp)
    for start in range(0, len(plan), _CHUNK):
        chunk = slice(start, start + _CHUNK)
        table = strength.table(given.values[chunk], regions[chunk])
        table[strength.regions[:, None] != regions[chunk]] = -1.0
        worst = np.where(table.max(axis=1) > peaks, start + table.argmax(axis=1), worst)
        peaks = np.maximum(peaks, table.max(axis=1))
    places = [f"at ({round(x)}, {round(y)}) mm" for x, y in plan[worst].tolist()]
    checks = strength.checks(given.values[worst], places)
    return MethodResult(
        checks=tuple(check for check, peak in zip(checks, peaks, strict=True) if peak >= 0),
        working=strength.designs[0].working,
        rules=ordered(rule for design in strength.designs for rule in design.rules),
    )


def _misfit(
    case: PanelCase, ours: FemResult, values: Floats, plan: Floats, regions: Indices
) -> tuple[float, str]:
    """The rms difference of the strains that N and M cause, over ours; and its likely cause."""
    chosen = np.random.default_rng(0).permutation(len(plan))[:_MOST_COMPARED]
    found, samples = ours.solution.at(plan[chosen])
    same = samples.regions == regions[chosen[found]]
    if not same.any():
        return np.inf, ""
    compliances = np.array([laminate.compliance for laminate in case.laminates])
    roots = np.linalg.cholesky(compliances)[samples.regions[same]]
    own, given = samples.resultants[same, :6], values[chosen[found[same]], :6]

    def size(resultants: Floats) -> float:
        return float(np.linalg.norm(resultants[:, None] @ roots)) + 1e-300

    def misfit(factors: Floats | float) -> float:
        return size(given * factors - own) / size(own)

    scale = size(given) / size(own)
    causes = {
        " Its moments seem to have the other sign.": np.repeat([1.0, -1.0], 3),
        " Its load seems to act the other way.": np.full(6, -1.0),
        f" It is {scale:.3g} times ours: check its units and its load.": np.full(6, 1 / scale),
    }
    fitting = (hint for hint, factors in causes.items() if misfit(factors) < FIELD_TOLERANCE)
    return misfit(1.0), next(fitting, " Check its axes, supports and laminate.")


def _differences(ours: FemResult, factor: float, misfit: float, hint: str) -> Iterator[str]:
    if not np.isfinite(misfit):
        yield "None of the other solver's points could be compared with fem-bridge's own solve."
    elif misfit > FIELD_TOLERANCE:
        yield (
            f"The other solver's field differs from fem-bridge's own by {misfit:.0%}, and the "
            f"limit is {FIELD_TOLERANCE:.0%}.{hint}"
        )
    own = 1 / ours.hot_spot.utilisation
    if factor > own * (1 + FACTOR_TOLERANCE):
        yield (
            f"The other solver's stresses give a factor of {factor:.2f}, and fem-bridge's own "
            f"{own:.2f}, at ({ours.hot_spot.x_mm:.0f}, {ours.hot_spot.y_mm:.0f}) mm. Its points "
            "may miss that peak: refine its mesh there, and give values on the edges."
        )


def _comparison(case: PanelCase, own: Assessment, factor: float) -> Comparison:
    """Our own ladder of causes, and one more step, from our result to theirs."""
    enhanced, developed = (
        own.methods[name].compliance_factor for name in ("enhanced", "developed")
    )
    if not enhanced:
        return own.comparison
    ratio, ratio_developed = factor / enhanced, factor / developed if developed else None
    # Their resultants are linear ones, so the steps beyond ours are not on the way to them.
    beyond = ("load_path", "core_crushing")
    causes = tuple(each for each in own.comparison.causes if each.cause not in beyond)
    last = causes[-1].compliance_factor if causes else enhanced
    explanation = (
        f"The other solver's resultants give a compliance factor of {factor:.2f}, {ratio:.2f} "
        f"times the enhanced method's {enhanced:.2f}."
    )
    if causes:
        explanation += (
            f" That is {factor / last:.2f} times the factor of fem-bridge's own solve, which "
            f"explains the rest. {own.comparison.explanation}"
        )
    return replace(
        own.comparison,
        ratio=ratio,
        ratio_developed=ratio_developed,
        explanation_required=max(ratio, ratio_developed or 0.0) > case.settings.explanation_ratio,
        causes=(*causes, Cause("other_solver", factor / last, factor)),
        explanation=explanation,
    )
