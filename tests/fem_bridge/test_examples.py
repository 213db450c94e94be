"""The examples pass, as the README says."""

from pathlib import Path

import pytest

import fem_bridge

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.mark.parametrize("name", ["yacht", "planing-boat", "workboat"])
def test_an_example_passes(name, schema_faults):
    result = fem_bridge.check(EXAMPLES / f"{name}.toml", jobs=1)
    assert result.verdict == "pass"
    assert schema_faults(result) == []
    assert len(result.panels) >= 15
    assert result.stiffeners
    assert result.bulkheads
    assert all(panel.methods.fem.converged for panel in result.panels)
    assert not [text for panel in result.panels for text in panel.warnings if "Error" in text]


def test_the_yacht_has_the_shapes_that_the_readme_promises():
    yacht = fem_bridge.check(EXAMPLES / "yacht.toml", fem=False)
    assert yacht.panel("Bow").geometry.equivalent
    assert yacht.panel("Topside portlight").holes
    assert min(yacht.panel("Forefoot").shape[key] for key in ("camber_b_mm", "camber_l_mm")) > 0


@pytest.mark.parametrize(("name", "compartment"), [("sloop", "C6"), ("launch", "C3")])
def test_a_hulls_forward_compartment_passes(name, compartment, schema_faults):
    """Those are the hardest to mesh. The benchmark solves all of the sloop's."""
    result = fem_bridge.check(EXAMPLES / "hull" / f"{name}.toml", panels=[compartment], jobs=1)
    assert result.verdict == "pass"
    assert schema_faults(result) == []
    assert [each.solved for each in result.compartments] == [True]
    assert all("coupled" in panel for panel in result.panels)
    assert result.stiffeners
