"""Slips in the input, and gaps in the closed form, that must not end in a pass."""

import pytest

import fem_bridge
from fem_bridge.reading.fabric_codes import coded_material

HEADER = "name,laminate,zone,b_mm,l_mm,x_m,z_m"
WEAK, STRONG = (
    f"{name},{plies} x WR800,bottom,450,900,6.5,-0.3" for name, plies in (("W", 4), ("S", 14))
)
BOTTOM = {"zone": "bottom", "x_m": 6.5, "z_m": -0.3, "pressure_kpa": None}


@pytest.fixture
def table(sailing_craft, tmp_path):
    def check(*lines):
        (tmp_path / "p.csv").write_text("\n".join(lines))
        project = fem_bridge.Project({"craft": sailing_craft, "panel_table": "p.csv"}, tmp_path)
        return fem_bridge.check(project, fem=False)

    return check


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ((HEADER, WEAK, "", f"{HEADER},camber_b_mm", f"{STRONG},10"), "row 1: this looks like"),
        ((WEAK, HEADER, STRONG), "row 1: this looks like"),
        ((f"{HEADER},notes", f'{STRONG},"big', f"{WEAK},", f'{STRONG},6" pipe'), "quote in row 2"),
        ((f"{HEADER},notes", f'{STRONG},"big', f"{WEAK},"), "quote in row 2"),
    ],
    ids=["two blocks", "sorted with its header", "stray quotes", "one stray quote"],
)
def test_no_row_of_a_table_is_lost(table, lines, cause):
    with pytest.raises(fem_bridge.ProjectError, match=cause):
        table(*lines)


def test_a_title_block_and_a_note_of_two_lines_are_no_rows(table):
    result = table("LOA,12,Beam,3.6", f"{HEADER},notes", f'{STRONG},"aft, to port\nsee 4, 5"')
    assert [panel.name for panel in result.panels] == ["S"]


@pytest.mark.parametrize("heading", ["# pressure (kPa)", "#pressure_kpa"])
def test_a_column_that_is_commented_out_is_not_read(table, heading):
    assert table(f"{HEADER},{heading}", f"{WEAK},10").verdict == "fail"


@pytest.mark.parametrize("code", ["DB-1208", "E-DB1208", "E-DB-1208"])
def test_an_american_code_is_the_same_in_every_spelling(code):
    assert coded_material(code) == coded_material("1208")


@pytest.mark.parametrize("code", ["QX1808", "E-QX-2415", "C-DB1208", "UD1010"])
def test_a_code_that_may_be_in_ounces_is_not_taken_for_grams(code):
    with pytest.raises(ValueError, match="or an American code"):
        coded_material(code)


@pytest.mark.parametrize(
    ("keys", "doubt"),
    [
        ({"laminate": "4 x LT600 + PVC2-130 25mm + UD500 @90", "pressure_kpa": 42}, "mid-span"),
        (
            {"laminate": "2 x UD500 @90 + 10 x WR800", "pressure_kpa": 130, "method": "simplified"},
            "but the enhanced method does not",
        ),
    ],
)
@pytest.mark.parametrize("fem", [False, True])
def test_a_weak_ply_that_the_closed_form_misses_needs_review(plate, keys, doubt, fem):
    [panel] = fem_bridge.check(plate(**{"l_mm": 1200, "method": "enhanced"} | keys), fem=fem).panels
    assert panel.methods[panel.method].compliance_factor > 1 > panel.compliance_factor
    assert panel.verdict == "review"
    assert doubt in " ".join(panel.reasons)


def test_an_unbalanced_laminate_passes_only_with_fem_behind_it(plate):
    project = plate(laminate="12 x WR800 + 8 x UD500 @30", method="enhanced", pressure_kpa=10)
    verdicts = [fem_bridge.check(project, fem=fem).verdict for fem in (False, True)]
    assert verdicts == ["review", "pass"]


def test_a_panel_that_buckles_under_its_design_load_is_no_pass_in_2008(plate):
    project = plate(laminate="alu 2mm", b_mm=1000, l_mm=3000, camber_b_mm=15, pressure_kpa=0.89)
    [panel] = fem_bridge.check(project, edition=2008).panels
    assert panel.methods.simplified.compliance_factor > 1 > panel.methods.fem.buckling_factor
    assert panel.compliance_factor == panel.methods.fem.buckling_factor
    assert panel.verdict == "review"


@pytest.mark.parametrize(
    ("edition", "laminate", "region"),
    [
        (2019, "[3 x QX850 + PVC2-100 40mm]so", "[3 x QX850 + LPVC50 40mm]so"),
        (2008, "7 x WR800", "2 x WR800"),
    ],
)
def test_a_region_must_meet_the_binding_minima(plate, sailing_craft, edition, laminate, region):
    regions = [{"diameter_mm": 80, "laminate": region}]
    project = plate(**BOTTOM, laminate=laminate, b_mm=150, l_mm=300, regions=regions)
    [panel] = fem_bridge.check(
        project | {"craft": sailing_craft}, edition=edition, fem=False
    ).panels
    assert panel.verdict == "fail"
    assert "region 1" in panel.reasons[0]
    assert panel.sizing is None


@pytest.mark.parametrize("zone", ["side", "deck", "superstructure"])
def test_a_panel_under_water_needs_review_in_any_zone_but_the_bottom(plate, sailing_craft, zone):
    project = plate(**BOTTOM | {"zone": zone}, laminate="alu 9mm") | {"craft": sailing_craft}
    [panel] = fem_bridge.check(project, fem=False).panels
    assert panel.verdict == "review"
    assert "below the waterline" in panel.reasons[0]


def test_sizes_in_metres_are_refused(plate):
    with pytest.raises(fem_bridge.ProjectError, match="which is no plate"):
        fem_bridge.check(plate(b_mm=1.2, l_mm=1.5), fem=False)


def test_a_cores_documented_strength_is_held_against_its_density(plate):
    def check(shear_mpa):
        project = plate(laminate="[4 x LT600 + c 15mm]so")
        core = {"kind": "core", "type": "pvc-2", "density_kg_m3": 80, "shear_mpa": shear_mpa}
        project["materials"]["c"] = core
        return " ".join(fem_bridge.check(project, fem=False).panels[0].warnings)

    assert "times the standard's value" not in check(1.1)
    assert "times the standard's value" in check(11)
    with pytest.raises(fem_bridge.ProjectError, match="Give it in MPa"):
        check(1100)


@pytest.mark.parametrize(
    ("keys", "warning"),
    [
        ({"keel_zone": True}, "keel_zone does not raise it"),
        ({"zone": "bulkhead", "laminate": "8 x WR800 + 4 x CSM450"}, "plies reversed"),
    ],
)
def test_a_load_that_is_left_out_is_told(plate, keys, warning):
    assert warning in " ".join(fem_bridge.check(plate(**keys), fem=False).panels[0].warnings)
