"""What all tables of a project share: their value types, and faults worded as sentences."""

import contextlib
import math
import numbers
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from typing import Annotated, Any, ClassVar, Self, TypeVar

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    TypeAdapter,
    ValidationError,
    ValidationInfo,
    ValidatorFunctionWrapHandler,
    model_validator,
)
from pydantic_core import ErrorDetails, InitErrorDetails, PydanticCustomError

from fem_bridge import limits
from fem_bridge.faults import AlreadyReported, Fault, ProjectError, quoted, suggestion
from fem_bridge.reading.files.documents import RawTable
from fem_bridge.reading.files.quantities import quantity, split_key
from fem_bridge.reading.files.tables import Entry

Parsed = TypeVar("Parsed")

# Nothing on a boat comes near this in our units, and far beyond it arithmetic overflows.
_LARGEST = 1e12
# In TOML these fall into whichever table is open where they are typed.
_TOP_KEYS = ("format", "edition", "panel_table", "stiffener_table")
# What a spreadsheet writes for true and false in other languages.
_TRUTHS = {
    "wahr": True,
    "vrai": True,
    "waar": True,
    "falsch": False,
    "faux": False,
    "onwaar": False,
}


def read_number(
    value: Any, key: str, least: float = -_LARGEST, most: float = _LARGEST, cure: str = ""
) -> float:
    """A number in the unit that `key` names. Text may bring a unit of its own."""
    if isinstance(value, str):
        value = quantity(value, split_key(key)[1])
    if isinstance(value, bool) or not isinstance(value, numbers.Real) or value != value:
        raise ValueError(f"{quoted(value)} is not a number. Write one such as 450 or 0.45.")
    try:
        number = float(value)
    except OverflowError:  # A whole number can be too large for a float.
        number = -math.inf if value < 0 else math.inf
    advice = cure or "Check the value and its unit."
    if number <= 0 < least:
        raise ValueError(f"must be more than 0, not {number:g}. {advice}")
    if number < least:
        raise ValueError(f"must be at least {least:g}, not {number:g}. {advice}")
    if number > most:
        raise ValueError(f"must be at most {most:g}, not {number:g}. {advice}")
    return number


def within(least: float = -_LARGEST, most: float = _LARGEST, cure: str = "") -> BeforeValidator:
    """Marks a key as a number in a range."""

    def read(value: object, info: ValidationInfo) -> float:
        return read_number(value, info.field_name or "", least, most, cure)

    accepted = Annotated[float, Field(ge=least, le=most)] | str
    return BeforeValidator(read, json_schema_input_type=accepted)


def one_of(choices: Iterable[str], later: Iterable[str] = ()) -> BeforeValidator:
    """Marks a word from `choices`, in any letter case. Words of `later` are refused as such."""
    known = {_spelling(choice): str(choice) for choice in choices}

    def read(value: object) -> str:
        if _spelling(value) in known:
            return known[_spelling(value)]
        problem = "is not supported yet" if _spelling(value) in later else "is not known"
        raise ValueError(f"{quoted(value)} {problem}. {suggestion(str(value), known.values())}")

    accepted = Annotated[str, Field(json_schema_extra={"enum": list(known.values())})]
    return BeforeValidator(read, json_schema_input_type=accepted)


def _spelling(word: object) -> str:
    return re.sub(r"[\s_-]+", "-", unicodedata.normalize("NFKC", str(word)).strip().casefold())


def _name(value: object) -> object:
    is_number = isinstance(value, int) and not isinstance(value, bool)
    return str(value) if is_number else value


def _flag(value: object) -> object:
    return _TRUTHS.get(value.casefold(), value) if isinstance(value, str) else value


Number = Annotated[float, within()]
Positive = Annotated[float, within(1e-6)]
Whole = Annotated[int, within()]
Length = Annotated[float, within(-50_000, 50_000)]
Angle = Annotated[float, within(-360, 360)]
Flag = Annotated[bool, BeforeValidator(_flag)]
Name = Annotated[str, Field(min_length=1, max_length=limits.NAME_LETTERS), BeforeValidator(_name)]
LaminateName = Annotated[
    str, Field(min_length=1, max_length=limits.NOTATION_LETTERS), BeforeValidator(_name)
]


class Keys(BaseModel):
    """A table of a project. A subclass states its rules across keys by raising ValueError."""

    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        str_strip_whitespace=True,
        use_attribute_docstrings=True,
        defer_build=True,
    )
    later_keys: ClassVar[tuple[str, ...]] = ()
    """Keys that are reserved, and so refused without a suggestion."""

    @model_validator(mode="wrap")
    @classmethod
    def _word_faults(cls, data: Any, handler: ValidatorFunctionWrapHandler) -> Self:
        if isinstance(data, Mapping):
            data = {key: value for key, value in data.items() if value is not None}
        try:
            keys: Self = handler(data)
        except ValidationError as error:
            details = [
                InitErrorDetails(
                    type=PydanticCustomError("worded", "{text}", {"text": cls._sentence(detail)}),
                    loc=detail["loc"],
                    input=detail["input"],
                )
                for detail in error.errors()
            ]
            raise ValidationError.from_exception_data(cls.__name__, details) from None
        return keys

    @classmethod
    def _sentence(cls, detail: ErrorDetails) -> str:
        if detail["type"] != "extra_forbidden":
            return _sentence(detail)
        key = str(detail["loc"][-1])
        if key in cls.later_keys:
            return "this key is not supported yet. Remove it."
        if key in _TOP_KEYS:
            return "this key belongs to the whole project. Move it above the first [table]."
        known = (field.alias or name for name, field in cls.model_fields.items())
        return f"unknown key. {suggestion(key, known)}"

    def given(self, *keys: str) -> list[str]:
        """Those of `keys` that have a value."""
        return [key for key in keys if getattr(self, key) is not None]

    def stated(self, leaving: Iterable[str] = ()) -> RawTable:
        """The keys that have a value, but for those of `leaving`."""
        return {key: value for key, value in self if value is not None and key not in leaving}


_SENTENCES = {
    "missing": "a value is required. Add it.",
    "bool_parsing": "{input} is neither true nor false. Write one of those.",
    "bool_type": "{input} is neither true nor false. Write one of those.",
    "int_from_float": "{input} is not a whole number. Round it.",
    "greater_than_equal": "must be at least {ge}, not {input}. Check the value.",
    "less_than_equal": "must be at most {le}, not {input}. Check the value.",
    "string_type": "{input} is not text. Put it in quotes.",
    "string_unicode": "this holds a damaged character. Type it again.",
    "string_too_short": "this is empty. Fill it in.",
    "string_too_long": "longer than the limit of {max_length} letters. Shorten it.",
    "list_type": "{input} is not a list. Write it between [ and ].",
    "tuple_type": "{input} is not a point. Write it as [x, y].",
    "dict_type": "{input} is not a table. Write it as {{ key = value, ... }}.",
    "model_type": "{input} is not a table. Write it as {{ key = value, ... }}.",
    "too_short": "has {actual_length} entries and needs at least {min_length}. Add the rest.",
    "too_long": "has more than the limit of {max_length} entries. Remove some.",
}


def _sentence(detail: ErrorDetails) -> str:
    context = detail.get("ctx", {})
    if detail["type"] == "value_error":
        return str(context["error"])
    if wording := _SENTENCES.get(detail["type"]):
        return wording.format(input=quoted(detail["input"]), **context)
    return detail["msg"]


def by_kind(kinds: Mapping[str, type[Keys]], later: Iterable[str] = ()) -> BeforeValidator:
    """Marks a union of tables, of which the key `kind` picks one."""
    read_kind: TypeAdapter[str] = TypeAdapter(Annotated[str, one_of(kinds, later)])

    def read(value: object) -> Keys:
        if not isinstance(value, Mapping) or "kind" not in value:
            raise ValueError(f"this needs a table with a kind, one of: {', '.join(kinds)}.")
        try:
            kind = read_kind.validate_python(value["kind"])
        except ValidationError as error:
            raise ValueError(f"the kind {_sentence(error.errors()[0])}") from None
        return kinds[kind].model_validate({**value, "kind": kind})

    return BeforeValidator(read)


def problems(error: ValidationError) -> list[tuple[str, str]]:
    """Each fault's dotted key and its sentence. Lists are counted from 1, as people count."""
    found = []
    for detail in error.errors():
        steps = (f"[{s + 1}]" if isinstance(s, int) else f".{s}" for s in detail["loc"])
        found.append(("".join(steps).removeprefix("."), _sentence(detail)))
    return found


def parse(adapter: TypeAdapter[Parsed], entry: Entry, faults: list[Fault]) -> Parsed | None:
    """The entry as its keys, or None after adding all that is wrong with it to `faults`."""
    try:
        parsed = adapter.validate_python(entry.values)
    except ValidationError as error:
        for key, sentence in problems(error):
            follows_from_a_bad_cell = entry.unreadable and key in {"", *entry.unreadable}
            if not follows_from_a_bad_cell:
                faults.append(entry.fault(key, sentence))
        return None
    return None if entry.unreadable else parsed


@contextlib.contextmanager
def blaming(entry: Entry, faults: list[Fault], key: str = "") -> Iterator[None]:
    """End the block at bad input, and add each line of its message to `faults`."""
    try:
        yield
    except AlreadyReported:
        pass
    except ProjectError as error:
        faults.extend(error.faults)
    except ValidationError as error:
        faults.extend(entry.fault(*problem) for problem in problems(error))
    except ValueError as error:
        faults.extend(entry.fault(key, line) for line in str(error).splitlines() or [repr(error)])
