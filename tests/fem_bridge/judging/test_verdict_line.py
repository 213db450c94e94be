"""The verdict as a user meets it: its factor, its reasons, and what it does not cover."""

import pytest
from pytest import approx

import fem_bridge
from fem_bridge.api.preparing import prepared
from fem_bridge.showing.scope import in_brief
from validation.assess import assess

BUILD = {"process": "infusion", "quality": "high"}
ALU = {"alu": {"kind": "metal", "alloy": "5083-H111"}}
MAT = {"laminate": "8 x CSM450", "b_mm": 400, "l_mm": 1000, "pressure_kpa": 48.6}
ELL = [[-400, -400], [400, -400], [400, 0], [0, 0], [0, 400], [-400, 400]]


def project(edition=2019, build=BUILD, **keys):
    return {"edition": edition, "build": build, "materials": ALU, "panels": [{"name": "P", **keys}]}


def judged(**keys):
    return assess(prepared(project(**keys)).boat.panels[0].case)


def test_a_doubted_closed_form_does_not_cover_an_arch_that_needs_its_edges():
    laminate = "2 x UD500 @45 + PVC2-130 15mm + 2 x UD500 @-45"
    result = judged(laminate=laminate, b_mm=400, l_mm=800, pressure_kpa=80, camber_b_mm=60)
    assert result.fem.compliance_factor > 3 > result.methods["enhanced"].compliance_factor > 1
    assert result.verdict == "review"
    assert result.compliance_factor == result.fem.sliding.compliance_factor < 0.33
    assert [word in " ".join(result.reasons) for word in ("thrust_held", "balanced")] == [True] * 2


@pytest.mark.parametrize("radius", [0, 10])
def test_the_closed_form_does_not_pass_an_inside_corner(radius):
    keys = {"laminate": "alu 5mm", "outline_mm": ELL, "pressure_kpa": 23}
    result = judged(edition=2008, **keys, **({"corner_radius_mm": radius} if radius else {}))
    assert result.methods[result.deciding_method].compliance_factor > 1
    assert result.verdict == "review"


def test_averaging_round_a_hole_does_not_make_a_panel_stronger_than_without_it():
    edges = {"x_min": "pinned", "y_min": "pinned", "y_max": "pinned"}
    keys = {"laminate": "alu 5mm", "b_mm": 400, "l_mm": 600, "pressure_kpa": 31.5, "edges": edges}
    holed = judged(**keys, holes=[{"x_mm": 170, "b_mm": 20, "l_mm": 20}], averaging_mm=100)
    assert holed.verdict == "fail"
    assert holed.compliance_factor <= judged(**keys).compliance_factor


def test_a_stepped_laminate_pushes_on_its_edges_and_so_must_stand_without_them():
    region = {"diameter_mm": 500, "laminate": "4 x WR800 + PVC2-130 20mm + 3 x WR800"}
    keys = {"laminate": "10 x WR800", "diameter_mm": 600, "pressure_kpa": 130, "regions": [region]}
    result = judged(**keys)
    assert result.fem.compliance_factor > 1 > result.compliance_factor
    assert result.verdict == "review"
    assert result.compliance_factor == approx(
        judged(**keys, edges="clamped-sliding").compliance_factor, rel=0.01
    )


def test_a_2008_single_skin_is_decided_by_its_thickness_formula():
    result = judged(edition=2008, build={}, **MAT)
    assert (result.verdict, result.deciding_method) == ("pass", "simplified")
    sandwich = MAT | {"laminate": "3 x CSM450 + PVC2-80 20mm + 3 x CSM450"}
    assert judged(edition=2008, build={}, **sandwich).deciding_method == "enhanced"


def test_a_failure_names_the_admitted_method_that_would_pass():
    result = judged(edition=2008, build={}, method="enhanced", **MAT)
    assert result.verdict == "fail"
    assert 'set method = "simplified"' in result.reasons[-1]
    hopeless = judged(edition=2008, build={}, method="enhanced", **MAT | {"pressure_kpa": 90})
    assert "method =" not in " ".join(hopeless.reasons)


def test_a_bare_plate_has_nothing_unchecked(plate):
    result = fem_bridge.check(plate())
    assert (result.unchecked, in_brief(result)) == ((), "")


def test_a_craft_without_stiffeners_says_so_on_its_verdicts_line(run, saved, plate, sailing_craft):
    output = run("check", saved(plate() | {"craft": sailing_craft}), "--no-fem")
    assert output.exit_code == 0
    assert output.stdout.splitlines()[-1] == "Verdict: pass (1 pass). Not checked: the stiffeners."


@pytest.mark.parametrize(
    ("keys", "fem", "subject"),
    [
        ({"camber_b_mm": 20}, False, "buckling and snap-through"),
        (
            {
                "laminate": "3 x LT600 + PVC2-80 20mm + 3 x LT600",
                "loads": [{"kind": "patch", "diameter_mm": 150, "force_n": 500}],
            },
            True,
            "the skin's own bending",
        ),
    ],
)
def test_what_no_method_sees_is_listed(plate, keys, fem, subject):
    assert f"Not checked: {subject}" in in_brief(fem_bridge.check(plate(**keys), fem=fem))


def test_unreinforced_plastic_needs_review_in_a_large_hull(plate, sailing_craft):
    keys = {"kind": "ply", "e1_mpa": 900, "e2_mpa": 900, "g12_mpa": 320, "nu12": 0.4}
    keys |= dict.fromkeys(("tension1_mpa", "tension2_mpa", "compression1_mpa"), 20)
    keys |= dict.fromkeys(("compression2_mpa", "shear_mpa", "interlaminar_mpa"), 12)
    project = plate(laminate="PE 60mm") | {"materials": {"PE": keys | {"density_kg_m3": 950}}}
    assert fem_bridge.check(project, fem=False).verdict == "pass"
    (panel,) = fem_bridge.check(project | {"craft": sailing_craft}, fem=False).panels
    assert panel.verdict == "review"
    assert "unreinforced plastic" in panel.reasons[0]


def test_a_slight_inside_corner_keeps_its_doubt_when_the_closed_form_decides():
    outline = [[0, 0], [500, 120], [1000, 0], [1000, 700], [0, 700]]
    result = judged(edition=2008, laminate="alu 8mm", outline_mm=outline, pressure_kpa=10)
    assert result.verdict == "review"
    assert "grows without limit" in result.reasons[0]


def floating(shape, pressure_kpa, **keys):
    sizes = {"span_mm": 4000, "spacing_mm": 400, "height_mm": 100, "width_mm": 40} | keys
    member = {"name": "S", "shape": shape, "floating": True, "web": "alu 5mm", **sizes}
    member["pressure_kpa"] = f"{pressure_kpa} kPa"
    return fem_bridge.check({"materials": ALU, "stiffeners": [member]})


def test_a_floating_stiffener_shows_the_margin_that_tripping_leaves():
    (light,) = floating("tee", 0.6).stiffeners
    assert light.governing.name == "tripping"
    loads = (0.6 * share * light.compliance_factor for share in (0.99, 1.01))
    assert [floating("tee", load).verdict for load in loads] == ["pass", "review"]


def test_a_floating_top_hat_is_listed_for_its_twisting():
    assert "twisting of floating top hats" in in_brief(floating("top-hat", 0.6))


HONEYCOMB = {"kind": "core", "type": "honeycomb", "density_kg_m3": 48, "e_mpa": 138, "g_mpa": 40}


@pytest.mark.parametrize(
    ("keys", "materials", "cause"),
    [
        ({"k_c": 0.3}, {}, "never goes under 0.5"),
        ({"imperfection_mm": 0.002}, {}, "truer than any panel"),
        ({"pressure_kpa": 0.03, "loads": [{"kind": "in-plane", "n_l_n_mm": -5}]}, {}, "0.03 kPa"),
        ({}, {"alu": ALU["alu"] | {"design_stresses": {"plating_mpa": 270}}}, "yields at 125"),
        (
            {"laminate": "4 x LT600 + c 20mm + 4 x LT600"},
            {"c": HONEYCOMB | {"shear_mpa": 12}},
            "no core strains so far",
        ),
    ],
)
def test_a_figure_that_cannot_be_meant_needs_review(plate, keys, materials, cause):
    typed = plate(**keys)
    (panel,) = fem_bridge.check(typed | {"materials": typed["materials"] | materials}).panels
    assert panel.verdict == "review"
    assert cause in panel.reasons[0]


def test_a_span_and_spacing_that_may_be_swapped_need_review():
    verdicts = [
        floating("tee", 5, span_mm=span, spacing_mm=1200).verdict for span in (350, "350 mm")
    ]
    assert verdicts == ["review", "pass"]
