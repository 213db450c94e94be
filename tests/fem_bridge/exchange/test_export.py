"""The export command, and the formats that no solver here can run."""

import re

import gmsh
import meshio
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fem_bridge
from fem_bridge.exchange.decks.constraints import Constraints
from fem_bridge.exchange.decks.notes import plain

PANEL = {
    "laminate": "ud 3mm @30 + grp 2mm",
    "camber_b_mm": 40,
    "edges": ["clamped", "pinned", "free", "clamped"],
}


@pytest.fixture
def exported(project, tmp_path):
    def export(format, name, **keys):
        return fem_bridge.export(project(**keys), panel="P", format=format, out=tmp_path / name)

    return export


def test_an_abaqus_deck_holds_the_mesh_plies_supports_and_load(exported):
    path = exported("abaqus", "panel.inp", laminate=PANEL["laminate"], edges="clamped")
    mesh = meshio.read(path)
    assert np.ptp(mesh.points, axis=0).tolist() == [400, 800, 0]
    cards = {
        head: [[word.strip() for word in line.split(",")] for line in lines]
        for head, *lines in map(
            str.splitlines, re.sub(r"\*\*.*\n", "", path.read_text()).split("*")[1:]
        )
    }
    (section,) = (lines for head, lines in cards.items() if head.startswith("SHELL SECTION"))
    assert section == [["3", "3", "M1", "30"], ["2", "3", "M2", "0"]]
    corners = mesh.points[mesh.cells_dict["quad8"]]
    areas = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])[:, 2] / 2
    load = sum(areas[int(element) - 1] * float(value) for element, _, value in cards["DLOAD"])
    assert load == pytest.approx(0.03 * 400 * 800)
    on_edge = np.flatnonzero(np.isclose(np.abs(mesh.points[:, :2]), [200, 400]).any(axis=1))
    held = {(int(node) - 1, int(first)) for node, first, _ in cards["BOUNDARY"]}
    assert held == {(node, freedom) for node in on_edge for freedom in range(1, 7)}


@pytest.mark.parametrize("format", ["vtu", "msh"])
def test_a_mesh_file_holds_the_whole_model(exported, format):
    mesh = meshio.read(exported(format, f"p.{format}", **PANEL), {"msh": "gmsh"}.get(format))
    cells = {name: blocks[0] for name, blocks in mesh.cell_data.items()}
    x, y, z = mesh.points.T
    radius = (200**2 + 40**2) / (2 * 40)
    np.testing.assert_allclose(np.hypot(x, z - z.min() - radius), radius)
    normals = mesh.point_data["normal"][mesh.cells[0].data].mean(axis=1)
    fibres = cells["ply_1_direction"]
    np.testing.assert_allclose(fibres[:, 1], np.sin(np.radians(30)))
    np.testing.assert_allclose((fibres * normals).sum(axis=1), 0, atol=1e-3)
    names = ("ply_1_e1_mpa", "ply_2_thickness_mm", "pressure_mpa")
    assert [cells[name].mean() for name in names] == pytest.approx([36000, 2, 0.03])
    moves, turns = (
        mesh.point_data[name][:, ::4].sum(axis=1) for name in ("held_displacement", "held_rotation")
    )
    clamped = np.isclose(y, -400) | np.isclose(x, -200)
    np.testing.assert_allclose(moves, 3 * (clamped | np.isclose(x, 200)), atol=1e-9)
    # A pinned edge holds the twist, but not the hinge.
    np.testing.assert_allclose(turns, np.where(clamped, 2, np.isclose(x, 200)), atol=1e-9)


def test_gmsh_opens_the_msh_file_with_its_groups(exported):
    path = exported("msh", "panel.msh", **PANEL)
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    try:
        gmsh.open(str(path))
        names = {gmsh.model.getPhysicalName(*group) for group in gmsh.model.getPhysicalGroups()}
    finally:
        gmsh.finalize()
    assert names == {"plating", "side 1 clamped", "side 2 pinned", "side 3 free", "side 4 clamped"}


def test_a_file_is_replaced_only_on_request(project, saved, run):
    out = (boat := saved(project())).with_name("panel.vtu")
    words = ("export", boat, "--panel", "P", "--format", "vtu", "--out", out)
    assert run(*words).exit_code == 0
    first, count = out.read_bytes(), len(meshio.read(out).cells[0])
    refused = run(*words, "--refine", 1)
    assert (refused.exit_code, out.read_bytes()) == (2, first)
    assert "already there" in refused.stderr
    assert run(*words, "--refine", 1, "--overwrite").exit_code == 0
    assert len(meshio.read(out).cells[0]) == 4 * count
    assert set(out.parent.iterdir()) == {boat, out}


@pytest.mark.parametrize(
    ("changed", "message"),
    [
        ({"panel": "Q"}, 'no panel "Q"'),
        ({"format": "nastrn"}, 'Did you mean "nastran"'),
        ({"refine": 4}, "Give 0 to 3"),
        ({"out": "."}, "this is a folder"),
    ],
)
def test_bad_arguments_are_refused(project, tmp_path, changed, message):
    arguments = {"panel": "P", "format": "vtu", "out": tmp_path / "p.vtu"} | changed
    with pytest.raises(fem_bridge.ProjectError, match=message):
        fem_bridge.export(project(), **arguments)
    assert not list(tmp_path.iterdir())


@settings(max_examples=40)
@given(st.text(st.characters(max_codepoint=0x500)))
def test_no_name_can_break_a_card(name):
    assert re.fullmatch(r"[ -~]{0,50}", plain(name))
    assert not set(plain(name)) & set("*$,=")


@settings(max_examples=40)
@given(st.integers(0, 10**6), st.integers(1, 6))
def test_the_written_constraints_allow_just_what_the_supports_do(seed, rank):
    dice = np.random.default_rng(seed)
    rows = dice.normal(size=(rank + 2, rank)) @ dice.normal(size=(rank, 6))
    allowed = dice.normal(size=6)
    constraints = Constraints(first_extra=1)
    constraints.add([(0, freedom) for freedom in range(1, 7)], rows, rows @ allowed)

    written, values = [], []
    constants = {node: value for node, _, value in constraints.fixed if node}
    for node, freedom, value in constraints.fixed:
        if not node:
            written.append(np.eye(6)[freedom - 1])
            values.append(value)
    for terms in constraints.equations:
        written.append(sum(np.eye(6)[f - 1] * factor for node, f, factor in terms if not node))
        values.append(-sum(constants[node] * factor for node, _, factor in terms if node))
    assert len(written) == np.linalg.matrix_rank(np.vstack([written, rows]), 1e-6) == rank
    np.testing.assert_allclose(np.array(written) @ allowed, values, atol=1e-6)
    leading = [terms[0][:2] for terms in constraints.equations]
    assert not {term[:2] for terms in constraints.equations for term in terms[1:]} & set(leading)
