"""A grillage in plan: its bays and spans by name and compliance factor, within its supports."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from markupsafe import Markup

from analytic.figures import factor, short
from fem_bridge.document.grillages import GirderRecord, GrillageRecord
from fem_bridge.palette import ABSENT, INK, MUTED, PAPER, Colour
from fem_bridge.showing.grillages import Part, part_title
from fem_bridge.showing.report.drawings.mesh import SUPPORT_LINES
from fem_bridge.showing.report.drawings.svg import Drawing, cut
from fem_bridge.showing.scenes.legend import Box, legend
from fem_bridge.showing.scenes.scales import compliance_scale

_WIDTH, _TALLEST, _MARGIN, _FOOT = 680, 300, 10, 50
_LETTER, _SMALL_LETTER = 9.0, 7.0
_LETTER_WIDTH = 0.56
"""Of a letter's size."""
_NARROWEST_STRIP = 10.0
"""A flat bar is drawn wider than it is, to show its colour and hold its name."""
_NAME_LETTERS = 14
_SCALE = compliance_scale("Compliance factor")

Range = Sequence[float]


@dataclass(frozen=True)
class _View:
    """From mm along the surface to the page, with the longer side across it."""

    middle: tuple[float, float]
    scale: float
    is_turned: bool

    def point(self, x: float, y: float) -> tuple[float, float]:
        right, down = (y, x) if self.is_turned else (x, -y)
        return self.middle[0] + right * self.scale, self.middle[1] + down * self.scale

    def box(self, xs: Range, ys: Range) -> Box:
        (x0, y0), (x1, y1) = self.point(xs[0], ys[0]), self.point(xs[1], ys[1])
        return min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)

    def is_upright(self, girder: GirderRecord) -> bool:
        return (girder.along == "l") != self.is_turned


def plan_drawing(grillage: GrillageRecord, anchors: Mapping[str, str]) -> Markup:
    """`anchors` are the places in the page that its parts lead to, by name."""
    first, last = grillage.bays[0], grillage.bays[-1]
    extent = (first.x_mm[0], last.x_mm[1]), (first.y_mm[0], last.y_mm[1])
    view = _view(grillage, *(high - low for low, high in extent))
    outline = view.box(*extent)
    drawing = Drawing(_WIDTH, outline[3] + _FOOT, "The grillage's bays and spans, in plan")
    drawing.box(*outline, ABSENT)  # It shows where stiffeners cross.
    boxes = [view.box(bay.x_mm, bay.y_mm) for bay in grillage.bays]
    smallest = min(min(x1 - x0, y1 - y0) for x0, y0, x1, y1 in boxes)
    narrowest = min(_NARROWEST_STRIP, smallest / 2.5)
    for bay, box in zip(grillage.bays, boxes, strict=True):
        with drawing.linked(anchors[bay.name], _reading(bay)):
            drawing.box(*box, _colour(bay))
            _letter_bay(drawing, bay, box, narrowest)
    strips = {
        each.name: _strip(grillage, each, narrowest / view.scale) for each in grillage.stiffeners
    }
    for girder in grillage.stiffeners:
        for span in (span for span in grillage.spans if span.stiffener == girder.name):
            sides = strips[girder.name], (span.from_mm, span.to_mm)
            box = view.box(*(sides if girder.along == "l" else sides[::-1]))
            with drawing.linked(anchors[span.name], _reading(span)):
                drawing.box(*box, _colour(span), INK)
                _letter_span(drawing, span, box, view.is_upright(girder))
    _name_stiffeners(drawing, grillage, view, outline)
    _supports(drawing, grillage, view, extent)
    _key(drawing, grillage, view, outline[3] + 14)
    return drawing.markup()


def _view(grillage: GrillageRecord, along_x: float, along_y: float) -> _View:
    across, down = max(along_x, along_y), min(along_x, along_y)
    letters = min(max((len(each.name) for each in grillage.stiffeners), default=0), _NAME_LETTERS)
    left = _MARGIN + letters * _LETTER * _LETTER_WIDTH
    # Many bays need the height for their names.
    tallest = _TALLEST if len(grillage.bays) > 4 else 0.6 * _TALLEST
    scale = min((_WIDTH - left - _MARGIN) / across, tallest / down)
    middle = max(_WIDTH / 2, left + across * scale / 2), 2 * _MARGIN + down * scale / 2
    return _View(middle, scale, along_y > along_x)


def _strip(grillage: GrillageRecord, girder: GirderRecord, narrowest: float) -> Range:
    """A stiffener from toe to toe, which is where the bays beside it end."""
    bays = [bay.x_mm if girder.along == "l" else bay.y_mm for bay in grillage.bays]
    low = max((end for _, end in bays if end <= girder.at_mm), default=girder.at_mm)
    high = min((start for start, _ in bays if start >= girder.at_mm), default=girder.at_mm)
    return min(low, girder.at_mm - narrowest / 2), max(high, girder.at_mm + narrowest / 2)


def _reading(part: Part) -> str:
    return f"{part_title(part)}: {part.verdict}, {factor(part.compliance_factor)}"


def _colour(part: Part) -> Colour:
    return ABSENT if part.compliance_factor is None else _SCALE.colour(part.compliance_factor)


def _lettering(part: Part) -> Colour:
    red, green, blue = bytes.fromhex(_colour(part)[1:])
    return INK if 0.3 * red + 0.59 * green + 0.11 * blue > 135 else PAPER


def _fits(text: str, size: float, room: float) -> bool:
    return len(text) * size * _LETTER_WIDTH <= room


def _letter_bay(drawing: Drawing, bay: Part, box: Box, covered: float) -> None:
    left, top, right, bottom = box
    x, y, shown = (left + right) / 2, (top + bottom) / 2, factor(bay.compliance_factor)
    width, height, ink = right - left - covered, bottom - top - covered, _lettering(bay)
    for size in (_LETTER + 1, _SMALL_LETTER):
        if height >= 2.4 * size and _fits(shown, size, width):
            drawing.text(x, y - 0.6 * size, bay.name, ink, "middle", True, size)
            drawing.text(x, y + 0.6 * size, shown, ink, "middle", size=size)
            return
    for text in (f"{bay.name} {shown}", bay.name):
        if height >= _SMALL_LETTER and _fits(text, _SMALL_LETTER, width):
            drawing.text(x, y, text, ink, "middle", size=_SMALL_LETTER)
            return


def _letter_span(drawing: Drawing, span: Part, box: Box, is_upright: bool) -> None:
    left, top, right, bottom = box
    length, width = (right - left, bottom - top)[:: -1 if is_upright else 1]
    size = min(_LETTER, width - 2)
    number, shown = "/" + span.name.rpartition("/")[2], factor(span.compliance_factor)
    texts = (f"{span.name}: {shown}", f"{number}: {shown}", number)
    text = next((text for text in texts if _fits(text, size, length - _NARROWEST_STRIP)), "")
    if text and size >= _SMALL_LETTER - 1:
        x, y = (left + right) / 2, (top + bottom) / 2
        drawing.text(x, y, text, _lettering(span), "middle", size=size, upright=is_upright)


def _name_stiffeners(drawing: Drawing, grillage: GrillageRecord, view: _View, outline: Box) -> None:
    places = [(each, view.point(each.at_mm, each.at_mm)) for each in grillage.stiffeners]
    along_top = [x for each, (x, _) in places if view.is_upright(each)]
    for girder, (x, y) in places:
        if view.is_upright(girder):
            room = min((abs(x - other) for other in along_top if other != x), default=_WIDTH)
            size = _LETTER if _fits(girder.name, _LETTER, room) else _SMALL_LETTER
            letters = min(max(int(room / size / _LETTER_WIDTH), 2), _NAME_LETTERS)
            drawing.text(x, outline[1] - 10, cut(girder.name, letters), INK, "middle", size=size)
        else:
            name = cut(girder.name, _NAME_LETTERS)
            drawing.text(outline[0] - 6, y, name, INK, "end", size=_LETTER)


def _supports(
    drawing: Drawing, grillage: GrillageRecord, view: _View, extent: tuple[Range, Range]
) -> None:
    (x0, x1), (y0, y1) = extent
    corners = [view.point(*each) for each in ((x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0))]
    for side, kind in enumerate(grillage.edges):
        drawing.line(corners[side : side + 2], PAPER, 3.0)  # Dashes are lost on a strong colour.
        drawing.line(corners[side : side + 2], *SUPPORT_LINES[kind])


def _key(drawing: Drawing, grillage: GrillageRecord, view: _View, top: float) -> None:
    boxes, labels = legend(_SCALE, _WIDTH - 250, _WIDTH - _MARGIN, top + 2, 8.5)
    for box, colour in boxes:
        drawing.box(*box, colour, colour)
    for each in labels:
        # A part below 1 may need review, and not fail.
        text = "< 1" if each.text == "fails" else each.text
        drawing.text(each.x, each.y, text, each.colour, each.anchor, each.bold, 8.5)
    drawing.text(_WIDTH - 130, top + 29, _SCALE.title, MUTED, "middle", size=8.5)
    for index, kind in enumerate(dict.fromkeys(grillage.edges)):
        x = _MARGIN + 100 * index
        drawing.line([(x, top + 5), (x + 20, top + 5)], *SUPPORT_LINES[kind])
        drawing.text(x + 25, top + 5, kind, size=8.5)
    directions = "y to the right, x down" if view.is_turned else "x to the right, y up"
    size = f"{short(grillage.b_mm)} × {short(grillage.l_mm)} mm"
    flat = ", laid flat" if grillage.camber_b_mm or grillage.camber_l_mm else ""
    caption = f"{size}{flat}, as seen from inboard; {directions}"
    drawing.text(_MARGIN, top + 20, caption, MUTED, size=8.5)
