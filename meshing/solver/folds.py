"""The nodes and unknowns of folded shells.

Each element has its own nodes, with the five unknowns of any shell. Those on its edges are tied
rigidly to joints: a node moves by u + θ × r, and its director changes by θ × n. Where all the
directors at a joint are parallel, the turn about them is held, so no drilling stiffness is needed.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from meshing.arrays import Floats, Indices, Mask, cross, unit
from meshing.mesher.folding import GEOMETRY, FoldedMesh
from meshing.mesher.polynomials import even
from meshing.model.panel import ShellStiffness
from meshing.model.supports import Edge, Held
from meshing.solver.element import reference_element
from meshing.solver.space import Space, numbering, refuse_too_large
from meshing.solver.ties import Ties
from meshing.solver.unknowns import Unknowns, across_edges, supported

MOST_UNKNOWNS = 330_000
"""Counted at five a node."""
_NO_FOLD = 3e-4
"""Directors within about 2° of each other count as one."""


@dataclass(frozen=True)
class Supports:
    stiffnesses: tuple[ShellStiffness, ...]
    edges: tuple[Edge, ...]
    guides: tuple[tuple[int, int], ...] = ()
    """Pairs of a side, and an axis along which the plating is held there."""


class FoldedSpace(Space):
    """`joints` has one number for all the nodes that are tied together."""

    def __init__(self, mesh: FoldedMesh, order: int) -> None:
        refuse_too_large(len(mesh), order, MOST_UNKNOWNS)
        self.mesh, self.sides, self.regions = mesh, mesh.sides, mesh.regions
        self.element = reference_element(order)
        self.joints = numbering(mesh.quads, order).ravel()
        self.all_elements = self.elements = np.arange(len(self.joints)).reshape(len(mesh), -1)
        shapes = GEOMETRY.values(self.element.nodes)
        self.positions = (shapes @ mesh.points).reshape(-1, 3)
        self.normals = unit(shapes @ mesh.normals).reshape(-1, 3)
        self.zeros = (shapes @ mesh.zeros).reshape(-1, 3)
        self.is_curved = bool(np.ptp(mesh.normals, axis=1).max() > 1e-9)
        self.is_flush = False

    @cached_property
    def feet(self) -> Indices:
        """For each node, the joint of the plating over which it stands."""
        nodes, line = self.element.nodes, np.unique(self.element.nodes[:, 0])
        local = even(1).values(nodes)[:, [0, 2, 3, 1]] @ self.mesh.footprints
        across, along = np.moveaxis(np.abs(local[..., None] - line).argmin(axis=-1), -1, 0)
        beneath = self.elements[self.mesh.beneath[:, None], across * len(line) + along]
        return np.asarray(self.joints[beneath.ravel()])

    @cached_property
    def joint_positions(self) -> Floats:
        """The mean of a joint's nodes, or of those of the plating if it has any."""
        weights = np.repeat(np.where(self.mesh.is_plating, 1.0, 1e-9), self.elements.shape[1])
        sums = self.at_joints(self.positions * weights[:, None])
        return np.asarray(sums / self.at_joints(weights[:, None]))

    def at_joints(self, nodal: Floats) -> Floats:
        """The sum over each joint's nodes."""
        columns = nodal.reshape(len(nodal), -1).T
        sums = np.column_stack([np.bincount(self.joints, column) for column in columns])
        return sums.astype(float).reshape(-1, *nodal.shape[1:])

    def on_side(self, side: int) -> Mask:
        """The nodes over one side of the outline, in the plating and in the ribs' ends."""
        return np.isin(self.feet, self.joints[self.side_nodes(side)])


def tied(supports: Supports, space: FoldedSpace) -> Unknowns:
    """The unknowns that the edges leave. A rib's end takes the support of its edge."""
    own = supported(supports, space, stretches=True)
    frames, held, leaders = _joint_unknowns(supports.edges, space)
    move_frames = _guided(supports.guides, space, frames, held)
    nodes = space.elements[:, space.element.outer_nodes]
    joints = space.joints[nodes]
    is_free = ~held & (leaders == np.arange(held.size).reshape(held.shape))
    is_free &= np.isin(np.arange(len(held)), joints)[:, None]
    numbers = np.where(is_free, np.cumsum(is_free).reshape(held.shape) - 1, -1)
    numbers = np.where(held, -1, numbers.ravel()[leaders])

    moves, turns, axes = own.moves[nodes], own.turns[nodes], frames[joints].swapaxes(2, 3)
    arms = (space.positions[nodes] - space.joint_positions[joints])[:, :, None]
    links = np.zeros((*nodes.shape, 5, 6))
    links[..., :3, :3] = moves @ move_frames[joints].swapaxes(2, 3)
    links[..., :3, 3:] = cross(arms, moves) @ axes
    links[..., 3:, 3:] = cross(space.normals[nodes][:, :, None], turns) @ axes
    forces = np.unique(numbers[:, :3][is_free[:, :3]])
    ties = Ties(nodes, joints, links, numbers[joints], forces, space.centres)
    return replace(own, held=np.zeros_like(own.held), ties=ties)


def _joint_unknowns(edges: tuple[Edge, ...], space: FoldedSpace) -> tuple[Floats, Mask, Indices]:
    """Each joint's three axes; then, for its moves and turns, which are held or follow others."""
    spreads, axes = np.linalg.eigh(
        space.at_joints(space.normals[:, :, None] * space.normals[:, None])
    )
    frames = axes.swapaxes(1, 2).copy()
    is_smooth = spreads[:, 1] < _NO_FOLD * spreads[:, 2]
    holds = np.zeros((len(frames), 2, 3, 3))
    holds[:, 1] = is_smooth[:, None, None] * frames[:, 2, :, None] * frames[:, 2, None]
    leaders = np.arange(6 * len(frames)).reshape(-1, 6)
    for side, edge in enumerate(edges):
        if not (edge.held and (nodes := space.side_nodes(side).ravel()).size):
            continue
        rim = np.empty((len(frames), 3, 3))
        outward = across_edges(space, space.side_nodes(side))[0].reshape(-1, 3)
        normals = space.normals[nodes]
        rim[space.joints[nodes]] = np.stack([outward, cross(normals, outward), normals], axis=1)
        joints, first = np.unique(space.joints[space.on_side(side)], return_index=True)
        feet = space.feet[space.on_side(side)][first]
        held, follows = _end_support(edge.held, joints != feet)
        directions = rim[feet]
        squares = directions[..., None] * directions[:, :, None]
        holds[joints] += np.einsum("jka,jaxy->jkxy", held.reshape(-1, 2, 3), squares)
        frames[joints] = directions
        leaders[joints, :2] = np.where(follows, 6 * feet[:, None] + [0, 1], leaders[joints, :2])
    weights = np.einsum("jax,jkxy,jay->jka", frames, holds, frames).reshape(-1, 6)
    return frames, weights > 0.3, leaders


def _guided(
    guides: tuple[tuple[int, int], ...], space: FoldedSpace, frames: Floats, held: Mask
) -> Floats:
    """The axes of the joints' moves. `held` gains what the guides hold."""
    holds = np.einsum("ja,jax,jay->jxy", held[:, :3], frames, frames)
    frames, is_guided = frames.copy(), np.zeros(len(frames), dtype=bool)
    for side, axis in guides:
        joints = np.unique(space.joints[space.side_nodes(side)])
        holds[joints, axis, axis] += 1.0
        is_guided[joints] = True
    weights, axes = np.linalg.eigh(holds[is_guided])
    frames[is_guided], held[is_guided, :3] = axes.swapaxes(1, 2), weights > 0.1
    return frames


def _end_support(held: Held, is_raised: Mask) -> tuple[Floats, Mask]:
    """Across, along and normal: what is held at joints on an edge, and what follows their feet.

    A rib's end turns only as the plating's edge may. If it may not, it slides with the plating.
    """
    across, along, twist, hinge = (
        m in held for m in (Held.ACROSS, Held.ALONG, Held.TWIST, Held.HINGE)
    )
    at_foot = [across, along, Held.DEFLECTION in held, twist, hinge, hinge]
    above = [across and hinge, along and twist, *at_foot[2:]]
    follows = is_raised[:, None] & [hinge and not across, twist and not along]
    return np.where(is_raised[:, None], above, at_foot).astype(float), follows
