"""Each benchmark names the source of its figures."""

from pathlib import Path

import numpy as np
import pytest

from meshing.mesher.grading import mesh_panel
from meshing.mesher.quads import CORNERS, INSIDE, QuadMesh, bilinear
from meshing.solver.linear import LinearSolve
from validation.verification import BENCHMARKS, Figure, laminates, plates, shells
from validation.verification.page import rows

PAGE = Path(__file__).parents[2] / "docs" / "verification.md"


def misses(figures):
    figures = list(figures)
    assert figures
    return [f"{each.quantity}: {each.error:+.3%}" for each in figures if not each.met]


@pytest.mark.parametrize("benchmark", BENCHMARKS, ids=lambda each: each.name)
def test_benchmark_is_met_as_the_manual_says(benchmark):
    figures = benchmark.run()
    assert not misses(figures)
    lines = PAGE.read_text(encoding="utf-8").splitlines()
    start = next(n for n, line in enumerate(lines) if f"(`{benchmark.name}`)" in line)
    for line, row in zip(lines[start:], rows(benchmark, figures), strict=False):
        cells = [cell.strip() for cell in line.split("|")[1:-1]]
        assert (*cells[:3], cells[-1]) == (*row[:3], row[-1]), "run `make docs`"
        # Which of several equal errors is the worst hangs on the last digit.
        printed, fresh = (abs(float(each[-2].split()[0])) for each in (cells, row))
        assert printed == pytest.approx(fresh, abs=0.02, rel=0.1), "run `make docs`"


@pytest.mark.parametrize("ours", [1.011, 0.989, -1.0, float("nan")])
def test_a_figure_can_miss(ours):
    assert not Figure("w", 1.0, ours, 0.01).met


def distorted_and_renumbered(mesh, rng):
    """Inner vertices move by up to a fifth of their shortest edge; all numbers are shuffled."""
    ends = np.roll(mesh.quads, -1, axis=1)
    lengths = np.linalg.norm(mesh.vertices[ends] - mesh.vertices[mesh.quads], axis=2)
    reach = np.full(len(mesh.vertices), np.inf)
    np.minimum.at(reach, mesh.quads, lengths)
    np.minimum.at(reach, ends, lengths)
    reach[mesh.quads[mesh.sides != INSIDE]] = 0
    vertices = mesh.vertices + reach[:, None] * rng.uniform(-0.2, 0.2, mesh.vertices.shape)
    elements = rng.permutation(len(mesh))[:, None]
    starts = (rng.integers(4, size=(len(mesh), 1)) + np.arange(len(CORNERS))) % 4
    quads, sides = mesh.quads[elements, starts], mesh.sides[elements, starts]
    return QuadMesh(
        rng.permutation(len(vertices))[quads], bilinear(vertices[quads]), mesh.regions, sides
    )


@pytest.mark.parametrize(
    "figures", [plates.thin_rectangles, plates.thick_squares, laminates.reddy_squares, shells.roof]
)
def test_benchmark_is_met_on_distorted_renumbered_meshes(figures):
    rng = np.random.default_rng(1)

    def solve(case):
        mesh = distorted_and_renumbered(mesh_panel(case.model, []), rng)
        return LinearSolve(case.model, mesh, 7).solution

    assert not misses(figures(solve))
