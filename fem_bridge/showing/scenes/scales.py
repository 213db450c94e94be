"""Colour scales: perceptually uniform maps in bands, with a colour of its own for a miss."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib import colormaps
from numpy.typing import NDArray

from analytic.figures import round_steps, short
from fem_bridge.palette import ABSENT, MISS, MUTED, VERDICT_COLOURS, Colour

_BANDS = 20


@dataclass(frozen=True)
class Scale:
    """Equal bands of `colours` from `low` to `high`. `limit` is the value that is marked."""

    title: str
    low: float
    high: float
    colours: tuple[Colour, ...]
    ticks: tuple[tuple[float, str], ...]
    limit: float | None = None
    absent: Colour = ABSENT

    @property
    def table(self) -> tuple[Colour, ...]:
        """The bands, with one more for what lies below and one for what lies above."""
        below = MISS if self.limit == self.low else self.colours[0]
        above = MISS if self.limit == self.high else self.colours[-1]
        return below, *self.colours, above

    @property
    def band(self) -> float:
        return (self.high - self.low) / len(self.colours)

    def colour(self, value: float) -> Colour:
        if np.isnan(value):
            return self.absent
        if not self.low <= value <= self.high:
            return self.table[0 if value < self.low else -1]
        return self.colours[min(int((value - self.low) / self.band), len(self.colours) - 1)]


def _bands(name: str, count: int) -> tuple[Colour, ...]:
    colours = colormaps[name]((np.arange(count) + 0.5) / count, bytes=True)
    return tuple(f"#{red:02x}{green:02x}{blue:02x}" for red, green, blue, _ in colours)


def utilisation_scale(title: str) -> Scale:
    """The same for every panel, so that pictures can be compared."""
    ticks = tuple((n / 5, f"{n / 5:.1f}") for n in range(6))
    return Scale(title, 0.0, 1.0, _bands("viridis", _BANDS), ticks, limit=1.0)


def compliance_scale(title: str) -> Scale:
    ticks = ((1.0, "1.0"), (2.0, "2"), (3.0, "3"), (4.0, "4"), (5.0, "≥ 5"))
    return Scale(title, 1.0, 5.0, _bands("viridis_r", _BANDS), ticks, limit=1.0)


def motion_scale(title: str) -> Scale:
    """Pale where nothing moves, since most of a grillage stands still when it buckles."""
    ticks = tuple((n / 5, short(n / 5)) for n in range(6))
    return Scale(title, 0.0, 1.0, _bands("magma_r", _BANDS), ticks)


def verdict_scale(title: str) -> Scale:
    ticks = tuple((float(n), verdict) for n, verdict in enumerate(VERDICT_COLOURS))
    return Scale(title, -0.5, len(ticks) - 0.5, tuple(VERDICT_COLOURS.values()), ticks)


def ply_scale(title: str, plies: int, has_wrinkling: bool) -> Scale:
    """0 stands for the wrinkling of a whole skin."""
    numbers = range(0 if has_wrinkling else 1, plies + 1)
    ticks = tuple((float(n), str(n or "W")) for n in numbers[:: 1 + len(numbers) // 16])
    title += " (W: skin wrinkling)" if has_wrinkling else ""
    return Scale(title, numbers[0] - 0.5, plies + 0.5, _bands("plasma", len(numbers)), ticks)


def value_scale(title: str, values: NDArray[Any], is_signed: bool = False) -> Scale:
    """Diverging about zero if `is_signed`, or where the values take both signs in earnest."""
    finite = values[np.isfinite(values)]
    low, high = float(finite.min(initial=0.0)), float(finite.max(initial=0.0))
    size = max(-low, high)
    if is_signed or min(-low, high) > size / _BANDS:
        half = round_steps(0.0, size, 3)
        steps, name = [-step for step in half[:0:-1]] + half, "coolwarm"
    elif high >= -low:
        steps, name = round_steps(0.0, high, 6), "cividis"
    else:
        steps, name = round_steps(low, 0.0, 6), "cividis_r"
    count = (len(steps) - 1) * round(_BANDS / (len(steps) - 1))
    ticks = tuple((step, short(step)) for step in steps)
    absent = MUTED if name == "coolwarm" else ABSENT  # That map's zero is a light grey.
    return Scale(title, steps[0], steps[-1], _bands(name, count), ticks, absent=absent)
