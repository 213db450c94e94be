"""A member's lines joined into chains, each from one crossing, corner or end to the next."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from meshing.arrays import Floats, Indices
from meshing.hull.cutting import Part, parts_of
from meshing.hull.network import Line, Network
from meshing.hull.skin import SMOOTH, directions
from meshing.model.compartment import HalfLine, girths_of

Path = list[tuple[int, bool]]
"""Links in order, each with whether it is walked from its first end."""

_TANGENT_REACH_MM = 25.0
_ON_CENTRE_MM = 10.0


@dataclass(frozen=True, eq=False)
class Chain:
    """Seen from inboard, its left is forward on a frame, and outboard or up on a stringer."""

    member: int
    lines: tuple[HalfLine, ...]
    ends: tuple[int, int]
    points: Floats
    cells: Indices
    """(points, 2): to the left and to the right."""
    side_normals: Floats
    """(points, 2, 3): inboard, of the plating to each side."""

    @cached_property
    def girths(self) -> Floats:
        return girths_of(self.points)

    @property
    def length(self) -> float:
        return float(self.girths[-1])

    @cached_property
    def normals(self) -> Floats:
        return directions(self.side_normals.sum(axis=1))

    @cached_property
    def centre(self) -> Floats:
        return self.mean(self.points)

    @cached_property
    def side(self) -> str:
        """P, S or C, by the rule for panels."""
        starboard, port = -self.points[:, 1].min(), self.points[:, 1].max()
        if min(starboard, port) > 0.5 * max(starboard, port) - _ON_CENTRE_MM:
            return "C"
        return "P" if self.centre[1] > 0 else "S"

    @cached_property
    def part(self) -> Part:
        return Part(parts_of(-directions(self.mean(self.normals))[None])[0])

    def mean(self, values: Floats) -> Floats:
        """Over its length, of a vector at each point."""
        return np.asarray(np.diff(self.girths) @ (values[1:] + values[:-1]) / 2 / self.length)

    def at(self, shares: Floats, values: Floats | None = None) -> Floats:
        """Its points, or other vectors along it, at `shares` of its length."""
        columns = (self.points if values is None else values).T
        return np.column_stack([np.interp(shares * self.length, self.girths, c) for c in columns])

    def tangents(self, shares: Floats) -> Floats:
        step = min(_TANGENT_REACH_MM / self.length, 0.1)
        return directions(self.at(shares + step) - self.at(shares - step))

    def cells_at(self, shares: Floats) -> Indices:
        after = np.searchsorted(self.girths, shares * self.length)
        return np.asarray(self.cells[after.clip(max=len(self.cells) - 1)])


def lines_at_nodes(network: Network) -> list[list[int]]:
    found: list[list[int]] = [[] for _ in network.nodes]
    for number, line in enumerate(network.lines):
        for node in line.ends:
            found[node].append(number)
    return found


def chains_of(network: Network, members: Mapping[int, int], frames: set[int]) -> list[Chain]:
    """`members` gives the member of each line that has one. `frames` are those that run across."""
    meeting, found = lines_at_nodes(network), []
    for member in sorted(set(members.values())):
        own = [number for number, each in members.items() if each == member]

        def runs_on(node: int, member: int = member) -> bool:
            others = (n for n in meeting[node] if members.get(n) != member)
            return all(_divides_nothing(network.lines[n]) for n in others)

        for path in paths([network.lines[n].ends for n in own], runs_on):
            lines = [HalfLine(own[link], forward) for link, forward in path]
            chain = _chain(network, member, lines)
            if not _is_right_way_round(chain, member in frames):
                chain = _chain(network, member, [HalfLine(n, not way) for n, way in lines[::-1]])
            found.append(chain)
    return found


def paths(ends: Sequence[tuple[int, int]], runs_on: Callable[[int], bool]) -> Iterator[Path]:
    """Links joined end to end at each node where just two meet, and `runs_on` allows it."""
    meeting = defaultdict(list)
    for link, nodes in enumerate(ends):
        for end, node in enumerate(nodes):
            meeting[node].append((link, end))
    joints: dict[tuple[int, int], tuple[int, int]] = {}
    for node, met in meeting.items():
        if len(met) == 2 and runs_on(node):
            joints |= {met[0]: met[1], met[1]: met[0]}
    starts = [(link, end) for link in range(len(ends)) for end in (0, 1)]
    walked = set()
    # Rings come last, since they have no end to start from.
    for start in sorted(starts, key=lambda each: each in joints):
        path, (link, end) = [], start
        while link not in walked:
            walked.add(link)
            path.append((link, end == 0))
            link, end = joints.get((link, 1 - end), (link, end))
        if path:
            yield path


def _divides_nothing(line: Line) -> bool:
    return line.mark == SMOOTH and line.cut is None


def _chain(network: Network, member: int, halves: list[HalfLine]) -> Chain:
    walked = [(network.lines[number], 1 if forward else -1) for number, forward in halves]
    points = np.vstack([line.points[::way] for line, way in walked])
    cells = np.vstack([np.tile(line.cells[::way], (len(line.points), 1)) for line, way in walked])
    normals = np.vstack([line.normals[::way, ::way] for line, way in walked])
    (first, first_way), (last, last_way) = walked[0], walked[-1]
    ends = first.ends[::first_way][0], last.ends[::last_way][1]
    bare = Chain(member, tuple(halves), ends, points, cells, normals)
    # A short line at an end has been drawn into the node, but the member still runs over it.
    onward = bare.tangents(np.array([0.0, 1.0])) * [[-1], [1]]
    reaches = ((network.nodes[list(ends)] - points[[0, -1]]) * onward).sum(axis=1)
    points = points.copy()
    points[[0, -1]] += reaches.clip(min=0.0)[:, None] * onward
    return Chain(member, tuple(halves), ends, points, cells, normals)


def _is_right_way_round(chain: Chain, is_frame: bool) -> bool:
    steps, points = np.diff(chain.points, axis=0), chain.points[1:]
    lefts = np.cross(chain.normals[1:], steps)
    if is_frame:
        return bool(lefts[:, 0].sum() >= 0)
    outboard = np.where(points[:, 1] < -_ON_CENTRE_MM, -1.0, 1.0)
    return bool(lefts[:, 1] @ outboard + lefts[:, 2].sum() >= 0)
