"""A laminate's section to scale, with each ply named beside it."""

from itertools import accumulate

from markupsafe import Markup

from fem_bridge.document.laminates import LaminateRecord, PlyRecord
from fem_bridge.palette import INK, MUTED, Colour
from fem_bridge.showing.report.drawings.svg import Drawing, cut, trace

_BY_WEAVE = {"csm": "#c3d3c0", "ud": "#2f6690", "double-bias": "#6fb0ad", "quadraxial": "#5b8db8"}
_BY_KIND = {
    "core": "#f1e2b8",
    "bulker": "#e6d3c3",
    "metal": "#aeb7c0",
    "plywood": "#d2a978",
    "wood": "#c08f5c",
}
_OTHER_FABRIC, _CARBON = "#9dbfdc", "#4a535c"
_LEFT, _RIGHT, _LABELS, _TOP, _PITCH = 1, 98, 126, 16, 19
_LEAST_PITCH = 11


def ply_colour(ply: PlyRecord) -> Colour:
    if "fibre" in ply and ply.fibre == "carbon":
        return _CARBON
    weave = ply.weave if "weave" in ply else None
    return _BY_KIND.get(ply.kind) or _BY_WEAVE.get(weave or "", _OTHER_FABRIC)


def ply_label(number: int, ply: PlyRecord, letters: int) -> str:
    return f"{number}  {cut(ply.material, letters)}"


def laminate_drawing(laminate: LaminateRecord) -> Markup:
    plies, thickness = laminate.plies, laminate.thickness_mm
    depth = min(max(_PITCH * len(plies), 40 if len(plies) < 3 else 130), 620)
    drawing = Drawing(215, depth + 2 * _TOP, "Section through the laminate, wet face uppermost")
    faces = [0.0, *accumulate(ply.thickness_mm for ply in plies)]
    heights = [_TOP + depth * face / thickness for face in faces]
    every = 1 + len(plies) * _LEAST_PITCH // depth
    leaders = []
    for index, ply in enumerate(plies):
        upper, lower = heights[index : index + 2]
        drawing.box(_LEFT, upper, _RIGHT, lower, ply_colour(ply))
        if index % every == 0:
            y = _TOP + depth * (index + 0.5) / len(plies)
            leaders.append([(_RIGHT, (upper + lower) / 2), (_LABELS - 8, y), (_LABELS - 3, y)])
            drawing.text(_LABELS, y, ply_label(index + 1, ply, 11), size=10)
    drawing.path(trace([(_LEFT, y), (_RIGHT, y)] for y in heights), INK, 0.35)
    drawing.path(trace(leaders), MUTED, 0.4)
    drawing.box(_LEFT, _TOP, _RIGHT, _TOP + depth, "none", INK)
    drawing.text(_LEFT, _TOP - 8, "wet face", MUTED, size=10)
    drawing.text(_LEFT, _TOP + depth + 8, "dry face", MUTED, size=10)
    return drawing.markup()
