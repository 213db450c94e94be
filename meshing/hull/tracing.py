"""From a cut hull to its network, by walking round each cell."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

import numpy as np

from meshing.arrays import Floats, Indices
from meshing.hull.cutting import Cut, parts_of
from meshing.hull.dividing import TURN_REACH_MM, cells_of, gathered, notch, sliced_with_parents
from meshing.hull.network import Cell, Line, Network
from meshing.hull.outlines import rims_of
from meshing.hull.panelling import BESIDE_MM, Panelling
from meshing.hull.righting import SoundPlating
from meshing.hull.skin import FIRST_CUT, OPEN, SEAM, SMOOTH, UNSURE, Skin, directions, dots, groups
from meshing.model.compartment import NO_CELL, HalfLine, girths_of

_SHORTEST_MM = 40.0
"""The ends of a shorter line are one node."""
_TURN = np.radians(35.0)
"""A line that turns by so much has a corner there."""
_MOST_NOTCHES = 5
_MOSTLY, _WHOLLY = 0.5, 0.9


def network_of(panelling: Panelling, cuts: Sequence[Cut]) -> Network:
    skin, parents, labels = cells_of(panelling)
    for _ in range(_MOST_NOTCHES):
        network = _traced(panelling, cuts, skin, parents, labels)
        notches = {n: found for n in range(len(network.cells)) if (found := notch(network, n))}
        if not notches:
            break
        for cell, level in notches.items():
            skin, earlier = sliced_with_parents(skin, level)
            parents, labels = parents[earlier], labels[earlier]
            labels[(labels == cell) & (level(skin.centres) > 0)] = labels.max() + 1
        labels = gathered(skin, np.where(panelling.pieces[parents] < 0, -1, labels))
    return network


def _traced(
    panelling: Panelling, cuts: Sequence[Cut], skin: Skin, parents: Indices, labels: Indices
) -> Network:
    pieces, tracer = panelling.pieces[parents], _Tracer(skin, labels, cuts)
    cells = []
    for label in range(labels.max() + 1):
        own = np.flatnonzero((labels == label) & (pieces >= 0))
        first = parents[own[skin.areas[own].argmax()]]
        piece, panel = int(panelling.pieces[first]), int(panelling.owners[first])
        cells.append(Cell(piece, panel, skin.subset(own), *tracer.loop_of(label)))
    sound, lines = [SoundPlating(cell.plating) for cell in cells], []
    for line in tracer.lines:
        beside = (sound[line.cells[0] if cell == NO_CELL else cell] for cell in line.cells)
        normals = [
            x.righted(line.points, line.girths, line.normals[:, n]) for n, x in enumerate(beside)
        ]
        lines.append(replace(line, normals=np.stack(normals, axis=1)))
    return _without_short_lines(skin.points, lines, cells)


class _Tracer:
    """Walks round each cell. A line is made by the first of its two cells to be walked."""

    def __init__(self, skin: Skin, labels: Indices, cuts: Sequence[Cut]) -> None:
        self._skin, self._labels, self._cuts = skin, labels, cuts
        self._twins = np.full(skin.marks.size, -1)
        self._twins[skin.pairs] = skin.pairs[::-1]
        self._beyond = np.where(self._twins < 0, NO_CELL, labels[self._twins // 3])
        self._line_of = np.full(skin.marks.size, -1)
        self.lines: list[Line] = []

    def loop_of(self, cell: int) -> tuple[tuple[HalfLine, ...], bool]:
        """Its outline, and whether other plating stands inside that."""
        skin, own = self._skin, np.flatnonzero(self._labels == cell)
        rims = [3 * own[rim // 3] + rim % 3 for rim in rims_of(skin.subset(own))]
        if not rims:
            return (), False
        *inner, outer = sorted(rims, key=lambda rim: skin.lengths[rim].sum())
        # The skin's normals point outwards, so from inboard its rims run the other way.
        sides, loop = outer[::-1], []
        known = np.where(self._twins[sides] < 0, -1, self._line_of[self._twins[sides]])
        keys = np.column_stack([known, self._beyond[sides]])
        changes = np.flatnonzero((keys != np.roll(keys, 1, axis=0)).any(axis=1))
        order = np.roll(np.arange(len(sides)), -changes[0] if len(changes) else 0)
        for (line, _), run in groupby(order.tolist(), lambda n: tuple(keys[n].tolist())):
            if line >= 0:
                loop.append(HalfLine(line, False))
            else:
                loop += (self._added(cell, each) for each in self._fair_runs(sides[list(run)]))
        return tuple(loop), any((self._beyond[rim] != NO_CELL).any() for rim in inner)

    def _points(self, sides: Indices) -> Floats:
        along = [self._skin.along(sides, share) for share in (1.0, 0.5)]
        return np.vstack(
            [np.stack(along, axis=1).reshape(-1, 3), self._skin.along(sides[-1:], 0.0)]
        )

    def _fair_runs(self, sides: Indices) -> Iterator[Indices]:
        """Split at corners. A frame that runs over a rail or a step has none."""
        points, marks = self._points(sides)[::2], self._skin.marks.ravel()[sides]
        girths = girths_of(points)
        behind, ahead = (
            np.column_stack([np.interp(girths + step, girths, column) for column in points.T])
            for step in (-TURN_REACH_MM, TURN_REACH_MM)
        )
        turns = np.arccos(
            np.clip(dots(*directions(np.stack([points - behind, ahead - points]))), -1, 1)
        )
        before, after = (
            marks[np.clip(np.searchsorted(girths, girths + step) - 1, 0, len(marks) - 1)]
            for step in (-TURN_REACH_MM / 2, TURN_REACH_MM / 2)
        )
        turns[(before == after) & (before >= FIRST_CUT)] = 0.0
        corners = [0, len(sides)]
        for vertex in np.argsort(-turns)[: int((turns > _TURN).sum())].tolist():
            if np.abs(girths[corners] - girths[vertex]).min() > TURN_REACH_MM:
                corners.append(vertex)
        return (sides[start:end] for start, end in pairwise(sorted(corners)))

    def _added(self, cell: int, sides: Indices) -> HalfLine:
        skin, twins = self._skin, self._twins[sides]
        lengths, marks = skin.lengths[sides], skin.marks.ravel()[sides]
        marks = np.where(marks == SEAM, SMOOTH, marks)
        both = np.column_stack([sides, np.where(twins < 0, sides, twins)])
        normals = -np.stack([skin.normals_along(each) for each in both.T], axis=1)
        # A needle's normal is noise, so each side counts by its length.
        weighted = np.repeat(normals * lengths[:, None, None], 2, axis=0)
        normals = directions(
            np.vstack([weighted, weighted[-1:]]) + np.vstack([weighted[:1], weighted])
        )
        points, mark = self._points(sides), int(np.bincount(marks, lengths + 1e-12).argmax())
        self._line_of[sides] = len(self.lines)
        self.lines.append(
            Line(
                points,
                (int(skin.ends[sides[0]]), int(skin.starts[sides[-1]])),
                (cell, int(self._beyond[sides[0]])),
                mark - FIRST_CUT if mark >= FIRST_CUT else self._cut_beside(points, normals, mark),
                mark,
                normals,
                bool(lengths @ (skin.sharers[sides] > 2) > _MOSTLY * lengths.sum()),
            )
        )
        return HalfLine(len(self.lines) - 1, True)

    def _cut_beside(self, points: Floats, normals: Floats, mark: int) -> int | None:
        """A cut leaves no mark on a corner, nor where its sliver of plating has been merged."""
        girths = girths_of(points)
        if girths[-1] < 2 * BESIDE_MM:
            return None
        weights, parts = np.gradient(girths), [parts_of(-side) for side in normals.swapaxes(0, 1)]
        reach = 1.0 if mark in (SMOOTH, OPEN, UNSURE) else BESIDE_MM
        for number, cut in enumerate(self._cuts):
            is_on = (np.abs(cut.level(points)) < reach) & cut.reaches(points)
            is_on &= np.isin(parts, cut.parts).any(axis=0)
            if weights @ is_on > _WHOLLY * weights.sum():
                return number
        return None


def _without_short_lines(vertices: Floats, lines: list[Line], cells: list[Cell]) -> Network:
    """Cuts that all but meet in a point then do so. Every cell keeps three lines."""
    counts, dropped = [len(cell.loop) for cell in cells], set()
    for number in sorted(range(len(lines)), key=lambda n: lines[n].length):
        beside = [cell for cell in lines[number].cells if cell != NO_CELL]
        if lines[number].length < _SHORTEST_MM and all(counts[cell] > 3 for cell in beside):
            dropped.add(number)
            for cell in beside:
                counts[cell] -= 1
    used, ends = np.unique([line.ends for line in lines], return_inverse=True)
    ends = ends.reshape(-1, 2)
    nodes = groups(len(used), *ends[sorted(dropped)].T)
    # A node stays on the frame that runs through it, and on the centre plane.
    weights = np.ones(len(used))
    for line, pair in zip(lines, ends, strict=True):
        weights[pair] += 1e3 * (np.ptp(line.points[:, :2], axis=0).min() < 0.1)
    sums = np.column_stack([np.bincount(nodes, weights * axis) for axis in vertices[used].T])
    kept = [number for number in range(len(lines)) if number not in dropped]
    numbers = {old: new for new, old in enumerate(kept)}

    def loop(cell: Cell) -> tuple[HalfLine, ...]:
        return tuple(HalfLine(numbers[n], way) for n, way in cell.loop if n in numbers)

    return Network(
        sums / np.bincount(nodes, weights)[:, None],
        tuple(
            replace(lines[n], ends=(int(nodes[ends[n, 0]]), int(nodes[ends[n, 1]]))) for n in kept
        ),
        tuple(replace(cell, loop=loop(cell)) for cell in cells),
    )
