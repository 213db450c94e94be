"""The way in which the walls rise from each line: along the normal, and mitred at a fold.

It is the same across a rib and over a crossing, so that a section keeps its shape. From one
crossing to the next it turns evenly.
"""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from meshing.arrays import Floats, unit
from meshing.model.compartment import CompartmentModel, HalfLine
from meshing.model.grillage import Range

_LONGEST_MITRE = 2.2
"""Times the height. In a sharper V a frame is taken as shallower than it is."""
_STEADYING = 0.01
"""Keeps normals that are all but parallel from setting a mitre."""
_ON_A_FOLD = np.cos(np.radians(10.0))
_LEAST_TOP = 0.3
"""Of a stretch's length: what its top keeps, however its ends are mitred."""
_SWEEPS = 30


class Rise(NamedTuple):
    """A wall stands at `bases` + its height, times `ups`, from the plating's mid-surface."""

    ups: Floats
    bases: Floats


class Rising:
    """`free` is the stretch of each rib's line that lies between the crossings at its ends."""

    def __init__(self, model: CompartmentModel, free: Mapping[int, Range]) -> None:
        self._model, self._free = model, free
        normals: dict[int, list[Floats]] = defaultdict(list)
        bases, on_folds = defaultdict(list), set()
        for line in free:
            curve = model.curves[line]
            both = self._normals(line, np.array([0.0, curve.length]))
            for node, pair in zip(curve.ends, both.swapaxes(0, 1), strict=True):
                normals[node] += list(pair)
                bases[node].append(self._base(line))
                on_folds |= {node} if pair[0] @ pair[1] < _ON_A_FOLD else set()
        # A rib that runs along a fold must not grow with the mitre of those that cross it.
        self._ups = {
            node: _mitre(np.array(own), 1.0 if node in on_folds else _LONGEST_MITRE)
            for node, own in normals.items()
        }
        self._bases = {node: float(np.mean(own)) for node, own in bases.items()}
        self._relax()

    def along(self, line: int, stations: Floats) -> Rise:
        (start, end), nodes = self._free[line], self._model.curves[line].ends
        shares = ((stations - start) / (end - start)).clip(0, 1)
        own = self._upright(line, start + shares * (end - start))
        turns = [self._ups[node] - own[n] for node, n in zip(nodes, (0, -1), strict=True)]
        ups = own + np.outer(1 - shares, turns[0]) + np.outer(shares, turns[1])
        first, last = (self._bases[node] for node in nodes)
        straight = np.outer(1 - shares, ups[0]) + np.outer(shares, ups[-1])
        # Round a bend that is tighter than the rib is high, the normals would cross within it.
        tangents, steps = self._model.curves[line].tangents(stations)[1:], np.diff(stations)
        for share in np.linspace(0.0, 1.0, 6):
            eased = ups + share * (straight - ups)
            closing = self._height(line) * (np.diff(eased, axis=0) * tangents).sum(axis=1)
            if (closing > (_LEAST_TOP / 2 - 1) * steps).all():
                break
        return Rise(eased, first + shares * (last - first))

    def _normals(self, line: int, stations: Floats) -> Floats:
        points, model = self._model.curves[line].at(stations), self._model
        surfaces = (model.plates[model.owners[HalfLine(line, x)]].surface for x in (True, False))
        return np.array([each.normal(each.plan_of(points)) for each in surfaces])

    def _upright(self, line: int, stations: Floats) -> Floats:
        return unit(self._normals(line, stations).sum(axis=0))

    def _base(self, line: int) -> float:
        plates = (self._model.plates[self._model.owners[HalfLine(line, x)]] for x in (True, False))
        return sum(plate.plating.thickness for plate in plates) / 4

    def _height(self, line: int) -> float:
        stretch = self._model.curves[line].stretch
        assert stretch
        walls = stretch.walls[0]
        return self._base(line) + (walls.top.level if walls.top else walls.height)

    def _relax(self) -> None:
        """A stretch that is too short for its mitres hands them on to its neighbours."""
        stretches = []
        for line, ends in self._free.items():
            curve = self._model.curves[line]
            chord = np.diff(curve.at(np.array(ends)), axis=0)[0]
            room = (1 - _LEAST_TOP) * np.linalg.norm(chord) / self._height(line)
            stretches.append((curve.ends, unit(chord), room, self._upright(line, np.array(ends))))
        for _ in range(_SWEEPS):
            for (first, last), along, room, upright in stretches:
                if (excess := (self._ups[first] - self._ups[last]) @ along - room) > 0:
                    leans = np.abs(([self._ups[first], self._ups[last]] - upright) @ along) + 1e-3
                    self._ups[first] -= excess * leans[0] / leans.sum() * along
                    self._ups[last] += excess * leans[1] / leans.sum() * along


def _mitre(normals: Floats, longest: float) -> Floats:
    """The step that rises by 1 from each of the planes."""
    mean, steadying = unit(normals.sum(axis=0)), _STEADYING * len(normals)
    matrix = normals.T @ normals + steadying * (np.eye(3) - np.outer(mean, mean))
    up = np.linalg.solve(matrix, normals.sum(axis=0))
    return np.asarray(up * min(1.0, longest / np.linalg.norm(up)))
