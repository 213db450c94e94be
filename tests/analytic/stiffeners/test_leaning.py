"""An L on plating, whose flange bends sideways."""

from dataclasses import replace
from math import cos, cosh, sin, sinh

import pytest
from pytest import approx

from analytic.laminates import Laminate, Ply
from analytic.stiffeners import Profile, Stiffener, check_stiffener
from analytic.stiffeners.leaning import _on_foundation
from analytic.stiffeners.sizing import passing_span
from tests.analytic.builders import B2019, plate, sheet
from validation.verification.boat_panels import SANDWICH
from validation.verification.specimens import isotropic

WOVEN, FOAM = (ply.material for ply in SANDWICH.plies[:2])
CORED = Laminate((Ply(WOVEN, 2.5), Ply(FOAM, 20), Ply(WOVEN, 2)))


def alu(thickness):
    return isotropic(thickness, 70_000)


def steel(thickness):
    return isotropic(thickness, 210_000)


def grp(thickness):
    return Laminate((Ply(WOVEN, thickness),))


# CalculiX 2.20, C3D20R, with clamped ends under 30 kPa. Each result is the greater of two models:
# Ls that face each other in pairs without end, and the middle one of three that face one way.
# Material; plating; height, web, width, flange and tabs; spacing; span. Then the stress at the
# heel's end, linearised over web and flange, and half the step in the plating's moment at mid-span.
SOLIDS = [
    (alu, 5, (70, 4, 40, 6, 0), 350, 1200, 88.14, 57.9),
    (alu, 6, (100, 5, 50, 8, 0), 300, 700, 14.55, 8),
    (alu, 4, (60, 4, 40, 5, 0), 300, 2400, 315.3, 65.2),
    (alu, 5, (80, 6, 72, 6, 0), 400, 1500, 94.26, 97),
    (steel, 4, (100, 6, 65, 8, 0), 450, 1800, 108.2, 82.4),
    (steel, 8, (50, 5, 50, 5, 0), 400, 1000, 77.06, 93),
    (grp, 8, (80, 6, 48, 6, 40), 400, 1000, 39.73, 45.5),
    (grp, CORED, (100, 6, 50, 8, 40), 600, 1800, 93.03, 123),
    (steel, 6, (200, 5, 60, 10, 0), 500, 1200, 21.07, 8.71),
    (grp, 6, (60, 5, 40, 5, 30), 350, 2000, 220.8, 63.5),
    (alu, 5, (80, 5, 15, 5, 0), 350, 1200, 86.13, 10.1),
    (alu, 5, (100, 4, 60, 5, 0), 300, 400, 5.547, 0.661),
    (steel, 6, (50, 6, 40, 5, 0), 300, 2500, 340.9, 52.6),
    (grp, 8, (80, 6, 48, 6, 0), 400, 1000, 43.48, 57),
    (grp, 8, (100, 6, 48, 8, 40), 400, 500, 7.263, 3.2),
    (grp, CORED, (100, 6, 50, 8, 0), 600, 1800, 105.9, 122),
    (alu, 5, (50, 5, 50, 5, 0), 300, 3000, 451.6, 79.1),
]


def checked(material, plating, sizes, spacing, span):
    """An FRP profile must have tabs, so one that has none in the solids gets 1 mm."""
    height, web, width, flange, tab = sizes
    tabs = (tab or 1) if material is grp else None
    profile = Profile("angle", material(web), height, width, None, material(flange), None, tabs)
    base = plating if plating is CORED else material(plating)
    return check_stiffener(Stiffener(profile, base, span, spacing), B2019, 30)


@pytest.mark.parametrize("row", SOLIDS)
def test_the_heel_has_no_less_stress_than_in_solids_and_not_much_more(row):
    *case, heel, _ = row
    (limit,) = checked(*case).reservations
    assert limit.check.location == "flange in compression, ends" and not limit.binding
    # In GRP the beam itself errs high: it leaves out the tabs, and much of the plating.
    assert 1 <= limit.check.demand / heel <= (1.45 if case[0] is grp else 1.2)


@pytest.mark.parametrize("row", SOLIDS)
def test_the_plating_takes_the_moment_that_it_does_in_solids(row):
    *case, spacing, span, _, step = row
    ratio = checked(*case, spacing, span).working["plating_moment_ratio"]
    assert ratio == approx(1 + step / (0.03 * spacing**2 / 12), rel=0.03)


@pytest.mark.parametrize("bl", [0.2, 2.0, 9.0, 300.0])
def test_without_shear_the_flange_is_the_classical_beam_on_a_foundation(bl):
    """Hetényi's closed forms for a uniform load, on a fixed and on a simply supported beam."""
    fixed, simple = (_on_foundation(4 * bl**4, 0.0, ends)[0] for ends in ("fixed", "simple"))
    assert fixed[-1] == approx(-(sinh(bl) - sin(bl)) / (sinh(bl) + sin(bl)) / (2 * bl**2))
    assert simple[0] == approx(sinh(bl / 2) * sin(bl / 2) / (cosh(bl) + cos(bl)) / bl**2)


ANGLE = Stiffener(Profile("angle", plate(4), 70, 40, flange=plate(6)), plate(5), 1200, 350)


def test_an_angle_that_the_formula_passes_is_in_doubt_until_its_heel_has_the_margin():
    """In solids its heel has 132 MPa at 45 kPa (the first row), against 0.7 × 125."""
    result = check_stiffener(ANGLE, B2019, 45)
    (limit,) = result.reservations
    assert result.compliance_factor > 1 and not limit.met
    assert all(cure in limit.reason for cure in ("Use a T", "brackets", "[[grillages]]"))
    assert any("1.2 times that of a panel alone" in text for text in result.warnings)
    eased = check_stiffener(ANGLE, B2019, 45 * 0.99 * limit.check.compliance_factor)
    assert eased.reservations[0].met


def test_a_tee_does_not_lean():
    result = check_stiffener(replace(ANGLE, profile=replace(ANGLE.profile, shape="tee")), B2019, 45)
    assert not result.reservations and not result.warnings


def test_simple_ends_and_a_load_from_either_side_never_ease_it():
    fixed, simple, either = (
        check_stiffener(replace(ANGLE, **keys), B2019, 45).reservations[0].check
        for keys in ({}, {"ends": "simple"}, {"loaded_side": "either"})
    )
    assert simple.demand > fixed.demand and simple.location == "flange in tension, mid-span"
    assert either.demand == approx(fixed.demand)


def test_with_no_axis_given_the_worse_counts_and_the_plating_is_told_of_once():
    on_rovings = replace(ANGLE, plating=Laminate((Ply(sheet(), 6),)), bond_shear_mpa=20)
    both, *each = (
        check_stiffener(replace(on_rovings, along=axis), B2019, 20) for axis in (None, "b", "l")
    )
    assert both.reservations[0].check.demand == max(x.reservations[0].check.demand for x in each)
    ratios = [x.working["plating_moment_ratio"] for x in each]
    assert both.working["plating_moment_ratio"] == max(ratios) > min(ratios)
    assert sum("leans on its plating" in text for text in both.warnings) == 1


def test_the_span_that_is_advised_clears_the_doubt():
    span = passing_span(ANGLE, B2019, lambda _: 60)
    assert check_stiffener(replace(ANGLE, span_mm=span), B2019, 60).reservations[0].met
