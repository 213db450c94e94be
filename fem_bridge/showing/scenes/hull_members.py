"""The members that can be opened from a picture, and the hull's cells that show each."""

import numpy as np

from fem_bridge.document.members import BulkheadRecord, StiffenerRecord
from fem_bridge.document.results import Document, PlatedRecord, plated_members
from fem_bridge.showing.scenes.quantities import UTILISATION
from fem_bridge.showing.scenes.scene import PaintedSurface
from fem_bridge.storing.stored_hull import HullCells
from meshing.arrays import Floats, Indices

ShownMember = PlatedRecord | StiffenerRecord | BulkheadRecord
Painted = tuple[PaintedSurface, Indices]
"""A surface, and the place in `shown_members` of each cell's owner, or -1."""


def shown_members(document: Document) -> tuple[ShownMember, ...]:
    """The panels and grillages, and then the hull's own spans and bulkheads."""
    structure: tuple[ShownMember, ...] = (*document.stiffeners, *document.bulkheads)
    return (*plated_members(document), *(each for each in structure if "hull" in each))


def owners_of(cells: HullCells, document: Document) -> Indices:
    """Each cell's place in `shown_members`, or -1."""
    owners, first = cells.arrays["panel"].astype(np.intp), len(plated_members(document))
    for kind, listed in (("stiffener", document.stiffeners), ("bulkhead", document.bulkheads)):
        counts = np.cumsum([0, *("hull" in each for each in listed)])
        places = cells.arrays[kind]
        owners = np.where(places < 0, owners, first + counts[places])
        first += int(counts[-1])
    return owners


def hull_values(cells: HullCells, name: str) -> Floats:
    array = cells.arrays.get("utilisation_fem" if name == UTILISATION else name)
    values = np.full(len(cells), np.nan) if array is None else array.astype(float)
    return np.where(values < 0, np.nan, values) if name == "verdict" else values
