"""A project's tables as validated keys. A faulty table never hides the faults of the next."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Generic, TypeVar

from pydantic import TypeAdapter

from analytic.basis import EDITIONS
from fem_bridge import limits
from fem_bridge.faults import Fault, defined_name, quoted, refusal, suggestion
from fem_bridge.reading.files.tables import Entry, read_table
from fem_bridge.reading.keys.analysis import AnalysisKeys
from fem_bridge.reading.keys.base import Keys, Name, blaming, parse
from fem_bridge.reading.keys.columns import column_kinds
from fem_bridge.reading.keys.craft import BuildKeys, CraftKeys
from fem_bridge.reading.keys.grillages import GrillageKeys
from fem_bridge.reading.keys.hull import HullKeys
from fem_bridge.reading.keys.laminates import LaminateKeys, Stack
from fem_bridge.reading.keys.materials import MATERIAL, MaterialKind
from fem_bridge.reading.keys.members import (
    GRILLAGES,
    KEPT_IN_TABLES,
    OTHER_KINDS,
    PANELS,
    MemberKeys,
    MemberKind,
    member_tables,
)
from fem_bridge.reading.keys.panels import PanelKeys
from fem_bridge.reading.keys.project import ProjectKeys
from fem_bridge.reading.keys.stiffeners import ProfileKeys
from fem_bridge.reading.project import Source

T = TypeVar("T", covariant=True)
K = TypeVar("K", bound=Keys)
_LAMINATE: TypeAdapter[Stack] = TypeAdapter(LaminateKeys)
_NAME: TypeAdapter[str] = TypeAdapter(Name)


@dataclass(frozen=True)
class Parsed(Generic[T]):
    """One entry's keys, or None if it has faults. Only an entry of a named table has a `name`."""

    entry: Entry
    keys: T | None
    faults: tuple[Fault, ...]
    name: str | None = None


@dataclass(frozen=True)
class ParsedList(Generic[T]):
    """A list's entries and then its table's rows, with what is to be said of that table."""

    members: tuple[Parsed[T], ...] = ()
    table: Path | None = None
    faults: tuple[Fault, ...] = ()
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class ParsedProject:
    source: Source
    faults: tuple[Fault, ...]
    """Of its top level."""
    edition: int
    build: Parsed[BuildKeys]
    analysis: Parsed[AnalysisKeys]
    materials: tuple[Parsed[MaterialKind], ...]
    laminates: tuple[Parsed[Stack], ...]
    profiles: tuple[Parsed[ProfileKeys], ...]
    craft: Parsed[CraftKeys] | None
    hull: Parsed[HullKeys] | None
    panels: ParsedList[PanelKeys]
    grillages: ParsedList[GrillageKeys]
    others: tuple[ParsedList[MemberKeys], ...]


def read_project(source: Source, with_members: bool = True) -> ParsedProject:
    tables = source.tables
    ProjectKeys.refuse_later_format(tables, source.label)
    top = parsed(ProjectKeys, Entry(tables, source.label, ""))
    edition = top.keys.edition if top.keys else tables.get("edition", 2019)

    def table(kind: type[K], key: str) -> Parsed[K]:
        return parsed(kind, Entry(tables.get(key, {}), source.label, f"[{key}]"))

    profiles = tuple(_named(source, "profiles", _adapter(ProfileKeys))) if with_members else ()
    return ParsedProject(
        source,
        top.faults,
        edition if edition in EDITIONS else 2019,
        table(BuildKeys, "build"),
        table(AnalysisKeys, "analysis"),
        tuple(_named(source, "materials", MATERIAL)),
        tuple(_named(source, "laminates", _LAMINATE)),
        profiles,
        table(CraftKeys, "craft") if "craft" in tables else None,
        table(HullKeys, "hull") if "hull" in tables and with_members else None,
        _listed(source, PANELS) if with_members else ParsedList(),
        _listed(source, GRILLAGES) if with_members else ParsedList(),
        tuple(_listed(source, kind, profiles) for kind in OTHER_KINDS if with_members),
    )


_adapter = cache(TypeAdapter)


def parsed(kind: type[K], entry: Entry) -> Parsed[K]:
    faults: list[Fault] = []
    return Parsed(entry, parse(_adapter(kind), entry, faults), tuple(faults))


def _named(source: Source, key: str, adapter: TypeAdapter[T]) -> Iterator[Parsed[T]]:
    tables, seen = source.tables.get(key), set()
    for typed, values in tables.items() if isinstance(tables, Mapping) else ():
        label, faults = f"{key.removesuffix('s')} {quoted(typed)}", list[Fault]()
        entry = Entry(values, source.label, label)
        name = parse(_NAME, Entry(typed, source.label, label), faults)
        if name and name in seen:
            faults.append(entry.fault("", "this name is used twice. Rename one."))
        seen.add(name)
        yield Parsed(entry, parse(adapter, entry, faults) if name else None, tuple(faults), name)


def _listed(
    source: Source, kind: MemberKind[K], profiles: Sequence[Parsed[ProfileKeys]] = ()
) -> ParsedList[K]:
    typed, entries, faults, warnings = source.tables.get(kind.key), [], list[Fault](), list[str]()
    for number, values in enumerate(typed if isinstance(typed, list | tuple) else (), start=1):
        name = values.get("name") if isinstance(values, Mapping) else None
        label = f"{kind.noun} {quoted(name) if name else number}"
        entries.append(Entry(values, source.label, label))
    if path := _table_path(source, kind):
        with blaming(Entry(path, source.label, kind.table_key), faults):
            read_here = [each for each in KEPT_IN_TABLES if _table_path(source, each) == path]
            columns, others = column_kinds(kind.keys), member_tables(kind, read_here)
            entries += read_table(path, kind.noun, columns, faults, warnings, others)
    if len(entries) > limits.PANELS:
        problem = f"{len(entries)} entries, and the limit is {limits.PANELS}. Split the project."
        raise refusal(problem, source.label, kind.key)
    members = tuple(_with_profile(kind.keys, entry, profiles) for entry in entries)
    return ParsedList(members, path, tuple(faults), tuple(warnings))


def _with_profile(
    kind: type[K], entry: Entry, profiles: Sequence[Parsed[ProfileKeys]]
) -> Parsed[K]:
    """A member that names a profile takes from it each key that it does not give itself."""
    takes_one = "profile" in kind.model_fields and isinstance(entry.values, Mapping)
    if not takes_one or not isinstance(typed := entry.values.get("profile"), str | int):
        return parsed(kind, entry)
    known = {each.name: each for each in profiles if each.name}
    try:
        profile = known[profile_name(str(typed), known)]
    except ValueError as error:
        return Parsed(entry, None, (entry.fault("profile", str(error)),))
    if profile.keys is None:
        return Parsed(entry, None, ())
    own = {key: value for key, value in entry.values.items() if value is not None}
    return parsed(kind, replace(entry, values={**profile.entry.values, **own}))


def profile_name(typed: str, known: Collection[str]) -> str:
    if name := defined_name(typed.strip(), known):
        return name
    cure = suggestion(typed, known) if known else f"Add [profiles.{typed}]."
    raise ValueError(f"the profile {quoted(typed)} is not defined. {cure}")


def _table_path(source: Source, kind: MemberKind[Keys]) -> Path | None:
    table = source.tables.get(kind.table_key) if kind.table_key else None
    name = str(table).strip() if isinstance(table, str | Path) else ""
    return source.path_of(name) if name else None
