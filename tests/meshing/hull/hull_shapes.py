"""Hulls whose shape is known exactly, as faces: maps from the unit square to the boat, in mm."""

from itertools import pairwise

import numpy as np
from scipy.interpolate import BPoly

from meshing.gmsh_session import scratch_model

RADIUS, LENGTH = 1000.0, 4000.0
WIGLEY_L, WIGLEY_B, WIGLEY_T, WIGLEY_FREEBOARD = 8000.0, 1600.0, 500.0, 400.0
PLANING_L = 6000.0


def points(x, y, z):
    return np.stack(np.broadcast_arrays(x, y, z), axis=-1)


def cylinder(radius=RADIUS):
    """The port half of a half-round trough, whose axis is 300 mm above the waterline."""
    return [
        lambda u, v: points(
            LENGTH * u, radius * np.sin(v * np.pi / 2), 300 - radius * np.cos(v * np.pi / 2)
        )
    ]


def wigley_y(x, z):
    return WIGLEY_B / 2 * (1 - (2 * x / WIGLEY_L - 1) ** 2) * (1 - np.minimum(z / WIGLEY_T, 0) ** 2)


def wigley():
    """Two faces, which meet smoothly at the waterline."""

    def between(low, high):
        def face(u, v):
            x, z = WIGLEY_L * u, low + (high - low) * v
            return points(x, wigley_y(x, z), z)

        return face

    return [between(-WIGLEY_T, 0.0), between(0.0, WIGLEY_FREEBOARD)]


def keel(u):
    return points(PLANING_L * u, 0.0, -400 + 300 * u**4)


def chine(u):
    return points(PLANING_L * u, 900 * (1 - u**3), -100 + 200 * u**2)


def sheer(u):
    return points(PLANING_L * u, 1050 * (1 - u**4), 700 + 200 * u)


def ruled(lower, upper):
    return lambda u, v: lower(u) * (1 - v[..., None]) + upper(u) * v[..., None]


def planing():
    """A twisted vee bottom, flared sides and a transom."""
    middle = sheer(np.zeros(())) * (1, 0, 1)
    transom = ruled(
        lambda u: keel(0 * u) + u[..., None] * (chine(0 * u) - keel(0 * u)),
        lambda u: middle + u[..., None] * (sheer(0 * u) - middle),
    )
    return [ruled(keel, chine), ruled(chine, sheer), transom]


def bilged(radius, half_beam=1200.0, depth=1000.0):
    """A flat bottom and a wall side, with a bilge of `radius` between them."""
    flat, turn = half_beam - radius, np.pi / 2
    return [
        lambda u, v: points(LENGTH * u, flat * v, -400.0),
        lambda u, v: points(
            LENGTH * u, flat + radius * np.sin(turn * v), radius * (1 - np.cos(turn * v)) - 400
        ),
        lambda u, v: points(LENGTH * u, half_beam, radius + (depth - radius) * v - 400),
    ]


def prism(*corners):
    """Flat strips along the boat, between the (y, z) `corners` of a section."""
    lines = [lambda u, y=y, z=z: points(LENGTH * u, y, z) for y, z in corners]
    return [ruled(lower, upper) for lower, upper in pairwise(lines)]


def on_vee(y, proud=0.0):
    """A corner of a section: on a bottom that rises by 1 in 3, or `proud` below it."""
    return y, y / 3 - 400 - proud


def vee_with(*corners):
    """That bottom out to y = 900, through `corners`, and a side."""
    return prism(on_vee(0), *corners, on_vee(900), (1000, 600))


def stepped(height, y=450):
    return vee_with(on_vee(y, height), on_vee(y))


def railed(width, y=450):
    """With a spray rail, whose underside is level."""
    return vee_with(on_vee(y - width), on_vee(y, width / 3), on_vee(y))


def moved(faces, matrix=None, shift=0.0):
    matrix = np.eye(3) if matrix is None else np.asarray(matrix)
    return [lambda u, v, face=face: face(u, v) @ matrix.T + shift for face in faces]


def both_sides(faces):
    return faces + moved(faces, np.diag([1.0, -1.0, 1.0]))


def part(face, u_range=(0, 1), v_range=(0, 1)):
    """Some of a face. A range that runs backwards flips it."""
    (u0, u1), (v0, v1) = u_range, v_range
    return lambda u, v: face(u0 + (u1 - u0) * u, v0 + (v1 - v0) * v)


def loosened(faces, seed, gap=0.2):
    """Each face in four pieces, flipped and shuffled at random, and up to `gap` out of place."""
    random, pieces = np.random.default_rng(seed), []
    for face in faces:
        u = random.uniform(0.3, 0.7)
        for u_range in ((0, u), (u, 1)):
            v = random.uniform(0.3, 0.7)
            for v_range in ((0, v), (v, 1)):
                piece = part(face, u_range[:: random.choice([1, -1])], v_range)
                pieces += moved([piece], shift=random.uniform(-gap, gap, 3) / np.sqrt(3))
    return [pieces[n] for n in random.permutation(len(pieces))]


def grid(face, along, across):
    return face(*np.meshgrid(along, across, indexing="ij"))


def facets(faces, along=60, across=16):
    triangles = []
    for face in faces:
        nodes = grid(face, np.linspace(0, 1, along + 1), np.linspace(0, 1, across + 1))
        a, b, c, d = nodes[:-1, :-1], nodes[1:, :-1], nodes[1:, 1:], nodes[:-1, 1:]
        triangles += [np.stack(three, axis=2).reshape(-1, 3, 3) for three in ((a, b, c), (a, c, d))]
    return np.vstack(triangles)


def area(faces):
    """By facets so fine that it is within 0.01 %."""
    a, b, c = facets(faces, 200, 100).swapaxes(0, 1)
    return np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2


def write_cad(path, faces, degree=7):
    """Bézier faces through points of `faces`: exact for polynomials, 1e-6 for a quarter circle."""
    stations = (1 - np.cos(np.linspace(0, np.pi, degree + 1))) / 2
    to_poles = np.linalg.inv(BPoly(np.eye(degree + 1)[:, None], [0, 1])(stations))
    with scratch_model({}) as gmsh:
        occ = gmsh.model.occ
        for face in faces:
            poles = np.einsum("ia,jb,abk->jik", to_poles, to_poles, grid(face, stations, stations))
            tags = [occ.addPoint(*pole) for pole in poles.reshape(-1, 3)]
            occ.addBezierSurface(tags, degree + 1)
            occ.remove([(0, tag) for tag in tags])
        occ.synchronize()
        gmsh.write(str(path))
    return path


def write_stl(path, triangles):
    records = np.zeros(len(triangles), [("n", "<f4", 3), ("v", "<f4", (3, 3)), ("a", "<u2")])
    records["v"] = triangles
    path.write_bytes(b"solid".ljust(80) + len(records).to_bytes(4, "little") + records.tobytes())
    return path


def stl_text(triangles):
    facet = "facet normal 0 0 0\n outer loop\n" + "  vertex {} {} {}\n" * 3 + " endloop\nendfacet\n"
    body = "".join(facet.format(*triangle.ravel()) for triangle in triangles)
    return f"solid hull\n{body}endsolid hull\n"


def obj_text(triangles):
    vertices, numbers = np.unique(triangles.reshape(-1, 3), axis=0, return_inverse=True)
    lines = ["v {} {} {}\n".format(*vertex) for vertex in vertices]
    return "".join(lines + ["f {} {} {}\n".format(*face) for face in numbers.reshape(-1, 3) + 1])
