"""A stiffener's section on its attached plating, with the neutral axis."""

import numpy as np
from markupsafe import Markup

from analytic.figures import short
from fem_bridge.document.checks import Working
from fem_bridge.document.grillages import GirderRecord
from fem_bridge.document.members import StiffenerRecord
from fem_bridge.palette import INK, MISS, MUTED
from fem_bridge.showing.report.drawings.svg import Drawing, trace

_COLOURS = {"plating": "#9dbfdc", "core": "#f1e2b8", "cap": "#14304a", "tab": "#6fb0ad"}
_PROFILE = "#2f6690"
_WIDTH, _TALLEST, _MARGIN = 215, 110, 8


def section_drawing(stiffener: StiffenerRecord | GirderRecord, working: Working) -> Markup:
    outlines = [np.array(part.outline_mm) * (1, -1) for part in stiffener.section]
    corners = np.vstack(outlines)
    low, size = corners.min(axis=0), np.ptp(corners, axis=0)
    scale = min((_WIDTH - 2 * _MARGIN) / size[0], _TALLEST / size[1])
    origin = ((_WIDTH - size[0] * scale) / 2, _MARGIN) - low * scale
    bottom = _MARGIN + size[1] * scale
    drawing = Drawing(_WIDTH, bottom + 22, "The stiffener's section, on its attached plating")
    for part, outline in zip(stiffener.section, outlines, strict=True):
        colour = _COLOURS.get(part.part, _PROFILE)
        drawing.path(trace([origin + outline * scale], closed=True), INK, 0.3, colour)
    if isinstance(height := working.get("neutral_axis_mm"), int | float):
        y = origin[1] - height * scale
        drawing.line([(0, y), (_WIDTH, y)], MISS, 0.7, "8 2 1.5 2")
        drawing.text(_WIDTH, y - 7, "neutral axis", MISS, "end", size=8.5)
    extent = f"{short(size[0], 3)} × {short(size[1], 3)} mm, to scale; wet face below"
    drawing.text(_WIDTH / 2, bottom + 12, extent, MUTED, "middle", size=8.5)
    return drawing.markup()
