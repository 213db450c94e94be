"""Stiffened plating for CalculiX. It gets solids, since its shells form rigid knots at folds."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Protocol

import numpy as np

from fem_bridge.exchange.decks import keywords
from fem_bridge.exchange.decks.calculix import FILED, without_idle_freedoms
from fem_bridge.exchange.decks.constraints import Constraints
from fem_bridge.exchange.decks.loading import LoadCases
from fem_bridge.exchange.decks.notes import plain
from fem_bridge.exchange.decks.stiffened.layers import SolidLayer
from meshing.arrays import Floats, Indices

_NOTES = (
    "Each step takes as long as the first. Delete the later ones that you do not need.",
    "Materials lie level with the plating. A laminate of many plies is a few layers as stiff.",
)
_CONSTANTS_PER_LINE = 8
_ORTHOTROPIC = [0, 1, 2, 3, 4, 5, 9, 14, 20]
"""The places of its nine constants among the twenty-one."""


class Bricks(Protocol):
    """Those on the wet face come first."""

    title: str
    notes: tuple[str, ...]
    points: Floats
    bricks: Indices
    materials: list[SolidLayer]
    material_of: Indices
    is_curved: bool
    """False if all the `axes` are the model's own."""

    @property
    def axes(self) -> Floats:
        """(bricks, 2, 3), in which each brick's material is given."""

    @property
    def loading(self) -> LoadCases: ...

    @property
    def constraints(self) -> Constraints: ...


def solid_lines(solids: Bricks) -> Iterator[str]:
    """With a step for each load pattern."""
    yield from model_lines(solids)
    yield from step_lines(solids, solids.loading, FILED)


def model_lines(solids: Bricks) -> Iterator[str]:
    yield from keywords.heading(solids.title, (*solids.notes, *_NOTES))
    yield from keywords.nodes(solids.points.round(9), "SURFACE")
    yield from keywords.elements("C3D20R", solids.bricks)
    for number, layer in enumerate(solids.materials, 1):
        constants = layer.stiffness[np.tril_indices(6)].round(6) + 0.0
        kind = "ANISO" if np.delete(constants, _ORTHOTROPIC).any() else "ORTHO"
        constants = constants[_ORTHOTROPIC] if kind == "ORTHO" else constants
        yield from (f"** {plain(layer.name)}", f"*MATERIAL, NAME=M{number}")
        yield f"*ELASTIC, TYPE={kind}"
        yield from keywords.wrapped(constants.tolist(), _CONSTANTS_PER_LINE)
        yield from ("*DENSITY", keywords.line(layer.density))
    frames, frame_of = np.unique(solids.axes.round(9) + 0.0, axis=0, return_inverse=True)
    for number, axes in enumerate(frames if solids.is_curved else (), 1):
        yield from (f"*ORIENTATION, NAME=O{number}", keywords.directions(axes))
    groups: dict[tuple[int, int], list[int]] = defaultdict(list)
    for brick, frame in enumerate(frame_of.ravel().tolist()):
        groups[int(solids.material_of[brick]) + 1, frame + 1].append(brick)
    for number, ((material, frame), members) in enumerate(groups.items(), 1):
        yield from keywords.element_set(f"E{number}", members)
        turned = f", ORIENTATION=O{frame}" * solids.is_curved
        yield f"*SOLID SECTION, ELSET=E{number}, MATERIAL=M{material}{turned}"
    yield from keywords.supports(solids.constraints, len(solids.bricks))


def step_lines(solids: Bricks, loading: LoadCases, outputs: Sequence[str]) -> Iterator[str]:
    constraints = without_idle_freedoms(solids.constraints)
    return keywords.static_steps(loading, constraints, "P1", outputs, large=False)
