"""What shell theory leaves out of a grillage's sandwich: its joints, and crushing under loads."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from analytic.checks import MethodResult
from analytic.laminates import design_laminate
from meshing.arrays import Floats
from meshing.model.loads import LineLoad, Patch, Pressure
from meshing.model.panel import PanelModel
from meshing.model.shapes import Shape, rectangle
from validation.crushing import crushing
from validation.grillage.analysis import GrillageAnalysis
from validation.grillage.case import BayCase, GrillageCase, SpanCase, StiffenedCase
from validation.grillage.gauges import clear_ends
from validation.grillage.probes import INSIDE, on_plating
from validation.grillage.ribs import GirderWalls
from validation.grillage.walls import ShellProfile
from validation.joint import JointResult, joint_of
from validation.strength import Strength

SLICES = 7
_MAY_GOVERN = 0.3


def joint_along(analysis: GrillageAnalysis, each: SpanCase) -> JointResult | None:
    """Slices across a span, loaded by the shell's forces at its two toes under every pattern."""
    case, solve, span = analysis.case, analysis.solve, each.span
    plating, girder = case.structure.plating, case.structure.girders[span.girder]
    if not plating.is_sandwich:
        return None
    shell, across = case.structure.shells[span.girder], 1 - girder.along
    loads = [load for load in solve.model.loads if isinstance(load, Patch | LineLoad)]
    walls, toe, ends = (
        GirderWalls(solve, span.girder, shell),
        shell.walls.toe,
        clear_ends(case, span),
    )
    footprint = shapely.LineString(walls.places(np.array(span.ends))).buffer(toe, cap_style="flat")
    standing = (load.place.intersection(footprint) for load in loads)
    under = [each.centroid.coords[0][girder.along] for each in standing if not each.is_empty]
    stations, sides = np.unique([*np.linspace(*ends, SLICES), *np.clip(under, *ends)]), []
    for side, bay in zip((-1, 1), span.bays, strict=True):
        places = walls.places(stations, side * (toe + INSIDE))
        forces = on_plating(solve, places).read(solve.fields)[:, across::3] @ case.weights
        cuts = [
            shapely.LineString(pair) for pair in zip(walls.places(stations), places, strict=True)
        ]
        further = [x.at(places) for x in solve.model.loads if isinstance(x, Pressure)]
        further += (_spread(load, cuts, plating.thickness) for load in loads)
        pressures = case.weights[bay] + sum(further, np.zeros(len(places)))[:, None]
        sides.append(np.concatenate([forces, pressures[:, None]], axis=1))
    return judged_joint(case, shell, sides, stations)


def judged_joint(
    case: StiffenedCase, shell: ShellProfile, sides: Sequence[Floats], stations: Floats
) -> JointResult:
    """`sides` (stations, 4, patterns) are N, M and Q across each toe, and the pressure there."""
    situations = np.moveaxis(np.stack(sides, axis=1), -1, 0)
    reach = np.abs(situations).max(axis=1)
    kept = np.flatnonzero((reach >= _MAY_GOVERN * reach.max(axis=0))[..., :3].any(axis=(1, 2)))
    names = [
        f"at {at:.0f} mm, under {case.patterns[n].name}" for n in kept.tolist() for at in stations
    ]
    # A tab that the shells leave out is left out of the slice too.
    profile = shell.profile if shell.tabbed else replace(shell.profile, tab_width_mm=None)
    joint = joint_of(
        shell.plating.turned(-90.0 * (1 - shell.along)),
        profile,
        case.basis,
        case.bays[0].plating.criterion,
    )
    return joint.judged(situations[kept].reshape(-1, 2, 4), names)


def _spread(load: Patch | LineLoad, cuts: Sequence[shapely.LineString], thickness: float) -> Floats:
    """A load's mean pressure along each cut. A line is as wide as the plating is thick."""
    place = load.place if isinstance(load, Patch) else load.place.buffer(thickness / 2)
    pressure = load.pressure if isinstance(load, Patch) else load.force / thickness
    return np.asarray(
        pressure * shapely.length(shapely.intersection(place, cuts)) / shapely.length(cuts)
    )


def crushing_in(case: GrillageCase, number: int, each: BayCase) -> MethodResult:
    """The core under the patch and line loads that stand on one bay's cell."""
    model, plating = case.structure.model, each.plating
    if not any(isinstance(load, Patch | LineLoad) for load in model.loads):
        return MethodResult()
    (x_low, x_high), (y_low, y_high) = each.bay.cell
    cell = rectangle(x_high - x_low, y_high - y_low, ((x_low + x_high) / 2, (y_low + y_high) / 2))
    loads = (Pressure(float(case.weights[number].max())), *model.loads)
    design = design_laminate(plating.laminate, case.basis, "fem")
    alone = PanelModel(Shape(cell), (model.plating,), model.edges, loads)
    return crushing(alone, Strength((design,), plating.criterion, flexural=True))
