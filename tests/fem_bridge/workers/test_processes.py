"""A crash, a hang or an exception costs one call."""

import multiprocessing
import os
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

from fem_bridge.workers.executors import on_executor
from fem_bridge.workers.processes import Breakdown, in_processes

# A worker cannot import this module, so each call is an expression for it to evaluate.
CRASH = "__import__('os')._exit(70)"
HANG = "__import__('time').sleep(600)"


def test_each_kind_of_breakdown_costs_one_call():
    calls = ["1", CRASH, "2", HANG, "1 / 0", "print('noise') or 3"]
    outcomes = dict(in_processes(eval, dict(enumerate(calls)), jobs=2, timeout_s=4))
    assert outcomes == {
        0: 1,
        1: Breakdown("its process crashed with status 70"),
        2: 2,
        3: Breakdown("it was stopped after 4 s"),
        4: Breakdown("ZeroDivisionError: division by zero"),
        5: 3,
    }


def test_workers_are_reused_and_limited_in_number():
    calls = dict.fromkeys(range(8), "__import__('os').getpid()")
    processes = {pid for _, pid in in_processes(eval, calls, jobs=2, timeout_s=60)}
    assert len(processes) == 2
    assert os.getpid() not in processes


def test_a_worker_has_one_blas_thread(monkeypatch):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "2")
    call = "__import__('numpy') and __import__('threadpoolctl').threadpool_info()"
    [(_, pools)] = in_processes(eval, {0: call}, jobs=1, timeout_s=60)
    assert {pool["num_threads"] for pool in pools} <= {1}


def test_a_broken_process_pool_costs_only_the_culprit():
    calls = dict(enumerate(["1", CRASH, "2", "3"]))
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        outcomes = dict(on_executor(eval, calls, pool, timeout_s=60))
    assert outcomes == {0: 1, 1: Breakdown("its process crashed with status 70"), 2: 2, 3: 3}


def test_a_stalled_executor_does_not_stall_the_run():
    release = threading.Event()
    with ThreadPoolExecutor(1) as pool:
        pool.submit(release.wait, 60)
        outcomes = dict(on_executor(eval, {0: "8", 1: "__import__('os').getpid()"}, pool, 2))
        release.set()
    assert isinstance(outcomes[1], int)
    assert outcomes.pop(1) != os.getpid()
    assert outcomes == {0: 8}
