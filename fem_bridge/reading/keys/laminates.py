"""`[laminates]`: stacks of plies from the wet face, in notation, as tables, or as a mix."""

from collections.abc import Mapping
from typing import Annotated

from pydantic import Field, PlainValidator, TypeAdapter

from fem_bridge import limits
from fem_bridge.faults import quoted
from fem_bridge.reading.keys.base import Angle, Keys, Name, Whole
from fem_bridge.reading.keys.materials import Thickness


class StackedPly(Keys):
    """One ply, or `count` like ones."""

    material: Name
    count: Annotated[Whole, Field(ge=1, le=limits.PLIES)] = 1
    angle_deg: Angle = 0.0
    """From x towards y."""
    thickness_mm: Thickness | None = None
    """For any material but a fabric."""


def _item(value: object) -> str | StackedPly:
    if isinstance(value, str | int) and not isinstance(value, bool):
        return str(value)
    return StackedPly.model_validate(value)


_Item = Annotated[str | StackedPly, PlainValidator(_item, json_schema_input_type=str | StackedPly)]
_Items = Annotated[list[_Item], Field(min_length=1, max_length=limits.PLIES)]
_ITEMS: TypeAdapter[list[str | StackedPly]] = TypeAdapter(_Items)


def _stack(value: object) -> str | list[str | StackedPly]:
    if isinstance(value, list | tuple):
        return _ITEMS.validate_python(value)
    if isinstance(value, str | int) and not isinstance(value, bool):
        return str(value)
    raise ValueError(f'{quoted(value)} is not a stack. Write one such as "CSM300 + 2 x WR800".')


Stack = Annotated[
    str | list[str | StackedPly], PlainValidator(_stack, json_schema_input_type=str | _Items)
]


class LaminateTable(Keys):
    """A laminate."""

    plies: Stack
    """From the wet face inwards."""


def _laminate(value: object) -> str | list[str | StackedPly]:
    return (
        LaminateTable.model_validate(value).plies if isinstance(value, Mapping) else _stack(value)
    )


LaminateKeys = Annotated[
    str | list[str | StackedPly],
    PlainValidator(_laminate, json_schema_input_type=str | _Items | LaminateTable),
]
