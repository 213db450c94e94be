"""The frames, stringers and bulkheads in the hull's measuring drawing."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from analytic.figures import figure, short
from fem_bridge.building.hull.framing import FramedSpan, Framing, HullBulkhead
from fem_bridge.palette import INK, MUTED, PAPER, RULE
from fem_bridge.storing.svg_elements import MARGIN, WIDTH, group, path, text
from meshing.arrays import Floats
from meshing.hull.cutting import Part
from meshing.hull.panelling import Panelling

_COLOURS = ("#1f6fb2", "#c8641b", "#1d8a6b", "#8a4fb0", "#b03a6e", "#7a7000", "#0e8da0")
"""One for each profile. None is the red of what is left out."""
_INNER = WIDTH - 2 * MARGIN
_ROW, _LETTER = 16, 5.8
"""The height of a table's row, and the width of a letter of a name."""
_FACING = 0.45
"""A span whose plating is turned further from the eye is named in another view."""
_LONGEST_NAME = 15
_SPAN_COLUMNS = {
    "Span": 0,
    "Profile": 74,
    "Length": 230,
    "Rule's span": 316,
    "Spacing": 380,
    "Camber": 442,
    "Plating": 502,
    "kPa": 548,
}
_BULKHEAD_COLUMNS, _BULKHEAD_HEIGHT = 4, 170
_Name = tuple[float, float, str]
_Block = tuple[str, list[str], float]


def spans_of(framing: Framing | None) -> list[FramedSpan]:
    compartments = framing.compartments if framing else ()
    return [span for each in compartments for span in each.spans.values()]


class StructureDrawing:
    """Members have their profile's colour, and bulkheads are black."""

    def __init__(self, framing: Framing, panelling: Panelling) -> None:
        self._spans = sorted(spans_of(framing), key=lambda span: span.name)
        self._bulkheads = framing.bulkheads
        self._has_bare_members = bool(framing.bare_members)
        self._parts = {panel.name: panel.part for panel in panelling.panels}
        self._profiles = {span.profile: span for span in self._spans}
        self._styles = {name: f"p{n % len(_COLOURS)}" for n, name in enumerate(self._profiles)}
        self.style = (
            "".join(
                f"path.p{n}{{stroke:{colour};stroke-width:3}} text.p{n}{{fill:{colour}}}"
                for n, colour in enumerate(_COLOURS)
            )
            + f"path.wall{{stroke:{INK};stroke-width:4}} path.rule{{stroke:{RULE}}}"
            f"circle.end{{fill:{PAPER};stroke:{MUTED}}} .n{{text-anchor:end}}"
        )

    def key(self) -> tuple[list[str], float]:
        rows = [
            (self._styles[name], _profile_text(name, self._spans, span))
            for name, span in self._profiles.items()
        ]
        rows += [("wall", "Bulkhead")] * bool(self._bulkheads)
        bare = ", or a member with no profile, which is not checked" * self._has_bare_members
        rows.append(("", f"Hard corner or open edge{bare}"))
        items = [text(0, 10, "Structure", "title")]
        for row, (style, words) in enumerate(rows):
            y = 28 + _ROW * row
            items += [path(style, np.array([[0, y], [36, y]])), text(46, y + 4, words, "")]
        return items, 48 + _ROW * len(rows)

    def on_view(
        self, part: Part, eye: Floats, to_page: Floats, corner: Floats, names: Sequence[_Name]
    ) -> list[str]:
        """What stands on that part of the hull. No name is put over one of the panels' `names`."""
        items, ends, labels = [], [], []
        taken = [_room(np.array([x, y]), np.array([1.0, 0.0]), name) for x, y, name in names]
        for span in self._spans:
            is_on_part = any(self._parts.get(name) is part for name in span.panels)
            if not is_on_part or (eye[1] and span.points[:, 1].max() < -1):
                continue
            points = span.points[span.points[:, 1] > -1] if eye[1] else span.points
            sides = (points, points * (1, -1, 1))[: 1 if eye[1] else span.count]
            lines = [side @ to_page - corner for side in sides if len(side) > 1]
            items.append(path(self._styles[span.profile], *map(_simplified, lines)))
            ends += [line[end] for line in lines for end in (0, -1)]
            is_in_profile = eye[1] and np.abs(span.points[:, 1]).max() < 1
            if lines and (is_in_profile or np.abs(span.normals @ eye).mean() > _FACING):
                labels += _label(span.name, self._styles[span.profile], lines, taken)
        for x, y in np.unique(np.round(ends).reshape(-1, 2), axis=0):
            items.append(f'<circle class="end" cx="{x:.0f}" cy="{y:.0f}" r="2"/>')
        for bulkhead in () if eye[0] else self._bulkheads:
            seen = bulkhead.outline @ to_page - corner
            x, top, bottom = seen[0, 0], seen[:, 1].min(), seen[:, 1].max()
            items.append(path("wall", np.array([[x, top], [x, bottom]])))
            labels.append(text(x, bottom + 13, bulkhead.name, "name bold"))
        return items + labels

    def measures(self) -> Iterator[_Block]:
        if self._spans:
            yield self._span_table()
        if self._bulkheads:
            yield self._bulkhead_cards()

    def _span_table(self) -> _Block:
        note = (
            "A span runs from one crossing or corner to the next. The rule's span runs between "
            "its real supports, and the plating is the width that bends with it. Sizes are in mm."
        )
        items, rows = [text(0, 6, note, "note")], math.ceil(len(self._spans) / 2)
        for column in range(math.ceil(len(self._spans) / rows)):
            table = [_row(0, list(_SPAN_COLUMNS), "bold", "bold")]
            table.append(path("rule", np.array([[0, 5], [_SPAN_COLUMNS["kPa"], 5]])))
            for row, span in enumerate(self._spans[column * rows :][:rows], start=1):
                table.append(_row(_ROW * row + 3, _cells(span), "", self._styles[span.profile]))
            items.append(group(column * (_INNER / 2 + 20), 30, table))
        return "How each span was measured", items, 30 + _ROW * rows

    def _bulkhead_cards(self) -> _Block:
        width, items = _INNER / _BULKHEAD_COLUMNS, []
        sizes = np.max([np.ptp(each.outline[:, 1:], axis=0) for each in self._bulkheads], axis=0)
        scale = min((width - 30) / sizes[0], _BULKHEAD_HEIGHT / sizes[1])
        pitch = scale * sizes[1] + 64
        for number, bulkhead in enumerate(self._bulkheads):
            row, column = divmod(number, _BULKHEAD_COLUMNS)
            items.append(group(column * width, row * pitch, _card(bulkhead, scale)))
        rows = math.ceil(len(self._bulkheads) / _BULKHEAD_COLUMNS)
        return "How each bulkhead was measured, seen from aft", items, rows * pitch - 20


def _profile_text(name: str, spans: Sequence[FramedSpan], example: FramedSpan) -> str:
    profile = example.case.stiffener.profile
    size = " × ".join(short(each) for each in (profile.height_mm, profile.width_mm) if each)
    members = list(dict.fromkeys(span.member for span in spans if span.profile == name))
    listed = ", ".join(members[:16]) + " and others" * (len(members) > 16)
    return f"{_cut(name, 40)}: {profile.shape.replace('-', ' ')} {size} mm, on {listed}"


def _cut(name: str, letters: int) -> str:
    return name if len(name) <= letters else name[: letters - 1] + "…"


def _simplified(line: Floats) -> Floats:
    return shapely.get_coordinates(shapely.LineString(line).simplify(0.2))


def _room(centre: Floats, way: Floats, name: str) -> shapely.Geometry:
    reach = way * _LETTER * len(name) / 2
    return shapely.LineString([centre - reach, centre + reach]).buffer(5, cap_style="flat")


def _label(
    name: str, style: str, lines: Sequence[Floats], taken: list[shapely.Geometry]
) -> list[str]:
    """Along the first of the lines that has room beside its middle, which is then `taken`."""
    for line in map(shapely.LineString, lines):
        if line.length < 0.6 * _LETTER * len(name):
            continue
        before, middle, after = (
            np.array(line.interpolate(share, normalized=True).coords[0])
            for share in (0.4, 0.5, 0.6)
        )
        turn = (math.degrees(math.atan2(*(after - before)[::-1])) + 100) % 180 - 100
        way = np.array([math.cos(math.radians(turn)), math.sin(math.radians(turn))])
        for side in (8, -8):
            centre = middle + side * np.array([way[1], -way[0]])
            room = _room(centre, way, name)
            if not shapely.intersects(room, taken).any():
                taken.append(room)
                return [group(centre[0], centre[1], [text(0, 3.5, name, f"name {style}")], turn)]
    return []


def _cells(span: FramedSpan) -> list[str]:
    beam = span.case.stiffener
    sizes = span.case.length, beam.span_mm, beam.spacing_mm, beam.camber_mm, span.attached_width_mm
    kpa = figure(span.case.pressure.pressure_kpa)
    return [span.name, _cut(span.profile, _LONGEST_NAME), *(str(round(n)) for n in sizes), kpa]


def _row(y: float, cells: Sequence[str], style: str, profile_style: str) -> str:
    styles = [style, profile_style] + [f"n {style}"] * (len(cells) - 2)
    placed = zip(_SPAN_COLUMNS.values(), cells, styles, strict=True)
    return "".join(text(x, y, words, each) for x, words, each in placed)


def _card(bulkhead: HullBulkhead, scale: float) -> list[str]:
    seen = bulkhead.outline[:, 1:] * -scale
    where = f"{bulkhead.area_m2:.2f} m², depth {bulkhead.depth_m:.2f} m"
    return [
        text(0, 12, bulkhead.name, "bold"),
        text(36, 12, where, "note"),
        text(0, 27, f"Largest panel {bulkhead.b_mm:.0f} × {bulkhead.l_mm:.0f} mm", "note"),
        path("plate", _simplified(seen - seen.min(axis=0) + (0, 36))),
    ]
