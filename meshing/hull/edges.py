"""The edges and corners of the plating that hold a member which reaches them."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from meshing.arrays import Floats
from meshing.hull.chains import Chain, lines_at_nodes
from meshing.hull.creases import FOLD_MARGIN
from meshing.hull.network import Line, Network
from meshing.hull.panelling import BESIDE_MM
from meshing.hull.skin import ROUND, directions, dots
from meshing.model.compartment import NO_CELL, girths_of

SURE_CORNER_DEG = 30
"""Designers count a chine as a stiffener from this fold on: 150° between its panels."""
_FOLD_REACH_MM = 100.0
_LEAST_REACH_MM, _REACH_IN_DEPTHS = 300.0, 4
"""Over four of a member's depths, a sure corner stands twice as deep as the member."""
_STAYS_TURNED = np.radians(25.0)
"""A little less than a sure corner, whose plating may be hollow."""

Meeting = Mapping[int, Mapping[int, Sequence[int]]]
"""For each node, the chains of each member that end there."""


class HoldingEdges:
    def __init__(self, network: Network, chains: Sequence[Chain], meeting: Meeting) -> None:
        self._network, self._chains, self._meeting = network, chains, meeting
        self._lines = lines_at_nodes(network)
        self._hull_ends = network.nodes[:, 0].min(), network.nodes[:, 0].max()

    def hold(self, node: int, depth: float) -> bool:
        return any(self._holds(number, node, depth) for number in self._lines[node])

    def _holds(self, number: int, node: int, depth: float) -> bool:
        line = self._network.lines[number]
        if NO_CELL in line.cells:
            return not self._rims_a_deck_opening(line)
        if line.mark == ROUND:
            return True
        distances = line.girths if line.ends[0] == node else line.length - line.girths
        fold = np.median(line.folds[distances <= _FOLD_REACH_MM])
        if fold < np.radians(SURE_CORNER_DEG) - FOLD_MARGIN:
            return False
        # A strake or a low step folds as sharply as a chine, but a frame runs on in line past it.
        far = max(_REACH_IN_DEPTHS * depth, _LEAST_REACH_MM)
        reaches = np.linspace(_FOLD_REACH_MM, far, 5)
        return all(self._stays_turned(pair, node, reaches) for pair in self._across(number, node))

    def _rims_a_deck_opening(self, line: Line) -> bool:
        is_at_an_end = any(np.abs(line.points[:, 0] - x).max() < BESIDE_MM for x in self._hull_ends)
        return line.on_deck[0] and not is_at_an_end

    def _across(self, line: int, node: int) -> Iterator[Sequence[int]]:
        """The two chains of each member that crosses the line at the node."""
        for pair in self._meeting[node].values():
            stands_on = {half.line for n in pair for half in self._chains[n].lines}
            if len(set(pair)) == 2 and not stands_on & self._in_line(line, node):
                yield pair

    def _in_line(self, number: int, node: int) -> set[int]:
        """The line, and that which carries it on beyond the node."""
        ways = {}
        for other in self._lines[node]:
            line = self._network.lines[other]
            points = line.points[:: 1 if line.ends[0] == node else -1]
            ways[other] = _ways(points, np.array([_FOLD_REACH_MM]))[0]
        return {n for n, way in ways.items() if abs(way @ ways[number]) > np.cos(_STAYS_TURNED)}

    def _stays_turned(self, pair: Sequence[int], node: int, reaches: Floats) -> bool:
        behind, ahead = (_ways(self._onward(n, node, reaches[-1]), reaches) for n in pair[:2])
        return bool((-dots(behind, ahead) <= np.cos(_STAYS_TURNED)).all())

    def _onward(self, number: int, node: int, reach: float) -> Floats:
        """A member's points from the node, through this chain and on, for about `reach`."""
        walked: dict[int, Floats] = {}
        while number not in walked and reach > 0:
            chain = self._chains[number]
            way = 1 if chain.ends[0] == node else -1
            walked[number], node = chain.points[::way], chain.ends[::way][1]
            reach -= chain.length
            number = next((n for n in self._meeting[node][chain.member] if n != number), number)
        return np.vstack(list(walked.values()))


def _ways(points: Floats, reaches: Floats) -> Floats:
    """The directions from the first point to those at these girths."""
    girths = girths_of(points)
    ends = np.column_stack([np.interp(reaches, girths, column) for column in points.T])
    return directions(ends - points[0])
