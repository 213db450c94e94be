"""Stored VTU files, read back without VTK."""

import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import meshio
import numpy as np
from numpy.typing import NDArray

from fem_bridge.document.arrays import (
    FURTHER_DISPLACEMENT,
    MODE_PREFIX,
    RESULTANTS,
    SUPPORTS,
    WALLS,
    bay_displacement_array,
    pattern_utilisation_array,
    ply_utilisation_array,
)
from fem_bridge.document.grillages import GrillageRecord
from fem_bridge.document.panels import PanelRecord, has_b_along_y
from fem_bridge.document.results import PlatedRecord
from fem_bridge.faults import refusal
from meshing.arrays import Floats, Indices, Mask, unit
from meshing.cells import area_vectors, border

Arrays = Mapping[str, NDArray[Any]]
Source = Path | bytes
_CURE = "Check the project again with --out."
_OF_EVERY_PANEL = (
    *("utilisation", "governing_ply", "deflection_mm", "displacement_mm", "support", "region"),
    *RESULTANTS,
    ply_utilisation_array(1),
)
_OF_EVERY_GRILLAGE = (
    *("utilisation", "governing_pattern", "axial_stress_mpa", "x_mm", "y_mm", "normal"),
    *("support", "wall", "bay", "span", FURTHER_DISPLACEMENT),
    *RESULTANTS,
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
class ShellField:
    """A member's fields, in its own axes."""

    points: Floats
    quads: Indices
    arrays: Arrays

    @property
    def plan(self) -> Floats:
        """Each point's x and y, as the results give places."""
        return self.points[:, :2]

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
    def size(self) -> float:
        return float(np.linalg.norm(np.ptp(self.points, axis=0)))

    def nearest(self, x: float, y: float) -> int:
        return int(np.linalg.norm(self.plan - (x, y), axis=1).argmin())

    def _seen_along(self, towards: Floats) -> Floats:
        """Right, up and towards the eye, to see it from inboard with its length across."""
        x = unit(np.array([1.0, 0.0, 0.0]) - towards[0] * towards)
        y = np.cross(towards, x)
        is_wide = np.ptp(self.points @ x) >= np.ptp(self.points @ y) * (1 - 1e-6)
        return np.array([x, y, towards] if is_wide else [y, -x, towards])


@dataclass(frozen=True, eq=False)
class PanelField(ShellField):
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

    @cached_property
    def axes(self) -> Floats:
        return self._seen_along(unit(area_vectors(self.points, self.quads).sum(axis=0)))


@dataclass(frozen=True, eq=False)
class GrillageField(ShellField):
    """One grillage's fields, on its plating and its stiffeners' walls."""

    walls: Indices
    """Of each point, as `WALLS` counts them."""
    parts: Indices
    """Of each point: its place among the bays, and then the spans."""
    stiffeners: Indices
    """Of each point of a span, a number that all its stiffener's points share."""

    @classmethod
    def read(cls, source: Source, grillage: GrillageRecord) -> "GrillageField":
        count = len(grillage.bays)
        last = pattern_utilisation_array(len(grillage.patterns)), bay_displacement_array(count)
        mesh = read_mesh(source, grillage.name, (*_OF_EVERY_GRILLAGE, *last))
        quads = mesh.cells[0].data.astype(np.intp)
        walls, bays, spans = at_points = np.zeros((3, len(mesh.points)), dtype=np.intp)
        for values, name in zip(at_points, ("wall", "bay", "span"), strict=True):
            values[quads] = mesh.cell_data[name][0][:, None]
        _, owners = np.unique([span.stiffener for span in grillage.spans], return_inverse=True)
        parts, stiffeners = np.where(bays, bays, count + spans) - 1, np.append(-1, owners)[spans]
        return cls(mesh.points.astype(float), quads, mesh.point_data, walls, parts, stiffeners)

    @cached_property
    def axes(self) -> Floats:
        return self._seen_along(np.array([0.0, 0.0, 1.0]))

    @cached_property
    def plan(self) -> Floats:
        return np.column_stack([self.arrays["x_mm"], self.arrays["y_mm"]]).astype(float)

    @cached_property
    def on_walls(self) -> Mask:
        return np.asarray(self.walls >= WALLS.index("web"))

    def wall_at(self, point: int) -> str:
        return WALLS[int(self.walls[point])]

    @cached_property
    def folds(self) -> Indices:
        """The edges (n, 2) round the free plating, and round each stiffener's webs and top."""
        sheets = np.where(self.on_walls, len(WALLS) * self.stiffeners + self.walls, 0)
        keys = np.column_stack([sheets, self.points.round(1) + 0.0])
        _, first, merged = np.unique(keys, axis=0, return_index=True, return_inverse=True)
        is_outlined = self.on_walls | (self.stiffeners < 0)
        return first[border(merged.ravel()[self.quads[is_outlined[self.quads[:, 0]]]])]

    def nearest(self, x: float, y: float) -> int:
        """On the plating."""
        distances = np.linalg.norm(self.plan - (x, y), axis=1)
        return int(np.where(self.on_walls, np.inf, distances).argmin())

    def topmost(self, points: Indices, x: float, y: float) -> int:
        """Of those `points` that are nearest to (x, y) in plan, the one farthest inboard."""
        distances = np.linalg.norm(self.plan[points] - (x, y), axis=1)
        near = points[distances <= distances.min() + 1.0]
        return int(near[self.points[near, 2].argmax()])

    def displacement(self, pressures_kpa: Sequence[float]) -> Floats:
        """Under those pressures on the bays, with the further loads."""
        total = self.arrays[FURTHER_DISPLACEMENT].astype(float)
        for bay, kpa in enumerate(pressures_kpa, start=1):
            total += kpa * self.arrays[bay_displacement_array(bay)]
        return total


def member_field(source: Source, member: PlatedRecord) -> PanelField | GrillageField:
    if isinstance(member, GrillageRecord):
        return GrillageField.read(source, member)
    return PanelField.read(source, member)
