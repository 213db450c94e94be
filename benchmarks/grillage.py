"""A grillage's whole check against one CalculiX solve, and the memory of a large one."""

import sys
import time
from itertools import product
from typing import Any

import numpy as np

from benchmarks.findings import Findings, Target, percent, table
from benchmarks.peers.calculix import children_seconds
from benchmarks.peers.solids import reference_error
from benchmarks.runs import checked
from fem_bridge import check
from fem_bridge.api.preparing import prepared
from fem_bridge.exchange.decks.grillage.ccx import solved_figures
from fem_bridge.exchange.decks.grillage.solids import GrillageSolids
from fem_bridge.workers.threads import one_thread
from validation.grillage.case import GrillageCase
from validation.verification.structures import GRP, references

_REFERENCE = "grp_equal_grillage"
_TOLERANCE = 0.02
_MOST_SLOWER = 2.0
_MOST_BYTES = 1.5e9
_LARGE = (5, 6)
_IN_BAYS, _IN_WALLS = (1.4, 1.6, 1.8, 2.0, 2.2, 2.6), (0.6, 1.0, 1.4, 1.8, 2.2)
"""The densities of the meshes that are tried."""
_METHOD = """\
## A grillage

{times}

It is the GRP grid of equal top hats that `verify` solves: nine bays and twelve spans. Each time is
CPU time on one thread, and the best of {repeats}.

- **fem-bridge** runs `check`: {patterns} load patterns, every method, convergence and buckling.
- **CalculiX** solves the whole model once, under one pattern, and only its own process is timed.
  Of {meshes} meshes of C3D20R solids, it has the smallest whose deflections and stresses are
  within {tolerance} of the reference: {unknowns:,} unknowns, and {error} off.

The same members round {bays} bays, checked in full by the command line in a fresh process, take
{seconds:.0f} s and {megabytes:.0f} MB."""


def project(bays: tuple[int, int] = (3, 3), repeat: int = 0) -> dict[str, Any]:
    """The reference, or more of its bays. Each `repeat` is a little longer, to defeat any cache."""
    given = references()[_REFERENCE]
    hat, sides = given["stiffeners"][0], (given["b_mm"] / 3, given["l_mm"] / 3)
    profile = {key: hat[key] for key in ("shape", "height_mm", "width_mm", "tab_width_mm")}
    profile |= {wall: f"grp {hat[f'{wall}_mm']}mm" for wall in ("web", "flange")}
    stiffeners = [
        {"name": f"{along}{n}", "profile": "hat", "along": along, "at_mm": (n - count / 2) * side}
        for along, count, side in zip("lb", bays, sides, strict=True)
        for n in range(1, count)
    ]
    grillage = {
        "name": "Grid",
        "laminate": f"grp {given['plating'][0][1]}mm",
        "b_mm": bays[0] * sides[0],
        "l_mm": bays[1] * sides[1] * (1 + 1e-6 * repeat),
        "pressure_kpa": given["pressure_kpa"],
        "stiffeners": stiffeners,
    }
    materials = {"grp": {"kind": "ply", **GRP}}
    return {"materials": materials, "profiles": {"hat": profile}, "grillages": [grillage]}


def _coarsest(case: GrillageCase) -> tuple[GrillageSolids, float, int]:
    """The smallest mesh that will do, even by luck; its error; and how many were in the running."""
    meshes = [GrillageSolids(case, *densities) for densities in product(_IN_BAYS, _IN_WALLS)]
    distinct = {tuple(map(bytes, each.lines)): each for each in meshes}
    for solids in sorted(distinct.values(), key=lambda each: len(each.points)):
        error = reference_error(_REFERENCE, solids)
        print(f"  {3 * len(solids.points):,} unknowns: {percent(error)}", file=sys.stderr)
        if error <= _TOLERANCE:
            return solids, error, len(distinct)
    raise SystemExit("None of CalculiX's meshes of the grillage is near enough to the reference.")


def _theirs(solids: GrillageSolids) -> float:
    start = children_seconds()
    solved_figures(solids)
    return children_seconds() - start


def _ours(repeat: int) -> float:
    start = time.process_time()
    (found,) = check(project(repeat=repeat), jobs=1).grillages
    if not found.converged:
        raise SystemExit("The grillage was not checked in full.")
    return time.process_time() - start


def measure(quick: bool) -> Findings:
    case, repeats = prepared(project()).boat.grillages[0].case, 1 if quick else 3
    solids, error, meshes = _coarsest(case)
    check(project((2, 1)), jobs=1)  # Imports are not timed.
    ours, theirs = np.min([(_ours(n), _theirs(solids)) for n in range(repeats)], axis=0).tolist()
    document, run, said = checked(project(_LARGE), jobs=1)
    if not any(each["converged"] for each in document.get("grillages", ())):
        raise SystemExit(f"The large grillage was not checked in full.\n{said}")
    bays = _LARGE[0] * _LARGE[1]
    targets = [
        Target(
            f"A grillage checked in full in at most {_MOST_SLOWER:g} times one CalculiX solve",
            f"{ours / theirs:.2f} times",
            ours <= _MOST_SLOWER * theirs,
        ),
        Target(
            f"A grillage of {bays} bays in under {_MOST_BYTES / 1e9:g} GB",
            f"{run.peak_bytes / 1e6:.0f} MB",
            run.peak_bytes < _MOST_BYTES,
        ),
    ]
    rows = [("fem-bridge", f"{ours:.1f}"), ("CalculiX", f"{theirs:.1f}")]
    text = _METHOD.format(
        times=table(("Program", "CPU, s"), rows),
        repeats=repeats,
        patterns=len(case.patterns),
        meshes=meshes,
        tolerance=percent(_TOLERANCE),
        unknowns=3 * len(solids.points),
        error=percent(error),
        bays=bays,
        seconds=run.seconds,
        megabytes=run.peak_bytes / 1e6,
    )
    return Findings(targets, text)


if __name__ == "__main__":
    from benchmarks.page import page

    with one_thread():
        print(page([measure("--quick" in sys.argv)]))
