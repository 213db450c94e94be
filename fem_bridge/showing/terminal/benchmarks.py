"""The benchmarks beside their references."""

import math

from rich import box
from rich.table import Column, Table
from rich.text import Text

from fem_bridge.document.listings import FigureRecord, Verification
from fem_bridge.showing.terminal import console

_OUTCOMES = {True: Text("met", "green"), False: Text("MISSED", "bold red")}


def print_benchmarks(verification: Verification, every_figure: bool) -> None:
    numbers = ("Reference", "Ours", "Error", "Tolerance", "")
    table = Table(
        *(Column(heading, overflow="fold") for heading in ("Benchmark", "Source", "Quantity")),
        *(Column(heading, justify="right", no_wrap=True) for heading in numbers),
        box=box.SIMPLE_HEAD,
        pad_edge=False,
        collapse_padding=True,
    )
    met: list[bool] = []
    for benchmark in verification.benchmarks:
        figures, heads = benchmark.figures, (benchmark.name, benchmark.source)
        met += [each.met for each in figures] or [False]
        if not figures:
            table.add_row(*heads, benchmark.problem, *[""] * 4, _OUTCOMES[False])
        worst = max(figures, key=lambda each: abs(_error(each)) / each.tolerance, default=None)
        for each in figures:
            if every_figure or each is worst or not each.met:
                ours = math.nan if each.ours is None else each.ours
                values = (f"{each.reference:.5g}", f"{ours:.5g}")
                shares = (f"{_error(each):+.3%}", f"{100 * each.tolerance:g}%")
                table.add_row(*heads, each.quantity, *values, *shares, _OUTCOMES[each.met])
                heads = ("", "")
    screen = console.out()
    screen.print(table)
    screen.print(f"{sum(met)} of {len(met)} figures are within their tolerance.")
    if not every_figure:
        screen.print("Each benchmark's worst figure is shown. --all shows the rest.", style="dim")


def _error(figure: FigureRecord) -> float:
    return math.nan if figure.error is None else figure.error
