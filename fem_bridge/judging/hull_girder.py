"""What a boat shows of its hull as a girder."""

from typing import TYPE_CHECKING

import numpy as np

from analytic.hull_girder import GirderNeed, girder_need
from fem_bridge.building.boat import Boat

if TYPE_CHECKING:
    from fem_bridge.building.hull.cut_hull import CutHull


def hull_girder(boat: Boat) -> GirderNeed:
    if not boat.craft:
        return GirderNeed((), ())
    if not (hull := boat.hull):
        return girder_need(boat.craft, boat.edition)
    from meshing.hull.form import openings

    open_share = openings(hull.panelling.skin).deck_share
    return girder_need(boat.craft, boat.edition, _depth_m(hull), open_share, _is_transverse(hull))


def _depth_m(hull: "CutHull") -> float | None:
    """From the canoe body's deepest point to the sheer at the middle of the waterline."""
    record, sheer = hull.record, hull.structure.sheer / 1000
    if not len(sheer):
        return None
    return record.draught_m + float(np.interp(record.waterline_length_m / 2, *sheer.T))


def _is_transverse(hull: "CutHull") -> bool:
    """Whether most of the bottom and side has its shorter span fore and aft, between frames."""
    shell = [
        (cut.area_m2 * cut.count, cut.place.b_along == "x")
        for cut in hull.panels
        if cut.keys["zone"] in ("bottom", "side")
        and cut.place.get("zero_degrees") == "fore and aft"
    ]
    return sum(area for area, is_between in shell if is_between) > sum(a for a, _ in shell) / 2
