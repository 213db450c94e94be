"""The array types of this package."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]


def unit(vectors: Floats) -> Floats:
    """`vectors` scaled to length one along their last axis."""
    return np.asarray(vectors / np.linalg.norm(vectors, axis=-1, keepdims=True))


def cross(first: Floats, second: Floats) -> Floats:
    """`np.cross` of vectors (..., 3), which is several times slower on arrays this small."""
    ahead, behind = [1, 2, 0], [2, 0, 1]
    return first[..., ahead] * second[..., behind] - first[..., behind] * second[..., ahead]


def product(sparse: Any, dense: Floats) -> Floats:
    """A sparse matrix times an array, whose type SciPy's stubs cannot work out."""
    return np.asarray(sparse @ dense)
