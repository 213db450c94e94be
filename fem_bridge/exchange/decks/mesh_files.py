"""A deck as a mesh with named arrays, for pre-processors and for users' own scripts."""

import itertools
from pathlib import Path
from typing import NamedTuple

import meshio
import numpy as np

from fem_bridge.exchange.decks.constraints import shell_forces
from fem_bridge.exchange.decks.deck import Deck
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


def write_vtu(deck: Deck, path: Path) -> None:
    cell_data = {name: [values] for name, values in _element_arrays(deck).items()}
    mesh = meshio.Mesh(deck.points, [("quad8", deck.elements)], _node_arrays(deck), cell_data)
    meshio.write(path, mesh, "vtu")


def write_msh(deck: Deck, path: Path) -> None:
    """gmsh's format 4.1, with a physical group for each laminate and each side of the outline."""
    groups = [
        _Group(2, n + 1, f"region {n}" if n else "plating", deck.elements[deck.regions == n])
        for n in np.unique(deck.regions).tolist()
    ]
    surfaces = len(groups)
    groups += [
        _Group(1, n, f"side {n} {edge.kind.value}", deck.side_edges(n - 1)[:, [0, 2, 1]])
        for n, edge in enumerate(deck.model.edges, 1)
    ]
    names = [f'{each.dimension} {each.tag} "{each.name}"' for each in groups]
    box = _words(*deck.points.min(axis=0), *deck.points.max(axis=0))
    entities = [
        f"{each.tag} {box} 1 {each.tag} 0" for each in groups[surfaces:] + groups[:surfaces]
    ]
    count = len(deck.points)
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
        _block("Nodes", nodes + [_words(*point) for point in deck.points]),
        _block("Elements", [f"{len(groups)} {total} 1 {total}", *elements]),
    ]
    # Readers expect a value for every element, so the sides' lines get zeros.
    order = np.argsort(deck.regions, kind="stable")
    by_cell = {
        name: np.concatenate([values[order], np.zeros((total - len(values), *values.shape[1:]))])
        for name, values in _element_arrays(deck).items()
    }
    for kind, arrays in (("NodeData", _node_arrays(deck)), ("ElementData", by_cell)):
        for name, values in arrays.items():
            rows = values.reshape(len(values), -1).tolist()
            tags = ["1", f'"{name}"', "1", "0.0", "3", "0", str(len(rows[0])), str(len(rows))]
            blocks.append(_block(kind, tags + [_words(n, *row) for n, row in enumerate(rows, 1)]))
    path.write_text("".join(blocks), encoding="ascii", newline="\n")


def _block(name: str, lines: list[str]) -> str:
    return "\n".join([f"${name}", *lines, f"$End{name}\n"])


def _words(*values: object) -> str:
    return " ".join(map(str, values))


def _element_arrays(deck: Deck) -> dict[str, Floats]:
    """A laminate with fewer plies than another has zeros for the rest."""
    count, stacks = len(deck.elements), deck.layups.stacks
    arrays = {
        "region": deck.regions.astype(float),
        "thickness_mm": np.array([each.thickness for each in deck.model.stiffnesses])[deck.regions],
        "pressure_mpa": deck.pressures,
        "axis_x": deck.axes[:, 0],
    }
    for region, stack in enumerate(stacks):
        here = np.flatnonzero(deck.regions == region)
        for number, ply in enumerate(stack, 1):
            material = deck.layups.materials[ply.material]
            values = {key: getattr(material, name) for key, name in _CONSTANTS.items()}
            values |= {"thickness_mm": ply.thickness, "angle_deg": ply.angle_deg}
            for key, value in values.items():
                arrays.setdefault(f"ply_{number}_{key}", np.zeros(count))[here] = value
            directions = arrays.setdefault(f"ply_{number}_direction", np.zeros((count, 3)))
            directions[here] = deck.ply_axes(here, ply.angle_deg)[:, 0]
    return arrays


def _node_arrays(deck: Deck) -> dict[str, Floats]:
    """A support is a 3 × 3 matrix: the sum of d·dᵀ over the directions d that it holds."""
    moves, rotations, springs = np.zeros((3, len(deck.points), 3, 3))
    shifts = np.zeros_like(deck.points)
    for support in deck.supports:
        node, normal = support.node, deck.normals[support.node]
        held, axes = np.vstack([support.slides, normal]), np.cross(normal, support.turns)
        held = held if support.holds_deflection else held[:-1]
        moves[node], rotations[node] = held.T @ held, axes.T @ axes
        shifts[node] = moves[node] @ support.shift
        for tilt, stiffness in support.springs:
            springs[node] += stiffness * np.outer(*[np.cross(normal, tilt)] * 2)
    forces, moments = np.hsplit(shell_forces(deck), 2)
    return {
        "normal": deck.normals,
        "held_displacement": moves.reshape(-1, 9),
        "held_rotation": rotations.reshape(-1, 9),
        "held_at_mm": shifts,
        "spring_n_mm_rad": springs.reshape(-1, 9),
        "force_n": forces,
        "moment_n_mm": moments,
        **{f"drift_{number}": weights for number, weights in enumerate(deck.drifts, 1)},
    }
