"""A hull that cannot be used gets exit status 2, and its cause."""

import os

import pytest

from fem_bridge.reading.files import hulls as reading
from meshing.gmsh_session import scratch_model


@pytest.fixture
def refusal(saved, run):
    def said(project):
        done = run("check", saved(project), "--no-fem")
        assert done.exit_code == 2
        return " ".join(done.stderr.split())

    return said


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"file": "absent.igs"}, "no such file"),
        ({"file": "hull.dwg"}, "a hull file is .igs"),
        ({"file": "m.step"}, 'Set unit = "m"'),
        ({"unit": "in"}, 'Set unit = "mm"'),
        ({"waterline_z_m": 2.0}, "waterline_z_m = 2 misses the hull"),
        ({"frames_x_m": [1.0, 4.5]}, "frame x = 4.5 m: it misses the hull"),
        ({"stringers_y_m": [1.2]}, "stringer y = 1.2 m: it misses the hull"),
        ({"stringers_girth": [40]}, "write 40 % as 0.4"),
        ({"aft_waterline_x_m": 2.0}, "but the waterline runs from"),
        ({"bow": "z"}, "on one axis"),
        ({"laminates": {"bottom": "skin"}}, "the side has no laminate"),
        ({"laminates": {"bottom": "skin", "side": "skim"}}, 'Did you mean "skin"?'),
        ({"overrides": [{"panels": "H07-1", "k_c": 1}]}, 'no panel is named "H07-1"'),
        ({"overrides": [{"region": {"x_m": [8, 9]}, "k_c": 1}]}, "no panel has its centre"),
        ({"overrides": [{"panels": "H01-2", "b_mm": 300}]}, "b_mm comes from the hull"),
    ],
)
def test_a_wrong_key_is_named(trough, refusal, keys, cause):
    assert cause in refusal(trough(**keys))


@pytest.mark.parametrize("name", ["mm.step", "mm.iges", "mm.stl"])
@pytest.mark.parametrize("share", [0.3, 0.95])
def test_a_truncated_file(trough, refusal, files, tmp_path, name, share):
    content = (files / name).read_bytes()
    (tmp_path / name).write_bytes(content[: int(share * len(content))])
    assert "cut short" in refusal(trough(tmp_path / name))


@pytest.mark.parametrize("name", ["lines.step", "lines.iges"])
def test_a_file_of_curves_only(trough, refusal, tmp_path, name):
    with scratch_model({}) as gmsh:
        gmsh.model.occ.addCircle(0, 0, 0, 2000)
        gmsh.model.occ.synchronize()
        gmsh.write(str(tmp_path / name))
    assert "only curves" in refusal(trough(tmp_path / name))


def abort(_):
    os._exit(139)


def test_a_crash_in_the_cad_kernel_is_bad_input(trough, refusal, monkeypatch):
    monkeypatch.setattr(reading, "_in_kernel", abort)
    assert "the CAD kernel broke down" in refusal(trough("mm.step"))
