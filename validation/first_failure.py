"""The load at which a panel with large deflections first fails."""

import math
from collections.abc import Callable

from meshing.errors import SolveError
from meshing.solver.linear import LinearSolve
from meshing.solver.nonlinear import LoadPath, PathPoint
from validation.peaks import Peaks

_TOLERANCE = 2e-4
_MOST_GROWTH = 2.0
"""From one trial to the next, so that no earlier failure is stepped over."""
_MOST_TRIALS = 60


def first_failure(
    path: LoadPath[LinearSolve],
    peaks_at: Callable[[PathPoint], Peaks],
    start: PathPoint,
    peaks: Peaks,
) -> tuple[PathPoint, Peaks, bool]:
    """The point where the worst check reaches 1 and True, or the path's last point and False.

    `peaks` are those at `start`.
    """
    point, safe, failed, slope = start, 0.0, math.inf, 1.0
    for _ in range(_MOST_TRIALS):
        multiplier, used = point.multiplier, peaks.worst
        if abs(used - 1) < _TOLERANCE:
            return point, peaks, True
        safe, failed = (multiplier, failed) if used < 1 else (safe, multiplier)
        if failed - safe < _TOLERANCE * safe:
            return point, peaks, True
        target = multiplier * min(max(used, 1e-9) ** (-1 / slope), _MOST_GROWTH)
        if not safe < target < failed:
            target = (safe + failed) / 2
        point = path.reach(target)
        if point.multiplier == multiplier or point.multiplier == 0:
            return path.reach(multiplier), peaks, used > 1
        peaks = peaks_at(point)
        secant = math.log(peaks.worst / used) / math.log(point.multiplier / multiplier)
        slope = min(max(secant, 0.3), 5.0)
    raise SolveError("the search for the first failure did not converge")
