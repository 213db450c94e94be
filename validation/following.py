"""Where a compressed panel's load paths end, and where they first fail, as built."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice

from meshing.arrays import Floats
from meshing.errors import SolveError, TooLargeError
from meshing.solver.eigen import Mode
from meshing.solver.linear import LinearSolve
from meshing.solver.nonlinear import LoadPath, PathEnd, PathPoint
from validation.analysis import Analysis, least_mode
from validation.convergence import STEPS
from validation.first_failure import first_failure
from validation.imperfections import Form, forms_of, offsets_of, share_within_rise
from validation.peaks import Peaks

_BEYOND = 1.08
"""The paths go this much further than asked, so that a coarse solve hides no near miss."""
_SAME_MODE = 1.05
"""A resolution whose buckling load is higher than this, over the converged one, is too coarse."""
_FAINT = 0.01
"""Unless the load over the buckling load differs by less than this between the two."""
_SETTLED = 0.02
_SMALL_LOSS = 0.9
"""A coarse solve's error is a share of what compression adds, so a small addition is final."""
_HOPELESS = 0.8
"""Of the design load. No refinement would lift a snap below it to a pass."""
_REFINEMENTS = 2
_BISECTIONS = 5


@dataclass(frozen=True)
class Event:
    """Something that ends a path's use, at `multiplier` times the design load."""

    multiplier: float
    form: Form
    peaks: Peaks | None = None
    """Those of a first failure."""
    is_bound: bool = False
    """True for a bound on the snaps of other depths of flaw, which is not refined."""


@dataclass(frozen=True)
class Findings:
    """The lowest of each event. All are already lowered by `error`, their last relative change."""

    failure: Event | None
    end: Event | None
    lost: Event | None
    """Where the iteration lost a path, which says nothing of the panel."""
    error: float = 0.0

    @property
    def forms(self) -> list[Form]:
        events = (self.failure, self.end, self.lost)
        return list(dict.fromkeys(each.form for each in events if each and not each.is_bound))


@dataclass(frozen=True)
class Reach:
    """The multipliers up to which the stresses, and the stability, have to be known."""

    strong_to: float
    stable_to: float


def follow(analysis: Analysis, depth: float, reach: Reach) -> Findings:
    """`depth` is the imperfection's. Raises `SolveError` if no path can be started."""
    solves = _solves(analysis, reach)
    forms = forms_of(analysis.problem.model, depth)
    found = _Survey(analysis, *next(solves), depth, reach).of(forms, seeks_borderline=True)
    end, failure = found.end, found.failure
    loses_much = failure and failure.multiplier < _SMALL_LOSS * reach.strong_to
    needs_refining = (end and not end.is_bound) or found.lost or loses_much
    if (end and end.multiplier < _HOPELESS) or not needs_refining:
        return found
    # If a finer solve breaks down, what the coarser one found still stands.
    with suppress(SolveError):
        for solve, mode in islice(solves, _REFINEMENTS):
            fine = _Survey(analysis, solve, mode, depth, reach).of(found.forms)
            found = _refined(found, fine, reach)
            if found.error < _SETTLED or not found.forms:
                break
    failure, end, lost = (
        event and replace(event, multiplier=event.multiplier / (1 + found.error))
        for event in (found.failure, found.end, found.lost)
    )
    return Findings(failure, end, lost, found.error)


def _refined(coarse: Findings, fine: Findings, reach: Reach) -> Findings:
    """Only a fall is an error: what rises with refinement was on the safe side."""
    end = fine.end
    # A snap that a finer solve just rounds off is still that of a slightly shallower flaw.
    if coarse.end:
        is_lower = coarse.end.is_bound and end and coarse.end.multiplier < end.multiplier
        end = coarse.end if is_lower or not end else end
    lost = min(filter(None, (coarse.lost, fine.lost)), key=lambda at: at.multiplier, default=None)
    falls = [
        (before.multiplier if before else _BEYOND * limit) / after.multiplier - 1
        for before, after, limit in (
            (coarse.failure, fine.failure, reach.strong_to),
            (coarse.end or coarse.lost, end, reach.stable_to),
            (coarse.lost, coarse.lost and lost, reach.stable_to),
        )
        if after
    ]
    # A finer path that is lost has not cleared the stress that the coarser one found.
    failure = fine.failure or (coarse.failure if fine.lost else None)
    return Findings(failure, end, lost, max([0.0, *falls]))


def _solves(analysis: Analysis, reach: Reach) -> Iterator[tuple[LinearSolve, Mode]]:
    """Ever finer solves of the whole panel, from the coarsest that can hold its buckles."""
    assert analysis.buckling
    converged, has_begun = analysis.buckling.value, False
    least_nearness = min(1 / (_SAME_MODE * converged), 1 / converged - _FAINT / reach.stable_to)
    for resolution in STEPS:
        try:
            solve = analysis.problem.solve(resolution, for_path=True)
        except TooLargeError:
            break
        mode = least_mode(analysis.problem, solve, 4 * converged)
        is_fine = resolution >= analysis.resolution
        if mode and (has_begun or is_fine or 1 / mode.value > least_nearness):
            has_begun = True
            yield solve, mode
        elif is_fine:
            break
    if not has_begun:
        raise SolveError("the whole panel is too large to follow")


class _Survey:
    """The paths of one solve. Each goes only as far as the lowest event found before it."""

    def __init__(
        self, analysis: Analysis, solve: LinearSolve, mode: Mode, depth: float, reach: Reach
    ) -> None:
        self._problem, self._solve, self._mode, self._depth = analysis.problem, solve, mode, depth
        # The linear part of each stress is the converged one: this solve gives only what is added.
        coarse = self._problem.peaks(solve.solution)
        self._correction = analysis.linear_peaks.utilisation - coarse.utilisation
        self._strong_to, self._stable_to = _BEYOND * reach.strong_to, _BEYOND * reach.stable_to
        self._failure: Event | None = None
        self._end: Event | None = None
        self._lost: Event | None = None

    def of(self, forms: Sequence[Form], seeks_borderline: bool = False) -> Findings:
        paths = []
        for form, unit in offsets_of(self._solve, self._mode, forms):
            offsets = None if unit is None else self._depth * unit
            path = self._path(offsets)
            self._stress(path, form)
            if offsets is not None and (share := self._share_that_counts(path, offsets)) < 1:
                offsets = share * offsets
                path = self._path(offsets)
                self._stress(path, form)
            self._ends(path, form)
            paths.append((form, offsets, path))
        if seeks_borderline and Form.DENTED in forms:
            self._seek_borderline(paths)
        return Findings(self._failure, self._end, self._lost)

    def _path(self, offsets: Floats | None) -> LoadPath[LinearSolve]:
        normals = self._solve.space.normals
        return LoadPath(self._solve, None if offsets is None else offsets[:, None] * normals)

    def _share_that_counts(self, path: LoadPath[LinearSolve], offsets: Floats) -> float:
        """Under pressure alone, a snap that only the flaw gives a nearly flat panel is left out."""
        solve = self._solve
        if solve.forces.on_edges.any() or not solve.model.shape.surface.curvature:
            return 1.0
        is_cut_short = path.reach(self._stable_to).multiplier < self._stable_to
        return share_within_rise(solve, offsets) if is_cut_short else 1.0

    def _seek_borderline(
        self, paths: Sequence[tuple[Form, Floats | None, LoadPath[LinearSolve]]]
    ) -> None:
        """The lowest snap is that of the flattest shape which still has one."""
        drawn = next(path for _, offsets, path in paths if offsets is None)
        is_too_flat = self._is_rounded_off(drawn)
        for form, offsets, path in paths:
            if offsets is None:
                continue
            if not is_too_flat and self._is_rounded_off(path):
                self._bisect(form, 0 * offsets, drawn, offsets, path)
            elif is_too_flat and form is Form.DENTED:
                bulge = -offsets * share_within_rise(self._solve, -offsets)
                fuller = self._path(bulge)
                self._ends(fuller, form)
                if not self._is_rounded_off(fuller):
                    self._bisect(form, bulge, fuller, 0 * offsets, drawn)

    def _stress(self, path: LoadPath[LinearSolve], form: Form) -> None:
        def peaks_at(point: PathPoint) -> Peaks:
            peaks = self._problem.peaks(path.solution(point))
            added = point.multiplier * self._correction
            return replace(peaks, utilisation=peaks.utilisation + added)

        point = path.reach(min(self._strong_to or self._stable_to, self._stable_to))
        if not point.multiplier:
            raise SolveError("the iteration did not converge at any load")
        if self._strong_to and (peaks := peaks_at(point)).worst > 1:
            point, peaks, _ = first_failure(path, peaks_at, point, peaks)
            self._strong_to = point.multiplier / max(peaks.worst, 1.0)
            self._failure = Event(self._strong_to, form, peaks)
            if not self._solve.model.shape.surface.curvature:
                # A flat panel has no snap to find, and its eigenvalue is checked.
                self._stable_to = min(self._stable_to, self._strong_to)

    def _ends(self, path: LoadPath[LinearSolve], form: Form) -> None:
        reached = path.reach(self._stable_to).multiplier
        if reached < self._stable_to and path.end is PathEnd.UNSTABLE:
            self._stable_to, self._end = reached, Event(reached, form)
        elif reached < min(self._stable_to, self._lost.multiplier if self._lost else math.inf):
            self._lost = Event(reached, form)

    def _is_rounded_off(self, path: LoadPath[LinearSolve]) -> bool:
        """True if the panel has passed its softest, with no snap, and stiffens again."""
        softest = path.softest
        is_passed = softest is not path.points[-1] and softest.multiplier < self._stable_to
        return is_passed and path.end is None

    def _bisect(
        self,
        form: Form,
        full: Floats,
        steep: LoadPath[LinearSolve],
        flat: Floats,
        rounded: LoadPath[LinearSolve],
    ) -> None:
        """Between the offsets `full`, whose path is `steep`, and `flat`, whose is `rounded` off.

        The softest point of a path that is only just rounded off lies under all the snaps.
        """
        snaps = steep.end is PathEnd.UNSTABLE
        for _ in range(_BISECTIONS):
            between = (full + flat) / 2
            path = self._path(between)
            self._ends(path, form)
            snaps |= path.end is PathEnd.UNSTABLE
            if self._is_rounded_off(path):
                flat, rounded = between, path
            else:
                full = between
        softest = rounded.softest
        if snaps or rounded.has_faded(softest):
            self._stable_to = min(softest.multiplier or math.inf, self._stable_to) / (1 + _SETTLED)
            self._end = Event(self._stable_to, form, is_bound=True)
