"""Curved panels."""

import math
from collections.abc import Iterator

from meshing.model.loads import Weight
from meshing.model.shapes import Shape, cambered, rectangle
from validation.verification.benchmark import Benchmark, Figure
from validation.verification.plates import Solver, as_checked
from validation.verification.specimens import FREE, SIMPLE, isotropic, read, specimen


def cylinder(radius: float, arc: float, length: float) -> Shape:
    outline = rectangle(2 * radius * math.sin(arc / 2), length)
    return Shape(outline, cambered(outline, radius * (1 - math.cos(arc / 2))))


def roof(solve: Solver = as_checked) -> Iterator[Figure]:
    """A simple edge holds the deflection and the motion along it, and so is a diaphragm."""
    shape = cylinder(25.0, math.radians(80), 50.0)
    edges = (SIMPLE, FREE, SIMPLE, FREE)
    case = specimen(isotropic(0.25, 4.32e8, 0.0), shape, 0.0, edges, loads=(Weight(90.0),))
    middle = read(solve(case), (shape.outline.polygon.bounds[2], 0))
    yield Figure("sag at the middle of a free edge", 0.3024, middle.displacement[0, 2], 0.01)


BENCHMARKS = (
    Benchmark(
        "roof", "Scordelis-Lo roof", "The customary target of the shell obstacle course", roof
    ),
)
