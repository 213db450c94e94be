"""Supports in any direction, as the fixed freedoms, equations and springs that solvers take."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from scipy.linalg import qr, solve_triangular

from fem_bridge.exchange.decks.deck import Deck
from meshing.arrays import Floats

Freedom = tuple[int, int]
"""A node, from 0, and its degree of freedom, from 1."""
Term = tuple[int, int, float]

_NEGLIGIBLE = 1e-9
_DEPENDENT = 1e-6


@dataclass
class Constraints:
    """Each equation sums to zero, and its first term is one that no other equation holds.

    Extra nodes, from `first_extra`, have one freedom: a spring's rotation, or a fixed value.
    """

    first_extra: int
    extras: int = 0
    fixed: list[Term] = field(default_factory=list)
    equations: list[list[Term]] = field(default_factory=list)
    springs: list[tuple[int, float]] = field(default_factory=list)

    def add(
        self,
        freedoms: Sequence[Freedom],
        rows: Floats,
        values: Floats,
        springs: Sequence[tuple[Floats, float]] = (),
    ) -> None:
        """Holds `rows` @ freedoms at `values`. Each spring resists its own row of the freedoms."""
        triangle, order = qr(rows, mode="r", pivoting=True)
        rank = int((np.abs(np.diag(triangle)) > _DEPENDENT).sum())
        leading: list[int] = order[:rank].tolist()
        reduced = np.empty((rank, len(freedoms)))
        reduced[:, order] = solve_triangular(triangle[:rank, :rank], triangle[:rank])
        targets = np.linalg.lstsq(rows[:, leading], values, rcond=None)[0]
        targets[np.abs(targets) < _NEGLIGIBLE] = 0.0
        for first, row, target in zip(leading, reduced, targets.tolist(), strict=True):
            others = np.where(np.arange(len(row)) == first, 0.0, row)
            if terms := _terms(freedoms, others):
                self.equations.append([(*freedoms[first], 1.0), *terms, *self._constant(-target)])
            else:
                self.fixed.append((*freedoms[first], target))
        for row, stiffness in springs:
            # In the free freedoms alone, since some solvers refuse a chain of equations.
            if terms := _terms(freedoms, row[leading] @ reduced - row):
                node = self._extra()
                self.springs.append((node, stiffness))
                constant = self._constant(-float(row[leading] @ targets))
                self.equations.append([(node, 1, 1.0), *terms, *constant])

    def add_sums(self, weights: Floats, values: Floats) -> None:
        """Holds each sum of `weights` (sums, nodes, 3) times the displacements at its value.

        Call it last: it is written in the freedoms that the nodes' own supports leave.
        """
        for own, value in zip(weights, values.tolist(), strict=True):
            places = np.argwhere(np.abs(own) > _NEGLIGIBLE).tolist()
            terms = [(node, axis + 1, float(own[node, axis])) for node, axis in places]
            terms = _substituted(terms, self.equations)
            fixed = {(node, freedom): at for node, freedom, at in self.fixed}
            value -= sum(fixed.get((node, freedom), 0.0) * by for node, freedom, by in terms)
            terms = sorted((t for t in terms if t[:2] not in fixed), key=lambda t: -abs(t[2]))
            scale = terms[0][2]
            terms = [(node, freedom, by / scale) for node, freedom, by in terms]
            terms += self._constant(-value / scale)
            self.equations = [*(_substituted(each, [terms]) for each in self.equations), terms]

    def _constant(self, value: float) -> list[Term]:
        if abs(value) < _NEGLIGIBLE:
            return []
        node = self._extra()
        self.fixed.append((node, 1, value))
        return [(node, 1, 1.0)]

    def _extra(self) -> int:
        self.extras += 1
        return self.first_extra + self.extras - 1


def _terms(freedoms: Sequence[Freedom], row: Floats) -> list[Term]:
    pairs = zip(freedoms, row.tolist(), strict=True)
    return [(*freedom, factor) for freedom, factor in pairs if abs(factor) > _NEGLIGIBLE]


def _substituted(terms: list[Term], equations: list[list[Term]]) -> list[Term]:
    """The same sum without the first freedom of any of `equations`."""
    solved = {first[:2]: others for first, *others in equations}
    sums: dict[Freedom, float] = defaultdict(float)
    for node, freedom, factor in terms:
        for other, its_freedom, by in solved.get((node, freedom), [(node, freedom, -1.0)]):
            sums[other, its_freedom] -= factor * by
    return [(*freedom, factor) for freedom, factor in sums.items() if abs(factor) > _NEGLIGIBLE]


def shell_constraints(deck: Deck) -> Constraints:
    """The supports on nodes that have three displacements and three rotations."""
    constraints = Constraints(len(deck.points))
    for support in deck.supports:
        normal = deck.normals[support.node]
        moves = np.vstack([support.slides, *[normal] * support.holds_deflection])
        # The rotation about the normal has almost no stiffness, and would let a held one slip.
        axes = np.vstack([np.cross(normal, support.turns), *[normal] * bool(len(support.turns))])
        rows = np.vstack([np.pad(moves, ((0, 0), (0, 3))), np.pad(axes, ((0, 0), (3, 0)))])
        springs = [
            (np.pad(np.cross(normal, tilt), (3, 0)), stiffness)
            for tilt, stiffness in support.springs
        ]
        freedoms = [(support.node, number) for number in range(1, 7)]
        constraints.add(freedoms, rows, rows[:, :3] @ support.shift, springs)
    constraints.add_sums(deck.drifts, np.tensordot(deck.drifts, deck.shifts))
    return constraints


def shell_forces(deck: Deck) -> Floats:
    """(nodes, 6): forces, and moments about the axes."""
    return np.hstack([deck.forces[:, :3], np.cross(deck.normals, deck.forces[:, 3:])])
