"""Whether an arched bay snaps. The compartment is linear, so its buckling load gives only a bound.

Where that costs much, the two ways of snapping are seen to apart: the bay's own panel is followed
with its flaws, and what its supports give is read from the compartment.
"""

import math
from dataclasses import replace

import numpy as np
from numpy.linalg import LinAlgError

from analytic.checks import Limit, MethodResult
from meshing.errors import SolveError
from validation.analysis import stability_check
from validation.compartment.analysis import CompartmentAnalysis
from validation.compartment.method5 import CompartmentFem
from validation.imperfections import SPAN_OVER_DEPTH
from validation.method5 import collapse_of
from validation.results import SNAP_THROUGH
from validation.verdict import shortfall

_FADED = 0.2
"""An arch that keeps only this share of its stiffness all but snaps."""
_CURE = "Thicken it, or set its supports closer."


def against_a_snap(fem: CompartmentFem, bay: int, claim: float) -> MethodResult:
    """The limits and doubts on a margin of up to `claim`."""
    if not (snap := fem.snaps.get(bay)):
        return MethodResult()
    bound, fine = snap.limit, fem.solved.fine
    # Short of a pass, so loose a bound would hide the factor by which the bay does miss.
    if claim < 1 or bound.check.compliance_factor >= claim:
        return MethodResult(reservations=(bound,) if bound.met else ())
    try:
        panel = replace(fine.case.bays[bay].panel, thrust_held=False, large_deflection=False)
        found = collapse_of(panel, claim, "as a panel with its own camber", snap.buckles_at)
    except (SolveError, LinAlgError):
        return MethodResult(reservations=(bound,))
    shown = replace(bound.check, capacity=claim * bound.check.demand, location="followed this far")
    flattened = stability_check(SNAP_THROUGH, bound.check.demand, _flattening_load(fine, bay))
    checks = (*found.checks, shown, replace(flattened, location="as its supports give"))
    limits = (
        Limit(x, f"As an arch, {shortfall(x)} {_CURE}") for x in checks if math.isfinite(x.capacity)
    )
    return MethodResult(reservations=tuple(limits), doubts=found.doubts)


def _flattening_load(analysis: CompartmentAnalysis, bay: int) -> float:
    """The multiple of the bay's own pressure at which a shallow arch like it has faded.

    With x its deflection over its rise, and μ the share of the load that it takes as an arch, the
    load goes as x − μ·(3x² − x³)/2. Whatever gives at its supports is in that deflection.
    """
    solve, plating = analysis.solve, analysis.case.bays[bay].plating
    (short, across), (long, along) = sorted(
        [(plating.b_mm, plating.camber_b_mm), (plating.l_mm, plating.camber_l_mm)]
    )
    rise, own = across + along * (short / long) ** 2, np.flatnonzero(analysis.owners == bay)
    if rise <= 0:
        return math.inf
    space, areas = solve.space, solve.space.geometry.areas[own]
    moved = space.inboard(solve.states[..., bay])[space.elements[own]]
    joints = space.joints[space.elements]
    on_rim = np.isin(joints[own], np.delete(joints, own, axis=0))
    # Supports that all sink take the arch with them.
    moved = moved - (max(moved[on_rim].min(), 0.0) if on_rim.any() else 0.0)
    work = float((moved @ space.element.values.T * areas).sum())
    stiffness, fields = (
        solve.mesh.stiffnesses[solve.mesh.regions[own[0]]],
        solve.fields[own, ..., bay],
    )
    compliance = np.linalg.inv(stiffness.matrix)
    compliance[:3, :3] -= np.linalg.inv(stiffness.abd[:3, :3])
    share = 1 - float((((fields @ compliance) * fields).sum(axis=2) * areas).sum()) / work
    if 1.5 * share <= 1 - _FADED:
        return math.inf
    x = 1 - math.sqrt(1 - (1 - _FADED) / (1.5 * share))
    built = max(rise - short / SPAN_OVER_DEPTH, rise / 2)
    deflection = float(moved.max()) * plating.pressure_kpa / 1000
    return built * (x - share * (3 * x**2 - x**3) / 2) / deflection if deflection > 0 else math.inf
