"""A part of a CAD file that cannot be meshed, or is out of scale, costs only itself."""

import numpy as np
import pytest

from meshing.gmsh_session import scratch_model
from meshing.hull.errors import HullError
from meshing.hull.files import cad_meshing, parts
from meshing.hull.files.cad import read_cad
from tests.meshing.hull.real_shapes import spinner

PLATING = 7000 * (np.hypot(1000, 400) + np.hypot(150, 850))


@pytest.fixture
def read(tmp_path, monkeypatch):
    """Two flat strakes, and whatever `add` draws beside them."""
    monkeypatch.setattr(parts, "_SIZES_PER_ROOT_AREA", 12)

    def faces(add, suffix=".step"):
        path = tmp_path / f"hull{suffix}"
        with scratch_model({}) as gmsh:
            occ = gmsh.model.occ
            a, b, c = (occ.addPoint(0, y, z) for y, z in [(0, 0), (1000, 400), (1150, 1250)])
            occ.extrude([(1, occ.addLine(a, b)), (1, occ.addLine(b, c))], 7000, 0, 0)
            add(occ)
            occ.synchronize()
            gmsh.write(str(path))
        return read_cad(path.read_text(), suffix == ".step")

    return faces


def test_a_garbled_fitting_is_reported_in_its_place(read):
    faces = read(spinner)
    assert faces.skin.areas.sum() == pytest.approx(PLATING, abs=300)
    [lost] = faces.lost
    assert (lost.bounds[0] <= [496, 296, 600]).all() and (lost.bounds[1] >= [504, 304, 606.4]).all()
    assert np.ptp(lost.bounds, axis=0).max() < 30


def test_small_balls_and_a_solid_with_shared_edges(read):
    def add(occ):
        occ.addBox(0, 0, 2000, 1000, 500, 400)
        occ.addSphere(0, 0, 3000, 4)

    faces = read(add)
    assert not faces.lost
    assert faces.skin.areas.sum() == pytest.approx(PLATING + 2.2e6 + 64 * np.pi, abs=100)


@pytest.mark.parametrize("suffix", [".step", ".iges"])
def test_a_face_that_is_half_meshed_is_lost_whole(read, monkeypatch, suffix):
    attempt = cad_meshing._attempt

    def failing(*arguments):
        skins = attempt(*arguments).items()
        return {face: skin.subset(skin.centres[:, 2] < 2250) for face, skin in skins}

    def dome(occ):
        ball = occ.addSphere(3000, 0, 2000, 500, angle1=0)
        occ.remove([(3, ball)])

    monkeypatch.setattr(cad_meshing, "_attempt", failing)
    monkeypatch.setattr(cad_meshing, "_ATTEMPTS", cad_meshing._ATTEMPTS[:2])
    faces = read(dome, suffix)
    [lost] = faces.lost
    assert faces.skin.areas.sum() == pytest.approx(PLATING + np.pi * 500**2, rel=1e-4)
    assert lost.area == pytest.approx(2 * np.pi * 500**2, rel=1e-3)
    assert lost.bounds == pytest.approx(np.array([[2500, -500, 2000], [3500, 500, 2500]]), abs=2)


def test_a_file_with_nothing_left_is_refused(read, monkeypatch):
    monkeypatch.setattr(cad_meshing, "_attempt", lambda *_: {})
    with pytest.raises(HullError, match="none of its surfaces"):
        read(spinner)


def test_a_water_plane_leaves_the_hull_as_fine(read):
    alone = read(lambda _: None).skin
    skin = read(lambda occ: occ.addRectangle(-1e5, -1e5, -50, 2e5, 2e5)).skin
    assert (skin.centres[:, 2] > 0).sum() == pytest.approx(len(alone), rel=0.1)


def test_fittings_do_not_set_the_size():
    """One surface of 36 m² has sides of 6000 / 36 mm, whatever bolts lie beside it."""
    assert parts.mesh_sizes(np.array([36e6] + [100.0] * 500)) == pytest.approx(6000 / 36, rel=1e-3)
