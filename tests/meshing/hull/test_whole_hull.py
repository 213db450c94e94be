"""Sewing, turning and mirroring, and which of a hull's own edges support it."""

import numpy as np
import pytest
from pytest import approx

from meshing.hull.errors import HullError
from meshing.hull.skin import CORNER, OPEN
from tests.meshing.hull import hull_shapes as shapes
from tests.meshing.hull.hull_making import by_name, cut, from_cad, from_stl, sizes, total_area


def marked_length(skin, mark):
    return (skin.lengths / skin.sharers)[skin.marks.ravel() == mark].sum()


def vee(deadrise_aft, deadrise_fore=None):
    """A bottom 500 wide a side, whose keel folds by twice its deadrise."""
    ends = np.radians([deadrise_aft, deadrise_aft if deadrise_fore is None else deadrise_fore])

    def face(u, v):
        angle = ends[0] + (ends[1] - ends[0]) * u
        return shapes.points(3000 * u, 500 * v * np.cos(angle), 500 * v * np.sin(angle) - 300)

    return [face]


@pytest.mark.parametrize("seed", range(10))
def test_loose_flipped_faces_become_one_skin_that_faces_the_water(seed):
    skin = from_stl(shapes.loosened(shapes.wigley(), seed), 30, 8).skin
    assert (skin.normals[:, 1] * skin.centres[:, 1] > 0)[np.abs(skin.centres[:, 1]) > 1].all()
    # The keel and both stems are corners, and both sheers, parabolas of 8208.5 mm, are open.
    assert marked_length(skin, CORNER) == approx(8000 + 2 * 900, rel=0.01)
    assert marked_length(skin, OPEN) == approx(2 * 8208.5, rel=0.002)
    across = np.prod(np.sign(skin.centres[skin.pairs // 3, 1]), axis=0) < 0
    assert (skin.marks.ravel()[skin.pairs[0, across]] == CORNER).all()


@pytest.mark.parametrize("make", [from_cad, from_stl])
def test_a_seam_is_no_support(make):
    [face] = vee(0)
    [panel] = cut(make(shapes.loosened([face], seed=3, gap=0))).panels
    assert sizes(panel) == approx((1000, 3000, 0, 0), abs=0.5)
    assert panel.plate.supports == (OPEN,) * 4


def test_a_starboard_half_is_mirrored_too():
    hull = from_stl(shapes.moved(shapes.planing(), np.diag([1, -1, 1])))
    assert hull.is_half
    assert [panel.whole.centre[1] > -1 for panel in cut(hull).panels] == [True] * 3


@pytest.mark.parametrize(
    ("deadrise", "limit", "names"),
    [(9, 20, ["H01-1C"]), (10, 20, ["H01-1"]), (12, 30, ["H01-1C"]), (6, 10, ["H01-1"])],
)
def test_a_fold_supports_the_plating_from_the_limit_on(deadrise, limit, names):
    hull = from_stl(vee(deadrise), hard_corner=np.radians(limit))
    assert list(by_name(cut(hull))) == names


def test_a_low_limit_does_not_turn_facets_into_panels():
    """These facets fold by 11.25°, and the cylinder that they stand for has no corner."""
    hull = from_stl(shapes.cylinder(), 4, 8, hard_corner=np.radians(10))
    assert marked_length(hull.skin, CORNER) == 0


@pytest.mark.parametrize("make", [from_cad, from_stl])
def test_a_corner_that_fades_out_supports_only_the_bays_in_which_it_mostly_stands(make):
    """The fold falls evenly from 48° to 0°. Two thirds through each bay it is 37.3° and 19.2°."""
    panels = by_name(cut(make(vee(24, 0)), x=(1000, 2200)))
    assert list(panels) == ["H01-1", "H02-1C", "H03-1C"]
    assert np.degrees(panels["H01-1"].least_fold) == approx(37.3, abs=1.2)
    assert [panel.is_carried_over for panel in panels.values()] == [False, True, False]


def test_a_stringer_on_a_shallow_corner_makes_it_sure():
    assert np.degrees(cut(from_stl(vee(12))).panels[0].least_fold) == approx(24)
    assert cut(from_stl(vee(12)), y=[0]).panels[0].least_fold == np.pi


def test_a_gap_is_refused_until_it_is_sewn():
    [face] = vee(20)
    apart = [shapes.part(face, (0, 0.499)), shapes.part(face, (0.501, 1))]
    with pytest.raises(HullError, match=r"miss each other by up to 6.0 mm.*sewing_mm = 8"):
        from_stl(apart)
    [panel] = cut(from_stl(apart, tolerance=8)).panels
    assert sizes(panel) == approx((500, 3000, 0, 0), rel=0.005, abs=0.1)


def test_a_face_that_is_there_twice_counts_once():
    bottom, side, transom = shapes.planing()
    hull = from_cad([bottom, side, side, transom])
    assert [body.name for body in hull.bodies] == ["plating 1", "duplicate 1"]
    assert hull.skin.areas.sum() == approx(2 * shapes.area(shapes.planing()), rel=1e-3)


def test_a_hull_beside_its_centreline_is_refused():
    with pytest.raises(HullError, match=r"from y = -?0\.00\d to 1\.60\d m.*centreline_y_m = 0.8"):
        from_stl(shapes.moved(shapes.both_sides(shapes.wigley()), shift=(0, 800, 0)))


def test_a_closing_face_in_the_centre_plane_is_left_out_and_told():
    def closing(u, v):
        return shapes.points(8000 * u, 0.0, 900 * v - 500)

    hull = from_stl([*shapes.wigley(), closing])
    # 8 × 0.9 m, and one facet of 333 × 62.5 mm / 2 where the keel meets a stem.
    assert hull.warnings == ("7.21 m² of faces in the centre plane are left out: not plating",)
    assert hull.skin.areas.sum() == approx(2 * shapes.area(shapes.wigley()), rel=0.002)


def test_a_sliver_is_merged_into_the_panel_beside_it():
    panelling = cut(from_stl(vee(20)), x=(1000, 2990))
    assert [sizes(panel)[1] for panel in panelling.panels] == approx([1000, 2000], rel=0.001)
    [sliver] = panelling.slivers
    assert (sliver.area, sliver.host) == (approx(10 * 500), 1)


def test_a_sliver_between_corners_is_listed_with_its_area():
    def rail(u, v):
        return vee(20)[0](u, 1 + 0 * v) + shapes.points(0, 0, 25 * v)

    panelling = cut(from_stl([*vee(20), rail], 6, 1))
    [sliver] = panelling.slivers
    assert (sliver.area, sliver.host) == (approx(25 * 3000), -1)
    assert total_area(panelling) + 2 * sliver.area == approx(2 * 525 * 3000)


def test_an_opening_becomes_a_hole():
    [face] = vee(0)
    steps = [(0, 0.4), (0.4, 0.6), (0.6, 1)]
    pieces = [shapes.part(face, u, (0.4 * (u == steps[1]), 1)) for u in steps]
    [panel] = cut(from_stl(pieces, 4, 4)).panels
    [hole] = panel.plate.shape.holes
    assert hole.outline.polygon.area == approx(600 * 400, rel=0.001)
    assert sizes(panel) == approx((1000, 3000, 0, 0), abs=0.5)


def test_a_filleted_corner_at_the_rim_does_not_ripple_the_panel():
    """The panel ends half way round a fillet of 20 mm, 5.9 mm above its flat."""
    hull = from_cad(shapes.bilged(20))
    plate = by_name(cut(hull, x=(1000,), y=(700, 1180 + 20 * np.sin(np.pi / 4))))["H01-2"].plate
    assert plate.shape.surface.curvature < 1e-6
    assert plate.misfit.rim == approx(20 * (1 - np.cos(np.pi / 4)), abs=0.3)
