"""`fem-bridge laminate`."""

from typing import Annotated

import typer


def command(
    source: Annotated[
        str,
        typer.Argument(
            metavar="PROJECT_OR_STACK",
            help='A project file, or a stack such as "CSM300 + 3 x (WR800 + CSM450)".',
        ),
    ],
    names: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[NAME]...", help="The project's laminates, or stacks. Default: all."
        ),
    ] = None,
    process: Annotated[
        str | None, typer.Option(help="hand, infusion, prepreg and so on, in place of [build]'s.")
    ] = None,
    quality: Annotated[
        str | None, typer.Option(help="low, high or tested, in place of [build]'s.")
    ] = None,
    edition: Annotated[
        int | None, typer.Option(metavar="YEAR", help="2019 or 2008, in place of the project's.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
) -> None:
    """Show a laminate's plies, thickness, mass and stiffness."""
    from fem_bridge.api.laminates import laminate_listing
    from fem_bridge.showing.terminal import console
    from fem_bridge.showing.terminal.laminates import print_laminates

    document = laminate_listing(source, names or [], edition, process, quality)
    if as_json:
        console.print_json(document)
    else:
        print_laminates(document)
