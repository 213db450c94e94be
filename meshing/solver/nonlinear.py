"""Large deflections: Newton iterations along the stable path from no load."""

from dataclasses import dataclass
from enum import Enum, auto
from typing import Generic, TypeVar

import numpy as np

from meshing.arrays import Floats
from meshing.errors import UnstableError
from meshing.solver.factorisation import Condensed, Factorisation
from meshing.solver.linear import LinearSolve, Solved
from meshing.solver.solution import Solution

_MOST_ITERATIONS = 12
_MOST_STEPS = 150
_TOLERANCE = 1e-10
"""On the work of the next correction over that of the load: about 10⁻⁵ on the displacement."""
_TANGENT_HOLDS = 1e-5
"""After a correction of less work than this, the stiffness has not changed enough to form again."""
_FINEST_STEP = 2e-3
"""Relative to the load reached: how closely the end of the path is found."""
_FADED = 5.0
"""A path that is lost where the panel has become this many times softer is at a limit point."""


class PathEnd(Enum):
    UNSTABLE = auto()
    """The panel snaps through or buckles."""
    NO_CONVERGENCE = auto()


@dataclass(frozen=True, eq=False)
class PathPoint:
    """A stable equilibrium under `multiplier` times the loads. `rate` is the state's derivative."""

    multiplier: float
    state: Floats
    rate: Floats
    resultants: Floats
    equilibrium_error: float

    @property
    def softness(self) -> float:
        """The largest further displacement for a unit of the multiplier."""
        return float(np.abs(self.rate[:, :3]).max())

    @property
    def largest_rotation(self) -> float:
        return float(np.linalg.norm(self.state[:, 3:], axis=1).max())


S = TypeVar("S", bound=Solved)


class LoadPath(Generic[S]):
    """`linear` must have its membrane unknowns. `end` says why the path stops, once it has.

    `imperfection` (nodes, 3) is how far each node lies from its place under no load, unstressed.
    """

    def __init__(self, linear: S, imperfection: Floats | None = None) -> None:
        self._linear = linear
        at_rest, unstressed, rate = 0 * linear.state, 0 * linear.resultants, linear.state
        self._built, self._built_in = at_rest.copy(), unstressed
        if imperfection is not None:
            self._built[:, :3] = imperfection
            self._built_in = linear.shell.resultants(self._built, large=True)
            loads = linear.forces.nodal(self._built)
            rate = self._rate(at_rest, loads, self._tangent(at_rest, unstressed, 0.0))
        self.points = [PathPoint(0.0, at_rest, rate, unstressed, 0.0)]
        self.end: PathEnd | None = None
        laminates = linear.shell.model.stiffnesses[: None if linear.space.is_flush else 1]
        self._thickness = min(each.solid_thickness for each in laminates)

    def solution(self: "LoadPath[LinearSolve]", point: PathPoint) -> Solution:
        return self._linear.solution_of(point.state, point.resultants)

    def reach(self, target: float) -> PathPoint:
        """The equilibrium at the multiplier `target`, or the last stable one short of it."""
        point = max((p for p in self.points if p.multiplier <= target), key=lambda p: p.multiplier)
        extends = point is self.points[-1]
        if extends and self.end:
            return point
        largest, failure = np.inf, PathEnd.NO_CONVERGENCE
        for _ in range(_MOST_STEPS):
            if point.multiplier >= target:
                return point
            step = min(largest, self._safe_step(point))
            if step < _FINEST_STEP * point.multiplier:
                # With no failed step, the stiffness is fading away: a limit point.
                failure = failure if largest < np.inf else PathEnd.UNSTABLE
                break
            multiplier = min(target, point.multiplier + step)
            outcome = self._step(point, multiplier)
            if isinstance(outcome, PathEnd):
                largest, failure = (multiplier - point.multiplier) / 2, outcome
            else:
                point, largest = outcome, 1.5 * largest
                self.points = sorted([*self.points, point], key=lambda p: p.multiplier)
        if extends:
            self.end = PathEnd.UNSTABLE if self.has_faded(point) else failure
        return point

    @property
    def softest(self) -> PathPoint:
        return max(self.points, key=lambda point: point.softness)

    def has_faded(self, point: PathPoint) -> bool:
        return point.softness > _FADED * min(each.softness for each in self.points)

    def _safe_step(self, point: PathPoint) -> float:
        """A step too short to leap over a snap: a part of the thickness, or of the deflection."""
        is_flat = not self._linear.space.is_curved
        reach = np.abs(point.state[:, :3]).max()
        allowed = max(0.6 * self._thickness, 0.6 * reach) if is_flat else 0.25 * self._thickness
        return float(max(allowed, 0.1 * reach) / point.softness)

    def _step(self, start: PathPoint, multiplier: float) -> PathPoint | PathEnd:
        linear, unknowns = self._linear, self._linear.unknowns
        change = (multiplier - start.multiplier) * start.rate
        predicted = start.state + change
        state, work = predicted + self._bend(start, multiplier), np.inf
        for _ in range(_MOST_ITERATIONS):
            resultants, internal = self._stressed(state)
            loads = linear.forces.nodal(self._built + state)
            if work > _TANGENT_HOLDS:
                try:
                    tangent = self._tangent(state, resultants, multiplier)
                except UnstableError:
                    return PathEnd.UNSTABLE
            residual = unknowns.components(multiplier * loads - internal)
            correction = tangent.solve(residual)
            work = float(abs(np.vdot(correction, residual) / np.vdot(state, internal)))
            if work <= _TOLERANCE:
                break
            state = state + unknowns.state(correction)
        else:
            return PathEnd.NO_CONVERGENCE
        # An equilibrium far from the predicted one is on another branch: the panel has snapped.
        if np.abs(state - predicted)[:, :3].max() > np.abs(change[:, :3]).max():
            return PathEnd.UNSTABLE
        error = unknowns.imbalance(multiplier * loads, internal)
        return PathPoint(multiplier, state, self._rate(state, loads, tangent), resultants, error)

    def _bend(self, start: PathPoint, multiplier: float) -> Floats:
        """The second-order term of the state at `multiplier`, by the step that led to `start`."""
        index = self.points.index(start)
        if not index:
            return 0 * start.state
        before = self.points[index - 1]
        back = start.multiplier - before.multiplier
        ahead = multiplier - start.multiplier
        missed = before.state - start.state + back * start.rate
        return missed * min(ahead / back, 2.0) ** 2

    def _stressed(self, state: Floats) -> tuple[Floats, Floats]:
        """The resultants, and the nodal forces that they balance."""
        shell, shape = self._linear.shell, self._built + state
        resultants = shell.resultants(shape, large=True) - self._built_in
        return resultants, shell.internal_forces(shape, resultants, large=True)

    def _rate(self, state: Floats, loads: Floats, tangent: Factorisation) -> Floats:
        """How the state changes with the multiplier, the edges moving as the in-plane loads say."""
        unknowns = self._linear.unknowns
        values = unknowns.components(self._linear.state)
        if (
            not (unknowns.ties or values[unknowns.held].any())
            or not self._linear.forces.on_edges.any()
        ):
            return unknowns.state(tangent.solve(unknowns.components(loads)))
        nudge = 1e-4 * self._linear.state
        ahead, behind = (self._stressed(near)[1] for near in (state + nudge, state - nudge))
        unbalanced = unknowns.components(loads - (ahead - behind) / 2e-4)
        return self._linear.state + unknowns.state(tangent.solve(unbalanced))

    def _tangent(self, state: Floats, resultants: Floats, multiplier: float) -> Factorisation:
        linear, unknowns = self._linear, self._linear.unknowns
        matrices = linear.shell.stiffness(unknowns, self._built + state)
        geometric = linear.shell.stress_stiffness(unknowns, resultants)
        geometric += multiplier * linear.forces.stiffness(unknowns, self._built + state)
        size = geometric.shape[1]
        matrices[:, :size, :size] += geometric
        return Factorisation(Condensed(linear.space, matrices), unknowns)
