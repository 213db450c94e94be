"""Method 5 by compartment: against a typed grillage, against a whole hull, and its verdicts."""

import numpy as np
import pytest

from fem_bridge import check
from fem_bridge.api.preparing import prepared
from tests.fem_bridge.building.hull.framed_hulls import BOX, bar, project
from tests.meshing.hull import hull_shapes as shapes
from validation.compartment.assess import assess_compartment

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
    keys = project(
        folder, faces, frames_x_m=[1.45], bulkheads_x_m=[1.0, 1.9], overrides=EVERYWHERE, **keys
    )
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
