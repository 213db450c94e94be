"""The formats that a panel can be written in."""

import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Literal

from fem_bridge.exchange.decks.abaqus import abaqus_lines
from fem_bridge.exchange.decks.calculix import calculix_lines, needs_solids
from fem_bridge.exchange.decks.deck import Deck
from fem_bridge.exchange.decks.mesh_files import write_msh, write_vtu
from fem_bridge.exchange.decks.nastran import nastran_lines
from fem_bridge.exchange.decks.solids import Solids
from validation.case import PanelCase

Format = Literal["calculix", "abaqus", "nastran", "vtu", "msh"]
MOST_REFINEMENTS = 3


def _text(lines: Callable[[Deck], Iterable[str]]) -> Callable[[Deck, Path], None]:
    def write(deck: Deck, path: Path) -> None:
        path.write_text("\n".join(lines(deck)) + "\n", encoding="ascii", newline="\n")

    return write


# Each format's element order, and its writer.
FORMATS: dict[str, tuple[int, Callable[[Deck, Path], None]]] = {
    "calculix": (2, _text(lambda d: calculix_lines(d, Solids(d) if needs_solids(d) else None))),
    "abaqus": (2, _text(abaqus_lines)),
    "nastran": (1, _text(nastran_lines)),
    "vtu": (2, write_vtu),
    "msh": (2, write_msh),
}


def write_deck(case: PanelCase, format: Format, path: Path, refine: int = 0) -> None:
    """The file appears whole or not at all."""
    order, write = FORMATS[format]
    deck = Deck(case, order, refine)
    path.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".fem-bridge-", dir=path.parent) as folder:
        draft = Path(folder, "deck")
        write(deck, draft)
        draft.replace(path)
