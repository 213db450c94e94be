"""Steps and spray rails have sharp corners, but the plating runs on behind them unsupported."""

import numpy as np
import pytest
from pytest import approx

from tests.meshing.hull import hull_shapes as shapes
from tests.meshing.hull.hull_making import cut, from_cad, from_stl
from tests.meshing.hull.hull_shapes import on_vee

BLEMISHES = {
    "step of 3 mm": shapes.stepped(3),
    "step of 50 mm": shapes.stepped(50),
    "rail with one sharp corner": shapes.railed(40),
    "wide rail": shapes.railed(90),
    "rail with three": shapes.vee_with(on_vee(430), on_vee(460, 25), on_vee(460)),
    "fin": shapes.vee_with(on_vee(450)) + shapes.prism(on_vee(450), on_vee(450, 10)),
}


def bottom_widths(hull, **cuts):
    """Of the bottom's panels in plan, from the keel outward."""
    panels = [panel for panel in cut(hull, **cuts).panels if panel.whole.centre[1] < 900]
    return [np.ptp(panel.plating.bounds[:, 1]) for panel in panels]


@pytest.mark.parametrize(
    ("name", "make"),
    [
        *((name, from_stl) for name in BLEMISHES),
        ("step of 3 mm", from_cad),
        ("wide rail", from_cad),
    ],
)
def test_the_bottom_is_carried_over_a_step_or_a_rail_to_the_chine(make, name):
    assert bottom_widths(make(BLEMISHES[name])) == approx([900], abs=1)


@pytest.mark.parametrize("seed", range(12))
def test_no_low_step_or_rail_is_a_support_wherever_it_runs_and_whatever_is_set(seed):
    random = np.random.default_rng(seed)
    size, y = random.uniform(2, 30), random.uniform(300, 600)
    faces = shapes.stepped(size, y) if seed % 2 else shapes.railed(3 * size, y)
    limit = np.radians(random.uniform(5, 30))
    hull = from_stl(faces, *random.integers(2, 12, 2), hard_corner=limit)
    assert bottom_widths(hull) == approx([900], abs=1)


@pytest.mark.parametrize(("depth", "count"), [(95, 1), (120, 3)])
def test_a_step_supports_from_a_depth_of_half_the_panels_width_times_sin_20(depth, count):
    """Derived: level panels of 600 and 650 mm need steps of 103 and 111 mm."""
    top = depth - 400
    faces = shapes.prism((0, -400), (300, -400), (300, top), (950, top), (950, 500))
    assert len(bottom_widths(from_stl(faces, 4, 2))) == count


@pytest.mark.parametrize("faces", [shapes.stepped(3), shapes.railed(40)])
def test_a_stringer_on_it_is_a_support(faces):
    assert bottom_widths(from_stl(faces, 4, 2), y=[450]) == approx([450, 450], abs=1)


@pytest.mark.parametrize("flat", [30, 80])
def test_a_chine_flat_leaves_the_chine_a_support(flat):
    faces = shapes.prism(on_vee(0), on_vee(900), (900 + flat, -100), (1000 + flat, 600))
    assert bottom_widths(from_stl(faces, 4, 2)) == approx([900 + flat])


@pytest.mark.parametrize(("radius", "make"), [(20, from_cad), (120, from_stl)])
def test_a_tight_round_is_a_support_along_its_middle(radius, make):
    bottom, side = cut(make(shapes.bilged(radius)), x=(1000, 2000)).panels[2:4]
    half_round = radius * np.pi / 4
    girths = [2 * (1200 - radius + half_round), 1000 - radius + half_round]
    assert [bottom.whole.area / 1000, side.whole.area / 1000] == approx(
        girths, abs=0.1 * radius + 1
    )
    assert (bottom.name, side.name, side.count) == ("H02-1C", "H02-2", 2)


def test_a_wide_round_and_a_rounded_step_are_no_supports():
    assert len(cut(from_stl(shapes.bilged(300), 4, 8), x=(1000, 2000)).panels) == 3

    def stepped(u, v):
        return shapes.points(4000 * u, 900 * v, -400 + 25 * np.tanh((900 * v - 450) / 15))

    assert len(cut(from_stl([stepped], 4, 200), x=(1000, 2000)).panels) == 3


@pytest.mark.parametrize("width", [65, 100])
def test_a_strake_near_a_stringer_is_no_support(width):
    hull = from_stl(shapes.railed(width, 600 + width), 4, 2)
    assert bottom_widths(hull, x=[1000], y=[450])[:2] == approx([450, 450], abs=1)


def test_a_keels_pad_and_a_transverse_step_leave_the_keel_a_support():
    padded = shapes.prism((0, -380), (60, -380), (900, -40), (1000, 600))
    assert bottom_widths(from_stl(padded, 4, 2)) == approx([120, 840])
    bottom, _ = shapes.vee_with()
    aft = shapes.moved([shapes.part(bottom, (0, 0.5))], shift=(0, 0, 30))

    def riser(u, v):
        return bottom(0.5 + 0 * u, v) + shapes.points(0, 0, 30 * u)

    hull = from_stl([*aft, riser, shapes.part(bottom, (0.5, 1))], 4, 2)
    assert [panel.name for panel in cut(hull).panels] == ["H01-1"]
