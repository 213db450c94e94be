"""NURBS faces, given as plain data, against areas and lengths from geometry."""

import numpy as np
import pytest

from meshing.hull.creases import HARD_CORNER, folds_of, with_corners
from meshing.hull.files.nurbs import NurbsFace
from meshing.hull.files.parts import gathered
from meshing.hull.files.patches import meshed, patches
from meshing.hull.orientation import consistent
from meshing.hull.sewing import sewn
from meshing.hull.skin import CORNER, OPEN
from tests.meshing.hull import hull_shapes as shapes
from tests.meshing.hull import rhino_making as making
from tests.meshing.hull.rhino_making import area_within, line, oval, polygon, swept, trimmed

SQUARE = polygon((0, 0), (1, 0), (1, 1), (0, 1))
WIGLEY = making.through(shapes.wigley()[0])
POINTED = making.through(
    lambda u, v: shapes.points(6e3 * u, 1e3 * v * (1 - u**2), 9e2 * v**2 * (1 - u**3))
)
BOTH_SIDES = making.through(
    lambda u, v: shapes.points(6e3 * u, 1e3 * (2 * v - 1) * (1 - u**2), 9e2 * (2 * v - 1) ** 2)
)
FLAT, WALL = [(0, 0), (400, 0), (800, 0)], [(800, 0), (800, 300), (800, 600)]
CHINES = {
    "degree one": swept([(0, 0), (800, 0), (800, 600)], [0, 0, 1, 2, 2]),
    "full knot": swept(FLAT + WALL[1:], [0, 0, 0, 1, 1, 2, 2, 2]),
    "stacked points": swept([*FLAT, (800, 0), *WALL], [0, 0, 0, 0, 1, 2, 3, 4, 4, 4, 4]),
}


def parts_of(*faces, size=250.0):
    return [meshed(p, size, face.is_reversed) for face in faces for p in patches(face, size)]


def skin_of(*faces, size=250.0):
    skin, lost = gathered(parts_of(*faces, size=size))
    assert not lost
    return skin


def corners_and_rim(skin):
    skin = with_corners(consistent(sewn(skin, skin.size / 3000)), HARD_CORNER)
    lengths = np.bincount(skin.marks.ravel(), skin.lengths / skin.sharers, OPEN + 1)
    return lengths[CORNER], lengths[OPEN]


@pytest.mark.parametrize(
    ("surface", "loops"),
    [
        (WIGLEY, [SQUARE, oval((0.3, 0.5), (0.05, 0.2), -1), oval((0.7, 0.5), (0.002, 0.02), -1)]),
        (WIGLEY, [polygon((0, 0), (1, 0.99), (1, 1))]),
        (POINTED, [polygon((0.1, 0.05), (1, 0.3), (1, 0.9), (0.1, 0.95))]),
        (BOTH_SIDES, [polygon((0.1, 0.05), (1, 0.1), (1, 0.9), (0.1, 0.95))]),
    ],
    ids=["holes", "sliver", "collapsed side", "stem where the surface meets itself"],
)
def test_a_trimmed_face_has_the_area_of_greens_theorem(surface, loops):
    area = skin_of(trimmed(surface, *loops)).areas.sum()
    assert area == pytest.approx(area_within(surface, *loops), rel=2e-4)


def test_corners_and_middles_lie_on_the_surface():
    skin = skin_of(trimmed(WIGLEY, oval((0.5, 0.5), (0.4, 0.4))))
    sides = np.arange(3 * len(skin))
    for share, allowed in ((0.0, 1e-6), (0.5, 1e-6), (0.25, 0.3)):
        x, y, z = skin.along(sides, share).T
        assert np.abs(y - shapes.wigley_y(x, z)).max() < allowed
    assert not skin.sags.any()


@pytest.mark.parametrize(("low", "high"), [(0, 1), (0.75, 1), (0, 0.25)])
def test_edges_on_the_seam_of_a_closed_surface(low, high):
    """Three fifths of a tube's length, and whole quarters of its girth."""
    loop = polygon((0, low), (0.6, low), (0.6, high), (0, high))
    skin = skin_of(trimmed(making.tube(500), loop, count=200))
    assert skin.areas.sum() == pytest.approx(1000 * np.pi * 2400 * (high - low), rel=1e-4)


def test_a_periodic_surface_closes():
    """A uniform cubic on a regular octagon has its knots at (2 + cos 45°) / 3 of the radius."""
    angles = np.arange(11) * np.pi / 4
    skin = skin_of(
        NurbsFace(swept(500 * np.c_[np.cos(angles), np.sin(angles)], np.arange(15), 1000))
    )
    girth = 1000 * np.pi * (2 + 0.5**0.5) / 3
    assert corners_and_rim(skin) == pytest.approx((0, 2 * girth), rel=5e-3)


@pytest.mark.parametrize("surface", CHINES.values(), ids=CHINES)
def test_a_crease_in_one_surface_is_a_corner(surface):
    """Two trapezoids, which meet at a right angle along 3200 mm."""
    rim = [
        (0, 0, 0),
        (3000, 0, 0),
        (3500, 800, 0),
        (2000, 800, 600),
        (500, 800, 600),
        (300, 800, 0),
    ]
    edge = making.nurbs(rim + rim[:1], [0, *range(7), 6])
    skin = skin_of(NurbsFace(surface, (((edge, False),),)))
    assert skin.areas.sum() == pytest.approx(3100 * 800 + 2350 * 600, rel=1e-4)
    assert corners_and_rim(skin)[0] == pytest.approx(3200, abs=1)
    assert folds_of(skin, skin.pairs).max() < 1e-3


@pytest.mark.parametrize("seed", range(3))
def test_the_halves_of_a_split_surface_sew_together(seed):
    random = np.random.default_rng(seed)
    surface = [WIGLEY, POINTED, making.tube(400)][seed]
    (a, b), swing = random.uniform(0.3, 0.7, 2), random.uniform(-0.25, 0.25)

    def cut(t):
        return np.column_stack([a + (b - a) * t + swing * np.sin(2 * np.pi * t), t])

    aft = [line((0, 0), (a, 0)), cut, line((b, 1), (0, 1)), line((0, 1), (0, 0))]
    fore = [*polygon((a, 0), (1, 0), (1, 1), (b, 1))[:3], lambda t: cut(1 - t)]
    halves = skin_of(*(trimmed(surface, loop, count=200) for loop in (aft, fore)))
    whole = skin_of(NurbsFace(surface))
    assert halves.areas.sum() == pytest.approx(whole.areas.sum(), rel=1e-4)
    assert corners_and_rim(halves) == pytest.approx(corners_and_rim(whole), abs=30)


@pytest.mark.parametrize(
    "loops",
    [
        [SQUARE[:3]],
        [oval((0.5, 0.5), (0.4, 0.4), -1)],
        [polygon((0, 0), (1, 0), (0.2, 1), (0.8, 1))],
        [SQUARE, oval((0.5, 0.5), (0.2, 0.2))],
    ],
    ids=["open", "backwards", "crossed", "hole that is no hole"],
)
def test_a_face_with_bad_loops_is_lost_whole(loops):
    [lost] = parts_of(trimmed(swept([(0, 0), (1000, 0)], [0, 0, 1, 1]), *loops))
    assert np.ptp(lost.bounds, axis=0) == pytest.approx([4000, 1000, 0], rel=0.21)
    assert lost.area > 2e6


def test_an_edge_far_from_its_surface_loses_the_face():
    lifted = np.eye(4)
    lifted[1, 3] = 100
    loops = trimmed(WIGLEY, oval((0.5, 0.5), (0.3, 0.3))).transformed(lifted).loops
    [lost] = parts_of(NurbsFace(WIGLEY, loops))
    assert "does not lie on its surface" in lost.why
