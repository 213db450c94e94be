"""Areas and borders of plain triangles, quadrilaterals and rims."""

import numpy as np

from meshing.arrays import Floats, Indices


def area_vectors(points: Floats, cells: Indices) -> Floats:
    """Each triangle's or quadrilateral's normal times its area."""
    corners = points[cells]
    return np.cross(corners[:, 2] - corners[:, 0], corners[:, -1] - corners[:, 1]) / 2


def border(cells: Indices) -> Indices:
    """The edges (n, 2) that belong to one cell alone."""
    edges = np.stack([cells, np.roll(cells, -1, axis=1)], axis=-1).reshape(-1, 2)
    keys = edges.min(axis=1) * (cells.max(initial=0) + 1) + edges.max(axis=1)
    _, first, counts = np.unique(keys, return_index=True, return_counts=True)
    return np.asarray(edges[first[counts == 1]])


def area_vector(rim: Floats) -> Floats:
    """The sum of normal times area over any surface that the points (n, 3) bound."""
    offsets = rim - rim.mean(axis=0)
    return np.asarray(np.cross(offsets, np.roll(offsets, -1, axis=0)).sum(axis=0) / 2)
