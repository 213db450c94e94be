"""Our own large elements, cut into ordinary ones."""

from functools import cached_property

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from meshing.arrays import Floats, Indices, Mask
from meshing.errors import TooLargeError
from meshing.mesher.folding import GEOMETRY
from meshing.mesher.polynomials import even

MOST_ELEMENTS = 400_000
ROUND = np.array([(0, 0), (2, 0), (2, 2), (0, 2), (1, 0), (2, 1), (1, 2), (0, 1)])
"""A piece's nodes, in halves of its sides: the corners anticlockwise, then the edges' middles."""
_EDGES_FROM = np.array([(0, 1), (3, 2), (1, 0), (2, 3), (0, 3), (1, 2), (3, 0), (2, 1)])
"""The two edges that lead away from the start of ξ, then from its end; then the same for η."""
_WHOLE_SHARE = 2**20
_BATCH = 20_000


class Pieces:
    """`counts` (elements, 2) along ξ and η, in their parents' order. `order` 2 has eight nodes.

    They shrink towards the ends (elements, 2, 2) of ξ and η that are `graded`.
    """

    def __init__(self, counts: Indices, order: int, graded: Mask | None = None) -> None:
        sizes = counts.prod(axis=1)
        if (total := int(sizes.sum())) > MOST_ELEMENTS:
            raise TooLargeError(f"it needs {total:,} elements, and the limit is {MOST_ELEMENTS:,}")
        self.order, self.parents = order, np.repeat(np.arange(len(counts)), sizes)
        self._counts = counts[self.parents]
        within = np.arange(total) - (np.cumsum(sizes) - sizes)[self.parents]
        self._cells = np.column_stack(np.divmod(within, self._counts[:, 1]))
        self._ends = (self._cells + np.arange(2)[:, None, None]) / self._counts
        if graded is not None:
            start, end = np.moveaxis(graded[self.parents], -1, 0)
            evenly, rest = self._ends, 1 - self._ends
            spacings = [evenly**2 * (1 + 2 * rest), evenly**2, 1 - rest**2]
            self._ends = np.select([start & end, start, end], spacings, evenly)

    def __len__(self) -> int:
        return len(self.parents)

    def in_parents(self, shares: Floats) -> Floats:
        """(pieces, n, 2): the local points of those at `shares` (n, 2) of each piece."""
        low, high = self._ends[:, :, None]
        return np.asarray((1 - shares) * low + shares * high)

    @cached_property
    def nodes(self) -> Floats:
        return self.in_parents(ROUND[: 4 * self.order] / 2)

    @cached_property
    def centres(self) -> Floats:
        return self.in_parents(np.full((1, 2), 0.5))

    def at_nodes(self, values: Floats) -> Floats:
        """(pieces, nodes, k), from the parents' (elements, 25, k)."""
        return interpolated(values, self.parents, self.nodes)

    def at_centres(self, values: Floats) -> Floats:
        return interpolated(values, self.parents, self.centres)[:, 0]

    @property
    def on_edges(self) -> Mask:
        """(pieces, 4): whether each of its edges lies on the same edge of its parent."""
        is_first, is_last = self._cells == 0, self._cells == self._counts - 1
        return np.column_stack([is_first[:, 1], is_last[:, 0], is_last[:, 1], is_first[:, 0]])

    @property
    def edge_nodes(self) -> Indices:
        """(4, order + 1): in order along each edge."""
        starts = np.arange(4)
        return np.column_stack([starts, *[starts + 4] * (self.order - 1), (starts + 1) % 4])


def interpolated(values: Floats, elements: Indices, local: Floats) -> Floats:
    """`values` (all elements, 25, k) at the points `local` (elements, n, 2)."""
    batches = (slice(start, start + _BATCH) for start in range(0, len(elements), _BATCH))
    return np.concatenate([GEOMETRY.values(local[x]) @ values[elements[x]] for x in batches])


def corner_shares(local: Floats) -> Floats:
    return even(1).values(local)[..., [0, 2, 3, 1]]


def joints_of(quads: Indices, local: Floats) -> Indices:
    """Points (quads, n, 2) with the same shares of the same vertices are joined, to the first."""
    shares = np.rint(corner_shares(local) * _WHOLE_SHARE).astype(np.intp)
    names = np.where(shares > 0, quads[:, None] * (_WHOLE_SHARE + 1) + shares, -1).reshape(-1, 4)
    _, first, same = np.unique(np.sort(names), axis=0, return_index=True, return_inverse=True)
    return np.asarray(first[same.ravel()])


def conforming(wanted: Indices, *vertices: Indices) -> Indices:
    """The most that is `wanted` (elements, 2, 2), at either end of ξ and η, by any in its row.

    Elements then agree on every edge that they share. `vertices` are (elements, 4), and several
    of them name the same elements' edges in other ways.
    """
    ends = np.concatenate(vertices)[:, _EDGES_FROM].reshape(-1, 2)
    ways = np.tile(np.arange(wanted.size).repeat(2), len(vertices))
    is_edge = ends[:, 0] != ends[:, 1]
    edges = wanted.size + np.unique(ends[is_edge], axis=0, return_inverse=True)[1].ravel()
    size = int(edges.max()) + 1
    links = coo_array((np.ones(len(edges)), (ways[is_edge], edges)), shape=(size, size))
    rows = connected_components(links, directed=False)[1][: wanted.size]
    most = np.zeros(rows.max() + 1, dtype=np.intp)
    np.maximum.at(most, rows, wanted.ravel())
    return np.asarray(most[rows].reshape(wanted.shape))
