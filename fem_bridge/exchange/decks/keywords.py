"""The cards of the keyword format that CalculiX and Abaqus share. Each function yields lines."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from fem_bridge.exchange.decks.constraints import Constraints
from fem_bridge.exchange.decks.deck import Deck
from fem_bridge.exchange.decks.notes import notes, plain
from fem_bridge.exchange.decks.plies import Layups
from meshing.arrays import Floats, Indices

_ENTRIES_PER_LINE = 16
_TERMS_PER_LINE = 4


def line(*values: float | int | str) -> str:
    # CalculiX reads twenty characters of a number, and drops the rest without a word.
    return ", ".join(f"{each:.11g}" if isinstance(each, float) else str(each) for each in values)


def heading(deck: Deck) -> Iterator[str]:
    yield from (f"** {note}" for note in notes(deck))
    yield "*HEADING"
    yield f"Panel {plain(deck.case.name)}"


def nodes(points: Floats, name: str, first: int = 0) -> Iterator[str]:
    yield f"*NODE, NSET={name}"
    for number, point in enumerate(points.tolist(), first + 1):
        yield line(number, *point)


def elements(kind: str, connections: Indices) -> Iterator[str]:
    yield f"*ELEMENT, TYPE={kind}, ELSET=PLATING"
    for number, own in enumerate((connections + 1).tolist(), 1):
        yield ",\n".join(_wrapped([number, *own], _ENTRIES_PER_LINE))


def element_set(name: str, members: Iterable[int]) -> Iterator[str]:
    yield f"*ELSET, ELSET={name}"
    yield from _wrapped([member + 1 for member in members], _ENTRIES_PER_LINE)


def _wrapped(values: Sequence[float | int], width: int) -> list[str]:
    return [line(*values[start : start + width]) for start in range(0, len(values), width)]


def materials(layups: Layups) -> Iterator[str]:
    for number, each in enumerate(layups.materials, 1):
        yield f"** {plain(each.name)}"
        yield f"*MATERIAL, NAME=M{number}"
        yield "*ELASTIC, TYPE=ENGINEERING CONSTANTS"
        yield line(each.e1, each.e2, each.e3, each.nu12, 0.0, 0.0, each.g12, each.g13)
        yield line(each.g23)
        yield "*DENSITY"
        yield line(each.density)


def supports(constraints: Constraints, element_count: int) -> Iterator[str]:
    """What belongs to the model. `static_step` fixes the freedoms."""
    if constraints.extras:
        yield "** Each of these nodes carries one number: an edge's rotation, or a fixed value."
        yield from nodes(np.zeros((constraints.extras, 3)), "EXTRA", constraints.first_extra)
    for number, (node, stiffness) in enumerate(constraints.springs, element_count + 1):
        yield f"*ELEMENT, TYPE=SPRING1, ELSET=SPRING{number}"
        yield line(number, node + 1)
        yield f"*SPRING, ELSET=SPRING{number}"
        yield "1"
        # CalculiX tells a stiffness from a freedom by its decimal point.
        yield f"{stiffness:.10e}"
    if constraints.equations:
        yield "*EQUATION"
    for terms in constraints.equations:
        yield str(len(terms))
        entries = [
            entry for node, freedom, factor in terms for entry in (node + 1, freedom, factor)
        ]
        yield from _wrapped(entries, 3 * _TERMS_PER_LINE)


def static_step(
    deck: Deck,
    constraints: Constraints,
    face: str,
    pressures: Iterable[tuple[int, float]],
    forces: Floats,
) -> Iterator[str]:
    """The step up to its output requests. `pressures` are by element, on the labelled `face`."""
    if deck.case.large_deflection:
        yield from ("*STEP, NLGEOM, INC=200", "*STATIC", "0.25, 1.0")
    else:
        yield from ("*STEP", "*STATIC")
    yield "*BOUNDARY"
    for node, freedom, value in sorted(constraints.fixed):
        yield line(node + 1, freedom, freedom, *[value] * bool(value))
    if loaded := [line(element + 1, face, value) for element, value in pressures if value]:
        yield from ("*DLOAD", *loaded)
    places = np.argwhere(np.abs(forces) > 1e-10 * np.abs(forces).max()).tolist()
    if places:
        yield "*CLOAD"
        yield from (line(node + 1, axis + 1, float(forces[node, axis])) for node, axis in places)
