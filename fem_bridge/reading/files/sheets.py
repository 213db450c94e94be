"""Which sheets of a file hold the table. Any other sheet that holds one is named."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from fem_bridge.faults import quoted, refusal
from fem_bridge.reading.files.cells import Grid, filled, is_figure, text_grids
from fem_bridge.reading.files.headers import best_header, unknown_headings
from fem_bridge.reading.files.text import decode, read_bytes
from fem_bridge.reading.files.workbooks import workbook_grids

TO_SKIP = "To skip a sheet, start its name with #."
# A name and a laminate alone make a list of laminates, and no table of members.
_LEAST_KEYS, _LEAST_KEYS_BESIDE_ANOTHER = 2, 3


class UnreadSheet(str):
    """The warning for a table that is left out, of which the verdict must speak too."""


@dataclass(frozen=True)
class MemberTables:
    """What a reader must know of a project's members, beyond the keys of one kind."""

    others: Mapping[str, Collection[str]] = field(default_factory=dict)
    """The keys of each other kind, which tell its sheets apart."""
    cures: Mapping[str, str] = field(default_factory=dict)
    """How to have each of those checked, unless the project reads it from this file already."""
    essential: Collection[str] = ()
    """Keys that override nothing, so that one in a hidden column misleads nobody."""
    demands: Collection[str] = ()
    """Keys whose larger value is the more severe."""


@dataclass(frozen=True)
class _Sheet:
    grid: Grid
    keys_named: int
    header_row: int
    kind: str
    """The member whose keys it names best; empty if it has no header."""
    unknown: list[str]
    """The headings that are no keys of the member being read."""
    is_sized: bool = False
    """False for a list of members that gives none of their sizes, such as a schedule."""


def find_tables(
    path: Path,
    member: str,
    keys: Collection[str],
    warnings: list[str],
    members: MemberTables | None,
) -> list[tuple[Grid, int]]:
    """Each grid to read, with its header's row. Only `members` may fill several sheets."""
    grids = _grids(path, warnings)
    others = members.others if members and len(grids) > 1 and grids[0].sheet else {}
    # A lone sheet is the table, whatever its name.
    grids = [grid for grid in grids if not grid.sheet.lstrip().startswith("#")] or grids[:1]
    sheets = [_identify(grid, member, keys, others) for grid in grids]
    own = [sheet for sheet in sheets if sheet.kind == member]
    if not own:
        raise refusal(
            f"no header row was found. Head the columns {', '.join(list(keys)[:5])} and so on.",
            path,
        )
    if not grids[0].sheet:
        best = max(own, key=lambda sheet: sheet.keys_named)
        return [(best.grid, best.header_row)]
    chosen = _choose(own, sheets, member, path, warnings)
    if members is None and len(chosen) > 1:
        named = [sheet for sheet in chosen if _is_named(sheet.grid, member)]
        if not named:
            titles = ", ".join(quoted(sheet.grid.sheet) for sheet in chosen)
            raise refusal(f"the sheets {titles} all hold tables. Keep one. {TO_SKIP}", path)
        chosen = named
    for sheet in sheets:
        if all(sheet is not each for each in chosen) and _holds_a_table(sheet):
            cures = members.cures if members else {}
            if why := _why_unread(sheet, member, cures):
                title = quoted(sheet.grid.sheet)
                text = f"{path.name}: the sheet {title} is not read. {why} {TO_SKIP}"
                warnings.append(UnreadSheet(text))
    return [(sheet.grid, sheet.header_row) for sheet in chosen]


def _grids(path: Path, warnings: list[str]) -> list[Grid]:
    content = read_bytes(path)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise refusal("an old or password-protected workbook. Save it as .xlsx or CSV.", path)
    if content.startswith(b"PK\x03\x04"):
        return workbook_grids(content, path)
    return text_grids(decode(content, path, warnings), path)


def _is_named(grid: Grid, member: str) -> bool:
    return grid.sheet.strip().casefold() == f"{member}s"


def _identify(
    grid: Grid, member: str, keys: Collection[str], others: Mapping[str, Collection[str]]
) -> _Sheet:
    headers = {kind: best_header(grid, each) for kind, each in {member: keys, **others}.items()}
    # Ties go the same way whichever kind is being read, so that no sheet is read as two.
    likeliest = max(headers, key=lambda kind: (headers[kind][0], kind == "panel", kind))
    kind = member if _is_named(grid, member) else likeliest
    keys_named, row = headers[kind]
    if keys_named < _LEAST_KEYS:
        return _Sheet(grid, keys_named, row, "", [])
    sizeless = [key for key in keys if not key.endswith("_mm")]
    is_sized = len(unknown_headings(grid, row, sizeless)) > len(unknown_headings(grid, row, keys))
    return _Sheet(grid, keys_named, row, kind, unknown_headings(grid, row, keys), is_sized)


def _choose(
    own: list[_Sheet], sheets: list[_Sheet], member: str, path: Path, warnings: list[str]
) -> list[_Sheet]:
    """The one that is named for the member comes first, and so keeps its rows' names."""
    own = sorted(own, key=lambda sheet: (not _is_named(sheet.grid, member), not sheet.is_sized))
    full = [
        sheet
        for sheet in own
        if sheet.keys_named >= _LEAST_KEYS_BESIDE_ANOTHER or _is_named(sheet.grid, member)
    ] or own
    if visible := [sheet for sheet in full if not sheet.grid.is_hidden]:
        first, *others = visible
        # Beside the named sheet, one with columns of its own may be a list of weights or costs.
        is_named = _is_named(first.grid, member)
        others = [sheet for sheet in others if sheet.is_sized and not (is_named and sheet.unknown)]
        return [first, *others]
    title = quoted(full[0].grid.sheet)
    in_sight = (each for each in sheets if not each.grid.is_hidden and each.kind in ("", member))
    if len(full) > 1 or any(map(_holds_a_table, in_sight)):
        raise refusal(
            f"the sheet {title} is hidden, and no visible one has the header of a table of "
            f"{member}s. Unhide the sheet that is meant, or mend its header.",
            path,
        )
    warnings.append(
        f"{path.name}: the {member}s are read from the hidden sheet {title}. Unhide it."
    )
    return full


def _holds_a_table(sheet: _Sheet) -> bool:
    rows = [filled(row) for row in sheet.grid.rows]
    if sheet.kind:
        return any(rows[sheet.header_row + 1 :])
    return any(len(row) >= 3 and sum(map(is_figure, row)) >= 2 for row in rows)


def _why_unread(sheet: _Sheet, member: str, cures: Mapping[str, str]) -> str:
    """Empty if the reading of another kind of member accounts for the sheet."""
    if sheet.kind not in ("", member) and sheet.kind not in cures:
        return ""
    if sheet.grid.is_hidden:
        return "It holds a table, but is hidden: unhide it to have it checked."
    if sheet.kind in cures and sheet.keys_named >= _LEAST_KEYS_BESIDE_ANOTHER:
        return f"It holds {sheet.kind}s: {cures[sheet.kind]}."
    if sheet.keys_named >= _LEAST_KEYS_BESIDE_ANOTHER and sheet.unknown:
        return (
            f"It may hold {member}s, but its column {quoted(sheet.unknown[0])} is not known: mend "
            "that heading, or start it with #, to have the sheet checked."
        )
    if sheet.keys_named >= _LEAST_KEYS_BESIDE_ANOTHER and not sheet.is_sized:
        return f"It lists {member}s, but gives no sizes."
    if sheet.keys_named >= _LEAST_KEYS_BESIDE_ANOTHER:
        return f'It holds a second table, and only "{member}s" is read.'
    return "It holds a table whose header is not known: head it with keys to have it checked."
