"""A deck's shell as layers of twenty-node bricks, one or more to a ply."""

from functools import cached_property

import numpy as np

from analytic.lamina import strain_rotation
from fem_bridge.exchange.decks.constraints import Constraints
from fem_bridge.exchange.decks.deck import Deck, Restraint
from fem_bridge.exchange.decks.plies import DeckPly
from meshing.arrays import Floats, Indices
from meshing.model.surfaces import tangent_axes

_SAME_LEVEL = 1e-4
"""mm. Ply faces of different laminates that are nearer than this share their nodes."""


class Solids:
    """A column of nodes stands on each of the deck's, with levels at the faces of the plies."""

    def __init__(self, deck: Deck) -> None:
        self.deck = deck
        faces = [_faces(stack) for stack in deck.layups.stacks]
        depths = np.sort(np.concatenate(faces))
        depths = depths[np.diff(depths, prepend=-1.0) > _SAME_LEVEL]
        self.levels: Floats = depths - faces[0][-1] / 2
        """Heights over the deck's surface."""
        middles = (depths[1:] + depths[:-1]) / 2
        self.plies: list[Indices] = [
            np.searchsorted(np.cumsum([ply.thickness for ply in stack]), middles[middles < own[-1]])
            for stack, own in zip(deck.layups.stacks, faces, strict=True)
        ]
        """For each laminate, the ply in each of its layers."""
        counts = np.array([len(plies) for plies in self.plies])
        self._laminates = np.zeros(len(deck.points), dtype=np.intp)
        for region in np.argsort(counts, kind="stable"):
            self._laminates[deck.elements[deck.regions == region]] = region

        # A corner's column has nodes between the levels too.
        steps = np.arange(2 * len(depths) - 1)
        is_corner = np.isin(np.arange(len(deck.points)), deck.elements[:, :4])[:, None]
        exists = (steps <= 2 * counts[self._laminates, None]) & (is_corner | (steps % 2 == 0))
        self._numbers = np.where(exists, exists.cumsum().reshape(exists.shape) - 1, -1)
        heights = np.interp(steps, steps[::2], self.levels)[:, None]
        self.points: Floats = (deck.points[:, None] + heights * deck.normals[:, None])[exists]

        self.owners, self.layers = np.nonzero(np.arange(len(middles)) < counts[deck.regions, None])
        """Each brick's shell element, and its layer from the wet face."""
        corners, mids = np.hsplit(deck.elements[self.owners], 2)
        parts = ((corners, 0), (corners, 2), (mids, 0), (mids, 2), (corners, 1))
        self.bricks: Indices = np.hstack(
            [self._numbers[nodes, 2 * self.layers[:, None] + step] for nodes, step in parts]
        )

    def ply(self, brick: int) -> DeckPly:
        region = int(self.deck.regions[self.owners[brick]])
        return self.deck.layups.stacks[region][int(self.plies[region][self.layers[brick]])]

    @property
    def faces(self) -> Indices:
        """(deck's nodes, 2): the nodes on the wet and on the dry face."""
        return np.column_stack([self._numbers[:, 0], self._numbers.max(axis=1)])

    def _column(self, node: int) -> Indices:
        return np.asarray(self._numbers[node][self._numbers[node] >= 0])

    def _tractions(self, node: int, moduli: Floats) -> Floats:
        return tractions(self.levels[: len(moduli) + 1], moduli, len(self._column(node)))

    def _spread(self, node: int, direction: Floats) -> Floats:
        """(2, column): how a unit force and a unit couple along `direction` load a column.

        They follow the laminate's own stresses, so the same weights give its mean displacement
        and tilt, and holding those leaves a core free to shear.
        """
        region = self._laminates[node]
        along_x, along_y = tangent_axes(self.deck.normals[node]) @ direction
        strain = strain_rotation(-float(np.degrees(np.arctan2(along_y, along_x))))[:, 0]
        stiffness = self.deck.case.laminates[region].ply_stiffness[self.plies[region]]
        return self._tractions(node, stiffness @ strain @ strain)

    @cached_property
    def forces(self) -> Floats:
        """(nodes, 3)"""
        deck, forces = self.deck, np.zeros_like(self.points)
        for node in np.flatnonzero(deck.forces.any(axis=1)).tolist():
            column, normal = self._column(node), deck.normals[node]
            force, couple = np.split(deck.forces[node], 2)
            across = (force @ normal) * normal
            evenly = np.ones(len(self.plies[self._laminates[node]]))
            forces[column] += np.outer(self._tractions(node, evenly)[0], across)
            for kind, vector in enumerate((force - across, couple)):
                forces[column] += np.outer(self._spread(node, vector)[kind], vector)
        return forces

    @cached_property
    def constraints(self) -> Constraints:
        constraints = Constraints(len(self.points))
        for support in self.deck.supports:
            self._hold(support, constraints)
        drifts = self.deck.drifts
        weights = np.zeros((len(drifts), *self.points.shape))
        for drift, node in np.argwhere(drifts.any(axis=2)).tolist():
            slide = drifts[drift, node]
            weights[drift, self._column(node)] = np.outer(self._spread(node, slide)[0], slide)
        constraints.add_sums(weights, np.tensordot(drifts, self.deck.shifts))
        return constraints

    def _hold(self, support: Restraint, constraints: Constraints) -> None:
        node, slides, turns = support.node, support.slides, support.turns
        column = self._column(node)

        def mean(kind: int, direction: Floats) -> Floats:
            return np.outer(self._spread(node, direction)[kind], direction).ravel()

        # Where both the slide and the tilt are held, every node of the column is.
        pairs = ((slides, turns), (turns, slides))
        whole = [d for ours, other in pairs for d in ours if np.linalg.norm(other @ d) > 1 - 1e-12]
        whole += [self.deck.normals[node]] * support.holds_deflection
        depth = self.levels[-1] - self.levels[0]
        rows = np.vstack(
            [np.kron(np.eye(len(column)), direction) for direction in whole]
            + [mean(0, direction) for direction in slides]
            + [depth * mean(1, direction) for direction in turns]
        )
        constraints.add(
            [(number, axis) for number in column.tolist() for axis in (1, 2, 3)],
            rows,
            rows @ np.tile(support.shift, len(column)),
            [(mean(1, tilt), stiffness) for tilt, stiffness in support.springs],
        )


def tractions(z: Floats, moduli: Floats, count: int) -> Floats:
    """(2, count): a unit force and couple on a column of nodes, spread as `moduli` by layer."""
    shapes = np.stack([np.ones_like(z), z])
    wet, dry = shapes[:, :-1] * moduli * np.diff(z), shapes[:, 1:] * moduli * np.diff(z)
    loads = np.zeros((2, 2 * len(z) - 1))
    loads[:, :-1:2] += (2 * wet + dry) / 6
    loads[:, 2::2] += (wet + 2 * dry) / 6
    loads = np.linalg.solve(loads[:, ::2] @ shapes.T, np.hstack([loads, (wet + dry) / 2]))
    loads, layers = np.hsplit(loads, [2 * len(z) - 1])
    if count == len(z):
        return loads[:, ::2]
    # On a face of eight nodes, an even traction pulls the corners backwards.
    loads[:, 1::2] += 2 * layers
    loads[:, :-1:2] -= layers
    loads[:, 2::2] -= layers
    return loads


def _faces(stack: tuple[DeckPly, ...]) -> Floats:
    """Depths from the wet face at which the material or its direction changes."""
    kinds = [(ply.material, ply.angle_deg) for ply in stack]
    changes = [kind != following for kind, following in zip(kinds, [*kinds[1:], None], strict=True)]
    depths = np.cumsum([ply.thickness for ply in stack])[changes]
    # One layer of bricks with reduced integration has modes that take no energy.
    return np.concatenate([[0.0], depths / 2 if len(depths) == 1 else [], depths])
