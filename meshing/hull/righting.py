"""A line's normals without those of needles, which a cut may have turned over."""

import numpy as np
from scipy.spatial import KDTree

from meshing.arrays import Floats
from meshing.hull.skin import Skin, directions, dots

_NEEDLE_MM = 2.0
_ASTRAY = np.cos(np.radians(45.0))


class SoundPlating:
    """A needle's normal would show as a fold, and so as a support that is not there."""

    def __init__(self, plating: Skin) -> None:
        widths = 2 * plating.areas / plating.lengths.reshape(-1, 3).max(axis=1).clip(1e-9)
        is_sound = widths >= min(_NEEDLE_MM, widths.max())
        self._centres, self._inboard = KDTree(plating.centres[is_sound]), -plating.normals[is_sound]

    def righted(self, points: Floats, girths: Floats, normals: Floats) -> Floats:
        """The inboard `normals` along a line on its edge."""
        near = self._inboard[self._centres.query(points)[1]]
        is_true = dots(normals, near) > _ASTRAY
        if is_true.any() and not is_true.all():
            near = np.column_stack(
                [np.interp(girths, girths[is_true], x) for x in normals[is_true].T]
            )
        return np.where(is_true[:, None], normals, directions(near))
