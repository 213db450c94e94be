"""Builders' notation for a stack of plies, wet face first.

stack = term { "+" term }
term  = [ count "x" ] ( ply | "(" stack ")" [ count ] [ "s" | "so" ] ) [ angle ] [ "x" count ]
ply   = name [ thickness ] [ angle ] [ thickness ]
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Literal

from fem_bridge import limits
from fem_bridge.faults import quoted
from fem_bridge.reading.files.quantities import quantity

# An x that touches a name is a count only after a digit or a unit, so "QX850" is one name.
_ENDS_NAME = r"(?=$|[\s+,;/@)\]×*]|(?:(?<=\d)|(?<=\dmm))x\s*\d+\s*(?:$|[+,;/)\]]))"
_THICKNESS = r"((?:\d+[ -])?\d+/\d+|\d*[.,]?\d+)\s*(mm|cm|inch|in|m|\")" + _ENDS_NAME
# A code may be typed with a space, as in "CSM 450".
_CODE = r"[a-z-]+ \d+(?:\.\d+)?(?![\d.,]*\s*(?:mm|cm|in|m|\"|/\d))" + _ENDS_NAME
_CODE_WITH_UNIT = r"[a-z-]+ ?\d+(?:\.\d+)? ?(?:oz|gsm|g/m[2²]|g)" + _ENDS_NAME
_WORD = r"[^\s+,;/@()\[\]×*]+?" + _ENDS_NAME


@dataclass(frozen=True)
class TypedPly:
    """One ply as typed, before its material is looked up."""

    material: str
    angle_deg: float = 0.0
    thickness_mm: float | None = None
    own_angle_deg: float = field(default=0.0, compare=False)
    """The part of its angle that is typed on the ply itself, and not on a group."""
    warning: str = field(default="", compare=False)


@dataclass(frozen=True)
class _Term:
    layers: list[TypedPly]
    count_side: Literal["before", "after", ""]
    is_fabric: bool
    """Whether it may be half of a combination fabric: one name, with no thickness."""


def parse_stack(text: str, declared: Iterable[str] = ()) -> list[TypedPly]:
    """The plies of `text`. A `declared` name is read whole, whatever characters it holds."""
    if len(text) > limits.NOTATION_LETTERS:
        raise ValueError(
            f"longer than the limit of {limits.NOTATION_LETTERS} letters. Use repeats."
        )
    parser = _Parser(text.replace("−", "-").strip(), declared)
    layers = parser.stack(depth=0)
    if parser.rest:
        raise parser.error('"+" between plies, or a thickness with its unit, such as 20mm')
    return layers


def refuse_too_many(plies: int) -> None:
    if plies > limits.PLIES:
        raise ValueError(f"more than the limit of {limits.PLIES} plies. Check the counts.")


class _Parser:
    def __init__(self, text: str, declared: Iterable[str]) -> None:
        self.rest = text
        names = "|".join(map(re.escape, sorted(filter(None, declared), key=len, reverse=True)))
        self.declared = f"(?:{names}){_ENDS_NAME}" if names else "(?!)"

    def sees(self, pattern: str) -> re.Match[str] | None:
        return re.match(pattern, self.rest, re.IGNORECASE)

    def take(self, pattern: str) -> re.Match[str] | None:
        if match := self.sees(pattern):
            self.rest = self.rest[match.end() :].lstrip()
        return match

    def error(self, expected: str) -> ValueError:
        place = f"at {quoted(self.rest)}" if self.rest else "at its end"
        return ValueError(f"the stack cannot be read {place}. Expected {expected}.")

    def stack(self, depth: int) -> list[TypedPly]:
        if depth > limits.NESTED_BRACKETS:
            raise ValueError(
                f"brackets are nested beyond the limit of {limits.NESTED_BRACKETS}. Flatten them."
            )
        last = self.term(depth)
        layers = list(last.layers)
        while separator := self.take("[+,;/]"):
            term = self.term(depth)
            if separator[0] == "/" and (warning := _half_counted(last, term)):
                layers[-1] = replace(layers[-1], warning=warning)
            layers += term.layers
            last = term
            refuse_too_many(len(layers))
        return layers

    def term(self, depth: int) -> _Term:
        before = None if self.sees(self.declared) else self.take(r"(\d+)\s*[x×*]")
        if not self.sees(self.declared) and (bracket := self.take(r"[(\[]")):
            layers, is_fabric = self.group(bracket[0], depth), False
        else:
            layers = [self.ply()]
            is_fabric = layers[0].thickness_mm is None
        after = None if before else self.take(r"[x×*]\s*(\d+)")
        repeated = _repeated(layers, before or after)
        return _Term(repeated, "before" if before else "after" if after else "", is_fabric)

    def group(self, bracket: str, depth: int) -> list[TypedPly]:
        layers = self.stack(depth + 1)
        closing = ")" if bracket == "(" else "]"
        if not self.take(re.escape(closing)):
            raise self.error(f'"+" or "{closing}"')
        layers = _repeated(layers, self.take(r"(\d+)"))
        if mirror := self.take(r"(so|s)\b"):
            layers += layers[::-1] if mirror[1].lower() == "s" else layers[-2::-1]
        turn = self.angle()
        return [replace(layer, angle_deg=layer.angle_deg + turn) for layer in layers]

    def ply(self) -> TypedPly:
        name = next(
            filter(None, map(self.take, (self.declared, _CODE_WITH_UNIT, _CODE, _WORD))), None
        )
        if not name:
            raise self.error("a material, such as CSM450")
        thickness = self.thickness()
        angle = self.angle()
        return TypedPly(name[0], angle, thickness or self.thickness(), angle)

    def thickness(self) -> float | None:
        match = self.take(_THICKNESS)
        if not match:
            return None
        thickness = quantity(match[0], "mm")
        if thickness <= 0:
            raise ValueError(f"a ply is {quoted(match[0])} thick. Give more than 0.")
        return thickness

    def angle(self) -> float:
        if not self.take("@"):
            return 0.0
        match = self.take(r"([+-]?\d{1,3}(?:\.\d+)?)(?!\d)\s*(?:°|deg)?")
        if not match or self.sees(r"[/,]\s*[+-]?\d+\s*(?:$|[+/)\]°])"):
            raise self.error(
                "one angle, such as @45. A cloth such as DB600 or LT600 has both its directions "
                "already: leave the angle out. Write unidirectional fibre as two plies, such as "
                "UD300 @45 + UD300 @-45"
            )
        return float(match[1])


def _half_counted(first: _Term, second: _Term) -> str:
    """A slash parts two plies, but the trade also writes a combination fabric with one."""
    sides = first.count_side, second.count_side
    count = max(len(first.layers), len(second.layers))
    is_pair = first.is_fabric and second.is_fabric and count > 1
    if not is_pair or sides not in (("before", ""), ("", "after")):
        return ""
    one, other = first.layers[0].material, second.layers[0].material
    return (
        f"In {one}/{other} the count of {count} covers only {one if sides[0] else other}. Write "
        f"{count} x ({one}/{other}) for a combination fabric, or put + for the slash."
    )


def _repeated(layers: list[TypedPly], count: re.Match[str] | None) -> list[TypedPly]:
    times = int(count[1][:9]) if count else 1
    if times == 0:
        raise ValueError("a count of 0 would drop plies. Remove them, or give 1 or more.")
    refuse_too_many(times * len(layers))
    return layers * times
