"""A panel shaped by a user's mesh or gmsh model. The same panel, typed, is the check."""

import json
from functools import cache

import gmsh
import meshio
import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import fem_bridge
from tests.fem_bridge.exchange.grids import grid

CURVED = {"laminate": "ud 5mm @30 + grp 3mm", "camber_b_mm": 30, "thrust_held": True}


@cache
def checked(project_json):
    return fem_bridge.check(json.loads(project_json))


def assert_alike(result, typed, tolerance=0.005):
    (found,), (expected,) = result.panels, checked(json.dumps(typed)).panels
    for figure in (
        lambda panel: panel.compliance_factor,
        lambda panel: panel.methods.fem.max_deflection_mm,
        lambda panel: panel.methods.enhanced.compliance_factor,
        lambda panel: panel.geometry.area_m2,
        lambda panel: panel.mass_kg,
    ):
        assert figure(found) == pytest.approx(figure(expected), rel=tolerance)
    assert found.verdict == expected.verdict


@pytest.fixture
def model():
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.model.add("the caller's")
    yield gmsh.model
    gmsh.finalize()


@pytest.mark.parametrize(("name", "kind"), [("a.vtu", "quad"), ("a.stl", "triangle")])
def test_the_mesh_gives_the_size_and_the_project_the_supports(project, tmp_path, name, kind):
    grid(kind, 450, 700, count=3).write(tmp_path / name)
    edges = ["clamped", "simple", "pinned", "clamped"]
    result = fem_bridge.assess(project(edges=edges), panel="P", mesh=tmp_path / name)
    assert_alike(result, project(edges=edges, b_mm=450, l_mm=700))
    assert result.panels[0].field_vtu().startswith(b"<?xml")


def test_a_curved_mesh_may_lie_anywhere_in_any_unit(project, tmp_path):
    mesh, turn = grid(rise=30), Rotation.random(random_state=3)
    mesh.points = turn.apply(mesh.points) / 1000 + [5, 1, -2]
    mesh.write(path := tmp_path / "a.vtu")
    x_axis, _, inboard = turn.apply(np.eye(3))
    flat = project(**CURVED | {"camber_b_mm": 0})
    result = fem_bridge.assess(flat, panel="P", mesh=path, unit="m", x_axis=x_axis, inboard=inboard)
    assert result.panels[0].geometry.camber_b_mm == pytest.approx(30, rel=0.01)
    assert_alike(result, project(**CURVED), 0.01)


def test_inboard_decides_which_way_the_camber_points(project, saved, run, tmp_path):
    grid(rise=30).write(path := tmp_path / "a.vtu")
    words = ("assess", saved(project()), "--panel", "P", "--mesh", path, "--json")
    (panel,) = json.loads(run(*words, "--inboard", 0, 0, -1).stdout)["panels"]
    assert panel["geometry"]["camber_b_mm"] == pytest.approx(-30, rel=0.01)
    assert panel["methods"]["fem"]["stations"]["centre"]["n_b"] > 0


def test_an_exported_mesh_comes_back_with_its_hole(project, tmp_path):
    holed = project(holes=[{"x_mm": 30, "y_mm": 100, "diameter_mm": 150}])
    path = fem_bridge.export(holed, panel="P", format="msh", out=tmp_path / "a.msh")
    assert_alike(fem_bridge.assess(project(), panel="P", mesh=path), holed)


def test_an_open_gmsh_model_is_left_as_found(project, model):
    plate, hole = model.occ.addRectangle(0, 0, 0, 400, 800), model.occ.addDisk(230, 500, 0, 75, 75)
    [(_, tag)], _ = model.occ.cut([(2, plate)], [(2, hole)])
    model.occ.synchronize()
    gmsh.option.setNumber("Mesh.MeshSizeMax", 123)
    gmsh.option.setNumber("Mesh.Algorithm", 5)
    model.mesh.generate(1)

    def state():
        options = ("MeshSizeMax", "Algorithm", "ElementOrder", "RecombineAll")
        numbers = [gmsh.option.getNumber(f"Mesh.{name}") for name in options]
        nodes = model.mesh.getNodes()[1].tolist()
        return model.list(), model.getCurrent(), model.getEntities(), nodes, numbers

    before = state()
    typed = project(holes=[{"x_mm": 30, "y_mm": 100, "diameter_mm": 150, "hatch": False}])
    result = fem_bridge.assess(typed, panel="P", gmsh_surface=tag)
    assert state() == before
    assert_alike(result, typed)


@pytest.mark.parametrize("meshed", [False, True])
def test_a_curved_gmsh_surface(project, model, tmp_path, meshed):
    if meshed:
        gmsh.merge(
            str(
                fem_bridge.export(
                    project(**CURVED), panel="P", format="msh", out=tmp_path / "a.msh"
                )
            )
        )
    else:
        points = [model.occ.addPoint(x, 0, z) for x, z in ((-200, 0), (0, -30), (200, 0))]
        model.occ.extrude([(1, model.occ.addCircleArc(*points, center=False))], 0, 800, 0)
        model.occ.synchronize()
    flat = project(**CURVED | {"camber_b_mm": 0})
    assert_alike(fem_bridge.assess(flat, panel="P", gmsh_surface=1), project(**CURVED), 0.01)


def test_a_surface_that_gmsh_has_not_is_refused(project, model):
    with pytest.raises(fem_bridge.ProjectError, match="no such surface"):
        fem_bridge.assess(project(), panel="P", gmsh_surface=7)


def with_a_web():
    plate = grid(count=2)
    points = np.vstack([plate.points, plate.points[[3, 4]] + np.array([0, 0, 50])])
    return meshio.Mesh(points, [("quad", np.vstack([plate.cells[0].data, [3, 4, 10, 9]]))])


def two_pieces():
    one = grid(count=2, length=300)
    quads = one.cells[0].data
    points = np.vstack([one.points, one.points + np.array([0, 400, 0])])
    return meshio.Mesh(points, [("quad", np.vstack([quads, quads + len(one.points)]))])


@pytest.mark.parametrize(
    ("mesh", "options", "message"),
    [
        (grid(b=0.4, length=0.8, count=2), {}, "State the surface's unit"),
        (grid(count=2), {"unit": "furlong"}, "not a unit"),
        (grid(count=2), {"inboard": (0, 1, 0)}, "which way is inboard"),
        (grid(count=2), {"x_axis": (0, 0, 1)}, "direction of 0°"),
        (grid(count=2), {"x_axis": (0, 0, 0)}, "no direction"),
        (grid(count=2), {"gmsh_surface": 1}, "one, and no more"),
        (grid(count=2), {"positive_moment": "wet"}, "describes resultants"),
        (two_pieces(), {}, "in 2 pieces"),
        (with_a_web(), {}, "without its stiffeners"),
        (meshio.Mesh(np.eye(4, 3), [("tetra", [[0, 1, 2, 3]])]), {}, "solid elements"),
        (meshio.Mesh(np.eye(3), [("line", [[0, 1]])]), {}, "no triangles"),
        (meshio.Mesh(np.eye(3), [("triangle", [[0, 1, 7]])]), {}, "damaged"),
        (meshio.Mesh(np.zeros((3, 3)), [("triangle", [[0, 1, 2]])]), {}, "area"),
    ],
)
def test_a_mesh_that_is_no_panel_is_refused(project, tmp_path, mesh, options, message):
    mesh.write(tmp_path / "a.vtu")
    with pytest.raises(fem_bridge.ProjectError, match=message):
        fem_bridge.assess(project(), panel="P", mesh=tmp_path / "a.vtu", **options)
