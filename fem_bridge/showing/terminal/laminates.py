"""Laminates on the terminal."""

from collections.abc import Callable

from rich.text import Text

from fem_bridge.document.laminates import PlyRecord
from fem_bridge.document.listings import LaminateListing
from fem_bridge.faults import printable
from fem_bridge.showing.terminal import console
from fem_bridge.showing.terminal.grid import GridColumn, print_grid

Numbered = tuple[int, PlyRecord]


def _figures(
    heading: str, value: Callable[[PlyRecord], float], form: str, need: int
) -> GridColumn[Numbered]:
    def cell(row: Numbered) -> str:
        return format(value(row[1]), form) if value(row[1]) else "-"

    return GridColumn(heading, cell, right=True, need=need)


def _made_of(ply: PlyRecord) -> str:
    words = (ply.get(key) for key in ("fibre", "weave", "alloy", "type", "species"))
    return " ".join(filter(None, words)) or ply.kind


def _by_mass(ply: PlyRecord) -> float:
    return ply.fibre_mass_fraction if "fibre_mass_fraction" in ply else 0.0


_COLUMNS: tuple[GridColumn[Numbered], ...] = (
    GridColumn("Ply", lambda row: str(row[0]), right=True),
    GridColumn("Material", lambda row: row[1].material),
    GridColumn("Made of", lambda row: _made_of(row[1]), need=6),
    GridColumn("Angle", lambda row: f"{row[1].angle_deg:g}", right=True, need=8),
    _figures("t mm", lambda ply: ply.thickness_mm, ".2f", need=9),
    _figures("kg/m²", lambda ply: ply.mass_kg_m2, ".2f", need=7),
    _figures("Fibre kg/m²", lambda ply: ply.fibre_kg_m2, ".3f", need=4),
    _figures("Fibre by mass", _by_mass, ".1%", need=3),
    _figures("E1 MPa", lambda ply: ply.e1_mpa, ".0f", need=5),
    _figures("E2 MPa", lambda ply: ply.e2_mpa, ".0f", need=2),
    _figures("G12 MPa", lambda ply: ply.g12_mpa, ".0f", need=1),
)


def print_laminates(document: LaminateListing) -> None:
    screen, build = console.out(), document.build
    screen.print(
        f"ISO 12215-5:{document.edition}, process {build.process}, quality "
        f"{build.quality}. Plies run from the wet face."
    )
    for name, laminate in document.laminates.items():
        screen.print(Text(f"\n{printable(name)}", "bold"), soft_wrap=True)
        if name != laminate.notation:
            screen.print(f"= {printable(laminate.notation)}", soft_wrap=True)
        print_grid(screen, _COLUMNS, list(enumerate(laminate.plies, start=1)))
        stiffness = laminate.stiffness
        screen.print(
            f"\nThickness {laminate.thickness_mm:.2f} mm, mass {laminate.mass_kg_m2:.2f} kg/m², "
            f"dry fibre {laminate.fibre_kg_m2:.2f} kg/m²"
        )
        screen.print(
            "Stiffness per mm of width, along 0° and 90°:\n"
            f"  EA {stiffness.ea_x_n_mm:,.0f} and {stiffness.ea_y_n_mm:,.0f} N/mm\n"
            f"  EI {stiffness.ei_x_nmm:,.0f} and {stiffness.ei_y_nmm:,.0f} N·mm²/mm"
        )
        for warning in laminate.warnings:
            console.warn(warning)
