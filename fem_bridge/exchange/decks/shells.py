"""A panel or a grillage as the shell formats take it."""

from dataclasses import dataclass

import numpy as np

from analytic.laminates import Laminate
from fem_bridge.exchange.decks.constraints import Constraints, shell_constraints, shell_forces
from fem_bridge.exchange.decks.deck import Deck
from fem_bridge.exchange.decks.loading import LoadCases
from fem_bridge.exchange.decks.notes import notes, plain
from fem_bridge.exchange.decks.plies import Layups
from meshing.arrays import Floats, Indices


@dataclass(frozen=True, eq=False)
class ShellRegion:
    """Elements with one laminate. `wet_face` is the height of its first face over the nodes."""

    name: str
    laminate: Laminate
    wet_face: float


@dataclass(frozen=True, eq=False)
class Shells:
    title: str
    notes: tuple[str, ...]
    points: Floats
    elements: Indices
    regions: tuple[ShellRegion, ...]
    region_of: Indices
    axes: Floats
    """(elements, 2, 3): the laminate's 0° and 90° directions."""
    frames: Floats
    """Axes that give those when they are projected, and that as many elements share as can."""
    sides: dict[str, Indices]
    """The plating's nodes (edges, order + 1) along each side."""
    constraints: Constraints
    node_arrays: dict[str, Floats]
    """The same supports, for a file that has no equations."""
    loading: LoadCases
    wet_areas: Floats
    """Per area of the mid-surface, for each element that the pressures act on."""
    large_deflection: bool = False

    @property
    def layups(self) -> Layups:
        return Layups.of([region.laminate for region in self.regions])


def panel_shells(deck: Deck) -> Shells:
    wet_face = -deck.case.laminates[0].thickness / 2
    return Shells(
        title=f"Panel {plain(deck.case.name)}",
        notes=tuple(notes(deck)),
        points=deck.points,
        elements=deck.elements,
        regions=tuple(
            ShellRegion(f"region {n}" if n else "plating", laminate, wet_face)
            for n, laminate in enumerate(deck.case.laminates)
        ),
        region_of=deck.regions,
        axes=deck.axes,
        frames=np.broadcast_to(np.eye(2, 3), deck.axes.shape),
        sides={
            f"side {n + 1} {edge.kind.value}": deck.side_edges(n)
            for n, edge in enumerate(deck.model.edges)
        },
        constraints=shell_constraints(deck),
        node_arrays=_node_arrays(deck),
        loading=LoadCases.single(deck.pressures, shell_forces(deck)),
        wet_areas=deck.wet_areas,
        large_deflection=deck.case.large_deflection,
    )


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
    return {
        "normal": deck.normals,
        "held_displacement": moves.reshape(-1, 9),
        "held_rotation": rotations.reshape(-1, 9),
        "held_at_mm": shifts,
        "spring_n_mm_rad": springs.reshape(-1, 9),
        **{f"drift_{number}": weights for number, weights in enumerate(deck.drifts, 1)},
    }
