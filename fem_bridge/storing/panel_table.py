"""A hull's panels as rows, which `panel_table` can read back as plain rectangles."""

import csv
import io

from fem_bridge.building.boat import Boat
from fem_bridge.document.panels import has_b_along_y
from fem_bridge.document.record import Table

Row = Table[str | float]
_NOTES = ("y_m", "area_m2", "supports", "left_out")
"""Columns that are no keys of a panel. The file marks them to be skipped."""
_UNSAFE = "a rail or a doubt, and so its zone and pressure, lest it pass as a plain rectangle"
_IN_PRESSURE = ("freeboard_m", "keel_zone", "bottom_share")


def panel_rows(boat: Boat) -> tuple[Row, ...]:
    """b is the shorter side, and fibre_angle_deg runs from it."""
    rows, made = [], {panel.name: panel for panel in boat.panels}
    for cut in boat.hull.panels if boat.hull else ():
        described = made[cut.keys["name"]].description
        geometry = described.geometry
        row: dict[str, str | float] = {
            "name": cut.keys["name"],
            "laminate": cut.keys["laminate"],
            "zone": described.zone or "",
            "x_m": cut.keys["x_m"],
            "z_m": cut.keys["z_m"],
            **vars(cut.rectangle),
            "fibre_angle_deg": (described.fibre_angle_deg + 90 * has_b_along_y(described)) % 180,
            "pressure_kpa": round(described.pressure_kpa, 3),
            "count": described.count,
            "y_m": geometry.y_m,
            "area_m2": round(geometry.area_m2, 5),
            "supports": "; ".join(cut.place.supports if "supports" in cut.place else ()),
        }
        rest = {k: v for k, v in cut.keys.items() if k not in row and k not in _IN_PRESSURE}
        # These are placed on the true shape, and mean nothing on the rectangle.
        nested = [key for key, value in rest.items() if not isinstance(value, str | int | float)]
        row |= {key: value for key, value in rest.items() if key not in nested}
        nested += ["openings"] if cut.shape and cut.shape.holes else []
        nested += [] if cut.shape else ["its shape"]
        nested += [_UNSAFE] if cut.rail or cut.doubts else []
        rows.append(Table(row | ({"left_out": "; ".join(nested)} if nested else {})))
    return tuple(rows)


def panels_csv(rows: tuple[Row, ...]) -> bytes:
    keys = sorted(dict.fromkeys(key for row in rows for key in row), key=lambda key: key in _NOTES)
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(f"# {key}" if key in _NOTES else key for key in keys)
    for row in rows:
        withheld = ("zone", "pressure_kpa") if _UNSAFE in str(row.get("left_out")) else ()
        writer.writerow("" if key in withheld else row.get(key, "") for key in keys)
    # The mark tells Excel that the file is UTF-8.
    return text.getvalue().encode("utf-8-sig")
