"""Stored fields as PyVista data."""

import pyvista as pv

from fem_bridge.document.results import PlatedRecord, plated_members, why_unsolved
from fem_bridge.faults import refusal
from fem_bridge.storing.results import StoredResults
from fem_bridge.storing.stored_fields import read_mesh


def to_pyvista(
    stored: StoredResults, member: PlatedRecord | None, hull: bool
) -> pv.UnstructuredGrid | pv.MultiBlock:
    if hull:
        if not (vtu := stored.hull_vtu()):
            raise refusal("these results have no hull: the project has no [hull] table.")
        return _grid(vtu, "the hull")
    if member is None:
        files = ((each.name, stored.field_vtu(each)) for each in plated_members(stored.document))
        return pv.MultiBlock({name: _grid(vtu, name) for name, vtu in files if vtu})
    if not (vtu := stored.field_vtu(member)):
        raise refusal(f"{member.name} has no FEM field. {why_unsolved(member) or ''}")
    return _grid(vtu, member.name)


def _grid(vtu: bytes, name: str) -> pv.UnstructuredGrid:
    return pv.from_meshio(read_mesh(vtu, name))
