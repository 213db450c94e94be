"""The steps from the enhanced method's compliance factor to FEM's."""

from markupsafe import Markup

from analytic.figures import factor
from fem_bridge.document.panels import PanelRecord
from fem_bridge.palette import INK, MISS, MUTED
from fem_bridge.showing.grillages import Part
from fem_bridge.showing.report.drawings.svg import SERIES, Axis, Drawing

_PITCH, _TOP = 16, 4
_GAIN, _LOSS = "#6fb0ad", SERIES[1]


def waterfall_chart(member: PanelRecord | Part) -> Markup:
    methods = member.methods
    start, end = methods.enhanced.compliance_factor or 0.0, methods.fem.compliance_factor or 0.0
    bars = [("Enhanced method", 0.0, start, factor(start))]
    for cause in member.comparison.causes:
        if cause.compliance_factor is not None:
            name = cause.cause.replace("_", " ").capitalize()
            bars.append((name, bars[-1][2], cause.compliance_factor, f"×{cause.factor:.2f}"))
    bars.append(("FEM", 0.0, end, factor(end)))
    bottom = _TOP + _PITCH * len(bars)
    drawing = Drawing(330, bottom + 28, "From the enhanced method's compliance factor to FEM's")
    axis = Axis.over([1.0, *(bar[2] for bar in bars)], 100, 286)
    drawing.across(axis, _TOP, bottom)
    drawing.line([(axis(1), _TOP), (axis(1), bottom)], MISS, 1.0)
    for row, (name, before, after, label) in enumerate(bars):
        y, is_total = _TOP + _PITCH * (row + 0.5), row in (0, len(bars) - 1)
        colour = SERIES[0] if is_total else _GAIN if after >= before else _LOSS
        left, right = sorted((axis(before), axis(after)))
        drawing.box(left, y - 5, max(right, left + 0.8), y + 5, colour)
        if row < len(bars) - 1:
            drawing.line([(axis(after), y + 5), (axis(after), y + _PITCH - 5)], MUTED, 0.5)
        drawing.text(94, y, name, INK, "end", is_total, 9)
        drawing.text(329, y, label, INK, "end", is_total, 9)
    drawing.text(
        193, bottom + 21, "Compliance factor; the red line is 1", MUTED, "middle", size=8.5
    )
    return drawing.markup()
