"""Bad input: what is wrong, where, and how to cure it."""

import difflib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Fault:
    """One thing wrong with the input. `entry` is empty when the whole file is at fault."""

    file: str
    entry: str
    problem: str

    def __str__(self) -> str:
        return printable(": ".join(part for part in (self.file, self.entry, self.problem) if part))


@dataclass(frozen=True)
class Remark:
    """It is a doubt if the slip could make a member pass, and otherwise a warning."""

    text: str
    is_doubt: bool = False


class ProjectError(ValueError):
    """The input cannot be checked. `faults` holds everything that was found wrong with it."""

    def __init__(self, *faults: Fault) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


class AlreadyReported(Exception):
    """An entry rests on another whose fault is listed, and saying so again would be noise."""


def gathered(faults: Iterable[Fault]) -> list[Fault]:
    """Each problem once, at the first entry that has it, with the count of the others."""
    alike: dict[tuple[str, str], list[str]] = {}
    for fault in faults:
        alike.setdefault((fault.file, fault.problem), []).append(fault.entry)
    return [
        Fault(file, abridged(entries, 1), problem) for (file, problem), entries in alike.items()
    ]


def printable(text: str) -> str:
    """Users' text without the control characters that would drive a terminal."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def as_sentence(clause: str) -> str:
    return f"{clause[0].upper()}{clause[1:]}."


def quoted(value: object) -> str:
    """A user's value as a message shows it, cut short if it is long."""
    text = str(value)
    return f'"{text}"' if len(text) <= 60 else f'"{text[:57]}..."'


def suggestion(word: str, known: Iterable[str]) -> str:
    """The cure for an unknown name: the nearest known one, or else the list of them."""
    names = {name.casefold(): name for name in known}
    word = word.casefold()[:100]
    lacks_unit = [name for name in names if name.startswith(f"{word}_")]
    nearest = lacks_unit or difflib.get_close_matches(word, names, n=1, cutoff=0.7)
    if nearest:
        return f'Did you mean "{names[min(nearest, key=len)]}"?'
    if not names:
        return "None is defined yet."
    listed = list(names.values())
    return f"Choose from: {', '.join(listed[:30])}{' and others' if len(listed) > 30 else ''}."


def defined_name(word: str, known: Iterable[str]) -> str | None:
    """The known name that `word` stands for: itself, or the only one that differs just in case."""
    matches = [name for name in known if name.casefold() == word.casefold()]
    if word in matches:
        return word
    return matches[0] if len(matches) == 1 else None


def refusal(problem: str, file: object = "", entry: str = "") -> ProjectError:
    """Bad input with a single fault."""
    return ProjectError(Fault(str(file), entry, problem))


def panel_index(name: str, names: list[str], file: str, kind: str = "panel") -> int:
    """Where `name` stands in `names`. Raises ProjectError with the nearest name if it does not."""
    found = defined_name(name.strip(), names)
    if found is None:
        problem = f"there is no {kind} {quoted(name)}. {suggestion(name, names)}"
        raise refusal(problem, file)
    return names.index(found)


def abridged(names: Sequence[str], shown: int) -> str:
    more = f" and {len(names) - shown} more" if len(names) > shown else ""
    return ", ".join(names[:shown]) + more


def described(error: Exception) -> str:
    """An error that nobody foresaw."""
    return f"{type(error).__name__}: {error}"
