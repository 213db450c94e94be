"""Isotropic plates with ν = 0.3. Figures are w·D/(q·b⁴), M/(q·b²) and Q/(q·b)."""

import math
from collections.abc import Callable, Iterator

from meshing.model.loads import InPlane
from meshing.model.shapes import Hole, Shape, circle, polygon, rectangle
from meshing.solver.solution import Solution
from validation.case import PanelCase
from validation.verification.benchmark import Benchmark, Figure
from validation.verification.specimens import (
    CLAMPED,
    FREE,
    SIMPLE,
    isotropic,
    read,
    refined,
    rigidity,
    specimen,
)

Solver = Callable[[PanelCase], Solution]

_B, _KPA, _Q = 1000.0, 1.0, 1e-3
_BENDING, _SHEAR = 0.002, 0.01

# l/b: w, Mx and My at the centre, M at the long and the short edge, Q at both.
_CLAMPED = {
    1.0: (0.001265319, 0.022905, 0.022905, -0.051334, -0.051334, 0.4413, 0.4413),
    1.2: (0.001724871, 0.029972, 0.022840, -0.063898, -0.055408, 0.4862, 0.4599),
    1.5: (0.002196522, 0.036771, 0.020268, -0.075659, -0.057024, 0.5143, 0.4654),
    2.0: (0.002532956, 0.041155, 0.015808, -0.082866, -0.056987, 0.5160, 0.4639),
    3.0: (0.002617229, 0.041901, 0.012693, -0.083777, -0.056886, 0.5026, 0.4634),
}
_SIMPLE = {
    1.0: (0.004062353, 0.047886, 0.047886, None, None, 0.3377, 0.3377),
    1.2: (0.005650530, 0.062682, 0.050081, None, None, 0.3794, 0.3530),
    1.5: (0.007724022, 0.081160, 0.049843, None, None, 0.4238, 0.3640),
    2.0: (0.010128663, 0.101683, 0.046350, None, None, 0.4650, 0.3697),
    3.0: (0.012232811, 0.118861, 0.040627, None, None, 0.4927, 0.3712),
}
# t/b: w simply supported; then clamped w, M at the centre, M and Q at the edge.
_THICK = {
    0.001: (0.00406237, 0.00126534, 0.022905, -0.05133, 0.441),
    0.01: (0.00406446, 0.00126786, 0.022909, -0.05131, 0.439),
    0.05: (0.00411498, 0.00132726, 0.022999, -0.05078, 0.4288),
    0.1: (0.00427284, 0.00150463, 0.023200, -0.04937, 0.4122),
    0.2: (0.00490431, 0.00217216, 0.023575, -0.04625, 0.3821),
}
_NAMES = (
    "w",
    "Mx centre",
    "My centre",
    "M long edge",
    "M short edge",
    "Q long edge",
    "Q short edge",
)


def as_checked(case: PanelCase) -> Solution:
    return refined(case).solution


def _figures(
    label: str, case: PanelCase, expected: tuple[float | None, ...], solve: Solver
) -> Iterator[Figure]:
    samples = read(solve(case), (0, 0), (_B / 2, 0), (0, case.plating.l_mm / 2))
    moments, shears = samples.resultants[:, 3:5] / (_Q * _B**2), samples.resultants[:, 6:] / _Q / _B
    deflection = samples.deflection[0] * rigidity(case.plating.laminate) / (_Q * _B**4)
    ours = (deflection, *moments[0], moments[1, 0], moments[2, 1], -shears[1, 0], -shears[2, 1])
    for name, reference, value in zip(_NAMES, expected, ours, strict=True):
        if reference is not None:
            yield Figure(f"{label}: {name}", reference, value, _SHEAR if "Q" in name else _BENDING)


def thin_rectangles(solve: Solver = as_checked) -> Iterator[Figure]:
    for edge, table in ((CLAMPED, _CLAMPED), (SIMPLE, _SIMPLE)):
        for ratio, expected in table.items():
            case = specimen(isotropic(_B / 1000), Shape(rectangle(_B, ratio * _B)), _KPA, edge)
            yield from _figures(f"{edge.kind}, l/b {ratio:g}", case, expected, solve)


def thick_squares(solve: Solver = as_checked) -> Iterator[Figure]:
    for ratio, (simple, clamped, centre, edge, shear) in _THICK.items():
        for support, expected in (
            (SIMPLE, (simple, None, None, None, None, None, None)),
            (CLAMPED, (clamped, centre, None, edge, None, shear, None)),
        ):
            case = specimen(isotropic(ratio * _B), Shape(rectangle(_B, _B)), _KPA, support)
            yield from _figures(f"{support.kind}, t/b {ratio:g}", case, expected, solve)


def _circle() -> Iterator[Figure]:
    radius = _B / 2
    for thickness in (radius / 100, radius / 5):
        laminate = isotropic(thickness)
        samples = read(as_checked(specimen(laminate, Shape(circle(_B)), _KPA)), (0, 0), (radius, 0))
        centre, edge = samples.resultants
        sag = _Q * radius**4 / (64 * rigidity(laminate))
        sag += _Q * radius**2 / (4 * laminate.shear_stiffness[0, 0])
        for name, reference, ours in (
            ("w, mm", sag, samples.deflection[0]),
            ("M centre, N·mm/mm", 1.3 * _Q * radius**2 / 16, centre[3]),
            ("M edge, N·mm/mm", -_Q * radius**2 / 8, edge[3]),
            ("Q edge, N/mm", -_Q * radius / 2, edge[6]),
        ):
            yield Figure(f"a/t {radius / thickness:g}: {name}", reference, ours, 0.01)


def _rhombus() -> Iterator[Figure]:
    laminate = isotropic(_B / 1000)
    table = {30: (0.000407845, 0.0190620, 0.0108573), 60: (0.002560099, 0.0425341, 0.0332913)}
    for angle, expected in table.items():
        x, y = _B * math.sin(math.radians(angle / 2)), _B * math.cos(math.radians(angle / 2))
        shape = Shape(polygon([(x, 0), (0, y), (-x, 0), (0, -y)]))
        centre = read(as_checked(specimen(laminate, shape, _KPA, SIMPLE)), (0, 0))
        deflection = centre.deflection[0] * rigidity(laminate) / (_Q * _B**4)
        ours = (deflection, *centre.resultants[0, 3:5] / (_Q * _B**2))
        for name, reference, value in zip(("w", "M max", "M min"), expected, ours, strict=True):
            yield Figure(f"{angle}°: {name}", reference, value, 0.02)


def _hole_in_tension() -> Iterator[Figure]:
    diameter, force = _B / 40, 100.0
    shape = Shape(rectangle(_B, _B), holes=(Hole(circle(diameter)),))
    edges = (FREE, SIMPLE, FREE, SIMPLE)
    case = specimen(isotropic(5.0), shape, 0.0, edges, loads=(InPlane(n_x=force),))
    analysis = refined(case)
    nominal = force / 5.0 / (0.6 * 200.0)
    yield Figure("peak stress over the far stress", 3.0, analysis.peaks.worst / nominal, 0.02)


BENCHMARKS = (
    Benchmark(
        "thin-rectangles",
        "Thin rectangles, b/t = 1000",
        "Timoshenko's problems, by Legendre-Ritz and Lévy series; the clamped deflections agree "
        "with Taylor and Govindjee (2002)",
        thin_rectangles,
    ),
    Benchmark(
        "thick-squares",
        "Mindlin squares, b/t = 5 to 1000",
        "Navier and Legendre-Ritz series, shear factor 5/6",
        thick_squares,
    ),
    Benchmark("circle", "Clamped circular plate", "Mindlin's closed form", _circle),
    Benchmark(
        "rhombus",
        "Morley's simply supported rhombus",
        "Biharmonic series with the corners' singular terms",
        _rhombus,
    ),
    Benchmark("hole", "Small hole in a plate in tension", "Kirsch's closed form", _hole_in_tension),
)
