"""How a compressed panel is taken to differ, as built, from its drawing."""

from collections.abc import Iterator, Sequence
from enum import StrEnum

import numpy as np
import shapely

from analytic.rules import derived
from meshing.arrays import Floats
from meshing.mesher.polynomials import grid
from meshing.model.panel import PanelModel
from meshing.solver.eigen import Mode
from meshing.solver.linear import LinearSolve
from meshing.solver.solution import Solution

IMPERFECTION = derived(
    "method-5-imperfection",
    "imperfection in Method 5",
    "A compressed panel is taken as built out of shape by its shorter span over 200",
    "The local imperfection of steel plating in EN 1993-1-5, Annex C",
)
SPAN_OVER_DEPTH = 200.0
_SHORT_WAVE = 0.25
_DIMPLE = 1.6
"""Times √(R·t): the radius of the Gaussian dimple that most weakens a thin dome."""
_MOST_FULLER = 0.5
"""Of the drawn rise."""


class Form(StrEnum):
    """The shape as built. A flaw can round a snap off or shed load, so the drawn one counts too."""

    DRAWN = "as drawn"
    BUCKLED = "in the buckling mode"
    DENTED = "in the deflected shape"
    DIMPLED = "with a dimple"


def default_depth(model: PanelModel) -> float:
    return model.supported_span / SPAN_OVER_DEPTH


def forms_of(model: PanelModel, depth: float) -> list[Form]:
    if not depth:
        return [Form.DRAWN]
    if not model.shape.surface.curvature:
        return [Form.DRAWN, Form.BUCKLED]
    # A wider dimple is much the same as the deflected shape.
    is_local = _dimple_radius(model) < model.shape.span / 3
    return [form for form in Form if is_local or form is not Form.DIMPLED]


def _dimple_radius(model: PanelModel) -> float:
    return dimple_radius(model.stiffnesses[0].solid_thickness, model.shape.surface.curvature)


def dimple_radius(thickness: float, curvature: float) -> float:
    return _DIMPLE * float(np.sqrt(thickness / curvature))


def share_of_depth(buckle: Solution, model: PanelModel) -> float:
    """Waves under a quarter of the span are built less deep, down to their share of its length."""
    count = 2 * buckle.order + 1
    samples = buckle.on_grid(grid(np.linspace(0.0, 1.0, count)))
    heights = samples.deflection.reshape(-1, count, count)
    plan = samples.plan.reshape(-1, count, count, 2)
    steepest = max(
        np.abs(np.diff(heights, axis=n) / np.linalg.norm(np.diff(plan, axis=n), axis=-1)).max()
        for n in (1, 2)
    )
    return share_of_wave(float(np.pi * np.abs(heights).max() / steepest / model.supported_span))


def share_of_wave(half_wave: float) -> float:
    """Of the full depth, for a half-wave that is this share of the span."""
    return min(1.0, max(half_wave, (half_wave / _SHORT_WAVE) ** 2))


def share_within_rise(solve: LinearSolve, offsets: Floats) -> float:
    """How much of a flaw may count towards a snap. A flaw alone does not make a plate an arch."""
    centred = solve.space.positions - solve.space.positions.mean(axis=0)
    across = np.linalg.svd(centred, full_matrices=False)[2][-1]
    allowed = _MOST_FULLER * float(np.ptp(centred @ across))
    against_load = -float((_yielding_side(solve) * offsets).min())
    return allowed / against_load if against_load > allowed else 1.0


def _yielding_side(solve: LinearSolve) -> float:
    """1 if the loads push the panel inboard, and −1 if outboard."""
    inboard = solve.space.inboard(solve.state)
    return 1.0 if inboard.max() >= -inboard.min() else -1.0


def offsets_of(
    solve: LinearSolve, mode: Mode, forms: Sequence[Form]
) -> Iterator[tuple[Form, Floats | None]]:
    """Each node's offset inboard for a depth of 1, the likeliest to govern first."""

    def of_unit_depth(moved: Floats) -> Floats:
        offsets = solve.space.inboard(moved)
        return np.asarray(offsets / (np.abs(offsets).max() or 1.0))

    if Form.DIMPLED in forms:
        shape = solve.model.shape
        plating = max(shapely.get_parts(shape.material), key=lambda part: part.area)
        centre = shapely.maximum_inscribed_circle(plating, shape.span / 100).coords[0]
        distances = np.linalg.norm(solve.space.positions[:, :2] - centre, axis=1)
        dimple = np.exp(-((distances / _dimple_radius(solve.model)) ** 2))
        yield Form.DIMPLED, _yielding_side(solve) * dimple
    if Form.DENTED in forms:
        yield Form.DENTED, of_unit_depth(solve.state)
    if Form.BUCKLED in forms:
        moved = np.zeros((len(solve.space), 3))
        moved[solve.space.elements] = mode.shape.displacement
        offsets = of_unit_depth(moved) * share_of_depth(mode.shape, solve.model)
        yield from ((Form.BUCKLED, sign * offsets) for sign in (1, -1))
    if Form.DRAWN in forms:
        yield Form.DRAWN, None
