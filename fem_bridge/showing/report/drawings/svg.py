"""A small SVG drawing. One unit is about one pixel on A4, with the origin at the top left."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np
from markupsafe import Markup, escape
from numpy.typing import ArrayLike

from analytic.figures import round_steps, short
from fem_bridge.faults import printable
from fem_bridge.palette import INK, MUTED, RULE, Colour

LETTER = 9.5
SERIES = ("#14507d", "#d9822b", "#7b8794")


@dataclass(frozen=True)
class Axis:
    """Round `ticks`, of which the first is drawn at `start` and the last at `end`."""

    ticks: Sequence[float]
    start: float
    end: float

    @classmethod
    def over(cls, values: Iterable[float], start: float, end: float, steps: int = 4) -> "Axis":
        """It always takes in zero."""
        known = [0.0, *values]
        return cls(round_steps(min(known), max(known), steps), start, end)

    def __call__(self, value: float) -> float:
        share = (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])
        return self.start + share * (self.end - self.start)


def trace(lines: Iterable[ArrayLike], closed: bool = False) -> str:
    """Path data for polylines."""
    return "".join(
        "M" + " ".join(f"{x:g},{y:g}" for x, y in np.round(line, 1).tolist()) + "Z" * closed
        for line in map(np.asarray, lines)
    )


def cut(text: str, letters: int) -> str:
    return text if len(text) <= letters else text[: letters - 1] + "…"


class Drawing:
    """Looks are set by attributes, not by the page's style sheet, which WeasyPrint keeps out."""

    def __init__(self, width: float, height: float, description: str) -> None:
        self.width, self.height, self._description = width, height, description
        self._parts: list[str] = []

    def path(
        self,
        data: str,
        stroke: Colour = "none",
        width: float = 1.0,
        fill: Colour = "none",
        dashes: str = "",
    ) -> None:
        looks = f'fill="{fill}"'
        if stroke != "none":
            looks += f' stroke="{stroke}" stroke-width="{width:g}"'
        if dashes:
            looks += f' stroke-dasharray="{dashes}"'
        self._parts.append(f'<path d="{data}" {looks}/>')

    def line(
        self, points: ArrayLike, colour: Colour = INK, width: float = 1.0, dashes: str = ""
    ) -> None:
        self.path(trace([points]), colour, width, dashes=dashes)

    def box(
        self, x0: float, y0: float, x1: float, y1: float, fill: Colour, stroke: Colour = "none"
    ) -> None:
        self.path(trace([[(x0, y0), (x1, y0), (x1, y1), (x0, y1)]], True), stroke, 0.5, fill)

    def dot(self, x: float, y: float, radius: float, fill: Colour, stroke: Colour = "none") -> None:
        looks = f'fill="{fill}" stroke="{stroke}" stroke-width="1.5"'
        self._parts.append(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius:g}" {looks}/>')

    def text(
        self,
        x: float,
        y: float,
        text: str,
        colour: Colour = INK,
        anchor: str = "start",
        bold: bool = False,
        size: float = LETTER,
        upright: bool = False,
    ) -> None:
        """`y` is the middle of the letters. `upright` text reads upwards."""
        looks = f'fill="{colour}" font-size="{size:g}" text-anchor="{anchor}"'
        looks += ' font-weight="bold"' * bold
        looks += f' transform="rotate(-90 {x:.1f} {y:.1f})"' * upright
        words = escape(printable(text))
        self._parts.append(f'<text x="{x:.1f}" y="{y + 0.35 * size:.1f}" {looks}>{words}</text>')

    @contextmanager
    def linked(self, anchor: str, title: str) -> Iterator[None]:
        """What is drawn meanwhile leads to a place in the page."""
        self._parts.append(f'<a href="#{anchor}"><title>{escape(printable(title))}</title>')
        yield
        self._parts.append("</a>")

    def across(self, axis: Axis, top: float, bottom: float) -> None:
        """A horizontal axis: its grid from `top` to `bottom`, and its numbers below."""
        self.path(trace([(axis(t), top), (axis(t), bottom)] for t in axis.ticks), RULE, 0.6)
        self.line([(axis(0), top), (axis(0), bottom)], MUTED, 0.8)
        for tick in axis.ticks:
            self.text(axis(tick), bottom + 9, short(tick), MUTED, "middle", size=LETTER - 0.5)

    def markup(self) -> Markup:
        return Markup(
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {self.width:g} '
            f'{self.height:.0f}" role="group" aria-label="{escape(self._description)}" '
            'font-family="Segoe UI, Helvetica Neue, Arial, DejaVu Sans Condensed, sans-serif" '
            'fill-rule="evenodd" '
            f'stroke-linejoin="round">{"".join(self._parts)}</svg>'
        )
