from dataclasses import replace

import pytest
from pytest import approx

from meshing.model.loads import InPlane
from meshing.model.shapes import Hole, polygon, rectangle
from tests.validation.layups import ROVING, SANDWICH, plan
from validation.assess import assess
from validation.verification.specimens import SIMPLE, isotropic, specimen

METAL = isotropic(6.0)
ELL = [(0, 0), (800, 0), (800, 400), (400, 400), (400, 800), (0, 800)]


def window(radius):
    return plan(holes=(Hole(rectangle(150, 150, corner_radius=radius)),))


@pytest.mark.parametrize("laminate", [METAL, ROVING, SANDWICH])
def test_the_sharp_corners_of_a_window_are_found(laminate):
    result = assess(specimen(laminate, window(0), 8))
    points = {each.point for each in result.fem.singularities}
    assert points == {(x, y) for x in (-75, 75) for y in (-75, 75)}
    assert result.verdict == "review"
    assert all(word in result.reasons[0] for word in ("(75, 75)", "Round", "averaging_mm"))


def test_a_rounded_window_passes():
    result = assess(specimen(METAL, window(25), 8))
    assert (result.verdict, result.fem.singularities) == ("pass", ())


def test_a_reentrant_corner_is_found():
    (found,) = assess(specimen(METAL, plan(outline=polygon(ELL)), 8)).fem.singularities
    assert found.point == (400, 400)


def test_the_exponent_at_a_square_hole_in_tension_is_williams_s():
    # Williams (1952): at a free 270° corner in plane stress, σ grows as r^−0.456. Equal tension
    # both ways loads that mode alone, as it is symmetric about the corner.
    shape = plan(900, 900, holes=(Hole(rectangle(200, 200)),))
    case = specimen(METAL, shape, 0, SIMPLE, loads=(InPlane(n_x=50.0, n_y=50.0),))
    exponents = [each.exponent for each in assess(case).fem.singularities]
    assert exponents == approx([0.456] * 4, rel=0.02)


def test_an_averaging_distance_is_accepted_and_a_shorter_one_is_stricter():
    case = specimen(METAL, plan(outline=polygon(ELL)), 8)
    short, long = (assess(replace(case, averaging_mm=distance)) for distance in (5.0, 40.0))
    assert (short.verdict, long.verdict) == ("pass", "pass")
    assert short.fem.converged
    assert "mean over 5 mm" in " ".join(short.warnings)
    # The mean of r^−α over d goes as d^−α, and α is between 0.25 and 0.5 at this corner.
    assert 8**0.25 < long.compliance_factor / short.compliance_factor < 8**0.5


def test_a_panel_that_fails_away_from_its_singularity_fails():
    assert assess(specimen(METAL, window(0), 80)).verdict == "fail"


@pytest.mark.parametrize(
    "corners",
    [[(-300, -500), (300, -500), (100, 500), (-100, 500)], [(-300, -500), (300, -500), (0, 500)]],
)
def test_the_convex_corners_of_a_clamped_panel_are_not_singular(corners):
    result = assess(specimen(ROVING, plan(camber_b=20, outline=polygon(corners)), 20))
    assert (result.verdict, result.fem.singularities) == ("pass", ())


def test_the_shear_at_a_blunt_clamped_corner_converges_and_is_bounded():
    """A vee transom. Shear theory gives a finite stress at any convex corner."""
    vee = polygon([(0, -722), (600, -595), (600, 661), (-600, 661), (-600, -595)])
    fem = assess(specimen(ROVING, replace(plan(), outline=vee), 5)).fem
    assert (fem.converged, fem.singularities) == (True, ())
    assert len(fem.refinements) <= 4
