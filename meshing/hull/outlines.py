"""A piece of plating's rim as an outline in its plan: corners, and fair sides between them."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.interpolate import BSpline

from meshing.arrays import Floats, Indices
from meshing.hull.skin import Skin, directions, dots
from meshing.model.shapes import Outline, Point, Segment, polygon

STATIONS = np.array([0.0, 0.25, 0.5, 0.75, 1.0])
"""Where each edge of a rim is sampled."""
_CORNER = np.radians(20.0)
# Shares of the panel's width.
_TOLERANCE = 1.5e-3
_SHORTEST_SIDE = 0.015
_POLYLINE_SAG = 3e-4
_POLYLINE_TURN = 0.02


@dataclass(frozen=True, eq=False)
class Loop:
    """A closed run of edges: their `points` (edges, stations, 3) and their marks."""

    points: Floats
    marks: Indices


def rims_of(plating: Skin) -> list[Indices]:
    """The open sides, as closed runs."""
    leaving: dict[int, list[int]] = defaultdict(list)
    for side in plating.open_sides:
        leaving[plating.starts[side]].append(int(side))
    rims = []
    for first in list(leaving):
        run, vertex = [], first
        while leaving[vertex]:
            run.append(leaving[vertex].pop())
            vertex = plating.ends[run[-1]]
        rims += [np.array(run)] if run else []
    return rims


def loops_of(plating: Skin) -> list[Loop]:
    return [
        Loop(
            np.stack([plating.along(sides, station) for station in STATIONS], axis=1),
            plating.marks.ravel()[sides],
        )
        for sides in rims_of(plating)
    ]


def outline_of(plan: Floats, marks: Indices, width: float) -> tuple[Outline, list[int]]:
    """The outline through a loop's `plan` points, and the mark of each of its sides."""
    runs = [run for run in _runs(plan, marks, width) if _length(plan[run]) > _SHORTEST_SIDE * width]
    if len(runs) < 3:
        runs = [half for run in runs for half in np.array_split(run, 4 // len(runs)) if len(half)]
    lines = [_evenly(plan[run].reshape(-1, 2)) for run in runs]
    corners = [(lines[n - 1][-1] + line[0]) / 2 for n, line in enumerate(lines)]
    segments = [
        _segment(line, start, end, side, width)
        for side, (line, (start, end)) in enumerate(
            zip(lines, pairwise([*corners, corners[0]]), strict=True)
        )
    ]
    return _squared(Outline(tuple(segments)), width), [int(marks[run[0]]) for run in runs]


def _length(edges: Floats) -> float:
    return float(np.linalg.norm(edges[:, -1] - edges[:, 0], axis=1).sum())


def _runs(plan: Floats, marks: Indices, width: float) -> list[Indices]:
    """The edges from each corner to the next. A corner is a sharp turn or a change of support."""
    edges = np.flatnonzero(np.linalg.norm(plan[:, -1] - plan[:, 0], axis=1) > 1e-3 * width)
    leaving = directions(plan[edges, 1] - plan[edges, 0])
    arriving = np.roll(directions(plan[edges, -1] - plan[edges, -2]), 1, axis=0)
    is_corner = dots(leaving, arriving) < np.cos(_CORNER)
    is_corner |= marks[edges] != np.roll(marks[edges], 1)
    first = int(is_corner.argmax())
    return np.split(np.roll(edges, -first), np.flatnonzero(is_corner)[1:] - first)


def _evenly(points: Floats, count: int = 160) -> Floats:
    girths = np.append(0.0, np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1)))
    stations = np.linspace(0.0, girths[-1], count)
    return np.column_stack([np.interp(stations, girths, column) for column in points.T])


def _segment(line: Floats, start: Floats, end: Floats, side: int, width: float) -> Segment:
    """The simplest curve from `start` to `end` that stays on `line`."""
    t = np.linspace(0.0, 1.0, len(line))
    offsets = line - np.outer(1 - t, line[0]) - np.outer(t, line[-1])
    if np.linalg.norm(offsets, axis=1).max() < _TOLERANCE * width / 2:
        return Segment(_point(start), _point(end), side)
    for spans in (1, 2, 4, 8, 16):
        knots = np.concatenate([[0.0] * 3, np.linspace(0.0, 1.0, spans + 1), [1.0] * 3])
        inner = BSpline.design_matrix(t, knots, 3).toarray()[:, 1:-1]
        coefficients = np.linalg.lstsq(inner, offsets)[0]
        if np.linalg.norm(inner @ coefficients - offsets, axis=1).max() < _TOLERANCE * width:
            break
    spline = BSpline(knots, np.pad(coefficients, ((1, 1), (0, 0))), 3)
    # Geometric tests use the polyline through the points, so it has to follow the curve closely.
    bend = np.linalg.norm(spline(t, 2), axis=1).max()
    length = np.linalg.norm(np.diff(line, axis=0), axis=1).sum()
    count = max(np.sqrt(bend / (8 * _POLYLINE_SAG * width)), bend / length / _POLYLINE_TURN)
    t = np.linspace(0.0, 1.0, int(np.clip(count, 8, 120)) + 1)[1:-1]
    through = np.outer(1 - t, start) + np.outer(t, end) + spline(t)
    return Segment(_point(start), _point(end), side, through=tuple(map(_point, through)))


def _squared(outline: Outline, width: float) -> Outline:
    """An exact rectangle for an outline that is one, since that takes a faster mesh."""
    if len(outline.segments) != 4 or not all(side.is_straight for side in outline.segments):
        return outline
    corners = np.array([side.start for side in outline.segments])
    ordered = np.sort(corners, axis=0)
    low, high = ordered[:2].mean(axis=0), ordered[2:].mean(axis=0)
    squared = np.where(corners < (low + high) / 2, low, high)
    if np.abs(squared - corners).max() > _TOLERANCE * width:
        return outline
    return polygon([_point(corner) for corner in squared])


def _point(coordinates: Floats) -> Point:
    return float(coordinates[0]), float(coordinates[1])
