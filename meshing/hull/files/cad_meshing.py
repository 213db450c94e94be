"""The faces of a model in gmsh's CAD kernel, meshed so that one that fails costs only itself."""

from collections import defaultdict
from typing import Any

import numpy as np

from meshing.arrays import Floats
from meshing.hull.files.faces import LostFace
from meshing.hull.files.nurbs import grid, norms
from meshing.hull.files.parts import FINEST, SIDES_PER_TURN, bounds_of, mesh_sizes, misses_area
from meshing.hull.skin import Skin, unmarked

MESH_OPTIONS = {
    "Mesh.RecombineAll": 0,
    "Mesh.SubdivisionAlgorithm": 0,
    "Mesh.SecondOrderLinear": 0,
    "Mesh.HighOrderOptimize": 0,
    "Mesh.MeshOnlyVisible": 1,
    "Mesh.MeshSizeFactor": 1,
    "Mesh.MeshSizeFromPoints": 0,
    "Mesh.MeshSizeFromCurvature": SIDES_PER_TURN,
    "Mesh.MeshSizeExtendFromBoundary": 0,
    "Mesh.LcIntegrationPrecision": 1e-3,
    "Mesh.Smoothing": 0,
    "Mesh.RandomSeed": 1,
    # These are set for each attempt, and listed so that they are put back.
    "Mesh.Algorithm": 6,
    "Mesh.AlgorithmSwitchOnFailure": 1,
    "Mesh.MeshSizeMin": 0,
    "Mesh.MeshSizeMax": 1e22,
}
_FRONTAL, _DELAUNAY = 6, 5
_ATTEMPTS = (
    (_FRONTAL, 1),
    (_DELAUNAY, 1),
    (_DELAUNAY, 1 / 3),
    (_FRONTAL, 1 / 9),
    (_DELAUNAY, 1 / 27),
)
"""An algorithm, and a share of the size."""
_MOST_RETRIED = 15_000
"""Squares on the likely side: a finer attempt is not worth more than these."""
_NO_AREA = 1e-8
_TRIANGLE_6 = 9
_WHY = "A face could not be meshed. Rebuild it, or export the hull as STL."


def meshed(gmsh: Any, faces: list[int]) -> list[Skin | LostFace]:
    """In the order of `faces`, but for those that are mere lines."""
    masses = np.array([gmsh.model.occ.getMass(2, face) for face in faces])
    masses = np.where(np.isfinite(masses), np.abs(masses), 0.0)
    if not masses.any():
        return []
    areas, sizes = (dict(zip(faces, row, strict=True)) for row in (masses, mesh_sizes(masses)))
    batches = defaultdict(list)
    for face in faces:
        if areas[face] > _NO_AREA * sizes[face] ** 2:
            edges = [abs(tag) for _, tag in gmsh.model.getBoundary([(2, face)], combined=False)]
            is_plate = len(set(edges)) == len(edges) and areas[face] > sizes[face] ** 2
            batches[sizes[face], is_plate].append(face)
    gmsh.option.setNumber("General.AbortOnError", 0)
    parts: dict[int, Skin | LostFace] = {}
    for (whole, is_plate), batch in batches.items():
        # gmsh's own fallback saves some plates, but never returns from a small ball or a wire.
        gmsh.option.setNumber("Mesh.AlgorithmSwitchOnFailure", float(is_plate))
        for algorithm, share in _ATTEMPTS:
            size = share * whole
            most = (
                np.inf if share == 1 else _MOST_RETRIED * (size * (1 if is_plate else FINEST)) ** 2
            )
            left = [face for face in batch if face not in parts and areas[face] < most]
            for face, skin in _attempt(gmsh, left, algorithm, size).items():
                if not misses_area(skin.areas.sum(), areas[face], size):
                    parts[face] = skin
    for face in set(faces) - set(parts):
        if areas[face] > _NO_AREA * sizes[face] ** 2:
            parts[face] = LostFace(_bounds(gmsh.model, face), float(areas[face]), _WHY)
        elif not _is_line(gmsh.model, face, sizes[face] / 100):
            # The kernel has garbled it, so it may reach well beyond the edges that are left.
            bounds = _bounds(gmsh.model, face)
            reach = float(np.ptp(bounds, axis=0).max())
            parts[face] = LostFace(bounds + np.array([[-reach], [reach]]), reach**2, _WHY)
    return [parts[face] for face in faces if face in parts]


def _attempt(gmsh: Any, faces: list[int], algorithm: int, size: float) -> dict[int, Skin]:
    """Those of `faces` that get a mesh with no tear in it."""
    if not faces:
        return {}
    mesh = gmsh.model.mesh
    mesh.clear()
    gmsh.model.setVisibility(gmsh.model.getEntities(), 0)
    gmsh.model.setVisibility([(2, face) for face in faces], 1, recursive=True)
    gmsh.option.setNumber("Mesh.Algorithm", algorithm)
    gmsh.option.setNumber("Mesh.MeshSizeMax", size)
    gmsh.option.setNumber("Mesh.MeshSizeMin", FINEST * size)
    mesh.generate(2)
    mesh.setOrder(2)
    tags, coordinates, _ = mesh.getNodes(returnParametricCoord=False)
    points = np.zeros((int(tags.max(initial=0)) + 1, 3))
    points[tags] = coordinates.reshape(-1, 3)
    skins = {}
    for face in faces:
        nodes = mesh.getElementsByType(_TRIANGLE_6, face)[1].astype(np.intp).reshape(-1, 6)
        middles, uses = np.unique(nodes[:, 3:], return_counts=True)
        inner = mesh.getNodes(2, face, returnParametricCoord=False)[0]
        if len(nodes) and not np.isin(middles[uses == 1], inner).any():
            corners = points[nodes[:, :3]]
            bulges = points[nodes[:, 3:]] - (corners + np.roll(corners, -1, axis=1)) / 2
            vertices = np.unique(nodes[:, :3], return_inverse=True)[1].reshape(-1, 3)
            skins[face] = unmarked(vertices, corners, bulges)
    return skins


def _bounds(model: Any, face: int) -> Floats:
    """The kernel's own boxes can be far too large, so the face and its edges are sampled."""
    low, high = model.getParametrizationBounds(2, face)
    lattice = grid(*np.linspace(low, high, 17).T).reshape(-1, 2)
    inside = [at for at in lattice if model.isInside(2, face, at, parametric=True)]
    within = np.reshape(model.getValue(2, face, np.ravel(inside)), (-1, 3))
    points = np.vstack([within, *_edges(model, face).values()])
    if not len(points) or not np.isfinite(points).all():
        points = np.reshape(model.getBoundingBox(2, face), (2, 3))
    return bounds_of(points)


def _is_line(model: Any, face: int, width: float) -> bool:
    """Whether each of its edges is a point, or runs along the others."""
    edges = _edges(model, face)
    for edge, points in edges.items():
        gaps = norms(points - points[0])
        for other in edges.keys() - {edge}:
            nearest = np.reshape(model.getClosestPoint(1, other, points.ravel())[0], (-1, 3))
            if nearest.shape == points.shape:
                gaps = np.minimum(gaps, norms(nearest - points))
        if gaps.max() > width:
            return False
    return bool(edges)


def _edges(model: Any, face: int) -> dict[int, Floats]:
    """Points along each."""
    edges = {}
    for edge in model.getAdjacencies(2, face)[1]:
        start, end = model.getParametrizationBounds(1, edge)
        along = np.linspace(start, end, 65).ravel()
        edges[edge] = np.reshape(model.getValue(1, edge, along), (-1, 3))
    return edges
