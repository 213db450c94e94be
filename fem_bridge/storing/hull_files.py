"""The whole hull's files: its drawing, and a VTU in the boat's axes and mm with the results."""

from collections.abc import Sequence
from typing import NamedTuple, get_args

import numpy as np

from analytic.basis import Method
from fem_bridge.building.hull.cut_hull import CutHull
from fem_bridge.document.boat import HULL_DRAWING_FILE, HULL_FILE
from fem_bridge.document.methods import by_method
from fem_bridge.document.panels import PanelRecord
from fem_bridge.storing.field_vtu import vtu_bytes
from fem_bridge.storing.hull_drawing import measuring_drawing
from meshing.hull.skin import CORNER, FIRST_CUT

_VERDICTS = ("pass", "review", "fail")
_PLATING, _FRAME, _STRINGER, _OWN_EDGE = range(4)


class UnjudgedPanel(NamedTuple):
    """A panel that is cut and not yet judged."""

    name: str
    pressure_kpa: float


def hull_files(hull: CutHull, panels: Sequence[PanelRecord | UnjudgedPanel]) -> dict[str, bytes]:
    drawing = measuring_drawing(hull.panelling, hull.left_out).encode()
    return {HULL_FILE: hull_vtu(hull, panels), HULL_DRAWING_FILE: drawing}


def hull_vtu(hull: CutHull, panels: Sequence[PanelRecord | UnjudgedPanel]) -> bytes:
    """The `panels` may be only some of the hull's."""
    panelling, structure = hull.panelling, hull.structure
    skin = panelling.skin
    sides = skin.once(np.flatnonzero(skin.marks.ravel() >= CORNER))
    kinds = [_OWN_EDGE] * FIRST_CUT
    kinds += [_FRAME if support.is_frame else _STRINGER for support in structure.supports]
    places = {each.name: index for index, each in enumerate(panels)}
    owners = np.array([places.get(panel.name, -1) for panel in panelling.panels] + [-1])
    panel = [owners[panelling.owners], np.full(len(sides), -1)]
    # The last value of each list is that of the cells which belong to no panel.
    judged = [each if isinstance(each, PanelRecord) else None for each in panels] + [None]
    verdicts = np.array([_VERDICTS.index(each.verdict) if each else -1 for each in judged])
    values = {
        "pressure_kpa": np.array([each.pressure_kpa for each in panels] + [None], float),
        "compliance_factor": np.array([each and each.compliance_factor for each in judged], float),
    }
    for method in get_args(Method):
        factors = [each and by_method(each.methods)[method].compliance_factor for each in judged]
        values[f"compliance_{method}"] = np.array(factors, float)
    values["utilisation_fem"] = 1 / np.maximum(values["compliance_fem"], 1e-6)
    used, triangles = np.unique(skin.vertices, return_inverse=True)
    lines = np.searchsorted(used, np.column_stack([skin.starts[sides], skin.ends[sides]]))
    whole = {
        "panel": panel,
        "line": [np.full(len(skin), _PLATING), np.array(kinds)[skin.marks.ravel()[sides]]],
        "verdict": [verdicts[cells] for cells in panel],
    }
    return vtu_bytes(
        skin.points[used],
        {"triangle": triangles.reshape(-1, 3), "line": lines},
        {},
        {name: [cells.astype(np.int32) for cells in both] for name, both in whole.items()}
        | {name: [array[cells] for cells in panel] for name, array in values.items()},
    )
