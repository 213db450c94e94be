"""What compression does to a grillage that is built out of shape: it adds bending, and it snaps.

The added stress is bounded. So is the snap of cambered plating, unless that bound alone would
deny a pass: then the load path is followed.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from meshing.arrays import Floats
from meshing.solver.nonlinear import LoadPath, PathEnd
from meshing.solver.pattern_modes import second_order
from validation.analysis import OUT_OF_REACH
from validation.grillage.analysis import GrillageAnalysis, StiffenedAnalysis
from validation.grillage.buckling import Buckle, moving_parts
from validation.grillage.flaws import flaws_of
from validation.imperfections import SPAN_OVER_DEPTH
from validation.stability import NEAREST, SOFTENING, snap_share

_BEYOND = 1.12
"""A path goes this much further than is claimed, as its coarse solve is up to 8 % stiff."""
FOLLOWED_TO = 1.15
"""The most margin that a path is followed to show."""


@dataclass(frozen=True)
class Snap:
    """The multiplier up to which none occurs. It was met there if `parts` are named."""

    multiplier: float
    pattern: int
    parts: frozenset[int] = frozenset()


def critical(analysis: StiffenedAnalysis, value: float) -> float:
    return value * (SOFTENING if analysis.solve.is_curved else 1.0)


def amplified(
    analysis: StiffenedAnalysis,
    modes: Sequence[Buckle],
    claims: Floats,
    flattening: Callable[[Buckle], Floats],
) -> Floats:
    """For each part, its worst stress at `claims` times the load, over the linear one.

    An arch also flattens as it is loaded, so that all of its stress grows. `flattening` gives the
    buckling load by which each part does, or infinity.
    """
    solve, used = analysis.solve, np.maximum(analysis.utilisations, 1e-12)
    near = [each for each in modes if each.value < OUT_OF_REACH * claims.max()]
    for batch in solve.batches(len(near)):
        weights = analysis.case.weights[:, [each.pattern for each in near[batch]]]
        softened = SOFTENING * np.array([flattening(each) for each in near[batch]]).T
        are_arches = np.isfinite(softened)
        criticals = np.where(are_arches, softened, [each.value for each in near[batch]])
        loaded = solve.fields @ weights
        bowed = solve.fields_of(np.stack([each.state for each in near[batch]], axis=-1))
        added = None if are_arches.all() else solve.fields_of(second_order(solve, weights))
        for part, (load, is_arch) in enumerate(zip(claims, are_arches, strict=True)):
            growth = 1 / (1 - np.minimum(load / criticals[part], NEAREST))
            for gauge in analysis.gauges[part]:
                linear = gauge.probe.read(loaded)
                grown = growth * linear
                if added is not None:
                    bent = linear + load * growth * gauge.probe.read(added)
                    grown = np.where(is_arch, grown, bent)
                flawed = (growth - 1) / load * gauge.probe.read(bowed)
                both = np.concatenate([grown + flawed, grown - flawed], axis=-1)
                used[part] = gauge.beyond(both, used[part])
    return np.asarray(used / np.maximum(analysis.utilisations, 1e-12))


def snap_bound(analysis: GrillageAnalysis, modes: Sequence[Buckle]) -> Snap:
    """For the lowest of `modes`, and the flaw of the widest bay."""
    depth = max(min(each.bay.sides) for each in analysis.case.bays) / SPAN_OVER_DEPTH
    share = snap_share(depth / analysis.solve.model.plating.solid_thickness)
    return Snap(modes[0].value * share, modes[0].pattern)


def followed(
    analysis: GrillageAnalysis, modes: Sequence[Buckle], lowered: float, claim: float
) -> tuple[Snap, float]:
    """The lowest end of the paths, and the most by which they raise a stress that could govern.

    `lowered` takes the buckling load of `analysis` to the converged one.
    """
    case, solve, required = analysis.case, analysis.solve, analysis.case.settings.buckling_factor
    reach, growth = _BEYOND * claim * required / lowered, 1.0
    found = Snap(claim * required, modes[0].pattern)
    for mode in _worth_following(analysis, modes):
        linear = solve.under(case.weights[:, mode.pattern])
        before = _utilisations(analysis, linear.resultants)
        for flaw in flaws_of(analysis, mode.state.astype(float), linear.state):
            path = LoadPath(linear, flaw)
            if (point := path.reach(min(claim, reach))).multiplier:
                after = _utilisations(analysis, point.resultants / point.multiplier)
                # What a path adds to any part, another pattern may add to the worst.
                growth = max(growth, 1 + (after - before).max() / analysis.utilisations.max())
            point = path.reach(reach)
            # A path that all but snaps would do so with a slightly smaller flaw.
            soft = next((each for each in path.points if path.has_faded(each)), None)
            if point.multiplier < reach or soft:
                snaps = point.multiplier < reach and path.end is PathEnd.UNSTABLE
                ends_short = point.multiplier * lowered < required
                parts = (
                    moving_parts(analysis, point.rate)[1] if snaps and ends_short else frozenset()
                )
                reach = (point if parts else soft or point).multiplier
                found = Snap(reach * lowered / _BEYOND, mode.pattern, parts or found.parts)
            if found.multiplier < 1:
                return found, growth
    return found, growth


def _worth_following(analysis: GrillageAnalysis, modes: Sequence[Buckle]) -> list[Buckle]:
    """The pattern that buckles first, and the first on one bay, whose neighbours give way most.

    Others buckle later, and are taken to snap later.
    """
    weights = analysis.case.weights[:-1]
    alone = (mode for mode in modes if np.count_nonzero(weights[:, mode.pattern]) == 1)
    return list(dict.fromkeys([modes[0], next(alone, modes[0])]))


def _utilisations(analysis: GrillageAnalysis, resultants: Floats) -> Floats:
    fields = analysis.solve.smoothed(resultants)[..., None]
    return np.array([max(g.worst(g.probe.read(fields)) for g in part) for part in analysis.gauges])
