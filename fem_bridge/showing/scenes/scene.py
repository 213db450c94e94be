"""What is to be drawn, in plain arrays."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fem_bridge.palette import Colour
from fem_bridge.showing.scenes.scales import Scale
from meshing.arrays import Floats, Indices


@dataclass(frozen=True, eq=False)
class PaintedSurface:
    """Triangles or quadrilaterals, with a value at each point or, if `per_cell`, in each cell."""

    points: Floats
    cells: Indices
    values: NDArray[Any]
    per_cell: bool = False
    opacity: float = 1.0
    """A click goes through a surface to a more opaque one behind it."""


@dataclass(frozen=True, eq=False)
class Lines:
    points: Floats
    pairs: Indices
    colour: Colour
    width: float = 1.0


@dataclass(frozen=True, eq=False)
class Mark:
    """A ring that stays in front of all else."""

    point: Floats
    colour: Colour


@dataclass(frozen=True, eq=False)
class Tag:
    """A name and a figure that stay in front of all else. `colour` marks a part that is no pass."""

    point: Floats
    name: str
    figure: str = ""
    colour: Colour | None = None


@dataclass(frozen=True, eq=False)
class Scene:
    """`axes` are right, up and towards the eye. `shaded` lights it, which alters the colours."""

    surfaces: tuple[PaintedSurface, ...]
    scale: Scale
    axes: Floats
    lines: tuple[Lines, ...] = ()
    marks: tuple[Mark, ...] = ()
    notes: tuple[str, ...] = ()
    shaded: bool = False
    tags: tuple[Tag, ...] = ()

    @property
    def drawn_points(self) -> Floats:
        return np.vstack([each.points[np.unique(each.cells)] for each in self.surfaces])
