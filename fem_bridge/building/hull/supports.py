"""The frames and stringers of `[hull]`, as cuts in the boat's axes."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from fem_bridge.reading.keys.hull import HullKeys
from fem_bridge.reading.keys.stringers import StringerKeys
from meshing.arrays import Floats
from meshing.hull.axes import Axes
from meshing.hull.cutting import Cut, Part, Plane
from meshing.hull.errors import HullError
from meshing.hull.natural import Offer, offers
from meshing.hull.skin import CORNER, FIRST_CUT, ROUND, Skin
from meshing.hull.stringers import Stations, Trace

_TOUCHES_MM = 1.0


@dataclass(frozen=True)
class Support:
    label: str
    cut: Cut
    kind: Literal["frame", "bulkhead", "stringer", "natural"]
    place: Hashable = None
    """The cuts of one frame or stringer have the same."""
    is_bare_plane: bool = False
    """It was given without the parts of the hull that it is on."""

    @property
    def is_frame(self) -> bool:
        """A bulkhead cuts the hull as a frame does."""
        return self.kind in ("frame", "bulkhead")


@dataclass(frozen=True, eq=False)
class HullStructure:
    skin: Skin
    """Ready to be cut."""
    sheer: Floats
    """(n, 2): x and z along the top of the shell."""
    frames_x: list[float]
    supports: list[Support]
    natural: list[str]
    """One sentence for each natural stiffener that was found."""

    def label(self, mark: int) -> str:
        if mark >= FIRST_CUT:
            return self.supports[mark - FIRST_CUT].label
        return {CORNER: "hard corner", ROUND: "tight round"}.get(mark, "open edge")


def structure(keys: HullKeys, skin: Skin, axes: Axes, edition: int) -> HullStructure:
    """Raises HullError with a line for each support that misses the hull."""
    layout, faults = _Layout(skin, axes), []
    supports: list[Support] = []
    stations = _stations(keys)
    for x in sorted(stations, key=lambda x: axes.senses[0] * x):
        label = f"{stations[x]} x = {x:g} m"
        try:
            supports.append(Support(label, Cut(layout.plane(0, x)), stations[x], x))
        except HullError as error:
            faults.append(f"{label}: {error}")
    frames_x = [axes.to_boat(1000 * x, 0) for x in stations]
    # A frame at the very end divides nothing, and so must not change the bays' numbers.
    aft, fore = skin.bounds[:, 0]
    frames_x = sorted(x for x in frames_x if aft + _TOUCHES_MM < x < fore - _TOUCHES_MM)
    everywhere = [str(part) for part in Part]
    planes = [
        *(StringerKeys(y_m=y, on=everywhere) for y in keys.stringers_y_m),
        *(StringerKeys(z_m=z, on=everywhere) for z in keys.stringers_z_m),
    ]
    girths = [StringerKeys(girth=share) for share in keys.stringers_girth]
    stringers = [*planes, *girths, *keys.stringers]
    for number, stringer in enumerate(stringers):
        if stringer.profile and _is_a_stretch(number, stringers, axes):
            continue
        try:
            place, is_bare = place_of(stringer, axes), number < len(planes)
            supports += [
                Support(stringer.label, cut, "stringer", place, is_bare)
                for cut in layout.cuts(stringer)
            ]
        except HullError as error:
            faults.append(f"{stringer.label}: {error}")
    if faults:
        raise HullError("\n".join(faults))

    found = offers(skin, frames_x, (layout.stations.x[0], layout.stations.x[-1]), edition)
    if keys.natural_stiffeners:
        supports += [
            Support(f"round {o.kind}", cut, "natural") for o in found for cut in layout.along(o)
        ]
    if any(support.cut.near for support in supports):
        skin = layout.stations.sliced(skin)
    sentences = [_sentence(offer, axes) for offer in found]
    return HullStructure(skin, layout.stations.sheer, frames_x, supports, sentences)


def _stations(keys: HullKeys) -> dict[float, Literal["frame", "bulkhead"]]:
    """What stands at each x of the file."""
    found: dict[float, Literal["frame", "bulkhead"]] = {}
    for x in (*keys.bulkheads_x_m, *(x for each in keys.bulkheads for x in each.x_m)):
        if not any(is_at(x, other) for other in found):
            found[x] = "bulkhead"
    bulkheads = list(found)
    found |= {x: "frame" for x in keys.frames_x_m if not any(is_at(x, at) for at in bulkheads)}
    for x in (x for each in keys.frames for x in each.x_m):
        if not any(is_at(x, other) for other in found):
            found[x] = "frame"
    return found


def is_at(x_m: float, place: Hashable) -> bool:
    """Whether `x_m` names the frame or the bulkhead that has this place."""
    return isinstance(place, float) and 1000 * abs(x_m - place) <= _TOUCHES_MM


def place_of(stringer: StringerKeys, axes: Axes) -> Hashable:
    if stringer.y_m is not None:
        return "y", round(abs(axes.to_boat(1000 * stringer.y_m, 1)), 1)
    return stringer.z_m, stringer.girth, tuple(map(tuple, stringer.points_m or ()))


def x_range_of(stringer: StringerKeys, axes: Axes) -> tuple[float, float]:
    """`from_x_m` alone runs on to the bow, and `to_x_m` alone from the stern."""
    ends = (stringer.from_x_m, -np.inf), (stringer.to_x_m, np.inf)
    aft, fore = sorted(far if x is None else axes.to_boat(1000 * x, 0) for x, far in ends)
    return aft, fore


def _is_a_stretch(number: int, stringers: list[StringerKeys], axes: Axes) -> bool:
    """Whether another entry makes all of its cut. Of two that are alike, the first does."""

    def covers(outer: StringerKeys, inner: StringerKeys) -> bool:
        (aft, fore), (start, end) = x_range_of(outer, axes), x_range_of(inner, axes)
        is_within = aft <= start and end <= fore and set(inner.on) <= set(outer.on)
        return is_within and place_of(outer, axes) == place_of(inner, axes)

    own = stringers[number]
    return any(
        covers(other, own) and (n < number or not covers(own, other))
        for n, other in enumerate(stringers)
    )


class _Layout:
    def __init__(self, skin: Skin, axes: Axes) -> None:
        self.skin, self.axes, self.stations = skin, axes, Stations(skin)

    def plane(self, axis: int, coordinate_m: float) -> Plane:
        at, (low, high) = self.axes.to_boat(1000 * coordinate_m, axis), self.skin.bounds[:, axis]
        if not low - _TOUCHES_MM <= at <= high + _TOUCHES_MM:
            first, last = sorted(self.axes.to_place(end)[axis] / 1000 for end in self.skin.bounds)
            raise HullError(
                f"it misses the hull, which reaches from {'xyz'[axis]} = {first:.3f} to "
                f"{last:.3f} m. Give it in the file's axes, in metres."
            )
        return Plane(axis, at)

    def cuts(self, stringer: StringerKeys) -> Iterator[Cut]:
        aft, fore = x_range_of(stringer, self.axes)
        parts = tuple(map(Part, stringer.on))
        if stringer.z_m is not None:
            yield Cut(self.plane(2, stringer.z_m), parts, (aft, fore))
        elif stringer.y_m is not None:
            y = self.plane(1, stringer.y_m).at
            yield from (Cut(Plane(1, at), parts, (aft, fore)) for at in sorted({y, -y}))
        elif stringer.girth is not None:
            yield from _both_sides(self.stations.at_girth(stringer.girth), (aft, fore))
        else:
            points = self.axes.senses * (1000 * np.array(stringer.points_m) - self.axes.origin)
            x_range = max(aft, points[:, 0].min()), min(fore, points[:, 0].max())
            yield from _both_sides(self.stations.through(points), x_range)

    def along(self, offer: Offer) -> Iterator[Cut]:
        if offer.kind == "keel":
            yield Cut(Plane(1, 0.0), (Part.SHELL,), offer.x_range)
        else:
            yield from _both_sides(self.stations.through(offer.points), offer.x_range)


def _both_sides(trace: Trace, x_range: tuple[float, float]) -> Iterator[Cut]:
    for each in (trace, replace(trace, side=-1)):
        yield Cut(each, (Part.SHELL,), x_range, each.near)


def _sentence(offer: Offer, axes: Axes) -> str:
    first, last = sorted(axes.to_place(np.full(3, x))[0] / 1000 for x in offer.x_range)
    radius = " to ".join(dict.fromkeys(f"{round(each, -1):.0f}" for each in offer.radii))
    return (
        f"the round {offer.kind} from x = {round(first, 2) + 0:g} to {round(last, 2) + 0:g} m "
        f"(radius {radius} mm) meets the criteria for a natural stiffener"
    )
