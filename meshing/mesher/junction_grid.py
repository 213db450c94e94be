"""A junction as a grid of quadrilaterals, graded towards its corners."""

from dataclasses import dataclass
from enum import IntEnum
from itertools import pairwise

import numpy as np

from analytic.lamina import strain_rotation
from meshing.arrays import Floats, Indices
from meshing.model.junction import Junction

_GROWTH = 0.7
"""How fast cells grow with their distance from a corner: each is twice its neighbour."""
_LEAST_SHARE = 0.2
"""A cell's size at a corner, over the thinnest wall's."""


class SliceWall(IntEnum):
    PLATING = 0
    TAB = 1
    WEB = 2
    CROWN = 3


@dataclass(frozen=True, eq=False)
class JunctionGrid:
    """The plating's cells come first, column by column, between the lines `x` and `z`."""

    x: Floats
    z: Floats
    layers: Indices
    """The plating's layer in each row of cells."""
    vertices: Floats
    quads: Indices
    walls: Indices
    directions: Floats
    """Each cell's unit vector along its wall: towards +x, or up a web."""
    stiffness: Floats
    """Each cell's, for the strains along x, along z, and in shear."""


def junction_grid(junction: Junction, fineness: float = 1.0) -> JunctionGrid:
    """`fineness` multiplies the number of cells each way."""
    web, faces, inner = junction.web, junction.faces, junction.base_width / 2
    least = _LEAST_SHARE * min(web.thickness, *map(junction.thickness, junction.skins))
    corners = sorted({inner, junction.heel, junction.toe} - {0.0})
    half = _graded([0.0, *corners, junction.reach], corners, least, fineness)
    x = np.concatenate([-half[:0:-1], half])

    dry = faces[-1]
    foot = dry + (web.thickness if junction.tab_width else 0.0)
    head = max(dry + junction.height, foot + web.thickness)
    crown = head + np.cumsum([0.0, *(layer.thickness for layer in junction.crown)])
    bonds = [*faces[junction.core.start : junction.core.stop + 1], dry]
    z = _graded(sorted({*faces, foot, *crown}), bonds, least, fineness)

    column, row = np.divmod(np.arange((len(x) - 1) * (len(z) - 1)), len(z) - 1)
    across, level = (x[column] + x[column + 1]) / 2, (z[row] + z[row + 1]) / 2
    is_inside = abs(across) < junction.heel
    places = {
        SliceWall.PLATING: level < dry,
        SliceWall.CROWN: is_inside & (level > head),
        SliceWall.WEB: is_inside & (abs(across) > inner),
        SliceWall.TAB: ~is_inside & (abs(across) < junction.toe) & (level < foot),
    }
    walls = np.select(list(places.values()), list(places), -1)
    kept = np.argsort(walls, kind="stable")[(walls < 0).sum() :]
    column, row, walls = column[kept], row[kept], walls[kept]
    across, level = across[kept], level[kept]

    numbers = (column[:, None] + [0, 1, 1, 0]) * len(z) + row[:, None] + [0, 0, 1, 1]
    used, quads = np.unique(numbers.astype(np.intp), return_inverse=True)
    vertices = np.column_stack([x[used // len(z)], z[used % len(z)]])
    lean = (junction.base_width - junction.top_width) / 2 / (head - dry)
    if lean:
        # The webs draw the crown and the roots of the tabs with them.
        tip = junction.heel + max(junction.tab_width, 2 * abs(lean) * web.thickness)
        share = np.interp(abs(vertices[:, 0]), [0, inner, junction.heel, tip], [0, 1, 1, 0])
        rise = np.clip(vertices[:, 1], dry, head) - dry
        vertices[:, 0] -= lean * rise * share * np.sign(vertices[:, 0])

    upright = np.arctan2(1.0, -lean * np.sign(across))
    angles = np.where(walls == SliceWall.WEB, upright, 0.0)
    strata = (*junction.plating, web, *junction.crown)
    stratum = np.searchsorted([*faces[1:], *crown], level)
    stiffness = _turned(np.array([each.stiffness for each in strata])[stratum], angles)
    lines = z[z <= dry]
    layers = np.searchsorted(faces[1:], (lines[1:] + lines[:-1]) / 2)
    directions = np.column_stack([np.cos(angles), np.sin(angles)])
    return JunctionGrid(
        x, lines, layers, vertices, quads.reshape(-1, 4), walls, directions, stiffness
    )


def _graded(stations: list[float], corners: list[float], least: float, fineness: float) -> Floats:
    """Lines through all the stations. Cells grow from `least` with their distance from a corner."""
    lines = [stations[0]]
    for start, end in pairwise(stations):
        points = start + (end - start) * (1 - np.cos(np.linspace(0, np.pi, 200))) / 2
        middles = (points[1:] + points[:-1]) / 2
        sizes = least + _GROWTH * np.abs(middles[:, None] - corners).min(axis=1)
        cells = np.cumsum([0.0, *(np.diff(points) / sizes)])
        count = int(np.ceil(fineness * max(round(cells[-1]), 1)))
        lines += [*np.interp(np.arange(1, count) / count * cells[-1], cells, points), end]
    return np.array(lines)


def _turned(stiffness: Floats, angles: Floats) -> Floats:
    distinct, which = np.unique(angles, return_inverse=True)
    turns = np.array([strain_rotation(np.degrees(angle)) for angle in distinct])[which]
    return np.asarray(turns.swapaxes(1, 2) @ stiffness @ turns)
