"""Method 5 on resultants from elsewhere: Navier's series for a thin plate, and CalculiX."""

import json

import meshio
import numpy as np
import pytest

import fem_bridge
from fem_bridge.exchange.decks.ccx import solve_with_ccx
from fem_bridge.exchange.decks.deck import Deck

HEADER = "x_mm,y_mm,nx_n_mm,ny_n_mm,nxy_n_mm,mx_n,my_n,mxy_n,qx_n_mm,qy_n_mm"
NAMES = ("nx", "ny", "nxy", "mx", "my", "mxy", "qx", "qy")


def navier(pressure=0.03, b=400, length=800, nu=0.3):
    """Rows of x, y, N, M and Q on a grid of 11 × 11 over a simply supported plate."""
    x, y = np.mgrid[0:b:11j, 0:length:11j].reshape(2, -1, 1, 1)
    m, n = np.mgrid[1:100:2, 1:100:2]
    a, c = m * np.pi / b, n * np.pi / length
    w = 16 * pressure / (np.pi**2 * m * n * (a**2 + c**2) ** 2)
    sx, cx, sy, cy = np.sin(a * x), np.cos(a * x), np.sin(c * y), np.cos(c * y)
    terms = (
        (a**2 + nu * c**2) * sx * sy,
        (c**2 + nu * a**2) * sx * sy,
        -(1 - nu) * a * c * cx * cy,
        a * (a**2 + c**2) * cx * sy,
        c * (a**2 + c**2) * sx * cy,
    )
    plan = x.ravel() - b / 2, y.ravel() - length / 2
    return np.column_stack([*plan, np.zeros((len(x), 3)), *((w * t).sum((1, 2)) for t in terms)])


def scaled(rows, forces=1.0, moments=1.0):
    return rows * np.repeat([1, forces, moments, forces], [2, 3, 3, 2])


@pytest.fixture
def table(tmp_path):
    def save(rows, header=HEADER):
        np.savetxt(path := tmp_path / "found.csv", rows, "%.7e", ",", header=header, comments="")
        return path

    return save


@pytest.fixture
def judged(project):
    """The result on a file, by default for the plate of `navier`."""

    def judge(path, positive_moment="dry", **keys):
        boat = project(**{"edges": "simple", "laminate": "alu 7mm"} | keys)
        result = fem_bridge.assess(
            boat, panel="P", resultants=path, positive_moment=positive_moment
        )
        return result.panels[0]

    return judge


def test_the_stress_is_that_of_the_given_moments(judged, table):
    panel = judged(table(navier()))
    # Timoshenko's moments at the centre for l/b = 2, and von Mises' stress.
    along_b, along_l = np.array([0.101683, 0.046350]) * 0.03 * 400**2 * 6 / 7**2
    stress = np.sqrt(along_b**2 - along_b * along_l + along_l**2)
    assert panel.governing.demand == pytest.approx(stress, rel=1e-4)
    assert panel.governing.location.endswith("at (0, 0) mm")
    assert (panel.verdict, panel.reasons) == ("pass", ())
    assert panel.methods.fem.working.field_misfit < 0.01


def test_the_other_solver_is_the_last_cause(judged, table):
    panel = judged(table(scaled(navier(), 1.05, 1.05)))
    causes = panel.comparison.causes
    assert causes[-1].cause == "other_solver"
    assert causes[-1].factor == pytest.approx(1 / 1.05, rel=2e-3)
    ratio = panel.compliance_factor / panel.methods.enhanced.compliance_factor
    assert np.prod([each.factor for each in causes]) == pytest.approx(ratio)
    assert panel.comparison.ratio == pytest.approx(ratio)


@pytest.mark.parametrize(
    ("spoil", "verdict", "reason"),
    [
        (lambda rows: scaled(rows, moments=-1), "review", "moments seem to have the other sign"),
        (lambda rows: scaled(rows, 1e-3, 1e-3), "review", "check its units"),
        (lambda rows: rows[:, [0, 1, 3, 2, 4, 6, 5, 7, 9, 8]], "review", "Check its axes"),
        (lambda rows: rows[(rows[:, 0] > 100) & (abs(rows[:, 1]) < 200)], "review", "may miss"),
        (lambda rows: scaled(rows, 4, 4), "fail", "The other solver:"),
    ],
    ids=["sign", "unit", "axes", "peak left out", "overstressed"],
)
def test_a_doubtful_field_never_passes(judged, table, spoil, verdict, reason):
    panel = judged(table(spoil(navier())))
    assert panel.verdict == verdict
    assert reason in " ".join(panel.reasons)


def test_a_panel_that_buckles_does_not_pass_on_its_stresses(judged, table):
    rows = scaled(navier(), 0.01, 0.01)
    rows[:, 2] = -200
    panel = judged(table(rows), pressure_kpa=0.3, loads=[{"kind": "in-plane", "n_b_n_mm": -200}])
    assert panel.methods.fem.compliance_factor > 1 > panel.compliance_factor
    assert panel.verdict == "review"
    assert "buckling" in " ".join(panel.reasons)


def test_stated_signs_axes_and_units_are_converted(judged, table):
    rows = navier()
    angles = np.random.default_rng(1).uniform(-180, 180, len(rows))
    c, s = np.cos(np.radians(angles)), np.sin(np.radians(angles))
    mx, my, mxy, qx, qy = rows[:, 5:].T
    moments = (
        c * c * mx + s * s * my + 2 * c * s * mxy,
        s * s * mx + c * c * my - 2 * c * s * mxy,
        c * s * (my - mx) + (c * c - s * s) * mxy,
    )
    columns = [rows[:, :5] / 1000, *(-each / 1000 for each in moments), c * qx + s * qy]
    header = "X (m),Y (m),Nx (N/m),Ny (N/m),Nxy (N/m),Mx (kN),My (kN),Mxy (kN),Qx (kN/m),Qy (kN/m)"
    turned = table(np.column_stack([*columns, c * qy - s * qx, angles]), f"{header},angle")
    found, plain = judged(turned, "wet"), judged(table(rows))
    assert found.compliance_factor == pytest.approx(plain.compliance_factor, rel=1e-5)
    misfits = [each.methods.fem.working.field_misfit for each in (found, plain)]
    assert misfits[0] == pytest.approx(misfits[1], abs=1e-5)


@pytest.mark.usefixtures("fields_only")
def test_calculix_results_come_back_by_cell(program, judged, case, tmp_path):
    program("ccx")
    keys = {"laminate": "ud 4mm @30 + ud 4mm @-60", "camber_b_mm": 15, "pressure_kpa": 5}
    field = solve_with_ccx(deck := Deck(case(edges="simple", **keys)))
    arrays = dict(zip(NAMES, field.resultants.mean(axis=1).T[:, None].tolist(), strict=True))
    meshio.Mesh(deck.points, [("quad8", deck.elements)], cell_data=arrays).write(tmp_path / "a.vtu")
    panel = judged(tmp_path / "a.vtu", **keys)
    assert panel.methods.fem.working.field_misfit < 0.03
    assert panel.comparison.causes[-1].factor == pytest.approx(1, abs=0.1)


def test_our_own_field_file_comes_back_with_its_regions(judged, project, tmp_path):
    keys = {"regions": [{"diameter_mm": 200, "laminate": "alu 8mm"}]}
    own = fem_bridge.check(project(edges="clamped", laminate="alu 7mm", **keys)).panels[0]
    (path := tmp_path / "own.vtu").write_bytes(own.field_vtu())
    panel = judged(path, edges="clamped", **keys)
    assert panel.compliance_factor == pytest.approx(own.compliance_factor, rel=0.005)
    assert len(panel.methods.fem.checks) == len(own.methods.fem.checks)


def test_the_command_prints_a_table_or_the_document(project, saved, run, table):
    words = ("assess", saved(project(edges="simple")), "--panel", "P", "--resultants")
    done = run(*words, table(navier()), "--json")
    assert done.exit_code == 0
    assert json.loads(done.stdout)["input"]["assessed"]["file"] == "found.csv"
    done = run(*words, table(navier()), "--positive-moment", "wet")
    assert done.exit_code == 1
    assert "other sign" in done.stdout


ROW = "0,0,0,0,0,400,200,0,0,0"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no header"),
        (HEADER, "no rows"),
        (f"{HEADER.removesuffix(',qy_n_mm')}\n{ROW[:-2]}", "no column of qy_n_mm"),
        (f"{HEADER}\n{ROW.replace('400', '')}", "mx_n in cell F2: this cell is empty"),
        (f"{HEADER}\n{ROW.replace('400', 'NaN')}", "not a number"),
        (f"{HEADER}\n{ROW.replace('400', '1e99')}", "too large"),
        (f"{HEADER}\n{'0,' * 9}0", "every resultant is zero"),
        (f"{HEADER}\n40{ROW}", r"\(400, 0\) mm is not on the plating"),
        (f"{HEADER},region\n{ROW},1", "a region that the panel has not"),
        (f"{HEADER.replace('mx_n', 'mx')}\n{ROW}\n{ROW}", "head it mx_n"),
    ],
)
def test_a_bad_table_is_refused(judged, tmp_path, text, message):
    (path := tmp_path / "found.csv").write_text(text)
    with pytest.raises(fem_bridge.ProjectError, match=message):
        judged(path)


def test_a_point_between_two_laminates_must_say_which(judged, table):
    with pytest.raises(fem_bridge.ProjectError, match="on the border of region 1"):
        judged(table(navier()), regions=[{"b_mm": 160, "l_mm": 320, "laminate": "alu 9mm"}])


@pytest.mark.parametrize(
    ("changed", "message"),
    [
        ({"qy": None}, "no array qy"),
        ({"mx": [1.0, np.nan, 1.0]}, "values of mx are not numbers"),
        ({"mx": np.ones((3, 3))}, "several components"),
        ({"M_b": np.ones(3)}, "mx and M_b"),
    ],
)
def test_a_bad_vtu_is_refused(judged, tmp_path, changed, message):
    arrays = dict.fromkeys(NAMES, np.ones(3)) | changed
    arrays = {name: values for name, values in arrays.items() if values is not None}
    meshio.Mesh(np.eye(3), [("triangle", [[0, 1, 2]])], arrays).write(tmp_path / "a.vtu")
    with pytest.raises(fem_bridge.ProjectError, match=message):
        judged(tmp_path / "a.vtu")


def test_a_truncated_vtu_is_refused(judged, tmp_path):
    (tmp_path / "a.vtu").write_text('<?xml version="1.0"?><VTKFile type="Unstr')
    with pytest.raises(fem_bridge.ProjectError, match="cannot read it"):
        judged(tmp_path / "a.vtu")


def test_points_on_a_part_of_the_panel_are_remarked_on(judged, table):
    rows = navier()
    assert "cover only" not in " ".join(judged(table(rows)).warnings)
    half = judged(table(rows[rows[:, 1] >= 0]))
    assert "cover only 400 × 400 mm of a panel of 400 × 800 mm" in " ".join(half.warnings)
