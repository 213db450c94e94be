"""The terminal. Users' text is never read as markup."""

import contextlib
import os
import sys
from collections.abc import Callable, Iterator

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeRemainingColumn
from rich.text import Text

from fem_bridge.document.record import Json, Record, data_of
from fem_bridge.faults import printable
from fem_bridge.storing.results import json_bytes

# A file or a pipe has no width, and a table folded to 80 columns is hard to search.
_REDIRECTED_WIDTH = 140


def _console(stderr: bool) -> Console:
    has_width = (sys.stderr if stderr else sys.stdout).isatty() or "COLUMNS" in os.environ
    width = None if has_width else _REDIRECTED_WIDTH
    return Console(stderr=stderr, width=width, markup=False, highlight=False, emoji=False)


def out() -> Console:
    return _console(stderr=False)


def err() -> Console:
    return _console(stderr=True)


def warn(text: str) -> None:
    err().print(Text.assemble(("warning: ", "yellow"), printable(text)), soft_wrap=True)


def print_json(document: Record | Json) -> None:
    print(json_bytes(data_of(document) if isinstance(document, Record) else document).decode())


@contextlib.contextmanager
def progress_bar() -> Iterator[Callable[[str, int, int], None]]:
    """A callback of (stage, done, total) that draws on stderr, if that is a terminal."""
    console = err()
    columns = (
        TextColumn("{task.description}"),
        BarColumn(),
        MofNCompleteColumn(),
        TimeRemainingColumn(),
    )
    with Progress(
        *columns,
        console=console,
        transient=True,
        redirect_stdout=False,
        disable=not console.is_terminal,
    ) as bar:
        task = bar.add_task("Reading", total=None)

        def show(stage: str, done: int, total: int) -> None:
            if bar.tasks[0].description != stage:
                bar.reset(task, total=total, description=stage)
            bar.update(task, completed=done, total=total)

        yield show
