"""A compartment as plates, lines and ribs that can be meshed, and what holds it."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from analytic.laminates import Laminate
from meshing.arrays import Floats
from meshing.errors import SolveError
from meshing.hull.errors import HullError
from meshing.hull.fairing import fair_points, fair_surface
from meshing.hull.network import Line
from meshing.hull.plates import ATHWARTSHIPS, FORE_AND_AFT
from meshing.hull.skin import SMOOTH
from meshing.model.compartment import (
    CompartmentModel,
    Curve,
    HalfLine,
    Hold,
    Plate,
    Stretch,
)
from meshing.model.panel import ShellStiffness
from meshing.model.surfaces import tangent_axes
from validation.case import stiffness_of
from validation.compartment.case import CompartmentCase, HullBay, HullSpan
from validation.compartment.holds import Holds
from validation.grillage.beam_strength import BeamStrength
from validation.grillage.mirrors import Mirror, mirror_of
from validation.grillage.walls import ShellProfile

SHARPEST_SEAT = np.radians(60.0)
"""A member that runs along a sharper fold is left out: the fold is the stiffer of the two."""
_SLIGHT_FOLD = np.radians(3.0)
_ANGLE_STEP = 5.0
"""Degrees. Ribs whose directions in the plating are this near share their tabs' laminate."""
_SKEW = 0.01


@dataclass(frozen=True, eq=False)
class Modelling:
    case: CompartmentCase
    is_sheer_free: bool = False

    @cached_property
    def bay_of(self) -> dict[int, int]:
        """For each of its cells."""
        return {cell: number for number, bay in enumerate(self.case.bays) for cell in bay.cells}

    @cached_property
    def holds(self) -> Holds:
        return Holds(self.case, self.is_sheer_free)

    @property
    def lines(self) -> dict[int, Line]:
        return self.holds.lines

    @cached_property
    def left_out(self) -> frozenset[int]:
        """The spans that stand on a sharp corner or at an edge."""

        def has_no_seat(line: Line) -> bool:
            is_inside = all(cell in self.bay_of for cell in line.cells)
            return not is_inside or np.quantile(line.folds, 0.9) > SHARPEST_SEAT

        spans, lines = enumerate(self.case.spans), self.case.network.lines
        return frozenset(n for n, x in spans if any(has_no_seat(lines[h.line]) for h in x.lines))

    @cached_property
    def laminates(self) -> list[Laminate]:
        """Each bay's. An image's is turned the other way."""
        return [
            bay.plating.laminate.turned(-2 * bay.fibre_angle_deg * (bay.original is not None))
            for bay in self.case.bays
        ]

    @cached_property
    def shells(self) -> dict[HalfLine, ShellProfile]:
        """Each modelled span's profile, on the plating to each side of each of its lines."""
        made: dict[tuple[int, int, float], ShellProfile] = {}
        found = {}
        for _, span in self.modelled:
            for half in (x for each in span.lines for x in (each, each.twin)):
                bay, profile = self.bay_beside(half), span.stiffener.profile
                plating, angle = self.laminates[bay], self._angle(half)
                key = id(profile), id(plating), angle
                found[half] = made.setdefault(key, ShellProfile(profile, plating, angle))
        return found

    def strength(self, span: int, shell: ShellProfile) -> BeamStrength:
        stiffener = replace(self.case.spans[span].stiffener, plating=shell.plating)
        key = id(shell), stiffener.spacing_mm, stiffener.span_mm, stiffener.bond_shear_mpa
        if key not in self._strengths:
            self._strengths[key] = BeamStrength(shell, stiffener, self.case.basis)
        return self._strengths[key]

    @cached_property
    def _strengths(self) -> dict[Hashable, BeamStrength]:
        return {}

    @cached_property
    def mirrors(self) -> list[Mirror]:
        """The identity and, if the structure and its patterns are symmetric, the centre plane."""
        case = self.case
        parts = case.originals.copy()
        images = np.flatnonzero(parts != range(len(parts)))
        parts[parts[images]] = images
        same = Mirror(np.arange(len(parts)), np.arange(len(case.patterns)))
        mirror = mirror_of(case, parts) if len(images) and self._is_symmetric else None
        return [same, mirror] if mirror else [same]

    @property
    def _is_symmetric(self) -> bool:
        """Laminates with a twist of their own are not, nor is an L on the centre line."""
        laminates = [
            *self.laminates,
            *(x for _, span in self.modelled for x in span.stiffener.profile.laminates),
        ]
        is_lopsided = (
            span.stiffener.profile.shape == "angle"
            and np.abs(self.lines[line].points[:, 1]).max() < 1
            for _, span in self.modelled
            for line, _ in span.lines
        )
        return all(stiffness_of(each).skew < _SKEW for each in laminates) and not any(is_lopsided)

    @property
    def modelled(self) -> Iterator[tuple[int, HullSpan]]:
        return ((n, span) for n, span in enumerate(self.case.spans) if n not in self.left_out)

    def bay_beside(self, half: HalfLine) -> int:
        return self.bay_of[self.lines[half.line].cells[not half.forward]]

    def _angle(self, half: HalfLine) -> float:
        """From the plating's 0° to the line, from −45° to 135°."""
        line = self.lines[half.line]
        normal = line.normals[:, int(not half.forward)].mean(axis=0)
        normal, zero = normal / np.linalg.norm(normal), _zero(self.case.bays[self.bay_beside(half)])
        along, across = tangent_axes(normal, zero) @ (line.points[-1] - line.points[0])
        steps = round(np.degrees(np.arctan2(across, along)) / _ANGLE_STEP)
        return float((steps * _ANGLE_STEP + 45) % 180 - 45)

    @cached_property
    def model(self) -> CompartmentModel:
        """Raises `SolveError`, which says what stands in the way."""
        case, network = self.case, self.case.network
        if any(line.branches for line in self.lines.values()):
            raise SolveError("three sheets of plating meet on one line in it")
        curves = {number: self._curve(number, line) for number, line in self.lines.items()}
        for number, span in self.modelled:
            start = 0.0
            for line, forward in span.lines:
                left, right = (self.shells[HalfLine(line, way)].walls for way in (True, False))
                stretch = Stretch(number, forward, (left, right), start)
                curves[line] = replace(curves[line], stretch=stretch, is_slight=False)
                start += curves[line].length
        stiffnesses: dict[int, ShellStiffness] = {}
        plates = []
        for number, bay in self.bay_of.items():
            cell, name, laminate = network.cells[number], case.bays[bay].name, self.laminates[bay]
            if cell.has_island or not cell.loop:
                raise SolveError(f"other plating stands inside {name}")
            rim = [curves[half.line].points for half in cell.loop]
            try:
                surface = fair_surface(cell, rim, is_rough(case.bays[bay]))
            except HullError as error:
                raise SolveError(f"{name} has no smooth surface: {error}") from error
            stiffness = stiffnesses.setdefault(id(laminate), stiffness_of(laminate))
            plates.append(Plate(surface, cell.loop, stiffness, _zero(case.bays[bay]), bay))
        return CompartmentModel(curves, tuple(plates), len(case.bays))

    def _curve(self, number: int, line: Line) -> Curve:
        beside = [self.case.bays[self.bay_of[cell]] for cell in line.cells if cell in self.bay_of]
        ends, hold = self.case.network.nodes[list(line.ends)], self.holds.by_line[number]
        is_slight = (
            line.mark == SMOOTH
            and hold <= Hold.SIDEWAYS
            and np.median(line.folds) < _SLIGHT_FOLD
            and len(beside) == 2
        )
        points = fair_points(line, ends, any(map(is_rough, beside)))
        return Curve(points, line.ends, hold, is_slight=bool(is_slight))


def is_rough(bay: HullBay) -> bool:
    """No smooth surface fits it closely, so that the model has a fairer one."""
    return bay.plate is None or bay.plate.ignored_cambers is not None


def _zero(bay: HullBay) -> Floats:
    return np.asarray(ATHWARTSHIPS if bay.plate and bay.plate.is_athwartships else FORE_AND_AFT)
