"""The cut hull's members as named chains with their profiles, before any load is put on them."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from analytic.laminates import Laminate
from fem_bridge.building.context import Context
from fem_bridge.building.hull.members import FramingMember, members_of, names_of, originals_of
from fem_bridge.building.hull.placing import PlacedHull
from fem_bridge.building.hull.stretches import (
    ProfileChoice,
    ProfileStretch,
    chosen_for,
    has_profiles,
    idle_stretches,
    nominal_strength,
    stretches_of,
)
from fem_bridge.building.hull.supports import HullStructure
from fem_bridge.building.profiles import NamedProfile
from fem_bridge.faults import abridged
from fem_bridge.reading.keys.hull import HullKeys
from meshing.hull.chains import Chain, chains_of
from meshing.hull.cutting import Plane
from meshing.hull.errors import HullError
from meshing.hull.network import Network
from meshing.hull.panelling import BESIDE_MM, Panelling
from meshing.hull.skin import FIRST_CUT
from meshing.hull.tracing import network_of
from meshing.model.compartment import NO_CELL
from validation.grillage.walls import ShellProfile

_NAMED = 6
_IDLE = (
    "it holds the middle of no span. Check its place, its ranges and on. A span runs from one "
    "crossing or hard corner to the next, and a bulkhead has none."
)


@dataclass(frozen=True, eq=False)
class Skeleton:
    network: Network
    members: list[FramingMember]
    member_names: Mapping[int, str]
    chains: list[Chain]
    sided_names: list[str]
    """Of the chains, each with its P, S or C."""
    choices: list[ProfileChoice]
    originals: Mapping[int, int]
    """On a half hull, the port chain of each starboard one."""
    bulkheads: Mapping[int, float]
    """The x of each bulkhead's cut, aft first."""
    cell_compartments: list[int]
    bulkhead_lines: Mapping[int, int]
    """The cut of each."""
    spanless: Mapping[int, str]
    """The members with a profile that divide no plating somewhere, and the panels where."""

    def name(self, chain: int) -> str:
        """As the results have it."""
        return self.sided_names[chain].removesuffix("P" * (self.count(chain) - 1))

    def count(self, chain: int) -> int:
        return 2 if chain in self._with_images else 1

    @cached_property
    def _with_images(self) -> set[int]:
        return set(self.originals.values())

    def profile(self, chain: int) -> NamedProfile | None:
        return self.choices[chain].profile

    @cached_property
    def feet(self) -> dict[int, float]:
        """Half the width of the base on each line. A member beside a corner narrows no panel."""
        return {
            half.line: ShellProfile(named.profile, named.profile.web, 0).base
            for number, chain in enumerate(self.chains)
            if (named := self.profile(number))
            for half in chain.lines
            if self.network.lines[half.line].mark >= FIRST_CUT
        }

    def listed(self, is_chosen: Callable[[int], object]) -> str:
        """The names of some chains, without the images."""
        own = (n for n in range(len(self.chains)) if n not in self.originals and is_chosen(n))
        return abridged(sorted(map(self.name, own)), _NAMED)

    @property
    def bare_members(self) -> Iterator[str]:
        for number, member in enumerate(self.members):
            own = [n for n, chain in enumerate(self.chains) if chain.member == number]
            bare = {n for n in own if not self.profile(n)}
            if len(bare) == len(own) and (own or number not in self.spanless):
                yield member.label
            elif bare:
                yield f"{member.label} ({self.listed(bare.__contains__)})"

    @property
    def unchecked(self) -> Iterator[str]:
        if self.spanless:
            places = [
                self.members[number].label + f" (in {panels})" * bool(panels)
                for number, panels in self.spanless.items()
            ]
            yield (
                f"Members that have no span: {abridged(places, _NAMED)}. There they divide no "
                "plating, as they end between supports or lie within sliver_mm of another."
            )


def skeleton_of(
    keys: HullKeys,
    boat: PlacedHull,
    structure: HullStructure,
    panelling: Panelling,
    laminate_of: Callable[[int], Laminate],
    context: Context,
) -> tuple[Skeleton | None, list[str]]:
    """With its notes. `laminate_of` gives each panel's. Raises HullError for entries at fault."""
    bulkheads = {
        number: support.cut.level.at
        for number, support in enumerate(structure.supports)
        if support.kind == "bulkhead" and isinstance(support.cut.level, Plane)
    }
    if not (bulkheads or has_profiles(keys)):
        return None, []
    members = members_of(structure)
    stretches = stretches_of(keys, members, boat.axes, context)
    network = network_of(panelling, [support.cut for support in structure.supports])
    compartments = _cell_compartments(network, list(bulkheads.values()))
    on_bulkheads = dict(_bulkhead_lines(network, bulkheads, compartments))
    of_cuts = {cut: number for number, member in enumerate(members) for cut in member.cuts}
    of_lines = {
        number: of_cuts[line.cut]
        for number, line in enumerate(network.lines)
        if line.cut in of_cuts and number not in on_bulkheads and line.length
    }
    chains = chains_of(network, of_lines, {n for n, m in enumerate(members) if m.kind == "frame"})
    idle = list(idle_stretches(stretches, chains))
    if faults := [f"{each.label}: {_IDLE}" for each in idle if each.is_entry]:
        raise HullError("\n".join(faults))
    originals = originals_of(chains, compartments) if boat.hull.is_half else {}

    def strength(chain: Chain, named: NamedProfile) -> float:
        return nominal_strength(named, laminate_of(network.cells[chain.cells.max()].panel), context)

    own = {
        number: chosen_for(chain, stretches, partial(strength, chain))
        for number, chain in enumerate(chains)
        if number not in originals
    }
    member_names, names = names_of(members, chains, structure)
    skeleton = Skeleton(
        network,
        members,
        member_names,
        chains,
        names,
        [own[originals.get(number, number)] for number in range(len(chains))],
        originals,
        bulkheads,
        compartments,
        on_bulkheads,
        dict(_spanless(network, members, chains, stretches, panelling)),
    )
    notes = [f"{each.label} is given, but the hull has no such spans" for each in idle]
    return skeleton, [*notes, *_notes(skeleton)]


def _cell_compartments(network: Network, bulkheads_x: list[float]) -> list[int]:
    """For each cell, how many bulkheads stand aft of its piece."""
    sums = np.zeros((1 + max(cell.piece for cell in network.cells), 2))
    for cell in network.cells:
        sums[cell.piece] += (
            cell.plating.areas @ cell.plating.centres[:, 0],
            cell.plating.areas.sum(),
        )
    centres = [sums[cell.piece, 0] / sums[cell.piece, 1] for cell in network.cells]
    return [sum(x < centre - 1 for x in bulkheads_x) for centre in centres]


def _bulkhead_lines(
    network: Network, bulkheads: Mapping[int, float], compartments: list[int]
) -> Iterator[tuple[int, int]]:
    """Where a sliver beside a bulkhead has been merged, its line may be that of another cut."""
    for number, line in enumerate(network.lines):
        if line.cut is not None and line.cut in bulkheads:
            yield number, line.cut
        elif len({compartments[cell] for cell in line.cells if cell != NO_CELL}) > 1:
            yield number, min(bulkheads, key=lambda n: abs(bulkheads[n] - line.points[:, 0].mean()))


def _spanless(
    network: Network,
    members: list[FramingMember],
    chains: list[Chain],
    stretches: list[ProfileStretch],
    panelling: Panelling,
) -> Iterator[tuple[int, str]]:
    """One that has no span at all names no panels."""
    for number in sorted({member for stretch in stretches for member in stretch.members}):
        member, inside = members[number], set()
        for cut in member.cuts:
            inside |= set(np.flatnonzero(panelling.loose_ends(cut) > BESIDE_MM).tolist())
        # Beside a corner it is checked as if it stood on that.
        moved = (x for x in network.lines if x.cut in member.cuts and x.mark != FIRST_CUT + x.cut)
        inside -= {network.cells[cell].panel for x in moved for cell in x.cells if cell != NO_CELL}
        if not any(chain.member == number for chain in chains):
            yield number, ""
        elif inside:
            yield number, abridged([panelling.panels[n].name for n in sorted(inside)], _NAMED)


def _notes(skeleton: Skeleton) -> Iterator[str]:
    if names := skeleton.listed(lambda n: skeleton.choices[n].is_divided):
        yield (
            f"a profile's stretch ends inside {names}. Such a span takes the weakest profile "
            "along it, or none if its middle has none. End each stretch at a crossing"
        )
    for number, panels in skeleton.spanless.items():
        where = f" in a part of {panels}" * bool(panels)
        yield (
            f"the {skeleton.members[number].label} divides no plating{where}, so it has no span "
            "there, and that stretch of it is not checked"
        )
