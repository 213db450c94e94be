"""`fem-bridge panels`."""

from pathlib import Path
from typing import Annotated

import typer


def command(
    project: Annotated[Path, typer.Argument(help="A project file with a hull.")],
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Write the table, the drawing and the hull's VTU here."),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the table as JSON.")] = False,
) -> None:
    """Cut a project's hull into panels and spans, and list their sizes without solving."""
    from fem_bridge.api.cutting import panel_listing
    from fem_bridge.showing.terminal import console
    from fem_bridge.showing.terminal.hull import print_panels

    listing = panel_listing(project, out)
    if as_json:
        console.print_json(listing)
        return
    print_panels(listing)
    if out:
        console.out().print(f"The table, the drawing and the hull are in {out}", soft_wrap=True)
