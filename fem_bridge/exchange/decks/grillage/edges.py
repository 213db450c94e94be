"""What a grillage's edges hold of its plating, and of the stiffeners' ends that stand on it."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from fem_bridge.exchange.decks.grillage.in_plane import plating_strain, shifts
from fem_bridge.exchange.decks.grillage.lattice import Lattice
from fem_bridge.exchange.decks.notes import plain
from fem_bridge.exchange.decks.stiffened.columns import EdgeColumn
from meshing.arrays import Floats, unit
from meshing.model.grillage import GrillageModel
from meshing.model.surfaces import tangent_axes
from validation.grillage.case import GrillageCase

Place = tuple[int, int]
"""A column and a row of the lattice."""

SIDES = ((1, 0), (0, -1), (1, -1), (0, 0))
"""For y_min, x_max, y_max and x_min: the axis that crosses it, and at which end."""
_SLACK = 1e-4


def columns(model: GrillageModel, lattice: Lattice) -> dict[Place, EdgeColumn]:
    found: dict[Place, EdgeColumn] = defaultdict(EdgeColumn)
    for (axis, end), edge in zip(SIDES, model.edges, strict=True):
        across, along = lattice.stations[axis], lattice.stations[1 - axis]
        plan = np.insert(along[:, None], axis, across[end], axis=1)
        normals, lengths = model.surface.normal(plan), _lengths(lattice, 1 - axis)
        tangents = unit(np.cross(np.eye(3)[axis], normals))
        # The two sides of a corner must agree on its axes, or between them they hold it fast.
        tangents[[0, -1]] = tangent_axes(normals[[0, -1]])[:, 1 - axis]
        for n, (tangent, normal) in enumerate(zip(tangents, normals, strict=True)):
            place = (n, end % len(across)) if axis else (end % len(across), n)
            found[place].support(edge, tangent, normal, lengths[n])
    for column, shift in zip(found.values(), shifts(model, lattice.plan(found)), strict=True):
        column.shift = shift
    return dict(found)


def _lengths(lattice: Lattice, axis: int) -> Floats:
    """That for which each node stands, by the trapezoidal rule or by Simpson's."""
    sizes, order = np.diff(lattice.lines[axis]), lattice.order
    lengths = np.zeros(order * len(sizes) + 1)
    for step, share in enumerate((1 / 2, 1 / 2) if order == 1 else (1 / 6, 2 / 3, 1 / 6)):
        lengths[step : len(lengths) - order + step : order] += share * sizes
    return lengths


def drifts(model: GrillageModel, lattice: Lattice, edges: dict[Place, EdgeColumn]) -> Floats:
    """(up to 3, columns, 3): weights of the mean slides that hold it in place, as in our solve."""
    plan = lattice.plan(edges)
    points, normals = model.surface.position(plan), model.surface.normal(plan)
    spin = np.cross([0.0, 0.0, 1.0], points) / np.linalg.norm(points, axis=1).max()
    slides = np.stack(np.broadcast_arrays(*np.eye(2, 3), spin))
    slides = slides - (slides * normals).sum(axis=2, keepdims=True) * normals
    felt = np.array(
        [slides[:, n] @ d for n, each in enumerate(edges.values()) for d in each.held + each.pinned]
    )
    squares, mixtures = np.linalg.eigh(felt.T @ felt)
    lengths = np.array([each.borne for each in edges.values()])
    free = np.tensordot(mixtures[:, squares < _SLACK**2].T, slides, 1)
    return np.asarray(free * (lengths / lengths.sum())[:, None])


def notes(case: GrillageCase) -> Iterator[str]:
    yield f"Grillage {plain(case.name)}, written by fem-bridge. Units: N, mm, MPa, tonne."
    yield "x runs along b and y along l. z points inboard."
    for name, edge in zip(("y_min", "x_max", "y_max", "x_min"), case.structure.edges, strict=True):
        yield f"The edge at {name}, with the stiffeners' ends on it: {edge.kind.value}."
    yield "Any long equations hold the mean slide of the edges, so that it cannot drift."
    if plating_strain(case.structure.model).any():
        yield "Edges are held where fem-bridge found that the in-plane load moves them."
    yield "Each load pattern is a load case, and the first loads every bay."
