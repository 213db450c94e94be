"""`fem-bridge export`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from fem_bridge.faults import printable


class Format(StrEnum):
    CALCULIX = "calculix"
    ABAQUS = "abaqus"
    NASTRAN = "nastran"
    VTU = "vtu"
    MSH = "msh"


def command(
    project: Annotated[Path, typer.Argument(help="The project file, in TOML or JSON.")],
    format: Annotated[Format, typer.Option(case_sensitive=False, help="The program it is for.")],
    out: Annotated[Path, typer.Option(metavar="FILE", help="The file to write.")],
    panel: Annotated[
        str | None, typer.Option(metavar="NAME", help="The panel, grillage or compartment.")
    ] = None,
    compartment: Annotated[
        str | None, typer.Option(metavar="NAME", help="The compartment, if a panel has its name.")
    ] = None,
    refine: Annotated[int, typer.Option(metavar="N", help="Halve the elements N more times.")] = 0,
    overwrite: Annotated[
        bool, typer.Option("--overwrite", help="Replace FILE if it is there.")
    ] = False,
) -> None:
    """Write a panel, a grillage or a compartment as a deck for another solver.

    It holds the mesh, the plies with their directions, the supports and the loads.
    """
    from fem_bridge.api.exporting import export
    from fem_bridge.showing.terminal import console

    export(
        project,
        panel=panel,
        compartment=compartment,
        format=format.value,
        out=out,
        refine=refine,
        overwrite=overwrite,
    )
    console.out().print(f"Wrote {printable(str(out))}", soft_wrap=True)
