"""What every use of a project begins with, so that all refuse the same faults."""

from dataclasses import dataclass

from fem_bridge.building.assembly import Assembly
from fem_bridge.building.boat import Boat
from fem_bridge.document.checks import MemberRecord
from fem_bridge.judging.hull_bulkheads import judged_bulkheads
from fem_bridge.judging.members import MemberJob, OutOfScope
from fem_bridge.judging.schedule import Schedule
from fem_bridge.judging.whole_boat import false_supports
from fem_bridge.reading.project import ProjectLike, source_of
from fem_bridge.reading.reader import ParsedProject, read_project

_IN_THIS_PROCESS = Schedule()


@dataclass(frozen=True)
class Prepared:
    """The boat, and the records of its members other than panels."""

    boat: Boat
    others: tuple[MemberRecord, ...]


def prepared(
    project: ProjectLike | ParsedProject,
    edition: int | None = None,
    fem: bool | None = None,
    schedule: Schedule = _IN_THIS_PROCESS,
) -> Prepared:
    """Raises ProjectError with every fault.

    Some faults show only in a member's checks. The quick jobs therefore run first, so that those
    are told with the rest, and before any time goes on a solve.
    """
    if not isinstance(project, ParsedProject):
        project = read_project(source_of(project))
    assembly = Assembly(project, edition, fem)
    schedule = _IN_THIS_PROCESS if assembly.has_faults else schedule
    found = sorted(schedule.outcomes([MemberJob(case) for case in assembly.members]))
    assembly.blame({n: each.problem for n, each in found if isinstance(each, OutOfScope)})
    records = tuple(each for _, each in found if isinstance(each, MemberRecord))
    boat = assembly.boat()
    return Prepared(boat.warned(false_supports(records)), (*records, *judged_bulkheads(boat)))
