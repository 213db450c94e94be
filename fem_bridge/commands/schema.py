"""`fem-bridge schema`."""

from typing import Annotated

import typer


def command(
    results: Annotated[
        bool, typer.Option("--results", help="Print that of results.json instead.")
    ] = False,
) -> None:
    """Print the JSON Schema of a project file."""
    from fem_bridge.document.schema import results_schema
    from fem_bridge.reading.keys.schema import project_schema
    from fem_bridge.showing.terminal.console import print_json

    print_json(results_schema() if results else project_schema())
