"""The zone of each of a hull's panels, and how its plating divides into bottom and side."""

from dataclasses import dataclass

import numpy as np

from analytic.craft import Zone
from analytic.pressures import SuperstructurePart
from meshing.arrays import Floats
from meshing.hull.chine import below_chine
from meshing.hull.cutting import Part, Plane, sliced
from meshing.hull.panelling import HullPanel, Panelling, Portion
from meshing.hull.sight import DOWN, hits
from meshing.hull.skin import Skin, directions

_WET_MM = 0.01
_SIDE_DECK_MM = 150.0
"""The least that a cabin's wall stands in from the deck's edge. A rub rail is narrower."""
_LONGEST_CABIN = 0.85
"""Of the hull. Longer walls are topsides over a ledge."""
_ABOVE_SHEER_MM = 30.0
_SLOPING_FRONT = np.sin(np.radians(20.0))
_STRAY = 0.02
"""A smaller share of a panel on one side of the chine is the error of tracing that line."""


@dataclass(frozen=True, eq=False)
class Zoning:
    """`is_raised` says that some of its bottom is above the waterline."""

    zone: Zone
    bottom: Portion | None = None
    side: Portion | None = None
    is_raised: bool = False
    part: SuperstructurePart | None = None


def zonings(panelling: Panelling, sheer: Floats, to_chine: bool) -> list[Zoning]:
    """The bottom ends at the waterline or, with `to_chine`, at a chine above it.

    `sheer` is (n, 2): x and z along the top of the shell.
    """
    found = [
        _cabin_wall(panel, panelling.skin, sheer) or _by_waterline(panel)
        for panel in panelling.panels
    ]
    walls = [panel for panel, zoning in zip(panelling.panels, found, strict=True) if zoning.part]
    ends = np.array([wall.plating.bounds[:, 0] for wall in walls])
    if walls and np.ptp(ends) > _LONGEST_CABIN * np.ptp(panelling.skin.bounds[:, 0]):
        found = [_by_waterline(panel) for panel in panelling.panels]
    if not to_chine:
        return found
    skin, is_below = panelling.skin, below_chine(panelling.skin)
    for number, panel in enumerate(panelling.panels):
        if panel.part is not Part.SHELL or panel.dry is None or found[number].part:
            continue
        own = panelling.owners == number
        area = skin.areas[own].sum()
        share = skin.areas[own & is_below].sum() / area
        if share > 1 - _STRAY:
            found[number] = Zoning("bottom", is_raised=True)
        elif share >= _STRAY:
            above = skin.subset(own & ~is_below)
            found[number] = _across_chine(panel, above, area) or found[number]
    return found


def _cabin_wall(panel: HullPanel, skin: Skin, sheer: Floats) -> Zoning | None:
    """Plating above the sheer that has a deck at its foot. A cabin's top takes the deck's load."""
    plating, (x, _, z) = panel.plating, panel.whole.centre
    if panel.wet or not len(sheer) or z < np.interp(x, *sheer.T) + _ABOVE_SHEER_MM:
        return None
    forward = np.average(plating.normals[:, 0], weights=plating.areas)
    if panel.part is Part.DECK and forward < _SLOPING_FRONT:
        return None
    triangles, weights = plating.spread(50)
    normals = plating.normals[triangles]
    beside = plating.position(triangles, weights) + _SIDE_DECK_MM * directions(normals * (1, 1, 0))
    under = hits(skin, beside, DOWN)
    if len(np.unique(under.lines[under.depths > 0])) < 0.8 * len(beside):
        return None
    if forward > _SLOPING_FRONT or (normals[:, 0] > 0.7).mean() > 0.1:
        return Zoning("superstructure", part="front")
    return Zoning("superstructure", part="aft" if (normals[:, 0] < -0.7).all() else "side")


def _by_waterline(panel: HullPanel) -> Zoning:
    height = panel.whole.centre[2]
    if panel.part is Part.DECK and height > 0:
        return Zoning("deck")
    return Zoning("bottom" if height <= _WET_MM else "side", panel.wet, panel.dry)


def _across_chine(panel: HullPanel, above: Skin, own_area: float) -> Zoning | None:
    """Where the chine has faded, or None if the waterline is the higher.

    `own_area` is that of the panel with its mirror image, as `above` is.
    """
    parted = sliced(above, Plane(2, 0.0))[0]
    side = parted.subset(parted.centres[:, 2] > _WET_MM)
    whole, share = panel.whole, side.areas.sum() / own_area
    if not len(side):
        return Zoning("bottom", is_raised=True)
    if panel.dry and share > panel.dry.area / whole.area - _STRAY:
        return None
    centre = side.areas @ side.centres / side.areas.sum()
    bottom = Portion((1 - share) * whole.area, (whole.centre - share * centre) / (1 - share))
    zone: Zone = "side" if share > 0.5 else "bottom"
    return Zoning(zone, bottom, Portion(share * whole.area, centre), is_raised=True)
