"""An Abaqus/Standard input file of composite S8R shells."""

from collections.abc import Iterator

import numpy as np

from fem_bridge.exchange.decks import keywords
from fem_bridge.exchange.decks.constraints import shell_constraints, shell_forces
from fem_bridge.exchange.decks.deck import Deck
from fem_bridge.exchange.decks.keywords import line

_POINTS_PER_PLY = 3


def abaqus_lines(deck: Deck) -> Iterator[str]:
    constraints = shell_constraints(deck)
    yield from keywords.heading(deck)
    yield from keywords.nodes(deck.points, "SURFACE")
    yield from keywords.elements("S8R", deck.elements)
    yield from keywords.materials(deck.layups)
    # Abaqus projects the axis that follows the named one, here x, on to the shell.
    yield from ("*ORIENTATION, NAME=PANEL", "1.0, 0.0, 0.0, 0.0, 1.0, 0.0", "3, 0.0")
    for region in np.unique(deck.regions).tolist():
        yield from _laminate_cards(deck, region)
    yield from keywords.supports(constraints, len(deck.elements))
    pressures = enumerate(deck.mid_surface_pressures.tolist())
    yield from keywords.static_step(deck, constraints, "P", pressures, shell_forces(deck))
    yield from ("*OUTPUT, FIELD", "*NODE OUTPUT", "U, RF")
    yield from ("*ELEMENT OUTPUT, ELSET=PLATING, DIRECTIONS=YES", "S, SF", "*END STEP")


def _laminate_cards(deck: Deck, region: int) -> Iterator[str]:
    name, own = f"LAMINATE{region}", deck.model.stiffnesses[region]
    offset = (deck.model.stiffnesses[0].thickness / own.thickness - 1) / 2
    yield from keywords.element_set(name, np.flatnonzero(deck.regions == region).tolist())
    yield f"*SHELL SECTION, ELSET={name}, COMPOSITE, ORIENTATION=PANEL, OFFSET={line(offset)}"
    for ply in deck.layups.stacks[region]:
        yield line(ply.thickness, _POINTS_PER_PLY, f"M{ply.material + 1}", ply.angle_deg)
    yield "*TRANSVERSE SHEAR STIFFNESS"
    yield line(*own.shear[[0, 1, 0], [0, 1, 1]].round(6).tolist())
