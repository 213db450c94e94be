"""What the readers of Nastran's and Abaqus's decks share: included files, and numbered nodes."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import meshio
import numpy as np

from fem_bridge.faults import quoted
from fem_bridge.reading.files.text import decode, read_bytes
from meshing.arrays import Floats
from meshing.hull.errors import HullError

MOST_BYTES = 200_000_000
TOO_LARGE = "Export one panel alone."
SOLIDS = "it holds solid elements. Give a shell mesh of the panel's mid-surface"
NODE_COUNTS = {"line": 2, "triangle": 3, "quad": 4, "triangle6": 6, "quad8": 8, "quad9": 9}
_MOST_FILES = 200


def text_of(path: Path) -> str:
    """Only names and comments are not ASCII, so a guessed code page needs no warning."""
    return decode(read_bytes(path, MOST_BYTES, TOO_LARGE), path, [])


def with_includes(path: Path, statement: re.Pattern[str]) -> str:
    """The file's text, with each `statement` replaced by the file in its group "file".

    Its groups "kept" and "rest", if it has them, stay in front of that file's text.
    """
    sizes: list[int] = []

    def expanded(file: Path, parents: tuple[Path, ...]) -> str:
        def included(match: re.Match[str]) -> str:
            name = re.sub(r"\s*\n\s*", "", match["file"]).strip().strip("'\"").replace("\\", "/")
            found = [each for each in (file.parent / name, path.parent / name) if each.is_file()]
            if not found:
                raise HullError(
                    f"it includes {quoted(name)}, which is not there. Put that file beside it"
                )
            kept = "".join(match.groupdict().get(part) or "" for part in ("kept", "rest"))
            return f"{kept}\n{expanded(found[0], (*parents, file.resolve()))}\n"

        if file.resolve() in parents:
            raise HullError(f"{quoted(file.name)} includes itself. Remove that line")
        sizes.append(len(text := text_of(file)))
        if sum(sizes) > MOST_BYTES or len(sizes) > _MOST_FILES:
            raise HullError(f"it includes too much. {TOO_LARGE}")
        return statement.sub(included, text)

    return expanded(path, ())


@dataclass
class NumberedMesh:
    """Nodes by their numbers, and elements by meshio's names for their kinds."""

    nodes: dict[int, tuple[float, ...]] = field(default_factory=dict)
    elements: list[tuple[str, list[int]]] = field(default_factory=list)

    def add_node(self, number: int, place: Sequence[float]) -> None:
        point = (*place, 0.0, 0.0, 0.0)[:3]
        if self.nodes.setdefault(number, point) != point:
            raise HullError(f"it puts node {number} in two places. Give each its own number")

    def placed(self) -> Iterator[tuple[str, Floats]]:
        """Each element's points. Node 0 stands for the middle of a straight side."""
        for kind, numbers in self.elements:
            corners = 3 if kind == "triangle6" else 4
            if kind == "quad9" and not numbers[-1]:
                kind, numbers = "quad8", numbers[:-1]
            points = np.empty((len(numbers), 3))
            for place, number in enumerate(numbers):
                if place >= corners and not number:
                    points[place] = (points[place - corners] + points[(place + 1) % corners]) / 2
                elif number in self.nodes:
                    points[place] = self.nodes[number]
                else:
                    raise HullError(
                        f"an element uses node {number}, which is not there. Export it again"
                    )
            yield kind, points


def mesh_of(elements: Iterator[tuple[str, Floats]]) -> meshio.Mesh:
    """The mesh of elements that each have their own points."""
    by_kind = defaultdict(list)
    for kind, points in elements:
        by_kind[kind].append(points)
    every, cells = np.empty((0, 3)), []
    for kind, alike in by_kind.items():
        numbers = len(every) + np.arange(len(alike) * NODE_COUNTS[kind])
        cells.append((kind, numbers.reshape(len(alike), -1)))
        every = np.vstack([every, *alike])
    return meshio.Mesh(every, cells)
