"""A project's loads, holes, regions and supports stay in place on a user's surface.

The expected values are those of the same panel, typed, or follow from how the mesh was moved.
"""

import json

import meshio
import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

import fem_bridge
from fem_bridge.api.preparing import prepared
from fem_bridge.exchange.outside import surfaces
from fem_bridge.exchange.outside.reshaping import Bearings, reshaped
from tests.fem_bridge.exchange.grids import grid

X, Y, Z = np.eye(3)
PATCH = {"kind": "patch", "x_mm": 40, "y_mm": -250, "b_mm": 150, "l_mm": 100, "force_n": 3000}
LINE = {"kind": "line", "from_mm": [-80, -300], "to_mm": [60, -200], "force_n_mm": 20}
REGION = {"y_mm": -250, "diameter_mm": 200, "laminate": "alu 8mm"}
HOLE = {"y_mm": 150, "diameter_mm": 80}
SUPPORTS = ["clamped", "simple", "pinned", "clamped"]
# Its centre of area is 95 mm from its origin.
TAPERED = {
    "b_mm": None,
    "l_mm": None,
    "outline_mm": [[-350, -450], [350, -450], [80, 450], [-80, 450]],
}


def fem_factor(result):
    return result.panels[0].methods.fem.compliance_factor


def on_mesh(project, mesh, folder, x_axis=X, inboard=Z, origin=None):
    """The project's panel as it will be judged on the mesh."""
    mesh.write(path := folder / "a.vtu")
    (panel,) = prepared(project).boat.panels
    return reshaped(panel, surfaces.from_file(path), Bearings(1.0, x_axis, inboard, origin))


def exported(project, folder):
    path = fem_bridge.export(project, panel="P", format="vtu", out=folder / "b.vtu", overwrite=True)
    mesh = meshio.read(path)
    return meshio.Mesh(mesh.points, mesh.cells)


@pytest.mark.parametrize(
    ("keys", "format", "name"),
    [
        ({"loads": [PATCH], "pressure_kpa": 0}, "vtu", "a.vtu"),
        ({"loads": [LINE], "pressure_kpa": 0}, "nastran", "a.bdf"),
        ({"holes": [HOLE]}, "msh", "a.msh"),
        ({"regions": [REGION]}, "vtu", "a.vtu"),
        ({"loads": [PATCH], "camber_b_mm": 30}, "abaqus", "a.inp"),
    ],
    ids=["patch", "line", "hole", "region", "curved"],
)
@pytest.mark.usefixtures("fields_only")
def test_a_panel_on_its_own_export_has_its_own_factor(project, tmp_path, keys, format, name):
    typed = project(**TAPERED, **keys)
    path = fem_bridge.export(typed, panel="P", format=format, out=tmp_path / name)
    found = fem_bridge.assess(typed, panel="P", mesh=path)
    assert fem_factor(found) == pytest.approx(fem_factor(fem_bridge.check(typed)), rel=1e-6)


@pytest.mark.parametrize("seed", range(8))
def test_no_rigid_move_of_the_mesh_moves_anything_or_raises_a_doubt(project, tmp_path, seed):
    random = np.random.default_rng(seed)
    corners = np.array([[-250, -450], [250, -450], [250, 450], [-250, 450]])
    typed = project(
        b_mm=None,
        l_mm=None,
        outline_mm=(corners + random.uniform(-90, 90, (4, 2))).tolist(),
        camber_b_mm=seed % 2 * random.uniform(-40, 40),
        edges=SUPPORTS,
        loads=[PATCH, {"kind": "hydrostatic", "gradient_y_kpa_m": 10}],
        holes=[HOLE],
    )
    mesh, turn = exported(typed, tmp_path), Rotation.random(random_state=seed)
    mesh.points = turn.apply(mesh.points) + random.uniform(-5000, 5000, 3)
    found = on_mesh(typed, mesh, tmp_path, turn.apply(X), turn.apply(Z))
    expected = prepared(typed).boat.panels[0].case
    assert (found.case.doubts, found.warnings) == ((), ())
    assert found.case.shape.material.equals(expected.shape.material)
    assert found.case.edges == expected.edges
    assert found.case.loads[1] == expected.loads[1]
    assert found.case.plating.camber_b_mm == expected.plating.camber_b_mm


@settings(max_examples=10)
@given(st.floats(380, 600), st.floats(760, 1000), st.tuples(*[st.floats(-60, 60)] * 2))
def test_a_stated_origin_places_another_outline(tmp_path_factory, b, length, shift):
    panel = {"name": "P", "laminate": "6 x WR800", "b_mm": 400, "l_mm": 800, "pressure_kpa": 10}
    typed, origin = {"panels": [panel | {"loads": [PATCH | {"x_mm": 0}]}]}, np.array([*shift, 0])
    mesh = grid(b=b, length=length, count=2)
    found = on_mesh(typed, mesh, tmp_path_factory.mktemp("mesh"), origin=origin).case
    # A mesh whose nodes are within a thousandth of the span of the typed outline is that outline.
    centre = shapely.get_coordinates(found.shape.outline.polygon.centroid)[0]
    np.testing.assert_allclose(centre, -origin[:2], atol=0.4)
    assert not found.doubts


def test_the_command_takes_the_origin_in_the_unit_of_the_mesh(project, saved, run, tmp_path):
    mesh = grid(length=1000, count=2)
    mesh.points = mesh.points / 1000 + [2, 3, 0]
    mesh.write(path := tmp_path / "a.vtu")
    words = ("assess", saved(project(loads=[PATCH], pressure_kpa=0)), "--panel", "P", "--json")
    done = run(*words, "--mesh", path, "--unit", "m", "--origin", 2, 2.9, 0)
    outline = [[-200, -400], [200, -400], [200, 600], [-200, 600]]
    same = project(loads=[PATCH], pressure_kpa=0, b_mm=None, l_mm=None, outline_mm=outline)
    found = json.loads(done.stdout)["panels"][0]["methods"]["fem"]["compliance_factor"]
    assert found == pytest.approx(fem_factor(fem_bridge.check(same)), rel=0.005)


@pytest.mark.usefixtures("fields_only")
def test_a_curved_surface_of_another_size_keeps_the_load_in_place(project, tmp_path):
    grid(length=1000, rise=30).write(path := tmp_path / "a.vtu")
    keys = {"loads": [PATCH], "camber_b_mm": 30, "pressure_kpa": 0}
    found = fem_bridge.assess(project(**keys), panel="P", mesh=path, origin=(0, 0, 0))
    expected = fem_bridge.check(project(**keys, l_mm=1000))
    assert fem_factor(found) == pytest.approx(fem_factor(expected), rel=0.01)


def test_a_load_that_cannot_be_placed_is_never_a_pass(project, tmp_path):
    grid(length=1000, count=2).write(path := tmp_path / "a.vtu")
    strong = project(laminate="alu 12mm", loads=[PATCH])
    assert fem_bridge.assess(strong, panel="P", mesh=path).panels[0].verdict == "review"
    placed = fem_bridge.assess(strong, panel="P", mesh=path, origin=(0, 0, 0))
    assert placed.panels[0].verdict == "pass"


@pytest.mark.parametrize(
    ("keys", "mesh", "words", "cure"),
    [
        ({"loads": [PATCH]}, grid(length=900), "patch loads were placed", "--origin"),
        ({"loads": [LINE]}, grid(length=900), "line loads were placed", "--origin"),
        ({"holes": [HOLE]}, grid(length=900), "holes were placed", "--origin"),
        ({"regions": [REGION]}, grid(length=900), "regions were placed", "--origin"),
        ({"laminate": "ud 8mm"}, grid(b=800, length=400), "when it is turned", "--x-axis"),
        ({"edges": SUPPORTS}, grid(b=800, length=400), "when it is turned", "--x-axis"),
        ({"camber_b_mm": -30}, grid(rise=30), "curved to the other side", "--inboard"),
        ({"camber_b_mm": 30, "k_c": 0.6}, grid(), "flatter", "Remove k_c"),
    ],
)
def test_each_mismatch_is_one_doubt_with_its_cure(project, tmp_path, keys, mesh, words, cure):
    (doubt,) = on_mesh(project(**keys), mesh, tmp_path).case.doubts
    assert words in doubt
    assert cure in doubt


def test_a_hole_at_the_wrong_end_is_told_once(project, tmp_path):
    typed = project(holes=[HOLE])
    found = on_mesh(typed, exported(typed, tmp_path), tmp_path, inboard=-Z)
    (said,) = (*found.case.doubts, *found.warnings)
    assert "a hole where the other has none" in said


@pytest.mark.parametrize(
    ("keys", "mesh"),
    [
        ({}, grid(b=800, length=400)),
        ({"edges": SUPPORTS, "laminate": "ud 8mm"}, grid(b=410, length=790)),
        ({"loads": [PATCH], "holes": [HOLE]}, grid(count=2)),
        ({"k_c": 0.8}, grid(rise=30)),
        ({"k_c": 0.8, "camber_b_mm": 30}, grid(rise=30)),
    ],
    ids=["isotropic and turned", "nothing to place", "typed hole", "curved", "typed camber"],
)
def test_a_sound_surface_gets_no_remark(project, tmp_path, keys, mesh):
    found = on_mesh(project(**keys), mesh, tmp_path)
    assert (found.case.doubts, found.warnings) == ((), ())


@pytest.mark.parametrize(("b", "length"), [(400, 400), (200, 800), (1016, 2032)])
def test_a_surface_far_from_the_typed_size_is_remarked_on(project, tmp_path, b, length):
    (warning,) = on_mesh(project(), grid(b=b, length=length, count=2), tmp_path).warnings
    assert f"measures {b} × {length} mm, and the project's panel 400 × 800 mm" in warning


@pytest.mark.parametrize(
    ("keys", "options", "message"),
    [
        ({"loads": [PATCH]}, {}, "--origin"),
        ({}, {"origin": (0, 0)}, "origin is no point"),
        ({}, {"origin": (0, 0, np.nan)}, "origin is no point"),
    ],
)
def test_what_cannot_be_placed_is_refused(project, tmp_path, keys, options, message):
    grid(length=300, count=2).write(path := tmp_path / "a.vtu")
    with pytest.raises(fem_bridge.ProjectError, match=message):
        fem_bridge.assess(project(**keys), panel="P", mesh=path, **options)
