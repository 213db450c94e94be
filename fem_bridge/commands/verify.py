"""`fem-bridge verify`."""

from typing import Annotated

import typer


def command(
    names: Annotated[
        list[str] | None, typer.Argument(help="Run only these benchmarks.", show_default=False)
    ] = None,
    every_figure: Annotated[
        bool, typer.Option("--all", help="Show every figure, not only the worst and the misses.")
    ] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print every figure as JSON.")] = False,
) -> None:
    """Solve the benchmarks afresh, and compare them with their references.

    Exit status: 0 if every figure is within its tolerance, 1 if one is not.
    """
    from fem_bridge.api.verifying import verify
    from fem_bridge.showing.terminal import console
    from fem_bridge.showing.terminal.benchmarks import print_benchmarks

    with console.progress_bar() as progress:
        verification = verify(names or [], progress)
    if as_json:
        console.print_json(verification)
    else:
        print_benchmarks(verification, every_figure)
    raise typer.Exit(0 if verification.met else 1)
