"""Where a solved grillage is read: at points of its plating, and over sections of its ribs."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array

from meshing.arrays import Floats, Indices, product
from meshing.mesher.folding import GEOMETRY, Wall
from meshing.mesher.polynomials import lobatto
from meshing.mesher.quads import CORNERS
from meshing.model.grillage import Box, Range
from meshing.solver.grillage import GrillageSolve
from validation.grillage.walls import ShellProfile, Strip

N_ALONG, N_ACROSS, N_SHEAR, M_ALONG, M_ACROSS, _, Q_ALONG, _ = range(8)
"""A wall's resultants."""
INSIDE = 1e-5
"""mm. Keeps a point that is on an element's edge in that element."""
_WINDOW_POINTS = 16
_TAB_POINTS = 4
_Terms = tuple[Indices, Indices, Floats, Floats]
"""For some points: their stations, elements, local points and weights."""


@dataclass(frozen=True, eq=False)
class Probe:
    """Values at `places` (n, 2) of the plan, which are linear in the field."""

    places: Floats
    matrix: "csr_array[np.float64]"

    def read(self, fields: Floats) -> Floats:
        """(places, values, n) from resultants (elements, points, 8, n)."""
        values = product(self.matrix, fields.reshape(self.matrix.shape[1], -1))
        return values.reshape(len(self.places), -1, fields.shape[-1])


def on_plating(solve: GrillageSolve, places: Floats) -> Probe:
    """All eight resultants."""
    elements, local = solve.loading.locate(places)
    weights = solve.space.element.recovery.values(local)
    count = weights.shape[1]
    columns = (elements[:, None] * count + np.arange(count)).ravel()
    starts = count * np.arange(len(places) + 1)
    shape = (len(places), len(solve.mesh) * count)
    return Probe(places, csr_array((weights.ravel(), columns, starts), shape=shape))


def deflections(solve: GrillageSolve, state: Floats, places: Floats) -> Floats:
    elements, local = solve.loading.locate(places)
    inboard = solve.space.inboard(state)[solve.space.elements[elements]]
    return np.asarray((lobatto(solve.space.element.order).values(local) * inboard).sum(axis=1))


def points_in(solve: GrillageSolve, box: Box, step: float) -> Floats:
    """A grid of about `step`, with points on both sides of each line of the mesh."""
    x, y = (
        _stations(np.unique(solve.loading.corners[..., axis].round(6)), box[axis], step)
        for axis in (0, 1)
    )
    return np.column_stack([np.repeat(x, len(y)), np.tile(y, len(x))])


def _stations(lines: Floats, ends: Range, step: float) -> Floats:
    within = lines[(lines > ends[0] + 3 * INSIDE) & (lines < ends[1] - 3 * INSIDE)]
    return np.concatenate(
        [
            np.linspace(low + INSIDE, high - INSIDE, int(np.clip((high - low) / step + 2, 3, 13)))
            for low, high in pairwise([ends[0], *within, ends[1]])
        ]
    )


class RibWalls:
    """One rib's webs and top. `walls` numbers the webs from 0, and then the top."""

    def __init__(self, solve: GrillageSolve, number: int, shell: ShellProfile) -> None:
        self._shell = shell
        mesh, self._solve, self._rib = solve.mesh, solve, solve.model.ribs[number]
        self._elements = np.flatnonzero((mesh.ribs == number) & ~mesh.is_plating)
        self._corners = GEOMETRY.values(CORNERS) @ mesh.section[self._elements]
        self._starts, self._ends = self._corners[:, 0, 0], self._corners[:, 1, 0]
        self.webs = len(self._rib.walls.feet)
        is_second = (self.webs == 2) & (self._corners[:, 0, 1] > 0)
        self._walls = np.where(mesh.kinds[self._elements] == Wall.TOP, self.webs, is_second)
        # Where two tops cross, each has a part of the patch, and its section has the whole.
        top, regions = self._rib.walls.top, mesh.regions[self._elements]
        self._whole_shares = np.ones(len(regions))
        if top and top.shared in mesh.stiffnesses:
            is_shared = regions == mesh.stiffnesses.index(top.shared)
            self._whole_shares[is_shared] = top.stiffness.abd[0, 0] / top.shared.abd[0, 0]

    def stations(self, ends: Range) -> Floats:
        lines = np.unique(self._starts.round(6))
        return _stations(lines, ends, (ends[1] - ends[0]) / 32)

    def forces(self, stations: Floats) -> Probe:
        """The axial force, and its moments about offset 0 and height 0."""
        rows, own, local, widths, points = self._cut(stations, None)
        levers = np.column_stack([np.ones(len(rows)), points])
        couples = np.array([[0.0, *strip.normal] for strip in self._shell.strips])
        weights = np.zeros((len(rows), 3, 8))
        weights[..., N_ALONG] = levers * self._whole_shares[own, None]
        weights[..., M_ALONG] = couples[self._walls[own]]
        in_walls = rows, self._elements[own], local, weights * widths[:, None, None]
        in_tabs = (self._tab_forces(stations, tab) for tab in self._shell.tabs)
        return self._probe(stations, *map(np.concatenate, zip(in_walls, *in_tabs, strict=True)))

    def _tab_forces(self, stations: Floats, tab: Strip) -> _Terms:
        """A tab is a part of the plating's element, and strains with it."""
        solve, along = self._solve, self._rib.along
        rows, elements, local, widths, offsets = self._across_tab(stations, tab)
        plies, by_region = tab.laminate.turned(90.0 * along), {}
        heights = plies.interfaces + plies.thickness / 2
        a, b, d = (np.diff(heights**n) / n @ plies.ply_stiffness[:, along] for n in (1, 2, 3))
        for region in np.unique(solve.mesh.regions[elements]):
            own = solve.mesh.stiffnesses[region]
            compliance = np.linalg.inv(own.abd)
            bending = compliance[3:]
            at_face = compliance[:3] + (solve.model.plating.thickness - own.thickness / 2) * bending
            by_region[region] = np.array([a @ at_face + b @ bending, b @ at_face + d @ bending])
        force, moment = np.array([by_region[n] for n in solve.mesh.regions[elements]]).swapaxes(
            0, 1
        )
        weights = np.zeros((len(rows), 3, 8))
        levers = offsets[:, None] * self._shell.tabs_bend_sideways
        weights[..., :6] = np.stack([force, force * levers, moment], axis=1)
        return rows, elements, local, weights * widths[:, None, None]

    def _across_tab(
        self, stations: Floats, tab: Strip
    ) -> tuple[Indices, Indices, Floats, Floats, Floats]:
        """For each point in a tab: its station, element, local point, width and offset."""
        shares, sizes = np.polynomial.legendre.leggauss(_TAB_POINTS)
        offsets, count = tab.ends[:, 0].mean() + shares * tab.width / 2, len(stations)
        places = np.vstack([self.plan(stations, offset) for offset in offsets])
        rows, widths = (
            np.tile(np.arange(count), _TAB_POINTS),
            np.repeat(sizes * tab.width / 2, count),
        )
        return rows, *self._solve.loading.locate(places), widths, np.repeat(offsets, count)

    def shear(self, stations: Floats) -> Probe:
        """Each web's mean shear flow, with its share of the shear that the top and tabs take."""
        rows, own, local, widths, _ = self._cut(stations, None)
        weights, walls = np.zeros((len(rows), self.webs, 8)), self._walls[own, None]
        upright = np.sign(self._corners[own, 3, 2] - self._corners[own, 0, 2])
        weights[..., N_SHEAR] = (walls == np.arange(self.webs)) * upright[:, None]
        weights[..., Q_ALONG] = (walls == self.webs) / self.webs
        weights *= widths[:, None, None] / self._shell.strips[0].width
        terms = [(rows, self._elements[own], local, weights)]
        for tab in self._shell.tabs:
            rows, elements, local, widths, _ = self._across_tab(stations, tab)
            weights = np.zeros((len(rows), self.webs, 8))
            share = self._shell.tab_shear_share / self.webs / self._shell.strips[0].width
            weights[..., Q_ALONG + self._rib.along] = share * widths[:, None]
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

    def plan(self, stations: Floats, offset: float = 0.0) -> Floats:
        points = np.column_stack([stations, np.full(len(stations), self._rib.at + offset)])
        return points[:, ::-1] if self._rib.along else points

    def _cut(
        self, stations: Floats, across: Floats | None
    ) -> tuple[Indices, Indices, Floats, Floats, Floats]:
        """For each point of each section: its station, element, local point, width and place."""
        element = self._solve.space.element
        line = element.recovery.nodes if across is None else across
        weights = element.weights.reshape(len(line), -1).sum(axis=1) if across is None else 0 * line
        lines, slices = np.unique(self._starts.round(6), return_inverse=True)
        rows, own = np.nonzero(np.searchsorted(lines[1:], stations)[:, None] == slices)
        rows, own, eta = (
            np.repeat(rows, len(line)),
            np.repeat(own, len(line)),
            np.tile(line, len(own)),
        )
        xi = (stations[rows] - self._starts[own]) / (self._ends - self._starts)[own]
        start, reach = (
            self._corners[own, 0, 1:],
            (self._corners[:, 3] - self._corners[:, 0])[own, 1:],
        )
        widths = np.linalg.norm(reach, axis=1) * np.resize(weights, len(own))
        return rows, own, np.column_stack([xi, eta]), widths, start + eta[:, None] * reach

    def _probe(
        self, stations: Floats, rows: Indices, elements: Indices, local: Floats, weights: Floats
    ) -> Probe:
        """Each point adds its resultants, times `weights` (points, values, 8), to its row's."""
        shapes = self._solve.space.element.recovery.values(local)
        count, values = shapes.shape[1], weights.shape[1]
        point, value, resultant = np.nonzero(weights)
        lines = rows[point] * values + value
        order = np.argsort(lines, kind="stable")
        point, value, resultant = point[order], value[order], resultant[order]
        entries = weights[point, value, resultant][:, None] * shapes[point]
        columns = 8 * (elements[point, None] * count + np.arange(count)) + resultant[:, None]
        shape = (len(stations) * values, len(self._solve.mesh) * count * 8)
        starts = count * np.searchsorted(lines[order], np.arange(shape[0] + 1))
        matrix = csr_array((entries.ravel(), columns.ravel(), starts), shape=shape)
        matrix.sum_duplicates()
        return Probe(self.plan(stations), matrix.copy())  # The copy frees the duplicates' room.
