"""Sentences under a heading, each with the members that it is said of."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from rich.console import Console
from rich.text import Text

from fem_bridge.faults import abridged, printable

Note = tuple[str, str]
"""Whom it is said of, and what."""
EXPLAINED_ELSEWHERE = (
    "FEM is considerably kinder than the closed form. The computed explanation is in the report; "
    "--panel NAME prints it here."
)
_NAMES_SHOWN = 4


def gathered(notes: Iterable[Note]) -> Iterator[Note]:
    """Each text once."""
    names = defaultdict(list)
    for name, text in notes:
        names[text].append(name)
    return ((listed(said_of), text) for text, said_of in names.items())


def listed(names: Sequence[str]) -> str:
    return abridged(names, _NAMES_SHOWN + (len(names) == _NAMES_SHOWN + 1))


def print_notes(screen: Console, title: str, notes: Iterable[Note]) -> None:
    for number, (names, text) in enumerate(notes):
        if not number:
            screen.print(Text(f"\n{title}", "bold"))
        note = Text.assemble((printable(f"{names}: " if names else ""), "cyan"), printable(text))
        for index, line in enumerate(note.wrap(screen, screen.width - 4)):
            line.rstrip()
            screen.print(Text("    " if index else "  ") + line, soft_wrap=True)
