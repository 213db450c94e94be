"""The project's lists of members."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Generic, TypeVar

from fem_bridge.reading.files.sheets import MemberTables
from fem_bridge.reading.keys.base import Keys
from fem_bridge.reading.keys.bulkheads import BulkheadKeys
from fem_bridge.reading.keys.columns import column_kinds
from fem_bridge.reading.keys.grillages import GrillageKeys
from fem_bridge.reading.keys.natural_stiffeners import NaturalStiffenerKeys
from fem_bridge.reading.keys.panels import PanelKeys
from fem_bridge.reading.keys.rs_formulas import RsKeys
from fem_bridge.reading.keys.stiffeners import StiffenerKeys

K = TypeVar("K", bound=Keys, covariant=True)
MemberKeys = StiffenerKeys | BulkheadKeys | NaturalStiffenerKeys | RsKeys

_ESSENTIAL = (
    *("name", "laminate", "zone", "b_mm", "l_mm", "diameter_mm", "outline_mm", "x_m", "z_m"),
    *("shape", "span_mm", "spacing_mm", "web", "height_mm", "width_mm", "plating", "count"),
    "profile",
)
_DEMANDS = ("b_mm", "l_mm", "diameter_mm", "span_mm", "spacing_mm", "pressure_kpa", "head_m")


@dataclass(frozen=True)
class MemberKind(Generic[K]):
    """`key` is that of its list, and `table_key` that which names a spreadsheet of more."""

    key: str
    noun: str
    keys: type[K]
    table_key: str = ""


PANELS = MemberKind("panels", "panel", PanelKeys, "panel_table")
GRILLAGES = MemberKind("grillages", "grillage", GrillageKeys)
_STIFFENERS = MemberKind("stiffeners", "stiffener", StiffenerKeys, "stiffener_table")
_BULKHEADS = MemberKind("bulkheads", "bulkhead", BulkheadKeys)
OTHER_KINDS: tuple[MemberKind[MemberKeys], ...] = (
    _STIFFENERS,
    _BULKHEADS,
    MemberKind("natural_stiffeners", "natural stiffener", NaturalStiffenerKeys),
    MemberKind("rs", "RS formula", RsKeys),
)
KEPT_IN_TABLES: tuple[MemberKind[Keys], ...] = (PANELS, _STIFFENERS, _BULKHEADS)


def member_tables(kind: MemberKind[Keys], read_here: Collection[MemberKind[Keys]]) -> MemberTables:
    """What a table's reader is told of the other kinds. Those `read_here` name this same file."""
    others = [each for each in KEPT_IN_TABLES if each != kind]
    cures = {
        each.noun: f"name this file as {each.table_key}"
        if each.table_key
        else f"type them as [[{each.key}]]"
        for each in others
        if each not in read_here
    }
    columns = {each.noun: column_kinds(each.keys) for each in others}
    return MemberTables(columns, cures, _ESSENTIAL, _DEMANDS)
