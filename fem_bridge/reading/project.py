"""A project as its author gave it, from a file or from Python."""

import copy
import hashlib
import json
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self

from fem_bridge.document.boat import InputFile, InputRecord
from fem_bridge.faults import printable
from fem_bridge.reading.files.documents import RawTable, read_document
from fem_bridge.reading.files.text import read_bytes


@dataclass(frozen=True)
class Source:
    """A project's tables, and where they came from."""

    tables: RawTable
    folder: Path
    file: Path | None = None
    content: bytes | None = None
    """The file as it was read, which it may no longer be."""
    warnings: tuple[str, ...] = ()

    @property
    def label(self) -> str:
        return str(self.file or "project")

    def path_of(self, name: str) -> Path:
        return self.folder / name.replace("\\", "/")

    def fingerprint(self, named: Iterable[Path]) -> InputRecord:
        """With the files that it has `named`."""
        contents = {self.file: self.content} if self.file and self.content else {}
        contents |= {path: path.read_bytes() for path in named if path.is_file()}
        files = tuple(
            InputFile(file=printable(path.name), sha256=_digest(each))
            for path, each in contents.items()
        )
        digests = [each.sha256 for each in files]
        if self.content is None:
            digests.insert(0, _digest(json.dumps(self.tables, default=_plain).encode()))
        whole = digests[0] if len(digests) == 1 else _digest(" ".join(digests).encode())
        name = printable(self.file.name) if self.file else None
        return InputRecord(file=name, sha256=whole, files=files)


class Project:
    """The tables of a project file, as a mapping. Its faults are found when it is checked.

    The files that it names are looked for in `folder`.
    """

    def __init__(self, sections: Mapping[str, Any], folder: str | os.PathLike[str] = ".") -> None:
        self._source = Source(copy.deepcopy(dict(sections)), Path(folder))

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Self:
        """The project in a TOML or JSON file."""
        file, warnings = Path(path), list[str]()
        content = read_bytes(file)
        project = cls(read_document(content, file, warnings), file.parent)
        project._source = replace(
            project._source, file=file, content=content, warnings=tuple(warnings)
        )
        return project

    def to_dict(self) -> RawTable:
        """A copy of its tables, to change and make another project of."""
        return copy.deepcopy(self._source.tables)

    def replace(self, **sections: Any) -> Self:
        """The same project with other values for some top-level keys."""
        return type(self)(self._source.tables | sections, self._source.folder)

    def __repr__(self) -> str:
        return f"<Project {self._source.file or 'without a file'}>"


ProjectLike = Project | Mapping[str, Any] | str | os.PathLike[str]


def source_of(project: ProjectLike) -> Source:
    """A key whose value is None is left out."""
    if not isinstance(project, Project):
        project = Project(project) if isinstance(project, Mapping) else Project.load(project)
    tables = project._source.tables
    return replace(project._source, tables={k: v for k, v in tables.items() if v is not None})


def _plain(value: object) -> object:
    return dict(value) if isinstance(value, Mapping) else str(value)


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
