"""Ten kinds of file that were judged wrongly, each as a half STL and in a second form.

The right result is that of the same hull without the fault, or is derived from its section.
"""

import re

import numpy as np
import pytest
from pytest import approx

import fem_bridge
from meshing.gmsh_session import scratch_model
from tests.fem_bridge.building.hull.real_projects import PLAIN, SANDWICH, VEE, YACHT, Form
from tests.meshing.hull import hull_shapes as shapes
from tests.meshing.hull import real_shapes as real

pytestmark = pytest.mark.usefixtures("no_advice")
STEP_WHOLE, STEP_TURNED = Form("step", is_whole=True), Form("step", is_turned=True)
STL_WHOLE_TURNED = Form("stl", is_whole=True, is_turned=True)
SINGLE_SKIN = "CSM300 + 9 x QX850"


def forms(*others):
    return pytest.mark.parametrize("form", [PLAIN, *others], ids=str)


@pytest.fixture
def yacht(tmp_path):
    def project(faces, form=PLAIN, **keys):
        file = form.write(tmp_path, faces, (24, 16))
        keys = {"stringers_girth": [0.6], "frames": [3.0, 4.0]} | keys
        return form.project(file, YACHT, SANDWICH, 0.0, **keys)

    return project


@pytest.fixture
def vee(tmp_path):
    def project(faces, form=PLAIN, laminate=SINGLE_SKIN, waterline=0.45, **keys):
        keys = {"frames": [3.0, 4.0], "buttocks": [0.45]} | keys
        return form.project(form.write(tmp_path, faces, (14, 3)), VEE, laminate, waterline, **keys)

    return project


def unsolved(project):
    return fem_bridge.check(project, fem=False, jobs=1)


def solved(project, name):
    return fem_bridge.check(project, panels=[name], jobs=1).panels[0]


def port(result):
    return {p.name.removesuffix("P"): p for p in result.panels if not p.name.endswith("S")}


def assert_alike(result, expected, tolerance):
    ours, theirs = port(result), port(expected)
    assert list(ours) == list(theirs)
    for name, panel in ours.items():
        figures = [
            (each.geometry.b_mm, each.geometry.l_mm, each.pressure_kpa, each.compliance_factor)
            for each in (panel, theirs[name])
        ]
        assert figures[0] == approx(figures[1], rel=tolerance), name
        assert (panel.zone, panel.verdict) == (theirs[name].zone, theirs[name].verdict)


def subjects(result):
    return [sentence.partition(":")[0] for sentence in result.unchecked]


@forms(STEP_WHOLE)
def test_a_fin_is_left_out_and_the_plating_is_closed_over_its_root(yacht, form):
    result = unsolved(yacht(real.with_fin(), form))
    assert_alike(result, unsolved(yacht(real.shell())), 0.015)
    _, fin = result.hull.parts
    assert (fin.name, fin.kept, fin.z_m[0]) == ("appendage 1", False, approx(-1.8, abs=0.01))
    assert any("appendage 1" in text for text in result.warnings)
    assert "The appendages" in subjects(result)


@forms(STEP_TURNED)
def test_the_inner_face_of_a_hollow_solid_is_left_out(yacht, form):
    keys = {"stringers_girth": None, "buttocks": [0.0, 0.8], "frames": [3.0, 4.0, 6.0]}
    result = unsolved(yacht(real.closed() + real.closed(10), form, **keys))
    assert_alike(result, unsolved(yacht(real.closed(), form, **keys)), 0.01)
    assert [part.name for part in result.hull.parts if not part.kept] == ["inner skin 1"]
    assert not {"The deck", "The transom"} & set(subjects(result))


@forms(STEP_WHOLE)
def test_the_bow_is_the_finer_end_and_that_is_said_once(yacht, form):
    def narrow_sterned(u, v):
        x = 8000 * u
        along = (x - 3800) / np.where(x > 3800, 4200, 3800)
        half_beam = 1300 * (1 - np.where(along > 0, 0.95, 0.72) * along**2)
        section = real.on_yacht(x, v * np.pi / 2)
        return shapes.points(8000 - x, half_beam * np.sin(v * np.pi / 2), section[..., 2])

    project = yacht([narrow_sterned], form, bow=None)
    guessed = unsolved(project)
    project["hull"]["bow"] = "-x"
    assert guessed.hull.bow == "-x"
    assert_alike(guessed, unsolved(project), 1e-3)
    assert len([text for text in guessed.warnings if "bow is taken" in text]) == 1


def test_a_double_ender_needs_review_until_its_bow_is_given(yacht):
    def hull(u, v):
        return real.on_yacht(4000 + 0 * u, v * np.pi / 2) * shapes.points(2 * u, 1 - 0.1 * u, 1)

    project = yacht([hull], bow=None)
    project["craft"] |= {"loaded_mass_kg": 5000, "waterline_length_m": 8.0}
    assert all("which end is the bow" in " ".join(p.reasons) for p in unsolved(project).panels)
    project["hull"]["bow"] = "+x"
    assert not any("the bow" in " ".join(p.reasons) for p in unsolved(project).panels)


@forms(STL_WHOLE_TURNED)
def test_a_missing_deck_and_transom_are_told_beside_the_verdict(yacht, form):
    assert {"The deck", "The transom"} <= set(subjects(unsolved(yacht(real.shell(), form))))


@forms(STEP_TURNED)
def test_a_catamaran_passes_only_on_the_users_pressures(vee, form):
    faces = real.vee((0, 850), (900, 850), (1000, 250), (1350, 0), (1700, 250), (1800, 1250))
    project = vee(faces, form, "CSM300 + 12 x QX1200", frames=[1, 2, 3, 4, 5, 6], buttocks=[])
    project["hull"]["overrides"] = [{"panels": "H01-*", "pressure_kpa": 10}]
    for panel in unsolved(project).panels:
        is_given = panel.name.startswith("H01")
        assert panel.verdict == ("pass" if is_given else "review")
        assert is_given or "ISO 12215-7" in " ".join(panel.reasons)


@forms(STEP_TURNED)
def test_a_panel_is_carried_over_a_chine_flat_and_judged_as_the_flat_one_of_its_girth(vee, form):
    project = vee(real.vee((0, 0), (900, 345), (1000, 338), (1250, 1250)), form)
    panel = solved(project, "H02-2")
    girth = np.hypot(450, 172.5) + np.hypot(100, 7)
    assert (panel.zone, panel.geometry.b_mm) == ("bottom", approx(girth, abs=1))
    typed = {"name": "flat", "laminate": "skin", "b_mm": 1000, "l_mm": girth}
    del project["hull"]
    project["panels"] = [typed | {"pressure_kpa": panel.pressure_kpa}]
    flat = solved(project, "flat")
    assert (panel.verdict, panel.compliance_factor) == (
        "pass",
        approx(flat.compliance_factor, 0.01),
    )
    assert panel.hull.laid_flat
    assert "hard_corner_deg" not in " ".join(panel.warnings)


@forms(STL_WHOLE_TURNED)
def test_a_fading_ledge_is_merged_into_its_panel(vee, form):
    name = "H02-3" + "P" * form.is_whole
    ledged = solved(vee(real.fading_ledge(), form, frames=[2.99, 4.0]), name)
    fair = real.vee((0, 0), (1000, 384), (1070, 800), (1150, 1250))
    plain = port(unsolved(vee(fair, frames=[2.99, 4.0])))["H02-3"]
    closed_form = [each.methods.enhanced.compliance_factor for each in (ledged, plain)]
    assert closed_form[0] == approx(closed_form[1], rel=0.02)
    assert (ledged.verdict, ledged.compliance_factor >= closed_form[1]) == ("pass", True)


@forms(STEP_TURNED, STL_WHOLE_TURNED)
def test_a_vee_that_stops_at_its_keel_bar_is_supported_there(vee, form):
    faces = real.vee(
        (0, 0), (900, 345), (1050, 1250), keel_y=lambda x: 110 * np.sin(np.pi * x / 7000)
    )
    result = unsolved(vee(faces, form))
    # The edge lies 107 to 110 mm from the centreline in this bay.
    assert port(result)["H02-1"].geometry.b_mm == approx(341 * np.hypot(1, 345 / 900), abs=3)
    assert any("taken as the keel" in text for text in result.warnings)


def test_a_fitting_that_cannot_be_meshed_costs_only_itself(vee, tmp_path):
    project = vee(real.plain_vee(), Form("step"))
    plain = unsolved(project)
    with scratch_model({}) as gmsh:
        occ = gmsh.model.occ
        occ.importShapes(project["hull"]["file"])
        real.spinner(occ)
        occ.synchronize()
        gmsh.write(project["hull"]["file"])
    result = unsolved(project)
    assert_alike(result, plain, 1e-3)
    assert any(
        re.search(r"unmeshed face 1 \(.* x = 0.5, z = 0.6 m", text) for text in result.warnings
    )


@forms(STL_WHOLE_TURNED)
@pytest.mark.parametrize("waterline", [0.0, 0.2, 1.0, 3.0])
def test_a_wrong_waterline_is_refused_with_one_that_is_then_accepted(vee, form, waterline):
    project = vee(real.plain_vee(), form, "CSM300 + 5 x QX850", waterline)
    with pytest.raises(fem_bridge.ProjectError) as refusal:
        unsolved(project)
    advised = float(re.search(r"set waterline_z_m = (-?\d+\.\d+)", str(refusal.value))[1])
    # Derived: a vee of slope 0.384 and length 7 m displaces 7 T²/0.384.
    assert advised == approx(form.place("z", np.sqrt(2500 / 1025 * 0.384 / 7)), abs=1e-3)
    project["hull"]["waterline_z_m"] = advised
    result = unsolved(project)
    assert (result.verdict, result.hull.displacement_kg) == ("fail", approx(2500, rel=0.005))


def test_a_cabins_walls_are_superstructure(yacht):
    project = yacht(real.closed() + real.cabin(), frames=[2.0, 6.0])
    project["laminates"]["cabin"] = SINGLE_SKIN
    project["hull"]["laminates"] |= {"superstructure": "cabin", "transom": "skin"}
    walls = [panel for panel in unsolved(project).panels if panel.zone == "superstructure"]
    assert {panel.laminate for panel in walls} == {"cabin"}
    places = {panel.pressure.working["part"]: panel.geometry.x_m for panel in walls}
    aft_waterline = 4 - 4 * np.sqrt(450 / 550)
    expected = {"front": 5.5, "side": 4.25, "aft": 3.0}
    assert places == approx({key: x - aft_waterline for key, x in expected.items()}, abs=0.01)


def test_coarse_facets_get_no_credit_for_camber_and_are_still_held_to_its_snap(tmp_path):
    """An arch of 1 m span and 30 mm rise, in two facets a side, against the same typed in."""

    def arch(u, v):
        return shapes.points(4000 * u, 500 * v, 30 * v**2 - 200)

    file = shapes.write_stl(tmp_path / "arch.stl", shapes.facets([arch], 2, 2))
    hull = {"file": str(file), "unit": "mm", "bow": "+x", "waterline_z_m": -0.18}
    hull |= {"frames_x_m": [2.0], "laminates": {"bottom": "skin", "side": "skin"}}
    hull["overrides"] = [{"panels": "*", "pressure_kpa": 1.5}]
    laminates = {"skin": "3 x WR800"}
    cut = solved({"laminates": laminates, "hull": hull}, "H01-1C")
    assert (cut.hull.laid_flat, cut.geometry.camber_b_mm) == (True, 0)
    typed = {"name": "P", "laminate": "skin", "b_mm": 2000, "l_mm": 1000, "pressure_kpa": 1.5}
    flat, arched = (
        solved({"laminates": laminates, "panels": [typed | {"camber_l_mm": rise}]}, "P")
        for rise in (0, 30)
    )
    assert cut.compliance_factor <= 1.05 * min(flat.compliance_factor, arched.compliance_factor)


def test_a_strip_round_the_whole_hull_takes_its_bottoms_pressure(vee):
    faces = shapes.moved(shapes.bilged(300, 1000, 1400), np.diag([1.75, 1, 1]), (0, 0, 400))
    project = vee(faces, waterline=0.3, buttocks=[])
    project["craft"] |= {"loaded_mass_kg": 4000, "speed_kn": 8}
    strip = unsolved(project).panel("H02-1C")
    typed = {key: strip.geometry[key] for key in ("b_mm", "l_mm", "x_m")}
    del project["hull"]
    project["panels"] = [typed | {"name": "P", "laminate": "skin", "zone": "bottom", "z_m": -0.2}]
    assert strip.pressure_kpa == approx(unsolved(project).panels[0].pressure_kpa, rel=1e-3)


def test_scale_takes_a_model_to_size_and_is_advised(vee):
    model = shapes.moved(real.plain_vee(), np.eye(3) / 8)
    project = vee(model, unit="m")
    with pytest.raises(fem_bridge.ProjectError, match="set scale = 8"):
        unsolved(project)
    project["hull"]["scale"] = 8
    assert_alike(unsolved(project), unsolved(vee(real.plain_vee())), 1e-3)


def test_what_is_left_out_is_drawn_and_listed(yacht, saved, run, tmp_path):
    project = saved(yacht(real.with_fin()))
    listed = run("panels", project, "--out", tmp_path / "cut")
    assert re.search(r"appendage 1 +left out", listed.stdout)
    drawing = (tmp_path / "cut/hull-panels.svg").read_text("utf-8")
    assert (drawing.count("appendage 1"), drawing.count('class="left"')) == (2, 2)


def test_a_rail_that_is_a_fold_fails_a_plate_that_passes_flat(vee):
    """CalculiX solids give 216 MPa near the rail's end, where 112.5 MPa is allowed."""
    rail = (0, 0), (500, 192), (530, 190), (530, 203.5), (1000, 384), (1150, 1250)
    project = vee(real.vee(*rail), laminate="plate 10mm", buttocks=[])
    project["materials"] = {"plate": {"kind": "metal", "alloy": "5083-H111"}}
    project["craft"]["loaded_mass_kg"] = 3600
    panel = solved(project, "H02-1")
    assert (panel.verdict, panel.methods.fem.compliance_factor > 1) == ("fail", True)
    assert 0.75 < panel.compliance_factor / (112.5 / 216) < 1
    assert "rail-stress" in " ".join(rule["key"] for rule in panel.unconfirmed_rules)


def test_topsides_over_a_rub_rail_are_no_cabin(vee):
    section = (0, 0), (1000, 384), (1050, 660), (1120, 660), (1120, 720), (1050, 720), (1050, 1250)
    result = unsolved(vee(real.vee(*section, (0, 1250))))
    assert {panel.zone for panel in result.panels} == {"bottom", "side", "deck"}


@pytest.mark.parametrize("weak", ["bottom", "side"])
def test_a_strip_of_bottom_and_side_takes_the_weaker_laminate(vee, weak):
    faces = shapes.moved(shapes.bilged(300, 1000, 1400), np.diag([1.75, 1, 1]), (0, 0, 400))
    project = vee(faces, waterline=0.3, buttocks=[])
    project["craft"] |= {"loaded_mass_kg": 4000, "speed_kn": 8}
    project["laminates"]["thin"] = "3 x QX850"
    project["hull"]["laminates"][weak] = "thin"
    assert unsolved(project).panel("H02-1C").laminate == "thin"


def test_a_panel_with_a_rail_cannot_be_read_back_as_a_plain_rectangle(vee, saved, run, tmp_path):
    rail = (0, 0), (500, 192), (530, 190), (530, 203.5), (1000, 384), (1150, 1250)
    project = vee(real.vee(*rail), buttocks=[])
    run("panels", saved(project), "--out", tmp_path / "cut")
    del project["hull"]
    with pytest.raises(fem_bridge.ProjectError, match="pressure is not known"):
        unsolved(project | {"panel_table": str(tmp_path / "cut/panels.csv")})


@pytest.mark.parametrize(("inner", "outer"), [(560, 480), (720, 560), (720, 660)])
def test_the_bottom_inboard_of_a_deep_reverse_chine_is_bottom(vee, inner, outer):
    section = (0, 0), (850, inner), (1030, outer), (1150, 1250)
    project = vee(real.vee(*section), waterline=0.5, buttocks=[0.72])
    zones = [panel.zone for panel in unsolved(project).panels if panel.name.startswith("H02")]
    assert zones == ["bottom"] * (len(zones) - 1) + ["side"]


@pytest.mark.parametrize(
    "step",
    [[(500, 200)], [(500, 204)], [(530, 190), (530, 203.5)], [(500, 222), (528, 233)]],
    ids=["8 mm", "12 mm", "spray rail", "two strips"],
)
def test_a_step_beside_a_missing_strake_is_no_support(vee, step):
    """With the strake in its place, the bottom is one panel from keel to chine, and fails."""
    faces = real.vee((0, 0), (500, 192), *step) + real.vee((800, 307), (1000, 384), (1150, 1250))
    panel = unsolved(vee(faces, laminate="CSM300 + 11 x QX850", buttocks=[])).panel("H02-1")
    assert panel.verdict != "pass"
    assert "plating seems to be missing" in " ".join(panel.reasons)


@pytest.mark.parametrize(("top", "deck"), [((1133, 1150), 1150), ((1150, 900), 1000)])
def test_a_side_that_stops_short_of_its_deck_needs_review(vee, top, deck):
    faces = real.vee((0, 0), (1000, 384), top) + real.vee((deck, 1250), (0, 1300))
    panel = unsolved(vee(faces, laminate="CSM300 + 11 x QX850", buttocks=[])).panel("H02-2")
    assert "plating seems to be missing" in " ".join(panel.reasons)
