"""The plates' elements joined into one mesh, with the ribs' walls raised on it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from meshing.arrays import Floats, Indices
from meshing.errors import SolveError
from meshing.mesher.compartment.bands import Band
from meshing.mesher.compartment.divisions import Divisions
from meshing.mesher.compartment.patches import STEPS, PlateGrids, refined, soundness
from meshing.mesher.compartment.rising import Rising
from meshing.mesher.compartment.sides import PlateSides
from meshing.mesher.folding import GEOMETRY, FoldedMesh, LeaningError, SurfaceMesh, Track, folded
from meshing.mesher.quads import CORNERS, GEOMETRY_POINTS, INSIDE, bilinear
from meshing.model.compartment import CompartmentModel, HalfLine
from meshing.model.grillage import Range

_SQUEEZE, _MOST_SQUEEZES = 0.7, 7
_LEAST_SOUNDNESS = 0.02
_SAME_VERTEX = 1e-5
_AT_CORNERS = GEOMETRY.values(CORNERS).round()


@dataclass(frozen=True, eq=False)
class CompartmentMesh:
    model: CompartmentModel
    plating: SurfaceMesh
    folded: FoldedMesh
    plates: Indices
    """The plate of each element of the plating."""
    tracks: Mapping[HalfLine, Track]
    """In the order of the numbers that `folded.ribs` has."""
    bands: Mapping[HalfLine, Band]
    free: Mapping[int, Range]
    """For each rib's line: the rib's stations between the bands that cross it."""
    corners: frozenset[HalfLine]
    """The half lines that start at a corner of their plate."""


def mesh_compartment(model: CompartmentModel) -> CompartmentMesh:
    """Raises `SolveError` if a plate cannot be meshed."""
    sides, squeezes = PlateSides(model), dict[int, float]()
    for _ in range(_MOST_SQUEEZES):
        divisions = Divisions(sides, squeezes)
        stations = {line: divisions.stations(line) for line in model.curves}
        grids = [
            PlateGrids(sides, plate, stations, divisions.splits[n], squeezes.get(n, 1.0))
            for n, plate in enumerate(model.plates)
        ]
        unsound = [
            n for n, each in enumerate(grids) if not soundness(each.elements[0]) > _LEAST_SOUNDNESS
        ]
        if not unsound:
            return _Joining(model, grids, divisions).mesh()
        squeezes |= {n: _SQUEEZE * squeezes.get(n, 1.0) for n in unsound}
    raise PartError(model.plates[unsound[0]].bay, "is too crooked or too narrow to mesh")


class PartError(SolveError):
    """`part` counts the bays, and then the ribs."""

    def __init__(self, part: int, problem: str) -> None:
        super().__init__(problem)
        self.part = part


class _Joining:
    def __init__(
        self, model: CompartmentModel, grids: Sequence[PlateGrids], divisions: Divisions
    ) -> None:
        self._model, self._grids, self._divisions = model, grids, divisions
        self._stations = grids[0].stations
        plans = [each.elements[0] for each in grids]
        self._plates = np.repeat(np.arange(len(plans)), [len(plan) for plan in plans])
        pairs = list(zip(model.plates, plans, strict=True))
        self._points = np.concatenate([plate.surface.position(plan) for plate, plan in pairs])
        self._normals = np.concatenate([plate.surface.normal(plan) for plate, plan in pairs])
        self._count = 1 + max(max(curve.ends) for curve in model.curves.values())
        self._on_lines = {line: self._line_vertices(line) for line in self._stations}
        self._rows: dict[HalfLine, Indices] = {}
        self._quads = np.concatenate([self._numbered(each) for each in grids])
        ends = np.stack([self._quads, np.roll(self._quads, -1, axis=1)], axis=-1).reshape(-1, 2)
        self._edges = {(start, end): n for n, (start, end) in enumerate(ends.tolist())}

    def _fresh(self, count: int) -> Indices:
        self._count += count
        return np.arange(self._count - count, self._count)

    def _line_vertices(self, line: int) -> Indices:
        start, end = self._model.curves[line].ends
        return np.array([start, *self._fresh(len(self._stations[line]) - 2), end])

    def _numbered(self, grids: PlateGrids) -> Indices:
        corners = (_AT_CORNERS @ grids.elements[0]).reshape(-1, 2)
        tree = KDTree(corners)

        def first_at(points: Floats) -> Indices:
            near = KDTree(points.reshape(-1, 2)).query_ball_tree(tree, _SAME_VERTEX)
            return np.array([min(each) for each in near]).reshape(points.shape[:-1])

        numbers = self._fresh(len(corners))
        rows = {half: first_at(band[::STEPS, ::STEPS]) for half, band in grids.bands.items()}
        for half, own in rows.items():
            numbers[own[:, 0]] = self._on_lines[half.line][:: 1 if half.forward else -1]
        self._rows |= {half: numbers[own] for half, own in rows.items()}
        return np.asarray(numbers[first_at(corners)].reshape(-1, 4))

    def _beyond(self, rows: Indices) -> Indices:
        pairs = np.stack([rows[:-1], rows[1:]], axis=-1)
        found = [self._edges[start, end] for start, end in pairs.reshape(-1, 2).tolist()]
        return np.reshape(found, pairs.shape[:2])

    def _ruler(self, half: HalfLine) -> tuple[Floats, Floats, Floats]:
        """At its grid's points on the line: the rib's stations, the points and the tangents."""
        curve, stations = self._model.curves[half.line], refined(self._stations[half.line])
        stations = stations[:: 1 if half.forward else -1]
        sense = -1 if curve.stretch and not curve.stretch.forward else 1
        own = self._on_rib(half.line, stations)
        return own, curve.at(stations), sense * curve.tangents(stations)

    def _on_rib(self, line: int, stations: Floats) -> Floats:
        curve = self._model.curves[line]
        if not (stretch := curve.stretch):
            return stations
        return stretch.start + (stations if stretch.forward else curve.length - stations)

    def _bands(self) -> Iterator[tuple[HalfLine, Band]]:
        for grids in self._grids:
            for half, grid in grids.bands.items():
                stations, points, tangents = (each[::STEPS] for each in self._ruler(half))
                aside = grids.plate.surface.position(grid[::STEPS, ::STEPS]) - points[:, None]
                stations = stations[:, None] + (aside * tangents[:, None]).sum(axis=2)
                depths = grids.sides.depths[half]
                yield half, Band(depths, stations, tangents, self._beyond(self._rows[half]))

    def _covered(self, half: HalfLine, band: Band) -> tuple[Indices, Indices, Floats]:
        """The band's elements, with their points' places along its grid, and their depths."""
        plate = self._model.owners[half]
        elements, along, across = self._grids[plate].elements[1][half]
        if len(elements):
            first = np.searchsorted(self._plates, plate)
            return first + elements, along, refined(band.depths)[across]
        # A bare web has no band, and needs only the edges of the elements beside it.
        elements, edges = np.divmod(band.beyond[:, 0], 4)
        axes = (
            np.stack([CORNERS[(edges + 1) % 4], CORNERS[edges - 1]], -1) - CORNERS[edges, :, None]
        )
        steps = (GEOMETRY_POINTS - CORNERS[edges, None]) @ axes
        along = np.rint(STEPS * (np.arange(len(elements))[:, None] + steps[..., 0]))
        return elements, along.astype(np.intp), steps[..., 1]

    def _closed(self) -> Floats:
        """Plates miss each other by the errors of their surfaces. The walls on them must not."""
        corners = (_AT_CORNERS @ self._points).reshape(-1, 3)
        vertices = np.unique(self._quads, return_inverse=True)[1].ravel()
        sums = np.column_stack([np.bincount(vertices, column) for column in corners.T])
        gaps = (sums / np.bincount(vertices)[:, None])[vertices] - corners
        return self._points + bilinear(gaps.reshape(-1, 4, 3))

    def _tracks(
        self, bands: Mapping[HalfLine, Band], awkward: set[int]
    ) -> Iterator[tuple[HalfLine, Track]]:
        model, closed = self._model, self._closed()
        ribbed = [line for line in self._stations if model.curves[line].stretch]
        sides = self._grids[0].sides
        rising = Rising(model, {line: self._divisions.free(line) for line in ribbed}, awkward)
        rises = {line: rising.along(line, refined(self._stations[line])) for line in ribbed}
        for half, band in bands.items():
            if rib := model.walls_on(half):
                elements, along, depths = self._covered(half, band)
                stations, points, tangents = (each[along] for each in self._ruler(half))
                stations += ((self._points[elements] - points) * tangents).sum(axis=2)
                ups, bases = (x[along if half.forward else -1 - along] for x in rises[half.line])
                rise = closed[elements] + bases[..., None] * ups, ups
                rows, loose = self._rows[half], list[int]()
                for own, count in zip((rows, rows[::-1]), sides.layers(half), strict=True):
                    loose += own[: count + 1].ravel().tolist() * (int(own[0, 0]) in rising.loose)
                offsets, private = rib[1] * depths, (half.line, tuple(loose))
                yield half, Track(rib[0], elements, stations, offsets, rise=rise, loose=private)

    def _raised(
        self, plating: SurfaceMesh, bands: Mapping[HalfLine, Band]
    ) -> tuple[dict[HalfLine, Track], FoldedMesh]:
        model, awkward = self._model, set[int]()
        stiffnesses = [model.plates[n].plating for n in self._plates]
        while True:
            tracks = dict(self._tracks(bands, awkward))
            try:
                return tracks, folded(plating, stiffnesses, list(tracks.values()))
            except LeaningError as error:
                curve = model.curves[list(tracks)[error.track].line]
                if curve.stretch and awkward.issuperset(curve.ends):
                    problem = "is too high for the bend that it runs round"
                    raise PartError(model.bays + curve.stretch.rib, problem) from error
                awkward.update(curve.ends)

    def mesh(self) -> CompartmentMesh:
        model, bands = self._model, dict(self._bands())
        sides = np.full(self._quads.size, INSIDE)
        for half, band in bands.items():
            sides[band.beyond[:, 0]] = model.curves[half.line].hold
        zeros = np.array([plate.zero for plate in model.plates])[self._plates, None]
        plating = SurfaceMesh(
            self._quads,
            self._points,
            self._normals,
            np.broadcast_to(zeros, self._points.shape),
            sides.reshape(-1, 4),
        )
        tracks, raised = self._raised(plating, bands)
        free = {}
        for line in {half.line for half in tracks}:
            start, end = np.sort(self._on_rib(line, np.array(self._divisions.free(line)))).tolist()
            free[line] = start, end
        return CompartmentMesh(
            model,
            plating,
            raised,
            self._plates,
            tracks,
            bands,
            free,
            frozenset(self._grids[0].sides.corners),
        )
