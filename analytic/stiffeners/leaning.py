"""An L on plating leans as it bends, which raises the stress at its heel.

The web pulls on one edge of the flange, so the flange bends sideways. Only the bending of the web
and of the plating resists that: the flange is a beam on an elastic foundation.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from math import ceil

import numpy as np

from analytic.checks import Check, Limit
from analytic.figures import rounded_down
from analytic.lamina import Array
from analytic.laminates import Laminate
from analytic.materials import Core
from analytic.rules import derived
from analytic.stiffeners.profile import Ends, Stiffener
from analytic.stiffeners.section import Block, CrossSection
from analytic.stiffeners.strength import Moments

_LEANING = derived(
    "stiffener-leaning",
    "L on plating",
    "Its flange bends sideways too, and the stress at its heel must keep to the design stress",
    "A beam on the elastic foundation of its web and plating, plus 5 % to cover CalculiX solids",
)
LEANS_ON_PLATING = "An L leans on its plating"
MODEL_IT, MODEL_BOTH = "model it under [[grillages]]", "model both under [[grillages]]"
_FACING = 4.0
_ALIKE = 12.0
"""The plating resists the web's turning by so many D/s, if the next Ls face it or lean with it.

The first is the worse for the L, and the second for the plating.
"""
_ALLOWANCE = 1.05
"""On the stress: at the clamped end of a slender L, solids have up to 4 % more than this beam."""
_NOTABLE_RATIO = 1.02
_FROM_MIDDLE = np.linspace(0.0, 0.5, 101)


@dataclass(frozen=True)
class Leaning:
    """`across` is the plating's axis that crosses the stiffener: 0 for x, 1 for y."""

    stiffener: Stiffener
    section: CrossSection
    plating: Laminate
    across: int

    def limit(self, moments: Moments) -> Limit:
        check = min(self._checks(moments), key=lambda each: each.compliance_factor)
        return Limit(
            check,
            "An L leans as it bends, which the standard's formula leaves out. With that, its "
            f"factor in bending is {rounded_down(check.compliance_factor)} ({check.location}). "
            "Use a T or a larger L, fit tripping brackets and judge them by hand, or "
            f"{MODEL_IT}.",
        )

    @cached_property
    def plating_moment_ratio(self) -> float:
        """The plating's edge moment on the heel's side, over that of a clamped strip."""
        stiffener, upright = self.stiffener, self.section.bending_stiffness
        _, held = self._flange(self._restraint(_ALIKE), stiffener.ends)
        side_load = self._coupling / upright * stiffener.spacing_mm * held.max()
        # The two bays share the moment at the web's foot.
        added = side_load * self._arm / 2
        return float(1 + added / (min(stiffener.spacing_mm, stiffener.span_mm) ** 2 / 12))

    def _checks(self, moments: Moments) -> Iterator[Check]:
        clause = _LEANING.use().reference
        own = (block for block in self.section.blocks if block.part != "plating")
        for block, (place, moment) in product(own, moments):
            for (y, z), sheet in product(block.corners, block.ply.sheets):
                strain = moment * self._lever(y, z, place) / self.section.bending_stiffness
                yield Check(
                    "bending stress as it leans",
                    clause,
                    _ALLOWANCE * abs(strain) * sheet.modulus,
                    sheet.tension if strain > 0 else sheet.compression,
                    "MPa",
                    block.number,
                    f"{block.part} in {'tension' if strain > 0 else 'compression'}, {place}",
                )

    def _lever(self, y: float, z: float, place: str) -> float:
        """As the section's own: the strain is M / EI times this."""
        upright = self.section.lever(y, z)
        # Sideways bending adds no axial force and no upright moment.
        aside = y - self._offset + upright * self._coupling / self.section.bending_stiffness
        return upright + self._shares[place] * self._coupling / self._sideways * aside

    @cached_property
    def _shares(self) -> dict[str, float]:
        """The flange's sideways moment, over that of one that nothing restrains.

        Its peak in the span is taken with the moment at mid-span, wherever it lies.
        """
        ends, flexibility = self.stiffener.ends, 1 / self._restraint(_FACING) + self._skin_give
        fixed, own = (self._flange(1 / flexibility, each)[0] for each in ("fixed", ends))
        return {"ends": -12 * fixed[-1], "mid-span": (24 if ends == "fixed" else 8) * own.max()}

    @cached_property
    def _top(self) -> list[Block]:
        return self.section.part("flange") + self.section.part("cap")

    @cached_property
    def _arm(self) -> float:
        """From the web's foot to the middle of the flange."""
        return (self._top[0].bottom + self._top[-1].top) / 2 - self.plating.thickness

    @cached_property
    def _offset(self) -> float:
        moment = sum(block.ply.modulus * block.area * block.y for block in self._top)
        return moment / self.section.axial_stiffness

    @cached_property
    def _coupling(self) -> float:
        """E y z, summed over the flange from the web and the neutral axis, N·mm²."""
        axis = self.section.neutral_axis
        return sum(b.ply.modulus * b.area * b.y * (b.centre - axis) for b in self._top)

    @cached_property
    def _sideways(self) -> float:
        """The flange's EI sideways, N·mm², with the web and the plating straining at its heel."""
        section = self.section
        about_web = sum(b.ply.modulus * b.area * (b.y**2 + b.width**2 / 12) for b in self._top)
        stretching = self._offset**2 * section.axial_stiffness
        return about_web - stretching - self._coupling**2 / section.bending_stiffness

    def _restraint(self, neighbours: float) -> float:
        """Against the turning of the web's foot, N·mm/mm for a radian."""
        return neighbours * _rigidity(self.plating, self.across) / self.stiffener.spacing_mm

    @property
    def _skin_give(self) -> float:
        """On a sandwich the foot turns further, as the dry skin bends on the core."""
        plating = self.plating
        squeeze = sum(
            ply.thickness_mm / ply.material.e_mpa
            for ply in plating.plies
            if isinstance(ply.material, Core)
        )
        if not squeeze:
            return 0.0
        skin = _rigidity(Laminate(plating.plies[plating.core_plies.stop :]), self.across)
        return float((4 * skin * squeeze) ** 0.25 / (4 * skin))

    def _flange(self, restraint: float, ends: Ends) -> tuple[Array, Array]:
        span, web = self.stiffener.span_mm, _rigidity(self.stiffener.profile.web, 1)
        turning = (self._arm + self.plating.thickness / 2) ** 2 / restraint
        foundation = 1 / (self._arm**3 / (3 * web) + turning)
        shearing = 5 / 6 * sum(block.ply.shear_modulus * block.area for block in self._top)
        return _on_foundation(
            foundation * span**4 / self._sideways, self._sideways / (shearing * span**2), ends
        )


def plating_warning(moment_ratio: float) -> list[str]:
    if moment_ratio < _NOTABLE_RATIO:
        return []
    # In steps, so that like members share one warning.
    ratio = ceil(10 * moment_ratio) / 10
    return [
        f"{LEANS_ON_PLATING}, and raises the edge moment on its heel's side to about "
        f"{ratio:.1f} times that of a panel alone. No panel's check has this: keep that much "
        f"margin in the panels beside it, use a T, or {MODEL_BOTH}."
    ]


def _rigidity(laminate: Laminate, axis: int) -> float:
    """D in cylindrical bending, about the laminate's own neutral plane."""
    a, b, d = laminate.abd[[axis, axis, axis + 3], [axis, axis + 3, axis + 3]]
    return float(d - b**2 / a)


def _on_foundation(stiffness: float, shear: float, ends: Ends) -> tuple[Array, Array]:
    """The flange from mid-span to an end: its moment over q l², and k u / q.

    The web's shear flow loads it with couples, which grow along it at the rate q. So M'' = k u − q
    and u'' = k u / GA − M / EI. `stiffness` is k l⁴ / EI, and `shear` is EI / (GA l²).
    """
    roots = np.sqrt(np.roots([1.0, -stiffness * shear, stiffness]).astype(complex))
    # Each wave is a cosh, scaled so that it cannot overflow.
    near, far = (np.exp(np.outer(side * _FROM_MIDDLE - 0.5, roots)) for side in (1, -1))
    waves, means = near + far, 2 * (near[-1] - far[-1]) / roots
    # An end does not move sideways. If it is fixed the mean moment is zero, or else its own.
    moments = (means if ends == "fixed" else waves[-1]) / roots**2
    sizes = np.linalg.solve([waves[-1], moments], [-1.0, -shear])
    return shear + (waves @ (sizes / roots**2)).real, 1 + (waves @ sizes).real
