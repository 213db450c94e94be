"""CalculiX's solids under the first pattern, read at the stations of our own results."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fem_bridge.exchange.decks import keywords
from fem_bridge.exchange.decks.ccx import printed_table, run_ccx
from fem_bridge.exchange.decks.grillage.solids import GrillageSolids
from fem_bridge.exchange.decks.stiffened.calculix import model_lines, step_lines
from meshing.arrays import Floats, Indices
from meshing.errors import SolveError
from meshing.mesher.polynomials import Interpolation
from meshing.model.grillage import Range
from validation.grillage.analysis import strengths_of
from validation.grillage.layout import Bay, Span

_GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)
_ON_BAY = {
    "centre": (0.5, 0.5),
    "x_min": (0.0, 0.5),
    "x_max": (1.0, 0.5),
    "y_min": (0.5, 0.0),
    "y_max": (0.5, 1.0),
}
_ON_SPAN = {"start": 0.0, "middle": 0.5, "end": 1.0}

Figures = dict[tuple[str, str, str], float]
"""By the name of a part, of its station, and of that station's field."""


class _Cut(NamedTuple):
    """Integration points (n, 3) of the grid, and the weights (n, sums) of their stresses."""

    points: Indices
    weights: Floats


class _Gauges:
    def __init__(self, solids: GrillageSolids) -> None:
        self._solids = solids
        sizes = [np.diff(lines)[:, None] for lines in solids.lines]
        pairs = zip(solids.lines, sizes, strict=True)
        self._places = [(lines[:-1, None] + size * _GAUSS).ravel() for lines, size in pairs]
        self._depths = np.repeat(sizes[2] / 2, 2)

    def _towards(self, axis: int, gap: Range, share: float) -> Floats:
        """The weights that carry stresses to a station: a line to a gap's end, a cubic within."""
        places, at = self._places[axis], gap[0] + share * (gap[1] - gap[0])
        within = np.flatnonzero((gap[0] < places) & (places < gap[1]))
        near = within[np.abs(places[within] - at).argsort()[: 2 if share in (0, 1) else 4]]
        weights = np.zeros(len(places))
        scaled = 0.5 + (places[near] - at) / np.ptp(places[near])
        weights[near] = Interpolation(scaled).along(np.array(0.5))
        return weights

    def through(self, bay: Bay, shares: tuple[float, float]) -> _Cut:
        """It gives the plating's forces and moments."""
        x, y = (self._towards(axis, bay.box[axis], shares[axis]) for axis in (0, 1))
        z = self._depths * (self._places[2] < 0)
        i, j, k = np.nonzero(x[:, None, None] * y[:, None] * z)
        levers = [np.ones(len(k)), self._places[2][k] + self._solids.thickness / 2]
        return _Cut(np.column_stack([i, j, k]), (x[i] * y[j] * z[k] * np.array(levers)).T)

    def across(self, span: Span, share: float) -> _Cut:
        """It gives the stiffener's axial force, and its moments about offset 0 and height 0."""
        solids, heights = self._solids, self._places[2]
        rib = solids.model.ribs[span.girder]
        side, along = 1 - rib.along, self._towards(rib.along, span.ends, share)
        own = np.any([solids.covered(span.girder, x) for x in solids.sections[span.girder]], axis=0)
        lines, offsets = (
            at[:, None] - rib.at + solids.leaning(side, at, heights, 0.0)
            for at in (solids.lines[side], self._places[side])
        )
        areas = (
            (np.diff(lines, axis=0) * own.repeat(2, axis=1)).repeat(2, axis=0) * self._depths / 2
        )
        i, j, k = np.nonzero(along[:, None, None] * areas)
        levers = np.array([np.ones(len(k)), offsets[j, k], heights[k]])
        points = np.column_stack([j, i, k] if rib.along else [i, j, k])
        return _Cut(points, (along[i] * areas[j, k] * levers).T)


def solved_figures(solids: GrillageSolids, timeout: float | None = None) -> Figures:
    """Stresses follow from the solids' forces and moments, since their peaks never converge."""
    case, gauges = solids.case, _Gauges(solids)
    bays, spans = [each.bay for each in case.bays], [each.span for each in case.spans]
    cuts = {(x.name, at): gauges.through(x, to) for x in bays for at, to in _ON_BAY.items()}
    cuts |= {(x.name, at): gauges.across(x, to) for x in spans for at, to in _ON_SPAN.items()}
    cells = np.unique(np.vstack([cut.points for cut in cuts.values()]) // 2, axis=0)
    bricks = np.full([len(middles) for middles in solids.middles], -1)
    bricks[*solids.cells.T] = np.arange(len(solids.cells))
    read = np.sort(bricks[*cells.T])
    printed = run_ccx("\n".join(_first_pattern(solids, read)) + "\n", timeout)
    moved, stresses = (
        printed_table(printed, "displacements", 4),
        printed_table(printed, "stresses", 6),
    )
    if len(stresses) != 8 * len(read) or len(moved) != len(solids.points):
        raise SolveError("ccx printed its results in a form that is not known")

    def sums(part: str, station: str) -> Floats:
        """(sums, 3), of the stresses along x, along y and in shear."""
        points, weights = cuts[part, station]
        # In a brick CalculiX counts x fastest, then y, then the height.
        rows = 8 * np.searchsorted(read, bricks[*points.T // 2]) + points % 2 @ [1, 2, 4]
        return np.asarray(weights.T @ stresses[rows][:, [2, 3, 5]])

    def deflection(plan: Floats, levels: list[int]) -> float:
        i, j, weights = solids.lattice.shares(plan)
        mean = moved[solids.numbers[i, j][..., levels], 1:].mean(axis=2)
        normals = solids.model.surface.normal(plan)
        return float(np.einsum("pn,pnk,pk->p", weights, mean, normals).mean())

    found: Figures = {}
    for bay in bays:
        faces = [0, solids.dry_level]
        found[bay.name, "centre", "deflection_mm"] = deflection(np.array([bay.centre]), faces)
        for station in _ON_BAY:
            resultants = np.append(sums(bay.name, station), [0.0, 0.0])
            plies = case.structure.plating.ply_stresses(resultants)[0]
            for face, values in (("wet", plies[0, 0]), ("dry", plies[-1, 1])):
                for side, value in zip("bl", values.tolist(), strict=False):
                    found[bay.name, station, f"stress_{side}_{face}_mpa"] = value
    for span, strength in zip(spans, strengths_of(case), strict=True):
        rib = solids.model.ribs[span.girder]
        feet = np.array([[sum(span.ends) / 2, rib.at + foot] for foot in rib.walls.feet])
        feet = feet[:, ::-1] if rib.along else feet
        found[span.name, "middle", "deflection_mm"] = deflection(feet, [solids.dry_level])
        for station in _ON_SPAN:
            top = strength.top_stresses(sums(span.name, station)[None, :, rib.along])
            found[span.name, station, "top_stress_mpa"] = float(top[0, 0])
    return found


def _first_pattern(solids: GrillageSolids, read: Indices) -> Iterator[str]:
    loading = solids.loading
    first = replace(loading, names=loading.names[:1], weights=loading.weights[:, :1])
    yield from model_lines(solids)
    yield from keywords.element_set("READ", read.tolist())
    outputs = ("*NODE PRINT, NSET=SURFACE", "U", "*EL PRINT, ELSET=READ, GLOBAL=NO", "S")
    yield from step_lines(solids, first, outputs)
