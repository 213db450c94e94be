"""The part of its surface's parameter plane that a face covers, found from its edges in space."""

from itertools import pairwise, product

import numpy as np
import shapely
from scipy.spatial import KDTree

from meshing.arrays import Floats
from meshing.hull.errors import HullError
from meshing.hull.files.nurbs import Nurbs, NurbsFace, divided, grid, middles, norms
from meshing.hull.skin import dots

_SLACK = 30
_FURTHEST = 200
"""In tolerances: how far an edge may stray past a seam, and how far it may lie off its surface."""
_WHOLE = np.array([[0.0, 0.0], [1.0, 1.0]])
_MOST_PASSES = 8


def region(
    face: NurbsFace, lines: list[Floats], tolerance: float
) -> tuple[shapely.Geometry, Floats]:
    """The region, and those points of its outline that are no corners.

    `lines` are the values of each parameter along which the surface ends or folds.
    """
    if not face.loops:
        return shapely.box(0, 0, 1, 1), np.empty((0, 2))
    chart = _Inverse(face.surface, lines, tolerance)
    rings, smooth = [], []
    for loop in face.loops:
        paths = []
        for edge, is_backwards in loop:
            ends = pairwise([0.0, *edge.kinks(0), 1.0])
            pieces = [chart.path(edge, start, end, is_backwards) for start, end in ends]
            paths += pieces[::-1] if is_backwards else pieces
        smooth += [path[1:-1] for path in paths]
        rings.append(_closed(face.surface, paths, tolerance))
    outer, *holes = (
        shapely.make_valid(shapely.Polygon(ring), method="structure", keep_collapsed=False)
        for ring in rings
    )
    inside = shapely.difference(outer, shapely.union_all(holes)) if holes else outer
    # A loop that was traced the wrong way round, or across itself, encloses another area.
    enclosed = sum(_signed_area(ring) for ring in rings)
    if not abs(inside.area - enclosed) < 1e-3 * inside.area:
        raise HullError("its edges cross, or do not enclose it")
    return inside, np.vstack(smooth)


def collapsed_sides(surface: Nurbs, box: Floats, tolerance: float) -> list[tuple[int, int]]:
    """The sides of `box` (2, 2) that are points in space: the fixed parameter, and which end."""
    found = []
    for axis, end in product((0, 1), repeat=2):
        at = np.linspace(box[0], box[1], 12)
        at[:, axis] = box[end, axis]
        if np.ptp(surface(at), axis=0).max() < tolerance:
            found.append((axis, end))
    return found


def _signed_area(ring: Floats) -> float:
    u, v = (ring - ring[0]).T
    return float(u @ np.roll(v, -1) - v @ np.roll(u, -1)) / 2


def _closed(surface: Nurbs, paths: list[Floats], tolerance: float) -> Floats:
    """Ends that differ in the plane must be one point in space, as along a collapsed side."""
    if not paths:
        raise HullError("it has a loop without edges")
    ring = []
    for path, following in zip(paths, paths[1:] + paths[:1], strict=True):
        bridge = np.linspace(path[-1], following[0], 6)
        if np.ptp(surface(bridge), axis=0).max() > _FURTHEST * tolerance:
            raise HullError("its edges do not meet")
        ring.append(
            path if norms(bridge[-1] - bridge[0]) > norms(path[-1] - path[-2]) else path[:-1]
        )
    points = np.vstack(ring)
    return points if len(points) > 2 else np.tile(points, (3, 1))


class _Inverse:
    """From points in space back to a surface's parameters."""

    def __init__(self, surface: Nurbs, lines: list[Floats], tolerance: float) -> None:
        self.surface, self.lines, self.tolerance = surface, lines, tolerance
        self.poles = collapsed_sides(surface, _WHOLE, tolerance)
        seeds = grid(*(middles(surface.stations(axis, 3, 24)) for axis in (0, 1)))
        points = surface(seeds)
        self.spacing = sum(norms(np.diff(points, axis=axis)).max() for axis in (0, 1))
        # Where a surface meets itself, at a seam or a stem, each quarter offers its own answer.
        halves = [np.array_split(np.arange(count), 2) for count in seeds.shape[:2]]
        quarters = [np.ix_(*rows) for rows in product(*halves)]
        self.seeds = [seeds[quarter].reshape(-1, 2) for quarter in quarters]
        self.trees = [KDTree(points[quarter].reshape(-1, 3)) for quarter in quarters]

    def path(self, edge: Nurbs, start: float, end: float, is_backwards: bool) -> Floats:
        """A polyline in the plane, whose image follows that stretch of `edge`."""
        along = edge.stations(0, 1, 8)
        along = np.union1d(along[(along > start) & (along < end)], [start, end])
        along, counts = along[::-1] if is_backwards else along, np.full(len(along) - 1, 2)
        for _ in range(_MOST_PASSES):
            along = divided(along, counts)
            points = edge(divided(along, np.full(len(along) - 1, 2))[:, None])
            path = self._traced(points)
            chords, halves = path[2::2] - path[:-2:2], path[1::2] - path[:-2:2]
            shares = np.clip(dots(halves, chords) / np.maximum(dots(chords, chords), 1e-300), 0, 1)
            on_chords = self.surface(path[:-2:2] + shares[:, None] * chords)
            misses = norms(on_chords - self.surface(path[1::2]))
            # Its midpoints are kept as well, which quarters the miss.
            counts = np.clip(np.ceil(np.sqrt(misses / self.tolerance / 4)), 1, 16).astype(np.intp)
            if counts.max() == 1 or counts.sum() > 5000:
                break
        # A jump across the plane has its middle far from the edge.
        strays = norms(self.surface(middles(path)) - middles(points)) - norms(
            np.diff(points, axis=0)
        )
        furthest = max(norms(self.surface(path) - points).max(), strays.max())
        if not furthest < _FURTHEST * self.tolerance:
            raise HullError("an edge does not lie on its surface")
        return self._snapped(path)

    def _traced(self, points: Floats) -> Floats:
        found = [tree.query(points) for tree in self.trees]
        gaps = np.column_stack([gap for gap, _ in found])
        choices = np.stack([s[n] for s, (_, n) in zip(self.seeds, found, strict=True)], axis=1)
        near = gaps <= gaps.min(axis=1, keepdims=True) + self.spacing
        misses = np.full(near.shape, np.inf)
        choices[near], misses[near] = self.surface.nearest(
            points[np.nonzero(near)[0]], choices[near], _WHOLE, self.tolerance
        )
        excess = (misses - misses.min(axis=1, keepdims=True)) / (_SLACK * self.tolerance)
        path = choices[np.arange(len(points)), misses.argmin(axis=1)]
        if (norms(choices - path[:, None])[excess < 1] > 0.01).any():
            paces = np.maximum(norms(self.surface.slopes(choices)), self.tolerance)
            path = _likeliest(choices, excess, np.minimum(_SLACK * self.tolerance / paces, 0.01))
        for axis, end in self.poles:
            at_pole = norms(points - self.surface(np.full(2, float(end)))) < _SLACK * self.tolerance
            if at_pole.any() and not at_pole.all():
                # There the other parameter could be anything, so it keeps its last value.
                clear = np.flatnonzero(~at_pole)
                path[:, 1 - axis] = np.interp(np.arange(len(path)), clear, path[clear, 1 - axis])
        return np.asarray(path)

    def _snapped(self, path: Floats) -> Floats:
        """An edge that runs along a border or a crease would weave about it, and leave slivers."""
        for axis, lines in enumerate(self.lines):
            moved = path.copy()
            moved[:, axis] = lines[np.abs(path[:, axis, None] - lines).argmin(axis=1)]
            shifts = norms(self.surface(moved) - self.surface(path))
            is_close = np.abs(moved - path)[:, axis] < 0.02
            if np.ptp(moved[:, axis]) == 0 and is_close.all() and shifts.max() < 4 * self.tolerance:
                path = moved
            else:
                path = np.where((is_close & (shifts < self.tolerance / 4))[:, None], moved, path)
        return path


def _likeliest(choices: Floats, costs: Floats, margins: Floats) -> Floats:
    """Of each point's `choices`, those of the shortest path that keeps the surface to its left.

    A choice within its `margins` of a border is on it.
    """
    steps = choices[1:, None] - choices[:-1, :, None]
    borders = (choices < margins) * 1.0 - (choices > 1 - margins)
    shared = np.where(borders[1:, None] == borders[:-1, :, None], borders[1:, None], 0)
    clockwise = dots(shared, steps[..., ::-1] * (1, -1)) > 0
    # Over a whole edge, misses within the slack weigh less than its sense, and that than a jump.
    costs = np.maximum(costs - 1, 0) + costs / (8 * len(costs))
    tolls = norms(steps) + clockwise / (2 * len(steps)) + costs[1:, None]
    totals, origins = costs[0], []
    for toll in tolls:
        routes = totals[:, None] + toll
        origins.append(routes.argmin(axis=0))
        totals = routes.min(axis=0)
    picks = [totals.argmin()]
    for origin in reversed(origins):
        picks.append(origin[picks[-1]])
    return np.asarray(choices[np.arange(len(choices)), picks[::-1]])
