"""Plating with its stiffeners, solved and read at one resolution."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analytic.checks import Check
from meshing.arrays import Floats, Indices
from meshing.errors import SolveError
from meshing.solver.grillage import GrillageSolve
from meshing.solver.stiffened import StiffenedSolve
from validation.analysis import Resolution
from validation.grillage.beam_strength import BeamStrength
from validation.grillage.case import GrillageCase, StiffenedCase
from validation.grillage.gauges import PartGauge, gauges_of

_FIRST_ORDER = 3


@dataclass(frozen=True)
class Envelope:
    """A part's checks, each at its worst, and the number of the pattern under which one governs."""

    checks: tuple[Check, ...]
    pattern: int

    @property
    def utilisation(self) -> float:
        return max((check.demand / check.capacity for check in self.checks), default=0.0)


def strengths_of(case: GrillageCase) -> list[BeamStrength]:
    """One for each span. A bond's width depends on the spacing."""
    made: dict[tuple[int, float], BeamStrength] = {}
    found = []
    for each in case.spans:
        shell = case.structure.shells[each.span.girder]
        if (key := (id(shell), each.span.spacing)) not in made:
            made[key] = BeamStrength(shell, each.stiffener, case.basis)
        found.append(made[key])
    return found


class StiffenedAnalysis(ABC):
    """`gauges` are those of each part. One that is not read has none."""

    case: StiffenedCase
    resolution: Resolution
    solve: StiffenedSolve
    gauges: list[list[PartGauge]]

    def read(self, gauge: PartGauge) -> Floats:
        """(places, values, patterns)"""
        return np.asarray(gauge.probe.read(self.solve.fields) @ self.case.weights)

    @cached_property
    def stands_for(self) -> Indices:
        """For each part, the one that is read in its place."""
        return np.arange(len(self.gauges))

    @cached_property
    def envelopes(self) -> list[Envelope]:
        found = {part: self.envelope(part) for part in set(self.stands_for.tolist())}
        return [found[part] for part in self.stands_for]

    def envelope(self, part: int) -> Envelope:
        gauges = self.gauges[part]
        names = [pattern.name for pattern in self.case.patterns]
        checks = [each for gauge in gauges for each in gauge.checks(self.read(gauge), names)]
        if not all(math.isfinite(check.demand) for check, _ in checks):
            raise SolveError("the stresses are not finite")
        _, pattern = min(checks, key=lambda each: each[0].compliance_factor, default=(None, 0))
        return Envelope(tuple(check for check, _ in checks), pattern)

    @cached_property
    def utilisations(self) -> Floats:
        """Each part's worst."""
        if self.resolution.order > _FIRST_ORDER:
            return np.array([each.utilisation for each in self.envelopes])
        # The first solve's checks are seldom reported, and the worst alone is found sooner.
        used = np.zeros(len(self.gauges))
        for part in set(self.stands_for.tolist()):
            for gauge in self.gauges[part]:
                used[part] = gauge.beyond(self.read(gauge), used[part])
        return np.asarray(used[self.stands_for])

    def utilisation_under(self, part: int, weights: Floats) -> float:
        field = self.solve.fields
        return max(
            each.worst(each.probe.read(field) @ weights[:, None]) for each in self.gauges[part]
        )

    @cached_property
    def max_deflection(self) -> float:
        """Of the plating, under any pattern."""
        solve = self.solve
        nodes = solve.space.elements[solve.mesh.is_plating].ravel()
        inboard = np.einsum("nk,nkc->nc", solve.space.normals[nodes], solve.states[nodes, :3])
        return float(np.abs(inboard @ self.case.weights).max())

    @property
    @abstractmethod
    def owners(self) -> Indices:
        """Each element's part. A span has its walls, and the plating under it."""


class GrillageAnalysis(StiffenedAnalysis):
    case: GrillageCase
    solve: GrillageSolve

    def __init__(
        self, case: GrillageCase, strengths: Sequence[BeamStrength], resolution: Resolution
    ) -> None:
        self.case, self.strengths, self.resolution = case, strengths, resolution
        self.solve = GrillageSolve(case.structure.model, resolution.order, resolution.level)
        self.gauges = gauges_of(case, self.solve, strengths)

    @cached_property
    def owners(self) -> Indices:
        case, solve = self.case, self.solve
        centres = solve.plan.mean(axis=1)[solve.mesh.beneath]
        x, y = (np.searchsorted(solve.model.cuts(axis)[1:-1], centres[:, axis]) for axis in (0, 1))
        owners = x * len(solve.model.gaps(1)) + y
        for part, each in enumerate(case.spans, start=len(case.bays)):
            rib, (start, end) = solve.model.ribs[each.span.girder], each.span.cuts
            stations, offsets = centres[:, rib.along], centres[:, 1 - rib.along] - rib.at
            is_under = np.abs(offsets) < rib.walls.toe
            is_own = np.where(solve.mesh.is_plating, is_under, solve.mesh.ribs == each.span.girder)
            owners[is_own & (start <= stations) & (stations <= end)] = part
        return np.asarray(owners)
