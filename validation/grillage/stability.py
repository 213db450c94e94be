"""Buckling, snaps and amplified stresses, as the checks and limits of each bay and span."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from analytic.checks import Check, Limit
from analytic.figures import rounded_down
from meshing.arrays import Floats
from validation.analysis import LOAD_UNIT, stability_check
from validation.grillage import compression
from validation.grillage.analysis import Envelope, GrillageAnalysis
from validation.grillage.buckling import Buckle
from validation.grillage.compression import Snap
from validation.grillage.convergence import Refined
from validation.imperfections import IMPERFECTION
from validation.results import BUCKLING, SNAP_THROUGH
from validation.stability import NEAREST
from validation.verdict import shortfall

_NEGLIGIBLE = 1.02
"""As for a panel whose buckling is out of reach, unless it would cost the pass."""
_SNAP_UNKNOWN = "The cambered plating may snap through. That is checked once its other checks pass."
_STIFFEN = "Stiffen what buckles first."


def amplified_limit(envelope: Envelope, safe: float) -> Limit | None:
    """For a part that is shown to be `safe` to that multiple of its load, if that costs margin."""
    linear = 1 / max(envelope.utilisation, 1e-12)
    if safe * _NEGLIGIBLE >= linear and not safe < 1 <= linear:
        return None
    worst = min(envelope.checks, key=lambda check: check.compliance_factor)
    name = f"amplified {worst.name}"
    check = Check(name, IMPERFECTION.reference, 1.0, safe, LOAD_UNIT, worst.ply, worst.location)
    return Limit(check, f"Built out of shape and compressed, {shortfall(check)} {_STIFFEN}")


class PartStability:
    """A part fails by a mode that moves it. No part passes beyond a mode that moves any other."""

    def __init__(self, solved: Refined[GrillageAnalysis]) -> None:
        self._solved, self._case = solved, solved.fine.case
        self._required = self._case.settings.buckling_factor
        self._modes = solved.finest
        self._factors: Floats = 1 / np.maximum(solved.fine.utilisations, 1e-12)
        self._safe = self._factors
        self._snap: Snap | None = None
        self._doubts: tuple[str, ...] = ()
        self.treatment: str | None = None
        sure = self._modes[0].value / (1 + solved.buckling_error) if self._modes else math.inf
        self.collapse_multiplier = sure
        """The load up to which it is shown neither to buckle nor to snap."""
        if self._modes and self._modes[0].value >= 1:
            self._compress(self._modes[0].value)
        self.limits = tuple(self._limits())

    @property
    def lowest(self) -> Buckle | None:
        return self._modes[0] if self._modes else None

    def _compress(self, least: float) -> None:
        solved, coarse = self._solved, self._solved.coarse
        nearest = NEAREST * compression.critical(coarse, least)
        # No bound is asked of a load that the margin against buckling rules out anyway.
        most = max(least / self._required, 1.0)
        claims = np.minimum(self._factors, min(nearest, most))
        arches = np.full(len(claims), 1.0 if coarse.solve.is_curved else np.inf)
        ratios = compression.amplified(coarse, solved.corrected, claims, lambda x: x.value * arches)
        self._safe = self._factors / np.max([ratios[x.parts] for x in solved.mirrors], axis=0)
        if nearest < most:
            self._safe = np.minimum(self._safe, nearest)
        self.treatment = "bounded"
        if not (coarse.solve.model.surface.curvature and solved.modes):
            return
        self._snap = compression.snap_bound(coarse, solved.corrected)
        bounded = min(float(self._safe.min()), self._snap.multiplier / self._required)
        linear = min(float(self._factors.min()), least / self._required)
        claim = min(linear, compression.FOLLOWED_TO)
        if (
            claim >= 1
            and bounded < max(claim / _NEGLIGIBLE, 1.0)
            and self._case.settings.follows_paths
        ):
            lowered = min(least / solved.modes[0].value, 1.0)
            self._snap, growth = compression.followed(coarse, solved.corrected, lowered, claim)
            self._safe = 1 / (1 / self._factors + (growth - 1) / self._factors.min())
            self.treatment = "followed"
        self.collapse_multiplier = min(self.collapse_multiplier, self._snap.multiplier)
        if linear < 1 and self._snap.multiplier < self._required:
            # So loose a bound would hide the factor by which the grillage does fail.
            self._snap, self._doubts = None, (_SNAP_UNKNOWN,)

    def checks(self, part: int) -> Iterator[Check]:
        images = (
            replace(mode, pattern=int(mirror.patterns[mode.pattern]))
            for mode in self._modes
            for mirror in self._solved.mirrors
            if mirror.parts[part] in mode.parts
        )
        if mode := next(images, None):
            yield self._buckling(mode)
        if self._snap and part in self._snap.parts:
            yield self._snapping(self._snap)

    def amplified(self, part: int) -> Limit | None:
        return amplified_limit(self._solved.fine.envelopes[part], float(self._safe[part]))

    def doubts(self, part: int) -> Iterator[str]:
        yield from self._doubts
        factors = [float(self._safe[part])]
        changes = [float(self._solved.changes[part])]
        if self._modes:
            factors.append(self._modes[0].value / self._required)
            changes.append(self._solved.buckling_error)
        for factor, change in zip(factors, changes, strict=True):
            if 0 <= factor - 1 < change:
                yield f"FEM passes by less than its estimated error of {change:.1%}."

    def _limits(self) -> Iterator[Limit]:
        if self._modes:
            mode = self._modes[0]
            yield Limit(
                self._buckling(mode),
                f"The grillage buckles at {rounded_down(mode.value)} times its design load, where "
                f"{self._required:g} is asked: {mode.kind}, under {self._name(mode.pattern)}.",
            )
        if snap := self._snap:
            outcome = (
                "snaps through at" if snap.parts else "is shown to be safe from a snap only to"
            )
            yield Limit(
                self._snapping(snap),
                f"Under {self._name(snap.pattern)}, the cambered plating {outcome} "
                f"{rounded_down(snap.multiplier)} times its design load, where "
                f"{self._required:g} is asked. Thicken it, or set the stiffeners closer.",
            )

    def _buckling(self, mode: Buckle) -> Check:
        check = stability_check(BUCKLING, self._required, mode.value)
        return replace(check, location=f"{mode.kind}, under {self._name(mode.pattern)}")

    def _snapping(self, snap: Snap) -> Check:
        check = stability_check(SNAP_THROUGH, self._required, snap.multiplier)
        how = "" if snap.parts else "a lower bound, "
        return replace(check, location=f"{how}under {self._name(snap.pattern)}")

    def _name(self, pattern: int) -> str:
        return self._case.patterns[pattern].name
