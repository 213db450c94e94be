"""A hull in a project. Expected sizes are the chords and rises of a circle's arcs."""

import json
import runpy
import shutil
import tomllib
from pathlib import Path

import meshio
import numpy as np
import pytest
from pytest import approx

import fem_bridge
from fem_bridge.building.hull import flat_reading
from meshing.hull import panelling
from meshing.hull.errors import HullError
from tests.meshing.hull import hull_shapes as shapes

EXAMPLE = Path(__file__).parents[4] / "examples/hull"
BAYS = {"H01": 1000, "H02": 1500, "H03": 1500}
STRAKES = {"1C": 30, "2": 25, "3": 30, "4": 20}
SIZES = ("b_mm", "l_mm", "camber_b_mm", "camber_l_mm")


def arc(degrees, length):
    half = np.radians(degrees) / 2
    return [2000 * np.sin(half), length, 1000 * (1 - np.cos(half)), 0]


def assert_is_the_trough(result, tolerance):
    expected = {f"{bay}-{s}": arc(STRAKES[s], BAYS[bay]) for bay in BAYS for s in STRAKES}
    assert [panel.name for panel in result.panels] == list(expected)
    for panel in result.panels:
        found = [panel.geometry[key] for key in SIZES]
        assert found == approx(expected[panel.name], rel=tolerance, abs=0.1), panel.name
    area = sum(panel.geometry.area_m2 * panel.count for panel in result.panels)
    assert area == approx(4 * np.pi, rel=0.005)


@pytest.mark.parametrize(
    ("file", "unit", "tolerance"),
    [
        ("mm.step", None, 0.01),
        ("mm.iges", None, 0.01),
        ("m.step", "m", 0.01),
        ("mm.stl", None, 0.03),
        ("m.stl", None, 0.03),
        ("in.obj", "in", 0.03),
    ],
)
def test_every_format_and_unit_gives_the_same_panels(trough, file, unit, tolerance):
    assert_is_the_trough(fem_bridge.check(trough(file, unit=unit), fem=False), tolerance)


def test_a_hull_may_lie_along_other_axes(trough, tmp_path):
    # The bow points along -z, up is +y, the stern is at z = 7 m and the waterline at y = 2 m.
    faces = shapes.moved(shapes.cylinder(), [[0, -1, 0], [0, 0, 1], [-1, 0, 0]], (0, 2000, 7000))
    file = shapes.write_stl(tmp_path / "turned.stl", shapes.facets(faces, 8, 32))
    project = trough(file, bow="-z", up="y", waterline_z_m=2.0, frames_x_m=[6.0, 4.5])
    project["hull"]["stringers_z_m"][0] += 2
    turned, plain = (fem_bridge.check(each, fem=False) for each in (project, trough()))
    assert_is_the_trough(turned, 0.03)
    for ours, theirs in zip(turned.panels, plain.panels, strict=True):
        assert ours.pressure_kpa == approx(theirs.pressure_kpa, rel=1e-3)


@pytest.mark.parametrize("file", ["mm.step", "mm.stl"])
@pytest.mark.usefixtures("no_advice")
def test_a_cut_panel_gives_the_result_of_the_same_panel_typed_in(trough, file):
    project = trough(file)
    [cut] = fem_bridge.check(project, panels=["H02-3"]).panels
    girthwise, length, camber, _ = arc(30, 1500)
    # On the hull x runs fore and aft. The angle ply would show a mirrored or turned laminate.
    typed = {"b_mm": length, "l_mm": girthwise, "camber_l_mm": camber, "name": "typed"}
    typed |= {"laminate": "skin", "pressure_kpa": cut.pressure_kpa}
    [typed] = fem_bridge.check({"laminates": project["laminates"], "panels": [typed]}).panels
    for figure in (
        lambda panel: panel.methods.fem.compliance_factor,
        lambda panel: 1 / panel.methods.fem.hot_spot.utilisation,
        lambda panel: panel.methods.fem.max_deflection_mm,
        lambda panel: panel.methods.fem.buckling_factor,
        lambda panel: panel.methods.fem.stations.centre.n_bl,
        lambda panel: panel.methods.enhanced.compliance_factor,
    ):
        assert figure(cut) == approx(figure(typed), rel=0.01)
    assert cut.verdict == typed.verdict
    assert "curvature" in [cause.cause for cause in cut.comparison.causes]


def test_a_panel_takes_the_pressure_of_a_typed_one_at_its_centre(trough):
    project = trough()
    project["craft"]["freeboard_m"] = 0.3
    result = fem_bridge.check(project, fem=False)
    b, length, *_ = arc(25, 1500)
    # The centroid of an arc from 15° to 40°.
    z = 0.3 - np.diff(np.sin(np.radians([15, 40])))[0] / np.radians(25)
    typed = {"name": "typed", "laminate": "skin", "zone": "bottom", "b_mm": b, "l_mm": length}
    del project["hull"]
    [typed] = fem_bridge.check(project | {"panels": [typed | {"x_m": 1.75, "z_m": z}]}).panels
    cut = result.panel("H02-2")
    assert (cut.zone, cut.geometry.x_m, cut.geometry.z_m) == ("bottom", 1.75, approx(z, abs=1e-3))
    assert cut.pressure_kpa == approx(typed.pressure_kpa, rel=1e-3)
    assert result.panel("H02-4").zone == "side"


def test_overrides_choose_by_name_and_by_region_and_the_last_wins(trough):
    overrides = [
        {"panels": "H01-*", "laminate": "12 x WR800"},
        {"region": {"x_m": [0, 2.5], "zone": "side"}, "laminate": "9 x WR800", "pressure_kpa": 77},
    ]
    result = fem_bridge.check(trough(overrides=overrides), fem=False)
    changed = {panel.name: panel.laminate for panel in result.panels if panel.laminate != "skin"}
    assert changed == {
        **dict.fromkeys(("H01-1C", "H01-2", "H01-3"), "12 x WR800"),
        **dict.fromkeys(("H01-4", "H02-4"), "9 x WR800"),
    }
    assert [panel.name for panel in result.panels if panel.pressure_kpa == 77] == ["H01-4", "H02-4"]


def test_stringers_by_girth_and_by_points_give_the_same_cuts(trough):
    y, z = np.sin(np.radians(40)), 0.3 - np.cos(np.radians(40))
    stringers = [{"points_m": [[x, y, z] for x in (0, 2, 4)]}, {"girth": 70 / 90}]
    keys = {"stringers_y_m": None, "stringers_z_m": None, "stringers_girth": [15 / 90]}
    assert_is_the_trough(fem_bridge.check(trough(**keys, stringers=stringers), fem=False), 0.03)


def test_a_round_bilge_is_offered_and_supports_only_when_accepted(trough, tmp_path):
    file = shapes.write_stl(tmp_path / "bilged.stl", shapes.facets(shapes.bilged(400), 8, 16))
    keys = {"stringers_y_m": [0.0], "stringers_z_m": None}
    offered, taken = (
        fem_bridge.check(trough(file, **keys, natural_stiffeners=flag), fem=False)
        for flag in (False, True)
    )
    assert any("Set natural_stiffeners = true" in text for text in offered.warnings)
    assert (len(offered.panels), len(taken.panels)) == (3, 6)


def test_a_sliver_is_merged_and_told(trough):
    result = fem_bridge.check(trough(frames_x_m=[1.0, 2.5, 3.99]), fem=False)
    assert_is_the_trough(result, 0.03)
    assert {sliver.merged_into for sliver in result.hull.slivers} == {f"H03-{s}" for s in STRAKES}
    assert any("slivers" in text for text in result.warnings)


def test_a_panel_that_cannot_be_modelled_needs_review_and_the_rest_finish(trough, monkeypatch):
    plate_of = panelling.plate_of

    def all_but_the_keel(plating, *rest):
        if plating.bounds[0, 1] < 0 < plating.bounds[1, 1]:
            raise HullError("it is too twisted")
        return plate_of(plating, *rest)

    monkeypatch.setattr(panelling, "plate_of", all_but_the_keel)
    monkeypatch.setattr(flat_reading, "unrolled", all_but_the_keel)
    keel, other = fem_bridge.check(trough(), panels=["H01-1C", "H01-2"], jobs=1).panels
    assert (keel.verdict, other.verdict) == ("review", "pass")
    assert "too twisted" in " ".join(keel.reasons)


def test_the_hulls_vtu_holds_each_panels_figures_and_the_supports(trough, tmp_path):
    result = fem_bridge.check(trough(), out=tmp_path, report=False, fem=False)
    mesh = meshio.read(tmp_path / "hull.vtu")
    owners, _ = mesh.cell_data["panel"]
    assert set(owners) == set(range(12))
    factors = np.array([panel.methods.enhanced.compliance_factor for panel in result.panels])
    assert mesh.cell_data["compliance_enhanced"][0] == approx(factors[owners])
    frames = mesh.points[mesh.cells_dict["line"][mesh.cell_data["line"][1] == 1]]
    assert set(frames[..., 0].round().ravel()) == {1000, 2500}


def test_panels_writes_a_table_that_a_project_can_read(trough, saved, run, tmp_path):
    project, out = trough(), tmp_path / "cut"
    listed = run("panels", saved(project), "--out", out)
    assert listed.exit_code == 0
    assert "12 panels to port and on the centreline" in listed.stdout
    assert (out / "hull-panels.svg").read_text("utf-8").count("H02-3") >= 1
    rows = json.loads(run("panels", saved(project), "--json").stdout)["panels"]
    cut = fem_bridge.check(project, fem=False)
    assert [row["name"] for row in rows] == [panel.name for panel in cut.panels]
    del project["hull"]
    typed = fem_bridge.check(project | {"panel_table": str(out / "panels.csv")}, fem=False)
    for ours, theirs in zip(typed.panels, cut.panels, strict=True):
        assert ours.compliance_factor == approx(theirs.compliance_factor, rel=1e-3)


def plating_alone(folder):
    """The sloop, with frames in place of its bulkheads and no profiles."""
    project = tomllib.loads((EXAMPLE / "sloop.toml").read_text(encoding="utf-8"))
    hull = project["hull"]
    hull["file"] = str(folder / hull["file"])
    hull["frames_x_m"] += hull.pop("bulkheads_x_m")
    del project["profiles"], hull["profiles"], hull["frames"]
    for stringer in hull["stringers"]:
        stringer.pop("profile", None)
    return project


def test_the_examples_plating_passes_on_the_hull_that_its_script_makes(
    tmp_path, monkeypatch, schema_faults
):
    stored = fem_bridge.check(plating_alone(EXAMPLE), fem=False)
    shutil.copy(EXAMPLE / "make_hull.py", tmp_path)
    monkeypatch.setattr("sys.argv", ["make_hull.py"])
    runpy.run_path(str(tmp_path / "make_hull.py"), run_name="__main__")
    one_of_each = ["H02-2", "H05-1C", "H08-3", "H09-1", "D04-2", "T-1C"]
    made = fem_bridge.check(plating_alone(tmp_path), panels=one_of_each, jobs=1)
    assert (made.verdict, len(stored.panels)) == ("pass", 46)
    assert schema_faults(made) == schema_faults(stored) == []
    assert all(panel.methods.fem.converged for panel in made.panels)
    for name in one_of_each:
        assert made.panel(name).pressure_kpa == approx(stored.panel(name).pressure_kpa, 1e-3)


@pytest.mark.usefixtures("no_advice")
def test_a_step_or_a_rail_does_not_pass_a_bottom_that_fails_without_it(trough, tmp_path):
    def bottom(faces, **keys):
        file = shapes.write_stl(tmp_path / "vee.stl", shapes.facets(faces, 8, 4))
        project = trough(file, **{"stringers_y_m": None, "stringers_z_m": None} | keys)
        project["laminates"]["skin"] = "CSM450 + 5 x WR800"
        cut = fem_bridge.check(project, fem=False).panels
        *names, _side = (panel.name for panel in cut if panel.name.startswith("H02"))
        return [panel.verdict for panel in fem_bridge.check(project, panels=names, jobs=1).panels]

    assert bottom(shapes.vee_with()) == ["fail"]
    assert bottom(shapes.stepped(3)) == ["fail"]
    assert bottom(shapes.railed(40)) == ["fail"]
    assert bottom(shapes.vee_with(), stringers_y_m=[0.45]) == ["pass", "pass"]
