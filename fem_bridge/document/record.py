"""Typed, read-only views of JSON tables. A subclass's annotations are its keys."""

import copy
import math
from collections.abc import Iterator, Mapping
from functools import cache
from inspect import get_annotations
from typing import (
    TYPE_CHECKING,
    Any,
    ClassVar,
    TypeVar,
    dataclass_transform,
    get_args,
    get_origin,
)

from fem_bridge.faults import quoted, suggestion

__all__ = [
    "ABSENT",
    "Json",
    "Record",
    "Table",
    "amended",
    "data_of",
    "keys_of",
    "recorded",
    "viewed_as",
]

Json = dict[str, "Json"] | list["Json"] | str | float | None
V = TypeVar("V")
R = TypeVar("R", bound="Record")

ABSENT: Any = object()
"""Marks a key that a table may lack, and leaves it out. Test for one with `"key" in record`."""


class _View(Mapping[str, V]):
    """The data stays as JSON has it, so keys of earlier and later releases come through whole."""

    __slots__ = ("_data", "_kind")

    def __init__(self, data: dict[str, Json]) -> None:
        self._data = data
        self._kind: Any = None

    def _kind_of(self, key: str) -> Any:
        return self._kind

    def __getitem__(self, key: str) -> V:
        value: V = _viewed(self._data[key], self._kind_of(key))
        return value

    def __contains__(self, key: object) -> bool:
        return key in self._data

    def __iter__(self) -> Iterator[str]:
        return iter(self._data)

    def __len__(self) -> int:
        return len(self._data)

    def __eq__(self, other: object) -> bool:
        return self._data == other._data if isinstance(other, _View) else super().__eq__(other)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._data]

    def __repr__(self) -> str:
        return repr(self._data)

    def to_dict(self) -> dict[str, Any]:
        """A copy in the plain types of JSON."""
        return copy.deepcopy(self._data)

    if not TYPE_CHECKING:  # If it saw these, a type checker would accept any name.

        def __getattr__(self, key):
            if key.startswith("_"):
                raise AttributeError(key)
            if key not in self._data:
                reason = self._data.get("reason") or suggestion(key, self._data)
                raise AttributeError(f"There is no {quoted(key)} here. {reason}")
            return self[key]

        def __setattr__(self, key, value):
            if key[:1] != "_" and key in self._data and not hasattr(type(self), key):
                raise AttributeError(f"Results are read-only, so {quoted(key)} cannot be set.")
            object.__setattr__(self, key, value)


class Table(_View[V]):
    """Values of one type under names that vary, read as `table.name` or `table["name"]`."""

    __slots__ = ()

    def __init__(self, values: Mapping[str, V]) -> None:
        super().__init__({name: _plain(value, None) for name, value in values.items()})
        self._kind = next((type(v) for v in values.values() if isinstance(v, Record)), None)

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> V: ...


@dataclass_transform(kw_only_default=True, frozen_default=True, eq_default=False)
class Record(_View[Any]):
    """Read as `record.key` or `record["key"]`. A number that is not finite becomes None."""

    __slots__ = ()
    _hints: ClassVar[dict[str, Any]] = {}
    _kinds: ClassVar[dict[str, Any]] = {}
    _optional: ClassVar[frozenset[str]] = frozenset()

    def __init_subclass__(cls) -> None:
        optional = {key for key, value in vars(cls).items() if value is ABSENT}
        for key in optional:
            delattr(cls, key)
        cls._optional = frozenset(optional).union(*(getattr(b, "_optional", ()) for b in cls.mro()))
        hints = (each for base in cls.mro()[::-1] for each in get_annotations(base).items())
        cls._hints = {key: hint for key, hint in hints if not key.startswith("_")}
        cls._kinds = {key: _kind_in(hint) for key, hint in cls._hints.items()}

    def __init__(self, **values: object) -> None:
        given = {key: value for key, value in values.items() if value is not ABSENT}
        if odd := (given.keys() ^ self._hints.keys()) - self._optional:
            raise TypeError(f"{type(self).__name__} has unknown or missing keys: {sorted(odd)}")
        super().__init__({key: _plain(value, self._kinds[key]) for key, value in given.items()})

    def _kind_of(self, key: str) -> Any:
        return self._kinds.get(key)


def keys_of(kind: type[Record]) -> Iterator[tuple[str, Any, bool]]:
    """Each key, its type, and whether it is always there."""
    return ((key, hint, key not in kind._optional) for key, hint in kind._hints.items())


def recorded(kind: type[R], source: object, /, **others: object) -> R:
    """A record of `source`'s attributes that have its keys' names, and of the `others`."""
    values = {key: getattr(source, key, ABSENT) for key in kind._hints}
    return kind(**values | others)


def viewed_as(kind: type[R], data: Record | dict[str, Json]) -> R:
    """Data that was stored, taken on trust and without a copy."""
    record: R = _viewed(data._data if isinstance(data, Record) else data, kind)
    return record


def data_of(record: Record) -> dict[str, Json]:
    """The record's own data, without the cost of a copy. Do not change it."""
    return record._data


if TYPE_CHECKING:  # Under this name, the keys and their types are checked.
    from dataclasses import replace as amended
else:

    def amended(record, /, **changes):
        """A copy of the record with other values for some keys."""
        new = {key: _plain(value, record._kinds[key]) for key, value in changes.items()}
        return viewed_as(type(record), record._data | new)


def _kind_in(hint: Any) -> Any:
    """The record or table that a type holds, within any tuples and beside any None."""
    if get_origin(hint) is Table or (isinstance(hint, type) and issubclass(hint, Record)):
        return hint
    return next(filter(None, map(_kind_in, get_args(hint))), None)


@cache
def _parts(kind: Any) -> tuple[Any, Any]:
    """The class that views a kind and, for a table, the kind of its values."""
    return get_origin(kind) or kind or Table, next(map(_kind_in, get_args(kind)), None)


def _viewed(value: Json, kind: Any) -> Any:
    if isinstance(value, list):
        return tuple(_viewed(each, kind) for each in value)
    if not isinstance(value, dict):
        return value
    view_type, inner = _parts(kind)
    view = object.__new__(view_type)
    object.__setattr__(view, "_data", value)
    object.__setattr__(view, "_kind", inner)
    return view


def _plain(value: Any, kind: Any) -> Json:
    """Where a record of `kind` is due, any object with its keys as attributes will do."""
    if isinstance(value, str):
        return str(value)  # Not a subclass, such as an enumeration.
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if value is None or isinstance(value, int):
        return value
    if isinstance(value, _View):
        return value._data
    if isinstance(value, list | tuple):
        return [_plain(each, kind) for each in value]
    if isinstance(value, Mapping):
        return {str(key): _plain(each, _parts(kind)[1]) for key, each in value.items()}
    return _plain(value.tolist(), None) if kind is None else recorded(kind, value)._data
