"""The framing of a .3dm file, checked because openNURBS passes over damaged records in silence.

After its heading the file is a row of chunks: a code, a length, and that many bytes.
"""

from collections.abc import Iterator
from contextlib import suppress

from meshing.hull.errors import HullError

DAMAGED = "it is damaged. Open it in Rhino and save it again, or export the hull as STEP."
_HEADING = b"3D Geometry File Format "
_IS_SHORT = 0x80000000
"""Such a chunk has a value in place of its length, and no content."""
_END_OF_FILE, _END_OF_TABLE = 0x7FFF, 0xFFFFFFFF
_LAYER_TABLE, _OBJECT_TABLE = 0x10000011, 0x10000013
_OBJECT, _OBJECT_TYPE = 0x20008070, 0x82000071
_AFTER_GEOMETRY = 0x02008072, 0x8200007F
"""An object's attributes, or its end."""


def version_of(content: bytes) -> int:
    """That of the Rhino whose format it has."""
    if not content.startswith(_HEADING[: len(content)]):
        raise HullError("it is not a Rhino file. Save the hull again as .3dm.")
    if len(content) < 32:
        raise _cut_short()
    if not (digits := content[24:32].strip()).isdigit():
        raise HullError(DAMAGED)
    return int(digits) // 10 if int(digits) >= 50 else int(digits)


def contents(content: bytes) -> tuple[int, list[int]]:
    """How many layers were saved, and the type of each object."""
    if version_of(content) < 2:
        raise HullError("it is in the format of Rhino 1. Save it again in a later one.")
    # Early files of Rhino 5 have the heading 5, and short lengths.
    width = 8 if int(content[24:32]) >= 50 else 4
    tables = {}
    with suppress(EOFError):
        for code, start, end in _chunks(content, 32, len(content), width):
            tables[code] = start, end
    if _END_OF_FILE not in tables:
        raise _cut_short()
    try:
        layers, objects = (
            [chunk for chunk in _chunks(content, *tables[code], width) if chunk[0] != _END_OF_TABLE]
            for code in (_LAYER_TABLE, _OBJECT_TABLE)
        )
        for code, start, end in objects:
            first, _, third, *_ = (chunk[0] for chunk in _chunks(content, start, end - 4, width))
            if (code, first) != (_OBJECT, _OBJECT_TYPE) or third not in _AFTER_GEOMETRY:
                raise HullError(DAMAGED)
    except (EOFError, KeyError, ValueError):
        raise HullError(DAMAGED) from None
    return len(layers), [_number(content, start + 4, 4) for _, start, _ in objects]


def _chunks(content: bytes, at: int, end: int, width: int) -> Iterator[tuple[int, int, int]]:
    """Each one's code, and where its content starts and ends."""
    while at < end:
        code, start = _number(content, at, 4), at + 4 + width
        at = start + (0 if code & _IS_SHORT else _number(content, at + 4, width))
        if at > end or not code:
            raise EOFError
        yield code, start, at


def _number(content: bytes, at: int, width: int) -> int:
    return int.from_bytes(content[at : at + width], "little")


def _cut_short() -> HullError:
    return HullError("it is cut short or damaged (its end mark is missing). Save or copy it again.")
