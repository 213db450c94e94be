"""The element, against beam and plate formulas and against scikit-fem's own assembly."""

from dataclasses import replace

import numpy as np
import pytest
import skfem
from pytest import approx
from scipy.linalg import block_diag

from meshing.errors import SolveError, TooLargeError, UnstableError
from meshing.model.panel import ShellStiffness
from meshing.model.shapes import Hole, Shape, cambered, circle, polygon, rectangle
from meshing.model.supports import Edge, EdgeKind
from meshing.solver import factorisation, space
from meshing.solver.linear import LinearSolve
from tests.meshing.models import (
    CLAMPED,
    FREE,
    NU,
    PINNED,
    PRESSURE,
    SIMPLE,
    SLIDING,
    SYMMETRY,
    mesh_of,
    model,
    read,
    rigidity,
    shear_stiffness,
    solid,
    solved,
)

SPAN = 400.0
TAPER = polygon([(-300, -400), (250, -350), (120, 450), (-180, 380)])


def strip(left, right, thickness=5.0, **options):
    return model(rectangle(SPAN, 200), thickness, (SYMMETRY, right, SYMMETRY, left), **options)


@pytest.mark.parametrize("slenderness", [5, 20, 100, 1000])
def test_a_clamped_disc_does_not_lock(slenderness):
    # Mindlin's disc: w = q·a⁴/64D + q·a²/4S, and at the rim M = −q·a²/8 and Q = q·a/2.
    radius, thickness = SPAN / 2, SPAN / slenderness
    samples = read(solved(model(circle(SPAN), thickness)), (0, 0), (radius, 0))
    flexibility = radius**4 / 64 / rigidity(thickness) + radius**2 / 4 / shear_stiffness(thickness)
    assert samples.deflection[0] == approx(PRESSURE * flexibility, rel=1e-3)
    assert samples.resultants[1, 3] == approx(-PRESSURE * radius**2 / 8, rel=2e-3)
    assert abs(samples.resultants[1, 6]) == approx(PRESSURE * radius / 2, rel=0.01)


@pytest.mark.parametrize("slenderness", [50, 1000])
def test_a_curved_cantilever_does_not_lock(slenderness):
    # By statics, pressure on an arc has the moment q·chord²/2 about its root.
    outline = rectangle(SPAN, 200)
    shape = Shape(outline, cambered(outline, 0.225 * SPAN))
    thickness = SPAN / slenderness
    panel = model(shape, thickness, (SYMMETRY, FREE, SYMMETRY, CLAMPED))
    wet_face = 1 + thickness / 2 * shape.surface.curvature
    root = read(solved(panel), (-SPAN / 2, 0)).resultants[0]
    assert root[3] == approx(-PRESSURE * wet_face * SPAN**2 / 2, rel=2e-3)


@pytest.mark.parametrize(
    ("left", "right", "at_left", "at_centre"),
    [
        (CLAMPED, CLAMPED, -1 / 12, 1 / 24),
        (SLIDING, SLIDING, -1 / 12, 1 / 24),
        (PINNED, SIMPLE, 0, 1 / 8),
        (CLAMPED, SIMPLE, -1 / 8, 1 / 16),
        (CLAMPED, FREE, -1 / 2, -1 / 8),
        (CLAMPED, SYMMETRY, -1 / 3, 1 / 24),
    ],
)
def test_each_support_gives_the_moments_of_beam_theory(left, right, at_left, at_centre):
    moments = read(solved(strip(left, right, 1.0)), (-SPAN / 2, 0), (0, 0)).resultants[:, 3]
    assert moments / PRESSURE / SPAN**2 == approx([at_left, at_centre], abs=1e-5)


@pytest.mark.parametrize("fixity", [0.1, 2.0, 50.0])
def test_a_spring_takes_its_share_of_the_clamping_moment(fixity):
    # The end slope q·b³/24D − M·b/2D equals M/k.
    spring = Edge(EdgeKind.SPRING, fixity * rigidity(5.0) / SPAN)
    moment = read(solved(strip(spring, spring)), (SPAN / 2, 0)).resultants[0, 3]
    assert moment == approx(-PRESSURE * SPAN**2 / 12 / (1 + 2 / fixity), rel=1e-4)


def test_a_thicker_region_stiffens_a_strip_as_in_beam_theory():
    # Unit-load method for a simply supported strip whose middle half is twice as thick.
    shape = Shape(rectangle(SPAN, 200), regions=(rectangle(SPAN / 2, 300),))
    panel = model(shape, 2.0, (SYMMETRY, SIMPLE, SYMMETRY, SIMPLE), regions=[4.0])
    ends = PRESSURE * SPAN**4 * (1 / 384 - 1 / 2048)
    middle = 5 * PRESSURE * SPAN**4 / 384 - ends
    expected = ends / rigidity(2.0) + middle / rigidity(4.0)
    assert read(solved(panel), (0, 0)).deflection[0] == approx(expected, rel=2e-3)


def test_rigid_motions_strain_nothing_on_a_doubly_curved_free_mesh():
    solve = solved(model(Shape(TAPER, cambered(TAPER, 110, -70))), 4)
    positions, normals = solve.space.positions, solve.space.normals
    for shift, turn in np.random.default_rng(0).normal(size=(4, 2, 3)) * [[1.0], [1e-2]]:
        state = np.hstack([shift + np.cross(turn, positions), np.cross(turn, normals)])
        assert solve.shell.resultants(state) == approx(0, abs=1e-6)


def test_sliding_edges_do_not_hang_a_curved_triangle_on_one_corner():
    # As the cambers vanish the panel must tend to the flat one. Left to drift, it never does.
    outline = polygon([(-500, -700), (1000, 0), (-500, 700)])
    flat, curved = (
        solved(model(Shape(outline, cambered(outline, camber, camber)), 20.0, SLIDING), 4)
        for camber in (0.0, 1.0)
    )
    assert curved.equilibrium_error < 1e-8
    points = [(0, 0), (-500, 0), (250, 350), (950, 0)]
    expected = read(flat, *points).resultants[:, 3:6]
    assert read(curved, *points).resultants[:, 3:6] == approx(expected, abs=0.005 * -expected.min())


def test_holding_the_drift_adds_no_stiffness_to_a_symmetric_arch():
    # Half of the arch, with a symmetry edge at its crown, cannot drift across its span.
    surface = cambered(rectangle(SPAN, 200), 60)
    whole = model(Shape(rectangle(SPAN, 200), surface), 5.0, (SYMMETRY, SLIDING) * 2)
    half = Shape(rectangle(SPAN / 2, 200, (SPAN / 4, 0)), surface)
    halved = model(half, 5.0, (SYMMETRY, SLIDING, SYMMETRY, SYMMETRY))
    first, second = (read(solved(each), (0, 0), (SPAN / 2, 0)) for each in (whole, halved))
    assert first.displacement == approx(second.displacement, abs=1e-4)


def unsymmetric_angle_ply():
    """Two layers whose stiffness has every coupling, so that all 21 entries of ABD count."""
    wet = np.array([[20, 5, 4], [5, 9, 2], [4, 2, 6]]) * 1e3
    dry = np.array([[8, 3, -1], [3, 25, -5], [-1, -5, 5]]) * 1e3
    half = 10.0
    coupling = (dry - wet) * half**2 / 2
    abd = np.block([[(wet + dry) * half, coupling], [coupling, (wet + dry) * half**3 / 3]])
    return ShellStiffness(abd, np.array([[9e3, 2e3], [2e3, 6e3]]), 2 * half)


def test_the_batched_assembly_agrees_with_a_plain_bilinear_form():
    own = unsymmetric_angle_ply()
    stiffness = block_diag(own.abd, own.shear)

    def strains(u, v, w, x, y):
        membrane, bending = (
            [a.grad[0], b.grad[1], a.grad[1] + b.grad[0]] for a, b in ((u, v), (x, y))
        )
        return np.array([*membrane, *bending, w.grad[0] + x, w.grad[1] + y])

    @skfem.BilinearForm
    def plate(*fields):
        return np.einsum("i...,ij,j...", strains(*fields[:5]), stiffness, strains(*fields[5:10]))

    lines = np.array([-1, -0.7, 0, 0.7, 1])
    mesh = skfem.MeshQuad.init_tensor(200 * lines, 300 * lines)
    element = skfem.ElementQuadP(3)
    basis = skfem.Basis(mesh, skfem.ElementComposite(*[element] * 5), intorder=7)
    load = skfem.LinearForm(lambda u, v, w, x, y, _: PRESSURE * w).assemble(basis)
    values = skfem.solve(*skfem.condense(plate.assemble(basis), load, D=basis.get_dofs().all()))
    moved = values[basis.nodal_dofs[:3]].T

    panel = replace(model(rectangle(400, 600)), stiffnesses=(own,))
    ours = read(solved(panel), *mesh.p.T).displacement
    for axis, tolerance in enumerate((0.01, 0.01, 0.002)):
        scale = np.abs(moved[:, axis]).max()
        assert ours[:, axis] == approx(moved[:, axis], abs=tolerance * scale)


def test_an_annulus_has_the_edge_moment_of_plate_theory():
    # Clamped outside, free inside, loaded on the ring alone.
    outer, inner = 200.0, 80.0
    shape = Shape(circle(2 * outer), holes=(Hole(circle(2 * inner), hatch=False),))

    # D·slope = q·r³/16 − q·b²·r·(2·ln(r/a) − 1)/8 + A·r + B/r, with two conditions on A and B.
    def slope(r):
        return r**3 / 16 - inner**2 * r * (2 * np.log(r / outer) - 1) / 8

    def moment(r):
        return 3 * r**2 / 16 - inner**2 * (2 * np.log(r / outer) + 1) / 8 + NU * slope(r) / r

    rows = [[outer, 1 / outer], [1 + NU, (NU - 1) / inner**2]]
    a, b = np.linalg.solve(rows, [-slope(outer), -moment(inner)])
    expected = -PRESSURE * (moment(outer) + a * (1 + NU) + b * (NU - 1) / outer**2)
    found = read(solved(model(shape, 2.0)), (outer, 0)).resultants[0, 3]
    assert found == approx(expected, rel=2e-3)


def test_the_sparse_factor_gives_what_the_banded_one_does(monkeypatch):
    panel = model(Shape(TAPER, cambered(TAPER, 30)))
    banded = solved(panel, 3)
    monkeypatch.setattr(factorisation, "_MOST_BAND_WORK", 0)
    assert solved(panel, 3).state == approx(banded.state, abs=1e-9 * np.abs(banded.state).max())


@pytest.mark.parametrize("band_work", [0, 4e9])
def test_either_factor_refuses_a_panel_past_its_buckling_load(band_work, monkeypatch):
    monkeypatch.setattr(factorisation, "_MOST_BAND_WORK", band_work)
    solve = LinearSolve(
        panel := model(rectangle(SPAN, SPAN), edges=SIMPLE), mesh_of(panel), 4, True
    )
    resultants = np.zeros_like(solve.resultants)
    resultants[..., 0] = -4 * np.pi**2 * rigidity(5.0) / SPAN**2
    softening = solve.shell.stress_stiffness(solve.unknowns, resultants)

    def factorise(share):
        matrices, size = solve.matrices.copy(), softening.shape[1]
        matrices[:, :size, :size] += share * softening
        return factorisation.Factorisation(
            factorisation.Condensed(solve.space, matrices), solve.unknowns
        )

    factorise(0.98)
    with pytest.raises(UnstableError):
        factorise(1.02)


def test_a_mechanism_is_refused():
    with pytest.raises(SolveError, match="mechanism"):
        solved(model(rectangle(SPAN, SPAN), edges=(PINNED, FREE, FREE, FREE)))


def test_the_size_limit_acts_before_any_matrix_is_made(monkeypatch):
    monkeypatch.setattr(space, "MAX_UNKNOWNS", 100)
    with pytest.raises(TooLargeError, match="limit is 100"):
        solved(model(rectangle(SPAN, SPAN)))


def test_a_section_knows_its_couplings():
    assert solid(5.0).is_orthotropic
    assert solid(5.0).solid_thickness == approx(5.0)
    assert not solid(5.0).couples_bending_and_stretching
    assert not unsymmetric_angle_ply().is_orthotropic
    assert unsymmetric_angle_ply().couples_bending_and_stretching
