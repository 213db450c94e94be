"""Which profile each span has: the hull's own for its kind, then the entries in their order."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from analytic.laminates import Laminate
from analytic.stiffeners import Stiffener, check_stiffener
from analytic.stiffeners.proportions import slenderness_checks
from fem_bridge.building.context import Context
from fem_bridge.building.hull.members import FramingMember
from fem_bridge.building.hull.supports import is_at, place_of, x_range_of
from fem_bridge.building.profiles import NamedProfile
from fem_bridge.faults import AlreadyReported
from fem_bridge.reading.keys.frames import FrameKeys
from fem_bridge.reading.keys.hull import HullKeys
from meshing.arrays import Floats, Mask
from meshing.hull.axes import Axes
from meshing.hull.chains import Chain
from meshing.hull.cutting import Part, parts_of
from meshing.hull.errors import HullError
from meshing.hull.panelling import BESIDE_MM

_SAMPLES = 41
_MOST_MARGIN = 0.1
_NOMINAL_MM = 5000.0
_ON_A_LIMIT_MM = 0.5

Range = tuple[float, float]
_ANYWHERE = (-np.inf, np.inf)


@dataclass(frozen=True, eq=False)
class ProfileStretch:
    """`ranges` are those of x, of the distance from the centre plane, and of z."""

    label: str
    members: set[int]
    parts: Sequence[str]
    ranges: tuple[Range, Range, Range]
    is_entry: bool
    profile: NamedProfile

    def holds(self, chain: Chain, shares: Floats) -> Mask:
        points, (low, high) = chain.at(shares), np.transpose(self.ranges)
        points[:, 1] = np.abs(points[:, 1])
        sides = [parts_of(-chain.at(shares, chain.side_normals[:, side])) for side in (0, 1)]
        is_inside = (low - _ON_A_LIMIT_MM <= points) & (points <= high + _ON_A_LIMIT_MM)
        return np.asarray(is_inside.all(axis=1) & np.isin(sides, self.parts).any(axis=0))


@dataclass(frozen=True)
class ProfileChoice:
    profile: NamedProfile | None
    is_divided: bool = False
    """A stretch ends inside the span."""
    is_partly_bare: bool = False


def has_profiles(keys: HullKeys) -> bool:
    return bool(keys.profiles.stated() or keys.frames or any(s.profile for s in keys.stringers))


def stretches_of(
    keys: HullKeys, members: Sequence[FramingMember], axes: Axes, context: Context
) -> list[ProfileStretch]:
    """Later ones win. Raises HullError with a line for each profile that is not defined."""
    found, faults, follows_from_a_fault = [], [], False
    for key, name, where in _entries(keys, members, axes):
        try:
            found += [where(context.profile(name))] if name else []
        except AlreadyReported:
            follows_from_a_fault = True
        except ValueError as error:
            faults.append(f"{key}: {error}")
    if faults:
        raise HullError("\n".join(dict.fromkeys(faults)))
    if follows_from_a_fault:
        raise AlreadyReported
    return found


def _entries(
    keys: HullKeys, members: Sequence[FramingMember], axes: Axes
) -> Iterator[tuple[str, str | None, Callable[[NamedProfile], ProfileStretch]]]:
    """Each one's key, the name of its profile, and its stretch once that has been looked up."""
    for kind, name in (("frame", keys.profiles.frames), ("stringer", keys.profiles.stringers)):
        key, own = f"profiles.{kind}s", {n for n, x in enumerate(members) if x.kind == kind}
        yield key, name, partial(ProfileStretch, key, own, list(Part), (_ANYWHERE,) * 3, False)
    for number, frame in enumerate(keys.frames, start=1):
        key, ranges = f"frames[{number}]", _frame_ranges(frame, axes)
        for x in frame.x_m:
            own = {n for n, member in enumerate(members) if is_at(x, member.place)}
            label = f"{key}, at x = {x:g} m"
            yield key, frame.profile, partial(ProfileStretch, label, own, frame.on, ranges, True)
    for number, stringer in enumerate(keys.stringers, start=1):
        key, ranges = f"stringers[{number}]", (x_range_of(stringer, axes), _ANYWHERE, _ANYWHERE)
        own = {n for n, member in enumerate(members) if member.place == place_of(stringer, axes)}
        yield key, stringer.profile, partial(ProfileStretch, key, own, stringer.on, ranges, True)


def _frame_ranges(frame: FrameKeys, axes: Axes) -> tuple[Range, Range, Range]:
    """`from_` alone runs on outboard or up, and `to_` alone from the centre plane or the keel."""
    out = (frame.from_y_m, -np.inf), (frame.to_y_m, np.inf)
    up = (frame.from_z_m, -np.inf), (frame.to_z_m, np.inf)
    inner, outer = sorted(far if y is None else abs(axes.to_boat(1000 * y, 1)) for y, far in out)
    if frame.from_y_m is not None and frame.to_y_m is not None:
        first, last = (axes.to_boat(1000 * y, 1) for y in (frame.from_y_m, frame.to_y_m))
        inner = -np.inf if first * last < 0 else inner
    low, high = sorted(far if z is None else axes.to_boat(1000 * z, 2) for z, far in up)
    return _ANYWHERE, (inner, outer), (low, high)


def idle_stretches(
    stretches: Sequence[ProfileStretch], chains: Sequence[Chain]
) -> Iterator[ProfileStretch]:
    """Those that hold the middle of no span."""
    for stretch in stretches:
        own = (chain for chain in chains if chain.member in stretch.members)
        if not any(stretch.holds(chain, np.array([0.5]))[0] for chain in own):
            yield stretch


def chosen_for(
    chain: Chain, stretches: Sequence[ProfileStretch], strength: Callable[[NamedProfile], float]
) -> ProfileChoice:
    """The weakest along it. Its greatest moment is at its ends, so even a short part decides."""
    margin = min(BESIDE_MM / chain.length, _MOST_MARGIN)
    shares = np.linspace(margin, 1 - margin, _SAMPLES)
    along: list[NamedProfile | None] = [None] * _SAMPLES
    for stretch in (each for each in stretches if chain.member in each.members):
        for sample in np.flatnonzero(stretch.holds(chain, shares)):
            along[sample] = stretch.profile
    middle, names = along[_SAMPLES // 2], [each and each.name for each in along]
    if len(set(names)) == 1 or middle is None:
        return ProfileChoice(middle, len(set(names)) > 1)
    distinct = dict(zip(names, along, strict=True))
    return ProfileChoice(min(filter(None, distinct.values()), key=strength), True, None in distinct)


def nominal_strength(named: NamedProfile, plating: Laminate, context: Context) -> float:
    """Its least factor as a long beam. One that cannot be built is reported with its spans."""
    profile, basis = named.profile, context.basis
    try:
        span = max(_NOMINAL_MM, 2 * profile.height_mm)
        beam = Stiffener(profile, plating, span, span, bond_shear_mpa=named.keys.bond_shear_mpa)
        checks = check_stiffener(beam, basis, 1.0).checks
    except ValueError:
        return 0.0
    proportions = list(slenderness_checks(profile, basis.edition))
    if any(check.compliance_factor < 1 for check in proportions):
        return 0.0
    return min(check.compliance_factor for check in checks if check not in proportions)
