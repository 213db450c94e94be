"""Large deflections, with immovable edges. These follow the load past any failure."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from meshing.model.shapes import Shape, rectangle
from meshing.solver.nonlinear import LoadPath
from meshing.solver.solution import Solution
from validation.analysis import Resolution
from validation.case import PanelCase
from validation.method5 import problem_of
from validation.verification.benchmark import Benchmark, Figure
from validation.verification.shells import cylinder
from validation.verification.specimens import CLAMPED, SYMMETRY, isotropic, read, specimen

_TOLERANCE = 0.01
_QUARTER = (SYMMETRY, CLAMPED, CLAMPED, SYMMETRY)

# q·b⁴/(E·t⁴): w/t, then membrane and bending stress times b²/(E·t²), at the centre and the edge.
_SQUARE = {
    17.79: (0.2362, 0.188, 2.382, None, 5.39),
    38.3: (0.4687, 0.735, 4.606, None, 11.05),
    63.4: (0.6903, 1.584, 6.529, 1.19, 17.09),
    95: (0.9018, 2.686, 8.149, 2.09, 23.67),
    134.9: (1.1056, 4.012, 9.509, 3.22, 30.96),
    184: (1.3005, 5.524, 10.643, 4.59, 38.92),
    245: (1.4927, 7.249, 11.631, 6.21, 47.80),
    318: (1.6788, 9.145, 12.495, 8.06, 57.46),
    402: (1.8560, 11.159, 13.259, 10.09, 67.66),
}
_SQUARE_NAMES = ("w", "centre membrane", "centre bending", "edge membrane", "edge bending")
# b, t, E and ν; then by pressure: w, membrane stress, bending stress at the edge and the centre.
_STRIPS: dict[tuple[float, ...], dict[float, tuple[float, ...]]] = {
    (50.0, 0.5, 30e6, 0.3): {10.0: (0.34949, 3929.7, 41073, 17446)},
    (400.0, 5.0, 70_000.0, 0.33): {
        0.01: (0.79976, 0.7656, 31.608, 15.657),
        0.04: (2.69039, 8.6666, 112.935, 51.086),
        0.1: (4.84269, 28.132, 230.371, 86.145),
        0.2: (6.87276, 56.905, 377.376, 113.312),
    },
}
_STRIP_NAMES = ("w", "membrane", "edge bending", "centre bending")
# kPa: deflection at the centre, mm.
_PANEL = {
    0.5: 0.5850,
    1.0: 1.3973,
    1.25: 2.0527,
    1.5: 3.7249,
    1.75: 6.3686,
    2.0: 7.6782,
    2.5: 9.3246,
    3.0: 10.4690,
}


def _path(case: PanelCase, multipliers: Sequence[float]) -> Iterator[Solution]:
    path = LoadPath(problem_of(replace(case, large_deflection=True)).solve(Resolution(0, 5)))
    for multiplier in multipliers:
        yield path.solution(path.reach(multiplier))


def _quarter(b: float, length: float) -> Shape:
    return Shape(rectangle(b / 2, length / 2, centre=(b / 4, length / 4)))


def _square() -> Iterator[Figure]:
    b, t, modulus = 1000.0, 2.0, 70_000.0
    case = specimen(
        isotropic(t, modulus, 0.316), _quarter(b, b), 1e3 * modulus * (t / b) ** 4, _QUARTER
    )
    for (load, expected), solution in zip(_SQUARE.items(), _path(case, list(_SQUARE)), strict=True):
        samples = read(solution, (0, 0), (b / 2, 0))
        stresses = abs(samples.resultants[:, [0, 3]]) * (1 / t, 6 / t**2) * b**2 / (modulus * t**2)
        ours = (samples.deflection[0] / t, *stresses.ravel())
        for name, reference, value in zip(_SQUARE_NAMES, expected, ours, strict=True):
            if reference is not None:
                yield Figure(f"load {load:g}: {name}", reference, value, _TOLERANCE)


def _strips() -> Iterator[Figure]:
    for (b, t, modulus, nu), table in _STRIPS.items():
        edges = (SYMMETRY, CLAMPED, SYMMETRY, SYMMETRY)
        case = specimen(isotropic(t, modulus, nu), _quarter(b, b), 1e3, edges)
        for (load, expected), solution in zip(table.items(), _path(case, list(table)), strict=True):
            samples = read(solution, (0, 0), (b / 2, 0))
            centre, edge = samples.resultants
            ours = (samples.deflection[0], centre[0] / t, -6 * edge[3] / t**2, 6 * centre[3] / t**2)
            for name, reference, value in zip(_STRIP_NAMES, expected, ours, strict=True):
                yield Figure(f"b {b:g}, q {load:g}: {name}", reference, value, _TOLERANCE)


def _cylindrical_panel() -> Iterator[Figure]:
    whole = cylinder(2540.0, 0.2, 508.0)
    _, _, half_chord, half_length = whole.outline.polygon.bounds
    shape = replace(_quarter(2 * half_chord, 2 * half_length), surface=whole.surface)
    case = specimen(isotropic(3.175, 3102.75), shape, 1.0, _QUARTER)
    for (load, reference), solution in zip(_PANEL.items(), _path(case, list(_PANEL)), strict=True):
        deflection = read(solution, (0, 0)).deflection[0]
        yield Figure(f"{load:g} kPa: w, mm", reference, deflection, _TOLERANCE)


BENCHMARKS = (
    Benchmark(
        "large-square",
        "Clamped square, large deflections",
        "Levy's problem, by a converged von Kármán Ritz series",
        _square,
    ),
    Benchmark(
        "large-strip", "Long clamped strip, large deflections", "Timoshenko's closed form", _strips
    ),
    Benchmark(
        "large-cylinder",
        "Clamped cylindrical panel, large deflections",
        "After Brebbia and Connor, by a shallow-shell Ritz series that CalculiX solids confirm; "
        "no published curve was found",
        _cylindrical_panel,
    ),
)
