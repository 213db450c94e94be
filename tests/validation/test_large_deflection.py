from dataclasses import replace

import pytest
from pytest import approx

from meshing.model.loads import InPlane
from meshing.solver import nonlinear
from tests.validation.layups import ROVING, plan
from validation.assess import assess
from validation.verification.specimens import CLAMPED, SIMPLE, SYMMETRY, isotropic, specimen

STRIP = (SYMMETRY, CLAMPED, SYMMETRY, CLAMPED)


def at_pressure(case, pressure_kpa):
    return replace(case, plating=replace(case.plating, pressure_kpa=pressure_kpa))


@pytest.mark.parametrize("pressure_kpa", [10, 40, 250])
def test_the_factor_is_the_multiplier_to_first_failure(pressure_kpa):
    # Timoshenko's clamped strip has 28.132 + 230.371 MPa at 100 kPa, in plane strain.
    design_stress = (28.132 + 230.371) * (1 - 0.33 + 0.33**2) ** 0.5
    laminate = isotropic(5.0, nu=0.33, strength=design_stress / 0.6)
    case = specimen(laminate, plan(400, 200), pressure_kpa, STRIP, large_deflection=True)
    result = assess(replace(case, thrust_held=True))
    assert result.compliance_factor == approx(100 / pressure_kpa, rel=0.005)
    assert result.fem.large_deflection.ended_by == "first failure"
    assert result.verdict == ("pass" if pressure_kpa < 100 else "fail")


def test_a_membrane_needs_edges_that_take_its_pull():
    # Sliding, the strip only bends: its stress is p·b²/(2·t²), in plane strain.
    laminate = isotropic(5.0, nu=0.33, strength=400 / 0.6)
    result = assess(specimen(laminate, plan(400, 200), 170, STRIP, large_deflection=True))
    stress = 0.17 * 400**2 / (2 * 5**2) * (1 - 0.33 + 0.33**2) ** 0.5
    assert result.fem.sliding.compliance_factor == approx(400 / stress, rel=0.03)
    assert result.fem.compliance_factor > 1 > result.compliance_factor
    assert result.verdict == "review"
    assert "passes only with immovable edges" in result.reasons[0]


def test_the_flexural_strength_is_not_taken_as_well():
    # So stubby a panel is still linear when it fails: only the strength has changed.
    case = specimen(ROVING, plan(100, 200), 40)
    linear, large = (
        min(check.compliance_factor for check in assess(each).fem.checks if "ply" in check.name)
        for each in (case, replace(case, large_deflection=True))
    )
    assert large < 0.8 * linear


def test_snap_through_is_reported_and_fails():
    case = specimen(isotropic(2.0), plan(450, 100, camber_b=10), 30, STRIP, large_deflection=True)
    result = assess(replace(case, thrust_held=True))
    large = result.fem.large_deflection
    assert (result.verdict, large.ended_by) == ("fail", "snap-through")
    assert large.multiplier == large.shown_at < result.fem.buckling_factor < 1
    assert "snap-through" in result.reasons[0]
    # Below the snap load but within its margin, it still does not pass.
    within_margin = assess(at_pressure(case, 30 * large.multiplier / 1.5))
    assert within_margin.verdict == "fail"
    assert within_margin.fem.large_deflection.multiplier == approx(1.5, rel=0.01)


def test_a_plate_in_compression_stops_at_its_bifurcation():
    laminate = isotropic(3.0)
    critical = 4 * 3.14159265**2 * laminate.abd[3, 3] / 600**2
    loads = (InPlane(n_x=-critical / 1.2),)
    case = specimen(laminate, plan(600, 600), 0, SIMPLE, loads=loads, large_deflection=True)
    result = assess(case)
    assert result.fem.large_deflection.multiplier == approx(1.2, rel=0.01)
    assert result.verdict == "fail"


def test_a_lost_path_is_review(monkeypatch):
    step = nonlinear.LoadPath._step

    def lose_the_path(path, start, multiplier):
        return (
            nonlinear.PathEnd.NO_CONVERGENCE if multiplier > 1.1 else step(path, start, multiplier)
        )

    monkeypatch.setattr(nonlinear.LoadPath, "_step", lose_the_path)
    for pressure_kpa in (10, 20):
        result = assess(specimen(isotropic(6.0), plan(), pressure_kpa, large_deflection=True))
        assert (result.verdict, result.fem.large_deflection.ended_by) == (
            "review",
            "no convergence",
        )
        assert any("did not converge" in reason for reason in result.reasons)
