import math

import numpy as np
import pytest
from pytest import approx

from meshing.model.shapes import circle, polygon, rectangle
from tests.validation.layups import ROVING, SANDWICH, plan
from validation.assess import assess
from validation.equivalent import Rectangle, equivalent_rectangle
from validation.fields import sample_fields
from validation.verification.specimens import isotropic, specimen


def test_a_rectangle_stands_for_itself():
    assert equivalent_rectangle(plan(900, 450, 20, -10)) == Rectangle(900, 450, 20, -10)


def test_a_circle_gets_the_square_of_its_area():
    found = equivalent_rectangle(plan(outline=circle(500)))
    assert (found.b_mm, found.l_mm) == approx((250 * math.sqrt(math.pi),) * 2, rel=1e-3)


def test_the_rectangle_keeps_the_area_and_the_curvature():
    # A right triangle of 600 by 800 has an inscribed circle of diameter 600 + 800 − 1000.
    found = equivalent_rectangle(plan(camber_b=36, outline=polygon([(0, 0), (600, 0), (0, 800)])))
    assert (found.b_mm, found.l_mm, found.camber_b_mm) == approx((400, 600, 16), rel=0.01)


@pytest.mark.parametrize("tip", [0, 100, 200, 280])
def test_the_rectangle_does_not_flatter_a_tapered_panel(tip):
    corners = [(-300, -600), (300, -600), (tip, 600), (-tip, 600)][: 4 if tip else 3]
    causes = assess(specimen(isotropic(6), plan(outline=polygon(corners)), 20)).comparison.causes
    assert 0.99 < {each.cause: each.factor for each in causes}["outline"] < 1.45


def test_fields_agree_with_the_checks():
    case = specimen(SANDWICH, plan(800, 1400, camber_b=40), 20, frequencies=2)
    result = assess(case).fem
    fields = sample_fields(case, result)
    assert fields.utilisation.max() == approx(result.hot_spot.utilisation, rel=0.005)
    assert fields.deflection.max() == approx(result.max_deflection_mm, rel=0.005)
    assert fields.governing_ply[fields.utilisation.argmax()] == (result.hot_spot.ply or 0)
    assert list(fields.modes) == ["buckling", "vibration_1", "vibration_2"]
    assert fields.points[:, 2].min() == approx(-40)
    a, b, c, d = fields.points[fields.quads][..., :2].swapaxes(0, 1)
    areas = ((c - a)[:, 0] * (d - b)[:, 1] - (c - a)[:, 1] * (d - b)[:, 0]) / 2
    assert areas.min() > 0
    assert areas.sum() == approx(800 * 1400)


def test_each_region_is_checked_with_its_own_plies():
    shape = plan(regions=(rectangle(250, 500, corner_radius=100),))
    case = specimen(ROVING, shape, 10, regions=(SANDWICH,))
    result = assess(case).fem
    (core,) = [check for check in result.checks if check.name == "core shear"]
    assert core.location.startswith("region 1")
    fields = sample_fields(case, result)
    assert np.isnan(fields.ply_utilisation[fields.regions == 1, len(SANDWICH.plies) :]).all()
    assert not np.isnan(fields.ply_utilisation[fields.regions == 0]).any()


def test_the_stresses_through_the_hot_spot_sum_to_the_edge_moment():
    result = assess(specimen(ROVING, plan(), 40)).fem
    through = result.hot_spot.through_thickness
    z = np.array(through.z_mm)
    moment = np.trapezoid(np.array(through.stress_b_mpa) * z, z)
    assert moment == approx(result.stations["long_edge"].m_b, rel=0.003)
    assert max(through.utilisation) == approx(result.hot_spot.utilisation)
