"""An 8 m round-bilge yacht and a 7 m vee hull, with what else real files hold. All are in mm.

Each function gives faces, as those of `hull_shapes` do, of the port side unless it says otherwise.
"""

from itertools import pairwise

import numpy as np

from tests.meshing.hull.hull_shapes import points, ruled

YACHT_L, SHEER, VEE_L = 8000.0, 900.0, 7000.0
FIN_X = (2900.0, 5100.0)


def half_beam(x):
    return 1300 * (1 - 0.85 * ((x - 3000) / 5000) ** 2)


def keel_z(x):
    return -450 + 550 * ((x - 4000) / 4000) ** 2


def on_yacht(x, angle, inset=0.0):
    """Its sections are quarter ellipses, from the keel at 0 to the sheer at π/2."""
    depth = SHEER - keel_z(x) - inset
    return points(x, (half_beam(x) - inset) * np.sin(angle), SHEER - depth * np.cos(angle))


def shell(inset=0.0, x_range=(0.0, YACHT_L), first_angle=lambda x: 0.0, top=np.pi / 2):
    def face(u, v):
        x = np.interp(u, (0, 1), x_range)
        return on_yacht(x, first_angle(x) + (top - first_angle(x)) * v, inset)

    return [face]


def bulkhead(x, inset=0.0, top=np.pi / 2):
    def edge(u):
        return on_yacht(x + 0 * u, top * u, inset)

    return [ruled(edge, lambda u: edge(u) * (1, 0, 1))]


def deck(inset=0.0, top=np.pi / 2, x_range=None):
    def edge(u):
        return on_yacht(np.interp(u, (0, 1), x_range or (inset, YACHT_L - inset)), top, inset)

    return [ruled(edge, lambda u: edge(u) * (1, 0, 1))]


def open_top(inset=0.0, top=np.pi / 2):
    ends = (inset, YACHT_L - inset)
    return shell(inset, ends, top=top) + [f for x in ends for f in bulkhead(x, inset, top)]


def closed(inset=0.0):
    top = np.pi / 2 - inset / 1000
    return open_top(inset, top) + deck(inset, top)


def gunwale(wall):
    """The flat rim that joins `open_top()` to `open_top(wall)`."""

    def rim(inset):
        def side(u):
            return on_yacht(inset + (YACHT_L - 2 * inset) * u, np.pi / 2, inset)

        ends = (lambda u, at=at: side(at + 0 * u) * points(1, u, 1) for at in (0, 1))
        return [side, *ends]

    return [ruled(outer, inner) for outer, inner in zip(rim(0.0), rim(wall), strict=True)]


def fin_half_width(x):
    share = np.clip((x - FIN_X[0]) / np.ptp(FIN_X), 0, 1)
    return 360 * share * (1 - share)


def with_fin(fillet=0.0):
    """The shell, trimmed at the root of a fin that is joined to it, sharply or by a fillet."""

    def root_angle(x):
        return np.arcsin(fin_half_width(x) * (1 + fillet / 90) / half_beam(x))

    def root(u):
        x = np.interp(u, (0, 1), FIN_X)
        return on_yacht(x, root_angle(x))

    def rounded(u, v):
        radius = fin_half_width(root(u)[..., 0]) * fillet / 90
        return root(u) - points(
            0, radius * np.sin(v * np.pi / 2), radius * (1 - np.cos(v * np.pi / 2))
        )

    def neck(u):
        return rounded(u, 1 + 0 * u)

    def tip(u):
        return neck(u) * (1, 1, 0) - (0, 0, 1800)

    bays = pairwise((0.0, *FIN_X, YACHT_L))
    plating = [face for ends in bays for face in shell(0.0, ends, root_angle)]
    fin = [ruled(neck, tip), ruled(tip, lambda u: tip(u) * (1, 0, 1))]
    return plating + fin + [rounded] * bool(fillet)


def box(low, high, without=()):
    """All six faces of a box, but those whose (axis, end) is in `without`."""
    corners, faces = np.array([low, high], float), []
    for axis in range(3):
        for end in (end for end in (0, 1) if (axis, end) not in without):

            def face(u, v, axis=axis, end=end):
                shares = np.roll(points(end + 0 * u, u, v), axis, axis=-1)
                return corners[0] + shares * (corners[1] - corners[0])

            faces.append(face)
    return faces


def cabin():
    """Half of one that stands loose on the deck."""
    return box((3000, 0, SHEER), (5500, 600, SHEER + 450), without=[(1, 0), (2, 0)])


def vee(*corners, keel_y=lambda x: 0.0):
    """A prism through the (y, z) `corners` of its section."""
    lines = [lambda u, y=y, z=z: points(VEE_L * u, y + keel_y(VEE_L * u), z) for y, z in corners]
    return [ruled(lower, upper) for lower, upper in pairwise(lines)]


def plain_vee(**options):
    return vee((0, 0), (1000, 384), (1150, 1250), **options)


def fading_ledge():
    """A ledge in the side that grows to 3 mm and fades again, between x = 3 and 3.4 m."""

    def line(y, z, ends, ledge=(0, 0)):
        return lambda u: points(np.interp(u, (0, 1), ends), y + np.interp(u, (0, 1), ledge), z)

    faces = vee((0, 0), (1000, 384), (1070, 800))
    for ends, ledge in zip(
        pairwise((0, 3000, 3200, 3400, VEE_L)), pairwise((0, 0, 3, 0, 0)), strict=True
    ):
        outer = line(1070, 800, ends, ledge)
        faces += [ruled(outer, line(1150, 1250, ends))]
        faces += [ruled(line(1070, 800, ends), outer)] * any(ledge)
    return faces


def spinner(occ):
    """Draws in gmsh an arc turned about a chord, which it garbles: 8 mm wide and √40 mm high."""
    rim, centre, tip, foot = (
        occ.addPoint(500 + x, 300, 600 + z) for x, z in [(4, 0), (-3, 0), (0, 40**0.5), (0, 0)]
    )
    sides = [occ.addCircleArc(rim, centre, tip), occ.addLine(tip, foot), occ.addLine(foot, rim)]
    section = occ.addPlaneSurface([occ.addCurveLoop(sides)])
    occ.revolve([(2, section)], 500, 300, 600, 0, 0, 1, 2 * np.pi)
    occ.remove([(2, section)])
