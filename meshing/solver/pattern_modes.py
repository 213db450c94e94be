"""Buckling under many load patterns at once, by Lanczos's iteration on one factorisation."""

from dataclasses import dataclass

import numpy as np

from meshing.arrays import Floats, Indices, Mask
from meshing.solver.stiffened import StiffenedSolve

_LEAST_STEPS = 10
"""Twice as many in a close search, so that a mode which starts faint can overtake its rivals."""
_CLOSE = 0.02
_MOST_STEPS = 120


@dataclass(frozen=True, eq=False)
class PatternModes:
    """The least multiplier of each pattern, or infinity, and its mode's state (nodes, 6, n)."""

    values: Floats
    states: Floats


class Softening:
    """What the membrane forces, and the pressure as it turns, take from the stiffness."""

    def __init__(self, solve: StiffenedSolve, weights: Floats) -> None:
        self._solve, space = solve, solve.space
        # No more figures are needed of a softening, and this halves the time that it takes.
        self._pulls = solve.pulls @ weights.astype(np.float32)
        self._gradients = space.element.gradients.reshape(-1, space.elements.shape[1]).astype(
            np.float32
        )
        self._moves = solve.unknowns.moves.astype(np.float32)
        self._turning: np.ndarray | None = None
        if solve.is_curved:
            self._turning, count = solve.turning, len(solve.turning)
            pressures = [solve.loading.pressures(each[:-1], True)[:count] for each in weights.T]
            self._pressures = np.array(pressures).mean(axis=2).T.astype(np.float32)

    def keep(self, patterns: Mask) -> None:
        self._pulls = self._pulls[..., patterns]
        if self._turning is not None:
            self._pressures = self._pressures[:, patterns]

    def __call__(self, values: np.ndarray) -> np.ndarray:
        """The forces (nodes, 5, patterns) on the unknowns, from their displacements."""
        moves, (count, nodes) = self._moves, self._solve.space.elements.shape
        values = values.astype(np.float32, copy=False)
        moved = (moves.swapaxes(1, 2) @ values[:, :3]).reshape(count, nodes, -1)
        slopes = (self._gradients @ moved).reshape(count, 2, nodes, 3, -1)
        fluxes = self._pulls[:, :, :2].swapaxes(1, 2)[:, :, :, None] * slopes
        fluxes += self._pulls[:, None, :, 2:] * slopes[:, ::-1]
        pulled = self._gradients.T @ fluxes.reshape(count, 2 * nodes, -1)
        forces = np.zeros_like(values)
        forces[:, :3] = -moves @ pulled.reshape(count * nodes, 3, -1)
        if self._turning is not None:
            count = len(self._turning)
            own = values[: count * nodes, :3].reshape(count, nodes, 3, -1).swapaxes(1, 2)
            turned = self._turning @ own.reshape(count, 3 * nodes, -1) * self._pressures[:, None]
            forces[: count * nodes, :3] -= (
                turned.reshape(own.shape).swapaxes(1, 2).reshape(count * nodes, 3, -1)
            )
        return forces


def lowest_modes(
    solve: StiffenedSolve, weights: Floats, sight: float, tolerance: float
) -> PatternModes:
    """For `weights` (cells + 1, patterns). A multiplier beyond `sight` is found only roughly.

    Each is lowered by what its residual leaves in doubt, which `tolerance` bounds.
    """
    soften, count = Softening(solve, weights), weights.shape[1]
    least = _LEAST_STEPS * (2 if tolerance < _CLOSE else 1)
    # A seeded start with no symmetry: repeatable, and blind to no mode.
    forces: np.ndarray = np.zeros((len(solve.space), 5, count), dtype=np.float32)
    forces[:, :3] = np.random.default_rng(0).standard_normal((len(solve.space), 3, 1))
    earlier: np.ndarray = 0 * forces
    active: Indices = np.arange(count)
    matrices = np.zeros((count, _MOST_STEPS + 1, _MOST_STEPS + 1))
    inverses, modes = np.zeros(count), np.zeros_like(forces)
    basis: list[dict[int, np.ndarray]] = []
    for step in range(_MOST_STEPS + 1):
        values = solve.factorisation.solve(forces)
        sizes = np.sqrt(np.maximum(_dots(values, forces), 1e-30))
        if step:
            thetas, vectors = np.linalg.eigh(matrices[active, :step, :step])
            theta, miss = thetas[:, -1], sizes * np.abs(vectors[:, -1, -1])
            is_done = (miss <= tolerance * theta) | (2 * (theta + miss) * sight < 1)
            is_done = is_done & (step >= least) | (step == _MOST_STEPS) | (sizes < 1e-14)
            for column in np.flatnonzero(is_done):
                pattern = int(active[column])
                inverses[pattern] = theta[column] + miss[column] / 2
                kept = np.stack([each.pop(pattern) for each in basis], axis=-1)
                modes[:, :3, pattern] = kept @ vectors[column, :, -1].astype(np.float32)
            if is_done.all():
                break
            matrices[active, step, step - 1] = sizes
            if is_done.any():
                active, sizes = active[~is_done], sizes[~is_done]
                values, forces, earlier = (
                    each[..., ~is_done] for each in (values, forces, earlier)
                )
                soften.keep(~is_done)
        values, forces = values / sizes, forces / sizes
        basis.append({int(p): values[:, :3, n].astype(np.float32) for n, p in enumerate(active)})
        softened = soften(values)
        matrices[active, step, step] = alphas = _dots(values, softened)
        forces, earlier = softened - alphas * forces - sizes * earlier, forces
    found = np.divide(1, inverses, out=np.full(count, np.inf), where=inverses * sight > 1)
    # Only the displacements were kept. One more step gives the turns.
    modes = solve.factorisation.solve(Softening(solve, weights)(modes))
    return PatternModes(found, solve.states_of(modes))


def _dots(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """For each pattern. The long sum is made in double precision."""
    parts = np.einsum("nkp,nkp->np", first, second)
    return np.asarray(parts.sum(axis=0, dtype=float), dtype=np.float32)


def second_order(solve: StiffenedSolve, weights: Floats) -> Floats:
    """The states (nodes, 6, patterns) that each pattern's softening adds to its own deflection."""
    moved = solve.unknowns.moves @ (solve.states[:, :3] @ weights)
    values = np.concatenate([moved, 0 * moved[:, :2]], axis=1)
    return solve.states_of(solve.factorisation.solve(Softening(solve, weights)(values)))
