"""Where the elements end along each line, so that the opposite sides of every patch agree."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from meshing.arrays import Floats, Indices
from meshing.errors import SolveError
from meshing.mesher.compartment.sides import PlateSides
from meshing.mesher.grillage import element_sizes
from meshing.model.compartment import HalfLine, Plate

_MOST_IN_BANDS = 0.8
"""Of a line. Wider bands are squeezed."""
_SHARPEST = 0.12
"""The sine of the angle at which a band is still followed to its full width."""
_MOST_TURN = np.radians(30.0)
"""Of the plating, within one element."""
_SNAP = 0.2
"""Of a side: how far from its middle a node may serve to split it."""


@dataclass
class _Line:
    """Between two `knots` lies one element of a band, or else as many as are needed."""

    knots: list[float]
    banded: tuple[int, int]
    """How many such elements it starts and ends with."""
    firsts: list[float] = field(default_factory=lambda: [math.inf, math.inf])
    largest: float = math.inf

    def layers_of(self, segment: int) -> list[float] | None:
        """The sizes of the graded elements at its ends, or None in a band."""
        first, last = self.banded[0], len(self.knots) - 2 - self.banded[1]
        if not first <= segment <= last:
            return None
        ends = zip(self.firsts, (first, last), strict=True)
        return [size if segment == own else math.inf for size, own in ends]

    def least(self, segment: int) -> int:
        layers, length = self.layers_of(segment), self.knots[segment + 1] - self.knots[segment]
        graded = [min(size, length / 4) for size in layers or () if length > 1.5 * size]
        rest = (length - sum(graded)) / self.largest
        return len(graded) + max(math.ceil(rest - 0.05), 1) if layers else 1

    def stations(self, counts: Indices) -> Floats:
        found = [np.zeros(1)]
        for segment, (count, (low, high)) in enumerate(
            zip(counts, pairwise(self.knots), strict=True)
        ):
            layers = self.layers_of(segment) or [math.inf] * 2
            start, end = (size * 1.0 if size < (high - low) / count else 0.0 for size in layers)
            if count <= bool(start) + bool(end):
                start = end = 0.0
            inner = np.linspace(low + start, high - end, count + 1 - bool(start) - bool(end))
            found.append(np.concatenate([inner[not start :], [high] * bool(end)]))
        return np.concatenate(found)


class Divisions:
    """`squeezes` narrow the bands in the plates that have no room for them."""

    def __init__(self, sides: PlateSides, squeezes: Mapping[int, float]) -> None:
        self._sides, self._model = sides, sides.model
        numbers = list(self._model.curves)
        self._lines = {number: self._banded(number, squeezes) for number in numbers}
        plates = self._model.plates
        typical = float(np.median([self._extents(plate).min() for plate in plates]))
        for plate in plates:
            self._size(plate, typical)
        middles = [
            [self._middle(x) for x in sides.of(plate) if len(sides.of(plate)) != 4]
            for plate in plates
        ]
        self._starts = dict(
            zip(
                numbers,
                np.cumsum([0, *(len(self._lines[n].knots) - 1 for n in numbers)]).tolist(),
                strict=False,
            )
        )
        self._counts = self._matched(middles)
        self.splits = [
            [
                int(self._counts[self._segments(*pair)[0]].sum())
                for pair in zip(sides.of(plate), own, strict=False)
            ]
            for plate, own in zip(plates, middles, strict=True)
        ]
        """For each side of a plate that has not four: the elements up to its split."""

    def stations(self, line: int) -> Floats:
        own = self._lines[line]
        return own.stations(self._counts[self._starts[line] :][: len(own.knots) - 1])

    def free(self, line: int) -> tuple[float, float]:
        """The stretch between the bands at its ends."""
        own = self._lines[line]
        return own.knots[own.banded[0]], own.knots[-1 - own.banded[1]]

    def _banded(self, number: int, squeezes: Mapping[int, float]) -> _Line:
        length, reaches = self._model.curves[number].length, [np.zeros(1), np.zeros(1)]
        for half in (HalfLine(number, True), HalfLine(number, False)):
            if half not in self._model.owners:
                continue
            squeeze = squeezes.get(self._model.owners[half], 1.0)
            for end, met in enumerate(self._sides.crossed(half)[:: 1 if half.forward else -1]):
                if met and len(depths := self._sides.depths[met[0]]) > 1:
                    own = squeeze * depths / max(math.sin(met[1]), _SHARPEST)
                    reaches[end] = np.minimum(reaches[end], own) if reaches[end].any() else own
        # The longer band gives way first.
        shorter, room = min(each[-1] for each in reaches), _MOST_IN_BANDS * length
        most = max(room - shorter, room / 2)
        first, last = (each * most / max(each[-1], most) for each in reaches)
        return _Line([*first, *(length - last[::-1])], (len(first) - 1, len(last) - 1))

    def _free_knots(self, half: HalfLine) -> list[float]:
        """The knots outside its own plate's bands, in its own order."""
        start, end = self._sides.layers(half)
        knots = self._lines[half.line].knots[:: 1 if half.forward else -1]
        return knots[start : len(knots) - end]

    def _extents(self, plate: Plate) -> Floats:
        """Each side's free length, doubled if the plating runs on beyond one of its ends."""
        sides = self._sides.of(plate)
        lengths = np.array([sum(np.ptp(self._free_knots(half)) for half in x) for x in sides])
        is_slight = np.array([self._model.curves[side[0].line].is_slight for side in sides])
        return np.asarray(lengths * (1 + (np.roll(is_slight, 1) | np.roll(is_slight, -1))))

    def _size(self, plate: Plate, typical: float) -> None:
        model, extents, turns = self._model, self._extents(plate), {}
        for half in plate.loop:
            curve = model.curves[half.line]
            points = curve.at(np.linspace(0.0, curve.length, 9))
            normals = plate.surface.normal(plate.surface.plan_of(points))
            turns[half] = np.linalg.norm(np.diff(normals, axis=0), axis=1).sum() / curve.length
        across = (np.roll(extents, 1) + np.roll(extents, -1)) / 2
        for side, length, width in zip(self._sides.of(plate), extents, across, strict=True):
            # A narrow strip carries little, and must not set the size of all the rest.
            span = max(min(length, width), typical / 2)
            for half in side:
                line, rib = self._lines[half.line], model.walls_on(half)
                walls = [rib[0]] if rib else []
                first, largest = element_sizes(span, plate.plating, max(turns.values()), walls)
                largest = min(largest, _MOST_TURN / max(turns[half], 1e-12))
                line.largest = min(line.largest, largest)
                for end, met in enumerate(self._sides.crossed(half)[:: 1 if half.forward else -1]):
                    if met and not model.curves[met[0].line].is_slight:
                        line.firsts[end] = min(line.firsts[end], first)

    def _middle(self, side: list[HalfLine]) -> tuple[HalfLine, float]:
        """A knot near the middle of a side, which is made if there is none."""
        knots = [(half, knot) for half in side for knot in self._free_knots(half)]
        steps = [abs(b - a) * (one == other) for (one, a), (other, b) in pairwise(knots)]
        girths = np.cumsum([0.0, *steps])
        nearest = int(np.abs(girths - girths[-1] / 2).argmin())
        if abs(girths[nearest] / girths[-1] - 0.5) < _SNAP:
            return knots[nearest]
        last = int(np.searchsorted(girths, girths[-1] / 2)) - 1
        half, knot = knots[last]
        knot += float(girths[-1] / 2 - girths[last]) * (1 if half.forward else -1)
        line = self._lines[half.line]
        line.knots = sorted([*line.knots, knot])
        return half, knot

    def _segments(
        self, side: list[HalfLine], middle: tuple[HalfLine, float] | None = None
    ) -> tuple[list[int], list[int]]:
        """The numbers of those before its `middle`, and after."""
        numbers, split = list[int](), 0
        for half in side:
            knots, own = self._lines[half.line].knots, self._free_knots(half)
            if middle and middle[0] == half:
                split = len(numbers) + own.index(middle[1])
            numbers += (self._starts[half.line] + knots.index(min(x)) for x in pairwise(own))
        return numbers[:split], numbers[split:]

    def _opposites(
        self, plate: Plate, middles: list[tuple[HalfLine, float]]
    ) -> Iterator[tuple[list[int], list[int]]]:
        sides = self._sides.of(plate)
        if not middles:
            whole = [self._segments(side)[1] for side in sides]
            yield from zip(whole[:2], whole[2:], strict=True)
        halves = [self._segments(*pair) for pair in zip(sides, middles, strict=False)]
        for number in range(len(halves)):
            yield halves[number - 2][1], halves[number][0]

    def _matched(self, middles: list[list[tuple[HalfLine, float]]]) -> Indices:
        """The fewest elements on every segment, by integer programming."""
        segments = [(x, n) for x in self._lines.values() for n in range(len(x.knots) - 1)]
        least = np.array([line.least(n) for line, n in segments])
        most = np.array([np.inf if line.layers_of(n) else 1 for line, n in segments])
        pairs = [
            pair
            for each in zip(self._model.plates, middles, strict=True)
            for pair in self._opposites(*each)
        ]
        matrix = np.zeros((len(pairs), len(segments)))
        for row, (one, other) in zip(matrix, pairs, strict=True):
            row[one] += 1
            row[other] -= 1
        ones = np.ones(len(segments))
        found = milp(
            ones,
            constraints=LinearConstraint(matrix, 0, 0),
            integrality=np.ones(len(segments), dtype=np.intp),
            bounds=Bounds(least, most),
        )
        if found.x is None:
            raise SolveError("the meshes of its panels cannot be made to meet")
        return np.asarray(np.rint(found.x).astype(np.intp))
