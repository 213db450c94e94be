from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from pytest import approx

from meshing.mesher.grading import size_faults
from meshing.mesher.polynomials import grid
from meshing.mesher.quads import HATCH, INSIDE
from meshing.model.faults import model_faults
from meshing.model.shapes import Hole, Shape, cambered, circle, polygon, rectangle
from tests.meshing.models import FREE, mesh_of, model

STATIONS, WEIGHTS = np.polynomial.legendre.leggauss(5)
LOCAL, SHARES = grid((STATIONS + 1) / 2), np.outer(WEIGHTS, WEIGHTS).ravel() / 4
WINDOW = model(Shape(rectangle(400, 800), holes=(Hole(circle(150, (30, 100))),)))


def areas(mesh):
    return mesh.jacobians(LOCAL) @ SHARES


def random_shape(rng):
    """A star-shaped polygon in either sense, often concave, with a cut-out and a region."""
    count = rng.integers(3, 9)
    angles = (np.arange(count) + rng.uniform(0, 0.4, count)) * 2 * np.pi / count
    radii = rng.uniform(350, 700, count)
    points = list(zip(radii * np.cos(angles), radii * np.sin(angles), strict=True))
    outline = polygon(points[:: rng.choice([1, -1])], rng.choice([0, 0, 15]))
    cut_out = rng.choice([circle(90), rectangle(90, 60, corner_radius=10), rectangle(60, 90)])
    holes = (Hole(cut_out, bool(rng.integers(2))),) * rng.integers(2)
    return Shape(outline, holes=holes, regions=(circle(160),) * rng.integers(2))


@pytest.mark.parametrize("seed", range(16))
def test_a_random_shape_is_covered_by_a_conforming_mesh(seed):
    shape = random_shape(np.random.default_rng(seed))
    panel = model(shape, regions=[8.0] * len(shape.regions))
    assert [*model_faults(panel), *size_faults(panel)] == []
    mesh = mesh_of(panel)
    assert (mesh.jacobians(LOCAL) > 0).all()
    assert areas(mesh)[mesh.solid].sum() == approx(shape.material.area, rel=1e-4)
    for region in shape.regions:
        covered = region.polygon.intersection(shape.material).area
        assert areas(mesh)[mesh.regions == 1].sum() == approx(covered, rel=1e-3)
    # Euler's formula, which a hanging vertex or a crack would break.
    ends = np.roll(mesh.quads, -1, axis=1)
    edges = np.unique(np.sort([mesh.quads.ravel(), ends.ravel()], axis=0), axis=1)
    open_holes = sum(not hole.hatch for hole in shape.holes)
    assert len(np.unique(mesh.quads)) - edges.shape[1] + len(mesh) == 1 - open_holes
    lengths = np.linalg.norm(mesh.vertices[ends] - mesh.vertices[mesh.quads], axis=2)
    for side in range(shape.outline.side_count):
        drawn = sum(each.length for each in shape.outline.segments if each.side == side)
        assert lengths[mesh.sides == side].sum() == approx(drawn, rel=0.005)


def test_a_hatch_is_meshed_and_is_no_plating():
    mesh = mesh_of(WINDOW)
    assert areas(mesh)[mesh.regions == HATCH].sum() == approx(np.pi * 75**2, rel=1e-5)
    assert (mesh.sides[~mesh.solid] == INSIDE).all()


def test_each_level_is_finer():
    for panel in (WINDOW, model(rectangle(400, 800))):
        assert len(mesh_of(panel)) < len(mesh_of(panel, 1)) < len(mesh_of(panel, 2))


def test_a_free_edge_gets_a_layer_as_thin_as_the_plate():
    mesh = mesh_of(model(rectangle(400, 800), 4.0, (FREE, *WINDOW.edges[1:])))
    assert np.unique(mesh.vertices[:, 1].round(6))[1] + 400 < 4.0


def test_points_are_located_and_those_outside_are_not():
    mesh = mesh_of(model(Shape(rectangle(400, 800), holes=(Hole(circle(150), hatch=False),))))
    points = np.random.default_rng(0).uniform(-450, 450, (300, 2))
    found, elements, local = mesh.locate(points)
    inside = (np.abs(points[:, 0]) < 200) & (np.abs(points[:, 1]) < 400)
    assert found.tolist() == np.flatnonzero(inside & (np.hypot(*points.T) > 75)).tolist()
    assert mesh.plan_at(elements, local) == approx(points[found])


def test_cambers_are_the_rises_of_circular_arcs_towards_the_water():
    surface = cambered(rectangle(400, 800), 90, -40)
    heights = surface.position(np.array([[0.0, 0], [200, 0], [0, 400], [200, 400]]))[:, 2]
    assert heights == approx([-50, 40, -90, 0])
    x, _, z = surface.position(np.column_stack([np.linspace(-200, 200, 7), np.zeros(7)])).T
    radius = (200**2 + 90**2) / (2 * 90)
    assert np.hypot(x, z + 50 - radius) == approx(radius)


def test_the_mesh_is_the_same_from_other_threads():
    with ThreadPoolExecutor(2) as pool:
        for mesh in pool.map(mesh_of, [WINDOW] * 2):
            assert mesh.nodes == approx(mesh_of(WINDOW).nodes)


def test_a_caller_s_gmsh_session_is_left_as_found_and_changes_nothing():
    import gmsh

    alone = mesh_of(WINDOW)
    assert not gmsh.isInitialized()
    options = {"Mesh.Algorithm": 5, "Mesh.MeshSizeMax": 3.0, "Mesh.ElementOrder": 2}
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    try:
        for name, value in options.items():
            gmsh.option.setNumber(name, value)
        gmsh.model.add("theirs")
        gmsh.model.occ.addDisk(0, 0, 0, 1, 1)
        gmsh.model.occ.synchronize()
        before = gmsh.model.list(), gmsh.model.getEntities()
        assert mesh_of(WINDOW).nodes == approx(alone.nodes)
        assert (gmsh.model.list(), gmsh.model.getEntities()) == before
        assert gmsh.model.getCurrent() == "theirs"
        assert {name: gmsh.option.getNumber(name) for name in options} == options
    finally:
        gmsh.finalize()
