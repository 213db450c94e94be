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
