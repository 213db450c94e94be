"""Records: typed views of JSON that keep it as it is."""

import copy
import json
import math
import pickle
import re
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from mypy import api

import fem_bridge
from fem_bridge.document.record import ABSENT, Record, Table, amended, keys_of, recorded, viewed_as


class Leaf(Record):
    size: float | None


class Tree(Record):
    name: str
    leaves: tuple[Leaf, ...]
    named: Table[Leaf]
    top: Leaf | None = ABSENT


def tree(**keys):
    return Tree(
        name="oak", leaves=(Leaf(size=1.0),), named=Table({"items": Leaf(size=2.0)}), **keys
    )


def test_what_a_record_holds_has_its_declared_type():
    stored = viewed_as(Tree, tree(top=Leaf(size=3.0)).to_dict())
    assert {type(each) for each in (stored.leaves[0], stored.named["items"], stored.top)} == {Leaf}


def test_a_key_that_is_absent_is_not_null():
    assert ("top" in tree(), hasattr(tree(), "top")) == (False, False)
    assert tree(top=None).to_dict()["top"] is None
    assert list(amended(tree(), top=None, name="ash")) == ["name", "leaves", "named", "top"]


@pytest.mark.parametrize("keys", [{}, {"size": 1, "colour": 2}])
def test_a_record_cannot_be_made_with_other_keys(keys):
    with pytest.raises(TypeError, match="unknown or missing"):
        Leaf(**keys)


def test_any_objects_attributes_become_strict_json():
    leaves = [SimpleNamespace(size=size) for size in (np.float32(2), math.inf, np.nan)]
    source = SimpleNamespace(name=np.str_("oak"), leaves=leaves, named={"a": leaves[0]}, other=1)
    assert json.dumps(recorded(Tree, source).to_dict(), allow_nan=False) == (
        '{"name": "oak", "leaves": [{"size": 2.0}, {"size": null}, {"size": null}], '
        '"named": {"a": {"size": 2.0}}}'
    )


def test_nothing_changes_a_record():
    first = tree()
    amended(first, name="ash")
    first.to_dict()["leaves"].clear()
    with pytest.raises(AttributeError, match="read-only"):
        first.name = "ash"
    assert first == tree()


KEYS = st.sampled_from(["name", "leaves", "named", "size", "keys", "to_dict", "_data", "later"])
JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.text(max_size=3),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(KEYS, inner, max_size=4),
    max_leaves=12,
)


def plain(value):
    if isinstance(value, tuple):
        return [plain(each) for each in value]
    return {key: plain(value[key]) for key in value} if hasattr(value, "to_dict") else value


@given(st.dictionaries(KEYS, JSON))
def test_the_data_of_any_release_comes_through_whole(data):
    stored = viewed_as(Tree, data)
    for each in (stored, pickle.loads(pickle.dumps(stored)), copy.deepcopy(stored)):
        assert plain(each) == each.to_dict() == data


def test_a_solved_panel_has_every_key_that_fem_can_give(plate):
    panel = fem_bridge.check(plate(camber_b_mm=8)).panels[0]
    for record in (panel.methods.fem, panel.methods.fem.sliding, panel.options):
        assert list(record) == [key for key, _, _ in keys_of(type(record))]


def test_a_key_that_only_fem_gives_says_why_it_is_missing(plate):
    fem = fem_bridge.check(plate(), fem=False).panels[0].methods.fem
    with pytest.raises(AttributeError, match="FEM is switched off"):
        fem.dofs  # noqa: B018


@pytest.mark.parametrize(
    ("keys", "value"),
    [(("verdict",), "good"), (("panels", 0, "methods", "enhanced", "checks", 0, "ply"), "1")],
)
def test_the_schema_refuses_a_wrong_value(plate, schema_faults, keys, value):
    document = table = fem_bridge.check(plate(), fem=False).to_dict()
    assert schema_faults(fem_bridge.Result(document)) == []
    for key in keys[:-1]:
        table = table[key]
    table[keys[-1]] = value
    assert len(schema_faults(fem_bridge.Result(document))) == 1


def test_a_type_checker_sees_every_key(tmp_path, monkeypatch):
    script = tmp_path / "script.py"
    script.write_text(
        "from fem_bridge.document.record import amended\n"
        "from fem_bridge.document.results import Document\n"
        "def read(result: Document) -> None:\n"
        "    moment: float = result.panels[0].methods.fem.stations.centre.m_b\n"
        "    result.panels[0].methods.fem.dof\n"
        "    name: int = result.laminates['a'].plies[0].material\n"
        "    amended(result, verdikt='pass')\n"
    )
    monkeypatch.setenv("MYPYPATH", str(Path(fem_bridge.__file__).parents[1]))
    settings = tmp_path / "mypy.ini"
    # The package's top imports all of it, which would take a minute.
    settings.write_text(
        "[mypy]\n[mypy-fem_bridge.api.*,fem_bridge.reading.*]\nfollow_imports = skip"
    )
    flags = ["--config-file", str(settings), "--cache-dir", str(tmp_path / "cache")]
    report, _, _ = api.run([*flags, str(script)])
    assert re.findall(r"\.py:(\d+): error", report) == ["5", "6", "7"]
