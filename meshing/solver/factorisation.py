"""Solving with element matrices: static condensation, then a Cholesky factor of what is left."""

from collections.abc import Callable, Iterable
from itertools import chain

import numpy as np
from scipy.linalg import lapack

from meshing.arrays import Floats, Indices
from meshing.errors import UnstableError
from meshing.solver.dissection import NOT_DEFINITE, NestedFactor, dissected
from meshing.solver.space import Space
from meshing.solver.unknowns import Unknowns

_MOST_BAND_WORK = 4e9
"""Past this many operations a nested factor beats the banded one."""


def multiply(matrices: Floats, places: Indices, values: Floats) -> Floats:
    """The product of element `matrices`, which may cover only the first unknowns, and `values`."""
    places = places[:, : matrices.shape[1]]
    products = matrices @ values.ravel()[places][..., None]
    sums = np.bincount(places.ravel(), products.ravel(), values.size)
    return np.asarray(sums, dtype=float).reshape(values.shape)


class Condensed:
    """Element matrices without their inner unknowns, which no support touches."""

    def __init__(self, space: Space, matrices: Iterable[Floats]) -> None:
        element, count, matrices = space.element, len(space.elements), iter(matrices)
        first = next(matrices)
        per_node = len(first) // len(element.nodes)
        offsets = np.arange(per_node)[:, None]
        inner, outer = (
            (offsets * len(element.nodes) + nodes).ravel()
            for nodes in (element.inner_nodes, element.outer_nodes)
        )
        self.places = (space.elements[:, None] * per_node + offsets).reshape(count, -1)
        """Each element's places in a flattened (nodes, unknowns) array, in its matrix's order."""
        self.inner, self.outer = self.places[:, inner], self.places[:, outer]
        self.centres = space.centres
        self.skeleton = (space.skeleton * per_node + offsets).T.ravel()

        self.inverse_roots: np.ndarray = np.empty((count, len(inner), len(inner)))
        self.couplings: np.ndarray = np.empty((count, len(inner), len(outer)))
        self.matrices = np.empty((count, len(outer), len(outer)))
        for index, matrix in enumerate(chain([first], matrices)):
            inner_rows = matrix[inner]
            root, failed = lapack.dpotrf(inner_rows[:, inner], lower=1, overwrite_a=1)
            if failed:
                raise UnstableError(NOT_DEFINITE)
            inverse = self.inverse_roots[index] = lapack.dtrtri(root, lower=1, overwrite_c=1)[0]
            coupling = self.couplings[index] = inverse @ inner_rows[:, outer]
            self.matrices[index] = matrix[outer][:, outer] - coupling.T @ coupling


class Factorisation:
    """Raises `UnstableError` unless the matrix of the free unknowns is positive definite."""

    def __init__(self, condensed: Condensed, unknowns: Unknowns) -> None:
        self._condensed = condensed
        springs = np.empty(len(unknowns.anchors))
        matrices = condensed.matrices.copy() if len(springs) else condensed.matrices
        for number, anchor in enumerate(unknowns.anchors):
            owner, place = np.argwhere(condensed.outer == anchor)[0]
            springs[number] = abs(matrices[owner, place, place])
            matrices[owner, place, place] += springs[number]

        self._ties = ties = unknowns.ties
        self._solve_skeleton: Callable[[Floats], Floats]
        if ties:
            self._solve_skeleton = NestedFactor(ties.fronts, lambda n: ties.tied(n, matrices[n]))
        else:
            self._free = condensed.skeleton[~unknowns.held.ravel()[condensed.skeleton]]
            equations = np.full(unknowns.held.size, -1)
            equations[self._free] = np.arange(len(self._free))
            numbers = equations[condensed.outer]
            self._solve_skeleton = _factorise(matrices, numbers, len(self._free), condensed.centres)
        self._bordering = self._border(unknowns, springs) if len(springs) else None

    def _border(self, unknowns: Unknowns, springs: Floats) -> tuple[Floats, Floats]:
        """Springs at the anchors kept the matrix banded. This swaps them for the drift sums."""
        count = len(springs)
        rows = np.zeros((2 * count, unknowns.held.size))
        rows[np.arange(count), unknowns.anchors] = 1.0
        rows[count:] = unknowns.drifts.reshape(count, -1)
        responses = np.array([self._solve_on_springs(row) for row in rows])
        flexibility = responses @ rows.T - np.diag([*1 / springs, *np.zeros(count)])
        # By Sylvester's law, the true matrix is positive definite only if half are negative.
        if (np.linalg.eigvalsh(flexibility) < 0).sum() != count:
            raise UnstableError(NOT_DEFINITE)
        return rows, np.linalg.solve(flexibility, responses)

    def round_off(self) -> None:
        """To single precision, which halves its size and its time, and will do for a mode."""
        each = self._condensed
        each.inverse_roots, each.couplings = (
            x.astype(np.float32) for x in (each.inverse_roots, each.couplings)
        )
        if isinstance(self._solve_skeleton, NestedFactor):
            self._solve_skeleton.round_off()

    def solve(self, forces: Floats) -> Floats:
        """The unknowns' values under `forces` (nodes, unknowns); the held ones are zero.

        With ties, a third axis may hold any number of loads.
        """
        values = self._solve_on_springs(forces)
        if self._bordering:
            rows, corrections = self._bordering
            flat = values.reshape(rows.shape[1], -1)
            values -= (corrections.T @ (rows @ flat)).reshape(values.shape)
        return values

    def _solve_on_springs(self, forces: Floats) -> Floats:
        each, ties = self._condensed, self._ties
        flat = forces.reshape(-1, forces.shape[2] if forces.ndim == 3 else 1)
        flat = flat.astype(each.couplings.dtype, copy=False)
        inner = each.inverse_roots @ flat[each.inner]
        passed = each.couplings.swapaxes(1, 2) @ inner
        if ties:
            reduced = (flat[each.outer] - passed).reshape(-1, flat.shape[1])
            outer = ties.spread(self._solve_skeleton(ties.gathered(reduced))).reshape(passed.shape)
            values = np.empty_like(flat)
            values[each.outer] = outer
        else:
            reduced = flat[:, 0] - np.bincount(each.outer.ravel(), passed.ravel(), flat.size)
            values = np.zeros(flat.shape)
            values[self._free, 0] = self._solve_skeleton(reduced[self._free])
            outer = values[each.outer]
        inner -= each.couplings @ outer
        values[each.inner] = each.inverse_roots.swapaxes(1, 2) @ inner
        return values.reshape(forces.shape)


def _factorise(
    matrices: Floats, equations: Indices, size: int, centres: Floats
) -> Callable[[Floats], Floats]:
    """Assembles `matrices` at `equations` (−1 where held) and returns the solver."""
    if size == 0:
        return np.copy
    rows, columns = np.broadcast_arrays(equations[:, :, None], equations[:, None, :])
    width = int(
        (equations.max(axis=1) - np.where(equations < 0, size, equations).min(axis=1)).max()
    )
    if size * width**2 > _MOST_BAND_WORK:
        return NestedFactor(dissected(equations, centres), matrices.__getitem__)
    lower = (columns >= 0) & (rows >= columns)
    band = np.bincount((columns * width + rows)[lower], matrices[lower], size * (width + 1))
    root, failed = lapack.dpbtrf(band.reshape(size, width + 1).T, lower=1, overwrite_ab=1)
    if failed:
        raise UnstableError(NOT_DEFINITE)
    return lambda forces: np.asarray(lapack.dpbtrs(root, forces, lower=1)[0])
