"""What a check gives back in Python: the result document, with its fields and their pictures."""

import os
from pathlib import Path
from typing import Any

from fem_bridge.document.checks import Verdict
from fem_bridge.document.grillages import GrillageRecord
from fem_bridge.document.panels import PanelRecord
from fem_bridge.document.record import Record, data_of, viewed_as
from fem_bridge.document.results import Document, PlatedRecord, grillages_of
from fem_bridge.faults import panel_index
from fem_bridge.storing.results import FieldSource, HullSource, StoredResults, opened


class _Drawable(Record):
    verdict: Verdict

    def __init__(self, record: Record, stored: StoredResults, member: PlatedRecord | None) -> None:
        self._data, self._kind, self._stored, self._member = data_of(record), None, stored, member

    @property
    def passed(self) -> bool:
        return self.verdict == "pass"

    def to_pyvista(self, *, hull: bool = False) -> Any:
        """A member's grid, a `MultiBlock` of all members' by name, or with `hull` the hull's."""
        from fem_bridge.showing.scenes.grids import to_pyvista

        return to_pyvista(self._stored, self._member, hull)

    def plot(self, **options: Any) -> Any:
        """Show the FEM fields in a PyVista window or a notebook."""
        from fem_bridge.showing.viewer.plotting import plot

        return plot(self._stored, self._member, **options)

    def _repr_html_(self) -> str | None:
        """None leaves a notebook to show a grillage's plain text."""
        from fem_bridge.showing.report.page import notebook_table

        if isinstance(self._member, GrillageRecord):
            return None
        return notebook_table(self._stored.document, self._member)


class _DrawableMember(_Drawable):
    name: str
    compliance_factor: float | None

    def __init__(self, member: PlatedRecord, stored: StoredResults) -> None:
        super().__init__(member, stored, member)

    def __repr__(self) -> str:
        factor = "none" if self.compliance_factor is None else f"{self.compliance_factor:.3f}"
        return f"<{type(self).__name__} {self.name!r}: {self.verdict}, compliance factor {factor}>"

    def field_vtu(self) -> bytes | None:
        """Its VTU file, or None if FEM gave no result."""
        return self._stored.field_vtu(self._member) if self._member else None


class PanelResult(_DrawableMember, PanelRecord):
    """One panel's part of the result document. Each key is an attribute, and also an item."""

    def __init__(self, entry: PanelRecord | dict[str, Any], result: "Result") -> None:
        super().__init__(viewed_as(PanelRecord, entry), result._stored)


class GrillageResult(_DrawableMember, GrillageRecord):
    """One grillage's part of the result document. Each key is an attribute, and also an item."""

    def __init__(self, grillage: GrillageRecord, result: "Result") -> None:
        super().__init__(grillage, result._stored)


class Result(_Drawable, Document):
    """All that a check found. Each key of results.json is an attribute, and also an item."""

    panels: tuple[PanelResult, ...] = ()
    grillages: tuple[GrillageResult, ...] = ()

    def __init__(
        self,
        document: Document | dict[str, Any],
        folder: Path | None = None,
        solve_again: FieldSource | None = None,
        hull_files: HullSource | None = None,
    ) -> None:
        document = viewed_as(Document, document)
        super().__init__(document, StoredResults(document, folder, solve_again, hull_files), None)
        vars(self)["panels"] = tuple(PanelResult(panel, self) for panel in document.panels)
        vars(self)["grillages"] = tuple(
            GrillageResult(each, self) for each in grillages_of(document)
        )

    def __getitem__(self, key: str) -> Any:
        """As items, the panels and grillages are plain tables."""
        return self._stored.document[key]

    @property
    def folder(self) -> Path | None:
        """Where it is stored, if it is."""
        return self._stored.folder

    @folder.setter
    def folder(self, folder: Path | None) -> None:
        self._stored.folder = folder

    def __repr__(self) -> str:
        grillages = f"{len(self.grillages)} grillages, " if self.grillages else ""
        panels = f"{len(self.panels)} panels, "
        return f"<Result: {self.verdict}, {panels}{grillages}edition {self.edition}>"

    def panel(self, name: str) -> PanelResult:
        """The panel of that name."""
        names = [panel.name for panel in self.panels]
        return self.panels[panel_index(name, names, str(self.folder or ""))]

    def grillage(self, name: str) -> GrillageResult:
        """The grillage of that name."""
        names = [grillage.name for grillage in self.grillages]
        return self.grillages[panel_index(name, names, str(self.folder or ""), "grillage")]

    def hull_vtu(self) -> bytes | None:
        """The whole hull's VTU file, or None if the project has no hull."""
        return self._stored.hull_vtu()


def load_results(path: str | os.PathLike[str]) -> Result:
    """The results that `check` stored in a folder, given as that folder or its results.json."""
    return Result(*opened(path))
