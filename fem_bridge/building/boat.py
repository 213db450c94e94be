"""A project with every name looked up, every pressure worked out and its hull cut."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Self

from analytic.craft import Craft
from fem_bridge.building.grillages import Grillage
from fem_bridge.building.panels import Panel
from fem_bridge.document.boat import BoatDescription
from fem_bridge.document.laminates import LaminateRecord
from fem_bridge.document.record import Table
from fem_bridge.faults import panel_index

if TYPE_CHECKING:
    from fem_bridge.building.hull.cut_hull import CutHull
    from fem_bridge.building.hull.framing import Framing


@dataclass(frozen=True)
class Boat:
    file: str
    edition: int
    craft: Craft | None
    panels: tuple[Panel, ...]
    grillages: tuple[Grillage, ...]
    hull: "CutHull | None"
    laminates: Table[LaminateRecord]
    description: BoatDescription
    warnings: tuple[str, ...]
    framing: "Framing | None" = None
    """None if the hull has no profile and no bulkhead."""

    def warned(self, texts: Iterable[str]) -> Self:
        """With further warnings, each told once."""
        return replace(self, warnings=tuple(dict.fromkeys((*self.warnings, *texts))))

    def panel(self, name: str) -> Panel:
        return self.panels[panel_index(name, [panel.name for panel in self.panels], self.file)]

    @property
    def plated(self) -> tuple[Panel | Grillage, ...]:
        """The members that FEM solves, which a command may name."""
        return (*self.panels, *self.grillages)
