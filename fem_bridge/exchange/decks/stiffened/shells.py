"""Our own folded shells, cut into ordinary elements. Walls that meet off a node are tied to it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from analytic.laminates import Laminate
from fem_bridge.exchange.decks.notes import plain
from fem_bridge.exchange.decks.shells import ShellRegion
from fem_bridge.exchange.decks.stiffened.pieces import Pieces, corner_shares, joints_of
from meshing.arrays import Floats, Indices, unit
from meshing.mesher.folding import FoldedMesh, Wall
from meshing.model.panel import ShellStiffness
from meshing.model.surfaces import tangent_axes
from validation.grillage.walls import ShellProfile

WALLS_NOTE = (
    "A stiffener's 0 degrees runs along it. Equations of six freedoms tie its walls rigidly."
)


def footprints(mesh: FoldedMesh, pieces: Pieces) -> Floats:
    """(pieces, nodes, 2): where each stands in the element of the plating beneath it."""
    return np.asarray(corner_shares(pieces.nodes) @ mesh.footprints[pieces.parents])


class CutShells:
    """`spots` are those of each piece's nodes. Joined ones within `same_node` mm are one node."""

    def __init__(self, mesh: FoldedMesh, pieces: Pieces, spots: Floats, same_node: float) -> None:
        self._mesh, self._pieces, spots = mesh, pieces, spots.reshape(-1, 3)
        joints = joints_of(mesh.quads[pieces.parents], pieces.nodes)
        names = np.column_stack([joints, np.rint((spots - spots[joints]) / (2 * same_node))]) + 0.0
        _, kept, numbers = np.unique(names, axis=0, return_index=True, return_inverse=True)
        order = np.argsort(kept)
        numbers = np.argsort(order)[numbers.ravel()]
        self.kept: Indices = kept[order]
        """For each node, the first of the spots that it stands for."""
        self.points: Floats = spots[self.kept]
        self.elements: Indices = numbers.reshape(len(pieces), -1)
        self.leaders: Indices = numbers[joints[self.kept]]
        """The node to which each is tied, or else itself."""

    @cached_property
    def axes(self) -> Floats:
        mesh, at_centres = self._mesh, self._pieces.at_centres
        return tangent_axes(unit(at_centres(mesh.normals)), at_centres(mesh.zeros))

    def regions(
        self, platings: Sequence[tuple[str, Laminate]], ribs: Sequence[tuple[str, ShellProfile]]
    ) -> tuple[tuple[ShellRegion, ...], Indices]:
        """With each piece's. The named `platings` are by element of ours, and `ribs` by track."""
        mesh, numbers, found = self._mesh, [], dict[tuple[str, Laminate, float], int]()
        keys = np.column_stack([mesh.ribs, mesh.kinds, mesh.regions]).tolist()
        for element, (rib, kind, own) in enumerate(keys):
            if kind == Wall.PLATING:
                name, laminate = plain(platings[element][0]), platings[element][1]
                wet_face = -laminate.thickness / 2
            else:
                part, laminate, wet_face = _wall(ribs[rib][1], kind, mesh.stiffnesses[own])
                name = f"{plain(ribs[rib][0])} {part}"
            numbers.append(found.setdefault((name, laminate, wet_face), len(found)))
        return tuple(ShellRegion(*key) for key in found), np.array(numbers)[self._pieces.parents]


def _wall(shell: ShellProfile, kind: int, own: ShellStiffness) -> tuple[str, Laminate, float]:
    if kind == Wall.TAB and shell.tabbed:
        return "tabs", shell.tabbed, -shell.plating.thickness / 2
    strip, top = shell.strips[-1 if kind == Wall.TOP else 0], shell.walls.top
    laminate, name = strip.laminate, strip.parts[0]
    if kind == Wall.TOP and top and own is not top.stiffness:
        # Crossing flanges merge, so each has half of their patch. Caps both run through.
        plies = (
            ply if part == "cap" else replace(ply, thickness_mm=ply.thickness_mm / 2)
            for part, ply in zip(strip.parts, laminate.plies, strict=True)
        )
        laminate, name = Laminate(tuple(plies)), f"{name} at crossings"
    return name, laminate, -laminate.thickness / 2
