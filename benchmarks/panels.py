"""The panels that are timed, as a user would type them, and the two figures that must converge."""

import random
from typing import Any, NamedTuple

from fem_bridge.api.preparing import prepared
from validation.case import PanelCase

TOLERANCES = (0.001, 0.01)
RELATIVES = 4

_STRENGTHS = ("tension1", "compression1", "tension2", "compression2", "shear")
_MATERIALS = {
    "grp": {
        "kind": "ply",
        "e1_mpa": 14_000,
        "e2_mpa": 14_000,
        "g12_mpa": 3000,
        "nu12": 0.2,
        "g13_mpa": 2800,
        "g23_mpa": 2800,
        "density_kg_m3": 1700,
        "interlaminar_mpa": 15,
        **{f"{name}_mpa": 200 for name in _STRENGTHS},
    },
    "foam": {"kind": "core", "type": "pvc-2", "density_kg_m3": 80, "e_mpa": 78, "g_mpa": 30},
}
_SINGLE_SKIN = {"laminate": "grp 8mm", "b_mm": 450, "l_mm": 900, "pressure_kpa": 40}
REFERENCE: dict[str, dict[str, Any]] = {
    "GRP": _SINGLE_SKIN,
    "sandwich": {
        "laminate": "grp 2.5mm + foam 25mm + grp 1.8mm",
        "b_mm": 800,
        "l_mm": 1400,
        "pressure_kpa": 30,
    },
    "cambered": _SINGLE_SKIN | {"camber_b_mm": 22.5},
}


class Reading(NamedTuple):
    """The deflection at the centre, and the moment at the middle of a long edge."""

    deflection: float
    moment: float

    def error(self, converged: "Reading") -> float:
        return max(abs(a / b - 1) for a, b in zip(self, converged, strict=True))


def reference(name: str, repeat: int = 0) -> PanelCase:
    """Each `repeat` is longer by a millionth, so that no cache can answer for it."""
    panel: dict[str, Any] = REFERENCE[name] | {"name": name}
    for side in ("b_mm", "l_mm"):
        panel[side] *= 1 + 1e-6 * repeat
    return cases({"materials": _MATERIALS, "panels": [panel]})[0]


def family(name: str) -> list[PanelCase]:
    """A reference panel, then the boat's first panels of its kind."""
    panels = cases(boat(RELATIVES * len(REFERENCE)))
    return [reference(name), *(case for case in panels if kind_of(case) == name)]


def kind_of(case: PanelCase) -> str:
    return case.name.split()[0]


def cases(project: dict[str, Any]) -> list[PanelCase]:
    return [panel.case for panel in prepared(project).boat.panels]


def boat(count: int, flat: bool = False) -> dict[str, Any]:
    """A project of different panels, which are of each reference panel's kind in turn."""
    dice = random.Random(12215)
    kinds = [kind for kind in REFERENCE if not (flat and kind == "cambered")]
    panels = []
    for number in range(count):
        kind = kinds[number % len(kinds)]
        b = round(REFERENCE[kind]["b_mm"] * dice.uniform(0.7, 1.2), 1)
        panel = {
            "name": f"{kind} {number + 1}",
            "laminate": f"CSM450 + {dice.choice((2, 3))} x (WR800 + CSM450)",
            "b_mm": b,
            "l_mm": round(b * dice.uniform(1.2, 2.8), 1),
            "pressure_kpa": round(dice.uniform(10, 35), 2),
        }
        if kind == "sandwich":
            core = dice.choice((15, 20, 25))
            panel["laminate"] = f"CSM300 + 2 x QX850 + foam {core}mm + LT600 + QX850"
        if kind == "cambered":
            panel["camber_b_mm"] = round(b * dice.uniform(0.02, 0.08), 1)
        panels.append(panel)
    return {"materials": {"foam": _MATERIALS["foam"]}, "panels": panels}
