"""Projects whose hull is the half-round trough, of 1 m radius and 4 m length."""

import numpy as np
import pytest

from tests.meshing.hull import hull_shapes as shapes

CRAFT = {
    "type": "sail",
    "category": "B",
    "hull_length_m": 4.0,
    "waterline_length_m": 4.0,
    "loaded_mass_kg": 2500,
    "canoe_draught_m": 0.7,
}


@pytest.fixture(scope="session")
def files(tmp_path_factory):
    folder, faces = tmp_path_factory.mktemp("troughs"), shapes.cylinder()
    facets = shapes.facets(faces, 8, 32)
    shapes.write_cad(folder / "mm.step", faces)
    shapes.write_cad(folder / "mm.iges", faces)
    shapes.write_cad(folder / "m.step", shapes.moved(faces, np.eye(3) / 1000))
    shapes.write_stl(folder / "mm.stl", facets)
    shapes.write_stl(folder / "m.stl", facets / 1000)
    (folder / "in.obj").write_text(shapes.obj_text(facets / 25.4))
    return folder


@pytest.fixture
def trough(files):
    """`trough(**keys)` has those keys of [hull] changed. Its stringers stand at 15°, 40°, 70°."""

    def make(file="mm.stl", **keys):
        hull = {
            "file": str(files / file),
            "waterline_z_m": 0.0,
            "bow": "+x",
            "frames_x_m": [1.0, 2.5],
            "stringers_y_m": np.sin(np.radians([15, 40])).tolist(),
            "stringers_z_m": [0.3 - float(np.cos(np.radians(70)))],
            "laminates": {"bottom": "skin", "side": "skin"},
        }
        return {
            "craft": dict(CRAFT),
            "laminates": {"skin": "CSM450 + 4 x WR800 + 3 x UD500 @30"},
            "hull": {key: value for key, value in (hull | keys).items() if value is not None},
        }

    return make
