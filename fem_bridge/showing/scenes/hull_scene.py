"""The whole hull as a scene: one colour for each panel, or the panels' own fields laid on it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from analytic.figures import factor
from fem_bridge.document.panels import PanelRecord
from fem_bridge.palette import INK, VERDICT_COLOURS, Colour
from fem_bridge.showing.scenes import scales
from fem_bridge.showing.scenes.quantities import OF_THE_HULL, UTILISATION, heading
from fem_bridge.showing.scenes.scene import Lines, PaintedSurface, Scene
from fem_bridge.storing.stored_fields import HullField, PanelField
from meshing.arrays import Floats, Indices, unit
from meshing.cells import border

_LINES_ON_FIELDS: Colour = "#f4f6f8"
_HELD_FIELDS = (UTILISATION, "utilisation_fem", "compliance_fem")
_MIRROR = np.array([1.0, -1.0, 1.0])


@dataclass(frozen=True, eq=False)
class HullScene:
    """`owners` gives, for each surface of the scene, the panel that each cell belongs to, or -1."""

    scene: Scene
    owners: tuple[Indices, ...]


def hull_fields(hull: HullField) -> list[str]:
    """Those that have a value on any panel."""
    arrays = {UTILISATION: hull.arrays.get("utilisation_fem"), **hull.arrays}
    found = ((name, arrays.get(name)) for name in OF_THE_HULL)
    return [name for name, values in found if values is not None and not np.isnan(values).all()]


def hull_values(hull: HullField, name: str) -> Floats:
    values = hull.arrays[name].astype(float)
    return np.where(values < 0, np.nan, values) if name == "verdict" else values


def hull_scale(hull: HullField, name: str) -> scales.Scale:
    title = heading(OF_THE_HULL[name])
    if name.startswith(UTILISATION):
        return scales.utilisation_scale(title)
    if name.startswith("compliance"):
        return scales.compliance_scale(title)
    return (
        scales.verdict_scale(title)
        if name == "verdict"
        else scales.value_scale(title, hull.arrays[name])
    )


def hull_scene(
    hull: HullField,
    name: str,
    panels: Sequence[PanelRecord],
    field_of: Callable[[int], PanelField | None],
) -> HullScene:
    """`field_of` is asked for each panel's own field only if that is what is shown."""
    owners = hull.arrays["panel"].astype(np.intp)
    if name == UTILISATION:
        parts = _laid_on(hull, owners, panels, field_of)
    else:
        parts = [
            (PaintedSurface(hull.points, hull.triangles, hull_values(hull, name), True), owners)
        ]
    notes = (
        ["Grey: no value"] if any(np.isnan(surface.values).any() for surface, _ in parts) else []
    )
    lines = [Lines(hull.points, hull.lines, _LINES_ON_FIELDS if name == UTILISATION else INK, 1.5)]
    if name in _HELD_FIELDS and any("route" in panel and panel.route != "FEM" for panel in panels):
        least = min(panel.compliance_factor or np.inf for panel in panels)
        notes.append(f"With the edges held. The verdict's least factor is {factor(least)}")
    if name == UTILISATION and (outlines := _round_open_points(hull)):
        lines += outlines
        notes.append(
            "Colours show stress alone. A red outline fails, and an amber one needs review"
        )
    scene = Scene(
        tuple(surface for surface, _ in parts),
        hull_scale(hull, name),
        _from_below_the_bow(),
        tuple(lines),
        notes=tuple(notes),
        shaded=True,
    )
    return HullScene(scene, tuple(cells for _, cells in parts))


def _round_open_points(hull: HullField) -> list[Lines]:
    """Buckling, a minimum or a doubt can stop a panel whose stresses are low."""
    return [
        Lines(hull.points, border(hull.triangles[hull.arrays["verdict"] == code]), colour, 5.0)
        for code, (verdict, colour) in enumerate(VERDICT_COLOURS.items())
        if verdict != "pass" and code in hull.arrays["verdict"]
    ]


def _laid_on(
    hull: HullField,
    owners: Indices,
    panels: Sequence[PanelRecord],
    field_of: Callable[[int], PanelField | None],
) -> list[tuple[PaintedSurface, Indices]]:
    """The solved panels as one surface, and what is left of the hull as another.

    The field of a panel that was laid flat does not fit the hull, so its peak colours all of it.
    """
    points, quads, values, cells_of, count = [], [], [], [], 0
    peaks = np.full(len(owners), np.nan)
    for index, panel in enumerate(panels):
        if "hull" not in panel or not (field := field_of(index)):
            continue
        placed = panel.hull
        if placed.get("laid_flat"):
            peaks[owners == index] = np.nanmax(field.arrays[UTILISATION])
            continue
        in_boat = placed.origin_mm + field.points @ np.array(placed.axes)
        for copy in (in_boat, in_boat * _MIRROR)[: 2 if placed.mirrored else 1]:
            points.append(copy)
            quads.append(field.quads + count)
            values.append(field.arrays[UTILISATION])
            cells_of.append(np.full(len(field.quads), index))
            count += len(copy)
    parts = []
    if points:
        solved = PaintedSurface(np.vstack(points), np.vstack(quads), np.concatenate(values))
        parts.append((solved, np.concatenate(cells_of)))
    rest = ~np.isin(owners, [cells[0] for cells in cells_of])
    if rest.any():
        bare = PaintedSurface(hull.points, hull.triangles[rest], peaks[rest], True)
        parts.append((bare, owners[rest]))
    return parts


def _from_below_the_bow() -> Floats:
    eye = unit(np.array([0.4, -0.72, -0.56]))
    right = unit(np.cross([0.0, 0.0, 1.0], eye))
    return np.array([right, np.cross(eye, right), eye])
