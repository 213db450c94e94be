"""A hull's frames and stringers, and the names of their spans, which depend on place alone."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Literal

import numpy as np

from fem_bridge.building.hull.supports import HullStructure
from meshing.hull.chains import Chain
from meshing.hull.cutting import Part, Plane
from meshing.hull.halves import MIRROR
from meshing.hull.panelling import BESIDE_MM, strake_place, strakes

_LETTERS = {Part.SHELL: "", Part.DECK: "D", Part.TRANSOM: "T"}


@dataclass(frozen=True)
class FramingMember:
    """A frame all round, or a stringer on both sides."""

    kind: Literal["frame", "stringer"]
    label: str
    place: Hashable
    cuts: tuple[int, ...]


def members_of(structure: HullStructure) -> list[FramingMember]:
    cuts: dict[Hashable, list[int]] = defaultdict(list)
    for number, support in enumerate(structure.supports):
        if support.kind in ("frame", "stringer"):
            cuts[support.place].append(number)
    firsts = [structure.supports[own[0]] for own in cuts.values()]
    return [
        FramingMember("frame" if first.is_frame else "stringer", first.label, place, tuple(own))
        for first, (place, own) in zip(firsts, cuts.items(), strict=True)
    ]


def names_of(
    members: Sequence[FramingMember], chains: Sequence[Chain], structure: HullStructure
) -> tuple[dict[int, str], list[str]]:
    """Those of the members that have chains, and those of the chains, each with its side."""
    own: dict[int, list[int]] = defaultdict(list)
    for number, chain in enumerate(chains):
        own[chain.member].append(number)
    (aft, _, _), (_, _, top) = structure.skin.bounds
    stringers = [n for n in own if members[n].kind == "stringer"]
    stringers.sort(key=lambda n: _stringer_place([chains[each] for each in own[n]], top))
    of_members, of_chains = dict[int, str](), dict[int, str]()
    for member, numbers in own.items():
        listed = [chains[n] for n in numbers]
        level = structure.supports[members[member].cuts[0]].cut.level
        if members[member].kind == "frame" and isinstance(level, Plane):
            # Bulkheads count too, so that frame 3 is always at the fore end of bay 3.
            is_astern = level.at not in structure.frames_x and level.at < aft + 2
            count = 0 if is_astern else _bay(level.at, structure)
            of_members[member], stem = f"F{count}", f"F{count:02}"
            tails = dict(_by_strake(listed, top, list(Part)))
        else:
            of_members[member] = stem = f"S{stringers.index(member) + 1}"
            tails = dict(_by_strake(listed, top, [Part.TRANSOM])) | dict(_by_bay(listed, structure))
        of_chains |= {numbers[n]: f"{stem}-{tail}{listed[n].side}" for n, tail in tails.items()}
    return of_members, [of_chains[n] for n in range(len(chains))]


def originals_of(chains: Sequence[Chain], compartments: Sequence[int]) -> dict[int, int]:
    """On a half hull, the port chain of which each starboard one is the image.

    Slivers may be merged unevenly. A chain that is left with no twin is judged as it is.
    """
    alike: dict[tuple[int, int, str], list[int]] = defaultdict(list)
    for number, chain in enumerate(chains):
        alike[chain.member, compartments[chain.cells.max()], chain.side].append(number)
    found = {}
    for (member, compartment, side), images in alike.items():
        to_port = alike.get((member, compartment, "P"), []) if side == "S" else []
        for image, original in product(images, to_port):
            own, other = chains[image], chains[original]
            miss = np.linalg.norm(other.centre @ MIRROR - own.centre)
            if miss + abs(other.length - own.length) < min(2 * BESIDE_MM, own.length / 2):
                found[image] = original
    return found


def _bay(x: float, structure: HullStructure) -> int:
    return 1 + sum(frame < x for frame in structure.frames_x)


def _stringer_place(chains: list[Chain], top: float) -> tuple[int, float, float]:
    """The shell's come first, from the keel; then the deck's and the transom's."""
    part = min((chain.part for chain in chains), key=list(Part).index)
    points = np.vstack([c.at(np.linspace(0.1, 0.9, 5)) for c in chains if c.part is part])
    _, y, z = np.mean([points[:, 0], np.abs(points[:, 1]), points[:, 2]], axis=1)
    return list(Part).index(part), strake_place(part, y, z, top), z


def _by_strake(chains: list[Chain], top: float, parts: list[Part]) -> Iterator[tuple[int, str]]:
    def place(number: int) -> tuple[float, float]:
        chain = chains[number]
        _, y, z = chain.centre
        return strake_place(chain.part, 0.0 if chain.side == "C" else abs(y), z, top), z

    for part in parts:
        row = sorted((n for n, chain in enumerate(chains) if chain.part is part), key=place)
        for number, strake in zip(row, strakes([chains[n].side for n in row]), strict=True):
            yield number, f"{_LETTERS[part]}{strake}"


def _by_bay(chains: list[Chain], structure: HullStructure) -> Iterator[tuple[int, str]]:
    """Several in one bay are numbered from aft."""
    row = [n for n, chain in enumerate(chains) if chain.part is not Part.TRANSOM]
    row.sort(key=lambda n: (round(chains[n].centre[0] / 10), chains[n].centre[2]))
    keys = [
        (f"{_LETTERS[chain.part]}{_bay(chain.centre[0], structure):02}", chain.side)
        for chain in (chains[n] for n in row)
    ]
    totals, seen = Counter(keys), Counter[tuple[str, str]]()
    for number, key in zip(row, keys, strict=True):
        seen[key] += 1
        yield number, key[0] + (f".{seen[key]}" if totals[key] > 1 else "")
