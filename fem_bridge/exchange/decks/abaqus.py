"""An Abaqus/Standard input file of composite S8R shells."""

from collections import defaultdict
from collections.abc import Iterator

from fem_bridge.exchange.decks import keywords
from fem_bridge.exchange.decks.keywords import line
from fem_bridge.exchange.decks.shells import Shells

_POINTS_PER_PLY = 3
_OUTPUTS = (
    *("*OUTPUT, FIELD", "*NODE OUTPUT", "U, RF"),
    *("*ELEMENT OUTPUT, ELSET=PLATING, DIRECTIONS=YES", "S, SF"),
)


def abaqus_lines(shells: Shells) -> Iterator[str]:
    yield from keywords.heading(shells.title, shells.notes)
    yield from keywords.nodes(shells.points, "SURFACE")
    yield from keywords.elements("S8R", shells.elements)
    yield from keywords.materials(shells.layups)
    yield from _sections(shells)
    yield from keywords.supports(shells.constraints, len(shells.elements))
    loading = shells.loading.scaled(shells.wet_areas)
    yield from keywords.static_steps(
        loading, shells.constraints, "P", _OUTPUTS, shells.large_deflection
    )


def _sections(shells: Shells) -> Iterator[str]:
    frames: dict[str, int] = {}
    groups: dict[tuple[int, int], list[int]] = defaultdict(list)
    for element, region in enumerate(shells.region_of.tolist()):
        axes = keywords.directions(shells.frames[element].round(5))
        groups[region, frames.setdefault(axes, len(frames))].append(element)
    names = [f"WALL{number}" if number else "PANEL" for number in frames.values()]
    for name, axes in zip(names, frames, strict=True):
        # Abaqus projects the axis that follows the named one, here the first, on to the shell.
        yield from (f"*ORIENTATION, NAME={name}", axes, "3, 0.0")
    stacks = shells.layups.stacks
    for (number, frame), members in sorted(groups.items()):
        name, region = f"LAMINATE{number}" + f"_{frame}" * bool(frame), shells.regions[number]
        offset = line(-region.wet_face / region.laminate.thickness - 0.5)
        yield from keywords.element_set(name, members)
        options = f"COMPOSITE, ORIENTATION={names[frame]}, OFFSET={offset}"
        yield f"*SHELL SECTION, ELSET={name}, {options}"
        for ply in stacks[number]:
            yield line(ply.thickness, _POINTS_PER_PLY, f"M{ply.material + 1}", ply.angle_deg)
        yield "*TRANSVERSE SHEAR STIFFNESS"
        yield line(*region.laminate.shear_stiffness[[0, 1, 0], [0, 1, 1]].round(6).tolist())
