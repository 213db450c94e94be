"""A cross-section's keys as a profile."""

from collections.abc import Mapping
from dataclasses import dataclass

from analytic.laminates import Laminate
from analytic.stiffeners import Profile
from fem_bridge.reading.keys.stiffeners import ProfileKeys


@dataclass(frozen=True)
class NamedProfile:
    name: str
    keys: ProfileKeys
    profile: Profile


def profile_of(keys: ProfileKeys, parts: Mapping[str, Laminate]) -> Profile:
    """`parts` are the laminates that the keys name, by key."""
    return Profile(
        keys.shape,
        parts["web"],
        keys.height_mm,
        width_mm=keys.width_mm,
        base_width_mm=keys.base_width_mm,
        flange=parts.get("flange"),
        cap=parts.get("cap"),
        tab_width_mm=keys.tab_width_mm,
        weld_throat_mm=keys.weld_throat_mm,
    )
