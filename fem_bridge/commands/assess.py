"""`fem-bridge assess`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

Vector = tuple[float, float, float]


class Face(StrEnum):
    DRY = "dry"
    WET = "wet"


def command(
    project: Annotated[Path, typer.Argument(help="The project file, in TOML or JSON.")],
    panel: Annotated[str, typer.Option(metavar="NAME", help="The panel to judge.")],
    resultants: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="N, M and Q in the panel's axes: VTU, CSV or XLSX."),
    ] = None,
    positive_moment: Annotated[
        Face, typer.Option(help="The face that a positive moment in that file stretches.")
    ] = Face.DRY,
    mesh: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A shell mesh, whose shape replaces the panel's."),
    ] = None,
    unit: Annotated[str, typer.Option(help="The mesh's unit of length.")] = "mm",
    x_axis: Annotated[
        Vector, typer.Option(metavar="X Y Z", help="The direction of 0° in the mesh.")
    ] = (1.0, 0.0, 0.0),
    inboard: Annotated[
        Vector, typer.Option(metavar="X Y Z", help="A direction towards the mesh's dry side.")
    ] = (0.0, 0.0, 1.0),
    origin: Annotated[
        Vector | None,
        typer.Option(metavar="X Y Z", help="The mesh's point at the origin of the panel's axes."),
    ] = None,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print only the result document.")
    ] = False,
) -> None:
    """Judge a panel on another solver's results, or on your mesh.

    Exit status: 0 if it passes, 1 if it fails or needs review, 2 for bad input.
    """
    from fem_bridge.api.assessing import assess
    from fem_bridge.showing.terminal import console
    from fem_bridge.showing.terminal.results import print_results

    result = assess(
        project,
        panel=panel,
        resultants=resultants,
        positive_moment=positive_moment.value,
        mesh=mesh,
        unit=unit,
        x_axis=x_axis,
        inboard=inboard,
        origin=origin,
    )
    if as_json:
        console.print_json(result)
    else:
        print_results(result)
    raise typer.Exit(0 if result.passed else 1)
