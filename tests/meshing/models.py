"""Small models for the solver's tests."""

import numpy as np

from meshing.mesher.grading import mesh_panel
from meshing.model.corners import suspect_corners
from meshing.model.loads import Pressure
from meshing.model.panel import PanelModel, ShellStiffness
from meshing.model.shapes import Shape
from meshing.model.supports import Edge, EdgeKind
from meshing.solver.linear import LinearSolve

MODULUS, NU, PRESSURE = 70_000.0, 0.3, 0.01
CLAMPED, SLIDING, PINNED, SIMPLE, FREE, SYMMETRY = (
    Edge(EdgeKind(kind))
    for kind in ("clamped", "clamped-sliding", "pinned", "simple", "free", "symmetry")
)


def rigidity(thickness):
    return MODULUS * thickness**3 / 12 / (1 - NU**2)


def shear_stiffness(thickness):
    return 5 / 6 * MODULUS / 2 / (1 + NU) * thickness


def solid(thickness):
    plane = np.array([[1, NU, 0], [NU, 1, 0], [0, 0, (1 - NU) / 2]]) * rigidity(thickness)
    abd = np.kron(np.diag([12 / thickness**2, 1]), plane)
    return ShellStiffness(abd, shear_stiffness(thickness) * np.eye(2), thickness, 2.7 * thickness)


def model(shape, thickness=5.0, edges=CLAMPED, loads=None, regions=()):
    shape = shape if isinstance(shape, Shape) else Shape(shape)
    edges = (edges,) * shape.outline.side_count if isinstance(edges, Edge) else tuple(edges)
    stiffnesses = tuple(solid(each) for each in (thickness, *regions))
    return PanelModel(shape, stiffnesses, edges, tuple(loads or [Pressure(PRESSURE)]))


def mesh_of(panel, level=0):
    return mesh_panel(panel, suspect_corners(panel), level)


def solved(panel, order=5):
    return LinearSolve(panel, mesh_of(panel), order)


def read(solve, *points):
    found, samples = solve.solution.at(np.array(points, dtype=float))
    assert len(found) == len(points)
    return samples
