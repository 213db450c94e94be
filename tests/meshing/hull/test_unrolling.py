"""Plating laid flat. A prism unrolls to a rectangle of its length by its section's girth."""

import numpy as np
import pytest
import shapely
from pytest import approx

from meshing.hull.facets import from_facets
from meshing.hull.notches import shape_within
from meshing.hull.outlines import STATIONS
from meshing.hull.rails import rail_in
from meshing.hull.unrolling import unrolled
from meshing.model.corners import has_inward_corner
from tests.meshing.hull import hull_shapes as shapes
from tests.meshing.hull.hull_making import cut, from_stl

SLOPE = np.hypot(900, 300)


@pytest.mark.parametrize(
    ("faces", "girth"),
    [
        (shapes.stepped(40), np.hypot(450, 110) + 40 + SLOPE / 2),
        (shapes.railed(60), SLOPE * 840 / 900 + 60 + 20),
        (shapes.bilged(300, half_beam=500, depth=1500), 2 * (200 + 150 * np.pi + 1200)),
    ],
)
def test_a_prism_unrolls_to_its_girth(faces, girth):
    plate = unrolled(cut(from_stl(faces, 4, 8), x=(1500,)).panels[0].plating)
    x_min, y_min, x_max, y_max = plate.shape.outline.polygon.bounds
    assert (x_max - x_min, y_max - y_min) == approx((1500, girth), rel=0.006)
    assert plate.shape.outline.is_upright_rectangle


@pytest.mark.parametrize("degrees", [15, 30])
def test_a_dome_is_never_made_smaller_and_its_camber_is_kept_aside(degrees):
    half = np.radians(degrees)

    def dome(u, v):
        along, across = half * (2 * u - 1), half * v
        out = shapes.points(
            np.sin(along), np.cos(along) * np.sin(across), -np.cos(along) * np.cos(across)
        )
        return 2000 * out + (0, 0, 1500)

    [panel] = cut(from_stl([dome], 12, 6)).panels
    plate = unrolled(panel.plating)
    assert 1 <= plate.shape.outline.polygon.area / panel.whole.area < 1.06
    # The rise of an arc of that radius and half-angle.
    assert plate.ignored_cambers == approx([2000 * (1 - np.cos(half))] * 2, rel=0.12)


def within(*corners):
    points = shapely.get_coordinates(shapely.Polygon(corners).segmentize(50))
    ring = points[:-1, None] + STATIONS[:, None] * np.diff(points, axis=0)[:, None]
    return shape_within([ring], [np.arange(len(ring)) // 1000])[0].outline


@pytest.mark.parametrize("seed", range(10))
def test_a_shallow_notch_is_filled_and_never_cut_off(seed):
    x, width, depth = np.random.default_rng(seed).uniform((100, 20, 5), (500, 400, 40))
    corners = [(0, 0), (x, 0), (x + seed % 2 * 10, depth), (x + width, depth), (x + width, 0)]
    corners += [(1000, 0), (1000, 600), (0, 600)]
    outline = within(*corners)
    assert not has_inward_corner(outline)
    # A jog of under 1.5 % of the width is too short to be a side, and is halved.
    assert outline.polygon.buffer(4.3).contains(shapely.Polygon(corners))


def test_a_cabins_corner_stays():
    assert has_inward_corner(
        within((0, 0), (1000, 0), (1000, 400), (400, 400), (400, 1000), (0, 1000))
    )


@pytest.mark.parametrize(
    ("section", "length", "thickness", "at_2t", "peak"),
    [
        ([(0, 0), (500, 0), (545, -13), (550, 0), (1000, 0)], 1200, 8, 1.95, 2.17),
        ([(0, 0), (325, 0), (338, -7), (340, 0), (650, 0)], 1200, 8, 1.58, 1.78),
        ([(0, 0), (184, 0), (211, -13), (214, 0), (450, 0)], 500, 12, 1.24, 1.93),
        ([(0, 0), (225, 0), (297, -32), (305, 0), (450, 0)], 800, 8, 0.73, 1.18),
        ([(0, 0), (500, 0), (500, 6), (1000, 6)], 2000, 5, 1.04, 1.06),
    ],
)
def test_a_rails_factor_lies_over_solids_and_not_far_over(section, length, thickness, at_2t, peak):
    """CalculiX, C3D20R, clamped: von Mises stress over the flat plate's peak.

    It is read two thicknesses from the frame, and at the frame, where it hangs on the mesh.
    """
    faces = shapes.moved(shapes.prism(*section), np.diag([length / shapes.LENGTH, 1, 1]))
    rail = rail_in(from_facets(shapes.facets(faces, 3, 2)))
    assert at_2t < rail.stress_factor(thickness, thickness**2 / 12) < 1.7 * peak


def test_a_deep_rail_does_not_relieve_a_low_one():
    """CalculiX, as above, gives 1.8 for strakes of 80 and 25 mm on frames 500 mm apart."""
    section = (0, 0), (300, 0), (372, -34), (380, 0), (700, 0), (722, -11), (725, 0), (1090, 0)
    faces = shapes.moved(shapes.prism(*section), np.diag([500 / shapes.LENGTH, 1, 1]))
    assert rail_in(from_facets(shapes.facets(faces, 3, 2))).stress_factor(5.4, 5.4**2 / 12) > 1.8


def test_a_knuckle_or_a_bilge_is_no_rail():
    for faces in (shapes.prism((0, 0), (300, 0), (600, 140)), shapes.bilged(150, 600, 700)):
        assert rail_in(from_stl(faces, 3, 8).skin) is None
