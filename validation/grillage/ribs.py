"""Where a solved rib is read: over its sections, at its webs' feet, and in its plating."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from meshing.arrays import Floats, Indices
from meshing.mesher.folding import GEOMETRY, SAME_LINE, Wall
from meshing.mesher.quads import CORNERS
from meshing.model.grillage import Range
from meshing.solver.grillage import GrillageSolve
from meshing.solver.stiffened import StiffenedSolve, along_and_across
from validation.grillage.probes import INSIDE, Probe, at_points, stations_within
from validation.grillage.walls import ShellProfile, Strip

N_ALONG, N_ACROSS, N_SHEAR, M_ALONG, M_ACROSS, _, Q_ALONG, _ = range(8)
"""A wall's resultants."""
_WINDOW_POINTS = 16
_TAB_POINTS = 4
_Terms = tuple[Indices, Indices, Floats, Floats]
"""For some points: their stations, elements, local points and weights."""


class Beside(NamedTuple):
    """Points of the plating, and the rib's direction (n, 2) there in the laminate's axes."""

    elements: Indices
    local: Floats
    directions: Floats


class RibWalls(ABC):
    """The webs and the top of some `tracks`. `walls` numbers the webs from 0, and then the top.

    `shells` are its profile on the plating at negative offsets, and on that at positive ones.
    """

    def __init__(
        self, solve: StiffenedSolve, tracks: Sequence[int], shells: Sequence[ShellProfile]
    ) -> None:
        mesh, self.solve, self.shells, self._shell = solve.mesh, solve, shells, shells[0]
        self._elements = np.flatnonzero(np.isin(mesh.ribs, tracks) & ~mesh.is_plating)
        self._corners = GEOMETRY.values(CORNERS) @ mesh.section[self._elements]
        self.webs = len(self._shell.walls.feet)
        is_second = (self.webs == 2) & (self._corners[:, 0, 1] > 0)
        self._walls = np.where(mesh.kinds[self._elements] == Wall.TOP, self.webs, is_second)
        # A row is the elements that follow one another along the rib.
        middles = self._corners[:, :, 1:].mean(axis=1)
        is_alike = np.abs(middles[:, None] - middles).max(axis=2) < SAME_LINE / 10
        self._rows = np.unique(is_alike.argmax(axis=1), return_inverse=True)[1]
        # Where two tops cross, each has a part of the patch, and its section has the whole.
        regions = mesh.regions[self._elements]
        self._whole_shares = np.ones(len(regions))
        for top in (each.walls.top for each in shells):
            if top and top.shared in mesh.stiffnesses:
                is_shared = regions == mesh.stiffnesses.index(top.shared)
                self._whole_shares[is_shared] = top.stiffness.abd[0, 0] / top.shared.abd[0, 0]

    @abstractmethod
    def beside(self, stations: Floats, offset: float) -> Beside: ...

    @abstractmethod
    def places(self, stations: Floats, offset: float = 0.0) -> Floats: ...

    @property
    def whole(self) -> Range:
        """The stations between which no wall has ended, at a mitre or a skew end."""
        own = [self._corners[self._rows == row, :, 0] for row in range(self._rows.max() + 1)]
        start = max(float(each[:, [0, 3]].min(axis=0).max()) for each in own)
        end = min(float(each[:, [1, 2]].max(axis=0).min()) for each in own)
        return (start, end) if start < end else ((start + end) / 2,) * 2

    def stations(self, ends: Range) -> Floats:
        lines = np.unique(self._corners[self._rows == 0, 0, 0].round(6))
        return stations_within(lines, ends, max(ends[1] - ends[0], INSIDE) / 32)

    def in_plating(self, stations: Floats, offset: float) -> tuple[Probe, Floats]:
        """The plating's resultants, and what turns them (n, 8, 8) to the rib's axes."""
        elements, local, directions = self.beside(stations, offset)
        probe = at_points(self.solve, elements, local, self.places(stations, offset))
        return probe, along_and_across(directions)

    def deflections(self, state: Floats, stations: Floats) -> Floats:
        feet = (self.beside(stations, foot) for foot in self._shell.walls.feet)
        return np.asarray(np.mean([self.solve.deflections(state, *x[:2]) for x in feet], axis=0))

    def forces(self, stations: Floats) -> Probe:
        """The axial force, and its moments about offset 0 and height 0."""
        rows, own, local, widths, points = self._cut(stations, None)
        levers = np.column_stack([np.ones(len(rows)), points])
        couples = np.array([[0.0, *strip.normal] for strip in self._shell.strips])
        weights = np.zeros((len(rows), 3, 8))
        weights[..., N_ALONG] = levers * self._whole_shares[own, None]
        weights[..., M_ALONG] = couples[self._walls[own]]
        in_walls = rows, self._elements[own], local, weights * widths[:, None, None]
        in_tabs = (self._tab_forces(stations, *each) for each in self._tabs)
        return self._probe(stations, *map(np.concatenate, zip(in_walls, *in_tabs, strict=True)))

    @property
    def _tabs(self) -> list[tuple[Strip, ShellProfile]]:
        return list(zip(self._shell.tabs, self.shells, strict=False))

    def _tab_forces(self, stations: Floats, tab: Strip, shell: ShellProfile) -> _Terms:
        """A tab is a part of the plating's element, and strains with it."""
        rows, (elements, local, directions), widths, offsets = self._across_tab(stations, tab)
        plies, mesh = tab.laminate, self.solve.mesh
        heights = plies.interfaces + plies.thickness / 2
        a, b, d = (np.diff(heights**n) / n @ plies.ply_stiffness[:, 0] for n in (1, 2, 3))
        used, regions = np.unique(mesh.regions[elements], return_inverse=True)
        own = [mesh.stiffnesses[region] for region in used]
        compliances = np.linalg.inv([each.abd for each in own])[regions]
        levels = np.array([shell.plating.thickness - each.thickness / 2 for each in own])[regions]
        to_rib = np.linalg.inv(along_and_across(directions)[:, :3, :3]).swapaxes(1, 2)
        bending = to_rib @ compliances[:, 3:]
        at_face = to_rib @ compliances[:, :3] + levels[:, None, None] * bending
        force, moment = a @ at_face + b @ bending, b @ at_face + d @ bending
        weights = np.zeros((len(rows), 3, 8))
        levers = offsets[:, None] * self._shell.tabs_bend_sideways
        weights[..., :6] = np.stack([force, force * levers, moment], axis=1)
        return rows, elements, local, weights * widths[:, None, None]

    def _across_tab(self, stations: Floats, tab: Strip) -> tuple[Indices, Beside, Floats, Floats]:
        """For each point in a tab: its station, its place in the mesh, its width and its offset."""
        shares, sizes = np.polynomial.legendre.leggauss(_TAB_POINTS)
        offsets, count = tab.ends[:, 0].mean() + shares * tab.width / 2, len(stations)
        found = zip(*(self.beside(stations, offset) for offset in offsets), strict=True)
        rows, widths = (
            np.tile(np.arange(count), _TAB_POINTS),
            np.repeat(sizes * tab.width / 2, count),
        )
        return rows, Beside(*map(np.concatenate, found)), widths, np.repeat(offsets, count)

    def shear(self, stations: Floats) -> Probe:
        """Each web's mean shear flow, with its share of the shear that the top and tabs take."""
        rows, own, local, widths, _ = self._cut(stations, None)
        weights, walls = np.zeros((len(rows), self.webs, 8)), self._walls[own, None]
        upright = np.sign(self._corners[own, 3, 2] - self._corners[own, 0, 2])
        weights[..., N_SHEAR] = (walls == np.arange(self.webs)) * upright[:, None]
        weights[..., Q_ALONG] = (walls == self.webs) / self.webs
        weights *= widths[:, None, None] / self._shell.strips[0].width
        terms = [(rows, self._elements[own], local, weights)]
        for tab, shell in self._tabs:
            rows, (elements, local, directions), widths, _ = self._across_tab(stations, tab)
            weights = np.zeros((len(rows), self.webs, 8))
            share = shell.tab_shear_share / self.webs / self._shell.strips[0].width
            weights[..., Q_ALONG:] = (share * widths[:, None] * directions)[:, None]
            terms.append((rows, elements, local, weights))
        return self._probe(stations, *map(np.concatenate, zip(*terms, strict=True)))

    def feet(self, centres: Floats, window: float) -> Probe:
        """The shear flow and the pull at each web's foot, as means over a `window`."""
        shares = (np.arange(_WINDOW_POINTS) + 0.5) / _WINDOW_POINTS - 0.5
        stations = (centres[:, None] + window * shares).ravel()
        rows, own, local, _, points = self._cut(stations, np.array([0.0, 1.0]))
        at_foot = (points[:, 1:] < INSIDE) & (self._walls[own, None] == np.arange(self.webs))
        weights = np.zeros((len(rows), 2 * self.webs, 8))
        weights[:, ::2, N_SHEAR] = weights[:, 1::2, N_ACROSS] = at_foot / _WINDOW_POINTS
        return self._probe(centres, rows // _WINDOW_POINTS, self._elements[own], local, weights)

    def bending(self, stations: Floats, walls: range) -> Probe:
        """The moment across some walls, at the edges and the middle of each of their elements."""
        rows, own, local, *_ = self._cut(stations, np.array([0.0, 0.5, 1.0]))
        kept = np.isin(self._walls[own], walls)
        each, elements = np.arange(kept.sum()), self._elements[own[kept]]
        weights = np.broadcast_to(np.eye(8)[M_ACROSS], (len(each), 1, 8))
        return self._probe(stations[rows[kept]], each, elements, local[kept], weights)

    def _cut(
        self, stations: Floats, across: Floats | None
    ) -> tuple[Indices, Indices, Floats, Floats, Floats]:
        """For each point of each section: its station, element, local point, width and place.

        Where a wall has ended short of the station, its end is taken.
        """
        element = self.solve.space.element
        line = element.recovery.nodes if across is None else across
        weights = element.weights.reshape(len(line), -1).sum(axis=1) if across is None else 0 * line
        at = self._corners[..., 0, None]
        starts, ends = (
            (1 - line) * at[:, low] + line * at[:, high] for low, high in ((0, 3), (1, 2))
        )
        found = []
        for row in range(self._rows.max() + 1):
            own = np.flatnonzero(self._rows == row)
            own = own[np.argsort(starts[own, 0])]
            found.append(own[(starts[own[1:]] < stations[:, None, None]).sum(axis=1)])
        rows, _, points = np.indices(np.stack(found, axis=1).shape).reshape(3, -1)
        own, eta = np.stack(found, axis=1).ravel(), line[points]
        xi = (stations[rows] - starts[own, points]) / (ends - starts)[own, points]
        local = np.column_stack([xi.clip(0, 1), eta])
        # Where a mitre fades out, the stations are not even along an element.
        along = self.solve.mesh.section[self._elements[own], :, 0]
        for _ in range(2):
            misses = stations[rows] - (GEOMETRY.values(local) * along).sum(axis=1)
            local[:, 0] = (local[:, 0] + misses / (ends - starts)[own, points]).clip(0, 1)
        start, reach = (
            self._corners[own, 0, 1:],
            (self._corners[:, 3] - self._corners[:, 0])[own, 1:],
        )
        widths = np.linalg.norm(reach, axis=1) * weights[points]
        return rows, own, local, widths, start + eta[:, None] * reach

    def _probe(
        self, stations: Floats, rows: Indices, elements: Indices, local: Floats, weights: Floats
    ) -> Probe:
        """Each point adds its resultants, times `weights` (points, values, 8), to its row's."""
        shapes = self.solve.space.element.recovery.values(local)
        count, values = shapes.shape[1], weights.shape[1]
        point, value, resultant = np.nonzero(weights)
        lines = rows[point] * values + value
        order = np.argsort(lines, kind="stable")
        point, value, resultant = point[order], value[order], resultant[order]
        entries = weights[point, value, resultant][:, None] * shapes[point]
        columns = 8 * (elements[point, None] * count + np.arange(count)) + resultant[:, None]
        shape = (len(stations) * values, len(self.solve.mesh) * count * 8)
        starts = count * np.searchsorted(lines[order], np.arange(shape[0] + 1))
        matrix = csr_array((entries.ravel(), columns.ravel(), starts), shape=shape)
        matrix.sum_duplicates()
        return Probe(self.places(stations), matrix.copy())  # The copy frees the duplicates' room.


class GirderWalls(RibWalls):
    """A grillage's."""

    solve: GrillageSolve

    def __init__(self, solve: GrillageSolve, number: int, shell: ShellProfile) -> None:
        super().__init__(solve, [number], (shell, shell))
        self._rib = solve.model.ribs[number]

    def beside(self, stations: Floats, offset: float) -> Beside:
        directions = np.eye(2)[[self._rib.along] * len(stations)]
        return Beside(*self.solve.loading.locate(self.places(stations, offset)), directions)

    def places(self, stations: Floats, offset: float = 0.0) -> Floats:
        points = np.column_stack([stations, np.full(len(stations), self._rib.at + offset)])
        return points[:, ::-1] if self._rib.along else points
