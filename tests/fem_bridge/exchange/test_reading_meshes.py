"""A mesh file is read whole, or refused. Expected areas and places are those that were written."""

import re
import struct

import numpy as np
import pytest
import pyvista
from hypothesis import given, settings
from hypothesis import strategies as st
from vtkmodules.vtkFiltersCore import vtkAppendFilter
from vtkmodules.vtkFiltersParallel import vtkExtractPolyDataPiece
from vtkmodules.vtkFiltersSources import vtkPlaneSource
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridWriter

import fem_bridge
from fem_bridge.exchange.outside.resultants import read_resultants
from fem_bridge.exchange.outside.surfaces import from_file
from tests.fem_bridge.exchange.grids import grid

NAMES = ("nx", "ny", "nxy", "mx", "my", "mxy", "qx", "qy")
# Two squares of 10 mm, side by side.
NODES = [(0, 0), (10, 0), (10, 10), (0, 10), (20, 0), (20, 10)]
GRIDS = "".join(f"GRID,{n},,{x}.,{y}.,0.\n" for n, (x, y) in enumerate(NODES, 1))
FIRST, SECOND = "CQUAD4,1,1,1,2,3,4\n", "CQUAD4,2,1,2,5,6,3\n"
ROWS = [f"{n}, {x}., {y}.\n" for n, (x, y) in enumerate(NODES, 1)]
SQUARE = f"*NODE\n{''.join(ROWS[:4])}*ELEMENT, TYPE=S4R\n1, 1, 2, 3, 4\n"
MORE = f"*NODE\n{''.join(ROWS[4:])}*ELEMENT, TYPE=S4R\n2, 2, 5, 6, 3\n"
ZONE = "ZONE N=3, E=1, F=FEPOINT, ET=TRIANGLE\n0 0 0\n1 0 0\n0 1 0\n1 2 3\n"


def area(path):
    a, b, c = from_file(path).corners.swapaxes(0, 1)
    return np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2


def fixed(width, *fields):
    return f"{fields[0]:<8}" + "".join(f"{each:>{width}}" for each in fields[1:]) + "\n"


def assembly(*moves):
    instances = "".join(f"*Instance, name=I, part=A\n{move}*End Instance\n" for move in moves)
    return f"*Part, name=A\n{SQUARE}*End Part\n*Assembly\n{instances}*End Assembly\n"


def in_pieces(path, mesh, groups):
    """A VTU file with a piece for each group of cells. Every resultant is its cell's number."""
    whole, pieces = pyvista.from_meshio(mesh), []
    for name in NAMES:
        whole.cell_data[name] = np.arange(1.0, whole.n_cells + 1)
    for cells in groups:
        whole.extract_cells(cells).save(path, binary=False)
        head, piece, tail = re.split(r"(?s)(<Piece.*</Piece>)", path.read_text())
        pieces.append(piece)
    path.write_text(head + "".join(pieces) + tail)
    return path


def binary_stl(triangles):
    facets = (struct.pack("<12fH", 0, 0, 0, *each.ravel(), 0) for each in triangles)
    return b"one facet".ljust(80) + struct.pack("<I", len(triangles)) + b"".join(facets)


def test_a_vtu_of_two_pieces_has_the_factor_of_the_whole_panel(project, tmp_path):
    path = in_pieces(tmp_path / "a.vtu", grid(count=4), [range(8), range(8, 16)])
    weak = project(laminate="alu 4mm")
    (found,), (typed,) = (
        fem_bridge.assess(weak, panel="P", mesh=path).panels,
        fem_bridge.check(weak).panels,
    )
    assert found.methods.fem.compliance_factor == pytest.approx(typed.methods.fem.compliance_factor)
    assert found.verdict == "fail"


@settings(max_examples=15)
@given(st.lists(st.integers(0, 3), min_size=9, max_size=9))
def test_however_a_vtu_is_split_every_cell_keeps_its_resultants(tmp_path_factory, owners):
    mesh, groups = grid(count=3), [np.flatnonzero(np.equal(owners, n)) for n in set(owners)]
    path = in_pieces(tmp_path_factory.mktemp("split") / "a.vtu", mesh, groups)
    assert area(path) == pytest.approx(400 * 800)
    found = read_resultants(path, [])
    centres = mesh.points[mesh.cells[0].data].mean(axis=1)[:, :2]
    np.testing.assert_allclose(found.xy[found.values[:, 0].argsort()], centres, atol=1e-6)


@pytest.mark.parametrize("count", [1, 3])
@pytest.mark.parametrize("is_encoded", [False, True])
@pytest.mark.parametrize("compressor", [0, 1])
def test_pieces_that_vtk_appends_are_read(tmp_path, count, is_encoded, compressor):
    square, writer = vtkPlaneSource(), vtkXMLUnstructuredGridWriter()
    square.SetResolution(4, 4)
    square >> vtkExtractPolyDataPiece() >> vtkAppendFilter() >> writer
    writer.SetNumberOfPieces(count)
    writer.SetEncodeAppendedData(is_encoded)
    writer.SetCompressorType(compressor)
    writer.SetFileName(str(path := tmp_path / "a.vtu"))
    writer.Write()
    assert path.read_bytes().count(b"<Piece") == count
    assert area(path) == pytest.approx(1)


def test_a_cell_that_two_pieces_hold_counts_once(project, tmp_path):
    path = in_pieces(tmp_path / "a.vtu", grid(count=4), [range(12), range(8, 16)])
    (found,) = fem_bridge.assess(project(), panel="P", mesh=path).panels
    assert found.geometry.area_m2 == pytest.approx(0.4 * 0.8)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('Name="nx"', 'Name="other"', "different arrays"),
        ('Name="offsets"', 'Name="other"', "cannot read it"),
        ("0 3 4 1", "0 3 7 1", "damaged"),
        ("</Piece>", "", "damaged"),
    ],
)
def test_a_vtu_with_one_bad_piece_is_refused(tmp_path, old, new, message):
    path = in_pieces(tmp_path / "a.vtu", grid(count=2), [[0, 1], [2, 3]])
    path.write_text(path.read_text().replace(old, new, 1))
    with pytest.raises(fem_bridge.ProjectError, match=message):
        from_file(path)


@pytest.mark.parametrize(("name", "message"), [("a.vtu", "1 of its 2 cells"), ("a.vtk", "a part")])
def test_cells_that_meshio_skips_are_refused(tmp_path, name, message):
    kinds = [pyvista.CellType.QUAD, pyvista.CellType.TRIANGLE_STRIP]
    points = np.pad(np.array(NODES, float), ((0, 0), (0, 1)))
    pyvista.UnstructuredGrid([4, 0, 1, 2, 3, 4, 1, 4, 2, 5], kinds, points).save(tmp_path / name)
    with pytest.raises(fem_bridge.ProjectError, match=message):
        from_file(tmp_path / name)


@pytest.mark.parametrize("kind", ["triangle", "quad"])
@pytest.mark.parametrize("suffix", ["inp", "bdf", "obj", "vtk", "dat", "mesh"])
def test_what_meshio_writes_is_read(tmp_path, suffix, kind):
    grid(kind, count=2).write(path := tmp_path / f"a.{suffix}")
    assert area(path) == pytest.approx(400 * 800)


WHOLE = {
    "free.bdf": GRIDS + FIRST + SECOND,
    "small.bdf": GRIDS + FIRST + fixed(8, "CQUAD4", 2, 1, 2, 5, 6, 3),
    "large.nas": GRIDS + FIRST + fixed(16, "CQUAD4*", 2, 1, 2, 5) + fixed(16, "*", 6, 3),
    "exponents.bdf": GRIDS.replace("20.", "2.+1").replace("10.", "1.D1") + FIRST + SECOND,
    "bulk.dat": f"SOL 101\nCEND\nBEGIN BULK\n{GRIDS}{FIRST}{SECOND}ENDDATA\n".lower(),
    "includes.bdf": f"{GRIDS}{FIRST}INCLUDE 'more.blk'\n",
    "straight sides.bdf": GRIDS + FIRST + SECOND.replace("CQUAD4", "CQUAD8"),
    "blocks.inp": SQUARE + MORE,
    "includes.inp": f"{SQUARE}*INCLUDE, INPUT=more.txt\n",
    "shifted.inp": assembly("", "10., 0., 0.\n"),
    "turned.inp": assembly("", "0., 0., 0.\n10., 10., 0., 10., 10., 1., 90.\n"),
}


@pytest.mark.parametrize("name", WHOLE)
@pytest.mark.parametrize(("encoding", "newline"), [("utf-8", "\n"), ("utf-8-sig", "\r\n")])
def test_a_deck_is_read_whole(tmp_path, name, encoding, newline):
    for file, text in {name: WHOLE[name], "more.blk": SECOND, "more.txt": MORE}.items():
        (tmp_path / file).write_text(text, encoding, newline=newline)
    assert area(tmp_path / name) == pytest.approx(200)
    corners = from_file(tmp_path / name).corners.reshape(-1, 3)
    np.testing.assert_allclose(np.ptp(corners, axis=0), [20, 10, 0], atol=1e-9)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.bdf", GRIDS.replace("5,,", "5,7,") + FIRST, "coordinate system 7"),
        ("a.bdf", f"BEGIN BULK\n{GRIDS}{FIRST}", "cut short"),
        ("a.bdf", f"{GRIDS}{FIRST}ENDDATA\n{SECOND}", "goes on after ENDDATA"),
        ("a.bdf", f"{GRIDS}{FIRST}INCLUDE 'absent.blk'", "absent.blk.* is not there"),
        ("a.bdf", f"{GRIDS}{FIRST}INCLUDE 'a.bdf'", "includes itself"),
        ("a.bdf", f"{GRIDS}{FIRST}CQUAD4 2 1 2 5 6 3", "cannot be read"),
        ("a.bdf", f"{GRIDS}{FIRST}CQUAD4,2,1,2,5,6,9", "node 9, which is not there"),
        ("a.bdf", f"{GRIDS}GRID,1,,5.,5.,0.\n{FIRST}", "node 1 in two places"),
        ("a.bdf", f"{GRIDS}{FIRST}=,*1,=,*1", "generates cards"),
        ("a.bdf", f"{GRIDS}{FIRST}CTETRA,2,1,1,2,3,4", "solid elements"),
        ("a.inp", f"{SQUARE}*ELGEN\n1, 2", r"\*ELGEN"),
        ("a.inp", SQUARE.replace("*NODE", "*NODE, SYSTEM=C"), "local axes"),
        ("a.inp", SQUARE.replace("S4R", "U1"), "U1"),
        ("a.inp", SQUARE[:-4], "ELEMENT block cannot be read"),
        ("a.inp", f"{SQUARE}*ELEMENT, TYPE=B32\n5, 1, 2", "ELEMENT block cannot be read"),
        ("a.vtu", "", "it is empty"),
        ("a.dat", f'VARIABLES = "X", "Y", "Z"\n{ZONE}{ZONE}', "several zones"),
        ("a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\nsurf 0 1 0 1 1 2 3", "free-form"),
    ],
)
def test_a_file_that_would_be_read_in_part_is_refused(tmp_path, name, text, message):
    (tmp_path / name).write_text(text)
    with pytest.raises(fem_bridge.ProjectError, match=message):
        from_file(tmp_path / name)


def test_a_binary_stl_may_be_padded_but_not_joined_to_another(tmp_path):
    content, path = binary_stl([np.diag([10.0, 10.0, 0.0])]), tmp_path / "a.stl"
    for padding in (b"\r\n", bytes(512)):
        path.write_bytes(content + padding)
        assert area(path) == pytest.approx(50)
    path.write_bytes(2 * content)
    with pytest.raises(fem_bridge.ProjectError, match="two files are joined"):
        from_file(path)


@pytest.mark.parametrize(
    ("beam", "is_inside"),
    [("B31\n9, 2, 3", True), ("B31\n9, 1, 2", False), ("B32\n9, 1, 7, 2", False)],
)
def test_beams_inside_the_plating_are_said_to_be_left_out(tmp_path, beam, is_inside):
    (path := tmp_path / "a.inp").write_text(f"{SQUARE}{MORE}*NODE\n7, 5.\n*ELEMENT, TYPE={beam}")
    assert ["left out" in each for each in from_file(path).warnings] == [True] * is_inside
