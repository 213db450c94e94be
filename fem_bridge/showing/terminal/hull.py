"""A hull's panels, as they were cut."""

from analytic.figures import decimals
from fem_bridge.document.listings import PanelListing
from fem_bridge.document.record import Table
from fem_bridge.showing.terminal import console
from fem_bridge.showing.terminal.grid import GridColumn, print_grid

Row = Table[str | float]


def _words(heading: str, key: str, need: int = 100) -> GridColumn[Row]:
    return GridColumn(heading, lambda row: str(row[key]), need=need)


def _number(heading: str, key: str, places: int, need: int = 100) -> GridColumn[Row]:
    return GridColumn(heading, lambda row: decimals(float(row[key]), places), True, need)


_COLUMNS = (
    _words("Panel", "name"),
    _words("Zone", "zone", need=5),
    _words("Laminate", "laminate", need=3),
    _number("x m", "x_m", 2, 6),
    _number("y m", "y_m", 2, 1),
    _number("z m", "z_m", 2, 4),
    _number("Area m²", "area_m2", 3, 2),
    _number("b mm", "b_mm", 0),
    _number("l mm", "l_mm", 0),
    _number("Camber b", "camber_b_mm", 1),
    _number("Camber l", "camber_l_mm", 1),
    _number("P kPa", "pressure_kpa", 1),
)


def print_panels(listing: PanelListing) -> None:
    screen, hull, rows = console.out(), listing.hull, listing.panels
    print_grid(screen, _COLUMNS, rows)
    side = " to port and on the centreline" if hull.half else ""
    count = "1 panel" if len(rows) == 1 else f"{len(rows)} panels"
    screen.print(f"\n{count}{side}. The whole hull has {hull.area_m2:.2f} m².")
    for warning in listing.warnings:
        console.warn(warning)
