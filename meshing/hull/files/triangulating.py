"""Quadratic triangles on a patch: its outline filled, and then halved and flipped until they fit.

Triangles are kept in the patch's plan, where they cannot overlap, and are judged in space.
"""

import numpy as np
import shapely
from scipy.spatial import KDTree

from meshing.arrays import Floats, Indices, Mask
from meshing.hull.errors import HullError
from meshing.hull.files.nurbs import norms
from meshing.hull.files.rims import QUARTERS, FacePatch, lengths_of, too_coarse
from meshing.hull.skin import Skin, directions, dots, unmarked

_MOST_ROUNDS = 80
_MOST_FLIPS = 100
_MOST_TRIANGLES = 200_000
_STEP = 1e-4


def triangulated(patch: FacePatch, size: float) -> Skin:
    mesh = _Mesh(patch, patch.sides(size))
    for _ in range(_MOST_ROUNDS):
        mesh.flip()
        plan = mesh.along_sides()
        own = np.flatnonzero(mesh.twins < np.arange(len(plan)))
        points = np.empty((*plan.shape[:2], 3))
        points[own] = patch.points(plan[own])
        paired = own[mesh.twins[own] >= 0]
        points[mesh.twins[paired]] = points[paired, ::-1]
        _even_out(mesh, plan, points)
        is_coarse = too_coarse(points, size).reshape(-1, 3).any(axis=1) | mesh.overturned(size / 20)
        middles = plan[:, 2]
        if not mesh.halve(is_coarse, lengths_of(points), middles):
            bulges = points[:, 2] - (points[:, 0] + points[:, 4]) / 2
            skin = unmarked(
                mesh.triangles, points[:, 0].reshape(-1, 3, 3), bulges.reshape(-1, 3, 3)
            )
            return skin.subset(skin.areas > 1e-12 * size**2)
        if len(mesh.triangles) > _MOST_TRIANGLES:
            break
    raise HullError("it is too intricate")


def _even_out(mesh: "_Mesh", plan: Floats, points: Floats) -> None:
    """Where a surface's pace changes fast, as at stacked control points, a side that is straight
    in the plan would double back as a parabola. Its points are moved to lie over its chord."""
    chords, bulges = points[:, 4] - points[:, 0], points[:, 2] - points[:, ::4].mean(axis=1)
    is_uneven = np.abs(dots(bulges, chords)) > dots(chords, chords) / 25
    uneven = np.flatnonzero(is_uneven & (mesh.twins > np.arange(len(plan))))
    on_chords = points[uneven, :1] + chords[uneven, None] * QUARTERS[1:4, None]
    nearest = mesh.patch.nearest(on_chords.reshape(-1, 3), plan[uneven, 1:4].reshape(-1, 2))
    nearest = nearest.reshape(-1, 3, 2)
    found = mesh.patch.points(nearest)
    is_flat = norms(found - on_chords).max(axis=1) < norms(chords[uneven]) / 20
    moved = uneven[is_flat]
    for array, new in ((plan, nearest), (points, found)):
        array[moved, 1:4], array[mesh.twins[moved], 1:4] = new[is_flat], new[is_flat, ::-1]


class _Mesh:
    """Sides are numbered as in a `Skin`."""

    def __init__(self, patch: FacePatch, rings: list[Floats]) -> None:
        self.patch = patch
        outline = patch.outline(rings)
        self.plan = np.unique(shapely.get_coordinates(outline), axis=0)
        self.frames = self._frames(self.plan)
        numbers = KDTree(self.plan)
        filling = shapely.get_coordinates(shapely.constrained_delaunay_triangles(outline))
        triangles = np.asarray(numbers.query(filling.reshape(-1, 4, 2)[:, :3])[1], dtype=np.intp)
        # They all turn one way, which a flat one would not show by itself.
        is_clockwise = _areas(*self.plan[triangles.T]).sum() < 0
        self.triangles = triangles[:, ::-1].copy() if is_clockwise else triangles
        self.places = np.full((self.triangles.size, 2), np.nan)
        """For each side on the rim, the places of its ends."""
        self.twins = self._twins()
        spans: dict[tuple[int, int], Floats] = {}
        for ring in rings:
            starts = np.asarray(numbers.query(patch.rim(ring[:-1]))[1])
            ends = zip(starts, np.roll(starts, -1), strict=True)
            spans |= dict(zip(ends, np.column_stack([ring[:-1], ring[1:]]), strict=True))
        on_rim = np.flatnonzero(self.twins < 0)
        pairs = list(zip(*self._corners(on_rim)[:2], strict=True))
        if set(pairs) != {(start, end) for start, end in spans if start != end}:
            raise HullError("its outline cannot be divided")
        self.places[on_rim] = [spans[pair] for pair in pairs]

    def along_sides(self) -> Floats:
        """(sides, 5, 2): the plan at `QUARTERS`."""
        start, end = self.plan[self._corners(np.arange(self.triangles.size))[:2], None]
        plan = start + (end - start) * QUARTERS[:, None]
        places = self.places[self.twins < 0]
        plan[self.twins < 0, 1:4] = self.patch.rim(places[:, :1] + np.diff(places) * QUARTERS[1:4])
        return np.asarray(plan)

    def flip(self) -> None:
        """Towards Delaunay's triangles, with angles as they are in space."""
        changed = np.ones(len(self.triangles), dtype=bool)
        for _ in range(_MOST_FLIPS):
            sides = np.flatnonzero(self.twins > np.arange(len(self.twins)))
            sides = sides[changed[sides // 3] | changed[self.twins[sides] // 3]]
            quads = np.vstack([self._corners(sides), self._corners(self.twins[sides])[2]])
            a, b, c, d = self.plan[quads]
            least = 1e-6 * (_areas(a, b, c) + _areas(b, a, d))
            gains = self._gains(quads)
            wanted = (gains > 1e-3) & (np.minimum(_areas(c, a, d), _areas(d, b, c)) > least)
            if not wanted.any():
                return
            changed[:] = False
            changed[sides[wanted] // 3] = changed[self.twins[sides[wanted]] // 3] = True
            chosen = np.flatnonzero(wanted)[self._apart(sides[wanted], gains[wanted])]
            (i, j, k, m), own, other = quads[:, chosen], sides[chosen], self.twins[sides[chosen]]
            jk, ki, im, mj = (self.places[_turned(s, n)] for s in (own, other) for n in (1, 2))
            inner = np.full_like(jk, np.nan)
            self._put(own // 3, (k, i, m), (ki, im, inner))
            self._put(other // 3, (m, j, k), (mj, jk, inner))
            self.twins = self._twins()

    def overturned(self, least: float) -> Mask:
        """Triangles longer than `least` whose corners in space turn against the surface."""
        points, along, across = np.moveaxis(self.frames[self.triangles], 2, 0)
        normals = directions(np.cross(along, across)).sum(axis=1)
        chords = np.roll(points, -1, axis=1) - points
        is_against = dots(np.cross(chords[:, 0], chords[:, 1]), normals) < 0
        return np.asarray(is_against & (norms(chords).max(axis=1) > least))

    def halve(self, is_coarse: Mask, lengths: Floats, middles: Floats) -> bool:
        """Splits the longest sides of coarse triangles. False if there is none to split."""
        coarse = np.flatnonzero(is_coarse)
        sides = 3 * coarse + lengths.reshape(-1, 3)[coarse].argmax(axis=1)
        sides = np.unique(np.maximum(sides, self.twins[sides]))
        # A middle that is off its chord could turn a triangle over.
        a, b, c = self.plan[self._corners(np.arange(len(middles)))]
        fits = np.minimum(_areas(a, middles, c), _areas(middles, b, c)) > 0.01 * _areas(a, b, c)
        fits &= fits[self.twins] | (self.twins < 0)
        middles = np.where(fits[:, None], middles, (a + b) / 2)
        sides = sides[fits[sides] | (self.twins[sides] >= 0)]
        sides = sides[self._apart(sides, lengths[sides])]
        if not len(sides):
            return False
        added = len(self.plan) + np.arange(len(sides))
        self.plan = np.vstack([self.plan, middles[sides]])
        self.frames = np.vstack([self.frames, self._frames(middles[sides])])
        is_inner = self.twins[sides] >= 0
        sides = np.append(sides, self.twins[sides[is_inner]])
        (i, j, k), m = self._corners(sides), np.append(added, added[is_inner])
        ij, jk, ki = (self.places[_turned(sides, n)] for n in range(3))
        thirds = np.column_stack([ij[:, 0], ij.mean(axis=1), ij[:, 1]])
        inner, new = np.full_like(ij, np.nan), len(self.triangles) + np.arange(len(sides))
        self.triangles = np.pad(self.triangles, ((0, len(sides)), (0, 0)))
        self.places = np.pad(self.places, ((0, 3 * len(sides)), (0, 0)))
        self._put(sides // 3, (i, m, k), (thirds[:, :2], inner, ki))
        self._put(new, (m, j, k), (thirds[:, 1:], jk, inner))
        self.twins = self._twins()
        return True

    def _put(self, rows: Indices, corners: tuple[Indices, ...], places: tuple[Floats, ...]) -> None:
        self.triangles[rows] = np.column_stack(corners)
        self.places.reshape(-1, 3, 2)[rows] = np.stack(places, axis=1)

    def _corners(self, sides: Indices) -> Indices:
        """(3, n): each side's start and end, and the vertex that faces it."""
        return self.triangles.ravel()[_turned(sides, np.arange(3)[:, None])]

    def _twins(self) -> Indices:
        """For each side, the other one on its edge, or −1."""
        starts, ends = self.triangles.ravel(), self.triangles[:, [1, 2, 0]].ravel()
        edges = np.minimum(starts, ends) * len(self.plan) + np.maximum(starts, ends)
        order = np.argsort(edges)
        same = np.flatnonzero(np.diff(edges[order]) == 0)
        twins = np.full(len(edges), -1)
        twins[order[same]], twins[order[same + 1]] = order[same + 1], order[same]
        return twins

    def _apart(self, sides: Indices, merits: Floats) -> Mask:
        """Some of `sides`, the best first, of which no two touch one triangle."""
        twins = self.twins[sides]
        touched = np.stack([sides, np.where(twins < 0, sides, twins)]) // 3
        # Merits that are nearly alike are shuffled, or a row of them would go one at a time.
        ranks = np.argsort(np.argsort(merits * (1 + sides * 0.618034 % 1 / 3)))
        best = np.full(len(self.triangles), -1)
        np.maximum.at(best, touched.ravel(), np.tile(ranks, 2))
        return np.asarray((best[touched] == ranks).all(axis=0))

    def _gains(self, quads: Indices) -> Floats:
        """For sides a-b between c and d: above zero if the angles at c and d exceed 180°."""
        plan, slopes = self.plan[quads], self.frames[quads, 1:]
        # Where the surface is nearly flat its points tell best. Elsewhere its mean metric must do.
        normals = directions(np.cross(slopes[..., 0, :], slopes[..., 1, :]))
        normal = normals.mean(axis=0)
        is_flat = (norms(normal) > 0.95) & (np.ptp(plan, axis=0).max(axis=1) < 0.5)
        metrics = np.einsum("qnik,qnjk->nij", slopes, slopes)
        scale = np.sqrt(np.abs(metrics[:, 0, 0] * metrics[:, 1, 1] - metrics[:, 0, 1] ** 2))
        points, angles = self.frames[quads, 0], np.zeros(quads.shape[1])
        for apex, ends in ((2, [0, 1]), (3, [1, 0])):
            flat, arms = plan[ends] - plan[apex], points[ends] - points[apex]
            sines = np.where(is_flat, dots(np.cross(*arms), normal), scale * _crossed(*flat))
            by_metric = np.einsum("ni,nij,nj->n", flat[0], metrics, flat[1])
            cosines = np.where(is_flat, dots(*arms), by_metric)
            # A triangle that is turned over has an angle of over 180°.
            angles += (np.arctan2(sines, cosines) + np.pi / 2) % (2 * np.pi) - np.pi / 2
        return angles - np.pi

    def _frames(self, plan: Floats) -> Floats:
        """(n, 3, 3): the point and two slopes, taken a little way in since the patch has an end."""
        at = (plan + 8 * _STEP * (0.5 - plan))[:, None]
        slopes = self.patch.points(at + _STEP * np.eye(2)) - self.patch.points(at)
        return np.concatenate([self.patch.points(plan)[:, None], slopes], axis=1)


def _turned(sides: Indices, steps: Indices | int) -> Indices:
    return np.asarray(sides - sides % 3 + (sides + steps) % 3)


def _areas(a: Floats, b: Floats, c: Floats) -> Floats:
    return _crossed(b - a, c - a) / 2


def _crossed(first: Floats, second: Floats) -> Floats:
    return np.asarray(first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0])
