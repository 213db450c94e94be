"""A compartment as it is built, in twenty-node bricks that are stacked on its plating's mesh."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from analytic.laminates import Laminate
from fem_bridge.exchange.decks.compartment.cutting import CutPlating, spacing
from fem_bridge.exchange.decks.compartment.walls import SolidWalls, at_real_faces
from fem_bridge.exchange.decks.constraints import Constraints
from fem_bridge.exchange.decks.grillage.lattice import with_middles
from fem_bridge.exchange.decks.loading import LoadCases
from fem_bridge.exchange.decks.plies import DeckError
from fem_bridge.exchange.decks.solids import tractions
from fem_bridge.exchange.decks.stiffened.blocks import EMPTY, refuse_too_many
from fem_bridge.exchange.decks.stiffened.layers import SolidLayer, plating_layers
from fem_bridge.exchange.decks.stiffened.pieces import Pieces
from meshing.arrays import Floats, Indices, unit
from meshing.mesher.compartment.plating import mesh_compartment
from meshing.model.surfaces import tangent_axes
from validation.compartment.case import CompartmentCase
from validation.compartment.modelling import Modelling

_LONGEST_MITRE = 2.0
"""Times the plating's thickness. At a sharper stem it tapers."""
_STEADYING = 0.01
_ON_PIECE = np.array([0, 1, 2, 3, 0, 1, 2, 3, 4, 5, 6, 7, 4, 5, 6, 7, 0, 1, 2, 3])
_UPWARDS = np.repeat([0, 2, 0, 2, 1], 4)
"""A brick's nodes: over which of its piece's, and by how many halves of its height."""


class CompartmentSolids:
    """All its plating has as many layers. Where laminates meet, their faces are averaged."""

    is_curved = True

    def __init__(self, case: CompartmentCase, fineness: float = 1.0) -> None:
        modelling = Modelling(case)
        mesh = mesh_compartment(at_real_faces(modelling))
        thicknesses = np.array([x.plating.thickness for x in mesh.model.plates])[mesh.plates]
        counts, graded = spacing(modelling, mesh, mesh.plating, thicknesses, fineness)
        self.plating = plating = CutPlating(modelling, mesh, Pieces(counts, 2, graded))
        self.title, self.notes = plating.title, tuple(plating.notes)
        self.walls = SolidWalls(plating, fineness)
        laminates = list(dict.fromkeys(modelling.laminates))
        self._stacks = _stacks(laminates)
        self._stack_of = np.array([laminates.index(x) for x in modelling.laminates])[plating.bays]
        self.layers = len(self._stacks[0])
        depths = np.array([np.cumsum([0, *(x.thickness for x in own)]) for own in self._stacks])
        self.faces: Floats = (depths - depths[:, -1:] / 2)[self._stack_of]
        """(pieces, layers + 1): heights over the mid-surface."""

        layers, pieces = np.indices((self.layers, len(plating.pieces))).reshape(2, -1)
        stands, storeys, wall_axes, wall_materials, in_walls = self.walls.filled()
        raised = np.column_stack([self.walls.pieces[stands], self.layers + storeys])
        self.cells = np.vstack([np.column_stack([pieces, layers]), raised])
        """Each brick's piece, and its storey from the wet face."""
        refuse_too_many(len(self.cells))
        own = [layer for stack in self._stacks for layer in stack]
        self.materials = own + wall_materials
        in_plating = self.layers * self._stack_of[pieces] + layers
        self.material_of: Indices = np.concatenate([in_plating, len(own) + in_walls])
        at_centres = plating.pieces.at_centres
        axes = tangent_axes(unit(at_centres(mesh.plating.normals)), at_centres(mesh.plating.zeros))
        self.axes: Floats = np.concatenate([axes[pieces], wall_axes]).round(4)

        self._stack_up(np.vstack([plating.elements[pieces], self.walls.stands[stands]]))
        self._refuse_inverted()

    def _stack_up(self, posts: Indices) -> None:
        """Each brick's nodes lie on its eight `posts`."""
        feet, dry = self.walls.feet, 2 * self.layers
        through = (self.plating.points[:, None] + self._through_plating())[feet]
        columns = np.hstack([through[:, :-1], through[:, -1:] + self.walls.rises])
        posts, steps = posts[:, _ON_PIECE], 2 * self.cells[:, 1:] + _UPWARDS
        spots = np.where(steps <= dry, feet[posts], posts) * columns.shape[1] + steps
        used, bricks = np.unique(spots, return_inverse=True)
        self.bricks: Indices = bricks.reshape(spots.shape)
        self.points: Floats = columns.reshape(-1, 3)[used]
        self.numbers = np.full(columns.shape[:2], EMPTY)
        """(posts, halves of a storey). The first posts stand on the plating's nodes, in order."""
        self.numbers.flat[used] = np.arange(len(used))

    def _through_plating(self) -> Floats:
        """(nodes, faces and their middles, 3): from the mid-surface, and mitred at a fold."""
        plating, normals = self.plating, self.plating.normals
        mean = plating.means(normals)
        square = np.eye(3) - unit(mean)[:, :, None] * unit(mean)[:, None]
        spread = plating.means(normals[..., None] * normals[:, :, None]) + _STEADYING * square
        mitres: Floats = np.linalg.solve(spread, mean[..., None])[..., 0].astype(float)
        mitres *= np.minimum(1, _LONGEST_MITRE / np.linalg.norm(mitres, axis=1, keepdims=True))
        steps = np.array([with_middles(row) for row in np.eye(self.layers + 1)])
        heights: Floats = np.repeat(
            (self.faces @ steps)[:, None, :, None], normals.shape[1], axis=1
        )
        return np.asarray(
            np.multiply(plating.means(heights), plating.joined(normals, mitres)[:, None])
        )

    def _refuse_inverted(self) -> None:
        """By the volumes at the integration points, as if the bricks' edges were straight."""
        corners = self.points[self.bricks[:, [0, 4, 3, 7, 1, 5, 2, 6]]].reshape(-1, 2, 2, 2, 3)
        near = 0.5 + np.array([[0.5, -0.5], [-0.5, 0.5]]) / np.sqrt(3)
        at_points = np.einsum("ai,bj,ck,nijkx->nabcx", near, near, near, corners, optimize=True)
        xi, eta, up = (np.diff(at_points, axis=axis) for axis in (1, 2, 3))
        volumes = (np.cross(xi, eta) * up).sum(axis=-1).reshape(len(corners), -1)
        if len(inverted := np.flatnonzero(volumes.min(axis=1) <= 0)):
            bay = self.plating.modelling.case.bays[self.plating.bays[self.cells[inverted[0], 0]]]
            raise DeckError(
                f"a corner of {bay.name} is too tight for solids as thick as it is built. "
                "Use a format of shells"
            )

    @cached_property
    def loading(self) -> LoadCases:
        return self.plating.loading(np.zeros_like(self.points))

    @cached_property
    def constraints(self) -> Constraints:
        constraints, elements = Constraints(len(self.points)), self.plating.elements
        pieces = np.empty(len(self.numbers), dtype=np.intp)
        pieces[elements] = np.arange(len(elements))[:, None]
        for node, (column, _) in self.plating.columns.items():
            numbers, stack = (
                self.numbers[self.walls.feet == node],
                self._stacks[self._stack_of[pieces[node]]],
            )
            nodes = numbers[numbers != EMPTY]
            count = int((numbers[0, : 2 * self.layers + 1] != EMPTY).sum())
            moduli = np.array([layer.stiffness.diagonal()[:2].mean() for layer in stack])
            spread = tractions(self.faces[pieces[node]], moduli, count)
            mean, tilt = np.pad(spread, ((0, 0), (0, len(nodes) - count)))
            column.hold_solids(constraints, nodes, mean, tilt)
        return constraints


def _stacks(laminates: list[Laminate]) -> list[list[SolidLayer]]:
    """Each one's thickest layers are halved until it has as many as any."""
    stacks = [plating_layers(laminate) for laminate in laminates]
    most = max(map(len, stacks))
    for stack in stacks:
        while len(stack) < most:
            n = int(np.argmax([layer.thickness for layer in stack]))
            stack[n : n + 1] = [replace(stack[n], thickness=stack[n].thickness / 2)] * 2
    return stacks
