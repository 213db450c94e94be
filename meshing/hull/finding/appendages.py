"""Keels, rudders, skegs and foils that are one surface with the hull.

Such a part is too thin to hold a ball that rolls freely inside the hull. So is a fine bow, but only
an appendage stands out of plating that faces the way it points.
"""

import numpy as np
from scipy.spatial import KDTree

from meshing.arrays import Floats, Mask
from meshing.hull.creases import hollows_of
from meshing.hull.fitting import Cloud, cloud_of
from meshing.hull.skin import Skin, directions, dots

_SAMPLES, _NEAREST = 20_000, 6
_BALL_OF_LENGTH, _BALL_OF_BEAM = 0.03, 0.12
"""Its radius is the lesser."""
_ROOT_CREASE = np.radians(30.0)
_OPPOSED = -0.7
_STANDS_OUT = np.cos(np.radians(55.0))
_LEAST_DEPTH = 0.015
"""Of the hull's length. A rail or a keel bar is lower, and stays with the plating."""
_LEAST_BODY = 0.15
"""Of the skin's area."""
_LEAST_SIDES = 2.2
"""Its area over that of its root."""
_FAIR = np.cos(np.radians(10.0))


def appendages(skin: Skin) -> Mask:
    """For each triangle of the outer skin, whose normals point outwards."""
    length, beam, _ = np.ptp(skin.bounds, axis=0)
    radius = min(_BALL_OF_LENGTH * length, _BALL_OF_BEAM * beam)
    cloud = cloud_of(skin, _SAMPLES)
    # Several, since at a trailing edge the two faces are equally near.
    rooms, nearest = KDTree(cloud.points).query(skin.centres - radius * skin.normals, _NEAREST)
    is_thin = (dots(skin.normals[:, None], -cloud.normals[nearest]) < _OPPOSED).any(axis=1)
    is_tight = is_thin | (np.asarray(rooms)[:, 0] < 0.6 * radius)
    found = np.zeros(len(skin), dtype=bool)
    if is_tight.all() or not is_thin.any():
        return found
    is_root = hollows_of(skin, skin.pairs) > _ROOT_CREASE
    regions = skin.linked(skin.both(is_tight) & ~is_root)
    thin_areas = np.bincount(regions, skin.areas * is_thin)
    is_candidate = thin_areas > np.maximum(0.3 * np.bincount(regions, skin.areas), radius**2 / 4)
    sampled = skin.spread(_SAMPLES)[0]
    for region in np.flatnonzero(is_candidate):
        own = _with_what_it_carries(skin, _up_to_root(skin, regions == region, is_root))
        others = ~own[sampled]
        if others.any():
            around = Cloud(cloud.points[others], cloud.normals[others])
            if _stands_out(skin.subset(own), around, radius, _LEAST_DEPTH * length):
                found |= _with_what_it_carries(skin, _with_fillet(skin, own, around, radius))
    return found


def _up_to_root(skin: Skin, own: Mask, is_root: Mask) -> Mask:
    """With the bits on its side of the root's crease that seemed thick, as at a trailing edge."""
    bits = skin.linked(skin.both(~own) & ~is_root)
    touching = skin.pairs[:, own[skin.pairs // 3].any(axis=0) & ~is_root] // 3
    is_small = np.bincount(bits, skin.areas) < skin.areas[own].sum() / 4
    return np.asarray(own | (np.isin(bits, bits[touching]) & is_small[bits]))


def _with_what_it_carries(skin: Skin, own: Mask) -> Mask:
    """A bulb, a tip or a wing is joined to the hull only through its fin."""
    rest, sheets = skin.linked(skin.both(~own)), skin.linked()
    is_body = np.bincount(rest, skin.areas) > _LEAST_BODY * skin.areas.sum()
    return np.asarray(own | ((sheets == sheets[own.argmax()]) & ~is_body[rest]))


def _stands_out(part: Skin, around: Cloud, radius: float, least_depth: float) -> bool:
    root = part.open_sides
    if not len(root):
        return True
    points, pointing = part.along(root, 0.5), directions(part.areas @ part.normals)
    # A chine's wedge is too blunt, and a cockpit is sunk, where a fin stands out tall.
    if part.areas.sum() < _LEAST_SIDES * np.linalg.norm(part.areas @ part.normals):
        return False
    middle = np.average(part.centres, axis=0, weights=part.areas)
    if (middle - np.average(points, axis=0, weights=part.lengths[root] + 1e-9)) @ pointing <= 0:
        return False
    tree = KDTree(around.points)
    if np.max(tree.query(part.centres[:: 1 + len(part) // 500])[0]) < least_depth:
        return False
    # A little way off the root, past a fillet.
    aside = part.normals_along(root)
    aside = directions(aside - np.outer(aside @ pointing, pointing))
    nearest = tree.query(points + 0.7 * radius * aside)[1]
    is_rooted = -around.normals[nearest] @ pointing > _STANDS_OUT
    return bool(np.average(is_rooted, weights=part.lengths[root] + 1e-9) > 0.75)


def _with_fillet(skin: Skin, own: Mask, around: Cloud, radius: float) -> Mask:
    """The plating beside the root, for as far as it is not fair with that further off."""
    crossing = skin.pairs[:, own[skin.pairs // 3].sum(axis=0) == 1]
    soft = crossing[0, hollows_of(skin, crossing) <= _ROOT_CREASE]
    if skin.lengths[soft].sum() <= 0.2 * skin.lengths[crossing[0]].sum():
        return own
    root = KDTree(skin.along(soft, 0.5))
    is_far = root.query(around.points, distance_upper_bound=radius)[0] > radius
    near = np.flatnonzero(root.query(skin.centres, distance_upper_bound=radius)[0] < radius)
    normals: Floats = -around.normals[is_far]
    fair = normals[KDTree(around.points[is_far]).query(skin.centres[near])[1]]
    grown = own.copy()
    grown[near] |= dots(skin.normals[near], fair) < _FAIR
    regions = skin.linked(skin.both(grown))
    return np.isin(regions, regions[own])
