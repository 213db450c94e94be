"""Scenes drawn by PyVista and VTK. Import it only to draw: it is slow to load."""

from collections.abc import Callable
from typing import Any, cast

import numpy as np
import pyvista as pv
from PIL import Image
from vtkmodules.vtkCommonCore import vtkLogger, vtkLookupTable
from vtkmodules.vtkFiltersSources import vtkDiskSource
from vtkmodules.vtkRenderingCore import (
    vtkActor,
    vtkActor2D,
    vtkCellPicker,
    vtkCoordinate,
    vtkImageMapper,
    vtkPolyDataMapper,
    vtkPolyDataMapper2D,
    vtkRenderer,
)

from fem_bridge.palette import INK, PAPER, Colour
from fem_bridge.showing.scenes.legend import Box
from fem_bridge.showing.scenes.overlay import tag_image
from fem_bridge.showing.scenes.scales import Scale
from fem_bridge.showing.scenes.scene import Lines, Mark, PaintedSurface, Scene, Tag
from meshing.arrays import Floats

_CLICK_SLACK = 4
"""Pixels that the pointer may move between press and release, and still be a click."""
_TAG_LETTER = 1.15
"""In radii of a ring."""


class Canvas:
    """A window, on screen or off, that shows one scene at a time under one overlay."""

    def __init__(self, size: tuple[int, int], on_screen: bool = False, ring: float = 11) -> None:
        if not on_screen:  # VTK warns of each way of drawing that it tries before one works.
            vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_ERROR)
        theme = pv.themes.DocumentTheme()
        theme.anti_aliasing = None
        self._plotter: Any = pv.Plotter(
            off_screen=not on_screen, notebook=False, window_size=list(size), theme=theme
        )
        self._plotter.set_background(PAPER)
        self._renderer: Any = self._plotter.renderer
        self._window = cast(Any, self._plotter.render_window)
        self._window.SetMultiSamples(4 if on_screen else 0)
        self._ring = ring
        self._props: list[Any] = []
        self._surfaces: list[Any] = []
        self._tags: list[tuple[Any, tuple[int, int]]] = []
        self._renderer.AddObserver("StartEvent", lambda *_: self._hide_crowded_tags())
        self._sheet = _image_actor()
        self._front = vtkRenderer()
        self._front.SetLayer(1)
        self._front.InteractiveOff()
        self._window.SetNumberOfLayers(2)
        self._window.AddRenderer(self._front)
        self._renderer.GetActiveCamera().ParallelProjectionOn()

    @property
    def size(self) -> tuple[int, int]:
        width, height = self._window.GetSize()
        return width, height

    @property
    def has_window(self) -> bool:
        """False where VTK has found no screen, and has fallen back on drawing into memory."""
        return not any(map(self._window.IsA, ("vtkEGLRenderWindow", "vtkOSOpenGLRenderWindow")))

    @property
    def axes(self) -> Floats:
        """Right, up and towards the eye, as the camera stands now."""
        matrix = self._renderer.GetActiveCamera().GetViewTransformMatrix()
        return np.array([[matrix.GetElement(i, j) for j in range(3)] for i in range(3)])

    def draw(self, scene: Scene | None) -> None:
        for prop in self._props:
            self._renderer.RemoveViewProp(prop)
        self._props, self._surfaces, self._tags = [], [], []
        if scene:
            self._surfaces = [
                _surface(surface, scene.scale, scene.shaded) for surface in scene.surfaces
            ]
            rings = [ring for mark in scene.marks for ring in _rings(mark, self._ring)]
            self._tags = [_tag(tag, round(_TAG_LETTER * self._ring)) for tag in scene.tags]
            tags = (actor for actor, _ in self._tags)
            self._props = [
                *self._surfaces,
                *(_lines(each) for each in scene.lines if len(each.pairs)),
                *rings,
                *tags,
            ]
        for prop in self._props:
            self._renderer.AddViewProp(prop)
        self._renderer.ResetCameraClippingRange()

    def _hide_crowded_tags(self) -> None:
        """A tag gives way to an earlier one, until the eye comes near enough to part them."""
        taken = np.empty((0, 4))
        for actor, size in self._tags:
            low = np.array(actor.GetPositionCoordinate().GetComputedViewportValue(self._renderer))
            overlaps = (low < taken[:, 2:]).all(axis=1) & (low + size > taken[:, :2]).all(axis=1)
            actor.SetVisibility(not overlaps.any())
            if not overlaps.any():
                taken = np.vstack([taken, [*low, *(low + size)]])

    def look(self, scene: Scene, frame: Box) -> None:
        """Set the camera so that the scene fills `frame`, a part of the window."""
        seen = scene.drawn_points @ scene.axes.T
        low, high = seen.min(axis=0), seen.max(axis=0)
        left, top, right, bottom = frame
        width, height = self.size
        per_pixel = max((high - low)[:2] / (max(right - left, 1), max(bottom - top, 1)))
        centre = (low + high) / 2 @ scene.axes
        camera = self._renderer.GetActiveCamera()
        camera.SetFocalPoint(*centre)
        camera.SetPosition(*(centre + 2 * np.linalg.norm(high - low) * scene.axes[2]))
        camera.SetViewUp(*scene.axes[1])
        camera.SetParallelScale(per_pixel * height / 2)
        camera.SetWindowCenter(1 - (left + right) / width, (top + bottom) / height - 1)
        self._renderer.ResetCameraClippingRange()
        self._plotter.camera_set = True

    def cover(self, overlay: Image.Image) -> None:
        """Lay an RGBA image of the window's size over the scene."""
        _paint(self._sheet, overlay)
        if not self._front.HasViewProp(self._sheet):
            self._front.AddViewProp(self._sheet)

    def pixels(self) -> Image.Image:
        self._window.Render()
        return Image.fromarray(pv.image_from_window(self._window, ignore_alpha=True))

    def pick(self, x: float, y: float) -> tuple[int, int, Floats] | None:
        """The surface, the cell and the point under a pixel."""
        opacities = [actor.GetProperty().GetOpacity() for actor in self._surfaces]
        layers = sorted({1.0, *opacities}, reverse=True)
        # A flat bar seen edge on would be hard to hit.
        slack = [(1.0, _CLICK_SLACK / float(np.hypot(*self.size)))] * (len(layers) > 1)
        for layer, tolerance in [(layers[0], 1e-4), *slack, *((each, 1e-4) for each in layers[1:])]:
            picker = vtkCellPicker()
            picker.SetTolerance(tolerance)
            picker.PickFromListOn()
            for actor, opacity in zip(self._surfaces, opacities, strict=True):
                if opacity == layer:
                    picker.AddPickList(actor)
            if picker.Pick(x, self.size[1] - 1 - y, 0, self._renderer):
                surface = self._surfaces.index(picker.GetActor())
                return surface, picker.GetCellId(), np.array(picker.GetPickPosition())
        return None

    def name(self, title: str) -> None:
        self._plotter.title = title
        self._window.SetWindowName(title)

    def refresh(self) -> None:
        self._window.Render()

    def run(
        self,
        on_key: Callable[[str], None],
        on_click: Callable[[int, int], None],
        on_wheel: Callable[[int, int, int], bool],
        on_move: Callable[[], None],
    ) -> None:
        """Show the window until it is closed.

        `on_wheel` takes a pixel and the turn, and says if it has used it. `on_move` is called when
        the window's size or the camera has changed.
        """
        plotter = self._plotter
        interactor = plotter.iren.interactor
        plotter.iren.clear_key_event_callbacks()
        plotter.enable_trackball_style()
        style = interactor.GetInteractorStyle()
        pressed = [0, 0]

        def pointer() -> tuple[int, int]:
            x, y = interactor.GetEventPosition()
            return x, self.size[1] - 1 - y

        def key(*_: object) -> None:
            if (name := interactor.GetKeySym()) in ("q", "Escape"):
                interactor.TerminateApp()
            else:
                on_key(name)

        def press(*_: object) -> None:
            pressed[:] = pointer()

        def release(*_: object) -> None:
            if np.abs(np.subtract(pointer(), pressed)).max() <= _CLICK_SLACK:
                on_click(pressed[0], pressed[1])
            else:
                on_move()

        def wheel(turn: int, zoom: Callable[[], None]) -> Callable[..., None]:
            return lambda *_: None if on_wheel(*pointer(), turn) else zoom()

        # An observer on the style takes the place of VTK's own response, such as its letter keys.
        style.AddObserver("CharEvent", lambda *_: None)
        style.AddObserver("MouseWheelForwardEvent", wheel(-1, style.OnMouseWheelForward))
        style.AddObserver("MouseWheelBackwardEvent", wheel(1, style.OnMouseWheelBackward))
        style.AddObserver("LeftButtonReleaseEvent", release)
        interactor.AddObserver("LeftButtonPressEvent", press)
        # VTK reports a press soon after another as a double click, wherever the two are.
        interactor.AddObserver(
            "LeftButtonDoubleClickEvent", lambda *_: interactor.InvokeEvent("LeftButtonPressEvent")
        )
        interactor.AddObserver("KeyPressEvent", key)
        interactor.AddObserver("ConfigureEvent", lambda *_: on_move())
        interactor.Initialize()  # Else the window shows for a while before it takes clicks.
        plotter.show(title=plotter.title)

    def close(self) -> None:
        self._plotter.close()


def _rgb(colour: Colour) -> tuple[float, float, float]:
    return pv.Color(colour).float_rgb


def _actor(data: Any) -> Any:
    mapper = vtkPolyDataMapper()
    mapper.SetInputData(data)
    actor = vtkActor()
    actor.SetMapper(mapper)
    return actor


def _image_actor() -> Any:
    mapper = vtkImageMapper()
    mapper.SetColorWindow(255)
    mapper.SetColorLevel(127.5)
    actor = vtkActor2D()
    actor.SetMapper(mapper)
    return actor


def _paint(actor: Any, picture: Image.Image) -> None:
    image = pv.ImageData(dimensions=(*picture.size, 1))
    image.point_data["colours"] = np.asarray(picture)[::-1].reshape(-1, 4)
    actor.GetMapper().SetInputData(image)


def _tag(tag: Tag, letter: int) -> tuple[Any, tuple[int, int]]:
    """An actor that is centred on the tag's point, and its size in pixels."""
    actor, picture, anchor = _image_actor(), tag_image(tag, letter), vtkCoordinate()
    _paint(actor, picture)
    anchor.SetCoordinateSystemToWorld()
    anchor.SetValue(*tag.point)
    corner = actor.GetPositionCoordinate()
    corner.SetReferenceCoordinate(anchor)
    corner.SetValue(-picture.width // 2, -picture.height // 2)
    return actor, picture.size


def _surface(surface: PaintedSurface, scale: Scale, shaded: bool) -> Any:
    cells: Any = surface.cells
    data = pv.PolyData.from_regular_faces(surface.points, cells)
    low, high = scale.low - scale.band, scale.high + scale.band
    values = (
        np.clip(surface.values.astype(float), low, high) if surface.per_cell else surface.values
    )
    (data.cell_data if surface.per_cell else data.point_data)["values"] = values
    table = vtkLookupTable()
    table.SetNumberOfTableValues(len(scale.table))
    for index, colour in enumerate(scale.table):
        table.SetTableValue(index, *_rgb(colour), 1.0)
    table.SetNanColor(*_rgb(scale.absent), 1.0)
    actor = _actor(data)
    mapper, look = actor.GetMapper(), actor.GetProperty()
    mapper.SetLookupTable(table)
    mapper.SetScalarRange(low, high)
    mapper.SetColorModeToMapScalars()
    mapper.InterpolateScalarsBeforeMappingOn()
    # The plating gives way in depth, so that lines which lie in it are seen.
    mapper.SetResolveCoincidentTopologyToPolygonOffset()
    mapper.SetRelativeCoincidentTopologyPolygonOffsetParameters(2.0, 2.0)
    look.SetOpacity(surface.opacity)
    look.SetLighting(shaded)
    if shaded:
        look.SetAmbient(0.78)
        look.SetDiffuse(0.3)
    return actor


def _lines(lines: Lines) -> Any:
    cells = np.column_stack([np.full(len(lines.pairs), 2), lines.pairs]).ravel()
    actor = _actor(pv.PolyData(lines.points, lines=cells))
    actor.PickableOff()
    look = actor.GetProperty()
    look.SetColor(*_rgb(lines.colour))
    look.SetLineWidth(lines.width)
    look.LightingOff()
    return actor


def _rings(mark: Mark, radius: float) -> list[Any]:
    """A coloured ring on a white one on a dark one, which shows on any colour."""
    actors = []
    for colour, width in ((INK, 0.42), (PAPER, 0.34), (mark.colour, 0.15)):
        disc = vtkDiskSource()
        disc.SetInnerRadius(radius * (1 - width))
        disc.SetOuterRadius(radius * (1 + width))
        disc.SetCircumferentialResolution(48)
        disc.Update()
        mapper = vtkPolyDataMapper2D()
        mapper.SetInputData(disc.GetOutput())
        actor = vtkActor2D()
        actor.SetMapper(mapper)
        actor.GetProperty().SetColor(*_rgb(colour))
        actor.GetPositionCoordinate().SetCoordinateSystemToWorld()
        actor.GetPositionCoordinate().SetValue(*mark.point)
        actors.append(actor)
    return actors
