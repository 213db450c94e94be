"""Each piece of a hull's plating with the panel that was made of it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from analytic.pressures import PlateArea
from fem_bridge.building import plausibility
from fem_bridge.building.context import Context
from fem_bridge.building.hull.cut_hull import CutHull
from fem_bridge.building.hull.doubts import MULTIHULL
from fem_bridge.building.panels import Panel
from fem_bridge.reading.files.tables import Entry
from fem_bridge.reading.keys.panels import PanelKeys
from meshing.hull.network import Network
from meshing.hull.panelling import HullPanel
from meshing.hull.skin import Skin
from meshing.model.supports import EdgeKind

MadePanel = tuple[Panel, PanelKeys, Entry]


@dataclass(frozen=True, eq=False)
class MeasuredBay:
    name: str
    """With P or S added, if its panel stands for both sides."""
    panel: Panel
    cut: HullPanel
    plating: Skin
    cells: tuple[int, ...]
    original: int | None
    """For a starboard image, the port piece."""
    is_raised: bool
    """Some of its bottom is above the waterline."""
    doubts: tuple[str, ...]
    """Those that it leaves on the spans beside it."""


def bays_of(
    hull: CutHull, network: Network, panels: Sequence[MadePanel], context: Context
) -> dict[int, MeasuredBay]:
    """By piece, in the order of the panels."""
    panelling, found = hull.panelling, {}
    for number, (cut, made) in enumerate(zip(panelling.panels, panels, strict=True)):
        cells = [n for n, cell in enumerate(network.cells) if cell.panel == number]
        pieces = {network.cells[n].piece for n in cells}
        platings = {piece: panelling.skin.subset(panelling.pieces == piece) for piece in pieces}
        misses = {piece: _miss(plating, cut) for piece, plating in platings.items()}
        doubts = tuple(_doubts(hull, cut, made, context))
        for rank, piece in enumerate(order := sorted(pieces, key=misses.__getitem__)):
            side = "S" * rank if rank else "P" * (cut.count - 1)
            found[piece] = MeasuredBay(
                cut.name + side,
                made[0],
                cut,
                platings[piece],
                tuple(n for n in cells if network.cells[n].piece == piece),
                order[0] if rank else None,
                hull.zonings[number].is_raised,
                doubts,
            )
    return found


def _miss(plating: Skin, cut: HullPanel) -> float:
    centre = np.average(plating.centres, axis=0, weights=plating.areas)
    return float(np.linalg.norm(centre - cut.whole.centre))


def _doubts(hull: CutHull, cut: HullPanel, made: MadePanel, context: Context) -> Iterator[str]:
    panel, keys, entry = made
    yield from hull.placed.doubts
    if hull.placed.is_multihull and keys.pressure_kpa is None:
        yield MULTIHULL
    area = PlateArea(panel.case.plating.b_mm, panel.case.plating.l_mm)
    yield from plausibility.placed_pressure_doubts(keys, area, context, entry)
    if panel.case.loads:
        yield (
            f"{cut.name} has further loads, which are not put on the frames and stringers round "
            "it. Check those under [[grillages]]."
        )
    if any(edge.kind in (EdgeKind.FREE, EdgeKind.SYMMETRY) for edge in panel.case.edges):
        yield f"{cut.name} has an edge that is no support, so its members may carry more of it."
    if cut.ends_on_a_gap or cut.ends_on_a_rib:
        yield f"{cut.name} ends on an edge that may be no support: see that panel's own doubts."
