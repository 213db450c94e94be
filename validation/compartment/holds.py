"""What holds each line of a compartment, and where that is more than the boat is known to give."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analytic.rules import derived
from meshing.errors import SolveError
from meshing.hull.network import Line
from meshing.model.compartment import NO_CELL, Hold
from validation.compartment.case import CompartmentCase, HullSpan

HOLDS = derived(
    "compartment-holds",
    "supports of a compartment",
    "Clamped at bulkheads, and hinged at an open sheer; with no bulkheads, held at sheer and keel",
    "The standard asks for a realistic model, and no source in hand says where to hold it",
)
_NEAR_MM = 60.0
_FACING_AN_END = np.cos(np.radians(45.0))


@dataclass(frozen=True, eq=False)
class Holds:
    case: CompartmentCase
    is_sheer_free: bool = False
    """True leaves out what stands in for a missing deck."""

    @cached_property
    def _cells(self) -> set[int]:
        return {cell for bay in self.case.bays for cell in bay.cells}

    @cached_property
    def lines(self) -> dict[int, Line]:
        network = self.case.network
        numbers = sorted({half.line for cell in self._cells for half in network.cells[cell].loop})
        return {number: network.lines[number] for number in numbers}

    @cached_property
    def by_line(self) -> dict[int, Hold]:
        found = {number: self._own(number, line) for number, line in self.lines.items()}
        if Hold.CLAMPED in found.values():
            return found
        for number, line in self.lines.items():
            if self._is_sheer(line):
                is_square = found[number] is Hold.SQUARE
                found[number] = Hold.PINNED if is_square else Hold.LENGTHWISE_AND_UP
            elif _is_keel(line) and found[number] is Hold.NOTHING:
                found[number] = Hold.SIDEWAYS
        if not {Hold.PINNED, Hold.LENGTHWISE_AND_UP} & set(found.values()):
            raise SolveError("it has neither a bulkhead nor a sheer to be held at")
        return found

    @cached_property
    def unproven_sheer(self) -> set[int]:
        """The lines of an open sheer, unless a deck is said to hold them."""
        is_open = (n for n, x in self.lines.items() if NO_CELL in x.cells and self._is_sheer(x))
        return set() if self.case.sheer_held else set(is_open)

    def ends_on_nothing_known(self, span: HullSpan) -> bool:
        """At such a sheer, or at the edge of an opening."""
        return bool(self._nodes(span) & self._ends(self._unheld))

    def runs_along_an_opening(self, span: HullSpan) -> bool:
        return any(half.line in self._unheld for half in span.lines)

    @cached_property
    def _unheld(self) -> set[int]:
        edges = (n for n, x in self.lines.items() if NO_CELL in x.cells)
        return {
            n for n in edges if self._own(n, self.lines[n]) is Hold.NOTHING
        } | self.unproven_sheer

    def stops_at_a_bulkhead(self, span: HullSpan) -> bool:
        """Nothing beyond the bulkhead then takes the moment with which the model clamps it."""
        lines, own = self.case.network.lines, span.stiffener.profile.height_mm
        deep = (n for n, depth in self.case.depths.items() if 2 * depth > own)
        beyond = [n for n in deep if n not in self.lines and _runs_along(lines[n])]
        clamped = [n for n, hold in self.by_line.items() if hold is Hold.CLAMPED]
        return bool(self._nodes(span) & self._ends(clamped) - self._ends(beyond))

    def rests_on_a_false_clamp(self, span: HullSpan) -> bool:
        """It meets a stringer that stops at a bulkhead, and is deep enough to carry its frames."""
        return bool(self._nodes(span) & self._propped)

    @cached_property
    def _propped(self) -> set[int]:
        carrying = (
            x for x in self.case.spans if x.shares_load or x.stiffener.span_mm > x.length + _NEAR_MM
        )
        return {node for x in carrying if self.stops_at_a_bulkhead(x) for node in self._nodes(x)}

    def _nodes(self, span: HullSpan) -> set[int]:
        return self._ends([half.line for half in span.lines])

    def _ends(self, lines: Collection[int]) -> set[int]:
        return {node for line in lines for node in self.case.network.lines[line].ends}

    def _own(self, number: int, line: Line) -> Hold:
        is_border = any(cell not in self._cells and cell != NO_CELL for cell in line.cells)
        if is_border or number in self.case.bulkhead_lines:
            return Hold.CLAMPED
        if number in self.case.rigid_lines:
            return Hold.SQUARE
        if NO_CELL not in line.cells:
            return Hold.NOTHING
        is_held = not self.is_sheer_free if self._is_sheer(line) else number in self._open_ends
        return Hold.SQUARE if is_held else Hold.NOTHING

    @cached_property
    def _open_ends(self) -> set[int]:
        """The edges that run round the hull where its stern or its bow is missing."""
        aft, fore = np.sort(self.case.network.nodes[:, 0])[[0, -1]]
        edges = {n: x for n, x in self.lines.items() if NO_CELL in x.cells and _runs_round(x)}
        found = {
            n
            for n, line in edges.items()
            if min(line.points[:, 0].min() - aft, fore - line.points[:, 0].max()) < _NEAR_MM
        }
        while more := {n for n in edges.keys() - found if self._ends([n]) & self._ends(found)}:
            found |= more
        return found

    def _heights(self, line: Line) -> np.ndarray:
        """Above the sheer."""
        return np.asarray(line.points[:, 2] - np.interp(line.points[:, 0], *self.case.sheer.T))

    def _is_sheer(self, line: Line) -> bool:
        if not len(self.case.sheer) or np.median(np.abs(self._heights(line))) > _NEAR_MM:
            return False
        first, second = line.on_deck
        if NO_CELL not in line.cells:
            return first != second
        # A low coaming is as high as the sheer, but stands on a deck.
        network, loop = self.case.network, self.case.network.cells[line.cells[0]].loop
        return not first and not any(any(network.lines[x.line].on_deck) for x in loop)


def _is_keel(line: Line) -> bool:
    return bool(line.normals[..., 2].mean() > 0 and np.abs(line.points[:, 1]).max() < _NEAR_MM)


def _runs_round(line: Line) -> bool:
    """An edge of the transom itself does not: nothing is missing beyond it."""
    reach = np.ptp(line.points, axis=0)
    return bool(reach[0] < reach[1:].max() and abs(line.normals[:, 0, 0].mean()) < _FACING_AN_END)


def _runs_along(line: Line) -> bool:
    """As no frame or bulkhead does."""
    return bool(np.ptp(line.points[:, 0]) > 1.0)
