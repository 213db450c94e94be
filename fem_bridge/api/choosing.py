"""The members that a run checks by FEM: all of them, or those that were named."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from fem_bridge.building.boat import Boat
from fem_bridge.building.grillages import Grillage
from fem_bridge.building.panels import Panel
from fem_bridge.faults import panel_index, refusal

if TYPE_CHECKING:
    from fem_bridge.building.hull.framing import Compartment


@dataclass(frozen=True)
class ChosenMembers:
    """Each list is in the boat's order."""

    plated: tuple[Panel | Grillage, ...]
    spans: tuple[str, ...]
    compartments: tuple["Compartment", ...]
    """Those that hold any of them."""
    is_whole: bool


def choice(boat: Boat, names: Sequence[str] | None) -> ChosenMembers:
    """A name is a panel's or a grillage's, or else that of a hull's span, member or compartment."""
    compartments = boat.framing.compartments if boat.framing else ()
    spans = [span for each in compartments for span in each.spans.values()]
    if names is None:
        return ChosenMembers(boat.plated, tuple(span.name for span in spans), compartments, True)
    if not names:
        raise refusal("no panel was named. Name one, or check them all.", boat.file)
    meanings = _meanings(boat, compartments)
    known = list(meanings)
    wanted = {x for name in names for x in meanings[known[panel_index(name, known, boat.file)]]}
    return ChosenMembers(
        tuple(each for each in boat.plated if each.name in wanted),
        tuple(span.name for span in spans if span.name in wanted),
        tuple(each for each in compartments if wanted.intersection(_held(each))),
        False,
    )


def _held(compartment: "Compartment") -> list[str]:
    panels, spans = compartment.panels.values(), compartment.spans.values()
    return [panel.name for panel in panels] + [span.name for span in spans]


def _meanings(boat: Boat, compartments: Sequence["Compartment"]) -> dict[str, list[str]]:
    """The members that each name stands for. A typed panel may have that of a frame."""
    plated = {each.name: [each.name] for each in boat.plated}
    others = {each.name: _held(each) for each in compartments}
    for span in (span for each in compartments for span in each.spans.values()):
        for name in (span.name, span.member):
            others.setdefault(name, []).append(span.name)
    return plated | {name: members for name, members in others.items() if name not in plated}
