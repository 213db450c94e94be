"""What else is read of a solved span: its stations, its sandwich's joint, its shape and knees."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from analytic.checks import Check, Limit
from meshing.mesher.folding import GEOMETRY, Wall
from validation.compartment.analysis import CompartmentAnalysis
from validation.grillage.gauges import PartGauge
from validation.grillage.local import SLICES, judged_joint
from validation.grillage.probes import INSIDE
from validation.grillage.results import SpanStation
from validation.joint import JointResult
from validation.verdict import shortfall

_UNDISTORTED = 1.02


def span_stations(analysis: CompartmentAnalysis, span: int) -> dict[str, SpanStation]:
    """Under the first pattern. Its ends are at the toes that it meets, or at a mitre's heel."""
    solve, stretches, weights = analysis.solve, analysis.stretches[span], analysis.case.weights
    state, field = solve.states @ weights[:, 0], solve.fields @ weights[:, :1]
    start = max(stretches[0].clear[0], stretches[0].whole[0])
    end = min(stretches[-1].clear[1], stretches[-1].whole[1])
    found = {}
    for name, station in (
        ("start", start + INSIDE),
        ("middle", (start + end) / 2),
        ("end", end - INSIDE),
    ):
        walls = next((each for each in stretches if station <= each.ends[1]), stretches[-1])
        at, strength = np.array([station]), analysis.strengths_of(walls)[0]
        forces = walls.forces(at).read(field)[..., 0]
        shear = walls.shear(at).read(field).sum() * walls.shells[0].strips[0].width
        values = (
            *walls.deflections(state, at),
            *strength.top_stresses(forces)[0],
            forces[0, 0],
            shear,
        )
        found[name] = SpanStation(round(station, 3), *map(float, values))
    return found


def joint_of_span(analysis: CompartmentAnalysis, span: int) -> JointResult | None:
    """The worst over its stretches. Where two laminates meet on it, each is taken on both sides."""
    case, found = analysis.case, list[JointResult]()
    for walls in analysis.stretches[span]:
        if not any(shell.plating.is_sandwich for shell in walls.shells):
            continue
        stations, sides = analysis.plating_stations(walls, SLICES), []
        for sign, half, shell in zip((-1, 1), walls.sides, walls.shells, strict=True):
            probe, turns = walls.in_plating(stations, sign * (shell.walls.toe + INSIDE))
            forces = turns[:, 1::3] @ probe.read(analysis.solve.fields) @ case.weights
            pressures = case.weights[analysis.modelling.bay_beside(half)]
            sides.append(
                np.concatenate([forces, np.tile(pressures, (len(stations), 1, 1))], axis=1)
            )
        first, second = walls.shells
        if first.plating is second.plating:
            slices = [(first, sides)]
        else:
            flipped = [each * np.array([1, 1, -1, 1])[:, None] for each in sides]
            slices = [(first, [sides[0], flipped[0]]), (second, [flipped[1], sides[1]])]
        found += (
            judged_joint(case, *each, stations) for each in slices if each[0].plating.is_sandwich
        )
    return min(found, key=lambda x: min(c.compliance_factor for c in x.readings), default=None)


def shape_limits(analysis: CompartmentAnalysis, span: int, worst: Check) -> Iterator[Limit]:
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


def knee_limits(analysis: CompartmentAnalysis, span: int) -> Iterator[Limit]:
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
