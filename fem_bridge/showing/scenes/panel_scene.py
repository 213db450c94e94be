"""One field of one panel, as a scene."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analytic import figures
from fem_bridge.document.arrays import RESULTANTS, STRESSES, mode_array
from fem_bridge.document.methods import FemRecord
from fem_bridge.document.panels import PanelRecord
from fem_bridge.palette import ACCENT, INK, MISS
from fem_bridge.showing.scenes.quantities import UTILISATION, heading, quantities, values_of
from fem_bridge.showing.scenes.scales import Scale, ply_scale, utilisation_scale, value_scale
from fem_bridge.showing.scenes.scene import Lines, Mark, PaintedSurface, Scene
from fem_bridge.storing.stored_fields import PanelField
from meshing.arrays import Floats, unit

_WARP_SHARE = 0.07
"""Of the panel's diagonal: how far its most displaced point is drawn from its place."""
MESH_COLOUR = "#9fb0bf"
SAME_MARGIN = 0.995


@dataclass(frozen=True)
class Choice:
    """What to show. `probe` is the number of a point.

    Plies and faces are a panel's. `pattern`, which counts from 1, is a grillage's.
    """

    field: str = UTILISATION
    ply: int | None = None
    face: str = "wet"
    warp: bool = False
    mesh: bool = False
    probe: int | None = None
    pattern: int | None = None
    labels: bool = True
    see_through: bool = True
    """Of a hull that has a structure."""


def panel_scene(panel: PanelRecord, field: PanelField, choice: Choice) -> Scene:
    """A mode is always drawn warped by its own shape."""
    fem = panel.methods.fem
    values = values_of(field, choice.field, choice.ply, choice.face)
    has_peaks = choice.field in (UTILISATION, *STRESSES, *RESULTANTS)
    regular = values[regular_points(panel, field)] if has_peaks else values
    notes = list(_notes(fem, field, choice, regular))
    if choice.field == UTILISATION and not choice.ply:
        notes += _margin_if_lower(panel)
    if has_peaks and fem.singularities:
        notes.append("Figures leave out the singular points")
    if np.isnan(values).any():
        notes.append("Grey: the laminate has no such ply")
    points, axes, is_mode = field.points, field.axes, choice.field in field.modes
    if is_mode or choice.warp:
        moved = field.arrays[mode_array(choice.field) if is_mode else "displacement_mm"]
        times = exaggeration(moved, _WARP_SHARE * field.size)
        points, axes = points + times * moved, oblique(axes)
        if not is_mode:
            notes.append(f"Displacements are drawn {figures.short(times)} times their size")
    if choice.field == "governing_ply":  # Between two plies' numbers there is nothing to blend.
        worst = field.arrays[UTILISATION][field.quads].argmax(axis=1)
        surface = PaintedSurface(
            points, field.quads, values[field.quads[np.arange(len(worst)), worst]], True
        )
    else:
        surface = PaintedSurface(points, field.quads, values)
    lines = [Lines(points, field.element_edges, MESH_COLOUR)] if choice.mesh else []
    lines += [Lines(points, edges, INK, 2.0) for edges in field.supports.values()]
    marks = [] if choice.probe is None else [Mark(points[choice.probe], ACCENT)]
    if choice.field == UTILISATION and not choice.ply:
        x, y = fem.hot_spot.x_mm, fem.hot_spot.y_mm
        near = field.nearest(x, y)
        marks.append(Mark(points[near] + (*((x, y) - field.points[near, :2]), 0.0), MISS))
    scale = _scale(field, choice, regular)
    shaded = is_mode or choice.warp
    return Scene((surface,), scale, axes, tuple(lines), tuple(marks), tuple(notes), shaded)


def exaggeration(moved: NDArray[Any], reach: float) -> float:
    """The round multiple that draws the largest of the displacements about `reach` long."""
    largest = float(np.linalg.norm(moved, axis=1).max())
    return float(f"{reach / largest:.2g}") if largest else 1.0


def regular_points(panel: PanelRecord, field: PanelField) -> NDArray[np.bool_]:
    """Those clear of singular points, whose stress depends on the mesh and would set the scale."""
    clear = np.ones(len(field.points), dtype=bool)
    for each in panel.methods.fem.singularities:
        clear &= np.linalg.norm(field.points[:, :2] - each.point, axis=1) >= each.distance_mm
    return clear if clear.any() else ~clear


def oblique(axes: Floats) -> Floats:
    """`axes` turned so that a shape's depth can be seen."""
    right, up, towards = axes
    eye = unit(0.35 * right - 0.8 * up + 0.6 * towards)
    across = unit(np.cross(towards, eye))
    return np.array([across, np.cross(eye, across), eye])


def _scale(field: PanelField, choice: Choice, values: NDArray[Any]) -> Scale:
    title = heading(quantities(field)[choice.field], _layer(choice))
    if choice.field == UTILISATION:
        return utilisation_scale(title)
    if choice.field == "governing_ply":
        return ply_scale(title, field.ply_count, bool((values == 0).any()))
    return value_scale(title, values, is_signed=choice.field in (*STRESSES, *RESULTANTS))


def _layer(choice: Choice) -> str:
    if choice.field == UTILISATION:
        return f"ply {choice.ply}" if choice.ply else "worst check of any ply"
    if choice.field in STRESSES:
        return f"{choice.face} face of {f'ply {choice.ply}' if choice.ply else 'the laminate'}"
    return ""


def _margin_if_lower(panel: PanelRecord) -> Iterator[str]:
    """The field is that of the panel as drawn and held, which may have much more to spare."""
    fem = panel.methods.fem
    own, margin = fem.compliance_factor, panel.compliance_factor
    if own is not None and fem.governing and own * fem.hot_spot.utilisation < SAME_MARGIN:
        name = fem.governing.name.partition(" (")[0].capitalize()
        yield f"{name} governs, with a factor of {figures.factor(own)}"
    if own is not None and margin is not None and margin < own and "route" in panel:
        yield f"The verdict's factor is {figures.factor(margin)}, by {panel.route}"


def _notes(
    fem: FemRecord, field: PanelField, choice: Choice, values: NDArray[Any]
) -> Iterator[str]:
    if choice.field == "buckling":
        yield f"Buckles at {figures.factor(fem.buckling_factor)} times the design load"
        return
    if choice.field in field.modes:
        frequency = fem.frequencies_hz[int(choice.field.rpartition("_")[2]) - 1]
        yield f"{figures.figure(frequency)} Hz, dry: the water's added mass lowers it"
        return
    if choice.field == UTILISATION and not choice.ply:
        spot = fem.hot_spot
        check = spot.check.partition(" (")[0] + (f", ply {spot.ply}" if spot.ply else "")
        worst = figures.utilisation(spot.utilisation)
        yield f"Hot spot {worst} at {place(spot.x_mm, spot.y_mm)}: {check}"
    elif choice.field == UTILISATION:
        yield f"Largest {figures.utilisation(float(np.fmax.reduce(values)))}"
    elif choice.field == "deflection":
        yield f"Largest {figures.figure(fem.max_deflection_mm)} mm; positive inboard"
    elif choice.field != "governing_ply":
        low, high = (figures.figure(float(each.reduce(values))) for each in (np.fmin, np.fmax))
        yield f"From {low} to {high} {quantities(field)[choice.field].unit}"
    if (large := fem.large_deflection) and large.shown_at < 1:
        yield f"Shown at {figures.figure(large.shown_at)} times the design load"


def place(x: float, y: float) -> str:
    return f"({round(x)}, {round(y)}) mm".replace("-", "−")


def readings(field: PanelField, choice: Choice) -> list[tuple[str, str]]:
    """The stored values at the probed point."""
    if choice.probe is None:
        return []
    known = quantities(field)

    def value(name: str) -> float:
        return float(values_of(field, name, choice.ply, choice.face)[choice.probe])

    rows = [
        ("x, y", place(*field.points[choice.probe, :2])),
        (
            f"Utilisation{f', ply {choice.ply}' if choice.ply else ''}",
            figures.utilisation(value(UTILISATION)),
        ),
        ("Governing ply", str(int(value("governing_ply")) or "wrinkling")),
    ]
    for name in ("deflection", *STRESSES, *RESULTANTS):
        title = known[name].title + (f", {choice.face}" if name in STRESSES else "")
        rows.append((title, f"{figures.figure(value(name))} {known[name].unit}"))
    return rows
