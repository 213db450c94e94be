"""A run's document with its fields: how it is written, and how it is opened again."""

import json
import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

import pydantic_core

from fem_bridge.document.boat import HULL_FILE
from fem_bridge.document.record import Json, viewed_as
from fem_bridge.document.results import FORMAT, Document, PlatedRecord, why_unsolved
from fem_bridge.faults import refusal

RESULTS_FILE = "results.json"
FieldSource = Callable[[str], bytes | None]
HullSource = Callable[[Document], Mapping[str, bytes]]


@dataclass
class StoredResults:
    """A run with no folder makes a VTU file again when it is asked for: a member's by its name."""

    document: Document
    folder: Path | None = None
    solve_again: FieldSource | None = None
    hull_files: HullSource | None = None

    def field_vtu(self, member: PlatedRecord) -> bytes | None:
        if why_unsolved(member) is not None:
            return None
        if self.solve_again:
            return self.solve_again(member.name)
        if self.folder is None or not member.field:
            return None
        file = self.folder / "fields" / Path(member.field).name
        if not file.is_file():
            raise refusal("no such file. Check again with --out.", file)
        return file.read_bytes()

    def hull_vtu(self) -> bytes | None:
        if self.hull_files:
            return self.hull_files(self.document).get(HULL_FILE)
        file = self.folder / HULL_FILE if self.folder and self.document.hull else None
        return file.read_bytes() if file and file.is_file() else None


def json_bytes(data: Json) -> bytes:
    """Strict JSON in ASCII, which reads the same in every code page."""
    return pydantic_core.to_json(data, indent=1, ensure_ascii=True, inf_nan_mode="null")


def opened(path: str | os.PathLike[str]) -> tuple[Document, Path]:
    file = Path(path) / RESULTS_FILE if Path(path).is_dir() else Path(path)

    cure = 'Run "fem-bridge check PROJECT --out FOLDER", and name that folder.'
    try:
        document = json.loads(file.read_bytes())
    except FileNotFoundError:
        raise refusal(f"no such file. {cure}", file) from None
    except (ValueError, RecursionError):
        raise refusal(f"this is not a whole result document. {cure}", file) from None
    if not isinstance(document, dict) or not isinstance(document.get("format"), int):
        raise refusal(f"this is not a result document. {cure}", file)
    if document["format"] > FORMAT:
        raise refusal(f"these results have format {document['format']}. Upgrade fem-bridge.", file)
    panels = document.get("panels")
    if "verdict" not in document or not (
        isinstance(panels, list) and all(isinstance(p, dict) and "methods" in p for p in panels)
    ):
        raise refusal(f"this is not a result document. {cure}", file)
    return viewed_as(Document, document), file.parent.resolve()
