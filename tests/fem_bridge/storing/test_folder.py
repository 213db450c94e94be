"""The results folder is replaced whole, and a user's files are never lost."""

import json
import signal
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fem_bridge.storing.folder import MANIFEST, ResultFolder
from fem_bridge.storing.names import file_stems

FIRST = {"results.json": "1", "fields/a.vtu": "a1", "pictures/a.png": "p1"}
SECOND = {"results.json": "2", "fields/b.vtu": "b2"}


def stage(folder, files):
    for name, text in files.items():
        (folder.staging / name).parent.mkdir(exist_ok=True)
        (folder.staging / name).write_text(text)


def run(path, files):
    with ResultFolder(path) as folder:
        stage(folder, files)
        folder.publish()


def content(path):
    files = (file for file in path.rglob("*") if file.is_file() and file.name != MANIFEST)
    return {file.relative_to(path).as_posix(): file.read_text() for file in files}


def test_a_new_run_removes_only_our_stale_files(tmp_path):
    run(tmp_path, FIRST)
    (tmp_path / "fields/mine.vtu").write_text("mine")
    run(tmp_path, SECOND)
    assert content(tmp_path) == SECOND | {"fields/mine.vtu": "mine"}
    assert not (tmp_path / "pictures").exists()


def test_a_file_that_the_user_made_or_edited_is_kept(tmp_path):
    run(tmp_path, FIRST)
    (tmp_path / "pictures/a.png").write_text("annotated")
    (tmp_path / "fields/b.vtu").write_text("mine")
    run(tmp_path, SECOND)
    kept = {"pictures/a.png": "annotated", "fields/b.kept-1.vtu": "mine"}
    assert content(tmp_path) == SECOND | kept


def test_later_files_join_those_of_the_same_run(tmp_path):
    with ResultFolder(tmp_path) as folder:
        for files in (SECOND, {"pictures/b.png": "p2"}):
            stage(folder, files)
            folder.publish()
    assert content(tmp_path) == SECOND | {"pictures/b.png": "p2"}
    run(tmp_path, FIRST)
    assert content(tmp_path) == FIRST


def test_an_interrupted_run_leaves_the_earlier_results(tmp_path):
    run(tmp_path, FIRST)
    with pytest.raises(KeyboardInterrupt), ResultFolder(tmp_path) as folder:
        stage(folder, SECOND)
        raise KeyboardInterrupt
    assert content(tmp_path) == FIRST


def test_a_killed_runs_leavings_are_removed(tmp_path):
    stage(ResultFolder(tmp_path), FIRST)
    run(tmp_path, SECOND)
    assert content(tmp_path) == SECOND


def interfere(monkeypatch, name, action):
    replace = Path.replace

    def meddling(source, target):
        if source.name == name:
            action()
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", meddling)


def test_a_locked_file_undoes_the_whole_swap(tmp_path, monkeypatch):
    def refuse():
        raise PermissionError

    run(tmp_path, FIRST)
    interfere(monkeypatch, "b.vtu", refuse)
    with pytest.raises(PermissionError):
        run(tmp_path, SECOND)
    assert content(tmp_path) == FIRST


def test_ctrl_c_during_the_swap_waits_for_its_end(tmp_path, monkeypatch):
    run(tmp_path, FIRST)
    interfere(monkeypatch, "b.vtu", lambda: signal.raise_signal(signal.SIGINT))
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        run(tmp_path, SECOND)
    signal.signal(signal.SIGINT, before)
    assert content(tmp_path) == SECOND


def test_a_manifest_cannot_reach_outside_its_folder(tmp_path):
    out = tmp_path / "out"
    run(out, FIRST)
    (tmp_path / "twin.json").write_text("1")
    manifest = json.loads((out / MANIFEST).read_text())
    (out / MANIFEST).write_text(json.dumps(manifest | {"../twin.json": manifest["results.json"]}))
    run(out, SECOND)
    assert (tmp_path / "twin.json").exists()


def test_plain_names_are_kept_and_others_made_safe():
    stems = file_stems(["B1", "../x", "CON", "a", "A"])
    assert stems.pop("B1") == "B1"
    assert [stem.partition("+")[0] for stem in stems.values()] == ["x", "CON", "a", "A"]
    assert all("+" in stem for stem in stems.values())


@given(st.sets(st.text("aAbB1 ._-/\\:+é", min_size=1, max_size=3), max_size=30))
def test_no_two_names_share_a_file(names):
    stems = file_stems(names).values()
    assert len({stem.casefold() for stem in stems}) == len(names)
    assert not set("".join(stems)) & set("./\\: é")


def test_a_run_that_lost_its_folder_to_another_publishes_nothing(tmp_path):
    with ResultFolder(tmp_path) as first, ResultFolder(tmp_path):
        first.staging.mkdir(parents=True)
        (first.staging / "results.json").write_text("lacks the fields that were staged before")
        with pytest.raises(ValueError, match="another run"):
            first.publish()
    assert not list(tmp_path.iterdir())
