"""Bad input: exit 2, with the file, the entry and the cure, and every fault at once."""

import copy

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fem_bridge
from fem_bridge import limits
from fem_bridge.faults import Fault, gathered

SQUARE = [[0, 0], [400, 0], [400, 400], [0, 400]]


def faults_of(project, **options):
    with pytest.raises(fem_bridge.ProjectError) as raised:
        fem_bridge.check(project, fem=False, **options)
    return [str(fault) for fault in raised.value.faults]


def outline(points):
    return {"outline_mm": points, "b_mm": None, "l_mm": None}


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({"b_mm": -450}, "b_mm: must be more than 0, not -450"),
        ({"b_mm": 0.45}, "Sizes are in mm"),
        ({"b_mm": "1,200"}, "is ambiguous"),
        ({"b_mm": float("nan")}, "is not a number"),
        ({"b_mm": True}, "is not a number"),
        ({"l_mm": None}, "Give b_mm and l_mm"),
        ({"camber": 5}, 'camber: unknown key. Did you mean "camber_b_mm"?'),
        ({"laminate": "alu"}, "alu has no thickness"),
        ({"laminate": "allu 5mm"}, 'the material "allu" is not defined. Did you mean "alu"?'),
        ({"laminate": "PVC2-80 20mm + CSM450"}, "A core needs a skin on each side"),
        ({"pressure_kpa": None}, "Give zone, x_m and z_m, or pressure_kpa"),
        ({"pressure_kpa": None, "zone": "bottom"}, "needs the [craft] table"),
        ({"pressure_kpa": 0}, "carries no load"),
        ({"pressure_kpa": -5}, "pushes on the wet face"),
        ({"zone": "botom"}, 'Did you mean "bottom"?'),
        ({"edges": "free"}, "has no supports"),
        ({"edges": ["pinned", "free", "free", "free"]}, "mechanism"),
        ({"edges": ["pinned", "free"]}, "2 supports for 4 sides"),
        ({"camber_b_mm": 91}, "across the shorter side is 22.5 % (90 mm)"),
        ({"camber_l_mm": -81}, "along the longer side is 10 % (80 mm)"),
        ({"b_mm": 1000, "camber_b_mm": 101}, "along the longer side is 10 % (100 mm)"),
        (outline([[0, 0], [400, 400], [400, 0], [0, 400]]), "crosses itself"),
        (outline([[0, 0], [100, 100], [400, 400]]), "encloses no area"),
        (outline(SQUARE) | {"edges": {"x_min": "free"}}, "List one edge for each side"),
        ({"corner_radius_mm": 300}, "use 200 mm or less"),
        ({"holes": [{"x_mm": 180, "diameter_mm": 100}]}, "hole 1 reaches over the panel's edge"),
        ({"holes": [{"diameter_mm": 50}] * 51}, "more than the limit of 50"),
        ({"regions": [{"diameter_mm": 90, "laminate": "alu 8mm"}] * 2}, "regions 1 and 2 overlap"),
        ({"regions": [{"diameter_mm": 90, "laminate": "x 8mm"}]}, "regions[1].laminate: the mat"),
        ({"loads": [{"kind": "point"}]}, "Choose from: hydrostatic, patch, line, in-plane"),
        ({"loads": [{"kind": "patch", "diameter_mm": 50}]}, "Give pressure_kpa or force_n"),
        ({"frequencies": 21}, "must be at most 20"),
        ({"averaging_mm": 200}, "a quarter of the span"),
        ({"k_c": 50}, "must be at most 1"),
        ({"thrust_held": "maybe"}, "neither true nor false"),
    ],
)
def test_a_bad_panel_is_named_with_its_cure(plate, keys, expected):
    [fault] = faults_of(plate(**keys))
    assert fault.startswith('project: panel "P"')
    assert expected in fault


MAT = {"kind": "fabric", "fibre": "e-glass", "weave": "csm", "mass_g_m2": 450}


@pytest.mark.parametrize(
    ("tables", "expected"),
    [
        ({"edition": 2014}, 'edition: "2014" is not known. Write 2008 or 2019.'),
        ({"format": 2, "future": 1}, "Upgrade fem-bridge"),
        ({"pannels": []}, 'Did you mean "panels"?'),
        ({"panels": []}, "there is nothing to check"),
        ({"panels": {"name": "P"}}, "double brackets"),
        ({"panels": [7]}, "panel 1: "),
        ({"panel_table": "gone.csv"}, "gone.csv: no such file"),
        ({"build": {"panel_table": "a.csv"}}, "Move it above the first [table]"),
        ({"analysis": {"tolerance": 0.5}}, "write 0.5 % as 0.005"),
        ({"analysis": {"buckling_factor": 0.5}}, "must be at least 1"),
        ({"analysis": {"k_c_table": {"camber_b": [0], "camber_l": [0], "k_c": []}}}, "1 rows"),
        ({"materials": {"alu": MAT | {"fibre_mass_fraction": 30}}}, "write 30 % as 0.30"),
        ({"materials": {"alu": {"kind": "metl"}}}, 'Did you mean "metal"?'),
        ({"materials": {"alu": {"kind": "metal", "alloy": "7075"}}}, "5083-H111"),
        ({"laminates": {"hull": {"plies": []}}}, "needs at least 1"),
        ({"laminates": {"hull": "1000 x CSM450"}}, "limit of 500 plies"),
        ({"laminates": {"hull": [{"material": "CSM450", "count": 0}]}}, "must be at least 1"),
    ],
)
def test_a_bad_table_is_reported_once(plate, tables, expected):
    [fault] = faults_of(plate() | tables)
    assert expected in fault


def test_a_craft_out_of_scope_is_not_blamed_on_its_panels(plate, sailing_craft):
    craft = sailing_craft | {"hull_length_m": 30}
    project = plate(pressure_kpa=None, zone="bottom", x_m=5) | {"craft": craft}
    [fault] = faults_of(project)
    assert "[craft]: hull_length_m is 30, outside the range 2.5 to 24" in fault


def test_a_misspelt_laminate_is_not_taken_for_notation(plate):
    [fault] = faults_of(plate(laminate="botom") | {"laminates": {"bottom": "alu 5mm"}})
    assert 'the laminate "botom" is not defined. Did you mean "bottom"?' in fault


def test_solid_wood_is_refused_as_plating_before_any_solve(plate):
    fir = {"kind": "wood", "species": "douglas-fir"}
    [fault] = faults_of(plate(laminate="fir 20mm") | {"materials": {"fir": fir}})
    assert "solid wood as plating" in fault


def test_all_faults_come_at_once_with_status_2(run, saved, tmp_path):
    path = saved("""
        colour = "blue"
        [materials.mat]
        kind = "fabric"
        fibre = "e-glass"
        weave = "csm"
        mass_g_m2 = 450
        fibre_mass_fraction = 30
        [laminates]
        open = "PVC2-80 20mm + CSM450"
        [[panels]]
        name = "A"
        laminate = "nothing"
        b_mm = -1
        l_mm = 900
        pressure_kpa = 10
        [[panels]]
        name = "A"
        laminate = "5 x CSM450"
        b_mm = 400
        l_mm = 900
        pressure_kpa = 10
        edges = "free"
    """)
    result = run("check", path, "--json", "--out", tmp_path / "out")
    lines = result.stderr.splitlines()
    expected = ["colour", "0.30", "skin", "b_mm", '"nothing"', "used twice", "no supports"]
    assert (result.exit_code, result.stdout, len(lines)) == (2, "", len(expected))
    for line, word in zip(lines, expected, strict=True):
        assert line.startswith(f"error: {path}: ")
        assert word in line
    assert not (tmp_path / "out").exists()


def test_too_many_panels_are_refused_before_any_is_read(plate):
    project = plate(b_mm=-1)
    [fault] = faults_of(project | {"panels": project["panels"] * (limits.PANELS + 1)})
    assert f"the limit is {limits.PANELS}" in fault


@pytest.mark.parametrize(
    "options", [{"edition": 2000}, {"jobs": 0}, {"timeout_s": 0}, {"panels": []}, {"panels": ["Q"]}]
)
def test_bad_options_are_refused(plate, options):
    assert len(faults_of(plate(), **options)) == 1


WHOLE = {
    "edition": 2019,
    "craft": {
        **{"type": "motor", "category": "C", "hull_length_m": 8, "waterline_length_m": 7},
        **{"loaded_mass_kg": 3000, "chine_beam_m": 2.3, "deadrise_deg": 20, "speed_kn": 30},
        "canoe_draught_m": 0.4,
    },
    "build": {"process": "hand"},
    "analysis": {"k_c_table": {"camber_b": [0, 0.2], "camber_l": [0], "k_c": [[1], [0.5]]}},
    "materials": {
        "tri": MAT | {"weave": "triaxial", "directions_g_m2": {"0": 250, "45": 100, "-45": 100}},
        "foam": {"kind": "core", "type": "san", "density_kg_m3": 90, "g_mpa": [30, 31, 29, 30, 32]},
    },
    "laminates": {"hull": {"plies": [{"material": "tri", "count": 2}, "foam 20mm", "1708"]}},
    "panels": [
        {
            **{"name": "P", "laminate": "hull", "zone": "bottom", "x_m": 3, "z_m": -0.2},
            **{"outline_mm": SQUARE, "camber_b_mm": 10, "edges": ["pinned"] * 4},
            "holes": [{"x_mm": 200, "y_mm": 200, "diameter_mm": 50}],
            "regions": [{"x_mm": 80, "y_mm": 80, "b_mm": 50, "l_mm": 50, "laminate": "8 x WR800"}],
            "loads": [{"kind": "line", "from_mm": [9, 9], "to_mm": [90, 9], "force_n_mm": 1}],
        }
    ],
}
ODD_VALUES = [None, True, 0, -1, 1e-9, 1e11, 10**400, float("inf"), "", "x", "\0", [], [[]], {}]


def places(value, path=()):
    steps = value if isinstance(value, dict) else range(len(value)) if type(value) is list else ()
    for step in steps:
        yield (*path, step)
        yield from places(value[step], (*path, step))


def test_the_project_that_is_spoilt_below_is_sound():
    assert fem_bridge.check(WHOLE, fem=False).panels


@settings(max_examples=300)
@given(st.sampled_from(list(places(WHOLE))), st.sampled_from(ODD_VALUES))
def test_no_value_anywhere_gives_a_traceback(path, value):
    table = project = copy.deepcopy(WHOLE)
    for step in path[:-1]:
        table = table[step]
    table[path[-1]] = value
    try:
        result = fem_bridge.check(project, fem=False)
    except fem_bridge.ProjectError as error:
        assert all(fault.problem.rstrip().endswith((".", "?")) for fault in error.faults)
    else:
        assert not [text for text in result.panels[0].warnings if "Error" in text]


def test_a_problem_that_many_entries_share_is_told_once():
    faults = [Fault("f", entry, problem) for entry, problem in ("ax", "by", "cx", "dx")]
    assert list(map(str, gathered(faults))) == ["f: a and 2 more: x", "f: b: y"]
