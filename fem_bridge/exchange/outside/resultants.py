"""Another solver's shell resultants, from a VTU file or a table."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path

import numpy as np

from fem_bridge.document.arrays import RESULTANTS
from fem_bridge.exchange.outside.reading_meshes import read_mesh
from fem_bridge.faults import Fault, ProjectError, refusal
from fem_bridge.reading.files.tables import ColumnKind, read_table
from meshing.arrays import Floats

_PLAIN_NAMES = ("nx", "ny", "nxy", "mx", "my", "mxy", "qx", "qy")
_UNITS = ("n_mm",) * 3 + ("n",) * 3 + ("n_mm",) * 2
_REQUIRED = ("x_mm", "y_mm", *(f"{n}_{unit}" for n, unit in zip(_PLAIN_NAMES, _UNITS, strict=True)))
_OPTIONAL = ("angle_deg", "region")
_COLUMNS: Mapping[str, ColumnKind] = {
    **dict.fromkeys((*_REQUIRED, *_OPTIONAL), "number"),
    # Solvers write these too, and they change nothing here.
    **dict.fromkeys(("z_mm", "element", "node", "point", "id"), "text"),
}


@dataclass(frozen=True, eq=False)
class Resultants:
    """`values` (n, 8) are N, M and Q in the panel's axes, at the points whose x and y are `xy`."""

    file: Path
    xy: Floats
    values: Floats
    regions: Floats
    """0 for the panel's own laminate; NaN where the file does not say."""


def read_resultants(path: Path, warnings: list[str]) -> Resultants:
    rows = _from_vtu(path) if path.suffix.lower() == ".vtu" else _from_table(path, warnings)
    xy, values, angles, regions = np.hsplit(rows, [2, 10, 11])
    if not np.abs(values).any():
        raise refusal("every resultant is zero. Export those of the loaded step.", path)
    return Resultants(path, xy, _turned(values, np.nan_to_num(angles[:, 0])), regions[:, 0])


def _turned(values: Floats, angles_deg: Floats) -> Floats:
    """From axes that are turned by `angles_deg` from x towards y, to the panel's."""
    cosine, sine = np.cos(np.radians(angles_deg)), np.sin(np.radians(angles_deg))
    turn = np.array([[cosine, -sine], [sine, cosine]]).transpose(2, 0, 1)
    parts = []
    for tensor in (values[:, :3], values[:, 3:6]):
        turned = turn @ tensor[:, [[0, 2], [2, 1]]] @ turn.swapaxes(1, 2)
        parts.append(turned[:, [0, 1, 0], [0, 1, 1]])
    return np.hstack([*parts, (turn @ values[:, 6:, None])[..., 0]])


def _from_table(path: Path, warnings: list[str]) -> Floats:
    faults: list[Fault] = []
    entries = read_table(path, "point", _COLUMNS, faults, warnings)
    headed = entries[0].cells
    if absent := [key for key in _REQUIRED if key not in headed]:
        problem = f"there is no column of {', '.join(absent)}. Every check needs them all."
        raise ProjectError(*faults[:20], Fault(str(path), "", problem))
    wanted = [key for key in (*_REQUIRED, "angle_deg") if key in headed]
    if unread := [key for key in wanted if all(key in entry.unreadable for entry in entries)]:
        problem = "no cell of this column can be read. If it lacks its unit, head it {}."
        raise ProjectError(
            faults[0], *(Fault(str(path), key, problem.format(key)) for key in unread)
        )
    faults += [
        entry.fault(key, "this cell is empty. Fill it, with 0 if that is its value.")
        for entry in entries
        for key in wanted
        if key not in entry.values and key not in entry.unreadable
    ]
    faults += [
        entry.fault(key, "this number is too large to be real. Check the solve.")
        for entry in entries
        for key in wanted
        if not abs(entry.values.get(key, 0.0)) < 1e30
    ]
    if faults:
        raise ProjectError(*faults)
    keys = (*_REQUIRED, *_OPTIONAL)
    return np.array([[entry.values.get(key, np.nan) for key in keys] for entry in entries])


def _from_vtu(path: Path) -> Floats:
    """At the points if the file has them there, since the peaks are on the edges; else by cell."""
    mesh = read_mesh(path)
    if any(block.dim == 3 for block in mesh.cells):
        raise refusal("it holds solid elements. Give the resultants of a shell mesh.", path)
    shells = [number for number, block in enumerate(mesh.cells) if block.dim == 2]
    for names in (mesh.point_data, mesh.cell_data):
        for first, second in combinations(names, 2):
            if _plain(first) == _plain(second) and _plain(first) in _PLAIN_NAMES:
                raise refusal(f"the arrays {first} and {second} are one thing. Remove one.", path)
    on_points = {_plain(name): np.asarray(values) for name, values in mesh.point_data.items()}
    on_cells = {
        _plain(name): np.concatenate([blocks[number] for number in shells])
        for name, blocks in mesh.cell_data.items()
        if shells
    }
    arrays = max((on_points, on_cells), key=lambda found: len(set(_PLAIN_NAMES) & set(found)))
    if absent := [name for name in _PLAIN_NAMES if name not in arrays]:
        held = ", ".join([*mesh.point_data, *mesh.cell_data][:12]) or "none"
        raise refusal(
            f"it has no array {', '.join(absent)}. Give all of {', '.join(_PLAIN_NAMES)} at the "
            f"points, or all by cell. Its arrays are: {held}.",
            path,
        )
    cells = [mesh.cells[number].data for number in shells]
    if arrays is on_cells:
        points = np.concatenate([mesh.points[nodes].mean(axis=1) for nodes in cells])
    else:
        points = mesh.points
        if "angledeg" in on_cells and "angledeg" not in arrays:
            raise refusal("angle_deg is by cell, and the resultants are not. Give it so too.", path)
        if "region" in on_cells and "region" not in arrays:
            arrays["region"] = _at_points(on_cells["region"], cells, len(points))
    columns = []
    for name in (*_PLAIN_NAMES, "angledeg", "region"):
        values = np.asarray(arrays.get(name, np.full(len(points), np.nan)), dtype=float)
        if values.size != len(points):
            raise refusal(f"the array {name} has several components. Give one number.", path)
        if name in arrays and name != "region" and not (np.abs(values) < 1e30).all():
            raise refusal(f"some values of {name} are not numbers. Check the solve.", path)
        columns.append(values.ravel())
    return np.column_stack([points[:, :2], *columns])


def _plain(name: str) -> str:
    """The names in fem-bridge's own field files stand for the plain ones."""
    name = name.strip().lower()
    return _PLAIN_NAMES[RESULTANTS.index(name)] if name in RESULTANTS else name.replace("_", "")


def _at_points(regions: Floats, cells: list[Floats], count: int) -> Floats:
    """NaN at a point whose cells differ."""
    nodes = np.concatenate([each.ravel() for each in cells]).astype(np.intp)
    values = np.repeat(regions, [each.shape[1] for each in cells for _ in each])
    low, high = np.full(count, np.inf), np.full(count, -np.inf)
    np.minimum.at(low, nodes, values)
    np.maximum.at(high, nodes, values)
    return np.where(low == high, low, np.nan)
