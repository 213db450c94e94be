import numpy as np
import pytest

from meshing.errors import ShapeError
from meshing.mesher.grading import size_faults
from meshing.model.faults import model_faults
from meshing.model.loads import InPlane, LineLoad, Patch
from meshing.model.shapes import Hole, Shape, circle, polygon, rectangle
from tests.meshing.models import CLAMPED, FREE, PINNED, SYMMETRY, model

PLATE = rectangle(400, 800)


def with_holes(*outlines, hatch=True, **options):
    return model(Shape(PLATE, holes=tuple(Hole(each, hatch) for each in outlines)), **options)


def with_regions(*outlines):
    return model(Shape(PLATE, regions=outlines), regions=[8.0] * len(outlines))


def star(points):
    angles = np.linspace(0, 2 * np.pi, points, endpoint=False)
    radii = np.where(np.arange(points) % 2, 400, 300)
    return polygon(list(zip(radii * np.cos(angles), radii * np.sin(angles), strict=True)))


@pytest.mark.parametrize(
    ("panel", "cause"),
    [
        (
            model(polygon([(0, 0), (400, 400), (400, 0), (0, 400)])),
            "crosses itself near (200, 200)",
        ),
        (model(polygon([(0, 0), (100, 100), (300, 300)])), "encloses no area"),
        (model(polygon([(0, 0), (400, 0), (400, 0.01), (0, 400)])), "a side under 0.1 mm"),
        (with_holes(circle(100, (180, 0))), "hole 1 reaches over the panel's edge"),
        (with_holes(circle(100, (150, 0))), "hole 1 reaches over the panel's edge"),
        (with_holes(circle(2000)), "hole 1 reaches over the panel's edge"),
        (with_holes(circle(100, (900, 0))), "hole 1 lies outside"),
        (with_holes(circle(100), circle(100, (60, 0))), "holes 1 and 2 overlap"),
        (with_regions(circle(200), circle(100, (0, 120))), "regions 1 and 2 overlap"),
        (with_regions(circle(200, (0, 900))), "region 1 covers none"),
        (model(PLATE, loads=[Patch(circle(100, (190, 0)), 0.1)]), "patch load 1 is not wholly"),
        (
            with_holes(circle(100), hatch=False, loads=[LineLoad((0, -200), (0, 200), 1.0)]),
            "line load 1 is not wholly",
        ),
        (model(PLATE, loads=[LineLoad((0, 0), (0, 0), 1.0)]), "has no length"),
        (model(PLATE, edges=FREE), "no supports"),
        (model(PLATE, edges=SYMMETRY), "no supports"),
        (model(PLATE, edges=(PINNED, FREE, FREE, FREE)), "free to swing"),
        (model(PLATE, edges=(PINNED, SYMMETRY, FREE, SYMMETRY)), "free to swing"),
        (model(PLATE, edges=(CLAMPED,) * 3), "3 edge supports for 4 sides"),
        (
            model(PLATE, edges=(CLAMPED, SYMMETRY) * 2, loads=[InPlane(n_x=-5.0)]),
            "through the symmetry edges",
        ),
        (model(star(402)), "the limit is 400"),
        (model(star(120)), "the limit is 1,200"),
    ],
)
def test_a_fault_is_named(panel, cause):
    (fault,) = model_faults(panel) or size_faults(panel)
    assert cause in fault


@pytest.mark.parametrize(
    "panel",
    [
        model(PLATE, edges=(CLAMPED, FREE, FREE, FREE)),
        model(PLATE, edges=(PINNED, PINNED, FREE, FREE)),
        with_holes(circle(100), loads=[LineLoad((0, -200), (0, 200), 1.0)]),
        with_regions(rectangle(500, 100), rectangle(500, 100, (0, 100))),
    ],
)
def test_a_sound_model_has_no_faults(panel):
    assert [*model_faults(panel), *size_faults(panel)] == []


def test_all_faults_come_at_once():
    panel = with_holes(circle(100, (900, 0)), circle(100, (190, 0)), edges=FREE)
    assert len(model_faults(panel)) == 3


@pytest.mark.parametrize(
    ("points", "radius", "cause"),
    [
        ([(0, 0), (1, 1)], 0, "three points"),
        ([(0, 0), (100, 0), (100, 0), (0, 100)], 0, "is repeated"),
        ([(0, 0), (100, 0), (100, 60), (0, 60)], 31, "use 30 mm or less"),
    ],
)
def test_an_outline_that_cannot_be_drawn_says_why(points, radius, cause):
    with pytest.raises(ShapeError, match=cause):
        polygon(points, radius)
