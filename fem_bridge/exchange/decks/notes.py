"""The comments at the head of a deck."""

import re
import unicodedata
from collections.abc import Iterator

from fem_bridge.exchange.decks.deck import Deck
from meshing.model.loads import InPlane


def plain(name: str) -> str:
    """A user's name in the short, printable ASCII that old parsers need."""
    letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    return re.sub(r"[^\w .+/-]", "_", letters)[:50]


def notes(deck: Deck) -> Iterator[str]:
    yield f"Panel {plain(deck.case.name)}, written by fem-bridge. Units: N, mm, MPa, tonne."
    yield "x runs along b and y along l. z and the element normals point inboard."
    yield "Plies run from the wet face. Their 0 degrees is x, projected on the surface."
    for side, edge in enumerate(deck.model.edges, 1):
        yield f"Side {side} of the outline: {edge.kind.value}."
    if any(hole.hatch for hole in deck.case.shape.holes):
        yield "The load on a hatch acts as forces on its rim."
    if len(deck.drifts):
        yield "The long equations hold the mean slide of the edges, so the panel cannot drift."
    if deck.model.loads_of(InPlane):
        yield "Edges are held where fem-bridge found that the in-plane load moves them."
