"""One field of one grillage, as a scene: its plating from inboard, with the stiffeners on it."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import ImageColor

from analytic import figures
from fem_bridge.document.arrays import RESULTANTS, mode_array, pattern_utilisation_array
from fem_bridge.document.grillages import BayRecord, GirderRecord, GrillageRecord, SpanRecord
from fem_bridge.palette import ACCENT, INK, MISS, MUTED, VERDICT_COLOURS
from fem_bridge.showing.scenes.panel_scene import (
    MESH_COLOUR,
    SAME_MARGIN,
    Choice,
    exaggeration,
    place,
)
from fem_bridge.showing.scenes.quantities import (
    AXIAL_STRESS,
    BUCKLING,
    OF_ANY_PATTERN,
    UTILISATION,
    heading,
    quantities,
)
from fem_bridge.showing.scenes.scales import Scale, motion_scale, utilisation_scale, value_scale
from fem_bridge.showing.scenes.scene import Lines, Mark, PaintedSurface, Scene, Tag
from fem_bridge.storing.stored_fields import GrillageField
from meshing.arrays import Floats, unit

_FOLDS_ON_DARK = "#c9d3dc"
_WARP_SHARE = 0.025
"""Of the diagonal. As much as a panel's would throw the stiffeners over."""
_STEEPEST_MODE = 0.8
_STAND_OFF = 2.0
"""Thicknesses from a bay's corner, within which its resultants depend on the mesh."""


def grillage_scene(grillage: GrillageRecord, field: GrillageField, choice: Choice) -> Scene:
    """A mode is always drawn warped by its own shape."""
    values, points = _values(grillage, field, choice.field, choice.pattern), field.points
    regular = values[_in_bays(grillage, field)] if choice.field in RESULTANTS else values
    notes = list(_notes(grillage, field, choice, regular))
    if choice.field == BUCKLING:
        points = points + _mode_depth(field) * field.arrays[mode_array(BUCKLING)]
    elif choice.warp:
        moved = _displacement(grillage, field, choice.pattern)
        times = exaggeration(moved, _WARP_SHARE * field.size)
        points, under = points + times * moved, _under(grillage, choice.pattern)
        notes.append(f"Displacements {under} are drawn {figures.short(times)} times their size")
    lines = [Lines(points, field.element_edges, MESH_COLOUR)] if choice.mesh else []
    scale = _scale(grillage, field, choice, regular)
    is_dark = np.mean(ImageColor.getrgb(scale.colour(0.0))) < 128
    lines.append(Lines(points, field.folds, _FOLDS_ON_DARK if is_dark else MUTED))
    lines += [Lines(points, edges, INK, 2.0) for edges in field.supports.values()]
    marks = [] if choice.probe is None else [Mark(points[choice.probe], ACCENT)]
    if choice.field == UTILISATION and not choice.pattern:
        marks.append(Mark(points[values.argmax()], MISS))
    facing = _outwards(grillage, field, int(values.argmax())) if choice.field == BUCKLING else None
    return Scene(
        (PaintedSurface(points, field.quads, values),),
        scale,
        _from_inboard(field.axes, facing),
        tuple(lines),
        tuple(marks),
        tuple(notes),
        shaded=True,
        tags=tuple(_tags(grillage, field, choice, points)) if choice.labels else (),
    )


def grillage_readings(
    grillage: GrillageRecord, field: GrillageField, choice: Choice
) -> list[tuple[str, str]]:
    """The stored values at the probed point."""
    if (point := choice.probe) is None:
        return []
    part, pattern = int(field.parts[point]), int(field.arrays["governing_pattern"][point])
    rows = [
        ("x, y", place(*field.plan[point])),
        ("Bay" if part < len(grillage.bays) else "Span", _parts(grillage)[part].name),
        ("On its", field.wall_at(point)),
        ("Worst utilisation", figures.utilisation(float(field.arrays[UTILISATION][point]))),
        ("Worst pattern", str(pattern)),
        ("Under pattern", str(choice.pattern or 1)),
    ]
    for name, quantity in quantities(field).items():
        if name != BUCKLING and ((choice.pattern or 1) == 1 or name in OF_ANY_PATTERN):
            value = float(_values(grillage, field, name, choice.pattern or 1)[point])
            shown = figures.utilisation(value) if name == UTILISATION else figures.figure(value)
            rows += (
                [] if np.isnan(value) else [(quantity.title, f"{shown} {quantity.unit}".strip())]
            )
    return rows


def _parts(grillage: GrillageRecord) -> tuple[BayRecord | SpanRecord, ...]:
    return (*grillage.bays, *grillage.spans)


def _under(grillage: GrillageRecord, pattern: int | None) -> str:
    return f"under {grillage.patterns[(pattern or 1) - 1].name}"


def _displacement(grillage: GrillageRecord, field: GrillageField, pattern: int | None) -> Floats:
    return field.displacement(grillage.patterns[(pattern or 1) - 1].pressures_kpa)


def _mode_depth(field: GrillageField) -> float:
    """A short buckle is drawn shallower than a long one, or it would be a spike."""
    starts, ends = field.quads.ravel(), np.roll(field.quads, 1, axis=1).ravel()
    rises, runs = (
        np.linalg.norm(each[ends] - each[starts], axis=1)
        for each in (field.arrays[mode_array(BUCKLING)], field.points)
    )
    return min(_WARP_SHARE * field.size, _STEEPEST_MODE / float((rises / runs).max()))


def _values(
    grillage: GrillageRecord, field: GrillageField, name: str, pattern: int | None
) -> NDArray[Any]:
    if name == UTILISATION:
        return field.arrays[pattern_utilisation_array(pattern) if pattern else UTILISATION]
    if name == BUCKLING:  # A web buckles sideways, so no one direction shows every mode.
        return np.asarray(np.linalg.norm(field.arrays[mode_array(name)], axis=1).clip(max=1.0))
    if name == AXIAL_STRESS:
        return field.arrays["axial_stress_mpa"]
    if name in RESULTANTS:  # A wall's are in its own axes, and are not what it is judged on.
        return np.where(field.on_walls, np.nan, field.arrays[name])
    moved = _displacement(grillage, field, pattern)
    return np.asarray((moved * field.arrays["normal"]).sum(axis=1))


def _in_bays(grillage: GrillageRecord, field: GrillageField) -> NDArray[np.bool_]:
    """The points of the free plating that are clear of its corners."""
    clear = field.parts < len(grillage.bays)
    boxes = np.array([(bay.x_mm, bay.y_mm) for bay in grillage.bays])[field.parts[clear]]
    from_corner = np.abs(field.plan[clear, :, None] - boxes).min(axis=2)
    clear[clear] = np.linalg.norm(from_corner, axis=1) >= _STAND_OFF * grillage.thickness_mm
    return clear if clear.any() else ~field.on_walls


def _stiffener_of(grillage: GrillageRecord, span: SpanRecord) -> GirderRecord:
    return next(each for each in grillage.stiffeners if each.name == span.stiffener)


def _outwards(grillage: GrillageRecord, field: GrillageField, point: int) -> Floats | None:
    """The side from which a point can be seen, if it is on one of a top hat's two webs."""
    part = _parts(grillage)[field.parts[point]]
    if not (isinstance(part, SpanRecord) and field.wall_at(point) == "web"):
        return None
    stiffener = _stiffener_of(grillage, part)
    across = int(stiffener.along == "b")
    return np.asarray(np.eye(3)[across] * round(field.plan[point, across] - stiffener.at_mm))


def _from_inboard(axes: Floats, facing: Floats | None) -> Floats:
    """Steep enough to see into every bay, and aslant enough to see the webs both ways."""
    right, up, towards = axes
    sideways = 0.24 * right - 0.68 * up
    if facing is not None and sideways @ facing < 0:
        sideways -= 2 * (sideways @ unit(facing)) * unit(facing)
    eye = unit(sideways + 0.7 * towards)
    across = unit(np.cross(towards, eye))
    return np.array([across, np.cross(eye, across), eye])


def _scale(
    grillage: GrillageRecord, field: GrillageField, choice: Choice, values: NDArray[Any]
) -> Scale:
    quantity = quantities(field)[choice.field]
    if choice.field == BUCKLING:
        return motion_scale(heading(quantity, "share of its largest motion"))
    if choice.field == UTILISATION and not choice.pattern:
        return utilisation_scale(heading(quantity, "worst of all load patterns"))
    title = heading(quantity, _under(grillage, choice.pattern))
    if choice.field == UTILISATION:
        return utilisation_scale(title)
    return value_scale(title, values, is_signed=choice.field != "deflection")


def _notes(
    grillage: GrillageRecord, field: GrillageField, choice: Choice, values: NDArray[Any]
) -> Iterator[str]:
    if choice.field == BUCKLING:
        if mode := grillage.buckling:
            factor = figures.factor(grillage.buckling_factor)
            yield f"Buckles at {factor} times the design load, under {mode.pattern}: {mode.kind}"
    elif choice.field == UTILISATION:
        point = int(values.argmax())
        worst, part = float(values[point]), _parts(grillage)[field.parts[point]]
        found = f"{figures.utilisation(worst)} in the {field.wall_at(point)} of {part.name}"
        if choice.pattern:
            yield f"Largest {found}"
            return
        under = _under(grillage, int(field.arrays["governing_pattern"][point]))
        yield f"Hot spot {found}, at {place(*field.plan[point])}, {under}"
        yield from _margin_if_lower(grillage, worst)
        if choice.labels and not choice.warp:  # The note on the warp takes its line.
            colours = "" if grillage.verdict == "pass" else ". Red fails, and amber needs review"
            yield f"Labels give the worst of each bay and span{colours}"
    else:
        low, high = (figures.figure(float(each.reduce(values))) for each in (np.fmin, np.fmax))
        yield f"From {low} to {high} {quantities(field)[choice.field].unit}" + {
            "deflection": "; positive inboard",
            AXIAL_STRESS: " in each wall's stiffest ply, linearised. The plating is grey",
        }.get(choice.field, " in the bays, clear of their corners. The stiffeners are grey")


def _margin_if_lower(grillage: GrillageRecord, utilisation: float) -> Iterator[str]:
    """The colours show linear stress alone, which may have much more to spare."""
    margin, check = grillage.compliance_factor, grillage.governing
    if check and margin is not None and margin * utilisation < SAME_MARGIN:
        cause = check.name.partition(" (")[0]
        yield f"The verdict's factor is {figures.factor(margin)}, by {cause}"


def _tags(
    grillage: GrillageRecord, field: GrillageField, choice: Choice, points: Floats
) -> Iterator[Tag]:
    """The parts with the least margin come first, since a crowded tag gives way to an earlier."""
    parts, worst = _parts(grillage), field.arrays[UTILISATION]
    for number, part in sorted(enumerate(parts), key=lambda each: each[1].compliance_factor or 0):
        if not len(own := np.flatnonzero(field.parts == number)):
            continue
        figure = ""
        if choice.field == UTILISATION and not choice.pattern:
            figure = figures.utilisation(float(worst[own].max()))
        elif choice.field != BUCKLING and number < len(grillage.bays):
            kpa = grillage.patterns[(choice.pattern or 1) - 1].pressures_kpa[number]
            figure = f"{figures.figure(kpa)} kPa" if kpa else ""
        colour = None if part.verdict == "pass" else VERDICT_COLOURS[part.verdict]
        at = field.topmost(own, *_tag_place(grillage, part))
        yield Tag(points[at], part.name, figure, colour)


def _tag_place(grillage: GrillageRecord, part: BayRecord | SpanRecord) -> tuple[float, float]:
    """A span's is near a quarter point, where it hides neither the ends nor the middle."""
    if isinstance(part, BayRecord):
        return sum(part.x_mm) / 2, sum(part.y_mm) / 2
    stiffener, station = _stiffener_of(grillage, part), 0.78 * part.from_mm + 0.22 * part.to_mm
    return (station, stiffener.at_mm) if stiffener.along == "b" else (stiffener.at_mm, station)
