"""`fem-bridge view`: explore stored results."""

from pathlib import Path
from typing import Annotated

import typer


def command(
    results: Annotated[
        Path, typer.Argument(metavar="RESULTS", help='The folder that "check --out" wrote.')
    ],
    panel: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="A panel, a grillage, or a span or bulkhead of the hull. By default the hull, "
            "or else the one with least margin.",
        ),
    ] = None,
    field: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="utilisation (the default), governing_ply, deflection, stress_1, stress_2, "
            "stress_12, a resultant such as m_b, buckling or vibration_1. Of a grillage's "
            "stiffeners: axial_stress. Of the hull: verdict, "
            "compliance_factor, pressure_kpa, utilisation_fem, or a method's factor such as "
            "compliance_enhanced.",
        ),
    ] = None,
    ply: Annotated[
        int | None, typer.Option(metavar="N", help="One ply, counted from 1 at the wet face.")
    ] = None,
    face: Annotated[
        str, typer.Option(metavar="wet|dry", help="The face at which a stress is read.")
    ] = "wet",
    pattern: Annotated[
        str | None,
        typer.Option(metavar="NAME|N", help="One of a grillage's load patterns, counted from 1."),
    ] = None,
    no_labels: Annotated[
        bool, typer.Option("--no-labels", help="Leave out the names of bays and spans.")
    ] = False,
    solid: Annotated[
        bool, typer.Option("--solid", help="Draw the shell solid, and not see-through.")
    ] = False,
    warp: Annotated[bool, typer.Option("--warp", help="Draw the panel deflected.")] = False,
    mesh: Annotated[bool, typer.Option("--mesh", help="Draw the elements' edges.")] = False,
    probe: Annotated[
        tuple[float, float] | None,
        typer.Option(metavar="X Y", help="Read every field at this point of the panel, in mm."),
    ] = None,
    screenshot: Annotated[
        Path | None, typer.Option(metavar="FILE.png", help="Save a picture and open no window.")
    ] = None,
) -> None:
    """Explore the stored FEM fields in a window. Nothing is solved again."""
    from fem_bridge.api.results import load_results

    load_results(results).plot(
        panel=panel,
        field=field,
        ply=ply,
        face=face,
        pattern=pattern,
        labels=not no_labels,
        solid=solid,
        warp=warp,
        mesh=mesh,
        probe=probe,
        screenshot=screenshot,
        off_screen=screenshot is not None,
    )
