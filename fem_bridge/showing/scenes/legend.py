"""A scale's legend, for a picture in pixels and for a drawing in SVG alike."""

from dataclasses import dataclass

import numpy as np

from fem_bridge.palette import INK, MISS, Colour
from fem_bridge.showing.scenes.scales import Scale

Box = tuple[float, float, float, float]
"""Left, top, right, bottom."""
_SWATCH_LETTERS = 4


@dataclass(frozen=True)
class Label:
    """`anchor` says which of the text stands at `x`: its "start", "middle" or "end"."""

    x: float
    y: float
    text: str
    colour: Colour
    anchor: str
    bold: bool = False


def legend(
    scale: Scale, left: float, right: float, top: float, letter: float
) -> tuple[list[tuple[Box, Colour]], list[Label]]:
    """The colour bar from `top` down, with its ticks below: 2.3 letters high in all."""
    lower, swatch = top + 0.8 * letter, _SWATCH_LETTERS * letter
    boxes, labels, line = [], [], lower + letter
    if scale.limit == scale.low:
        boxes.append(((left, top, left + swatch, lower), MISS))
        labels.append(Label(left, line, "fails", MISS, "start"))
        left += swatch
    if scale.limit == scale.high:
        boxes.append(((right - swatch, top, right, lower), MISS))
        labels.append(Label(right, line, "over", MISS, "end"))
        right -= swatch
    edges = np.linspace(left, right, len(scale.colours) + 1).tolist()
    for start, end, colour in zip(edges, edges[1:], scale.colours, strict=False):
        boxes.append(((start, top, end, lower), colour))
    for value, text in scale.ticks:
        x = float(np.interp(value, (scale.low, scale.high), (left, right)))
        is_limit = value == scale.limit
        tick = (x - 1, top - 0.3 * letter, x + 1) if is_limit else (x, lower, x)
        boxes.append(((*tick, lower + 0.3 * letter), INK))
        labels.append(Label(x, line, text, INK, "middle", is_limit))
    return boxes, labels
