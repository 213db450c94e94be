"""Numbers as a reader sees them. Rounding never turns a miss into a pass."""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal

NOTHING = "–"
_LARGEST_FACTOR = 99
_ANY_FLOAT = Context(prec=320)
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def factor(value: float | None) -> str:
    """A compliance factor, rounded down."""
    if value is None or math.isnan(value):
        return NOTHING
    return f"> {_LARGEST_FACTOR}" if value > _LARGEST_FACTOR else _hundredths(value, ROUND_FLOOR)


def rounded_down(value: float | None) -> str:
    """A compliance factor within a sentence."""
    if value is None or not math.isfinite(value):
        return "no limit"
    return _hundredths(value, ROUND_FLOOR)


def utilisation(value: float | None) -> str:
    """Demand over capacity, rounded up."""
    if value is None or not math.isfinite(value):
        return NOTHING
    return figure(value) if value > _LARGEST_FACTOR else _hundredths(value, ROUND_CEILING)


def _hundredths(value: float, rounding: str) -> str:
    return str(Decimal(repr(float(value))).quantize(Decimal("0.01"), rounding, _ANY_FLOAT))


def figure(value: float | None, digits: int = 3) -> str:
    """`digits` significant figures, or all those of a whole number, with a true minus sign."""
    if value is None or not math.isfinite(value):
        return NOTHING
    size = abs(value)
    if size < 1e-9:
        return "0"
    if not 1e-4 <= size < 1e6:
        mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
        text = f"{mantissa}×10{str(int(exponent)).translate(_SUPERSCRIPTS)}"
    else:
        leading = math.floor(math.log10(float(f"{size:.{digits}g}")))
        places = max(digits - 1 - leading, 0)
        text = f"{value:{',' if leading > 3 else ''}.{places}f}".replace(",", "\u202f")
    return text.replace("-", "−")


def short(value: float | None, digits: int = 4) -> str:
    """A figure without trailing zeros, as for a size that was typed."""
    text = figure(value, digits)
    return text.rstrip("0").rstrip(".") if "." in text and "×" not in text else text


def percent(share: float | None) -> str:
    """An error, which is never shown as nothing."""
    if share is None:
        return NOTHING
    return "< 0.001 %" if abs(share) < 1e-5 else f"{figure(100 * share, 2)} %"


def fixed(value: float | None, places: int = 2) -> str:
    """For a column whose points line up, and in which rounding noise reads as zero."""
    return NOTHING if value is None else decimals(value, places).replace("-", "−")


def decimals(value: float | None, places: int = 1) -> str:
    """For a terminal, in ASCII."""
    return "-" if value is None else f"{value:z.{places}f}"


def significant(value: float | str | None) -> str:
    """For a terminal, in ASCII."""
    return "-" if value is None else value if isinstance(value, str) else f"{value:.4g}"


def round_steps(low: float, high: float, most: int = 5) -> list[float]:
    """Evenly spaced round numbers that cover `low` to `high` in about `most` steps."""
    if not high - low > 1e-12:
        low, high = min(low, 0.0), max(high, 0.0)
        high = high if high - low > 1e-12 else 1.0
    rough = (high - low) / most
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(n * power for n in (1, 2, 2.5, 5, 10) if n * power >= rough * (1 - 1e-9))
    first, last = math.floor(low / step + 1e-6), math.ceil(high / step - 1e-6)
    return [n * step for n in range(first, last + 1)]
