"""The top level of a project. Its tables are read one by one, so that each reports its faults."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from analytic.basis import EDITIONS
from fem_bridge.faults import quoted, refusal
from fem_bridge.reading.files.documents import RawTable
from fem_bridge.reading.keys.base import Keys

FORMAT = 1


def _number_of(*choices: int) -> BeforeValidator:
    def read(value: object) -> int:
        number = str(value).strip().removesuffix(".0")
        if number not in map(str, choices):
            raise ValueError(
                f"{quoted(value)} is not known. Write {' or '.join(map(str, choices))}."
            )
        return int(number)

    accepted = Annotated[int, Field(json_schema_extra={"enum": list(choices)})]
    return BeforeValidator(read, json_schema_input_type=accepted)


def _file_name(value: object) -> object:
    return str(value) if isinstance(value, Path) else value


def _repeated(value: object) -> object:
    if isinstance(value, Mapping):
        raise ValueError("this is a list of tables. Head each with double brackets, [[ and ]].")
    return value


FileName = Annotated[str, Field(min_length=1), BeforeValidator(_file_name)]
_Entries = Annotated[list[Any], BeforeValidator(_repeated)]


class ProjectKeys(Keys):
    """A fem-bridge project."""

    schema_: str | None = Field(None, alias="$schema")
    format: Annotated[int, _number_of(FORMAT)] = FORMAT
    edition: Annotated[int, _number_of(*EDITIONS)] = 2019
    """Of ISO 12215-5."""
    panel_table: FileName | None = None
    """A CSV file or a workbook whose columns are the keys of a panel."""
    stiffener_table: FileName | None = None
    """A CSV file or a workbook whose columns are the keys of a stiffener."""
    craft: Any = None
    build: Any = None
    analysis: Any = None
    hull: Any = None
    materials: dict[Any, Any] | None = None
    laminates: dict[Any, Any] | None = None
    profiles: dict[Any, Any] | None = None
    panels: _Entries | None = None
    grillages: _Entries | None = None
    stiffeners: _Entries | None = None
    bulkheads: _Entries | None = None
    natural_stiffeners: _Entries | None = None
    rs: _Entries | None = None

    @staticmethod
    def refuse_later_format(tables: RawTable, file: str) -> None:
        """Any other fault found in a later format might be no fault there."""
        number = tables.get("format")
        if isinstance(number, int) and number > FORMAT:
            problem = f"this release reads format {FORMAT}, not {number}. Upgrade fem-bridge."
            raise refusal(problem, file, "format")
