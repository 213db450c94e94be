"""One plate's elements in its plan: a band along each rib, and four-sided patches within those.

A grid here has the points of the elements' geometry, so four steps to an element.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from meshing.arrays import Floats, Indices, cross, unit
from meshing.mesher.compartment.sides import PlateSides
from meshing.mesher.folding import GEOMETRY
from meshing.mesher.quads import GEOMETRY_ORDER, GEOMETRY_POINTS
from meshing.model.compartment import HalfLine, Plate, girths_of

STEPS = GEOMETRY_ORDER
_SOUND_ENOUGH = 0.25


def refined(ends: Floats) -> Floats:
    """With the geometry's points between them."""
    count = len(ends) - 1
    return np.interp(np.arange(STEPS * count + 1) / STEPS, np.arange(count + 1), ends)


def elements_of(grid: np.ndarray) -> np.ndarray:
    """(elements, 25, ...) from a grid (along, across, ...), row by row."""
    if min(grid.shape[:2]) == 1:
        return np.empty((0, (STEPS + 1) ** 2, *grid.shape[2:]), dtype=grid.dtype)
    windows = sliding_window_view(grid, (STEPS + 1, STEPS + 1), axis=(0, 1))[::STEPS, ::STEPS]
    return np.moveaxis(windows, (-2, -1), (2, 3)).reshape(-1, (STEPS + 1) ** 2, *grid.shape[2:])


class Covered(NamedTuple):
    """Elements of a band, with the place (elements, 25) of their points in that band's grid."""

    elements: Indices
    along: Indices
    across: Indices


@dataclass(frozen=True, eq=False)
class PlateGrids:
    """`stations` are those of the elements' ends along each of the plate's lines."""

    sides: PlateSides
    plate: Plate
    stations: Mapping[int, Floats]
    splits: Sequence[int]
    squeeze: float

    def _along(self, half: HalfLine) -> Floats:
        stations = refined(self.stations[half.line])
        return stations if half.forward else stations[-1] - stations[::-1]

    @cached_property
    def _rims(self) -> dict[HalfLine, tuple[Floats, Floats]]:
        """Its points, and there (n, 2, 2) the steps of 1 mm along it and inwards."""
        surface, found = self.plate.surface, {}
        for half in self.plate.loop:
            points, tangents = self.sides.model.walk(half, self._along(half))
            plan = surface.plan_of(points)
            inwards = unit(cross(surface.normal(plan), tangents))
            steps = [surface.plan_of(points + each) - plan for each in (tangents, inwards)]
            found[half] = plan, np.stack(steps, axis=1)
        return found

    def _block(self, half: HalfLine) -> Floats:
        """The grid in which its band crosses the one before. At no corner, it is one rung."""
        earlier = self.sides.before[half]
        (own, steps), (last, last_steps) = self._rims[half], self._rims[earlier]
        depths = refined(self.sides.depths[half])
        if half not in self.sides.corners:
            depths = np.minimum(depths, refined(self.sides.depths[earlier]))
            first, second = steps[0, 1], last_steps[-1, 1]
            mitre = (first + second) / max(1 + unit(first) @ unit(second), 0.5)
            return np.asarray(own[0] + self.squeeze * np.outer(depths, mitre))[None]
        count = STEPS * self.sides.layers(half)[0] + 1
        return np.asarray(own[:count, None] + (last[::-1][: len(depths)] - last[-1]))

    @cached_property
    def bands(self) -> dict[HalfLine, Floats]:
        """The grid over the whole length of each half line, from it inwards."""
        blocks, found = {half: self._block(half) for half in self.plate.loop}, {}
        for half, (rim, steps) in self._rims.items():
            following = self.sides.after[half]
            start, end = blocks[half], blocks[following]
            end = end.swapaxes(0, 1)[::-1] if following in self.sides.corners else end
            free = slice(len(start) - 1, len(rim) - len(end) + 1)
            rim, steps, stations = rim[free], steps[free], self._along(half)[free]
            shares = ((stations - stations[0]) / np.ptp(stations))[:, None, None]
            first = (start[-1] - rim[0]) @ np.linalg.inv(steps[0])
            last = (end[0] - rim[-1]) @ np.linalg.inv(steps[-1])
            strip = rim[:, None] + ((1 - shares) * first + shares * last) @ steps
            found[half] = np.concatenate([start[:-1], strip, end[1:]])
        return found

    @cached_property
    def elements(self) -> tuple[Floats, dict[HalfLine, Covered]]:
        """Their plan (elements, 25, 2), and those of each band."""
        plans, count = list[Floats](), 0
        parts: dict[HalfLine, list[Covered]] = {half: [] for half in self.bands}
        for half, band in self.bands.items():
            start, end = (STEPS * each for each in self.sides.layers(half))
            grid = band[: len(band) - end]
            along, across = map(elements_of, np.mgrid[: len(grid), : grid.shape[1]])
            numbers = count + np.arange(len(along))
            parts[half].append(Covered(numbers, along, across))
            earlier, in_block = self.sides.before[half], along.max(axis=1, initial=0) <= start
            behind = len(self.bands[earlier]) - 1 - across[in_block]
            parts[earlier].append(Covered(numbers[in_block], behind, along[in_block]))
            plans.append(elements_of(grid))
            count += len(numbers)
        plans += (elements_of(grid) for grid in self._patches())
        joined = {
            half: Covered(*map(np.concatenate, zip(*own, strict=True)))
            for half, own in parts.items()
        }
        return np.concatenate(plans), joined

    def _patches(self) -> Iterator[Floats]:
        """One if it has four sides. Else one at each corner, and they meet in its middle."""
        edges = [self._inner_edge(side) for side in self.sides.of(self.plate)]
        if not self.splits:
            yield _coons(edges[0], edges[1], edges[2][::-1], edges[3][::-1])
            return
        firsts = [edge[: STEPS * n + 1] for edge, n in zip(edges, self.splits, strict=True)]
        seconds = [edge[STEPS * n :] for edge, n in zip(edges, self.splits, strict=True)]
        splits = np.array([each[0] for each in seconds])
        # Beside a hollow side the mean is too near it, or even outside.
        centres = (
            splits.mean(axis=0) * (1 - share) + share * x for share in (0.3, 0.6) for x in splits
        )
        best, least = list[Floats](), -np.inf
        for centre in (splits.mean(axis=0), *centres):
            grids = _round(centre, firsts, seconds)
            if (own := soundness(np.concatenate([elements_of(x) for x in grids]))) > least:
                best, least = grids, own
            if least > _SOUND_ENOUGH:
                break
        yield from best

    def _inner_edge(self, side: list[HalfLine]) -> Floats:
        runs: list[Floats] = []
        for half in side:
            start, end = (STEPS * each for each in self.sides.layers(half))
            runs.append(self.bands[half][start + bool(runs) : len(self.bands[half]) - end, -1])
        return np.concatenate(runs)


def soundness(plan: Floats) -> float:
    """The least that an element's Jacobian falls to, as a share of its largest."""
    jacobians = np.linalg.det(GEOMETRY.gradients(GEOMETRY_POINTS) @ plan[:, None])
    return float((jacobians.min(axis=1) / np.abs(jacobians).max(axis=1)).min())


def _round(centre: Floats, firsts: Sequence[Floats], seconds: Sequence[Floats]) -> list[Floats]:
    """The patch at each corner, between the halves of two sides."""
    spokes = []
    for number, second in enumerate(seconds):
        beside = seconds[number - 1][::-1], firsts[(number + 1) % len(firsts)]
        shares = (_shares(beside[0]) + _shares(beside[1])) / 2
        spokes.append(second[0] + np.outer(shares, centre - second[0]))
    return [_coons(x, spokes[n], spokes[n - 1], seconds[n - 1][::-1]) for n, x in enumerate(firsts)]


def _shares(points: Floats) -> Floats:
    """Of the length, evenly within each element."""
    girths = girths_of(points)[::STEPS]
    return np.asarray(refined(girths) / girths[-1])


def _coons(bottom: Floats, right: Floats, top: Floats, left: Floats) -> Floats:
    """The grid between four edges, which run rightwards and upwards."""
    low, high = _shares(bottom)[:, None], _shares(top)[:, None]
    first, last = _shares(left)[None], _shares(right)[None]
    scale = 1 - (high - low) * (last - first)
    u, v = (low + first * (high - low)) / scale, (first + low * (last - first)) / scale
    u, v = u[..., None], v[..., None]
    corners = (1 - v) * ((1 - u) * bottom[0] + u * bottom[-1]) + v * (
        (1 - u) * top[0] + u * top[-1]
    )
    ruled = (1 - v) * bottom[:, None] + v * top[:, None] + (1 - u) * left + u * right
    return np.asarray(ruled - corners)
