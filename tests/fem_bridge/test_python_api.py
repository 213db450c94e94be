"""`import fem_bridge`."""

import hashlib
import json
import os
import pickle
import subprocess
import sys

import numpy as np
import pytest

import fem_bridge


def test_every_exported_name_loads():
    assert all(callable(getattr(fem_bridge, name)) for name in fem_bridge.__all__)
    assert not hasattr(fem_bridge, "nothing")


def test_a_file_a_mapping_and_a_project_give_the_same(plate, saved):
    sources = (plate(), saved(plate()), fem_bridge.Project(plate()))
    first, *others = (fem_bridge.check(each, fem=False).panels[0].to_dict() for each in sources)
    assert others == [first, first]


def test_a_changed_project_has_another_hash_and_leaves_the_first_alone(plate, saved):
    project = fem_bridge.Project.load(saved(plate()))
    changed = project.replace(panels=plate(pressure_kpa=np.float64(60))["panels"])
    before, after = (fem_bridge.check(each, fem=False) for each in (project, changed))
    assert after.panels[0].compliance_factor == pytest.approx(
        before.panels[0].compliance_factor / 2
    )
    assert after.input.sha256 != before.input.sha256
    assert project.to_dict() == plate()


def test_the_hash_is_of_the_file_as_it_was_read(plate, saved):
    path = saved(plate())
    project, digest = fem_bridge.Project.load(path), hashlib.sha256(path.read_bytes()).hexdigest()
    saved(plate(pressure_kpa=60))
    assert fem_bridge.check(project, fem=False).input.sha256 == digest


def test_results_are_the_document_as_objects(plate):
    stages = []
    result = fem_bridge.check(plate(), progress=lambda *stage: stages.append(stage))
    assert stages == [("Checking", 0, 1), ("Checking", 1, 1)]
    document = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    fem = document["panels"][0]["methods"]["fem"]
    assert result.panel("p").methods.fem.checks[0].demand == fem["checks"][0]["demand"]
    assert result["panels"][0]["methods"]["fem"]["dofs"] == fem["dofs"]
    assert repr(result["panels"][0]) == repr(document["panels"][0])
    assert result.passed
    assert pickle.loads(pickle.dumps(result)).to_dict() == document
    with pytest.raises(AttributeError, match='Did you mean "dofs"'):
        result.panels[0].methods.fem.dof  # noqa: B018
    with pytest.raises(AttributeError):
        result.verdict = "fail"


def test_results_can_be_made_again_and_extended_as_released(plate, tmp_path):
    class Noted(fem_bridge.Result):
        note: "NotImported"  # noqa: F821

    result = Noted(fem_bridge.check(plate(), out=tmp_path, report=False).to_dict(), tmp_path)
    result.note, result.panels = "mine", result.panels[:1]
    assert fem_bridge.PanelResult(entry=result.panels[0].to_dict(), result=result).field_vtu()
    assert "note" not in result


def test_a_result_follows_its_folder(plate, tmp_path):
    result = fem_bridge.check(plate(), out=tmp_path / "old", report=False)
    result.folder = result.folder.rename(tmp_path / "new")
    assert result.panels[0].field_vtu()


def test_fields_are_the_same_stored_or_solved_again(plate, tmp_path):
    stored = fem_bridge.check(plate(), out=tmp_path, report=False)
    assert fem_bridge.load_results(tmp_path / "results.json").to_dict() == stored.to_dict()
    assert fem_bridge.check(plate()).panels[0].field_vtu() == stored.panels[0].field_vtu()
    assert fem_bridge.check(plate(), fem=False).panels[0].field_vtu() is None


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (None, "no such file"),
        ('{"format": 1, "pan', "not a whole result document"),
        ('{"format": 1, "panels": [{"name": "a project"}]}', "not a result document"),
        ('{"format": 2}', "Upgrade fem-bridge"),
    ],
)
def test_what_is_not_a_result_is_refused(tmp_path, content, expected):
    if content:
        (tmp_path / "results.json").write_text(content)
    with pytest.raises(fem_bridge.ProjectError, match=expected):
        fem_bridge.load_results(tmp_path)


def test_a_users_module_that_hides_ours_is_named(tmp_path):
    (tmp_path / "validation.py").write_text("")
    command = [sys.executable, "-c", "import fem_bridge"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert 'validation.py hides the package "validation"' in done.stderr


@pytest.mark.skipif(os.name == "nt", reason="Windows has neither signal")
def test_a_check_leaves_the_callers_signal_handlers(plate):
    # gmsh's first start resets them, after which a write to a closed pipe would end the process.
    script = f"""
import signal, fem_bridge
signal.signal(signal.SIGTERM, lambda *_: print("handled"))
assert fem_bridge.check({plate()}).panels[0].methods.fem.applicable
signal.raise_signal(signal.SIGPIPE)
signal.raise_signal(signal.SIGTERM)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, "handled\n")
