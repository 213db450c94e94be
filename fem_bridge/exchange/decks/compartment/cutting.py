"""How finely a compartment's mesh is cut, and what is held and loaded of the pieces."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fem_bridge.exchange.decks.loading import LoadCases
from fem_bridge.exchange.decks.notes import plain
from fem_bridge.exchange.decks.stiffened.blocks import THICKEST
from fem_bridge.exchange.decks.stiffened.columns import EdgeColumn
from fem_bridge.exchange.decks.stiffened.pieces import Pieces, conforming, corner_shares, joints_of
from meshing.arrays import Floats, Indices, Mask, unit
from meshing.mesher.compartment.plating import CompartmentMesh
from meshing.mesher.folding import GEOMETRY, SurfaceMesh
from meshing.model.compartment import Hold
from meshing.model.surfaces import tangent_axes
from meshing.solver.compartment import EDGES, GUIDES
from validation.compartment.modelling import Modelling

_DENSITY = 0.6
"""Eight-node pieces along a stretch, per root of its slenderness."""
_MOST_TURN = np.radians(10.0)
HOLD_NAMES = {
    Hold.SIDEWAYS: "held along y",
    Hold.LENGTHWISE_AND_UP: "held along x and z",
    Hold.SQUARE: "held square to the plating",
    Hold.PINNED: "pinned",
    Hold.CLAMPED: "clamped",
}


def divisions(lengths: Floats, thicknesses: Floats, fineness: float) -> Indices:
    slenderness = lengths / np.minimum(thicknesses, THICKEST)
    return np.asarray(np.rint(fineness * _DENSITY * np.sqrt(slenderness)).clip(1).astype(np.intp))


def spacing(
    modelling: Modelling,
    plating: CompartmentMesh,
    mesh: SurfaceMesh,
    thicknesses: Floats,
    fineness: float,
    *names: Indices,
) -> tuple[Indices, Mask]:
    """The counts and the grading of the pieces of `mesh`, whose vertices may have other `names`.

    At a fold they are as short as the plating is thick: a mitred flange curls within its own width.
    """
    slopes = GEOMETRY.gradients(np.full(2, 0.5))
    lengths, turns = (np.linalg.norm(slopes @ x, axis=2) for x in (mesh.points, mesh.normals))
    graded = np.zeros((len(lengths), 2, 2), dtype=np.intp)
    for half, band in plating.bands.items():
        if np.median(modelling.lines[half.line].folds) > _MOST_TURN and len(band.depths) == 1:
            elements, edges = np.divmod(band.beyond[:, 0], 4)
            graded[elements, 1 - edges % 2, np.isin(edges, (1, 2)).astype(np.intp)] = 1
    wanted = np.max(
        [
            divisions(lengths, thicknesses[:, None], fineness),
            np.ceil(fineness * turns / _MOST_TURN),
            np.rint(fineness * np.sqrt(lengths / thicknesses[:, None])) * graded.any(axis=2),
        ],
        axis=0,
    )
    counts = conforming(np.dstack([wanted] * 2).astype(np.intp), mesh.quads, *names)
    return counts[..., 0], conforming(graded, mesh.quads, *names) > 0


@dataclass(frozen=True, eq=False)
class CutPlating:
    """`pieces` are those of the plating alone. Its nodes are numbered as they are first met."""

    modelling: Modelling
    mesh: CompartmentMesh
    pieces: Pieces

    @cached_property
    def elements(self) -> Indices:
        joints = joints_of(self.mesh.plating.quads[self.pieces.parents], self.pieces.nodes)
        return np.unique(joints, return_inverse=True)[1].reshape(len(self.pieces), -1)

    @cached_property
    def bays(self) -> Indices:
        """Each piece's."""
        bays = np.array([plate.bay for plate in self.mesh.model.plates])
        return np.asarray(bays[self.mesh.plates[self.pieces.parents]])

    @cached_property
    def normals(self) -> Floats:
        """(pieces, nodes, 3)"""
        return unit(self.pieces.at_nodes(self.mesh.plating.normals))

    @cached_property
    def points(self) -> Floats:
        """On the mid-surface. Plates miss each other by the errors of their surfaces."""
        return self.joined(self.pieces.at_nodes(self.mesh.plating.points))

    def means(self, values: Floats) -> Floats:
        """At each node, of the pieces' own `values` (pieces, nodes, ...)."""
        nodes = self.elements.ravel()
        sums = [np.bincount(nodes, column) for column in values.reshape(len(nodes), -1).T]
        return np.asarray((sums / np.bincount(nodes)).T.reshape(-1, *values.shape[2:]))

    def joined(self, values: Floats, at_vertices: Floats | None = None) -> Floats:
        """Their means, or `at_vertices` of our own mesh. No small piece takes the whole change."""
        at_vertices = self.means(values) if at_vertices is None else at_vertices
        parents, on_edges = self.pieces.parents, self.pieces.on_edges
        at = pieces, corners = np.nonzero(on_edges & np.roll(on_edges, 1, axis=1))
        moves = np.zeros((parents[-1] + 1, 4, 3))
        moves[parents[pieces], corners] = at_vertices[self.elements[at]] - values[at]
        return self.means(values + corner_shares(self.pieces.nodes) @ moves[parents])

    def held_edges(self, hold: Hold) -> tuple[Indices, Indices]:
        """The pieces along the lines with that hold, and their own nodes (edges, order + 1)."""
        is_held = self.mesh.plating.sides[self.pieces.parents] == hold
        pieces, edges = np.nonzero(is_held & self.pieces.on_edges)
        return pieces[:, None], self.pieces.edge_nodes[edges]

    @cached_property
    def columns(self) -> dict[int, tuple[EdgeColumn, Floats]]:
        """By node, with the plating's normal there. Where lines meet, the firmest counts."""
        found: dict[int, tuple[EdgeColumn, Floats]] = {}
        for hold in sorted(EDGES, reverse=True):
            edges = self.held_edges(hold)
            nodes, normals = self.elements[edges], self.normals[edges]
            chords = self.points[nodes[:, -1:]] - self.points[nodes[:, :1]]
            tangents = tangent_axes(normals, chords)[..., 0, :].reshape(-1, 3)
            nodes, normals = nodes.ravel(), normals.reshape(-1, 3)
            for node, n in zip(*np.unique(nodes, return_index=True), strict=True):
                if node not in found:
                    found[int(node)] = EdgeColumn(), normals[n]
                    found[node][0].support(EDGES[hold], tangents[n], normals[n])
                found[node][0].pinned += [np.eye(3)[axis] for own, axis in GUIDES if own == hold]
        return found

    def loading(self, forces: Floats) -> LoadCases:
        case = self.modelling.case
        names = tuple(plain(pattern.name) for pattern in case.patterns)
        return LoadCases(names, np.eye(len(case.bays))[self.bays], case.weights[:-1], forces)

    @property
    def title(self) -> str:
        return f"Compartment {plain(self.modelling.case.name)}"

    @property
    def notes(self) -> Iterator[str]:
        modelling = self.modelling
        yield f"{self.title}, written by fem-bridge. Units: N, mm, MPa, tonne."
        yield "The axes are the boat's: x forward, y to port and z up."
        holds = (
            name for hold, name in HOLD_NAMES.items() if hold in modelling.holds.by_line.values()
        )
        yield f"Its supports are lines, with the members' ends on them: {'; '.join(holds)}."
        for span in sorted(modelling.left_out):
            name = plain(modelling.case.spans[span].name)
            yield f"{name} stands on a sharp corner or at an edge, and is left out."
        yield "Cut-outs are plated over. A panel's own regions, loads and edges are left out."
        yield "Each load pattern is a load case, and the first loads every bay."
