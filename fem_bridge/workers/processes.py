"""Calls in worker processes, where a crash or a hang costs only the call that caused it.

The standard process pool cannot do this: one dead worker fails all its pending calls, and a hung
one cannot be stopped.
"""

import contextlib
import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

# Ctrl-C cannot interrupt a blocking wait on Windows, so waits are kept short.
POLL_S = 0.1
_THREAD_SETTINGS = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)


@dataclass(frozen=True)
class Breakdown:
    """A call that gave no result."""

    reason: str


def available_cores() -> int:
    """The cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class _Worker:
    """One process, with a thread that posts its answers, and None once it has died."""

    def __init__(self, answers: "queue.SimpleQueue[tuple[_Worker, Any]]") -> None:
        self.process = subprocess.Popen(
            [sys.executable, "-P", str(Path(__file__).with_name("worker.py"))],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | dict.fromkeys(_THREAD_SETTINGS, "1"),
        )
        self.send(sys.path)
        threading.Thread(target=self._listen, args=(answers,), daemon=True).start()

    def _listen(self, answers: "queue.SimpleQueue[tuple[_Worker, Any]]") -> None:
        assert self.process.stdout
        with self.process.stdout as pipe, contextlib.suppress(Exception):
            while True:
                answers.put((self, pickle.load(pipe)))
        answers.put((self, None))

    def send(self, message: object) -> None:
        assert self.process.stdin
        with contextlib.suppress(OSError):  # A dead worker is reported by its listener.
            self.process.stdin.write(pickle.dumps(message))
            self.process.stdin.flush()

    def stop(self) -> int:
        assert self.process.stdin
        self.process.kill()
        with contextlib.suppress(OSError):
            self.process.stdin.close()
        return self.process.wait()


def in_processes(
    function: Callable[[Item], Outcome], items: Mapping[int, Item], jobs: int, timeout_s: float
) -> Generator[tuple[int, Outcome | Breakdown]]:
    """Each item's key and outcome as it finishes. Closing the generator stops the workers."""
    waiting = deque(items)
    answers: queue.SimpleQueue[tuple[_Worker, Any]] = queue.SimpleQueue()
    busy: dict[_Worker, tuple[int, float]] = {}

    def assign(worker: _Worker) -> None:
        key = waiting.popleft()
        busy[worker] = key, time.monotonic() + timeout_s
        worker.send(pickle.dumps((function, items[key])))

    try:
        while waiting or busy:
            while waiting and len(busy) < jobs:
                assign(_Worker(answers))
            try:
                worker, answer = answers.get(timeout=POLL_S)
            except queue.Empty:
                for worker, (key, deadline) in list(busy.items()):
                    if time.monotonic() > deadline:
                        del busy[worker]
                        worker.stop()
                        yield key, Breakdown(f"it was stopped after {timeout_s:g} s")
                continue
            if worker not in busy:
                continue
            key, _ = busy.pop(worker)
            if answer is None:
                yield key, Breakdown(f"its process crashed with status {worker.stop()}")
                continue
            if waiting:
                assign(worker)
            else:
                worker.stop()
            succeeded, value = answer
            yield key, value if succeeded else Breakdown(value)
    finally:
        for worker in busy:
            worker.stop()
