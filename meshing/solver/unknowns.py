"""Each node's unknowns: their directions, and which of them the supports hold.

A node's state is six numbers, its displacement and the change of its director, in panel axes.
Its unknowns are three displacements (two in the surface, then the deflection) and two turns.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import qr

from meshing.arrays import Floats, Indices, Mask, cross, unit
from meshing.errors import SolveError
from meshing.model.panel import Supported
from meshing.model.supports import Edge, Held
from meshing.solver.space import Space
from meshing.solver.ties import Ties

# Two held directions at a node count as one if they are within about 2° of each other.
_PARALLEL = 3e-4
_SLACK = 1e-4


@dataclass(frozen=True, eq=False)
class Unknowns:
    moves: Floats
    """(nodes, 3 or 1, 3). A panel that only bends has the deflection alone."""
    turns: Floats
    """(nodes, 2, 3)"""
    held: Mask
    """(nodes, unknowns)"""
    drifts: Floats
    """(up to 3, nodes, unknowns): sums that are held at zero, so that the panel cannot drift."""
    anchors: Indices
    """As many unknowns, numbered node by node, which would stop that drift if they were held."""
    ties: Ties | None = None
    """Where walls meet at folds, these join the nodes and do all the holding."""

    @property
    def per_node(self) -> int:
        return int(self.held.shape[1])

    @property
    def count(self) -> int:
        free = int((~self.held).sum())
        return free - self.ties.spared if self.ties else free

    def imbalance(self, applied: Floats, internal: Floats) -> float:
        """The force that no support takes, summed in size over the nodes, over the load."""
        free = self.components(applied - internal) * ~self.held
        rows = self.drifts.reshape(len(self.drifts), free.size)
        if ties := self.ties:
            free, rows = (
                ties.forces_at_joints(free),
                np.array([ties.forces_at_joints(row) for row in self.drifts]),
            )
            rows = rows.reshape(len(self.drifts), free.size)
        shares = np.linalg.solve(rows @ rows.T, rows @ free.ravel())
        left = (free - (shares @ rows).reshape(free.shape))[:, :-2]
        total = np.linalg.norm(applied[:, :3], axis=1).sum()
        return float(np.linalg.norm(left, axis=1).sum() / total) if total else 0.0

    def state(self, values: Floats) -> Floats:
        """The state (nodes, 6) that `values` of the unknowns give."""
        moved = np.einsum("nc,nck->nk", values[:, :-2], self.moves)
        return np.hstack([moved, np.einsum("nc,nck->nk", values[:, -2:], self.turns)])

    def components(self, vectors: Floats) -> Floats:
        """A state, or forces and couples (nodes, 6), along the unknowns."""
        moved = np.einsum("nk,nck->nc", vectors[:, :3], self.moves)
        return np.hstack([moved, np.einsum("nk,nck->nc", vectors[:, 3:], self.turns)])


def supported(model: Supported, space: Space, stretches: bool) -> Unknowns:
    """The unknowns that the model's edges leave; without `stretches`, those of bending alone."""
    axes = space.axes
    deflection_held = np.zeros(len(space), dtype=bool)
    sliding, turning = np.zeros((2, len(space), 2, 2))
    for edge in dict.fromkeys(model.edges):
        nodes = space.side_nodes(*(n for n, each in enumerate(model.edges) if each == edge))
        along = (axes[nodes] @ space.along(nodes)[0][..., None])[..., 0]
        across = along[..., ::-1] * (1, -1)
        deflection_held[nodes] |= Held.DEFLECTION in edge.held
        for motion, sums, direction in (
            (Held.ALONG, sliding, along),
            (Held.ACROSS, sliding, across),
            (Held.TWIST, turning, along),
            (Held.HINGE, turning, across),
        ):
            if motion in edge.held:
                np.add.at(sums, nodes, direction[..., :, None] * direction[..., None, :])

    slides, slides_held = _principal_directions(sliding, axes)
    turns, turns_held = _principal_directions(turning, axes)
    first = 0 if stretches else 2
    moves = np.concatenate([slides, space.normals[:, None]], axis=1)[:, first:]
    held = np.column_stack([slides_held, deflection_held, turns_held])[:, first:]
    plating = np.zeros(len(space), dtype=bool)
    plating[space.elements] = True
    held |= ~plating[:, None]
    unknowns = Unknowns(moves, turns, held, np.empty((0, *held.shape)), np.empty(0, dtype=np.intp))
    is_fixed = any(edge.held == Edge().held for edge in model.edges)
    return unknowns if is_fixed else _with_drift_held(model, space, unknowns)


def _principal_directions(sums: Floats, axes: Floats) -> tuple[Floats, Mask]:
    """Two directions at each node, and which are held, from the held directions' squares."""
    xx, xy, yy = sums[:, 0, 0], sums[:, 0, 1], sums[:, 1, 1]
    # Within 45° of the axes, so that supports along the axes all give the same directions.
    angles = np.arctan2(np.where(xx < yy, -2, 2) * xy, np.abs(xx - yy)) / 2
    cosine, sine = np.cos(angles), np.sin(angles)
    vectors = np.stack([cosine, sine, -sine, cosine], axis=1).reshape(-1, 2, 2)
    weights = (vectors @ sums * vectors).sum(axis=2)
    held = weights > _PARALLEL * weights.max(axis=1, keepdims=True)
    vectors[held.all(axis=1)] = np.eye(2)
    return vectors @ axes, held


def _with_drift_held(model: Supported, space: Space, unknowns: Unknowns) -> Unknowns:
    """Edges that slide still hold a panel in place, by a force spread evenly along them.

    Without it a curved panel would slip along its own surface, and hang on its steepest corner.
    """
    offsets = space.positions - space.positions.mean(axis=0)
    # Lengths are in units of the panel's reach, so that a turn and a displacement compare.
    offsets /= np.linalg.norm(offsets, axis=1).max()
    rigid = [np.hstack([np.tile(axis, (len(space), 1)), 0 * offsets]) for axis in np.eye(3)]
    rigid += [np.hstack([cross(a, offsets), cross(a, space.normals)]) for a in np.eye(3)]
    modes = np.stack([unknowns.components(mode) for mode in rigid], axis=-1)
    held = unknowns.held.copy()
    held[np.setdiff1d(np.arange(len(space)), space.elements)] = False
    if unknowns.per_node == 5:
        slides = modes[..., [0, 1, 5]] * np.array([1, 1, 0, 0, 0])[:, None]
        unknowns = _held_on_average(model, space, unknowns, slides @ _unrestrained(slides[held]))
    else:
        modes = modes[..., 2:5]

    restraints = [modes[held], np.tensordot(unknowns.drifts, modes, 2)]
    for side, edge in enumerate(model.edges):
        if edge.rotational_stiffness:
            restraints.append(modes[space.side_nodes(side), -2:].reshape(-1, modes.shape[-1]))
    if _unrestrained(np.vstack(restraints)).size:
        raise SolveError("the supports leave the panel free to move as a mechanism")
    return unknowns


def _unrestrained(restraints: Floats) -> Floats:
    """The combinations (motions, n) of some motions that no row of `restraints` feels."""
    squares, combinations = np.linalg.eigh(restraints.T @ restraints)
    return np.asarray(combinations[:, squares < _SLACK**2])


def _held_on_average(
    model: Supported, space: Space, unknowns: Unknowns, motions: Floats
) -> Unknowns:
    """`unknowns` with no mean part of `motions` (nodes, unknowns, n) along the supported edges."""
    sides = [
        side
        for side, edge in enumerate(model.edges)
        if Held.DEFLECTION in edge.held and not edge.is_odd
    ]
    if not motions.size or not sides:
        return unknowns
    nodes = space.side_nodes(*sides)
    lengths = np.bincount(nodes.ravel(), space.along(nodes)[1].ravel(), len(space))
    motions = motions * ~unknowns.held[..., None]
    vertices = np.unique(space.elements[:, space.element.edge_nodes[:, 0]])
    slides = motions[vertices, :2].reshape(-1, motions.shape[-1])
    chosen = qr(slides.T, pivoting=True, mode="r")[1][: motions.shape[-1]]
    return replace(
        unknowns,
        drifts=np.moveaxis(motions, -1, 0) * (lengths / lengths.sum())[:, None],
        anchors=vertices[chosen // 2] * unknowns.per_node + chosen % 2,
    )


def across_edges(space: Space, nodes: Indices) -> tuple[Floats, Floats]:
    """At the nodes of outline edges: the outward direction in the surface, and their lengths."""
    tangents, lengths = space.along(nodes)
    return unit(cross(tangents, space.normals[nodes])), lengths
