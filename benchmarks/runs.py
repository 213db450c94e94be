"""The command line in a process of its own, as a user runs it."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.findings import ROOT
from benchmarks.panels import boat

CORES = 2
# A child's peak memory starts from its parent's, so a small process starts the run and reports.
_LAUNCHER = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:])
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
print(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, peak, file=sys.stderr)
"""


class Run(NamedTuple):
    """`peak_bytes` is that of the largest process, the workers included."""

    seconds: float
    cpu_seconds: float
    peak_bytes: float


def checked(keys: dict[str, Any], jobs: int) -> tuple[dict[str, Any], Run, str]:
    """The result document, which is empty after a failure; the run; and what it said."""
    with tempfile.TemporaryDirectory() as folder:
        project = Path(folder, "boat.json")
        project.write_text(json.dumps(keys), "utf-8")
        return checked_file(project, jobs)


def checked_file(project: Path, jobs: int, source: Path = ROOT) -> tuple[dict[str, Any], Run, str]:
    """The same for a file, by the program whose packages are in `source`."""
    command = ["-m", "fem_bridge", "check", str(project), "--json", "--jobs", str(jobs)]
    done = subprocess.run(
        [sys.executable, "-c", _LAUNCHER, sys.executable, *command],
        cwd=source,
        env=os.environ | {"PYTHONPATH": str(source)},
        capture_output=True,
        encoding="utf-8",
    )
    run = Run(*map(float, done.stderr.split()[-3:]))
    return json.loads(done.stdout or "{}"), run, done.stderr


def check_boat(count: int, flat: bool = False) -> Run:
    """Stops the benchmark unless every panel came back converged and compared."""
    document, run, said = checked(boat(count, flat), CORES)
    whole = sum(
        bool(panel["methods"]["fem"].get("converged") and panel["comparison"]["ratio"])
        for panel in document.get("panels", ())
    )
    if whole != count:
        raise SystemExit(f"Only {whole} of {count} panels were checked in full.\n{said}")
    return run
