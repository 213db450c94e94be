"""The hull's stored VTU file, read back without VTK."""

from dataclasses import dataclass

import numpy as np

from fem_bridge.document.arrays import HULL_CELLS, HULL_OWNERS
from fem_bridge.storing.stored_fields import Arrays, Source, read_mesh
from meshing.arrays import Floats, Indices, Mask


@dataclass(frozen=True, eq=False)
class HullCells:
    """Triangles or lines, with one value of each array for each."""

    cells: Indices
    arrays: Arrays

    def __len__(self) -> int:
        return len(self.cells)

    def where(self, chosen: Mask) -> "HullCells":
        return HullCells(self.cells[chosen], {n: each[chosen] for n, each in self.arrays.items()})

    def are(self, kind: str) -> Mask:
        """`kind` is one of `HULL_CELLS`."""
        return np.asarray(self.arrays["line"] == HULL_CELLS.index(kind))

    def has_edges(self, lines: "HullCells") -> Mask:
        """Which of the `lines` are edges of these triangles."""
        edges = np.stack([self.cells, np.roll(self.cells, 1, axis=1)], axis=-1).reshape(-1, 2)
        theirs, own = (np.sort(each) @ (1 << 32, 1) for each in (lines.cells, edges))
        return np.isin(theirs, own)


@dataclass(frozen=True, eq=False)
class HullField:
    """The whole hull in the boat's axes."""

    points: Floats
    plating: HullCells
    structure: HullCells
    """The members' walls and the bulkheads' faces."""
    lines: HullCells
    """Frames, stringers and hard corners, as edges of the plating's triangles."""

    @classmethod
    def read(cls, source: Source) -> "HullField":
        mesh = read_mesh(source, "the hull", ("panel", "line", "verdict"))
        blocks, data = mesh.cells_dict, mesh.cell_data_dict

        def cells(kind: str, corners: int) -> HullCells:
            block = blocks.get(kind, np.empty((0, corners))).astype(np.intp)
            unowned = np.full(len(block), -1)
            arrays = {name: each.get(kind, unowned) for name, each in data.items()}
            return HullCells(block, dict.fromkeys(HULL_OWNERS, unowned) | arrays)

        triangles = cells("triangle", 3)
        is_plating = triangles.are("plating")
        plating, structure = triangles.where(is_plating), triangles.where(~is_plating)
        return cls(mesh.points.astype(float), plating, structure, cells("line", 2))
