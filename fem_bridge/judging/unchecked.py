"""What a project holds or implies, and no check has seen."""

from collections.abc import Iterator, Sequence

from analytic.stiffeners.tripping import OPEN_HAT
from fem_bridge.building.boat import Boat
from fem_bridge.building.grillages import Grillage
from fem_bridge.building.panels import Panel
from fem_bridge.document.results import OTHER_MEMBERS, Members
from fem_bridge.document.structure import CompartmentRecord
from fem_bridge.faults import abridged
from fem_bridge.reading.files.sheets import UnreadSheet
from meshing.model.loads import InPlane, LineLoad, Patch

_NAMED = 4


def unchecked(
    boat: Boat,
    members: Members,
    is_whole: bool,
    compartments: Sequence[CompartmentRecord],
    girder_reasons: Sequence[str],
) -> Iterator[str]:
    """Sentences that each start with their subject and a colon."""
    has_stiffeners = any("hull" not in each for each in members.stiffeners)
    grillages = {each.name: each for each in members.grillages}
    if not is_whole:
        named = "members" if members.stiffeners else "panels"
        yield f"{OTHER_MEMBERS}: only the named {named} were checked."
    if boat.hull:
        yield from _bare_members(boat, has_stiffeners)
        yield from boat.hull.unchecked
        yield from _of_framing(boat)
    elif is_whole and boat.craft and members.panels and not has_stiffeners:
        beyond = " beyond its grillages" if grillages else ""
        yield (
            "The stiffeners: the panels take them as rigid supports, and the project lists "
            f"none{beyond}. Enter each under [[stiffeners]]."
        )
    if girder_reasons:
        yield (
            f"The hull girder: it needs a check of its own, as {'; '.join(girder_reasons)}. See "
            "ISO 12215-6."
        )
    if any(OPEN_HAT in each.warnings for each in members.stiffeners):
        yield "The twisting of floating top hats: close each one's foot, or tie it to its load."
    if any(isinstance(warning, UnreadSheet) for warning in boat.warnings):
        yield "The tables on sheets that were not read: the warnings name each, with its cure."
    solved = {panel.name: panel.methods.fem.applicable for panel in members.panels}
    panels = [panel for panel in boat.panels if panel.name in solved]
    if found := [each for each in panels if not solved[each.name] and _is_compressed(each)]:
        yield (
            "Buckling and snap-through: the closed form has no such check, and there is no FEM "
            f"result for {_names(found)}. Check with FEM."
        )
    unsolved = [name for name, each in grillages.items() if each.dofs is None]
    unsolved += (f"compartment {each.name}" for each in compartments if not each.solved)
    if unsolved:
        cure = "" if compartments and boat.description.analysis.fem else " Check with FEM."
        yield (
            "Buckling, and how plating and stiffeners act together: the closed form has neither, "
            f"and there is no FEM result for {abridged(unsolved, 1)}.{cure}"
        )
    plated: list[Panel | Grillage] = [
        *panels,
        *(each for each in boat.grillages if each.name in grillages),
    ]
    if loaded := [each.name for each in plated if _has_local_load_on_a_skin(each)]:
        yield (
            "The skin's own bending under patch and line loads: plate theory leaves it out in "
            f"{abridged(loaded, 1)}. Back the load with a solid insert, or check the skin by hand."
        )


def _bare_members(boat: Boat, has_stiffeners: bool) -> Iterator[str]:
    beyond = ", other than the stiffeners listed" if has_stiffeners else ""
    if not (boat.framing and boat.framing.compartments):
        yield (
            f"The hull's frames and stringers{beyond}: its panels take them as rigid supports. "
            "Give them profiles in [hull]."
        )
    elif bare := boat.framing.bare_members:
        yield (
            f"The hull's members with no profile{beyond}: {abridged(bare, 2 * _NAMED)}. They are "
            "taken as rigid supports. Give each a profile in [hull]."
        )


def _of_framing(boat: Boat) -> Iterator[str]:
    if not (framing := boat.framing):
        return
    bare = [
        f"{each.name} at x = {each.x_m:.2f} m is {each.depth_m:.2f} m deep, and its largest panel "
        f"is {each.b_mm:.0f} x {each.l_mm:.0f} mm"
        for each in framing.bulkheads
        if not each.case
    ]
    if bare:
        yield (
            f"Bulkheads with no laminate: {'; '.join(bare)}. They are taken as rigid supports. "
            "Give their laminate in [hull]."
        )
    if framing.bulkheads:
        yield (
            "The bulkheads' stiffeners and loads from the hull: a bulkhead is checked by its depth "
            "and its head of water alone. Enter its stiffeners under [[stiffeners]]."
        )
    if framing.compartments:
        yield "Brackets and end connections: no check covers how a member's ends are joined."
        is_sail = boat.craft is not None and boat.craft.type == "sail"
        told = boat.hull and any(text.startswith("The appendages") for text in boat.hull.unchecked)
        loads = ("Rig" if told else "Keel, rig") + " and engine" if is_sail else "Engine"
        yield f"{loads} loads: the frames and stringers carry only the design pressures."


def _is_compressed(panel: Panel) -> bool:
    case = panel.case
    return case.is_curved or any(isinstance(x, InPlane) for x in case.loads)


def _has_local_load_on_a_skin(member: Panel | Grillage) -> bool:
    if isinstance(member, Panel):
        loads, laminates = member.case.loads, member.case.laminates
    else:
        loads, laminates = member.case.structure.loads, (member.case.structure.plating,)
    is_local = any(isinstance(load, Patch | LineLoad) for load in loads)
    return is_local and any(laminate.is_sandwich for laminate in laminates)


def _names(panels: Sequence[Panel]) -> str:
    return abridged([panel.name for panel in panels], 1)
