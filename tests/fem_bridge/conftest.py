"""Small projects for the tests of the front door."""

import json
from pathlib import Path

import jsonschema
import pytest


@pytest.fixture
def plate():
    """`plate(**keys)` is a project of one clamped aluminium panel, "P", with those keys changed."""

    def make(**keys):
        panel = {"name": "P", "laminate": "alu 6mm", "b_mm": 400, "l_mm": 800, "pressure_kpa": 30}
        return {
            "materials": {"alu": {"kind": "metal", "alloy": "5083-H111"}},
            "panels": [{key: value for key, value in (panel | keys).items() if value is not None}],
        }

    return make


@pytest.fixture
def sailing_craft():
    return {
        "type": "sail",
        "category": "A",
        "hull_length_m": 12.0,
        "waterline_length_m": 10.8,
        "loaded_mass_kg": 8200,
        "canoe_draught_m": 0.6,
        "freeboard_m": 1.2,
    }


@pytest.fixture
def saved(tmp_path):
    """`saved(project)` is the path of a file that holds that mapping, or that TOML text."""

    def save(project):
        is_text = isinstance(project, str)
        path = tmp_path / ("boat.toml" if is_text else "boat.json")
        path.write_text(project if is_text else json.dumps(project), encoding="utf-8")
        return path

    return save


@pytest.fixture
def no_advice(monkeypatch):
    """Spares the search for better sizes, which comes after the verdict and solves many panels."""
    monkeypatch.setattr("fem_bridge.judging.panels.advice", lambda *_: None)


@pytest.fixture
def fields_only(monkeypatch, no_advice):
    """Spares the load paths of a compressed panel too, which leave its solved field as it is.

    They take most of a curved panel's time. A test of a verdict must not use this.
    """
    monkeypatch.setattr("validation.method5.stability_of", lambda *_, **__: None)


@pytest.fixture(scope="session")
def schema_faults():
    """`schema_faults(result)` lists where it departs from docs/results.schema.json.

    The published schema allows the keys of later releases. This one allows no undeclared key.
    """
    schema = json.loads((Path(__file__).parents[2] / "docs/results.schema.json").read_bytes())
    for table in (schema, *schema["$defs"].values()):
        table["additionalProperties"] = False
    validator = jsonschema.Draft202012Validator(schema)
    return lambda result: [error.json_path for error in validator.iter_errors(result.to_dict())]
