"""Sizes, cambers and areas on hulls of known shape: within 1 % from CAD, and 3 % from STL.

Expected values are derived by hand where the shape allows, and else come from `Exact`.
"""

from functools import cache
from itertools import pairwise

import numpy as np
import pytest
from pytest import approx

from tests.meshing.hull import hull_shapes as shapes
from tests.meshing.hull.exact_measures import Exact
from tests.meshing.hull.hull_making import by_name, cut, from_cad, from_stl, sizes, total_area

NO_CAMBER = 0.15
"""mm. A share of nothing is no tolerance, and loose faces are themselves 0.2 mm out of place."""
FORMS = {
    "STEP": (from_cad, 0.01),
    "loose IGES": (lambda faces: from_cad(shapes.loosened(faces, 1), ".iges"), 0.01),
    "STL": (lambda faces: from_stl(faces, 60, 16), 0.03),
    "loose STL": (lambda faces: from_stl(shapes.loosened(faces, 1), 30, 8), 0.03),
}
every_form = pytest.mark.parametrize("form", FORMS)

WIGLEY_X, WIGLEY_Z = (0, 1500, 3000, 5000, 6500, 8000), (-500, -200, 100, 400)
PLANING_X = (0, 1500, 3000, 4500, 6000)


@cache
def wigley(form):
    return cut(FORMS[form][0](shapes.wigley()), x=WIGLEY_X[1:-1], z=WIGLEY_Z[1:-1])


@cache
def planing(form):
    return cut(FORMS[form][0](shapes.planing()), x=PLANING_X[1:-1])


@cache
def exact_wigley():
    def face(x, z):
        return shapes.points(x, shapes.wigley_y(x, z), z)

    return {
        f"H{bay:02}-{strake}": Exact(shapes.part(face, x_range, z_range))
        for bay, x_range in enumerate(pairwise(WIGLEY_X), start=1)
        for strake, z_range in enumerate(pairwise(WIGLEY_Z), start=1)
    }


@cache
def exact_planing():
    return {
        f"H{bay:02}-{strake}": Exact(shapes.part(face, np.divide(x_range, shapes.PLANING_L)))
        for bay, x_range in enumerate(pairwise(PLANING_X), start=1)
        for strake, face in enumerate(shapes.planing()[:2], start=1)
    }


def assert_is_exact(panel, exact, tolerance):
    plate = panel.plate
    lines = [plate.on_hull(side.line) for side in (plate.measures.short, plate.measures.long)]
    assert np.abs(sizes(panel)) == approx(exact.sides(*lines), rel=tolerance, abs=NO_CAMBER)
    assert panel.whole.area == approx(exact.area, rel=0.005)
    assert panel.whole.centre == approx(exact.centre, abs=100 * tolerance)
    across, along = (line[1] - line[0] for line in lines)
    assert np.linalg.norm(across) < 1.01 * exact.shortest_chord
    assert abs(across @ along) < 0.03 * np.linalg.norm(across) * np.linalg.norm(along)
    assert max(exact.distance(end) for line in lines for end in line) < 50 * tolerance


@every_form
def test_a_cylinder_has_the_chords_and_rises_of_its_arcs(form):
    make, tolerance = FORMS[form]
    radius, angles = shapes.RADIUS, np.radians([15, 40, 70])
    panelling = cut(
        make(shapes.cylinder()),
        x=(1000, 2500),
        y=radius * np.sin(angles[:2]),
        z=[300 - radius * np.cos(angles[2])],
    )
    panels = by_name(panelling)
    assert len(panels) == 12
    for bay, length in (("H01", 1000), ("H02", 1500), ("H03", 1500)):
        for strake, degrees in (("1C", 30), ("2", 25), ("3", 30), ("4", 20)):
            half = np.radians(degrees) / 2
            expected = (2 * radius * np.sin(half), length, radius * (1 - np.cos(half)), 0)
            found = sizes(panels[f"{bay}-{strake}"])
            assert found == approx(expected, rel=tolerance, abs=NO_CAMBER)
    assert total_area(panelling) == approx(np.pi * radius * shapes.LENGTH, rel=0.005)


@every_form
def test_a_wigley_hull_has_its_exact_measures(form):
    panels = by_name(wigley(form))
    assert list(panels) == list(exact_wigley())
    for name, exact in exact_wigley().items():
        assert_is_exact(panels[name], exact, FORMS[form][1])
    assert total_area(wigley(form)) == approx(2 * shapes.area(shapes.wigley()), rel=0.005)


@every_form
def test_the_wigley_topside_amidships_is_an_upright_parabola(form):
    """y = 800 (1 - (x / 4000)²) falls by 50 mm at x = ±1000."""
    found = sizes(by_name(wigley(form))["H03-3"])
    assert found == approx((300, 2000, 0, 50), rel=FORMS[form][1], abs=NO_CAMBER)


@every_form
def test_a_planing_hull_has_its_exact_measures(form):
    panels = by_name(planing(form))
    assert list(panels) == [*exact_planing(), "T-1C"]
    for name, exact in exact_planing().items():
        assert_is_exact(panels[name], exact, FORMS[form][1])
    # Two trapezia: 1800 wide at the chines, 2100 at the sheer, and a vee 300 deep.
    assert panels["T-1C"].whole.area == approx(1950 * 800 + 900 * 300, rel=0.005)
    assert total_area(planing(form)) == approx(2 * shapes.area(shapes.planing()), rel=0.005)


def test_a_hollow_has_a_negative_camber():
    def hollow(u, v):
        return shapes.points(2000 * u, 400 * v, -300 + 30 * (1 - v**2))

    [panel] = cut(from_stl([hollow])).panels
    assert sizes(panel) == approx((800, 2000, -30, 0), rel=0.01, abs=NO_CAMBER)


@pytest.mark.parametrize("name", ["H01-1", "H02-2", "H03-1", "H05-3"])
def test_the_solver_gets_the_true_surface_with_the_boats_axis_as_its_x(name):
    plate = by_name(wigley("STEP"))[name].plate
    plan = np.array([segment.start for segment in plate.shape.outline.segments]) * 0.8
    x, y, z = plate.on_hull(plan).T
    assert y == approx(shapes.wigley_y(x, z), abs=0.2)
    assert plate.axes[0] == approx([1, 0, 0])
    assert np.linalg.det(plate.axes) == approx(1)
    inboard = plate.shape.surface.normal(plan) @ plate.axes
    assert (inboard[:, 1] < 0).all()


def test_a_transom_has_its_zero_degrees_athwartships():
    plate = by_name(planing("STEP"))["T-1C"].plate
    assert plate.is_athwartships
    assert plate.axes[[0, 2]] == approx(np.array([[0, 1, 0], [1, 0, 0]]), abs=1e-6)
    assert plate.shape.surface.curvature == 0


def test_a_full_hull_has_the_panels_of_its_half_on_each_side():
    half = by_name(planing("STL"))
    full = by_name(cut(from_stl(shapes.both_sides(shapes.planing()), 60, 16), x=PLANING_X[1:-1]))
    assert len(full) == 2 * len(half) - 1
    for name, panel in full.items():
        twin = half[name.rstrip("PS")]
        assert (panel.count, twin.count) == (1, 1 if name.endswith("C") else 2)
        assert sizes(panel) == approx(sizes(twin), rel=0.005, abs=NO_CAMBER)
        side = {"P": 1, "S": -1, "C": 0}[name[-1]]
        assert panel.whole.centre == approx(twin.whole.centre * (1, side, 1), abs=0.5)
