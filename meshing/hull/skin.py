"""A hull's surface as curved (quadratic) triangles, which can be split without changing shape."""

from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np
from scipy.sparse import coo_array, csr_array
from scipy.sparse.csgraph import connected_components

from meshing.arrays import Floats, Indices, Mask

SMOOTH, SEAM, CORNER, ROUND, OPEN, UNSURE, FIRST_CUT = range(7)
"""Marks of edges. From `CORNER` on they are supports; frames and stringers count from the last.

On a whole hull a `SEAM` is a corner that supports nothing, and a `ROUND` is the crest of a tight
one that is not sharp. An `UNSURE` edge is an open one beyond which plating seems to be missing.
"""

_NEXT = np.array([1, 2, 0])
_GAUSS = np.array([[4, 1, 1], [1, 4, 1], [1, 1, 4]]) / 6
# The plastic number's sequence fills a square evenly, and is the same on every run.
_STEPS = np.array([0.7548776662466927, 0.5698402909980532])


@dataclass(frozen=True, eq=False)
class Skin:
    """Side k of triangle t runs from corner k to corner k + 1, and has the number 3·t + k.

    `vertices` only say what is joined to what. Each triangle keeps its own `corners`, so that
    sewing a gap moves nothing.
    """

    vertices: Indices
    corners: Floats
    bulges: Floats
    """(triangles, 3, 3): how far the middle of each side stands off its chord."""
    marks: Indices
    sags: Floats
    """For each triangle, how far the flat facet that it came from was bent. Cutting keeps it."""

    def __len__(self) -> int:
        return len(self.vertices)

    def subset(self, chosen: Indices | Mask) -> "Skin":
        return Skin(*(getattr(self, field.name)[chosen] for field in fields(self)))

    def beside(self, *others: "Skin") -> "Skin":
        """All the skins, not joined."""
        skins = [self]
        for other in others:
            skins.append(replace(other, vertices=other.vertices + skins[-1].vertices.max() + 1))
        return _stacked(*skins)

    def transformed(self, matrix: Floats, shift: Floats | float = 0.0) -> "Skin":
        """`matrix` may turn, mirror and scale, but not stretch."""
        corners, bulges = self.corners @ matrix.T + shift, self.bulges @ matrix.T
        sags = self.sags * np.linalg.norm(matrix[0])
        return replace(self, corners=corners, bulges=bulges, sags=sags)

    def flipped(self, chosen: Mask) -> "Skin":
        """The same skin with the normals of the `chosen` triangles reversed."""
        rows = np.arange(len(self))[:, None]
        corners = rows, np.where(chosen[:, None], [0, 2, 1], [0, 1, 2])
        sides = rows, np.where(chosen[:, None], [2, 1, 0], [0, 1, 2])
        return Skin(
            self.vertices[corners],
            self.corners[corners],
            self.bulges[sides],
            self.marks[sides],
            self.sags,
        )

    def position(self, triangles: Indices, weights: Floats) -> Floats:
        """The points with the barycentric `weights` (n, 3), one in each of `triangles`."""
        flat = np.einsum("nk,nki->ni", weights, self.corners[triangles])
        bent = np.einsum("nk,nki->ni", 4 * weights * weights[:, _NEXT], self.bulges[triangles])
        return np.asarray(flat + bent)

    def spread(self, count: int) -> tuple[Indices, Floats]:
        """The triangles and the weights of `count` points that cover the skin evenly."""
        shares = np.cumsum(self.areas) / self.areas.sum()
        square = (0.5 + np.arange(count)[:, None] * _STEPS) % 1
        pairs = np.where(square.sum(axis=1, keepdims=True) > 1, 1 - square, square)
        triangles = np.searchsorted(shares, (np.arange(count) + 0.5) / count)
        return triangles, np.column_stack([pairs, 1 - pairs.sum(axis=1)])

    def once(self, sides: Indices) -> Indices:
        """Of the `sides` that are one edge, the first."""
        return np.asarray(sides[np.unique(self.edges[sides], return_index=True)[1]])

    def area_vectors(self, triangles: Indices, weights: Floats) -> Floats:
        """Normals at those points, each as long as the triangle's area seems there."""
        pulls = 4 * weights[:, _NEXT, None] * self.bulges[triangles]
        pulls += np.roll(4 * weights[:, :, None] * self.bulges[triangles], 1, axis=1)
        slopes = self.corners[triangles] + pulls
        return np.cross(slopes[:, 1] - slopes[:, 0], slopes[:, 2] - slopes[:, 0]) / 2

    def along(self, sides: Indices, fractions: Floats | float) -> Floats:
        """One point on each of `sides`."""
        return self.position(sides // 3, _side_weights(sides, fractions))

    def normals_along(self, sides: Indices, fractions: Floats | float = 0.5) -> Floats:
        return directions(self.area_vectors(sides // 3, _side_weights(sides, fractions)))

    def onward(self, sides: Indices) -> Floats:
        """The direction in which the plating would run on beyond each of `sides`."""
        return np.cross(directions(self.chords[sides]), self.normals_along(sides))

    def both(self, chosen: Mask) -> Mask:
        """For each of `pairs`, whether both its triangles are `chosen`."""
        return np.asarray(chosen[self.pairs // 3].all(axis=0))

    def linked(self, chosen: Mask | slice = slice(None)) -> Indices:
        """For each triangle, the number of its group: those joined by the `chosen` of `pairs`."""
        return groups(len(self), *(self.pairs[:, chosen] // 3))

    @cached_property
    def open_sides(self) -> Indices:
        return np.flatnonzero(self.sharers == 1)

    @cached_property
    def chords(self) -> Floats:
        """(sides, 3)"""
        return (self.corners[:, _NEXT] - self.corners).reshape(-1, 3)

    @cached_property
    def lengths(self) -> Floats:
        return np.asarray(np.linalg.norm(self.chords, axis=1))

    @cached_property
    def areas(self) -> Floats:
        every = np.arange(len(self))
        vectors = [self.area_vectors(every, np.tile(point, (len(self), 1))) for point in _GAUSS]
        return np.asarray(np.linalg.norm(vectors, axis=2).mean(axis=0))

    @cached_property
    def centres(self) -> Floats:
        return np.asarray(self.corners.mean(axis=1) + self.bulges.sum(axis=1) / 3)

    @cached_property
    def normals(self) -> Floats:
        return directions(self.area_vectors(np.arange(len(self)), np.full((len(self), 3), 1 / 3)))

    @cached_property
    def bounds(self) -> Floats:
        """The least and the greatest x, y and z."""
        middles = self.corners.reshape(-1, 3) + self.chords / 2 + self.bulges.reshape(-1, 3)
        points = np.vstack([self.corners.reshape(-1, 3), middles])
        return np.array([points.min(axis=0), points.max(axis=0)])

    @property
    def size(self) -> float:
        return float(np.ptp(self.bounds, axis=0).max())

    @property
    def starts(self) -> Indices:
        return self.vertices.ravel()

    @cached_property
    def ends(self) -> Indices:
        return self.vertices[:, _NEXT].ravel()

    @cached_property
    def points(self) -> Floats:
        """One position for each vertex number."""
        points = np.zeros((self.vertices.max() + 1, 3))
        points[self.starts] = self.corners.reshape(-1, 3)
        return points

    @cached_property
    def edges(self) -> Indices:
        """For each side, the number of the edge that it lies on."""
        low, high = np.minimum(self.starts, self.ends), np.maximum(self.starts, self.ends)
        return np.unique(low * (high.max() + 1) + high, return_inverse=True)[1]

    @cached_property
    def sharers(self) -> Indices:
        """For each side, how many triangles meet on its edge."""
        return np.bincount(self.edges)[self.edges]

    @cached_property
    def sides_by_edge(self) -> csr_array:
        """(edges, sides): true where the side lies on the edge."""
        sides = np.arange(len(self.edges))
        return csr_array((np.ones(len(sides), dtype=bool), (self.edges, sides)))

    @cached_property
    def pairs(self) -> Indices:
        """(2, n): the two sides on each edge where just two triangles meet."""
        shared = np.flatnonzero(self.sharers == 2)
        return shared[np.argsort(self.edges[shared], kind="stable")].reshape(-1, 2).T

    def split(self, sides: Indices, fractions: Floats) -> tuple["Skin", Indices]:
        """The skin with a vertex on each of `sides`, at most one an edge, and their numbers."""
        added = self.vertices.max() + 1 + np.arange(len(sides))
        request = np.full(self.edges.max() + 1, -1)
        request[self.edges[sides]] = np.arange(len(sides))
        asked = request[self.edges]
        if not len(sides):
            return self, added
        same_sense = self.starts == self.starts[sides[asked]]
        places = np.where(same_sense, fractions[asked], 1 - fractions[asked]).reshape(-1, 3)
        pending = np.where(asked >= 0, added[asked], -1).reshape(-1, 3)
        skin, finished = self, []
        while (busy := np.asarray((pending >= 0).any(axis=1))).any():
            finished.append(skin.subset(~busy))
            skin, pending, places = _bisected(skin.subset(busy), pending[busy], places[busy])
        return _stacked(*finished, skin), added


def _bisected(skin: Skin, pending: Indices, places: Floats) -> tuple[Skin, Indices, Floats]:
    """Each triangle a, b, c as a, m, c and m, b, c, where m is on its longest pending side."""
    first = np.where(pending >= 0, skin.lengths.reshape(-1, 3), -1.0).argmax(axis=1)
    turned = np.arange(len(skin))[:, None], (first[:, None] + np.arange(3)) % 3
    (a, b, c), (ab, bc, ca) = (v[turned].swapaxes(0, 1) for v in (skin.corners, skin.bulges))
    (i, j, k), (on_ab, on_bc, on_ca) = skin.vertices[turned].T, skin.marks[turned].T
    (new, new_bc, new_ca), (at_ab, at_bc, at_ca) = pending[turned].T, places[turned].T
    t = at_ab[:, None]
    m = (1 - t) * a + t * b + 4 * t * (1 - t) * ab
    mc = t * bc + (1 - t) * ca - t * (1 - t) * ab
    inner, done = np.full_like(i, SMOOTH), np.full_like(i, -1)
    halves = _stacked(
        Skin(
            np.stack([i, new, k], 1),
            np.stack([a, m, c], 1),
            np.stack([t**2 * ab, mc, ca], 1),
            np.stack([on_ab, inner, on_ca], 1),
            skin.sags,
        ),
        Skin(
            np.stack([new, j, k], 1),
            np.stack([m, b, c], 1),
            np.stack([(1 - t) ** 2 * ab, bc, mc], 1),
            np.stack([on_ab, on_bc, inner], 1),
            skin.sags,
        ),
    )
    still = np.vstack([np.stack([done, done, new_ca], 1), np.stack([done, new_bc, done], 1)])
    return halves, still, np.tile(np.stack([at_ab, at_bc, at_ca], 1), (2, 1))


def _stacked(*skins: Skin) -> Skin:
    return Skin(*(np.concatenate([getattr(skin, f.name) for skin in skins]) for f in fields(Skin)))


def _side_weights(sides: Indices, fractions: Floats | float) -> Floats:
    weights, rows = np.zeros((len(sides), 3)), np.arange(len(sides))
    weights[rows, sides % 3] = 1 - np.asarray(fractions)
    weights[rows, (sides + 1) % 3] = fractions
    return weights


def unmarked(vertices: Indices, corners: Floats, bulges: Floats) -> Skin:
    return Skin(vertices, corners, bulges, np.full(vertices.shape, SMOOTH), np.zeros(len(vertices)))


def directions(vectors: Floats) -> Floats:
    """Unit vectors, but zero for a vector of no length: a degenerate triangle has no normal."""
    lengths = np.linalg.norm(vectors, axis=-1, keepdims=True)
    return np.asarray(vectors / np.maximum(lengths, 1e-300))


def dots(first: Floats, second: Floats) -> Floats:
    return np.asarray((first * second).sum(axis=-1))


def groups(count: int, first: Indices, second: Indices) -> Indices:
    """A group number for each of `count` things, where `first[i]` is linked to `second[i]`."""
    links = coo_array((np.ones(len(first)), (first, second)), shape=(count, count))
    return connected_components(links, directed=False)[1].astype(np.intp)


def sums(labels: Indices, vectors: Floats) -> Floats:
    """The sum of the `vectors` (n, 3) under each label."""
    return np.column_stack([np.bincount(labels, column) for column in vectors.T])
