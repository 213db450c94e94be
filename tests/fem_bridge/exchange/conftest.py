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


_HAT = {"shape": "top-hat", "web": "ud 1mm @30 + grp 3mm", "width_mm": 40, "tab_width_mm": 30}
_PROFILES = {
    "tee": {"shape": "tee", "height_mm": 50, "width_mm": 40, "web": "alu 4mm"},
    "angle": {"shape": "angle", "height_mm": 30, "width_mm": 30, "web": "alu 4mm"},
    "tapered": _HAT | {"height_mm": 40, "base_width_mm": 70, "cap": "ud 2mm"},
    "capped": _HAT | {"height_mm": 40, "cap": "ud 2mm"},
}
_FRP = {"laminate": "grp 2mm + ud 2mm @30 + ud 2mm @-60 + ud 1mm @90 + grp 2mm"}
_GRILLAGES = {
    "plain": (["tee"], {}),
    "tapered top hat": (["tapered"], _FRP | {"edges": "pinned"}),
    "crossing top hats": (["tapered", "capped"], _FRP),
    "unequal depths": (["angle", "tee"], {"camber_b_mm": 25, "camber_l_mm": 20}),
    "sliding": (["tee"], {"camber_b_mm": 25, "edges": "clamped-sliding"}),
    "mixed edges": (["angle"], {"edges": ["clamped", "free", "symmetry", "simple"]}),
    "further loads": (
        ["tee"],
        {
            "pressure_kpa": 5,
            "edges": {"rotational_stiffness_n_rad": 10_000},
            "loads": [
                {"kind": "patch", "b_mm": 100, "l_mm": 100, "x_mm": -110, "force_n": 1000},
                {"kind": "line", "from_mm": [80, -200], "to_mm": [200, 100], "force_n_mm": 5},
                {"kind": "hydrostatic", "gradient_y_kpa_m": 10},
            ],
        },
    ),
    "pushed": (
        ["angle"],
        {
            "pressure_kpa": 1,
            "edges": ["simple", "pinned", "free", "clamped-sliding"],
            "loads": [{"kind": "in-plane", "n_b_n_mm": 20, "n_l_n_mm": 40, "n_bl_n_mm": 10}],
        },
    ),
}


@pytest.fixture
def grillage(project):
    """`grillage(kind, **keys)` is a project of one small grillage, "G", with those keys changed."""

    def make(kind, **keys):
        profiles, own = _GRILLAGES[kind]
        stiffeners = [
            {"name": name, "profile": profile, "along": along, "at_mm": 20}
            for name, along, profile in zip("SF", "lb", profiles, strict=False)
        ]
        plain = {"name": "G", "laminate": "alu 5mm", "b_mm": 500, "l_mm": 600, "pressure_kpa": 20}
        return {
            "materials": project()["materials"],
            "profiles": {name: _PROFILES[name] for name in profiles},
            "grillages": [plain | {"stiffeners": stiffeners} | own | keys],
        }

    return make
