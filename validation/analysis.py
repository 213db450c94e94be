"""One model, solved and checked at one resolution."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from analytic.checks import Check
from analytic.rules import derived
from meshing.errors import SolveError
from meshing.mesher.grading import mesh_panel, mesh_quarter
from meshing.mesher.quads import QuadMesh
from meshing.mesher.symmetry import Quarter, quarter_of
from meshing.model.corners import Corner, suspect_corners
from meshing.model.loads import InPlane
from meshing.model.panel import PanelModel
from meshing.solver.eigen import Mode, buckling, crimping_factor
from meshing.solver.linear import LinearSolve
from meshing.solver.nonlinear import LoadPath, PathEnd, PathPoint
from meshing.solver.solution import Samples, Solution
from validation.first_failure import first_failure
from validation.peaks import Peaks, find_peaks, samples_clear_of
from validation.results import (
    BUCKLING,
    FIRST_FAILURE,
    NO_CONVERGENCE,
    SNAP_THROUGH,
    LargeDeflection,
)
from validation.singularities import stand_off
from validation.strength import Strength

STABILITY = derived(
    "method-5-stability",
    "stability in Method 5",
    "The buckling and snap-through loads must be a stated multiple of the design load",
    "The default of 2 is the margin that the design stresses keep to failure",
)
LOAD_UNIT = "× design load"
OUT_OF_REACH = 40.0
"""Under a buckling load this many times greater, compression adds at most a few per cent."""
_LEAST_USE = 1e-4
_LEAST_MEMBRANE = 0.02
"""Membrane stress over bending stress. With less, what holds the edges changes under 1 %."""


class Resolution(NamedTuple):
    level: int
    order: int


@dataclass(frozen=True, eq=False)
class Problem:
    """`required_factor` is the one against buckling; with None, stability is not checked."""

    model: PanelModel
    strength: Strength
    averaging: float | None = None
    required_factor: float | None = None
    large_deflection: bool = False
    _meshes: dict[tuple[int, bool], QuadMesh] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def corners(self) -> list[Corner]:
        return suspect_corners(self.model)

    @cached_property
    def quarter(self) -> Quarter | None:
        """A large deflection may lose the symmetry that the panel has."""
        return None if self.large_deflection or self.corners else quarter_of(self.model)

    def solve(self, resolution: Resolution, for_path: bool = False) -> LinearSolve:
        """A load path needs the whole panel, and its membrane unknowns."""
        (level, order), quarter = resolution, None if for_path else self.quarter
        key = level, quarter is None
        if key not in self._meshes:
            self._meshes[key] = (
                mesh_quarter(quarter, level)
                if quarter
                else mesh_panel(self.model, self.corners, level)
            )
        model = quarter.model() if quarter else self.model
        stretches = for_path or self.large_deflection
        return LinearSolve(model, self._meshes[key], order, stretches, quarter)

    def peaks(self, solution: Solution) -> Peaks:
        return find_peaks(self.model, solution, self.strength, self.corners, self.averaging)

    def clear_of_corners(self, solution: Solution) -> Samples:
        return samples_clear_of(self.corners, stand_off(self.model), solution)

    def has_membrane_forces(self, solution: Solution) -> bool:
        """Curvature, large deflections, in-plane loads and a laminate's offsets cause them."""
        model = self.model
        if model.shape.surface.curvature or self.large_deflection or model.loads_of(InPlane):
            return True
        if model.only_bends:
            return False
        resultants = np.abs(self.clear_of_corners(solution).resultants)
        thickness = max(each.solid_thickness for each in model.stiffnesses)
        membrane, bending = resultants[:, :3].max(), 6 * resultants[:, 3:6].max() / thickness
        return bool(membrane > _LEAST_MEMBRANE * bending)


@dataclass(frozen=True, eq=False)
class Analysis:
    """`solution` and `peaks` are at the design load; `limit` at `limit_multiplier` times it.

    The two differ only with large deflections, where `limit` is at the first failure.
    """

    problem: Problem
    resolution: Resolution
    dofs: int
    linear: Solution
    """The solved part of the linear field. The matrices are too large to keep."""
    linear_peaks: Peaks
    solution: Solution
    peaks: Peaks
    limit: Peaks
    limit_multiplier: float
    equilibrium_error: float
    buckling: Mode | None
    stability_checks: tuple[Check, ...]
    large_deflection: LargeDeflection | None = None
    largest_rotation: float = 0.0

    @property
    def whole(self) -> Solution:
        """The linear field over the whole panel."""
        return self.linear if self.large_deflection else self.solution

    @property
    def strength_factor(self) -> float:
        """The compliance factor of the stress checks alone."""
        return self.limit_multiplier / self.limit.worst if self.limit.worst else math.inf

    @property
    def compliance_factor(self) -> float:
        factors = (check.compliance_factor for check in self.stability_checks)
        return min((self.strength_factor, *factors))

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        readings = self.limit.readings
        places = [f"at ({round(x)}, {round(y)}) mm" for x, y in readings.plan.tolist()]
        checks = self.problem.strength.checks(readings.resultants, places)
        if self.large_deflection:
            checks = [self._as_load(check) for check in checks]
        return (*checks, *self.stability_checks)

    def _as_load(self, check: Check) -> Check:
        """Stress is not proportional to load here, so it is the loads that are compared."""
        if not check.demand:
            return check
        capacity = self.limit_multiplier * check.compliance_factor
        return replace(check, demand=1.0, capacity=capacity, unit=LOAD_UNIT)


def analyse(problem: Problem, resolution: Resolution) -> Analysis:
    linear = problem.solve(resolution)
    required = problem.required_factor
    peaks = problem.peaks(linear.solved_part)
    if not np.isfinite(peaks.utilisation).all():
        raise SolveError("the stresses are not finite")
    matters = required and problem.has_membrane_forces(linear.solved_part)
    sight = OUT_OF_REACH / max(peaks.worst, _LEAST_USE) if matters else 0.0
    mode = least_mode(problem, linear, sight) if required else None
    stability = [stability_check(BUCKLING, required, mode.value)] if required and mode else []
    if problem.large_deflection:
        return _with_large_deflection(problem, resolution, linear, peaks, mode, stability)
    return Analysis(
        problem=problem,
        resolution=resolution,
        dofs=linear.unknowns.count,
        linear=linear.solved_part,
        linear_peaks=peaks,
        solution=linear.solution,
        peaks=peaks,
        limit=peaks,
        limit_multiplier=1.0,
        equilibrium_error=linear.equilibrium_error,
        buckling=mode,
        stability_checks=tuple(stability),
    )


def least_mode(
    problem: Problem, linear: LinearSolve, sight: float, hidden: bool = False
) -> Mode | None:
    mode = buckling(linear, sight, hidden)
    if mode is None:
        return None
    crimping = crimping_factor(
        problem.model.stiffnesses, problem.clear_of_corners(linear.solved_part)
    )
    return replace(mode, value=min(mode.value, crimping))


def stability_check(name: str, required: float, multiplier: float) -> Check:
    return Check(name, STABILITY.reference, required, multiplier, LOAD_UNIT)


def _with_large_deflection(
    problem: Problem,
    resolution: Resolution,
    linear: LinearSolve,
    linear_peaks: Peaks,
    mode: Mode | None,
    stability: list[Check],
) -> Analysis:
    path = LoadPath(linear)

    def peaks_at(point: PathPoint) -> Peaks:
        return problem.peaks(path.solution(point))

    design = path.reach(1.0)
    if not design.multiplier:
        raise SolveError("the large-deflection iteration did not converge at any load")
    peaks = peaks_at(design)
    last, limit, fails = first_failure(path, peaks_at, design, peaks)
    ended_by, multiplier = FIRST_FAILURE, last.multiplier
    required = problem.required_factor or 1.0
    # A ply may fail first and the panel still lack its margin against snap-through.
    reached = path.reach(required).multiplier if fails and mode else multiplier
    if not fails or (mode and reached < required):
        snaps = path.end is PathEnd.UNSTABLE
        name = SNAP_THROUGH if snaps else NO_CONVERGENCE
        end = stability_check(name, required if snaps else 1.0, reached)
        stability.append(end)
        if not fails or not snaps or end.compliance_factor < multiplier:
            ended_by, multiplier = name, reached
    curve = tuple(
        (point.multiplier, float(np.abs(linear.space.inboard(point.state)).max()))
        for point in path.points
    )
    return Analysis(
        problem=problem,
        resolution=resolution,
        dofs=linear.unknowns.count,
        linear=linear.solved_part,
        linear_peaks=linear_peaks,
        solution=path.solution(design),
        peaks=peaks,
        limit=limit,
        limit_multiplier=last.multiplier,
        equilibrium_error=max(design.equilibrium_error, last.equilibrium_error),
        buckling=mode,
        stability_checks=tuple(stability),
        large_deflection=LargeDeflection(ended_by, multiplier, design.multiplier, curve),
        largest_rotation=last.largest_rotation,
    )
