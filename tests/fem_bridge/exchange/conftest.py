"""Panels of the kinds that a deck must carry."""

import pytest

from fem_bridge.api.preparing import prepared


def _ply(e1, e2, g12, nu12, g13, g23):
    strengths = ("tension1", "compression1", "tension2", "compression2", "shear")
    moduli = {"e1_mpa": e1, "e2_mpa": e2, "g12_mpa": g12, "g13_mpa": g13, "g23_mpa": g23}
    others = {"kind": "ply", "nu12": nu12, "density_kg_m3": 1700, "interlaminar_mpa": 30}
    return moduli | others | {f"{name}_mpa": 200 for name in strengths}


@pytest.fixture
def project(plate):
    """`project(**keys)` is `plate`, with the materials "grp", "ud" and "foam" too."""

    def make(**keys):
        made = plate(**keys)
        made["materials"] |= {
            "grp": _ply(14000, 14000, 3000, 0.2, 2800, 2800),
            "ud": _ply(36000, 8000, 3500, 0.28, 3500, 2960),
            "foam": {"kind": "core", "type": "pvc-2", "density_kg_m3": 80, "g_mpa": 30},
        }
        return made

    return make


@pytest.fixture
def case(project):
    """`case(**keys)` is that project's one panel, as the solver takes it."""
    return lambda **keys: prepared(project(**keys)).boat.panels[0].case
