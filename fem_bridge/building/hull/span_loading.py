"""The pressure on a hull's span, from the plating that it carries."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from analytic.pressures import DesignPressure, Location
from analytic.pressures.areas import Area
from analytic.rules import ordered
from analytic.stiffeners import on_hull
from fem_bridge.building.hull.bays import MeasuredBay
from fem_bridge.building.hull.cut_panel import metres
from fem_bridge.building.loading import Loading, mean_pressure
from meshing.arrays import Floats
from meshing.hull.strips import CarriedStrip

_WET_MM = 0.01
_LEAST_SHARE = 1e-3
UNDER_A_HEAD = ("bulkhead", "tank")


@dataclass(frozen=True)
class SpanLoading:
    """Each part has its share, its zone, and a loading with one place or a stated pressure."""

    parts: tuple[tuple[float, str | None, Loading], ...]

    @property
    def zone(self) -> str | None:
        shares = Counter[str | None]()
        for share, zone, _ in self.parts:
            shares[zone] += round(1e6 * share)
        return shares.most_common(1)[0][0]

    @property
    def from_either_side(self) -> bool:
        return any(zone in UNDER_A_HEAD for _, zone, _ in self.parts)

    def on(self, area: Area) -> DesignPressure:
        on_hull.PRESSURE.use()
        seen, named = Counter[str](), []
        for share, zone, loading in self.parts:
            is_keel = loading.places and loading.places[0][1].keel_zone
            name = "keel_zone" if is_keel else str(zone) if loading.places else "given"
            seen[name] += 1
            named.append((share, name + f"_{seen[name]}" * (seen[name] > 1), loading.on(area)))
        return mean_pressure(named)


def span_loading(
    centre: Floats, carried: Sequence[tuple[CarriedStrip, MeasuredBay]]
) -> SpanLoading:
    """Strips that differ only in their place take the span's own, if it is in their zone."""
    alike = defaultdict(list)
    for strip, bay in carried:
        for area, z, loading in _zoned(strip, bay):
            places = tuple((1.0, _unplaced(at)) for _, at in loading.places)
            zone = places[0][1].zone if places else bay.panel.description.zone
            freeboard = (loading.places[0][1].freeboard_m or 0.0) if places else 0.0
            alike[zone, places, loading.stated_kpa].append((area, z, freeboard, loading))
    total = sum(strip.area for strip, _ in carried)
    shares = {key: sum(each[0] for each in found) / total for key, found in alike.items()}
    shares = {key: share for key, share in shares.items() if share > _LEAST_SHARE}
    is_one_zone, parts = len({zone for zone, _, _ in shares}) == 1, []
    for (zone, places, stated), share in shares.items():
        areas, heights, freeboards, loadings = zip(*alike[zone, places, stated], strict=True)
        if places and zone not in UNDER_A_HEAD:
            z = float(np.average(heights, weights=areas))
            z = centre[2] if is_one_zone and (z > 0) == (centre[2] > 0) else z
            at = replace(places[0][1], x_m=metres(centre[0]), z_m=metres(z))
            places = ((1.0, replace(at, freeboard_m=max(freeboards) or None)),)
        parts.append(
            (float(share / sum(shares.values())), zone, replace(loadings[0], places=places))
        )
    return SpanLoading(tuple(parts))


def _unplaced(at: Location) -> Location:
    if at.zone in UNDER_A_HEAD:
        return at
    return replace(at, x_m=None, z_m=None, freeboard_m=None, name="")


def _zoned(strip: CarriedStrip, bay: MeasuredBay) -> Iterator[tuple[float, float, Loading]]:
    """The strip's area and mean height in each zone of its panel."""
    heights, loading = strip.points[:, 2], bay.panel.loading
    if len(loading.places) < 2:
        yield strip.area, float(heights.mean()), loading
        return
    (share, bottom), (_, side) = loading.places
    is_low = heights <= _WET_MM
    wet = float(is_low.mean())
    if bay.is_raised:
        # The bottom runs on to a chine that has faded, and is the lowest of the plating.
        levels, areas = bay.plating.centres[:, 2], bay.plating.areas
        is_low |= (levels < heights[:, None]) @ areas <= share * areas.sum()
        wet = max(float(is_low.mean()), share)
    for part, at, own in ((wet, bottom, heights[is_low]), (1 - wet, side, heights[~is_low])):
        if part:
            z = float(own.mean()) if len(own) else 1000 * (at.z_m or 0.0)
            yield part * strip.area, z, replace(loading, places=((1.0, at),))


def at_least(own: DesignPressure, run: Sequence[tuple[float, DesignPressure]]) -> DesignPressure:
    """No less than the mean over its run, whose spans come with their areas."""
    mean = float(np.average([p.pressure_kpa for _, p in run], weights=[area for area, _ in run]))
    doubts = tuple(dict.fromkeys(text for _, each in run for text in each.doubts))
    if mean <= own.pressure_kpa * (1 + 1e-9):
        return replace(own, doubts=doubts)
    working: dict[str, float | str] = {"governed_by": "the mean over its run"}
    working["P_own_kpa"] = own.pressure_kpa
    return replace(
        own,
        pressure_kpa=mean,
        working=working | {f"own: {key}": value for key, value in own.working.items()},
        rules=ordered(rule for _, each in run for rule in each.rules),
        doubts=doubts,
    )
