"""The page that a run writes."""

import os
import platform
import re
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path

from benchmarks.findings import Findings, table
from benchmarks.peers import calculix

_HEAD = """\
# Performance

`make bench` measures all of this, each ratio in one run, and writes this page. It needs `ccx`, the
`bench` extra, and Linux or macOS. `python -m benchmarks --help` shows how to run a part, or a quick
look.

Measured on {machine}, with {versions}.

## Targets"""


def page(parts: Sequence[Findings]) -> str:
    libraries = ("numpy", "scipy", "gmsh", "pyfe3d")
    versions = [f"Python {platform.python_version()}", *(f"{n} {version(n)}" for n in libraries)]
    head = _HEAD.format(
        machine=f"{_processor()} ({os.cpu_count()} cores, {platform.system()})",
        versions=f"{', '.join(versions)} and CalculiX {calculix.version()}",
    )
    rows = [
        (wanted, measured, "met" if met else "**missed**")
        for part in parts
        for wanted, measured, met in part.targets
    ]
    targets = table(("Target", "Measured", "Outcome"), rows)
    return "\n\n".join([head, targets, *(part.text for part in parts)]) + "\n"


def _processor() -> str:
    file = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.+)", file.read_text("utf-8")) if file.exists() else None
    return named[1] if named else platform.machine()
