"""The formats that a panel, a grillage or a compartment can be written in."""

import tempfile
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import Literal

from fem_bridge.exchange.decks.abaqus import abaqus_lines
from fem_bridge.exchange.decks.calculix import calculix_lines, needs_solids
from fem_bridge.exchange.decks.compartment.shells import compartment_shells
from fem_bridge.exchange.decks.compartment.solids import CompartmentSolids
from fem_bridge.exchange.decks.deck import Deck
from fem_bridge.exchange.decks.grillage.shells import grillage_shells
from fem_bridge.exchange.decks.grillage.solids import DENSITY, GrillageSolids
from fem_bridge.exchange.decks.mesh_files import write_msh, write_vtu
from fem_bridge.exchange.decks.nastran import nastran_lines
from fem_bridge.exchange.decks.plies import DeckError
from fem_bridge.exchange.decks.shells import Shells, panel_shells
from fem_bridge.exchange.decks.solids import Solids
from fem_bridge.exchange.decks.stiffened.calculix import solid_lines
from meshing.mesher.compartment.plating import PartError
from validation.case import PanelCase
from validation.compartment.case import CompartmentCase
from validation.grillage.case import GrillageCase

Format = Literal["calculix", "abaqus", "nastran", "vtu", "msh"]
Case = PanelCase | GrillageCase | CompartmentCase
MOST_REFINEMENTS = 3


def _write_lines(lines: Iterable[str], path: Path) -> None:
    path.write_text("\n".join(lines) + "\n", encoding="ascii", newline="\n")


# Each shell format's element order, and its writer.
_SHELL_FORMATS: dict[str, tuple[int, Callable[[Shells, Path], None]]] = {
    "abaqus": (2, lambda shells, path: _write_lines(abaqus_lines(shells), path)),
    "nastran": (1, lambda shells, path: _write_lines(nastran_lines(shells), path)),
    "vtu": (2, write_vtu),
    "msh": (2, write_msh),
}
FORMATS = ("calculix", *_SHELL_FORMATS)


def write_deck(case: Case, format: Format, path: Path, refine: int = 0) -> None:
    """The file appears whole or not at all."""
    try:
        write = _writer(case, format, refine)
    except PartError as error:
        assert isinstance(case, CompartmentCase)
        raise DeckError(f"{case.parts[error.part].name} {error}") from error
    path.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".fem-bridge-", dir=path.parent) as folder:
        draft = Path(folder, "deck")
        write(draft)
        draft.replace(path)


def _writer(case: Case, format: Format, refine: int) -> Callable[[Path], None]:
    if format in _SHELL_FORMATS:
        order, write = _SHELL_FORMATS[format]
        if isinstance(case, GrillageCase):
            return partial(write, grillage_shells(case, order, refine))
        if isinstance(case, CompartmentCase):
            return partial(write, compartment_shells(case, order, refine))
        return partial(write, panel_shells(Deck(case, order, refine)))
    if isinstance(case, GrillageCase):
        return partial(_write_lines, solid_lines(GrillageSolids(case, DENSITY * 2**refine)))
    if isinstance(case, CompartmentCase):
        return partial(_write_lines, solid_lines(CompartmentSolids(case, 2**refine)))
    deck = Deck(case, 2, refine)
    return partial(_write_lines, calculix_lines(deck, Solids(deck) if needs_solids(deck) else None))
