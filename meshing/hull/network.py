"""A cut hull as cells of plating, the lines between them, and the nodes where those meet."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby, pairwise

import numpy as np

from meshing.arrays import Floats, Indices, Mask
from meshing.hull.cutting import Cut, Level, Plane, parts_of, sliced
from meshing.hull.outlines import rims_of
from meshing.hull.panelling import BESIDE_MM, Panelling
from meshing.hull.pieces import smooth_pieces
from meshing.hull.righting import SoundPlating
from meshing.hull.skin import FIRST_CUT, OPEN, SEAM, SMOOTH, UNSURE, Skin, directions, dots, groups
from meshing.model.compartment import NO_CELL, HalfLine, girths_of

_SHORTEST_MM = 40.0
"""The ends of a shorter line are one node."""
_TURN, _TURN_REACH_MM = np.radians(35.0), 100.0
"""A line that turns by so much between chords of this length has a corner there."""
_LEAST_HALF = 0.1
"""Of a piece's area. With less beyond the centre plane, it is not split there."""
_NOTCH, _MOST_NOTCHES = np.radians(30.0), 5
"""A cell is split where its outline turns inwards by so much, up to so many times over."""
_MOSTLY, _WHOLLY = 0.5, 0.9


@dataclass(frozen=True, eq=False)
class Line:
    """From node `ends[0]` to `ends[1]`. Seen from inboard, `cells[0]` lies to its left."""

    points: Floats
    ends: tuple[int, int]
    cells: tuple[int, int]
    """The second is `NO_CELL` at an open edge."""
    cut: int | None
    """The frame, stringer or bulkhead that runs along it."""
    mark: int
    """That of most of its length: `SMOOTH` where it only divides a piece of plating."""
    normals: Floats
    """(points, 2, 3): inboard, of the plating to each side."""
    branches: bool
    """More than two sheets of plating meet on it."""

    @cached_property
    def girths(self) -> Floats:
        return girths_of(self.points)

    @property
    def length(self) -> float:
        return float(self.girths[-1])

    @cached_property
    def folds(self) -> Floats:
        """At each point, the angle in radians by which the plating turns across it."""
        return np.asarray(np.arccos(np.clip(dots(*self.normals.swapaxes(0, 1)), -1, 1)))


@dataclass(frozen=True, eq=False)
class Cell:
    """A panel's piece of plating, or a part of it: it is split at the centre plane and notches."""

    piece: int
    """As in `Panelling.pieces`."""
    panel: int
    plating: Skin
    """Without the slivers that it has taken in."""
    loop: tuple[HalfLine, ...]
    """Anticlockwise, seen from inboard."""
    has_island: bool
    """Other plating stands inside it. Mere openings are plated over."""


@dataclass(frozen=True, eq=False)
class Network:
    """Both sides of the hull, in the boat's axes."""

    nodes: Floats
    lines: tuple[Line, ...]
    cells: tuple[Cell, ...]


def network_of(panelling: Panelling, cuts: Sequence[Cut]) -> Network:
    skin, parents, labels = _cells_of(panelling)
    for _ in range(_MOST_NOTCHES):
        network = _traced(panelling, cuts, skin, parents, labels)
        notches = {n: found for n in range(len(network.cells)) if (found := _notch(network, n))}
        if not notches:
            break
        for cell, level in notches.items():
            skin, earlier = _sliced(skin, level)
            parents, labels = parents[earlier], labels[earlier]
            labels[(labels == cell) & (level(skin.centres) > 0)] = labels.max() + 1
        labels = _gathered(skin, np.where(panelling.pieces[parents] < 0, -1, labels))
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


def _notch(network: Network, cell: int) -> Level | None:
    """The plane that halves a cell's deepest re-entrant corner, as at a cabin's."""
    loop, corners = network.cells[cell].loop, []
    for pair in zip((*loop[-1:], *loop), loop, strict=False):
        ways, normal = [], np.zeros(3)
        for (number, forward), is_leaving in zip(pair, (False, True), strict=True):
            line, order = network.lines[number], 1 if forward == is_leaving else -1
            points = line.points[::order]
            reach = int(np.searchsorted(girths_of(points), min(_TURN_REACH_MM, line.length / 2)))
            ways.append(directions(points[max(reach, 1)] - points[0]))
            normal += line.normals[::order][: reach + 1, int(not forward)].mean(axis=0)
        back, ahead = ways
        turn = np.arctan2(np.cross(ahead, back) @ directions(normal), -ahead @ back)
        if -0.9 * np.pi < turn < -_NOTCH:
            corners.append((turn, tuple(points[0]), tuple(directions(ahead - back))))
    if not corners:
        return None
    _, point, across = min(corners)
    return lambda points: (points - np.array(point)) @ np.array(across)


def _sliced(skin: Skin, level: Level) -> tuple[Skin, Indices]:
    """With each triangle's former number, which the sags can carry as cutting keeps them."""
    cut = sliced(replace(skin, sags=np.arange(len(skin), dtype=float)), level)[0]
    parents = cut.sags.astype(np.intp)
    return replace(cut, sags=skin.sags[parents]), parents


def _cells_of(panelling: Panelling) -> tuple[Skin, Indices, Indices]:
    """The skin cut at the centre plane, with each triangle's former number and its cell."""
    skin, parents = _sliced(panelling.skin, Plane(1, 0.0))
    pieces = panelling.pieces[parents]
    is_port = skin.centres[:, 1] > 0
    shares = np.bincount(pieces + 1, skin.areas * is_port) / np.bincount(
        pieces + 1, skin.areas
    ).clip(1e-9)
    is_split = (np.abs(shares - 0.5) < 0.5 - _LEAST_HALF)[pieces + 1]
    keys = np.where(pieces < 0, -1, 2 * pieces + (is_port & is_split))
    return skin, parents, _gathered(skin, keys)


def _gathered(skin: Skin, keys: Indices) -> Indices:
    """A cell for each connected part of each key's plating. Scraps and slivers, at −1, join one."""
    keys = np.where(keys < 0, -1 - smooth_pieces(skin), keys)
    labels = skin.linked(np.equal(*keys[skin.pairs // 3]))
    areas = np.bincount(labels, skin.areas)
    is_kept = np.zeros(len(areas), dtype=bool)
    for key in np.unique(keys[keys >= 0]):
        own = np.unique(labels[keys == key])
        is_kept[own[areas[own] >= _LEAST_HALF * areas[own].max()]] = True
    return _taken_in(skin, labels, is_kept)


def _taken_in(skin: Skin, labels: Indices, is_kept: Mask) -> Indices:
    """Each group that is not kept joins the one with which it shares most, or is `NO_CELL`."""
    cells = np.where(is_kept, np.cumsum(is_kept) - 1, NO_CELL)
    sides, others = np.hstack([skin.pairs, skin.pairs[::-1]])
    own, beside = labels[sides // 3], labels[others // 3]
    # A sliver must not carry a cell across a frame if it can go elsewhere.
    weights = skin.lengths[sides] * np.where(skin.marks.ravel()[sides] >= FIRST_CUT, 0.01, 1.0)
    while (is_open := (cells[own] == NO_CELL) & (cells[beside] != NO_CELL)).any():
        shared = np.zeros((len(cells), cells.max() + 1))
        np.add.at(shared, (own[is_open], cells[beside[is_open]]), weights[is_open] + 1e-12)
        best = shared.max(axis=1)
        is_next = best >= best.max() / 20
        cells[is_next] = shared.argmax(axis=1)[is_next]
    return np.asarray(cells[labels])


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
            for step in (-_TURN_REACH_MM, _TURN_REACH_MM)
        )
        turns = np.arccos(
            np.clip(dots(*directions(np.stack([points - behind, ahead - points]))), -1, 1)
        )
        before, after = (
            marks[np.clip(np.searchsorted(girths, girths + step) - 1, 0, len(marks) - 1)]
            for step in (-_TURN_REACH_MM / 2, _TURN_REACH_MM / 2)
        )
        turns[(before == after) & (before >= FIRST_CUT)] = 0.0
        corners = [0, len(sides)]
        for vertex in np.argsort(-turns)[: int((turns > _TURN).sum())].tolist():
            if np.abs(girths[corners] - girths[vertex]).min() > _TURN_REACH_MM:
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
