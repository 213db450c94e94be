"""Writing a panel's VTU file."""

import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fem_bridge.document.arrays import (
    FACES,
    RESULTANTS,
    STRESSES,
    SUPPORTS,
    mode_array,
    ply_stress_array,
    ply_utilisation_array,
)
from meshing.arrays import Floats, Indices
from meshing.model.supports import EdgeKind
from validation.fields import Fields

_DROPPED_BITS = 8
"""Of a ply stress's 24, which leaves five figures and a much smaller file."""


def field_vtu(fields: Fields) -> bytes:
    codes = support_codes(len(fields.points), fields.supports)
    return vtu_bytes(
        fields.points,
        {"quad": fields.quads},
        {**_panel_arrays(fields), "support": codes, **_ply_arrays(fields)},
        {
            "element": [fields.elements.astype(np.int32)],
            "region": [fields.regions[fields.quads[:, 0]].astype(np.int32)],
        },
    )


def support_codes(count: int, supports: Mapping[EdgeKind, Indices]) -> NDArray[np.uint8]:
    codes = np.zeros(count, dtype=np.uint8)
    for kind, points in supports.items():
        codes[points] = 1 + SUPPORTS.index(kind)
    return codes


def vtu_bytes(
    points: Floats,
    cells: Mapping[str, Indices],
    point_data: Mapping[str, NDArray[Any]],
    cell_data: Mapping[str, list[NDArray[Any]]],
) -> bytes:
    import meshio

    blocks = [(kind, block.astype(np.int32)) for kind, block in cells.items()]
    mesh = meshio.Mesh(points.astype(np.float32), blocks, point_data, cell_data)
    with tempfile.TemporaryDirectory() as folder:  # meshio writes a VTU only to a named file.
        file = Path(folder) / "stored.vtu"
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
