"""Cuts along planes and lines, and the circles that fit a section."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from pytest import approx

from meshing.hull.axes import Axes
from meshing.hull.bilges import bilge, diagonal, round_keel
from meshing.hull.cutting import Cut, Part, Plane, sliced, with_cut
from meshing.hull.errors import HullError
from meshing.hull.lines import frame_line
from meshing.hull.skin import FIRST_CUT
from meshing.hull.stringers import Stations
from tests.meshing.hull import hull_shapes as shapes
from tests.meshing.hull.hull_making import cut, from_cad, from_stl, total_area

DIRECTIONS = [sign + axis for sign in "+-" for axis in "xyz"]


@cache
def hull(name, along=24, across=8):
    return from_stl(getattr(shapes, name)(), along, across)


@cache
def smooth_wigley():
    """From CAD, since the two sides of a knuckle in a faceted hull may bulge apart."""
    return from_cad(shapes.wigley()).skin


@cache
def skewed_cylinder():
    return from_cad(shapes.moved(shapes.cylinder(), [[1, 0.3, 0], [0, 1, 0], [0.05, 0, 1]])).skin


def marked_points(skin, trace):
    """The middles of the edges that a stringer marks, and their length."""
    skin = with_cut(Stations(skin).sliced(skin), Cut(trace, (Part.SHELL,), near=trace.near), 9)[0]
    sides = np.flatnonzero(skin.marks.ravel() == 9)
    return skin.along(sides, 0.5), skin.lengths[sides].sum() / 2


@settings(max_examples=25)
@given(st.integers(0, 2), st.floats(0.02, 0.98))
def test_slicing_keeps_the_shape_and_the_skin_whole(axis, share):
    skin = smooth_wigley()
    at = np.interp(share, (0, 1), skin.bounds[:, axis])
    after, pairs = sliced(skin, Plane(axis, at))
    assert after.areas.sum() == approx(skin.areas.sum(), rel=1e-5)
    rims = [each.lengths[each.sharers == 1].sum() for each in (skin, after)]
    assert rims[1] == approx(rims[0], rel=1e-4)
    assert after.along(pairs[0], 0.0)[:, axis] == approx(at, abs=0.1)
    assert after.sags.max() == skin.sags.max()


@settings(max_examples=6, phases=[Phase.generate])
@given(
    st.lists(st.integers(0, 6000), max_size=3, unique=True),
    st.lists(st.integers(0, 1050), max_size=1),
    st.lists(st.integers(-400, 900), max_size=1),
)
def test_wherever_the_cuts_are_no_plating_is_lost(x, y, z):
    whole = hull("planing", 60, 4)
    panelling = cut(whole, sorted(x), y, z)
    unchecked = [s.area * (1 + (s.centre[1] > 0.01)) for s in panelling.slivers if s.host < 0]
    # A sliver on the centreline is merged into the port panel, which stands for both sides.
    central = [s for s in panelling.slivers if s.host >= 0 and abs(s.centre[1]) < 0.01]
    twice = [s.area for s in central if panelling.panels[s.host].count == 2]
    found = total_area(panelling) + sum(unchecked) - sum(twice)
    assert found == approx(whole.skin.areas.sum(), rel=1e-3)
    names = [panel.name for panel in panelling.panels]
    assert len(set(names)) == len(names)
    assert all(panel.plate or panel.problem for panel in panelling.panels)


@given(st.sampled_from(DIRECTIONS), st.sampled_from(DIRECTIONS))
def test_any_axes_make_a_right_handed_boat(bow, up):
    if bow[1] == up[1]:
        with pytest.raises(HullError, match="on one axis"):
            Axes(bow, up)
        return
    axes, point = Axes(bow, up, (10.0, 20.0, 30.0)), np.array([1.0, 2.0, 3.0])
    assert np.linalg.det(axes.rotation) == approx(1)
    place = axes.to_place(axes.rotation @ point + axes.shift)
    assert place[[0, 2]] == approx(point[["xyz".index(bow[1]), "xyz".index(up[1])]])


@pytest.mark.parametrize(("fraction", "facets"), [(0.3, (24, 16)), (0.25, (1, 8))])
def test_a_share_of_the_girth_is_that_share_of_a_quarter_circle(fraction, facets):
    """The second runs along a facet's edge, where cutting leaves needles."""
    skin = hull("cylinder", *facets).skin
    points, length = marked_points(skin, Stations(skin).at_girth(fraction))
    assert points[:, 1] == approx(shapes.RADIUS * np.sin(fraction * np.pi / 2), abs=1)
    assert length == approx(shapes.LENGTH, rel=1e-3)


def test_a_stringer_runs_through_its_points_on_either_side():
    skin, angles = hull("cylinder", 24, 16).skin, np.radians([20, 50, 35])
    given = shapes.cylinder()[0](np.array([0.1, 0.5, 0.9]), angles / (np.pi / 2))
    trace = Stations(skin).through(given)
    for side in (1, -1):
        points = marked_points(skin, replace(trace, side=side))[0]
        points = points[points[:, 0].argsort()]
        assert np.interp(given[:, 0], *points.T[:2]) == approx(side * given[:, 1], abs=3)


def test_points_off_the_hull_are_refused():
    with pytest.raises(HullError, match="500 mm from the shell"):
        Stations(hull("cylinder", 24, 16).skin).through(np.array([[0, 0, -700], [900, 0, -200.0]]))


def test_a_cut_keeps_to_its_parts_and_its_length():
    skin = hull("planing").skin
    assert with_cut(skin, Cut(Plane(1, 400)), FIRST_CUT)[1] == {Part.SHELL, Part.TRANSOM}
    marked, parts = with_cut(skin, Cut(Plane(1, 400), (Part.SHELL,), (0, 2000)), FIRST_CUT)
    assert parts == {Part.SHELL}
    reach = marked.along(np.flatnonzero(marked.marks.ravel() == FIRST_CUT), 0.5)[:, 0]
    assert 1800 < reach.max() <= 2000


@pytest.mark.parametrize("radius", [150, 300, 700])
def test_the_circle_of_a_round_bilge_is_found(radius):
    section = frame_line(from_stl(shapes.bilged(radius), 4, 16).skin, 2100, halvings=2)
    assert diagonal(section) == approx(np.hypot(1200, 1000))
    found = bilge(section)
    assert found.radius == approx(radius, rel=0.01)
    # A tangent is 0.5 % off its circle after 5.7°, at each end of the quarter.
    assert found.chord == approx(2 * radius * np.sin(np.radians(45 + 5.7)), rel=0.03)
    assert round_keel(section) is None


def test_a_round_keel_is_found_and_a_chine_is_no_round():
    section = frame_line(hull("cylinder", 24, 16).skin, 2100, halvings=2)
    assert round_keel(section).radius == approx(shapes.RADIUS, rel=0.01)
    chined = frame_line(hull("planing").skin, 1100, halvings=2)
    assert (bilge(chined), round_keel(chined)) == (None, None)


@pytest.mark.parametrize("seed", range(4))
def test_a_stringer_has_no_gap_where_it_crosses_the_needles_that_frames_leave(seed):
    skin, random = skewed_cylinder(), np.random.default_rng(seed)
    stations = Stations(skin)
    # Each frame just misses a vertex.
    places = np.unique(skin.points[:, 0].round(3))
    for x in random.choice(places[(places > 500) & (places < 3500)], 40, replace=False):
        skin = with_cut(skin, Cut(Plane(0, x + 0.05)), FIRST_CUT)[0]
    for fraction in np.linspace(0.1, 0.9, 9):
        trace = stations.at_girth(fraction)
        marked = with_cut(skin, Cut(trace, (Part.SHELL,), near=trace.near), 9)[0]
        sides = np.flatnonzero(marked.marks.ravel() == 9)
        ends = np.bincount(np.append(marked.starts[sides], marked.ends[sides])) == 2
        assert not (np.abs(marked.points[: len(ends), 0][ends] - 2000) < 1500).any()
