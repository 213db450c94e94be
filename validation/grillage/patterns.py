"""How a grillage is loaded: each pattern is a patch of bays under the rule's pressure for it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

import numpy as np

from analytic.pressures import StiffenerArea
from analytic.rules import derived
from meshing.arrays import Floats
from meshing.model.shapes import Point
from validation.grillage.layout import Bay, Span
from validation.grillage.structure import Structure

PATTERNS = derived(
    "grillage-patterns",
    "loads on a grillage",
    "A bay, the bays beside a span or a member, or all bays, each at the pressure for that area",
    "The standard's pressure is a mean over a design area, and no source says how they combine",
)
WHOLE_FIELD = "the whole field"


@dataclass(frozen=True)
class Pattern:
    name: str
    pressures_kpa: tuple[float, ...]
    """On each bay."""


class Patterned:
    """A case whose bays are loaded in patterns. The first loads every bay."""

    patterns: tuple[Pattern, ...]

    @cached_property
    def weights(self) -> Floats:
        """(bays + 1, patterns): the pressures in MPa, and a 1 for the further loads."""
        pressures = np.array([each.pressures_kpa for each in self.patterns]).T / 1000
        return np.vstack([pressures, np.ones(len(self.patterns))])


def patterns_of(
    structure: Structure,
    bays: Sequence[Bay],
    spans: Sequence[Span],
    on_bays: Sequence[float],
    pressure: Callable[[StiffenerArea, Point], float],
    under_a_head: bool,
) -> tuple[Pattern, ...]:
    """The first loads every bay. Of patterns that are alike, only the first is kept."""

    def on(name: str, loaded: Sequence[Span], kpa: float) -> Pattern:
        cells = {bay for span in loaded for bay in span.bays}
        return Pattern(name, tuple(kpa if n in cells else 0.0 for n in range(len(bays))))

    of_spans = [
        on(
            f"span {s.name}",
            [s],
            pressure(StiffenerArea(s.cuts[1] - s.cuts[0], s.spacing), s.centre),
        )
        for s in spans
    ]
    of_members, areas = [], []
    for (number, (start, end)), group in groupby(spans, lambda span: (span.girder, span.run)):
        run, girder = list(group), structure.girders[number]
        is_whole = len(run) == sum(span.girder == number for span in spans)
        name = f"member {girder.name}" if is_whole else f"spans {run[0].name} to {run[-1].name}"
        centre = (girder.at, (start + end) / 2) if girder.along else ((start + end) / 2, girder.at)
        areas.append(StiffenerArea(end - start, run[0].spacing))
        of_members.append(on(name, run, pressure(areas[-1], centre)))
    field = tuple(on_bays)
    # A head of liquid acts on every bay at once. The sea's pressure is a mean over an area.
    if areas and not under_a_head:
        widest = min(areas, key=lambda area: pressure(area, (0.0, 0.0)))
        field = tuple(pressure(widest, bay.centre) for bay in bays)
    found = [Pattern(WHOLE_FIELD, field), *bay_patterns([x.name for x in bays], on_bays, field)]
    found += (*of_spans, *of_members)
    if under_a_head:
        found += [from_the_dry_side(each) for each in found]
    return distinct(found)


def bay_patterns(
    names: Sequence[str], on_bays: Sequence[float], field: Sequence[float]
) -> Iterator[Pattern]:
    """Each bay under its own pressure, alone and on top of the field's."""
    for number, (bay, kpa) in enumerate(zip(names, on_bays, strict=True)):
        for name, others in (("alone", (0.0,) * len(names)), ("on the field", field)):
            pressures = tuple(max(kpa, p) if n == number else p for n, p in enumerate(others))
            yield Pattern(f"bay {bay} {name}", pressures)


def from_the_dry_side(pattern: Pattern) -> Pattern:
    pressures = tuple(-kpa for kpa in pattern.pressures_kpa)
    return Pattern(f"{pattern.name}, from the dry side", pressures)


def distinct(patterns: Sequence[Pattern]) -> tuple[Pattern, ...]:
    unique: dict[tuple[float, ...], Pattern] = {}
    for pattern in patterns:
        unique.setdefault(pattern.pressures_kpa, pattern)
    return tuple(unique.values())
