"""The main job: read, build, judge, store, show."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Literal

from analytic.basis import EDITIONS
from fem_bridge.api.choosing import choice
from fem_bridge.api.fields_again import FieldsAgain
from fem_bridge.api.preparing import Prepared, prepared
from fem_bridge.api.results import Result
from fem_bridge.api.running import Rounds
from fem_bridge.building.boat import Boat
from fem_bridge.document.record import amended
from fem_bridge.document.results import Document, compartments_of
from fem_bridge.exchange.decks.cross_check import require_solver
from fem_bridge.faults import Fault, ProjectError, refusal
from fem_bridge.judging.schedule import Schedule
from fem_bridge.reading.project import ProjectLike, source_of
from fem_bridge.reading.reader import ParsedProject, read_project
from fem_bridge.storing.document import with_other_edition
from fem_bridge.storing.folder import ResultFolder
from fem_bridge.storing.saving import store
from fem_bridge.workers.processes import available_cores

Progress = Callable[[str, int, int], None]


def check(
    project: ProjectLike,
    *,
    out: str | os.PathLike[str] | None = None,
    report: bool = True,
    pdf: bool | None = None,
    panels: Iterable[str] | None = None,
    edition: int | None = None,
    both_editions: bool = False,
    fem: bool | None = None,
    cross_check: Literal["calculix"] | None = None,
    jobs: int | None = None,
    executor: Executor | None = None,
    timeout_s: float = 600.0,
    progress: Progress | None = None,
) -> Result:
    """Check a project: a file, a `Project`, or a mapping with the keys of a project file.

    Raises `ProjectError`, with every fault, for bad input.

    out: a folder for results.json, the fields and the spreadsheets.
    report: whether `out` also gets the pictures and the report.
    pdf: whether the report is also a PDF. By default it is, if the extra is there and it is short.
    panels: the names of the only panels or grillages to check, or of a hull's spans, members
        or compartments.
    edition, fem: in place of the project's own.
    both_editions: add each member's outcome under the other edition.
    cross_check: solve each panel and grillage with that program too.
    jobs: worker processes; 1 solves in this process. By default, up to one for each core.
    executor: runs the members' jobs in place of those workers.
    timeout_s: a worker that takes longer over one member or compartment is stopped.
    progress: called with (stage, done, total).
    """
    _refuse_bad_options(edition, cross_check, jobs, timeout_s)
    schedule, show = Schedule(jobs, executor, timeout_s), progress or _quiet
    keys = read_project(source_of(project))
    own = prepared(keys, edition, fem, schedule)
    boat, hull_files = own.boat, partial(_hull_files, own.boat)
    other = _under_other_edition(keys, boat, schedule) if both_editions else None
    names = [panels] if isinstance(panels, str) else None if panels is None else list(panels)
    chosen = choice(boat, names)
    if cross_check:
        _require_cross_check(boat)

    def present(document: Document, results: Path, staging: Path) -> list[str]:
        from fem_bridge.showing.files import write

        workers = jobs or available_cores()
        return write(
            document, results, staging, report=report, pdf=pdf, jobs=workers, progress=show
        )

    with ExitStack() as stack:
        folder = None if out is None else stack.enter_context(ResultFolder(Path(out)))
        run = Rounds(own, chosen, partial(show, "Checking"), folder, bool(cross_check))
        document = run.document(schedule)
        if cross_check:
            document = _with_bays_unchecked(document)
        if other:
            stage = partial(show, f"Checking to {other.boat.edition}")
            twin = Rounds(other, choice(other.boat, names), stage).document(schedule)
            document = with_other_edition(document, twin)
        if folder:
            return Result(store(document, folder, hull_files, present), folder.path.resolve())
    solve_again = FieldsAgain(chosen.plated, chosen.compartments, document.panels)
    return Result(document, None, solve_again, hull_files if boat.hull else None)


def _quiet(stage: str, done: int, total: int) -> None:
    pass


def _refuse_bad_options(
    edition: int | None, cross_check: str | None, jobs: int | None, timeout_s: float
) -> None:
    problems = {
        "edition": edition not in (None, *EDITIONS) and f"is {edition!r}. Give 2019 or 2008.",
        "cross_check": cross_check not in (None, "calculix") and 'can only be "calculix".',
        "jobs": jobs is not None and jobs < 1 and f"is {jobs}. Give 1 or more.",
        "timeout_s": not timeout_s > 0 and f"is {timeout_s}. Give a time above 0.",
    }
    if faults := [Fault("", "", f"{key} {text}") for key, text in problems.items() if text]:
        raise ProjectError(*faults)


def _require_cross_check(boat: Boat) -> None:
    if not boat.description.analysis.fem:
        raise refusal("a cross-check needs FEM. Turn FEM on.", boat.file)
    require_solver()


def _with_bays_unchecked(document: Document) -> Document:
    if not (solved := [each.name for each in compartments_of(document) if each.solved]):
        return document
    told = (
        "The bays and spans that take their results from a compartment are not cross-checked. "
        f'"fem-bridge export --panel {solved[0]}" writes a whole compartment for another program.'
    )
    return amended(document, warnings=(*document.warnings, told))


def _under_other_edition(keys: ParsedProject, boat: Boat, schedule: Schedule) -> Prepared:
    [edition] = set(EDITIONS) - {boat.edition}
    try:
        return prepared(keys, edition, boat.description.analysis.fem, schedule)
    except ProjectError as error:
        faults = (
            replace(f, problem=f"in the {edition} edition, {f.problem}") for f in error.faults
        )
        raise ProjectError(*faults) from None


def _hull_files(boat: Boat, document: Document) -> dict[str, bytes]:
    if not boat.hull:
        return {}
    from fem_bridge.storing.hull_files import hull_files

    return hull_files(boat.hull, boat.framing, document)
