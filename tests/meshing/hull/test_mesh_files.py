"""STL and OBJ as programs write them, and damaged."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from meshing.hull.errors import HullError
from meshing.hull.files.mesh_files import binary_stl, is_binary_stl, obj, text_stl
from tests.meshing.hull.hull_shapes import obj_text, stl_text, write_stl

SQUARE = np.array(
    [[[0, 0, 0], [1.5, 0, 0], [1.5, 2, 0]], [[0, 0, 0], [1.5, 2, 0], [0, 2, -0.25]]], float
)
VERTICES = "v 0 0 0\nv 1.5 0 0\nv 1.5 2 0\nv 0 2 -0.25\n"


@pytest.mark.parametrize(
    "text",
    [
        obj_text(SQUARE),
        VERTICES + "f 1 2 3 4",
        VERTICES + "vt 0 0\nvn 0 0 1\ng hull\nusemtl paint\nf 1/1/1 2//1 3/1 4  # a quad\n",
        VERTICES + "f -4 -3 \\\n -2 -1\n",
        VERTICES.replace(".", ",").replace(" ", "\t") + "f 1 2 3 4",
        VERTICES.replace("\n", " 0.5 0.5 0.5\n") + "f 1 2 3 4",
    ],
    ids=["triangles", "quad", "extras", "backwards", "decimal commas", "colours"],
)
def test_obj_is_read_in_all_its_spellings(text):
    assert obj(text).tolist() == SQUARE.tolist()


def test_an_obj_polygon_with_a_notch_keeps_its_area():
    corners = [(2, 1), (1, 1), (1, 2), (0, 2), (0, 0), (2, 0)]
    triangles = obj("".join(f"v {x} {y} 0\n" for x, y in corners) + "f 1 2 3 4 5 6")
    a, b, c = triangles.swapaxes(0, 1)
    assert np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2 == 3


@pytest.mark.parametrize("change", [str, str.upper, lambda text: text.replace(".", ",")])
def test_text_stl_is_read_in_all_its_spellings(change):
    text = change(stl_text(SQUARE))
    assert not is_binary_stl(text.encode())
    assert text_stl(text).tolist() == SQUARE.tolist()


def test_binary_stl_may_begin_with_solid_and_leave_its_count_at_zero(tmp_path):
    content = write_stl(tmp_path / "square.stl", SQUARE).read_bytes()
    for each in (content, content[:80] + bytes(4) + content[84:]):
        assert is_binary_stl(each)
        assert binary_stl(each).tolist() == SQUARE.tolist()


@pytest.mark.parametrize(
    ("read", "content", "cause"),
    [
        (obj, VERTICES + "l 1 2 3", "holds no facets"),
        (obj, VERTICES + "f 1 2 5", "a vertex that is not there"),
        (obj, VERTICES + "f 0 1 2", "a vertex that is not there"),
        (obj, VERTICES + "f 1 2", "cut short"),
        (obj, "v 0 0 0\nv 3 2 0\nv 3 0 0\nv 0 1 0\nf 1 2 3 4", "crosses itself"),
        (obj, "v 1 2\n" + VERTICES + "f 1 2 3", "not three numbers"),
        (obj, "v 1 2 nan\n" + VERTICES + "f 1 2 3", "not numbers"),
        (text_stl, stl_text(SQUARE)[:-60], "cut short"),
        (binary_stl, bytes(80) + b"\3\0\0\0" + bytes(120), "holds 2 of its 3 facets"),
        (binary_stl, b"Dear John, here is the hull. " * 9, "not an STL file"),
    ],
)
def test_a_damaged_file_names_its_fault(read, content, cause):
    with pytest.raises(HullError, match=cause):
        read(content)


@given(st.integers(0, len(stl_text(SQUARE)) - len(" hull\n") - 1))
def test_no_beginning_of_a_text_stl_passes_for_the_whole(length):
    with pytest.raises(HullError):
        text_stl(stl_text(SQUARE)[:length])
