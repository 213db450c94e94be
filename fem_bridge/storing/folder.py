"""The results folder: a run replaces it whole or not at all, and never loses a user's file.

Files are written to a staging folder and moved into place together. A manifest holds the hash of
each file that we wrote; only a file that still matches it is ever replaced or removed.
"""

import contextlib
import hashlib
import itertools
import json
import os
import shutil
import signal
import tempfile
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import Self

from fem_bridge.faults import refusal

MANIFEST = ".fem-bridge-files.json"
_STAGING_PREFIX = ".fem-bridge-staging-"


class ResultFolder:
    """Use as a context manager: write files under `staging`, then `publish` them."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.set_aside: list[Path] = []
        """Files of the user's that stood in the way, under their new names."""
        self._published: dict[str, list[str]] = {}
        if path.is_file():
            raise refusal("this is a file. Name a folder for the results.", path)
        path.mkdir(parents=True, exist_ok=True)
        for left_by_a_killed_run in path.glob(f"{_STAGING_PREFIX}*"):
            shutil.rmtree(left_by_a_killed_run, ignore_errors=True)
        self._scratch = Path(tempfile.mkdtemp(prefix=_STAGING_PREFIX, dir=path)).resolve()
        self.staging = self._scratch / "new"
        self.staging.mkdir()
        self._claim = self._scratch / "claim"
        self._claim.touch()

    @property
    def holds_earlier_results(self) -> bool:
        return any((self.path / name).is_file() for name in self._read_manifest())

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        shutil.rmtree(self._scratch, ignore_errors=True)

    def publish(self) -> None:
        """Move the staged files into place, and remove every file of an earlier run."""
        if not self._claim.exists():
            problem = "another run has taken this folder over. Give each run a folder of its own."
            raise refusal(problem, self.path)
        staged = {
            file.relative_to(self.staging).as_posix(): [_digest(file)]
            for file in sorted(self.staging.rglob("*"))
            if file.is_file()
        }
        known = self._read_manifest()
        earlier = [
            name
            for name, digests in known.items()
            if (name in staged or name not in self._published) and self._is_ours(name, digests)
        ]
        with _uninterrupted():
            # Claiming old and new first lets the next run tidy up even after a power cut.
            self._write_manifest(known | {n: known.get(n, []) + d for n, d in staged.items()})
            self._swap(earlier, list(staged))
            self._published |= staged
            self._write_manifest(self._published)
        for folder in {(self.path / name).parent for name in earlier} - {self.path}:
            with contextlib.suppress(OSError):  # Only an empty folder can be removed.
                folder.rmdir()

    def _swap(self, earlier: list[str], staged: list[str]) -> None:
        moves: list[tuple[Path, Path]] = []

        def move(source: Path, target: Path) -> None:
            target.parent.mkdir(parents=True, exist_ok=True)
            source.replace(target)
            moves.append((source, target))

        # The top-level files name the others, so they leave first and arrive last.
        try:
            for name in sorted(earlier, key=lambda name: "/" in name):
                move(self.path / name, self._scratch / "old" / name)
            for name in sorted(staged, key=lambda name: "/" not in name):
                target = self.path / name
                if os.path.lexists(target):
                    self.set_aside.append(_free_name(target))
                    move(target, self.set_aside[-1])
                move(self.staging / name, target)
        except OSError:
            for source, target in reversed(moves):
                target.replace(source)
            raise

    def _is_ours(self, name: str, digests: list[str]) -> bool:
        file = self.path / name
        is_inside = file.resolve().is_relative_to(self.path.resolve())
        return is_inside and file.is_file() and _digest(file) in digests

    def _read_manifest(self) -> dict[str, list[str]]:
        try:
            manifest = json.loads((self.path / MANIFEST).read_bytes())
            return {name: list(digests) for name, digests in manifest.items()}
        except (OSError, ValueError, AttributeError, TypeError):
            return {}

    def _write_manifest(self, digests: dict[str, list[str]]) -> None:
        draft = self._scratch / MANIFEST
        draft.write_text(json.dumps(digests, indent=1), encoding="utf-8")
        draft.replace(self.path / MANIFEST)


def _digest(file: Path) -> str:
    with file.open("rb") as content:
        return hashlib.file_digest(content, "sha256").hexdigest()


def _free_name(file: Path) -> Path:
    names = (file.with_name(f"{file.stem}.kept-{n}{file.suffix}") for n in itertools.count(1))
    return next(name for name in names if not os.path.lexists(name))


@contextlib.contextmanager
def _uninterrupted() -> Iterator[None]:
    """Hold back Ctrl-C and termination until the block has ended."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    held: list[int] = []
    handlers = {
        number: signal.signal(number, lambda received, _: held.append(received))
        for number in (signal.SIGINT, signal.SIGTERM)
    }
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
    if held:
        signal.raise_signal(held[0])
