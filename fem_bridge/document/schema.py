"""The JSON Schema of the result document, from its types."""

import ast
import inspect
from itertools import pairwise
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin

from fem_bridge.document.record import Json, Record, Table, keys_of
from fem_bridge.document.results import Document

_SIMPLE = {str: "string", int: "integer", float: "number", bool: "boolean", NoneType: "null"}


def results_schema() -> dict[str, Json]:
    """It allows further keys everywhere, since later releases may add them."""
    definitions: dict[str, Json] = {}
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "fem-bridge results",
        **_of_record(Document, definitions),
        "$defs": dict(sorted(definitions.items())),
    }


def _of_record(kind: type[Record], definitions: dict[str, Json]) -> dict[str, Json]:
    notes = _notes(kind)
    return {
        "description": kind.__doc__,
        "type": "object",
        "properties": {
            key: _of(hint, definitions) | ({"description": notes[key]} if key in notes else {})
            for key, hint, _ in keys_of(kind)
        },
        "required": [key for key, _, is_required in keys_of(kind) if is_required],
    }


def _of(hint: Any, definitions: dict[str, Json]) -> dict[str, Json]:
    origin, parts = get_origin(hint), get_args(hint)
    if hint in _SIMPLE:
        return {"type": _SIMPLE[hint]}
    if origin is Literal:
        return {"enum": list(parts)}
    if origin in (Union, UnionType):
        return {"anyOf": [_of(part, definitions) for part in parts]}
    if origin is tuple:
        return {"type": "array", "items": _of(parts[0], definitions)}
    if origin is Table:
        return {"type": "object", "additionalProperties": _of(parts[0], definitions)}
    name = hint.__name__.removesuffix("Record")
    definitions[name] = _of_record(hint, definitions)
    return {"$ref": f"#/$defs/{name}"}


def _notes(kind: type[Record]) -> dict[str, str]:
    """The docstrings under its keys, which Python keeps only in the source."""
    records = [base for base in reversed(kind.mro()) if issubclass(base, Record)]
    return {
        ast.unparse(key.target): ast.literal_eval(note.value)
        for base in records
        for key, note in pairwise(ast.iter_child_nodes(ast.parse(inspect.getsource(base)).body[0]))
        if isinstance(key, ast.AnnAssign) and isinstance(note, ast.Expr)
    }
