"""What was released keeps working: format_1 holds a project, stored results and the interface."""

import inspect
import json
from pathlib import Path

import pytest
import typer

import fem_bridge
from fem_bridge.cli import app
from fem_bridge.reading.keys.schema import project_schema
from fem_bridge.showing.files import write
from fem_bridge.showing.terminal.results import print_results

SAMPLE = Path(__file__).parent / "format_1"


def key_paths(value, path=""):
    """The factors under `working` are shown to people, and may change with a rule."""
    if isinstance(value, list):
        return {found for item in value for found in key_paths(item, path)}
    if not isinstance(value, dict) or path.endswith(".working"):
        return {path}
    return {path}.union(*(key_paths(item, f"{path}.{key}") for key, item in value.items()))


def project_keys(node, definitions, path):
    """The keys of each table of the schema, by where that table stands in a project."""
    if "$ref" in node:
        node = definitions[node["$ref"].rpartition("/")[2]]
    for key, child in node.get("properties", {}).items():
        yield path, key
        yield from project_keys(child, definitions, f"{path}.{key}")
    for child in (*node.get("anyOf", ()), node.get("items"), node.get("additionalProperties")):
        if isinstance(child, dict):
            yield from project_keys(child, definitions, path)


def interface():
    """Every command's flags, every exported name's arguments or members, and every key."""
    group, schema, names = typer.main.get_command(app), project_schema(), {}
    for name in group.list_commands(None):
        options = group.get_command(None, name).params
        flags = (flag for each in options for flag in (*each.opts, *each.secondary_opts))
        names[f"fem-bridge {name}"] = [flag for flag in flags if flag.startswith("--")]
    for name in fem_bridge.__all__:
        found = getattr(fem_bridge, name)
        members = dir(found) if inspect.isclass(found) else inspect.signature(found).parameters
        names[f"fem_bridge.{name}"] = [each for each in members if not each.startswith("_")]
    for table, key in dict.fromkeys(project_keys(schema, schema["$defs"], "project")):
        names.setdefault(table, []).append(key)
    return names


@pytest.fixture(scope="module")
def stored():
    return fem_bridge.load_results(SAMPLE / "results")


@pytest.fixture(scope="module")
def fresh():
    return fem_bridge.check(SAMPLE / "project.toml", both_editions=True)


def test_no_command_flag_name_argument_or_key_has_gone():
    now = interface()
    for owner, released in json.loads((SAMPLE / "interface.json").read_bytes()).items():
        assert set(released) <= set(now[owner]), owner


def test_the_project_still_means_the_same(stored, fresh):
    assert fresh.verdict == stored.verdict
    for then, now in zip(stored.panels, fresh.panels, strict=True):
        for key in ("name", "laminate", "shape", "edges", "loads"):
            assert now.to_dict()[key] == then.to_dict()[key]
        assert now.thickness_mm == pytest.approx(then.thickness_mm)


def test_no_key_of_the_results_has_gone(stored, fresh):
    assert key_paths(stored.to_dict()) - key_paths(fresh.to_dict()) == set()


def test_stored_results_open_with_their_fields(stored, fresh):
    plate = stored.panel("Plate")
    grid = plate.to_pyvista()
    assert grid["deflection_mm"].max() == pytest.approx(plate.methods.fem.max_deflection_mm, 0.01)
    assert set(grid.array_names) <= set(fresh.panel("Plate").to_pyvista().array_names)
    assert "Frame" in stored._repr_html_()


def test_the_viewer_draws_stored_results(run, tmp_path):
    words = ("view", SAMPLE / "results", "--panel", "Plate", "--field", "buckling")
    assert run(*words, "--screenshot", tmp_path / "view.png").exit_code == 0
    assert (tmp_path / "view.png").read_bytes().startswith(b"\x89PNG")


def test_released_and_fresh_results_meet_the_schema(stored, fresh, schema_faults):
    hull = fem_bridge.load_results(SAMPLE / "hull_results")
    assert [schema_faults(each) for each in (stored, hull, fresh)] == [[], [], []]


@pytest.mark.parametrize(("folder", "pictures"), [("results", 1), ("hull_results", 3)])
def test_stored_results_open_whole_and_make_every_output(folder, pictures, tmp_path, capsys):
    stored = fem_bridge.load_results(SAMPLE / folder)
    assert stored.to_dict() == json.loads((SAMPLE / folder / "results.json").read_bytes())
    print_results(stored)
    assert f"Verdict: {stored.verdict}" in capsys.readouterr().out
    warnings = write(stored, stored.folder, tmp_path, report=True, jobs=1, pdf=False)
    # To stay small, one sample keeps the field of only one of its two panels.
    assert len(warnings) == (folder == "results")
    assert all("Side.vtu: no such file" in warning for warning in warnings)
    page = (tmp_path / "report.html").read_text("utf-8")
    assert page.count("data:image/png") == pictures


def test_a_key_that_came_after_the_release_is_absent_as_it_was(stored):
    panel = stored.panels[0]
    assert ("route" in panel, hasattr(panel, "route"), panel.get("route")) == (False, False, None)


def test_a_later_format_is_refused_by_name():
    with pytest.raises(fem_bridge.ProjectError, match="reads format 1, not 2"):
        fem_bridge.check({"format": 2, "a key of the future": True})
