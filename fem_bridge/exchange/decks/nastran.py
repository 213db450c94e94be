"""A Nastran input file of CQUAD4 shells with PCOMP laminates, in large fields."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from fem_bridge.exchange.decks.constraints import Constraints
from fem_bridge.exchange.decks.loading import LoadCases
from fem_bridge.exchange.decks.notes import plain
from fem_bridge.exchange.decks.shells import Shells

Field = int | float | str

_SET = 1
"""The number of the one set of supports."""
_FIELDS_PER_LINE = 4


def nastran_lines(shells: Shells) -> Iterator[str]:
    constraints, large = shells.constraints, shells.large_deflection
    yield from (f"$ {note}" for note in shells.notes)
    if any(region.laminate.is_sandwich for region in shells.regions):
        yield "$ A solver that sums G*t over the plies, as MYSTRAN does, is too stiff here."
    if len(shells.loading.names) > 1:
        yield "$ Give MYSTRAN 16 one subcase at a time: it has been seen to mix their loads."
    yield from (f"SOL {106 if large else 101}", "CEND", f"TITLE = {shells.title}")
    yield from ("ECHO = NONE", f"  SPC = {_SET}")
    if constraints.equations:
        yield f"  MPC = {_SET}"
    if large:
        yield f"  NLPARM = {_SET}"
    yield from (f"  {each} = ALL" for each in ("DISPLACEMENT", "SPCFORCES", "FORCE", "STRESS"))
    for number, name in enumerate(shells.loading.names, 1):
        yield from (f"SUBCASE {number}", *[f"  LABEL = {name}"] * bool(name), f"  LOAD = {number}")
    yield from ("BEGIN BULK", "PARAM,K6ROT,100.")
    if large:
        yield from ("PARAM,LGDISP,1", f"NLPARM,{_SET},10")
    yield from _laminates(shells)
    yield from _mesh(shells)
    yield from _supports(constraints, len(shells.elements))
    yield from _loads(shells.loading.scaled(shells.wet_areas))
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


def _laminates(shells: Shells) -> Iterator[str]:
    for number, each in enumerate(shells.layups.materials, 1):
        yield f"$ {plain(each.name)}"
        moduli = (each.e1, each.e2, each.nu12, each.g12, each.g13, each.g23)
        yield _card("MAT8", number, *moduli, each.density)
    for number, stack in enumerate(shells.layups.stacks, 1):
        plies: list[Field] = []
        for ply in stack:
            plies += (ply.material + 1, ply.thickness, ply.angle_deg, "YES")
        yield _card("PCOMP", number, shells.regions[number - 1].wet_face, *[""] * 6, *plies)


def _mesh(shells: Shells) -> Iterator[str]:
    for number, point in enumerate(shells.points.tolist(), 1):
        yield _card("GRID", number, "", *point)
    # Nastran measures the material's axis from each element's first edge.
    first_edges = shells.points[shells.elements[:, 1]] - shells.points[shells.elements[:, 0]]
    along, across = (shells.axes @ first_edges[..., None])[..., 0].T
    angles = -np.degrees(np.arctan2(across, along))
    for index, corners in enumerate((shells.elements + 1).tolist()):
        laminate, angle = int(shells.region_of[index]) + 1, float(angles[index].round(8))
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


def _loads(loading: LoadCases) -> Iterator[str]:
    """Each case in full, since MYSTRAN drops pressures that a LOAD card combines."""
    for case, weights in enumerate(loading.weights.T, 1):
        pressures = (loading.sets @ weights).round(14)
        starts = np.flatnonzero(np.diff(pressures, prepend=np.inf)).tolist()
        for start, end in pairwise([*starts, len(pressures)]):
            run: list[Field] = ["", "", "", "THRU", end] if end > start + 1 else []
            if pressures[start]:
                yield _card("PLOAD4", case, start + 1, float(pressures[start]), *run)
        for name, vectors in zip(("FORCE", "MOMENT"), np.hsplit(loading.forces, 2), strict=True):
            for node in np.flatnonzero(vectors.any(axis=1)).tolist():
                yield _card(name, case, node + 1, 0, 1.0, *vectors[node].tolist())
