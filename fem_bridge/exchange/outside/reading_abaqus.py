"""The mesh in an Abaqus or CalculiX deck. meshio keeps only its last nodes, and moves no part."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import meshio
import numpy as np
from scipy.spatial.transform import Rotation

from fem_bridge.exchange.outside.numbered_mesh import (
    NODE_COUNTS,
    SOLIDS,
    NumberedMesh,
    mesh_of,
    with_includes,
)
from fem_bridge.faults import quoted
from meshing.arrays import Floats, unit
from meshing.hull.errors import HullError

_INCLUDE = re.compile(
    r"^[ \t]*(?:\*INCLUDE|(?P<kept>\*(?:NODE|ELEMENT)[ \t]*(?:,[^\n]*?)?))[ \t]*,\s*"
    r"INPUT[ \t]*=(?P<file>[^,\n]*)(?P<rest>.*)$",
    re.I | re.M,
)
# meshio writes every quadrilateral as CAX4P.
_PLATE = re.compile(r"(?:S|STRI|M3D|SFM3D|R3D|CPS|CPE|CAX(?=4P))([34689])[A-Z5]*")
_BEAM = re.compile(r"(?:B[23]|T[23]D|PIPE)\d.*")
_HAS_MIDDLE_NODE = re.compile(r"(?:B|PIPE)[23]2|T[23]D3")
_POINTLIKE = re.compile(r"SPRING.*|DASHPOT.*|MASS|ROTARYI|CONN.*|DCOUP.*|GAP.*")
_KINDS = {count: kind for kind, count in NODE_COUNTS.items()}
_GENERATORS = ("NGEN", "NFILL", "NCOPY", "NMAP", "ELGEN", "ELCOPY", "IMPORT", "IMPERFECTION")


@dataclass
class _Block:
    keyword: str
    options: dict[str, str]
    rows: list[str] = field(default_factory=list)

    def numbers(self) -> list[list[float]]:
        rows = (row.rstrip(", ").replace("D", "E").split(",") for row in self.rows)
        return [[float(text.strip() or 0) for text in row] for row in rows]


def read_abaqus(path: Path) -> meshio.Mesh:
    return mesh_of(_elements(_blocks(with_includes(path, _INCLUDE).upper())))


def _blocks(text: str) -> list[_Block]:
    blocks = [_Block("", {})]
    # A keyword's options go on in the next line after a comma.
    text = re.sub(r"^([ \t]*\*[A-Z].*,)[ \t]*\n(?=[ \t]*[A-Z])", r"\1", text, flags=re.M)
    for line in map(str.strip, text.splitlines()):
        if line.startswith("*") and not line.startswith("**"):
            keyword, *options = "".join(line[1:].split()).split(",")
            blocks.append(_Block(keyword, dict(each.partition("=")[::2] for each in options)))
        elif line and not line.startswith("**"):
            blocks[-1].rows.append(line)
    return blocks


def _elements(blocks: list[_Block]) -> Iterator[tuple[str, Floats]]:
    """Those of each instance in its place, and those that belong to no part."""
    current = model = NumberedMesh()
    parts: dict[str, NumberedMesh] = {}
    instances: list[tuple[NumberedMesh, list[list[float]]]] = []
    for block in blocks:
        try:
            if block.keyword == "PART":
                current = parts[block.options["NAME"]] = NumberedMesh()
            elif block.keyword == "INSTANCE":
                part = parts[block.options["PART"]]
                current = NumberedMesh(dict(part.nodes), list(part.elements))
                instances.append((current, block.numbers()))
            elif block.keyword in ("ENDPART", "ENDINSTANCE"):
                current = model
            else:
                _add(current, block)
        except HullError:
            raise
        except (LookupError, ValueError, OverflowError):
            raise HullError(f"a *{block.keyword} block cannot be read. Export it again") from None
    if not instances and len(parts) > 1:
        raise HullError("it has several parts, and no assembly that places them. Export one")
    for mesh, moves in [(model, []), *(instances or [(part, []) for part in parts.values()])]:
        turn, shift = _placing(moves)
        yield from ((kind, points @ turn.T + shift) for kind, points in mesh.placed())


def _add(mesh: NumberedMesh, block: _Block) -> None:
    is_local = block.keyword == "NODE" and block.options.get("SYSTEM", "R") != "R"
    if is_local or (block.keyword == "SYSTEM" and block.rows):
        raise HullError("its nodes are given in local axes. Export them in the global ones")
    if block.keyword in _GENERATORS:
        raise HullError(
            f"it uses *{block.keyword}. Export it with every node and element written out"
        )
    if block.keyword == "NODE":
        for number, *place in block.numbers():
            mesh.add_node(int(number), place)
    elif block.keyword == "ELEMENT":
        mesh.elements += _connections(block)


def _connections(block: _Block) -> list[tuple[str, list[int]]]:
    name = block.options["TYPE"]
    if _POINTLIKE.fullmatch(name):
        return []
    if _BEAM.fullmatch(name):
        end = 3 if _HAS_MIDDLE_NODE.match(name) else 2
        return [("line", [int(row[1]), int(row[end])]) for row in block.numbers()]
    if name.startswith(("C3D", "SC", "CSS")):
        raise HullError(SOLIDS)
    if not (plate := _PLATE.fullmatch(name)):
        raise HullError(f"it holds {quoted(name)} elements. Use shells such as S3, S4R or S8R")
    count = int(plate[1])
    numbers = np.array([int(number) for row in block.numbers() for number in row], dtype=int)
    return [(_KINDS[count], row[1:]) for row in numbers.reshape(-1, count + 1).tolist()]


def _placing(moves: list[list[float]]) -> tuple[Floats, Floats]:
    """An instance is shifted, and then turned about the line between two points."""
    shift, about = (np.array([*row, *[0.0] * 7][:7]) for row in [*moves, [], []][:2])
    if not about[6]:
        return np.eye(3), shift[:3]
    turn = Rotation.from_rotvec(np.radians(about[6]) * unit(about[3:6] - about[:3])).as_matrix()
    return turn, turn @ (shift[:3] - about[:3]) + about[:3]
