"""The viewer: an explorer in a window, or its present view as a picture."""

import os
import sys
from collections.abc import Callable
from contextlib import closing
from functools import partial
from typing import TYPE_CHECKING

from PIL import Image

from fem_bridge.faults import ProjectError, printable, refusal
from fem_bridge.showing.scenes.overlay import Overlay
from fem_bridge.showing.scenes.pictures import RENDERER_CURE, RENDERER_TIMEOUT_S, png
from fem_bridge.showing.viewer.captions import caption, scene_frame
from fem_bridge.showing.viewer.explorer import HULL, Explorer
from fem_bridge.showing.viewer.menus import Menus
from fem_bridge.showing.viewer.views import View
from fem_bridge.workers.processes import Breakdown, in_processes

if TYPE_CHECKING:
    from fem_bridge.showing.scenes.canvas import Canvas

WINDOW_SIZE = (1360, 800)
_PICTURE_SIZE = (1500, 1000)


def screenshot(view: View) -> bytes:
    """A PNG, drawn in a process of its own so that a renderer that aborts takes nothing with it."""
    if view.scene is None:
        raise refusal(f"{view.title}: {view.remark}")
    with closing(in_processes(_picture, {0: view}, 1, RENDERER_TIMEOUT_S)) as outcomes:
        _, outcome = next(outcomes)
    if isinstance(outcome, Breakdown):
        raise refusal(f"the picture could not be drawn: {outcome.reason}. {RENDERER_CURE}")
    return outcome


def _picture(view: View) -> bytes:
    from fem_bridge.showing.scenes.canvas import Canvas

    assert view.scene
    canvas, area, letter = Canvas(_PICTURE_SIZE, ring=13), (0, 0, *_PICTURE_SIZE), 19
    canvas.draw(view.scene)
    canvas.look(view.scene, scene_frame(view, area, letter))
    image = canvas.pixels()
    caption(Overlay(image, letter), view, area, view.scene.axes)
    return png(image)


def open_window(explorer: Explorer) -> None:
    """Returns when the user closes it."""
    if sys.platform not in ("win32", "darwin") and not os.environ.get("DISPLAY"):
        raise refusal("there is no screen for a window. Ask for a screenshot instead.")
    from fem_bridge.showing.scenes.canvas import Canvas

    canvas = Canvas(WINDOW_SIZE, on_screen=True)
    if not canvas.has_window:
        raise refusal("no window could be opened on this screen. Ask for a screenshot instead.")
    window = Window(explorer, canvas)
    canvas.run(window.key, window.click, window.wheel, window.moved)


class Window:
    """Turns keys and clicks into changes of the explorer, and draws the outcome."""

    def __init__(self, explorer: Explorer, canvas: "Canvas") -> None:
        self._explorer, self._canvas = explorer, canvas
        self.menus = Menus(explorer)
        self._framed: object = None
        self._probed_at_x: int | None = None
        self._view = explorer.view()
        self._keys: dict[str, Callable[[], None]] = {
            "Down": partial(explorer.turn, 1),
            "Up": partial(explorer.turn, -1),
            "Right": partial(explorer.next_field, 1),
            "Left": partial(explorer.next_field, -1),
            **dict.fromkeys(("plus", "equal", "KP_Add"), partial(explorer.next_ply_or_pattern, 1)),
            **dict.fromkeys(("minus", "KP_Subtract"), partial(explorer.next_ply_or_pattern, -1)),
            "f": explorer.other_face,
            "w": explorer.toggle_warp,
            "m": explorer.toggle_mesh,
            "l": explorer.toggle_labels,
            "s": explorer.toggle_shell,
            "b": partial(explorer.show, "buckling"),
            "h": lambda: explorer.open(HULL) if HULL in explorer.pages else None,
            "r": self._unframe,
        }
        self._canvas.draw(self._view.scene)
        self._compose()

    def key(self, name: str) -> None:
        if action := self._keys.get(name) or self._keys.get(name.lower()):
            self._do(action)

    def click(self, x: int, y: int) -> None:
        if button := self.menus.button_at(x, y):
            self._do(button.action)
        elif not self.menus.covers(x, y):
            self._probed_at_x = None if self._explorer.is_on_hull else x
            self._do(partial(self._explorer.touch, self._canvas.pick(x, y)))

    def wheel(self, x: int, y: int, turn: int) -> bool:
        if over_menus := self.menus.covers(x, y):
            self.menus.scroll(x, y, turn)
            self.moved()
        return over_menus

    def moved(self) -> None:
        self._compose()
        self._canvas.refresh()

    def _unframe(self) -> None:
        self._framed = None

    def _do(self, action: Callable[[], None]) -> None:
        try:
            action()
            self._view = self._explorer.view()
        except ProjectError as error:
            self._view = View("Cannot be shown", "", "", None, str(error))
        self._canvas.draw(self._view.scene)
        self.moved()

    def _compose(self) -> None:
        """The camera is kept until the page, a member's tilt or the window's size changes."""
        canvas, view = self._canvas, self._view
        letter = max(13, round(min(canvas.size[0] / 100, canvas.size[1] / 57)))
        overlay = Overlay(Image.new("RGBA", canvas.size), letter)
        self.menus.draw(overlay)
        if scene := view.scene:
            page = self._explorer.page
            framing = (page, page == HULL or scene.axes.tobytes(), canvas.size)
            if framing != self._framed:
                # The new frame leaves room for the probe's readings on the right.
                self._framed, self._probed_at_x = framing, None
                canvas.look(scene, scene_frame(view, self.menus.area, letter))
        caption(overlay, view, self.menus.area, canvas.axes, self._probed_at_x)
        canvas.cover(overlay.image)
        shown = [view.title, scene.scale.title] if scene else [view.title]
        canvas.name(printable(" | ".join([*shown, "fem-bridge"])))
