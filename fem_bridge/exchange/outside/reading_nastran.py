"""The mesh in Nastran bulk data. meshio skips large-field elements, includes and local axes."""

import re
from collections.abc import Iterator
from pathlib import Path

import meshio

from fem_bridge.exchange.outside.numbered_mesh import (
    NODE_COUNTS,
    SOLIDS,
    NumberedMesh,
    mesh_of,
    with_includes,
)
from fem_bridge.faults import quoted
from meshing.hull.errors import HullError

_INCLUDE = re.compile(r"^[ \t]*INCLUDE\b[ \t]*(?P<file>'[^']*'|\S.*).*$", re.I | re.M)
_KINDS = {
    **dict.fromkeys(("CTRIA3", "CTRIAR"), "triangle"),
    **dict.fromkeys(("CQUAD4", "CQUADR", "CSHEAR"), "quad"),
    **dict.fromkeys(("CQUAD", "CQUAD9"), "quad9"),
    **dict.fromkeys(("CBAR", "CBEAM", "CBEAM3", "CBEND", "CROD", "CTUBE"), "line"),
    "CTRIA6": "triangle6",
    "CQUAD8": "quad8",
}
_SOLIDS = ("CHEXA", "CPENTA", "CPYRA", "CTETRA")
_OTHER_PLATES = ("CQ", "CTR", "CPLST")


def read_nastran(path: Path) -> meshio.Mesh:
    mesh = NumberedMesh()
    for name, *fields in _cards(_bulk(with_includes(path, _INCLUDE).upper())):
        fields += [""] * 11
        try:
            _add(mesh, name, fields)
        except HullError:
            raise
        except ValueError:
            card = quoted(" ".join([name, *fields]).strip()[:60])
            raise HullError(f"the card {card} cannot be read. Export it again") from None
    return mesh_of(mesh.placed())


def _add(mesh: NumberedMesh, name: str, fields: list[str]) -> None:
    if name in ("GRID", "GRDSET") and int(fields[1] or 0):
        raise HullError(
            f"its grids are given in coordinate system {fields[1]}. Export them in the basic one"
        )
    if name == "GRID":
        mesh.add_node(int(fields[0]), [_real(text) for text in fields[2:5]])
    elif kind := _KINDS.get(name):
        _, *nodes = (int(text or 0) for text in [fields[0], *fields[2:][: NODE_COUNTS[kind]]])
        mesh.elements.append((kind, nodes))
    elif name.startswith(_SOLIDS):
        raise HullError(SOLIDS)
    elif name.startswith(_OTHER_PLATES):
        raise HullError(f"it holds {name} elements. Use CTRIA3, CTRIA6, CQUAD4 or CQUAD8")
    elif name.startswith("=") or name in ("EGRID", "GRIDG", "CGEN"):
        raise HullError("it generates cards from others. Export it with every card written out")


def _real(text: str) -> float:
    """Nastran may write 1.5E-3 as 1.5-3 or 1.5D-3."""
    return float(re.sub(r"(?<=[\d.])(?=[+-])", "E", text.replace("D", "E")) or 0)


def _bulk(text: str) -> str:
    """A file that is meant to be included has neither BEGIN BULK nor ENDDATA."""
    *control, bulk = re.split(r"^[ \t]*BEGIN\b.*", text, flags=re.M)
    if len(control) > 1:
        raise HullError("it has several sections of bulk data. Export the panel as one")
    bulk, *rest = re.split(r"^[ \t]*ENDDATA\b", bulk, maxsplit=1, flags=re.M)
    if control and not rest:
        raise HullError("it is cut short (its closing ENDDATA is missing). Export it again")
    if rest and re.search(r"^(GRID|CQUAD|CTRIA)", rest[0], re.M):
        raise HullError("its mesh goes on after ENDDATA. Remove that line, or what follows it")
    return bulk


def _cards(bulk: str) -> Iterator[list[str]]:
    """Each card's name and fields, in small, large or free format."""
    card: list[str] = []
    for row in bulk.splitlines():
        line = row.partition("$")[0].expandtabs(8).rstrip()
        if not line or line.startswith(("#", "//")):
            continue
        head, *fields = line.split(",") if "," in line else [line[:8]]
        head, count = head.strip(), 4 if "*" in head else 8
        if not fields:
            fields = [line[at : at + 64 // count] for at in range(8, 72, 64 // count)]
        elif len(fields) <= count + 1 and not "".join(fields[count:]).strip().isdigit():
            # The last field of a full line only marks a continuation.
            fields = (fields + [""] * count)[:count]
        if head and head[0] not in "+*":
            if card:
                yield card
            name, *others = head.rstrip("* ").split()
            # Fields that are parted by blanks alone must fail, and not pass for another card.
            card = [name, *["?"] * len(others)]
        if card:
            card += [text.strip() for text in fields]
    if card:
        yield card
