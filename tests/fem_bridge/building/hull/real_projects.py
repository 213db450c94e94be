"""Projects for the yacht and the vee hull of `real_shapes`, from files of several forms."""

from dataclasses import dataclass

import numpy as np

from tests.meshing.hull import hull_shapes as shapes

SANDWICH = "CSM300 + QX850 + LT600 + PVC2-100 20mm + DB400 + LT600"
YACHT = {
    "type": "sail",
    "category": "B",
    "hull_length_m": 8.0,
    "waterline_length_m": 7.24,
    "loaded_mass_kg": 4000,
    "canoe_draught_m": 0.45,
}
VEE = {
    "type": "motor",
    "category": "C",
    "hull_length_m": 7.0,
    "waterline_length_m": 7.0,
    "loaded_mass_kg": 2500,
    "canoe_draught_m": 0.45,
    "chine_beam_m": 2.0,
    "deadrise_deg": 21,
    "speed_kn": 32,
    "freeboard_m": 0.8,
}
# The bow points along -z and up is +y. The origin is far from the boat.
_TURN = np.array([[0, -1, 0], [0, 0, 1], [-1, 0, 0]])
_ORIGIN_M = {"x": 12.0, "y": 3.0, "z": -2.0}


@dataclass(frozen=True)
class Form:
    suffix: str
    is_whole: bool = False
    is_turned: bool = False

    def __str__(self):
        return f"{self.suffix}-{'whole' if self.is_whole else 'half'}" + "-turned" * self.is_turned

    def write(self, folder, faces, facets=(35, 10)):
        faces = shapes.both_sides(faces) if self.is_whole else faces
        if self.is_turned:
            faces = shapes.moved(faces, _TURN, [1000 * _ORIGIN_M[key] for key in "yzx"])
        path = folder / f"hull-{len(list(folder.iterdir()))}.{self.suffix}"
        if self.suffix == "stl":
            return shapes.write_stl(path, shapes.facets(faces, *facets) / 1000)
        return shapes.write_cad(path, faces)

    def place(self, key, value):
        """A position on the boat, in the file's axes."""
        return _ORIGIN_M[key] + value * (-1 if key == "x" else 1) if self.is_turned else value

    def project(self, file, craft, laminate, waterline, frames, buttocks=(), **keys):
        hull = {
            "file": str(file),
            "bow": "-z" if self.is_turned else "+x",
            "up": "+y" if self.is_turned else "+z",
            "centreline_y_m": self.place("y", 0.0),
            "waterline_z_m": self.place("z", waterline),
            "frames_x_m": [self.place("x", x) for x in frames],
            "stringers_y_m": [self.place("y", y) for y in buttocks],
            "laminates": {"bottom": "skin", "side": "skin", "deck": "skin"},
        }
        return {
            "craft": dict(craft),
            "build": {"process": "infusion", "quality": "high"},
            "laminates": {"skin": laminate},
            "hull": {key: value for key, value in (hull | keys).items() if value is not None},
        }


PLAIN = Form("stl")
