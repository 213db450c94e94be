"""The panel's flat, thin, clamped twin, on which FEM and the closed form must agree."""

from dataclasses import replace

import numpy as np

from analytic.plating import design_forces
from meshing.model.loads import Pressure
from meshing.model.panel import PanelModel, ShellStiffness
from meshing.model.shapes import Shape, rectangle
from meshing.model.supports import Edge
from meshing.solver.solution import Solution
from validation.analysis import Problem, Resolution
from validation.case import PanelCase
from validation.results import Anchor

ANCHOR_TOLERANCE = 0.05
TWIN_RESOLUTION = Resolution(0, 5)
_THIN_SHEAR = 1e6
"""The thin twin's shear stiffness in D/b²: shear then adds under 0.01 % to its deflection."""


def clamped_rectangle(case: PanelCase) -> PanelModel:
    """What the closed form describes, but with the laminate's own shear stiffness."""
    plating = case.plating
    return PanelModel(
        Shape(rectangle(plating.b_mm, plating.l_mm)),
        case.model.stiffnesses[:1],
        (Edge(),) * 4,
        (Pressure(plating.pressure_kpa / 1000),),
    )


def thin(model: PanelModel) -> PanelModel:
    (own,) = model.stiffnesses
    stiffness = _THIN_SHEAR * np.diag(own.bending).max() / model.shape.span**2
    return replace(model, stiffnesses=(replace(own, shear=stiffness * np.eye(2)),))


def anchor(case: PanelCase, twin: Problem, solution: Solution) -> Anchor:
    """`solution` is the thin twin's."""
    forces = design_forces(case.plating)
    expected = forces.moments[forces.axis] / forces.k_c**2
    middle = np.diag([case.plating.b_mm, case.plating.l_mm])[[forces.axis]] / 2

    def edge_moment(solved: Solution) -> float:
        return -float(solved.at(middle)[1].resultants[0, 3 + forces.axis])

    moment = edge_moment(solution)
    deviation = moment / expected - 1
    applies = case.plating.laminate.is_balanced
    if not applies or abs(deviation) <= ANCHOR_TOLERANCE:
        return Anchor(expected, moment, deviation, applies, abs(deviation) <= ANCHOR_TOLERANCE)
    # The rule knows only EI_b and EI_l. Near a square, a woven or a ±45° laminate is well off it,
    # and no fault of the solver's; with the rule's own twisting stiffness the two must agree.
    stiffnesses = (_with_rule_twist(twin.model.stiffnesses[0]),)
    second = replace(twin, model=replace(twin.model, stiffnesses=stiffnesses)).solve(
        TWIN_RESOLUTION
    )
    remaining = edge_moment(second.solved_part) / expected - 1
    return Anchor(expected, moment, deviation, True, abs(remaining) <= ANCHOR_TOLERANCE, remaining)


def _with_rule_twist(own: ShellStiffness) -> ShellStiffness:
    """D₁₂ + 2·D₆₆ = √(D₁₁·D₂₂), for which a plate is an isotropic one with its length scaled."""
    along_x, along_y = np.diag(own.bending)[:2]
    abd = np.diag([*np.diag(own.abd)[:3], along_x, along_y, np.sqrt(along_x * along_y) / 2])
    return replace(own, abd=abd)
