"""`fem-bridge check`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer


class Solver(StrEnum):
    CALCULIX = "calculix"


def command(
    project: Annotated[Path, typer.Argument(help="The project file, in TOML or JSON.")],
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write the results and the report here.")
    ] = None,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print only the result document.")
    ] = False,
    no_report: Annotated[
        bool, typer.Option("--no-report", help="Leave the pictures and the report out.")
    ] = False,
    pdf: Annotated[
        bool | None,
        typer.Option("--pdf/--no-pdf", help="Default: for a short report, if the extra is there."),
    ] = None,
    panel: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME", help="Check only this panel, grillage, span or compartment. Repeatable."
        ),
    ] = None,
    no_fem: Annotated[bool, typer.Option("--no-fem", help="Use the closed form alone.")] = False,
    edition: Annotated[
        int | None, typer.Option(metavar="YEAR", help="2019 or 2008, in place of the project's.")
    ] = None,
    both_editions: Annotated[
        bool, typer.Option("--both-editions", help="Show 2019 and 2008 side by side.")
    ] = False,
    cross_check: Annotated[
        Solver | None, typer.Option(help="Solve each panel with this program too.")
    ] = None,
    jobs: Annotated[
        int | None,
        typer.Option(min=1, metavar="N", help="Worker processes. Default: up to one a core."),
    ] = None,
    timeout_s: Annotated[
        float, typer.Option(metavar="SECONDS", help="Stop a worker after this long on one job.")
    ] = 600,
) -> None:
    """Check a project by closed form and by FEM.

    Exit status: 0 if all passes, 1 if anything fails or needs review, 2 for bad input.
    """
    from fem_bridge.api.checking import check
    from fem_bridge.showing.terminal import console
    from fem_bridge.showing.terminal.results import print_results

    with console.progress_bar() as progress:
        result = check(
            project,
            out=out,
            report=not no_report,
            pdf=pdf,
            panels=panel or None,
            edition=edition,
            both_editions=both_editions,
            fem=False if no_fem else None,
            cross_check=cross_check.value if cross_check else None,
            jobs=jobs,
            timeout_s=timeout_s,
            progress=progress,
        )
    if as_json:
        console.print_json(result)
    else:
        print_results(result, out)
    raise typer.Exit(0 if result.passed else 1)
