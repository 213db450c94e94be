"""A grillage as it is built, and what makes one unfit to judge."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from analytic.laminates import Laminate
from analytic.stiffeners import Profile
from meshing.mesher.grillage import MOST_ELEMENTS, element_count
from meshing.model.faults import model_faults
from meshing.model.grillage import GrillageModel, Rib
from meshing.model.loads import Load
from meshing.model.panel import PanelModel
from meshing.model.shapes import Shape
from meshing.model.supports import Edge
from meshing.model.surfaces import Arcs, Unrolled
from validation.case import stiffness_of
from validation.grillage.walls import ShellProfile

MOST_BAYS = 100
_LEAST_GAP = 2.0
"""In thicknesses of the plating. Less is no plate, and two such members work as one."""
_DEEPEST = 0.5
"""Of the radius of curvature. The walls of a deeper member would fold over."""


@dataclass(frozen=True)
class Girder:
    """A stiffener from edge to edge `along` x (0) or y (1), with its middle `at` the other."""

    name: str
    profile: Profile
    along: int
    at: float
    bond_shear_mpa: float | None = None


@dataclass(frozen=True)
class Structure:
    """`chords` and `rises` are along x and y. All positions run along the surface."""

    plating: Laminate
    chords: tuple[float, float]
    girders: tuple[Girder, ...]
    rises: tuple[float, float] = (0.0, 0.0)
    edges: tuple[Edge, ...] = (Edge(),) * 4
    loads: tuple[Load, ...] = ()

    @cached_property
    def shells(self) -> tuple[ShellProfile, ...]:
        """One for each girder. Those that are alike share it."""
        made: dict[tuple[int, int], ShellProfile] = {}
        return tuple(
            made.setdefault(
                (id(each.profile), each.along),
                ShellProfile(each.profile, self.plating, 90.0 * each.along),
            )
            for each in self.girders
        )

    @cached_property
    def model(self) -> GrillageModel:
        pairs = zip(self.girders, self.shells, strict=True)
        ribs = tuple(Rib(shell.walls, girder.along, girder.at) for girder, shell in pairs)
        surface = Unrolled(Arcs(self.chords, self.rises))
        return GrillageModel(surface, stiffness_of(self.plating), ribs, self.edges, self.loads)

    def crossing(self, axis: int) -> list[int]:
        """The numbers of the girders that are met on the way along `axis`, in that order."""
        return [self.model.ribs.index(rib) for rib in self.model.crossing(axis)]


def structure_faults(structure: Structure, is_solved: bool = True) -> list[str]:
    """One sentence for each fault, with its cure."""
    model = structure.model
    if (bays := (len(model.cuts(0)) - 1) * (len(model.cuts(1)) - 1)) > MOST_BAYS:
        return [_too_large(f"it has {bays} bays, and the limit is {MOST_BAYS}")]
    plain = PanelModel(Shape(model.outline), (model.plating,), model.edges, model.loads)
    found = [fault.replace("the panel", "the grillage") for fault in model_faults(plain)]
    found += (fault for axis in (0, 1) for fault in _placement_faults(structure, axis))
    found += _section_faults(structure)
    if is_solved and not found and (count := element_count(model)) > MOST_ELEMENTS:
        found.append(_too_large(f"it needs {count:,} elements, and the limit is {MOST_ELEMENTS:,}"))
    return found


def _too_large(why: str) -> str:
    return f"the model is too large: {why}. Split it at a bulkhead or another rigid support"


def _placement_faults(structure: Structure, axis: int) -> Iterator[str]:
    model, least = structure.model, _LEAST_GAP * structure.plating.thickness
    half, side, placed = model.cuts(axis)[-1], "bl"[axis], []
    if 2 * half < least:
        yield f"{side}_mm is {2 * half:.3g}, which is no plate: give it in mm, or type its unit"
        return
    for number in structure.crossing(axis):
        girder, (low, high) = structure.girders[number], model.ribs[number].walls.reach
        room = half - max(girder.at + high, -girder.at - low)
        if abs(girder.at) >= half:
            yield (
                f'the stiffener "{girder.name}" lies outside the field: at_mm is {girder.at:g}, '
                f"and the field reaches {half:.0f} mm each way along {side} from its centre"
            )
        elif room < least:
            yield (
                f'the stiffener "{girder.name}" {"reaches over" if room < 0 else "all but touches"}'
                f" the field's edge: move it in by {least - room:.3g} mm or more, or leave it out, "
                "since the edge is a support itself"
            )
        else:
            placed.append((girder.name, girder.at + low, girder.at + high))
    for (first, _, end), (second, start, _) in pairwise(placed):
        if start - end < least:
            yield (
                f'the stiffeners "{first}" and "{second}" '
                f"{'overlap' if start < end else 'all but touch'}, with their flanges and tabs: "
                f"move them {least - start + end:.3g} mm or more further apart"
            )


def _section_faults(structure: Structure) -> Iterator[str]:
    model = structure.model
    for girder, rib in zip(structure.girders, model.ribs, strict=True):
        walls, length = rib.walls, float(model.surface.girths[rib.along])
        start = f'the stiffener "{girder.name}"'
        if walls.taper > 1 and walls.feet[-1] * walls.taper > (walls.feet[-1] + walls.toe) / 2:
            yield f"{start} overhangs its base: width_mm is its top, and base_width_mm its foot"
        if 2 * walls.height > length:
            yield (
                f"{start} is {girder.profile.height_mm:g} mm high and {length:.0f} mm long, but a "
                "beam's span is at least twice its height: check both, and their units"
            )
        elif walls.height * model.surface.curvature > _DEEPEST:
            yield f"{start} is higher than half the plating's radius: check it, and the cambers"
