"""A cross-section's keys as a profile."""

from collections.abc import Mapping
from dataclasses import dataclass

from analytic.basis import DesignBasis
from analytic.laminates import Laminate
from analytic.stiffeners import Profile, Stiffener, bond
from analytic.stiffeners.section import cross_section
from fem_bridge.reading.keys.stiffeners import ProfileKeys

_ANY_SPAN_MM = 10_000.0


@dataclass(frozen=True)
class NamedProfile:
    name: str
    keys: ProfileKeys
    profile: Profile

    def require_a_bond(self, plating: Laminate, basis: DesignBasis) -> None:
        """Raises ValueError if it cannot be joined to the plating as it is given."""
        given = self.keys.bond_shear_mpa
        beam = Stiffener(self.profile, plating, _ANY_SPAN_MM, _ANY_SPAN_MM, bond_shear_mpa=given)
        bond.bond_check(beam, cross_section(beam, basis, 0.0), 1.0, 1.0)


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
