"""A grillage's stored fields against its record, and what the viewer makes of them."""

import json

import numpy as np
import pytest
from PIL import Image, ImageColor

import fem_bridge
from analytic import figures
from fem_bridge.document.arrays import WALLS, pattern_utilisation_array
from fem_bridge.palette import MISS
from fem_bridge.showing.report.pictures import draw_pictures
from fem_bridge.showing.scenes.overlay import Overlay
from fem_bridge.showing.scenes.panel_scene import Choice
from fem_bridge.showing.scenes.scales import utilisation_scale
from fem_bridge.showing.viewer.explorer import Explorer
from fem_bridge.showing.viewer.menus import Menus
from fem_bridge.storing.stored_fields import GrillageField
from validation.grillage import fields

_HAT = {"shape": "top-hat", "height_mm": 50, "width_mm": 40, "tab_width_mm": 30}
_TEE = {"shape": "tee", "height_mm": 80, "width_mm": 40, "tab_width_mm": 30}
_PROJECT = {
    "materials": {"ply": {"kind": "plywood", "density_kg_m3": 550, "veneers": 7}},
    "profiles": {
        "hat": {**_HAT, "web": "3 x DB600", "cap": "2 x UD500"},
        "tee": {**_TEE, "web": "ply 15mm", "flange": "ply 12mm"},
    },
    "grillages": [
        {
            "name": "Sole",
            "laminate": "5 x WR800",
            "b_mm": 700,
            "l_mm": 900,
            "pressure_kpa": 70,
            "edges": {"x_min": "simple"},
            "stiffeners": [
                {"name": "$Hat$", "profile": "hat", "along": "l", "at_mm": 40},
                {"name": "Tee", "profile": "tee", "along": "b", "at_mm": -80},
            ],
        }
    ],
}


@pytest.fixture(scope="module")
def checked(tmp_path_factory):
    """The result, and each part's sampled peak over its judged one, before they are made equal."""
    folder, ratios, as_judged = tmp_path_factory.mktemp("grillage"), [], fields._as_judged

    def noting(analysis, part, used, *rest):
        ratios.append(used.max() / analysis.utilisations[part])
        return as_judged(analysis, part, used, *rest)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(fields, "_as_judged", noting)
        fem_bridge.check(_PROJECT, out=folder, report=False, jobs=1)
    return fem_bridge.load_results(folder), ratios


@pytest.fixture(scope="module")
def stored(checked):
    return checked[0]


@pytest.fixture(scope="module")
def sole(stored):
    return stored.grillage("sole")


@pytest.fixture(scope="module")
def field(sole):
    return GrillageField.read(sole.field_vtu(), sole)


def view_of(result, field=None, probe=None, pattern=None, **choice):
    explorer = Explorer(result._stored)
    explorer.ask(Choice(**choice), field, probe, pattern)
    return explorer.view()


def judged_at(part):
    stresses = (check for check in part.methods.fem.checks if check.name != "buckling")
    return max(check.demand / check.capacity for check in stresses)


def test_the_samples_come_near_the_verdict_by_themselves(checked):
    assert checked[1] == pytest.approx([1] * 8, abs=0.06)


def test_each_part_peaks_as_it_was_judged_and_under_that_pattern(sole, field):
    for number, part in enumerate((*sole.bays, *sole.spans)):
        used = np.where(field.parts == number, field.arrays["utilisation"], 0)
        assert used.max() == pytest.approx(judged_at(part), rel=1e-6)
        pattern = field.arrays["governing_pattern"][used.argmax()]
        assert sole.patterns[pattern - 1].name == part.methods.fem.pattern


def test_the_envelope_is_the_worst_of_the_patterns(sole, field):
    each = [field.arrays[pattern_utilisation_array(n + 1)] for n in range(len(sole.patterns))]
    assert (np.max(each, axis=0) == field.arrays["utilisation"]).all()


def test_the_bays_displacements_add_up_to_each_patterns(stored, sole, field):
    first = field.displacement(sole.patterns[0].pressures_kpa)
    assert first == pytest.approx(field.arrays["displacement_mm"], abs=1e-3 * first.max())
    views = (view_of(stored, "deflection", pattern=each.name) for each in sole.patterns)
    deepest = max(view.scene.surfaces[0].values.max() for view in views)
    assert deepest == pytest.approx(sole.max_deflection_mm, rel=0.02)


def test_a_tops_axial_stress_is_that_of_its_station(sole, field):
    end = sole.spans[1].stations.end
    there = (field.walls == WALLS.index("top")) & (np.abs(field.plan[:, 1] - end.at_mm) < 0.01)
    across = field.arrays["axial_stress_mpa"][there][field.plan[there, 0].argsort()]
    assert across[[0, -1]] == pytest.approx((end.top_min_side_mpa, end.top_max_side_mpa), rel=0.02)
    assert np.isnan(field.arrays["axial_stress_mpa"][~field.on_walls]).all()


def test_cells_know_their_bay_and_edges_their_support(sole, field):
    for number, bay in enumerate(sole.bays):
        plan = field.plan[field.parts == number]
        assert (plan.min(axis=0), plan.max(axis=0)) == (
            pytest.approx((bay.x_mm[0], bay.y_mm[0]), abs=0.01),
            pytest.approx((bay.x_mm[1], bay.y_mm[1]), abs=0.01),
        )
    simple = field.points[field.supports["simple"]]
    assert simple[..., 0] == pytest.approx(-350)
    assert simple[..., 2].max() > 80  # The tee's end stands on that edge.


def test_the_mode_moves_the_parts_that_the_record_names(stored, sole, field):
    scene = view_of(stored, "buckling").scene
    moved = np.linalg.norm(scene.surfaces[0].points - field.points, axis=1)
    assert (*sole.bays, *sole.spans)[field.parts[moved.argmax()]].name in sole.buckling.parts
    assert figures.factor(sole.buckling_factor) in scene.notes[0]


def test_labels_give_each_parts_worst_or_its_pressure(stored, sole):
    tags = {tag.name: tag for tag in view_of(stored).scene.tags}
    for part in (*sole.bays, *sole.spans):
        assert tags[part.name].figure == figures.utilisation(judged_at(part))
        assert (tags[part.name].colour == MISS) == (part.verdict == "fail")
    loaded = view_of(stored, pattern="BAY b2 alone").scene.tags
    assert {tag.name: tag.figure for tag in loaded if tag.figure} == {"B2": "70.0 kPa"}
    assert not view_of(stored, labels=False).scene.tags


def test_a_probe_reads_what_the_results_give_for_that_station(stored, sole):
    bay = sole.bays[1]
    readings = dict(view_of(stored, probe=(np.mean(bay.x_mm), np.mean(bay.y_mm))).readings)
    assert readings["Bay"] == bay.name
    for title, key in (("Moment m_b", "m_b"), ("Deflection", "deflection_mm")):
        assert float(readings[title].split()[0]) == pytest.approx(bay.stations.centre[key], 0.02)


def test_every_button_leaves_something_to_draw(stored, sole):
    explorer = Explorer(stored._stored)
    menus = Menus(explorer)
    menus.draw(Overlay(Image.new("RGBA", (1360, 800)), 14))
    buttons = [button for _, button in menus.buttons]
    assert {each.name for each in sole.patterns} < {button.label for button in buttons}
    for button in (*buttons, *buttons[::-1]):
        button.action()
        scene = explorer.view().scene
        assert np.isfinite(scene.surfaces[0].points).all()
        if pattern := explorer.choice.pattern:
            assert f"under {sole.patterns[pattern - 1].name}" in scene.scale.title


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--panel Sol", 'Did you mean "Sole"'),
        ("--pattern 0", "a number from 1 to"),
        ("--pattern 2 --field m_b", "one load pattern only"),
        ("--ply 1", "Leave the ply out"),
        ("--probe 0 600", "not on the plating"),
    ],
)
def test_a_choice_that_cannot_be_shown_is_refused(run, stored, options, cause):
    outcome = run("view", stored.folder, *options.split())
    assert outcome.exit_code == 2
    assert cause in outcome.stderr


def test_the_run_draws_its_misses_in_red_and_keeps_the_legends_colours(stored, sole, tmp_path):
    assert draw_pictures(stored._stored.document, stored.folder, tmp_path, 1, None) == []
    assert (tmp_path / "pictures" / "Sole.buckling.png").is_file()
    picture = Image.open(tmp_path / "pictures" / "Sole.png").convert("RGB")
    colours = {colour for _, colour in picture.getcolors()}
    assert colours >= set(map(ImageColor.getrgb, utilisation_scale("").table))
    assert sole.verdict == "fail"
    assert (
        np.abs(np.asarray(picture, int)[:700] - ImageColor.getrgb(MISS)).max(2) < 50
    ).sum() > 999


def test_python_gives_the_grillage_and_its_grid(stored, sole):
    assert (stored.grillages, sole.passed) == ((sole,), False)
    assert stored.to_pyvista().keys() == ["Sole"]
    assert set(sole.to_pyvista().cell_data["wall"]) == {0, 1, 2, 3}
    with pytest.raises(fem_bridge.ProjectError, match='no grillage "Deck"'):
        stored.grillage("Deck")


def test_results_from_before_grillages_have_none(stored, tmp_path):
    older = {key: value for key, value in stored.to_dict().items() if key != "grillages"}
    (tmp_path / "results.json").write_text(json.dumps(older), encoding="utf-8")
    assert fem_bridge.load_results(tmp_path).grillages == ()


def test_without_fem_there_is_no_field_and_it_says_why():
    [unsolved] = fem_bridge.check(_PROJECT, fem=False).grillages
    assert unsolved.field_vtu() is None
    for ask in (unsolved.to_pyvista, lambda: unsolved.plot(off_screen=True)):
        with pytest.raises(fem_bridge.ProjectError, match="FEM is switched off"):
            ask()
