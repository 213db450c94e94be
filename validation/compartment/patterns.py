"""How a compartment is loaded: as a grillage is, and on each of its walls without the others."""

from collections.abc import Callable, Container, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from analytic.pressures import StiffenerArea
from analytic.rules import derived
from validation.grillage.patterns import (
    PATTERNS,
    WHOLE_FIELD,
    Pattern,
    bay_patterns,
    distinct,
    from_the_dry_side,
)

WALLS = derived(
    "compartment-patterns",
    "loads on a hull's compartment",
    "A grillage's patterns; and the field's on the bottom, the shell, the deck or one side alone",
    "Pressures on opposite walls relieve each other, and the sea does not put them on at once",
)


@dataclass(frozen=True)
class Loaded:
    """A bay under its own pressure."""

    name: str
    pressure_kpa: float
    wall: Literal["bottom", "side", "deck"]
    side: str
    """P, S or C."""
    is_under_a_head: bool = False


@dataclass(frozen=True)
class CarriedBays:
    """The bays along a span or a run, and that member's design area."""

    name: str
    bays: tuple[int, ...]
    area: StiffenerArea
    rise: float = 1.0
    """The member's pressure over that of its bays, where the plating nearest to it takes more."""


def patterns_of(
    bays: Sequence[Loaded],
    spans: Sequence[CarriedBays],
    runs: Sequence[CarriedBays],
    pressure: Callable[[int, StiffenerArea], float],
) -> tuple[Pattern, ...]:
    """`pressure` is that of a bay's own zone and place. The first pattern loads every bay."""
    PATTERNS.use()
    WALLS.use()
    field = own = tuple(bay.pressure_kpa for bay in bays)
    if runs:
        most = own.index(max(own))
        areas = (run.area for run in runs)
        widest = min(areas, key=lambda area: (pressure(most, area), -area.design_area_m2))
        field = tuple(
            bay.pressure_kpa if bay.is_under_a_head else pressure(number, widest)
            for number, bay in enumerate(bays)
        )

    def of_field(name: str, loaded: Container[int]) -> Pattern:
        return Pattern(name, tuple(kpa * (n in loaded) for n, kpa in enumerate(field)))

    found = [Pattern(WHOLE_FIELD, field), *bay_patterns([bay.name for bay in bays], own, field)]
    for patch in (*spans, *runs):
        loaded = {n: patch.rise * pressure(n, patch.area) for n in patch.bays}
        found.append(Pattern(patch.name, tuple(loaded.get(n, 0.0) for n in range(len(bays)))))
    found += (of_field(name, loaded) for name, loaded in _walls(bays))
    if tanks := {number for number, bay in enumerate(bays) if bay.is_under_a_head}:
        found.append(from_the_dry_side(of_field("the bays under a head", tanks)))
        found += (from_the_dry_side(of_field(f"bay {bays[n].name} alone", {n})) for n in tanks)
    return distinct([found[0], *(each for each in found if any(each.pressures_kpa))])


def _walls(bays: Sequence[Loaded]) -> Iterator[tuple[str, set[int]]]:
    """A bay across the centre plane is in both halves."""
    shell = {number for number, bay in enumerate(bays) if bay.wall != "deck"}
    yield "the bottom alone", {n for n in shell if bays[n].wall == "bottom"}
    yield "the shell without the deck", shell
    yield "the deck alone", set(range(len(bays))) - shell
    yield "the port half of the shell", {n for n in shell if bays[n].side != "S"}
    yield "the starboard half of the shell", {n for n in shell if bays[n].side != "P"}
