"""A quarter must give all that the whole panel gives, on the same mesh."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from meshing.mesher.grading import mesh_panel, mesh_quarter
from meshing.mesher.symmetry import quarter_of
from meshing.model.loads import InPlane, Patch, Pressure
from meshing.model.shapes import Hole, Shape, cambered, circle, polygon, rectangle
from meshing.model.supports import Edge, EdgeKind
from meshing.model.surfaces import Arcs
from meshing.solver.eigen import buckling, vibration
from meshing.solver.linear import LinearSolve
from tests.meshing.models import (
    CLAMPED,
    FREE,
    PINNED,
    SIMPLE,
    SLIDING,
    SYMMETRY,
    model,
    read,
    solid,
)

PLATE = rectangle(400, 700)


def random_symmetric_panel(rng):
    """Off the origin, and listed from any corner in either sense."""
    b, length = rng.uniform(300, 900, 2)
    corners = np.array([[-b, -length], [b, -length], [b, length], [-b, length]]) / 2
    corners = np.roll(corners + rng.uniform(-500, 500, 2), rng.integers(4), axis=0)
    outline = polygon(corners[:: rng.choice([1, -1])])
    cambers = rng.choice([0, 1, 1, -0.5], 2) * rng.uniform(0.02, 0.1, 2) * (b, length)
    supports = [CLAMPED, SLIDING, SLIDING, PINNED, SIMPLE, Edge(EdgeKind.SPRING, 1e4)]
    edges = (rng.choice(supports), rng.choice([*supports, FREE, SYMMETRY])) * 2
    panel = model(Shape(outline, cambered(outline, *cambers)), rng.uniform(3, 10), edges)
    (stiffness,) = panel.stiffnesses
    abd = stiffness.abd.copy()
    abd[0, 3] = abd[3, 0] = rng.uniform(-0.4, 0.4) * np.sqrt(abd[0, 0] * abd[3, 3])
    return replace(panel, stiffnesses=(replace(stiffness, abd=abd),))


@pytest.mark.parametrize("seed", range(24))
def test_a_quarter_gives_the_whole_panel_s_fields_and_modes(seed):
    rng = np.random.default_rng(seed)
    panel = random_symmetric_panel(rng)
    quarter = quarter_of(panel)
    part = LinearSolve(quarter.model(), mesh_quarter(quarter), 4, quarter=quarter)
    whole = LinearSolve(panel, mesh_panel(panel, []), 4)

    points = rng.uniform(*np.reshape(panel.shape.outline.polygon.bounds, (2, 2)), (30, 2))
    ours, expected = read(part, *points), read(whole, *points)
    for name in ("displacement", "resultants"):
        values = getattr(expected, name)
        # Where a plane meets a curved edge, a quarter knows the edge's direction from one side.
        assert getattr(ours, name) == approx(values, abs=1e-5 * np.abs(values).max())
    thrusts = [[each.solution.edge_thrust(side) for side in range(4)] for each in (part, whole)]
    assert thrusts[0] == approx(thrusts[1], abs=1e-4)
    assert len(part.solution.mesh.vertices) == len(whole.solution.mesh.vertices)
    assert part.equilibrium_error < 1e-6

    hertz = [[mode.value for mode in vibration(each, 4)] for each in (part, whole)]
    assert hertz[0] == approx(hertz[1], rel=1e-4)
    factors = [min(mode.value, 100) if (mode := buckling(each)) else 100 for each in (part, whole)]
    assert factors[0] == approx(factors[1], rel=1e-3)


def test_a_mode_that_is_not_symmetric_is_unfolded_with_its_signs():
    panel = model(PLATE, edges=SIMPLE)
    quarter = quarter_of(panel)
    second = vibration(LinearSolve(quarter.model(), mesh_quarter(quarter), 4, quarter=quarter), 2)[
        1
    ]
    points = np.array([[100.0, 175], [-100, 175], [100, -175], [-100, -175]])
    deflections = second.shape.at(points)[1].deflection
    assert deflections / deflections[0] == approx([1, 1, -1, -1])


def skewed(row, column):
    abd, shear = solid(5.0).abd, solid(5.0).shear
    matrix = abd if row < 6 else shear
    i, j = row % 6, column % 6
    matrix[i, j] = matrix[j, i] = 1e-3 * np.sqrt(matrix[i, i] * matrix[j, j])
    return replace(model(PLATE), stiffnesses=(replace(solid(5.0), abd=abd, shear=shear),))


@pytest.mark.parametrize(
    "panel",
    [
        model(PLATE, edges=(CLAMPED, CLAMPED, CLAMPED, SIMPLE)),
        model(PLATE, loads=[Pressure(0.01, (1e-6, 0))]),
        model(PLATE, loads=[Patch(circle(50, (20, 0)), 0.1)]),
        model(PLATE, loads=[InPlane(n_xy=1.0)]),
        model(Shape(PLATE, holes=(Hole(circle(50, (20, 0))),))),
        model(Shape(PLATE, Arcs((800, 700), (20, 0), (100, 0)))),
        model(polygon([(0, 0), (400, 0), (390, 700), (0, 700)])),
        *(skewed(*entry) for entry in ((0, 2), (3, 5), (1, 5), (2, 4), (6, 7))),
    ],
)
def test_any_lack_of_symmetry_keeps_the_whole_panel(panel):
    assert quarter_of(model(PLATE))
    assert quarter_of(panel) is None
