"""Buckling, snaps and amplified stresses, as the checks and limits of a compartment's parts."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from analytic.checks import Check, Limit
from analytic.figures import rounded_down
from meshing.arrays import Floats, Mask
from validation.analysis import stability_check
from validation.compartment.analysis import CompartmentAnalysis
from validation.grillage import compression
from validation.grillage.buckling import Buckle, BuckleKind
from validation.grillage.convergence import Refined
from validation.grillage.stability import amplified_limit
from validation.imperfections import SPAN_OVER_DEPTH
from validation.results import BUCKLING, SNAP_THROUGH
from validation.stability import NEAREST, SOFTENING, snap_share

_LOOSE = 1.1
"""A bound that is asked about a load so much too high grows needlessly loose."""
_LEAST_RISE = 0.25
"""Of its thickness or its height. A part with less is no arch, and cannot snap."""


class SnapBound(NamedTuple):
    limit: Limit
    buckles_at: float
    """The buckling load of which it is a share."""


class CompartmentStability:
    """A part fails by a mode that moves it, and passes beyond none of a pattern that loads it."""

    def __init__(self, solved: Refined[CompartmentAnalysis]) -> None:
        self._solved, self._case = solved, solved.fine.case
        self._required, case = self._case.settings.buckling_factor, self._case
        self.modes = [
            replace(
                mode,
                pattern=int(mirror.patterns[mode.pattern]),
                parts=frozenset(mirror.parts[list(mode.parts)].tolist()),
            )
            for mode in solved.finest
            for mirror in solved.mirrors
        ]
        on_bays = case.weights[:-1] != 0
        self._is_loaded = np.vstack(
            [on_bays, *(on_bays[list(x.bays)].any(axis=0) for x in case.spans)]
        )

    def lowest(self, part: int) -> Buckle | None:
        """Among the modes that move it, and those of the patterns that load it."""
        felt = (x for x in self.modes if part in x.parts or self._is_loaded[part, x.pattern])
        return next(felt, None)

    def checks(self, part: int) -> Iterator[Check]:
        if mode := next((each for each in self.modes if part in each.parts), None):
            yield self._buckling(mode)

    def limits(self, part: int) -> Iterator[Limit]:
        if mode := self.lowest(part):
            yield Limit(
                self._buckling(mode),
                f"{self._case.name} buckles at {rounded_down(mode.value)} times its design load, "
                f"where {self._required:g} is asked: {mode.kind}, under {self._name(mode)}.",
            )
        if limit := amplified_limit(self._solved.fine.envelopes[part], float(self._safe[part])):
            yield limit

    def _as_an_arch(self, part: int) -> Buckle | None:
        """The mode of a bay that is an arch, or of a span that buckles with such parts."""
        bays = len(self._case.bays)
        if part >= bays:
            whole = (x for x in self.modes if x.kind is BuckleKind.WHOLE and part in x.parts)
            return next((x for x in whole if self._is_arch[list(x.parts)].any()), None)
        # Where something else buckles first under its own load, that bounds its own mode.
        alone = (self._is_loaded[:bays].sum(axis=0) == 1) & self._is_loaded[part]
        modes = (x for x in self.modes if part in x.parts or alone[x.pattern])
        return next(modes, None) if self._is_arch[part] else None

    @cached_property
    def _arch_values(self) -> Floats:
        modes = map(self._as_an_arch, range(len(self._case.parts)))
        return np.array([mode.value if mode else math.inf for mode in modes])

    def snap(self, part: int) -> SnapBound | None:
        if not (mode := self._as_an_arch(part)):
            return None
        width, depth = self._sizes[part]
        bound = mode.value * snap_share(float(width / SPAN_OVER_DEPTH / depth))
        check = stability_check(SNAP_THROUGH, self._required, bound)
        limit = Limit(
            replace(check, location=f"a lower bound, under {self._name(mode)}"),
            f"Under {self._name(mode)}, it is shown to be safe from a snap only to "
            f"{rounded_down(bound)} times its design load, where {self._required:g} is asked. "
            "Deepen it, or shorten its span.",
        )
        return SnapBound(limit, mode.value)

    def margins(self, part: int) -> Iterator[tuple[float, float]]:
        """Each factor that it rests on, with the change of that in the last refinement."""
        yield float(self._safe[part]), float(self._solved.changes[part])
        if mode := self.lowest(part):
            yield mode.value / self._required, self._solved.buckling_error

    @cached_property
    def _sizes(self) -> Floats:
        """(parts, 2): the width that a flaw is a share of, and the depth that resists it."""
        case, plates = self._case, self._solved.fine.solve.plating.model.plates
        depths = {plate.bay: plate.plating.solid_thickness for plate in plates}
        bays = [(min(x.plating.b_mm, x.plating.l_mm), depths[n]) for n, x in enumerate(case.bays)]
        spans = [(x.stiffener.span_mm, x.stiffener.profile.height_mm) for x in case.spans]
        return np.array([*bays, *spans])

    @cached_property
    def _is_arch(self) -> Mask:
        case, (widths, depths) = self._case, self._sizes.T
        rises = np.array(
            [*[0.0] * len(case.bays), *(abs(x.stiffener.camber_mm) for x in case.spans)]
        )
        for plate in self._solved.fine.solve.plating.model.plates:
            rise = plate.surface.curvature * widths[plate.bay] ** 2 / 8
            rises[plate.bay] = max(rises[plate.bay], rise)
        return np.asarray(rises > _LEAST_RISE * depths)

    def _flattening(self, mode: Buckle) -> Floats:
        """An arch that the pattern loads flattens by its own mode, which is never the lower."""
        is_loaded = self._is_loaded[:, mode.pattern].copy()
        is_loaded[list(mode.parts)] = True
        return np.where(is_loaded, np.maximum(self._arch_values, mode.value), np.inf)

    @cached_property
    def _safe(self) -> Floats:
        """The multiple of its load to which each part is shown to be strong enough."""
        solved = self._solved
        factors = 1 / np.maximum(solved.fine.utilisations, 1e-12)
        least = np.array(
            [x.value if (x := self.lowest(n)) else math.inf for n in range(len(factors))]
        )
        # No bound is asked of a load that the margin against buckling rules out anyway.
        most = np.maximum(least / self._required, 1.0)
        nearest = NEAREST * np.minimum(least, SOFTENING * self._arch_values)
        claims = np.where(
            solved.fine.utilisations > 0, np.min([factors, most, nearest], axis=0), 0.0
        )
        # An arch is strong enough up to the load at which its own growth has used its margin.
        flattened = 1 / (1 / factors + 1 / (SOFTENING * self._arch_values))
        is_cut = (flattened < claims) & (flattened * _LOOSE < factors)
        claims = np.where(is_cut, flattened, claims)
        ratios = compression.amplified(solved.coarse, solved.corrected, claims, self._flattening)
        ratios = np.max([ratios[each.parts] for each in solved.mirrors], axis=0)
        is_bounded = is_cut | (nearest < np.minimum(most, factors))
        return np.asarray(np.minimum(factors / ratios, np.where(is_bounded, claims, np.inf)))

    def _buckling(self, mode: Buckle) -> Check:
        check = stability_check(BUCKLING, self._required, mode.value)
        return replace(check, location=f"{mode.kind}, under {self._name(mode)}")

    def _name(self, mode: Buckle) -> str:
        return self._case.patterns[mode.pattern].name
