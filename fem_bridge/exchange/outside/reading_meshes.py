"""Users' mesh files: each is read whole, or refused."""

import contextlib
import io
import re
from collections.abc import Callable
from pathlib import Path

import meshio
import numpy as np

from fem_bridge.exchange.outside.numbered_mesh import MOST_BYTES, TOO_LARGE, text_of
from fem_bridge.exchange.outside.reading_abaqus import read_abaqus
from fem_bridge.exchange.outside.reading_nastran import read_nastran
from fem_bridge.exchange.outside.reading_vtu import read_vtu
from fem_bridge.faults import ProjectError, refusal
from fem_bridge.reading.files.text import read_bytes
from meshing.arrays import Floats
from meshing.hull.errors import HullError
from meshing.hull.files import mesh_files

# What starts a block of elements, in the formats of which meshio reads only one such block.
_BLOCKS = {
    ".msh": rb"\$Elements\b",
    ".su2": rb"NELEM\s*=",
    **dict.fromkeys((".dat", ".tec"), rb"ZONE\b"),
    **dict.fromkeys((".post", ".dato"), rb"\$(?:COOR|INCLUDE)\b"),
    ".vtk": rb"DATASET\b",
}
_LOSSES = re.compile(r"cannot handle|skipping|not closed|doesn't know", re.I)
"""meshio's words when it goes on without a part of the file."""


def read_mesh(path: Path) -> meshio.Mesh:
    """A mesh with finite points in three dimensions, whose cells use only those points."""
    if not path.is_file():
        raise refusal("no such file. Check the name and the folder.", path)
    reader = _reader(path, read_bytes(path, MOST_BYTES, TOO_LARGE))
    said = io.StringIO()
    try:
        # meshio prints its complaints, and then ends the process.
        with (
            contextlib.redirect_stdout(said),
            contextlib.redirect_stderr(said),
            np.errstate(over="ignore"),
        ):
            mesh = reader(path)
    except ProjectError:
        raise
    except HullError as error:
        raise refusal(f"{str(error).rstrip('.')}.", path) from None
    except (Exception, SystemExit) as error:
        why = said.getvalue() if isinstance(error, SystemExit) else str(error)
        why = " ".join(why.split())[:200] or type(error).__name__
        raise refusal(f"meshio cannot read it ({why}). Save it again as VTU.", path) from None
    if _LOSSES.search(why := " ".join(said.getvalue().split())):
        raise refusal(f"meshio reads only a part of it ({why[:200]}). Save it as VTU.", path)
    points = np.asarray(mesh.points, dtype=float)
    if points.ndim != 2 or not len(points):
        raise refusal("it holds no mesh. Check that it is the right file, and whole.", path)
    numbers = [block.data for block in mesh.cells if len(block) and block.dim in (1, 2)]
    if not np.isfinite(points).all() or any(
        each.dtype.kind not in "iu" or each.min() < 0 or each.max() >= len(points)
        for each in numbers
    ):
        raise refusal("it is damaged: some of its points are missing. Export it again.", path)
    mesh.points = np.pad(points[:, :3], ((0, 0), (0, max(0, 3 - points.shape[1]))))
    return mesh


def _reader(path: Path, content: bytes) -> Callable[[Path], meshio.Mesh]:
    if not content:
        raise refusal("it is empty. Export it again.", path)
    suffix = path.suffix.lower()
    is_bulk = suffix == ".dat" and re.search(rb"(?im)^(BEGIN +BULK|GRID[ *,\t])", content)
    if is_bulk or suffix in (".bdf", ".nas", ".fem"):
        return read_nastran
    if suffix == ".inp":
        return read_abaqus
    if suffix == ".vtu":
        return read_vtu
    if suffix == ".obj":
        return lambda file: _facets(mesh_files.obj(text_of(file)))
    if suffix == ".stl" and mesh_files.is_binary_stl(content):
        return lambda _: _facets(mesh_files.binary_stl(content))
    if suffix == ".stl":
        return lambda file: _facets(mesh_files.text_stl(text_of(file)))
    if suffix in _BLOCKS and len(re.findall(rb"(?im)^[ \t]*" + _BLOCKS[suffix], content)) > 1:
        raise refusal(
            "it has several zones, and meshio reads only one. Merge them, or save it as VTU.", path
        )
    return lambda file: meshio.read(file, "gmsh" if suffix == ".msh" else None)


def _facets(triangles: Floats) -> meshio.Mesh:
    points = triangles.reshape(-1, 3)
    return meshio.Mesh(points, [("triangle", np.arange(len(points)).reshape(-1, 3))])
