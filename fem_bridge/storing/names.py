"""File names for panels, safe on every system whatever the panel is called."""

import hashlib
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable

_WINDOWS_DEVICES = re.compile(r"con|prn|aux|nul|com\d|lpt\d", re.IGNORECASE)


def file_stems(names: Iterable[str]) -> dict[str, str]:
    """A stem for each name: the name itself where that is safe, else a likeness and a hash.

    No two stems are alike, even to a file system that ignores case.
    """
    names = list(names)
    alike = Counter(name.casefold() for name in names)
    return {
        name: name if _is_plain(name) and alike[name.casefold()] == 1 else _likeness(name)
        for name in names
    }


def _is_plain(name: str) -> bool:
    return bool(re.fullmatch(r"\w[\w-]{0,59}", name, re.ASCII)) and not _WINDOWS_DEVICES.fullmatch(
        name
    )


def _likeness(name: str) -> str:
    letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    readable = re.sub(r"[^\w-]+", "_", letters).strip("_-")[:40] or "panel"
    digest = hashlib.sha256(name.encode(errors="replace")).hexdigest()[:10]
    # A plain name holds no "+", so it can never equal a hashed one.
    return f"{readable}+{digest}"
