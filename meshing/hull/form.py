"""What a hull's shape says of it: which end is the bow, how many hulls it has, what it lacks."""

from dataclasses import dataclass

import numpy as np

from meshing.arrays import Floats
from meshing.hull.cutting import Part, Plane, parts_of
from meshing.hull.lines import plane_points
from meshing.hull.sight import DOWN, hits
from meshing.hull.skin import Skin
from meshing.hull.whole import Hull

CLEARLY_FINER = 0.25
"""A `fineness_forward` from which the shape alone tells the bow."""
_FROM_THE_ENDS = (0.01, 0.03, 0.06, 0.1, 0.2)
_TUNNEL_DEPTH, _FLOAT_LENGTH = 0.025, 0.4
"""Of the length."""
_TUNNEL_WIDTH = 0.12
"""Of the beam."""


@dataclass(frozen=True)
class Openings:
    deck_share: float
    """Of the hull in plan, that has no plating over it."""
    stern_mm: float
    bow_mm: float
    """The width over which that end stands open."""


def fineness_forward(skin: Skin) -> float:
    """The logarithm of how much wider the hull is near its aft end than near its forward one."""
    (aft, fore), beam = skin.bounds[:, 0], np.ptp(skin.bounds[:, 1])

    def width(x: float) -> float:
        return float(np.abs(plane_points(skin, Plane(0, x))[:, 1]).max(initial=0.0) + 0.02 * beam)

    steps = (fore - aft) * np.array(_FROM_THE_ENDS)
    return float(np.mean([np.log(width(aft + step) / width(fore - step)) for step in steps]))


def is_multihull(hull: Hull) -> bool:
    """A slender float may have been left out of the plating."""
    left_out = (body.skin for body in hull.bodies if not body.is_kept)
    return _has_tunnel(hull.skin) or any(_is_float(each, hull.skin) for each in left_out)


def _is_float(body: Skin, hull: Skin) -> bool:
    length, _, depth = np.ptp(body.bounds, axis=0) / np.ptp(hull.bounds[:, 0])
    is_outboard = np.abs(body.centres[:, 1]).min() > 0.9 * hull.bounds[1, 1]
    is_low = body.bounds[0, 2] < hull.bounds[1, 2] / 2
    return bool(is_outboard and is_low and length > _FLOAT_LENGTH and depth > _TUNNEL_DEPTH)


def _has_tunnel(skin: Skin) -> bool:
    """Whether a tunnel, with its roof above the waterline, runs along much of the boat."""
    x, y = _plan_grid(skin, 11, 120)
    found = hits(skin, np.column_stack([x.ravel(), y.ravel(), np.zeros(x.size)]), -DOWN)
    lowest = np.full(x.size, np.inf)
    np.minimum.at(lowest, found.lines, found.depths)
    tunnels = 0
    for across, heights in zip(y, lowest.reshape(x.shape), strict=True):
        if (is_hull := np.isfinite(heights)).any():
            heights = np.interp(across, across[is_hull], heights[is_hull])
            # Between two hulls with no bridge, the roof is as high as their inner sides.
            sills = np.maximum(*(np.minimum.accumulate(heights[::way])[::way] for way in (1, -1)))
            is_gap = ~is_hull & (across > across[is_hull][0]) & (across < across[is_hull][-1])
            is_tunnel = (heights - sills > _TUNNEL_DEPTH * skin.size) & (heights > 0)
            tunnels += is_tunnel.mean() > _TUNNEL_WIDTH or is_gap.mean() > 2 * _TUNNEL_WIDTH
    return bool(tunnels >= 4)


def openings(skin: Skin) -> Openings:
    x, y = _plan_grid(skin, 60, 30)
    found = hits(skin, np.column_stack([x.ravel(), y.ravel(), np.zeros(x.size)]), DOWN)
    faces_up = skin.normals[found.triangles, 2] > 0
    decked = np.isin(np.unique(found.lines), found.lines[faces_up])

    sides = skin.open_sides
    sides = sides[parts_of(skin.normals_along(sides)) == Part.SHELL]
    forward, middles = skin.onward(sides)[:, 0], skin.along(sides, 0.5)
    sternwards = (skin.bounds[1, 0] - middles[:, 0]) / np.ptp(skin.bounds[:, 0])
    widths = []
    for sense, is_there in ((-1, sternwards > 0.8), (1, sternwards < 0.2)):
        # An end is open where, looking along the boat, nothing closes it inside its edge.
        edge = middles[is_there & (sense * forward > 0.5)]
        inside = 0.8 * edge + 0.2 * edge.mean(axis=0) if len(edge) else edge
        ahead = hits(skin, inside, np.array([sense, 0.0, 0.0]))
        is_end = np.abs(skin.normals[ahead.triangles, 0]) > 0.5
        closed = ahead.lines[is_end & (ahead.depths > -0.15 * skin.size)]
        bare = np.delete(edge, closed, axis=0)
        widths.append(float(np.ptp(bare[:, 1])) if len(bare) > len(edge) / 2 else 0.0)
    return Openings(float(1 - decked.mean()) if len(decked) else 1.0, *widths)


def _plan_grid(skin: Skin, along: int, across: int) -> tuple[Floats, Floats]:
    x, y = (
        np.linspace(skin.bounds[0, axis], skin.bounds[1, axis], 2 * count + 1)[1::2]
        for axis, count in enumerate((along, across))
    )
    xs, ys = np.meshgrid(x, y, indexing="ij")
    return xs, ys
