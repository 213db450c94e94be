"""The way in which the walls rise from each line: along the normal, and mitred at a fold.

It is the same across a rib and over a crossing, so that a section keeps its shape. Away
from a crossing it turns back to the normal.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping
from typing import NamedTuple

import numpy as np

from meshing.arrays import Floats, cross, unit
from meshing.model.compartment import CompartmentModel, HalfLine
from meshing.model.grillage import Range

_LONGEST_MITRE = 6.0
"""Times the height: that in a V of about 20°."""
_UPRIGHT = 0.02
"""What a web's lean counts for, beside an error in its height."""
_ON_A_FOLD = np.cos(np.radians(10.0))
_LEAST_TOP = 0.3
"""Of a stretch's length: what its top keeps, however its ends are mitred."""
_SWEEPS = 30
_FADE = 3.5
"""A mitre fades out over so many times its own reach, or the height, if there is room."""


class Rise(NamedTuple):
    """A wall stands at `bases` + its height, times `ups`, from the plating's mid-surface."""

    ups: Floats
    bases: Floats


class Rising:
    """`free` is the stretch of each rib's line that lies between the crossings at its ends.

    A mitre at the `awkward` nodes has been found to turn a wall inside out.
    """

    def __init__(
        self, model: CompartmentModel, free: Mapping[int, Range], awkward: Collection[int]
    ) -> None:
        self._model, self._free = model, free
        normals: dict[int, list[Floats]] = defaultdict(list)
        sideways, bases, on_folds = defaultdict(list), defaultdict(list), set()
        for line in free:
            curve = model.curves[line]
            both = self._normals(line, np.array([0.0, curve.length]))
            tangents = curve.tangents(np.array([0.0, curve.length]))
            for node, pair, tangent in zip(curve.ends, both.swapaxes(0, 1), tangents, strict=True):
                sideways[node].append(unit(cross(pair.sum(axis=0), tangent)))
                normals[node] += list(pair)
                bases[node].append(self._base(line))
                on_folds |= {node} if pair[0] @ pair[1] < _ON_A_FOLD else set()
        self._ups: dict[int, Floats] = {}
        self.loose: set[int] = set()
        """The nodes at folds that cannot be mitred. Walls do not join there."""
        for node, own in normals.items():
            up = _mitre(np.array(own), np.array(sideways[node]))
            is_folded = (np.array(own) @ own[0]).min() < _ON_A_FOLD
            if np.linalg.norm(up) > _LONGEST_MITRE or (is_folded and node in awkward):
                self.loose.add(node)
            else:
                # A rib that runs along a fold must not grow with the mitre of those across it.
                self._ups[node] = unit(up) if node in on_folds else up
        self._bases = {node: float(np.mean(own)) for node, own in bases.items()}
        self._relax()

    def along(self, line: int, stations: Floats) -> Rise:
        (start, end), curve = self._free[line], self._model.curves[line]
        nodes = curve.ends
        shares = ((stations - start) / (end - start)).clip(0, 1)
        own = self._upright(line, start + shares * (end - start))
        turns = [
            self._ups.get(node, own[n]) - own[n] for node, n in zip(nodes, (0, -1), strict=True)
        ]
        ups, height = own.copy(), self._height(line)
        reaches = _FADE * height * np.linalg.norm(turns, axis=1)
        for turn, reach, away in zip(turns, reaches, (shares, 1 - shares), strict=True):
            if reaches.sum() < end - start:
                away = (
                    1
                    - (
                        1 - away * (end - start) / max(reach, min(_FADE * height, end - start))
                    ).clip(0)
                    ** 2
                )
            ups += np.outer(1 - away, turn)
        first, last = (self._bases[node] for node in nodes)
        bases = first + shares * (last - first)
        # Round a bend that is tighter than the rib is high, its top cuts the corner.
        is_free = (start - 1e-6 <= stations) & (stations <= end + 1e-6)
        points, tangents = curve.at(stations[is_free]), curve.tangents(stations[is_free])
        top = points + height * ups[is_free]
        chord = top[0] + np.outer(shares[is_free], top[-1] - top[0])
        for share in np.linspace(0.0, 1.0, 6):
            steps = (
                np.diff(top + share * (chord - top), axis=0) / np.diff(stations[is_free])[:, None]
            )
            if ((steps * tangents[1:]).sum(axis=1) > _LEAST_TOP * 0.8).all():
                break
        ups[is_free] += share * (chord - top) / height
        return Rise(ups, bases)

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
            for nodes, along, room, upright in stretches:
                ups = np.array([self._ups.get(*each) for each in zip(nodes, upright, strict=True)])
                if (excess := (ups[0] - ups[1]) @ along - room) > 0:
                    leans = np.abs((ups - upright) @ along) + 1e-3
                    for node, share in zip(nodes, leans / leans.sum() * (-1, 1), strict=True):
                        if node in self._ups:
                            self._ups[node] += excess * share * along


def _mitre(normals: Floats, sideways: Floats) -> Floats:
    """The step that rises by 1 from each of the planes, and leans no web aside if it can."""
    matrix = normals.T @ normals + _UPRIGHT * sideways.T @ sideways
    return np.asarray(np.linalg.lstsq(matrix, normals.sum(axis=0), rcond=1e-4)[0], dtype=float)
