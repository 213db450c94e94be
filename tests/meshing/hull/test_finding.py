"""The outer skin among all else in a file. Expected areas are those of the faces given."""

import numpy as np
import pytest
from pytest import approx

from meshing.hull.errors import HullError
from meshing.hull.finding.bodies import Overrules
from meshing.hull.floating import afloat, afloat_with
from meshing.hull.form import is_multihull, openings
from meshing.hull.skin import UNSURE
from tests.meshing.hull import hull_shapes as shapes
from tests.meshing.hull import real_shapes as real
from tests.meshing.hull.hull_making import cut, from_cad, from_stl

KEEL = real.box((3200, -80, -1700), (4800, 80, -300))
RUDDER = real.box((500, -30, -1200), (900, 30, 100))
MAST = real.box((4510, -60, 890), (4700, 60, 12000))
CLEAT = real.box((7000, 100, 900), (7150, 140, 950))
WATER = [lambda u, v: shapes.points(20000 * u - 5000, 16000 * v - 8000, 0.0)]
SAIL = [
    lambda u, v: shapes.points(4500 - 3500 * u * (1 - 0.9 * v), 400 * u * (1 - v), 1800 + 9000 * v)
]
BULKHEADS = real.bulkhead(2500) + real.bulkhead(5000)
IN_BAYS = [face for ends in ((0, 2500), (2500, 5000), (5000, 8000)) for face in real.shell(0, ends)]

# The file's faces, those of its port plating, and the kinds of what is left out.
FILES = {
    "filleted fin": (real.with_fin(fillet=60), real.shell(), {"appendage"}),
    "bilge keels": (
        real.closed() + real.box((3200, 600, -1300), (4500, 700, -100)),
        real.closed(),
        {"appendage"},
    ),
    "wall of 4 mm": (real.closed() + real.closed(4), real.closed(), {"inner skin"}),
    "open solid": (
        real.open_top() + real.open_top(12) + real.gunwale(12),
        real.open_top(),
        {"inner skin"},
    ),
    "half with whole parts": (
        real.closed() + KEEL + RUDDER + MAST + CLEAT,
        real.closed(),
        {"appendage", "fitting"},
    ),
    "whole, rigged and afloat": (
        shapes.both_sides(real.closed() + real.cabin()) + KEEL + MAST + SAIL + WATER,
        real.closed() + real.cabin(),
        {"appendage", "fitting"},
    ),
    "bulkheads and a sole": (
        real.shell() + BULKHEADS + real.deck(top=0.6, x_range=(2600, 4900)),
        real.shell(),
        {"inner structure"},
    ),
    "bulkheads on seams": (
        IN_BAYS + BULKHEADS + real.deck(),
        real.shell() + real.deck(),
        {"inner structure"},
    ),
    "deck inside a bulwark": (
        real.open_top() + real.deck(top=1.45),
        real.open_top() + real.deck(top=1.45),
        set(),
    ),
}


def left_out(hull):
    return {body.kind.words for body in hull.bodies if not body.is_kept} - {"duplicate"}


@pytest.mark.parametrize(
    ("name", "make"),
    [*((name, from_stl) for name in FILES), ("filleted fin", from_cad), ("open solid", from_cad)],
)
def test_only_the_outer_skin_is_kept(name, make):
    faces, plating, kinds = FILES[name]
    hull = make(faces)
    # The rim of an open solid, 12 mm by 21 m, is plating too.
    assert hull.skin.areas.sum() == approx(2 * shapes.area(plating), rel=0.01)
    assert left_out(hull) == kinds
    assert not (hull.skin.marks == UNSURE).any()


@pytest.mark.parametrize("seed", range(5))
def test_a_loose_keel_of_any_size_and_place_is_left_out(seed):
    random = np.random.default_rng(seed)
    x, y = random.uniform(1500, 5000), random.choice([0, 600])
    chord, width, depth = random.uniform((300, 10, 900), (2000, 150, 2000))
    keel = real.box((x, y - width, -depth), (x + chord, y + width, 0), [(2, 1)] * (seed % 2))
    hull = from_stl(shapes.both_sides(real.shell()) + keel, 16, 8)
    assert hull.skin.areas.sum() == approx(2 * shapes.area(real.shell()), rel=0.002)


def test_a_fine_bow_and_a_deep_vee_are_no_appendages():
    for faces in (shapes.wigley(), shapes.planing(), real.vee((0, 0), (500, 900), (1100, 1500))):
        assert [body.name for body in from_stl(faces).bodies] == ["plating 1"]


def test_the_user_may_keep_a_part_or_leave_one_out():
    faces = real.closed() + real.cabin() + KEEL
    hull = from_stl(faces, 12, 6, overrules=Overrules(["Appendage *"], ["plating 2"]))
    kept = {body.name: body.is_kept for body in hull.bodies}
    assert kept == {"plating 1": True, "plating 2": False, "appendage 1": True}
    with pytest.raises(HullError, match="The file has plating 1, plating 2"):
        from_stl(faces, 12, 6, overrules=Overrules(keep=["keel"]))


def test_a_round_bottom_that_stops_short_of_the_centreline_is_not_supported_there():
    hull = from_stl(real.shell(first_angle=lambda x: np.arcsin(20 / real.half_beam(x))))
    assert "carried across" in hull.warnings[0]
    assert cut(hull, x=(3000, 4000), y=(600,)).panels[2].name == "H02-1C"


def test_an_open_edge_beside_a_lost_face_is_no_sure_support():
    bottom, side = real.plain_vee()
    pieces = [bottom, shapes.part(side, (0, 0.4)), shapes.part(side, (0.6, 1))]
    hull = from_stl(pieces, 5, 2, lost=[np.array([[2800, 1000, 384], [4200, 1150, 1250.0]])])
    doubted = [panel.name for panel in cut(hull, x=(2000, 5000)).panels if panel.ends_on_a_gap]
    assert doubted == ["H02-1", "H02-2", "H02-3"]


def test_a_wigley_hull_floats_as_its_formula_says():
    """Its volume is 4/9 L B T, and above the waterline it is wall-sided with an area of 2/3 L B."""
    skin = from_stl(shapes.wigley()).skin
    found, mass = afloat(skin), 1025 * 4 / 9 * 8 * 1.6 * 0.5
    assert (found.displacement_kg, found.draught, found.length) == approx((mass, 500, 8000), 0.003)
    assert afloat_with(skin, mass + 1025 * 2 / 3 * 8 * 1.6 * 0.1).height == approx(100, abs=1.5)
    assert afloat_with(skin, 10 * mass) is None


def test_multihulls_are_told_from_hulls_with_reverse_chines_or_bars():
    one = shapes.both_sides(shapes.wigley())
    float_ = shapes.moved(one, np.diag([0.8, 0.35, 0.6]), (500, 2500, 350))
    assert is_multihull(from_stl(shapes.both_sides(shapes.moved(one, shift=(0, 2000, 0)))))
    assert is_multihull(from_stl(one + shapes.both_sides(float_), 12, 4))
    for faces in (
        real.vee((0, -400), (800, 60), (1000, 10), (1100, 900)),
        shapes.moved(real.plain_vee(keel_y=lambda x: 110), shift=(0, 0, -450)),
    ):
        assert not is_multihull(from_stl(faces, 4, 2))


def test_an_open_deck_and_an_open_stern_are_measured():
    closed, bare = (openings(from_stl(faces).skin) for faces in (real.closed(), real.shell()))
    assert (closed.deck_share, closed.stern_mm) == (0, 0)
    assert (bare.deck_share, bare.stern_mm) == (1, approx(2 * real.half_beam(0), rel=0.01))


def on_bottom(y):
    return y, 0.384 * y


@pytest.mark.parametrize(("inner_to", "outer_from"), [(480, 540), (300, 700), (580, 460)])
def test_the_edges_of_a_wide_gap_or_an_overlap_are_no_sure_supports(inner_to, outer_from):
    outer = real.vee(on_bottom(outer_from), on_bottom(1000), (1150, 1250))
    inner = shapes.moved(real.vee((0, 0), on_bottom(inner_to)), np.diag([0.99, 1, 1]), (35, 0, 0))
    hull = from_stl(shapes.moved(inner + outer, shift=(0, 0, -450)), 8, 2)
    bay = [panel for panel in cut(hull, x=(3000, 4000)).panels if "02" in panel.name]
    assert [panel.ends_on_a_gap for panel in bay] == [True, True, False]


def test_untrimmed_surfaces_are_kept_and_support_each_other():
    faces = real.vee((0, 0), on_bottom(1050)) + real.vee((991, 334), (1150, 1250))
    hull = from_stl(shapes.moved(faces, shift=(0, 0, -450)), 8, 2)
    assert (left_out(hull), (hull.skin.marks == UNSURE).any()) == (set(), False)
    # A triangle of 1 m by 0.384 m, and a trapezium 66 mm deep, on each side.
    assert afloat(hull.skin).displacement_kg == approx(1025 * 14 * (0.192 + 0.066), rel=0.02)


def test_a_seacocks_hole_is_closed():
    bottom, side = real.plain_vee()
    steps = [(0, 0.5), (0.5, 0.507), (0.507, 1)], [(0, 0.4), (0.4, 0.45), (0.45, 1)]
    faces = [shapes.part(bottom, u, v) for u in steps[0] for v in steps[1]]
    del faces[4]
    hull = from_stl([*faces, side], 2, 2)
    assert hull.skin.areas.sum() == approx(2 * shapes.area([bottom, side]), rel=1e-5)
    assert not any(panel.plate.shape.holes for panel in cut(hull).panels)


@pytest.mark.parametrize(
    ("inner", "outer"),
    [
        ([(0, 0), (600, 230)], [(660, 226), (660, 253), (1000, 384), (1150, 1250)]),
        ([(0, 0), (850, 326)], [(1000, 316), (1150, 1250)]),
    ],
)
def test_a_missing_face_of_a_strake_or_a_chine_flat_makes_no_support(inner, outer):
    hull = from_stl(shapes.moved(real.vee(*inner) + real.vee(*outer), shift=(0, 0, -450)), 8, 2)
    bay = [panel for panel in cut(hull, x=(3000, 4000)).panels if "02" in panel.name]
    assert [panel.ends_on_a_gap for panel in bay[:2]] == [True, True]


def test_the_wedge_of_a_chine_under_a_low_deck_is_no_appendage():
    def taper(face):
        return lambda u, v: face(u, v) * shapes.points(1, np.interp(u, (0.6, 1), (1, 0.08)), 1)

    faces = map(taper, real.vee((0, 0), (1000, 384), (1150, 650), (0, 650)))
    assert left_out(from_stl(list(faces), 30, 6)) == set()


def test_a_cockpit_between_narrow_side_decks_is_no_appendage():
    side = (0, 0), (1000, 384), (1150, 1250), (700, 1250)
    faces = real.vee(*side) + real.box((300, 0, 700), (2000, 700, 1250), [(1, 0), (2, 1)])
    for ends in ((0, 300), (2000, 7000)):
        faces += [shapes.part(real.vee((700, 1250), (0, 1250))[0], np.divide(ends, 7000))]
    assert left_out(from_stl(faces, 24, 8)) == set()
