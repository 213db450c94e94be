"""The cards of the keyword format that CalculiX and Abaqus share. Each function yields lines."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from fem_bridge.exchange.decks.constraints import Constraints
from fem_bridge.exchange.decks.loading import LoadCases
from fem_bridge.exchange.decks.notes import plain
from fem_bridge.exchange.decks.plies import Layups
from meshing.arrays import Floats, Indices

_ENTRIES_PER_LINE = 16
_TERMS_PER_LINE = 4
_LINEAR_STEP = ("*STEP", "*STATIC")


def line(*values: float | int | str) -> str:
    # CalculiX reads twenty characters of a number, and drops the rest without a word.
    return ", ".join(f"{each:.11g}" if isinstance(each, float) else str(each) for each in values)


def directions(axes: Floats) -> str:
    return line(*(axes.round(9) + 0.0).ravel().tolist())


def heading(title: str, notes: Iterable[str]) -> Iterator[str]:
    yield from (f"** {note}" for note in notes)
    yield from ("*HEADING", title)


def nodes(points: Floats, name: str, first: int = 0) -> Iterator[str]:
    yield f"*NODE, NSET={name}"
    for number, point in enumerate(points.tolist(), first + 1):
        yield line(number, *point)


def elements(kind: str, connections: Indices) -> Iterator[str]:
    yield f"*ELEMENT, TYPE={kind}, ELSET=PLATING"
    for number, own in enumerate((connections + 1).tolist(), 1):
        yield ",\n".join(wrapped([number, *own], _ENTRIES_PER_LINE))


def element_set(name: str, members: Iterable[int]) -> Iterator[str]:
    yield f"*ELSET, ELSET={name}"
    yield from wrapped([member + 1 for member in members], _ENTRIES_PER_LINE)


def wrapped(values: Sequence[float | int], width: int) -> list[str]:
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
    """What belongs to the model. `static_steps` fixes the freedoms."""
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
        yield from wrapped(entries, 3 * _TERMS_PER_LINE)


def static_steps(
    loading: LoadCases, constraints: Constraints, face: str, outputs: Sequence[str], large: bool
) -> Iterator[str]:
    """One for each load case, with its pressures on the labelled `face`.

    The first step's supports, forces and requests for output hold in all the others.
    """
    rows, labels = loading.sets, [str(n + 1) for n in range(len(loading.sets))]
    if len(loading.names) > 1:
        rows, groups = np.unique(rows.round(12), axis=0, return_inverse=True)
        labels = [f"WET{n + 1}" for n in range(len(rows))]
        for number, label in enumerate(labels):
            yield from element_set(label, np.flatnonzero(groups == number).tolist())
    for number, name in enumerate(loading.names):
        if name:
            yield f"** Step {number + 1}: {name}"
        yield from ("*STEP, NLGEOM, INC=200", "*STATIC", "0.25, 1.0") if large else _LINEAR_STEP
        if not number:
            yield "*BOUNDARY"
            for node, freedom, value in sorted(constraints.fixed):
                yield line(node + 1, freedom, freedom, *[value] * bool(value))
        pressures = zip(labels, (rows @ loading.weights[:, number]).tolist(), strict=True)
        if (loaded := [line(label, face, value) for label, value in pressures if value]) or number:
            yield from ("*DLOAD, OP=NEW" if number else "*DLOAD", *loaded)
        if not number:
            yield from (*_nodal_loads(loading.forces), *outputs)
        yield "*END STEP"


def _nodal_loads(forces: Floats) -> Iterator[str]:
    places = np.argwhere(np.abs(forces) > 1e-10 * np.abs(forces).max()).tolist()
    if places:
        yield "*CLOAD"
        yield from (line(node + 1, axis + 1, float(forces[node, axis])) for node, axis in places)
