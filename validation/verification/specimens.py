"""Laminates and panels for benchmarks, which give stiffnesses and need no real strengths."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from analytic.basis import DesignBasis
from analytic.lamina import Lamina, Strengths
from analytic.laminates import Laminate, Ply
from analytic.materials import Core, Frp, Material, metal
from analytic.materials.material import Layer
from analytic.plating import PlatingCase
from meshing.model.shapes import Shape
from meshing.model.supports import Edge, EdgeKind
from meshing.solver.solution import Samples, Solution
from validation.analysis import Analysis
from validation.case import PanelCase
from validation.convergence import converge
from validation.equivalent import equivalent_rectangle
from validation.method5 import problem_of

BASIS = DesignBasis()
CLAMPED, SIMPLE, FREE, SYMMETRY = (
    Edge(kind) for kind in (EdgeKind.CLAMPED, EdgeKind.SIMPLE, EdgeKind.FREE, EdgeKind.SYMMETRY)
)


def isotropic(
    thickness: float, modulus: float = 70_000.0, nu: float = 0.3, strength: float = 200.0
) -> Laminate:
    """A metal whose design stress is 0.6 of `strength`, and whose density is 2,700 kg/m³."""
    material = metal(
        "metal",
        BASIS,
        family="aluminium",
        ultimate_mpa=strength,
        yield_mpa=strength,
        e_mpa=modulus,
        nu=nu,
        density_kg_m3=2700.0,
    )
    return Laminate((Ply(material, thickness),))


def rigidity(laminate: Laminate) -> float:
    return float(laminate.abd[3, 3])


def _layers(e1: float, e2: float, g12: float, nu: float, g13: float, g23: float) -> tuple[Layer]:
    along, across = e1 / 70, e2 / 70
    strengths = Strengths(along, along, across, across, along, across, g12 / 50, g12 / 150)
    return (Layer(Lamina(e1, e2, g12, nu, g13, g23, strengths)),)


def sheet(e1: float, e2: float, g12: float, nu12: float, g13: float, g23: float) -> Material:
    layers = _layers(e1, e2, g12, nu12, g13, g23)
    return Frp(
        name="ply", layers=layers, density_kg_m3=1600.0, fibre=None, weave=None, fibre_kg_m2=None
    )


def filling(modulus: float, g12: float, nu: float, g13: float, g23: float) -> Material:
    """A core whose `modulus` acts in the plane."""
    return Core(
        name="core",
        layers=_layers(modulus, modulus, g12, nu, g13, g23),
        density_kg_m3=80.0,
        e_mpa=2.6 * g13,
        g_mpa=g13,
        shear_mpa=g13 / 25,
        compression_mpa=None,
        design_share=0.55,
    )


def specimen(
    laminate: Laminate,
    shape: Shape,
    pressure_kpa: float,
    edges: Edge | Sequence[Edge] = CLAMPED,
    basis: DesignBasis = BASIS,
    **options: Any,
) -> PanelCase:
    """`options` are the other fields of `PanelCase`."""
    size = equivalent_rectangle(shape)
    plating = PlatingCase(
        laminate, basis, size.b_mm, size.l_mm, pressure_kpa, size.camber_b_mm, size.camber_l_mm
    )
    supports = (edges,) * shape.outline.side_count if isinstance(edges, Edge) else tuple(edges)
    return PanelCase("specimen", plating, shape, supports, **options)


def refined(case: PanelCase) -> Analysis:
    """The analysis at which a panel check with the case's settings stops refining."""
    return converge(problem_of(case), case.settings.tolerance).analysis


def read(solution: Solution, *points: tuple[float, float]) -> Samples:
    found, samples = solution.at(np.array(points, dtype=float))
    if len(found) != len(points):
        raise ValueError(f"Not all of the points {points} lie on the plating.")
    return samples
