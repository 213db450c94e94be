"""A compartment, solved and read at one resolution."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from meshing.arrays import Floats, Indices
from meshing.mesher.compartment.plating import CompartmentMesh
from meshing.mesher.folding import GEOMETRY
from meshing.mesher.polynomials import grid
from meshing.model.compartment import HalfLine, Hold
from meshing.model.grillage import Range
from meshing.solver.compartment import CompartmentSolve
from validation.analysis import Resolution
from validation.compartment.case import CompartmentCase
from validation.compartment.modelling import Modelling
from validation.grillage.analysis import StiffenedAnalysis
from validation.grillage.beam_strength import BeamStrength
from validation.grillage.convergence import STEPS
from validation.grillage.gauges import QUIET_CORNER, PartGauge, plating_gauge, wall_gauges
from validation.grillage.probes import INSIDE, at_points
from validation.grillage.ribs import Beside, RibWalls

_IN_ELEMENT = grid(np.linspace(0.0, 1.0, 7))
_ALONG_STRIP = 13
_SHORT_OF_A_LINE = 0.2


class StretchWalls(RibWalls):
    """A span's, on one of its lines. `half` runs the span's way."""

    solve: CompartmentSolve

    def __init__(self, solve: CompartmentSolve, modelling: Modelling, half: HalfLine) -> None:
        self.half, self.sides, plating = half, (half.twin, half), solve.plating
        tracks = [list(plating.tracks).index(each) for each in self.sides]
        super().__init__(solve, tracks, [modelling.shells[each] for each in self.sides])
        curve = plating.model.curves[half.line]
        assert curve.stretch
        self.ends: Range = curve.stretch.start, curve.stretch.start + curve.length
        self.span = curve.stretch.rib
        self.free = plating.free[half.line]
        self.clear = self._between_toes()

    def _between_toes(self) -> Range:
        """A band may reach past its rib's toe, as under a flange. A bare web has no toe."""
        plating, half = self.solve.plating, self.half
        model, found = plating.model, []
        loop = model.plates[model.owners[half]].loop
        crossed = (loop[loop.index(half) - 1], loop[(loop.index(half) + 1) % len(loop)])
        for other, end, free in zip(crossed, self.ends, self.free, strict=True):
            rib, depth = model.walls_on(other), plating.bands[other].depths[-1]
            share = min(rib[0].toe / depth, 1.0) if rib and any(rib[0].steps) else 0.0
            found.append(end + share * (free - end))
        return found[0], found[1]

    def beside(self, stations: Floats, offset: float) -> Beside:
        band = self.solve.plating.bands[self.sides[int(offset >= 0)]]
        elements, local, tangents = band.locate(stations, abs(offset))
        return Beside(elements, local, self.solve.in_laminate(elements, local, tangents))

    def places(self, stations: Floats, offset: float = 0.0) -> Floats:
        return self.solve.plating.model.walk(self.half, stations - self.ends[0])[0]


@dataclass(frozen=True, eq=False)
class BayPoints:
    elements: Indices
    local: Floats
    places: Floats


class CompartmentAnalysis(StiffenedAnalysis):
    case: CompartmentCase
    solve: CompartmentSolve

    def __init__(self, modelling: Modelling, mesh: CompartmentMesh, resolution: Resolution) -> None:
        self.modelling, self.case, self.resolution = modelling, modelling.case, resolution
        self.solve = CompartmentSolve(mesh, resolution.order)
        # Buckling is sought under one of each pair of patterns, so its solve reads both sides.
        is_read = (self.stands_for == range(len(self.case.parts))) | (resolution == STEPS[0])
        bays, spans = np.split(is_read, [len(self.case.bays)])
        self.stretches = {
            number: [StretchWalls(self.solve, modelling, half) for half in span.lines]
            for number, span in modelling.modelled
            if spans[number]
        }
        self.gauges = [[self._on_bay(n)] if bays[n] else [] for n in range(len(bays))]
        self.gauges += (
            [gauge for walls in self.stretches.get(n, ()) for gauge in self._on_stretch(walls)]
            for n in range(len(spans))
        )

    @cached_property
    def stands_for(self) -> Indices:
        is_mirrored = len(self.modelling.mirrors) > 1
        return self.case.originals if is_mirrored else np.arange(len(self.case.parts))

    @cached_property
    def under_the_first(self) -> tuple[Floats, Floats]:
        """The state, and the field as that of one load, under the pattern that loads every bay."""
        weights = self.case.weights
        return self.solve.states @ weights[:, 0], self.solve.fields @ weights[:, :1]

    @cached_property
    def owners(self) -> Indices:
        mesh, plating = self.solve.mesh, self.solve.plating
        owners, stretches = self.solve.bays[mesh.beneath], plating.model.curves
        for number, (half, track) in enumerate(plating.tracks.items()):
            stretch = stretches[half.line].stretch
            assert stretch
            under = track.elements[np.abs(track.offsets).max(axis=1) <= track.walls.toe + 0.5]
            if len(plating.bands[half].depths) > 1:
                owners[under] = len(self.case.bays) + stretch.rib
            owners[(mesh.ribs == number) & ~mesh.is_plating] = len(self.case.bays) + stretch.rib
        return np.asarray(owners)

    @cached_property
    def _hard_lines(self) -> Counter[int]:
        """For each node, the lines that meet there and are more than a seam in the mesh."""
        curves = self.solve.plating.model.curves.values()
        return Counter(node for curve in curves if not curve.is_slight for node in curve.ends)

    def stand_off(self, bay: int, is_quiet: bool = True) -> float:
        """As at a grillage's corners, where stresses have no limit."""
        plating = self.case.bays[bay].plating
        width = min(plating.b_mm, plating.l_mm)
        return min(max(2 * plating.laminate.thickness, QUIET_CORNER * width * is_quiet), width / 4)

    def _corners(self, bay: int) -> Iterator[tuple[Floats, bool]]:
        """Where its supports meet, or a member ends on one, and whether no edge there is free."""
        plating = self.solve.plating
        model = plating.model
        for plate in (each for each in model.plates if each.bay == bay):
            for before, half in zip((plate.loop[-1], *plate.loop), plate.loop, strict=False):
                curves = [model.curves[each.line] for each in (before, half)]
                meeting = self._hard_lines[model.start_of(half)]
                if half in plating.corners:
                    is_singular = meeting > 2 or not any(each.is_slight for each in curves)
                else:
                    is_singular = meeting > 2 and not all(each.stretch for each in curves)
                if is_singular:
                    is_free = any(self.is_free_edge(each) for each in (before, half))
                    yield model.walk(half, np.zeros(1))[0][0], not is_free

    def is_free_edge(self, half: HalfLine) -> bool:
        model = self.solve.plating.model
        return half.twin not in model.owners and model.curves[half.line].hold < Hold.SQUARE

    def points_of(self, bay: int) -> BayPoints:
        own = np.flatnonzero(self.owners == bay)
        places = (GEOMETRY.values(_IN_ELEMENT) @ self.solve.mesh.points[own]).reshape(-1, 3)
        is_kept = np.ones(len(places), dtype=bool)
        for node, is_quiet in self._corners(bay):
            corner = places[np.linalg.norm(places - node, axis=1).argmin()]
            is_kept &= np.linalg.norm(places - corner, axis=1) >= self.stand_off(bay, is_quiet)
        is_kept |= not is_kept.any()
        elements, local = np.repeat(own, len(_IN_ELEMENT)), np.tile(_IN_ELEMENT, (len(own), 1))
        return BayPoints(elements[is_kept], local[is_kept], places[is_kept])

    def _on_bay(self, bay: int) -> PartGauge:
        points = self.points_of(bay)
        probe = at_points(self.solve, points.elements, points.local, points.places)
        return plating_gauge(self.case, probe, self.modelling.laminates[bay])

    def clear_of_ends(self, walls: StretchWalls, distance: float, ends: Range) -> Range:
        """`ends`, drawn in by `distance` unless the span merely runs on over a seam there."""
        span, distance = self.case.spans[walls.span], min(distance, (ends[1] - ends[0]) / 4)
        runs_on = (walls.half != span.lines[0], walls.half != span.lines[-1])
        return ends[0] + distance * (not runs_on[0]), ends[1] - distance * (not runs_on[1])

    def plating_stations(self, walls: StretchWalls, count: int) -> Floats:
        bays = (self.modelling.bay_beside(half) for half in walls.sides)
        return np.linspace(
            *self.clear_of_ends(walls, max(map(self.stand_off, bays)), walls.clear), count
        )

    def strengths_of(self, walls: StretchWalls) -> list[BeamStrength]:
        return [self.modelling.strength(walls.span, shell) for shell in dict.fromkeys(walls.shells)]

    def _on_stretch(self, walls: StretchWalls) -> Iterator[PartGauge]:
        whole, profile = walls.whole, walls.shells[0].profile
        start, end = np.clip(walls.clear, *whole).tolist()
        clear = self.clear_of_ends(walls, profile.height_mm / 2, (start, end))
        yield from wall_gauges(walls, self.strengths_of(walls), walls.ends, whole, clear)
        stations = self.plating_stations(walls, _ALONG_STRIP)
        for sign, shell in zip((-1, 1), walls.shells, strict=True):
            strips = [(shell.tabbed, shell.base, shell.walls.toe, "plating with its tab")]
            if profile.webs == 2:
                strips.append((shell.plating, 0.0, profile.base_width / 2, "plating under it"))
            for laminate, low, high, where in strips:
                if laminate:
                    depths = np.linspace(low + INSIDE, high - _SHORT_OF_A_LINE, 3)
                    found = zip(
                        *(walls.beside(stations, sign * x)[:2] for x in depths), strict=True
                    )
                    places = np.tile(walls.places(stations), (len(depths), 1))
                    elements, local = map(np.concatenate, found)
                    probe = at_points(self.solve, elements, local, places)
                    yield plating_gauge(self.case, probe, laminate, where)
