"""`fem-bridge init`."""

from pathlib import Path
from typing import Annotated

import typer


def command(
    path: Annotated[
        Path, typer.Argument(help="A .toml or .json file, or a folder for boat.toml.")
    ] = Path("boat.toml"),
    workbook: Annotated[
        bool, typer.Option("--workbook", help="Put the panels in an Excel workbook beside it.")
    ] = False,
) -> None:
    """Write a commented starter project."""
    from fem_bridge.api.starters.writing import write_starter

    written = write_starter(path, workbook)
    project = f'"{written[0]}"' if " " in str(written[0]) else written[0]
    typer.echo(f"Wrote {' and '.join(map(str, written))}. Next:")
    typer.echo(f"    fem-bridge check {project} --out results")
