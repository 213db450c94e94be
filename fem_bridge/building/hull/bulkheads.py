"""A hull's bulkheads, measured from its sections."""

from collections.abc import Iterator
from dataclasses import replace

from analytic.bulkheads import has_table_row
from fem_bridge.building.bulkheads import BulkheadCase, build_bulkhead
from fem_bridge.building.context import Context
from fem_bridge.building.hull.cut_hull import CutHull
from fem_bridge.building.hull.framing import HullBulkhead
from fem_bridge.building.hull.skeleton import Skeleton
from fem_bridge.building.hull.supports import Support, is_at
from fem_bridge.faults import Fault
from fem_bridge.reading.files.documents import RawTable
from fem_bridge.reading.files.tables import Entry
from fem_bridge.reading.keys.base import blaming
from fem_bridge.reading.keys.bulkheads import BulkheadKeys
from fem_bridge.reading.keys.hull import HullKeys
from meshing.hull.bulkheads import BulkheadShape, bulkhead_shape

_HEADS = ("head_m", "overflow_m", "pressure_kpa")


def bulkheads_of(
    keys: HullKeys,
    hull: CutHull,
    skeleton: Skeleton,
    context: Context,
    entry: Entry,
    faults: list[Fault],
) -> Iterator[HullBulkhead]:
    """Aft first. One that is at fault is left out, and told in `faults`."""
    for number, (cut, x) in enumerate(skeleton.bulkheads.items(), start=1):
        support = hull.structure.supports[cut]
        own = replace(entry, label=f"{entry.label}, {support.label}")
        with blaming(own, faults):
            lines = [line for line, each in skeleton.bulkhead_lines.items() if each == cut]
            shape = bulkhead_shape(skeleton.network, lines, x, hull.structure.sheer)
            given = _settings(keys, support)
            depth = shape.height if given["type"] == "tank" else shape.depth
            width = min(shape.width, given.pop("stiffener_spacing_mm", shape.width))
            sizes = {"b_mm": round(width, 1), "l_mm": round(shape.height, 1)}
            given |= {"name": f"B{number}", "depth_m": round(depth / 1000, 4), **sizes}
            case = _case(given, shape, context, own) if "laminate" in given else None
            yield HullBulkhead(
                name=given["name"],
                x_m=x / 1000,
                outline=shape.outline,
                area_m2=shape.area / 1e6,
                centre=shape.centre,
                depth_m=given["depth_m"],
                **sizes,
                case=case,
                mass_kg=case.laminate.mass_kg_m2 * shape.area / 1e6 if case else None,
            )


def _settings(keys: HullKeys, support: Support) -> RawTable:
    found: RawTable = {"type": "structural"}
    found |= {"laminate": keys.laminates.bulkhead} if keys.laminates.bulkhead else {}
    for each in keys.bulkheads:
        if any(is_at(x, support.place) for x in each.x_m):
            if each.given(*_HEADS):
                found = {key: value for key, value in found.items() if key not in _HEADS}
            found |= each.stated(leaving=["x_m"])
    return found


def _case(given: RawTable, shape: BulkheadShape, context: Context, entry: Entry) -> BulkheadCase:
    keys = BulkheadKeys.model_validate(given)
    laminate = context.library.named(laminate=keys.laminate)["laminate"]
    holds_water = keys.type != "structural" or not has_table_row(laminate)
    is_taller = shape.height > shape.depth + 1
    if holds_water and is_taller and keys.type != "tank" and not keys.given(*_HEADS):
        # The head runs from its top, which a cambered deck or a cabin lifts above the deck edge.
        head = shape.height - min(given["b_mm"], given["l_mm"]) / 3
        keys = keys.model_copy(update={"head_m": head / 1000})
    return build_bulkhead(keys, context, replace(entry, values=given))
