"""What compression does to a grillage that is built out of shape: it adds bending, and it snaps.

The added stress is bounded. So is the snap of cambered plating, unless that bound alone would
deny a pass: then the load path is followed.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from meshing.arrays import Floats
from meshing.solver.nonlinear import LoadPath, PathEnd
from meshing.solver.pattern_modes import batches, second_order
from validation.analysis import OUT_OF_REACH
from validation.grillage.analysis import GrillageAnalysis
from validation.grillage.buckling import Buckle, as_built, moving_parts
from validation.stability import NEAREST, SOFTENING, snap_share

_BEYOND = 1.08
"""A path goes this much further than is claimed for it, as its solve is coarse."""
_FOLLOWED_TO = 1.15
"""The most margin that a path is followed to show."""


@dataclass(frozen=True)
class Snap:
    """The multiplier up to which none occurs. It was met there if `parts` are named."""

    multiplier: float
    pattern: int
    is_followed: bool = False
    parts: frozenset[int] = frozenset()


def critical(analysis: GrillageAnalysis, value: float) -> float:
    return value * (SOFTENING if analysis.solve.model.surface.curvature else 1.0)


def amplified(
    analysis: GrillageAnalysis, modes: Sequence[Buckle], lowered: float, claims: Floats
) -> Floats:
    """For each part, its worst stress at `claims` times the load, over the linear one.

    `modes` are those of `analysis`, and `lowered` takes their multipliers to the converged ones.
    """
    solve, ratios = analysis.solve, np.ones(len(claims))
    near = [each for each in modes if each.value * lowered < OUT_OF_REACH * claims.max()]
    for batch in batches(solve, len(near)):
        weights = analysis.case.weights[:, [each.pattern for each in near[batch]]]
        criticals = np.array([critical(analysis, each.value * lowered) for each in near[batch]])
        flaws = np.stack([each.state for each in near[batch]], axis=-1)
        bowed = solve.smoothed(solve.resultants_of(flaws))
        # A curved field also flattens as it is loaded, so there all of its stress grows.
        is_flat = not solve.model.surface.curvature
        added = (
            solve.smoothed(solve.resultants_of(second_order(solve, weights))) if is_flat else None
        )
        for part, load in enumerate(claims):
            growth = 1 / (1 - np.minimum(load / criticals, NEAREST))
            for gauge, readings in zip(analysis.gauges[part], analysis.readings[part], strict=True):
                linear = readings @ weights
                if added is None:
                    grown = growth * linear
                else:
                    grown = linear + load * growth / lowered * gauge.probe.read(added)
                flawed = (growth - 1) / load * gauge.probe.read(bowed)
                used = gauge.worst(np.concatenate([grown + flawed, grown - flawed], axis=-1))
                ratios[part] = max(ratios[part], used / max(analysis.utilisations[part], 1e-12))
    return ratios


def snap_bound(analysis: GrillageAnalysis, modes: Sequence[Buckle], lowered: float) -> Snap:
    thickness = analysis.solve.model.plating.solid_thickness
    bounds = (
        Snap(lowered * each.value * snap_share(_depth(each) / thickness), each.pattern)
        for each in modes
    )
    return min(bounds, key=lambda each: each.multiplier)


def followed(
    analysis: GrillageAnalysis, modes: Sequence[Buckle], lowered: float, claim: float
) -> tuple[Snap, Floats]:
    """The lowest end of the paths, and each part's utilisation at the margin that they show.

    Two patterns are followed: the one that buckles first, and the first that loads a single bay,
    whose neighbours give way most. Others buckle later, and are taken to snap later.
    """
    case, solve = analysis.case, analysis.solve
    claim, required = min(claim, _FOLLOWED_TO), case.settings.buckling_factor
    alone = (m for m in modes if np.count_nonzero(case.weights[:-1, m.pattern]) == 1)
    reach, used = _BEYOND * claim * required / lowered, np.zeros(len(case.parts))
    found = Snap(claim * required, modes[0].pattern, is_followed=True)
    for mode in dict.fromkeys([modes[0], next(alone, modes[0])]):
        linear = solve.under(case.weights[:, mode.pattern])
        for flaw in _flaws(analysis, mode, linear.state):
            path = LoadPath(linear, flaw)
            point = path.reach(min(claim, reach))
            fields = solve.smoothed(point.resultants[..., None]) / max(point.multiplier, 1e-9)
            on_path = [max(g.worst(g.probe.read(fields)) for g in part) for part in analysis.gauges]
            used = np.maximum(used, on_path)
            point = path.reach(reach)
            # A path that all but snaps would do so with a slightly smaller flaw.
            soft = next((each for each in path.points if path.has_faded(each)), None)
            if point.multiplier < reach or soft:
                snaps = point.multiplier < reach and path.end is PathEnd.UNSTABLE
                reach = (soft or point).multiplier
                parts = moving_parts(analysis, point.rate)[1] if snaps else frozenset()
                found = Snap(reach * lowered / _BEYOND, mode.pattern, True, parts)
            if found.multiplier < required:
                return found, used
    return found, used


def _flaws(analysis: GrillageAnalysis, mode: Buckle, deflected: Floats) -> Iterator[Floats | None]:
    """Dented as the load would bend it, bowed either way in the mode, and as drawn."""
    dented, bowed = as_built(analysis, deflected), mode.state
    for state in (dented, bowed, -bowed):
        yield state[:, :3]
    yield None


def _depth(mode: Buckle) -> float:
    return float(np.linalg.norm(mode.state[:, :3], axis=1).max())
