"""Plate theory behind the circular's tables and figures, solved by the Ritz method.

Sides are scaled so that the plate is `aspect` long (x) and 1 wide (y).
"""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.polynomial import Legendre, legendre

from analytic.lamina import Array

# Beyond this the ends no longer reach the middle: bending factors change by under 0.02 %.
LONG_PLATE = 8.0
# A longer plate buckles within 1 % of one this long.
_LONG_COLUMN = 12.0
_POINTS, _WEIGHTS = legendre.leggauss(64)


@dataclass(frozen=True)
class _Shapes:
    """Polynomials across a unit side. The first index of each array is the derivative, 0 to 2."""

    sampled: Array  # at Gauss points, times the root of the weight: a product is an integral
    middle: Array
    edge: Array
    area: Array


@cache
def _shapes(count: int, parity: int, zeros_at_edge: int) -> _Shapes:
    """`count` even (parity 0) or odd polynomials; one zero holds the value, two the slope too."""
    bubble = Legendre.fromroots([-1.0, 1.0]) ** zeros_at_edge
    terms = [bubble * Legendre.basis(2 * index + parity) for index in range(count)]
    points = np.concatenate([_POINTS, [0.0, 1.0]])
    values = np.array([[2**n * term.deriv(n)(points) for term in terms] for n in range(3)])
    return _Shapes(
        sampled=values[..., :-2] * np.sqrt(_WEIGHTS / 2),
        middle=values[..., -2],
        edge=values[..., -1],
        area=values[0, :, :-2] @ _WEIGHTS / 2,
    )


# One derivative of one field, as its samples along x and along y.
_Term = tuple[Array, Array]


def _term(along: _Shapes, across: _Shapes, aspect: float, dx: int, dy: int) -> _Term:
    return along.sampled[dx] / aspect**dx, across.sampled[dy]


def _integral(first: _Term, second: _Term) -> Array:
    """The mean over the plate of each product of one term's shapes with the other's."""
    x, y = first[0] @ second[0].T, first[1] @ second[1].T
    product = x[:, None, :, None] * y[None, :, None, :]
    return product.reshape(x.shape[0] * y.shape[0], -1)


@dataclass(frozen=True)
class BendingFactors:
    """Deflection over p·b⁴/D_y, and the size of each moment over p·b²."""

    deflection: float
    centre_x: float
    centre_y: float
    edge_x: float
    edge_y: float


def thin_plate(aspect: float, d_x: float, d_xy: float, d_s: float, clamped: bool) -> BendingFactors:
    """An orthotropic Kirchhoff plate under pressure; D11, D12 and D66 are given over D22."""
    aspect = min(aspect, LONG_PLATE * d_x**0.25)
    zeros = 2 if clamped else 1
    along, across = _shapes(7 + math.ceil(aspect), 0, zeros), _shapes(7, 0, zeros)
    xx, yy, xy = (_term(along, across, aspect, *order) for order in ((2, 0), (0, 2), (1, 1)))
    # With w = 0 all round, the integral of w,xx·w,yy equals that of w,xy².
    stiffness = (
        d_x * _integral(xx, xx) + _integral(yy, yy) + 2 * (d_xy + 2 * d_s) * _integral(xy, xy)
    )
    load = np.outer(along.area, across.area)
    w = np.linalg.solve(stiffness, load.ravel()).reshape(load.shape)
    w_xx = along.middle[2] @ w @ across.middle[0] / aspect**2
    w_yy = along.middle[0] @ w @ across.middle[2]
    return BendingFactors(
        deflection=float(along.middle[0] @ w @ across.middle[0]),
        centre_x=-float(d_x * w_xx + d_xy * w_yy),
        centre_y=-float(w_yy + d_xy * w_xx),
        edge_x=float(d_x * along.edge[2] @ w @ across.middle[0] / aspect**2) if clamped else 0.0,
        edge_y=float(along.middle[0] @ w @ across.edge[2]) if clamped else 0.0,
    )


def membrane_deflection(aspect: float) -> float:
    """The centre of a taut membrane, which is a sandwich's shear deflection, over p·b²/S."""
    aspect = min(aspect, LONG_PLATE)
    ends = sum((-1) ** (n // 2) / (n**3 * math.cosh(n * math.pi * aspect / 2)) for n in (1, 3, 5))
    return 1 / 8 - 4 / math.pi**3 * float(ends)


def shear_plate_buckling(
    aspect: float, flexibility: float, nu: float, ends_clamped: bool, sides_clamped: bool
) -> float:
    """N·b²/(π²·D) of an isotropic Mindlin plate pressed along x; `flexibility` is π²·D/(S·b²)."""
    from scipy import linalg

    aspect = min(aspect, _LONG_COLUMN)
    shear = math.pi**2 / flexibility
    count_x, count_y = 5 + math.ceil(1.5 * aspect), 3 + min(math.ceil(1 / aspect), 8)
    # Waves too short for the series tend to shear crimping, N = S.
    least = shear
    for parity in (0, 1):
        along, across = _shapes(count_x, parity, 1), _shapes(count_y, 0, 1)
        turn_x = _shapes(count_x + 1 - parity, 1 - parity, int(ends_clamped)), across
        turn_y = along, _shapes(count_y, 1, int(sides_clamped))
        w_x, w_y = _term(along, across, aspect, 1, 0), _term(along, across, aspect, 0, 1)
        p, p_x, p_y = (_term(*turn_x, aspect, *order) for order in ((0, 0), (1, 0), (0, 1)))
        q, q_x, q_y = (_term(*turn_y, aspect, *order) for order in ((0, 0), (1, 0), (0, 1)))
        twist = (1 - nu) / 2
        pp = _integral(p_x, p_x) + twist * _integral(p_y, p_y) + shear * _integral(p, p)
        qq = _integral(q_y, q_y) + twist * _integral(q_x, q_x) + shear * _integral(q, q)
        pq = nu * _integral(p_x, q_y) + twist * _integral(p_y, q_x)
        coupling = shear * np.vstack([_integral(p, w_x), _integral(q, w_y)])
        relief = coupling.T @ np.linalg.solve(np.block([[pp, pq], [pq.T, qq]]), coupling)
        work = _integral(w_x, w_x)
        stiffness = shear * (work + _integral(w_y, w_y)) - relief
        least = min(least, float(linalg.eigvalsh(stiffness, work, subset_by_index=(0, 0))[0]))
    return least / math.pi**2
