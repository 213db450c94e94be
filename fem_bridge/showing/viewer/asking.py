"""A user's typed choice, held against what a page can show."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from fem_bridge.document.arrays import FACES, STRESSES
from fem_bridge.faults import defined_name, quoted, refusal, suggestion
from fem_bridge.showing.scenes.panel_scene import Choice, place
from fem_bridge.showing.scenes.quantities import BUCKLING, OF_ANY_PATTERN, UTILISATION
from fem_bridge.storing.stored_fields import GrillageField, PanelField, ShellField


@dataclass(frozen=True)
class PageOffer:
    """What a page has. `shown` is the name of the field that it shows unless asked."""

    title: str
    fields: Mapping[str, str]
    patterns: Sequence[str]
    field: PanelField | GrillageField | None
    shown: str


def asked(
    offer: PageOffer,
    choice: Choice,
    field: str | None,
    probe: tuple[float, float] | None,
    pattern: str | int | None,
) -> Choice:
    title = quoted(offer.title)
    name = offer.shown if field is None else defined_name(field, offer.fields)
    if name is None and field == BUCKLING and offer.patterns:
        raise refusal(f"no buckling mode is stored for {title}.")
    if name is None and field == BUCKLING and offer.field:
        raise refusal(f"{title} carries no compression, so it has no buckling mode.")
    if name is None:
        cure = suggestion(field or "", offer.fields)
        raise refusal(f"{title} has no field {quoted(field)}. {cure}")
    if choice.face not in FACES:
        raise refusal(f'the face is {quoted(choice.face)}. Give "wet" or "dry".')
    if not offer.field:
        if choice.ply is not None or choice.warp or probe:
            raise refusal("a ply, a warp or a probe needs one panel. Name the panel.")
    elif isinstance(offer.field, GrillageField):
        if choice.ply is not None:
            raise refusal(f"{title} is a grillage, which shows its worst ply. Leave the ply out.")
    elif choice.ply is not None and not 1 <= choice.ply <= offer.field.ply_count:
        raise refusal(f"{title} has plies 1 to {offer.field.ply_count}, from the wet face.")
    elif choice.ply and name not in (UTILISATION, *STRESSES):
        cure = f"Leave the ply out, or choose from: {', '.join((UTILISATION, *STRESSES))}."
        raise refusal(f"{name} is the same for every ply. {cure}")
    point = _point_on(offer.field, *probe) if probe and offer.field else None
    number = None if pattern is None else _pattern_number(offer, str(pattern).strip())
    if not is_stored(name, number):
        cure = f"Leave the pattern out, or choose from: {', '.join(OF_ANY_PATTERN)}."
        raise refusal(f"{name} is stored under one load pattern only. {cure}")
    return replace(choice, field=name, probe=point, pattern=number)


def _pattern_number(offer: PageOffer, word: str) -> int:
    names, title = offer.patterns, quoted(offer.title)
    if not names:
        raise refusal(f"{title} is no grillage, so it has no load patterns. Name a grillage.")
    if name := defined_name(word, names):
        return names.index(name) + 1
    if word in map(str, range(1, len(names) + 1)):
        return int(word)
    cure = f"Give a name, or a number from 1 to {len(names)}. {suggestion(word, names)}"
    raise refusal(f"{title} has no load pattern {quoted(word)}. {cure}")


def is_stored(name: str, pattern: int | None) -> bool:
    return pattern is None or name in OF_ANY_PATTERN or (pattern == 1 and name != BUCKLING)


def _point_on(field: ShellField, x: float, y: float) -> int:
    """The stored point nearest to (x, y), which must be within a cell of it."""
    if np.isfinite([x, y]).all():
        point = field.nearest(x, y)
        corners = field.plan[field.quads[(field.quads == point).any(axis=1)]]
        reach = np.linalg.norm(corners - field.plan[point], axis=-1).max()
        if np.linalg.norm(field.plan[point] - (x, y)) <= reach:
            return point
    low, high = field.plan.min(axis=0), field.plan.max(axis=0)
    raise refusal(
        f"the probe at ({x:g}, {y:g}) mm is not on the plating, which lies between {place(*low)} "
        f"and {place(*high)}, less any cut-outs."
    )
