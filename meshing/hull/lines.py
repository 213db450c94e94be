"""Where planes meet the hull: its waterline and its frame lines."""

import numpy as np
import shapely

from meshing.arrays import Floats
from meshing.hull.cutting import Plane, crossings
from meshing.hull.skin import Skin


def plane_points(skin: Skin, plane: Plane) -> Floats:
    """Points of the skin on `plane`, in no order; none if it misses."""
    values = plane(skin.points)
    touching = skin.points[np.intersect1d(np.flatnonzero(np.abs(values) < 0.01), skin.starts)]
    return np.vstack([touching, skin.along(*crossings(skin, plane, values))])


def frame_line(skin: Skin, x: float, halvings: int = 0) -> Floats:
    """(n, 2): y and z on the port side from keel to sheer; empty if there is no hull at `x`."""
    plane = Plane(0, x)
    for step in range(halvings + 1):
        if step:
            sides = np.unique(skin.edges, return_index=True)[1]
            skin = skin.split(sides, np.full(len(sides), 0.5))[0]
        reach = skin.corners[..., 0]
        skin = skin.subset((reach.min(axis=1) <= x + 10) & (reach.max(axis=1) >= x - 10))
        if not len(skin):
            return np.empty((0, 2))
    values = plane(skin.points)
    values[values == 0] = 1e-9
    sides, fractions = crossings(skin, plane, values)
    points = np.full((skin.edges.max() + 1, 2), np.nan)
    points[skin.edges[sides]] = skin.along(sides, fractions)[:, 1:]
    ends = points[skin.edges]
    pieces = shapely.linestrings(ends[np.isfinite(ends[:, 0])].reshape(-1, 2, 2))
    port = shapely.clip_by_rect(pieces, 0.0, -1e9, 1e9, 1e9)
    lines = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(shapely.get_parts(port))))
    if not len(lines):
        return np.empty((0, 2))
    line = shapely.get_coordinates(max(lines, key=lambda each: each.length))
    line = line[np.append(True, np.linalg.norm(np.diff(line, axis=0), axis=1) > 0.01)]
    # The keel end is the lower one or, on a flat bottom, the inner one.
    if (line[0] - line[-1]) @ (1e-3, 1.0) > 0:
        line = line[::-1]
    across, up = np.diff(line, axis=0).T
    on_deck = (across < -np.abs(up)) & (np.arange(len(up)) >= line[:, 0].argmax())
    return np.asarray(line[: on_deck.argmax() + 1] if on_deck.any() else line)
