"""Where the jobs of a run are done."""

import math
from collections.abc import Generator, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass
from typing import Protocol, TypeVar

from fem_bridge.faults import described
from fem_bridge.workers.executors import on_executor
from fem_bridge.workers.processes import Breakdown, available_cores, in_processes
from fem_bridge.workers.threads import one_thread

Found = TypeVar("Found", covariant=True)

# Starting a worker takes about as long as this many jobs, by FEM or by the closed form alone.
SOLVES_PER_WORKER = 4
CLOSED_FORMS_PER_WORKER = 200


class Job(Protocol[Found]):
    """It pickles, holds all that its result depends on, and reads no file."""

    @property
    def solves(self) -> int:
        """How many panels' solves it is worth: none, if it needs no FEM."""

    def run(self) -> Found: ...

    def after_breakdown(self, reason: str) -> Found:
        """What can still be said, in this process, if `run` crashed or hung."""


@dataclass(frozen=True)
class Schedule:
    most_workers: int | None = 1
    executor: Executor | None = None
    timeout_s: float = math.inf

    def workers(self, jobs: Sequence[Job[object]]) -> int:
        """How many processes to start: none, if the work is best done in this one."""
        solves = sum(job.solves for job in jobs)
        if self.most_workers == 1:
            return 0
        if self.most_workers and solves:
            return self.most_workers
        closed_forms = sum(not job.solves for job in jobs)
        worth = math.ceil(solves / SOLVES_PER_WORKER + closed_forms / CLOSED_FORMS_PER_WORKER)
        return min(self.most_workers or available_cores(), worth) if worth > 1 else 0

    def outcomes(self, jobs: Sequence[Job[Found]]) -> Generator[tuple[int, Found]]:
        """Each job's index and what it found, as it finishes."""
        numbered = dict(enumerate(jobs))
        finished: Generator[tuple[int, Found | Breakdown]]
        if self.executor:
            finished = on_executor(_run, numbered, self.executor, self.timeout_s)
        elif workers := self.workers(jobs):
            finished = in_processes(_run, numbered, workers, self.timeout_s)
        else:
            finished = _in_this_process(numbered)
        with one_thread(), closing(finished):
            for index, found in finished:
                if isinstance(found, Breakdown):
                    yield index, jobs[index].after_breakdown(found.reason)
                else:
                    yield index, found


def _run(job: Job[Found]) -> Found:
    return job.run()


def _in_this_process(jobs: Mapping[int, Job[Found]]) -> Generator[tuple[int, Found | Breakdown]]:
    for index, job in jobs.items():
        try:
            found: Found | Breakdown = job.run()
        except Exception as error:
            found = Breakdown(described(error))
        yield index, found
