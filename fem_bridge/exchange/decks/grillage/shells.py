"""A grillage's folded shells, with its edges and its loads."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from fem_bridge.exchange.decks.grillage import edges
from fem_bridge.exchange.decks.grillage.in_plane import plating_strain
from fem_bridge.exchange.decks.grillage.lattice import Lattice, with_middles
from fem_bridge.exchange.decks.notes import plain
from fem_bridge.exchange.decks.shells import ShellRegion, Shells
from fem_bridge.exchange.decks.stiffened.pieces import Pieces, interpolated
from fem_bridge.exchange.decks.stiffened.shells import WALLS_NOTE, CutShells, footprints
from fem_bridge.exchange.decks.stiffened.supports import ShellSupports
from meshing.arrays import Floats, Indices
from meshing.mesher.grillage import mesh_grillage
from meshing.mesher.quads import GEOMETRY_ORDER
from meshing.model.grillage import GrillageModel
from validation.grillage.case import GrillageCase

_STEPS, _FACETED_STEPS = 6, 10
"""Between the nodes along each side of our own elements. Flat facets on a curve need more."""
_ALONG_EDGE = {1: (1 / 2, 1 / 2), 2: (1 / 6, 1 / 6, 2 / 3)}
_NOTE = "The plating's plies run from the wet face, and their 0 degrees is x, projected on it."
_SAME_NODE = 0.005


def grillage_shells(case: GrillageCase, order: int, refine: int = 0) -> Shells:
    model = case.structure.model
    steps = (_FACETED_STEPS if order == 1 and model.surface.curvature else _STEPS) * 2**refine
    mesh, plan = mesh_grillage(model)
    pieces = Pieces(np.full((len(mesh), 2), steps // order), order)
    beneath = interpolated(plan, mesh.beneath[pieces.parents], footprints(mesh, pieces))
    is_plating, spots = mesh.is_plating[pieces.parents], pieces.at_nodes(mesh.points)
    # A tab's nodes lie in the plating, and its laminate is offset from them.
    spots[is_plating] = model.surface.position(beneath[is_plating])
    cut = CutShells(mesh, pieces, spots, _SAME_NODE)
    points, elements, axes = cut.points, cut.elements, cut.axes

    x, y = (with_middles(_distinct(plan[..., n]), steps // order) for n in (0, 1))
    lattice = Lattice((x, y), order)
    places = np.column_stack(
        [
            np.rint(np.interp(beneath.reshape(-1, 2)[cut.kept, n], own, range(len(own)))).astype(
                np.intp
            )
            for n, own in enumerate(lattice.stations)
        ]
    )
    plating = elements[is_plating]
    on_lattice = np.zeros([len(own) for own in lattice.stations], dtype=np.intp)
    on_lattice[*places[plating].T] = plating.T

    structure = case.structure
    ribs = [(x.name, shell) for x, shell in zip(structure.girders, structure.shells, strict=True)]
    regions, region_of = cut.regions([("plating", structure.plating)] * len(plan), ribs)
    supports = _supports(model, cut, lattice, places)
    rims = [np.take(on_lattice, end, axis) for axis, end in edges.SIDES]
    forces, strain = np.zeros((len(points), 6)), plating_strain(model)
    for axis, end in edges.SIDES if strain.any() else ():
        on_side = (places[:, axis] == end % on_lattice.shape[axis])[elements]
        for n in np.flatnonzero(on_side.any(axis=1)).tolist():
            nodes, is_wall = elements[n, on_side[n]], n >= len(plating)
            pull = _edge_pull(regions[region_of[n]], axes[n], strain, axis, is_wall)
            length = np.linalg.norm(np.subtract(*points[nodes[:2]]))
            forces[nodes] += np.outer(_ALONG_EDGE[order], (1 if end else -1) * length * pull)
    wet_area = np.prod(1 + model.plating.thickness / 2 * model.surface.arcs.curvatures)
    return Shells(
        title=f"Grillage {plain(case.name)}",
        notes=(*edges.notes(case), _NOTE, WALLS_NOTE),
        points=points.round(9) + 0.0,
        elements=elements,
        regions=regions,
        region_of=region_of,
        axes=axes,
        frames=np.where(is_plating[:, None, None], np.eye(2, 3), axes),
        sides={
            f"side {n + 1} {edge.kind.value}": sliding_window_view(rims[n], order + 1)[::order]
            for n, edge in enumerate(model.edges)
        },
        constraints=supports.constraints,
        node_arrays=supports.arrays,
        loading=lattice.loading(case, places[plating].min(axis=1) // order, on_lattice, forces),
        wet_areas=np.full(len(plating), wet_area),
    )


def _supports(
    model: GrillageModel, cut: CutShells, lattice: Lattice, places: Indices
) -> ShellSupports:
    columns = edges.columns(model, lattice)
    rim = np.flatnonzero(((places == 0) | (places == places.max(axis=0))).any(axis=1))
    stacks = [rim[(places[rim] == place).all(axis=1)] for place in columns]
    normals = model.surface.normal(lattice.plan(columns))
    supports = ShellSupports(cut, list(zip(columns.values(), stacks, normals, strict=True)))
    drifts = edges.drifts(model, lattice, columns)
    sums = np.zeros((len(drifts), *cut.points.shape))
    sums[:, [nodes[0] for nodes in stacks]] = drifts
    supports.constraints.add_sums(sums, np.zeros(len(sums)))
    supports.arrays |= {f"drift_{number}": weights for number, weights in enumerate(sums, 1)}
    return supports


def _edge_pull(
    region: ShellRegion, axes: Floats, strain: Floats, axis: int, is_wall: bool
) -> Floats:
    """The force and the moment per length of the in-plane loads. A wall is free to contract."""
    abd = region.laminate.abd
    if is_wall:
        free = np.linalg.inv(abd[:3, :3])[0]
        strain, axis = free * strain[axis] / free[0], 0
    force, couple = (abd[:, :3] @ strain).reshape(2, 3)[:, [[0, 2], [2, 1]][axis]] @ axes
    couple += (region.wet_face + region.laminate.thickness / 2) * force
    return np.concatenate([force, np.cross(np.cross(*axes), couple)])


def _distinct(values: Floats) -> Floats:
    """The lines of our own mesh, from the places of its geometry's nodes."""
    ordered = np.sort(values.ravel())
    return np.asarray(ordered[np.diff(ordered, prepend=-np.inf) > 1e-6][::GEOMETRY_ORDER])
