"""Stiffeners, bulkheads and RS formulas as a user gives them."""

import json
import re
import tomllib
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

from fem_bridge.reading.keys.members import OTHER_KINDS

DOCS = Path(__file__).parents[3] / "docs"
SYMMETRIC = "QX850 + LT600 + h80 20mm + LT600 + QX850"
BOAT = {
    "format": 1,
    "craft": {
        **{"type": "sail", "category": "B", "hull_length_m": 10, "waterline_length_m": 9},
        **{"loaded_mass_kg": 5000, "canoe_draught_m": 0.5, "freeboard_m": 1},
    },
    "build": {"quality": "high"},
    "materials": {
        "alu": {"kind": "metal", "alloy": "5083-H32"},
        "marine-ply": {"kind": "plywood", "density_kg_m3": 550, "veneers": 9},
        "h80": {"kind": "core", "type": "pvc-2", "density_kg_m3": 80},
    },
    "laminates": {"bottom": "CSM450 + 3 x (WR800 + CSM450)"},
}
TEE = {
    **{"name": "T1", "shape": "tee", "plating": "alu 6mm", "web": "alu 5mm", "height_mm": 80},
    **{"width_mm": 50, "span_mm": 1200, "spacing_mm": 400, "pressure_kpa": 40},
}
PLY = {"name": "B1", "type": "structural", "laminate": "marine-ply 15mm", "depth_m": 2}
STRAP = {"name": "R1", "formula": "strapped_butt", "thickness_mm": 8}
PANEL = {"name": "P1", "laminate": "8 x WR800", "b_mm": 400, "l_mm": 700, "pressure_kpa": 20}


@pytest.fixture
def check(run, tmp_path):
    def checked(*flags, **sections):
        path = tmp_path / "boat.json"
        tables = {key: value for key, value in (BOAT | sections).items() if value is not None}
        path.write_text(json.dumps(tables))
        return run("check", path, "--jobs", 1, *flags)

    return checked


@pytest.fixture
def entry(check):
    def first(key, values, **sections):
        result = check("--json", **{key: [values]}, **sections)
        assert result.exit_code != 2, result.stderr
        return json.loads(result.stdout)[key][0]

    return first


@pytest.mark.parametrize("edition", [2008, 2019])
def test_the_manuals_examples_pass(check, edition):
    pages = "".join((DOCS / name).read_text("utf-8") for name in ("stiffeners.md", "rs.md"))
    sections = tomllib.loads("".join(re.findall(r"```toml\n(.*?)```", pages, re.DOTALL)))
    result = check("--json", edition=edition, **sections)
    document = json.loads(result.stdout)
    assert (result.exit_code, document["verdict"]) == (0, "pass")
    assert [len(document[key]) for key in ("stiffeners", "bulkheads", "rs")] == [1, 1, 2]


@pytest.mark.parametrize("key", ["stiffeners", "bulkheads"])
def test_every_key_of_its_own_is_in_the_manual(key):
    manual = (DOCS / "stiffeners.md").read_text("utf-8")
    [keys] = [kind.keys for kind in OTHER_KINDS if kind.key == key]
    assert [name for name in keys.__annotations__ if name not in manual] == []


@pytest.mark.parametrize(
    ("sections", "reason"),
    [
        ({"stiffeners": [TEE | {"span_mm": 2400}]}, "T1: Bending stress (flange in compression"),
        ({"bulkheads": [PLY | {"depth_m": 2.2}]}, "B1: Plywood thickness: a demand of 15.4"),
    ],
)
def test_one_failing_member_fails_the_run(check, sections, reason):
    sound = {"panels": [PANEL], "stiffeners": [TEE], "bulkheads": [PLY]}
    assert check(**sound).exit_code == 0
    result = check(**sound | sections)
    assert result.exit_code == 1
    assert reason in result.stdout
    assert "Verdict: fail" in result.stdout


def test_a_failing_stiffener_is_told_a_span_that_passes(entry):
    placed = TEE | {"pressure_kpa": None, "zone": "bottom", "x_m": 7, "z_m": -0.3}
    span = entry("stiffeners", placed | {"span_mm": 4000})["sizing"]["span_mm"]
    at, beyond = (entry("stiffeners", placed | {"span_mm": span + more}) for more in (0, 10))
    assert (at["verdict"], at["sizing"], beyond["verdict"]) == ("pass", None, "fail")
    slender = entry("stiffeners", TEE | {"height_mm": 250})
    assert slender["sizing"] == {"span_mm": None, "summary": "No shorter span passes."}


def test_an_advised_span_that_looks_like_a_slip_says_how_to_type_it(entry):
    wide = TEE | {"spacing_mm": 1500, "span_mm": 1500, "pressure_kpa": 150}
    sizing = entry("stiffeners", wide)["sizing"]
    typed = f"{sizing['span_mm']:g} mm"
    assert f'type it with its unit: "{typed}"' in sizing["summary"]
    assert entry("stiffeners", wide | {"span_mm": typed})["verdict"] == "pass"


def test_a_stiffener_takes_the_pressure_of_its_own_area(entry):
    # 2008, sail bottom, forward of 0.6 L_WL: B_S · k_AR · k_DC, with k_R = 1 − 2·10⁻⁴·l_u.
    placed = TEE | {"pressure_kpa": None, "zone": "bottom", "x_m": 7, "z_m": -0.3, "span_mm": 800}
    pressure = (2 * 5000**0.33 + 18) * 0.84 * 0.1 * 5000**0.15 / 0.32**0.3 * 0.8
    plain = entry("stiffeners", placed, edition=2008)
    assert plain["pressure_kpa"] == approx(pressure)
    assert plain["working"]["F_d_n"] == approx(pressure * 160)
    keel = entry("stiffeners", placed | {"keel_zone": True}, edition=2008)
    assert keel["pressure_kpa"] == approx(1.8 * pressure)
    assert "ISO 12215-9" in " ".join(keel["warnings"])


def test_every_key_of_a_stiffener_reaches_the_calculation(entry):
    hat = TEE | {"shape": "top-hat", "web": "4 x DB600", "tab_width_mm": 50, "along": "b"}
    hat |= {"plating": "WR800 + 8 x UD500"}
    changes = {
        **{"base_width_mm": 80, "flange": "6 x DB600", "cap": "UD500", "floating": True},
        **{"along": "l", "fibre_angle_deg": 90, "tab_width_mm": 30, "bond_shear_mpa": 2},
        **{"camber_mm": 100, "k_cs": 0.9, "ends": "simple", "loaded_side": "either"},
    }
    before = entry("stiffeners", hat)["checks"]
    for key, value in changes.items():
        assert entry("stiffeners", hat | {key: value})["checks"] != before, key
    assert entry("stiffeners", TEE | {"weld_throat_mm": 2})["working"]["bond_width_mm"] == 2


def test_a_bulkheads_stiffener_is_pressed_from_either_side(entry):
    found = entry("stiffeners", TEE | {"pressure_kpa": None, "zone": "bulkhead", "head_m": 1.5})
    assert (found["loaded_side"], found["pressure_kpa"]) == ("either", 10.5)


def test_a_doubt_makes_a_pass_a_review(entry):
    light = BOAT["craft"] | {"loaded_mass_kg": 2500}
    placed = TEE | {"pressure_kpa": None, "zone": "bottom", "x_m": 7, "z_m": -0.3}
    skewed = PLY | {"type": "tank", "laminate": "30 x UD500 @30", "b_mm": 200, "l_mm": 300}
    for found, reason in (
        (entry("stiffeners", placed, craft=light), "righting_lever_m"),
        (entry("bulkheads", PLY | {"laminate": SYMMETRIC}, craft=None), "Add [craft]"),
        (entry("bulkheads", skewed), "not balanced"),
    ):
        assert found["verdict"] == "review"
        assert reason in found["reasons"][0]


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_a_table_of_stiffeners_reads_as_the_same_entries(check, entry, tmp_path, suffix):
    rows = [
        ["Name", "shape", "plating", "web", "height (mm)", "width (cm)", "span (m)"],
        ["T1", "Tee", "alu 6mm", "alu 5mm", 80, 5, 1.2],
    ]
    rows = [rows[0] + ["spacing_mm", "pressure (kPa)", "cap"], rows[1] + [400, 40, ""]]
    path = tmp_path / f"frames.{suffix}"
    if suffix == "csv":
        path.write_text("\n".join(";".join(map(str, row)).replace(".", ",") for row in rows))
    else:
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(path)
    result = check("--json", stiffener_table=path.name)
    assert json.loads(result.stdout)["stiffeners"] == [entry("stiffeners", TEE)]


@pytest.mark.parametrize(
    ("changes", "pressure", "has_table"),
    [
        ({}, None, True),
        ({"head_m": 1}, 7, True),
        ({"type": "watertight"}, 7 * 1.8, True),
        ({"type": "collision"}, 10 * 1.8, True),
        ({"type": "tank", "overflow_m": 2.5}, 10 * 4.3, False),
        ({"type": "tank", "pressure_kpa": 15}, 15, False),
        ({"laminate": "alu 5mm"}, 7 * 1.8, False),
    ],
)
def test_each_type_of_bulkhead_takes_its_checks(entry, changes, pressure, has_table):
    found = entry("bulkheads", PLY | {"b_mm": 600, "l_mm": 900} | changes)
    names = {check["name"] for check in found["checks"]}
    assert found["pressure_kpa"] == approx(pressure)
    assert ("plywood thickness" in names, "bending stress" in names) == (has_table, bool(pressure))


def test_an_rs_formula_gives_figures_and_no_verdict(check):
    document = json.loads(check("--json", rs=[STRAP], stiffeners=[TEE]).stdout)
    (found,) = document["rs"]
    assert found["outputs"][0] == {"name": "min_strap_width_mm", "value": 300, "unit": "mm"}
    assert found["clause"] == "RS, 3.2.6.2.2"
    assert "verdict" not in found
    assert document["verdict"] == "pass"


def test_a_laminate_gives_an_rs_formula_what_it_gives_a_panel(entry):
    keys = {"length_mm": 700, "width_mm": 400, "pressure_kpa": 20, "support": "clamped"}
    plate = {"name": "R1", "formula": "plate_bending", "laminate": "8 x WR800", **keys}
    deflection = entry("rs", plate)["outputs"][0]["value"]
    assert deflection == approx(entry("panels", PANEL)["rs"][0]["rs"])
    thickness = entry("panels", PANEL)["thickness_mm"]
    thicker = entry("rs", plate | {"thickness_mm": 2 * thickness})["outputs"][0]["value"]
    assert thicker == approx(deflection / 8)


@pytest.mark.parametrize(
    ("changes", "quantities"),
    [
        ({}, ["deflection", "centre stress", "long-edge stress"]),
        ({"b_mm": 700, "l_mm": 400}, ["deflection", "centre stress", "long-edge stress"]),
        (
            {"edges": "simple", "loads": [{"kind": "in-plane", "n_l_n_mm": -10}]},
            ["deflection", "centre stress", "buckling factor"],
        ),
        ({"camber_b_mm": 20}, []),
        ({"holes": [{"x_mm": 0, "y_mm": 0, "diameter_mm": 80}]}, []),
        ({"loads": [{"kind": "hydrostatic", "gradient_x_kpa_m": 10}]}, []),
        ({"laminate": "alu 5mm"}, []),
    ],
)
@pytest.mark.usefixtures("fields_only")
def test_rs_figures_stand_beside_fem_on_a_panel_that_they_cover(entry, changes, quantities):
    panel = entry("panels", PANEL | changes)
    assert [row["quantity"] for row in panel["rs"]] == quantities
    # Transverse shear, which RS leaves out, adds up to 2 % at this thickness.
    assert [row["ratio"] for row in panel["rs"]] == approx([1] * len(quantities), abs=0.02)
    assert not any("RS" in text for text in panel["warnings"])
    assert not any(rule["edition"] == "RS" for rule in panel["unconfirmed_rules"])


BENDING = {"formula": "compression_buckling", "thickness_mm": None, "length_mm": 9, "width_mm": 9}


@pytest.mark.parametrize(
    ("key", "changes", "message"),
    [
        ("stiffeners", {"shape": "tophat"}, 'Did you mean "top-hat"'),
        ("stiffeners", {"span_mm": 1.2}, "span_mm: must be at least 50, not 1.2. Give it in mill"),
        ("stiffeners", {"plating": None}, "Give plating"),
        ("stiffeners", {"plating": "botom"}, 'plating: the laminate "botom" is not defined. Did'),
        ("stiffeners", {"web": "alu"}, "web: alu has no thickness"),
        ("stiffeners", {"width_mm": None}, "Give width_mm"),
        ("stiffeners", {"pressure_kpa": None}, "Give zone, x_m and z_m, or pressure_kpa"),
        ("stiffeners", {"pressure_kpa": 0}, "pressure_kpa is 0, but must be above 0"),
        ("stiffeners", {"camber_mm": 700}, "more than half the span"),
        ("stiffeners", {"plating": "bottom"}, "Give bond_shear_mpa"),
        ("bulkheads", {"depth_m": 2000}, "Give it in metres"),
        ("bulkheads", {"type": "watertight"}, "holds back liquid. Give b_mm and l_mm"),
        ("bulkheads", {"laminate": "alu 4mm"}, "checked as watertight. Give b_mm and l_mm"),
        ("bulkheads", {"overflow_m": 2}, "overflow_m is for a tank"),
        ("bulkheads", {"head_m": 2, "pressure_kpa": 9}, "Keep one"),
        ("rs", {"formula": "straped_butt"}, 'Did you mean "strapped_butt"'),
        ("rs", {"thickness_mm": 12}, "needs thickness_mm ≤ 10"),
        ("rs", {"span_mm": 500}, "does not take span_mm"),
        ("rs", {"laminate": "bottom"}, "takes no laminate"),
        ("rs", BENDING | {"laminate": SYMMETRIC}, "is for a single skin"),
        ("rs", BENDING | {"laminate": "4 x QX850"}, "is for the parallel scheme"),
    ],
)
def test_bad_input_names_the_entry_and_the_cure(check, key, changes, message):
    values = {"stiffeners": TEE, "bulkheads": PLY, "rs": STRAP}[key] | changes
    result = check(**{key: [values]})
    assert result.exit_code == 2
    assert f'"{values["name"]}"' in result.stderr
    assert message in " ".join(result.stderr.split())


@pytest.mark.parametrize(
    ("sizes", "edition", "qualifies"),
    [
        # The 2019 criteria: a chord of over 0.8 R, and for a bilge R up to 0.4 of the diagonal.
        ({"type": "centre", "radius_mm": 500, "chord_mm": 401}, 2019, True),
        ({"type": "centre", "radius_mm": 500, "chord_mm": 400}, 2019, False),
        ({"type": "bilge", "radius_mm": 800, "chord_mm": 700, "diagonal_mm": 2000}, 2019, True),
        ({"type": "bilge", "radius_mm": 801, "chord_mm": 700, "diagonal_mm": 2000}, 2019, False),
        ({"type": "centre", "radius_mm": 500, "chord_mm": 401}, 2008, False),
    ],
)
def test_a_round_part_counts_as_a_support_or_gets_a_warning(check, sizes, edition, qualifies):
    sections = {"natural_stiffeners": [{"name": "N", **sizes}], "edition": edition}
    document = json.loads(check("--json", **sections).stdout)
    assert document["natural_stiffeners"][0]["qualifies"] is qualifies
    assert bool(document["warnings"]) is not qualifies
    assert ("N: counts as a support" in check(**sections).stdout) is qualifies


def test_a_bilge_without_its_diagonal_is_refused(check):
    bilge = {"name": "N", "type": "bilge", "radius_mm": 500, "chord_mm": 450}
    assert "a bilge needs diagonal_mm" in check(natural_stiffeners=[bilge]).stderr


def test_an_angle_that_passes_only_upright_needs_review(entry):
    """CalculiX solids give its heel 1.5 times the beam's stress."""
    sizes = {"plating": "alu 5mm", "web": "alu 4mm", "flange": "alu 6mm", "height_mm": 70}
    keys = TEE | sizes | {"width_mm": 40, "spacing_mm": 350, "pressure_kpa": 45}
    tee, angle = (entry("stiffeners", keys | {"shape": shape}) for shape in ("tee", "angle"))
    assert (tee["verdict"], angle["verdict"]) == ("pass", "review")
    assert angle["compliance_factor"] < tee["compliance_factor"] / 1.5
    assert angle["governing"]["name"] == "bending stress as it leans"


def test_stiffeners_say_what_they_assume_and_the_terminal_says_it_once(check, tmp_path):
    members = [TEE, TEE | {"name": "T2"}, TEE | {"name": "T3", "ends": "simple"}]
    folder = tmp_path / "out"
    shown = " ".join(check("--out", folder, "--no-pdf", stiffeners=members).stdout.split())
    stored = json.loads((folder / "results.json").read_text("utf-8"))["stiffeners"]
    (fixed, crossing), _, (simple, _) = (each["assumptions"] for each in stored)
    assert "fixed, on supports that do not sink" in fixed and "simply supported" in simple
    assert "5 times higher" in crossing and "[[grillages]]" in crossing
    report = (folder / "report.html").read_text("utf-8")
    assert [shown.count(text) for text in (fixed, simple, crossing)] == [1, 1, 1]
    assert [report.count(text) for text in (fixed, simple, crossing)] == [2, 1, 3]
