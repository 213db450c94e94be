"""A smooth patch of a surface, laid out in a plane, and its outline divided into sides."""

import numpy as np
import shapely

from meshing.arrays import Floats, Mask
from meshing.hull.errors import HullError
from meshing.hull.files.nurbs import Nurbs, divided, grid, middles, norms
from meshing.hull.files.parts import FINEST, SIDES_PER_TURN, bounds_of
from meshing.hull.files.trimming import collapsed_sides
from meshing.hull.skin import directions, dots

QUARTERS = np.linspace(0, 1, 5)
_LONGEST = 1.3
"""Of the size, which halving then gives on average."""
_MOST_MISS = 1 / 2000
_MOST_PASSES = 24


class FacePatch:
    """The plan is the parameter plane, pinched to a point at each side that is one in space.

    A place on the rim is a distance along it in space, with one ring counted after another.
    """

    def __init__(
        self,
        surface: Nurbs,
        box: Floats,
        polygon: shapely.Polygon,
        smooth: Floats,
        tolerance: float,
    ) -> None:
        self._surface, self._box, self._tolerance = surface, box, tolerance
        self.area, self.bounds = _measured(surface, polygon)
        poles = collapsed_sides(surface, box, tolerance)
        self._axis = poles[0][0] if poles else 0
        self._poles = [end for axis, end in poles if axis == self._axis]
        rings, places, self.corners, start = [], [], [], 0.0
        for ring in shapely.get_rings(shapely.orient_polygons(polygon)):
            given = shapely.get_coordinates(ring)
            is_corner = ~np.isin(given @ (1, 1j), smooth @ (1, 1j))
            is_corner[0] = is_corner[-1] = True
            counts = np.ceil(256 * norms(np.diff(given, axis=0) / (box[1] - box[0])) + 1e-9)
            dense = divided(given, counts.astype(np.intp))
            steps = norms(np.diff(surface(dense), axis=0))
            steps += tolerance * norms(np.diff(self._to_plan(dense), axis=0))
            along = start + np.append(0, np.cumsum(steps))
            corners = along[np.append(0, np.cumsum(counts)).astype(np.intp)[is_corner]]
            # Corners that all but coincide are one.
            corners = corners[:-1][np.diff(corners) > tolerance / 100]
            self.corners.append(np.concatenate([[start], corners[1:], along[-1:]]))
            rings.append(dense)
            places.append(along)
            start = along[-1] + tolerance
        self._rim, self._places = np.vstack(rings), np.concatenate(places)

    def points(self, plan: Floats) -> Floats:
        return self._surface(self._from_plan(plan))

    def nearest(self, points: Floats, plan: Floats) -> Floats:
        """Where the surface comes nearest to `points`, sought from `plan`."""
        at, _ = self._surface.nearest(points, self._from_plan(plan), self._box, self._tolerance)
        return self._to_plan(at)

    def rim(self, places: Floats) -> Floats:
        """In the plan."""
        at = [np.interp(places, self._places, column) for column in self._rim.T]
        return self._to_plan(np.stack(at, axis=-1))

    def sides(self, size: float) -> list[Floats]:
        """For each ring, the places that divide it, from its start round to its start again."""
        rings = []
        for places in self.corners:
            counts = np.ceil(np.diff(places) / size).astype(np.intp)
            places = divided(places, np.maximum(counts, 4 if len(counts) < 3 else 1))
            for _ in range(_MOST_PASSES):
                along = places[:-1, None] + np.diff(places)[:, None] * QUARTERS
                split = too_coarse(self.points(self.rim(along)), size, is_rim=True)
                if not split.any():
                    break
                places = np.union1d(places, middles(places)[split])
            rings.append(places)
        return self._untangled(rings)

    def outline(self, rings: list[Floats]) -> shapely.Polygon:
        outer, *holes = (self.rim(places[:-1]) for places in rings)
        return shapely.Polygon(outer, holes)

    def _untangled(self, rings: list[Floats]) -> list[Floats]:
        """Where a patch is narrow, the chords of its two edges may cross."""
        for _ in range(8):
            if self.outline(rings).is_valid:
                return rings
            ends = [np.column_stack([ring[:-1], np.append(ring[1:-1], ring[0])]) for ring in rings]
            chords = np.asarray(shapely.linestrings(self.rim(np.vstack(ends))))
            crossing = np.zeros(len(chords), dtype=bool)
            crossing[shapely.STRtree(chords).query(chords, "crosses")[0]] = True
            by_ring = np.split(crossing | ~crossing.any(), np.cumsum([len(e) for e in ends[:-1]]))
            rings = [np.union1d(r, middles(r)[s]) for r, s in zip(rings, by_ring, strict=True)]
        raise HullError("its edges cross")

    def _from_plan(self, plan: Floats) -> Floats:
        shares = plan.copy()
        shares[..., 1 - self._axis] = 0.5 + (plan[..., 1 - self._axis] - 0.5) / self._widths(plan)
        return np.asarray(self._box[0] + np.clip(shares, 0, 1) * (self._box[1] - self._box[0]))

    def _to_plan(self, at: Floats) -> Floats:
        plan = (at - self._box[0]) / (self._box[1] - self._box[0])
        plan[..., 1 - self._axis] = 0.5 + (plan[..., 1 - self._axis] - 0.5) * self._widths(plan)
        return np.asarray(plan)

    def _widths(self, plan: Floats) -> Floats:
        widths = np.ones(plan.shape[:-1])
        for end in self._poles:
            widths *= np.maximum(np.abs(plan[..., self._axis] - end), 1e-150)
        return widths


def _measured(surface: Nurbs, polygon: shapely.Polygon) -> tuple[float, Floats]:
    """Its area in space, by cells that owe nothing to the mesh, and its bounds."""
    low, high = np.reshape(polygon.bounds, (2, 2))
    stations = []
    for axis in (0, 1):
        breaks = surface.breaks(axis)
        within = breaks[(breaks > low[axis]) & (breaks < high[axis])]
        stations.append(np.union1d(within, np.linspace(low[axis], high[axis], 13)))
    nodes = grid(*stations)
    starts, ends = nodes[:-1, :-1].reshape(-1, 2).T, nodes[1:, 1:].reshape(-1, 2).T
    cells = np.asarray(shapely.box(*starts, *ends))
    shapely.prepare(polygon)
    cut = ~shapely.covers(polygon, cells)
    cells[cut] = shapely.intersection(cells[cut], polygon)
    cells = cells[shapely.area(cells) > 0]
    centres = shapely.get_coordinates(shapely.centroid(cells))
    area = float(shapely.area(cells) @ norms(surface.area_vectors(centres)))
    return area, bounds_of(surface(shapely.get_coordinates(cells)))


def lengths_of(points: Floats) -> Floats:
    """Of sides given by their `points` (n, 5, 3) at `QUARTERS`."""
    return np.asarray(norms(np.diff(points, axis=1)).sum(axis=1))


def too_coarse(points: Floats, size: float, is_rim: bool = False) -> Mask:
    """Whether each such side is too long, turns too far, or is too unlike a parabola."""
    start, early, middle, late, end = points.swapaxes(0, 1)
    lengths, along = lengths_of(points), directions(end - start)
    bulges = middle - (start + end) / 2
    turns = 8 * norms(bulges) / np.maximum(lengths, 1e-300) / (2 * np.pi / SIDES_PER_TURN)
    misses = np.stack([early - (3 * start + end) / 4, late - (start + 3 * end) / 4]) - 0.75 * bulges
    worst = norms(misses - dots(misses, along)[..., None] * along).max(axis=0)
    return np.asarray(
        (lengths > _LONGEST * size)
        | ((turns > _LONGEST) & (lengths > _LONGEST * FINEST * size))
        | ((worst > _MOST_MISS * size) & (lengths > FINEST * size / 2))
        | (is_rim & ((turns > 4) | (worst > 4 * _MOST_MISS * size)) & (lengths > size / 100))
    )
