"""A member's keys as the columns of a table."""

from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from fem_bridge.reading.files.tables import ColumnKind
from fem_bridge.reading.keys.base import Keys


@cache
def column_kinds(keys: type[Keys]) -> dict[str, ColumnKind]:
    """With the required keys first."""
    fields = sorted(keys.model_fields.items(), key=lambda item: not item[1].is_required())
    return {key: _kind(field.annotation) for key, field in fields}


def _kind(hint: Any) -> ColumnKind:
    types = _types(hint)
    if types <= {float, int}:
        return "number"
    return "text" if types <= {str, bool} else "nested"


def _types(hint: Any) -> set[Any]:
    if get_origin(hint) is Annotated:
        return _types(get_args(hint)[0])
    if get_origin(hint) in (Union, UnionType):
        return {each for option in get_args(hint) for each in _types(option)} - {NoneType}
    return {get_origin(hint) or hint}
