"""Where the model flatters a span: the limits that allow for its shape, its knees and its ends."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from analytic.checks import Check, Limit
from meshing.mesher.folding import GEOMETRY, Wall
from validation.compartment.analysis import CompartmentAnalysis, StretchWalls
from validation.grillage.gauges import PartGauge
from validation.verdict import shortfall

_HINGED = 1.5
"""A hinged beam's greatest moment over a clamped one's."""
_UNDISTORTED = 1.02
_ACROSS = ("plating under it", "bending across", "buckling")


def allowances(analysis: CompartmentAnalysis, span: int, checks: Sequence[Check]) -> list[Limit]:
    worst = min(checks, key=lambda check: check.compliance_factor)
    return [
        *_height_limits(analysis, span, worst),
        *_width_limits(analysis, span, checks),
        *_knee_limits(analysis, span),
        *_end_limits(analysis, span, worst),
    ]


def _width_limits(
    analysis: CompartmentAnalysis, span: int, checks: Sequence[Check]
) -> Iterator[Limit]:
    """A top hat that is narrowed to meet another leaves less for its crown and plating to span."""
    across = [x for x in checks if any(word in f"{x.name} {x.location}" for word in _ACROSS)]
    stretches = [walls for walls in analysis.stretches[span] if walls.webs == 2]
    if across and (ratio := max(map(_narrowing, stretches), default=1.0)) > _UNDISTORTED:
        worst = min(across, key=lambda check: check.compliance_factor)
        where = f"{worst.location}, at its own width"
        check = replace(worst, demand=worst.demand * ratio**2, location=where)
        reason = f"It is {ratio - 1:.0%} wider than the model has room for. Allowing for that, "
        yield Limit(check, f"{reason}{shortfall(check)}")


def _narrowing(walls: StretchWalls) -> float:
    """At its middle: the width between its webs as it is drawn, over that in the model."""
    foot, middle, width = walls.shells[0].walls.feet[-1], np.mean(walls.free, keepdims=True), 0.0
    centre, tangent = walls.solve.plating.model.walk(walls.half, middle - walls.ends[0])
    for offset in (-foot, foot):
        elements, local, _ = walls.beside(middle, offset)
        point = GEOMETRY.values(local) @ walls.solve.plating.plating.points[elements[0]]
        width += float(np.linalg.norm(np.cross(point - centre, tangent)))
    return 2 * foot / width


def _height_limits(analysis: CompartmentAnalysis, span: int, worst: Check) -> Iterator[Limit]:
    """Mitres and bends that have no room leave its webs higher in the model than they are built."""
    mesh, ratios = analysis.solve.mesh, []
    for walls in analysis.stretches[span]:
        tracks = [list(analysis.solve.plating.tracks).index(half) for half in walls.sides]
        webs = np.flatnonzero(np.isin(mesh.ribs, tracks) & (mesh.kinds == Wall.WEB))
        slopes = GEOMETRY.gradients(np.full(2, 0.5))
        along, up = (slopes @ mesh.points[webs]).swapaxes(0, 1)
        drawn = np.linalg.norm((slopes @ mesh.section[webs])[:, 1, 1:], axis=1)
        ratios.append(
            np.linalg.norm(np.cross(along, up), axis=1).sum()
            / (drawn @ np.linalg.norm(along, axis=1))
        )
    if (ratio := float(max(ratios))) > _UNDISTORTED:
        where = f"{worst.location}, at its own height"
        check = replace(worst, demand=worst.demand * ratio**2, location=where)
        reason = f"Its corners leave it {ratio - 1:.0%} too high in the model. Allowing for that, "
        yield Limit(check, f"{reason}{shortfall(check)}")


def _knee_limits(analysis: CompartmentAnalysis, span: int) -> Iterator[Limit]:
    """A shell's knee is softer than a solid one, and so takes too little of the moment.

    The cube root of the mitre's length lies over that shortfall, for folds from 74° to 152°.
    """
    names = [pattern.name for pattern in analysis.case.patterns]
    for walls in analysis.stretches[span]:
        track, (start, end) = analysis.solve.plating.tracks[walls.half], walls.whole
        assert track.rise
        reach = min(walls.shells[0].profile.height_mm, end - start)
        ends = {np.argmin: (start, start + reach), np.argmax: (end - reach, end)}
        for outermost, near in ends.items():
            mitre = np.linalg.norm(track.rise[1].reshape(-1, 3)[outermost(track.stations)])
            if (rise := float(np.cbrt(mitre))) > _UNDISTORTED:
                probe = walls.forces(walls.stations(near))
                gauges = (
                    PartGauge(probe, x.axial, "at a knee") for x in analysis.strengths_of(walls)
                )
                checks = (
                    x for gauge in gauges for x, _ in gauge.checks(analysis.read(gauge), names)
                )
                worst = min(checks, key=lambda check: check.compliance_factor)
                check = replace(worst, demand=worst.demand * rise)
                reason = f"Its knee may take {rise - 1:.0%} more than the model shows. With that, "
                yield Limit(check, f"{reason}{shortfall(check)} Deepen it, or add a floor.")


def _end_limits(analysis: CompartmentAnalysis, span: int, worst: Check) -> Iterator[Limit]:
    if analysis.modelling.holds.stops_at_a_bulkhead(analysis.case.spans[span]):
        where = f"{worst.location}, with its end free to turn"
        check = replace(worst, demand=worst.demand * _HINGED, location=where)
        reason = "It stops at a bulkhead, which may not clamp it as the model does. Hinged there, "
        yield Limit(check, f"{reason}{shortfall(check)} Carry it on beyond the bulkhead.")
