"""The estimated error against the true one, which a much finer solve stands for."""

from meshing.solver import space
from tests.validation.layups import ROVING, plan, random_panel, with_settings
from validation.analysis import Resolution, analyse
from validation.assess import assess
from validation.convergence import converge
from validation.method5 import problem_of
from validation.verification.specimens import specimen


def test_true_error_is_within_twice_the_estimate(monkeypatch):
    """On all but one of 25 panels."""
    missed = []
    for seed in range(25):
        problem = problem_of(random_panel(seed))
        outcome = converge(problem, 0.005)
        assert outcome.converged
        level, order = outcome.analysis.resolution
        with monkeypatch.context() as patch:
            patch.setattr(space, "MAX_UNKNOWNS", 250_000)
            fine = analyse(problem, Resolution(level + 1, max(order + 1, 6)))
        error = abs(outcome.analysis.compliance_factor / fine.compliance_factor - 1)
        if error > max(2 * outcome.error_estimate, 0.002):
            missed.append((seed, error, outcome.error_estimate))
    assert len(missed) <= 1


def test_a_tighter_tolerance_refines_further():
    case = specimen(ROVING, plan(), 40)
    usual, tight = assess(case).fem, assess(with_settings(case, tolerance=1e-5)).fem
    assert tight.converged
    assert tight.error_estimate < 1e-5 < usual.error_estimate
    assert tight.dofs > usual.dofs
