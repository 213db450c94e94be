"""Rhino files, written by openNURBS, against areas and places from geometry."""

import numpy as np
import pytest
import rhino3dm as rhino

from fem_bridge.faults import ProjectError
from fem_bridge.reading.files.hulls import read_faces
from fem_bridge.workers.processes import Breakdown, in_processes
from meshing.hull.axes import Axes
from meshing.hull.errors import HullError
from meshing.hull.files import parts
from meshing.hull.files.faces import FileLayer
from meshing.hull.files.rhino import read_rhino
from meshing.hull.whole import whole_hull
from tests.meshing.hull import hull_shapes as shapes
from tests.meshing.hull import rhino_making as making
from tests.meshing.hull.rhino_making import ORIGIN, Model, circle, plate, rhino_mesh

Move, Point, Vector = rhino.Transform, rhino.Point3d, rhino.Vector3d


@pytest.fixture(autouse=True)
def coarse(monkeypatch):
    monkeypatch.setattr(parts, "_SIZES_PER_ROOT_AREA", 8)


def read(model, layers=None, version=8):
    return read_rhino(model.content(version), None, layers)


def heights(faces):
    return set(faces.skin.corners[..., 2].round(6).ravel())


def tile(z=0.0):
    return rhino_mesh([(0, 0, z), (1000, 0, z), (1000, 1000, z), (0, 1000, z)], [(0, 1, 2, 3)])


def pierced_box():
    corners = [Point(x, y, 0) for x, y in [(0, 0), (2000, 0), (2000, 1000), (0, 1000), (0, 0)]]
    box = rhino.Extrusion.Create(rhino.PolylineCurve(corners), 500, True)
    assert box.AddInnerProfile(circle(100, 500, 500).ToNurbsCurve())
    return box


@pytest.mark.parametrize(
    ("solid", "area", "volume"),
    [
        (rhino.Brep.CreateFromSphere(rhino.Sphere(ORIGIN, 1000)), 4e6 * np.pi, 4e9 / 3 * np.pi),
        (
            rhino.Brep.CreateFromCylinder(rhino.Cylinder(circle(500), 1000), True, True),
            1.5e6 * np.pi,
            2.5e8 * np.pi,
        ),
        (pierced_box(), 7e6 + 8e4 * np.pi, 1e9 - 5e6 * np.pi),
    ],
    ids=["sphere", "capped cylinder", "extrusion with a hole"],
)
def test_solids_have_their_area_and_face_outwards(solid, area, volume):
    """The volume is by the divergence theorem, which a reversed face would upset."""
    faces = read(Model(solid))
    skin = faces.skin
    assert not faces.lost
    assert skin.areas.sum() == pytest.approx(area, rel=2e-4)
    assert skin.areas @ (skin.centres * skin.normals).sum(1) / 3 == pytest.approx(volume, rel=5e-3)


def test_a_planing_hull_comes_out_whole(tmp_path):
    path = tmp_path / "Skærgård 船.3DM"
    surfaces = [making.rhino_surface(making.through(face)) for face in shapes.planing()]
    path.write_bytes(Model(*surfaces, circle(50).ToNurbsCurve(), rhino.Point(ORIGIN)).content())
    faces = read_faces(path, None)
    hull = whole_hull(faces.skin, Axes())
    assert hull.skin.areas.sum() == pytest.approx(2 * shapes.area(shapes.planing()), rel=1e-4)
    assert (hull.warnings, faces.layers) == ((), (FileLayer("Default", 3, True),))


@pytest.mark.parametrize(
    ("unit", "mm", "version"), [("Meters", 1e3, 7), ("Feet", 304.8, 5), ("None", None, 4)]
)
def test_units_and_older_formats(unit, mm, version):
    faces = read(Model(plate(3, 2), unit=unit), version=version)
    assert (faces.is_in_mm, faces.declared_mm) == (mm is not None, mm)
    assert faces.skin.bounds[1] == pytest.approx(np.array([3, 2, 0]) * (mm or 1))


def test_a_mesh_of_triangles_and_a_notched_quadrilateral():
    """An arrowhead of 4 × 4 / 2 less 4 × 1 / 2, and the triangle that fills its notch."""
    mesh = rhino_mesh([(0, 0, 0), (2, 1, 0), (4, 0, 0), (2, 4, 0)], [(0, 1, 2, 3), (0, 2, 1)])
    assert read(Model(mesh)).skin.areas.sum() == pytest.approx(8)


def test_nested_mirrored_and_stretched_blocks():
    model = Model(unit="Centimeters")
    strake = model.block("strake", plate(200, 100))
    mirror = Move.Mirror(rhino.Plane.WorldZX())
    pair = model.block("pair", strake(Move.Identity()), strake(mirror))
    model.add(pair(Move.Translation(0, 0, 10)))
    model.add(
        pair(Move.Multiply(Move.Translation(50, 0, 20), Move.Scale(rhino.Plane.WorldXY(), 2, 1, 1)))
    )
    model.block("unused", plate(z=99))
    faces = read(model)
    assert faces.skin.areas.sum() == pytest.approx(12e6)
    assert faces.skin.bounds == pytest.approx(np.array([[0, -1000, 100], [4500, 1000, 200]]))
    assert faces.skin.normals[:, 2] == pytest.approx(1)
    assert faces.layers == (FileLayer("Default", 4, True),)


@pytest.fixture(scope="module")
def layered():
    """Each tile's height tells which it is."""
    model = Model()
    hull, old = model.layer("Hull"), model.layer("Old", is_visible=False)
    keel, draft = model.layer("Keel", hull), model.layer("Draft", old)
    for z, layer in enumerate([0, hull, keel, old, draft]):
        model.add(tile(z), layer)
    model.add(tile(5), hull, is_visible=False)
    model.add(model.block("on keel", tile(6), layer=keel)(Move.Identity()))
    model.add(model.block("put on old", tile(7))(Move.Identity()), old)
    model.add(circle(1).ToNurbsCurve(), model.layer("Lines"))
    return model


@pytest.mark.parametrize(
    ("layers", "tiles"),
    [
        (None, {0, 1, 2, 6}),
        (["hull"], {1, 2, 6}),
        (["KEEL"], {2, 6}),
        (["Old"], {3, 4, 7}),
        (["old::draft", "Hull::Keel"], {2, 4, 6}),
    ],
)
def test_layers_choose_objects(layered, layers, tiles):
    assert heights(read(layered, layers)) == tiles


def test_layers_are_listed_with_what_was_left(layered):
    assert read(layered, ["Hull"]).layers == (
        FileLayer("Default", 2, False),
        FileLayer("Hull", 1, True),
        FileLayer("Hull (hidden objects)", 1, False),
        FileLayer("Hull::Keel", 2, True),
        FileLayer("Old", 1, False),
        FileLayer("Old::Draft", 1, False),
    )
    with pytest.raises(HullError, match=r'no surfaces or meshes\. These have some: "Default"'):
        read(layered, ["Lines"])


def test_an_unknown_layer_and_layers_of_another_format(layered, tmp_path):
    (tmp_path / "hull.3dm").write_bytes(layered.content())
    with pytest.raises(ProjectError, match=r'Did you mean "Keel"\? Its layers are .*"Hull::Keel"'):
        read_faces(tmp_path / "hull.3dm", None, ["Keell"])
    with pytest.raises(ProjectError, match="only in a Rhino"):
        read_faces(tmp_path / "hull.stl", None, ["Hull"])


def test_a_file_without_layers():
    model = Model()
    model.file = rhino.File3dm()
    model.add(tile())
    assert heights(read(model)) == {0}


def hidden():
    model = Model()
    model.add(tile(), model.layer("Off", is_visible=False))
    return model


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"solid hull", "not a Rhino file"),
        (Model(tile()).content()[:-40], "cut short"),
        (Model().content(), "no objects"),
        (Model(circle(9).ToNurbsCurve()).content(), "only curves"),
        (hidden().content(), 'hidden.*"Off"'),
        (Model(rhino.SubD()).content(), "ToNURBS"),
    ],
    ids=["other", "cut", "empty", "curves", "hidden", "SubD"],
)
def test_what_cannot_be_read_says_why(content, cause):
    with pytest.raises(HullError, match=cause):
        read_rhino(content, None, None)


def test_too_many_facets(monkeypatch):
    monkeypatch.setattr(parts, "MOST_FACETS", 3)
    with pytest.raises(HullError, match="it has 4 facets"):
        read(Model(tile(), tile(1)))


def outcome(content):
    try:
        faces = read_rhino(content, None, None)
    except HullError:
        return None
    return faces.skin.areas.sum(), faces.skin.bounds.tolist(), faces.layers


def test_damage_is_refused_or_changes_nothing(layered):
    content, random = layered.content(), np.random.default_rng(1)
    spoilt = [content[:end] for end in random.integers(1, len(content), 20)]
    # The layers and the objects come first, and plug-ins' data last.
    start, end = (content.index(code) for code in (b"\x11\0\0\x10", b"\x26\0\0\x10"))
    for at in random.integers(start, end, 150):
        spoilt.append(content[:at] + bytes([content[at] ^ 1 << at % 8]) + content[at + 1 :])
    sound = outcome(content)
    for _, found in in_processes(outcome, dict(enumerate(spoilt)), 1, 5.0):
        is_stopped = isinstance(found, Breakdown) and "Error" not in found.reason
        assert found in (None, sound) or is_stopped
