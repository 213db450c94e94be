"""A compartment's decks. CalculiX solves the solids, and test_nastran.py solves the shells."""

import re

import meshio
import numpy as np
import pytest

import fem_bridge
from fem_bridge.exchange.decks.compartment.solids import CompartmentSolids
from tests.fem_bridge.exchange.small_hulls import chined, compartment, rounded, trough
from tests.fem_bridge.exchange.solid_gauges import Compared, worst_misses

GIRTH = 2 * (500 + 300)
"""The trough's, which has 500 mm of 10 mm plating between its bulkheads."""
MITRES = 2 * (3 / 4 + 2 * 1 / 2)
"""By which its frame shortens for each mm of height: 2 tan(half the fold) at keel and chines."""


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    return trough(tmp_path_factory.mktemp("trough"))


@pytest.fixture(scope="module")
def trough_case(project):
    return compartment(project)


def frame_volume(*rectangles):
    """From the width, foot and head of each, above the plating's mid-surface."""
    return sum(
        w * (head - foot) * (GIRTH - MITRES * (foot + head) / 2) for w, foot, head in rectangles
    )


@pytest.mark.parametrize("hull", [chined, rounded])
def test_our_shells_agree_with_calculix_within_five_per_cent(program, tmp_path, hull):
    """Under the whole field, and under a bay alone that lies off the centre plane."""
    program("ccx")
    case = compartment(hull(tmp_path))
    alone = next(n for n, x in enumerate(case.patterns) if re.fullmatch(r"bay \S+P alone", x.name))
    misses = {name: worst_misses(x) for name, x in Compared(case, [0, alone]).readings().items()}
    assert len(misses) == 6
    assert max(each.max() for each in misses.values()) < 0.05, misses


def test_the_solids_have_the_volume_of_what_is_built(trough_case):
    """By hand: a T of 60 × 4 and 40 × 5 mm on the dry face."""
    solids = CompartmentSolids(trough_case)
    corners = solids.points[solids.bricks[:, [0, 4, 3, 7, 1, 5, 2, 6]]].reshape(-1, 2, 2, 2, 3)
    sides = [np.diff(corners, axis=axis).mean(axis=(1, 2, 3)) for axis in (1, 2, 3)]
    volumes, is_wall = np.linalg.det(np.stack(sides, axis=1)), solids.cells[:, 1] >= solids.layers
    assert volumes[~is_wall].sum() == pytest.approx(GIRTH * 500 * 10, rel=0.005)
    built = frame_volume((4, 5, 65), (40, 65, 70))
    assert volumes[is_wall].sum() == pytest.approx(built, rel=0.01)


@pytest.mark.parametrize("format", ["vtu", "msh"])
def test_a_mesh_file_holds_the_walls_holds_and_patterns(project, trough_case, tmp_path, format):
    """By hand, from the typed sizes."""
    out = fem_bridge.export(project, panel="C2", format=format, out=tmp_path / f"C2.{format}")
    mesh, case = meshio.read(out, {"msh": "gmsh"}.get(format)), trough_case
    corners = mesh.points[mesh.cells_dict["quad8"]]
    cells = {name: blocks["quad8"] for name, blocks in mesh.cell_data_dict.items()}
    areas = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]) / 2
    is_wall = cells["pressure_mpa"] == 0
    volumes = np.linalg.norm(areas, axis=1) * cells["thickness_mm"]
    assert volumes[~is_wall].sum() == pytest.approx(GIRTH * 500 * 10, rel=1e-3)
    built = frame_volume((4, 5, 65), (40, 65, 70))
    assert volumes[is_wall].sum() == pytest.approx(built, rel=0.01)
    # The first bay is of the bottom, to port: 250 mm long, 400 wide and 300 high.
    assert case.patterns[1].name == "bay H02-1P alone"
    force = case.patterns[1].pressures_kpa[0] / 1000 * 250 * np.array([0, -300, 400])
    assert cells["pressure_2_mpa"] @ areas == pytest.approx(force, abs=1e-3 * force[2])
    held = mesh.point_data["held_displacement"].reshape(-1, 3, 3)
    at_bulkhead = np.abs(mesh.points[:, 0] - 1500) > 249.99
    at_sheer = (mesh.points[:, 2] > 299.99) & ~at_bulkhead & (mesh.point_data["tied_to"] == 0)
    np.testing.assert_allclose(held[at_bulkhead] - np.eye(3), 0, atol=1e-6)
    np.testing.assert_allclose(held[at_sheer, 1:, 1:] - np.diag([1, 0]), 0, atol=1e-3)
    assert not held[~at_bulkhead & ~at_sheer].any()


@pytest.mark.parametrize(
    ("option", "format"), [("--panel", "abaqus"), ("--compartment", "calculix")]
)
def test_the_command_writes_a_step_for_each_pattern(
    project, trough_case, saved, run, option, format
):
    deck = (boat := saved(project)).with_name("job.inp")
    assert run("export", boat, option, "C2", "--format", format, "--out", deck).exit_code == 0
    steps = re.findall(r"\*\* Step \d+: (.*)\n\*STEP\n", deck.read_text(encoding="ascii"))
    assert steps == [pattern.name for pattern in trough_case.patterns]


def test_a_panel_of_the_hull_is_still_written_on_its_own(project, tmp_path):
    deck = fem_bridge.export(project, panel="H02-1", format="abaqus", out=tmp_path / "job.inp")
    assert deck.read_text().startswith("** Panel H02-1,")


@pytest.mark.parametrize(
    ("names", "message"),
    [
        ({}, "name one thing to export"),
        ({"panel": "H02-1", "compartment": "C2"}, "name one thing to export"),
        ({"compartment": "H02-1"}, "there is no compartment"),
        ({"panel": "C2", "refine": 3}, "Refine less, or split the compartment"),
    ],
)
def test_what_cannot_be_written_is_refused(monkeypatch, project, tmp_path, names, message):
    monkeypatch.setattr("fem_bridge.exchange.decks.stiffened.pieces.MOST_ELEMENTS", 10_000)
    with pytest.raises(fem_bridge.ProjectError, match=message):
        fem_bridge.export(project, format="vtu", out=tmp_path / "job.vtu", **names)


def test_solids_that_would_overlap_are_refused(tmp_path):
    """The dry face of plating 900 mm thick lies beyond the middle of the trough."""
    project = trough(tmp_path, laminate="alu 900mm")
    with pytest.raises(fem_bridge.ProjectError, match="too tight for solids"):
        fem_bridge.export(project, panel="C2", format="calculix", out=tmp_path / "job.inp")
