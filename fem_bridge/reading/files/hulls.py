"""A hull file's faces, in the file's own axes."""

from collections.abc import Sequence
from pathlib import Path

from fem_bridge.faults import refusal
from fem_bridge.reading.files.text import decode, read_bytes
from fem_bridge.workers.processes import Breakdown, in_processes
from meshing.errors import SolveError
from meshing.hull.errors import HullError
from meshing.hull.facets import from_facets
from meshing.hull.files import mesh_files
from meshing.hull.files.cad import declared_unit_mm, read_cad
from meshing.hull.files.faces import Faces
from meshing.hull.skin import Skin

_IS_STEP = {".igs": False, ".iges": False, ".stp": True, ".step": True}
_MOST_BYTES = 200_000_000
_MOST_FACETS = 1_000_000
_KERNEL_TIMEOUT_S = 300.0


def read_faces(path: Path, hard_corner: float | None, layers: Sequence[str] | None = None) -> Faces:
    """Raises ProjectError if the file cannot be used."""
    kind = path.suffix.lower()
    if kind not in (*_IS_STEP, ".stl", ".obj"):
        raise refusal("a hull file is .igs, .iges, .stp, .step, .stl or .obj. Export one.", path)
    content = read_bytes(path, _MOST_BYTES, "Export the hull alone, or a coarser mesh.")
    try:
        if not content.strip():
            raise HullError("it is empty. Export the hull again.")
        if kind in _IS_STEP:
            return _cad_faces(_text(content, path), _IS_STEP[kind])
        if kind == ".obj":
            triangles = mesh_files.obj(_text(content, path))
        elif mesh_files.is_binary_stl(content):
            triangles = mesh_files.binary_stl(content)
        else:
            triangles = mesh_files.text_stl(_text(content, path))
        if len(triangles) > _MOST_FACETS:
            raise HullError(
                f"it has {len(triangles):,} facets, and the limit is {_MOST_FACETS:,}. "
                "Export a coarser mesh, or the surfaces."
            )
        return Faces(from_facets(triangles, hard_corner), is_in_mm=False)
    except HullError as error:
        raise refusal(str(error), path) from None


def _text(content: bytes, path: Path) -> str:
    """Only names and comments are not ASCII, so the code page does not matter."""
    # IGES counts its columns in bytes.
    is_plain = b"\0" not in content and not content.startswith(b"\xef\xbb\xbf")
    return decode(content.decode("latin-1").encode() if is_plain else content, path, [])


def _cad_faces(text: str, is_step: bool) -> Faces:
    [(_, outcome)] = in_processes(_in_kernel, {0: (text, is_step)}, 1, _KERNEL_TIMEOUT_S)
    if isinstance(outcome, Breakdown):
        raise HullError(
            f"the CAD kernel broke down on it ({outcome.reason}). Export it again, or as STL."
        )
    if isinstance(outcome, str):
        raise HullError(outcome)
    return Faces(outcome, True, declared_unit_mm(text, is_step))


def _in_kernel(file: tuple[str, bool]) -> Skin | str:
    try:
        return read_cad(*file)
    except (HullError, SolveError) as error:
        return str(error)
