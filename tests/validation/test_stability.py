"""What compression does to a verdict, against derivations and CalculiX's solids."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from fem_bridge.api.preparing import prepared
from meshing.errors import SolveError
from meshing.model.loads import InPlane
from meshing.model.supports import Edge, EdgeKind
from meshing.solver.nonlinear import LoadPath, PathEnd
from tests.validation.layups import ROVING, SANDWICH, plan, with_settings
from validation import stability
from validation.analysis import Resolution, analyse
from validation.assess import assess
from validation.case import faults
from validation.following import Event, Findings, Reach, _refined, follow
from validation.imperfections import Form, default_depth
from validation.method5 import problem_of
from validation.verification.specimens import CLAMPED, FREE, SIMPLE, SYMMETRY, isotropic, specimen

ARCH = {"laminate": "12 x WR800", "b_mm": 500, "l_mm": 1500, "camber_b_mm": 14}
DOME = {"laminate": "7 x QX800", "b_mm": 1000, "l_mm": 1000, "camber_b_mm": 50, "camber_l_mm": 50}


def typed(**keys):
    project = {
        "build": {"process": "infusion", "quality": "high"},
        "materials": {"alu": {"kind": "metal", "alloy": "5083-H111"}},
        "panels": [{"name": "P", **keys}],
    }
    return prepared(project).boat.panels[0].case


def snap_load(result):
    return min(check.capacity for check in result.fem.checks if check.name == "snap-through")


def test_a_shallow_arch_that_meets_the_eigenvalue_margin_snaps_and_fails():
    # CalculiX's solids snap between 0.88 and 0.92 of this load.
    result = assess(typed(**ARCH, pressure_kpa=73.5, imperfection_mm=0))
    assert result.fem.buckling_factor > 2
    assert 0.87 < snap_load(result) < 0.92
    assert (result.verdict, result.governing.name) == ("fail", "snap-through")
    assert "also admits" not in " ".join(result.reasons)
    assert result.comparison.causes[-1].cause == "load_path"
    assert snap_load(assess(typed(**ARCH, pressure_kpa=73.5), verdict_only=True)) < 0.87


@pytest.mark.parametrize(("depth", "by_calculix"), [(2.0, 0.77), (4.0, 0.59)])
def test_a_dome_is_no_stronger_than_with_a_dimple_of_its_imperfection(depth, by_calculix):
    # CalculiX's figures are for one local dimple, and ours the worst of several shapes.
    case = typed(**DOME, pressure_kpa=30.8, thrust_held=True, imperfection_mm=depth)
    result = assess(case, verdict_only=True)
    assert result.verdict == "fail"
    assert 0.75 * by_calculix < snap_load(result) < 1.02 * by_calculix


def test_a_deep_dome_snaps_from_a_dimple_where_calculix_does():
    # CalculiX's solids reach their limit between 107 and 112 kPa, with radii of 90 to 110 mm.
    keys = {"b_mm": 700, "l_mm": 700, "camber_b_mm": 50, "camber_l_mm": 50, "thrust_held": True}
    result = assess(typed(laminate="alu 3mm", **keys, pressure_kpa=69), verdict_only=True)
    assert result.governing.location == "built with a dimple"
    assert 104 < 69 * snap_load(result) < 112


def test_a_vault_on_simple_edges_does_not_lean_on_their_shear():
    # With sliding edges CalculiX's solids give 204 MPa, and the design stress is 112.5.
    keys = {"b_mm": 600, "l_mm": 600, "camber_b_mm": 60, "edges": "simple"}
    result = assess(typed(laminate="alu 5mm", **keys, pressure_kpa=90), verdict_only=True)
    assert result.fem.compliance_factor > 1
    assert result.verdict == "review"
    assert result.compliance_factor == approx(112.5 / 204, rel=0.12)
    assert "shear along its edges" in result.reasons[0]


def test_no_method_passes_a_panel_that_snaps_below_its_design_load():
    keys = ARCH | {"laminate": "8 x WR800", "method": "enhanced", "imperfection_mm": 0}
    for large in (False, True):
        result = assess(typed(**keys, pressure_kpa=38, large_deflection=large), verdict_only=True)
        assert result.methods["enhanced"].compliance_factor > 1 < result.fem.buckling_factor
        assert (result.verdict, result.governing.name) == ("review", "snap-through")
        assert result.compliance_factor == snap_load(result) < 0.75


def strut(depth, share=0.35):
    """A long, simply supported plate, compressed across by `share` of its Euler load."""
    metal, b, pressure = isotropic(6.0), 400.0, 0.008
    force = share * np.pi**2 * metal.abd[3, 3] / b**2
    edges = (SYMMETRY, SIMPLE, SYMMETRY, SIMPLE)
    case = specimen(metal, plan(b, 200), 1000 * pressure, loads=(InPlane(n_x=-force),))
    return replace(case, edges=edges, imperfection_mm=depth, thrust_held=True), force


@pytest.mark.parametrize("depth", [0.0, 2.0])
def test_compression_adds_the_bending_of_a_beam_column(depth):
    # Timoshenko and Gere, Theory of Elastic Stability, 1.5 and 1.12: under a uniform load the
    # moment is q·b²/8 times 2·(sec u − 1)/u², and a bow e adds N·e/(1 − N/N_cr).
    case, force = strut(depth)
    result = assess(with_settings(case, buckling_factor=1.0), verdict_only=True)
    times = result.compliance_factor
    u = np.pi / 2 * np.sqrt(0.35 * times)
    moment = times * 0.008 * 400**2 / 4 * (1 / np.cos(u) - 1) / u**2
    moment += times * force * depth / (1 - 0.35 * times)
    bending, membrane = 6 * moment / 6.0**2, times * force / 6.0
    across, along = bending + membrane, 0.3 * (bending + membrane)
    assert result.governing.name == "amplified von Mises stress"
    assert np.sqrt(across**2 - across * along + along**2) == approx(120, rel=0.02)


@pytest.mark.parametrize(
    ("laminate", "b_mm", "l_mm", "pressure_kpa", "force", "held", "sliding"),
    [
        ("alu 6mm", 400, 1600, 42, -170, 0.89, 0.78),
        ("3 x LT600 + PVC2-80 25mm + 3 x LT600", 1000, 2500, 24, -120, 0.93, 0.82),
    ],
)
def test_stress_and_buckling_that_pass_apart_fail_together(
    laminate, b_mm, l_mm, pressure_kpa, force, held, sliding
):
    # The figures are those of the full large-deflection solve, which is verified by benchmarks.
    keys = {"laminate": laminate, "b_mm": b_mm, "l_mm": l_mm, "pressure_kpa": pressure_kpa}
    case = typed(**keys, loads=[{"kind": "in-plane", "n_b_n_mm": force}], imperfection_mm=0)
    result = assess(case, verdict_only=True)
    assert result.fem.hot_spot.utilisation < 1 < result.fem.buckling_factor / 2
    assert result.verdict == "fail"
    assert result.fem.compliance_factor == approx(held, abs=0.015)
    assert result.compliance_factor == approx(sliding, abs=0.015)
    built = assess(replace(case, imperfection_mm=None), verdict_only=True)
    assert built.fem.stability.imperfection_mm == b_mm / 200
    assert built.compliance_factor < result.compliance_factor


@pytest.mark.parametrize(
    "case",
    [
        specimen(ROVING, plan(), 30),
        specimen(SANDWICH, plan(), 30),
        specimen(ROVING, plan(camber_b=-30), 30, thrust_held=True),
        specimen(ROVING, plan(), 30, loads=(InPlane(n_x=50.0),)),
    ],
    ids=["flat", "unsymmetric sandwich", "hanging", "stretched"],
)
def test_no_path_is_followed_where_compression_cannot_matter(case, monkeypatch):
    monkeypatch.delattr(LoadPath, "reach")
    result = assess(case)
    assert (result.verdict, result.fem.stability) == ("pass", None)


@pytest.mark.parametrize("seed", range(6))
def test_the_bound_is_never_kinder_than_the_path(seed, monkeypatch):
    rng = np.random.default_rng(seed)
    laminate = (SANDWICH, ROVING, isotropic(rng.uniform(5, 10)))[seed % 3]
    b = rng.uniform(350, 600)
    shape = plan(b, b * rng.uniform(1, 2.5), rng.uniform(0.02, 0.12) * b, rng.choice([0, 15]))
    case = specimen(laminate, shape, 20, thrust_held=seed < 3)
    factors = []
    for cost in (1e3, 0.0):
        monkeypatch.setattr(stability, "_BOUND_MAY_COST", cost)
        factors.append(assess(case, verdict_only=True).compliance_factor)
    assert factors[0] <= 1.005 * factors[1]


def test_a_symmetry_edge_does_not_hide_an_unsymmetric_buckle():
    # A long arch's first mode is odd: a half model alone would put buckling far higher.
    edges = (SYMMETRY, CLAMPED, SYMMETRY, CLAMPED)
    whole = specimen(isotropic(4.0), plan(450, 200, 40), 20, thrust_held=True)
    whole = replace(whole, edges=edges)
    outline = plan(225, 200).outline
    surface = replace(whole.shape.surface, centre=(-112.5, 0.0))
    half = replace(whole, shape=replace(whole.shape, outline=outline, surface=surface))
    half = replace(half, edges=(*edges[:3], SYMMETRY))
    by_whole, by_half = (assess(each, verdict_only=True) for each in (whole, half))
    assert by_half.fem.buckling_factor > 1.05 * by_whole.fem.buckling_factor
    assert by_half.governing.name == "unsymmetric modes"
    assert by_half.compliance_factor < by_whole.fem.buckling_factor / 2


def test_a_path_that_is_lost_or_cannot_start_is_review(monkeypatch):
    case = specimen(isotropic(4.0), plan(camber_b=25), 15)
    assert assess(case).fem.stability.treatment == "followed"
    step = LoadPath._step

    def lost(path, start, multiplier):
        return step(path, start, multiplier) if multiplier < 0.9 else PathEnd.NO_CONVERGENCE

    def broken(*_):
        raise SolveError("no memory")

    for method in ("fem", "enhanced"):
        for failure, cause in ((lost, "was lost"), (broken, "could not be followed")):
            monkeypatch.setattr(LoadPath, "_step", failure)
            result = assess(replace(case, method=method), verdict_only=True)
            assert result.verdict == "review"
            assert cause in " ".join(result.reasons)


def test_an_imperfection_is_no_other_shape():
    (fault,) = faults(specimen(ROVING, plan(), 30, imperfection_mm=30.0))
    assert "twentieth of the span" in fault


def test_a_looser_tolerance_on_shape_never_improves_a_shallow_arch():
    # The default depth of 2.5 mm rounds off a snap that half of it still has.
    keys = ARCH | {"laminate": "10 x WR800", "l_mm": 1200, "camber_b_mm": 12, "thrust_held": True}
    results = [
        assess(typed(**keys, pressure_kpa=16, imperfection_mm=depth), verdict_only=True)
        for depth in (0, 1.2, 2.5)
    ]
    assert [result.verdict for result in results] == ["pass", "fail", "fail"]
    assert results[2].compliance_factor <= results[1].compliance_factor


@pytest.mark.parametrize(
    ("edges", "span"),
    [
        ((CLAMPED,) * 4, 100),
        ((CLAMPED, CLAMPED, CLAMPED, SYMMETRY), 200),
        ((CLAMPED, FREE, CLAMPED, FREE), 400),
    ],
    ids=["framed", "half", "strut"],
)
def test_the_imperfection_follows_the_span_between_supports(edges, span):
    case = replace(specimen(ROVING, plan(100, 400), 30), edges=edges)
    assert default_depth(case.model) == approx(span / 200)


@pytest.mark.parametrize("seed", range(4))
def test_no_snap_lies_where_it_was_ruled_out(seed):
    # The eigenvalue is furthest off for a pinned arch that is only just deep enough to snap.
    rng = np.random.default_rng(seed)
    thickness, b = rng.uniform(4, 12), rng.uniform(400, 800)
    shape = plan(b, 2.3 * b, rng.uniform(0.8, 1.3) * thickness)
    case = specimen(isotropic(thickness), shape, 10, Edge(EdgeKind.PINNED))
    linear = analyse(problem_of(case), Resolution(0, 4))
    depth = default_depth(case.model)
    found = follow(linear, depth, Reach(0.0, linear.buckling.value))
    assert found.end.multiplier > stability._least_snap(case.model, linear.buckling, depth)


def test_an_arch_that_is_too_flat_to_snap_may_be_built_just_full_enough():
    # Drawn 0.8 mm fuller, which is well within its tolerance, it snaps under this load.
    keys = ARCH | {"laminate": "10 x WR800", "l_mm": 1200, "thrust_held": True, "pressure_kpa": 30}
    fuller = assess(typed(**keys | {"camber_b_mm": 10.3}, imperfection_mm=0), verdict_only=True)
    result = assess(typed(**keys | {"camber_b_mm": 9.5}), verdict_only=True)
    assert snap_load(result) <= snap_load(fuller) < 1


def test_a_lost_path_does_not_erase_a_snap_that_another_found(monkeypatch):
    step = LoadPath._step

    def lost_as_drawn(path, start, multiplier):
        is_lost = multiplier > 1.2 and not path._built.any()
        return PathEnd.NO_CONVERGENCE if is_lost else step(path, start, multiplier)

    monkeypatch.setattr(LoadPath, "_step", lost_as_drawn)
    result = assess(typed(**DOME, pressure_kpa=9, thrust_held=True), verdict_only=True)
    assert result.verdict == "fail"
    assert snap_load(result) < 2


def test_fem_is_not_offered_as_passing_until_its_sliding_edges_are_proved():
    keys = {"laminate": "alu 6mm", "b_mm": 500, "l_mm": 1200, "camber_b_mm": 15}
    assert assess(typed(**keys, pressure_kpa=34.8), verdict_only=True).verdict != "pass"
    result = assess(typed(**keys, pressure_kpa=34.8, method="enhanced"), verdict_only=True)
    assert 'method = "fem"' not in " ".join(result.reasons)


def test_a_panel_that_is_all_but_flat_has_the_margin_of_a_flat_one():
    # The imperfection, 4 mm, would by itself be an arch that snaps at 0.6 kPa.
    keys = {"laminate": "alu 3mm", "b_mm": 800, "l_mm": 2000, "pressure_kpa": 1.5}
    flat, *cambered = (
        assess(typed(**keys, camber_b_mm=camber), verdict_only=True) for camber in (0, 0.01, 0.1)
    )
    for result in cambered:
        assert result.verdict == "pass"
        assert result.compliance_factor == approx(flat.compliance_factor, rel=0.03)


def test_a_thick_shallow_dome_snaps_only_if_it_is_built_fuller():
    # As drawn, CalculiX's solids are softest at 49 kPa, with no snap. Built 5 mm fuller, they snap
    # just over 64 kPa. The lowest snap of the shapes in between must lie between the two.
    keys = {"b_mm": 1003, "l_mm": 1041.5, "camber_b_mm": 8.55, "camber_l_mm": 24.4}
    keys |= {"laminate": "CSM300 + 14 x QX1200", "pressure_kpa": 35, "thrust_held": True}
    drawn = assess(typed(**keys, imperfection_mm=0), verdict_only=True)
    assert (drawn.verdict, drawn.fem.stability.checks) == ("pass", ())
    assert 49 < 35 * snap_load(assess(typed(**keys), verdict_only=True)) < 64


def test_a_lost_path_is_refined_as_a_snap_is(monkeypatch):
    # The coarsest solve is stable to just over the required load, and the finer ones are not.
    case = typed(**DOME, pressure_kpa=6.85, thrust_held=True)
    snap, reach = snap_load(assess(case, verdict_only=True)), LoadPath.reach

    def lost_at_its_end(path, target):
        point = reach(path, target)
        path.end = path.end and PathEnd.NO_CONVERGENCE
        return point

    monkeypatch.setattr(LoadPath, "reach", lost_at_its_end)
    result = assess(case, verdict_only=True)
    assert result.verdict == "review"
    assert result.governing.capacity <= snap < 2


def test_a_path_that_only_the_finest_solve_loses_does_not_lower_the_snap():
    snap, lost = Event(2.40, Form.DIMPLED), Event(2.38, Form.DIMPLED)
    found = _refined(Findings(None, snap, None), Findings(None, None, lost), Reach(3.0, 6.0))
    assert found == Findings(None, snap, lost, error=0.0)


@pytest.mark.parametrize(
    ("keys", "cambers", "kpa"),
    [
        ({"b_mm": 600, "l_mm": 1500, "edges": "pinned", "imperfection_mm": 5}, (8, 0), 0.24),
        ({"b_mm": 500, "l_mm": 500}, (22, 22), 30),
    ],
    ids=["dented arch", "dimpled dome"],
)
def test_a_hollow_panel_pushed_outwards_snaps_as_its_mirror_image_does(keys, cambers, kpa):
    def snap(side):
        load = {"kind": "patch", "b_mm": keys["b_mm"], "l_mm": keys["l_mm"]}
        loaded = {"pressure_kpa": 0, "loads": [load | {"pressure_kpa": f"{side * kpa} kPa"}]}
        shape = {"camber_b_mm": side * cambers[0], "camber_l_mm": side * cambers[1]}
        case = typed(laminate="alu 2mm", thrust_held=True, **keys, **shape, **loaded)
        return snap_load(assess(case, verdict_only=True))

    assert snap(-1) == approx(snap(1), rel=0.02)
