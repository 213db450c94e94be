"""A bulkhead's keys as what the table and the water ask of it."""

from dataclasses import dataclass

from analytic.basis import DesignBasis
from analytic.bulkheads import WITHOUT_ROW, has_table_row, lowest_panel
from analytic.craft import Craft
from analytic.laminates import Laminate
from analytic.plating import PlatingCase
from analytic.pressures import DesignPressure, Location, PlateArea, design_pressure, stated_pressure
from fem_bridge.building.context import Context
from fem_bridge.building.plausibility import depth_doubts, plate_doubts, pressure_doubts
from fem_bridge.document.members import BulkheadDescription
from fem_bridge.document.record import recorded
from fem_bridge.reading.files.tables import Entry
from fem_bridge.reading.keys.bulkheads import BulkheadKeys

_NO_CRAFT = "The least shear stress of its core follows from the hull's length. Add [craft]."
_UNBALANCED = (
    "The closed form does not describe a laminate that is not balanced about the panel's axes. "
    "Balance it, or check it by FEM as one of the [[panels]]."
)


@dataclass(frozen=True)
class BulkheadCase:
    """`panel` is its largest, under `pressure`, if it has to hold one."""

    laminate: Laminate
    basis: DesignBasis
    craft: Craft | None
    pressure: DesignPressure | None
    panel: PlatingCase | None
    doubts: tuple[str, ...]
    description: BulkheadDescription


def build_bulkhead(keys: BulkheadKeys, context: Context, entry: Entry) -> BulkheadCase:
    laminate = context.library.named(laminate=keys.laminate)["laminate"]
    laminate = laminate.turned(keys.fibre_angle_deg)
    doubts = [
        *context.library.doubts([laminate]),
        *depth_doubts(keys.depth_m, context),
        *pressure_doubts(keys.pressure_kpa, entry),
    ]
    if keys.b_mm and keys.l_mm:
        doubts += plate_doubts([("b_mm", keys.b_mm), ("l_mm", keys.l_mm)], context, entry)
    is_tabled = keys.type != "tank" and has_table_row(laminate)
    if is_tabled and laminate.is_sandwich and context.craft is None:
        doubts.append(_NO_CRAFT)
    pressure = panel = None
    if why := _why_pressed(keys, is_tabled):
        pressure, panel = _pressed(keys, context, laminate, why)
        doubts += [] if laminate.is_balanced else [_UNBALANCED]
    description = recorded(
        BulkheadDescription, keys, thickness_mm=laminate.thickness, mass_kg_m2=laminate.mass_kg_m2
    )
    return BulkheadCase(
        laminate, context.basis, context.craft, pressure, panel, tuple(doubts), description
    )


def _why_pressed(keys: BulkheadKeys, is_tabled: bool) -> str:
    if keys.type != "structural":
        return f"A {keys.type} bulkhead holds back liquid."
    if not is_tabled:
        return WITHOUT_ROW
    # A head that is given is never left unused.
    return "It has a pressure." if keys.given("head_m", "pressure_kpa") else ""


def _pressed(
    keys: BulkheadKeys, context: Context, laminate: Laminate, why: str
) -> tuple[DesignPressure, PlatingCase]:
    if keys.b_mm is None or keys.l_mm is None:
        raise ValueError(f"{why} Give b_mm and l_mm, the sides of its largest panel.")
    place = Location(
        "tank" if keys.type == "tank" else "bulkhead",
        collision=keys.type == "collision",
        head_m=keys.head_m,
        overflow_m=keys.overflow_m,
    )
    if keys.pressure_kpa is not None:
        pressure = stated_pressure(context.craft, keys.pressure_kpa)
    else:
        place = lowest_panel(place, keys.depth_m, keys.b_mm, keys.l_mm)
        area = PlateArea(keys.b_mm, keys.l_mm, laminate.is_sandwich)
        pressure = design_pressure(context.craft, context.basis.edition, place, area)
    return pressure, PlatingCase(
        laminate, context.basis, keys.b_mm, keys.l_mm, pressure.pressure_kpa, zone=place.zone
    )
