"""Stretches, bulkheads, compartments and their patterns, and the faults of the keys."""

import re

import numpy as np
import pytest
from pytest import approx

from analytic.pressures import Location, StiffenerArea, design_pressure
from fem_bridge.api.preparing import prepared
from fem_bridge.faults import ProjectError
from tests.fem_bridge.building.hull.framed_hulls import (
    BOX,
    DECKED_BOX,
    built,
    project,
    spans_of,
)
from tests.meshing.hull import hull_shapes as shapes
from validation.grillage.patterns import WHOLE_FIELD

LAMINATES = {"bottom": "skin", "side": "skin", "deck": "skin", "bulkhead": "skin"}


def profiles(boat):
    return {name: span.profile for name, span in spans_of(boat).items()}


def test_stretches_take_their_own_profiles_and_later_entries_win():
    frames = [
        {"x_m": [1.0, 3.0], "profile": "hat"},
        {"x_m": 1.0, "profile": "deepest", "on": "shell", "to_y_m": 0.4},
        {"x_m": 2.5, "profile": "hat", "from_z_m": 0.6},
    ]
    stretch = {"y_m": -0.4, "from_x_m": 1.0, "to_x_m": 2.5, "profile": "deep"}
    boat = built(DECKED_BOX, stringers_y_m=[0.4], frames=frames, stringers=[stretch])
    found = profiles(boat)
    assert {name for name in found if found[name] == "deepest"} == {"F01-1C"}
    assert {name for name in found if found[name] == "hat"} == {
        *("F01-2", "F01-3", "F01-D1C", "F01-D2", "F02-D1C", "F02-D2"),
        *("F03-1C", "F03-2", "F03-3", "F03-D1C", "F03-D2"),
    }
    assert [found[name] for name in ("S1-01", "S1-02", "S1-D02")] == ["shallow", "deep", "shallow"]
    assert not any(name.startswith("S2") for name in found)
    assert not any("stretch" in text for text in boat.warnings)


def test_a_span_takes_the_weakest_profile_along_it():
    # The sides run from z = -0.4 to 0.6 m, so these hold 70 %, 93 % and 20 % of them.
    stretches = [(1.0, "deepest", 0.3), (2.5, "deepest", 0.53), (3.0, "shallow", -0.2)]
    boat = built(BOX, frames=[{"x_m": x, "profile": name, "to_z_m": z} for x, name, z in stretches])
    assert list(profiles(boat).values()) == [*["deepest", "deep"] * 2, *["shallow"] * 2]
    assert any("stretch ends inside F01-2, F02-2, F03-2." in text for text in boat.warnings)


def test_stretches_with_no_profile_are_listed_or_doubted():
    entries = [{"x_m": 1.0, "profile": "deep", "to_z_m": 0.3}]
    entries += [{"x_m": 2.5, "profile": "deep", "to_z_m": -0.4}]
    boat = built(BOX, profiles=None, frames=entries)
    assert boat.framing.bare_members == ("frame x = 2.5 m (F02-2)",)
    assert "has no profile" in spans_of(boat)["F01-2"].case.doubts[0]


def test_a_stretch_that_divides_no_plating_is_told():
    boat = built(BOX, (8, 2), stringers=[{"y_m": 0.4, "to_x_m": 1.6}], bulkheads_x_m=[2.52])
    assert "no span: frame x = 2.5 m, stringer y = 0.4 m (in H02-1C)." in boat.hull.unchecked[0]
    assert not boat.framing.bare_members
    assert [name for name in spans_of(boat) if name[0] == "S"] == ["S1-01"]
    assert any("H02-1C, so it has no span there" in text for text in boat.warnings)


def test_a_hull_with_no_profile_and_no_bulkhead_has_no_framing():
    assert built(BOX, profiles=None, frames_x_m=None).framing is None
    framing = built(BOX, profiles=None, bulkheads_x_m=[2.5]).framing
    assert (framing.compartments, framing.bare_members) == ((), ("frame x = 1 m",))
    assert (framing.bulkheads[0].case, framing.bulkheads[0].mass_kg) == (None, None)


def test_a_bulkhead_is_its_section_closed_across_the_top():
    entry = {"x_m": 3.0, "type": "collision", "stiffener_spacing_mm": 400}
    keys = {"bulkheads_x_m": [1.0], "bulkheads": [entry], "laminates": LAMINATES}
    boat = built(shapes.cylinder(), (2, 32), **keys)
    first, second = boat.framing.bulkheads
    # A half disc of 1 m radius, whose centre of area is 4 / 3π below its diameter.
    assert (first.name, first.x_m, first.area_m2) == ("B1", approx(1), approx(np.pi / 2, 0.005))
    assert first.centre == approx([1000, 0, 300 - 4000 / 3 / np.pi], abs=2)
    assert (first.depth_m, first.b_mm, first.l_mm) == approx((1, 2000, 1000), rel=0.005)
    assert first.mass_kg == approx(first.area_m2 * first.case.laminate.mass_kg_m2)
    # 10 kPa a metre, to two thirds of the depth of the lowest panel that lies on its long side.
    assert (second.b_mm, second.case.pressure.pressure_kpa) == approx((400, 10 - 4 / 3), 0.005)
    parts = [(each.name, each.x_m, each.bulkheads) for each in boat.framing.compartments]
    assert parts == [
        ("C1", approx((0, 1), abs=1e-3), ("B1",)),
        ("C2", approx((1, 3)), ("B1", "B2")),
        ("C3", approx((3, 4)), ("B2",)),
    ]
    assert list(spans_of(boat)) == ["F02-1C"]
    middle = boat.framing.compartments[1].case
    girth = sum(middle.network.lines[n].length for n in middle.bulkhead_lines)
    assert girth == approx(2000 * np.pi, rel=0.005)


def test_a_bulkheads_depth_is_to_the_deck_edge_and_its_head_to_its_top():
    pitched = shapes.prism((0, -400), (1000, -400), (1000, 600), (0, 750))
    entry = {"x_m": 2.5, "type": "watertight", "laminate": "skin"}
    [bulkhead] = built(pitched, bulkheads=[entry]).framing.bulkheads
    assert (bulkhead.depth_m, bulkhead.l_mm, bulkhead.area_m2) == approx((1, 1150, 2.15), 1e-3)
    assert bulkhead.case.pressure.pressure_kpa == approx(7 * 1.15 * 2 / 3)


@pytest.mark.parametrize("sheer", [(1400, 500), (600, 900)], ids=["flare", "tumblehome"])
def test_a_bulkhead_is_as_deep_as_the_sheer_however_the_side_leans(sheer):
    section = shapes.prism((0, -400), (1000, -400), (1000, 200), sheer)
    boat = built(section, (1, 1), frames_x_m=None, profiles=None, bulkheads_x_m=[2.0])
    assert boat.framing.bulkheads[0].depth_m == approx((sheer[1] + 400) / 1000, abs=0.002)


def test_bulkheads_at_the_very_ends_bound_one_compartment():
    [whole] = built(BOX, bulkheads_x_m=[0.0, 4.0], stringers_y_m=[0.4]).framing.compartments
    assert (whole.name, whole.bulkheads) == ("C1", ("B1", "B2"))
    stringers = [span for span in whole.spans.values() if span.kind == "stringer"]
    assert [(span.name, span.description.ends) for span in stringers] == [
        ("S1-01", "simple"),  # Nothing beyond those bulkheads takes its end moment.
        ("S1-02", "fixed"),
        ("S1-03", "simple"),
    ]


def test_each_pattern_puts_its_areas_pressure_on_its_bays():
    boat = built(DECKED_BOX, frames_x_m=[2.0], stringers_y_m=[0.4])
    [compartment] = boat.framing.compartments
    case = compartment.case
    patterns = {
        each.name: {case.bays[n].name: kpa for n, kpa in enumerate(each.pressures_kpa) if kpa}
        for each in case.patterns
    }

    def on(names, span, spacing, rise=1.0):
        panels = {name: boat.panel(name.rstrip("PS")) for name in names.split()}
        area = StiffenerArea(span, spacing)
        return approx({name: rise * x.loading.on(area).pressure_kpa for name, x in panels.items()})

    bottom = "H01-1C H01-2P H01-2S H02-1C H02-2P H02-2S"
    assert case.patterns[0].name == WHOLE_FIELD
    assert patterns[WHOLE_FIELD] == on(" ".join(bay.name for bay in case.bays), 2000, 2000)
    assert patterns["bay H01-2S alone"] == {"H01-2S": boat.panel("H01-2").pressure.pressure_kpa}
    assert patterns["span S1-02S"] == on("H02-1C H02-2S", 2000, 700)
    # The frame carries half of each bay, and the pressure at its own place is above their mean.
    at_frame = Location("bottom", 2.0, -0.4, typed=False), StiffenerArea(600, 2000)
    due = design_pressure(boat.craft, 2019, *at_frame).pressure_kpa
    bays = [boat.panel(n).loading.on(at_frame[1]).pressure_kpa for n in ("H01-2", "H02-2")]
    assert (rise := round(due / np.mean(bays), 2)) > 1
    assert patterns["span F01-2P"] == on("H01-2P H02-2P", 600, 2000, rise)
    assert patterns["spans F01-1C to F01-2S"] == on(bottom, 2000, 2000)
    to_port = "H01-1C H01-2P H01-3P H02-1C H02-2P H02-3P"
    assert patterns["the port half of the shell"] == on(to_port, 2000, 2000)
    assert {name[0] for name in patterns["the shell without the deck"]} == {"H"}


@pytest.mark.parametrize("seed", range(2))
def test_spans_add_up_to_their_members_and_patterns_are_mirrored(seed):
    random = np.random.default_rng(seed)
    stations = (np.array([0.8, 1.6, 2.4, 3.2]) + random.uniform(-0.3, 0.3, 4)).round(2).tolist()
    chine, sheer = (random.uniform(700, 900), random.uniform(-300, -50)), (1000, 600)
    boat = built(
        shapes.prism((0, -400), chine, sheer),
        frames_x_m=stations,
        bulkheads_x_m=[stations[random.integers(4)]],
        stringers_y_m=[random.uniform(0.2, 0.5)],
        profiles={"frames": "deep", "stringers": random.choice(["shallow", "deep"]).item()},
    )
    girth = np.linalg.norm(np.diff([(0, -400), chine, sheer], axis=0), axis=1).sum()
    lengths = {}
    for span in spans_of(boat).values():
        lengths[span.member] = lengths.get(span.member, 0) + span.count * span.case.length
    assert list(lengths.values()) == approx(
        [8000 if n == "S1" else 2 * girth for n in lengths], 1e-3
    )
    for case in (each.case for each in boat.framing.compartments):
        mirror = list(range(len(case.bays)))
        for image, bay in enumerate(case.bays):
            if bay.original is not None:
                mirror[image], mirror[bay.original] = bay.original, image
        loads = {each.pressures_kpa for each in case.patterns}
        assert len(loads) == len(case.patterns)
        assert {tuple(each[n] for n in mirror) for each in loads} == loads
        for span in (each for each in case.spans if each.original is not None):
            assert {mirror[n] for n in span.bays} == set(case.spans[span.original].bays)


GLASS = {"shape": "top-hat", "web": "4 x DB600", "height_mm": 60, "width_mm": 50}
PANEL = {"laminate": "skin", "b_mm": 400, "l_mm": 500, "pressure_kpa": 20}
BULKHEAD = {"type": "structural", "laminate": "skin", "depth_m": 1, "b_mm": 400, "l_mm": 500}
STIFFENER = {"profile": "deep", "plating": "skin", "span_mm": 900, "spacing_mm": 400}


FAULTY = {
    "names of profiles": (
        {"profiles": {"frames": "depe"}, "frames": [{"x_m": [1, 2.5], "profile": "x"}]},
        {},
        [r'profiles.frames: .*"depe" is not defined.*deep', r'frames\[1\]: the profile "x"'],
    ),
    "places": (
        {"frames": [{"x_m": 9, "profile": "hat"}], "bulkheads_x_m": [10]},
        {},
        ["frame x = 9 m: it misses the hull", "bulkhead x = 10 m: it misses the hull"],
    ),
    "idle entries": (
        {"frames": [{"x_m": [1, 2], "profile": "hat", "on": "deck"}], "bulkheads_x_m": [2]},
        {},
        ["at x = 1 m: it holds the middle of no span", "at x = 2 m: .* a bulkhead has none"],
    ),
    "materials": (
        {
            "profiles": {"frames": "glass"},
            "bulkheads": [
                {"x_m": [2, 3], "laminate": "skn"},
                {"x_m": 3.5, "laminate": "skin", "overflow_m": 1},
            ],
        },
        {},
        ['profile "glass": .* Give tab_width_mm', '"skn" is not defined', "is for a tank"],
    ),
    "names of members": (
        {"bulkheads_x_m": [2]},
        {
            "panels": [{"name": "C1", **PANEL}],
            "stiffeners": [{"name": "F01-2", "pressure_kpa": 9, **STIFFENER}],
            "bulkheads": [{"name": "B1", **BULKHEAD}],
        },
        [f'"{name}" is the name of a part of the hull' for name in ("C1", "F01-2", "B1")],
    ),
}


@pytest.mark.parametrize(("keys", "tables", "told"), FAULTY.values(), ids=FAULTY)
def test_each_fault_of_the_structure_is_told_once(tmp_path, keys, tables, told):
    given = project(tmp_path, BOX, (1, 1), frames_x_m=[1.0], **keys) | tables
    given["profiles"]["glass"] = GLASS
    with pytest.raises(ProjectError) as raised:
        prepared(given, fem=False)
    assert len(raised.value.faults) == len(told)
    assert [text for text in told if not re.search(text, str(raised.value))] == []
