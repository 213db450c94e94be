"""A panel's sizes between the feet of the members round it."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from meshing.arrays import Floats
from meshing.hull.measuring import Dimension, Measures
from meshing.hull.network import Network
from meshing.hull.plates import FittedPlate
from meshing.hull.skin import directions

_FACING = 0.5
"""A side bounds a dimension if it faces within 60° of that dimension's way."""
_LEAST_SHARE = 0.05
"""Of the sides that face one way. A shorter one is a clipped corner."""
_LEAST_WIDTH_MM = 40.0


def between_feet(
    plate: FittedPlate, network: Network, panel: int, feet: Mapping[int, float]
) -> Measures:
    """`feet` are the half widths of the members' bases, by line. Each end takes the narrowest."""
    own = [cell for cell in network.cells if cell.panel == panel]
    if not own:
        return plate.measures
    # Of a half hull's two pieces, the plate is that to port.
    piece = max(own, key=lambda cell: cell.plating.centres[:, 1].mean()).piece
    sides = list(_sides(network, piece, feet))
    if not any(foot for foot, _, _ in sides):
        return plate.measures
    widths, lengths, outward = (np.array(column) for column in zip(*sides, strict=True))

    def trimmed(dimension: Dimension) -> Dimension:
        start, end = dimension.line
        points = plate.on_hull(start + np.outer([0.0, 0.05, 0.95, 1.0], end - start))
        taken = []
        for way in directions(points[[0, 3]] - points[[1, 2]]):
            facing = lengths * (outward @ way > _FACING)
            taken.append(min(widths[facing > _LEAST_SHARE * facing.sum()], default=0.0))
        return _shortened(dimension, np.array(taken))

    both = trimmed(plate.measures.short), trimmed(plate.measures.long)
    short, long = sorted(both, key=lambda side: round(side.chord, 3))
    return replace(plate.measures, short=short, long=long)


def _sides(
    network: Network, piece: int, feet: Mapping[int, float]
) -> Iterator[tuple[float, float, Floats]]:
    """Each line round the piece: its foot, its length, and the way out over it."""
    cells = [n for n, cell in enumerate(network.cells) if cell.piece == piece]
    for number, forward in (half for n in cells for half in network.cells[n].loop):
        line = network.lines[number]
        if not set(line.cells) <= set(cells):
            lefts = np.cross(line.normals[1:, int(not forward)], np.diff(line.points, axis=0))
            outward = directions(lefts.sum(axis=0)) * (-1 if forward else 1)
            yield feet.get(number, 0.0), line.length, outward


def _shortened(dimension: Dimension, feet: Floats) -> Dimension:
    """As an arc of the same radius. Feet that all but cover it leave a narrow strip."""
    girth, chord, camber = dimension.girth, dimension.chord, dimension.camber
    left = max(girth - feet.sum(), min(girth, _LEAST_WIDTH_MM))
    if left >= girth:
        return dimension
    share, half_angle = left / girth, 2 * np.arctan(2 * abs(camber) / chord)
    chord *= share * np.sinc(share * half_angle / np.pi) / np.sinc(half_angle / np.pi)
    camber *= (
        share * np.sinc(share * half_angle / 2 / np.pi) / np.sinc(half_angle / 2 / np.pi)
    ) ** 2
    start, end = dimension.line
    first, last = (1 - share) * feet / feet.sum()
    line = start + np.outer([first, 1 - last], end - start)
    return Dimension(float(chord), float(camber), line, float(left))
