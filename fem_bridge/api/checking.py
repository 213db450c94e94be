"""The main job: read, build, judge, store, show."""

import os
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from contextlib import ExitStack, closing
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Literal

from analytic.basis import EDITIONS
from fem_bridge.api.preparing import Prepared, prepared
from fem_bridge.api.results import Result
from fem_bridge.building.boat import Boat
from fem_bridge.building.grillages import Grillage
from fem_bridge.building.panels import Panel
from fem_bridge.document.grillages import GrillageRecord
from fem_bridge.document.panels import PanelRecord
from fem_bridge.document.record import amended
from fem_bridge.document.results import Document
from fem_bridge.exchange.decks.cross_check import require_solver
from fem_bridge.faults import Fault, ProjectError, refusal
from fem_bridge.judging.grillages import GrillageJob
from fem_bridge.judging.outcome import Outcome
from fem_bridge.judging.panels import PanelJob
from fem_bridge.judging.schedule import Job, Schedule
from fem_bridge.judging.whole_boat import findings
from fem_bridge.reading.project import ProjectLike, source_of
from fem_bridge.reading.reader import ParsedProject, read_project
from fem_bridge.storing.document import result_document, with_other_edition
from fem_bridge.storing.field_vtu import field_vtu
from fem_bridge.storing.folder import ResultFolder
from fem_bridge.storing.grillage_vtu import grillage_vtu
from fem_bridge.storing.names import file_stems
from fem_bridge.storing.saving import store, store_field
from fem_bridge.workers.processes import available_cores

_PlatedJob = Job[Outcome[PanelRecord | GrillageRecord]]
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
    panels: the names of the only panels or grillages to check.
    edition, fem: in place of the project's own.
    both_editions: add each member's outcome under the other edition.
    cross_check: solve each panel and grillage with that program too.
    jobs: worker processes; 1 solves in this process. By default, up to one for each core.
    executor: runs the members' jobs in place of those workers.
    timeout_s: a worker that takes longer over one member is stopped.
    progress: called with (stage, done, total).
    """
    _refuse_bad_options(edition, cross_check, jobs, timeout_s)
    schedule, show = Schedule(jobs, executor, timeout_s), progress or _quiet
    keys = read_project(source_of(project))
    own = prepared(keys, edition, fem, schedule)
    boat, hull_files = own.boat, partial(_hull_files, own.boat)
    other = _under_other_edition(keys, boat, schedule) if both_editions else None
    names = [panels] if isinstance(panels, str) else None if panels is None else list(panels)
    chosen = _chosen(boat, names)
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
        work = [_job(each, bool(folder), bool(cross_check)) for each in chosen]
        document = _judged(own, work, names is None, schedule, folder, partial(show, "Checking"))
        if other:
            work = [_job(each) for each in _chosen(other.boat, names)]
            stage = partial(show, f"Checking to {other.boat.edition}")
            twin = _judged(other, work, names is None, schedule, None, stage)
            document = with_other_edition(document, twin)
        if folder:
            return Result(store(document, folder, hull_files, present), folder.path.resolve())
    solve_again = partial(field_again, {each.name: each for each in chosen})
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


def _under_other_edition(keys: ParsedProject, boat: Boat, schedule: Schedule) -> Prepared:
    [edition] = set(EDITIONS) - {boat.edition}
    try:
        return prepared(keys, edition, boat.description.analysis.fem, schedule)
    except ProjectError as error:
        faults = (
            replace(f, problem=f"in the {edition} edition, {f.problem}") for f in error.faults
        )
        raise ProjectError(*faults) from None


def _chosen(boat: Boat, names: list[str] | None) -> Sequence[Panel | Grillage]:
    if names is None:
        return boat.plated
    if not names:
        raise refusal("no panel was named. Name one, or check them all.", boat.file)
    wanted = {boat.named(name).name for name in names}
    return [each for each in boat.plated if each.name in wanted]


def _job(member: Panel | Grillage, fields: bool = False, cross_check: bool = False) -> _PlatedJob:
    if isinstance(member, Grillage):
        return GrillageJob(member, grillage_vtu if fields else None, cross_check)
    return PanelJob(member, field_vtu if fields else None, cross_check)


def _judged(
    project: Prepared,
    work: list[_PlatedJob],
    is_whole: bool,
    schedule: Schedule,
    folder: ResultFolder | None,
    show: Callable[[int, int], None],
) -> Document:
    boat = project.boat
    stems = file_stems(each.name for each in boat.plated)
    records: dict[int, PanelRecord | GrillageRecord] = {}
    show(0, len(work))
    with closing(schedule.outcomes(work)) as outcomes:
        for index, outcome in outcomes:
            stem = stems[outcome.record.name]
            field = store_field(outcome.field, stem, folder) if folder and outcome.field else None
            records[index] = amended(outcome.record, stem=stem, field=field)
            show(len(records), len(work))
    plated = [records[index] for index in sorted(records)]
    return result_document(boat, findings(boat, plated, project.others, is_whole))


def _hull_files(boat: Boat, document: Document) -> dict[str, bytes]:
    if not boat.hull:
        return {}
    from fem_bridge.storing.hull_files import hull_files

    return hull_files(boat.hull, document.panels)


def field_again(members: dict[str, Panel | Grillage], name: str) -> bytes | None:
    """Solving one again is cheaper than keeping the fields of all."""
    return _job(members[name], fields=True).run().field
