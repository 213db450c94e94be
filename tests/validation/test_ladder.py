"""Each panel differs from a plain one in one way, and the ladder must blame that way alone."""

import math
from dataclasses import replace

import pytest
from pytest import approx

from analytic.basis import DesignBasis
from analytic.laminates import Ply
from analytic.materials import fabric
from meshing.model.loads import InPlane, Pressure
from meshing.model.shapes import Hole, circle, polygon
from meshing.solver.forces import Forces
from tests.validation.layups import BIAS, MAT, ROVING, SANDWICH, UD, WOVEN, plan, stack
from validation.assess import assess
from validation.verification.specimens import SIMPLE, filling, isotropic, sheet, specimen

METAL = isotropic(6.0)
PLAIN = specimen(METAL, plan(), 30)


def causes(case):
    return {each.cause: each.factor for each in assess(case).comparison.causes}


def changed(case, plain=PLAIN):
    """The causes whose factor is over 2 % from the plain panel's, and by what ratio."""
    ours, theirs = causes(case), causes(plain)
    ratios = {name: ours.get(name, 1) / theirs.get(name, 1) for name in ours | theirs}
    return {name: ratio for name, ratio in ratios.items() if abs(ratio - 1) > 0.02}


def with_plating(case, **changes):
    return replace(case, plating=replace(case.plating, **changes))


def test_plate_theory_alone_parts_a_plain_metal_plate_from_the_rule():
    # On a clamped edge σ_y = ν·σ_x, so von Mises gives σ_x·√(1 − ν + ν²).
    found = causes(PLAIN)
    assert found.pop("plate_theory") == approx(1 / math.sqrt(1 - 0.3 + 0.09), rel=0.005)
    assert found == {"transverse_shear": approx(1, abs=0.002)}


def test_method_factor():
    # The enhanced method's k_AM is 0.95 in 2019; 2008 has none.
    case = specimen(stack(Ply(sheet(14e3, 14e3, 5833, 0.2, 5833, 5833), 6.0)), plan(), 30)
    before = with_plating(case, basis=DesignBasis(edition=2008))
    assert changed(case, before) == {"method_factor": approx(1 / 0.95)}


def test_failure_criterion():
    # A veil on a plate with no Poisson's ratio cannot contract sideways, which only laminate
    # theory sees: σ_x rises by 1/(1 − ν²) and σ_y = ν·σ_x. Tsai-Wu is von Mises here.
    def panel(nu):
        veil = Ply(sheet(14e3, 14e3, 7e3, nu, 7e3, 7e3), 0.0005)
        plate = Ply(sheet(14e3, 14e3, 7e3, 0.0, 7e3, 7e3), 6.0)
        return specimen(stack(veil, plate, veil), plan(), 30)

    expected = (1 - 0.7**2) / math.sqrt(1 - 0.7 + 0.7**2)
    assert changed(panel(0.7), panel(0.0)) == {"failure_criterion": approx(expected, rel=0.005)}


def test_transverse_shear():
    # A soft core evens out the edge moment of a square: −0.0513 q·b² thin, −0.0463 at t/b = 0.2.
    def panel(shear_modulus):
        core = replace(
            filling(1.0, 1.0, 0.3, shear_modulus, shear_modulus), shear_mpa=50, e_mpa=1e7
        )
        (skin,) = isotropic(0.5).plies
        return specimen(stack(skin, Ply(core, 20.0), skin), plan(600, 600), 30)

    (name, ratio), *others = changed(panel(60), panel(60_000)).items()
    assert (name, others) == ("transverse_shear", [])
    assert 1.05 < ratio < 1.25


@pytest.mark.parametrize(
    ("cause", "case"),
    [
        ("outline", specimen(METAL, plan(holes=(Hole(circle(200), hatch=False),)), 30)),
        (
            "outline",
            specimen(METAL, plan(outline=polygon([(-300, -675), (300, -675), (0, 675)])), 30),
        ),
        ("curvature", specimen(METAL, plan(camber_b=12), 30)),
        ("curvature", with_plating(PLAIN, k_c=0.8)),
        ("edges", specimen(METAL, plan(), 30, SIMPLE)),
        ("loads", replace(PLAIN, loads=(Pressure(0.01),))),
        ("large_deflection", replace(PLAIN, large_deflection=True)),
    ],
)
def test_one_difference_moves_one_cause(cause, case):
    assert list(changed(case)) == [cause]


def test_buckling():
    thin = specimen(isotropic(2.0), plan(450, 450, camber_b=40), 30)
    lenient = replace(thin, settings=replace(thin.settings, buckling_factor=0.1))
    assert list(changed(thin, lenient)) == ["buckling", "load_path"]


def test_each_step_has_its_derived_size():
    assert causes(with_plating(PLAIN, k_c=0.8))["curvature"] == approx(0.8**2)
    assert causes(replace(PLAIN, loads=(Pressure(0.01),)))["loads"] == approx(30 / 40, rel=1e-3)
    # Timoshenko, l/b = 2: clamped edge −0.082866 q·b²; supported centre 0.101683 and 0.046350.
    clamped = 0.082866 * math.sqrt(0.79)
    supported = math.sqrt(0.101683**2 - 0.101683 * 0.04635 + 0.04635**2)
    found = causes(specimen(METAL, plan(), 30, SIMPLE))
    assert found["edges"] == approx(clamped / supported, rel=0.003)


def test_causes_lead_to_the_ratio_in_the_stated_order():
    outline = polygon([(-300, -500), (300, -500), (200, 500), (-200, 500)])
    case = specimen(ROVING, plan(camber_b=20, outline=outline), 40, loads=(InPlane(n_y=40.0),))
    result = assess(case)
    assert [each.cause for each in result.comparison.causes] == [
        *("method_factor", "failure_criterion", "plate_theory", "transverse_shear"),
        *("outline", "curvature", "loads"),
    ]
    assert result.comparison.causes[-1].compliance_factor == result.fem.compliance_factor


@pytest.mark.parametrize("laminate", [METAL, ROVING, SANDWICH, stack(*[MAT] * 8)])
@pytest.mark.parametrize("length", [900, 1350])
def test_fem_and_the_enhanced_method_give_the_same_edge_moment(laminate, length):
    anchor = assess(specimen(laminate, plan(450, length), 30)).comparison.anchor
    assert anchor.applies
    assert anchor.fem_moment == approx(anchor.closed_form_moment, rel=0.03)


def test_the_anchor_follows_the_rule_when_the_directions_swap():
    along = stack(*[Ply.of(UD, 90)] * 10)
    assert assess(specimen(along, plan(450, 500), 30)).comparison.anchor.holds


def test_a_square_of_double_bias_is_off_the_rule_by_its_twisting_stiffness_alone():
    result = assess(specimen(stack(*[BIAS] * 12), plan(500, 500), 20))
    anchor = result.comparison.anchor
    assert anchor.deviation < -0.05
    assert anchor.deviation_with_rule_twist == approx(0, abs=0.002)
    assert result.verdict == "pass"
    assert "twisting stiffness" in result.comparison.explanation


def test_a_solver_that_loses_load_fails_the_anchor(monkeypatch):
    nodal = Forces.nodal
    monkeypatch.setattr(Forces, "nodal", lambda self, state=None: 0.9 * nodal(self, state))
    result = assess(PLAIN)
    assert result.fem.compliance_factor > 1
    assert result.verdict == "review"
    assert "anchor is off" in result.reasons[0]


def test_an_unbalanced_laminate_has_no_anchor():
    result = assess(specimen(stack(*[Ply.of(UD, 35)] * 14), plan(), 5))
    assert not result.comparison.anchor.applies
    assert "not balanced" in result.comparison.explanation


def test_an_explanation_is_required_above_the_stated_ratio():
    assert not assess(PLAIN).comparison.explanation_required
    strict = replace(PLAIN, settings=replace(PLAIN.settings, explanation_ratio=1.1))
    assert assess(strict).comparison.explanation_required


def test_the_paragraph_on_a_curved_panel_holds_its_numbers():
    result = assess(specimen(ROVING, plan(camber_b=22.5), 40))
    comparison, sliding = result.comparison, result.fem.sliding
    assert comparison.explanation_required
    assert comparison.k_c.rule == approx(1.1 - 3.33 * 0.05)
    assert comparison.k_c.fem_held < comparison.k_c.rule < comparison.k_c.fem_sliding
    for number in (
        f"{comparison.ratio:.2f} times",
        f"{max(sliding.edge_thrust_n_mm):.3g} N/mm",
        f"k_C of {comparison.k_c.fem_held:.2f}",
    ):
        assert number in comparison.explanation


def test_the_2008_shear_factor_is_explained():
    basis = DesignBasis(edition=2008)
    skin = fabric("woven", basis, fibre="e-glass", weave="woven", mass_g_m2=WOVEN.fibre_kg_m2 * 3e3)
    case = specimen(stack(skin, SANDWICH.plies[3], skin), plan(800, 800), 20, basis=basis)
    assert "k_SHC" in assess(case).comparison.explanation
