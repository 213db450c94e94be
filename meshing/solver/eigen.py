"""Linear buckling and natural frequencies."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy.sparse.linalg import ArpackError, LinearOperator, eigsh

from meshing.arrays import Floats, Indices
from meshing.errors import SolveError, UnstableError
from meshing.mesher.symmetry import ALL_SIGNS, EVEN, Signs
from meshing.model.loads import InPlane
from meshing.model.panel import ShellStiffness
from meshing.model.supports import EdgeKind, Held
from meshing.solver.factorisation import Condensed, Factorisation, multiply
from meshing.solver.linear import LinearSolve
from meshing.solver.solution import Samples, Solution
from meshing.solver.unknowns import Unknowns, supported

_FAR = 1000.0
"""A load multiplier so large that buckling there is of no interest."""
_FAR_IF_INCIDENTAL = 100.0
"""The same for a flat panel under pressure, which only an unsymmetric laminate compresses."""
_TIE = 1 - 1e-4


@dataclass(frozen=True, eq=False)
class Mode:
    """A load multiplier or a frequency in Hz, and its shape, whose largest displacement is 1."""

    value: float
    shape: Solution


def buckling(solve: LinearSolve, sight: float = 0.0, hidden: bool = False) -> Mode | None:
    """The least multiplier of the loads at which the panel buckles; None if it is out of sight.

    It is in sight at least up to the multiplier `sight`. `hidden` seeks only the modes that the
    model's own symmetry edges exclude.
    """
    is_incidental = not (solve.space.surface.curvature or solve.model.loads_of(InPlane))
    far = max(sight, _FAR_IF_INCIDENTAL if is_incidental else _FAR)
    if solve.model.only_bends or _cannot_buckle(solve, far):
        return None
    softening = -solve.shell.stress_stiffness(solve.unknowns, solve.resultants)
    if solve.space.surface.curvature:
        softening -= solve.forces.stiffness(solve.unknowns)
    pencil, least = _Pencil(solve, softening), None
    for kind in _hidden_kinds(solve) if hidden else _kinds(solve):
        # One factorisation shows that a kind of mode is no lower, at far less cost than finding it.
        if least and pencil.factorised(kind, _TIE * least.value):
            continue
        try:
            found = None if is_incidental else pencil.lowest(kind, 0.0, restarts=6)
        except SolveError:
            found = None
        found = found or _shifted_buckling(pencil, kind, far)
        least = found if found and (not least or found.value < least.value) else least
    return least


def _cannot_buckle(solve: LinearSolve, multiplier: float) -> bool:
    """True if the greatest compression, all over a strut of the least stiffness, would not."""
    n_x, n_y, n_xy = np.moveaxis(solve.resultants[..., :3], -1, 0)
    compression = (np.hypot((n_x - n_y) / 2, n_xy) - (n_x + n_y) / 2).max()
    model = solve.quarter.whole if solve.quarter else solve.model
    x_min, y_min, x_max, y_max = model.shape.outline.polygon.bounds
    # The strut is a cantilever: as long as the panel, or as wide if it is supported all round.
    is_framed = all(Held.DEFLECTION in edge.held for edge in model.edges) and not model.shape.holes
    length = (min if is_framed else math.hypot)(x_max - x_min, y_max - y_min)
    bending = min(np.linalg.eigvalsh(each.bending)[0] for each in model.stiffnesses)
    shear = min(np.linalg.eigvalsh(each.shear)[0] for each in model.stiffnesses)
    return bool(multiplier * compression * ((2 * length / np.pi) ** 2 / bending + 1 / shear) < 1)


def _shifted_buckling(pencil: "_Pencil", kind: "_Kind", far: float) -> Mode | None:
    """Tension swamps the plain iteration. From a stable load near the critical one it cannot."""
    for shift in far / 4.0 ** np.arange(12):
        if pencil.factorised(kind, shift):
            return None if shift == far else pencil.lowest(kind, shift)
    raise SolveError("the panel buckles under almost no load")


def crimping_factor(stiffnesses: Sequence[ShellStiffness], samples: Samples) -> float:
    """The multiplier at which compression equals the shear stiffness somewhere, in some direction.

    Ever shorter buckles tend to it, so a sandwich's eigenvalue nears it only slowly, from above.
    """
    worst = crimping(stiffnesses, samples.resultants, samples.regions).max(initial=0.0)
    return float(1 / worst) if worst > 0 else np.inf


def crimping(stiffnesses: Sequence[ShellStiffness], resultants: Floats, regions: Indices) -> Floats:
    """At each point, compression over the shear stiffness, in the worst direction."""
    roots = np.linalg.inv(np.linalg.cholesky([each.shear for each in stiffnesses]))[regions]
    (a, b), (_, d) = np.moveaxis(
        roots @ resultants[:, [[0, 2], [2, 1]]] @ roots.swapaxes(1, 2), 0, -1
    )
    return np.asarray(np.maximum(np.hypot((a - d) / 2, b) - (a + d) / 2, 0.0))


def vibration(solve: LinearSolve, count: int) -> list[Mode]:
    """The lowest modes of the unloaded panel in a vacuum, without rotary inertia."""
    pencil = _Pencil(solve, solve.shell.mass(solve.unknowns))
    modes = [mode for kind in _kinds(solve) for mode in pencil.modes(kind, 0.0, count)]
    modes.sort(key=lambda mode: mode.value)
    return [replace(mode, value=math.sqrt(mode.value) / (2 * math.pi)) for mode in modes[:count]]


class _Kind(NamedTuple):
    """The modes of one symmetry, which differ from the others only in what the planes hold."""

    signs: Signs
    unknowns: Unknowns


def _kinds(solve: LinearSolve) -> Iterator[_Kind]:
    for signs in ALL_SIGNS if solve.quarter else [EVEN]:
        if solve.quarter and signs != EVEN:
            stretches = solve.unknowns.per_node == 5
            yield _Kind(signs, supported(solve.quarter.model(signs), solve.space, stretches))
        else:
            yield _Kind(signs, solve.unknowns)


def _hidden_kinds(solve: LinearSolve) -> Iterator[_Kind]:
    """The modes that change sign across one or more of the symmetry edges."""
    edges = solve.model.edges
    planes = [side for side, edge in enumerate(edges) if edge.kind is EdgeKind.SYMMETRY]
    for count in range(1, len(planes) + 1):
        for odd in combinations(planes, count):
            changed = tuple(replace(edge, is_odd=side in odd) for side, edge in enumerate(edges))
            yield _Kind(EVEN, supported(replace(solve.model, edges=changed), solve.space, True))


class _Pencil:
    """The eigenproblem K·φ = λ·G·φ, of the solve's stiffness and the element `matrices` G."""

    def __init__(self, solve: LinearSolve, matrices: Floats) -> None:
        self._solve, self._matrices = solve, matrices
        self._last = 0.0, solve.matrices, solve.condensed

    def _shifted(self, shift: float) -> tuple[Floats, Condensed]:
        """K − shift·G."""
        if not shift:
            return self._solve.matrices, self._solve.condensed
        if shift != self._last[0]:
            stiffness, size = self._solve.matrices.copy(), self._matrices.shape[1]
            stiffness[:, :size, :size] -= shift * self._matrices
            self._last = shift, stiffness, Condensed(self._solve.space, stiffness)
        return self._last[1:]

    def factorised(self, kind: _Kind, shift: float) -> Factorisation | None:
        """None if there is a mode of that kind below `shift`."""
        if not shift and kind.unknowns is self._solve.unknowns:
            return self._solve.factorisation
        try:
            return Factorisation(self._shifted(shift)[1], kind.unknowns)
        except UnstableError:
            return None

    def lowest(self, kind: _Kind, shift: float, restarts: int = 100) -> Mode | None:
        return next(iter(self.modes(kind, shift, 1, restarts)), None)

    def modes(self, kind: _Kind, shift: float, count: int, restarts: int = 100) -> list[Mode]:
        """The first ones above `shift`, below which there must be none."""
        if not (factorisation := self.factorised(kind, shift)):
            raise UnstableError("the panel is unstable under no load")
        stiffness, condensed = self._shifted(shift)
        unknowns, free = kind.unknowns, ~kind.unknowns.held

        def spread(vector: Floats) -> Floats:
            values = np.zeros(free.shape)
            values[free] = vector.ravel()
            return values

        drifts = np.linalg.qr(unknowns.drifts[:, free].T)[0]

        def operator(
            action: Callable[[Floats], Floats], on_drift: float
        ) -> "LinearOperator[np.float64]":
            """The drift is split off, or rounding would grow it into a false mode."""

            def apply(vector: Floats) -> Floats:
                if not drifts.size:
                    return np.asarray(action(spread(vector))[free])
                drift = drifts @ (vector.ravel() @ drifts)
                result = action(spread(vector.ravel() - drift))[free]
                return np.asarray(result - drifts @ (result @ drifts) + on_drift * drift)

            return LinearOperator((unknowns.count, unknowns.count), apply, dtype=float)

        # A seeded start with no symmetry: repeatable, and blind to no mode.
        start = np.random.default_rng(0).standard_normal(unknowns.count)
        try:
            inverses, vectors = eigsh(
                operator(partial(multiply, self._matrices, condensed.places), 0.0),
                count,
                M=operator(partial(multiply, stiffness, condensed.places), 1.0),
                Minv=operator(factorisation.solve, 1.0),
                which="LA",
                v0=start,
                tol=1e-4,
                maxiter=restarts,
            )
        except ArpackError as error:
            raise SolveError("the eigenvalue iteration did not converge") from error
        return [
            Mode(float(shift + 1 / inverse), self._shape(kind, unknowns.state(spread(vector))))
            for inverse, vector in zip(inverses[::-1], vectors.T[::-1], strict=True)
            if inverse > 0
        ]

    def _shape(self, kind: _Kind, state: Floats) -> Solution:
        state = state / state[:, :3].flat[np.abs(state[:, :3]).argmax()]
        return self._solve.solution_of(state, self._solve.shell.resultants(state), kind.signs)
