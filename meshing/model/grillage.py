"""Plating with ribs on its dry face. Positions are lengths along the surface, from its centre."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from shapely.geometry.base import BaseGeometry

from meshing.model.loads import LineLoad, Load, Patch
from meshing.model.panel import ShellStiffness
from meshing.model.shapes import Outline, Shape, rectangle
from meshing.model.supports import Edge
from meshing.model.surfaces import Unrolled

Range = tuple[float, float]
Box = tuple[Range, Range]
_NARROW = 16
"""Thicknesses of the plating."""


@dataclass(frozen=True, eq=False)
class Top:
    """A flange or crown. Its `edges` are offsets from the rib's middle, at the plating."""

    stiffness: ShellStiffness
    shared: ShellStiffness
    """Its part of the patch in which it crosses another at the same height."""
    edges: Range
    level: float
    """Of its mid-surface, above the plating's dry face."""


@dataclass(frozen=True, eq=False)
class Walls:
    """A stiffener's section as shells, whose 0° runs along it.

    `feet` are the offsets of the webs' mid-surfaces at the plating, and `taper` scales them to
    the offsets at `height`. `toe` is the offset at which the free plating starts.
    """

    web: ShellStiffness
    feet: tuple[float, ...]
    height: float
    toe: float
    taper: float = 1.0
    top: Top | None = None
    tabbed: ShellStiffness | None = None
    """The plating from the feet to the toes, in its own axes, if a tab or the web stiffens it."""

    @property
    def steps(self) -> tuple[float, ...]:
        """The offsets at which the plating meets a web, or changes its thickness."""
        return (*self.feet, *((-self.toe, self.toe) if self.tabbed else ()))

    @cached_property
    def lines(self) -> tuple[float, ...]:
        """The offsets that the plating's mesh must follow."""
        return tuple(sorted({*self.steps, *(self.top.edges if self.top else ())}))

    @property
    def reach(self) -> Range:
        """All that it covers, seen from inboard."""
        half = self.web.thickness / 2
        heads = [foot * self.taper + side for foot in self.feet for side in (-half, half)]
        covered = (*self.lines, *heads, -self.toe, self.toe)
        return min(covered), max(covered)


@dataclass(frozen=True, eq=False)
class Rib:
    """It runs `along` x (0) or y (1) from edge to edge, with its middle `at` the other."""

    walls: Walls
    along: int
    at: float


@dataclass(frozen=True, eq=False)
class GrillageModel:
    """`edges` are y_min, x_max, y_max and x_min. `loads` act beside the pressure on the bays.

    The ribs cut the plating into cells, which are numbered along y first.
    """

    surface: Unrolled
    plating: ShellStiffness
    ribs: tuple[Rib, ...]
    edges: tuple[Edge, ...] = (Edge(),) * 4
    loads: tuple[Load, ...] = ()

    @cached_property
    def outline(self) -> Outline:
        return rectangle(*self.surface.girths.tolist())

    @cached_property
    def local_zones(self) -> list[BaseGeometry]:
        """The plan round each load that is narrow enough to hide in a corner or under a rib."""
        thickness, zones = self.plating.thickness, list[BaseGeometry]()
        narrow = max([_NARROW * thickness, *(4 * rib.walls.toe for rib in self.ribs)])
        for load in self.loads:
            if isinstance(load, Patch | LineLoad):
                place = load.place
                width = 0.0 if isinstance(load, LineLoad) else Shape(load.outline).span
                zones += [place.buffer(max(2 * thickness, width / 2))] * (width < narrow)
        return zones

    def crossing(self, axis: int) -> list[Rib]:
        """The ribs that are met on the way along `axis`, in that order."""
        return sorted((rib for rib in self.ribs if rib.along != axis), key=lambda rib: rib.at)

    def cuts(self, axis: int) -> list[float]:
        """Along `axis`: the edges, and the ribs' middles between them."""
        half = float(self.surface.girths[axis]) / 2
        return [-half, *(rib.at for rib in self.crossing(axis)), half]

    def gaps(self, axis: int) -> list[Range]:
        """Along `axis`: the stretches of free plating, from toe to toe."""
        cuts = np.array(self.cuts(axis))
        toes = np.array([0.0, *(rib.walls.toe for rib in self.crossing(axis)), 0.0])
        return list(zip((cuts + toes)[:-1].tolist(), (cuts - toes)[1:].tolist(), strict=True))

    @cached_property
    def bays(self) -> list[Box]:
        """Each cell's free plating."""
        return [(x, y) for x in self.gaps(0) for y in self.gaps(1)]
