"""What the readers of surfaces share: how finely to mesh each face, and what to do if one fails."""

from collections.abc import Sequence

import numpy as np

from meshing.arrays import Floats
from meshing.hull.errors import HullError
from meshing.hull.files.faces import LostFace
from meshing.hull.skin import Skin

MOST_FACETS = 1_000_000
SIDES_PER_TURN = 24
FINEST = 1 / 6
"""The share of the size down to which curvature shortens the sides."""
_SIZES_PER_ROOT_AREA = 36
_DWARFS = 5
_LEAST_HULL_MM2 = 2e6


def mesh_sizes(areas: Floats) -> Floats:
    """A side's length for each face. Those that dwarf the rest, as a water plane does, go apart."""
    rising = np.sort(areas)
    below = np.cumsum(rising) - rising
    giants = rising[(rising > _DWARFS * below) & (below > _LEAST_HULL_MM2)]
    is_giant = areas >= giants.min(initial=np.inf)
    totals = np.where(is_giant, areas.sum(), areas[~is_giant].sum())
    return np.asarray(np.sqrt(totals) / _SIZES_PER_ROOT_AREA)


def misses_area(meshed: float, true: float, size: float) -> bool:
    """A face smaller than the finest triangles cannot be met closely."""
    return not abs(meshed - true) <= 0.05 * true + min((2 * FINEST * size) ** 2, 0.4 * true)


def bounds_of(points: Floats) -> Floats:
    return np.array([points.min(axis=0), points.max(axis=0)])


def check_facet_count(count: int) -> None:
    if count > MOST_FACETS:
        raise HullError(
            f"it has {count:,} facets, and the limit is {MOST_FACETS:,}. "
            "Export a coarser mesh, or the surfaces."
        )


def gathered(parts: Sequence[Skin | LostFace]) -> tuple[Skin, tuple[LostFace, ...]]:
    """The meshed parts side by side, not joined, and the others."""
    skins = [part for part in parts if isinstance(part, Skin)]
    lost = tuple(part for part in parts if isinstance(part, LostFace))
    if not skins and not lost:
        raise HullError("its faces have no area. Export the hull again.")
    if not skins:
        why = max(lost, key=lambda face: face.area).why
        raise HullError(f"none of its surfaces can be used. {why}")
    return Skin.beside(*skins), lost
