"""Stored VTU files, read back without VTK."""

import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import meshio
import numpy as np
from numpy.typing import NDArray

from fem_bridge.document.arrays import MODE_PREFIX, RESULTANTS, SUPPORTS, ply_utilisation_array
from fem_bridge.document.panels import PanelRecord, has_b_along_y
from fem_bridge.faults import refusal
from meshing.arrays import Floats, Indices, unit
from meshing.cells import area_vectors, border

Arrays = Mapping[str, NDArray[Any]]
Source = Path | bytes
_CURE = "Check the project again with --out."
_OF_EVERY_PANEL = (
    *("utilisation", "governing_ply", "deflection_mm", "displacement_mm", "support", "region"),
    *RESULTANTS,
    ply_utilisation_array(1),
)
_WITH_B_ALONG_Y = {
    f"{kind}_{one}": f"{kind}_{other}" for kind in "nmq" for one, other in ("bl", "lb")
}


def read_mesh(source: Source, name: str, needed: tuple[str, ...] = ()) -> Any:
    """A meshio mesh that has the `needed` arrays. `name` says whose it is, for a message."""
    if isinstance(source, bytes):
        with tempfile.TemporaryDirectory() as folder:  # meshio reads a VTU only from a named file.
            file = Path(folder) / "stored.vtu"
            file.write_bytes(source)
            return read_mesh(file, name, needed)
    if not source.is_file():
        raise refusal(f"no such file. {_CURE}", source)
    try:
        mesh = meshio.vtu.read(source)
    except Exception:  # A damaged file can fail in the XML, the base64, zlib or numpy.
        raise refusal(f"its VTU file is damaged. {_CURE}", entry=name) from None
    if missing := [key for key in needed if key not in mesh.point_data | mesh.cell_data]:
        raise refusal(f"its VTU file has no array {missing[0]}. {_CURE}", entry=name)
    return mesh


@dataclass(frozen=True, eq=False)
class PanelField:
    """One panel's fields, in its own axes."""

    points: Floats
    quads: Indices
    arrays: Arrays
    regions: Indices
    """Of each cell: 0 for the panel's own laminate."""

    @classmethod
    def read(cls, source: Source, panel: PanelRecord) -> "PanelField":
        """In the file b is x. Here it is what it is in `panel`, the document's record."""
        mesh = read_mesh(source, panel.name, _OF_EVERY_PANEL)
        quads, regions = mesh.cells[0].data, mesh.cell_data["region"][0]
        arrays = mesh.point_data
        if has_b_along_y(panel):
            arrays = {_WITH_B_ALONG_Y.get(name, name): values for name, values in arrays.items()}
        return cls(mesh.points.astype(float), quads.astype(np.intp), arrays, regions)

    @cached_property
    def ply_count(self) -> int:
        count = 0
        while ply_utilisation_array(count + 1) in self.arrays:
            count += 1
        return count

    @property
    def modes(self) -> list[str]:
        return [n.removeprefix(MODE_PREFIX) for n in self.arrays if n.startswith(MODE_PREFIX)]

    @cached_property
    def element_edges(self) -> Indices:
        """Elements share no points, so their edges are those of one cell alone."""
        return border(self.quads)

    @cached_property
    def supports(self) -> dict[str, Indices]:
        """The edges (n, 2) along the outline, by the way that they are held."""
        codes = self.arrays["support"][self.element_edges].max(axis=1)
        kinds = enumerate(SUPPORTS, start=1)
        return {kind: self.element_edges[codes == code] for code, kind in kinds if code in codes}

    @cached_property
    def axes(self) -> Floats:
        """Right, up and towards the eye, to see the panel from inboard with its length across."""
        towards = unit(area_vectors(self.points, self.quads).sum(axis=0))
        x = unit(np.array([1.0, 0.0, 0.0]) - towards[0] * towards)
        y = np.cross(towards, x)
        is_wide = np.ptp(self.points @ x) >= np.ptp(self.points @ y) * (1 - 1e-6)
        return np.array([x, y, towards] if is_wide else [y, -x, towards])

    @cached_property
    def size(self) -> float:
        return float(np.linalg.norm(np.ptp(self.points, axis=0)))

    def nearest(self, x: float, y: float) -> int:
        return int(np.linalg.norm(self.points[:, :2] - (x, y), axis=1).argmin())


@dataclass(frozen=True, eq=False)
class HullField:
    """The whole hull in boat axes, with one value of each array for each triangle."""

    points: Floats
    triangles: Indices
    arrays: Arrays
    lines: Indices
    """Frames, stringers and hard corners, as pairs of points."""

    @classmethod
    def read(cls, source: Source) -> "HullField":
        mesh = read_mesh(source, "the hull", ("panel", "verdict"))
        cells = {kind: block.astype(np.intp) for kind, block in mesh.cells_dict.items()}
        arrays = {name: blocks["triangle"] for name, blocks in mesh.cell_data_dict.items()}
        lines = cells.get("line", np.empty((0, 2), dtype=np.intp))
        return cls(mesh.points.astype(float), cells["triangle"], arrays, lines)
