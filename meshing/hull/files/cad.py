"""IGES and STEP files, read by gmsh's CAD kernel. The kernel can crash: call this in a worker."""

import re
import tempfile
from pathlib import Path
from typing import Any

from meshing.errors import SolveError
from meshing.gmsh_session import scratch_model
from meshing.hull.errors import HullError
from meshing.hull.files.cad_meshing import MESH_OPTIONS, meshed
from meshing.hull.files.faces import Faces
from meshing.hull.files.parts import gathered

_OPTIONS = {"Geometry.OCCScaling": 1, "Geometry.OCCImportLabels": 0, **MESH_OPTIONS}
_IGES_UNITS_MM = {1: 25.4, 2: 1.0, 4: 304.8, 6: 1000.0, 10: 10.0}
_STEP_UNITS_MM = {"MILLI": 1.0, "CENTI": 10.0, "DECI": 100.0, "$": 1000.0}
_CUT_SHORT = "it is cut short (its closing {} is missing). Export or copy it again."


def read_cad(text: str, is_step: bool) -> Faces:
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
                skin, lost = gathered(meshed(gmsh, _imported(gmsh, path)))
        except SolveError as error:
            if isinstance(error.__cause__, OSError):
                raise
            cause = str(error.__cause__).replace(str(path), path.name)
            raise HullError(
                f"the CAD kernel could not use it ({cause}). Export it again, or as STL."
            ) from None
    return Faces(skin, True, _declared_unit_mm(text, is_step), lost)


def _declared_unit_mm(text: str, is_step: bool) -> float | None:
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


def _imported(gmsh: Any, path: Path) -> list[int]:
    gmsh.model.occ.importShapes(str(path), highestDimOnly=False)
    gmsh.model.occ.synchronize()
    faces = [tag for _, tag in gmsh.model.getEntities(2)]
    if not faces:
        holds = "only curves or points" if gmsh.model.getEntities() else "nothing that can be read"
        raise HullError(f"it holds {holds}. Export the hull's surfaces, not its lines plan.")
    return faces
