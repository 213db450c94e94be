"""When the hull as a girder needs a check of its own, which part 5 does not give."""

from dataclasses import dataclass
from math import sqrt

from analytic.craft import Craft
from analytic.rules import Rule, derived, shared

MOST_SLENDERNESS = 12.0
MOST_SPEED_RATIO = 6.0
LARGE_OPENING = 0.25
"""Of the hull in plan."""
_NO_DECK = 0.9

_NEED = shared(
    "hull-girder",
    "hull girder",
    "A check is due if L_H/D > 12, with large deck openings, or with transverse framing and "
    "V/√L_WL > 6 or large rig loads",
)
_READING = derived(
    "hull-girder-terms",
    "when the hull girder needs a check",
    "Openings are large from a quarter of the plan; any rig's loads are; framing is transverse if "
    "most of the shell spans fore and aft",
    "The class guidance puts no figure to these terms",
)


@dataclass(frozen=True)
class GirderNeed:
    """`reasons` are clauses. There are none if no check is due."""

    reasons: tuple[str, ...]
    rules: tuple[Rule, ...]


def girder_need(
    craft: Craft,
    edition: int,
    depth_m: float | None = None,
    open_share: float = 0.0,
    is_transverse: bool | None = None,
) -> GirderNeed:
    """`depth_m` is from keel to sheer amidships, and by default the craft's own.

    `open_share` of the hull in plan has no deck. `is_transverse` is None if nothing shows it.
    """
    if depth_m is None and craft.freeboard_m and craft.canoe_draught_m:
        depth_m = craft.freeboard_m + craft.canoe_draught_m
    stated, read = [], []
    if depth_m and (slenderness := craft.hull_length_m / depth_m) > MOST_SLENDERNESS:
        stated.append(f"the hull is {slenderness:.1f} times as long as it is deep")
    if open_share > _NO_DECK:
        stated.append("the hull's file has no deck")
    elif open_share > LARGE_OPENING:
        read.append(f"{open_share:.0%} of the deck is open")
    ratio = (craft.speed_kn or 0.0) / sqrt(craft.waterline_length_m)
    if ratio > MOST_SPEED_RATIO and is_transverse:
        read.append(f"it is framed transversely, and V/√L_WL is {ratio:.1f}")
    elif ratio > MOST_SPEED_RATIO and is_transverse is None:
        stated.append(f"V/√L_WL is {ratio:.1f}, unless it is framed longitudinally")
    if craft.type == "sail" and is_transverse:
        read.append("it is framed transversely, and carries a rig")
    rules = (_NEED.use(edition), *([_READING.use()] if read else []))
    return GirderNeed((*stated, *read), rules)
