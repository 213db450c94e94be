"""A VTU file with all its pieces.

meshio keeps the cells of the last piece alone, and VTK's own reader can end the process on a
damaged one. So meshio is given one piece at a time.
"""

import re
import tempfile
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

import meshio
import numpy as np

from meshing.hull.errors import HullError

_PIECE = re.compile(rb"<Piece\b(?:[^>]*/>|.*?</Piece\s*>)", re.S)
_OFFSET = re.compile(rb"""\boffset\s*=\s*["']\s*(\d+)\s*["']""")
_APPENDED = re.compile(rb"(<AppendedData\b[^>]*>\s*_)(.*)(</AppendedData.*)", re.S)
_DAMAGED = "one of its pieces is damaged. Export it again"


def read_vtu(path: Path) -> meshio.Mesh:
    layout, *appended = _APPENDED.split(path.read_bytes())
    layout = re.sub(rb"(?s)<!--.*?-->", b"", layout)
    counts = [_cell_count(piece) for piece in layout.split(b"<Piece")[1:]]
    if max(len(counts), layout.count(b"<Cells")) > max(len(_PIECE.findall(layout)), 1):
        raise HullError(_DAMAGED)
    if len(counts) < 2:
        mesh = meshio.read(path, "vtu")
    else:
        mesh = _joined([_read(content) for content in _single_pieces(layout, appended)])
    if lost := sum(counts) - sum(map(len, mesh.cells)):
        raise HullError(
            f"{lost} of its {sum(counts)} cells are of a kind that cannot be read, such as "
            "triangle strips. Triangulate it, and save it again"
        )
    return mesh


def _cell_count(piece: bytes) -> int:
    stated = re.search(rb"""NumberOfCells\s*=\s*["']\s*(\d+)""", piece)
    return int(stated[1]) if stated else 0


def _single_pieces(layout: bytes, appended: list[bytes]) -> Iterator[bytes]:
    """The content of a file for each piece that has cells, with its share of the appended data."""
    head, *_, tail = _PIECE.split(layout)
    opening, data, closing, _ = appended or [b""] * 4
    starts = sorted({int(offset) for offset in _OFFSET.findall(layout)})
    # The line break before the closing tag is no part of the last array.
    bounds = pairwise([*starts, len(re.sub(rb"\n[ \t]*\Z", b"", data))])
    arrays = {start: data[start:end] for start, end in bounds}
    for piece in filter(_cell_count, _PIECE.findall(layout)):
        text, own = _OFFSET.split(head + piece + tail), b""
        for place in range(1, len(text), 2):
            text[place], own = b'offset="%d"' % len(own), own + arrays[int(text[place])]
        yield b"".join([*text, opening, own, b"\n", closing])


def _read(content: bytes) -> meshio.Mesh:
    with tempfile.TemporaryDirectory(prefix="fem-bridge-") as folder:
        (path := Path(folder, "piece.vtu")).write_bytes(content)
        return meshio.read(path, "vtu")


def _joined(pieces: list[meshio.Mesh]) -> meshio.Mesh:
    if not pieces:
        return meshio.Mesh(np.empty((0, 3)), [])
    if len({(frozenset(each.point_data), frozenset(each.cell_data)) for each in pieces}) > 1:
        raise HullError("its pieces hold different arrays. Merge them, and save it as one")
    cells, first = [], 0
    for piece in pieces:
        for block in piece.cells:
            if not 0 <= block.data.min() <= block.data.max() < len(piece.points):
                raise HullError(_DAMAGED)
            cells.append((block.type, first + block.data.astype(np.intp)))
        first += len(piece.points)
    on_points = {n: np.concatenate([p.point_data[n] for p in pieces]) for n in pieces[0].point_data}
    on_cells = {n: [each for p in pieces for each in p.cell_data[n]] for n in pieces[0].cell_data}
    return meshio.Mesh(np.vstack([piece.points for piece in pieces]), cells, on_points, on_cells)
