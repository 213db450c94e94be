"""What each of a hull's panels is given: its zone's laminate, its freeboard, then the overrides."""

from collections.abc import Iterator, Sequence

import numpy as np

from fem_bridge.building.context import Context
from fem_bridge.faults import AlreadyReported, quoted, suggestion
from fem_bridge.reading.files.documents import RawTable
from fem_bridge.reading.keys.hull import HullKeys, ZoneLaminates
from fem_bridge.reading.keys.overrides import OverrideKeys, matches
from meshing.arrays import Floats
from meshing.hull.axes import Axes
from meshing.hull.cutting import Part
from meshing.hull.errors import HullError
from meshing.hull.panelling import HullPanel
from meshing.hull.zones import Zoning


def settings_of(
    panels: Sequence[HullPanel],
    zonings: Sequence[Zoning],
    keys: HullKeys,
    axes: Axes,
    sheer: Floats,
    context: Context,
) -> list[tuple[RawTable, bool]]:
    """Each panel's, and whether its laminate is its own rather than that of the zone it lies in.

    Raises HullError, with a line for each idle override and each missing laminate.
    """
    found: list[RawTable] = [{} for _ in panels]
    faults: list[str] = []
    for number, override in enumerate(keys.overrides, start=1):
        chosen = [
            _is_chosen(override, panel, zoning.zone, axes)
            for panel, zoning in zip(panels, zonings, strict=True)
        ]
        for index in np.flatnonzero(chosen):
            found[index] |= override.settings
        misses = _misses(override, [panel.name for panel in panels], any(chosen))
        faults += (f"overrides[{number}]: {miss}" for miss in misses)

    is_own = [
        bool({"laminate", "zone"} & settings.keys())
        or bool(panel.part is Part.TRANSOM and keys.laminates.transom)
        for panel, settings in zip(panels, found, strict=True)
    ]
    for panel, zoning, settings in zip(panels, zonings, found, strict=True):
        zone = str(settings.get("zone", zoning.zone)).strip().casefold()
        if zoning.part and zone == "superstructure":
            settings.setdefault("part", zoning.part)
        if laminate := _laminate(keys.laminates, zone, panel.part, bool(zoning.part)):
            settings.setdefault("laminate", laminate)
        if "laminate" not in settings:
            faults.append(f"the {zone} has no laminate. Add it to laminates, or to an override.")
        if panel.dry and len(sheer):
            # A file without its topsides has a low sheer, so the craft's own figure is a floor.
            height = float(np.interp(panel.dry.centre[0], *sheer.T)) / 1000
            if zone == "side" and panel.dry.centre[2] / 1000 > height:
                # That sheer is only a rail or a ledge.
                height = float(panel.plating.bounds[1, 2]) / 1000
            stated = context.craft.freeboard_m if context.craft else None
            settings.setdefault("freeboard_m", round(max(height, stated or 0.01), 3))
    for name in dict.fromkeys(str(each["laminate"]) for each in found if "laminate" in each):
        try:
            context.library.laminate(name)
        except AlreadyReported:
            pass
        except ValueError as error:
            faults.append(f"laminate: {error}")
    if faults:
        raise HullError("\n".join(dict.fromkeys(faults)))
    if not all("pressure_kpa" in settings for settings in found):
        context.need_craft()
    return list(zip(found, is_own, strict=True))


def _laminate(given: ZoneLaminates, zone: str, part: Part, is_cabin: bool) -> str | None:
    if is_cabin and zone == "superstructure":
        return given.superstructure or given.deck or given.side
    return (given.transom if part is Part.TRANSOM else None) or getattr(given, zone, None)


def _is_chosen(override: OverrideKeys, panel: HullPanel, zone: str, axes: Axes) -> bool:
    region, zones = override.region, (zone, str(panel.part))
    places = (axes.to_place(panel.whole.centre * (1, side, 1)) / 1000 for side in (1, -1))
    is_inside = region is None or any(region.holds(place.tolist(), zones) for place in places)
    return is_inside and override.names(panel.name)


def _misses(override: OverrideKeys, names: list[str], is_used: bool) -> Iterator[str]:
    unknown = [p for p in override.panels or () if not any(matches(name, p) for name in names)]
    for pattern in unknown:
        yield f"no panel is named {quoted(pattern)}. {suggestion(pattern, names)}"
    if not (unknown or is_used):
        yield "no panel has its centre in this region. Give ranges in the file's axes, in metres."
