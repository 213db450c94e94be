"""The pictures that a run stores. These are drawn in a worker process, as VTK can abort its own."""

import io
from dataclasses import replace
from functools import cache
from itertools import product
from typing import TYPE_CHECKING

import numpy as np
from PIL import Image, ImageColor

from fem_bridge.document.arrays import FACES, STRESSES, ply_stress_array
from fem_bridge.document.grillages import GrillageRecord
from fem_bridge.document.panels import PanelRecord
from fem_bridge.palette import INK, MISS, MUTED, PAPER
from fem_bridge.showing.scenes.grillage_scene import grillage_scene
from fem_bridge.showing.scenes.overlay import Overlay, wrapped
from fem_bridge.showing.scenes.panel_scene import Choice, panel_scene, regular_points
from fem_bridge.showing.scenes.scene import Scene
from fem_bridge.storing.stored_fields import GrillageField, PanelField

if TYPE_CHECKING:
    from fem_bridge.showing.scenes.canvas import Canvas

RENDERER_TIMEOUT_S = 60.0
RENDERER_CURE = (
    "Drawing needs OpenGL: on Linux without a screen, install the packages libegl1, libegl-mesa0 "
    "and libgl1-mesa-dri."
)
_LETTER = 21
_MARGIN, _RING_ROOM = 30, 20
_THIRD = (600, 440)
_WHOLE = (1600, 760)
_FINER = 2
"""A structure is drawn this much larger and then reduced, to smooth its many slanting lines."""


@cache
def _canvas(size: tuple[int, int], finer: int) -> "Canvas":
    """Opening a canvas costs as much as many pictures, so a worker keeps its own."""
    from fem_bridge.showing.scenes.canvas import Canvas

    return Canvas((finer * size[0], finer * size[1]), ring=finer * (12 if size == _THIRD else 15))


def panel_picture(panel: PanelRecord, field: PanelField) -> bytes:
    """A PNG of the utilisation, with the hot spot ringed, the largest stress and the deflection."""
    choices = (Choice(), _largest_stress(panel, field), Choice("deflection"))
    scenes = [panel_scene(panel, field, choice) for choice in choices]
    title = f"{panel.name}, seen from inboard"
    return png(_with_palette(_sheet(title, scenes, _THIRD, ("x", "y")), scenes))


def _largest_stress(panel: PanelRecord, field: PanelField) -> Choice:
    regular = regular_points(panel, field)

    def size(layer: tuple[int, str, str]) -> float:
        return float(np.nanmax(np.abs(field.arrays[ply_stress_array(*layer)][regular]), initial=0))

    ply, face, stress = max(product(range(1, field.ply_count + 1), FACES, STRESSES), key=size)
    return Choice(stress, ply, face)


def hull_picture(title: str, scene: Scene) -> bytes:
    return png(_sheet(title, [scene], _WHOLE, ()))


def structure_picture(title: str, scene: Scene) -> bytes:
    return png(_sheet(title, [scene], _WHOLE, (), _FINER))


def grillage_picture(grillage: GrillageRecord, field: GrillageField, name: str) -> bytes:
    """A PNG of the field of that name, with the bays and spans labelled."""
    scene = grillage_scene(grillage, field, Choice(name))
    image = _sheet(f"{grillage.name}, seen from inboard", [scene], _WHOLE, ("x", "y"), _FINER)
    return png(_with_shaded_palette(image, scene))


def _drawn(scene: Scene, size: tuple[int, int], height: int, finer: int) -> Image.Image:
    canvas, width = _canvas(size, finer), size[0]
    lines = tuple(replace(each, width=finer * each.width) for each in scene.lines)
    canvas.draw(replace(scene, lines=lines))
    across, down = finer * _MARGIN, finer * _RING_ROOM
    canvas.look(scene, (across, down, finer * width - across, finer * height - down))
    return canvas.pixels().reduce(finer).crop((0, 0, width, height))


def _sheet(
    title: str, scenes: list[Scene], size: tuple[int, int], axes: tuple[str, ...], finer: int = 1
) -> Image.Image:
    width, most = size
    inner = width - 2 * _MARGIN
    across, upright = np.ptp(scenes[0].drawn_points @ scenes[0].axes[:2].T, axis=0)
    height = min(most, round(inner * upright / across) + 2 * _RING_ROOM)
    notes = [[ln for note in s.notes for ln in wrapped(note, _LETTER, inner)] for s in scenes]
    top, foot = 2 * _LETTER, round((5 + 1.4 * max(map(len, notes))) * _LETTER)
    image = Image.new("RGB", (width * len(scenes), top + height + foot), PAPER)
    overlay = Overlay(image, _LETTER)
    for index, scene in enumerate(scenes):
        left = index * width + _MARGIN
        image.paste(_drawn(scene, size, height, finer), (index * width, top))
        overlay.legend(left, left + min(inner, 800), top + height + 0.3 * _LETTER, scene.scale)
        for line, note in enumerate(notes[index]):
            overlay.text(left, top + height + (5.2 + 1.4 * line) * _LETTER, note)
    overlay.text(_MARGIN, _LETTER, title, MUTED, width=image.width - 6 * _MARGIN)
    right, up = scenes[0].axes[:2]
    arrows = {(1, 0): "→", (-1, 0): "←", (0, 1): "↑", (0, -1): "↓"}
    directions = [
        f"{name} {arrows.get((round(right[n]), round(up[n])), '')}" for n, name in enumerate(axes)
    ]
    overlay.text(image.width - _MARGIN, _LETTER, "   ".join(directions), MUTED, anchor="rm")
    return image


def _with_palette(image: Image.Image, scenes: list[Scene]) -> Image.Image:
    """Unlit bands and lettering take few colours, and a palette makes the file far smaller."""
    named = (colour for scene in scenes for colour in (*scene.scale.table, scene.scale.absent))
    colours = [ImageColor.getrgb(colour) for colour in named]
    for lettering in (INK, MISS):
        colours += np.linspace(ImageColor.getrgb(lettering), (255,) * 3, 16, dtype=int).tolist()
    palette = Image.new("P", (1, 1))
    palette.putpalette([part for colour in dict.fromkeys(map(tuple, colours)) for part in colour])
    return image.quantize(palette=palette, dither=Image.Dither.NONE)


def _with_shaded_palette(image: Image.Image, scene: Scene) -> Image.Image:
    """The legend keeps its exact colours, and the lit ones share the rest of the palette."""
    exact = [ImageColor.getrgb(colour) for colour in dict.fromkeys((*scene.scale.table, PAPER))]
    free = 256 - len(exact)
    reduced = image.quantize(free, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    weights = np.array([1 << 16, 1 << 8, 1])
    indices, codes = np.array(reduced), np.asarray(image) @ weights
    for index, colour in enumerate(exact, start=free):
        indices[codes == weights @ colour] = index
    shared = np.resize(reduced.getpalette() or [], 3 * free)
    paletted = Image.fromarray(indices)
    paletted.putpalette([*shared.tolist(), *np.ravel(exact).tolist()])
    return paletted


def png(image: Image.Image) -> bytes:
    buffer = io.BytesIO()
    image.save(buffer, "PNG", compress_level=6)
    return buffer.getvalue()
