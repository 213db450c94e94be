"""A panel's RS figures, each beside the same figure from FEM."""

from analytic import rs
from analytic.rs.sections import Support
from fem_bridge.document.panels import SecondOpinion
from fem_bridge.document.record import recorded
from meshing.model.loads import InPlane
from meshing.model.supports import EdgeKind
from validation.case import PanelCase
from validation.results import FemResult

# A flat plate's bending does not depend on how its edges are held in their plane.
_SUPPORTS: dict[EdgeKind, Support] = {
    EdgeKind.CLAMPED: "clamped",
    EdgeKind.CLAMPED_SLIDING: "clamped",
    EdgeKind.PINNED: "simple",
    EdgeKind.SIMPLE: "simple",
}
_LARGE_DEFLECTION = "FEM follows large deflections here, and RS does not."


def second_opinion(case: PanelCase, solved: FemResult) -> tuple[SecondOpinion, ...]:
    """Empty, but for a plain flat rectangle under uniform pressure and in-plane forces."""
    shape, plating, in_plane = case.shape, case.plating, case.model.loads_of(InPlane)
    support, *others = {_SUPPORTS.get(edge.kind) for edge in case.model.edges}
    is_plain = shape.outline.is_upright_rectangle and not (
        shape.surface.curvature or shape.holes or shape.regions or len(case.loads) > len(in_plane)
    )
    if support is None or others or not is_plain:
        return ()
    forces = (sum(getattr(load, key) for load in in_plane) for key in ("n_x", "n_y", "n_xy"))
    figures = rs.second_opinion(
        plating.laminate, plating.b_mm, plating.l_mm, plating.pressure_kpa, support, *forces
    )
    rows = []
    for figure in figures:
        fem = _by_fem(figure, solved, plating.b_mm <= plating.l_mm)
        is_unlike = fem and case.large_deflection and figure.quantity != "buckling factor"
        note = f"{figure.note} {_LARGE_DEFLECTION}" if is_unlike else figure.note
        ratio = figure.value / fem if fem else None
        rows.append(
            recorded(SecondOpinion, figure, rs=figure.value, fem=fem, ratio=ratio, note=note)
        )
    return tuple(rows)


def _by_fem(figure: rs.Opinion, fem: FemResult, b_is_shorter: bool) -> float | None:
    if figure.quantity == "buckling factor":
        return fem.buckling_factor
    if fem.large_deflection and fem.large_deflection.shown_at != 1:
        return None
    if figure.per_resultant is None:
        return abs(fem.max_deflection_mm)
    station = fem.stations["centre" if figure.quantity == "centre stress" else "long_edge"]
    moment, shear = (station.m_b, station.q_b) if b_is_shorter else (station.m_l, station.q_l)
    return figure.per_resultant * abs(shear if figure.quantity == "core shear" else moment)
