"""The plating's nodes, on a rectangular grid in plan, and the loads on it."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from fem_bridge.exchange.decks.loading import LoadCases
from fem_bridge.exchange.decks.notes import plain
from meshing.arrays import Floats, Indices
from meshing.mesher.polynomials import even
from meshing.model.loads import LineLoad, Patch, Pressure
from validation.grillage.case import GrillageCase

_WITHOUT_CENTRE = np.array([-1, 2, -1, 2, -4, 2, -1, 2, -1]) / 4
"""Hands the share of a nine-node element's centre to the other eight."""
_LINE_POINTS = 2000


def with_middles(lines: Floats, order: int = 2) -> Floats:
    return np.interp(np.arange(order * (len(lines) - 1) + 1) / order, range(len(lines)), lines)


@dataclass(frozen=True, eq=False)
class Lattice:
    """`lines` bound the elements along x and y. Those of `order` 2 have nodes between them too."""

    lines: tuple[Floats, Floats]
    order: int

    @cached_property
    def stations(self) -> list[Floats]:
        """Of the nodes, along x and y."""
        return [with_middles(lines, self.order) for lines in self.lines]

    def plan(self, places: Iterable[tuple[int, int]]) -> Floats:
        return np.array([(self.stations[0][i], self.stations[1][j]) for i, j in places])

    def shares(self, points: Floats) -> tuple[Indices, Indices, Floats]:
        """For each of `points`: the column, the row and the weight of its element's nodes."""
        places = np.column_stack(
            [np.interp(points[:, n], own, range(len(own))) for n, own in enumerate(self.lines)]
        )
        cells = np.minimum(places.astype(np.intp), [len(own) - 2 for own in self.lines])
        weights = even(self.order).values(places - cells)
        if self.order == 2:
            weights += weights[:, 4:5] * _WITHOUT_CENTRE
        i, j = self.order * cells.T[..., None] + np.indices([self.order + 1] * 2).reshape(2, 1, -1)
        return i, j, weights

    def loading(
        self, case: GrillageCase, cells: Indices, numbers: Indices, forces: Floats
    ) -> LoadCases:
        """On the elements at `cells` (n, 2), whose nodes are `numbers`, with further `forces`."""
        model = case.structure.model
        low, high = (
            np.column_stack([own[cells[:, n] + step] for n, own in enumerate(self.lines)])
            for step in (0, 1)
        )
        along_x, along_y = (
            np.diff(np.clip((model.cuts(n) - low[:, n, None]) / (high - low)[:, n, None], 0, 1))
            for n in (0, 1)
        )
        further, forces = np.zeros(len(cells)), forces.copy()
        for load in model.loads:
            if isinstance(load, Pressure):
                further += load.at((low + high) / 2)
            elif isinstance(load, Patch):
                covered = shapely.intersection(load.outline.polygon, shapely.box(*low.T, *high.T))
                further += load.pressure * shapely.area(covered) / (high - low).prod(axis=1)
            elif isinstance(load, LineLoad):
                points = np.linspace(load.start, load.end, 2 * _LINE_POINTS + 1)[1::2]
                force = load.force * np.hypot(*np.subtract(load.end, load.start)) / _LINE_POINTS
                i, j, weights = self.shares(points)
                pushes = force * weights[..., None] * model.surface.normal(points)[:, None]
                np.add.at(forces[:, :3], numbers[i, j], pushes)
        on_bays = (along_x[:, :, None] * along_y[:, None]).reshape(len(cells), -1).round(9)
        names = tuple(plain(pattern.name) for pattern in case.patterns)
        return LoadCases(names, np.column_stack([on_bays, further]), case.weights, forces.round(9))
