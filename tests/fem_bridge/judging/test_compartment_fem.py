"""Method 5 by compartment: against a typed grillage, against a whole hull, and its verdicts."""

import numpy as np
import pytest

from fem_bridge import check
from fem_bridge.api.preparing import prepared
from meshing.model.compartment import NO_CELL, Hold
from tests.fem_bridge.building.hull.framed_hulls import BOX, DECKED_BOX, bar, built, project
from tests.meshing.hull import hull_shapes as shapes
from validation.compartment.assess import assess_compartment
from validation.compartment.holds import Holds
from validation.compartment.results import Referral

RADIUS, HALF_GIRTH = 2000.0, 750.0
EVERYWHERE = [{"panels": ["*"], "pressure_kpa": 20}]


def trough(folder):
    """A shallow arc with open edges, which holds a grillage between its bulkheads."""
    angle = HALF_GIRTH / RADIUS
    arc = [
        lambda u, v: shapes.points(
            4000 * u, RADIUS * np.sin(angle * v), RADIUS * (1 - np.cos(angle * v)) - 100
        )
    ]
    keys = project(
        folder,
        arc,
        file=str(shapes.write_cad(folder / "arc.step", arc)),
        frames_x_m=[1.6],
        bulkheads_x_m=[1.0, 2.3],
        stringers_y_m=[RADIUS * np.sin(250 / RADIUS) / 1000],
        overrides=[{"panels": ["*"], "pressure_kpa": 5}],
        profiles={"frames": "hat", "stringers": "tee"},
        sheer_held=True,
    )
    keys["craft"]["loaded_mass_kg"] = 343
    keys["laminates"]["skin"] = "8 x WR800"
    tabbed = {"web": "8 x DB600", "tab_width_mm": 35}
    keys["profiles"] = {
        "hat": tabbed | {"shape": "top-hat", "height_mm": 90, "width_mm": 60, "base_width_mm": 80},
        "tee": tabbed | {"shape": "tee", "height_mm": 45, "width_mm": 30},
    }
    places = {"F": ("hat", "l", -50), "P": ("tee", "b", 250), "S": ("tee", "b", -250)}
    grillage = {
        "name": "typed",
        "laminate": "skin",
        "b_mm": 1300,
        "l_mm": 2 * RADIUS * np.sin(angle),
        "camber_l_mm": RADIUS * (1 - np.cos(angle)),
        "pressure_kpa": 5,
        "thrust_held": True,
        "edges": {"x_min": "clamped", "x_max": "clamped", "y_min": "simple", "y_max": "simple"},
        "stiffeners": [
            {"name": name, "profile": profile, "along": along, "at_mm": at}
            for name, (profile, along, at) in places.items()
        ],
    }
    return keys | {"grillages": [grillage]}


def test_a_prismatic_hull_gives_the_results_of_the_same_grillage_typed(tmp_path):
    """The grillage has its own mesher, and is held to CalculiX's solids elsewhere."""
    result = check(trough(tmp_path), panels=["C2", "typed"], jobs=1)
    [typed], [hull] = result.grillages, result.compartments
    ours = {each.name: each for each in (*result.panels, *result.stiffeners)}
    theirs = {each.name: each for each in (*typed.bays, *typed.spans)}
    assert hull.buckling_factor == pytest.approx(typed.buckling_factor, rel=0.03)
    for own, other in {"F02-1C": "F/2", "F02-2": "F/1", "S1-02": "P/1", "S1-03": "P/2"}.items():
        for key in ("deflection_mm", "top_stress_mpa"):
            found, wanted = (
                [at[key] for at in x.stations.values()] for x in (ours[own], theirs[other])
            )
            assert found == pytest.approx(wanted, rel=0.03, abs=0.005 * np.abs(wanted).max())
    for own, other in {"H02-1C": "A2", "H02-2": "A3", "H03-1C": "B2", "H03-2": "B3"}.items():
        found, wanted = ours[own].methods.fem.stations["centre"], theirs[other].stations["centre"]
        assert found.deflection_mm == pytest.approx(wanted.deflection_mm, rel=0.03)
        moments = [sorted((at.m_b, at.m_l)) for at in (found, wanted)]
        assert moments[0] == pytest.approx(moments[1], rel=0.03)
    # The hull has further patterns, on one side alone, which govern its frame and middle bays.
    for own, other in {"H02-2": "A3", "H03-2": "B3", "S1-02": "P/1", "S1-03": "P/2"}.items():
        factors = (each.methods.fem.compliance_factor for each in (ours[own], theirs[other]))
        assert next(factors) == pytest.approx(next(factors), rel=0.03)


def open_box(folder, faces=BOX, frame=None, **keys):
    """One frame between two bulkheads."""
    usual = {"frames_x_m": [1.45], "bulkheads_x_m": [1.0, 1.9], "sheer_held": True}
    keys = project(folder, faces, **(usual | {"overrides": EVERYWHERE} | keys))
    keys["laminates"]["skin"] = "alu 8mm"
    keys["profiles"]["deep"] = frame or bar(140, 14)
    return keys


@pytest.mark.parametrize(("edition", "fem"), [(2019, True), (2019, False), (2008, False)])
def test_weak_frames_under_sound_plating_do_not_pass(tmp_path, edition, fem):
    """By beam theory the frame of 40 × 5 mm has 3 kN·m on 3 cm³, ten times its design stress."""
    keys = open_box(tmp_path, frame=bar(40, 5))
    result = check(keys, panels=["C2"], edition=edition, fem=fem, jobs=1)
    assert result.verdict == "fail"
    assert {each.verdict for each in result.stiffeners} == {"fail"}
    assert all(each.methods.enhanced.compliance_factor > 1 for each in result.panels)
    if fem:
        bottom = result.panel("H02-1C").methods
        assert bottom.fem.compliance_factor < bottom.enhanced.compliance_factor / 2


@pytest.fixture(scope="module")
def half_box(tmp_path_factory):
    return middle_of(open_box(tmp_path_factory.mktemp("half")))


def middle_of(keys):
    case = prepared(keys).boat.framing.compartments[1].case
    found = assess_compartment(case)
    return found, {case.spans[number].name: span for number, span in found.spans.items()}


def test_a_sound_frame_passes_and_the_stand_in_for_its_deck_is_stated(half_box):
    found, spans = half_box
    assert {span.judgement.verdict for span in spans.values()} == {"pass"}
    assert {bay.outcome.verdict for bay in found.bays.values()} == {"pass"}
    assert "clamped at its bulkheads" in found.assumptions[0]
    assert "no deck" in found.assumptions[1]


def test_symmetry_loses_no_pattern_and_no_mode(tmp_path, half_box):
    """A file with both sides is solved under every pattern, and read on both."""
    (half, ours), (whole, theirs) = half_box, middle_of(open_box(tmp_path, shapes.both_sides(BOX)))
    assert half.solved.mirrored
    assert not whole.solved.mirrored
    assert half.solved.buckling_factor == pytest.approx(whole.solved.buckling_factor, rel=0.03)
    for name, span in theirs.items():
        own = ours[name.replace("S", "P")].judgement
        assert own.compliance_factor == pytest.approx(span.judgement.compliance_factor, rel=0.03)


@pytest.mark.parametrize("fem", [True, False])
def test_frames_do_not_pass_on_a_deck_that_the_boat_may_not_have(tmp_path, fem):
    """By beam theory, a side frame that is not propped has four times the moment at its foot."""
    keys = open_box(tmp_path, frame=bar(100, 10), sheer_held=False, bulkheads_x_m=[0.2, 3.8])
    keys["hull"] |= {
        "frames_x_m": [1.1, 2.0, 2.9],
        "overrides": [{"panels": ["*"], "pressure_kpa": 10}],
    }
    keys["analysis"] = {"tolerance": 0.05, "fem": fem}
    side = middle_of(keys)[1]["F03-2P"]
    assert side.methods["fem" if fem else "enhanced"].compliance_factor > 1
    assert side.judgement.verdict == "review"
    assert any("sheer_held" in reason for reason in side.judgement.reasons)


def test_only_a_sheer_and_a_stern_are_held_of_all_open_edges():
    coaming = shapes.prism((0, -400), (1000, -400), (1000, 600), (400, 600), (400, 640))
    for faces, wanted in ((BOX, Hold.SQUARE), (coaming, Hold.NOTHING)):
        holds = Holds(built(faces, bulkheads_x_m=[0.5, 3.5]).framing.compartments[1].case)
        edges = {holds.by_line[n] for n, line in holds.lines.items() if NO_CELL in line.cells}
        assert edges == {wanted}


def test_a_bed_that_runs_on_only_as_a_light_stringer_beyond_a_bulkhead_is_not_taken_as_clamped(
    tmp_path,
):
    """By beam theory a hinged beam has 1.5 times the greatest moment of a clamped one."""
    bed = {"y_m": 0.3, "from_x_m": 1.0, "to_x_m": 1.9, "profile": "deep"}
    stringers = [{"y_m": 0.3}, bed, {"y_m": 0.7}]
    spans = middle_of(open_box(tmp_path, DECKED_BOX, frames_x_m=[], stringers=stringers))[1]
    stopped, running = spans["S1-02P"], spans["S2-02P"]
    hinged = next(x.check for x in stopped.fem.reservations if "free to turn" in x.check.location)
    assert hinged.compliance_factor == pytest.approx(stopped.fem.compliance_factor / 1.5)
    assert not any("free to turn" in x.check.location for x in running.fem.reservations)


def test_an_arch_that_snaps_among_its_neighbours_does_not_pass(tmp_path):
    """Followed in the compartment's own model, its outer bay snaps at 1.49 times its load."""
    keys = trough(tmp_path)
    del keys["grillages"]
    keys["laminates"]["skin"], keys["profiles"] = "alu 3mm", {"bar": bar(60, 6)}
    keys["hull"] |= {
        "frames_x_m": [],
        "bulkheads_x_m": [1.0, 2.5],
        "profiles": {"stringers": "bar"},
    }
    keys["hull"]["overrides"][0]["pressure_kpa"] = 5.3
    outer = middle_of(keys)[0].bays
    snaps = [x.outcome.governing for x in outer.values() if x.outcome.verdict != "pass"]
    assert len(snaps) == len(outer)
    assert min(check.capacity for check in snaps if check.name == "snap-through") < 1.49


def test_a_cut_out_carries_the_shear_that_the_bottom_puts_into_the_side(tmp_path):
    """By statics each side takes up to 9 N/mm of shear from the bottom to each bulkhead."""
    hole = {"panels": ["H02-2"], "holes": [{"diameter_mm": 200}]}
    keys = open_box(tmp_path, overrides=[*EVERYWHERE, hole])
    referral = next(
        x.outcome for x in middle_of(keys)[0].bays.values() if isinstance(x.outcome, Referral)
    )
    [membrane] = referral.loads
    assert 1 < abs(membrane.n_xy) < 9


def test_a_wide_floor_between_narrow_frames_answers_for_the_plating_under_it(tmp_path):
    """By plate theory, 4 mm over 280 mm at 75 kPa has p·b²/2t² = 184 MPa, over its 112."""
    hat = {"shape": "top-hat", "web": "alu 12mm", "height_mm": 100}
    keys = open_box(
        tmp_path,
        frame=hat | {"width_mm": 40},
        stringers_y_m=[0.3],
        frames=[{"x_m": 1.45, "on": "shell", "to_y_m": 0.3, "profile": "floor"}],
        overrides=[{"panels": ["*"], "pressure_kpa": 5}, {"panels": ["H*-1C"], "pressure_kpa": 75}],
    )
    keys["laminates"]["skin"], keys["profiles"]["floor"] = "alu 4mm", hat | {"width_mm": 280}
    floor = middle_of(keys)[1]["F02-1C"]
    allowed = (x.check for x in floor.fem.reservations if "own width" in x.check.location)
    assert next(allowed).compliance_factor < 1


def test_frames_that_a_stopped_stringer_carries_are_in_doubt():
    bed = {"y_m": 0.3, "from_x_m": 0.5, "to_x_m": 3.5, "profile": "deepest"}
    case = built(BOX, bulkheads_x_m=[0.5, 3.5], stringers=[bed]).framing.compartments[1].case
    holds, spans = Holds(case), {span.name: span for span in case.spans}
    assert holds.rests_on_a_false_clamp(spans["F02-1C"])
    assert not holds.rests_on_a_false_clamp(spans["F02-3P"])


def test_the_top_of_a_transom_that_is_cut_down_is_free():
    transom = shapes.ruled(
        lambda u: shapes.points(0 * u, 1000 * u, -400.0),
        lambda u: shapes.points(0 * u, 1000 * u, 400.0),
    )
    low = shapes.prism((0, -400), (1000, -400), (1000, 400), (1000, 600))
    holds = Holds(built([*low, transom], bulkheads_x_m=[0.5]).framing.compartments[0].case)
    edges = ((n, line.points) for n, line in holds.lines.items() if NO_CELL in line.cells)
    tops = {holds.by_line[n] for n, points in edges if np.abs(points[:, 2] - 400).max() < 1}
    assert tops == {Hold.NOTHING}
