"""The pressure that a member takes, from its place on the craft."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import reduce

from analytic.craft import Craft, Zone
from analytic.pressures import DesignPressure, Location, design_pressure, stated_pressure
from analytic.pressures.areas import Area
from analytic.pressures.inferred import Inference
from analytic.rules import ordered
from fem_bridge.building.context import Context
from fem_bridge.reading.keys.placement import PlacementKeys

_LEAST_HEAD_M = 0.01
_PLACE_KEYS = [field.name for field in fields(Location) if field.name not in ("typed", "name")]


@dataclass(frozen=True)
class ZoneShare:
    """The part of a hull's panel that lies in one zone, and that part's centre."""

    share: float
    zone: Zone
    x_m: float
    z_m: float


@dataclass(frozen=True)
class Loading:
    """Gives the pressure for any size of the member. With no `places` it is the stated one."""

    craft: Craft | None
    edition: int
    places: tuple[tuple[float, Location], ...] = ()
    stated_kpa: float = 0.0
    keel_zone: bool = False

    def moved(self, forward_m: float, up_m: float) -> "Loading":
        """That of a part which lies so far from the member's centre."""

        def shifted(at: Location) -> Location:
            x_m, z_m = (
                None if value is None else value + step
                for value, step in ((at.x_m, forward_m), (at.z_m, up_m))
            )
            if z_m is not None and at.top_m is not None:
                z_m = min(z_m, at.top_m)
            head_m = None if at.head_m is None else max(at.head_m - up_m, _LEAST_HEAD_M)
            return replace(at, x_m=x_m, z_m=z_m, head_m=head_m, typed=False)

        if not (forward_m or up_m):
            return self
        return replace(self, places=tuple((share, shifted(at)) for share, at in self.places))

    def on(self, area: Area) -> DesignPressure:
        if not self.places:
            return stated_pressure(self.craft, self.stated_kpa, self.keel_zone)
        return mean_pressure(
            [
                (share, at.zone, design_pressure(self.craft, self.edition, at, area))
                for share, at in self.places
            ]
        )


def mean_pressure(parts: Sequence[tuple[float, str, DesignPressure]]) -> DesignPressure:
    """Each part has its share of the area, and a name for the working."""
    pressures = [pressure for _, _, pressure in parts]
    if len(parts) == 1:
        return pressures[0]
    working: dict[str, float | str] = {"governed_by": "the area-weighted mean"}
    mean, inferred = 0.0, []
    for share, name, part in parts:
        mean += share * part.pressure_kpa
        inferred += [part.inferred.scaled(share)] if part.inferred else []
        working |= {f"{name}: {key}": value for key, value in part.working.items()}
        working |= {f"{name}_share": share, f"P_{name}_kpa": part.pressure_kpa}
    return DesignPressure(
        mean,
        working,
        tuple(dict.fromkeys(text for part in pressures for text in part.warnings)),
        ordered(rule for part in pressures for rule in part.rules),
        tuple(dict.fromkeys(text for part in pressures for text in part.doubts)),
        reduce(Inference.plus, inferred) if inferred else None,
    )


def loading_of(
    keys: PlacementKeys, context: Context, shares: Sequence[ZoneShare] | None = None
) -> Loading:
    """`shares` are None for a typed member, and empty for a measured one in a single zone."""
    edition = context.basis.edition
    if keys.pressure_kpa is not None:
        return Loading(context.craft, edition, (), keys.pressure_kpa, bool(keys.keel_zone))
    craft = context.craft if keys.zone in ("bulkhead", "tank") else context.need_craft()
    place = {key: getattr(keys, key) for key in keys.given(*_PLACE_KEYS)}
    place |= {"typed": shares is None, "name": getattr(keys, "name", "")}
    places = []
    for part in shares or ():
        own = dict(place)
        own.update(zone=part.zone, x_m=part.x_m, z_m=part.z_m)
        if part.zone != "bottom":
            own.pop("keel_zone", None)
        places.append((part.share, Location(**own)))
    return Loading(craft, edition, tuple(places or [(1.0, Location(**place))]))
