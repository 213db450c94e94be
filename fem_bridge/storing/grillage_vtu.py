"""Writing a grillage's VTU file."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from fem_bridge.document.arrays import (
    FURTHER_DISPLACEMENT,
    RESULTANTS,
    bay_displacement_array,
    mode_array,
    pattern_utilisation_array,
)
from fem_bridge.storing.field_vtu import support_codes, vtu_bytes
from meshing.arrays import Floats
from validation.grillage.fields import GrillageFields

_BITS = 13
"""Kept below an array's largest value, which leaves four figures and a much smaller file."""
_PATTERN_BITS = 8


def grillage_vtu(fields: GrillageFields) -> bytes:
    bays = fields.unit_displacements.shape[-1] - 1
    cells = {
        "element": fields.elements,
        "wall": fields.walls,
        "bay": np.where(fields.parts < bays, fields.parts + 1, 0),
        "span": np.maximum(fields.parts + 1 - bays, 0),
    }
    points: dict[str, NDArray[Any]] = {
        **{name: values.astype(np.float32) for name, values in _arrays(fields).items()},
        "governing_pattern": fields.utilisations.argmax(axis=1).astype(np.int32) + 1,
        "support": support_codes(len(fields.points), fields.supports),
    }
    return vtu_bytes(
        fields.points,
        {"quad": fields.quads},
        points,
        {name: [values.astype(np.int32)] for name, values in cells.items()},
    )


def _arrays(fields: GrillageFields) -> dict[str, Floats]:
    envelope = fields.utilisations.max(axis=1)
    *of_bays, further = np.moveaxis(fields.unit_displacements, -1, 0)
    short = {
        "deflection_mm": (fields.displacement * fields.normals).sum(axis=1),
        "displacement_mm": fields.displacement,
        "axial_stress_mpa": fields.axial_stress,
        **dict(zip(RESULTANTS, fields.resultants.T, strict=True)),
        "normal": fields.normals,
        **{bay_displacement_array(n): each / 1000 for n, each in enumerate(of_bays, start=1)},
        FURTHER_DISPLACEMENT: further,
    }
    if (mode := fields.buckling_mode) is not None:
        short[mode_array("buckling")] = mode / np.linalg.norm(mode, axis=1).max()
    step = _step(envelope, _PATTERN_BITS)
    # Rounded up, so that no miss becomes a pass, but never past the point's worst.
    patterns = np.minimum(np.ceil(fields.utilisations.T / step) * step, envelope)
    return {
        "utilisation": envelope,
        **{name: _shortened(values) for name, values in short.items()},
        "x_mm": fields.plan[:, 0].round(6),
        "y_mm": fields.plan[:, 1].round(6),
        **{pattern_utilisation_array(n): each for n, each in enumerate(patterns, start=1)},
    }


def _step(values: Floats, bits: int) -> float:
    """A power of two, so that its multiples end in zeros."""
    largest = np.nanmax(np.abs(values), initial=0.0) or 1.0
    return float(2.0 ** (np.floor(np.log2(largest)) - bits))


def _shortened(values: Floats) -> Floats:
    step = _step(values, _BITS)
    return np.asarray(np.round(values / step) * step + 0.0)
