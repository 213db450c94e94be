"""Hulls with one small compartment, C2, between two bulkheads."""

import numpy as np

from fem_bridge.api.preparing import prepared
from tests.meshing.hull.hull_shapes import facets, points, ruled, write_cad, write_stl

LENGTH = 3000.0
CRAFT = {
    "type": "sail",
    "category": "C",
    "hull_length_m": 3.0,
    "waterline_length_m": 3.0,
    "loaded_mass_kg": 900,
    "canoe_draught_m": 0.3,
}
MATERIALS = {"alu": {"kind": "metal", "alloy": "5083-H111"}}
PROFILES = {
    "tee": {"shape": "tee", "web": "alu 4mm", "flange": "alu 5mm", "height_mm": 60, "width_mm": 40},
    "bar": {"shape": "flat-bar", "web": "alu 5mm", "height_mm": 40},
    "hat": {
        "shape": "top-hat",
        "web": "5 x DB600",
        "cap": "3 x UD500",
        "height_mm": 60,
        "width_mm": 60,
        "tab_width_mm": 35,
    },
    "low hat": {
        "shape": "top-hat",
        "web": "5 x DB600",
        "height_mm": 35,
        "width_mm": 40,
        "tab_width_mm": 35,
    },
}
GRP = "CSM300 + 8 x QX850"
SECTION = ((0.0, -300.0), (700.0, -100.0), (780.0, 450.0), (0.0, 450.0))
"""y and z of the keel, the chine, the sheer and the middle of the deck."""
TROUGH = ((0.0, -300.0), (400.0, 0.0), (400.0, 300.0))


def _project(file, laminates, frames, stringer, **hull):
    return {
        "craft": CRAFT,
        "materials": MATERIALS,
        "profiles": PROFILES,
        "hull": {
            "file": str(file),
            "bow": "+x",
            "waterline_z_m": 0.0,
            "bulkheads_x_m": [1.0, 2.0],
            "frames_x_m": [1.5],
            "stringers": [{"y_m": 0.35, "on": "shell"}],
            "laminates": dict(zip(("bottom", "side", "deck"), laminates, strict=False)),
            "profiles": {"frames": frames, "stringers": stringer},
        }
        | hull,
    }


def _prism(folder, corners):
    lines = [lambda u, y=y, z=z: points(LENGTH * u, y, z) for y, z in corners]
    return write_stl(folder / "prism.stl", facets(list(map(ruled, lines, lines[1:])), 6, 2))


def chined(folder):
    """A decked aluminium vee, with a ring frame and a flat bar on each side of the bottom."""
    return _project(_prism(folder, SECTION), ("alu 5mm", "alu 4mm", "alu 4mm"), "tee", "bar")


def trough(folder, frames="tee", laminate="alu 10mm", **hull):
    """An open vee with upright sides and one frame, which is quick to solve."""
    return _project(
        _prism(folder, TROUGH),
        [laminate] * 2,
        frames,
        "bar",
        **{"stringers": [], "bulkheads_x_m": [1.25, 1.75]} | hull,
    )


def compartment(project, name="C2"):
    return next(x.case for x in prepared(project).boat.framing.compartments if x.name == name)


def rounded(folder):
    """An open GRP shell, curved both ways, with top hats."""

    def shell(u, v):
        radius, turn = 900 - 800 * (u - 0.45) ** 2, 1.2 * v
        return points(LENGTH * u, radius * np.sin(turn), 600 - radius * np.cos(turn))

    return _project(write_cad(folder / "round.step", [shell]), [GRP] * 2, "hat", "low hat")
