"""Stresses and utilisation from the wet face to the dry one, at the hot spot."""

from collections.abc import Sequence

import numpy as np
from markupsafe import Markup
from scipy.interpolate import CubicSpline

from analytic.figures import utilisation
from fem_bridge.document.laminates import PlyRecord
from fem_bridge.document.methods import HotSpotRecord
from fem_bridge.palette import INK, MISS, MUTED, RULE
from fem_bridge.showing.report.drawings.laminate import ply_colour, ply_label
from fem_bridge.showing.report.drawings.svg import SERIES, Axis, Drawing, trace
from meshing.arrays import Floats

_TOP, _PITCH, _DEEPEST = 20, 12.0, 300
_CORE_ROWS = 3
_DASHES = ("", "4 2", "1.5 1.5")


def through_thickness_chart(hot_spot: HotSpotRecord, plies: Sequence[PlyRecord]) -> Markup:
    """Plies are drawn equally deep, as a sandwich's skins would be too thin to read."""
    through = hot_spot.through_thickness
    rows = np.array([_CORE_ROWS if ply.kind == "core" else 1 for ply in plies])
    depth = min(max(_PITCH * rows.sum(), 72), _DEEPEST)
    faces = _TOP + depth * np.cumsum([0, *rows]) / rows.sum()
    drawing = Drawing(680, depth + _TOP + 16, "Stresses through the thickness at the hot spot")
    numbers = np.array(through.ply)
    heights = np.concatenate(
        [np.linspace(faces[n], faces[n + 1], (numbers == n + 1).sum()) for n in range(len(plies))]
    )
    is_legible = depth / rows.sum() >= 8
    for index, ply in enumerate(plies):
        upper, lower = faces[index : index + 2]
        drawing.box(96, upper, 104, lower, ply_colour(ply), "#ffffff")
        is_hot = index + 1 == hot_spot.ply
        if is_legible or is_hot:
            label = ply_label(index + 1, ply, 12)
            drawing.text(91, (upper + lower) / 2, label, INK, "end", is_hot, 8.5)
    drawing.text(104, 8, "wet face", MUTED, "end", size=8.5)
    drawing.path(trace([(106, y), (680, y)] for y in faces), RULE, 0.4)

    in_plane = {
        "along b": through.stress_b_mpa,
        "along l": through.stress_l_mpa,
        "shear": through.shear_bl_mpa,
    }
    axis = Axis.over((v for stresses in in_plane.values() for v in stresses), 122, 350, 5)
    drawing.across(axis, _TOP, faces[-1])
    drawing.text(122, 8, "Stress, MPa", bold=True)
    for n, (label, stresses) in enumerate(in_plane.items()):
        points = np.column_stack([list(map(axis, stresses)), heights])
        drawing.line(points, SERIES[n], 1.4, _DASHES[n])
        drawing.line([(198 + 54 * n, 8), (212 + 54 * n, 8)], SERIES[n], 1.4, _DASHES[n])
        drawing.text(215 + 54 * n, 8, label, size=8.5)

    shear = through.transverse_shear_mpa
    axis = Axis.over([*shear, 0.001], 380, 510, 3)
    drawing.across(axis, _TOP, faces[-1])
    drawing.text(380, 8, "Transverse shear, MPa", bold=True)
    drawn = np.column_stack([list(map(axis, shear)), heights])
    curves = [_curve(drawn[numbers == number]) for number in np.unique(numbers)]
    drawing.line(np.vstack(curves), SERIES[0], 1.4)

    used = dict(zip(through.ply, through.utilisation, strict=True))
    axis = Axis.over([*used.values(), 1.0], 540, 650, 2)
    drawing.across(axis, _TOP, faces[-1])
    drawing.text(540, 8, "Ply utilisation", bold=True)
    drawing.line([(axis(1), _TOP), (axis(1), faces[-1])], MISS, 1.0)
    for number, value in used.items():
        middle = (faces[number - 1] + faces[number]) / 2
        half = min(0.35 * depth / rows.sum(), 5)
        drawing.box(
            axis(0), middle - half, axis(value), middle + half, MISS if value > 1 else SERIES[0]
        )
        if is_legible:
            drawing.text(679, middle, utilisation(value), INK, "end", size=8.5)
    return drawing.markup()


def _curve(points: Floats) -> Floats:
    """Within a ply the shear is a parabola, of which the results hold a few points."""
    across, down = points.T
    if np.ptp(down) < 2 * _PITCH:
        return points
    finer = np.linspace(down[0], down[-1], 17)
    return np.column_stack([CubicSpline(down, across)(finer), finer])
