"""Calls on a caller's own `concurrent.futures.Executor`."""

import queue
import time
from collections.abc import Callable, Generator, Mapping
from concurrent.futures import BrokenExecutor, Executor, Future

from fem_bridge.workers.processes import (
    POLL_S,
    Breakdown,
    Item,
    Outcome,
    available_cores,
    in_processes,
)


def on_executor(
    function: Callable[[Item], Outcome],
    items: Mapping[int, Item],
    executor: Executor,
    timeout_s: float,
) -> Generator[tuple[int, Outcome | Breakdown]]:
    """Each item's key and outcome as it finishes.

    An executor cannot say which call broke or stalled it. What it leaves unfinished is therefore
    run again in our own processes, where only the culprit is lost.
    """
    unfinished = dict(items)
    futures: dict[Future[Outcome], int] = {}
    done: queue.SimpleQueue[Future[Outcome]] = queue.SimpleQueue()
    try:
        for key, item in items.items():
            try:
                future = executor.submit(function, item)
            except BrokenExecutor:
                break
            futures[future] = key
            future.add_done_callback(done.put)
        deadline = time.monotonic() + timeout_s
        while futures and (time.monotonic() < deadline or not done.empty()):
            try:
                future = done.get(timeout=POLL_S)
            except queue.Empty:
                continue
            key = futures.pop(future)
            if not future.cancelled() and future.exception() is None:
                del unfinished[key]
                yield key, future.result()
            deadline = time.monotonic() + timeout_s
    finally:
        for future in futures:
            future.cancel()
    yield from in_processes(function, unfinished, available_cores(), timeout_s)
