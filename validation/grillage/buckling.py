"""The lowest buckling mode under each pattern: what kind it is, and which parts it moves."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

from meshing.arrays import Floats
from meshing.mesher.folding import Wall
from meshing.solver.pattern_modes import lowest_modes
from validation.grillage.analysis import StiffenedAnalysis
from validation.grillage.flaws import as_built

ROUGH, FAIR, CLOSE = 0.1, 0.04, 0.015
"""The residuals at which the search for a mode stops. Half of each is taken off its multiplier."""
_TAKES_PART = 0.4
"""Of the mode's largest displacement."""


class BuckleKind(StrEnum):
    WHOLE = "plating and stiffeners together"
    BAY = "plating between stiffeners"
    WEB = "a stiffener's web or top, or its tripping"


@dataclass(frozen=True, eq=False)
class Buckle:
    """`state` (nodes, 6) is as deep as the structure is taken to be built out of shape."""

    pattern: int
    value: float
    kind: BuckleKind
    parts: frozenset[int]
    state: NDArray[np.floating]


def buckles(
    analysis: StiffenedAnalysis, patterns: Sequence[int], sight: float, tolerance: float
) -> list[Buckle]:
    """The lowest first. Patterns that do not buckle within `sight` are left out."""
    solve, found = analysis.solve, []
    for batch in solve.batches(len(patterns), is_rounded=True):
        weights = analysis.case.weights[:, patterns[batch]]
        modes = lowest_modes(solve, weights, sight, tolerance)
        found += [
            _described(analysis, pattern, float(modes.values[n]), modes.states[..., n].copy())
            for n, pattern in enumerate(patterns[batch])
            if math.isfinite(modes.values[n])
        ]
    return sorted(found, key=lambda each: each.value)


def moving_parts(analysis: StiffenedAnalysis, state: Floats) -> tuple[BuckleKind, frozenset[int]]:
    space, mesh = analysis.solve.space, analysis.solve.mesh
    sizes = np.linalg.norm(state[:, :3], axis=1)[space.elements]
    sizes /= sizes.max()
    at_foot = (space.feet == space.joints)[space.elements] & (mesh.kinds == Wall.WEB)[:, None]
    if sizes[at_foot].max(initial=0.0) >= _TAKES_PART:
        kind = BuckleKind.WHOLE
    else:
        is_in_plating = sizes[mesh.is_plating].max() >= sizes[~mesh.is_plating].max(initial=0.0)
        kind = BuckleKind.BAY if is_in_plating else BuckleKind.WEB
    return kind, frozenset(analysis.owners[sizes.max(axis=1) >= _TAKES_PART].tolist())


def _described(analysis: StiffenedAnalysis, pattern: int, value: float, state: Floats) -> Buckle:
    flaw = as_built(analysis, state).astype(np.float32)
    return Buckle(pattern, value, *moving_parts(analysis, state), flaw)
