"""A hull file's faces, in the file's own axes."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from fem_bridge.faults import abridged, quoted, refusal, suggestion
from fem_bridge.reading.files.text import decode, read_bytes
from fem_bridge.workers.processes import Breakdown, in_processes
from meshing.errors import SolveError
from meshing.hull.errors import HullError
from meshing.hull.facets import from_facets
from meshing.hull.files import mesh_files
from meshing.hull.files.cad import read_cad
from meshing.hull.files.faces import Faces
from meshing.hull.files.parts import check_facet_count
from meshing.hull.files.rhino import read_rhino
from meshing.hull.files.rhino_layers import UnknownLayer

_IS_STEP = {".igs": False, ".iges": False, ".stp": True, ".step": True}
_MOST_BYTES = 200_000_000
_KERNEL_TIMEOUT_S = 300.0


def read_faces(path: Path, hard_corner: float | None, layers: Sequence[str] | None = None) -> Faces:
    """`layers` choose from a Rhino file. Raises ProjectError if the file cannot be used."""
    kind = path.suffix.lower()
    if kind not in (*_IS_STEP, ".3dm", ".stl", ".obj"):
        raise refusal(
            "a hull file is .igs, .iges, .stp, .step, .3dm, .stl or .obj. Export one.", path
        )
    if layers is not None and kind != ".3dm":
        raise refusal("layers can be chosen only in a Rhino .3dm file. Remove layers.", path)
    content = read_bytes(path, _MOST_BYTES, "Export the hull alone, or a coarser mesh.")
    try:
        if not content.strip():
            raise HullError("it is empty. Export the hull again.")
        if kind == ".3dm":
            return _in_worker(partial(read_rhino, content, hard_corner, layers))
        if kind in _IS_STEP:
            return _in_worker(partial(read_cad, _text(content, path), _IS_STEP[kind]))
        if kind == ".obj":
            triangles = mesh_files.obj(_text(content, path))
        elif mesh_files.is_binary_stl(content):
            triangles = mesh_files.binary_stl(content)
        else:
            triangles = mesh_files.text_stl(_text(content, path))
        check_facet_count(len(triangles))
        return Faces(from_facets(triangles, hard_corner), is_in_mm=False)
    except HullError as error:
        raise refusal(str(error), path) from None


def _text(content: bytes, path: Path) -> str:
    """Only names and comments are not ASCII, so the code page does not matter."""
    # IGES counts its columns in bytes.
    is_plain = b"\0" not in content and not content.startswith(b"\xef\xbb\xbf")
    return decode(content.decode("latin-1").encode() if is_plain else content, path, [])


def _in_worker(read: Callable[[], Faces]) -> Faces:
    [(_, outcome)] = in_processes(_in_kernel, {0: read}, 1, _KERNEL_TIMEOUT_S)
    if isinstance(outcome, Breakdown):
        raise HullError(
            f"the CAD kernel broke down on it ({outcome.reason}). Export it again, or as STL."
        )
    if isinstance(outcome, str):
        raise HullError(outcome)
    return outcome


def _in_kernel(read: Callable[[], Faces]) -> Faces | str:
    try:
        return read()
    except UnknownLayer as error:
        last_names = [path.rpartition("::")[2] for path in error.known]
        cure = suggestion(error.name, [*error.known, *last_names])
        listed = abridged([quoted(path) for path in error.known], 30) or "none"
        nearest = f" {cure}" if cure.endswith("?") else ""
        return f"it has no layer {quoted(error.name)}.{nearest} Its layers are {listed}."
    except (HullError, SolveError) as error:
        return str(error)
