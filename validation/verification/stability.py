"""Buckling, as k = N·b²/(π²·D), and natural frequencies, as ω·b²·√(ρ·t/D). ν = 0.3."""

import math
from collections.abc import Iterator

from analytic.laminates import Laminate, Ply
from meshing.model.loads import InPlane
from meshing.model.shapes import Shape, rectangle
from meshing.model.supports import Edge
from validation.method5 import method5
from validation.verification.benchmark import Benchmark, Figure
from validation.verification.specimens import (
    CLAMPED,
    SIMPLE,
    filling,
    isotropic,
    refined,
    rigidity,
    specimen,
)

_B = 1000.0
_TOLERANCE = 0.01
_LOADS = {
    "along l": InPlane(n_y=-1.0),
    "along b": InPlane(n_x=-1.0),
    "biaxial": InPlane(-1.0, -1.0),
    "shear": InPlane(n_xy=1.0),
}
_THIN = {
    (SIMPLE, 1.0): (4.0000, 4.0000, 2.0000, 9.3245),
    (SIMPLE, 1.5): (4.3403, 2.0864, 1.4444, 7.0700),
    (SIMPLE, 2.0): (4.0000, 1.5625, 1.2500, 6.5460),
    (SIMPLE, 3.0): (4.0000, 1.2346, 1.1111, 5.8402),
    (CLAMPED, 1.0): (10.0739, 10.0739, 5.3036, 14.6420),
    (CLAMPED, 1.5): (8.3505, 5.8251, 4.1212, 11.4583),
    (CLAMPED, 2.0): (7.8671, 4.8347, 3.9234, 10.2480),
    (CLAMPED, 3.0): (7.3593, 4.3050, 3.8605, 9.5343),
}
# By θ = π²·D/(S·b²): compression along l, then shear.
_SANDWICH = {
    (SIMPLE, 0.05): (3.6364, 6.9737),
    (SIMPLE, 0.1): (3.3333, 5.5495),
    (SIMPLE, 0.2): (2.8571, 3.888),
    (CLAMPED, 0.05): (7.2792, 8.9310),
    (CLAMPED, 0.1): (5.6335, 6.5007),
    (CLAMPED, 0.2): (3.7940, 4.1856),
}
_FREQUENCIES = {
    (SIMPLE, 1.0): (19.739, 49.348, 49.348, 78.957, 98.696, 98.696),
    (SIMPLE, 1.5): (14.256, 27.416, 43.865, 49.348, 57.024, 78.957),
    (SIMPLE, 2.0): (12.337, 19.739, 32.076, 41.946, 49.348, 49.348),
    (SIMPLE, 3.0): (10.966, 14.256, 19.739, 27.416, 37.285, 40.575),
    (CLAMPED, 1.0): (35.985, 73.394, 73.394, 108.216, 131.581, 132.205),
    (CLAMPED, 1.5): (27.005, 41.704, 66.124, 66.522, 79.805, 100.811),
    (CLAMPED, 2.0): (24.578, 31.826, 44.770, 63.331, 63.983, 71.076),
    (CLAMPED, 3.0): (23.196, 25.859, 30.742, 38.094, 47.965, 60.304),
}


def _coefficient(laminate: Laminate, ratio: float, edge: Edge, load: str) -> float:
    shape = Shape(rectangle(_B, ratio * _B))
    mode = refined(specimen(laminate, shape, 0.0, edge, loads=(_LOADS[load],))).buckling
    return mode.value * _B**2 / (math.pi**2 * rigidity(laminate)) if mode else math.inf


def _thin_plates() -> Iterator[Figure]:
    for (edge, ratio), expected in _THIN.items():
        for load, reference in zip(_LOADS, expected, strict=True):
            ours = _coefficient(isotropic(_B / 1000), ratio, edge, load)
            yield Figure(f"{edge.kind}, l/b {ratio:g}, {load}: k", reference, ours, _TOLERANCE)


def _sandwiches() -> Iterator[Figure]:
    (skin,), depth = isotropic(0.2).plies, 20.0

    def sandwich(modulus: float) -> Laminate:
        return Laminate((skin, Ply(filling(1e-3, 1e-3, 0.0, modulus, modulus), depth), skin))

    unit = sandwich(1.0)
    for (edge, theta), expected in _SANDWICH.items():
        modulus = math.pi**2 * rigidity(unit) / (theta * _B**2 * unit.shear_stiffness[0, 0])
        for load, reference in zip(("along l", "shear"), expected, strict=True):
            ours = _coefficient(sandwich(modulus), 1.0, edge, load)
            yield Figure(f"{edge.kind}, θ {theta:g}, {load}: k", reference, ours, _TOLERANCE)


def _frequencies() -> Iterator[Figure]:
    laminate = isotropic(_B / 1000)
    scale = 2 * math.pi * _B**2 * math.sqrt(laminate.mass_kg_m2 * 1e-9 / rigidity(laminate))
    for (edge, ratio), expected in _FREQUENCIES.items():
        case = specimen(laminate, Shape(rectangle(_B, ratio * _B)), 1.0, edge, frequencies=6)
        pairs = zip(expected, method5(case).result.frequencies_hz, strict=True)
        for number, (reference, hertz) in enumerate(pairs, start=1):
            label = f"{edge.kind}, l/b {ratio:g}: mode {number}"
            yield Figure(label, reference, hertz * scale, _TOLERANCE)


BENCHMARKS = (
    Benchmark("buckling", "Buckling of thin rectangles", "Legendre-Ritz series", _thin_plates),
    Benchmark(
        "sandwich-buckling",
        "Buckling of sandwich squares",
        "Legendre-Ritz series of shear theory",
        _sandwiches,
    ),
    Benchmark(
        "frequencies",
        "Natural frequencies of thin rectangles",
        "Leissa's problems, by Legendre-Ritz series",
        _frequencies,
    ),
)
