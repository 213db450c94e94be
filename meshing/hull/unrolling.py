"""Plating laid flat, with its lengths kept: the safe reading of a shape that cannot be trusted."""

from dataclasses import replace

import numpy as np
import shapely
from scipy.sparse import csr_array, diags_array, vstack
from scipy.sparse.linalg import splu

from meshing.arrays import Floats, unit
from meshing.hull.errors import HullError
from meshing.hull.fitting import Misfit
from meshing.hull.measuring import Measures, measured
from meshing.hull.notches import shape_within
from meshing.hull.outlines import loops_of, rims_of
from meshing.hull.plates import ATHWARTSHIPS, FORE_AND_AFT, WRAPS, FittedPlate, has_island
from meshing.hull.rails import rail_in
from meshing.hull.skin import Skin, directions, dots, unmarked

Complexes = np.typing.NDArray[np.complex128]

_PASSES = 12
_THINNEST = 1e-3
"""A needle's height over its length."""
_MOST_SHRINKING = 1.25
_SAMPLES = 1000


def unrolled(plating: Skin) -> FittedPlate:
    """Raises HullError, whose message says why, if the plating cannot be laid flat."""
    if not rims_of(plating):
        raise HullError(WRAPS)
    outward = directions(plating.areas @ plating.normals)
    is_athwartships = bool(np.average(plating.normals[:, 0] ** 2, weights=plating.areas) > 0.5)
    reference = ATHWARTSHIPS if is_athwartships else FORE_AND_AFT
    corners = _flattened(plating, reference)
    plan = np.stack([corners.real, corners.imag, np.zeros(corners.shape)], axis=-1)
    flat = replace(unmarked(plating.vertices, plan, _bulges(plating, plan)), marks=plating.marks)
    centre = flat.areas @ flat.centres / flat.areas.sum()
    flat = flat.transformed(np.eye(3), -centre)

    loops = loops_of(flat)
    loops.sort(key=lambda loop: -shapely.Polygon(loop.points.reshape(-1, 3)).area)
    rings = [loop.points[..., :2] for loop in loops]
    shape, supports, _ = shape_within(rings, [loop.marks for loop in loops])
    measures = measured(shape, shape.outline.polygon.area)
    z_axis = -outward if np.linalg.norm(np.cross(outward, reference)) > 0.1 else np.eye(3)[2]
    x_axis = unit(reference - (reference @ z_axis) * z_axis)
    return FittedPlate(
        shape=shape,
        origin=plating.areas @ plating.centres / plating.areas.sum(),
        axes=np.array([x_axis, np.cross(z_axis, x_axis), z_axis]),
        is_athwartships=is_athwartships,
        measures=measures,
        supports=tuple(supports),
        misfit=Misfit(0.0, 0.0),
        facet_sag=float(np.sqrt(np.average(plating.sags**2, weights=plating.areas))),
        has_island=has_island(shape, loops),
        ignored_cambers=_cambers(plating, flat, measures),
        rail=rail_in(plating),
    )


def _flattened(plating: Skin, reference: Floats) -> Complexes:
    """Each triangle's corners in the plan, seen from inboard, with `reference` along x.

    A conformal map first, and then passes that bring each triangle nearer to its own size. Where
    double curvature forbids that, the whole is enlarged until hardly any of it has shrunk.
    """
    vertices = np.unique(plating.vertices, return_inverse=True)[1].reshape(-1, 3)
    own, frames = _own_corners(plating)
    opposite = np.roll(own, -2, axis=1) - np.roll(own, -1, axis=1)
    areas = (opposite[:, 0].conj() * opposite[:, 1]).imag / 2
    rows = np.repeat(np.arange(len(own)), 3), vertices.ravel()
    # A linear map of the plane is a·z + b·conj(z). These give each triangle's b, and its a.
    shears = csr_array(((0.25j * opposite / areas[:, None]).ravel(), rows))
    turns, weights = shears.conj(), diags_array(np.abs(areas))

    points = np.zeros((vertices.max() + 1, 3))
    points[vertices] = plating.corners
    first = np.linalg.norm(points - points.mean(axis=0), axis=1).argmax()
    last = np.linalg.norm(points - points[first], axis=1).argmax()
    free = np.setdiff1d(np.arange(len(points)), [first, last])
    plan = np.zeros(len(points), dtype=complex)
    plan[last] = 1.0
    conformal = (shears.conj().T @ weights @ shears).tocsc()
    plan[free] = splu(conformal[free][:, free]).solve(-(conformal @ plan)[free])

    free = np.setdiff1d(np.arange(len(points)), [first])
    rigid = splu((conformal + turns.conj().T @ weights @ turns).tocsc()[free][:, free])
    for _ in range(_PASSES):
        rotations = np.exp(1j * np.angle(turns @ plan))
        plan[free] = rigid.solve((turns.conj().T @ weights @ rotations)[free])

    a, b = np.abs(vstack([turns, shears]) @ plan).reshape(2, -1)
    least = np.quantile(a - b, 0.1, weights=plating.areas, method="inverted_cdf")
    if not least * _MOST_SHRINKING > 1:
        raise HullError(WRAPS)
    # Doubled, since round a stem the boat's axis points both ways.
    along = (turns @ plan) * (frames @ reference)
    heading = np.angle(plating.areas @ along**2) / 2
    heading += np.pi * ((plating.areas @ along * np.exp(-1j * heading)).real < 0)
    girth_share = np.sqrt(plating.areas.sum() / np.abs(areas).sum())
    return np.asarray(plan[vertices] * np.exp(-1j * heading) * max(girth_share, 1) / min(least, 1))


def _own_corners(plating: Skin) -> tuple[Complexes, Complexes]:
    """Each triangle in a plane of its own, and that plane's axes as real and imaginary parts."""
    chords = plating.chords.reshape(-1, 3, 3)
    longest = plating.lengths.reshape(-1, 3).argmax(axis=1)
    rows = np.arange(len(plating))
    base = chords[rows, longest]
    lengths, x_axes = np.linalg.norm(base, axis=1).clip(1e-6), directions(base)
    apex = plating.corners[rows, (longest + 2) % 3] - plating.corners[rows, longest]
    heights = np.linalg.norm(np.cross(apex, x_axes), axis=1).clip(_THINNEST * lengths)
    own = np.zeros((len(plating), 3), dtype=complex)
    own[rows, (longest + 1) % 3] = lengths
    own[rows, (longest + 2) % 3] = dots(apex, x_axes) - 1j * heights
    return own, x_axes - 1j * np.cross(plating.normals, x_axes)


def _bulges(plating: Skin, plan: Floats) -> Floats:
    """The part of each side's curve that lies in the plating."""
    sides = np.arange(plating.marks.size)
    chords = (np.roll(plan, -1, axis=1) - plan).reshape(-1, 3)
    outwards = dots(plating.bulges.reshape(-1, 3), plating.onward(sides))
    return np.asarray(outwards[:, None] * directions(np.cross((0, 0, 1), chords))).reshape(-1, 3, 3)


def _cambers(plating: Skin, flat: Skin, measures: Measures) -> tuple[float, float]:
    """Those of the quadratic surface that fits best, over b and over l."""
    triangles, weights = plating.spread(_SAMPLES)
    sides = (measures.short, measures.long)
    axes = directions(np.array([side.line[1] - side.line[0] for side in sides]))
    s, t = axes @ flat.position(triangles, weights)[:, :2].T
    terms = np.column_stack([s**2, t**2, s * t, s, t, np.ones(_SAMPLES)])
    bends = np.linalg.lstsq(terms, plating.position(triangles, weights))[0][:2]
    inboard = -directions(plating.areas @ plating.normals)
    first, second = (bends @ inboard) * np.array([side.girth for side in sides]) ** 2 / 4
    return float(first), float(second)
