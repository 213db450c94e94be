from dataclasses import replace

import pytest
from pytest import approx

from analytic.basis import DesignBasis
from analytic.craft import Craft
from meshing.errors import SolveError
from meshing.model.loads import InPlane
from meshing.model.shapes import Hole, circle, polygon, rectangle
from meshing.solver import space
from meshing.solver.shell import Shell
from tests.validation.layups import ROVING, SANDWICH, plan, random_panel, with_settings
from validation import analysis
from validation.assess import assess
from validation.case import faults
from validation.method5 import method5
from validation.verification.specimens import SIMPLE, SYMMETRY, isotropic, specimen

METAL = isotropic(6.0)
PLAIN = specimen(METAL, plan(), 30)
ARCH = specimen(METAL, plan(camber_b=22.5), 90)


def at_pressure(case, pressure_kpa):
    return replace(case, plating=replace(case.plating, pressure_kpa=pressure_kpa))


def test_the_compliance_factor_is_that_of_plate_theory():
    # Timoshenko's edge moment for l/b = 2, von Mises with σ_y = ν·σ_x, and σ_d = 0.6 × 200.
    stress = 6 * 0.082866 * 0.030 * 450**2 / 6.0**2 * 0.79**0.5
    result = assess(PLAIN)
    assert result.compliance_factor == approx(120 / stress, rel=0.002)
    assert (result.verdict, result.reasons, result.fem.buckling_factor) == ("pass", (), None)
    assert (abs(result.fem.hot_spot.x_mm), result.fem.hot_spot.y_mm) == approx((225, 0), abs=10)


def test_a_weak_panel_fails_and_says_where():
    result = assess(at_pressure(PLAIN, 60))
    assert result.verdict == "fail"
    assert "von Mises stress" in result.reasons[0]


def test_a_pass_by_less_than_the_error_is_refined_further():
    first = assess(PLAIN).fem
    marginal = at_pressure(PLAIN, 30 * first.compliance_factor / (1 + first.error_estimate / 3))
    result = assess(marginal).fem
    assert len(result.refinements) > len(first.refinements)


def test_no_convergence_is_review(monkeypatch):
    monkeypatch.setattr(space, "MAX_UNKNOWNS", 800)
    result = assess(with_settings(PLAIN, tolerance=1e-7))
    assert (result.verdict, result.fem.converged) == ("review", False)
    assert "has not converged" in result.reasons[0]


def test_a_single_solve_is_no_convergence(monkeypatch):
    monkeypatch.setattr(space, "MAX_UNKNOWNS", 500)
    result = assess(PLAIN)
    assert (result.verdict, result.fem.error_estimate) == ("review", None)


def test_a_wrong_stiffness_matrix_fails_the_equilibrium_check(monkeypatch):
    stiffness = Shell.stiffness
    monkeypatch.setattr(Shell, "stiffness", lambda *given: 1.02 * stiffness(*given))
    result = assess(PLAIN)
    assert result.fem.equilibrium_error == approx(0.02, rel=0.2)
    assert result.verdict == "review"
    assert "equilibrium" in result.reasons[0]


def test_a_breakdown_is_review_and_keeps_the_closed_form(monkeypatch):
    def break_down(*_):
        raise SolveError("gmsh could not mesh the panel")

    monkeypatch.setattr(analysis, "mesh_quarter", break_down)
    result = assess(PLAIN)
    assert result.verdict == "review"
    assert "could not mesh" in result.reasons[0]
    assert result.methods["enhanced"].compliance_factor > 1


def test_doubts_known_beforehand_stop_a_pass_but_not_a_fail():
    doubted = replace(PLAIN, doubts=("The surface fit is poor.",))
    assert assess(doubted).verdict == "review"
    assert assess(at_pressure(doubted, 60)).verdict == "fail"


def test_a_panel_that_needs_immovable_edges_is_review_until_the_thrust_is_held():
    result = assess(ARCH)
    assert result.methods["enhanced"].compliance_factor < 1 < result.fem.compliance_factor
    assert result.fem.sliding.compliance_factor < 1
    assert result.verdict == "review"
    assert "thrust_held" in result.reasons[0]
    assert assess(replace(ARCH, thrust_held=True)).verdict == "pass"


def test_the_enhanced_method_covers_an_arch_only_if_it_describes_it():
    covered = specimen(METAL, plan(camber_b=60), 80)
    result = assess(covered)
    assert result.fem.sliding.compliance_factor < 1 <= result.methods["enhanced"].compliance_factor
    assert result.verdict == "pass"
    assert assess(replace(covered, loads=(InPlane(n_y=5.0),))).verdict == "review"


def test_the_thrust_of_a_long_thin_arch_is_pressure_times_radius():
    shape = plan(450, 4000, camber_b=45)
    radius = 450**2 / (8 * 45) + 45 / 2
    station = method5(specimen(isotropic(2.0), shape, 10)).result
    assert station.stations["long_edge"].n_b == approx(-0.010 * radius, rel=0.01)
    assert station.sliding.edge_thrust_n_mm[1] == approx(0.010 * radius, rel=0.1)


def test_a_thin_arch_that_is_strong_enough_but_buckles_fails():
    result = assess(specimen(isotropic(2.0), plan(camber_b=25), 60, thrust_held=True))
    stresses = [check for check in result.fem.checks if check.name != "buckling"]
    assert min(check.compliance_factor for check in stresses) > 1
    assert result.fem.buckling_factor < 1
    assert (result.verdict, result.fem.governing.name) == ("fail", "buckling")


def test_buckling_needs_its_margin():
    # Simply supported and square: N = 4·π²·D/b².
    critical = 4 * 3.14159265**2 * METAL.abd[3, 3] / 900**2
    case = specimen(METAL, plan(900, 900), 0, SIMPLE, loads=(InPlane(n_x=-critical / 1.5),))
    result = assess(case)
    assert result.fem.buckling_factor == approx(1.5, rel=0.002)
    assert result.verdict == "fail"
    assert result.comparison.ratio is None
    assert assess(with_settings(case, buckling_factor=1.4)).verdict == "pass"


def test_a_closed_form_verdict_stands_on_a_panel_that_it_describes():
    result = assess(replace(at_pressure(PLAIN, 45), method="enhanced"))
    assert result.fem.compliance_factor > 1
    assert result.verdict == "fail"
    assert assess(with_settings(PLAIN, fem=False)).verdict == "pass"


@pytest.mark.parametrize(
    "case",
    [
        specimen(METAL, plan(450, 1800), 40, SIMPLE),
        specimen(METAL, plan(holes=(Hole(rectangle(80, 600, (140, 0), 40)),)), 40),
        specimen(METAL, plan(), 40, loads=(InPlane(n_y=-600.0),)),
    ],
)
def test_the_closed_form_cannot_pass_what_it_leaves_out(case):
    for each in (replace(case, method="enhanced"), with_settings(case, fem=False)):
        result = assess(each)
        assert result.methods["enhanced"].compliance_factor > 1
        assert result.verdict == "review"
    assert assess(replace(at_pressure(case, 5), method="enhanced", loads=())).verdict == "pass"


@pytest.mark.parametrize(("edition", "verdict"), [(2008, "fail"), (2019, "pass")])
def test_a_minimum_binds_in_2008_and_warns_in_2019(edition, verdict):
    craft = Craft(
        type="sail",
        category="A",
        hull_length_m=12,
        waterline_length_m=10.8,
        loaded_mass_kg=8200,
        canoe_draught_m=0.6,
        freeboard_m=1.2,
    )
    case = specimen(isotropic(2.0), plan(100, 200), 20, basis=DesignBasis(edition=edition))
    result = assess(replace(case, plating=replace(case.plating, craft=craft, zone="bottom")))
    assert result.verdict == verdict
    assert any("thickness" in text for text in (result.reasons or result.warnings))


def test_warnings_on_deflection_symmetry_and_dry_frequencies():
    assert not assess(PLAIN).warnings
    assert "half the thickness" in assess(specimen(ROVING, plan(), 80)).warnings[0]
    half = replace(PLAIN, edges=(SYMMETRY, *PLAIN.edges[1:]), frequencies=2)
    assert [word in " ".join(assess(half).warnings) for word in ("symmetry", "dry")] == [True] * 2


def test_stations_of_a_panel_typed_with_b_over_l():
    edge = assess(specimen(METAL, plan(900, 450), 30)).fem.stations["long_edge"]
    assert (edge.x_mm, edge.y_mm) == (0, 225)
    assert edge.m_l == approx(-0.082866 * 0.030 * 450**2, rel=0.002)


def test_stations_that_do_not_exist_are_left_out():
    ring = plan(outline=circle(500), holes=(Hole(circle(100)),))
    assert assess(specimen(SANDWICH, ring, 10)).fem.stations == {}


@pytest.mark.parametrize("seed", [2, 3, 5, 8])
def test_twice_the_pressure_halves_the_factor(seed):
    case = replace(random_panel(seed), loads=())
    doubled = at_pressure(case, 2 * case.plating.pressure_kpa)
    once, twice = (assess(each, verdict_only=True) for each in (case, doubled))
    assert twice.compliance_factor == approx(once.compliance_factor / 2, rel=0.005)


@pytest.mark.parametrize(
    ("seed", "follows_paths"), [(0, True), (6, True), (7, False), (9, False), (10, False)]
)
def test_a_turned_laminate_on_a_turned_panel_gives_the_same_result(seed, follows_paths):
    def factor(case):
        case = with_settings(case, follows_paths=follows_paths)
        return assess(case, verdict_only=True).compliance_factor

    laminate = random_panel(seed).plating.laminate
    corners = [(-300, -500), (250, -450), (200, 500), (-150, 400)]
    upright = specimen(laminate, plan(camber_b=20, outline=polygon(corners)), 20)
    outline = polygon([(-y, x) for x, y in corners])
    turned = specimen(laminate.turned(90), plan(camber_l=20, outline=outline), 20)
    assert factor(turned) == approx(factor(upright), rel=0.005)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"plating": replace(PLAIN.plating, pressure_kpa=0)}, "carries no load"),
        ({"averaging_mm": 200.0}, "quarter of the span"),
        ({"frequencies": 500}, "20 at most"),
    ],
)
def test_faults_of_a_case(changes, cause):
    assert faults(PLAIN) == []
    (fault,) = faults(replace(PLAIN, **changes))
    assert cause in fault
