"""Plating of any shape with its ribs: cells on their own surfaces, and the lines between them."""

from typing import NamedTuple

import numpy as np

from meshing.arrays import Floats

NO_CELL = -1


class HalfLine(NamedTuple):
    """A line as one of its cells sees it. It runs `forward` for the cell to its left."""

    line: int
    forward: bool


def girths_of(points: Floats) -> Floats:
    """The length along a polyline to each of its points."""
    return np.append(0.0, np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1)))
