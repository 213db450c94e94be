"""An SVG drawing of where a hull's panels are, and of how each was measured."""

import math
from collections.abc import Iterator, Mapping

import numpy as np
import shapely

from fem_bridge.palette import ACCENT, INK, MISS, MUTED, PAPER, RULE, WASH
from meshing.arrays import Floats
from meshing.hull.cutting import Part
from meshing.hull.measuring import Dimension
from meshing.hull.panelling import HullPanel, Panelling
from meshing.hull.plates import FittedPlate
from meshing.hull.skin import CORNER

_WIDTH, _MARGIN, _COLUMNS = 1200, 24, 6
_CELL, _CELL_HEIGHT, _FIGURE_HEIGHT = (_WIDTH - 2 * _MARGIN) / _COLUMNS, 190, 122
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


def measuring_drawing(panelling: Panelling, left_out: Mapping[str, Floats]) -> str:
    """`left_out` has the triangles (n, 3, 3) of each part of the file that is not plating."""
    parts, top = [], float(_MARGIN)
    if left_out:
        views, height = _parts_views(panelling.skin.corners, left_out)
        title = _text(_MARGIN, top + 10, "Left out of the check, in red", "title")
        parts += [title, _group(_MARGIN, top + 24, views)]
        top += height + 48
    for title, (part, directions) in _VIEWS.items():
        if any(panel.part is part for panel in panelling.panels):
            view, height = _view(panelling, part, np.array(directions, float))
            parts += [_text(_MARGIN, top + 10, title, "title"), _group(_MARGIN, top + 24, view)]
            top += height + 48
    parts.append(_text(_MARGIN, top + 10, "How each panel was measured", "title"))
    parts += [_text(_MARGIN, top + 30 + 16 * n, line, "note") for n, line in enumerate(_LEGEND)]
    top += 64
    for number, panel in enumerate(panelling.panels):
        row, column = divmod(number, _COLUMNS)
        parts.append(_group(_MARGIN + column * _CELL, top + row * _CELL_HEIGHT, _card(panel)))
    height = round(top + math.ceil(len(panelling.panels) / _COLUMNS) * _CELL_HEIGHT)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {height}" '
        f'width="{_WIDTH}" height="{height}"><style>{_STYLE}</style>'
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
    scale, items, top = (_WIDTH - 2 * _MARGIN) / (high - low)[0], [], 0.0
    for axis in (2, 1):
        width, height = scale * (high - low)[[0, axis]]
        view, labelled = [], list[Floats]()
        for name, triangles in [*left_out.items(), ("", hull)]:
            page = (triangles[..., [0, axis]] - (low[0], high[axis])) * (scale, -scale)
            shadow = shapely.clip_by_rect(_shadow(page), 0, 0, width, height)
            rings = shapely.get_rings(shapely.get_parts(shadow)).tolist()
            view.append(_path("left" if name else "", *map(shapely.get_coordinates, rings)))
            if name and rings:
                at = shapely.get_coordinates(shadow.representative_point())[0]
                at = at.clip((40, 10), (width - 40, height))
                while any((np.abs(at - other) < (90, 12)).all() for other in labelled):
                    at[1] += 12
                if len(labelled) < _MOST_LABELS:
                    labelled.append(at)
                    view.append(_text(at[0], at[1], name, "name bold"))
        items.append(_group(0, top, view))
        top += height + 20
    return items, top


def _shadow(triangles: Floats) -> shapely.Geometry:
    """Of triangles on the page, to about a pixel, which keeps a fine mesh quick to draw."""
    coarse = np.unique(triangles.round(), axis=0)
    covered = shapely.convex_hull(shapely.multipoints(coarse))
    return shapely.union_all(shapely.buffer(covered, 0.6, quad_segs=1)).simplify(0.7)


def _view(panelling: Panelling, part: Part, directions: Floats) -> tuple[list[str], float]:
    """The supports of one part of the hull, and the names of the panels that face the viewer."""
    skin, eye = panelling.skin, np.abs(np.cross(*directions))
    is_shown = np.array([panel.part is part for panel in panelling.panels] + [False])
    shown = is_shown[panelling.owners] & ((skin.centres[:, 1] > 0) | (eye[1] == 0))
    is_support = skin.marks.ravel() >= CORNER
    on_centreline = (np.abs(skin.points[[skin.starts, skin.ends], 1]) < 1).all(axis=0)
    to_page = directions.T * (1, -1) * (_WIDTH - 2 * _MARGIN) / skin.size
    seen = skin.corners[shown].reshape(-1, 3) @ to_page
    corner, size = seen.min(axis=0), np.ptp(seen, axis=0)
    items = []
    for style, chosen in (("faint", on_centreline & (eye[1] > 0)), ("", is_support)):
        sides = skin.once(np.flatnonzero(chosen & np.repeat(shown, 3)))
        ends = np.stack([skin.along(sides, end) for end in (0.0, 1.0)], axis=1)
        items.append(_path(style, *(ends @ to_page - corner)))
    if directions[1, 2] and 0 < -corner[1] < size[1]:
        items.append(_path("dashed", np.array([[0, -corner[1]], [size[0], -corner[1]]])))
    for number, panel in enumerate(panelling.panels):
        own = shown & (panelling.owners == number)
        if own.any() and not (eye[1] and panel.name.endswith(("S", "C"))):
            facing = np.average(np.abs(skin.normals[own] @ eye), weights=skin.areas[own])
            if facing > 0.55:
                x, y = panel.whole.centre @ to_page - corner
                items.append(_text(x, y + 3, panel.name, "name"))
    return items, float(size[1])


def _card(panel: HullPanel) -> list[str]:
    items = [
        _text(0, 12, panel.name, "bold"),
        _text(70, 12, f"{panel.whole.area / 1e6:.3f} m²", "note"),
    ]
    if not panel.plate:
        return [*items, _text(0, 40, "Could not be measured", "note")]
    measures = panel.plate.measures
    for row, (name, side) in enumerate((("b", measures.short), ("l", measures.long))):
        label = f"{name} {side.chord:.0f}, c {round(side.camber, 1) + 0:.1f}"
        items.append(_text(0, _FIGURE_HEIGHT + 36 + 14 * row, label, name))
    if panel.plate.ignored_cambers:
        items.append(_text(96, _FIGURE_HEIGHT + 36, "judged as flat", "note"))
    return [*items, _group(0, 20, list(_figure(panel.plate)))]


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
    yield _path("plate", (rim - low) * scale)
    yield _path("", *((hole - low) * scale for hole in holes))
    yield _path("dashed", (box - low) * scale)
    x, y = (measures.circle_centre - low) * scale
    yield f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{measures.circle_radius * scale:.1f}"/>'
    yield _path("l", (flat(measures.long.line) - low) * scale)
    yield _path("b", (flat(measures.short.line) - low) * scale)


def _half_side(side: Dimension) -> Floats:
    direction = side.line[1] - side.line[0]
    return np.asarray(direction / np.linalg.norm(direction) * side.girth / 2)


def _path(style: str, *lines: Floats) -> str:
    steps = "".join("M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in line) for line in lines)
    return f'<path class="{style}" d="{steps}"/>' if steps else ""


def _text(x: float, y: float, words: str, style: str) -> str:
    return f'<text class="{style}" x="{x:.1f}" y="{y:.1f}">{words}</text>'


def _group(x: float, y: float, items: list[str]) -> str:
    return f'<g transform="translate({x:.1f} {y:.1f})">{"".join(items)}</g>'
