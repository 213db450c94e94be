"""Which objects of a Rhino model are read, and where its blocks put them."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from meshing.arrays import Floats
from meshing.hull.errors import HullError
from meshing.hull.files.faces import FileLayer
from meshing.hull.files.rhino_archive import DAMAGED
from meshing.hull.files.rhino_shapes import BLOCK, BREP, EXTRUSION, MESH, SUBD, SURFACE

KINDS = (SURFACE, BREP, MESH, BLOCK, SUBD, EXTRUSION)
_MOST_OBJECTS = 100_000
_NO_LAYER = -1
"""A file written by a script may define none."""


class UnknownLayer(HullError):
    def __init__(self, name: str, known: list[str]) -> None:
        super().__init__(name, known)
        self.name, self.known = name, known


@dataclass(frozen=True, eq=False)
class Placed:
    """An object's geometry, and the (4, 4) matrix of the blocks that it lies in."""

    geometry: Any
    matrix: Floats


def chosen(model: Any, names: Sequence[str] | None) -> tuple[list[Placed], tuple[FileLayer, ...]]:
    """The surfaces and meshes on the layers `names`, or else all that are visible."""
    paths, visible = _layers(model)
    wanted = visible if names is None else _named(paths, names)
    read: list[Placed] = []
    counts: Counter[tuple[str, bool]] = Counter()
    for number, (chain, matrix) in enumerate(_objects(model)):
        if number > _MOST_OBJECTS:
            raise HullError(f"it has over {_MOST_OBJECTS:,} objects. Export the hull alone.")
        geometry, layers = (
            chain[-1].geometry,
            [x.layer if x.layer in paths else _NO_LAYER for x in chain],
        )
        # Naming a block's layer takes what shows of the block; naming its part's takes that part.
        named = [0] if names is None else [n for n, layer in enumerate(layers) if layer in wanted]
        is_read = bool(named) and set(layers[named[-1] :]) <= visible | wanted
        is_read &= all(link.is_shown for link in chain)
        if int(geometry.ObjectType) == BLOCK and is_read:
            block = model.InstanceDefinitions.FindId(geometry.ParentIdefId)
            raise HullError(
                f'its block "{block.Name}" is linked to another file, and has no geometry in this '
                "one. Embed it with Rhino's BlockManager, or hide it."
            )
        if is_read:
            read.append(Placed(geometry, matrix))
        suffix = " (hidden objects)" if layers[-1] in wanted and not is_read else ""
        counts["::".join(paths[layers[-1]]) + suffix, is_read] += 1
    return read, tuple(FileLayer(name, n, is_read) for (name, is_read), n in sorted(counts.items()))


def _layers(model: Any) -> tuple[dict[int, list[str]], set[int]]:
    """By index: each layer's names from the top down, and those that show."""
    by_id = {layer.Id: layer for layer in model.Layers}
    paths, visible = {_NO_LAYER: ["(no layer)"]}, {_NO_LAYER}
    for layer in by_id.values():
        line = [layer]
        while line[0].ParentLayerId in by_id and len(line) <= len(by_id):
            line.insert(0, by_id[line[0].ParentLayerId])
        paths[layer.Index] = [each.Name for each in line]
        if all(each.Visible for each in line):
            visible.add(layer.Index)
    return paths, visible


def _named(paths: dict[int, list[str]], names: Sequence[str]) -> set[int]:
    found = set()
    for name in names:
        words = [word.strip().casefold() for word in name.split("::")]
        matches = {
            index
            for index, path in paths.items()
            for start in range(len(path))
            if [word.casefold() for word in path[start : start + len(words)]] == words
        }
        if not matches:
            raise UnknownLayer(
                name, ["::".join(path) for n, path in paths.items() if n != _NO_LAYER]
            )
        found |= matches
    return found


@dataclass(frozen=True, eq=False)
class _Object:
    geometry: Any
    layer: int
    is_shown: bool


def _objects(model: Any) -> Iterator[tuple[list[_Object], Floats]]:
    """Each surface, mesh or linked block, last in the chain of blocks that holds it."""
    by_id: dict[object, _Object | None] = {}
    tops = []
    for each in model.Objects:
        geometry, attributes = each.Geometry, each.Attributes
        by_id[attributes.Id] = None
        if geometry is not None and int(geometry.ObjectType) in KINDS:
            is_shown = attributes.Visible and attributes.Mode.name != "Hidden"
            by_id[attributes.Id] = found = _Object(geometry, attributes.LayerIndex, is_shown)
            is_on_sheet = attributes.ActiveSpace.name == "PageSpace"
            if not attributes.IsInstanceDefinitionObject and not is_on_sheet:
                tops.append(found)

    def opened(chain: list[_Object], matrix: Floats) -> Iterator[tuple[list[_Object], Floats]]:
        geometry = chain[-1].geometry
        if int(geometry.ObjectType) != BLOCK:
            yield chain, matrix
            return
        block = model.InstanceDefinitions.FindId(geometry.ParentIdefId)
        step = np.array([[getattr(geometry.Xform, f"M{i}{j}") for j in range(4)] for i in range(4)])
        if block is None or chain[-1] in chain[:-1] or not np.allclose(step[3], (0, 0, 0, 1)):
            raise HullError(DAMAGED)
        members = block.GetObjectIds()
        is_complete = all(member in by_id for member in members)
        if block.UpdateType.name.startswith("Linked") and not (members and is_complete):
            yield chain, matrix
            return
        if not is_complete:
            raise HullError(DAMAGED)
        for member in filter(None, map(by_id.get, members)):
            yield from opened([*chain, member], matrix @ step)

    for top in tops:
        yield from opened([top], np.eye(4))
