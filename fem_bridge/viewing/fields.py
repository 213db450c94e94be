"""Writing a panel's VTU file."""

import tempfile
from pathlib import Path
from typing import Any

import meshio
import numpy as np
from numpy.typing import NDArray

from fem_bridge.viewing.arrays import (
    FACES,
    RESULTANTS,
    STRESSES,
    SUPPORTS,
    mode_array,
    ply_stress_array,
    ply_utilisation_array,
)
from meshing.mesher.quads import INSIDE
from validation.case import PanelCase
from validation.fields import Fields, sample_fields
from validation.results import Assessment, FemResult

_CELLS = 2500
_DROPPED_BITS = 8
"""Of a ply stress's 24, which leaves five figures and a much smaller file."""


def vtu_bytes(case: PanelCase, assessment: Assessment) -> bytes | None:
    """The panel's fields as a VTU file, or None if FEM gave no result."""
    if assessment.fem is None:
        return None
    fields = sample_fields(case, assessment.fem, _CELLS)
    mesh = meshio.Mesh(
        fields.points.astype(np.float32),
        [("quad", fields.quads.astype(np.int32))],
        point_data={
            **_panel_arrays(fields),
            "support": _supports(case, assessment.fem, fields),
            **_ply_arrays(fields),
        },
        cell_data={
            "element": [fields.elements.astype(np.int32)],
            "region": [fields.regions[fields.quads[:, 0]].astype(np.int32)],
        },
    )
    with tempfile.TemporaryDirectory() as folder:  # meshio writes a VTU only to a named file.
        file = Path(folder) / "panel.vtu"
        meshio.vtu.write(file, mesh)
        return file.read_bytes()


def _panel_arrays(fields: Fields) -> dict[str, NDArray[Any]]:
    modes = {
        mode_array(name): shape / np.linalg.norm(shape, axis=1).max()
        for name, shape in fields.modes.items()
    }
    arrays = {
        "utilisation": fields.utilisation,
        "deflection_mm": fields.deflection,
        "displacement_mm": fields.displacement,
        **dict(zip(RESULTANTS, fields.resultants.T, strict=True)),
        **modes,
    }
    single: dict[str, NDArray[Any]] = {n: values.astype(np.float32) for n, values in arrays.items()}
    return single | {"governing_ply": fields.governing_ply.astype(np.int32)}


def _ply_arrays(fields: Fields) -> dict[str, NDArray[Any]]:
    bits = fields.ply_stresses.astype(np.float32).view(np.uint32)
    stresses = (bits >> _DROPPED_BITS << _DROPPED_BITS).view(np.float32)
    arrays = {}
    for index, utilisation in enumerate(fields.ply_utilisation.T):
        arrays[ply_utilisation_array(index + 1)] = utilisation.astype(np.float32)
        for face, at_face in zip(FACES, stresses[:, index].swapaxes(0, 1), strict=True):
            for stress, values in zip(STRESSES, at_face.T, strict=True):
                arrays[ply_stress_array(index + 1, face, stress)] = values
    return arrays


def _supports(case: PanelCase, result: FemResult, fields: Fields) -> NDArray[np.uint8]:
    """An element's corners are left at 0, as each may lie on two differently held sides."""
    codes = np.zeros(len(fields.points), dtype=np.uint8)
    sides = result.solution.mesh.sides
    cuts = round(np.sqrt(len(fields.quads) / len(sides)))
    for element, edge in zip(*np.nonzero(sides != INSIDE), strict=True):
        start, end = fields.element_corners[element, [edge, (edge + 1) % 4]]
        between = start + (end - start) // cuts * np.arange(1, cuts)
        codes[between] = 1 + SUPPORTS.index(case.model.edges[sides[element, edge]].kind)
    return codes
