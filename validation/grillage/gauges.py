"""Every check of every bay and span, and each one's worst under the load patterns."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import product

import numpy as np
import shapely

from analytic.checks import Check
from analytic.laminates import Laminate, Utilisation, design_laminate
from meshing.arrays import Floats, Indices
from meshing.mesher.folding import NO_RIB
from meshing.model.grillage import Box, Range
from meshing.model.loads import LineLoad, Patch
from meshing.model.shapes import Point
from meshing.model.supports import Held
from meshing.solver.eigen import crimping
from meshing.solver.grillage import GrillageSolve
from validation.analysis import STABILITY
from validation.case import stiffness_of
from validation.grillage.beam_strength import BeamStrength
from validation.grillage.case import GrillageCase, SpanCase, StiffenedCase
from validation.grillage.layout import Bay, Span
from validation.grillage.probes import INSIDE, Probe, on_plating, points_in
from validation.grillage.ribs import GirderWalls, RibWalls

CRIMPING = "shear crimping"
_POINTS_ACROSS = 20
QUIET_CORNER = 0.16
"""Of a bay's width."""
_POINTS_IN_ZONE = 16
_WINDOWS = 15
_LIKELY, _NOT_QUITE_CONVEX = 0.9, 1.25
_MAY_GOVERN = 0.4
"""A pattern is judged if it gives this share of the most that any gives, in any one value."""


@dataclass(frozen=True, eq=False)
class PartGauge:
    """Checks on the values that `probe` reads. `where` names the wall, if theirs do not."""

    probe: Probe
    utilisations: Callable[[Floats], Sequence[Utilisation]]
    where: str = ""

    def judged(self, values: Floats, kept: Indices) -> Sequence[Utilisation]:
        """For `values` (places, values, patterns): at each place, under the `kept` patterns."""
        return self.utilisations(np.moveaxis(values[..., kept], -1, 0).reshape(-1, values.shape[1]))

    def worst(self, values: Floats) -> float:
        return max(
            float(each.utilisation.max()) for each in self.judged(values, _may_govern(values))
        )

    def beyond(self, values: Floats, known: float) -> float:
        """The worst under any pattern, or `known` if that is more.

        The checks are all but convex, so none far passes the sum of what each value gives alone.
        """
        count = values.shape[1]
        if count not in self._alone:
            units = np.vstack([np.eye(count), -np.eye(count)])
            self._alone[count] = np.max([x.utilisation for x in self.utilisations(units)], axis=0)
        rising, falling = self._alone[count].reshape(2, -1)
        bounds = rising @ values.clip(min=0) - falling @ values.clip(max=0)
        if not known:
            known = self._worst_of(values.swapaxes(1, 2)[bounds >= _LIKELY * bounds.max()])
        if not (may_pass := _NOT_QUITE_CONVEX * bounds > known).any():
            return known
        return max(known, self._worst_of(values.swapaxes(1, 2)[may_pass]))

    def _worst_of(self, rows: Floats) -> float:
        return max(float(each.utilisation.max()) for each in self.utilisations(rows))

    @cached_property
    def _alone(self) -> dict[int, Floats]:
        return {}

    def checks(self, values: Floats, names: Sequence[str]) -> Iterator[tuple[Check, int]]:
        """Each check at its worst place, with the number of the pattern that makes it so."""
        kept = _may_govern(values)
        for each in self.judged(values, kept):
            point = int(each.utilisation.argmax())
            pattern, place = divmod(point, len(values))
            at = ", ".join(str(round(x)) for x in self.probe.places[place].tolist())
            check = each.check(point, f"at ({at}) mm, under {names[kept[pattern]]}")
            location = f"{self.where}, {check.location}" if self.where else check.location
            yield replace(check, location=location), int(kept[pattern])


def _may_govern(values: Floats) -> Indices:
    reach = np.vstack([values.max(axis=0), -values.min(axis=0)]).clip(min=0.0)
    is_strong = (reach > _MAY_GOVERN * reach.max(axis=1, keepdims=True)).any(axis=0)
    return np.flatnonzero(is_strong if is_strong.any() else ~is_strong)


def stand_off(case: GrillageCase, corner: Point, bay: Bay) -> float:
    """The plating is read no nearer than this to a corner of a bay, where stresses have no limit.

    There the plate's own bending has died away, and the stiffeners' checks cover the rest.
    That does not hold beside a local load, or at an edge that can turn.
    """
    model, width = case.structure.model, float(np.ptp(bay.box, axis=1).min())
    limits = np.array([model.cuts(axis)[-1] for axis in (0, 1)])
    is_on_edge = np.abs(corner) > limits - INSIDE
    sides = [(1 if corner[0] > 0 else 3), (2 if corner[1] > 0 else 0)]
    edges = [model.edges[side] for side, is_on in zip(sides, is_on_edge, strict=True) if is_on]
    is_quiet = (
        len(set(edges)) < 2
        and all(Held.DEFLECTION | Held.HINGE in edge.held for edge in edges)
        and not any(isinstance(load, Patch | LineLoad) for load in model.loads)
    )
    return min(max(2 * model.plating.thickness, QUIET_CORNER * width * is_quiet), width / 4)


def clear_ends(case: GrillageCase, span: Span) -> Range:
    """The stretch of a span over which the plating under it is read."""
    girder, found = case.structure.girders[span.girder], []
    for end, inwards in zip(span.ends, (1, -1), strict=True):
        corner = (girder.at, end) if girder.along else (end, girder.at)
        found.append(
            end + inwards * max(stand_off(case, corner, case.bays[n].bay) for n in span.bays)
        )
    return found[0], found[1]


def clear_walls(each: SpanCase) -> Range:
    """The stretch of a span over which its walls' own bending is read."""
    start, end = each.span.ends
    clear = min(each.stiffener.profile.height_mm / 2, (end - start) / 4)
    return start + clear, end - clear


def bond_window(each: SpanCase) -> float:
    """The length over which the forces at a web's foot are averaged."""
    return min(each.stiffener.profile.height_mm, each.span.cuts[1] - each.span.cuts[0])


def gauges_of(
    case: GrillageCase, solve: GrillageSolve, strengths: Sequence[BeamStrength]
) -> list[list[PartGauge]]:
    """For each part. `strengths` has one for each span."""
    ribs = [GirderWalls(solve, number, shell) for number, shell in enumerate(case.structure.shells)]
    found = [[_on_bay(case, solve, each.bay)] for each in case.bays]
    for each, strength in zip(case.spans, strengths, strict=True):
        walls = ribs[each.span.girder]
        found.append(
            [
                *wall_gauges(walls, [strength], each.span.cuts, each.span.cuts, clear_walls(each)),
                *_beneath(case, solve, each),
                *_under_loads(case, solve, each, walls, strength),
            ]
        )
    return found


def plating_gauge(
    case: StiffenedCase, probe: Probe, laminate: Laminate, where: str = ""
) -> PartGauge:
    design = design_laminate(laminate, case.basis, "fem")
    shear, required = stiffness_of(laminate), case.settings.buckling_factor

    def checks(resultants: Floats) -> tuple[Utilisation, ...]:
        found = design.utilisations(resultants, case.bays[0].plating.criterion)
        if not laminate.is_sandwich:
            return found
        used = required * crimping([shear], resultants, np.zeros(len(resultants), dtype=np.intp))
        return (*found, Utilisation(CRIMPING, STABILITY.reference, None, "", "", 1.0, used))

    return PartGauge(probe, checks, where)


def _on_bay(case: GrillageCase, solve: GrillageSolve, bay: Bay) -> PartGauge:
    places = points_in(solve, bay.box, np.ptp(bay.box, axis=1).min() / _POINTS_ACROSS)
    for corner in product(*bay.box):
        places = places[np.linalg.norm(places - corner, axis=1) >= stand_off(case, corner, bay)]
    places = np.vstack([places, _in_zones(solve, bay.box)])
    return plating_gauge(case, on_plating(solve, places), case.structure.plating)


def wall_gauges(
    walls: RibWalls, strengths: Sequence[BeamStrength], ends: Range, whole: Range, clear: Range
) -> Iterator[PartGauge]:
    """A span answers for its walls as far as its `ends`, at the middle of each crossing.

    Its section is read where that is `whole`, with one of `strengths` for each plating beside it.
    """
    forces, strength = walls.forces(walls.stations(whole)), strengths[0]
    yield from (PartGauge(forces, each.axial) for each in strengths)
    height = walls.shells[0].profile.height_mm
    start, end = max(ends[0], whole[0] - height), min(ends[1], whole[1] + height)
    yield PartGauge(walls.shear(walls.stations((start, end))), strength.shear)
    window = min(height, end - start)
    feet = [walls.feet(np.linspace(start + window / 2, end - window / 2, _WINDOWS), window)]
    # A mitre in a sharp V is a long wedge, whose feet are taken as one.
    wedges = (each for each in zip(ends, whole, strict=True) if np.ptp(each) > height)
    feet += (walls.feet(np.mean(each, keepdims=True), float(np.ptp(each))) for each in wedges)
    yield from (PartGauge(probe, each.bond) for probe in feet for each in strengths)
    stations = walls.stations(clear)
    yield PartGauge(walls.bending(stations, range(walls.webs)), partial(strength.across, 0))
    if len(strength.strips) > walls.webs:
        top = range(walls.webs, walls.webs + 1)
        yield PartGauge(walls.bending(stations, top), partial(strength.across, walls.webs))


def _beneath(case: GrillageCase, solve: GrillageSolve, each: SpanCase) -> Iterator[PartGauge]:
    """The plating between a span's toes, but for that right under a web."""
    girder, shell = (
        case.structure.girders[each.span.girder],
        case.structure.shells[each.span.girder],
    )
    (start, end), walls = clear_ends(case, each.span), shell.walls

    def strip(low: float, high: float) -> Floats:
        along, across = (start, end), (girder.at + low, girder.at + high)
        box = (across, along) if girder.along else (along, across)
        return points_in(solve, box, (end - start) / _POINTS_ACROSS)

    if shell.tabbed:
        places = np.vstack([strip(-walls.toe, -shell.base), strip(shell.base, walls.toe)])
        yield plating_gauge(case, on_plating(solve, places), shell.tabbed, "plating with its tab")
    if len(walls.feet) == 2:
        inside = strip(-girder.profile.base_width / 2, girder.profile.base_width / 2)
        yield plating_gauge(
            case, on_plating(solve, inside), case.structure.plating, "plating under it"
        )


def _in_zones(solve: GrillageSolve, box: Box) -> Floats:
    """The points of `box` that lie round a local load, however near a corner."""
    found, (low, high) = [np.empty((0, 2))], np.transpose(box)
    for zone in solve.model.local_zones:
        if (within := zone.intersection(shapely.box(*low, *high))).area > INSIDE:
            x_min, y_min, x_max, y_max = within.bounds
            step = 4 * zone.area / zone.length / _POINTS_IN_ZONE
            places = points_in(solve, ((x_min, x_max), (y_min, y_max)), step)
            found.append(places[shapely.intersects_xy(zone, *places.T)])
    return np.vstack(found)


def _under_loads(
    case: GrillageCase,
    solve: GrillageSolve,
    each: SpanCase,
    walls: RibWalls,
    strength: BeamStrength,
) -> Iterator[PartGauge]:
    """Where a local load stands on a span or its crossings: the plating, and the webs' feet."""
    structure, span = case.structure, each.span
    girder, shell = structure.girders[span.girder], structure.shells[span.girder]
    across = (girder.at - shell.walls.toe, girder.at + shell.walls.toe)
    places = _in_zones(solve, (across, span.cuts) if girder.along else (span.cuts, across))
    if not len(places):
        return
    # The plating spreads a load on its way to the web.
    window = min(
        2 * structure.plating.thickness + girder.profile.web.thickness, span.cuts[1] - span.cuts[0]
    )
    centres = np.clip(places[:, girder.along], span.cuts[0] + window / 2, span.cuts[1] - window / 2)
    yield PartGauge(walls.feet(np.unique(centres.round(1)), window), strength.bearing)
    for other, own in zip(structure.girders, structure.shells, strict=True):
        offsets = np.abs(places[:, 1 - other.along] - other.at)
        inside = other.profile.base_width / 2 if other.profile.webs == 2 else -1.0
        places = places[(offsets < inside) | (offsets > own.base)]
    elements = solve.loading.locate(places)[0]
    ribs = solve.mesh.ribs[elements]
    for rib in np.unique(ribs).tolist():
        tabbed = structure.shells[rib].tabbed if rib != NO_RIB else None
        where = "plating with its tab" if tabbed else "plating under it"
        yield plating_gauge(
            case, on_plating(solve, places[ribs == rib]), tabbed or structure.plating, where
        )
