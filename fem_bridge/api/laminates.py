"""The laminates that a user asks to see: a project's, or a stack on its own."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from fem_bridge.building.assembly import Assembly
from fem_bridge.building.laminate_records import laminate_record
from fem_bridge.document.boat import BuildRecord
from fem_bridge.document.listings import LaminateListing
from fem_bridge.document.record import Table, recorded
from fem_bridge.faults import Fault, ProjectError, quoted
from fem_bridge.reading.files.tables import Entry
from fem_bridge.reading.keys.base import blaming
from fem_bridge.reading.project import Project, source_of
from fem_bridge.reading.reader import read_project


def laminate_listing(
    source: str, names: list[str], edition: int | None, process: str | None, quality: str | None
) -> LaminateListing:
    tables = {}
    file = None
    # Unlike Path.is_file, this does not raise for a stack that is too long to be a file's name.
    if source.lower().endswith((".toml", ".json")) or os.path.isfile(source):  # noqa: PTH113
        file = Path(source)
        tables = Project.load(file).to_dict()
    else:
        names = [source, *names]
    build = {key: value for key, value in (("process", process), ("quality", quality)) if value}
    if build and isinstance(own := tables.get("build", {}), Mapping):
        tables["build"] = {**own, **build}
    if edition is not None:
        tables["edition"] = edition
    assembly = Assembly(read_project(replace(source_of(tables), file=file), with_members=False))
    assembly.refuse_faults()
    library, faults, found = assembly.context.library, list[Fault](), {}
    for name in names or list(library.laminates):
        with blaming(Entry(name, str(file or ""), f"laminate {quoted(name)}"), faults):
            laminate = library.laminate(name.strip())
            found[laminate.name] = laminate_record(laminate, library.grades)
    if not found and not faults:
        faults.append(Fault(source, "", "it has no [laminates]. Add one, or name a stack."))
    if faults:
        raise ProjectError(*faults)
    basis = library.basis
    return LaminateListing(
        edition=basis.edition, build=recorded(BuildRecord, basis), laminates=Table(found)
    )
