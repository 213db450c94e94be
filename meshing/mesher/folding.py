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


class LeaningError(SolveError):
    def __init__(self, track: int) -> None:
        super().__init__("a stiffener leans over the elements beside it")
        self.track = track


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
    """A rib on some `elements`. At their 25 points: how far along the rib, and how far beside."""

    walls: Walls
    elements: Indices
    stations: Floats
    offsets: Floats
    curvature: float = 0.0
    """The plating's, across the rib."""
    rise: tuple[Floats, Floats] | None = None
    """Where the walls start, and their step for 1 mm of height, if not on the plating's normals."""
    loose: tuple[int, tuple[int, ...]] = (0, ())
    """A number, and the vertices over which its walls join only those with the same number."""

    def rows(self, elements: Indices) -> Indices:
        """Where `elements` stand among its own, or −1."""
        rows = np.full(max(elements.max(initial=0), self.elements.max()) + 1, -1)
        rows[self.elements] = np.arange(len(self.elements))
        return np.asarray(rows[elements])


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


def folded(
    mesh: SurfaceMesh, platings: Sequence[ShellStiffness], tracks: Sequence[Track]
) -> FoldedMesh:
    """`platings` are by element. `mesh` has a line of edges along each of `walls.lines`."""
    levels = _levels(tracks)
    raised = [*_plating(platings, tracks), *_tops(tracks, levels)]
    raised += (each for rib, track in enumerate(tracks) for each in _webs(rib, track, levels))
    kinds, ribs, beneath, corners, storeys, corner_heights = (
        np.array([getattr(each, name) for each in raised])
        for name in ("kind", "rib", "beneath", "corners", "levels", "heights")
    )
    stiffnesses = tuple(dict.fromkeys((*platings, *(each.stiffness for each in raised))))
    regions = {stiffness: number for number, stiffness in enumerate(stiffnesses)}
    footprints = CORNERS[corners]
    shapes = GEOMETRY.values(bilinear(footprints))
    heights, is_wall = bilinear(corner_heights[..., None]), kinds >= Wall.WEB
    normals, zeros = unit(shapes @ mesh.normals[beneath]), shapes @ mesh.zeros[beneath]
    halves = np.array([each.thickness / 2 for each in platings])[beneath, None, None]
    feet = shapes @ mesh.points[beneath]
    points, shifts = feet + (halves + heights) * normals, np.zeros(feet.shape)
    section, faces_freely = (
        np.concatenate([0 * heights, 0 * heights, heights], -1),
        kinds == Wall.WEB,
    )
    for rib, track in enumerate(tracks):
        # Only the plating has vertices below the dry face, and nothing shifts those.
        over = np.flatnonzero(is_wall & (track.rows(beneath) >= 0))
        rows, own = track.rows(beneath[over]), over[ribs[over] == rib]
        aside = _shifts(track, halves[over], rows, shapes[over], heights[over])
        if (moves := aside.any(axis=(1, 2))).any():
            way = _direction(
                mesh, track.offsets[rows[moves]], beneath[over[moves]], shapes[over[moves]]
            )
            shifts[over[moves]] += aside[moves] * way
        rows = track.rows(beneath[own])
        zeros[own] = _direction(mesh, track.stations[rows], beneath[own], shapes[own])
        section[own, :, :2] = shapes[own] @ np.stack([track.stations, track.offsets], -1)[rows]
        section[own, :, 1:2] *= 1 + _narrowing(track.walls, heights[own])
        if track.rise:
            origins, ups = (shapes[own] @ each[rows] for each in track.rise)
            points[own], faces_freely[own] = origins + heights[own] * ups, True
            section[own, :, 0] += ((points[own] - feet[own]) * zeros[own]).sum(axis=2)
    points += shifts
    slopes = GEOMETRY.gradients(GEOMETRY_POINTS) @ points[:, None]
    facing = cross(slopes[:, :, 0], slopes[:, :, 1])
    expected = np.where((kinds == Wall.WEB)[:, None, None], facing[:, :1], normals)
    if (is_inverted := ((facing * expected).sum(axis=2) <= 0).any(axis=1)).any():
        raise LeaningError(int(ribs[is_inverted.argmax()]))
    normals[faces_freely] = unit(facing[faces_freely])
    under = np.take_along_axis(mesh.quads[beneath], corners, 1)
    for rib, (number, loose) in enumerate(track.loose for track in tracks):
        is_loose = (ribs == rib)[:, None] & (storeys > 0) & np.isin(under, loose)
        under[is_loose] += (number + 1) * (mesh.quads.max() + 1)
    vertices = under * (len(levels) + 1) + storeys
    sides = np.full(corners.shape, INSIDE)
    sides[: len(mesh.quads)] = mesh.sides
    return FoldedMesh(
        quads=np.unique(vertices, return_inverse=True)[1].reshape(-1, 4),
        points=points,
        normals=normals,
        zeros=zeros,
        sides=sides,
        stiffnesses=stiffnesses,
        regions=np.array([regions[each.stiffness] for each in raised]),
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


def _plating(platings: Sequence[ShellStiffness], tracks: Sequence[Track]) -> Iterator[_Raised]:
    """Where tabs cross, the thicker one counts."""
    owners = np.full(len(platings), NO_RIB)
    tabs = {rib: each.walls.tabbed for rib, each in enumerate(tracks) if each.walls.tabbed}
    for rib in sorted(tabs, key=lambda rib: (tabs[rib].thickness, -rib)):
        track, walls = tracks[rib], tracks[rib].walls
        sides = ((-walls.toe, walls.feet[0]), (walls.feet[-1], walls.toe))
        owners[track.elements[_between(track, *sides[0]) | _between(track, *sides[1])]] = rib
    for element, (rib, plating) in enumerate(zip(owners.tolist(), platings, strict=True)):
        own = tabs.get(rib, plating)
        kind, middle = (
            Wall.TAB if rib in tabs else Wall.PLATING,
            own.thickness / 2 - plating.thickness,
        )
        yield _Raised(kind, rib, own, element, range(4), [0] * 4, [middle] * 4)


def _tops(tracks: Sequence[Track], levels: list[float]) -> Iterator[_Raised]:
    covered = [
        (rib, top, row, int(track.elements[row]), len(_own_levels(track.walls, levels)) - 1)
        for rib, track in enumerate(tracks)
        if (top := track.walls.top)
        for row in np.flatnonzero(_between(track, *top.edges)).tolist()
    ]
    layers = Counter((element, level) for *_, element, level in covered)
    for rib, top, row, element, level in covered:
        both = _at_corners(np.array([tracks[rib].stations[row], tracks[rib].offsets[row]]))
        ahead, aside = np.roll(both, -1, axis=1) - both
        first = int(np.where(np.abs(aside) < SAME_LINE / 10, ahead, -np.inf).argmax())
        stiffness = top.shared if layers[element, level] > 1 else top.stiffness
        corners = [(first + turn) % 4 for turn in range(4)]
        yield _Raised(Wall.TOP, rib, stiffness, element, corners, [level] * 4, [top.level] * 4)


def _webs(rib: int, track: Track, levels: list[float]) -> Iterator[_Raised]:
    """A web's first ply faces the flange, or the inside of a top hat."""
    walls, offsets, stations = track.walls, _at_corners(track.offsets), _at_corners(track.stations)
    heights, ahead = _own_levels(walls, levels), [1, 2, 3, 0]
    for number, foot in enumerate(walls.feet):
        on_line = np.abs(offsets - foot) < SAME_LINE
        # Each edge is taken from the element to its left, unless the track ends there.
        is_forward = not 0 < foot > offsets.max() - SAME_LINE
        edges = on_line & on_line[:, ahead] & ((stations[:, ahead] > stations) == is_forward)
        for row, start in np.argwhere(edges).tolist():
            # ξ along with η up makes a normal to the right.
            upright = ((offsets[row].mean() > foot) == is_forward) == (number == 0)
            behind, before = (start, ahead[start])[:: 1 if is_forward else -1]
            corners = [behind, before, before, behind]
            for level in range(len(heights) - 1):
                first, second = (level, level + 1) if upright else (level + 1, level)
                storeys = [first, first, second, second]
                yield _Raised(
                    Wall.WEB,
                    rib,
                    walls.web,
                    int(track.elements[row]),
                    corners,
                    storeys,
                    [heights[n] for n in storeys],
                )


def _shifts(track: Track, halves: Floats, rows: Indices, shapes: Floats, heights: Floats) -> Floats:
    """How far sideways a rib moves every wall that stands within it, its own and those across.

    A top hat's webs lean by its taper alone, though the normals of curved plating converge.
    """
    walls, offsets = track.walls, _at_corners(track.offsets)
    lines = (*walls.feet, *(walls.top.edges if walls.top else ()))
    within = (offsets > min(lines) - SAME_LINE) & (offsets < max(lines) + SAME_LINE)
    fading = shapes @ bilinear((offsets * within)[rows, :, None])
    widening = track.curvature * (np.minimum(heights, walls.height) + halves)
    return np.asarray(fading * (_narrowing(walls, heights) + widening))


def _narrowing(walls: Walls, heights: Floats) -> Floats:
    return np.asarray((walls.taper - 1) * np.minimum(heights / walls.height, 1.0))


def _direction(mesh: SurfaceMesh, values: Floats, beneath: Indices, shapes: Floats) -> Floats:
    """The unit vectors in the surface along which `values` grow fastest."""
    gradients = GEOMETRY.gradients(GEOMETRY_POINTS)
    tangents = gradients @ mesh.points[beneath, None]
    slopes = gradients @ values[:, None, :, None]
    steepest = tangents.swapaxes(2, 3) @ np.linalg.solve(tangents @ tangents.swapaxes(2, 3), slopes)
    return unit(shapes @ steepest[..., 0])
