"""A file's faces made into one whole hull: mirrored, sewn, found, closed and turned outwards."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import KDTree

from meshing.arrays import Floats, Indices
from meshing.hull.axes import Axes
from meshing.hull.creases import HARD_CORNER, with_corners
from meshing.hull.errors import HullError
from meshing.hull.finding.bodies import Body, Overrules, bodies_of
from meshing.hull.finding.bulk import bulk_of
from meshing.hull.finding.closing import bridges, keel_edges, patches
from meshing.hull.finding.kinds import Kind
from meshing.hull.gaps import runs_on
from meshing.hull.halves import MIRROR, both_sides
from meshing.hull.orientation import outward
from meshing.hull.sewing import Gap, sewn, widest_gap
from meshing.hull.skin import UNSURE, Skin, directions, dots, groups

MOST_SEWING_MM = 200.0
_SEWING = 1 / 3000
_WIDEST_GAP = 1 / 200
"""These two are shares of the hull's length. A wider gap is taken for an opening."""
_FACES_UP = np.cos(np.radians(45.0))


@dataclass(frozen=True, eq=False)
class Hull:
    """The outer skin of both sides of a hull in the boat's axes, with outward normals."""

    skin: Skin
    is_half: bool
    """The file held one side, and the other is its mirror image."""
    hard_corner: float
    warnings: tuple[str, ...]
    bodies: tuple[Body, ...]
    """All the parts of the file, those left out too."""

    def moved(self, before: Axes, after: Axes) -> "Hull":
        turn = after.rotation @ before.rotation.T
        shift = after.shift - turn @ before.shift
        bodies = (each._replace(skin=each.skin.transformed(turn, shift)) for each in self.bodies)
        return replace(self, skin=self.skin.transformed(turn, shift), bodies=tuple(bodies))


class GapError(HullError):
    """A gap between faces that `sewing_mm` is known to close."""

    def __init__(self, message: str, sewing_mm: float) -> None:
        super().__init__(message)
        self.sewing_mm = sewing_mm


def whole_hull(
    faces: Skin,
    axes: Axes,
    tolerance: float | None = None,
    hard_corner: float = HARD_CORNER,
    overrules: Overrules | None = None,
    lost: Sequence[Floats] = (),
) -> Hull:
    """`faces` are in mm in the file's axes, as are the boxes round the faces that were `lost`.

    Folds of `hard_corner` or more become supports.
    """
    skin = faces.transformed(axes.rotation, axes.shift)
    bulk = bulk_of(skin)

    def made(sewing: float) -> tuple[Hull, Indices, Gap | None]:
        """With its open sides, but for those along a keel."""
        hull = _made(skin, bulk, axes, sewing, hard_corner, overrules or Overrules())
        rim = np.setdiff1d(hull.skin.open_sides, _keel_bar(hull.skin, hard_corner))
        return hull, rim, widest_gap(hull.skin, rim, max(_WIDEST_GAP * bulk.size, 2 * sewing))

    hull, rim, gap = made(tolerance or _SEWING * bulk.size)
    unsure = [_sides_in(hull, box @ axes.rotation.T + axes.shift) for box in lost]
    warnings = [*hull.warnings, *_doubtful_supports(hull.skin, rim, axes)]
    if gap:
        problem = (
            f"its faces miss each other by up to {gap.width:.1f} mm, along "
            f"{gap.length / 1000:.2f} m, near {axes.describe(gap.point)}"
        )
        sewing = float(np.ceil(1.2 * gap.width))
        try:
            is_cured = sewing <= MOST_SEWING_MM and not made(sewing)[-1]
        except HullError:
            is_cured = False
        if is_cured:
            cure = f"Join the faces in CAD, or set sewing_mm = {sewing:g}."
            raise GapError(f"{problem}. The open edges would pass for supports. {cure}", sewing)
        warnings.append(f"{problem}, and sewing does not close that")
        unsure.append(gap.sides)
    unsure.append(runs_on(hull.skin, rim))
    marks = hull.skin.marks.flatten()
    marks[np.concatenate([*unsure, _open_roots(hull, rim)])] = UNSURE
    skin = replace(hull.skin, marks=marks.reshape(-1, 3))
    return replace(hull, skin=skin, warnings=tuple(warnings))


def _made(
    skin: Skin, bulk: Skin, axes: Axes, tolerance: float, hard_corner: float, overrules: Overrules
) -> Hull:
    skin, box, is_half, warnings = both_sides(skin, bulk, axes, tolerance)
    skin, bodies = bodies_of(sewn(skin, tolerance), box, overrules)
    skin = outward(skin)
    skin = _joined(skin, patches(skin, _roots(bodies)), tolerance)
    if strips := bridges(skin, hard_corner):
        warnings.append(
            f"the plating stops up to {strips[0].bounds[1, 1]:.0f} mm short of the centreline, "
            "and is carried across it. If a keel supports it there, add 0 to stringers_y_m"
        )
    skin = _joined(skin, strips, tolerance)
    _check_single_skin(skin, axes)
    return Hull(with_corners(skin, hard_corner), is_half, hard_corner, tuple(warnings), (*bodies,))


def _joined(skin: Skin, more: list[Skin], tolerance: float) -> Skin:
    return outward(sewn(skin.beside(*more), tolerance)) if more else skin


def _roots(bodies: Sequence[Body]) -> Floats:
    left = [each.skin for each in bodies if each.kind is Kind.APPENDAGE and not each.is_kept]
    return np.vstack([np.empty((0, 3)), *(part.along(part.open_sides, 0.0) for part in left)])


def _keel_bar(skin: Skin, hard_corner: float) -> Indices:
    """The edges of a vee that stops short of its keel. The keel is a support, bar or no bar."""
    sides = keel_edges(skin)
    return np.asarray(sides[np.abs(skin.normals_along(sides)[:, 1]) >= np.sin(hard_corner / 2)])


def _open_roots(hull: Hull, sides: Indices) -> Indices:
    """Those of the open `sides` where an appendage was taken off, and left a hole."""
    skin, roots = hull.skin, _roots(hull.bodies)
    if not len(roots):
        return sides[:0]
    first, last = (KDTree(roots).query(skin.along(sides, end))[0] for end in (0.0, 1.0))
    return np.asarray(sides[np.maximum(first, last) < 1])


def _sides_in(hull: Hull, box: Floats) -> Indices:
    """The open sides in a box, or in its mirror image if the hull is a half."""
    skin, sides = hull.skin, hull.skin.open_sides
    margin = _WIDEST_GAP * skin.size
    points = skin.along(sides, 0.5) @ np.array([np.eye(3), MIRROR][: 1 + hull.is_half])
    is_inside = (box.min(axis=0) - margin < points) & (points < box.max(axis=0) + margin)
    return np.asarray(sides[is_inside.all(axis=2).any(axis=0)])


def _check_single_skin(skin: Skin, axes: Axes) -> None:
    """A face that is there twice turns every seam round it into a false support."""
    shared = np.flatnonzero(skin.sharers > 1)
    shared = shared[np.argsort(skin.edges[shared], kind="stable")]
    wings = np.cross(skin.normals_along(shared), directions(skin.chords[shared]))
    doubled = np.zeros(len(shared), dtype=bool)
    for step in (1, 2, 3):
        same_edge = skin.edges[shared[step:]] == skin.edges[shared[:-step]]
        doubled[step:] |= same_edge & (dots(wings[step:], wings[:-step]) > np.cos(np.radians(0.5)))
    if skin.lengths[shared[doubled]].sum() > 0.1 * skin.size:
        where = axes.describe(skin.along(shared[doubled], 0.5)[doubled.sum() // 2])
        raise HullError(f"two faces lie on top of each other near {where}. Delete the duplicate.")


def _doubtful_supports(skin: Skin, rim: Indices, axes: Axes) -> Iterator[str]:
    sides = np.arange(skin.marks.size)
    middles, is_open = skin.along(sides, 0.5), skin.sharers == 1
    is_keel = is_open & ~np.isin(sides, rim)
    # An open stern is told as a missing transom.
    is_lengthwise = np.abs(skin.onward(sides)[:, 0]) < 0.7
    for chosen, what in (
        (
            is_keel & is_lengthwise,
            "edge that stops short of the centreline, as at {}, is taken as the keel, and",
        ),
        (
            is_open & is_lengthwise & ~is_keel & (middles[:, 2] < 0),
            "open edge below the waterline, as at {}, is taken",
        ),
        (skin.sharers > 2, "edge where three or more faces meet, as at {}, is taken"),
    ):
        if (length := (skin.lengths / skin.sharers)[chosen].sum()) > 0.02 * skin.size:
            place = axes.describe(middles[chosen][np.abs(middles[chosen, 1]).argmax()])
            yield f"{length / 1000:.1f} m of {what.format(place)} as a support"
    rims = groups(len(skin.points), skin.starts[is_open], skin.ends[is_open])[skin.starts[is_open]]
    if (count := int((np.bincount(rims, skin.lengths[is_open]) > 0.02 * skin.size).sum())) > 1:
        yield f"the hull has {count} separate open rims, and each is taken as a support"
    inside = (skin.normals[:, 2] > _FACES_UP) & (skin.centres[:, 2] < 0)
    if (area := skin.areas[inside].sum()) > 0.02 * skin.areas.sum():
        yield f"{area / 1e6:.1f} m² of plating below the waterline faces upwards. Check up"
