import numpy as np
import pytest
from pytest import approx

from analytic.laminates import Laminate, Ply
from meshing.model.loads import LineLoad, Patch
from meshing.model.shapes import circle, rectangle
from tests.validation.layups import FOAM, ROVING, WOVEN, plan, stack
from validation.assess import assess
from validation.crushing import Bedding, crushing
from validation.strength import Strength
from validation.verification.specimens import filling, isotropic, specimen

THIN_SKINNED = stack(WOVEN, WOVEN, Ply(FOAM, 40.0), WOVEN, WOVEN)


def crushed(laminate, *loads, pressure_kpa=0, shape=None, **keys):
    case = specimen(laminate, shape or plan(500, 500), pressure_kpa, loads=loads, **keys)
    return crushing(case.model, Strength.of(case))


def test_a_stiff_skin_on_a_thin_core_spreads_loads_as_on_winkler_springs():
    # Timoshenko and Woinowsky-Krieger, chapter 8, with k = E/c: P/(8·l²) under a force, and
    # q/(2·√2·l) under a line, where l⁴ = D/k.
    skin = isotropic(20.0)
    bedding = Bedding.of(Laminate((*skin.plies, Ply(FOAM, 2.0), *skin.plies)))
    length = (skin.abd[3, 3] * 2.0 / FOAM.e_mpa) ** 0.25
    assert bedding.point == approx(1 / (8 * length**2), rel=0.005)
    assert bedding.line == approx(1 / (8**0.5 * length), rel=0.005)


def test_a_patch_that_the_plate_carries_can_still_crush_the_core():
    patch = Patch(circle(30), 1500 / (np.pi * 15**2))
    result = assess(specimen(THIN_SKINNED, plan(500, 500), 0, loads=(patch,)))
    assert result.fem.hot_spot.utilisation < 1
    assert (result.verdict, result.governing.name) == ("fail", "core crushing")
    assert result.governing.demand == approx(2.12, abs=0.005)
    assert result.governing.capacity == approx(FOAM.compression_mpa * FOAM.design_share)


def test_loads_that_overlap_add_up_with_the_pressure():
    first, near, far = (Patch(circle(60, (x, 0)), 0.2) for x in (0, 40, -150))
    assert crushed(THIN_SKINNED, first, far, pressure_kpa=50).governing.demand == approx(0.25)
    assert crushed(THIN_SKINNED, first, near, pressure_kpa=50).governing.demand == approx(0.45)


def test_a_line_load_is_the_limit_of_a_narrow_patch():
    line = crushed(THIN_SKINNED, LineLoad((0, -100), (0, 100), 10.0))
    narrow = crushed(THIN_SKINNED, Patch(rectangle(0.5, 200), 20.0))
    assert line.governing.demand == approx(narrow.governing.demand)


@pytest.mark.parametrize(("insert_mm", "is_checked"), [(80, False), (20, True)])
def test_a_solid_insert_spares_the_core_only_if_it_bears_the_whole_load(insert_mm, is_checked):
    shape = plan(500, 500, regions=(circle(insert_mm),))
    result = crushed(THIN_SKINNED, Patch(circle(30), 2.0), shape=shape, regions=(ROVING,))
    assert bool(result.checks) == is_checked


def test_a_core_of_unknown_strength_is_a_doubt():
    laminate = stack(WOVEN, Ply(filling(80, 30, 0.3, 30, 30), 20.0), WOVEN)
    (doubt,) = crushed(laminate, Patch(circle(30), 0.1)).doubts
    assert "compression_mpa" in doubt


def test_a_push_on_the_dry_face_is_spread_by_the_dry_skin():
    plies = [Ply.of(WOVEN)] * 6 + [Ply(FOAM, 40.0), Ply.of(WOVEN)]
    outboard = crushed(stack(*plies), Patch(circle(10), -3.0))
    mirrored = crushed(stack(*plies[::-1]), Patch(circle(10), 3.0))
    assert outboard.governing.demand == approx(mirrored.governing.demand)
    assert crushed(stack(*plies), Patch(circle(10), 3.0)).governing.demand < 0.5 * 3.0
