"""Stored results to look at."""

import pytest

import fem_bridge
from tests.fem_bridge.showing.viewer.barge import barge, framed_barge

_FLAT = {"laminate": "alu 6mm", "b_mm": 400, "l_mm": 800, "pressure_kpa": 30}
_PROJECT = {
    "materials": {
        "alu": {"kind": "metal", "alloy": "5083-H111"},
        "foam": {"kind": "core", "type": "pvc-2", "density_kg_m3": 80},
    },
    "panels": [
        {"name": "Plate", **_FLAT, "frequencies": 1},
        {"name": "Arch", **_FLAT, "laminate": "alu 2mm", "camber_b_mm": 12, "pressure_kpa": 25},
        {
            "name": "Patched",
            **_FLAT,
            "laminate": "QX850 + foam 20mm + QX850",
            "pressure_kpa": 10,
            "edges": {"x_min": "simple"},
            "regions": [{"b_mm": 400, "l_mm": 200, "laminate": "QX850 + foam 20mm + 2 x QX850"}],
        },
        {
            "name": "Notched",
            "laminate": "alu 5mm",
            "pressure_kpa": 5,
            "outline_mm": [[-200, -200], [200, -200], [200, 0], [0, 0], [0, 200], [-200, 200]],
        },
    ],
}


def _stored(project, folder):
    fem_bridge.check(project, out=folder, report=False, jobs=1)
    return fem_bridge.load_results(folder)


@pytest.fixture(scope="session")
def result(tmp_path_factory):
    return _stored(_PROJECT, tmp_path_factory.mktemp("panels"))


@pytest.fixture(scope="session")
def hull_result(tmp_path_factory):
    folder = tmp_path_factory.mktemp("hull")
    return _stored(barge(folder), folder / "out")


@pytest.fixture(scope="session")
def framed_result(tmp_path_factory):
    folder = tmp_path_factory.mktemp("framed")
    fem_bridge.check(framed_barge(folder), out=folder / "out", report=False, fem=False, jobs=1)
    return fem_bridge.load_results(folder / "out")
