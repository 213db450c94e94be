"""A Nastran input file of CQUAD4 shells with PCOMP laminates, in large fields."""

from collections.abc import Iterator

import numpy as np

from fem_bridge.exchange.decks.constraints import Constraints, shell_constraints, shell_forces
from fem_bridge.exchange.decks.deck import Deck
from fem_bridge.exchange.decks.notes import notes, plain

Field = int | float | str

_SET = 1
"""The number of the one set of loads, and of supports."""
_FIELDS_PER_LINE = 4


def nastran_lines(deck: Deck) -> Iterator[str]:
    constraints, large = shell_constraints(deck), deck.case.large_deflection
    yield from (f"$ {note}" for note in notes(deck))
    if any(laminate.is_sandwich for laminate in deck.case.laminates):
        yield "$ A solver that sums G*t over the plies, as MYSTRAN does, is too stiff here."
    yield from (f"SOL {106 if large else 101}", "CEND", f"TITLE = Panel {plain(deck.case.name)}")
    yield from ("ECHO = NONE", "SUBCASE 1", f"  SPC = {_SET}", f"  LOAD = {_SET}")
    if constraints.equations:
        yield f"  MPC = {_SET}"
    if large:
        yield f"  NLPARM = {_SET}"
    yield from (f"  {each} = ALL" for each in ("DISPLACEMENT", "SPCFORCES", "FORCE", "STRESS"))
    yield from ("BEGIN BULK", "PARAM,K6ROT,100.")
    if large:
        yield from ("PARAM,LGDISP,1", f"NLPARM,{_SET},10")
    yield from _laminates(deck)
    yield from _mesh(deck)
    yield from _supports(constraints, len(deck.elements))
    yield from _loads(deck)
    yield "ENDDATA"


def _card(name: str, *fields: Field) -> str:
    texts = [f"{each + 0.0:.9E}" if isinstance(each, float) else str(each) for each in fields]
    # Large fields come in pairs of lines, so the last line's partner is written even if empty.
    texts += [""] * (-len(texts) % (2 * _FIELDS_PER_LINE))
    lines = [
        "".join(text.rjust(16) for text in texts[start : start + _FIELDS_PER_LINE])
        for start in range(0, len(texts), _FIELDS_PER_LINE)
    ]
    heads = [f"{name}*", *"*" * (len(lines) - 1)]
    return "\n".join(f"{head:8}{line}".rstrip() for head, line in zip(heads, lines, strict=True))


def _laminates(deck: Deck) -> Iterator[str]:
    for number, each in enumerate(deck.layups.materials, 1):
        yield f"$ {plain(each.name)}"
        moduli = (each.e1, each.e2, each.nu12, each.g12, each.g13, each.g23)
        yield _card("MAT8", number, *moduli, each.density)
    wet_face = -deck.model.stiffnesses[0].thickness / 2.0
    for number, stack in enumerate(deck.layups.stacks, 1):
        plies: list[Field] = []
        for ply in stack:
            plies += (ply.material + 1, ply.thickness, ply.angle_deg, "YES")
        yield _card("PCOMP", number, wet_face, *[""] * 6, *plies)


def _mesh(deck: Deck) -> Iterator[str]:
    for number, point in enumerate(deck.points.tolist(), 1):
        yield _card("GRID", number, "", *point)
    # Nastran measures the material's axis from each element's first edge.
    first_edges = deck.points[deck.elements[:, 1]] - deck.points[deck.elements[:, 0]]
    along, across = (deck.axes @ first_edges[..., None])[..., 0].T
    angles = -np.degrees(np.arctan2(across, along))
    for index, corners in enumerate((deck.elements + 1).tolist()):
        laminate, angle = int(deck.regions[index]) + 1, float(angles[index].round(8))
        yield _card("CQUAD4", index + 1, laminate, *corners, angle)


def _supports(constraints: Constraints, element_count: int) -> Iterator[str]:
    if constraints.extras:
        yield "$ Each of these grids carries one number: an edge's rotation, or a fixed value."
    for extra in range(constraints.extras):
        yield _card("GRID", constraints.first_extra + extra + 1, "", 0.0, 0.0, 0.0, "", 23456)
    for number, (node, stiffness) in enumerate(constraints.springs, element_count + 1):
        yield _card("CELAS2", number, stiffness, node + 1, 1, node + 1, 2)
    held: dict[tuple[int, float], str] = {}
    for node, freedom, value in sorted(constraints.fixed):
        held[node, value] = held.get((node, value), "") + str(freedom)
    for (node, value), freedoms in held.items():
        yield _card("SPC", _SET, node + 1, freedoms, value)
    for terms in constraints.equations:
        fields: list[Field] = [_SET]
        for index, (node, freedom, factor) in enumerate(terms):
            # Each row of the card holds two terms, between two blank fields.
            fields += ["", ""] * (index > 0 and index % 2 == 0)
            fields += (node + 1, freedom, factor)
        yield _card("MPC", *fields)


def _loads(deck: Deck) -> Iterator[str]:
    for number, pressure in enumerate(deck.mid_surface_pressures.tolist(), 1):
        if pressure:
            yield _card("PLOAD4", _SET, number, pressure)
    for name, vectors in zip(("FORCE", "MOMENT"), np.hsplit(shell_forces(deck), 2), strict=True):
        for node in np.flatnonzero(vectors.any(axis=1)).tolist():
            yield _card(name, _SET, node + 1, 0, 1.0, *vectors[node].tolist())
