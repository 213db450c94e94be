"""`fem-bridge view` without a window, and the same from Python."""

import shutil
import sys

import numpy as np
import pytest
import pyvista
from PIL import Image, ImageColor

import fem_bridge
from fem_bridge.palette import MISS
from fem_bridge.showing.scenes.scales import utilisation_scale


def test_a_screenshot_shows_the_plate_in_the_legends_colours(run, result, tmp_path, monkeypatch):
    monkeypatch.delenv("DISPLAY", raising=False)
    file = tmp_path / "new" / "plate.png"
    assert run("view", result.folder, "--panel", "plate", "--screenshot", file).exit_code == 0
    pixels = np.asarray(Image.open(file).convert("RGB"))[120:820]
    down, across = np.nonzero((pixels != 255).any(axis=2))
    assert np.ptp(across) / np.ptp(down) == pytest.approx(2, rel=0.05)
    stress = result.panel("Plate").methods.fem.stations.centre
    along_b, along_l = stress.stress_b_dry_mpa, stress.stress_l_dry_mpa
    von_mises = np.sqrt(along_b**2 - along_b * along_l + along_l**2)
    expected = utilisation_scale("").colour(von_mises / result.panel("Plate").governing.capacity)
    middle = pixels[round(down.mean()), round(across.mean())]
    assert tuple(middle) == ImageColor.getrgb(expected)


def test_plot_returns_the_hulls_picture_in_a_notebook(hull_result, monkeypatch):
    monkeypatch.setitem(sys.modules, "ipykernel", None)
    pixels = np.asarray(hull_result.plot(field="verdict").convert("RGB"), int)[120:820]
    is_red = np.abs(pixels - ImageColor.getrgb(MISS)).max(axis=2) < 50
    assert 0.1 < is_red.sum() / (pixels != 255).any(axis=2).sum() < 0.34


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--panel Plat", 'Did you mean "Plate"'),
        ("--field deflektion", 'Did you mean "deflection"'),
        ("--panel Plate --field buckling", "no buckling mode"),
        ("--panel Patched --ply 5", "plies 1 to 4"),
        ("--ply 0", "plies 1 to 1"),
        ("--field m_b --ply 1", "same for every ply"),
        ("--face top", '"wet" or "dry"'),
        ("--panel Notched --probe 150 150", "not on the plating"),
        ("--probe nan 0", "not on the plating"),
        ("--screenshot view.jpg", "view.png"),
    ],
)
def test_a_choice_that_cannot_be_shown_is_refused(run, result, options, cause):
    outcome = run("view", result.folder, *options.split())
    assert outcome.exit_code == 2
    assert cause in outcome.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere there is always a screen")
def test_without_a_screen_it_suggests_a_screenshot(run, result, monkeypatch):
    monkeypatch.delenv("DISPLAY", raising=False)
    outcome = run("view", result.folder)
    assert outcome.exit_code == 2
    assert "screenshot" in outcome.stderr


@pytest.mark.parametrize(
    ("harm", "cause"),
    [
        (lambda file: file.unlink(), "no such file"),
        (lambda file: file.write_bytes(file.read_bytes()[:5000]), "damaged"),
        (lambda file: pyvista.Plane().cast_to_unstructured_grid().save(file), "no array"),
    ],
)
def test_a_harmed_field_file_is_named(run, result, tmp_path, harm, cause):
    shutil.copytree(result.folder, tmp_path / "out")
    harm(tmp_path / "out" / "fields" / "Arch.vtu")
    outcome = run("view", tmp_path / "out", "--screenshot", tmp_path / "view.png")
    assert outcome.exit_code == 2
    assert cause in outcome.stderr
    assert "Arch" in outcome.stderr


def test_a_run_without_fem_has_no_picture_and_says_why(plate):
    with pytest.raises(fem_bridge.ProjectError, match="FEM is switched off"):
        fem_bridge.check(plate(), fem=False).plot(off_screen=True)


def test_to_pyvista(result, hull_result, plate):
    blocks = result.to_pyvista()
    assert blocks.keys() == ["Plate", "Arch", "Patched", "Notched"]
    unstored = fem_bridge.check(plate(), jobs=1).panels[0].to_pyvista()
    assert unstored["deflection_mm"] == pytest.approx(blocks["Plate"]["deflection_mm"], abs=1e-4)
    assert hull_result.to_pyvista(hull=True).bounds[:4] == pytest.approx((0, 3000, -600, 600))
    with pytest.raises(fem_bridge.ProjectError, match="no hull"):
        result.to_pyvista(hull=True)


def test_a_notebook_shows_a_table_in_which_names_stay_text(plate):
    result = fem_bridge.check(plate(name="<script>"), fem=False)
    factor = f"{int(100 * result.panels[0].compliance_factor) / 100:.2f}"
    for table in (result._repr_html_(), result.panels[0]._repr_html_()):
        assert f">{factor}</td>" in table
        assert "&lt;script&gt;" in table
        assert "<script" not in table
