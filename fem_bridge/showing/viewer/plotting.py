"""`plot()`: the viewer, opened on what the caller asks for."""

import io
import os
import sys
from pathlib import Path

from PIL import Image

from fem_bridge.document.results import PlatedRecord
from fem_bridge.faults import refusal
from fem_bridge.showing.scenes.panel_scene import Choice
from fem_bridge.showing.viewer import window
from fem_bridge.showing.viewer.explorer import Explorer
from fem_bridge.storing.results import StoredResults


def plot(
    stored: StoredResults,
    member: PlatedRecord | None,
    *,
    panel: str | None = None,
    field: str | None = None,
    ply: int | None = None,
    face: str = "wet",
    pattern: str | int | None = None,
    labels: bool = True,
    solid: bool = False,
    warp: bool = False,
    mesh: bool = False,
    probe: tuple[float, float] | None = None,
    screenshot: str | os.PathLike[str] | None = None,
    off_screen: bool | None = None,
) -> Image.Image | None:
    """Open the viewer, or off screen return its picture.

    `panel` names the panel, grillage, span or bulkhead to open on.
    `off_screen` is true by default in a notebook, and with `screenshot`, which names a PNG file.
    """
    if screenshot is not None and Path(screenshot).suffix.lower() != ".png":
        raise refusal(f"a screenshot is a PNG file. Name it {Path(screenshot).stem or 'view'}.png.")
    explorer = Explorer(stored, member.name if member and panel is None else panel)
    explorer.ask(
        Choice(ply=ply, face=face, warp=warp, mesh=mesh, labels=labels, see_through=not solid),
        field,
        probe,
        pattern,
    )
    if off_screen is None:
        off_screen = screenshot is not None or "ipykernel" in sys.modules
    picture = window.screenshot(explorer.view()) if off_screen or screenshot is not None else b""
    if screenshot is not None:
        Path(screenshot).parent.mkdir(parents=True, exist_ok=True)
        Path(screenshot).write_bytes(picture)
    if off_screen:
        return Image.open(io.BytesIO(picture))
    window.open_window(explorer)
    return None
