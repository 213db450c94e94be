"""The mass of a hull's own structure, and its centre of gravity."""

from collections.abc import Sequence

import numpy as np

from fem_bridge.building.boat import Boat
from fem_bridge.document.structure import MassGroup, MassRecord
from meshing.arrays import Floats

_Piece = tuple[float, Floats]
"""A mass, and its centre in millimetres."""


def structural_mass(boat: Boat) -> tuple[MassRecord, ...]:
    """Empty without a hull. Typed members have no place on it, so they are left out."""
    if not boat.hull:
        return ()
    masses = {panel.name: panel.description.mass_kg for panel in boat.panels}
    compartments = boat.framing.compartments if boat.framing else ()
    bulkheads = boat.framing.bulkheads if boat.framing else ()
    spans = (span for each in compartments for span in each.spans.values())
    groups: dict[MassGroup, list[_Piece]] = {
        "plating": [
            _with_image(masses[each.name], each.whole.centre, each.count)
            for each in boat.hull.panelling.panels
        ],
        "members": [_with_image(span.mass_kg, span.centre, span.count) for span in spans],
        "bulkheads": [(each.mass_kg, each.centre) for each in bulkheads if each.mass_kg],
    }
    groups["total"] = [piece for pieces in groups.values() for piece in pieces]
    return tuple(_row(group, pieces) for group, pieces in groups.items())


def _with_image(mass_kg: float, centre: Floats, count: int) -> _Piece:
    return count * mass_kg, centre * (1, count == 1, 1)


def _row(group: MassGroup, pieces: Sequence[_Piece]) -> MassRecord:
    if not (total := sum(mass for mass, _ in pieces)):
        return MassRecord(group=group, mass_kg=0.0, x_m=None, y_m=None, z_m=None)
    moment = np.sum([mass * centre for mass, centre in pieces], axis=0)
    x, y, z = ((moment / total / 1000).round(4) + 0.0).tolist()
    return MassRecord(group=group, mass_kg=total, x_m=x, y_m=y, z_m=z)
