"""Whether a file holds half a hull or all of it, and the mirror image of a half."""

import numpy as np

from meshing.arrays import Floats
from meshing.hull.axes import Axes
from meshing.hull.cutting import Plane, sliced
from meshing.hull.errors import HullError
from meshing.hull.finding.bulk import boxes
from meshing.hull.skin import Skin

MIRROR = np.diag([1.0, -1.0, 1.0])


def both_sides(
    skin: Skin, bulk: Skin, axes: Axes, tolerance: float
) -> tuple[Skin, Floats, bool, list[str]]:
    """The faces, not yet sewn; the box round their `bulk`; whether they were a half; warnings."""
    warnings = []
    on_centre_plane = (np.abs(skin.corners[..., 1]) < tolerance).all(axis=1)
    on_centre_plane &= np.abs(skin.normals[:, 1]) > 0.9999
    if on_centre_plane.all():
        raise HullError("all of it lies in the centre plane. Check bow and up.")
    if (area := skin.areas[on_centre_plane].sum() / 1e6) > 0.01:
        warnings.append(f"{area:.2f} m² of faces in the centre plane are left out: not plating")
    skin, box = skin.subset(~on_centre_plane), bulk.bounds.copy()

    side = _side_of_half(bulk, axes, tolerance)
    if side:
        box[:, 1] = np.array([-1, 1]) * np.abs(box[:, 1]).max()
        # A whole keel or a whole deck may come with half a hull.
        if (side * skin.corners[..., 1]).min() < -tolerance:
            skin = sliced(skin, Plane(1, 0.0))[0]
            is_beyond = side * skin.centres[:, 1] < 0
            if (area := skin.areas[is_beyond].sum() / 1e6) > 0.01:
                warnings.append(
                    f"{area:.2f} m² of faces beyond the half hull's centre plane "
                    "give way to the mirror image"
                )
            skin = skin.subset(~is_beyond)
    skin = _kept_apart(skin, tolerance)
    if side:
        skin = skin.beside(skin.transformed(MIRROR))
    return skin, box, bool(side), warnings


def _kept_apart(skin: Skin, tolerance: float) -> Skin:
    """Splits edges that cut a corner of the centreline, lest they be sewn to the other side."""
    first = skin.pairs[0]
    on_centreline = np.abs(skin.points[:, 1]) < tolerance
    is_loose = np.isin(np.arange(len(on_centreline)), skin.starts[skin.open_sides])
    at_risk = on_centreline & is_loose
    sides = first[at_risk[skin.starts[first]] & at_risk[skin.ends[first]]]
    return skin.split(sides, np.full(len(sides), 0.5))[0]


def _is_whole_about(bulk: Skin, y: float) -> bool:
    """Whether its plating is balanced about that plane, and its keel is near it."""
    beam = np.ptp(bulk.bounds[:, 1])
    centre = np.average(bulk.centres[:, 1], weights=bulk.areas)
    sideways = np.average(np.abs(bulk.normals[:, 1]), weights=bulk.areas)
    keel = bulk.points[bulk.starts[bulk.corners[..., 2].argmin()], 1]
    return bool(abs(centre - y) < 0.005 * beam and sideways > 0.2 and abs(keel - y) < 0.4 * beam)


def _is_half_with_whole_parts(bulk: Skin) -> bool:
    """Only one side is plated, and what crosses the centre plane lies evenly about it."""
    y, sheets = bulk.centres[:, 1], bulk.linked()
    moments = np.bincount(y > 0, bulk.areas * np.abs(bulk.normals[:, 1] * y), 2)
    low, high = boxes(bulk, sheets)[..., 1].T
    is_askew = (np.minimum(-low, high) > 1) & (np.abs(low + high) > 0.1 * (high - low))
    askew = bulk.areas[is_askew[sheets]].sum() / bulk.areas.sum()
    return bool(moments.min() < 0.05 * moments.max() and askew < 0.02)


def _side_of_half(bulk: Skin, axes: Axes, tolerance: float) -> int:
    """1 for a port half, -1 for a starboard one and 0 for a whole hull."""
    low, high = bulk.bounds[:, 1]
    is_half = min(-low, high) < max(0.02 * (high - low), tolerance)
    if not is_half and _is_half_with_whole_parts(bulk):
        return 1 if bulk.areas @ bulk.centres[:, 1] > 0 else -1
    if not is_half and abs(high + low) <= 0.1 * (high - low):
        return 0
    is_whole = _is_whole_about(bulk, (low + high) / 2)
    if is_whole or not is_half or min(abs(low), abs(high)) > 0.25 * (high - low):
        first, last = sorted(axes.to_place(corner)[1] / 1000 + 0.0 for corner in bulk.bounds)
        cure = "Check centreline_y_m, bow and up, or trim what runs past the centre plane."
        if is_whole:
            cure = (
                f"If it is the whole boat, set centreline_y_m = {round((first + last) / 2, 3) + 0}."
                " One hull of a multihull is outside ISO 12215-5."
            )
        raise HullError(
            f"it reaches from y = {first:.3f} to {last:.3f} m, which makes it neither a half hull "
            f"nor a full one about y = {axes.origin[1] / 1000:g} m. {cure}"
        )
    return 1 if high > -low else -1
