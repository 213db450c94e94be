"""Laminates and sandwiches by first-order shear theory."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from analytic.laminates import Laminate, Ply
from meshing.arrays import Floats
from meshing.model.loads import LineLoad, Pressure
from meshing.model.shapes import Shape, rectangle
from meshing.model.supports import Edge, EdgeKind, Held
from validation.verification.benchmark import Benchmark, Figure
from validation.verification.plates import Solver, as_checked
from validation.verification.specimens import FREE, SIMPLE, filling, read, sheet, specimen

_B, _Q, _E2 = 1000.0, 1e-3, 1000.0
_PLY = sheet(25 * _E2, _E2, 0.5 * _E2, 0.25, 0.5 * _E2, 0.2 * _E2)
_NAVIER_2 = Edge(EdgeKind.PINNED, released=Held.ALONG)

_ANGLES = {
    "0/90/0": (0, 90, 0),
    "0/90/90/0": (0, 90, 90, 0),
    "0/90": (0, 90),
    "(0/90)×4": (0, 90) * 4,
    "−45/45": (-45, 45),
    "(−45/45)×4": (-45, 45) * 4,
}
# Lay-up and b/t: 100·w·E₂·t³/(q·b⁴), then σx, σy and τxy times t²/(q·b²); sine load, then uniform.
_REDDY = {
    ("0/90/0", 10): (0.6693, -0.5134, 0.2536, 0.0252, 1.0219, -0.7719, 0.3074, 0.0516),
    ("0/90/0", 20): (0.4921, -0.5318, 0.1997, 0.0223, 0.7572, -0.7984, 0.2229, 0.0455),
    ("0/90/0", 100): (0.4337, -0.5384, 0.1804, 0.0213, 0.6697, -0.8072, 0.1927, 0.0428),
    ("0/90/90/0", 10): (0.6627, -0.4989, 0.3614, 0.0241, 1.0250, -0.7578, 0.5007, 0.0472),
    ("0/90/90/0", 20): (0.4912, -0.5273, 0.2957, 0.0221, 0.7694, -0.8045, 0.3969, 0.0422),
    ("0/90/90/0", 100): (0.4337, -0.5382, 0.2705, 0.0213, 0.6833, -0.8228, 0.3560, 0.0397),
    ("0/90", 10): (1.2373, -0.7157, 0.7157, 0.0525, 1.9469, -1.0716, 1.0716, 0.0962),
    ("0/90", 20): (1.1070, -0.7157, 0.7157, 0.0525, 1.7582, -1.0748, 1.0748, 0.0946),
    ("0/90", 100): (1.0653, -0.7157, 0.7157, 0.0525, 1.6980, -1.0762, 1.0762, 0.0935),
    ("(0/90)×4", 10): (0.6216, -0.4950, 0.4950, 0.0221, 0.9661, -0.7416, 0.7416, 0.0421),
    ("(0/90)×4", 20): (0.4913, -0.4950, 0.4950, 0.0221, 0.7777, -0.7469, 0.7469, 0.0404),
    ("(0/90)×4", 100): (0.4496, -0.4950, 0.4950, 0.0221, 0.7175, -0.7495, 0.7495, 0.0392),
    ("−45/45", 10): (0.8284, -0.2498, 0.2498, 0.2336, 1.2792, -0.3478, 0.3478, 0.4278),
    ("−45/45", 20): (0.6981, -0.2498, 0.2498, 0.2336, 1.0907, -0.3497, 0.3497, 0.4361),
    ("−45/45", 100): (0.6564, -0.2498, 0.2498, 0.2336, 1.0305, -0.3505, 0.3505, 0.4423),
    ("(−45/45)×4", 10): (0.4198, -0.1445, 0.1445, 0.1384, 0.6367, -0.1958, 0.1958, 0.2464),
    ("(−45/45)×4", 20): (0.2896, -0.1445, 0.1445, 0.1384, 0.4483, -0.1989, 0.1989, 0.2551),
    ("(−45/45)×4", 100): (0.2479, -0.1445, 0.1445, 0.1384, 0.3883, -0.2006, 0.2006, 0.2633),
}
# The corner shear is printed to three digits, and its series converges slowly.
_REDDY_FIGURES = (("w", 0.002), ("σx", 0.002), ("σy", 0.002), ("corner τxy", 0.01))


@dataclass(frozen=True)
class _HalfSine(Pressure):
    def at(self, plan: Floats) -> Floats:
        return np.asarray(self.value * np.cos(np.pi * plan / _B).prod(axis=-1))


def reddy_squares(solve: Solver = as_checked) -> Iterator[Figure]:
    for (name, slenderness), expected in _REDDY.items():
        angles, thickness = _ANGLES[name], _B / slenderness
        laminate = Laminate(tuple(Ply(_PLY, thickness / len(angles), angle) for angle in angles))
        edge = _NAVIER_2 if 45 in angles else SIMPLE
        last_across = len(angles) - (2 if angles[-1] == 0 else 1)
        for kind, load, references in (
            ("sine", _HalfSine(_Q), expected[:4]),
            ("uniform", Pressure(_Q), expected[4:]),
        ):
            case = specimen(laminate, Shape(rectangle(_B, _B)), 0.0, edge, loads=(load,))
            samples = read(solve(case), (0, 0), (-_B / 2, -_B / 2))
            centre, corner = laminate.ply_stresses(samples.resultants) / (_Q * slenderness**2)
            deflection = 100 * samples.deflection[0] * _E2 * thickness**3 / (_Q * _B**4)
            ours = (deflection, centre[0, 0, 0], centre[last_across, 1, 1], corner[0, 0, 2])
            for (quantity, limit), *values in zip(_REDDY_FIGURES, references, ours, strict=True):
                label = f"{name}, b/t {slenderness}, {kind}: {quantity}"
                yield Figure(label, values[0], values[1], limit)


def _pagano_sandwich() -> Iterator[Figure]:
    core = filling(0.04 * _E2, 0.016 * _E2, 0.25, 0.06 * _E2, 0.06 * _E2)
    for slenderness, reference in {10: 2.2004, 20: 1.2264, 50: 0.9348, 100: 0.8924}.items():
        thickness = _B / slenderness
        skin = Ply(_PLY, 0.1 * thickness)
        laminate = Laminate((skin, Ply(core, 0.8 * thickness), skin))
        case = specimen(laminate, Shape(rectangle(_B, _B)), 0.0, SIMPLE, loads=(_HalfSine(_Q),))
        deflection = read(as_checked(case), (0, 0)).deflection[0]
        ours = 100 * deflection * _E2 * thickness**3 / (_Q * _B**4)
        yield Figure(f"b/t {slenderness}: w", reference, ours, 0.005)


def _nafems_strip() -> Iterator[Figure]:
    """The overhangs carry no load, and are left out."""
    material = sheet(100_000.0, 5000.0, 3000.0, 0.4, 2000.0, 2000.0)
    plies = [Ply(material, 0.4 if index == 3 else 0.1, 90 * (index % 2)) for index in range(7)]
    laminate, load = Laminate(tuple(plies)), LineLoad((0, -5), (0, 5), 10.0)
    edges = (FREE, SIMPLE, FREE, SIMPLE)
    case = specimen(laminate, Shape(rectangle(30, 10)), 0.0, edges, loads=(load,))
    samples = read(as_checked(case), (0, 0), (1, 0))
    stress = laminate.ply_stresses(samples.resultants)[0, -1, 1, 0]
    shear = laminate.transverse_shear(samples.resultants, [0.4])[1, 0, 0]
    yield Figure("w, mm", 1.06, samples.deflection[0], 0.01)
    yield Figure("σ at the far face, MPa", 683.9, stress, 0.01)
    yield Figure("interlaminar τ, MPa", -4.1, shear, 0.01)


def _nafems_sandwich() -> Iterator[Figure]:
    """In inches and psi, which serve as well as any units. Stresses are at the middle of a skin."""
    skin = Ply(sheet(1e7, 4e6, 1.875e6, 0.3, 1.875e6, 1.875e6), 0.028)
    laminate = Laminate((skin, Ply(filling(10.0, 10.0, 0.0, 3e4, 1.2e4), 0.75), skin))
    case = specimen(laminate, Shape(rectangle(10, 10)), 100e3, SIMPLE)
    samples = read(as_checked(case), (0, 0), (-2.5, -2.5))
    centre, quarter = laminate.ply_stresses(samples.resultants)[:, 0].mean(axis=1)
    yield Figure("w, in", 0.123, samples.deflection[0], 0.01)
    yield Figure("σx, psi", -34449, centre[0], 0.01)
    yield Figure("σy, psi", -13350, centre[1], 0.01)
    yield Figure("τxy, psi", 5067.5, quarter[2], 0.01)


_NAFEMS = "NAFEMS R0031 targets, as solver manuals quote them"
BENCHMARKS = (
    Benchmark(
        "laminated-squares",
        "Cross-ply and angle-ply squares",
        "Reddy's problems, by Navier series",
        reddy_squares,
    ),
    Benchmark(
        "pagano-sandwich",
        "Sandwich square under a sine load",
        "Pagano's problem, by exact 3D elasticity",
        _pagano_sandwich,
    ),
    Benchmark("nafems-strip", "Laminated strip, NAFEMS R0031/1", _NAFEMS, _nafems_strip),
    Benchmark("nafems-sandwich", "Sandwich plate, NAFEMS R0031/3", _NAFEMS, _nafems_sandwich),
)
