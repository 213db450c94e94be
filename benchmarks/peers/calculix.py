"""CalculiX, with one layer of twenty-node bricks to a ply.

It turns its composite shells into just these bricks. Written out, they need none of its
constraint equations, give their reactions directly, and are right for a sandwich.
"""

import re
import resource
import subprocess
from collections.abc import Iterator
from itertools import groupby

import numpy as np

from benchmarks.peers.quarter import Grid, Solved, from_reactions, from_stresses, solved, surface
from fem_bridge.exchange.decks import keywords
from fem_bridge.exchange.decks.ccx import find_ccx, printed_table, run_ccx
from fem_bridge.exchange.decks.keywords import line
from fem_bridge.exchange.decks.plies import Layups
from meshing.arrays import Floats, Indices
from validation.case import PanelCase

NAME = "CalculiX"
ELEMENTS: tuple[str, ...] = ("C3D20R",)
CONVERGED = Grid("C3D20R", 48, 20, "power 3", "sine")

_GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)
_CORNERS = [(0, 0), (2, 0), (2, 2), (0, 2)]
_MIDDLES = [(1, 0), (2, 1), (1, 2), (0, 1)]
_RINGS = ((_CORNERS, 0), (_CORNERS, 2), (_MIDDLES, 0), (_MIDDLES, 2), (_CORNERS, 1))
_BRICK = np.array([(i, j, k) for ring, k in _RINGS for i, j in ring])


def version() -> str:
    said = subprocess.run([str(find_ccx()), "-v"], capture_output=True, text=True).stdout
    return str(re.findall(r"Version (\S+)", said)[0])


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def solve(case: PanelCase, grid: Grid) -> Solved:
    """The time is that of the ccx process alone: meshing, writing and reading are free."""
    layups = Layups.of(case.laminates)
    (stack,) = layups.stacks
    if any(ply.angle_deg for ply in stack):
        raise ValueError("the quarter model takes plies at 0° only")
    layers = [
        (material, sum(ply.thickness for ply in plies))
        for material, plies in groupby(stack, lambda ply: ply.material)
    ]
    faces = np.cumsum([0.0, *(thickness for _, thickness in layers)])
    steps = np.arange(2 * len(faces) - 1)
    heights = np.interp(steps, steps[::2], faces - faces[-1] / 2)
    middle, normals = surface(case, grid, 2)
    points = middle[:, :, None] + heights[:, None] * normals[:, None, None]
    exists = (np.indices(points.shape[:3]) % 2).sum(axis=0) < 2
    numbers = np.where(exists, exists.cumsum().reshape(exists.shape), 0)
    deck = [
        *keywords.nodes(points[exists], "ALL"),
        *keywords.materials(layups),
        *_bricks(grid, numbers, normals, [material for material, _ in layers]),
        *_step(grid, numbers, case.plating.pressure_kpa / 1000),
    ]
    start = children_seconds()
    printed = run_ccx("\n".join(deck) + "\n")
    seconds = children_seconds() - start

    reactions = np.zeros_like(points[-1])
    reactions[exists[-1]] = printed_table(printed, "forces", 4)[:, 1:]
    moments = reactions @ np.cross([0.0, 1.0, 0.0], normals[-1]) @ heights
    on_corners = np.convolve(moments, [0.5, 1.0, 0.5], "same")[::2]
    found = from_reactions(on_corners, middle[0, ::2, 1])

    # ccx counts the points of a brick across, then along, then through the thickness.
    stresses = printed_table(printed, "stresses", 3)[:, 2].reshape(-1, 2, 2, 2)
    thicknesses = np.diff(faces)[:, None]
    arms = (faces[:-1, None] - faces[-1] / 2 + thicknesses * _GAUSS) * thicknesses / 2
    found |= from_stresses(
        np.einsum("lzyx,lz->xy", stresses, arms), 1 - _GAUSS, _GAUSS * middle[0, 2, 1]
    )
    return solved(printed_table(printed, "displacements", 4)[:, 3].mean(), found, seconds)


def _bricks(grid: Grid, numbers: Indices, normals: Floats, materials: list[int]) -> Iterator[str]:
    k, i, j = 2 * np.indices((len(materials), grid.across, grid.along)).reshape(3, -1, 1)
    bricks = numbers[i + _BRICK[:, 0], j + _BRICK[:, 1], k + _BRICK[:, 2]]
    yield from keywords.elements(grid.element, bricks - 1)
    strips = np.arange(len(bricks)).reshape(len(materials), grid.across, grid.along)
    yield from keywords.element_set("STATION", strips[:, -1, 0].tolist())
    for strip, (x, _, z) in enumerate(normals[1::2].tolist()):
        yield from (f"*ORIENTATION, NAME=O{strip}", line(z, 0.0, -x, 0.0, 1.0, 0.0))
        for layer, material in enumerate(materials):
            name = f"L{layer}S{strip}"
            yield from keywords.element_set(name, strips[layer, strip].tolist())
            yield f"*SOLID SECTION, ELSET={name}, MATERIAL=M{material + 1}, ORIENTATION=O{strip}"


def _step(grid: Grid, numbers: Indices, pressure: float) -> Iterator[str]:
    sets = {
        "EDGE": numbers[-1],
        "END": numbers[:, -1],
        "MIRRORX": numbers[0],
        "MIRRORY": numbers[:, 0],
        "CENTRE": numbers[0, 0, [0, -1]],
    }
    for name, members in sets.items():
        yield from (f"*NSET, NSET={name}", *map(str, members[members > 0]))
    yield from ("*BOUNDARY", "EDGE, 1, 3", "END, 1, 3", "MIRRORX, 1, 1", "MIRRORY, 2, 2")
    yield from ("*STEP", "*STATIC", "*DLOAD")
    yield from (line(brick + 1, "P1", pressure) for brick in range(grid.across * grid.along))
    yield from ("*NODE PRINT, NSET=CENTRE", "U", "*NODE PRINT, NSET=EDGE", "RF")
    yield from ("*EL PRINT, ELSET=STATION", "S", "*END STEP")
