"""An SVG drawing of where a hull's panels are, and of how each was measured."""

import math
from collections.abc import Iterator, Mapping

import numpy as np
import shapely

from fem_bridge.building.hull.framing import Framing
from fem_bridge.palette import ACCENT, INK, MISS, MUTED, PAPER, RULE, WASH
from fem_bridge.storing.structure_drawing import StructureDrawing
from fem_bridge.storing.svg_elements import MARGIN, WIDTH, group, path, text
from meshing.arrays import Floats
from meshing.hull.cutting import Part
from meshing.hull.measuring import Dimension
from meshing.hull.panelling import HullPanel, Panelling
from meshing.hull.plates import FittedPlate
from meshing.hull.skin import CORNER

_COLUMNS = 6
_CELL, _CELL_HEIGHT, _FIGURE_HEIGHT = (WIDTH - 2 * MARGIN) / _COLUMNS, 190, 122
_BEYOND_THE_HULL, _MOST_LABELS = 0.3, 30
_STYLE = (
    f"text{{font:12px sans-serif;fill:{INK}}} .title{{font-size:15px;font-weight:bold}}"
    f".name{{font-size:10px;text-anchor:middle}} .bold{{font-weight:bold}} .note{{fill:{MUTED}}}"
    f"text.b{{fill:{MISS}}} text.l{{fill:{ACCENT}}} path,circle{{fill:none;stroke:{INK}}}"
    f"path.plate{{fill:{WASH}}} path.b{{stroke:{MISS};stroke-width:2}}"
    f"path.l{{stroke:{ACCENT};stroke-width:2}} circle{{stroke:{MUTED};stroke-width:.6}}"
    f"path.left{{fill:{MISS};fill-opacity:.18;fill-rule:evenodd;stroke:{MISS}}}"
    f"path.dashed{{stroke:{MUTED};stroke-dasharray:4 3}} path.faint{{stroke:{RULE}}}"
)
_LEGEND = (
    "Each panel is laid flat and seen from the water, with 0° running across the page. The dashed "
    "rectangle has its area, and the width of the largest circle inside it.",
    "b and l are that rectangle's sides as chords. Each camber c is the rise at the middle of its "
    "line, positive towards the water. Sizes are in mm.",
)
# Rows: the boat's direction that runs to the right of the page, and the one that runs up it.
_VIEWS = {
    "Shell, from the side": (Part.SHELL, [[1, 0, 0], [0, 0, 1]]),
    "Shell, in plan": (Part.SHELL, [[1, 0, 0], [0, 1, 0]]),
    "Deck": (Part.DECK, [[1, 0, 0], [0, 1, 0]]),
    "Transom, from aft": (Part.TRANSOM, [[0, -1, 0], [0, 0, 1]]),
}


def measuring_drawing(
    panelling: Panelling, left_out: Mapping[str, Floats], framing: Framing | None
) -> str:
    """`left_out` has the triangles (n, 3, 3) of each part of the file that is not plating."""
    parts, top = [], float(MARGIN)
    structure = StructureDrawing(framing, panelling) if framing else None
    if left_out:
        views, height = _parts_views(panelling.skin.corners, left_out)
        title = text(MARGIN, top + 10, "Left out of the check, in red", "title")
        parts += [title, group(MARGIN, top + 24, views)]
        top += height + 48
    if structure:
        key, height = structure.key()
        parts.append(group(MARGIN, top, key))
        top += height
    for title, (part, directions) in _VIEWS.items():
        if any(panel.part is part for panel in panelling.panels):
            view, height = _view(panelling, part, np.array(directions, float), structure)
            parts += [text(MARGIN, top + 10, title, "title"), group(MARGIN, top + 24, view)]
            top += height + 48
    for title, items, height in structure.measures() if structure else ():
        parts += [text(MARGIN, top + 10, title, "title"), group(MARGIN, top + 24, items)]
        top += height + 48
    parts.append(text(MARGIN, top + 10, "How each panel was measured", "title"))
    parts += [text(MARGIN, top + 30 + 16 * n, line, "note") for n, line in enumerate(_LEGEND)]
    top += 64
    for number, panel in enumerate(panelling.panels):
        row, column = divmod(number, _COLUMNS)
        parts.append(group(MARGIN + column * _CELL, top + row * _CELL_HEIGHT, _card(panel)))
    height = round(top + math.ceil(len(panelling.panels) / _COLUMNS) * _CELL_HEIGHT)
    style = _STYLE + (structure.style if structure else "")
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height}" '
        f'width="{WIDTH}" height="{height}"><style>{style}</style>'
        f'<rect width="100%" height="100%" fill="{PAPER}"/>\n' + "\n".join(parts) + "</svg>\n"
    )


def _parts_views(hull: Floats, left_out: Mapping[str, Floats]) -> tuple[list[str], float]:
    """The hull and those parts from the side and in plan. What lies far from it is cropped."""
    low, high = hull.min(axis=(0, 1)), hull.max(axis=(0, 1))
    reach = (high - low)[0] * _BEYOND_THE_HULL
    every = np.vstack([hull, *left_out.values()])
    low, high = (
        np.maximum(every.min(axis=(0, 1)), low - reach),
        np.minimum(every.max(axis=(0, 1)), high + reach),
    )
    scale, items, top = (WIDTH - 2 * MARGIN) / (high - low)[0], [], 0.0
    for axis in (2, 1):
        width, height = scale * (high - low)[[0, axis]]
        view, labelled = [], list[Floats]()
        for name, triangles in [*left_out.items(), ("", hull)]:
            page = (triangles[..., [0, axis]] - (low[0], high[axis])) * (scale, -scale)
            shadow = shapely.clip_by_rect(_shadow(page), 0, 0, width, height)
            rings = shapely.get_rings(shapely.get_parts(shadow)).tolist()
            view.append(path("left" if name else "", *map(shapely.get_coordinates, rings)))
            if name and rings:
                at = shapely.get_coordinates(shadow.representative_point())[0]
                at = at.clip((40, 10), (width - 40, height))
                while any((np.abs(at - other) < (90, 12)).all() for other in labelled):
                    at[1] += 12
                if len(labelled) < _MOST_LABELS:
                    labelled.append(at)
                    view.append(text(at[0], at[1], name, "name bold"))
        items.append(group(0, top, view))
        top += height + 20
    return items, top


def _shadow(triangles: Floats) -> shapely.Geometry:
    """Of triangles on the page, to about a pixel, which keeps a fine mesh quick to draw."""
    coarse = np.unique(triangles.round(), axis=0)
    covered = shapely.convex_hull(shapely.multipoints(coarse))
    return shapely.union_all(shapely.buffer(covered, 0.6, quad_segs=1)).simplify(0.7)


def _view(
    panelling: Panelling, part: Part, directions: Floats, structure: StructureDrawing | None
) -> tuple[list[str], float]:
    """The supports of one part of the hull, and the names of the panels that face the viewer."""
    skin, eye = panelling.skin, np.abs(np.cross(*directions))
    is_shown = np.array([panel.part is part for panel in panelling.panels] + [False])
    shown = is_shown[panelling.owners] & ((skin.centres[:, 1] > 0) | (eye[1] == 0))
    is_support = skin.marks.ravel() >= CORNER
    on_centreline = (np.abs(skin.points[[skin.starts, skin.ends], 1]) < 1).all(axis=0)
    to_page = directions.T * (1, -1) * (WIDTH - 2 * MARGIN) / skin.size
    seen = skin.corners[shown].reshape(-1, 3) @ to_page
    corner, size = seen.min(axis=0), np.ptp(seen, axis=0)
    items = []
    for style, chosen in (("faint", on_centreline & (eye[1] > 0)), ("", is_support)):
        sides = skin.once(np.flatnonzero(chosen & np.repeat(shown, 3)))
        ends = np.stack([skin.along(sides, end) for end in (0.0, 1.0)], axis=1)
        items.append(path(style, *(ends @ to_page - corner)))
    if directions[1, 2] and 0 < -corner[1] < size[1]:
        items.append(path("dashed", np.array([[0, -corner[1]], [size[0], -corner[1]]])))
    names = []
    for number, panel in enumerate(panelling.panels):
        own = shown & (panelling.owners == number)
        if own.any() and not (eye[1] and panel.name.endswith(("S", "C"))):
            facing = np.average(np.abs(skin.normals[own] @ eye), weights=skin.areas[own])
            if facing > 0.55:
                x, y = panel.whole.centre @ to_page - corner
                names.append((x, y, panel.name))
    if structure:
        items += structure.on_view(part, eye, to_page, corner, names)
    return items + [text(x, y + 3, name, "name") for x, y, name in names], float(size[1])


def _card(panel: HullPanel) -> list[str]:
    items = [
        text(0, 12, panel.name, "bold"),
        text(70, 12, f"{panel.whole.area / 1e6:.3f} m²", "note"),
    ]
    if not panel.plate:
        return [*items, text(0, 40, "Could not be measured", "note")]
    measures = panel.plate.measures
    for row, (name, side) in enumerate((("b", measures.short), ("l", measures.long))):
        label = f"{name} {side.chord:.0f}, c {round(side.camber, 1) + 0:.1f}"
        items.append(text(0, _FIGURE_HEIGHT + 36 + 14 * row, label, name))
    if panel.plate.ignored_cambers:
        items.append(text(96, _FIGURE_HEIGHT + 36, "judged as flat", "note"))
    return [*items, group(0, 20, list(_figure(panel.plate)))]


def _figure(plate: FittedPlate) -> Iterator[str]:
    measures, flat = plate.measures, plate.measures.development.of
    across, along = (_half_side(side) for side in (measures.short, measures.long))
    box = np.array(
        [across + along, across - along, -across - along, along - across, across + along]
    )
    rim = measures.outline
    extent = np.vstack([rim, box])
    # Page y runs down, so a plan whose z points inboard is seen from the water as it stands.
    low, size = extent.min(axis=0), np.ptp(extent, axis=0)
    scale = float((np.array([_CELL - 20, _FIGURE_HEIGHT]) / size).min())
    holes = [flat(shapely.get_coordinates(hole.outline.polygon)) for hole in plate.shape.holes]
    yield path("plate", (rim - low) * scale)
    yield path("", *((hole - low) * scale for hole in holes))
    yield path("dashed", (box - low) * scale)
    x, y = (measures.circle_centre - low) * scale
    yield f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{measures.circle_radius * scale:.1f}"/>'
    yield path("l", (flat(measures.long.line) - low) * scale)
    yield path("b", (flat(measures.short.line) - low) * scale)


def _half_side(side: Dimension) -> Floats:
    direction = side.line[1] - side.line[0]
    return np.asarray(direction / np.linalg.norm(direction) * side.girth / 2)
