"""Whole runs in workers and on executors: the same numbers, and a breakdown costs one panel."""

import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

import fem_bridge
from fem_bridge.api import checking
from fem_bridge.api.preparing import prepared
from fem_bridge.judging import panels as panel_job
from fem_bridge.judging import schedule


@pytest.fixture
def three(plate):
    keys = [{}, {"camber_b_mm": 10}, {"laminate": "2 x WR800 + PVC2-100 20mm + WR800"}]
    return plate() | {"panels": [plate(name=n, **own)["panels"][0] for n, own in enumerate(keys)]}


def serial(project):
    return fem_bridge.check(project, jobs=1).to_dict()


class EndsItsProcess:
    def __reduce__(self):
        return os._exit, (70,)


def test_a_crashed_worker_costs_one_panel_and_the_rest_match_a_serial_run(three, monkeypatch):
    expected, ready = serial(three)["panels"], prepared(three)
    first, *others = ready.boat.panels
    boat = replace(ready.boat, panels=(replace(first, loading=EndsItsProcess()), *others))
    monkeypatch.setattr(checking, "prepared", lambda *arguments: replace(ready, boat=boat))
    result = fem_bridge.check(three, jobs=2)
    crashed = result.panels[0]
    assert crashed.verdict == "review"
    assert "crashed with status 70" in crashed.reasons[0]
    assert crashed.to_dict()["methods"]["enhanced"] == expected[0]["methods"]["enhanced"]
    assert result.to_dict()["panels"][1:] == expected[1:]


def test_an_exception_in_this_process_costs_one_panel(three, monkeypatch):
    assess = panel_job.assess
    monkeypatch.setattr(
        panel_job, "assess", lambda case: 1 / 0 if case.name == "0" else assess(case)
    )
    panels = fem_bridge.check(three, jobs=1).panels
    assert [panel.methods.fem.applicable for panel in panels] == [False, True, True]
    assert panels[0].verdict == "review"


@pytest.mark.parametrize(
    ("fem", "panels", "workers"),
    [(True, 4, 0), (True, 9, 3), (True, 99, 8), (False, 200, 0), (False, 500, 3)],
)
def test_workers_start_only_where_they_repay_it(plate, monkeypatch, fem, panels, workers):
    monkeypatch.setattr(schedule, "available_cores", lambda: 8)
    [panel] = prepared(plate(), fem=fem).boat.panels
    assert (
        schedule.Schedule(None, None, 60).workers([panel_job.PanelJob(panel)] * panels) == workers
    )


def test_threads_give_the_same_numbers(three):
    with ThreadPoolExecutor(2) as threads:
        assert fem_bridge.check(three, executor=threads).to_dict() == serial(three)


def test_a_dask_cluster_gives_the_same_numbers(three, tmp_path, monkeypatch):
    if not os.environ.get("FEM_BRIDGE_CI"):
        pytest.importorskip("distributed")
    from distributed import Client, LocalCluster

    from fem_bridge.workers import executors

    def nothing_is_left(function, items, *limits):
        assert not items
        yield from ()

    monkeypatch.setattr(executors, "in_processes", nothing_is_left)
    loopback = "127.0.0.1"
    cluster = LocalCluster(
        host=loopback,
        n_workers=1,
        threads_per_worker=2,
        dashboard_address=None,
        worker_dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": f"{loopback}:0"},
        local_directory=tmp_path / "dask",
    )
    with cluster, Client(cluster) as client:
        executor = client.get_executor(pure=False)
        result = fem_bridge.check(three, executor=executor, out=tmp_path / "out", report=False)
    for panel, expected in zip(result.panels, serial(three)["panels"], strict=True):
        assert panel.methods.to_dict() == expected["methods"]
        assert panel.field_vtu()


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot send Ctrl-C to one process")
def test_ctrl_c_stops_the_run_and_leaves_the_earlier_results_whole(plate, saved, tmp_path):
    out = tmp_path / "out"
    fem_bridge.check(plate(), out=out, report=False)
    earlier = {file: file.read_bytes() for file in out.rglob("*") if file.is_file()}
    slow = [plate(name=n, large_deflection=n > 0)["panels"][0] for n in range(200)]
    path = saved(plate() | {"panels": slow})
    command = [sys.executable, "-m", "fem_bridge", "check", path, "--jobs", "2", "--out", out]
    with subprocess.Popen(
        command,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        # A shell starts background jobs, such as a CI run, with Ctrl-C ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while process.poll() is None and not any(out.glob(".*/new/fields/*.vtu")):
            time.sleep(0.02)
        os.killpg(process.pid, signal.SIGINT)
        assert process.wait() == 130
        assert "Traceback" not in process.stderr.read()
    with pytest.raises(ProcessLookupError):
        os.killpg(process.pid, 0)
    assert {file: file.read_bytes() for file in out.rglob("*") if file.is_file()} == earlier
