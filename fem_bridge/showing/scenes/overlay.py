"""Lettering and legends, drawn in pixels over a scene. Origin at the top left."""

import re
from functools import cache
from pathlib import Path

import matplotlib
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from fem_bridge.faults import printable
from fem_bridge.palette import INK, MISS, MUTED, PAPER, Colour
from fem_bridge.showing.scenes.legend import Box, legend
from fem_bridge.showing.scenes.scales import Scale
from fem_bridge.showing.scenes.scene import Tag
from meshing.arrays import Floats

_ANCHORS = {"start": "lm", "middle": "mm", "end": "rm"}
_LONGEST_TAG = 24
_FROSTED = PAPER + "dd"


@cache
def _font(size: int, bold: bool) -> ImageFont.FreeTypeFont:
    """Matplotlib's own typeface is on every system, and has the Greek letters."""
    file = Path(matplotlib.get_data_path(), "fonts", "ttf", f"DejaVuSans{'-Bold' * bold}.ttf")
    return ImageFont.truetype(file, size, layout_engine=ImageFont.Layout.BASIC)


def wrapped(text: str, size: int, width: float) -> list[str]:
    font, lines = _font(size, False), [""]
    for word in re.split(r"(?<!ply) +", printable(text)):  # A ply keeps its number beside it.
        if lines[-1] and font.getlength(f"{lines[-1]} {word}") > width:
            lines.append("")
        lines[-1] = f"{lines[-1]} {word}".strip()
    return lines


def tag_image(tag: Tag, size: int) -> Image.Image:
    """Lettered here, since VTK would take a name with dollar signs for a formula."""
    name, half = printable(tag.name), _LONGEST_TAG // 2
    name = name if len(name) <= _LONGEST_TAG else f"{name[:half]}…{name[1 - half :]}"
    words = [(name, _font(size, False))] + [(f" {tag.figure}", _font(size, True))] * bool(
        tag.figure
    )
    margin, width = size // 3, sum(font.getlength(text) for text, font in words)
    image = Image.new("RGBA", (round(width) + 2 * margin, round(1.35 * size)), PAPER + "00")
    draw, x = ImageDraw.Draw(image), float(margin)
    draw.rounded_rectangle(
        (0, 0, image.width - 1, image.height - 1), margin, tag.colour or _FROSTED
    )
    for text, font in words:
        draw.text((x, image.height / 2), text, PAPER if tag.colour == MISS else INK, font, "lm")
        x += font.getlength(text)
    return image


class Overlay:
    """`size` is that of ordinary lettering, by which the legend is scaled too."""

    def __init__(self, image: Image.Image, size: int) -> None:
        self.image, self.size = image, size
        self._draw = ImageDraw.Draw(image)

    def box(self, box: Box, fill: Colour, outline: Colour | None = None) -> None:
        self._draw.rectangle([round(edge) for edge in box], fill, outline)

    def text(
        self,
        x: float,
        y: float,
        text: str,
        colour: Colour = INK,
        *,
        anchor: str = "lm",
        bold: bool = False,
        scale: float = 1.0,
        width: float | None = None,
    ) -> None:
        """One line, cut short if it is longer than `width`."""
        font, text = _font(round(self.size * scale), bold), printable(text[:300])
        while width is not None and len(text) > 1 and font.getlength(text) > width:
            text = text[:-2] + "…"
        self._draw.text((round(x), round(y)), text, colour, font, anchor)

    def legend(self, left: float, right: float, top: float, scale: Scale) -> None:
        """The colour bar with its title above and its ticks below, 4 letters high."""
        self.text(left, top + 0.5 * self.size, scale.title, bold=True, width=right - left)
        boxes, labels = legend(scale, left, right, top + 1.5 * self.size, self.size)
        for box, colour in boxes:
            self.box(box, colour)
        for each in labels:
            anchor = _ANCHORS[each.anchor]
            self.text(each.x, each.y, each.text, each.colour, anchor=anchor, bold=each.bold)

    def compass(self, x: float, y: float, axes: Floats, labels: tuple[str, ...]) -> None:
        """The model's axes as the eye sees them, from the point (x, y)."""
        for label, (right, up) in zip(labels, axes[:2].T, strict=False):
            if (seen := np.hypot(right, up)) > 0.25:
                reach = 1.3 * self.size
                self._draw.line((x, y, x + reach * right, y - reach * up), MUTED, 2)
                reach += 0.6 * self.size / seen
                self.text(x + reach * right, y - reach * up, label, MUTED, anchor="mm", scale=0.9)
