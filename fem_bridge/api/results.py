"""What a check gives back in Python: the result document, with its fields and their pictures."""

import os
from pathlib import Path
from typing import Any

from fem_bridge.document.checks import Verdict
from fem_bridge.document.panels import PanelRecord
from fem_bridge.document.record import Record, data_of, viewed_as
from fem_bridge.document.results import Document
from fem_bridge.faults import panel_index
from fem_bridge.storing.results import FieldSource, HullSource, StoredResults, opened


class _Drawable(Record):
    verdict: Verdict

    def __init__(self, record: Record, stored: StoredResults, panel: PanelRecord | None) -> None:
        self._data, self._kind, self._stored, self._panel = data_of(record), None, stored, panel

    @property
    def passed(self) -> bool:
        return self.verdict == "pass"

    def to_pyvista(self, *, hull: bool = False) -> Any:
        """A panel's grid, a `MultiBlock` of all the panels' by name, or with `hull` the hull's."""
        from fem_bridge.showing.scenes.grids import to_pyvista

        return to_pyvista(self._stored, self._panel, hull)

    def plot(self, **options: Any) -> Any:
        """Show the FEM fields in a PyVista window or a notebook."""
        from fem_bridge.showing.viewer.plotting import plot

        return plot(self._stored, self._panel, **options)

    def _repr_html_(self) -> str:
        from fem_bridge.showing.report.page import notebook_table

        return notebook_table(self._stored.document, self._panel)


class PanelResult(_Drawable, PanelRecord):
    """One panel's part of the result document. Each key is an attribute, and also an item."""

    def __init__(self, entry: PanelRecord | dict[str, Any], result: "Result") -> None:
        panel = viewed_as(PanelRecord, entry)
        super().__init__(panel, result._stored, panel)

    def __repr__(self) -> str:
        factor = "none" if self.compliance_factor is None else f"{self.compliance_factor:.3f}"
        return f"<PanelResult {self.name!r}: {self.verdict}, compliance factor {factor}>"

    def field_vtu(self) -> bytes | None:
        """The panel's VTU file, or None if FEM gave no result."""
        return self._stored.field_vtu(self)


class Result(_Drawable, Document):
    """All that a check found. Each key of results.json is an attribute, and also an item."""

    panels: tuple[PanelResult, ...] = ()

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

    def __getitem__(self, key: str) -> Any:
        """As items, the panels are plain tables."""
        return self._stored.document[key]

    @property
    def folder(self) -> Path | None:
        """Where it is stored, if it is."""
        return self._stored.folder

    @folder.setter
    def folder(self, folder: Path | None) -> None:
        self._stored.folder = folder

    def __repr__(self) -> str:
        return f"<Result: {self.verdict}, {len(self.panels)} panels, edition {self.edition}>"

    def panel(self, name: str) -> PanelResult:
        """The panel of that name."""
        names = [panel.name for panel in self.panels]
        return self.panels[panel_index(name, names, str(self.folder or ""))]

    def hull_vtu(self) -> bytes | None:
        """The whole hull's VTU file, or None if the project has no hull."""
        return self._stored.hull_vtu()


def load_results(path: str | os.PathLike[str]) -> Result:
    """The results that `check` stored in a folder, given as that folder or its results.json."""
    return Result(*opened(path))
