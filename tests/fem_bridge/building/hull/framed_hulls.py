"""Small hulls of known shape with frames and stringers, built but not judged."""

import tempfile
from pathlib import Path

from fem_bridge.api.preparing import prepared
from tests.fem_bridge.building.hull.conftest import CRAFT
from tests.meshing.hull import hull_shapes as shapes

BOX = shapes.prism((0, -400), (1000, -400), (1000, 600))
DECKED_BOX = shapes.prism((0, -400), (1000, -400), (1000, 600), (0, 600))


def bar(height, thickness=10):
    return {"shape": "flat-bar", "web": f"alu {thickness}mm", "height_mm": height}


def project(folder, faces, facets=(2, 2), **keys):
    """Frames of 100 mm at x = 1 and 2.5 m. Stringers are half as deep."""
    file = shapes.write_stl(Path(folder) / "hull.stl", shapes.facets(faces, *facets))
    hull = {
        "file": str(file),
        "unit": "mm",
        "waterline_z_m": 0.0,
        "bow": "+x",
        "frames_x_m": [1.0, 2.5],
        "laminates": {"bottom": "skin", "side": "skin", "deck": "skin"},
        "profiles": {"frames": "deep", "stringers": "shallow"},
    }
    hat = {"shape": "top-hat", "web": "alu 5mm", "height_mm": 100, "width_mm": 80}
    return {
        "craft": dict(CRAFT),
        "materials": {"alu": {"kind": "metal", "alloy": "5083-H111"}},
        "laminates": {"skin": "alu 6mm"},
        "profiles": {"deepest": bar(200, 20), "deep": bar(100), "shallow": bar(50), "hat": hat},
        "hull": {key: value for key, value in (hull | keys).items() if value is not None},
    }


def built(faces, facets=(2, 2), **keys):
    with tempfile.TemporaryDirectory() as folder:
        return prepared(project(folder, faces, facets, **keys), fem=False).boat


def spans_of(boat):
    return {span.name: span for each in boat.framing.compartments for span in each.spans.values()}


def sizes(span):
    """Its length, its rule span, its spacing and its camber."""
    described = span.description
    return span.case.length, described.span_mm, described.spacing_mm, described.camber_mm
