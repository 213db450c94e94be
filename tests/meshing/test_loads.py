"""Each kind of load, against Navier's series or against statics."""

import numpy as np
import pytest
from pytest import approx

from meshing.model.loads import InPlane, LineLoad, Patch, Pressure
from meshing.model.shapes import Hole, Shape, cambered, circle, polygon, rectangle
from tests.meshing.models import (
    CLAMPED,
    PRESSURE,
    SIMPLE,
    model,
    read,
    rigidity,
    shear_stiffness,
    solved,
)

B, L = 400.0, 600.0
PLATE = rectangle(B, L, centre=(B / 2, L / 2))
M, N = np.meshgrid(np.arange(1, 200), np.arange(1, 200))
ALONG_X, ALONG_Y = M * np.pi / B, N * np.pi / L


def navier(amplitudes, x, y):
    """The deflection of the simply supported Mindlin plate under a load's sine series."""
    waves = ALONG_X**2 + ALONG_Y**2
    flexibility = 1 / (rigidity(5.0) * waves**2) + 1 / (shear_stiffness(5.0) * waves)
    return 4 / B / L * (amplitudes * flexibility * np.sin(ALONG_X * x) * np.sin(ALONG_Y * y)).sum()


def between(wave, start, end):
    return (np.cos(wave * start) - np.cos(wave * end)) / wave


@pytest.mark.parametrize(
    ("load", "amplitudes"),
    [
        (Pressure(0.0, (0.0, 1e-5)), -1e-5 * L * (-1.0) ** N / ALONG_Y * between(ALONG_X, 0, B)),
        (
            Patch(rectangle(100, 60, centre=(120, 400)), 0.2),
            0.2 * between(ALONG_X, 70, 170) * between(ALONG_Y, 370, 430),
        ),
        (
            LineLoad((150, 100), (150, 350), 3.0),
            3.0 * np.sin(ALONG_X * 150) * between(ALONG_Y, 100, 350),
        ),
    ],
    ids=["hydrostatic", "patch", "line"],
)
def test_deflections_follow_navier_s_series(load, amplitudes):
    points = [(200, 300), (100, 450), (300, 120)]
    found = read(solved(model(PLATE, edges=SIMPLE, loads=[load]), 4), *points).deflection
    assert found == approx([navier(amplitudes, *point) for point in points], rel=1e-3)


def test_a_hatch_passes_its_force_and_its_moment_to_the_rim():
    opening = polygon([(100, 100), (300, 150), (150, 400)], corner_radius=20)
    forces = {}
    for hatch in (True, False):
        solve = solved(model(Shape(PLATE, holes=(Hole(opening, hatch),))), 4)
        plating = np.unique(solve.space.elements)
        pushes = solve.forces.nodal()[plating, 2]
        forces[hatch] = np.array([pushes.sum(), *(pushes @ solve.space.plan[plating])])
    assert forces[True] == approx(PRESSURE * B * L * np.array([1, B / 2, L / 2]), rel=1e-6)
    on_hatch = PRESSURE * opening.polygon.area * np.array([1, *opening.polygon.centroid.coords[0]])
    assert forces[True] - forces[False] == approx(on_hatch, rel=1e-4)


def test_a_round_hatch_loads_its_rim_evenly():
    shape = Shape(circle(400), holes=(Hole(circle(160)),))
    angles = np.linspace(0, 2 * np.pi, 9)[:-1] + 0.3
    ring = 120 * np.column_stack([np.cos(angles), np.sin(angles)])
    shear = np.linalg.norm(read(solved(model(shape)), *ring).resultants[:, 6:], axis=1)
    assert shear == approx(PRESSURE * 120 / 2, rel=0.005)


@pytest.mark.parametrize("edge", [CLAMPED, SIMPLE])
def test_in_plane_loads_pass_through_whatever_holds_the_edges(edge):
    outline = polygon([(0, 0), (400, 0), (300, 500), (50, 600)])
    panel = model(outline, edges=edge, loads=[InPlane(-30.0, 10.0, 5.0)])
    # Assumed strains hold a uniform state exactly only in parallelograms.
    coarse, fine = (
        np.abs(solved(panel, order).resultants[..., :3] - (-30, 10, 5)).max() / 30
        for order in (3, 5)
    )
    assert fine < min(coarse / 10, 1e-3)


def test_pressure_on_a_curved_panel_sums_to_that_on_its_plan():
    outline = rectangle(B, L)
    panel = model(Shape(outline, cambered(outline, 80, -40)), thickness=2.0)
    solve = solved(panel, 4)
    # The wet face is larger than the mid-surface by at most t/2R.
    total = solve.forces.nodal()[:, :3].sum(axis=0)
    assert total == approx([0, 0, PRESSURE * B * L], rel=panel.shape.surface.curvature, abs=1e-6)
    assert solve.equilibrium_error < 1e-8
