"""A cut hull as cells of plating, the lines between them, and the nodes where those meet."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from meshing.arrays import Floats
from meshing.hull.cutting import Part, parts_of
from meshing.hull.skin import Skin, directions, dots
from meshing.model.compartment import HalfLine, girths_of


@dataclass(frozen=True, eq=False)
class Line:
    """From node `ends[0]` to `ends[1]`. Seen from inboard, `cells[0]` lies to its left."""

    points: Floats
    ends: tuple[int, int]
    cells: tuple[int, int]
    """The second is `NO_CELL` at an open edge."""
    cut: int | None
    """The frame, stringer or bulkhead that runs along it."""
    mark: int
    """That of most of its length: `SMOOTH` where it only divides a piece of plating."""
    normals: Floats
    """(points, 2, 3): inboard, of the plating to each side."""
    branches: bool
    """More than two sheets of plating meet on it."""

    @cached_property
    def girths(self) -> Floats:
        return girths_of(self.points)

    @property
    def length(self) -> float:
        return float(self.girths[-1])

    @cached_property
    def folds(self) -> Floats:
        """At each point, the angle in radians by which the plating turns across it."""
        return np.asarray(np.arccos(np.clip(dots(*self.normals.swapaxes(0, 1)), -1, 1)))

    @cached_property
    def on_deck(self) -> list[bool]:
        """For the plating to each side."""
        parts = parts_of(directions(-self.normals.mean(axis=0)))
        return [bool(each) for each in parts == Part.DECK]


@dataclass(frozen=True, eq=False)
class Cell:
    """A panel's piece of plating, or a part of it: it is split at the centre plane and notches."""

    piece: int
    """As in `Panelling.pieces`."""
    panel: int
    plating: Skin
    """Without the slivers that it has taken in."""
    loop: tuple[HalfLine, ...]
    """Anticlockwise, seen from inboard."""
    has_island: bool
    """Other plating stands inside it. Mere openings are plated over."""


@dataclass(frozen=True, eq=False)
class Network:
    """Both sides of the hull, in the boat's axes."""

    nodes: Floats
    lines: tuple[Line, ...]
    cells: tuple[Cell, ...]
