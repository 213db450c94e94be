"""A span's checks at each point of its walls, where the verdict has only each one's worst."""

from collections.abc import Callable, Sequence
from functools import partial, reduce

import numpy as np

from analytic.laminates import Utilisation
from analytic.stiffeners.design_stresses import StiffenerPly
from meshing.arrays import Floats, Indices
from meshing.mesher.folding import Wall
from validation.grillage.analysis import GrillageAnalysis
from validation.grillage.beam_strength import BeamStrength
from validation.grillage.case import SpanCase
from validation.grillage.drawing_grid import DrawingGrid
from validation.grillage.gauges import bond_window, clear_walls
from validation.grillage.ribs import M_ACROSS, GirderWalls
from validation.grillage.walls import Strip

Checks = Callable[[Floats], Sequence[Utilisation]]
_INSIDE = 1e-3
"""mm. Keeps a station that is at an element's end in that element."""


def worst_check(checks: Checks, rows: Floats) -> Floats:
    return reduce(np.maximum, (each.utilisation for each in checks(rows)))


def _under_patterns(checks: Checks, values: Floats) -> Floats:
    """(places, patterns) from `values` (places, values, patterns)."""
    rows = values.swapaxes(1, 2).reshape(-1, values.shape[1])
    return worst_check(checks, rows).reshape(len(values), -1)


class PointStrength(BeamStrength):
    def axial_at(self, wall: int, places: Floats, forces: Floats) -> tuple[Floats, Floats]:
        """At `places` (n, 2) of the section, under `forces` (n, 3, patterns).

        Gives the worst ply's utilisation, and the stiffest ply's stress under the first pattern.
        """
        strip, plies = self.strips[wall], self._plies[wall]
        shares = (places - strip.ends[0]) @ (strip.ends[1] - strip.ends[0]) / strip.width**2
        # The shell stands for the real wall, which runs on past its ends.
        shares += (shares * sum(strip.overhang) - strip.overhang[0]) / strip.width
        stiffest = max(range(len(plies)), key=lambda index: (plies[index].modulus, index))
        wet, dry = self._strains(strip, stiffest, shares, forces[..., :1])[..., 0]
        stress = plies[stiffest].modulus * np.where(abs(wet) > abs(dry), wet, dry)
        return self._worst_ply(strip, plies, shares, forces), stress

    def attached_at(self, offsets: Floats, forces: Floats) -> Floats:
        """The plating's utilisation as the beam's flange, at the edge nearer to each offset."""
        return self._worst_ply(*self._attached, (1 + np.sign(offsets.round(3))) / 2, forces)

    def _strains(self, strip: Strip, ply: int, shares: Floats, forces: Floats) -> Floats:
        """(wet and dry face, n, patterns)"""
        faces = strip.faces(ply, shares, np.array([0.0, 1.0])).reshape(-1, 2, 2)
        levers = np.concatenate([np.ones((len(faces), 2, 1)), faces], axis=-1)
        return np.asarray(levers @ np.linalg.inv(self._stiffness) @ forces).swapaxes(0, 1)

    def _worst_ply(
        self, strip: Strip, plies: Sequence[StiffenerPly], shares: Floats, forces: Floats
    ) -> Floats:
        used = np.zeros(forces.shape[::2])
        for index, ply in enumerate(plies):
            if ply.sheets:  # A core has none.
                wet, dry = self._strains(strip, index, shares, forces)
                stretched = min(sheet.tension / sheet.modulus for sheet in ply.sheets)
                squeezed = min(sheet.compression / sheet.modulus for sheet in ply.sheets)
                used = np.maximum(used, np.maximum(wet, dry) / stretched)
                used = np.maximum(used, np.minimum(wet, dry) / -squeezed)
        return used


class WallFields:
    """`resultants` (points, 8, loads) are those at the grid's points under the unit loads."""

    def __init__(self, analysis: GrillageAnalysis, grid: DrawingGrid, resultants: Floats) -> None:
        self._case, self._solve = analysis.case, analysis.solve
        self._grid, self._resultants = grid, resultants
        shells = self._case.structure.shells
        self._ribs = [
            GirderWalls(self._solve, number, shell) for number, shell in enumerate(shells)
        ]

    def of_span(self, each: SpanCase, points: Indices) -> tuple[Floats, Floats]:
        """The utilisation (points, patterns), and the axial stress under the first pattern."""
        case, grid, span = self._case, self._grid, each.span
        rib = self._ribs[span.girder]
        strength = PointStrength(case.structure.shells[span.girder], each.stiffener, case.basis)
        section = grid.section[points]
        inside = section[:, 0] + _INSIDE * (1 - 2 * grid.local[points, 0])
        stations, rows = np.unique(inside.round(5), return_inverse=True)
        window = bond_window(each)
        centres = stations.clip(span.cuts[0] + window / 2, span.cuts[1] - window / 2)
        forces, flows, feet = (
            probe.read(self._solve.fields) @ case.weights
            for probe in (rib.forces(stations), rib.shear(stations), rib.feet(centres, window))
        )
        start, end = clear_walls(each)
        is_clear = (start <= inside) & (inside <= end)
        is_top = self._solve.mesh.kinds[grid.elements[points]] == Wall.TOP
        walls = np.where(is_top, rib.webs, (rib.webs == 2) & (section[:, 1] > 0))

        used, stress = np.empty((len(points), len(case.patterns))), np.empty(len(points))
        for wall in np.unique(walls).tolist():
            own = walls == wall
            used[own], stress[own] = strength.axial_at(wall, section[own, 1:], forces[rows[own]])
            if (bent := own & is_clear).any():
                moments = self._resultants[points[bent], M_ACROSS] @ case.weights
                across = _under_patterns(partial(strength.across, wall), moments[:, None])
                used[bent] = np.maximum(used[bent], across)
            if wall < rib.webs:
                shear = _under_patterns(strength.shear, flows[:, wall : wall + 1])
                bond = _under_patterns(strength.bond, feet[:, 2 * wall : 2 * wall + 2])
                foot = own & grid.at_foot[points]
                used[own] = np.maximum(used[own], shear[rows[own]])
                attached = strength.attached_at(section[foot, 1], forces[rows[foot]])
                used[foot] = np.max([used[foot], bond[rows[foot]], attached], axis=0)
        return used, stress
