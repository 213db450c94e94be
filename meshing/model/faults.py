"""What makes a model unfit to solve, found before any mesh is made."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np
import shapely

from meshing.arrays import unit
from meshing.model.loads import InPlane, LineLoad, Patch
from meshing.model.panel import PanelModel
from meshing.model.shapes import Outline, Shape
from meshing.model.supports import EdgeKind, Held

MAX_SEGMENTS = 400
_LEAST_GAP = 0.1
"""mm. Details finer than this are slips of the pen, and would only spoil the mesh."""


def model_faults(model: PanelModel) -> list[str]:
    """One sentence for each fault, with its cure."""
    shape = model.shape
    outlines = {"the outline": shape.outline}
    outlines |= {f"hole {n}": hole.outline for n, hole in enumerate(shape.holes, start=1)}
    outlines |= {f"region {n}": region for n, region in enumerate(shape.regions, start=1)}
    outlines |= {f"patch {n}": p.outline for n, p in enumerate(model.loads_of(Patch), start=1)}
    if (segments := sum(len(outline.segments) for outline in outlines.values())) > MAX_SEGMENTS:
        return [
            f"the model is too large: its outlines have {segments} lines and arcs, and the limit "
            f"is {MAX_SEGMENTS}. Use fewer points or holes, or split the panel"
        ]
    faults = [fault for name, each in outlines.items() for fault in outline_faults(name, each)]
    if faults:
        return faults
    return [*_placement_faults(shape), *_load_faults(model), *_support_faults(model)]


def outline_faults(name: str, outline: Outline) -> Iterator[str]:
    plan = outline.polygon
    if plan.convex_hull.area <= 1e-9 * plan.length**2:
        yield f"{name} encloses no area: its points lie on one line"
    elif not plan.is_valid:
        where = shapely.is_valid_reason(plan).partition("[")[2].rstrip("]").split()
        near = f" near ({', '.join(f'{float(value):g}' for value in where)}) mm" if where else ""
        yield f"{name} crosses itself{near}: list its corners in order, once round"
    elif short := [s for s in outline.segments if s.is_straight and s.length < _LEAST_GAP]:
        x, y = short[0].start
        yield f"{name} has a side under {_LEAST_GAP} mm long at ({x:g}, {y:g}) mm: leave it out"


def _placement_faults(shape: Shape) -> Iterator[str]:
    panel = shape.outline.polygon
    holes = [hole.outline.polygon for hole in shape.holes]
    regions = [region.polygon for region in shape.regions]
    for number, hole in enumerate(holes, start=1):
        if not panel.intersects(hole):
            yield f"hole {number} lies outside the panel: positions are in the outline's own axes"
        elif not panel.contains(hole) or panel.boundary.distance(hole) < _LEAST_GAP:
            yield (
                f"hole {number} reaches over the panel's edge: move it inside, or draw the notch "
                "as part of the outline"
            )
    for (first, a), (second, b) in combinations(enumerate(holes, start=1), 2):
        if a.distance(b) < _LEAST_GAP:
            yield f"holes {first} and {second} overlap: move them apart, or draw them as one hole"
    for number, region in enumerate(regions, start=1):
        if region.intersection(shape.material if shape.material.is_valid else panel).area <= 0:
            yield f"region {number} covers none of the plating: move it on to the panel"
    for (first, a), (second, b) in combinations(enumerate(regions, start=1), 2):
        if a.intersection(b).area > 1e-9 * panel.area:
            yield f"regions {first} and {second} overlap: a point can have only one laminate"


def _load_faults(model: PanelModel) -> Iterator[str]:
    shape = model.shape
    openings = shapely.union_all([hole.outline.polygon for hole in shape.holes if not hole.hatch])
    loaded = shape.outline.polygon.difference(openings)
    cure = "is not wholly on the panel (an open hole takes no load): move or shorten it"
    for number, patch in enumerate(model.loads_of(Patch), start=1):
        if patch.outline.polygon.difference(loaded).area > 1e-4 * patch.outline.polygon.area:
            yield f"patch load {number} {cure}"
    for number, line in enumerate(model.loads_of(LineLoad), start=1):
        trace = shapely.LineString([line.start, line.end])
        if trace.length < _LEAST_GAP:
            yield f"line load {number} has no length: give two different ends"
        elif not loaded.buffer(1e-7).covers(trace):
            yield f"line load {number} {cure}"


def _support_faults(model: PanelModel) -> Iterator[str]:
    outline = model.shape.outline
    if len(model.edges) != outline.side_count:
        yield f"there are {len(model.edges)} edge supports for {outline.side_count} sides"
        return
    # A rigid panel deflects as a + b·x + c·y; the supports must force all three to zero.
    centre = shapely.get_coordinates(outline.polygon.centroid)
    restraints, mirrors = [np.zeros((1, 3))], []
    for segment in outline.segments:
        edge, points = model.edges[segment.side], segment.points
        across = unit(np.diff(points, axis=0))[:, ::-1] * (1, -1)
        if Held.DEFLECTION in edge.held:
            restraints.append(np.insert((points - centre) / outline.polygon.length, 0, 1, axis=1))
        if Held.HINGE in edge.held or edge.rotational_stiffness:
            restraints.append(np.insert(across, 0, 0, axis=1))
        if edge.kind is EdgeKind.SYMMETRY:
            mirrors.append(across[0])
    if not any(Held.DEFLECTION in edge.held for edge in model.edges):
        yield "the panel has no supports, so it is a mechanism: clamp an edge, or pin two"
    elif np.linalg.matrix_rank(np.vstack(restraints), tol=1e-5) < 3:
        yield (
            "the panel is a mechanism, free to swing about its support: clamp that edge or hold "
            "another"
        )
    for load in model.loads_of(InPlane):
        forces = np.array([[load.n_x, load.n_xy], [load.n_xy, load.n_y]], dtype=float)
        pinched = any(a @ b < -0.99 and a @ forces @ a for a, b in combinations(mirrors, 2))
        sheared = any(abs(np.linalg.det([normal, forces @ normal])) > 1e-9 for normal in mirrors)
        if pinched or sheared:
            yield "the in-plane load cannot act through the symmetry edges: model the whole panel"
