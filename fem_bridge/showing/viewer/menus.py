"""The viewer's lists and buttons: where they are drawn, and what a click on each does."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from analytic import figures
from fem_bridge.palette import ACCENT, INK, MUTED, PAPER, RULE, VERDICT_COLOURS, WASH
from fem_bridge.showing.scenes.legend import Box
from fem_bridge.showing.scenes.overlay import Overlay
from fem_bridge.showing.scenes.quantities import BUCKLING, UTILISATION
from fem_bridge.showing.viewer.explorer import HULL, Explorer
from fem_bridge.storing.stored_fields import PanelField

_PANELS_WIDTH, _FIELDS_WIDTH, _ROW = 18.0, 15.0, 1.7
"""In letter heights."""
_HELP = (
    "↑↓ {}   ←→ field   {}   h hull   r reset view   q quit      "
    "Drag to turn, scroll to zoom, click to {}"
)


@dataclass(frozen=True)
class Button:
    label: str
    action: Callable[[], None]
    is_on: bool = False
    verdict: str | None = None
    figure: str = ""


def _inside(box: Box, x: float, y: float) -> bool:
    return box[0] <= x < box[2] and box[1] <= y < box[3]


class Menus:
    """The members and a grillage's load patterns on the left; the fields on the right."""

    def __init__(self, explorer: Explorer) -> None:
        self._explorer = explorer
        self.buttons: list[tuple[Box, Button]] = []
        self.area: Box = (0, 0, 0, 0)
        """What the menus leave free."""
        self._lists: dict[str, Box] = {}
        self._first_rows: dict[str, int] = {}
        self._followed: dict[str, int] = {}

    def covers(self, x: float, y: float) -> bool:
        return not _inside(self.area, x, y)

    def button_at(self, x: float, y: float) -> Button | None:
        return next((button for box, button in self.buttons if _inside(box, x, y)), None)

    def scroll(self, x: float, y: float, turn: int) -> None:
        for title, box in self._lists.items():
            if _inside(box, x, y):
                self._first_rows[title] += 3 * turn

    def draw(self, overlay: Overlay) -> None:
        explorer, size = self._explorer, overlay.size
        width, height = overlay.image.size
        left, right = _PANELS_WIDTH * size, width - _FIELDS_WIDTH * size
        bottom = height - 2 * size
        self.area, self.buttons = (left, 0, right, bottom), []
        for box in (
            (-1, -1, left, bottom),
            (right, -1, width, bottom),
            (-1, bottom, width, height),
        ):
            overlay.box(box, WASH, RULE)
        title = "Panel" if len(explorer.members) == len(explorer.panels) else "Member"
        overlay.text(
            size, bottom + size, self._help(title.lower()), MUTED, scale=0.87, width=width - size
        )
        pages, patterns, self._lists = list(map(self._page, explorer.pages)), self._patterns(), {}
        split = min((len(pages) + 2) * _ROW * size, bottom / 2) if patterns else bottom
        self._list(overlay, title, (0, 0, left, split), pages)
        if patterns:
            self._list(overlay, "Pattern", (0, split, left, bottom), patterns)
        options = self._options()
        split = bottom - (len(options) + 2) * _ROW * size if options else bottom
        fields = [
            Button(title, partial(explorer.show, name), name == explorer.choice.field)
            for name, title in explorer.fields.items()
        ]
        self._list(overlay, "Field", (right, 0, width, split), fields)
        if options:
            self._list(overlay, "Show", (right, split, width, bottom), options)

    def _help(self, kind: str) -> str:
        explorer = self._explorer
        own = "+ − pattern   l labels" if explorer.patterns else "+ − ply   f face"
        keys = f"{own}   w warp   m mesh   b buckling"
        if explorer.shows_structure:
            keys = "s shell   l labels" if explorer.page == HULL else "l labels"
        return _HELP.format(kind, keys, f"open a {kind}" if explorer.is_on_hull else "probe")

    def _page(self, page: int) -> Button:
        explorer = self._explorer
        action, is_on = partial(explorer.open, page), page == explorer.page
        if page == HULL:
            return Button("Whole hull", action, is_on, explorer.document.verdict)
        member = explorer.members[page]
        factor = figures.factor(member.compliance_factor)
        return Button(member.name, action, is_on, member.verdict, factor)

    def _patterns(self) -> list[Button]:
        explorer, choice = self._explorer, self._explorer.choice
        if not (names := explorer.patterns):
            return []
        # With none chosen, only the utilisation is the worst of all.
        shown = choice.pattern or {UTILISATION: 0, BUCKLING: None}.get(choice.field, 1)
        listed = (
            Button(
                name, partial(explorer.show_pattern, number), number == shown, figure=str(number)
            )
            for number, name in enumerate(names, start=1)
        )
        return [Button("Worst of all", explorer.show_envelope, shown == 0), *listed]

    def _options(self) -> list[Button]:
        explorer, choice = self._explorer, self._explorer.choice
        labels = Button("Labels", explorer.toggle_labels, figure="on" if choice.labels else "off")
        if explorer.shows_structure:
            shell = "see-through" if choice.see_through else "solid"
            own = Button("Shell", explorer.toggle_shell, figure=shell)
            back = Button("Whole hull", partial(explorer.open, HULL))
            return [own if explorer.page == HULL else back, labels]
        if not explorer.field:
            return []
        common = [
            Button("Warp", explorer.toggle_warp, figure="on" if choice.warp else "off"),
            Button("Mesh", explorer.toggle_mesh, figure="on" if choice.mesh else "off"),
        ]
        if not isinstance(explorer.field, PanelField):
            return [labels, *common]
        ply = f"{choice.ply} of {explorer.field.ply_count}" if choice.ply else "all"
        return [
            Button("Next ply", partial(explorer.next_ply, 1), figure=ply),
            Button("Previous ply", partial(explorer.next_ply, -1)),
            Button("Stress at face", explorer.other_face, figure=choice.face),
            *common,
        ]

    def _list(self, overlay: Overlay, title: str, box: Box, buttons: list[Button]) -> None:
        size = overlay.size
        left, top, right, bottom = self._lists[title] = box
        pitch = _ROW * size
        room = max(int((bottom - top) / pitch - 1.7), 1)
        first = self._first_rows.get(title, 0)
        chosen = next((n for n, button in enumerate(buttons) if button.is_on), 0)
        if self._followed.get(title) != chosen:
            self._followed[title] = chosen
            first = min(max(first, chosen - room + 1), chosen)
        first = self._first_rows[title] = max(min(first, len(buttons) - room), 0)
        overlay.text(left + size, top + pitch, title.upper(), MUTED, bold=True, scale=0.8)
        if len(buttons) > room:
            shown = f"{first + 1}–{first + room} of {len(buttons)}"
            overlay.text(right - size, top + pitch, shown, MUTED, anchor="rm", scale=0.8)
        for row, button in enumerate(buttons[first : first + room]):
            upper = top + (row + 1.6) * pitch
            self._button(overlay, (left + 1, upper, right - 1, upper + pitch), button)

    def _button(self, overlay: Overlay, box: Box, button: Button) -> None:
        self.buttons.append((box, button))
        size = overlay.size
        left, right, middle = box[0] + size, box[2] - size, (box[1] + box[3]) / 2
        if button.is_on:
            overlay.box(box, ACCENT)
        colour = PAPER if button.is_on else INK
        if button.verdict:
            sign = {"pass": "✓", "review": "?", "fail": "✗"}[button.verdict]
            half = 0.5 * size
            overlay.box(
                (left, middle - half, left + size, middle + half), VERDICT_COLOURS[button.verdict]
            )
            overlay.text(left + half + 0.5, middle, sign, PAPER, anchor="mm", bold=True, scale=0.85)
            left += 1.5 * size
        room = right - left - (3 * size if button.figure else -0.7 * size)
        overlay.text(left, middle, button.label, colour, width=room)
        overlay.text(right, middle, button.figure, colour if button.is_on else MUTED, anchor="rm")
