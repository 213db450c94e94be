"""What the viewer shows for each choice, with nothing drawn."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial import KDTree

from fem_bridge.palette import MISS
from fem_bridge.showing.scenes.panel_scene import Choice
from fem_bridge.showing.viewer.explorer import HULL, Explorer
from tests.fem_bridge.showing.viewer.barge import FRAMES_MM


def view_of(result, panel, field=None, probe=None, **choice):
    explorer = Explorer(result._stored, panel)
    explorer.ask(Choice(**choice), field, probe)
    return explorer.view()


def test_it_opens_on_the_weakest_panel_and_says_why_that_fails(result):
    view = Explorer(result._stored).view()
    assert (view.title, view.verdict) == ("Arch", "fail")
    assert "buckling" in view.remark
    assert any(note.startswith("Buckling governs") for note in view.scene.notes)


def test_the_ring_is_on_the_hot_spot(result):
    [mark] = view_of(result, "Plate").scene.marks
    assert np.abs(mark.point) == pytest.approx((200, 0, 0), abs=1)


def test_warping_moves_the_plating_by_the_multiple_stated(result):
    scene = view_of(result, "Plate", warp=True).scene
    times = float(scene.notes[-1].split()[3])
    deflection = result.panel("Plate").methods.fem.max_deflection_mm
    assert scene.surfaces[0].points[:, 2].max() == pytest.approx(times * deflection, rel=1e-3)


@pytest.mark.parametrize("face", ["wet", "dry"])
def test_a_probe_reads_what_the_results_give_for_that_station(result, face):
    readings = dict(view_of(result, "Plate", probe=(200, 0), face=face).readings)
    station = result.panel("Plate").methods.fem.stations.long_edge

    def number(name):
        return float(readings[name].split()[0].replace("−", "-"))

    assert number("Moment m_b") == pytest.approx(station.m_b, rel=0.005)
    assert number(f"Ply stress σ₁, {face}") == pytest.approx(station[f"stress_b_{face}_mpa"], 0.005)


def test_the_dry_face_follows_a_thicker_region(result):
    whole, third, fourth = (
        view_of(result, "Patched", "stress_1", face="dry", ply=ply).scene for ply in (None, 3, 4)
    )
    inside = np.isfinite(fourth.surfaces[0].values)
    assert (whole.surfaces[0].values[inside] == fourth.surfaces[0].values[inside]).all()
    assert (whole.surfaces[0].values[~inside] == third.surfaces[0].values[~inside]).all()
    assert "Grey: the laminate has no such ply" in fourth.notes


def test_a_singular_corner_does_not_set_the_scale(result):
    scene = view_of(result, "Notched", "stress_2").scene
    demand = result.panel("Notched").governing.demand
    assert scene.scale.high < 2 * demand < scene.surfaces[0].values.max()
    assert "Figures leave out the singular points" in scene.notes


def test_modes_are_offered_only_where_they_exist(result):
    assert list(Explorer(result._stored, "Arch").fields)[-1] == "buckling"
    assert list(Explorer(result._stored, "Plate").fields)[-2:] == ["n_bl", "vibration_1"]


STEPS = st.sampled_from(
    [(name, step) for name in ("turn", "next_field", "next_ply") for step in (1, -1)]
    + [("other_face",), ("toggle_warp",), ("toggle_mesh",), ("show", "buckling")]
)


@settings(max_examples=15)
@given(st.booleans(), st.lists(STEPS, min_size=10, max_size=25))
def test_any_run_of_keys_leaves_something_to_draw(result, hull_result, on_hull, steps):
    explorer = Explorer((hull_result if on_hull else result)._stored)
    for name, *arguments in steps:
        getattr(explorer, name)(*arguments)
        scene = explorer.view().scene
        assert scene.scale.title.startswith(explorer.fields[explorer.choice.field])
        assert scene.scale.low < scene.scale.high
        assert np.isfinite(scene.surfaces[0].points).all()


def test_the_panels_fields_are_laid_on_both_sides_of_the_hull(hull_result):
    explorer = Explorer(hull_result._stored)
    assert explorer.page == HULL
    [skin] = explorer.view().scene.surfaces
    distances, _ = KDTree(skin.points).query(explorer.hull.points)
    assert distances.max() < 40  # The field's own points are about this far apart.
    assert skin.points.min(axis=0) == pytest.approx((0, -600, -400), abs=1)
    assert skin.points.max(axis=0) == pytest.approx((3000, 600, 500), abs=1)
    over = skin.points[skin.values > 1]
    assert (over[:, 0] > FRAMES_MM[0] - 1).all()
    assert (over[:, 0] < FRAMES_MM[1] + 1).all()


def test_frames_are_drawn_and_the_failing_panel_is_outlined(hull_result):
    structure, outline = Explorer(hull_result._stored).view().scene.lines
    along = structure.points[structure.pairs][..., 0].round()
    assert set(FRAMES_MM) <= set(along[along[:, 0] == along[:, 1], 0])
    corners = outline.points[outline.pairs].reshape(-1, 3)
    assert outline.colour == MISS
    assert (corners[:, 0].min(), corners[:, 0].max()) == pytest.approx(FRAMES_MM)
    assert corners[:, 2].max() == pytest.approx(-100)


@pytest.mark.parametrize("field", ["pressure_kpa", "compliance_enhanced", "compliance_fem"])
def test_a_click_opens_the_panel_whose_value_is_shown_there(hull_result, field):
    explorer = Explorer(hull_result._stored)
    explorer.show(field)
    [skin] = explorer.view().scene.surfaces
    cell = np.linalg.norm(
        skin.points[skin.cells].mean(axis=1) - (1500, -300, -250), axis=1
    ).argmin()
    explorer.touch((0, cell, skin.points[skin.cells[cell, 0]]))
    assert explorer.view_title == "H02-1"
    panel, method = hull_result.panel("H02-1"), field.removeprefix("compliance_")
    expected = panel.get(field) or panel.methods[method].compliance_factor
    assert skin.values[cell] == pytest.approx(expected)


def test_b_is_a_hull_panels_shorter_side_as_in_the_results(hull_result):
    panel = hull_result.panel("H01-1")
    assert panel.hull.b_along == "y"
    moments = view_of(hull_result, "H01-1", "m_b").scene.surfaces[0].values
    assert moments.min() == pytest.approx(panel.methods.fem.stations.long_edge.m_b, rel=0.005)
