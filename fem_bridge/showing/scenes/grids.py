"""Stored fields as PyVista data."""

import pyvista as pv

from fem_bridge.document.panels import PanelRecord
from fem_bridge.faults import refusal
from fem_bridge.storing.results import StoredResults
from fem_bridge.storing.stored_fields import read_mesh


def to_pyvista(
    stored: StoredResults, panel: PanelRecord | None, hull: bool
) -> pv.UnstructuredGrid | pv.MultiBlock:
    if hull:
        if not (vtu := stored.hull_vtu()):
            raise refusal("these results have no hull: the project has no [hull] table.")
        return _grid(vtu, "the hull")
    if panel is None:
        files = ((each.name, stored.field_vtu(each)) for each in stored.document.panels)
        return pv.MultiBlock({name: _grid(vtu, name) for name, vtu in files if vtu})
    if not (vtu := stored.field_vtu(panel)):
        raise refusal(f"{panel.name} has no FEM field. {panel.methods.fem.reason or ''}")
    return _grid(vtu, panel.name)


def _grid(vtu: bytes, name: str) -> pv.UnstructuredGrid:
    return pv.from_meshio(read_mesh(vtu, name))
