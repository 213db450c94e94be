"""NURBS faces whose area is known, as plain data and as Rhino files."""

import base64

import numpy as np
import rhino3dm as rhino
from scipy.interpolate import make_interp_spline

from meshing.hull.files.nurbs import Nurbs, NurbsFace

ORIGIN = rhino.Point3d(0, 0, 0)


def nurbs(points, *knots, weights=1.0):
    points = np.asarray(points, dtype=float)
    net = np.concatenate([points, np.ones_like(points[..., :1])], axis=-1)
    return Nurbs(tuple(np.asarray(row, dtype=float) for row in knots), net * np.c_[weights])


def through(shape, degree=5):
    """The Bézier surface through a map of the unit square: exact for a polynomial."""
    at = np.linspace(0, 1, degree + 1)
    first = make_interp_spline(at, shape(*np.meshgrid(at, at, indexing="ij")), degree)
    second = make_interp_spline(at, first.c.swapaxes(0, 1), degree)
    return nurbs(second.c.swapaxes(0, 1), first.t, second.t)


def swept(section, knots, length=4000.0, weights=1.0):
    """A section's (y, z) control points, drawn along x. The section is the second parameter."""
    points = [[(x, y, z) for y, z in section] for x in (0, length)]
    return nurbs(points, [0, 0, 1, 1], knots, weights=weights)


def tube(radius, length=4000.0):
    """The usual rational circle of nine points, from +y round by +z."""
    square = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0)]
    knots = [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4]
    return swept(radius * np.array(square), knots, length, np.resize([1, 0.5**0.5], 9))


def edge(curve, count=40):
    """A spline through a map from 0..1 into space."""
    at = np.linspace(0, 1, count)
    spline = make_interp_spline(at, curve(at), 5)
    return nurbs(spline.c, spline.t)


def line(start, end):
    return lambda t: np.asarray(start) + np.outer(t, np.subtract(end, start))


def polygon(*corners):
    return [line(a, b) for a, b in zip(corners, corners[1:] + corners[:1], strict=True)]


def oval(centre, radii, sense=1):
    turn = 2 * np.pi * sense
    return [lambda t: centre + radii * np.column_stack([np.cos(turn * t), np.sin(turn * t)])]


def trimmed(surface, *loops, count=40):
    """`loops` are lists of curves in the parameter plane. The face gets only their images."""

    def in_space(curve, is_backwards):
        return edge(lambda t: surface(curve(1 - t if is_backwards else t)), count), is_backwards

    return NurbsFace(
        surface, tuple(tuple(in_space(c, n % 2 == 1) for n, c in enumerate(x)) for x in loops)
    )


def area_within(surface, *loops):
    """By Green's theorem: the integral of (∫ |Su × Sv| du) dv round the loops."""
    nodes, weights = np.polynomial.legendre.leggauss(60)
    nodes, weights, area = (nodes + 1) / 2, weights / 2, 0.0
    for curve in (curve for loop in loops for curve in loop):
        u, v = curve(nodes).T
        rises = (curve(nodes + 1e-6) - curve(nodes - 1e-6))[:, 1] / 2e-6
        at = np.stack(np.broadcast_arrays(np.outer(u, nodes), v[:, None]), axis=-1)
        strips = u * (np.linalg.norm(surface.area_vectors(at), axis=-1) @ weights)
        area += weights @ (strips * rises)
    return area


def rhino_surface(surface):
    counts = surface.points.shape[:2]
    orders = [len(knots) - count for knots, count in zip(surface.knots, counts, strict=True)]
    made = rhino.NurbsSurface.Create(3, True, *orders, *counts)
    for row, knots in zip((made.KnotsU, made.KnotsV), surface.knots, strict=True):
        for number, knot in enumerate(knots[1:-1]):
            row[number] = knot
    for place in np.ndindex(counts):
        made.Points[place] = rhino.Point4d(*surface.points[place])
    return made


def rhino_mesh(points, faces):
    mesh = rhino.Mesh()
    for point in points:
        mesh.Vertices.Add(*point)
    for face in faces:
        mesh.Faces.AddFace(*face)
    return mesh


def plate(length=1000.0, width=1000.0, z=0.0):
    """From the origin along +x and +y, facing up."""
    return rhino_surface(swept([(0, z), (width, z)], [0, 0, 1, 1], length))


def circle(radius, x=0.0, y=0.0):
    return rhino.Circle(rhino.Point3d(x, y, 0), radius)


class Model:
    def __init__(self, *geometries, unit="Millimeters"):
        self.file = rhino.File3dm()
        self.file.Settings.ModelUnitSystem = getattr(rhino.UnitSystem, unit)
        self.layer("Default")
        for geometry in geometries:
            self.add(geometry)

    def layer(self, name, parent=None, is_visible=True):
        layer = rhino.Layer()
        layer.Name, layer.Visible = name, is_visible
        if parent is not None:
            layer.ParentLayerId = self.file.Layers.FindIndex(parent).Id
        return self.file.Layers.Add(layer)

    def add(self, geometry, layer=0, is_visible=True):
        return self.file.Objects.Add(geometry, _attributes(layer, is_visible))

    def block(self, name, *geometries, layer=0):
        """A function from a transform to an instance."""
        blocks, attributes = self.file.InstanceDefinitions, [_attributes(layer) for _ in geometries]
        number = blocks.Add(name, "", "", "", ORIGIN, geometries, tuple(attributes))
        return lambda move: rhino.InstanceReference(blocks.FindIndex(number).Id, move)

    def content(self, version=8):
        options = rhino.File3dmWriteOptions()
        options.Version = version
        return base64.b64decode(self.file.Encode(options))


def _attributes(layer, is_visible=True):
    attributes = rhino.ObjectAttributes()
    attributes.LayerIndex, attributes.Visible = layer, is_visible
    return attributes
