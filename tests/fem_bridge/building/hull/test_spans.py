"""A hull's spans. Expected sizes are those of boxes, vees, cones and a circle's arcs."""

import numpy as np
import pytest
from pytest import approx

from analytic.craft import Craft
from analytic.pressures import Location, StiffenerArea, design_pressure
from fem_bridge import check
from meshing.hull.cambers import camber_of
from tests.fem_bridge.building.hull.conftest import CRAFT
from tests.fem_bridge.building.hull.framed_hulls import (
    BOX,
    DECKED_BOX,
    built,
    project,
    sizes,
    spans_of,
)
from tests.meshing.hull import hull_shapes as shapes

GRID = {"stringers_y_m": [0.4], "stringers_z_m": [0.2]}


@pytest.fixture(scope="module")
def box():
    return built(DECKED_BOX, **GRID, bulkheads_x_m=[3.2])


def by_rule(zone, x_m, z_m, span, spacing, **keys):
    place = Location(zone, x_m, z_m, typed=False, **keys)
    return design_pressure(Craft(**CRAFT), 2019, place, StiffenerArea(span, spacing)).pressure_kpa


def test_a_boxs_spans_have_the_pitch_of_its_grid(box):
    spans = spans_of(box)
    expected = {
        "F01-1C": (800, 2000, 1250, 0),
        "F01-2": (600, 2000, 1250, 0),
        "F01-3": (600, 1000, 1250, 0),
        "F01-4": (400, 1000, 1250, 0),
        "F02-D1C": (800, 2000, 1100, 0),
        "S1-01": (1000, 1000, 700, 0),
        "S1-D02": (1500, 1500, 700, 0),
        "S2-03": (700, 700, 500, 0),
        "S2-04": (800, 800, 500, 0),
    }
    for name, wanted in expected.items():
        assert sizes(spans[name]) == approx(wanted, abs=0.2), name
    assert len(spans) == 2 * 6 + 3 * 4
    assert [spans[name].count for name in ("F01-1C", "F01-2")] == [1, 2]
    assert [spans[name].case.stiffener.along for name in ("F01-3", "S2-03")] == ["l", "b"]
    assert not any(span.case.shares_load or span.case.closed_form_doubts for span in spans.values())


def test_a_span_has_the_mass_and_the_attached_plating_of_its_section(box):
    span = spans_of(box)["F01-2"]
    density = span.case.stiffener.profile.web.plies[0].material.density_kg_m3
    assert span.mass_kg == approx(0.6 * 0.1 * 0.01 * density)
    assert span.centre == approx([1000, 700, -400 + 3 + 50], abs=0.1)
    assert span.attached_width_mm == approx(60 * 6 + 10)


def test_an_end_is_fixed_only_where_the_member_runs_on_or_meets_a_bulkhead(box):
    ends = {name: span.description.ends for name, span in spans_of(box).items()}
    assert [ends[name] for name in ("S1-01", "S1-02", "S1-03", "F01-4")] == [
        "simple",
        *["fixed"] * 3,
    ]
    undecked = spans_of(built(BOX))
    assert [undecked[name].description.ends for name in ("F01-1C", "F01-2")] == ["fixed", "simple"]


def test_a_half_cylinders_frames_have_the_length_and_the_rise_of_their_arcs():
    trough = {"stringers_y_m": [0.5], "facets": (2, 32)}
    spans = spans_of(built(shapes.cylinder(), **trough))
    sixth = 1000 * np.pi / 3
    assert sizes(spans["F01-1C"]) == approx((sixth, 3 * sixth, 1250, 1000), rel=0.01)
    assert sizes(spans["S1-02"]) == approx((1500, 1500, sixth, 0), rel=0.01, abs=0.1)
    on_girders = {"frames": "shallow", "stringers": "deep"}
    spans = spans_of(built(shapes.cylinder(), **trough, profiles=on_girders))
    rise = 1000 * (1 - np.cos(np.pi / 6))
    assert sizes(spans["F01-2"]) == approx((sixth, sixth, 1250, rise), rel=0.01)
    assert sizes(spans["S1-02"])[:2] == approx((1500, 4000))


@pytest.mark.parametrize(("deadrise", "sides"), [(20, 1), (12, 2)])
def test_a_keel_supports_a_frame_only_if_it_folds_by_30_degrees_and_gives_no_camber(
    deadrise, sides
):
    rise = 1000 * np.tan(np.radians(deadrise))
    span = spans_of(built(shapes.prism((0, -400), (1000, rise - 400), (1000, 600))))["F01-1"]
    girth = np.hypot(1000, rise)
    assert sizes(span) == approx((girth, sides * girth, 1250, 0), rel=1e-3, abs=0.1)


def test_a_strake_under_a_stringer_is_no_support_to_a_frame():
    strake = (450, -400), (480, -420), (510, -400)
    section = shapes.prism((0, -400), *strake, (1000, -400), (1000, 600))
    spans = spans_of(built(section, (1, 1), frames_x_m=[2.0], stringers_y_m=[0.48]))
    assert sizes(spans["F01-2"])[1] == approx(2 * (940 + 2 * np.hypot(30, 20)), rel=0.01)


def test_a_deck_opening_holds_no_beam_and_a_light_frame_fixes_no_floor():
    side_deck = shapes.prism((0, -400), (1000, -400), (1000, 600), (600, 600))
    floor = {"x_m": 2.0, "profile": "deepest", "to_z_m": -0.4}
    spans = spans_of(built(side_deck, (1, 1), frames_x_m=None, frames=[floor]))
    assert "opening in the deck" in spans["F01-D1"].case.closed_form_doubts[0]
    assert [spans[name].description.ends for name in ("F01-1C", "F01-2")] == ["simple", "fixed"]


def test_a_stringer_carries_half_the_girth_of_plating_that_wraps_round_the_hull():
    spans = spans_of(built(shapes.cylinder(), (1, 16), frames_x_m=None, stringers_z_m=[0.2]))
    below = np.arccos(0.1)
    assert sizes(spans["S1-01"])[2] == approx(1000 * (below + (np.pi / 2 - below) / 2), rel=0.01)


def test_a_light_stretch_is_doubted_where_the_rest_of_its_run_carries_more():
    stringers = [
        {"y_m": 0.0, "profile": "deepest"},
        {"y_m": 0.0, "to_x_m": 1.0, "profile": "deep"},
        {"y_m": 0.2, "to_x_m": 1.0, "profile": "shallow"},
    ]
    keys = {"frames_x_m": [1.0], "profiles": {"frames": "shallow"}, "stringers": stringers}
    span = spans_of(built(BOX, (1, 1), **keys))["S1-01C"]
    assert "Its run carries 800 mm" in span.case.closed_form_doubts[0]


def test_the_plating_in_a_top_hat_is_checked_unless_a_bay_of_its_own_laminate_is_far_wider():
    thin = {"panels": "H02-*", "laminate": "alu 3mm"}
    boat = built(BOX, (1, 1), frames_x_m=[2.0, 2.2], profiles={"frames": "hat"}, overrides=[thin])
    [under] = spans_of(boat)["F01-1C"].case.beneath
    assert (under.laminate.thickness, under.b_mm) == approx((3, 80))


def test_an_l_is_sent_to_its_compartments_fem_and_not_to_a_grillage(tmp_path):
    given = project(tmp_path, BOX, (1, 1))
    walls = {"web": "alu 5mm", "flange": "alu 5mm", "height_mm": 100, "width_mm": 50}
    given["profiles"]["deep"] = {"shape": "angle", **walls}
    span = check(given, fem=False, jobs=1, panels="F01-1C").stiffeners[0]
    for texts in (span.reasons, span.warnings):
        assert any(x.startswith("An L leans") and x.endswith("its compartment.") for x in texts)


def test_a_tapering_bay_counts_with_its_width_at_seven_tenths_of_the_span():
    def line(z):
        return lambda u: shapes.points(4000 * u, 1200 - 200 * u, z)

    keel = shapes.ruled(lambda u: line(-400)(u) * (1, 0, 1), line(-400))
    spans = spans_of(built([keel, shapes.ruled(line(-400), line(600))], stringers_y_m=[0.2]))
    half_beam = 1200 - (1000 + 0.3 * 1500) / 20
    assert sizes(spans["S1-02"])[2] == approx((400 + half_beam - 200) / 2, rel=0.01)
    # The side slants, so its girth from frame to frame is longer than their pitch.
    assert sizes(spans["F01-3"])[2] == approx(1250 * np.hypot(1, 0.05), rel=1e-3)
    assert sizes(spans["F01-2"]) == approx((950, 2300, 1250, 0), rel=0.01)


@pytest.mark.parametrize(
    ("heights", "rise"),
    [
        (lambda s: 40 * (1 - (s / 500 - 1) ** 2), 40),
        (lambda s: -40 * (1 - (s / 500 - 1) ** 2), -40),
        (lambda s: 40 * np.sin(s * np.pi / 500), 0),
        (lambda s: 100 - np.abs(s - 500) / 5, 0),
    ],
    ids=["arc", "hollow", "S", "kink"],
)
def test_only_a_fair_curve_earns_a_camber(heights, rise):
    along = np.linspace(0, 1000, 81)
    points = shapes.points(along, 0.0, -heights(along))
    tangents = np.gradient(points, axis=0)
    normals = np.cross(tangents / np.linalg.norm(tangents, axis=1, keepdims=True), [0, 1, 0])
    length = np.linalg.norm(np.diff(points, axis=0), axis=1).sum()
    assert camber_of(points, normals, 0.0, length) == approx(rise, abs=0.4)


def test_members_of_one_depth_share_their_load_and_take_the_rules_spans():
    # Between the bilges the frames are the short way: 60 % of 2000, and 150 % of a bay of 1500.
    alike = {"frames": "deep", "stringers": "deep"}
    spans = spans_of(built(BOX, stringers_y_m=[0.4], profiles=alike))
    assert [sizes(spans[name])[1] for name in ("F01-2", "S1-02")] == approx([1200, 2250])
    assert [spans[name].case.shares_load for name in ("F01-2", "S1-02", "F01-3")] == [1, 1, 0]


def test_a_member_with_no_profile_is_rigid_and_listed():
    boat = built(BOX, stringers_y_m=[0.4], profiles={"frames": "deep"})
    assert sizes(spans_of(boat)["F01-2"])[1] == approx(600)
    assert boat.framing.bare_members == ("stringer y = 0.4 m",)
    doubted = [name for name, span in spans_of(boat).items() if span.case.doubts]
    assert doubted == ["F01-1C", "F01-2", "F02-1C", "F02-2"]
    [case] = (each.case for each in boat.framing.compartments)
    assert sum(case.network.lines[n].length for n in case.rigid_lines) == approx(2 * 4000)


def test_a_stringer_that_ends_on_a_frame_of_its_own_depth_is_doubted():
    entry = {"y_m": 0.4, "to_x_m": 1.0, "profile": "deepest"}
    spans = spans_of(built(BOX, stringers=[entry], profiles={"frames": "deep"}))
    assert "ends on nothing" in spans["S1-01"].case.closed_form_doubts[0]
    assert (spans["F01-2"].case.shares_load, sizes(spans["F01-2"])[1] > 600) == (True, True)


def test_a_girder_is_doubted_if_the_frames_bring_it_the_load_of_further_bays():
    girder = {"y_m": 0.0, "profile": "deepest"}
    spans = spans_of(built(BOX, stringers_y_m=[0.4], stringers=[girder]))
    assert sizes(spans["S1-02C"])[1:3] == approx((4000, 400))
    assert "load of 1000 mm" in spans["S1-02C"].case.closed_form_doubts[0]


def test_a_span_takes_the_rules_pressure_at_its_own_place(box):
    spans = spans_of(box)
    assert spans["S1-02"].case.pressure.pressure_kpa == approx(
        by_rule("bottom", 1.75, -0.4, 1500, 700)
    )
    # From the bilge to z = 0.2 m, two thirds of the frame are under water.
    bottom = by_rule("bottom", 2.5, -0.2, 1000, 1100)
    side = by_rule("side", 2.5, 0.1, 1000, 1100, freeboard_m=0.6)
    lower, upper = (spans[name].case.pressure.pressure_kpa for name in ("F02-3", "F02-4"))
    assert lower == approx((2 * bottom + side) / 3, rel=0.01)
    own = by_rule("side", 2.5, 0.4, 1000, 1100, freeboard_m=0.6)
    assert own < upper == approx(0.6 * lower + 0.4 * own)


def test_the_overrides_of_its_bays_reach_a_span(box):
    overrides = [
        {"panels": "H02-1C", "keel_zone": True},
        {"panels": "H03-*", "pressure_kpa": 90},
        {"panels": "D01-2", "loads": [{"kind": "patch", "force_n": 900, "diameter_mm": 80}]},
    ]
    spans = spans_of(built(DECKED_BOX, **GRID, bulkheads_x_m=[3.2], overrides=overrides))
    plain = spans_of(box)["S1-02"].case.pressure.pressure_kpa
    assert spans["S1-02"].case.pressure.pressure_kpa == approx(plain * (400 * 1.8 + 300) / 700)
    assert spans["S1-03"].case.pressure.pressure_kpa == approx(90)
    doubted = {name for name, span in spans.items() if span.case.doubts}
    assert doubted == {"S1-D01", "F01-D1C", "F01-D2"}


def test_names_and_sizes_do_not_depend_on_how_the_hull_is_drawn(box):
    half = spans_of(box)
    whole = spans_of(built(shapes.both_sides(DECKED_BOX), **GRID, bulkheads_x_m=[3.2]))
    assert {"F01-2P", "F01-2S"} <= whole.keys()
    assert {name.rstrip("PS") for name in whole} == half.keys()
    astern = shapes.moved(DECKED_BOX, np.diag([-1.0, -1.0, 1.0]))
    turned = spans_of(built(astern, **GRID, bow="-x", frames_x_m=[-1, -2.5], bulkheads_x_m=[-3.2]))
    assert turned.keys() == half.keys()
    for name, span in (*whole.items(), *turned.items()):
        same = half[name.rstrip("PS")]
        assert sizes(span) == approx(sizes(same), abs=0.2), name
        assert span.case.pressure.pressure_kpa == approx(same.case.pressure.pressure_kpa, 1e-3)


def test_flanges_point_forward_and_outboard_on_both_sides(box):
    case = box.framing.compartments[0].case
    for span in case.spans:
        number, forward = span.lines[0]
        line = case.network.lines[number]
        way = (line.points[-1] - line.points[0]) * (1 if forward else -1)
        left = np.cross(line.normals[1, 0], way / np.linalg.norm(way))
        outboard = [0, np.sign(line.points[1, 1]), 0]
        wanted = {"F0": [1, 0, 0], "S1": outboard, "S2": [0, 0, 1]}[span.name[:2]]
        assert left == approx(wanted, abs=1e-6), span.name


def test_panels_are_measured_between_the_feet():
    boat = built(BOX, stringers_y_m=[0.4], profiles={"frames": "hat", "stringers": "shallow"})
    found = {panel.name: panel.description.geometry for panel in boat.panels}
    # A top hat's foot is its former and two webs, and a flat bar's its thickness.
    assert (found["H02-1C"].b_mm, found["H02-1C"].l_mm) == approx((800 - 10, 1500 - 90), abs=0.5)
    assert (found["H01-2"].b_mm, found["H01-2"].l_mm) == approx((600 - 5, 1000 - 45), abs=0.5)
    assert found["H02-1C"].area_m2 == approx(0.8 * 1.5)


def test_feet_shorten_a_cambered_panel_along_its_arc():
    boat = built(shapes.cylinder(), (2, 32), stringers_y_m=[0.5], profiles={"stringers": "hat"})
    geometry, half = boat.panel("H02-1C").description.geometry, np.pi / 6 - 0.045
    wanted = 2000 * np.sin(half), 1000 * (1 - np.cos(half))
    assert (geometry.b_mm, geometry.camber_b_mm) == approx(wanted, rel=0.01)


def test_a_panel_under_feet_and_a_span_too_short_for_a_beam_stop_nothing():
    boat = built(
        BOX,
        frames_x_m=[1.0, 1.06],
        stringers_y_m=[0.4],
        profiles={"frames": "hat", "stringers": "shallow"},
    )
    assert boat.panel("H02-2").description.geometry.b_mm == approx(40)
    assert sizes(spans_of(boat)["S1-02"])[:2] == approx((60, 100))
