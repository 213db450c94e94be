"""Measures the speed and memory targets. A whole run also writes docs/performance.md."""

import argparse
import sys

from benchmarks import grillage, hull, imports, one_panel, scaling, whole_boat
from benchmarks.findings import ROOT
from benchmarks.page import page
from benchmarks.peers import calculix, pyfe3d, search
from fem_bridge.exchange.decks.ccx import find_ccx
from fem_bridge.workers.threads import one_thread

_PARTS = {
    "panel": one_panel.measure,
    "boat": whole_boat.measure,
    "grillage": grillage.measure,
    "hull": hull.measure,
    "scaling": scaling.measure,
    "imports": imports.measure,
}


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("--part", action="append", choices=_PARTS, help="only this; repeatable")
    parser.add_argument("--quick", action="store_true", help="fewer repeats and smaller boats")
    parser.add_argument("--search", action="store_true", help="find the peers' best meshes again")
    options = parser.parse_args()
    if find_ccx() is None:
        parser.error("CalculiX's ccx was not found. Install it, or set FEM_BRIDGE_CCX to its path.")
    with one_thread():
        search.tunings(calculix, options.search)
        search.tunings(pyfe3d, options.search)
        parts = []
        for name in options.part or _PARTS:
            print(f"Measuring: {name}", file=sys.stderr, flush=True)
            parts.append(_PARTS[name](options.quick))
    print(text := page(parts))
    if not options.part and not options.quick:
        (ROOT / "docs" / "performance.md").write_text(text, "utf-8", newline="\n")


if __name__ == "__main__":
    main()
