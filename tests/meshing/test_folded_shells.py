"""Folded shells: their ties, their factor and their buckling."""

import numpy as np
import pytest

from meshing.errors import TooLargeError, UnstableError
from meshing.mesher.grillage import element_count, mesh_grillage
from meshing.model.grillage import GrillageModel, Rib, Top, Walls
from meshing.model.loads import InPlane, LineLoad, Patch, Pressure
from meshing.model.shapes import Shape, cambered, circle, rectangle
from meshing.model.supports import Edge, EdgeKind
from meshing.model.surfaces import Arcs, Unrolled
from meshing.solver import folds
from meshing.solver.dissection import NestedFactor, dissected
from meshing.solver.eigen import buckling
from meshing.solver.factorisation import Condensed, Factorisation
from meshing.solver.grillage import GrillageSolve
from meshing.solver.pattern_modes import lowest_modes
from tests.meshing.models import (
    CLAMPED,
    FREE,
    MODULUS,
    PINNED,
    PRESSURE,
    SIMPLE,
    SLIDING,
    SYMMETRY,
    model,
    read,
    solid,
    solved,
)
from validation.grillage.probes import deflections, on_plating

SPRING = Edge(EdgeKind.SPRING, 2e4)


def bar(height=60.0):
    return Walls(solid(6.0), (0.0,), height, 3.0)


def tee(height=70.0, edges=(-20.0, 20.0)):
    return Walls(
        solid(4.0), (0.0,), height, 2.0, top=Top(solid(6.0), solid(3.0), edges, height + 3)
    )


def hat(height=80.0, taper=0.6):
    top = Top(solid(5.0), solid(2.5), (-35.0, 35.0), height + 1)
    return Walls(solid(3.0), (-35.0, 35.0), height, 70.0, taper, top, solid(8.0))


def grillage(*ribs, sides=(700.0, 900.0), rises=(0.0, 0.0), edges=(CLAMPED,) * 4, loads=()):
    return GrillageModel(Unrolled(Arcs(sides, rises)), solid(5.0), ribs, edges, loads)


def random_grillage(seed):
    rng = np.random.default_rng(seed)
    kinds = [bar, tee, hat, lambda height: tee(height, (0.0, 35.0))]
    heights = rng.choice([50.0, 51.0, 90.0], 2)
    ribs = [Rib(rng.choice(kinds)(h), n, rng.uniform(-150, 150)) for n, h in enumerate(heights)]
    return grillage(*ribs, rises=(rng.choice([0.0, 60.0, -30.0]), rng.choice([0.0, 25.0])))


def evenly(solve):
    return np.append(np.full(len(solve.model.bays), PRESSURE), 1.0)


@pytest.mark.parametrize(
    ("edges", "rise", "loads"),
    [
        ((CLAMPED,) * 4, 0.0, (Patch(circle(150.0, (40.0, 100.0)), 0.03),)),
        ((SIMPLE, PINNED, SPRING, CLAMPED), 0.0, (LineLoad((-100.0, 50.0), (150.0, 50.0), 3.0),)),
        ((CLAMPED, FREE, CLAMPED, SYMMETRY), 0.0, (Pressure(0.0, (1e-5, 2e-5)),)),
        ((SLIDING,) * 4, 40.0, ()),
        ((CLAMPED, PINNED) * 2, 20.0, (InPlane(-10.0, -20.0, 5.0),)),
    ],
)
def test_with_no_ribs_it_is_the_panel(edges, rise, loads):
    """The panel's own path is verified against published figures."""
    outline = rectangle(500.0, 800.0)
    shape = Shape(outline, cambered(outline, rise))
    panel = read(solved(model(shape, 5.0, edges, (Pressure(PRESSURE), *loads)), 6), (0, -100))
    plain = grillage(sides=(500.0, 800.0), rises=(rise, 0.0), edges=edges, loads=loads)
    solve, point = GrillageSolve(plain, 6, 1), np.array([[0.0, -100.0]])
    ours = on_plating(solve, point).read(solve.fields)[0] @ evenly(solve)
    moved = deflections(solve, solve.states @ evenly(solve), point)
    assert moved == pytest.approx(panel.deflection, rel=2e-3)
    assert ours[:2] == pytest.approx(panel.resultants[0, :2], rel=5e-3, abs=0.05)
    assert ours[3:5] == pytest.approx(panel.resultants[0, 3:5], rel=5e-3, abs=0.3)


@pytest.mark.parametrize("seed", range(8))
def test_a_rigid_motion_of_the_joints_strains_no_wall(seed):
    """By derivation, for any crossing, taper and curvature."""
    built = random_grillage(seed)
    mesh, _ = mesh_grillage(built)
    assert len(mesh) == element_count(built)
    solve = GrillageSolve(built, 3)
    space, ties, turn = solve.space, solve.unknowns.ties, np.array([0.3, -0.5, 0.8]) * 1e-3
    rigid = np.hstack([np.cross(turn, space.positions), np.cross(turn, space.normals)])
    assert np.abs(solve.shell.resultants(rigid)).max() < 1e-3
    # The ties can give that motion exactly, wherever no support holds them.
    wanted = solve.unknowns.components(rigid)[ties.nodes]
    is_inner = ~np.any([space.on_side(side) for side in range(4)], axis=0)[ties.nodes]
    joints = space.joints[ties.nodes]
    for joint in np.unique(joints[is_inner])[::7]:
        here = joints == joint
        links = (ties.links[here] * (ties.equations[here] >= 0)[:, None]).reshape(-1, 6)
        values = np.linalg.lstsq(links, wanted[here].ravel(), rcond=None)[0]
        assert links @ values == pytest.approx(wanted[here].ravel(), abs=2e-5)
    assert solve.under(evenly(solve)).equilibrium_error < 1e-7


def test_a_ribs_end_turns_freely_on_a_pinned_edge():
    """Beam theory: 5wL⁴/384EI on simple supports, which shear and shear lag raise a little."""
    width, length, area = 100.0, 2000.0, (100.0 * 5, 6 * 60.0)
    inertia = 100 * 5**3 / 12 + 6 * 60**3 / 12 + np.prod(area) / sum(area) * 32.5**2
    strip = grillage(Rib(bar(), 1, 0.0), sides=(width, length), edges=(SIMPLE, FREE) * 2)
    solve = GrillageSolve(strip, 4)
    (moved,) = deflections(solve, solve.states @ evenly(solve), np.zeros((1, 2)))
    assert moved == pytest.approx(
        5 * PRESSURE * width * length**4 / 384 / MODULUS / inertia, rel=0.01
    )


@pytest.mark.parametrize("seed", [0, 1, 5])
def test_no_mode_lies_below_the_one_that_is_found(seed):
    """By Sylvester's law, the shifted matrix is positive definite only below the lowest mode."""
    solve = GrillageSolve(random_grillage(seed), 3)
    patterns = np.column_stack([evenly(solve), [0.03, 0, 0, 0, 1]])
    for weights, value in zip(
        patterns.T, lowest_modes(solve, patterns, 1e3, 0.015).values, strict=True
    ):
        linear, stiffness = solve.under(weights), solve.shell.stiffness(solve.unknowns)
        softening = solve.shell.stress_stiffness(solve.unknowns, linear.resultants)
        if solve.model.surface.curvature:
            softening += linear.forces.stiffness(solve.unknowns)
        softening = np.pad(softening, ((0, 0), *[(0, stiffness.shape[1] - softening.shape[1])] * 2))
        Factorisation(Condensed(solve.space, stiffness + 0.995 * value * softening), solve.unknowns)
        with pytest.raises(UnstableError):
            Factorisation(
                Condensed(solve.space, stiffness + 1.02 * value * softening), solve.unknowns
            )


def test_an_arch_buckles_as_the_panel_does():
    outline = rectangle(500.0, 800.0)
    panel = buckling(solved(model(Shape(outline, cambered(outline, 50.0))), 6))
    solve = GrillageSolve(grillage(sides=(500.0, 800.0), rises=(50.0, 0.0)), 5)
    (value,) = lowest_modes(solve, evenly(solve)[:, None], 1e3, 0.005).values
    assert value == pytest.approx(panel.value, rel=0.01)


def test_tension_alone_has_no_mode():
    solve = GrillageSolve(grillage(Rib(bar(), 1, 0.0), loads=(InPlane(30.0, 30.0),)), 3)
    assert lowest_modes(solve, np.array([[0.0], [0.0], [1.0]]), 1e3, 0.015).values == [np.inf]


def test_the_nested_factor_solves_what_a_dense_one_does():
    rng = np.random.default_rng(0)
    equations = rng.integers(-1, 12, (60, 9)) + 2 * np.arange(60)[:, None]
    equations = np.unique(equations, return_inverse=True)[1].reshape(60, 9) - 1
    roots = rng.standard_normal((60, 9, 9))
    matrices, size = roots @ roots.swapaxes(1, 2), equations.max() + 1
    dense = np.zeros((size + 1, size + 1))
    np.add.at(dense, (equations[:, :, None], equations[:, None]), matrices)
    factor = NestedFactor(dissected(equations, rng.random((60, 3))), matrices.__getitem__)
    forces = rng.standard_normal((size, 3))
    assert factor(forces) == pytest.approx(np.linalg.solve(dense[:size, :size], forces), rel=1e-6)


def test_the_size_limit_acts_before_any_matrix_is_made(monkeypatch):
    monkeypatch.setattr(folds, "MOST_UNKNOWNS", 100)
    with pytest.raises(TooLargeError, match="limit is 100"):
        GrillageSolve(grillage(), 3)
