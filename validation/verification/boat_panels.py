"""Panels as boats have them. The materials are plausible ones, from no data sheet."""

from collections.abc import Iterator

from analytic.laminates import Laminate, Ply
from meshing.model.shapes import Shape, cambered, rectangle
from validation.case import PanelCase
from validation.method5 import method5
from validation.verification.benchmark import Benchmark, Figure
from validation.verification.specimens import SIMPLE, filling, isotropic, sheet, specimen

_WOVEN = sheet(14_000.0, 14_000.0, 3000.0, 0.2, 2800.0, 2800.0)
_UD = sheet(36_000.0, 8000.0, 3500.0, 0.28, 3500.0, 2960.0)
_FOAM = filling(78.0, 30.0, 0.3, 30.0, 30.0)
GRP = Laminate((Ply(_WOVEN, 8.0),))
SANDWICH = Laminate((Ply(_WOVEN, 2.5), Ply(_FOAM, 25.0), Ply(_WOVEN, 1.8)))
_CROSS_PLY = Laminate((Ply(_UD, 4.0), Ply(_UD, 4.0, 90.0)))

_QUANTITIES = (
    ("centre", "deflection_mm"),
    ("centre", "stress_b_wet_mpa"),
    ("centre", "stress_b_dry_mpa"),
    ("long_edge", "stress_b_wet_mpa"),
    ("long_edge", "stress_b_dry_mpa"),
    ("long_edge", "n_b"),
    ("long_edge", "m_b"),
    ("long_edge", "q_b"),
)


def _plan(b: float, length: float, camber: float = 0.0) -> Shape:
    return Shape(outline := rectangle(b, length), cambered(outline, camber))


def _figures(
    label: str, case: PanelCase, tolerance: float, *expected: float | None
) -> Iterator[Figure]:
    stations = method5(case).result.stations
    for (station, key), reference in zip(_QUANTITIES, expected, strict=True):
        if reference is not None:
            ours = getattr(stations[station], key)
            yield Figure(f"{label}: {station} {key}", reference, ours, tolerance)


def _linear() -> Iterator[Figure]:
    case = specimen(isotropic(5.0, nu=0.33), _plan(400, 1200), 40.0)
    expected = (3.2826, -64.367, 64.367, 128.68, -128.68, None, -536.18, -8.0415)
    yield from _figures("aluminium", case, 0.005, *expected)
    case = specimen(GRP, _plan(450, 900), 40.0)
    expected = (7.013, -32.465, 32.465, 64.714, -64.714, None, -690.28, -9.3487)
    yield from _figures("GRP", case, 0.005, *expected)
    case = specimen(GRP, _plan(450, 900, 22.5), 40.0)
    arched = (0.74961, -8.4801, -1.722, 1.5563, -11.787, -40.924, -71.167, -0.93058)
    yield from _figures("cambered GRP", case, 0.02, *arched)
    case = specimen(SANDWICH, _plan(800, 1400), 30.0)
    expected = (5.3084, -12.694, 16.601, 24.729, -32.344, None, -1522.6, -12.053)
    yield from _figures("sandwich", case, 0.005, *expected)
    case = specimen(SANDWICH, _plan(800, 1400), 30.0, SIMPLE)
    hinged = (13.803, -32.834, 42.927, None, None, None, None, -11.34)
    yield from _figures("sandwich, simple", case, 0.005, *hinged)
    case = specimen(_CROSS_PLY, _plan(400, 600), 5.0, SIMPLE)
    hinged = (1.852, -11.19, 5.015, None, None, None, None, -0.90439)
    yield from _figures("0/90, simple", case, 0.005, *hinged)


def _large() -> Iterator[Figure]:
    case = specimen(GRP, _plan(450, 900), 40.0, large_deflection=True)
    expected = (5.3529, -18.455, 28.566, 59.367, -49.178, 40.759, -578.91, None)
    yield from _figures("GRP", case, 0.015, *expected)


BENCHMARKS = (
    Benchmark("boat-panels", "Boat panels", "Legendre-Ritz series of shear theory", _linear),
    Benchmark(
        "large-boat-panel",
        "Boat panel, large deflections",
        "CalculiX 2.20 solids (C3D20R), extrapolated",
        _large,
    ),
)
