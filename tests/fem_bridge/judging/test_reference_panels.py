"""Whole panels through the public API, at default settings.

The expected values are from an independent Legendre-Ritz solution of first-order shear theory
(Sanders' strains where curved), itself checked against 3D solids in CalculiX 2.20.
"""

import pytest

import fem_bridge


def ply(e1, e2, g12, nu12, g13, g23):
    """Strengths do not enter a linear solution."""
    strengths = ("tension1", "compression1", "tension2", "compression2", "shear", "interlaminar")
    moduli = {"e1_mpa": e1, "e2_mpa": e2, "g12_mpa": g12, "g13_mpa": g13, "g23_mpa": g23}
    return {"kind": "ply", "nu12": nu12, "density_kg_m3": 1700, **moduli} | {
        f"{name}_mpa": 150 for name in strengths
    }


MATERIALS = {
    "alu": {"kind": "metal", "alloy": "5083-H111", "nu": 0.33},
    "grp": ply(14000, 14000, 3000, 0.2, 2800, 2800),
    "ud": ply(36000, 8000, 3500, 0.28, 3500, 2960),
    "foam": {"kind": "core", "type": "pvc-2", "density_kg_m3": 80, "e_mpa": 78, "g_mpa": 30},
}
SANDWICH = "grp 2.5mm + foam 25mm + grp 1.8mm"
# The laminate, b, l, pressure and other keys; at the centre the deflection and the wet and dry
# stress; at the middle of the long edge the wet and dry stress, N, M and the size of Q.
CASES = {
    "aluminium": (
        ("alu 5mm", 400, 1200, 40, {}),
        (3.2826, -64.367, 64.367),
        (128.68, -128.68, 0.0, -536.18, 8.0415),
    ),
    "single skin": (
        ("grp 8mm", 450, 900, 40, {}),
        (7.013, -32.465, 32.465),
        (64.714, -64.714, 0.0, -690.28, 9.3487),
    ),
    "cambered": (
        ("grp 8mm", 450, 900, 40, {"camber_b_mm": 22.5}),
        (0.74961, -8.4801, -1.722),
        (1.5563, -11.787, -40.924, -71.167, 0.93058),
    ),
    "sandwich": (
        (SANDWICH, 800, 1400, 30, {}),
        (5.3084, -12.694, 16.601),
        (24.729, -32.344, 0.012496, -1522.6, 12.053),
    ),
    "simply supported sandwich": (
        (SANDWICH, 800, 1400, 30, {"edges": "simple"}),
        (13.803, -32.834, 42.927),
        (0.0, 0.0, 0.0, 0.0, 11.34),
    ),
    "unsymmetric": (
        ("ud 4mm + ud 4mm @90", 400, 600, 5, {"edges": "simple"}),
        (1.852, -11.19, 5.015),
        (0.0, 0.0, 0.0, 0.0, 0.90439),
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_a_reference_panel(name):
    (laminate, b, length, pressure, keys), at_centre, at_edge = CASES[name]
    panel = {"name": name, "laminate": laminate, "b_mm": b, "l_mm": length, **keys}
    project = {"materials": MATERIALS, "panels": [panel | {"pressure_kpa": pressure}]}
    [result] = fem_bridge.check(project).panels
    fem = result.methods.fem
    centre, edge = fem.stations.centre, fem.stations.long_edge
    found = (
        *(centre.deflection_mm, centre.stress_b_wet_mpa, centre.stress_b_dry_mpa),
        *(edge.stress_b_wet_mpa, edge.stress_b_dry_mpa, edge.n_b, edge.m_b, abs(edge.q_b)),
    )
    tolerance = 0.02 if "camber_b_mm" in keys else 0.005
    # Where the theory has next to nothing, the error is measured against the centre's stress.
    stress, depth = abs(at_centre[1]), result.thickness_mm
    scales = (0, 0, 0, stress, stress, stress * depth / 100, stress * depth**2 / 20, 0)
    for value, expected, scale in zip(found, (*at_centre, *at_edge), scales, strict=True):
        size = scale if abs(expected) < 0.02 else abs(expected)
        assert value == pytest.approx(expected, abs=tolerance * size)
    assert fem.converged
    assert fem.error_estimate < 0.005
