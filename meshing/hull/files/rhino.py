"""Rhino's .3dm files, read by openNURBS. It can crash or hang: call this in a worker."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from meshing.arrays import Floats
from meshing.hull.errors import HullError
from meshing.hull.facets import from_facets
from meshing.hull.files.faces import Faces, FileLayer, LostFace
from meshing.hull.files.nurbs import NurbsFace
from meshing.hull.files.parts import bounds_of, check_facet_count, gathered, mesh_sizes
from meshing.hull.files.patches import extent, meshed, patches
from meshing.hull.files.rhino_archive import DAMAGED, contents, version_of
from meshing.hull.files.rhino_layers import KINDS, Placed, chosen
from meshing.hull.files.rhino_shapes import MESH, facets_of, shapes_of
from meshing.hull.skin import Skin

_UNITS_MM = {
    "Microns": 1e-3,
    "Millimeters": 1.0,
    "Centimeters": 10.0,
    "Decimeters": 100.0,
    "Meters": 1000.0,
    "Dekameters": 1e4,
    "Hectometers": 1e5,
    "Kilometers": 1e6,
    "Mils": 0.0254,
    "Inches": 25.4,
    "Feet": 304.8,
    "Yards": 914.4,
}


def read_rhino(content: bytes, hard_corner: float | None, names: Sequence[str] | None) -> Faces:
    """The faces on the layers `names`, or else all that are visible."""
    model = _model(content)
    objects, layers = chosen(model, names)
    if not objects:
        raise HullError(_why_nothing(layers, names is not None, len(model.Objects) > 0))
    unit = _UNITS_MM.get(model.Settings.ModelUnitSystem.name)
    to_mm = np.diag([unit or 1.0] * 3 + [1.0])
    objects = [replace(each, matrix=to_mm @ each.matrix) for each in objects]
    meshes = [each for each in objects if int(each.geometry.ObjectType) == MESH]
    check_facet_count(sum(len(m.geometry.Faces) + m.geometry.Faces.QuadCount for m in meshes))
    facets = np.vstack(
        [np.empty((0, 3, 3)), *(_placed(facets_of(m.geometry), m.matrix) for m in meshes)]
    )
    parts = _surfaces([each for each in objects if int(each.geometry.ObjectType) != MESH])
    if np.cross(facets[:, 1] - facets[:, 0], facets[:, 2] - facets[:, 0]).any():
        parts.append(from_facets(facets, hard_corner))
    skin, lost = gathered(parts)
    return Faces(skin, unit is not None, unit, lost, layers)


def _model(content: bytes) -> Any:
    layers, saved = contents(content)
    try:
        import rhino3dm
    except ImportError:
        raise HullError(
            "Rhino files need the rhino3dm package, which needs macOS 14 on a Mac. Install it, or "
            "export the hull as STEP."
        ) from None

    model = rhino3dm.File3dm.FromByteArray(content)
    if model is not None and len(model.Layers) >= layers:
        read = (each.Geometry for each in model.Objects)
        if _count([int(shape.ObjectType) for shape in read if shape is not None]) >= _count(saved):
            return model
    newest = int(rhino3dm.__version__.partition(".")[0])
    if (version := version_of(content)) > newest:
        raise HullError(
            f"it is in the format of Rhino {version}, which is too new. "
            f"Save it as a Rhino {newest} file."
        )
    raise HullError(DAMAGED)


def _count(kinds: list[int]) -> int:
    return sum(kind in KINDS for kind in kinds)


def _why_nothing(layers: tuple[FileLayer, ...], is_named: bool, has_objects: bool) -> str:
    if not layers:
        holds = "only curves, points or notes" if has_objects else "no objects"
        return f"it holds {holds}. Export the hull's surfaces, not its lines plan."
    listed = ", ".join(f'"{layer.name}"' for layer in layers[:30])
    if is_named:
        return f"the chosen layers show no surfaces or meshes. These have some: {listed}."
    return f"all its surfaces are hidden. Show them in Rhino, or choose from the layers {listed}."


def _surfaces(objects: list[Placed]) -> list[Skin | LostFace]:
    """A block's part is meshed once for all its copies that differ only in place and hand."""
    copies: dict[tuple[int, bytes], list[Placed]] = {}
    for each in objects:
        stretch = each.matrix[:3, :3].T @ each.matrix[:3, :3]
        key = np.append(stretch / (stretch.trace() or 1), np.log1p(stretch.trace())).round(9) + 0.0
        copies.setdefault((id(each.geometry), key.tobytes()), []).append(each)
    parts: list[Skin | LostFace] = []
    faces: list[tuple[NurbsFace, list[Floats]]] = []
    for alike in copies.values():
        first = alike[0].matrix
        if np.linalg.matrix_rank(first[:3, :3]) < 3:
            raise HullError("one of its blocks is scaled flat. Explode it in Rhino, or hide it.")
        moves = [each.matrix @ np.linalg.inv(first) for each in alike[1:]]
        for shape in shapes_of(alike[0].geometry):
            if isinstance(shape, LostFace):
                parts += [_moved(shape, each.matrix) for each in alike]
            else:
                faces.append((shape.transformed(first), moves))
    counts = [1 + len(moves) for _, moves in faces]
    rough = _sizes([extent(face)[1] for face, _ in faces], counts)
    cut = [
        patches(face, size) if size else [] for (face, _), size in zip(faces, rough, strict=True)
    ]
    sizes = _sizes([sum(patch.area for patch in some) for some in cut], counts)
    for (face, moves), some, size in zip(faces, cut, sizes, strict=True):
        for patch in some:
            part = meshed(patch, size, face.is_reversed)
            parts += [part, *(_moved(part, move) for move in moves)]
    return parts


def _sizes(areas: list[float], copies: list[int]) -> Floats:
    counts = np.array(copies, dtype=np.intp)
    return mesh_sizes(np.repeat(areas, counts))[np.cumsum(counts) - 1]


def _moved(part: Skin | LostFace, move: Floats) -> Skin | LostFace:
    if isinstance(part, LostFace):
        corners = np.stack(np.meshgrid(*part.bounds.T), axis=-1).reshape(-1, 3)
        area = part.area * abs(float(np.linalg.det(move))) ** (2 / 3)
        return LostFace(bounds_of(_placed(corners, move)), area, part.why)
    is_mirrored = np.linalg.det(move) < 0
    return part.transformed(move[:3, :3], move[:3, 3]).flipped(np.full(len(part), is_mirrored))


def _placed(points: Floats, matrix: Floats) -> Floats:
    return np.asarray(points @ matrix[:3, :3].T + matrix[:3, 3])
