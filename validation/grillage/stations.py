"""The field under the first pattern, at the points that an engineer asks about."""

from collections.abc import Iterator

import numpy as np

from validation.grillage.analysis import GrillageAnalysis
from validation.grillage.case import GrillageCase
from validation.grillage.probes import INSIDE, deflections, on_plating
from validation.grillage.results import SpanStation
from validation.grillage.ribs import GirderWalls
from validation.results import Station
from validation.stations import station

_ON_BAY = {"centre": (0, 0), "x_min": (-1, 0), "x_max": (1, 0), "y_min": (0, -1), "y_max": (0, 1)}
_ON_SPAN = {"start": -1, "middle": 0, "end": 1}


def stations_of(
    analysis: GrillageAnalysis,
) -> Iterator[dict[str, Station] | dict[str, SpanStation]]:
    """For each part: a bay's centre and the middles of its sides, or a span's ends and middle."""
    case, solve = analysis.case, analysis.solve
    state, field = solve.states @ case.weights[:, 0], solve.fields @ case.weights[:, :1]
    for bay in (each.bay for each in case.bays):
        steps, reach = np.array(list(_ON_BAY.values())), np.ptp(bay.box, axis=1) / 2
        places = bay.centre + steps * (reach - INSIDE)
        moved, resultants = deflections(solve, state, places), on_plating(solve, places).read(field)
        yield {
            name: station(
                bay.centre + steps[n] * reach, moved[n], resultants[n, :, 0], case.structure.plating
            )
            for n, name in enumerate(_ON_BAY)
        }
    for each, strength in zip(case.spans, analysis.strengths, strict=True):
        shell, (start, end) = case.structure.shells[each.span.girder], each.span.ends
        walls, steps = (
            GirderWalls(solve, each.span.girder, shell),
            np.array(list(_ON_SPAN.values())),
        )
        named = (start + end) / 2 + steps * (end - start) / 2
        # A bare web that crosses holds a shell at its mid-surface, as it holds a solid at its face.
        pairs = zip(each.span.cuts, each.span.ends, strict=True)
        first, last = (cut if cut in _bare_webs(case, shell.along) else toe for cut, toe in pairs)
        at = np.array([first, named[1], last]) - INSIDE * steps
        forces = walls.forces(at).read(field)[..., 0]
        shear = walls.shear(at).read(field)[..., 0].sum(axis=1) * shell.strips[0].width
        moved = walls.deflections(state, at)
        table = np.column_stack([named, moved, strength.top_stresses(forces), forces[:, 0], shear])
        yield {name: SpanStation(*row) for name, row in zip(_ON_SPAN, table.tolist(), strict=True)}


def _bare_webs(case: GrillageCase, axis: int) -> list[float]:
    ribs = case.structure.model.crossing(axis)
    return [rib.at for rib in ribs if len(rib.walls.feet) == 1 and not rib.walls.tabbed]
