"""What compression does that a linear solve cannot see: it adds bending, and it snaps arches.

Where buckling is out of reach nothing is spent. Nearer, the stress is bounded by amplifying it.
Where that bound would cost much, or a snap cannot be ruled out, the load path is followed.
"""

import math
from dataclasses import replace

import numpy as np

from analytic.checks import Check
from meshing.errors import SolveError
from meshing.model.panel import PanelModel
from meshing.model.supports import EdgeKind
from meshing.solver.eigen import Mode
from validation.analysis import LOAD_UNIT, OUT_OF_REACH, Analysis, least_mode, stability_check
from validation.case import PanelCase
from validation.following import Reach, follow
from validation.imperfections import IMPERFECTION, default_depth, share_of_depth
from validation.peaks import Peaks
from validation.results import HIDDEN_MODES, NO_CONVERGENCE, SNAP_THROUGH, Stability

_BOUND_MAY_COST = 1.05
_BOUND_MAY_COST_IF_LARGE = 1.15
_LARGE_MODEL = 10_000
"""Unknowns. A path on more takes tens of seconds."""
SOFTENING = 0.6
"""A curved panel flattens as it is loaded, so its stresses grow as if it buckled sooner."""
NEAREST = 0.6
"""Of the buckling load: the bound says nothing of a load beyond it."""
_UNSETTLED = 0.1


def stability_of(
    case: PanelCase, analysis: Analysis, claim: float, collapse_only: bool = False
) -> Stability | None:
    """None where compression cannot matter. `claim` is the most that the verdict may show."""
    problem, mode = analysis.problem, analysis.buckling
    model, required = problem.model, problem.required_factor or 1.0
    # No route passes a panel that buckles under its design load, so nothing is left to prove.
    if not problem.has_membrane_forces(analysis.linear) or (mode and mode.value < 1):
        return None
    depth = default_depth(model) if case.imperfection_mm is None else case.imperfection_mm
    strong_to = 0.0 if collapse_only else min(claim, analysis.compliance_factor)
    is_curved = bool(model.shape.surface.curvature)
    reach = Reach(strong_to, max(required * strong_to, claim) if is_curved else strong_to)
    hidden = () if collapse_only else _hidden_modes(analysis, depth, reach)
    result = Stability("bounded", depth, reach.strong_to, reach.stable_to, hidden)
    out_of_reach = OUT_OF_REACH * max(analysis.compliance_factor, claim / required)
    if mode is None or mode.value > out_of_reach:
        return result if hidden else None
    safe = strong_to and _bound(analysis, mode, depth, strong_to)
    snap = _least_snap(model, mode, depth) if is_curved else math.inf
    may_cost = _BOUND_MAY_COST if analysis.dofs < _LARGE_MODEL else _BOUND_MAY_COST_IF_LARGE
    is_cheap = safe * may_cost >= strong_to and not safe < 1 <= strong_to
    if case.settings.follows_paths and not (is_cheap and snap >= reach.stable_to):
        return _followed(analysis, replace(result, treatment="followed"), reach)
    checks = [_amplified(analysis, safe, analysis.linear_peaks)] if safe < strong_to else []
    checks += [stability_check(SNAP_THROUGH, required, snap)] if snap < reach.stable_to else []
    return replace(result, checks=(*checks, *hidden))


def _followed(analysis: Analysis, result: Stability, reach: Reach) -> Stability:
    try:
        found = follow(analysis, result.imperfection_mm, reach)
    except SolveError as error:
        doubt = f"Compression matters, and the load path could not be followed: {error}."
        return replace(result, doubts=(f"{doubt} Thicken the panel, or split it.",))
    checks = []
    if (failure := found.failure) and failure.peaks and failure.multiplier < reach.strong_to:
        checks.append(_amplified(analysis, failure.multiplier, failure.peaks, failure.form))
    for name, end in ((SNAP_THROUGH, found.end), (NO_CONVERGENCE, found.lost)):
        if end:
            check = stability_check(name, analysis.problem.required_factor or 1.0, end.multiplier)
            checks.append(replace(check, location=f"built {end.form}"))
    if found.error > _UNSETTLED:
        doubt = (
            "The load path has not converged: its last refinement changed it by "
            f"{found.error:.0%}. Thicken the panel, or split it."
        )
        result = replace(result, doubts=(doubt,))
    return replace(result, checks=(*checks, *result.checks))


def _amplified(analysis: Analysis, multiplier: float, peaks: Peaks, built: str = "") -> Check:
    """The worst check of `peaks`, as one that is met up to `multiplier`."""
    strength, row = analysis.problem.strength, int(peaks.utilisation.argmax())
    x, y = peaks.readings.plan[row]
    name, ply = f"amplified {strength.name(row)}", int(strength.plies[row]) or None
    place = f"at ({round(x)}, {round(y)}) mm" + (f", built {built}" if built else "")
    return Check(name, IMPERFECTION.reference, 1.0, multiplier, LOAD_UNIT, ply, place)


def _least_snap(model: PanelModel, mode: Mode, depth: float) -> float:
    return mode.value * snap_share(depth / min(each.solid_thickness for each in model.stiffnesses))


def snap_share(flaw: float) -> float:
    """Of the buckling load, for a flaw of so many thicknesses.

    A fit that lies under the snaps of random arches and domes, when they are followed.
    """
    return max(0.3 / (1 + 3 * flaw), 0.1)


def _bound(analysis: Analysis, mode: Mode, depth: float, multiplier: float) -> float:
    """A load up to `multiplier` that is safe if all grows as a strut bows: by 1/(1 − P/P_cr)."""
    problem = analysis.problem
    critical = mode.value * (SOFTENING if problem.model.shape.surface.curvature else 1.0)
    multiplier = min(multiplier, NEAREST * critical)
    growth = 1 / (1 - multiplier / critical)
    depth *= share_of_depth(mode.shape, problem.model)
    linear, buckle = (problem.clear_of_corners(each) for each in (analysis.whole, mode.shape))
    plain, *grown = (
        problem.strength.table(resultants, linear.regions).max(axis=1)
        for resultants in (
            linear.resultants,
            multiplier * growth * linear.resultants + depth * (growth - 1) * buckle.resultants,
            multiplier * growth * linear.resultants - depth * (growth - 1) * buckle.resultants,
        )
    )
    missed = np.maximum(analysis.linear_peaks.utilisation - plain, 0.0)
    used = float((np.maximum(*grown) + multiplier * growth * missed).max())
    return multiplier / max(used, 1.0)


def _hidden_modes(analysis: Analysis, depth: float, reach: Reach) -> tuple[Check, ...]:
    """A symmetry edge keeps a path from the modes that are not symmetric, so they are bounded."""
    problem, model = analysis.problem, analysis.problem.model
    if model.only_bends or all(edge.kind is not EdgeKind.SYMMETRY for edge in model.edges):
        return ()
    solve, sight = problem.solve(analysis.resolution, for_path=True), OUT_OF_REACH * reach.stable_to
    mode = least_mode(problem, solve, sight, hidden=True)
    if mode is None or mode.value > sight:
        return ()
    is_curved = model.shape.surface.curvature
    collapse = _least_snap(model, mode, depth) if is_curved else mode.value
    stable = collapse / (problem.required_factor or 1.0)
    whole = replace(analysis, linear=solve.solution, solution=solve.solution)
    strong = _bound(whole, mode, depth, min(stable, reach.strong_to))
    if math.isclose(strong, reach.strong_to):
        return ()
    return (stability_check(HIDDEN_MODES, 1.0, strong),)
