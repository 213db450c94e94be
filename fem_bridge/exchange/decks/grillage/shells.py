"""Our own folded shells, cut into ordinary elements. Walls that meet off a node are tied to it."""

from dataclasses import replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from analytic.laminates import Laminate
from fem_bridge.exchange.decks.constraints import Constraints
from fem_bridge.exchange.decks.grillage import edges
from fem_bridge.exchange.decks.grillage.in_plane import plating_strain
from fem_bridge.exchange.decks.grillage.lattice import Lattice, with_middles
from fem_bridge.exchange.decks.notes import plain
from fem_bridge.exchange.decks.shells import ShellRegion, Shells
from meshing.arrays import Floats, Indices, unit
from meshing.errors import TooLargeError
from meshing.mesher.folding import GEOMETRY, FoldedMesh, Wall
from meshing.mesher.grillage import mesh_grillage
from meshing.mesher.polynomials import even, grid
from meshing.mesher.quads import GEOMETRY_ORDER
from meshing.model.surfaces import tangent_axes
from validation.grillage.case import GrillageCase
from validation.grillage.structure import Structure

MOST_ELEMENTS = 400_000
_STEPS, _FACETED_STEPS = 6, 10
"""Between the nodes along each side of our own elements. Flat facets on a curve need more."""
_ROUND = [(0, 0), (2, 0), (2, 2), (0, 2), (1, 0), (2, 1), (1, 2), (0, 1)]
_ALONG_EDGE = {1: (1 / 2, 1 / 2), 2: (1 / 6, 1 / 6, 2 / 3)}
_NOTES = (
    "The plating's plies run from the wet face, and their 0 degrees is x, projected on it.",
    "A stiffener's 0 degrees runs along it. Equations of six freedoms tie its walls rigidly.",
)


def grillage_shells(case: GrillageCase, order: int, refine: int = 0) -> Shells:
    model = case.structure.model
    steps = (_FACETED_STEPS if order == 1 and model.surface.curvature else _STEPS) * 2**refine
    mesh, plan = mesh_grillage(model)
    pieces = (steps // order) ** 2
    if (count := pieces * len(mesh)) > MOST_ELEMENTS:
        raise TooLargeError(f"it needs {count:,} elements, and the limit is {MOST_ELEMENTS:,}")
    local = grid(np.linspace(0.0, 1.0, steps + 1))
    corner_shares = even(1).values(local)[:, [0, 2, 3, 1]]
    beneath = GEOMETRY.values(corner_shares @ mesh.footprints) @ plan[mesh.beneath]
    points = GEOMETRY.values(local) @ mesh.points
    # A tab's nodes lie in the plating, and its laminate is offset from them.
    points[: len(plan)] = model.surface.position(beneath[: len(plan)])
    starts = order * np.argwhere(np.ones([steps // order] * 2))[:, None]
    spots = (starts + np.array(_ROUND[: 4 * order]) * order // 2) @ [steps + 1, 1]
    used, within = np.unique(spots, return_inverse=True)
    points, beneath = points[:, used].reshape(-1, 3), beneath[:, used].reshape(-1, 2)
    joints = _joints(mesh.quads, np.rint(corner_shares[used] * steps**2).astype(np.intp))
    kept, numbers, leaders = _nodes(points, joints)
    elements = numbers.reshape(len(mesh), -1)[:, within.reshape(spots.shape)].reshape(count, -1)

    x, y = (with_middles(_distinct(plan[..., n]), steps // order) for n in (0, 1))
    lattice = Lattice((x, y), order)
    places = np.column_stack(
        [
            np.rint(np.interp(beneath[kept, n], own, range(len(own)))).astype(np.intp)
            for n, own in enumerate(lattice.stations)
        ]
    )
    plating = elements[: pieces * len(plan)]
    on_lattice = np.zeros([len(own) for own in lattice.stations], dtype=np.intp)
    on_lattice[*places[plating].T] = plating.T

    centres = GEOMETRY.values((starts[:, 0] + order / 2) / steps)
    normals, zeros = ((centres @ each).reshape(-1, 3) for each in (mesh.normals, mesh.zeros))
    axes = tangent_axes(unit(normals), zeros)
    regions, own_regions = _regions(case.structure, mesh)
    region_of = own_regions.repeat(pieces)
    supports = _Supports(points[kept], leaders)
    supports.hold(case, lattice, places)
    rims = [np.take(on_lattice, end, axis) for axis, end in edges.SIDES]
    forces, strain = np.zeros((len(kept), 6)), plating_strain(model)
    for axis, end in edges.SIDES if strain.any() else ():
        on_side = (places[:, axis] == end % on_lattice.shape[axis])[elements]
        for n in np.flatnonzero(on_side.any(axis=1)).tolist():
            nodes, is_wall = elements[n, on_side[n]], n >= len(plating)
            pull = _edge_pull(regions[region_of[n]], axes[n], strain, axis, is_wall)
            length = np.linalg.norm(np.subtract(*points[kept[nodes[:2]]]))
            forces[nodes] += np.outer(_ALONG_EDGE[order], (1 if end else -1) * length * pull)
    wet_area = np.prod(1 + model.plating.thickness / 2 * model.surface.arcs.curvatures)
    return Shells(
        title=f"Grillage {plain(case.name)}",
        notes=(*edges.notes(case), *_NOTES),
        points=points[kept].round(9) + 0.0,
        elements=elements,
        regions=regions,
        region_of=region_of,
        axes=axes,
        frames=np.where(mesh.is_plating.repeat(pieces)[:, None, None], np.eye(2, 3), axes),
        sides={
            f"side {n + 1} {edge.kind.value}": sliding_window_view(rims[n], order + 1)[::order]
            for n, edge in enumerate(model.edges)
        },
        constraints=supports.constraints,
        node_arrays=supports.arrays,
        loading=lattice.loading(case, places[plating].min(axis=1) // order, on_lattice, forces),
        wet_areas=np.full(len(plating), wet_area),
    )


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


def _joints(quads: Indices, shares: Indices) -> Indices:
    """Points with the same `shares` of the same vertices are joined, to the first of them."""
    names = np.where(shares > 0, quads[:, None] * (shares.max() + 1) + shares, -1).reshape(-1, 4)
    _, first, same = np.unique(np.sort(names), axis=0, return_index=True, return_inverse=True)
    return np.asarray(first[same.ravel()])


def _nodes(points: Floats, joints: Indices) -> tuple[Indices, Indices, Indices]:
    """Joined points that coincide are one node: its point, each point's node, and its leader."""
    names = np.column_stack([joints, np.rint((points - points[joints]) * 100)]) + 0.0
    _, kept, numbers = np.unique(names, axis=0, return_index=True, return_inverse=True)
    order = np.argsort(kept)
    numbers = np.argsort(order)[numbers.ravel()]
    return kept[order], numbers, numbers[joints[kept[order]]]


def _regions(structure: Structure, mesh: FoldedMesh) -> tuple[tuple[ShellRegion, ...], Indices]:
    keys = np.column_stack([mesh.ribs, mesh.kinds, mesh.regions])
    kinds, numbers = np.unique(keys, axis=0, return_inverse=True)
    regions = [ShellRegion("plating", structure.plating, -structure.plating.thickness / 2)]
    for rib, kind, own in kinds[1:].tolist():
        shell, name = structure.shells[rib], plain(structure.girders[rib].name)
        if kind == Wall.TAB and shell.tabbed:
            regions.append(ShellRegion(f"{name} tabs", shell.tabbed, regions[0].wet_face))
            continue
        strip, top = shell.strips[-1 if kind == Wall.TOP else 0], shell.walls.top
        laminate, name = strip.laminate, f"{name} {strip.parts[0]}"
        if kind == Wall.TOP and top and mesh.stiffnesses[own] is not top.stiffness:
            # Crossing flanges merge, so each has half of their patch. Caps both run through.
            plies = (
                ply if part == "cap" else replace(ply, thickness_mm=ply.thickness_mm / 2)
                for part, ply in zip(strip.parts, laminate.plies, strict=True)
            )
            laminate, name = Laminate(tuple(plies)), f"{name} at crossings"
        regions.append(ShellRegion(name, laminate, -laminate.thickness / 2))
    return tuple(regions), numbers.ravel()


class _Supports:
    """The ties and the edges, both as equations and as arrays."""

    def __init__(self, points: Floats, leaders: Indices) -> None:
        self._points, self._leaders = points, leaders
        self.constraints = Constraints(len(points))
        is_tied = leaders != np.arange(len(points))
        matrices = ("held_displacement", "held_rotation", "guided_displacement", "spring_n_mm_rad")
        self.arrays: dict[str, Floats] = {name: np.zeros((len(points), 9)) for name in matrices}
        self.arrays["held_at_mm"] = np.zeros_like(points)
        self.arrays |= {"tied_to": (leaders + 1.0) * is_tied, "guided_by": np.zeros(len(points))}

    def _carried(self, node: int) -> Floats:
        """(6, 6): its freedoms from its leader's."""
        carried, arm = np.eye(6), self._points[node] - self._points[self._leaders[node]]
        carried[:3, 3:] = np.cross(arm, np.eye(3)).round(9)
        return carried

    def hold(self, case: GrillageCase, lattice: Lattice, places: Indices) -> None:
        model = case.structure.model
        columns = edges.columns(model, lattice)
        drifts = edges.drifts(model, lattice, columns)
        sums = np.zeros((len(drifts), *self._points.shape))
        on_edge = ((places == 0) | (places == places.max(axis=0))).any(axis=1)
        for node in np.flatnonzero(~on_edge & (self.arrays["tied_to"] > 0)).tolist():
            leader = int(self._leaders[node])
            for freedom, row in enumerate(self._carried(node).tolist(), 1):
                terms = [(leader, its, -by) for its, by in enumerate(row, 1) if by]
                self.constraints.equations.append([(node, freedom, 1.0), *terms])
        rim = np.flatnonzero(on_edge)
        for n, (place, column) in enumerate(columns.items()):
            nodes = rim[(places[rim] == place).all(axis=1)]
            normal = model.surface.normal(lattice.plan([place])[0])
            self._hold(column, nodes, normal)
            sums[:, nodes[0]] = drifts[:, n]
        self.constraints.add_sums(sums, np.zeros(len(sums)))
        self.arrays |= {f"drift_{number}": weights for number, weights in enumerate(sums, 1)}

    def _hold(self, column: edges.EdgeColumn, nodes: Indices, normal: Floats) -> None:
        """The plating's node is first. Ties are reduced with the supports, to leave no chain."""
        leads = self._leaders[nodes] == nodes
        own = np.eye(6 * len(nodes)).reshape(len(nodes), 6, -1)
        rows = [np.tensordot(column.rows(np.eye(leads.sum())[0]), own[leads, :3])]
        rows += [axis @ own[leads, 3:] for axis in column.unturned]
        for n in np.flatnonzero(~leads).tolist():
            leader = np.searchsorted(nodes, self._leaders[nodes[n]])
            rows.append(own[n] - self._carried(nodes[n]) @ own[leader])
        hinges = [(np.cross(normal, tilt), stiffness) for tilt, stiffness in column.springs]
        if len(matrix := np.vstack(rows)):
            freedoms = [(node, freedom) for node in nodes.tolist() for freedom in range(1, 7)]
            springs = [(axis @ own[0, 3:], stiffness) for axis, stiffness in hinges]
            values = matrix @ np.tile(np.pad(column.shift, (0, 3)), len(nodes))
            self.constraints.add(freedoms, matrix, values, springs)
        foot, raised = nodes[:1], nodes[leads][1:]
        for name, where, directions in (
            ("held_displacement", foot, column.held + column.pinned),
            ("held_displacement", raised, column.held),
            ("held_rotation", nodes[leads], column.unturned),
            ("guided_displacement", raised, column.guided),
            ("spring_n_mm_rad", foot, [axis * stiffness**0.5 for axis, stiffness in hinges]),
        ):
            self.arrays[name][where] = sum(np.outer(each, each).ravel() for each in directions)
        held = self.arrays["held_displacement"][nodes].reshape(-1, 3, 3)
        self.arrays["held_at_mm"][nodes] = np.linalg.pinv(held) @ held @ column.shift
        self.arrays["guided_by"][raised] = (foot + 1) * bool(column.guided)
