"""`fem-bridge init --hull`. The vee's figures follow from its section."""

import re
import tomllib

import numpy as np
import pytest
from pytest import approx

import fem_bridge
from tests.fem_bridge.building.hull.real_projects import PLAIN, Form
from tests.meshing.hull import hull_shapes as shapes
from tests.meshing.hull import real_shapes as real


@pytest.fixture
def started(run, tmp_path):
    def start(file, *options, name="new/boat.toml"):
        done = run("init", tmp_path / name, "--hull", file, *options)
        assert done.exit_code == 0, done.stderr
        return tmp_path / name, done.stdout

    return start


@pytest.mark.parametrize(
    "form", [PLAIN, Form("stl", True, True), Form("step", False, True)], ids=str
)
def test_the_project_has_the_hulls_own_figures_and_can_be_checked(started, tmp_path, form):
    project, said = started(form.write(tmp_path, shapes.planing(), (24, 4)))
    keys = tomllib.loads(project.read_text("utf-8"))
    craft, hull = keys["craft"], keys["hull"]
    assert (hull["bow"], hull["up"]) == (("-z", "+y") if form.is_turned else ("+x", "+z"))
    assert hull.get("centreline_y_m", 0) == approx(form.place("y", 0.0), abs=1e-3)
    along = 0.4 * craft["waterline_length_m"] / 6
    (_, y, z), keel = shapes.chine(np.array(along)), shapes.keel(np.array(along))[2]
    assert (craft["type"], craft["hull_length_m"]) == ("motor", 6)
    assert craft["chine_beam_m"] == approx(2 * y / 1000, abs=0.02)
    assert craft["deadrise_deg"] == approx(np.degrees(np.arctan2(z - keel, y)), abs=0.5)
    assert np.diff(hull["frames_x_m"]) == approx(0.5)
    assert re.search(r"Extents +6.00 × 2.10 × 1.30 m", said)
    assert re.search(r"marked EDIT: type, category, loaded_mass_kg.* frames_x_m", said)
    result = fem_bridge.check(project, fem=False)
    assert result.hull.displacement_kg == approx(craft["loaded_mass_kg"], rel=0.01)
    assert not [text for text in result.warnings if "[craft] has" in text]


def test_a_model_gets_a_trial_scale_until_one_is_given(started, tmp_path):
    model = shapes.moved(
        real.with_fin() + real.box((4510, -60, 0), (4700, 60, 12000)), np.diag([-0.25, 0.25, 0.25])
    )
    file = shapes.write_stl(tmp_path / "a 'model' #1.stl", shapes.facets(model, 12, 8))
    trial, said = started(file, "--unit", "mm")
    assert re.search(r"^scale = 5.0 +# EDIT", trial.read_text("utf-8"), re.MULTILINE)
    assert re.search(r"appendage 1 +left out", said)
    sized, _ = started(file, "--unit", "mm", "--scale", "4", name="sized.json")
    hull = fem_bridge.check(sized, fem=False).hull
    assert (hull.bow, hull.length_m, hull.draught_m) == ("-x", approx(8, 1e-3), approx(0.45, 0.01))


def test_a_gap_between_faces_gets_the_sewing_that_closes_it(started, tmp_path):
    bottom, side = real.plain_vee()
    faces = [shapes.part(bottom, (0, 0.4995)), shapes.part(bottom, (0.5005, 1)), side]
    project, _ = started(PLAIN.write(tmp_path, faces, (4, 2)))
    assert tomllib.loads(project.read_text("utf-8"))["hull"]["sewing_mm"] == 9


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--scale", "2"], "need --hull"),
        (["--hull", "absent.stl"], "no such file"),
        (["--hull", "hull.stl", "--workbook"], "leave out --workbook"),
        (["--hull", "hull.stl", "--bow", "aft"], "give one of"),
        (["--hull", "hull.stl", "--bow", "z", "--up", "z"], "one axis"),
        (["--hull", "hull.stl", "--scale", "nan"], "give a factor"),
        (["--hull", "hull.stl", "--unit", "mm", "--scale", "9"], "63 m long"),
        (["--hull", "hull.stl", "--layer", "Hull"], "layers"),
    ],
)
def test_bad_options_write_nothing(run, tmp_path, monkeypatch, options, cause):
    monkeypatch.chdir(tmp_path)
    shapes.write_stl(tmp_path / "hull.stl", shapes.facets(real.plain_vee(), 2, 1))
    done = run("init", *options)
    assert done.exit_code == 2
    assert cause in " ".join(done.stderr.replace("│", " ").split())
    assert not (tmp_path / "boat.toml").exists()
