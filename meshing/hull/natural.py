"""The round bilges and keels of a hull that meet the criteria for natural stiffeners."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

import numpy as np

from analytic.natural_stiffeners import circular_centre, round_bilge
from meshing.arrays import Floats
from meshing.hull.bilges import Round, bilge, diagonal, round_keel
from meshing.hull.lines import frame_line
from meshing.hull.skin import Skin

_HALVINGS = 2


@dataclass(frozen=True, eq=False)
class Offer:
    """A run of whole bays, in the boat's axes."""

    kind: str
    x_range: tuple[float, float]
    points: Floats
    radii: tuple[float, float]
    """The least and the greatest."""


def offers(
    skin: Skin, frames_x: Sequence[float], shell_x: tuple[float, float], edition: int
) -> list[Offer]:
    """A bay counts if the criteria are met at both its ends and in its middle."""
    aft, fore = shell_x
    ends = [aft, *sorted(x for x in frames_x if aft < x < fore), fore]
    bays = [(start, (start + end) / 2, end) for start, end in pairwise(ends)]
    found = {x: _qualifying(frame_line(skin, x, _HALVINGS), edition) for x in np.unique(bays)}
    runs = []
    for kind in ("bilge", "keel"):
        met = {bay: all(kind in found[x] for x in bay) for bay in bays}
        for is_met, run in groupby(bays, met.get):
            if is_met:
                stations = np.unique(list(run))
                circles = [found[x][kind] for x in stations]
                points = np.column_stack([stations, [circle.point for circle in circles]])
                first = skin.bounds[0, 0] if stations[0] == aft else stations[0]
                last = skin.bounds[1, 0] if stations[-1] == fore else stations[-1]
                radii = sorted(circle.radius for circle in circles)
                runs.append(Offer(kind, (float(first), float(last)), points, (radii[0], radii[-1])))
    return runs


def _qualifying(curve: Floats, edition: int) -> dict[str, Round]:
    if len(curve) < 3 or diagonal(curve) < 1:
        return {}
    found, keel, turn = {}, round_keel(curve), bilge(curve)
    if keel and circular_centre(keel.radius, keel.chord, edition).qualifies:
        found["keel"] = keel
    if turn and round_bilge(turn.radius, turn.chord, diagonal(curve), edition).qualifies:
        found["bilge"] = turn
    return found
