"""A hull with its structure, against the first release on its plating alone, and as it grows."""

import io
import subprocess
import tarfile
import tempfile
from pathlib import Path
from typing import Any

import meshio
import numpy as np

from benchmarks.findings import ROOT, Findings, Target, table
from benchmarks.runs import CORES, Run, checked, checked_file

_RELEASE = "50b5b26"
_SLOOP = Path("examples", "hull", "sloop.toml")
_MOST_SLOWER, _MOST_BYTES = 3.0, 2e9
_COMPARTMENTS, _QUICK_COMPARTMENTS = (4, 12), (2, 4)
_MOST_OUT_OF_PROPORTION = 1.1
_SECTION_MM = [(0, -400), (900, -150), (1000, 700), (0, 700)]
_METHOD = """\
## A hull with its structure

{times}

Each is `check --json --jobs {cores}` in a fresh process, from reading the hull's file on. The
release is commit {release}, with its own sloop, which has no profiles. The barge is an aluminium
prism with a chine and a deck, whose compartments are alike: one frame, and two stringers a side."""


def measure(quick: bool) -> Findings:
    with tempfile.TemporaryDirectory() as folder:
        released = _released(Path(folder))
        counts = _QUICK_COMPARTMENTS if quick else _COMPARTMENTS
        few, many = (_solved(*checked(_barge(Path(folder), n), CORES)) for n in counts)
    sloop = _solved(*checked_file(ROOT / _SLOOP, CORES))
    runs = {
        "The sloop's plating, by the release": released,
        "The sloop with its structure": sloop,
        f"A barge of {counts[0]} compartments": few,
        f"A barge of {counts[1]} compartments": many,
    }
    rows = [
        (name, f"{run.seconds:.1f}", f"{run.cpu_seconds:.1f}", f"{run.peak_bytes / 1e6:.0f}")
        for name, run in runs.items()
    ]
    times = table(("Run", "By the clock, s", "CPU, s", "Largest process, MB"), rows)
    slower, peak = sloop.seconds / released.seconds, max(x.peak_bytes for x in (sloop, few, many))
    growth, more = many.seconds / few.seconds, counts[1] / counts[0]
    targets = [
        Target(
            f"The sloop with its structure in at most {_MOST_SLOWER:g} times the release's time",
            f"{slower:.2f} times",
            slower <= _MOST_SLOWER,
        ),
        Target("A hull with no process over 2 GB", f"{peak / 1e6:.0f} MB", peak <= _MOST_BYTES),
        Target(
            f"{more:g} times the compartments in {more:g} times the time",
            f"{growth:.2f} times",
            growth <= _MOST_OUT_OF_PROPORTION * more,
        ),
    ]
    return Findings(targets, _METHOD.format(times=times, cores=CORES, release=_RELEASE))


def _solved(document: dict[str, Any], run: Run, said: str) -> Run:
    """Stops the benchmark unless every compartment was solved."""
    solved = [each["solved"] for each in document.get("compartments", ())]
    if not solved or not all(solved):
        raise SystemExit(f"Only {sum(solved)} of {len(solved)} compartments were solved.\n{said}")
    return run


def _released(folder: Path) -> Run:
    """Its source comes from this repository's history, and runs on today's libraries."""
    archive = subprocess.run(
        ["git", "archive", _RELEASE], cwd=ROOT, capture_output=True, check=True
    )
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder / "release", filter="data")
    document, run, said = checked_file(folder / "release" / _SLOOP, CORES, folder / "release")
    if not document.get("panels") or "unchecked" in document:
        raise SystemExit(f"The release did not check its sloop.\n{said}")
    return run


def _barge(folder: Path, compartments: int) -> dict[str, Any]:
    length, file = 1.4 * compartments, folder / f"barge-{compartments}.stl"
    points = np.array([(x, y, z) for y, z in _SECTION_MM for x in (0, 1000 * length)], dtype=float)
    strips = 2 * np.arange(len(_SECTION_MM) - 1)[:, None, None] + [[0, 1, 3], [0, 3, 2]]
    meshio.write_points_cells(file, points, {"triangle": strips.reshape(-1, 3)})
    stations = np.linspace(0.0, length, 2 * compartments + 1)[1:-1].round(6).tolist()
    tee = {"shape": "tee", "web": "alu 5mm", "height_mm": 110, "width_mm": 50}
    return {
        "craft": {
            "type": "sail",
            "category": "C",
            "hull_length_m": length,
            "waterline_length_m": length,
            "loaded_mass_kg": 510 * length,
            "canoe_draught_m": 0.4,
        },
        "materials": {"alu": {"kind": "metal", "alloy": "5083-H111"}},
        "laminates": {"plate": "alu 6mm"},
        "profiles": {"tee": tee, "bar": {"shape": "flat-bar", "web": "alu 6mm", "height_mm": 55}},
        "hull": {
            "file": str(file),
            "unit": "mm",
            "bow": "+x",
            "waterline_z_m": 0.0,
            "frames_x_m": stations[::2],
            "bulkheads_x_m": stations[1::2],
            "stringers": [{"y_m": 0.45}, {"z_m": 0.3}],
            "laminates": dict.fromkeys(("bottom", "side", "deck"), "plate"),
            "profiles": {"frames": "tee", "stringers": "bar"},
            "overrides": [{"panels": ["*"], "pressure_kpa": 10}],
        },
    }
