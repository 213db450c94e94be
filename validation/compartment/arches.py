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
_SURE_SHARE = 0.65
"""Thin bays, followed in their compartments' own models, faded at 0.68 to 0.81 of the estimate."""
_CURE = "Thicken it, or set its supports closer."


def against_a_snap(fem: CompartmentFem, bay: int, claim: float) -> MethodResult:
    """The limits and doubts on a margin of up to `claim`."""
    if not (snap := fem.snaps.get(bay)):
        return MethodResult()
    bound, fine = snap.limit, fem.solved.fine
    # Short of a pass, so loose a bound would hide the factor by which the bay does miss.
    if claim < 1 or bound.check.compliance_factor >= claim:
        return MethodResult(reservations=(bound,) if bound.met else ())
    # Its own panel is never loaded from the dry side.
    if (fine.case.weights[bay] < 0).any():
        return MethodResult(reservations=(bound,))
    panel = replace(fine.case.bays[bay].panel, thrust_held=False, large_deflection=False)
    if panel.cambered_twin:
        panel = replace(panel, shape=panel.cambered_twin, edges=(), regions=(), loads=())
    try:
        found = collapse_of(panel, claim, "as a panel with its own camber", snap.buckles_at)
    except (SolveError, LinAlgError):
        return MethodResult(reservations=(bound,))
    shown = replace(bound.check, capacity=claim * bound.check.demand, location="followed this far")
    flattened = stability_check(
        SNAP_THROUGH, bound.check.demand, _SURE_SHARE * _flattening_load(fine, bay)
    )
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
    space, own = solve.space, np.flatnonzero(analysis.owners == bay)
    geometry, state = space.geometry_of(space.elements[own]), solve.states[..., bay]
    moved, joints = space.inboard(state)[space.elements[own]], space.joints[space.elements]
    on_rim = np.isin(joints[own], np.delete(joints, own, axis=0))
    # Supports that all sink take the arch with them.
    moved = moved - (max(moved[on_rim].min(), 0.0) if on_rim.any() else 0.0)
    weighted = moved @ space.element.values.T * geometry.areas
    slopes = (
        geometry.to_axes
        @ space.slopes(state[:, :3], space.elements[own])
        @ geometry.director[..., None]
    )
    membrane = solve.fields[own, :, :3, bay][..., [[0, 2], [2, 1]]]
    # The work of the thrust on the curvature, and on the slopes that the deflection gives it.
    arching = float((weighted * (membrane * geometry.curvature).sum(axis=(2, 3))).sum())
    softening = -float((geometry.areas * (slopes * (membrane @ slopes)).sum(axis=(2, 3))).sum())
    share = min(arching / float(weighted.sum()), 1.0)
    if 1.5 * share <= 1 - _FADED or softening <= 0:
        return math.inf
    x, rise = 1 - math.sqrt(1 - (1 - _FADED) / (1.5 * share)), moved.max() * arching / softening
    built = max(rise - min(plating.b_mm, plating.l_mm) / SPAN_OVER_DEPTH, rise / 2)
    deflection = moved.max() * plating.pressure_kpa / 1000
    return (
        float(built * (x - share * (3 * x**2 - x**3) / 2) / deflection) if deflection else math.inf
    )
