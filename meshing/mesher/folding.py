"""Walls raised on a mesh of plating, of any shape, along the lines that its ribs follow.

Every wall's vertex stands over one of the plating's, at one of a common list of levels. Walls that
share such a vertex are joined there, so a shallow rib butts on a deep one's web.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from meshing.arrays import Floats, Indices, Mask, cross, unit
from meshing.errors import SolveError
from meshing.mesher.polynomials import even
from meshing.mesher.quads import CORNERS, GEOMETRY_ORDER, GEOMETRY_POINTS, INSIDE, bilinear
from meshing.model.grillage import Walls
from meshing.model.panel import ShellStiffness

SAME_LINE = 0.3
"""mm. Lines nearer than this are one line of the mesh."""
_SAME_LEVEL = 2.0
"""mm. Ribs whose heights are this near are joined at one level, and each keeps its own height."""
NO_RIB = -1
GEOMETRY = even(GEOMETRY_ORDER)


class Wall(IntEnum):
    PLATING = 0
    TAB = 1
    WEB = 2
    TOP = 3


@dataclass(frozen=True, eq=False)
class SurfaceMesh:
    """Each element's mid-surface, its inboard normal and its laminate's 0° (elements, 25, 3)."""

    quads: Indices
    points: Floats
    normals: Floats
    zeros: Floats
    sides: Indices


@dataclass(frozen=True, eq=False)
class Track:
    """A rib on a mesh. At each element's 25 points: how far along the rib, and how far beside."""

    walls: Walls
    stations: Floats
    offsets: Floats
    curvature: float = 0.0
    """The plating's, across the rib."""


@dataclass(frozen=True, eq=False)
class FoldedMesh(SurfaceMesh):
    """The plating's elements come first, in their own order. A wall's ξ runs along its rib."""

    stiffnesses: tuple[ShellStiffness, ...]
    regions: Indices
    kinds: Indices
    ribs: Indices
    beneath: Indices
    """The element of the plating over which each stands."""
    footprints: Floats
    """(elements, 4, 2): its corners, in that element's local coordinates."""
    section: Floats
    """(elements, 25, 3): a wall's station, its offset, and its height above the dry face."""

    def __len__(self) -> int:
        return len(self.quads)

    @property
    def is_plating(self) -> Mask:
        return np.asarray(self.kinds <= Wall.TAB)


class _Raised(NamedTuple):
    """One element of a wall, by its four corners."""

    kind: Wall
    rib: int
    stiffness: ShellStiffness
    beneath: int
    corners: Sequence[int]
    levels: Sequence[int]
    heights: Sequence[float]


def folded(mesh: SurfaceMesh, plating: ShellStiffness, tracks: Sequence[Track]) -> FoldedMesh:
    """`mesh` must have a line of edges along each of the tracks' `walls.lines`."""
    levels = _levels(tracks)
    raised = [*_plating(mesh, plating, tracks), *_tops(tracks, levels)]
    raised += (each for rib, track in enumerate(tracks) for each in _webs(rib, track, levels))
    kinds, ribs, beneath, corners, storeys, corner_heights = (
        np.array([getattr(each, name) for each in raised])
        for name in ("kind", "rib", "beneath", "corners", "levels", "heights")
    )
    stiffnesses = tuple(dict.fromkeys((plating, *(each.stiffness for each in raised))))
    footprints = CORNERS[corners]
    shapes = GEOMETRY.values(bilinear(footprints))
    heights = bilinear(corner_heights[..., None])
    normals, zeros = unit(shapes @ mesh.normals[beneath]), shapes @ mesh.zeros[beneath]
    points = shapes @ mesh.points[beneath] + (plating.thickness / 2 + heights) * normals
    section = np.concatenate([0 * heights, 0 * heights, heights], axis=-1)
    for rib, track in enumerate(tracks):
        own = (ribs == rib) & (kinds >= Wall.WEB)
        # Only the plating has vertices below the dry face, and nothing shifts those.
        shifts = (
            _shifts(track, plating.thickness, beneath, shapes, heights)
            * (kinds >= Wall.WEB)[:, None, None]
        )
        moves = shifts.any(axis=(1, 2))
        points[moves] += shifts[moves] * _direction(
            mesh, track.offsets, beneath[moves], shapes[moves]
        )
        zeros[own] = _direction(mesh, track.stations, beneath[own], shapes[own])
        section[own, :, :2] = (
            shapes[own] @ np.stack([track.stations, track.offsets], -1)[beneath[own]]
        )
        section[own, :, 1:2] *= 1 + _narrowing(track.walls, heights[own])
    slopes = GEOMETRY.gradients(GEOMETRY_POINTS) @ points[:, None]
    facing = cross(slopes[:, :, 0], slopes[:, :, 1])
    is_web = kinds == Wall.WEB
    if ((facing * np.where(is_web[:, None, None], facing[:, :1], normals)).sum(axis=2) <= 0).any():
        raise SolveError("a stiffener leans over the elements beside it")
    normals[is_web] = unit(facing[is_web])
    vertices = np.take_along_axis(mesh.quads[beneath], corners, 1) * (len(levels) + 1) + storeys
    sides = np.full(corners.shape, INSIDE)
    sides[: len(mesh.quads)] = mesh.sides
    return FoldedMesh(
        quads=np.unique(vertices, return_inverse=True)[1].reshape(-1, 4),
        points=points,
        normals=normals,
        zeros=zeros,
        sides=sides,
        stiffnesses=stiffnesses,
        regions=np.array([stiffnesses.index(each.stiffness) for each in raised]),
        kinds=kinds,
        ribs=ribs,
        beneath=beneath,
        footprints=footprints,
        section=section,
    )


def levels_of(heights: Sequence[float]) -> list[float]:
    """The heights at which the webs' elements end."""
    found: list[float] = []
    for height in sorted(heights):
        if not found or height > found[-1] + _SAME_LEVEL:
            found.append(height)
    return found


def _levels(tracks: Sequence[Track]) -> list[float]:
    return levels_of([track.walls.height for track in tracks])


def _own_levels(walls: Walls, levels: list[float]) -> list[float]:
    return [0.0, *[level for level in levels if level <= walls.height][:-1], walls.height]


def _at_corners(values: Floats) -> Floats:
    return np.asarray(values @ GEOMETRY.values(CORNERS).T)


def _between(track: Track, low: float, high: float) -> Mask:
    offsets = _at_corners(track.offsets)
    return np.asarray(((offsets > low - SAME_LINE) & (offsets < high + SAME_LINE)).all(axis=1))


def _plating(
    mesh: SurfaceMesh, plating: ShellStiffness, tracks: Sequence[Track]
) -> Iterator[_Raised]:
    """Where tabs cross, the thicker one counts."""
    owners = np.full(len(mesh.quads), NO_RIB)
    tabs = {rib: each.walls.tabbed for rib, each in enumerate(tracks) if each.walls.tabbed}
    for rib in sorted(tabs, key=lambda rib: (tabs[rib].thickness, -rib)):
        track, walls = tracks[rib], tracks[rib].walls
        sides = ((-walls.toe, walls.feet[0]), (walls.feet[-1], walls.toe))
        owners[_between(track, *sides[0]) | _between(track, *sides[1])] = rib
    for element, rib in enumerate(owners.tolist()):
        own = tabs.get(rib, plating)
        kind, middle = (
            Wall.TAB if rib in tabs else Wall.PLATING,
            own.thickness / 2 - plating.thickness,
        )
        yield _Raised(kind, rib, own, element, range(4), [0] * 4, [middle] * 4)


def _tops(tracks: Sequence[Track], levels: list[float]) -> Iterator[_Raised]:
    covered = [
        (rib, top, element, len(_own_levels(track.walls, levels)) - 1)
        for rib, track in enumerate(tracks)
        if (top := track.walls.top)
        for element in np.flatnonzero(_between(track, *top.edges)).tolist()
    ]
    layers = Counter((element, level) for _, _, element, level in covered)
    for rib, top, element, level in covered:
        stations = _at_corners(tracks[rib].stations[element])
        first = int((np.roll(stations, -1) - stations).argmax())
        stiffness = top.shared if layers[element, level] > 1 else top.stiffness
        corners = [(first + turn) % 4 for turn in range(4)]
        yield _Raised(Wall.TOP, rib, stiffness, element, corners, [level] * 4, [top.level] * 4)


def _webs(rib: int, track: Track, levels: list[float]) -> Iterator[_Raised]:
    """A web's first ply faces the flange, or the inside of a top hat."""
    walls, offsets, stations = track.walls, _at_corners(track.offsets), _at_corners(track.stations)
    heights, ahead = _own_levels(walls, levels), [1, 2, 3, 0]
    for number, foot in enumerate(walls.feet):
        on_line = np.abs(offsets - foot) < SAME_LINE
        forwards = on_line & on_line[:, ahead] & (stations[:, ahead] > stations)
        for element, start in np.argwhere(forwards).tolist():
            # The element lies left of its edge, and ξ along with η up makes a normal to the right.
            upright = (offsets[element].mean() > foot) == (number == 0)
            corners = [start, ahead[start], ahead[start], start]
            for level in range(len(heights) - 1):
                first, second = (level, level + 1) if upright else (level + 1, level)
                storeys = [first, first, second, second]
                yield _Raised(
                    Wall.WEB,
                    rib,
                    walls.web,
                    element,
                    corners,
                    storeys,
                    [heights[n] for n in storeys],
                )


def _shifts(
    track: Track, thickness: float, beneath: Indices, shapes: Floats, heights: Floats
) -> Floats:
    """How far sideways a rib moves every wall that stands within it, its own and those across.

    A top hat's webs lean by its taper alone, though the normals of curved plating converge.
    """
    walls, offsets = track.walls, _at_corners(track.offsets)
    lines = (*walls.feet, *(walls.top.edges if walls.top else ()))
    within = (offsets > min(lines) - SAME_LINE) & (offsets < max(lines) + SAME_LINE)
    fading = shapes @ bilinear((offsets * within)[beneath, :, None])
    widening = track.curvature * (np.minimum(heights, walls.height) + thickness / 2)
    return np.asarray(fading * (_narrowing(walls, heights) + widening))


def _narrowing(walls: Walls, heights: Floats) -> Floats:
    return np.asarray((walls.taper - 1) * np.minimum(heights / walls.height, 1.0))


def _direction(mesh: SurfaceMesh, values: Floats, beneath: Indices, shapes: Floats) -> Floats:
    """The unit vectors in the surface along which `values` grow fastest."""
    gradients = GEOMETRY.gradients(GEOMETRY_POINTS)
    tangents = gradients @ mesh.points[beneath, None]
    slopes = gradients @ values[beneath, None, :, None]
    steepest = tangents.swapaxes(2, 3) @ np.linalg.solve(tangents @ tangents.swapaxes(2, 3), slopes)
    return unit(shapes @ steepest[..., 0])
