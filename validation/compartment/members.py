"""What else is read of a solved span: its stations, and its sandwich's joint."""

import numpy as np

from validation.compartment.analysis import CompartmentAnalysis
from validation.grillage.local import SLICES, judged_joint
from validation.grillage.probes import INSIDE
from validation.grillage.results import SpanStation
from validation.joint import JointResult


def span_stations(analysis: CompartmentAnalysis, span: int) -> dict[str, SpanStation]:
    """Under the first pattern. Its ends are at the toes that it meets, or at a mitre's heel."""
    stretches, (state, field) = analysis.stretches[span], analysis.under_the_first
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
