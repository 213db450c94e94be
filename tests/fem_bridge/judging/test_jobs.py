"""Building a boat judges nothing, and every member is a job that can run anywhere."""

import pickle
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import fem_bridge
from analytic.checks import Check
from fem_bridge.building.assembly import Assembly
from fem_bridge.document.checks import MemberRecord
from fem_bridge.document.results import members_of
from fem_bridge.judging.members import MemberJob
from fem_bridge.judging.schedule import Schedule
from fem_bridge.reading.project import source_of
from fem_bridge.reading.reader import read_project

EVERY_KIND = Path(__file__).parents[1] / "format_1/project.toml"


def member_jobs():
    return [MemberJob(case) for case in Assembly(read_project(source_of(EVERY_KIND))).members]


def test_reading_and_building_make_no_check(monkeypatch):
    def refuse(*_):
        raise AssertionError("a check was made")

    monkeypatch.setattr(Check, "__init__", refuse)
    jobs = member_jobs()
    with pytest.raises(AssertionError, match="a check was made"):
        jobs[0].run()


def test_every_kind_of_member_gives_the_same_record_in_a_worker(monkeypatch):
    jobs = member_jobs()
    here = [pickle.loads(pickle.dumps(job)).run() for job in jobs]
    assert len({type(record) for record in here}) == 4
    monkeypatch.setattr(Schedule, "workers", lambda *_: 1)
    monkeypatch.setattr(MemberJob, "after_breakdown", lambda _, reason: pytest.fail(reason))
    assert [record for _, record in Schedule().outcomes(jobs)] == here


def test_an_executor_gets_every_member():
    class Counting(ThreadPoolExecutor):
        submitted = 0

        def submit(self, *arguments):
            self.submitted += 1
            return super().submit(*arguments)

    with Counting(1) as executor:
        result = fem_bridge.check(EVERY_KIND, fem=False, executor=executor)
    assert executor.submitted == len(result.panels) + len(member_jobs())
    assert result == fem_bridge.check(EVERY_KIND, fem=False)


def test_a_stiffener_whose_worker_broke_down_is_still_judged():
    job = member_jobs()[0]
    assert job.after_breakdown("its process crashed") == job.run()


def test_a_fault_that_only_a_job_finds_is_told_with_the_rest_and_nothing_is_written(
    plate, tmp_path
):
    bilge = {"name": "N", "type": "centre", "radius_mm": 100, "chord_mm": 300}
    members = {"natural_stiffeners": [bilge], "rs": [{"name": "R"}]}
    with pytest.raises(fem_bridge.ProjectError) as refused:
        fem_bridge.check(plate(b_mm=-1) | members, out=tmp_path / "out")
    panel, circle, _ = refused.value.faults
    assert (panel.entry, circle.entry) == ('panel "P", b_mm', 'natural stiffener "N"')
    assert "longer than the circle's diameter" in circle.problem
    assert not (tmp_path / "out").exists()


def test_a_run_of_one_panel_still_warns_of_a_support_that_is_none(plate):
    shallow = {"name": "N", "type": "centre", "radius_mm": 1000, "chord_mm": 300}
    result = fem_bridge.check(plate() | {"natural_stiffeners": [shallow]}, panels=["P"], fem=False)
    assert not result.natural_stiffeners
    assert "is no natural stiffener" in result.warnings[0]


def test_a_faulty_project_is_refused_without_the_executor(plate):
    with ThreadPoolExecutor(1) as closed:
        pass
    project = plate(b_mm=-1) | {
        "rs": [{"name": "R", "formula": "strapped_butt", "thickness_mm": 8}]
    }
    with pytest.raises(fem_bridge.ProjectError, match="b_mm"):
        fem_bridge.check(project, executor=closed)


def test_a_kind_of_member_without_a_list_cannot_slip_past_the_verdict():
    class Mast(MemberRecord):
        pass

    with pytest.raises(TypeError, match="one list in Members"):
        members_of([Mast(name="M", unconfirmed_rules=())])
