"""What stands round a scene: its heading, its legend and the probe's readings."""

from fem_bridge.palette import INK, MUTED, PAPER, RULE, VERDICT_COLOURS
from fem_bridge.showing.scenes.legend import Box
from fem_bridge.showing.scenes.overlay import Overlay, wrapped
from fem_bridge.showing.viewer.views import View
from meshing.arrays import Floats

_HEAD, _FOOT, _CARD, _LINE = 4.6, 9.0, 21.0, 1.35
"""In letter heights."""
_MOST_REMARK_LINES = 4


def _remark(view: View, area: Box, size: int) -> list[str]:
    lines = wrapped(view.remark, size, area[2] - area[0] - 3 * size) if view.remark else []
    if view.scene and len(lines) > _MOST_REMARK_LINES:
        return [*lines[: _MOST_REMARK_LINES - 1], "… The report has the rest."]
    return lines


def scene_frame(view: View, area: Box, size: int) -> Box:
    """The part of `area` that the captions leave to the scene."""
    left, top, right, bottom = area
    card = _CARD * size if view.readings else 0
    inset = 2.5 * size
    return (
        left + inset,
        top + (_HEAD + 1.5 + _LINE * len(_remark(view, area, size))) * size,
        right - inset - card,
        bottom - (_FOOT + 1.5) * size,
    )


def caption(
    overlay: Overlay, view: View, area: Box, axes: Floats, pointer_x: float | None = None
) -> None:
    """The probe's readings stand on the right, unless they would hide the place clicked."""
    size = overlay.size
    left, top, right, bottom = area
    remark = _remark(view, area, size)
    head = top + (_HEAD + _LINE * len(remark)) * size
    overlay.box((left + 1, top, right - 1, head), PAPER)
    start, end = left + 1.5 * size, right - 1.5 * size
    overlay.text(start, top + 1.7 * size, view.title, bold=True, scale=1.35, width=end - start)
    line = top + 3.5 * size
    if view.verdict:
        badge = (start, line - 0.7 * size, start + 5 * size, line + 0.7 * size)
        overlay.box(badge, VERDICT_COLOURS[view.verdict])
        lettering = PAPER if view.verdict == "fail" else INK
        overlay.text(start + 2.5 * size, line, view.verdict, lettering, anchor="mm", bold=True)
    overlay.text(start + 5.8 * size, line, view.summary, MUTED, width=end - start - 6 * size)
    for index, text in enumerate(remark):
        overlay.text(start, top + (_HEAD + 0.6 + _LINE * index) * size, text)
    if view.scene is None:
        return
    foot = bottom - _FOOT * size
    overlay.box((left + 1, foot, right - 1, bottom - 1), PAPER)
    overlay.legend(
        start, min(end - 8 * size, start + 44 * size), foot + 0.3 * size, view.scene.scale
    )
    for index, note in enumerate(view.scene.notes):
        overlay.text(start, foot + (5 + 1.25 * index) * size, note, width=end - start - 5 * size)
    overlay.compass(end - 3 * size, foot + 2.8 * size, axes, view.axis_names)
    if view.readings:
        is_in_the_way = pointer_x is not None and pointer_x > end - (_CARD + 1) * size
        edge = start + _CARD * size if is_in_the_way else end
        _card(overlay, view, edge, head + 0.5 * size)


def _card(overlay: Overlay, view: View, right: float, top: float) -> None:
    size, rows = overlay.size, view.readings
    left, pitch = right - _CARD * size, 1.45 * size
    overlay.box((left, top, right, top + (len(rows) + 2) * pitch), PAPER, RULE)
    overlay.text(left + 0.7 * size, top + 0.9 * pitch, view.readings_title, bold=True)
    for index, (name, value) in enumerate(rows):
        y = top + (index + 2) * pitch
        overlay.text(left + 0.7 * size, y, name, MUTED, scale=0.93)
        overlay.text(right - 0.7 * size, y, value, anchor="rm", scale=0.93, width=12 * size)
