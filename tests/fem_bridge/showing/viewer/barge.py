"""A half hull of six flat panels, quick to solve, and small enough to know by heart."""

import numpy as np

from tests.meshing.hull.hull_shapes import facets, points, write_stl

FRAMES_MM = (1000, 2000)
HALF_BEAM_MM, KEEL_MM, CHINE_MM, SHEER_MM = 600.0, -400.0, -100.0, 500.0


def barge(folder):
    """The project. Its middle bottom panel is too thin, and all the others pass."""
    faces = [
        lambda u, v: points(3000 * u, HALF_BEAM_MM * v, np.interp(v, (0, 1), (KEEL_MM, CHINE_MM))),
        lambda u, v: points(3000 * u, HALF_BEAM_MM, np.interp(v, (0, 1), (CHINE_MM, SHEER_MM))),
    ]
    file = write_stl(folder / "barge.stl", facets(faces, 6, 2))
    return {
        "craft": {
            "type": "sail",
            "category": "C",
            "hull_length_m": 3.0,
            "waterline_length_m": 3.0,
            "loaded_mass_kg": 900,
            "canoe_draught_m": 0.4,
        },
        "materials": {"alu": {"kind": "metal", "alloy": "5083-H111"}},
        "hull": {
            "file": str(file),
            "bow": "+x",
            "waterline_z_m": 0.0,
            "frames_x_m": [x / 1000 for x in FRAMES_MM],
            "laminates": {"bottom": "alu 6mm", "side": "alu 6mm"},
            "overrides": [{"panels": ["H02-1"], "laminate": "alu 3mm"}],
        },
    }


FRAME_MM, STRINGER_MM, STRINGER_Y_MM = (30.0, 15.0), (80.0, 50.0), 300.0
"""Heights and widths, and the stringer's place."""
STRINGER_PROFILE = "<b>T & co</b>"


def framed_barge(folder):
    """The barge with thick plating, a bulkhead, a frame that is too weak and a sound stringer."""
    project = barge(folder)
    del project["hull"]["overrides"]
    project["profiles"] = {
        name: {"shape": shape, "web": web, "height_mm": height, "width_mm": width}
        for name, shape, web, (height, width) in (
            ("weak", "angle", "alu 1mm", FRAME_MM),
            (STRINGER_PROFILE, "tee", "alu 6mm", STRINGER_MM),
        )
    }
    project["hull"] |= {
        "frames_x_m": [FRAMES_MM[0] / 1000],
        "bulkheads_x_m": [FRAMES_MM[1] / 1000],
        "stringers_y_m": [STRINGER_Y_MM / 1000],
        "profiles": {"frames": "weak", "stringers": STRINGER_PROFILE},
        "laminates": dict.fromkeys(("bottom", "side", "bulkhead"), "alu 8mm"),
    }
    return project
