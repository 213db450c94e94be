"""`fem-bridge init`."""

from pathlib import Path
from typing import Annotated, Any

import typer

_OF_THE_HULL = "With --hull"
_UNITS = ("m", "cm", "mm", "in", "ft")
_DIRECTIONS = tuple(sign + axis for sign in ("", "+", "-") for axis in "xyz")


def _hull_option(name: str, metavar: str, text: str) -> Any:
    return typer.Option(name, metavar=metavar, help=text, rich_help_panel=_OF_THE_HULL)


def command(
    path: Annotated[
        Path, typer.Argument(help="A .toml or .json file, or a folder for boat.toml.")
    ] = Path("boat.toml"),
    workbook: Annotated[
        bool, typer.Option("--workbook", help="Put the panels in an Excel workbook beside it.")
    ] = False,
    hull: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Measure this hull, and write the project for it."),
    ] = None,
    unit: Annotated[
        str | None, _hull_option("--unit", "UNIT", "Of the file's numbers: m, cm, mm, in or ft.")
    ] = None,
    scale: Annotated[
        float | None, _hull_option("--scale", "FACTOR", "Takes a model or a parent hull to size.")
    ] = None,
    bow: Annotated[
        str | None, _hull_option("--bow", "AXIS", "The axis that points forward, such as -x.")
    ] = None,
    up: Annotated[str | None, _hull_option("--up", "AXIS", "The axis that points up.")] = None,
    layers: Annotated[
        list[str] | None, _hull_option("--layer", "NAME", "A Rhino layer to read. Repeat it.")
    ] = None,
) -> None:
    """Write a commented starter project, or one that is measured from a hull's file."""
    if hull is None:
        if any(each is not None for each in (unit, scale, bow, up)) or layers:
            raise typer.BadParameter("--unit, --scale, --bow, --up and --layer need --hull.")
        from fem_bridge.api.starters.writing import write_starter

        written = write_starter(path, workbook)
    else:
        if workbook:
            raise typer.BadParameter("a hull gives the panels, so leave out --workbook.")
        for flag, value, choices in (
            ("--unit", unit, _UNITS),
            ("--bow", bow, _DIRECTIONS),
            ("--up", up, _DIRECTIONS),
        ):
            if value is not None and value not in choices:
                raise typer.BadParameter(f"give one of {', '.join(choices)}.", param_hint=flag)
        if scale is not None and not 1e-4 <= scale <= 1e4:
            raise typer.BadParameter("give a factor from 0.0001 to 10000.", param_hint="--scale")
        if bow and up and bow[-1] == up[-1]:
            raise typer.BadParameter("--bow and --up are on one axis. Change one.")
        from fem_bridge.api.starters.hull_project import write_hull_starter
        from fem_bridge.building.hull.survey import Given
        from fem_bridge.showing.terminal.hull import print_survey

        given = Given(unit, scale, bow, up, layers or None)
        file, survey, marked = write_hull_starter(path, hull, given)
        print_survey(survey, marked)
        written = [file]
    project = f'"{written[0]}"' if " " in str(written[0]) else written[0]
    typer.echo(f"Wrote {' and '.join(map(str, written))}. Next:")
    typer.echo(f"    fem-bridge check {project} --out results")
