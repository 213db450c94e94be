"""What a spreadsheet's number format adds to a number: a unit, or a scale (ECMA-376, 18.8.31)."""

import operator
import re
from dataclasses import dataclass
from functools import lru_cache

from fem_bridge.faults import quoted
from fem_bridge.reading.files.quantities import is_unit, unit_factor, unit_name

_TOKEN = re.compile(r'"[^"]*"?|[\\_*].|\[[^\]]*\]|general|e[+-]|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)\s*(-?\d*\.?\d+)\]")
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_DIGITS = ("0", "#", "?", "@", "general")
_ORNAMENTS = " \xa0\u202f()[]+±~≈Øø⌀"


@dataclass(frozen=True)
class Shown:
    """`value` is None unless `words` are a unit."""

    value: float | None = None
    words: str = ""


@dataclass(frozen=True)
class _Branch:
    """One of a format's parts between semicolons."""

    condition: tuple[str, float] | None
    is_for_text: bool
    has_digits: bool
    words: str = ""
    has_minus: bool = False
    thousands: int = 0
    percents: int = 0
    is_split: bool = False
    """Whether text stands among the digits, as when 1200 is shown as 1.200."""


def as_shown(figure: float, code: str, unit: str, is_text: bool = False) -> Shown:
    """The value in `unit` that the format `code` shows for `figure`.

    Raises ValueError if what is shown is another number, and no unit says which is meant.
    """
    branch = _branch_for(figure, _branches(code), is_text)
    if branch is None or figure == 0:
        return Shown()
    is_misleading = not branch.has_digits or branch.is_split or (branch.has_minus and figure > 0)
    has_unit = bool(branch.words) and is_unit(branch.words, unit)
    # A share that is shown in per cent keeps its value.
    is_scaled = (branch.thousands and not has_unit) or (branch.percents and unit)
    if is_misleading or is_scaled:
        raise ValueError(
            f"this cell holds {figure:g}, and its number format, {quoted(code)}, shows something "
            "else. Set the format to General, and check the value."
        )
    if has_unit:
        value = figure / 1000**branch.thousands * unit_factor(branch.words, unit)
        return Shown(float(f"{value:.14g}"), _spelt_out(branch.words))
    # Words beside a plain number, as in "4 off", cannot change it.
    return Shown(None, branch.words if unit else "")


def _spelt_out(unit: str) -> str:
    """A mark such as " cannot stand in a sentence."""
    return {"in": "inches", "ft": "feet"}.get(unit_name(unit), unit)


def _branch_for(figure: float, branches: tuple[_Branch, ...], is_text: bool) -> _Branch | None:
    if is_text:
        return next((each for each in branches if each.is_for_text), None)
    numeric = [each for each in branches[:3] if not each.is_for_text] or list(branches)
    for index, branch in enumerate(numeric):
        if branch.condition:
            sign, bound = branch.condition
            applies = _COMPARISONS[sign](figure, bound)
        else:
            applies = index == len(numeric) - 1 or (figure >= 0, figure < 0)[index]
        if applies:
            return branch
    return None


@lru_cache(maxsize=256)
def _branches(code: str) -> tuple[_Branch, ...]:
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(code):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    return tuple(map(_branch, parts))


def _branch(tokens: list[str]) -> _Branch:
    test = next(filter(None, map(_CONDITION.fullmatch, tokens)), None)
    condition = (test[1], float(test[2])) if test else None
    digits = [at for at, token in enumerate(tokens) if token.lower() in _DIGITS]
    if not digits:
        return _Branch(condition, False, False)
    first, end = digits[0], digits[-1] + 1
    # A last point, the commas that scale, and a fraction's fixed denominator are of the number.
    while end < len(tokens) and re.fullmatch(r"[.,/\d]", tokens[end]):
        end += 1
    first -= tokens[first - 1 : first] == ["."]
    number = "".join("0" if token.lower() in _DIGITS else token for token in tokens[first:end])
    scaling = re.search(r"0(,*)(?:\.0*(,*))?$", number)
    ungrouped = re.sub(r"""(?:\\?[ \xa0\u202f'’]|"[ '’]")(?=000)""", "", number)
    fraction = r"""(?:\\ |" "| |\\-|-)?0+\\?/\d+"""
    before, after = ("".join(map(_literal, side)) for side in (tokens[:first], tokens[end:]))
    return _Branch(
        condition,
        is_for_text="@" in tokens,
        has_digits=True,
        words=f"{before.strip(f'{_ORNAMENTS}-−')} {after.strip(_ORNAMENTS)}".strip(" -"),
        has_minus=bool(re.search("[-−]", before)),
        thousands=len("".join(scaling.groups(""))) if scaling else 0,
        percents=tokens.count("%"),
        is_split=not re.fullmatch(rf"[0.,]*(?:[eE][+-]0+|{fraction})?", ungrouped),
    )


def _literal(token: str) -> str:
    """The text that a token outside the number prints."""
    if token.startswith("["):
        return token[2:-1].partition("-")[0] if token.startswith("[$") else ""
    if token.startswith('"'):
        return token.strip('"')
    return "" if token[0] in "_*%" else token[-1]
