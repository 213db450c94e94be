"""A member's runs from one real support to the next, and the spans that the rule gives them."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial

import numpy as np

from analytic.stiffeners import on_hull
from analytic.stiffeners.crossing import shared_span, supports
from meshing.hull.cambers import camber_of
from meshing.hull.chains import Chain, Path, paths
from meshing.hull.edges import HoldingEdges
from meshing.hull.network import Network


@dataclass(frozen=True)
class Run:
    chains: tuple[int, ...]
    length: float
    is_held: bool
    """Both of its ends are on real supports."""
    is_fixed: bool
    """Neither end is free to turn."""
    shares_load: bool
    """A member of similar depth crosses it, or ends on it."""
    bare_supports: frozenset[int]
    """The members with no profile that alone hold an end of it."""


@dataclass(frozen=True)
class Spanning:
    """How the closed form sees one chain."""

    run: Run
    rule_span: float
    camber: float
    gathered: float
    """The width whose load reaches it by members that it supports and that pass over others."""


def spannings(
    network: Network,
    chains: Sequence[Chain],
    depths: Sequence[float | None],
    bulkhead_lines: Collection[int],
    edition: int,
) -> dict[int, Spanning]:
    """For each chain that has a depth. One without has no profile, and is taken as rigid."""
    on_hull.REAL_SUPPORTS.use()
    grid = _Grid(network, chains, depths, bulkhead_lines, edition)
    walks = [path for member in sorted({c.member for c in chains}) for path in grid.walks(member)]
    lengths = {
        n: round(sum(chains[n].length for n, _ in path), 1) for path in walks for n, _ in path
    }
    return {n: each for path in walks for n, each in grid.spanned(path, lengths)}


class _Grid:
    def __init__(
        self,
        network: Network,
        chains: Sequence[Chain],
        depths: Sequence[float | None],
        bulkhead_lines: Collection[int],
        edition: int,
    ) -> None:
        self._chains, self._depths, self._edition = chains, depths, edition
        self._on_bulkhead = {node for n in bulkhead_lines for node in network.lines[n].ends}
        self._meeting: dict[int, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
        self._deepest: dict[int, float] = defaultdict(float)
        for number, chain in enumerate(chains):
            self._deepest[chain.member] = max(self._deepest[chain.member], depths[number] or 0.0)
            for node in chain.ends:
                self._meeting[node][chain.member].append(number)
        self._edges_hold = cache(HoldingEdges(network, chains, self._meeting).hold)

    def walks(self, member: int) -> Iterator[Path]:
        """A run goes on through a stretch with no profile, which is no support to its own ends."""
        own = [n for n, chain in enumerate(self._chains) if chain.member == member]
        ends = [self._chains[n].ends for n in own]
        for path in paths(ends, lambda node: not self._is_held(member, node)):
            yield [(own[link], forward) for link, forward in path]

    def spanned(self, path: Path, lengths: dict[int, float]) -> Iterator[tuple[int, Spanning]]:
        walked = [(self._chains[n], 1 if forward else -1) for n, forward in path]
        member, length = walked[0][0].member, lengths[path[0][0]]
        nodes = [walked[0][0].ends[:: walked[0][1]][0], *(c.ends[::way][1] for c, way in walked)]
        girths = np.append(0.0, np.cumsum([chain.length for chain, _ in walked]))
        peers = {n: self._peers(member, nodes[n]) for n in range(1, len(path))}
        across = [lengths[chain] for chains in peers.values() for chain in chains]
        crossings = girths[[0, *(n for n, chains in peers.items() if chains), -1]]
        run = Run(
            tuple(n for n, _ in path),
            length,
            all(self._is_held(member, node) for node in (nodes[0], nodes[-1])),
            all(self._is_fixed(member, nodes[end], path[end][0]) for end in (0, -1)),
            bool(across),
            frozenset(n for end in (nodes[0], nodes[-1]) for n in self._bare_supports(member, end)),
        )
        points = np.vstack([chain.points[::way] for chain, way in walked])
        normals = np.vstack([chain.normals[::way] for chain, way in walked])
        camber = cache(partial(camber_of, points, normals))
        for index, (number, _) in enumerate(path):
            if self._depths[number] is None:
                continue
            middle, span = girths[index : index + 2].mean(), length
            if across:
                between = float(np.diff(crossings)[np.searchsorted(crossings, middle) - 1])
                span = max(shared_span(between, length, other, self._edition) for other in across)
            start = float(np.clip(middle - span / 2, 0.0, max(length - span, 0.0)))
            inner = (nodes[n] for n in (index, index + 1) if n in peers)
            gathered = max((self._gathered(member, node, lengths) for node in inner), default=0.0)
            yield number, Spanning(run, round(span, 1), camber(start, span), gathered)

    def _gathered(self, member: int, node: int, lengths: dict[int, float]) -> float:
        widths = [0.0]
        for chains in self._others(member, node):
            is_carried = self._is_held(self._chains[chains[0]].member, node)
            if is_carried and any(lengths[n] > self._chains[n].length + 1 for n in chains):
                widths.append(sum(lengths[n] for n in chains) / 2)
        return max(widths)

    def _others(self, member: int, node: int) -> list[list[int]]:
        return [chains for other, chains in self._meeting[node].items() if other != member]

    def _own_depths(self, member: int, node: int) -> list[float]:
        return [self._depths[n] or self._deepest[member] for n in self._meeting[node][member]]

    def _crossing_depths(self, member: int, node: int) -> dict[int, float]:
        """Of the members that run through the node. One that ends there hangs on this one."""
        return {
            other: min(self._depths[n] or np.inf for n in chains)
            for other, chains in self._meeting[node].items()
            if other != member and len(chains) > 1
        }

    def _is_held_by_plating(self, member: int, node: int) -> bool:
        own = max(self._own_depths(member, node))
        return node in self._on_bulkhead or self._edges_hold(node, own)

    def _is_held(self, member: int, node: int) -> bool:
        own, others = max(self._own_depths(member, node)), self._crossing_depths(member, node)
        is_carried = any(supports(depth, own, self._edition) for depth in others.values())
        return is_carried or self._is_held_by_plating(member, node)

    def _bare_supports(self, member: int, node: int) -> list[int]:
        bare = [n for n, depth in self._crossing_depths(member, node).items() if depth == np.inf]
        return [] if self._is_held_by_plating(member, node) else bare

    def _is_fixed(self, member: int, node: int, chain: int) -> bool:
        """What runs on at half its depth or less cannot take its end moment."""
        if np.inf in self._crossing_depths(member, node).values():
            return True
        beyond = list(self._meeting[node][member])
        beyond.remove(chain)
        own, depths = self._depths[chain] or 0.0, (self._depths[n] or 0.0 for n in beyond)
        return any(not supports(own, depth, self._edition) for depth in depths)

    def _peers(self, member: int, node: int) -> list[int]:
        own = min(self._own_depths(member, node))
        return [
            number
            for chains in self._others(member, node)
            for number in chains
            if (depth := self._depths[number]) and not supports(own, depth, self._edition)
        ]
