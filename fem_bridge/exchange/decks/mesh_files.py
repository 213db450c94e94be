"""A deck as a mesh with named arrays, for pre-processors and for users' own scripts."""

import itertools
from pathlib import Path
from typing import NamedTuple

import meshio
import numpy as np

from fem_bridge.exchange.decks.plies import ply_axes
from fem_bridge.exchange.decks.shells import Shells
from meshing.arrays import Floats, Indices

_QUAD8, _LINE3 = 16, 8
_CONSTANTS = {
    "e1_mpa": "e1",
    "e2_mpa": "e2",
    "nu12": "nu12",
    "g12_mpa": "g12",
    "g13_mpa": "g13",
    "g23_mpa": "g23",
}


class _Group(NamedTuple):
    dimension: int
    tag: int
    name: str
    cells: Indices


def write_vtu(shells: Shells, path: Path) -> None:
    cell_data = {name: [values] for name, values in _element_arrays(shells).items()}
    mesh = meshio.Mesh(shells.points, [("quad8", shells.elements)], _node_arrays(shells), cell_data)
    meshio.write(path, mesh, "vtu")


def write_msh(shells: Shells, path: Path) -> None:
    """gmsh's format 4.1, with a physical group for each laminate and each side of the outline."""
    groups = [
        _Group(2, n + 1, shells.regions[n].name, shells.elements[shells.region_of == n])
        for n in np.unique(shells.region_of).tolist()
    ]
    surfaces = len(groups)
    groups += [
        _Group(1, n, name, edges[:, [0, 2, 1]])
        for n, (name, edges) in enumerate(shells.sides.items(), 1)
    ]
    names = [f'{each.dimension} {each.tag} "{each.name}"' for each in groups]
    box = _words(*shells.points.min(axis=0), *shells.points.max(axis=0))
    entities = [
        f"{each.tag} {box} 1 {each.tag} 0" for each in groups[surfaces:] + groups[:surfaces]
    ]
    count = len(shells.points)
    nodes = [f"1 {count} 1 {count}", f"2 {groups[0].tag} 0 {count}", *map(str, range(1, count + 1))]
    numbers, elements = itertools.count(1), []
    for dimension, tag, _, cells in groups:
        elements.append(_words(dimension, tag, _QUAD8 if dimension == 2 else _LINE3, len(cells)))
        elements += [_words(next(numbers), *own) for own in cells + 1]
    total = len(elements) - len(groups)
    blocks = [
        _block("MeshFormat", ["4.1 0 8"]),
        _block("PhysicalNames", [str(len(names)), *names]),
        _block("Entities", [f"0 {len(groups) - surfaces} {surfaces} 0", *entities]),
        _block("Nodes", nodes + [_words(*point) for point in shells.points]),
        _block("Elements", [f"{len(groups)} {total} 1 {total}", *elements]),
    ]
    # Readers expect a value for every element, so the sides' lines get zeros.
    order = np.argsort(shells.region_of, kind="stable")
    by_cell = {
        name: np.concatenate([values[order], np.zeros((total - len(values), *values.shape[1:]))])
        for name, values in _element_arrays(shells).items()
    }
    for kind, arrays in (("NodeData", _node_arrays(shells)), ("ElementData", by_cell)):
        for name, values in arrays.items():
            rows = values.reshape(len(values), -1).tolist()
            tags = ["1", f'"{name}"', "1", "0.0", "3", "0", str(len(rows[0])), str(len(rows))]
            blocks.append(_block(kind, tags + [_words(n, *row) for n, row in enumerate(rows, 1)]))
    path.write_text("".join(blocks), encoding="ascii", newline="\n")


def _block(name: str, lines: list[str]) -> str:
    return "\n".join([f"${name}", *lines, f"$End{name}\n"])


def _words(*values: object) -> str:
    return " ".join(map(str, values))


def _element_arrays(shells: Shells) -> dict[str, Floats]:
    """A laminate with fewer plies than another has zeros for the rest."""
    count, layups, loading = len(shells.elements), shells.layups, shells.loading
    faces = np.array([(each.laminate.thickness, each.wet_face) for each in shells.regions])
    pressures = np.pad(loading.sets @ loading.weights, ((0, count - len(loading.sets)), (0, 0)))
    arrays = {
        "region": shells.region_of.astype(float),
        "thickness_mm": faces[shells.region_of, 0],
        "wet_face_mm": faces[shells.region_of, 1],
        "pressure_mpa": pressures[:, 0],
        **{f"pressure_{n}_mpa": each for n, each in enumerate(pressures.T[1:], 2)},
        "axis_x": shells.axes[:, 0],
    }
    for region, stack in enumerate(layups.stacks):
        here = np.flatnonzero(shells.region_of == region)
        for number, ply in enumerate(stack, 1):
            material = layups.materials[ply.material]
            values = {key: getattr(material, name) for key, name in _CONSTANTS.items()}
            values |= {"thickness_mm": ply.thickness, "angle_deg": ply.angle_deg}
            for key, value in values.items():
                arrays.setdefault(f"ply_{number}_{key}", np.zeros(count))[here] = value
            directions = arrays.setdefault(f"ply_{number}_direction", np.zeros((count, 3)))
            directions[here] = ply_axes(shells.axes[here], ply.angle_deg)[:, 0]
    return arrays


def _node_arrays(shells: Shells) -> dict[str, Floats]:
    forces, moments = np.hsplit(shells.loading.forces, 2)
    return shells.node_arrays | {"force_n": forces, "moment_n_mm": moments}
