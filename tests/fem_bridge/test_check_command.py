"""`fem-bridge check`: what it prints, what it stores and how it exits."""

import hashlib
import json
import subprocess
import sys

import meshio
import pytest

import fem_bridge
from fem_bridge.showing import files as handed_in
from fem_bridge.showing.terminal.results import print_results


def strict_json(text):
    return json.loads(text, parse_constant=lambda word: pytest.fail(f"{word} is not JSON"))


def with_panels(plate, *names, **keys):
    return plate() | {"panels": [plate(name=name, **keys)["panels"][0] for name in names]}


@pytest.mark.parametrize(
    ("keys", "verdict", "status"),
    [
        ({}, "pass", 0),
        ({"pressure_kpa": 300}, "fail", 1),
        ({"edges": "pinned", "pressure_kpa": 5}, "review", 1),
    ],
)
def test_the_exit_status_follows_the_verdict(run, saved, plate, keys, verdict, status):
    result = run("check", saved(plate(**keys)), "--no-fem")
    assert result.exit_code == status
    assert result.stdout.splitlines()[-1] == f"Verdict: {verdict} (1 {verdict})."


def test_the_document_keeps_its_fixed_keys(run, saved, plate, tmp_path):
    path = saved(plate(laminate="CSM450 + PVC2-100 20mm + WR800", pressure_kpa=10))
    printed = run("check", path, "--json", "--no-report", "--out", tmp_path / "out").stdout
    document = strict_json(printed)
    assert document == strict_json((tmp_path / "out/results.json").read_text())
    assert (document["format"], document["edition"]) == (1, 2019)
    assert document["input"]["sha256"] == hashlib.sha256(path.read_bytes()).hexdigest()
    [panel] = document["panels"]
    fem, stations = panel["methods"]["fem"], panel["methods"]["fem"]["stations"]
    for table, keys in [
        (panel, "name verdict pressure_kpa thickness_mm mass_kg_m2 warnings unconfirmed_rules"),
        (panel["geometry"], "b_mm l_mm camber_b_mm camber_l_mm area_m2 x_m z_m"),
        (panel["methods"], "simplified enhanced developed fem"),
        (panel["comparison"], "ratio explanation_required causes explanation"),
        (panel["comparison"]["causes"][0], "cause factor"),
        (fem, "applicable compliance_factor dofs error_estimate converged max_deflection_mm"),
        (fem, "buckling_factor"),
        (fem["checks"][0], "name clause demand capacity unit compliance_factor ply location"),
        (stations["centre"], "deflection_mm n_b m_b q_b stress_b_wet_mpa stress_b_dry_mpa"),
        (stations["long_edge"], "deflection_mm n_b m_b q_b stress_b_wet_mpa stress_b_dry_mpa"),
    ]:
        assert set(keys.split()) <= set(table)
    assert panel["methods"]["simplified"]["applicable"] is False
    assert panel["methods"]["simplified"]["reason"]
    assert {rule["status"] for rule in document["unconfirmed_rules"]} == {"carried-over", "derived"}
    assert len(meshio.read(tmp_path / "out" / panel["field"]).points) > 1000


def test_a_miss_never_reads_as_one(run, saved, plate):
    factor = fem_bridge.check(plate(), fem=False).panels[0].compliance_factor
    printed = run("check", saved(plate(pressure_kpa=30 * factor / 0.998)), "--no-fem").stdout
    assert "0.99*" in printed
    assert "1.00" not in printed


def test_a_narrow_terminal_keeps_every_factor_whole(plate, capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "60")
    result = fem_bridge.check(plate(name="Forward bottom, inner"), fem=False)
    print_results(result)
    lines = capsys.readouterr().out.splitlines()
    assert max(map(len, lines)) <= 60
    assert any(line.startswith("Forward bottom, inner") and "pass" in line for line in lines)


def test_users_text_stays_text(run, saved, plate, tmp_path):
    names = ["../x", "[red]a[/b]", "\x1b[2Jb", "b1", "B1", "NUL"]
    path = saved(with_panels(plate, *names))
    result = run("check", path, "--jobs", 1, "--no-report", "--out", tmp_path / "out")
    assert "[red]a[/b]" in result.stdout
    assert "\x1b" not in result.stdout
    stored = fem_bridge.load_results(tmp_path / "out")
    assert [panel.name for panel in stored.panels] == names
    files = {file.name.casefold() for file in (tmp_path / "out/fields").iterdir()}
    assert len(files) == len(names)
    assert {file.name for file in tmp_path.iterdir()} == {"boat.json", "out"}


def test_a_new_run_leaves_no_stale_panel_file(run, saved, plate, tmp_path):
    path, out = saved(with_panels(plate, "A", "B")), tmp_path / "out"
    run("check", path, "--no-report", "--out", out)
    (out / "notes.txt").write_text("mine")
    result = run("check", path, "--no-report", "--out", out, "--panel", "b")
    assert [file.name for file in (out / "fields").iterdir()] == ["B.vtu"]
    assert (out / "notes.txt").read_text() == "mine"
    assert "Only the named panels were checked" in result.stdout
    assert not fem_bridge.load_results(out).whole_project


@pytest.mark.parametrize("runs_before", [0, 1])
def test_a_failed_report_never_costs_the_numbers(
    run, saved, plate, tmp_path, monkeypatch, runs_before
):
    for _ in range(runs_before):
        fem_bridge.check(plate(pressure_kpa=300), out=tmp_path / "out", report=False, fem=False)

    def broken(document, results, staging, **options):
        (staging / "report.html").write_text("half a page")
        raise RuntimeError("no screen")

    monkeypatch.setattr(handed_in, "write", broken)
    result = run("check", saved(plate()), "--out", tmp_path / "out")
    stored = fem_bridge.load_results(tmp_path / "out")
    assert (result.exit_code, stored.verdict) == (0, "pass")
    assert "no screen" in result.stdout
    assert "no screen" in stored.warnings[0]
    assert stored.panels[0].field_vtu()
    assert not (tmp_path / "out/report.html").exists()


def test_ctrl_c_while_drawing_leaves_whole_results(plate, tmp_path, monkeypatch):
    def interrupted(document, results, staging, **options):
        assert (results / document["panels"][0]["field"]).is_file()
        raise KeyboardInterrupt

    def files():
        return {file: file.read_bytes() for file in tmp_path.rglob("*") if file.is_file()}

    monkeypatch.setattr(handed_in, "write", interrupted)
    with pytest.raises(KeyboardInterrupt):
        fem_bridge.check(plate(), out=tmp_path)
    assert fem_bridge.load_results(tmp_path).passed
    earlier = files()
    with pytest.raises(KeyboardInterrupt):
        fem_bridge.check(plate(pressure_kpa=300), out=tmp_path)
    assert files() == earlier


def test_a_file_in_place_of_the_folder_is_bad_input(run, saved, plate):
    path = saved(plate())
    result = run("check", path, "--out", path)
    assert result.exit_code == 2
    assert "this is a file" in result.stderr
    assert json.loads(path.read_text()) == plate()


def test_both_editions_side_by_side(run, saved, plate, sailing_craft):
    keys = {"laminate": "10 x WR800", "zone": "bottom", "x_m": 2, "z_m": -0.3, "pressure_kpa": None}
    path = saved(plate(**keys) | {"craft": sailing_craft})
    both = strict_json(run("check", path, "--no-fem", "--both-editions", "--json").stdout)
    old = strict_json(run("check", path, "--no-fem", "--edition", 2008, "--json").stdout)
    twin = both["panels"][0]["other_edition"]
    assert (both["edition"], twin["edition"], old["edition"]) == (2019, 2008, 2008)
    for key in ("pressure_kpa", "compliance_factor"):
        assert twin[key] == old["panels"][0][key] != both["panels"][0][key]
    assert "2008 factor" in run("check", path, "--no-fem", "--both-editions").stdout


def test_a_miss_under_the_other_edition_is_told_and_decides_nothing(
    run, saved, plate, sailing_craft
):
    # A thin skin misses a minimum that only 2008 makes binding.
    keys = {"laminate": "2 x WR600", "zone": "bottom", "b_mm": 80, "pressure_kpa": 20}
    path = saved(plate(**keys, x_m=5, z_m=-0.3) | {"craft": sailing_craft})
    result = run("check", path, "--no-fem", "--both-editions")
    assert result.exit_code == 0
    assert "Under 2008, which decides nothing\n  P: minimum" in result.stdout
    assert result.stdout.splitlines()[-2:] == [
        "Under 2008: fail.",
        "Verdict: pass (1 pass). Not checked: the stiffeners.",
    ]


def test_rs_stands_beside_fem_and_decides_nothing(run, saved, plate):
    project = plate(laminate="10 x WR800")
    printed = run("check", saved(project)).stdout
    assert "RS (decides nothing)" in printed
    rows = fem_bridge.check(project).panels[0].rs
    deflection = next(row for row in rows if row.quantity == "deflection")
    assert deflection.rs == pytest.approx(deflection.fem, 0.03)


def test_a_misspelt_command_gets_a_suggestion(run):
    result = run("chek")
    assert result.exit_code == 2
    assert 'Did you mean "check"?' in result.stderr


def modules_after(*arguments):
    script = (
        "import atexit, sys; from fem_bridge.cli import main\n"
        "atexit.register(lambda: print(*sys.modules, file=sys.stderr)); main()"
    )
    command = [sys.executable, "-c", script, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    return {name.partition(".")[0] for name in done.stderr.split()}


def test_help_loads_nothing_heavy():
    loaded = modules_after("--help")
    assert "typer" in loaded
    assert not loaded & {"gmsh", "vtkmodules", "pyvista", "numpy", "pydantic"}


def test_a_closed_form_run_loads_neither_gmsh_nor_vtk(saved, plate, tmp_path):
    loaded = modules_after("check", saved(plate()), "--no-fem", "--no-pdf", "--out", tmp_path / "o")
    assert "analytic" in loaded
    assert not loaded & {"gmsh", "vtkmodules", "pyvista"}
