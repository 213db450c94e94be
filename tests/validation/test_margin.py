"""What must hold of every verdict, on seeded panels of five kinds."""

from dataclasses import replace

import numpy as np
import pytest

from analytic.laminates import Ply
from meshing.model.loads import InPlane
from meshing.model.shapes import Hole, circle
from meshing.model.supports import IN_PLANE
from meshing.solver.nonlinear import LoadPath
from tests.validation.layups import BIAS, FOAM, MAT, WOVEN, plan, stack
from validation import stability
from validation.analysis import Resolution
from validation.assess import assess
from validation.method5 import problem_of
from validation.verification.specimens import isotropic, specimen

RANK = {"fail": 0, "review": 1, "pass": 2}
KINDS = ("flat", "cambered", "sandwich", "compressed", "holed")


def panel(kind, seed):
    """Lightly loaded, so that it passes. Every fourth is decided by the enhanced method."""
    rng = np.random.default_rng([KINDS.index(kind), seed])
    b = rng.uniform(350, 700)
    length = b * rng.uniform(1.0, 2.5)
    skin = stack(*[MAT, WOVEN] * rng.integers(3, 7), MAT)
    laminate = skin if rng.random() < 0.5 else isotropic(rng.uniform(3, 7))
    if kind == "sandwich":
        laminate = stack(MAT, WOVEN, BIAS, Ply(FOAM, rng.uniform(10, 25)), BIAS, WOVEN)
    is_curved = kind == "cambered" or (kind == "sandwich" and seed % 2 == 0)
    cambers = (rng.uniform(0.015, 0.1) * b, rng.choice([0, 0.02]) * length) if is_curved else ()
    holes = (Hole(circle(rng.uniform(0.15, 0.3) * b, (0.1 * b, 0.0))),) * (kind == "holed")
    euler = 4 * np.pi**2 * laminate.abd[3, 3] / b**2
    loads = (InPlane(n_x=-rng.uniform(0.02, 0.08) * euler),) * (kind == "compressed")
    return specimen(
        laminate,
        plan(b, length, *cambers, holes=holes),
        rng.uniform(1, 3),
        loads=loads,
        thrust_held=bool(rng.random() < 0.3),
        method="enhanced" if seed % 4 == 3 else None,
    )


def loaded(case, times):
    plating = replace(case.plating, pressure_kpa=times * case.plating.pressure_kpa)
    return replace(case, plating=plating, loads=tuple(InPlane(times * x.n_x) for x in case.loads))


def stands(case):
    """By paths of its own, on a finer solve: as drawn, and flattened by its span over 200."""
    held = problem_of(case)
    sliding = replace(held, model=held.model.freed(IN_PLANE))
    for problem in (held,) if case.thrust_held else (held, sliding):
        solve = problem.solve(Resolution(0, 3 if case.shape.holes else 4), for_path=True)
        deflection = (solve.state[:, :3] * solve.space.normals).sum(axis=1)
        dent = deflection / np.abs(deflection).max() * case.shape.span / 200
        if any(
            LoadPath(solve, form).reach(1.0).multiplier < 1
            for form in (None, dent[:, None] * solve.space.normals)
        ):
            return False
    return True


def holds(case):
    light = assess(case, verdict_only=True)
    assert light.verdict == "pass"
    margin = light.compliance_factor
    near = loaded(case, 0.97 * margin)
    verdicts = [assess(each, verdict_only=True).verdict for each in (near, loaded(near, 1.2))]
    assert verdicts[0] == "pass"
    assert verdicts[1] != "pass", "the factor shown is far under the margin"
    assert stands(near)
    return near, verdicts[1]


@pytest.fixture
def each_path_once(monkeypatch):
    """A panel that is assessed again with a doubt has the same solves, and so the same paths."""
    follow, found = stability.follow, {}

    def once(analysis, depth, reach):
        key = analysis.dofs, analysis.strength_factor, analysis.buckling.value, depth, reach
        if key not in found:
            found[key] = follow(analysis, depth, reach)
        return found[key]

    monkeypatch.setattr(stability, "follow", once)


@pytest.mark.usefixtures("each_path_once")
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", [0, 1, 3])
def test_the_factor_is_the_margin_and_a_pass_stands(kind, seed):
    near, beyond = holds(panel(kind, seed))
    assert RANK[assess(loaded(near, 2.0), verdict_only=True).verdict] <= RANK[beyond]
    assert assess(replace(near, doubts=("A doubt.",)), verdict_only=True).verdict == "review"
