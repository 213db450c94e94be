"""A project with every name looked up, every pressure worked out and its hull cut."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from analytic.craft import Craft
from fem_bridge.building.panels import Panel
from fem_bridge.document.boat import BoatDescription
from fem_bridge.document.laminates import LaminateRecord
from fem_bridge.document.record import Table
from fem_bridge.faults import panel_index

if TYPE_CHECKING:
    from fem_bridge.building.hull.cut_hull import CutHull


@dataclass(frozen=True)
class Boat:
    file: str
    edition: int
    craft: Craft | None
    panels: tuple[Panel, ...]
    hull: "CutHull | None"
    laminates: Table[LaminateRecord]
    description: BoatDescription
    warnings: tuple[str, ...]

    def panel(self, name: str) -> Panel:
        return self.panels[panel_index(name, [panel.name for panel in self.panels], self.file)]
