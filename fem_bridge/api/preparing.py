"""What every use of a project begins with, so that all refuse the same faults."""

from dataclasses import dataclass

from fem_bridge.building.assembly import Assembly
from fem_bridge.building.boat import Boat
from fem_bridge.document.checks import MemberRecord
from fem_bridge.judging.members import MemberJob, OutOfScope
from fem_bridge.judging.schedule import Schedule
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
    found = dict(schedule.outcomes([MemberJob(case) for _, case in assembly.members]))
    records, faults = [], []
    for index, (entry, _) in enumerate(assembly.members):
        if isinstance(outcome := found[index], OutOfScope):
            faults += [entry.fault("", line) for line in outcome.problem.splitlines()]
        else:
            records.append(outcome)
    return Prepared(assembly.boat(faults), tuple(records))
