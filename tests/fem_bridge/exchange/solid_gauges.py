"""A compartment solved by CalculiX as solids and by us as shells, and read at the same points.

Stresses follow from the solids' forces and moments, since their peaks at a toe never converge.
"""

import re
from collections import defaultdict
from dataclasses import replace

import numpy as np

from fem_bridge.exchange.decks.ccx import printed_table, run_ccx
from fem_bridge.exchange.decks.compartment.solids import CompartmentSolids
from fem_bridge.exchange.decks.compartment.walls import leaning
from fem_bridge.exchange.decks.stiffened.calculix import model_lines, step_lines
from meshing.arrays import unit
from meshing.mesher.compartment.plating import mesh_compartment
from meshing.mesher.folding import GEOMETRY
from meshing.mesher.polynomials import even, grid
from meshing.mesher.quads import GEOMETRY_POINTS
from meshing.model.surfaces import tangent_axes
from validation.compartment.analysis import CompartmentAnalysis, StretchWalls
from validation.grillage.convergence import STEPS
from validation.grillage.probes import at_points

GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)
IN_PIECE = grid(GAUSS)[:, ::-1]
"""CalculiX counts ξ fastest, then η, then the height."""
CORNERS_THERE = even(1).values(IN_PIECE)[:, [0, 2, 3, 1]]
TENSOR = [[0, 3, 4], [3, 1, 5], [4, 5, 2]]


def located(mesh, elements, point):
    """The one of `elements` that `point` lies on, and the local point."""
    distances = np.linalg.norm(mesh.points[elements] - point, axis=2)
    near = np.argsort(distances.min(axis=1))[:24]
    nodes, local = mesh.points[elements[near]], GEOMETRY_POINTS[distances[near].argmin(axis=1)]
    for _ in range(8):
        misses = point - (GEOMETRY.values(local)[:, None] @ nodes)[:, 0]
        steps = misses[:, None] @ np.linalg.pinv(GEOMETRY.gradients(local) @ nodes)
        local = (local + steps[:, 0]).clip(0, 1)
    best = np.linalg.norm(misses, axis=1).argmin()
    return elements[near[[best]]], local[[best]]


class Compared:
    """Each reading is (ours and theirs, patterns, ...)."""

    def __init__(self, case, patterns, fineness=1.0):
        self.case, self.solids = case, CompartmentSolids(case, fineness)
        self.plating, self.modelling = self.solids.plating, self.solids.plating.modelling
        mesh = mesh_compartment(self.modelling.model)
        self.analysis = CompartmentAnalysis(self.modelling, mesh, STEPS[1])
        self.solve, weights = self.analysis.solve, case.weights[:, patterns]
        self.states, self.fields = self.solve.states @ weights, self.solve.fields @ weights
        self.solve.release(fields=True)
        self.moved, self.stresses = self._solved(patterns)
        self.brick_at = np.full(self.solids.cells.max(axis=0) + 1, -1)
        self.brick_at[*self.solids.cells.T] = np.arange(len(self.solids.cells))
        pieces, surface = self.plating.pieces, self.plating.mesh.plating
        shapes = GEOMETRY.values(pieces.in_parents(IN_PIECE))
        self.spots = shapes @ surface.points[pieces.parents]
        self.axes = tangent_axes(
            unit(shapes @ surface.normals[pieces.parents]), surface.zeros[pieces.parents, :1]
        )

    def _solved(self, patterns):
        solids, loading = self.solids, self.solids.loading
        names = [loading.names[n] for n in patterns]
        chosen = replace(loading, names=names, weights=loading.weights[:, patterns])
        outputs = ("*NODE PRINT, NSET=SURFACE", "U", "*EL PRINT, ELSET=PLATING, GLOBAL=YES", "S")
        printed = run_ccx(
            "\n".join([*model_lines(solids), *step_lines(solids, chosen, outputs), ""])
        )
        steps = re.split(r"(?=\n displacements)", printed)[1:]
        moved = np.array([printed_table(each, "displacements", 4)[:, 1:] for each in steps])
        stresses = np.array([printed_table(each, "stresses", 8)[:, 2:] for each in steps])
        return moved, stresses.reshape(len(steps), -1, 2, 4, 6)[..., TENSOR]

    def _ours_at(self, bay, point):
        return located(self.solve.mesh, np.flatnonzero(self.solve.bays == bay), point)

    def deflection(self, bay, near):
        """At the bay's node that is nearest."""
        own = self.plating.bays == bay
        nodes = self.plating.elements[own].ravel()
        n = np.linalg.norm(self.plating.points[nodes] - near, axis=1).argmin()
        faces = self.solids.numbers[nodes[n], [0, 2 * self.solids.layers]]
        theirs = self.moved[:, faces].mean(axis=1) @ self.plating.normals[own].reshape(-1, 3)[n]
        there = self._ours_at(bay, self.plating.points[nodes[n]])
        ours = [self.solve.deflections(x, *there)[0] for x in np.moveaxis(self.states, -1, 0)]
        return np.array([ours, theirs])

    def face_stresses(self, bay, near):
        """Along and across the 0° on both faces, at the nearest integration point between toes."""
        own = np.flatnonzero(
            (self.plating.bays == bay) & (self.brick_at[:, self.solids.layers] < 0)
        )
        row, n = divmod(np.linalg.norm(self.spots[own] - near, axis=2).argmin(), 4)
        piece, axes, faces = own[row], self.axes[own[row], n], self.solids.faces[own[row]]
        tensors = self.stresses[:, self.brick_at[piece, : self.solids.layers]][:, :, :, n]
        in_plane = (axes @ tensors @ axes.T)[..., [0, 1, 0], [0, 1, 1]]
        depths = np.diff(faces)[:, None] * [0.5, 0.5]
        heights = faces[:-1, None] + np.diff(faces)[:, None] * GAUSS
        theirs = np.einsum("plgs,klg->pks", in_plane, [depths, depths * heights]).reshape(-1, 6)
        there = self._ours_at(bay, self.spots[piece, n])
        ours = at_points(self.solve, *there, self.spots[piece, [n]]).read(self.fields)[0, :6].T
        resultants = np.pad(np.vstack([ours, theirs]), ((0, 0), (0, 2)))
        plies = self.modelling.laminates[bay].ply_stresses(resultants)
        return np.hstack([plies[:, 0, 0, :2], plies[:, -1, 1, :2]]).reshape(2, -1, 4)

    def top_stress(self, walls, station):
        at, strength = np.array([station]), self.analysis.strengths_of(walls)[0]
        both = walls.forces(at).read(self.fields)[0].T, self._section_forces(walls, station)
        return np.array([strength.top_stresses(each)[:, 0] for each in both])

    def _section_forces(self, walls, station):
        """Square to the member: each row of integration points along it is interpolated."""
        built, forces = self.solids.walls, np.zeros((len(self.moved), 3))
        for strip in (built.strips[half] for half in walls.sides):
            stations, offsets = (
                x[:, :4] @ CORNERS_THERE.T for x in (strip.stations, strip.offsets)
            )
            along = self.solve.plating.model.walk(walls.half, stations - walls.ends[0])[1]
            slants = (CORNERS_THERE @ strip.ups[:, :4] * along).sum(axis=2)
            is_free = (stations > walls.free[0] - 1) & (stations < walls.free[1] + 1)
            for offset in np.unique(offsets[is_free].round(3)):
                rows, ns = np.nonzero(is_free & (np.abs(offsets - offset) < 2e-3))
                width = np.ptp(strip.offsets[rows[0]]) / 2
                for storey, depth in enumerate(np.diff(built.levels)):
                    bricks = self.brick_at[strip.pieces[rows], self.solids.layers + storey]
                    if (bricks < 0).any():
                        continue
                    for g, height in enumerate(built.levels[storey] + depth * GAUSS):
                        own = stations[rows, ns] + slants[rows, ns] * (
                            height + strip.shell.plating.thickness / 2
                        )
                        order, ways = np.argsort(own), along[rows, ns]
                        tensors = self.stresses[:, bricks, g, ns]
                        axial = np.einsum("pnij,ni,nj->pn", tensors, ways, ways)[:, order]
                        beside = offset + np.array([-0.01, 0.01])
                        beside += leaning(strip.shell, beside, height)
                        area = width * np.ptp(beside) / 0.02 * depth / 2
                        force = [area * np.interp(station, own[order], each) for each in axial]
                        forces += np.outer(force, [1.0, beside.mean(), height])
        return forces

    def readings(self):
        """By family, and then by place. A span's ends are read its own height clear of them."""
        found, analysis = defaultdict(dict), self.analysis
        for number, bay in enumerate(self.case.bays):
            own = analysis.points_of(number).places
            centre = (own.min(axis=0) + own.max(axis=0)) / 2
            found["bay deflection"][bay.name] = self.deflection(number, centre)
            found["bay centre stress"][bay.name] = self.face_stresses(number, centre)
        for _, span in self.modelling.modelled:
            for half in span.lines:
                walls, name = (
                    StretchWalls(self.solve, self.modelling, half),
                    f"{span.name} {half.line}",
                )
                start, end = np.clip(walls.free, *walls.whole)
                middle, height = (start + end) / 2, span.stiffener.profile.height_mm
                (place,) = walls.places(np.array([middle]))
                bays = [self.modelling.bay_beside(each) for each in walls.sides]
                found["span deflection"][name] = self.deflection(bays[0], place)
                found["span middle stress"][name] = self.top_stress(walls, middle)
                for bay in bays:
                    found["toe stress"][f"{name} {bay}"] = self.face_stresses(bay, place)
                for which, station in (("start", start + height), ("end", end - height)):
                    if end - start > 2 * height:
                        found["span end stress"][f"{name} {which}"] = self.top_stress(
                            walls, station
                        )
        return found


def worst_misses(family):
    """For each pattern, as a share of CalculiX's largest reading."""
    ours, theirs = np.concatenate([x.reshape(*x.shape[:2], -1) for x in family.values()], axis=2)
    return np.abs(ours - theirs).max(axis=1) / np.abs(theirs).max(axis=1)
