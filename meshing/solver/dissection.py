"""A sparse Cholesky factor by nested static condensation, on LAPACK's dense one."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.linalg import blas, lapack

from meshing.arrays import Floats, Indices
from meshing.errors import UnstableError

NOT_DEFINITE = "the stiffness matrix is not positive definite"
_LEAF_ELEMENTS = 8


class Front(NamedTuple):
    """One part of a model, made of `elements` or else of the two parts before it.

    Its `own` equations occur nowhere else, and are condensed out. `places` says where the
    equations of each element or part stand in `own` and then `shared`; held ones stand past both.
    """

    own: Indices
    shared: Indices
    elements: Indices
    places: tuple[Indices, ...]


def dissected(equations: Indices, centres: Floats, nodes: Indices | None = None) -> list[Front]:
    """Halves the elements again and again. `equations` (elements, n) are −1 where held.

    The cuts are found sooner from the elements' `nodes`, which are fewer.
    """
    joined = equations if nodes is None else nodes
    uses, fronts = np.bincount(equations[equations >= 0]), list[Front]()
    place = np.empty(len(uses) + 1, dtype=np.intp)

    def add(elements: Indices) -> Indices:
        is_leaf = len(elements) <= _LEAF_ELEMENTS
        here = equations[elements]
        if is_leaf:
            parts = list(here)
        else:
            parts = [add(elements[half]) for half in _halves(joined[elements], centres[elements])]
        numbers = np.unique(np.concatenate(parts))
        numbers = numbers[numbers >= 0]
        is_own = np.bincount(here[here >= 0], minlength=len(uses))[numbers] == uses[numbers]
        own, shared = numbers[is_own], numbers[~is_own]
        order = np.concatenate([own, shared, [-1]])
        place[order] = np.arange(len(order))
        places = tuple(place[part] for part in parts)
        fronts.append(Front(own, shared, elements if is_leaf else elements[:0], places))
        return np.asarray(shared)

    add(np.arange(len(equations)))
    return fronts


def _halves(equations: Indices, centres: Floats) -> tuple[Indices, Indices]:
    """The cut across x, y or z that shares the fewest equations for its evenness."""
    count, best = len(equations), []
    numbers = np.unique(equations, return_inverse=True)[1].reshape(equations.shape)
    before = np.arange(1, count)
    for axis in range(centres.shape[1]):
        order = np.argsort(centres[:, axis].round(6), kind="stable")
        ranks = np.repeat(np.arange(count), equations.shape[1])
        first, last = np.full(numbers.max() + 1, count), np.zeros(numbers.max() + 1, dtype=np.intp)
        np.minimum.at(first, numbers[order].ravel(), ranks)
        np.maximum.at(last, numbers[order].ravel(), ranks)
        crossing = np.cumsum(np.bincount(first, None, count) - np.bincount(last, None, count))[:-1]
        costs = (crossing + 1) / (before * (count - before))
        costs[np.minimum(before, count - before) < count // 4] = np.inf
        best.append((costs.min(), axis, order, int(costs.argmin()) + 1))
    _, _, order, cut = min(best)
    return order[:cut], order[cut:]


class NestedFactor:
    """Raises `UnstableError` unless the sum of the elements' matrices is positive definite."""

    def __init__(self, fronts: list[Front], matrix_of: Callable[[int], Floats]) -> None:
        self._steps: list[tuple[Indices, Indices, np.ndarray, np.ndarray]] = []
        left: list[Floats] = []
        for front in fronts:
            own, size = len(front.own), len(front.own) + len(front.shared)
            if len(front.elements):
                places = np.array(front.places)
                flat = (places[:, :, None] * (size + 1) + places[:, None]).ravel()
                entries = np.array([matrix_of(element) for element in front.elements]).ravel()
                sums = np.bincount(flat, entries, (size + 1) ** 2).astype(float, copy=False)
                matrix = sums.reshape(size + 1, -1)[:size, :size]
            else:
                matrix = np.zeros((size, size))
                for places in reversed(front.places):
                    flat = (places[:, None] * size + places).ravel()
                    np.add.at(matrix.ravel(), flat, left.pop().ravel())
            if not own:
                left.append(matrix)
                continue
            root, failed = lapack.dpotrf(matrix[:own, :own], lower=1)
            if failed:
                raise UnstableError(NOT_DEFINITE)
            inverse = lapack.dtrtri(root, lower=1, overwrite_c=1)[0]
            coupling = blas.dtrmm(1.0, inverse, matrix[:own, own:], lower=1)
            left.append(matrix[own:, own:] - coupling.T @ coupling)
            self._steps.append((front.own, front.shared, inverse, coupling))

    def round_off(self) -> None:
        for number, (own, shared, *matrices) in enumerate(self._steps):
            inverse, coupling = (each.astype(np.float32) for each in matrices)
            self._steps[number] = own, shared, inverse, coupling

    def __call__(self, forces: Floats) -> Floats:
        """The values under `forces` (equations,) or (equations, loads)."""
        values = forces.copy()
        for own, shared, inverse, coupling in self._steps:
            values[own] = passed = inverse @ values[own]
            values[shared] -= coupling.T @ passed
        for own, shared, inverse, coupling in reversed(self._steps):
            values[own] = inverse.T @ (values[own] - coupling @ values[shared])
        return values
