"""Each key of a panel and of [analysis] reaches the calculation with the right size and sign."""

import math

import pytest

import fem_bridge
from fem_bridge.api.preparing import prepared

E, NU, THICKNESS, PRESSURE = 70_000, 0.3, 2.0, 1e-3
D = E * THICKNESS**3 / (12 * (1 - NU**2))
THIN = {"laminate": "alu 2mm", "pressure_kpa": 1, "b_mm": 400, "l_mm": 400}
NO_RECTANGLE = {"b_mm": None, "l_mm": None}


def checked(project, **options):
    return fem_bridge.check(project, **options).panels[0]


def test_a_circle_deflects_as_timoshenko_has_it(plate):
    panel = checked(plate(**THIN | NO_RECTANGLE, diameter_mm=400))
    assert panel.methods.fem.max_deflection_mm == pytest.approx(PRESSURE * 200**4 / 64 / D, 2e-3)
    assert panel.geometry.area_m2 == pytest.approx(math.pi * 0.2**2, 1e-3)
    assert panel.geometry.equivalent


@pytest.mark.parametrize(
    "edges",
    [
        {"x_min": "simple", "x_max": "simple", "y_min": "symmetry", "y_max": "symmetry"},
        ["symmetry", "simple", "symmetry", "simple"],
        "symmetry, simple, symmetry, simple",
    ],
)
def test_edges_one_by_one_make_a_beam_across_b(plate, edges):
    fem = checked(plate(**THIN | {"l_mm": 700}, edges=edges)).methods.fem
    assert fem.max_deflection_mm == pytest.approx(5 * PRESSURE * 400**4 / 384 / D, 1e-3)


def test_a_spring_of_two_d_over_b_halves_a_beams_end_moment(plate):
    spring = {"rotational_stiffness_n_rad": 2 * D / 400}
    edges = ["symmetry", spring, "symmetry", spring]
    fem = checked(plate(**THIN | {"l_mm": 700}, edges=edges)).methods.fem
    assert fem.stations.centre.m_b == pytest.approx(PRESSURE * 400**2 * (1 / 8 - 1 / 24), 1e-3)


BEAM = THIN | {"pressure_kpa": 0, "edges": ["symmetry", "simple", "symmetry", "simple"]}


@pytest.mark.parametrize(
    ("load", "moment"),
    [
        # The moment at mid-span of a beam 400 long, from statics.
        ({"kind": "patch", "b_mm": 200, "l_mm": 400, "pressure_kpa": 2}, 0.4 * (100 - 25)),
        ({"kind": "patch", "b_mm": 200, "l_mm": 400, "force_n": "0.16 kN"}, 0.4 * (100 - 25)),
        ({"kind": "line", "from_mm": [100, -200], "to_mm": [100, 200], "force_n_mm": 0.3}, 15),
    ],
)
def test_a_load_alone_needs_no_pressure(plate, load, moment):
    panel = checked(plate(**BEAM, loads=[load]))
    assert panel.methods.fem.stations.centre.m_b == pytest.approx(moment, 2e-3)
    assert not panel.methods.enhanced.applicable
    assert panel.methods.enhanced.reason


def test_a_hydrostatic_gradient_loads_the_far_end_more(plate):
    load = {"kind": "hydrostatic", "gradient_x_kpa_m": 5}
    fem = checked(plate(**BEAM | {"pressure_kpa": 1}, loads=[load])).methods.fem
    # A triangular load from 0 to q peaks at L/√3, with q L² / (9√3).
    assert fem.hot_spot.x_mm == pytest.approx(400 / math.sqrt(3) - 200, abs=3)
    stress = 6 * 2e-3 * 400**2 / (9 * math.sqrt(3)) / THICKNESS**2
    assert fem.governing.demand == pytest.approx(stress * math.sqrt(1 - NU + NU**2), 2e-3)


def test_in_plane_compression_buckles_as_bryan_has_it(plate):
    loads = [{"kind": "in-plane", "n_b_n_mm": -5}]
    project = plate(**THIN | {"pressure_kpa": 0}, edges="simple", loads=loads)
    critical = 4 * math.pi**2 * D / 400**2 / 5
    panel = checked(project)
    assert panel.methods.fem.buckling_factor == pytest.approx(critical, 2e-3)
    assert panel.compliance_factor == pytest.approx(critical / 2, 2e-3)
    stricter = checked(project | {"analysis": {"buckling_factor": 4}})
    assert (panel.verdict, stricter.verdict) == ("pass", "fail")


def test_frequencies_are_naviers(plate):
    fem = checked(plate(**THIN, edges="simple", frequencies=2)).methods.fem
    first = math.pi / 400**2 * math.sqrt(D / (2660e-12 * THICKNESS))
    assert fem.frequencies_hz == pytest.approx((first, 2.5 * first), 2e-3)


def test_a_hatch_is_the_default_and_loads_the_rim(plate):
    def deflection(**hatch):
        project = plate(holes=[{"diameter_mm": 200, **hatch}])
        return checked(project).methods.fem.max_deflection_mm

    assert deflection() > 1.2 * deflection(hatch=False)


def test_mass_follows_holes_regions_camber_and_count(plate):
    keys = {
        "holes": [{"y_mm": 200, "b_mm": 100, "l_mm": 100}],
        "regions": [{"y_mm": -200, "b_mm": 100, "l_mm": 200, "laminate": "alu 9mm"}],
    }
    result = fem_bridge.check(plate(**keys, count=2), fem=False)
    assert result.total_mass_kg == pytest.approx(2 * 2.66 * (6 * 0.31 + 3 * 0.02))
    assert result.panels[0].regions[0].laminate in result.laminates
    radius = (200**2 + 80**2) / (2 * 80)
    arc = 2 * radius * math.asin(200 / radius)
    area = checked(plate(camber_b_mm=80), fem=False).geometry.area_m2
    assert area == pytest.approx(arc * 800e-6, 1e-3)


def test_the_closed_form_alone_does_not_pass_what_it_cannot_see(plate):
    assert checked(plate(), fem=False).verdict == "pass"
    assert checked(plate(holes=[{"diameter_mm": 100}]), fem=False).verdict == "review"


def test_turning_panel_and_laminate_together_changes_nothing(plate):
    stack = "4 x UD600 + 2 x WR800 + 4 x UD600"
    upright = checked(plate(laminate=stack, camber_b_mm=12))
    turned = checked(plate(laminate=stack, b_mm=800, l_mm=400, camber_l_mm=12, fibre_angle_deg=90))
    for method in ("enhanced", "fem"):
        expected = upright.methods[method].compliance_factor
        assert turned.methods[method].compliance_factor == pytest.approx(expected, 2e-3)
    assert (turned.geometry.b_mm, turned.geometry.l_mm) == (800, 400)


def test_a_region_turns_with_the_panel_unless_it_has_its_own_angle(plate):
    def angles(**own):
        region = {"diameter_mm": 100, "laminate": "9 x UD600", **own}
        project = fem_bridge.Project(plate(fibre_angle_deg=30, regions=[region]))
        return {ply.angle_deg for ply in prepared(project).boat.panel("P").case.regions[0].plies}

    assert (angles(), angles(fibre_angle_deg=0)) == ({30}, {0})


def test_k_c_comes_from_the_panel_then_the_table_then_the_rule(plate):
    table = {"camber_b": [0, 0.2], "camber_l": [0, 0.1], "k_c": [[1, 0.8], [0.6, 0.4]]}

    def k_c(analysis, **keys):
        project = plate(camber_b_mm=40, camber_l_mm=40, **keys) | {"analysis": analysis}
        flat = checked(plate(), fem=False).compliance_factor
        return math.sqrt(flat / checked(project, fem=False).compliance_factor)

    assert k_c({}) == pytest.approx(1.1 - 3.33 * 0.1)
    assert k_c({"k_c_table": table}) == pytest.approx(0.7)
    assert k_c({"k_c_table": table}, k_c=0.9) == pytest.approx(0.9)


def test_the_method_key_says_which_decides(plate):
    # von Mises at a clamped edge is √(1 − ν + ν²) = 0.89 of the closed form's stress.
    just_short = 30 * checked(plate(), fem=False).compliance_factor / 0.95
    assert checked(plate(pressure_kpa=just_short)).verdict == "pass"
    assert checked(plate(pressure_kpa=just_short, method="enhanced")).verdict == "fail"
    assert checked(plate(pressure_kpa=just_short), edition=2008).verdict == "fail"


def test_thrust_held_turns_a_review_into_a_pass(plate):
    keys = {"camber_b_mm": 30, "pressure_kpa": 150}
    assert checked(plate(**keys)).verdict == "review"
    assert checked(plate(**keys, thrust_held=True)).verdict == "pass"


def test_large_deflection_stiffens_a_thin_plate(plate):
    keys = THIN | {"pressure_kpa": 10}
    linear = checked(plate(**keys)).methods.fem
    large = checked(plate(**keys, large_deflection=True)).methods.fem
    assert large.max_deflection_mm < 0.5 * linear.max_deflection_mm
    assert large.large_deflection.ended_by == "first failure"


def test_averaging_settles_a_sharp_corner(plate):
    keys = {"holes": [{"b_mm": 150, "l_mm": 150}], "pressure_kpa": 5}
    assert checked(plate(**keys)).verdict == "review"
    assert checked(plate(**keys, averaging_mm=12)).verdict == "pass"


def test_analysis_settings_reach_the_methods(plate):
    analysis = {"criterion": "Tsai Hill", "explanation_ratio": 1.01, "tolerance": 2e-4}
    panel = checked(plate(laminate="12 x WR800") | {"analysis": analysis})
    assert "Tsai-Hill" in panel.methods.developed.governing.name
    assert "Tsai-Hill" in panel.methods.fem.governing.name
    assert panel.comparison.explanation_required
    assert panel.methods.fem.error_estimate < 2e-4
    assert not checked(plate() | {"analysis": {"fem": False}}).methods.fem.applicable


def test_the_class_guidances_worked_example():
    """GC-06-E, chapter 4: P 48.6 kPa and t 7.99 mm for this bottom panel in 2008."""
    craft = {"type": "motor", "category": "B", "hull_length_m": 12, "waterline_length_m": 10.8}
    craft |= {"loaded_mass_kg": 26900, "chine_beam_m": 3.6, "deadrise_deg": 15, "speed_kn": 10}
    mat = {"kind": "fabric", "fibre": "e-glass", "weave": "csm", "mass_g_m2": 450}
    panel = {"name": "P", "laminate": "8 x mat", "zone": "bottom", "b_mm": 400, "l_mm": 1000}
    project = {
        "edition": 2008,
        "craft": craft,
        "materials": {"mat": mat | {"fibre_mass_fraction": "30 %"}},
        "panels": [panel | {"x_m": 4}],
    }
    result = checked(project, fem=False)
    assert result.pressure_kpa == pytest.approx(48.6, abs=0.05)
    required = result.thickness_mm / math.sqrt(result.methods.simplified.compliance_factor)
    assert required == pytest.approx(7.99, abs=0.04)


def test_a_doubt_about_the_pressure_is_never_a_pass(plate, sailing_craft):
    light = sailing_craft | {"loaded_mass_kg": 3500}
    project = plate(pressure_kpa=None, zone="bottom", x_m=5, z_m=-0.3, laminate="alu 10mm")
    doubted = checked(project | {"craft": light}, fem=False)
    assert doubted.verdict == "review"
    assert "righting_lever_m" in doubted.reasons[0]
    known = checked(project | {"craft": light | {"righting_lever_m": 1}}, fem=False)
    assert known.verdict == "pass"
