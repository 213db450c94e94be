"""pyfe3d, with its four-node shells and SciPy's sparse solver."""

import time
from typing import Any

import numpy as np
import pyfe3d
from pyfe3d.shellprop_utils import laminated_plate
from scipy.sparse import coo_matrix, csc_matrix
from scipy.sparse.linalg import splu

from benchmarks.peers.quarter import Grid, Solved, from_reactions, from_stresses, solved, surface
from fem_bridge.exchange.decks.plies import Layups
from meshing.arrays import Floats, Indices
from validation.case import PanelCase

NAME = "pyfe3d"
ELEMENTS: tuple[str, ...] = ("Quad4", "Quad4R")
CONVERGED = Grid("Quad4R", 160, 96, "sine", "sine")
"""Quad4 stiffens once its elements are smaller than the thickness, so it cannot show the limit."""
_HOURGLASS = 1e-6
"""Of its default, with which Quad4R is 6 % too stiff here. Clamped edges need none."""


def version() -> str:
    return str(pyfe3d.__version__)


def solve(case: PanelCase, grid: Grid) -> Solved:
    """The time is that of assembly, solution and reactions: the mesh and the laminate are free."""
    points, _ = surface(case, grid, 1)
    numbers = np.arange(points[..., 0].size).reshape(points.shape[:2])
    corners = (numbers[:-1, :-1], numbers[1:, :-1], numbers[1:, 1:], numbers[:-1, 1:])
    quads, nodes = np.stack(corners, axis=-1).reshape(-1, 4), points.reshape(-1, 3)
    diagonals = nodes[quads[:, 2:]] - nodes[quads[:, :2]]
    forces = np.zeros((len(nodes), 6))
    shares = np.cross(diagonals[:, 0], diagonals[:, 1]) / 8 * case.plating.pressure_kpa / 1000
    np.add.at(forces[:, :3], quads, shares[:, None])
    held = np.zeros((*numbers.shape, 6), dtype=bool)
    held[-1] = held[:, -1] = held[0, :, [0, 4, 5]] = held[:, 0, [1, 3, 5]] = True
    # It drops the unknowns that carry nothing, as we do.
    if case.model.only_bends:
        held[..., [0, 1, 5]] = True
    free, laminate = ~held.ravel(), _laminate(case)

    start = time.process_time()
    stiffness = _stiffness(grid.element, nodes, quads, laminate)
    factors = splu(
        stiffness[free][:, free],
        permc_spec="MMD_AT_PLUS_A",
        diag_pivot_thresh=0.0,
        options={"SymmetricMode": True},
    )
    moved = np.zeros(free.size)
    moved[free] = factors.solve(forces.ravel()[free])
    moments = (stiffness @ moved).reshape(held.shape)[-1, :, 4]
    seconds = time.process_time() - start

    y, beside = points[0, :, 1], quads.reshape(grid.across, grid.along, 4)[-2:, :2]
    inner, outer = np.linalg.norm(np.diff(points[-3:, 0], axis=0), axis=1)
    at_centres = [[_moment(nodes, quad, moved, laminate) for quad in row] for row in beside]
    found = from_reactions(moments, y) | from_stresses(
        np.array(at_centres), np.array([outer + inner / 2, outer / 2]), (y[:2] + y[1:3]) / 2
    )
    return solved(moved[2], found, seconds)


def _moment(nodes: Floats, corners: Indices, moved: Floats, laminate: Any) -> float:
    """Mx at an element's centre, where both kinds have the same strains."""
    probe = pyfe3d.Quad4Probe()
    quad = pyfe3d.Quad4(probe)
    quad.c1, quad.c2, quad.c3, quad.c4 = 6 * corners
    quad.update_rotation_matrix(nodes.ravel())
    quad.update_probe_xe(nodes.ravel())
    quad.update_probe_ue(moved)
    probe.update_BL(0.0, 0.0)
    rows = [getattr(probe, f"BL{name}") for name in ("exx", "eyy", "gxy", "kxx", "kyy", "kxy")]
    return float(np.asarray(laminate.ABD)[3] @ np.array(rows) @ np.asarray(probe.ue))


def _laminate(case: PanelCase) -> Any:
    layups = Layups.of(case.laminates)
    (stack,) = layups.stacks
    materials = [layups.materials[ply.material] for ply in stack]
    return laminated_plate(
        [ply.angle_deg for ply in stack],
        plyts=[ply.thickness for ply in stack],
        laminaprops=[(m.e1, m.e2, m.nu12, m.g12, m.g13, m.g23) for m in materials],
    )


def _stiffness(element: str, nodes: Floats, quads: Indices, laminate: Any) -> csc_matrix:
    quad = getattr(pyfe3d, element)(getattr(pyfe3d, f"{element}Probe")())
    size = getattr(pyfe3d, f"{element}Data")().KC0_SPARSE_SIZE
    rows, columns = np.zeros((2, size * len(quads)), dtype=pyfe3d.INT)
    values, coordinates = np.zeros(len(rows)), nodes.ravel()
    options = (0, *[_HOURGLASS] * 5) if element == "Quad4R" else ()
    for number, places in enumerate((6 * quads).tolist()):
        quad.c1, quad.c2, quad.c3, quad.c4 = places
        quad.init_k_KC0 = number * size
        quad.update_rotation_matrix(coordinates)
        quad.update_probe_xe(coordinates)
        quad.update_KC0(rows, columns, values, laminate, *options)
    return coo_matrix((values, (rows, columns)), shape=(6 * len(nodes),) * 2).tocsc()
