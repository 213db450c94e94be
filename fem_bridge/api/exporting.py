"""Writing one panel, grillage or compartment as a file for another program."""

import os
from pathlib import Path

from fem_bridge.api.preparing import prepared
from fem_bridge.building.panels import Panel
from fem_bridge.exchange.decks.formats import FORMATS, MOST_REFINEMENTS, Format, write_deck
from fem_bridge.exchange.decks.plies import DeckError
from fem_bridge.faults import panel_index, quoted, refusal, suggestion
from fem_bridge.reading.project import ProjectLike
from meshing.errors import SolveError, TooLargeError


def export(
    project: ProjectLike,
    *,
    panel: str | None = None,
    compartment: str | None = None,
    format: Format,
    out: str | os.PathLike[str],
    refine: int = 0,
    overwrite: bool = False,
) -> Path:
    """Write a panel, a grillage or a hull's compartment for another program, and return the file.

    It holds the mesh, the plies, the supports and the loads.

    Raises `ProjectError` for bad input, and for anything that the format cannot carry.

    panel: the name of any of the three.
    compartment: in place of `panel`, for one that has the name of a panel or a grillage.
    refine: how many more times to halve the elements.
    overwrite: whether a file that is already there may be replaced.
    """
    path = Path(out)
    if (panel is None) == (compartment is None):
        raise refusal("name one thing to export: a panel or a compartment.")
    if format not in FORMATS:
        problem = f"there is no format {quoted(format)}. {suggestion(str(format), FORMATS)}"
        raise refusal(problem)
    if refine not in range(MOST_REFINEMENTS + 1):
        raise refusal(f"refine is {refine}. Give 0 to {MOST_REFINEMENTS}.")
    if path.is_dir():
        raise refusal("this is a folder. Name a file in it.", path)
    if path.exists() and not overwrite:
        raise refusal("this file is already there. Name another, or ask to overwrite it.", path)
    boat = prepared(project).boat
    compartments = boat.framing.compartments if boat.framing else ()
    members = compartments if panel is None else (*boat.plated, *compartments)
    name, sought = (panel, "panel") if panel is not None else (compartment or "", "compartment")
    chosen = members[panel_index(name, [each.name for each in members], boat.file, sought)]
    kind = type(chosen).__name__.lower()
    try:
        if isinstance(chosen, Panel) and chosen.problem:
            raise DeckError(chosen.problem.rstrip("."))
        write_deck(chosen.case, format, path, refine)
    except (DeckError, SolveError) as error:
        cure = f"Refine less, or split the {kind}." if isinstance(error, TooLargeError) else ""
        problem = f"it cannot be exported: {error}. {cure}".strip()
        raise refusal(problem, boat.file, f"{kind} {quoted(chosen.name)}") from error
    return path
