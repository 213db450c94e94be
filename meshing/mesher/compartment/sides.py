"""Each plate's corners and sides, and the depths at which the mesh follows each side."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.cluster.hierarchy import DisjointSet

from meshing.arrays import Floats, cross
from meshing.errors import SolveError
from meshing.mesher.folding import SAME_LINE
from meshing.model.compartment import CompartmentModel, HalfLine, Plate

_BLUNTEST, _BLUNTEST_IF_NEEDED = np.radians([155.0, 174.0])
"""Of a corner. At a blunter node the side runs on."""


def angles_of(model: CompartmentModel, plate: Plate) -> Floats:
    """The plate's angle at the start of each of its half lines."""
    ends = [model.walk(half, np.array([0, model.curves[half.line].length])) for half in plate.loop]
    points, tangents = np.array(ends).swapaxes(0, 1)
    normals = plate.surface.normal(plate.surface.plan_of(points[:, 0]))
    arriving, leaving = np.roll(tangents[:, 1], 1, axis=0), tangents[:, 0]
    sines = (cross(arriving, leaving) * normals).sum(axis=1)
    turns = np.arctan2(sines, (arriving * leaving).sum(axis=1))
    # Lines that touch at a cusp may seem to cross there.
    return np.asarray(np.pi - np.where(turns < -0.9 * np.pi, -turns, turns))


@dataclass(frozen=True, eq=False)
class PlateSides:
    model: CompartmentModel

    @cached_property
    def corners(self) -> dict[HalfLine, float]:
        """The half lines that start at a corner of their plate, with its angle."""
        found: dict[HalfLine, float] = {}
        for plate in self.model.plates:
            angles = angles_of(self.model, plate)
            if len(angles) < 3 or (third := np.sort(angles)[2]) > _BLUNTEST_IF_NEEDED:
                raise SolveError("a panel has fewer than three corners")
            pairs = zip(plate.loop, angles.tolist(), strict=True)
            found |= {half: angle for half, angle in pairs if angle <= max(_BLUNTEST, third)}
        return found

    @cached_property
    def before(self) -> dict[HalfLine, HalfLine]:
        loops = (plate.loop for plate in self.model.plates)
        return {half: loop[n - 1] for loop in loops for n, half in enumerate(loop)}

    @cached_property
    def after(self) -> dict[HalfLine, HalfLine]:
        return {earlier: half for half, earlier in self.before.items()}

    def of(self, plate: Plate) -> list[list[HalfLine]]:
        """From corner to corner."""
        first = next(n for n, half in enumerate(plate.loop) if half in self.corners)
        sides: list[list[HalfLine]] = []
        for half in (*plate.loop[first:], *plate.loop[:first]):
            sides += [[]] * (half in self.corners)
            sides[-1].append(half)
        return sides

    @cached_property
    def depths(self) -> dict[HalfLine, Floats]:
        """From 0. Bands that meet have as many, so that their meshes join."""
        own = {half: self._own_depths(half) for half in self.before}
        joined = DisjointSet(own)
        for half in own.keys() - self.corners.keys():
            joined.merge(half, self.before[half])
        banded = {half for side in joined.subsets() if any(own[x] for x in side) for half in side}
        for half in self.corners:
            here, beyond = self.before[half], self.after.get(half.twin)
            if beyond and beyond in self.corners and {here, beyond} <= banded:
                joined.merge(here, beyond)
        found: dict[HalfLine, Floats] = {}
        for group in joined.subsets():
            # Ribs of one shape meet web to web and toe to toe, whatever their widths.
            if len({self._form(half) for half in group}) == 1:
                found |= {half: np.array([0.0, *sorted(own[half])]) for half in group}
                continue
            kept = [0.0]
            for depth in sorted(depth for half in group for depth in own[half]):
                kept += [depth] * (depth - kept[-1] >= SAME_LINE)
            found |= dict.fromkeys(group, np.array(kept))
        return found

    def _own_depths(self, half: HalfLine) -> list[float]:
        if not (rib := self.model.walls_on(half)):
            return []
        walls, sign = rib
        return [sign * offset for offset in walls.lines if sign * offset >= SAME_LINE]

    def _form(self, half: HalfLine) -> tuple[tuple[bool, bool], ...]:
        """For each of its own depths: whether a web stands there, and whether a toe lies there."""
        if not (rib := self.model.walls_on(half)):
            return ()
        walls, sign = rib
        depths = sorted(self._own_depths(half))
        return tuple((sign * depth in walls.feet, depth == walls.toe) for depth in depths)

    def crossed(self, half: HalfLine) -> list[tuple[HalfLine, float] | None]:
        """At its start and its end: the half line that it meets at a corner, and the angle."""
        following = self.after[half]
        return [
            (self.before[half], self.corners[half]) if half in self.corners else None,
            (following, self.corners[following]) if following in self.corners else None,
        ]

    def layers(self, half: HalfLine) -> tuple[int, int]:
        """How many of its first and its last elements lie in the bands that it meets."""
        start, end = (len(self.depths[x[0]]) - 1 if x else 0 for x in self.crossed(half))
        return start, end
