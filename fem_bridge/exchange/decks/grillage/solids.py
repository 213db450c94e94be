"""A grillage as it is built, in twenty-node bricks on one grid of x, y and height."""

import math
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely

from fem_bridge.exchange.decks.constraints import Constraints
from fem_bridge.exchange.decks.grillage import edges
from fem_bridge.exchange.decks.grillage.in_plane import plating_strain
from fem_bridge.exchange.decks.grillage.lattice import Lattice, with_middles
from fem_bridge.exchange.decks.loading import LoadCases
from fem_bridge.exchange.decks.notes import plain
from fem_bridge.exchange.decks.solids import tractions
from fem_bridge.exchange.decks.stiffened.blocks import (
    EMPTY,
    SAME_FACE,
    THICKEST,
    SectionBlock,
    merged,
    refuse_too_many,
    section_blocks,
)
from fem_bridge.exchange.decks.stiffened.layers import IN_PLANE, SolidLayer, plating_layers
from meshing.arrays import Floats, Indices, Mask
from meshing.model.grillage import Range
from meshing.model.loads import LineLoad, Patch
from meshing.model.surfaces import tangent_axes
from validation.grillage.case import GrillageCase

DENSITY = 2.2
"""Bricks along a stretch, per logarithm of its slenderness."""
_RING = [(0, 0), (2, 0), (2, 2), (0, 2)], [(1, 0), (2, 1), (1, 2), (0, 1)]
_BRICK = np.array(
    [(*xy, z) for ring, z in ((0, 0), (0, 2), (1, 0), (1, 2), (0, 1)) for xy in _RING[ring]]
)


class GrillageSolids:
    """Heights are above the plating's dry face. The bricks on the wet face come first."""

    def __init__(self, case: GrillageCase, density: float = DENSITY, in_walls: float = 0.0) -> None:
        """`in_walls` is the density across and up the stiffeners, if that is another."""
        self.case, self.model = case, case.structure.model
        self.title, self.notes = f"Grillage {plain(case.name)}", tuple(edges.notes(case))
        self.is_curved = bool(self.model.surface.curvature)
        self._densities = in_walls or density, density
        self._plating = plating_layers(case.structure.plating)
        self.thickness = case.structure.plating.thickness
        self._faces = np.cumsum([-self.thickness, *(each.thickness for each in self._plating)])
        self.sections = [
            list(section_blocks(shell, shell.along)) for shell in case.structure.shells
        ]
        heights = [z for blocks in self.sections for block in blocks for z in block.heights]
        self.lattice = Lattice((self._lines_along(0), self._lines_along(1)), 2)
        self.lines = (*self.lattice.lines, self._graded([*self._faces, *heights], [], 0.0))
        self.middles = [(lines[1:] + lines[:-1]) / 2 for lines in self.lines]
        self._layer_at = np.searchsorted(self._faces, self.middles[2][self.middles[2] < 0]) - 1
        self.cells, self.materials, self.material_of = self._filled()
        shape = [2 * len(lines) - 1 for lines in self.lines]
        spots = np.ravel_multi_index(tuple((2 * self.cells[:, None] + _BRICK).T), shape).T
        used, numbers = np.unique(spots, return_inverse=True)
        self.bricks: Indices = numbers.reshape(spots.shape)
        self.numbers = np.full(shape, EMPTY)
        self.numbers.flat[used] = np.arange(len(used))
        self.points = self._positions(*np.unravel_index(used, shape))

    def _lines_along(self, axis: int) -> Floats:
        cuts = self.model.cuts(axis)
        faces = [cuts[0], cuts[-1]]
        for rib, blocks in zip(self.model.ribs, self.sections, strict=True):
            faces += [rib.at + x for each in blocks for x in each.offsets if rib.along != axis]
        for load in self.model.loads:
            ends: list[float] = []
            if isinstance(load, Patch):
                ends = shapely.bounds(load.outline.polygon)[axis::2].tolist()
            elif isinstance(load, LineLoad):
                ends = [load.start[axis], load.end[axis]]
            for end in ends:
                faces += [end] * bool(np.abs(np.subtract(faces, end)).min() > self.thickness)
        return self._graded(faces, self.model.gaps(axis), self.model.surface.curvature)

    def _graded(self, faces: list[float], gaps: list[Range], curvature: float) -> Floats:
        """Lines through the `faces` and between them, closest where the stresses peak."""
        kept = np.sort(faces)
        kept = kept[np.diff(kept, prepend=-np.inf) > SAME_FACE]
        lines, thickness = [kept[:1]], min(self.thickness, THICKEST)
        for low, high in pairwise(kept.tolist()):
            slenderness = math.log1p((high - low) / (2 * thickness))
            waves = (high - low) * math.sqrt(curvature / self.thickness) / 3
            density = self._densities[any(start < (low + high) / 2 < end for start, end in gaps)]
            count = max(1, round(density * max(slenderness, waves)))
            lines.append(low + (high - low) * np.sin(np.linspace(0, np.pi / 2, count + 1)[1:]) ** 2)
        return np.concatenate(lines)

    def covered(self, girder: int, block: SectionBlock) -> Mask:
        """(across the girder, upwards): the cells of one block of its section."""
        rib = self.model.ribs[girder]
        offsets, heights = self.middles[1 - rib.along][:, None] - rib.at, self.middles[2]
        (left, right), (foot, head) = block.offsets, block.heights
        return np.asarray(
            (left < offsets) & (offsets < right) & (foot < heights) & (heights < head)
        )

    def _filled(self) -> tuple[Indices, list[SolidLayer], Indices]:
        """The cells that hold material, the materials, and each cell's."""
        parts = [("plating", layer) for layer in self._plating]
        shape = [len(middles) for middles in self.middles]
        owners = [np.full((shape[1 - along], shape[2]), EMPTY) for along in (0, 1)]
        owners[0][:, : len(self._layer_at)] = self._layer_at
        for girder, blocks in enumerate(self.sections):
            for block in blocks:
                owners[self.model.ribs[girder].along][self.covered(girder, block)] = len(parts)
                parts.append((block.part, block.layer))
        is_filled = (owners[0][None] != EMPTY) | (owners[1][:, None] != EMPTY)
        refuse_too_many(int(is_filled.sum()))
        k, i, j = np.nonzero(is_filled.transpose(2, 0, 1))
        both = np.column_stack([owners[0][j, k], owners[1][i, k]])
        pairs, numbers = np.unique(both, axis=0, return_inverse=True)
        materials = [merged([parts[n] for n in pair if n != EMPTY]) for pair in pairs]
        return np.column_stack([i, j, k]), materials, numbers.ravel()

    def leaning(self, axis: int, stations: Floats, heights: Floats, curvature: float) -> Floats:
        """(stations, heights): how far along `axis` the grid's lines lean from the normals.

        A top hat's webs lean by its taper alone, though the normals of curved plating converge.
        """
        raised = np.maximum(heights, 0.0)
        widening = curvature * raised / (1 - curvature * (raised + self.thickness / 2))
        ends = self.model.cuts(axis)
        knots = dict.fromkeys((ends[0], ends[-1]), 0 * raised)
        for number in self.case.structure.crossing(axis):
            girder, blocks = self.case.structure.girders[number], self.sections[number]
            profile = girder.profile
            lean = (profile.top_width - profile.base_width) / 2 if profile.webs == 2 else 0.0
            inwards = lean * np.minimum(raised / profile.height_mm, 1.0)
            # The walls' edges come last, so that they prevail where a tab meets one.
            for block in sorted(blocks, key=lambda each: each.part != "tab"):
                for offset in block.offsets:
                    tapered = offset + np.sign(offset) * inwards * (block.part != "tab")
                    knots[girder.at + offset] = tapered * (1 + widening) - offset
        places = sorted(knots)
        shifts = np.array([knots[place] for place in places])
        return np.column_stack([np.interp(stations, places, each) for each in shifts.T])

    def _positions(self, i: Indices, j: Indices, k: Indices) -> Floats:
        surface, heights = self.model.surface, with_middles(self.lines[2])
        x, y = (
            own[:, None] + self.leaning(axis, own, heights, float(surface.arcs.curvatures[axis]))
            for axis, own in enumerate(self.lattice.stations)
        )
        plan, above = np.column_stack([x[i, k], y[j, k]]), heights[k, None] + self.thickness / 2
        return np.asarray(surface.position(plan) + above * surface.normal(plan))

    @cached_property
    def axes(self) -> Floats:
        """(bricks, 2, 3): the plating's, in which each brick's material is given."""
        plan = np.column_stack([self.middles[n][self.cells[:, n]] for n in (0, 1)])
        return tangent_axes(self.model.surface.normal(plan))

    @property
    def dry_level(self) -> int:
        """Where the dry face is in `numbers`."""
        return 2 * len(self._layer_at)

    @cached_property
    def loading(self) -> LoadCases:
        wet = self.cells[self.cells[:, 2] == 0, :2]
        return self.lattice.loading(self.case, wet, self.numbers[..., 0], self._edge_forces())

    def _edge_forces(self) -> Floats:
        """Those of the in-plane loads. A web or a flange is free to contract."""
        forces, strain = np.zeros_like(self.points), plating_strain(self.model)
        for axis, end in edges.SIDES if strain.any() else ():
            on_face = _BRICK[:, axis] == -2 * end
            shares = np.where((_BRICK[on_face] % 2).any(axis=1), 1 / 3, -1 / 12)
            for brick in np.flatnonzero(self.cells[:, axis] == end % len(self.middles[axis])):
                layer = self.materials[self.material_of[brick]]
                if layer.name.startswith(("plating", "tab")):
                    stresses = (layer.stiffness[IN_PLANE] @ strain)[[[0, 2], [2, 1]][axis]]
                else:
                    stresses = (np.eye(2) * strain[:2])[axis]
                    stresses /= np.linalg.inv(layer.stiffness)[axis, axis]
                nodes = self.bricks[brick, on_face]
                # Of a face's four corners, the first two are its foot and the others its head.
                foot, head = self.points[nodes[:4]].reshape(2, 2, 3)
                width = np.linalg.norm([foot[1] - foot[0], head[1] - head[0]], axis=1).mean()
                area = width * np.diff(self.lines[2])[self.cells[brick, 2]]
                pull = (1 if end else -1) * area * stresses @ self.axes[brick]
                forces[nodes] += np.outer(shares, pull)
        return forces

    @cached_property
    def constraints(self) -> Constraints:
        constraints = Constraints(len(self.points))
        columns = edges.columns(self.model, self.lattice)
        drifts = edges.drifts(self.model, self.lattice, columns)
        sums = np.zeros((len(drifts), *self.points.shape))
        levels = self.lines[2][: len(self._layer_at) + 1] + self.thickness / 2
        moduli = np.array([each.stiffness.diagonal()[:2] for each in self._plating])
        for n, (place, column) in enumerate(columns.items()):
            stack = self.numbers[place]
            nodes, count = stack[stack != EMPTY], (stack[: self.dry_level + 1] != EMPTY).sum()
            across = int(place[1] in (0, self.numbers.shape[1] - 1))
            spread = tractions(levels, moduli[self._layer_at, across], int(count))
            mean, tilt = np.pad(spread, ((0, 0), (0, len(nodes) - count)))
            sums[:, nodes] = mean[:, None] * drifts[:, n, None]
            column.hold_solids(constraints, nodes, mean, tilt)
        constraints.add_sums(sums, np.zeros(len(sums)))
        return constraints
