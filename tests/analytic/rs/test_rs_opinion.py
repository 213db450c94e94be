"""The second opinion on real laminates, against our own finite elements."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from analytic.basis import DesignBasis
from analytic.laminates import Laminate, Ply
from analytic.materials import core, fabric, metal
from analytic.rs import second_opinion
from analytic.rules import tracing
from meshing.mesher.coarse import grid_mesh
from meshing.model.loads import InPlane, Pressure
from meshing.model.panel import PanelModel, ShellStiffness
from meshing.model.shapes import Shape, rectangle
from meshing.model.supports import Edge, EdgeKind
from meshing.solver.eigen import buckling
from meshing.solver.linear import LinearSolve

BASIS = DesignBasis()
MAT, ROVING, QUAD, BIAS, UD = (
    Ply.of(fabric(weave, BASIS, fibre="e-glass", weave=weave, mass_g_m2=600))
    for weave in ("csm", "woven", "quadraxial", "double-bias", "ud")
)


def cored(skin, type="pvc-2", density=100, thickness=20, **values):
    middle = Ply(core(type, BASIS, type=type, density_kg_m3=density, **values), thickness)
    return Laminate((*skin, middle, *skin[::-1]))


PARALLEL = Laminate((MAT, ROVING, MAT, ROVING, MAT))
STIFFER_ALONG_B = Laminate((ROVING, ROVING, UD, ROVING, ROVING, UD, ROVING, ROVING))
DIAGONAL = Laminate((QUAD,) * 7)
FOAM = cored((QUAD, QUAD, QUAD))
DENSE = cored((QUAD, QUAD, QUAD), e_mpa=390, g_mpa=150, shear_mpa=4)
BALSA = cored((QUAD, QUAD, QUAD), "balsa", 150)


def solved(laminate, b, length, support, load):
    outline, spacing = rectangle(b, length), np.array([-0.5, -0.42, -0.2, 0, 0.2, 0.42, 0.5])
    stiffness = ShellStiffness(laminate.abd, laminate.shear_stiffness, laminate.thickness)
    model = PanelModel(Shape(outline), (stiffness,), (Edge(EdgeKind(support)),) * 4, (load,))
    return LinearSolve(model, grid_mesh(outline, tuple(b * spacing), tuple(length * spacing)), 4)


def ratios(laminate, b, length, support):
    """Each RS figure over that of the finite elements, and the formula used."""
    figures = second_opinion(laminate, b, length, 30, support)
    edge, axis = ((b / 2, 0), 0) if b <= length else ((0, length / 2), 1)
    solution = solved(laminate, b, length, support, Pressure(0.03)).solution
    at = solution.at(np.array([(0.0, 0.0), edge]))[1]
    fem = {
        "deflection": at.deflection[0],
        "centre stress": at.resultants[0, 3 + axis],
        "long-edge stress": at.resultants[1, 3 + axis],
        "core shear": at.resultants[1, 6 + axis],
    }
    found = {f.quantity: f.value / abs(fem[f.quantity] * (f.per_resultant or 1)) for f in figures}
    return found, {figure.formula for figure in figures}


@pytest.mark.parametrize("support", ["clamped", "simple"])
@pytest.mark.parametrize(
    ("laminate", "b", "length"),
    [
        (PARALLEL, 400, 700),
        (DIAGONAL, 400, 400),
        (STIFFER_ALONG_B, 400, 600),
        (STIFFER_ALONG_B.turned(90), 600, 400),
    ],
)
def test_single_skin_bending_agrees_with_fem(laminate, b, length, support):
    # RS leaves out transverse shear, which adds under 1 % at b/t of 60 and more.
    found, formulas = ratios(laminate, b, length, support)
    stresses = ["centre stress"] + ["long-edge stress"] * (support == "clamped")
    assert found == approx(dict.fromkeys(["deflection", *stresses], 1), abs=0.01)
    assert formulas == {"plate_bending"}


@pytest.mark.parametrize("laminate", [DENSE, BALSA])
def test_a_simply_supported_sandwich_agrees_with_fem(laminate):
    # The shell lacks the skins' own bending, and Q/d is the core's mean shear, not its peak.
    found, formulas = ratios(laminate, 700, 1100, "simple")
    assert found == approx({"deflection": 1, "centre stress": 1, "core shear": 1}, abs=0.015)
    assert formulas == {"simple_sandwich_bending"}


def test_a_clamped_sandwich_errs_high_within_its_stated_bias():
    found, formulas = ratios(FOAM, 700, 1100, "clamped")
    assert 1 < found["deflection"] < 1.06
    assert 1 < found["long-edge stress"] < 1.2
    assert formulas == {"clamped_sandwich_bending"}


@pytest.mark.parametrize("support", ["clamped", "simple"])
def test_a_long_sandwich_is_a_strip(support):
    # The shell lacks the skins' own bending. At mid-span they follow the shear curvature p/S,
    # which adds their half thickness times that to the strain. At a clamp they take the shear
    # force from the core for some 10 mm: more skin stress there, and less core shear.
    found, formulas = ratios(FOAM, 600, 3600, support)
    curvature = 600**2 / (24 if support == "clamped" else 8) / FOAM.abd[3, 3]
    own = 1.5 * QUAD.thickness_mm / FOAM.shear_stiffness[0, 0] / (curvature * FOAM.thickness / 2)
    assert found.pop("centre stress") == approx(1 + own, abs=0.015)
    if support == "clamped":
        assert 2 < found.pop("long-edge stress") < 2.5
        assert 0.9 < found.pop("core shear") < 1
    assert found == approx(dict.fromkeys(found, 1), abs=0.025)
    assert formulas == {"strip_under_pressure"}


@pytest.mark.parametrize(
    ("laminate", "b", "length", "support", "forces", "formula", "most"),
    [
        # The same theory but for transverse shear, which lowers the load by under 1 %.
        (STIFFER_ALONG_B, 400, 900, "simple", (-10, 0, 0), "compression_buckling", 1.01),
        (STIFFER_ALONG_B, 400, 900, "simple", (0, -10, 0), "compression_buckling", 1.01),
        (DIAGONAL, 400, 900, "simple", (0, -10, 0), "diagonal_compression_buckling", 1.01),
        # That, and the 2 % by which the five-term series errs high.
        (STIFFER_ALONG_B, 400, 560, "simple", (0, 0, 10), "shear_buckling", 1.03),
        (STIFFER_ALONG_B, 560, 400, "simple", (0, 0, -10), "shear_buckling", 1.03),
        # The same theory, with the core's bending counted in another way.
        (DENSE, 700, 1000, "simple", (0, -10, 0), "sandwich_buckling", 1.01),
        (DENSE, 700, 1000, "clamped", (-10, 0, 0), "sandwich_buckling", 1.01),
    ],
)
def test_buckling_agrees_with_fem(laminate, b, length, support, forces, formula, most):
    (figure,) = second_opinion(laminate, b, length, 0, support, *forces)
    fem = buckling(solved(laminate, b, length, support, InPlane(*forces))).value
    assert (figure.quantity, figure.formula) == ("buckling factor", formula)
    assert 0.99 < figure.value / fem < most


@pytest.mark.parametrize(
    ("laminate", "support", "pressure", "forces"),
    [
        (Laminate((Ply(metal("alu", BASIS, alloy="5083-H111"), 5),)), "simple", 30, (-10, 0, 0)),
        (Laminate((UD,) * 8), "clamped", 30, ()),
        (Laminate((BIAS,) * 8), "simple", 30, (-10, 0, 0)),
        (Laminate((replace(UD, angle_deg=30),) * 8), "simple", 30, (-10, 0, 0)),
        (Laminate((MAT, *FOAM.plies)), "clamped", 30, ()),
        (cored((UD, UD)), "clamped", 30, ()),
        (FOAM, "simple", 30, (-10, 0, 0)),
        (BALSA, "simple", 0, (-10, 0, 0)),
        (DENSE, "simple", 0, (0, 0, 10)),
        (PARALLEL, "clamped", 0, (-10, 0, 0)),
        (PARALLEL, "simple", 0, (10, 0, 0)),
        (PARALLEL, "simple", 0, (-10, -10, 0)),
        (PARALLEL, "simple", 0, (-10, 0, 10)),
        (DIAGONAL, "simple", 0, (0, 0, 10)),
    ],
)
def test_there_is_no_opinion_outside_the_circulars_range(laminate, support, pressure, forces):
    assert second_opinion(laminate, 500, 800, pressure, support, *forces) == ()


def test_an_opinion_is_labelled_rs_and_leaves_no_rule_in_an_iso_result():
    with tracing() as used:
        figures = second_opinion(PARALLEL, 400, 700, 30, "simple", n_l=-10)
    assert [figure.unit for figure in figures] == ["mm", "MPa", ""]
    assert all(figure.clause.startswith("RS, ") for figure in figures)
    assert not used
