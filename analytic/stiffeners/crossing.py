"""The spans that the closed form gives to stiffeners which cross."""

from analytic.rules import CLASS_GUIDANCE, derived, shared

_CROSSING = shared(
    "crossing-stiffeners",
    "crossing stiffeners",
    "One twice as deep supports the other; else 60 % of the grid across, and 150 % of a bay along",
)
_READING = derived(
    "crossing-limits",
    "spans of crossing stiffeners",
    "No less than the distance between crossings, and on a square grid the longer of the two",
    f"The rule, in {CLASS_GUIDANCE}, is for an oblong grid at even spacing",
)


def supports(depth_mm: float, other_depth_mm: float, edition: int) -> bool:
    """Whether a stiffener is a support for the other, which it crosses."""
    _CROSSING.use(edition)
    return depth_mm >= 2 * other_depth_mm


def shared_span(between_mm: float, own_mm: float, other_mm: float, edition: int) -> float:
    """l_u among stiffeners of similar depth, of which neither supports the other.

    `between_mm` is from one crossing to the next. `own_mm` and `other_mm` are the lengths of this
    stiffener, and of those across it, between real supports.
    """
    _CROSSING.use(edition)
    _READING.use()
    across, along = 0.6 * own_mm, min(1.5 * between_mm, own_mm)
    if abs(own_mm / other_mm - 1) < 1e-6:
        return max(across, along)
    return max(across, between_mm) if own_mm < other_mm else along
