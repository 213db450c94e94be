"""Numbers as people type them: with a unit, a decimal comma or grouped thousands."""

import re
import unicodedata

from fem_bridge.faults import quoted

_POUND_KG = 0.45359237
_GRAVITY = 9.80665
_POUND_N = _POUND_KG * _GRAVITY
_PSI_KPA = _POUND_N / 25.4**2 * 1000

# Each kind of quantity, with the size of its units in the first of them.
_KINDS: tuple[dict[str, float], ...] = (
    {"mm": 1, "cm": 10, "m": 1000, "in": 25.4, "ft": 304.8},
    {
        "kpa": 1,
        "pa": 1e-3,
        "mpa": 1e3,
        "gpa": 1e6,
        "bar": 100,
        "psi": _PSI_KPA,
        "ksi": 1e3 * _PSI_KPA,
        "n/mm2": 1e3,
        "kn/m2": 1,
    },
    {"kg": 1, "t": 1000, "lb": _POUND_KG},
    {"kn": 1, "m/s": 3600 / 1852, "km/h": 1 / 1.852, "mph": 1.609344 / 1.852},
    {"n": 1, "kn": 1000, "kgf": _GRAVITY, "lbf": _POUND_N},
    {"n/mm": 1, "kn/m": 1, "n/m": 1e-3, "lbf/in": _POUND_N / 25.4},
    {"kpa/m": 1, "psi/ft": _PSI_KPA / 0.3048},
    {
        "g/m2": 1,
        "kg/m2": 1000,
        "oz/yd2": _POUND_KG * 62.5 / 0.9144**2,
        "oz/ft2": _POUND_KG * 62.5 / 0.3048**2,
    },
    {"kg/m3": 1, "g/cm3": 1000, "lb/ft3": _POUND_KG / 0.3048**3},
    {"deg": 1},
    {"n/rad": 1, "kn/rad": 1000},
    {"": 1, "%": 0.01},
)
_SPELLINGS = {
    '"': "in", "′′": "in", "”": "in", "''": "in", "inch": "in", "inches": "in",
    "'": "ft", "′": "ft", "foot": "ft", "feet": "ft",
    "metre": "m", "metres": "m", "meter": "m", "meters": "m",
    "°": "deg", "degree": "deg", "degrees": "deg",
    "kt": "kn", "kts": "kn", "knot": "kn", "knots": "kn",
    "lbs": "lb", "gsm": "g/m2", "pcf": "lb/ft3", "-": "",
    # A moment per length is a force.
    **{f"n{dot}{per}": "n" for dot in ("", "·", ".") for per in ("mm/mm", "m/m")},
    **{f"kn{dot}m/m": "kn" for dot in ("", "·", ".")},
}  # fmt: skip
_KEY_ENDINGS = (
    "kpa_m", "n_mm", "n_rad", "g_m2", "kg_m3", "mm", "m", "kpa", "mpa", "kg", "kn", "n", "deg",
)  # fmt: skip

_QUANTITY = re.compile(r"([+-]?) ?([.,]?\d(?:[\d.,]|[ '’](?=\d{3}))*)(e[+-]?\d{1,3})? ?(\D.*)?")
_FRACTION = re.compile(r"(?:(\d{1,6})[ -])?(\d{1,3})/([1-9]\d{0,2}) ?(\D.*)")
_GROUPED = r"[1-9]\d{{0,2}}(?:{0}\d{{3}})+"


def split_key(key: str) -> tuple[str, str]:
    """A key's stem and the unit that its name carries: "b_mm" gives ("b", "mm")."""
    for ending in _KEY_ENDINGS:
        if key.endswith(f"_{ending}"):
            return key.removesuffix(f"_{ending}"), ending.replace("_", "/")
    return key, ""


def unit_name(typed: str) -> str:
    name = re.sub(r"[\s^]|\.$", "", unicodedata.normalize("NFKC", typed).casefold())
    return _SPELLINGS.get(name, name)


def unit_factor(typed: str, unit: str) -> float:
    """How many of `unit` make one `typed` unit."""
    kind = next(kind for kind in _KINDS if unit in kind)
    name = unit_name(typed)
    if name not in kind:
        cure = f"Use one of: {', '.join(kind)}." if unit else "Give a plain number."
        raise ValueError(f"{quoted(typed)} is not a unit that fits here. {cure}")
    return kind[name] / kind[unit]


def is_unit(typed: str, unit: str) -> bool:
    """Whether `typed`, with or without brackets, is a unit of the same kind as `unit`."""
    try:
        unit_factor(typed.strip("()[]"), unit)
    except ValueError:
        return False
    return True


def typed_unit(text: str) -> str | None:
    """What follows the number in `text`: empty if nothing does, and None if it is no number."""
    plain = _plain(text)
    match = _FRACTION.fullmatch(plain) or _QUANTITY.fullmatch(plain)
    return (match[4] or "") if match else None


def quantity(text: str, unit: str, *, bare_unit: str | None = "", decimal_mark: str = ".") -> float:
    """The value of `text` in `unit`.

    A number typed without a unit is in `bare_unit`, or in `unit` if that is empty, and is refused
    if that is None. `decimal_mark` is the mark that the file is known to use, or empty.
    """
    plain = _plain(text)
    if fraction := _FRACTION.fullmatch(plain):
        whole, above, below, typed = fraction.groups()
        value = int(whole or 0) + int(above) / int(below)
    elif match := _QUANTITY.fullmatch(plain):
        sign, digits, exponent, typed = match.groups("")
        value = float(sign + _digits(digits, decimal_mark) + exponent)
    else:
        raise ValueError(f"{quoted(text)} is not a number. Write one such as 450 or 0.45.")
    if not typed and bare_unit is None:
        raise ValueError(f'{quoted(text)} has no unit. Add one, as in "{plain} {unit}".')
    factor = unit_factor(typed or bare_unit or unit, unit)
    # Rounding drops the binary noise, so that "0.45 m" is exactly 450.
    return value if factor == 1 else float(f"{value * factor:.14g}")


def proven_decimal_mark(text: str) -> str:
    """The decimal mark that this number can only be using, or empty if it shows none."""
    match = _QUANTITY.fullmatch(_plain(text))
    marks = re.findall("[.,]", match[2]) if match else []
    if not match or not marks or re.fullmatch(_GROUPED.format(f"[{marks[-1]}]"), match[2]):
        return ""
    return str(marks[-1])


def _plain(text: str) -> str:
    spaced = re.sub("([¼-¾⅐-⅞])", r" \1", text[:100])
    plain = unicodedata.normalize("NFKC", spaced).translate(str.maketrans("−–⁄", "--/"))
    return " ".join(plain.casefold().split())


def _digits(typed: str, decimal_mark: str) -> str:
    """The number with a decimal point and no grouping."""
    if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", typed) and typed[-4] != decimal_mark:
        whole, mark, rest = typed[:-4], typed[-4], typed[-3:]
        raise ValueError(
            f"{quoted(typed)} is ambiguous: it may be {whole}{rest} or {whole}.{rest}. "
            f"Write {whole}{rest}, or {whole}{mark}{rest}0 for the decimal."
        )
    if re.fullmatch(r"\d*[.,]?\d*", typed):
        return typed.replace(",", ".")
    for grouping in " '’,.":
        whole = _GROUPED.format(f"[{grouping}]")
        if re.fullmatch(rf"{whole}(?:(?![{grouping}])[.,]\d+)?", typed):
            return typed.replace(grouping, "").replace(",", ".")
    raise ValueError(f"{quoted(typed)} is not a number. Write one such as 450 or 0.45.")
