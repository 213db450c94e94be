"""Load against deflection, as a large-deflection analysis followed it."""

from markupsafe import Markup

from analytic.figures import short
from fem_bridge.document.methods import LargeDeflectionRecord
from fem_bridge.palette import INK, MISS, MUTED, RULE
from fem_bridge.showing.report.drawings.svg import SERIES, Axis, Drawing, trace

_LEFT, _RIGHT, _TOP, _BOTTOM = 34, 318, 22, 140


def load_path_chart(large: LargeDeflectionRecord) -> Markup:
    path = sorted(tuple(point) for point in large.path if None not in point)
    drawing = Drawing(330, _BOTTOM + 28, "Load against the largest deflection")
    load = Axis.over([1.0, *(multiplier for multiplier, _ in path)], _BOTTOM, _TOP)
    deflection = Axis.over((mm for _, mm in path), _LEFT, _RIGHT, 5)
    drawing.path(trace([(_LEFT, load(t)), (_RIGHT, load(t))] for t in load.ticks), RULE, 0.6)
    drawing.across(deflection, _TOP, _BOTTOM)
    for tick in load.ticks:
        drawing.text(_LEFT - 5, load(tick), short(tick), MUTED, "end", size=9)
    marks = ((1.0, MUTED, "design load"), (large.multiplier, MISS, large.ended_by))
    for (multiplier, colour, label), x, anchor in zip(
        marks, (_RIGHT - 3, _LEFT + 4), ("end", "start"), strict=True
    ):
        drawing.line([(_LEFT, load(multiplier)), (_RIGHT, load(multiplier))], colour, 0.9, "4 2")
        drawing.text(x, load(multiplier) - 6, label, colour, anchor, size=8.5)
    points = [(deflection(mm), load(multiplier)) for multiplier, mm in path]
    drawing.line([(deflection(0), load(0)), *points], SERIES[0], 1.4)
    for point in points:
        drawing.dot(*point, 1.8, SERIES[0])
    drawing.text(0, 6, "Load, as a multiple of the design load", INK, size=9)
    drawing.text(
        (_LEFT + _RIGHT) / 2, _BOTTOM + 21, "Largest deflection, mm", INK, "middle", size=9
    )
    return drawing.markup()
