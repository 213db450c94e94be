"""Tensor-product interpolation on the unit square. Grids run ξ first, η fastest."""

from functools import cache

import numpy as np
from numpy.polynomial import legendre, polynomial

from meshing.arrays import Floats


def grid(line: Floats) -> Floats:
    """The points (n², 2) of the square grid over `line`."""
    return np.column_stack([np.repeat(line, len(line)), np.tile(line, len(line))])


class Interpolation:
    """The Lagrange polynomials of the square grid over `nodes`."""

    def __init__(self, nodes: Floats) -> None:
        self.nodes = nodes
        self._coefficients = np.linalg.inv(self._powers(nodes))
        self._slope_coefficients = 2 * polynomial.polyder(self._coefficients)

    def _powers(self, line: Floats) -> Floats:
        """About the middle, where powers up to the tenth lose only three digits."""
        powers = np.vander(2 * line.ravel() - 1, len(self.nodes), increasing=True)
        return np.asarray(powers, dtype=float).reshape(*line.shape, len(self.nodes))

    def along(self, line: Floats) -> Floats:
        """The one-dimensional polynomials' values (..., n) at `line`."""
        return self._powers(line) @ self._coefficients

    def values(self, local: Floats) -> Floats:
        """Values (..., n²) at the points `local` (..., 2)."""
        both = self.along(local)
        return _outer(both[..., 0, :], both[..., 1, :])

    def gradients(self, local: Floats) -> Floats:
        """Derivatives (..., 2, n²) by ξ and η."""
        powers = self._powers(local)
        both, slopes = powers @ self._coefficients, powers[..., :-1] @ self._slope_coefficients
        by_xi = _outer(slopes[..., 0, :], both[..., 1, :])
        return np.stack([by_xi, _outer(both[..., 0, :], slopes[..., 1, :])], axis=-2)


def _outer(first: Floats, second: Floats) -> Floats:
    product = first[..., :, None] * second[..., None, :]
    return product.reshape(*first.shape[:-1], first.shape[-1] ** 2)


@cache
def lobatto(order: int) -> Interpolation:
    """Interpolation at the Gauss-Lobatto points, which is well conditioned at any order."""
    inner = np.sort(legendre.Legendre.basis(order).deriv().roots().real)
    return Interpolation(np.concatenate([[0.0], (inner - inner[::-1]) / 4 + 0.5, [1.0]]))


@cache
def even(order: int) -> Interpolation:
    """Interpolation at evenly spaced points."""
    return Interpolation(np.linspace(0.0, 1.0, order + 1))
