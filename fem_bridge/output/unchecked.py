"""What a project holds or implies, and no check has seen."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from analytic.stiffeners.tripping import OPEN_HAT
from fem_bridge.output.scope import OTHER_MEMBERS
from fem_bridge.project.boat import Boat
from fem_bridge.project.panels import Panel
from fem_bridge.reading.sheets import UnreadSheet
from meshing.model.loads import InPlane, LineLoad, Patch


def unchecked(boat: Boat, entries: Sequence[Mapping[str, Any]], is_whole: bool) -> Iterator[str]:
    """Sentences that each start with their subject and a colon."""
    has_stiffeners = is_whole and bool(boat.members["stiffeners"])
    if not is_whole:
        yield f"{OTHER_MEMBERS}: only the named panels were checked."
    if boat.hull:
        beyond = ", other than the stiffeners listed" if has_stiffeners else ""
        yield (
            f"The hull's frames and stringers{beyond}: its panels take them as rigid supports. "
            "Enter each under [[stiffeners]]."
        )
    elif is_whole and boat.context.craft and entries and not has_stiffeners:
        yield (
            "The stiffeners: the panels take them as rigid supports, and the project lists none. "
            "Enter each under [[stiffeners]]."
        )
    if has_stiffeners and any(OPEN_HAT in each["warnings"] for each in boat.members["stiffeners"]):
        yield "The twisting of floating top hats: close each one's foot, or tie it to its load."
    if any(isinstance(warning, UnreadSheet) for warning in boat.warnings):
        yield "The tables on sheets that were not read: the warnings name each, with its cure."
    solved = {entry["name"]: entry["methods"]["fem"]["applicable"] for entry in entries}
    panels = [panel for panel in boat.panels if panel.name in solved]
    if found := [each for each in panels if not solved[each.name] and _is_compressed(each)]:
        yield (
            "Buckling and snap-through: the closed form has no such check, and there is no FEM "
            f"result for {_names(found)}. Check with FEM."
        )
    if found := [each for each in panels if _has_local_load_on_a_skin(each)]:
        yield (
            "The skin's own bending under patch and line loads: plate theory leaves it out in "
            f"{_names(found)}. Back the load with a solid insert, or check the skin by hand."
        )


def _is_compressed(panel: Panel) -> bool:
    case = panel.case
    return bool(case.shape.surface.curvature) or any(isinstance(x, InPlane) for x in case.loads)


def _has_local_load_on_a_skin(panel: Panel) -> bool:
    is_local = any(isinstance(load, Patch | LineLoad) for load in panel.case.loads)
    return is_local and any(laminate.is_sandwich for laminate in panel.case.laminates)


def _names(panels: Sequence[Panel]) -> str:
    return panels[0].name if len(panels) == 1 else f"{panels[0].name} and {len(panels) - 1} more"
