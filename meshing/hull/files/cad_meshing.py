"""The faces of a model in gmsh's CAD kernel, meshed so that one that fails costs only itself."""

from typing import Any

import numpy as np

from meshing.arrays import Floats
from meshing.hull.files.faces import LostFace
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
    "Mesh.MeshSizeMin": 0,
    "Mesh.MeshSizeMax": 1e22,
}
_FRONTAL, _MESH_ADAPT = 6, 1
_ATTEMPTS = ((_FRONTAL, 1), (_MESH_ADAPT, 1), (_FRONTAL, 1 / 3), (_FRONTAL, 1 / 9))
"""An algorithm, and a share of the size."""
_MOST_RETRIED = 30_000
"""Squares of the size: a finer attempt is not worth more than these."""
_TRIANGLE_6 = 9
_WHY = "A face could not be meshed. Rebuild it, or export the hull as STL."


def meshed(gmsh: Any, faces: list[int]) -> list[Skin | LostFace]:
    """In the order of `faces`, but for those without area."""
    areas = {face: abs(gmsh.model.occ.getMass(2, face)) for face in faces}
    sizes = dict(zip(faces, mesh_sizes(np.nan_to_num(list(areas.values()))), strict=True))
    faces = [face for face in faces if sizes[face] and not areas[face] < 1e-8 * sizes[face] ** 2]
    gmsh.option.setNumber("General.AbortOnError", 0)
    skins: dict[int, Skin] = {}
    for whole in sorted(set(sizes.values())):
        for algorithm, share in _ATTEMPTS:
            size = share * whole
            left = [face for face in faces if sizes[face] == whole and face not in skins]
            left = [face for face in left if areas[face] < _MOST_RETRIED * size**2]
            for face, skin in _attempt(gmsh, left, algorithm, size).items():
                if not misses_area(skin.areas.sum(), areas[face], size):
                    skins[face] = skin
    return [skins.get(face) or _lost(gmsh, face, areas[face]) for face in faces]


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


def _lost(gmsh: Any, face: int, area: float) -> LostFace:
    """The kernel's own boxes can be far too large, so the face and its edges are sampled."""
    model = gmsh.model
    low, high = model.getParametrizationBounds(2, face)
    lattice = np.stack(np.meshgrid(*np.linspace(low, high, 17).T), axis=-1).reshape(-1, 2)
    inside = [at for at in lattice if model.isInside(2, face, at, parametric=True)]
    samples: list[Floats] = [model.getValue(2, face, np.ravel(inside))]
    for edge in model.getAdjacencies(2, face)[1]:
        along = np.linspace(*model.getParametrizationBounds(1, edge), 65)
        samples.append(model.getValue(1, edge, along.ravel()))
    points = np.concatenate(samples).reshape(-1, 3)
    if not len(points) or not np.isfinite(points).all():
        points = np.reshape(model.getBoundingBox(2, face), (2, 3))
    bounds = bounds_of(points)
    sides = bounds[1] - bounds[0]
    return LostFace(bounds, area if np.isfinite(area) else float(sides @ np.roll(sides, 1)), _WHY)
