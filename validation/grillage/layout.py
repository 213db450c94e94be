"""A grillage's bays and spans, with the sizes that the closed form gives them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise, product

from analytic.stiffeners.crossing import shared_span, supports
from meshing.model.grillage import Box, Range
from meshing.model.shapes import Point
from validation.grillage.structure import Structure


@dataclass(frozen=True)
class Bay:
    """`box` runs from toe to toe. `sides` and `cambers` are between the members' bases."""

    name: str
    box: Box
    cell: Box
    """From the middle of each member to that of the next."""
    sides: tuple[float, float]
    cambers: tuple[float, float]

    @property
    def centre(self) -> Point:
        return sum(self.box[0]) / 2, sum(self.box[1]) / 2


@dataclass(frozen=True)
class Span:
    """A girder from one crossing to the next: `ends` at their toes, `cuts` at their middles."""

    name: str
    girder: int
    ends: Range
    cuts: Range
    centre: Point
    bays: tuple[int, ...]
    """Those on its two sides."""
    spacing: float
    run: Range
    """The girder's stretch between real supports, of which it is a part."""
    rule_span: float
    shares_load: bool
    """True if its run is crossed by a girder of similar depth."""


def chord_and_rise(length: float, curvature: float) -> tuple[float, float]:
    """Those of an arc."""
    if not curvature:
        return length, 0.0
    angle = length * curvature / 2
    return 2 * math.sin(angle) / curvature, 2 * math.sin(angle / 2) ** 2 / curvature


def bays_of(structure: Structure) -> tuple[Bay, ...]:
    """Lettered along x, and numbered along y."""
    model, rows = structure.model, []
    for axis, curvature in enumerate(model.surface.arcs.curvatures.tolist()):
        bases = [0.0, *(structure.shells[n].base for n in structure.crossing(axis)), 0.0]
        cells = zip(model.gaps(axis), pairwise(model.cuts(axis)), pairwise(bases), strict=True)
        rows.append(
            [
                (number, gap, cut, *chord_and_rise(cut[1] - cut[0] - sum(base), curvature))
                for number, (gap, cut, base) in enumerate(cells)
            ]
        )
    return tuple(
        Bay(f"{_letters(i)}{j + 1}", (x, y), (x_cut, y_cut), (b, length), (rise_b, rise_l))
        for (i, x, x_cut, b, rise_b), (j, y, y_cut, length, rise_l) in product(*rows)
    )


def _letters(number: int) -> str:
    return (_letters(number // 26 - 1) if number >= 26 else "") + chr(ord("A") + number % 26)


def spans_of(structure: Structure, edition: int) -> tuple[Span, ...]:
    return tuple(
        span
        for number in range(len(structure.girders))
        for span in _spans(structure, number, edition)
    )


def _spans(structure: Structure, number: int, edition: int) -> Iterator[Span]:
    model, girder = structure.model, structure.girders[number]
    axis, per_column = girder.along, len(model.gaps(1))
    row, beside = structure.crossing(1 - axis).index(number), model.cuts(1 - axis)
    stretches = zip(model.gaps(axis), pairwise(model.cuts(axis)), strict=True)
    for index, (ends, cuts) in enumerate(stretches):
        middle = sum(cuts) / 2
        run = _run(structure, number, middle, edition)
        peers = [
            other
            for other in structure.crossing(axis)
            if run[0] < structure.girders[other].at < run[1]
            and not supports(
                girder.profile.height_mm, structure.girders[other].profile.height_mm, edition
            )
        ]
        rule_span = run[1] - run[0]
        if peers:
            rule_span = max(
                shared_span(cuts[1] - cuts[0], rule_span, end - start, edition)
                for start, end in (_run(structure, other, girder.at, edition) for other in peers)
            )
        cells = [(index, side)[:: -1 if axis else 1] for side in (row, row + 1)]
        yield Span(
            name=f"{girder.name}/{index + 1}",
            girder=number,
            ends=ends,
            cuts=cuts,
            centre=(girder.at, middle) if axis else (middle, girder.at),
            bays=tuple(i * per_column + j for i, j in cells),
            spacing=(beside[row + 2] - beside[row]) / 2,
            run=run,
            rule_span=rule_span,
            shares_load=bool(peers),
        )


def _run(structure: Structure, number: int, station: float, edition: int) -> Range:
    """A girder's stretch about `station`, between the edges and the girders that support it."""
    girder = structure.girders[number]
    first, *_, last = structure.model.cuts(girder.along)
    others = (structure.girders[other] for other in structure.crossing(girder.along))
    held = [
        o.at for o in others if supports(o.profile.height_mm, girder.profile.height_mm, edition)
    ]
    return (
        max((at for at in held if at < station), default=first),
        min((at for at in held if at > station), default=last),
    )
