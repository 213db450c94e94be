"""IGES and STEP files, read by gmsh's CAD kernel. The kernel can crash: call this in a worker."""

import re
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from meshing.errors import SolveError
from meshing.gmsh_session import scratch_model
from meshing.hull.errors import HullError
from meshing.hull.skin import Skin, unmarked

_OPTIONS = {
    "Geometry.OCCScaling": 1,
    "Geometry.OCCImportLabels": 0,
    "Mesh.Algorithm": 6,
    "Mesh.RecombineAll": 0,
    "Mesh.SubdivisionAlgorithm": 0,
    "Mesh.SecondOrderLinear": 0,
    "Mesh.HighOrderOptimize": 0,
    "Mesh.MeshSizeFactor": 1,
    "Mesh.MeshSizeFromPoints": 0,
    "Mesh.MeshSizeFromCurvature": 24,
    "Mesh.MeshSizeExtendFromBoundary": 0,
    "Mesh.LcIntegrationPrecision": 1e-3,
    "Mesh.Smoothing": 0,
    "Mesh.RandomSeed": 1,
    # These two are set once the hull's size is known, and listed so that they are put back.
    "Mesh.MeshSizeMin": 0,
    "Mesh.MeshSizeMax": 1e22,
}
_TRIANGLE_6 = 9
_SIZES_PER_ROOT_AREA = 36
_IGES_UNITS_MM = {1: 25.4, 2: 1.0, 4: 304.8, 6: 1000.0, 10: 10.0}
_STEP_UNITS_MM = {"MILLI": 1.0, "CENTI": 10.0, "DECI": 100.0, "$": 1000.0}
_CUT_SHORT = "it is cut short (its closing {} is missing). Export or copy it again."


def read_cad(text: str, is_step: bool) -> Skin:
    """The file's faces, not sewn, in mm by the unit that the file declares."""
    if is_step:
        if "ISO-10303-21" not in text[:1000]:
            raise HullError("it is not a STEP file. Export the hull again.")
        if "END-ISO-10303-21" not in text[-1000:]:
            raise HullError(_CUT_SHORT.format("END-ISO-10303-21"))
    else:
        text = _checked_iges(text)
    # A copy, since the kernel reads neither every encoding nor every path.
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / ("hull.step" if is_step else "hull.iges")
        path.write_bytes(text.lstrip("\n").encode("latin-1", errors="replace"))
        try:
            with scratch_model(_OPTIONS) as gmsh:
                return _meshed(gmsh, path)
        except SolveError as error:
            if isinstance(error.__cause__, OSError):
                raise
            cause = str(error.__cause__).replace(str(path), path.name)
            raise HullError(
                f"the CAD kernel could not use it ({cause}). Export it again, or as STL."
            ) from None


def declared_unit_mm(text: str, is_step: bool) -> float | None:
    """The length of the file's own unit; None if that is not plain."""
    if not is_step:
        header = "".join(line[:72] for line in text.split("\n") if line[72:73] == "G")
        fields = _iges_fields(header)
        flag = fields[13].strip() if len(fields) > 13 else ""
        return _IGES_UNITS_MM.get(int(flag)) if flag.isdigit() else None
    if named := re.search(r"CONVERSION_BASED_UNIT\s*\(\s*'(INCH|FOOT)", text, re.IGNORECASE):
        return 25.4 if named[1].upper() == "INCH" else 304.8
    prefixes = set(re.findall(r"SI_UNIT\s*\(\s*\.?(\w+|\$)\.?\s*,\s*\.METRE\.", text))
    return _STEP_UNITS_MM.get(prefixes.pop()) if len(prefixes) == 1 else None


def _iges_fields(header: str) -> list[str]:
    """The global section's fields. Text is written 5Hhello, and may hold the separator."""
    separator = header[2] if header.startswith("1H") else ","
    fields, at = [], 0
    while at < len(header):
        counted = re.match(r" *(\d+)H", header[at:])
        end = header.find(separator, at + (counted.end() + int(counted[1]) if counted else 0))
        if end < 0:
            break
        fields.append(header[at:end])
        at = end + 1
    return fields


def _checked_iges(text: str) -> str:
    lines = [line for line in text.split("\n") if line.strip()]
    if not any(line[72:73] == "G" for line in lines):
        raise HullError("it is not an IGES file. Export the hull again.")
    counts = re.match(r"S *(\d+)G *(\d+)D *(\d+)P *(\d+) +T", lines[-1])
    if not counts:
        raise HullError(_CUT_SHORT.format("T line"))
    for letter, count in zip("DP", counts.groups()[2:], strict=True):
        if (found := sum(line[72:73] == letter for line in lines)) < int(count):
            raise HullError(
                f"it is damaged: {int(count) - found} lines are missing. Export or copy it again."
            )
    return "\n".join(lines) + "\n"


def _meshed(gmsh: Any, path: Path) -> Skin:
    gmsh.model.occ.importShapes(str(path), highestDimOnly=False)
    gmsh.model.occ.synchronize()
    faces = [tag for _, tag in gmsh.model.getEntities(2)]
    if not faces:
        holds = "only curves or points" if gmsh.model.getEntities() else "nothing that can be read"
        raise HullError(f"it holds {holds}. Export the hull's surfaces, not its lines plan.")
    # The kernel's bounding boxes can be far too large, but its areas are right.
    areas = np.array([abs(gmsh.model.occ.getMass(2, face)) for face in faces])
    if not areas.sum() > 0:
        raise HullError("its faces have no area. Export the hull again.")
    size = np.sqrt(areas.sum()) / _SIZES_PER_ROOT_AREA
    gmsh.option.setNumber("Mesh.MeshSizeMax", size)
    gmsh.option.setNumber("Mesh.MeshSizeMin", size / 6)
    gmsh.model.mesh.generate(2)
    gmsh.model.mesh.setOrder(2)
    tags, coordinates, _ = gmsh.model.mesh.getNodes(returnParametricCoord=False)
    points = np.zeros((int(tags.max()) + 1, 3))
    points[tags] = coordinates.reshape(-1, 3)

    by_face = [
        gmsh.model.mesh.getElementsByType(_TRIANGLE_6, face)[1].astype(np.intp).reshape(-1, 6)
        for face in faces
    ]
    nodes = np.vstack(by_face)
    owners = np.repeat(np.arange(len(faces)), [len(triangles) for triangles in by_face])
    corners = points[nodes[:, :3]]
    bulges = points[nodes[:, 3:]] - (corners + np.roll(corners, -1, axis=1)) / 2
    vertices = np.unique(nodes[:, :3] + owners[:, None] * len(points), return_inverse=True)[1]
    skin = unmarked(vertices.reshape(-1, 3), corners, bulges)
    missed = np.abs(np.bincount(owners, skin.areas, len(faces)) - areas)
    if (lost := np.flatnonzero(missed > 0.05 * areas + size**2)).size:
        raise HullError(
            f"face {lost[0] + 1} of {len(faces)} could not be meshed. "
            "Rebuild that surface, or export the hull as STL."
        )
    return skin
