"""The slice of a sandwich over a member, and what is said of it."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from analytic.laminates import Laminate, Ply, design_laminate
from analytic.materials import core
from analytic.stiffeners import Profile
from meshing.model.junction import Junction
from meshing.solver.slice import solve_slice
from tests.validation.layups import BIAS, FOAM, MAT, UD, WOVEN, stack
from validation.joint import JOINT, gauged, joint_of, junction_of
from validation.verification.boat_panels import GRP, SANDWICH
from validation.verification.joints import HAT
from validation.verification.specimens import BASIS, filling, sheet

GLASS, PVC = (ply.material for ply in SANDWICH.plies[:2])
RESIN_RICH = sheet(7000, 7000, 2692, 0.3, 2692, 2692)
ROVINGS = sheet(36_000, 8000, 3500, 0.28, 3500, 2960)
END_GRAIN = replace(filling(33.8, 13, 0.3, 130, 130), e_mpa=3380.0)


def laid(*plies):
    return Laminate(tuple(Ply(*each) for each in plies))


MIXED = laid((RESIN_RICH, 1.0), (ROVINGS, 1.5), (PVC, 20), (ROVINGS, 1.2), (RESIN_RICH, 0.8))
BALSA = laid((GLASS, 2.5), (END_GRAIN, 20), (GLASS, 1.8))
TEE = replace(HAT, shape="tee")
TAPERED = Profile("top-hat", laid((GLASS, 4)), 70, 50, 90, tab_width_mm=40)
BARE_WEB = Profile("flat-bar", laid((GLASS, 6)), 80)
TABBED_WEB = Profile("flat-bar", laid((GLASS, 4)), 80, tab_width_mm=40)
BOTTOM = stack(MAT, WOVEN, BIAS, Ply(FOAM, 25.0), BIAS, WOVEN)
EVEN = np.array([[0, -1000, -8, 0.03], [0, -1000, 8, 0.03]])
UNEVEN = np.array([[5, -1500, -12, 0.04], [-3, -600, 7, 0.01]])


def judged(plating, profile, loads):
    return joint_of(plating, profile, BASIS).judged(np.array([loads], dtype=float), ["here"])


def demands(result):
    return [reading.demand for reading in result.readings]


# CalculiX 2.20, C3D20R, 60,000 to 130,000 unknowns: members 1,400 mm between clamps and 800 mm
# apart, with 30 kPa on both sides or on one. N, M and Q are the solids' own, at mid-span.
# Then the dry skin, the wet skin and the core, measured as the slice measures them, in MPa.
SOLIDS = {
    "top hat": (
        HAT,
        [[-2.173, -724.35, -9.092, 0.03], [-2.173, -724.35, 9.092, 0.03]],
        (64.08, 20.95, 0.6841),
    ),
    "top hat, one side": (
        HAT,
        [[-0.489, -421.10, -0.313, 0], [-1.684, -303.24, 8.779, 0.03]],
        (39.14, 12.35, 0.4910),
    ),
    "tee": (
        TEE,
        [[-2.636, -996.94, -9.726, 0.03], [-2.636, -996.94, 9.726, 0.03]],
        (51.10, 20.46, 0.4393),
    ),
    "tee, one side": (
        TEE,
        [[-1.002, -644.15, -0.493, 0], [-1.634, -352.79, 9.233, 0.03]],
        (29.40, 11.45, 0.2275),
    ),
}
# CalculiX 2.20, CPE8R of 0.3 mm, which are within 1 % of those of 0.6 mm: plating that overhangs
# each toe by 250 mm, on a member held at its head. The loads follow by statics. MPa, by ply.
PLANE_STRAIN = {
    "tapered top hat, mixed skins": (
        MIXED,
        TAPERED,
        [[10, -1437.5, -9.5, 0.03], [10, -1437.5, 9.5, 0.03]],
        {1: 16.50, 2: 60.75, 3: 0.7038, 4: 109.52, 5: 43.60},
    ),
    "bare web on balsa": (
        BALSA,
        BARE_WEB,
        [[-10, -1750, -12, 0.04], [-10, -1437.5, 9.5, 0.03]],
        {1: 51.48, 2: 11.60, 3: 154.78},
    ),
    "tabbed web": (
        SANDWICH,
        TABBED_WEB,
        [[0, -1437.5, -9.5, 0.03], [0, -812.5, 4.5, 0.01]],
        {1: 30.91, 2: 0.9242, 3: 77.89},
    ),
}


def test_the_slice_meets_a_whole_tee_in_solids():
    profile, loads, expected = SOLIDS["tee"]
    assert demands(judged(SANDWICH, profile, loads)) == approx(expected, rel=0.05)


@pytest.mark.parametrize("name", ["top hat", "top hat, one side", "tee, one side"])
def test_what_a_slice_cannot_see_of_a_whole_member_errs_mostly_high(name):
    """In solids the plating between the toes carries some shear and twist along the member."""
    profile, loads, expected = SOLIDS[name]
    ratios = np.divide(demands(judged(SANDWICH, profile, loads)), expected)
    assert ratios.min() > 0.95 and ratios.max() < 1.11


@pytest.mark.parametrize("name", PLANE_STRAIN)
def test_the_slice_meets_calculix_in_plane_strain(name):
    plating, profile, loads, by_ply = PLANE_STRAIN[name]
    result = judged(plating, profile, loads)
    assert demands(result) == approx([by_ply[each.ply] for each in result.readings], rel=0.05)


def read(plating, solved, loads):
    joint = gauged(solved, design_laminate(plating, BASIS, "fem"), "tsai-wu")
    return demands(joint.judged(loads[None], ["here"]))


@pytest.mark.parametrize(("plating", "profile"), [(MIXED, TABBED_WEB), (BALSA, BARE_WEB)])
def test_the_readings_converge_though_the_corners_are_singular(plating, profile):
    junction = junction_of(plating, profile)
    usual = demands(judged(plating, profile, UNEVEN))
    finer, finest = (read(plating, solve_slice(junction, each), UNEVEN) for each in (2, 3))
    assert usual == approx(finest, rel=0.03)
    assert finer == approx(finest, rel=0.01)


def test_the_cut_ends_are_too_far_off_to_matter(monkeypatch):
    usual, junction = demands(judged(SANDWICH, TEE, UNEVEN)), junction_of(SANDWICH, TEE)
    monkeypatch.setattr(Junction, "reach", 3 * junction.reach)
    assert read(SANDWICH, solve_slice(junction), UNEVEN) == approx(usual, rel=0.005)


@pytest.mark.parametrize("profile", [TAPERED, TABBED_WEB])
def test_beyond_each_toe_the_plating_carries_what_statics_gives(profile):
    junction = junction_of(MIXED, profile)
    solved = solve_slice(junction)
    found = np.tensordot(UNEVEN.ravel(), solved.resultants(range(5)), 1)
    for side, (n, m, q, p) in zip((-1, 1), UNEVEN, strict=True):
        outside = side * solved.stations > junction.toe
        x = solved.stations[outside] - side * junction.toe
        # Each cell reads as a straight line, which misses a parabola's ends by p·h²/12.
        assert found[outside, 0] == approx(n, abs=1e-5)
        assert found[outside, 1] == approx(m + q * x - p * x**2 / 2, abs=p * np.ptp(x) ** 2 / 12)


def test_the_core_passes_the_whole_load_to_the_dry_skin():
    """Statics, but for the little shear that the dry skin carries at the cut ends."""
    junction = junction_of(SANDWICH, HAT)
    solved = solve_slice(junction)
    squeeze = np.tensordot(EVEN.ravel(), solved.squeeze(1, 0.1), 1)[:, 1]
    within = abs(solved.stations) < junction.reach
    carried = np.trapezoid(squeeze[within], solved.stations[within])
    assert carried == approx(2 * (8 + 0.03 * junction.toe), rel=0.03)


def test_a_hogging_moment_stretches_the_wet_skin_as_laminate_theory_says():
    junction = junction_of(SANDWICH, TEE)
    solved = solve_slice(junction)
    hogging = np.array([0, -1000, 0, 0] * 2)
    strain, curvature = np.tensordot(hogging, solved.linearised(range(1)), 1)[0]
    expected = np.linalg.solve(SANDWICH.abd[np.ix_([0, 3], [0, 3])], [0, -1000])
    surface = strain + curvature * junction.faces[0]
    assert surface > 0 and surface == approx(expected @ [1, junction.faces[0]], rel=0.01)


@pytest.mark.parametrize("profile", [HAT, TEE])
def test_mirrored_loads_give_the_mirrored_result(profile):
    one, other = (judged(SANDWICH, profile, x) for x in (UNEVEN, UNEVEN[::-1] * [1, 1, -1, 1]))
    assert demands(one) == approx(demands(other), rel=1e-6)
    assert one.readings[0].location.replace(", -", ", +") == other.readings[0].location


def test_a_profile_is_cut_across_its_fibres_and_ends_at_its_toes():
    junction = junction_of(BOTTOM, replace(TAPERED, web=stack(UD, UD)))
    assert junction.web.along == approx(UD.layers[0].lamina.stiffness[1, 1])
    # The web leans 20 mm in 70.
    assert junction.toe == approx(45 + 2 * UD.thickness_mm * np.hypot(20, 70) / 70 + 40)


def test_the_worst_situation_is_named_and_the_slice_is_solved_once():
    joint = joint_of(BOTTOM, HAT, BASIS)
    result = joint.judged(np.array([EVEN, 2 * EVEN, 0 * EVEN]), ["start", "middle", "end"])
    assert all(each.location.startswith("middle, ") for each in result.readings)
    assert (result.checks, result.rules) == ((), (JOINT,))
    assert joint_of(BOTTOM, replace(HAT), BASIS) is joint


def test_the_ratio_is_the_slices_stress_over_the_shells():
    # Laminate theory: the thinner, dry skin governs both.
    strain, curvature = np.linalg.solve(SANDWICH.abd[np.ix_([0, 3], [0, 3])], [0, -1000])
    by_shell = -SANDWICH.ply_stiffness[2, 0, 0] * (strain + curvature * SANDWICH.thickness / 2)
    result = judged(SANDWICH, HAT, EVEN)
    assert result.skin_stress_ratio == approx(result.readings[0].demand / by_shell)


@pytest.mark.parametrize(("index", "words"), [(0, "dry skin"), (1, "wet skin"), (2, "crushing")])
def test_advice_starts_at_the_design_stress_and_doubt_at_the_ultimate(index, words):
    unit = judged(BOTTOM, HAT, EVEN)
    design, ultimate = unit.readings[index], unit.reservations[index].check
    for share in (0.99, 1.01):
        result = judged(BOTTOM, HAT, share * design.compliance_factor * EVEN)
        assert any(words in text for text in result.warnings) == (share > 1)
        limit = judged(BOTTOM, HAT, share * ultimate.compliance_factor * EVEN).reservations[index]
        assert limit.check.compliance_factor == approx(1 / share)
        assert limit.met == (share < 1) and not limit.binding
        assert words in limit.reason and "insert" in limit.reason


def test_capacities_are_the_materials_own():
    result, factors = judged(BOTTOM, HAT, EVEN), design_laminate(BOTTOM, BASIS, "fem").plies
    skin, _, crushed = result.readings
    ultimate = [limit.check.capacity for limit in result.reservations]
    # Table C.3: half the strength, times k_BB and k_AM. A core's share is that of its shear.
    assert skin.capacity == approx(0.5 * factors[skin.ply - 1].factor * ultimate[0])
    assert ultimate[2] == FOAM.compression_mpa
    assert crushed.capacity == approx(FOAM.design_share * factors[3].factor * ultimate[2])


def test_a_core_of_unstated_strength_is_in_doubt_above_half_its_shear_strength():
    foam = core("F", BASIS, type="pvc-2", density_kg_m3=80, e_mpa=78, g_mpa=30, shear_mpa=1.1)
    plating = stack(WOVEN, WOVEN, Ply(foam, 25.0), WOVEN, WOVEN)
    light, heavy = (judged(plating, HAT, share * EVEN).reservations[2] for share in (0.3, 1.5))
    assert light.met and not heavy.met
    assert heavy.check.capacity == 0.55 and "Give its compression_mpa" in heavy.reason


def test_no_load_is_no_doubt_and_a_load_that_is_not_a_number_is_one():
    idle = judged(BOTTOM, HAT, 0 * EVEN)
    assert not idle.warnings and idle.skin_stress_ratio == 1
    assert all(limit.met for limit in idle.reservations)
    assert not any(limit.met for limit in judged(BOTTOM, HAT, np.nan * EVEN).reservations)


def test_a_single_skin_and_loads_of_the_wrong_shape_are_refused():
    with pytest.raises(ValueError, match="Only a sandwich"):
        joint_of(GRP, HAT, BASIS)
    with pytest.raises(ValueError, match="shape"):
        joint_of(BOTTOM, HAT, BASIS).judged(EVEN, ["low", "high"])
