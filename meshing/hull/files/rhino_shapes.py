"""The geometry of a Rhino object as plain data."""

from typing import Any

import numpy as np

from meshing.arrays import Floats
from meshing.hull.errors import HullError
from meshing.hull.files.faces import LostFace
from meshing.hull.files.nurbs import Nurbs, NurbsFace
from meshing.hull.files.rhino_archive import DAMAGED

SURFACE, BREP, MESH, BLOCK, SUBD, EXTRUSION = 0x8, 0x10, 0x20, 0x1000, 0x40000, 0x40000000
"""Values of openNURBS's object types."""
_LOOPS = ("Outer", "Inner", "Unknown")
_IS_SUBD = "A SubD object cannot be read. Convert it with Rhino's ToNURBS, and save again."
_IS_BAD = "An object is not valid. Find it with Rhino's SelBadObjects, and rebuild it."


def shapes_of(geometry: Any) -> list[NurbsFace | LostFace]:
    """Of any object but a mesh or a block."""
    kind = int(geometry.ObjectType)
    if kind == SUBD:
        return [_unreadable(geometry, _IS_SUBD)]
    try:
        if kind == SURFACE:
            return [NurbsFace(_surface(geometry))]
        brep = geometry.ToBrep(True) if kind == EXTRUSION else geometry
        if brep is None or not len(brep.Faces):
            raise ValueError
    except ValueError:
        return [_unreadable(geometry, _IS_BAD)]
    shapes: list[NurbsFace | LostFace] = []
    for number in range(len(brep.Faces)):
        try:
            shapes.append(_face(brep, brep.Faces[number]))
        except ValueError:
            shapes.append(_unreadable(brep.Faces[number], _IS_BAD))
    return shapes


def facets_of(mesh: Any) -> Floats:
    """(n, 3, 3)"""
    vertices, faces = mesh.Vertices, mesh.Faces
    points = np.array([_xyz(vertices.Point3dAt(n)) for n in range(len(vertices))]).reshape(-1, 3)
    quads = np.array([faces[n] for n in range(len(faces))], dtype=np.intp).reshape(-1, 4)
    if not ((np.abs(points) < 1e12).all() and ((quads >= 0) & (quads < len(points))).all()):
        raise HullError(DAMAGED)
    # A triangle repeats its last vertex. A notched quadrilateral must be cut through its notch.
    is_quad = quads[:, 2] != quads[:, 3]
    a, b, c, d = points[quads.T]
    folds = (np.cross(b - a, c - a) * np.cross(c - a, d - a)).sum(axis=1) < 0
    quads[folds] = np.roll(quads[folds], 1, axis=1)
    return np.asarray(points[np.vstack([quads[:, :3], quads[is_quad][:, [0, 2, 3]]])])


def _face(brep: Any, face: Any) -> NurbsFace:
    surface = _surface(face.UnderlyingSurface())
    alone = face.DuplicateFace(False)
    if alone is not None and alone.IsSurface:
        return NurbsFace(surface, (), face.OrientationIsReversed)
    by_kind = {kind: [x for x in face.Loops if x.LoopType.name == kind] for kind in _LOOPS}
    if len(by_kind["Outer"]) != 1 or by_kind["Unknown"]:
        raise ValueError
    # A trim along a collapsed side has no edge.
    loops = tuple(
        tuple((_curve(brep.Edges[t.EdgeIndex]), t.IsReversed) for t in x.Trims if t.EdgeIndex >= 0)
        for x in by_kind["Outer"] + by_kind["Inner"]
    )
    return NurbsFace(surface, loops, face.OrientationIsReversed)


def _surface(surface: Any) -> Nurbs:
    form = surface and surface.ToNurbsSurface()
    if form is None or not form.IsValid:
        raise ValueError
    net = form.Points
    points = [[net.GetControlPoint(u, v) for v in range(net.CountV)] for u in range(net.CountU)]
    return _nurbs([form.KnotsU, form.KnotsV], [[(*_xyz(p), p.W) for p in row] for row in points])


def _curve(edge: Any) -> Nurbs:
    form = edge and edge.ToNurbsCurve()
    if form is None:
        raise ValueError
    points = [form.Points[n] for n in range(len(form.Points))]
    return _nurbs([form.Knots], [(*_xyz(p), p.W) for p in points])


def _nurbs(knots: list[Any], points: list[Any]) -> Nurbs:
    # openNURBS leaves out the first and the last knot, which have no effect.
    rows = tuple(np.pad([row[n] for n in range(len(row))], 1, mode="edge") for row in knots)
    net = np.array(points)
    if not ((np.abs(net) < 1e15).all() and (net[..., 3] > 0).all()):
        raise ValueError
    nurbs = Nurbs(rows, net)
    nurbs(np.zeros(len(rows)))  # Raises ValueError if the knots are out of order.
    return nurbs


def _unreadable(geometry: Any, why: str) -> LostFace:
    box = geometry.GetBoundingBox()
    bounds = np.array([_xyz(box.Min), _xyz(box.Max)])
    if not (box.IsValid and (np.abs(bounds) < 1e15).all()):
        raise HullError(f"the place of one object is not known. {why}")
    sides = bounds[1] - bounds[0]
    return LostFace(bounds, float(sides @ np.roll(sides, 1)), why)


def _xyz(point: Any) -> tuple[float, float, float]:
    return point.X, point.Y, point.Z
