"""The elements of the hull's measuring drawing, whose looks come from its style sheet."""

from html import escape

from fem_bridge.faults import printable
from meshing.arrays import Floats

WIDTH, MARGIN = 1200, 24


def path(style: str, *lines: Floats) -> str:
    steps = "".join("M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in line) for line in lines)
    return f'<path class="{style}" d="{steps}"/>' if steps else ""


def text(x: float, y: float, words: str, style: str) -> str:
    words = escape(printable(words), quote=False)
    return f'<text class="{style}" x="{x:.1f}" y="{y:.1f}">{words}</text>'


def group(x: float, y: float, items: list[str], turn_deg: float = 0.0) -> str:
    turn = f" rotate({turn_deg:.0f})" if turn_deg else ""
    return f'<g transform="translate({x:.1f} {y:.1f}){turn}">{"".join(items)}</g>'
