"""A project file, in TOML or JSON, as plain keys and values."""

import json
import re
import tomllib
from collections import Counter
from pathlib import Path
from typing import Any

from fem_bridge.faults import quoted, refusal
from fem_bridge.reading.files.text import decode

_TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")

RawTable = dict[str, Any]
"""A table as a user gave it, before its keys are validated."""


def read_document(content: bytes, path: Path, warnings: list[str]) -> RawTable:
    """The file's top-level table. Raises ProjectError if it cannot be parsed."""
    if path.suffix.lower() in _TABLE_SUFFIXES:
        raise refusal(
            "this is a table, not a project. "
            f'Check a project file that holds panel_table = "{path.name}".',
            path,
        )
    text = decode(content, path, warnings)
    if not text.strip():
        raise refusal('the file is empty. "fem-bridge init" writes a starter project.', path)
    is_json = path.suffix.lower() == ".json" or text.lstrip().startswith("{")
    try:
        document = parse_json(text) if is_json else tomllib.loads(text)
    except RecursionError:
        raise refusal("brackets are nested too deeply. Flatten them.", path) from None
    except ValueError as error:
        language = "JSON" if is_json else "TOML"
        raise refusal(f"not valid {language}: {error}.{_cure(text, error)}", path) from None
    if not isinstance(document, dict):
        raise refusal("a project is one JSON object. Put its keys between { and }.", path)
    if {"verdict", "unconfirmed_rules"} <= document.keys():
        raise refusal('these are results. Name the project, or open them with "view".', path)
    return document


def parse_json(text: str) -> Any:
    """JSON in which a repeated key is an error, since one of its values would be lost."""

    def table(pairs: list[tuple[str, Any]]) -> RawTable:
        for key, count in Counter(key for key, _ in pairs).items():
            if count > 1:
                raise ValueError(f"the key {quoted(key)} is given twice; remove one")
        return dict(pairs)

    return json.loads(text, object_pairs_hook=table)


def _cure(text: str, error: ValueError) -> str:
    """The offending line, with advice for the slips that people make most."""
    place = re.search(r"line (\d+)", str(error))
    if not place:
        return ""
    line = text.split("\n")[int(place[1]) - 1].strip()[:120]
    if re.search("[“”‘’„]", line):
        advice = 'Use straight quotes (").'
    elif "\xa0" in line:
        advice = "Replace its non-breaking spaces with ordinary ones."
    elif "\\" in line:
        advice = "Write / in place of \\ in a path."
    elif re.search(r"[=:]\s*-?\d+,\d", line):
        advice = "Write numbers with a decimal point and no grouping."
    elif re.search(r"=\s*-?[\d.]*\s*[A-Za-z]", line):
        advice = 'Put text, and a number with a unit, in quotes: "0.45 m".'
    else:
        advice = "Mend that line."
    return f" The line reads: {line}  {advice}"
