"""Exported decks, solved by CalculiX. It is the independent solver that gives every expectation."""

import subprocess
import sys

import numpy as np
import pytest

import fem_bridge
from fem_bridge.exchange.decks import cross_check
from fem_bridge.exchange.decks.ccx import printed_table, run_ccx
from meshing.errors import SolveError

SANDWICH = {"laminate": "grp 2.5mm + foam 25mm + grp 1.8mm", "b_mm": 800, "l_mm": 1400}
UNSYMMETRIC = "ud 4mm + ud 4mm @90"
NO_SIZE = {"b_mm": None, "l_mm": None}
FURTHER_LOADS = [
    {"kind": "patch", "b_mm": 100, "l_mm": 100, "x_mm": 50, "force_n": 2000},
    {"kind": "line", "from_mm": [-100, -200], "to_mm": [100, -150], "force_n_mm": 5},
    {"kind": "hydrostatic", "gradient_y_kpa_m": 10},
]
# An in-plane load on an unsymmetric laminate puts moments on the edges.
CURVED_AND_PUSHED = {
    "laminate": "ud 3mm @30 + grp 4mm",
    "camber_b_mm": -20,
    "pressure_kpa": 15,
    "loads": [{"kind": "in-plane", "n_l_n_mm": -20}],
}
PANELS = {
    "unsymmetric": {"laminate": UNSYMMETRIC, "edges": "simple"},
    "angle ply": {"laminate": "ud 4mm @30 + ud 4mm @-60"},
    "doubly curved": {"laminate": "ud 8mm @30", "camber_b_mm": 40, "camber_l_mm": 30},
    "hole with a hatch": {"holes": [{"x_mm": 30, "y_mm": 100, "diameter_mm": 150}]},
    "sandwich": SANDWICH,
    "turned fabrics": {"laminate": "CSM300 + 2 x (WR800 + CSM450) + DB600", "fibre_angle_deg": 20},
    "curved and sliding": {
        "laminate": "ud 8mm @30",
        "camber_b_mm": 60,
        "edges": "clamped-sliding",
        "loads": [{"kind": "hydrostatic", "gradient_x_kpa_m": 120}],
    },
    "curved, sliding solids": {
        "camber_b_mm": 60,
        "edges": ["free", "clamped-sliding", "free", "simple"],
        "loads": [{"kind": "hydrostatic", "gradient_x_kpa_m": 120}],
    },
    "arch on simple supports": {"camber_b_mm": 60, "edges": ["free", "simple", "free", "simple"]},
    "curved and pinned": {"camber_b_mm": 30, "edges": "pinned"},
    "springs": {"edges": {"rotational_stiffness_n_rad": 20_000}},
    "mixed edges": {"edges": ["free", "clamped", "symmetry", "simple"]},
    "skew": {
        **NO_SIZE,
        "outline_mm": [[0, 0], [500, 50], [420, 700], [30, 600]],
        "edges": "simple",
    },
    "region": {"regions": [{"b_mm": 200, "l_mm": 300, "laminate": "alu 9mm"}]},
    "further loads": {"pressure_kpa": 5, "loads": FURTHER_LOADS},
    "in-plane load": {
        "laminate": UNSYMMETRIC,
        "pressure_kpa": 2,
        "loads": [{"kind": "in-plane", "n_b_n_mm": 50, "n_bl_n_mm": 10}],
    },
    "moments on held curved edges": CURVED_AND_PUSHED,
    "moments on free curved edges": CURVED_AND_PUSHED | {"edges": ["free", "clamped"] * 2},
    "large deflection": {"laminate": "grp 8mm", "pressure_kpa": 60, "large_deflection": True},
}


def cross_checked(project):
    return fem_bridge.check(project, cross_check="calculix", jobs=1).panels[0]


@pytest.mark.parametrize("name", PANELS)
@pytest.mark.usefixtures("fields_only")
def test_calculix_agrees_on_deflection_and_stress(program, project, name):
    program("ccx")
    panel = cross_checked(project(**PANELS[name]))
    deflection, *stresses = panel.cross_check.rows
    tolerance = 0.04 if name == "sandwich" else 0.015
    assert deflection.theirs == pytest.approx(panel.methods.fem.max_deflection_mm, rel=tolerance)
    assert deflection.theirs == pytest.approx(deflection.ours, rel=tolerance)
    assert panel.cross_check.agrees
    largest = max(abs(row.ours) for row in stresses)
    for row in stresses:
        assert row.theirs == pytest.approx(row.ours, abs=0.03 * largest), row.quantity


@pytest.mark.parametrize(
    ("keys", "element", "deflection"),
    [
        ({"laminate": "grp 8mm", "b_mm": 450, "l_mm": 900, "pressure_kpa": 40}, "S8R", 7.008),
        (SANDWICH, "C3D20R", 5.2372),
    ],
)
def test_the_exported_file_runs_as_it_is(program, project, saved, run, keys, element, deflection):
    """The deflections are from separate CalculiX models of solids, extrapolated."""
    deck = (boat := saved(project(**keys))).with_name("job.inp")
    assert run("export", boat, "--panel", "P", "--format", "calculix", "--out", deck).exit_code == 0
    assert f"TYPE={element}," in deck.read_text()
    subprocess.run([program("ccx"), "job"], cwd=deck.parent, check=True, capture_output=True)
    moved = printed_table(deck.with_suffix(".dat").read_text(), "displacements", 4)
    assert moved[:, 3].max() == pytest.approx(deflection, rel=0.01)


def test_a_disagreement_is_shown(program, project, saved, run, monkeypatch):
    program("ccx")
    solve = cross_check.solve_with_ccx

    def softer(deck, timeout):
        field = solve(deck, timeout)
        field.deflection[:] *= 1.03
        return field

    monkeypatch.setattr(cross_check, "solve_with_ccx", softer)
    said = run("check", saved(project()), "--cross-check", "calculix").stdout
    assert "largest deflection" in said
    assert "differs from ours by more than 1.5%" in said


def test_without_ccx_the_cross_check_is_refused(project, saved, run, monkeypatch, tmp_path):
    monkeypatch.setenv("FEM_BRIDGE_CCX", str(tmp_path / "absent"))
    done = run("check", saved(project()), "--cross-check", "calculix")
    assert done.exit_code == 2
    assert "calculix-ccx" in done.stderr


def test_a_program_that_fails_costs_only_the_cross_check(project, monkeypatch):
    monkeypatch.setenv("FEM_BRIDGE_CCX", sys.executable)
    panel = cross_checked(project())
    assert panel.verdict == "pass"
    assert panel.cross_check.agrees is None
    assert "CalculiX gave no result" in panel.cross_check.note


def test_an_error_of_ccx_is_passed_on(program):
    program("ccx")
    with pytest.raises(SolveError, match=r"ccx stopped: \*ERROR"):
        run_ccx("*NODE\n1, 0, 0, 0\n*STEP\n*STATIC\n*BOUNDARY\nNOWHERE, 1, 3\n*END STEP\n")


def test_fortran_exponents_of_three_digits_are_read():
    printed = "\n displacements (vx,vy,vz) for set A\n\n 1 -1.5-105 -2.0E-03\n"
    np.testing.assert_allclose(printed_table(printed, "displacements", 3), [[1, -1.5e-105, -2e-3]])
