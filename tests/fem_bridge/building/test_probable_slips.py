"""Valid input that is probably a slip is remarked on once, and its cure lifts the remark.

The bounds are those of docs/project-file.md, "Probable slips". 1 oz/yd² is 33.906 g/m²
(NIST SP 811).
"""

import re

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import fem_bridge
from fem_bridge.reading.fabric_codes import code_remarks, coded_material

FRAME = {"name": "F", "shape": "flat-bar", "web": "alu 10mm", "plating": "alu 6mm"}
FRAME |= {"height_mm": 90, "span_mm": 900, "spacing_mm": 400, "pressure_kpa": 10}
WALL = {"name": "W", "type": "tank", "laminate": "alu 12mm", "depth_m": 1, "b_mm": 300, "l_mm": 500}
BOTTOM = {"zone": "bottom", "x_m": 6.5, "z_m": -0.3}
quick = settings(max_examples=25, suppress_health_check=[HealthCheck.function_scoped_fixture])


@pytest.fixture
def panel(plate):
    def check(craft=None, materials=(), **keys):
        project = plate(**{"pressure_kpa": 5} | keys) | {"craft": craft}
        project["materials"] |= materials
        return fem_bridge.check(project, fem=False).panels[0]

    return check


def assert_doubted(member, words):
    assert member.verdict == "review"
    [reason] = member.reasons
    assert words in reason


@pytest.mark.parametrize(
    ("slip", "words", "cure"),
    [
        ({"b_mm": 40, "l_mm": 80}, "l_mm gives 80 mm", {"b_mm": "40 mm", "l_mm": "80 mm"}),
        ({"b_mm": 40}, "b_mm gives 40 mm", {"b_mm": "40 cm"}),
        ({"b_mm": "60 mm", "l_mm": 110}, "l_mm gives 110 mm", {"l_mm": "110 cm"}),
        (
            {"b_mm": None, "l_mm": None, "diameter_mm": 70},
            "diameter_mm gives 70 mm",
            {"diameter_mm": "70 mm"},
        ),
        (
            {"b_mm": None, "l_mm": None, "outline_mm": [[0, 0], [60, 0], [60, 90], [0, 90]]},
            "very small",
            {"outline_mm": [[0, 0], ["60 mm", 0], ["60 mm", "90 mm"], [0, "90 mm"]]},
        ),
        ({"l_mm": 30_000}, "any small craft", {"l_mm": 3000}),
        ({"pressure_kpa": 0.2}, '"0.2 bar"', {"pressure_kpa": "0.2 bar"}),
        ({"laminate": "6 x LT1200"}, "407 g/m²", {"laminate": "6 x LT1200gsm"}),
        ({"laminate": "8 x DB600 @-45"}, "at 0/90", {"laminate": "8 x (DB600) @45"}),
        ({"laminate": "8 x 1708 @135"}, "at 0/90", {"laminate": "8 x 1708 @90"}),
        ({"laminate": "alu 7cm"}, "70 mm thick", {"laminate": "2 x alu 35mm"}),
    ],
)
def test_a_doubt_and_its_cure(panel, slip, words, cure):
    assert_doubted(panel(**slip), words)
    assert panel(**slip | cure).verdict == "pass"


def test_a_panel_is_held_against_its_craft(panel, sailing_craft):
    assert_doubted(panel(sailing_craft, l_mm=13_000), "more than the hull's length")
    # The bottom of a 12 m ocean yacht takes over 30 kPa by clause 9 of the standard.
    assert_doubted(panel(sailing_craft, **BOTTOM), "far below the standard's")
    assert panel(sailing_craft, **BOTTOM, pressure_kpa="5 kPa").verdict == "pass"
    assert panel(sailing_craft, zone="bottom").verdict == "pass"


@quick
@given(st.integers(200, 1200), st.floats(1, 2), st.sampled_from([10, 25.4]))
def test_a_panel_in_centimetres_or_inches_never_passes(panel, b, ratio, unit):
    keys = {"laminate": "alu 1mm", "b_mm": b / unit, "l_mm": b * ratio / unit}
    assert panel(**keys).verdict != "pass"


@quick
@given(st.integers(60, 600), st.integers(650, 3000), st.integers(3, 30))
def test_an_ordinary_panel_has_no_doubt(panel, b, length, kpa):
    assert not panel(laminate="alu 10mm", b_mm=b, l_mm=length, pressure_kpa=kpa).reasons


@pytest.mark.parametrize(
    ("key", "slip", "words"),
    [
        ("stiffeners", {"span_mm": 190}, "span_mm gives 190 mm"),
        ("stiffeners", {"spacing_mm": 60}, "spacing_mm gives 60 mm"),
        ("stiffeners", {"pressure_kpa": 0.04}, "Type its unit"),
        ("stiffeners", {"plating": "8 x DB1200", "bond_shear_mpa": 9}, "American code"),
        ("bulkheads", {"b_mm": 60, "l_mm": 90}, "very small"),
        ("bulkheads", {"depth_m": 7}, "half the hull's length"),
        ("bulkheads", {"l_mm": 14_000, "head_m": 1}, "more than the hull's length"),
        ("bulkheads", {"laminate": "12 x QX1800"}, "American code"),
    ],
)
def test_other_members_have_the_same_doubts(plate, sailing_craft, key, slip, words):
    def check(keys):
        member = (FRAME if key == "stiffeners" else WALL) | keys
        project = plate() | {"craft": sailing_craft, key: [member]}
        return getattr(fem_bridge.check(project, fem=False), key)[0]

    assert check({}).verdict == "pass"
    assert_doubted(check(slip), words)


def test_the_doubt_of_a_regions_laminate_is_the_panels_and_is_told_once(panel):
    regions = [{"diameter_mm": 90, "y_mm": y, "laminate": "9 x LT1200"} for y in (-200, 200)]
    reasons = panel(laminate="9 x WR800", regions=regions).reasons
    assert sum("American code" in reason for reason in reasons) == 1


@pytest.mark.parametrize(("force", "remarks"), [(2, 1), ("2 N", 0), ("2 kN", 0), (800, 0)])
def test_a_force_that_may_be_in_kilonewtons(panel, force, remarks):
    loads = [{"kind": "patch", "diameter_mm": 100, "force_n": force}]
    assert sum("very little" in text for text in panel(loads=loads).reasons) == remarks


@pytest.mark.parametrize(
    "metal",
    [
        lambda mpa: {"family": "aluminium", "ultimate_mpa": mpa, "yield_mpa": mpa},
        lambda mpa: {"alloy": "5083-H111", "design_stresses": {"plating_mpa": mpa}},
    ],
)
def test_a_stress_in_psi(panel, metal):
    def check(stress):
        return panel(materials={"alu": {"kind": "metal", **metal(stress)}})

    assert_doubted(check(17_000), '"17000 psi"')
    assert check("17000 psi").verdict == "pass"


def test_declared_fabrics(panel):
    def cloth(mass, weave="woven"):
        return {"LT1200": {"kind": "fabric", "fibre": "e-glass", "weave": weave, "mass_g_m2": mass}}

    assert panel(materials=cloth(1200), laminate="6 x LT1200").verdict == "pass"
    assert_doubted(panel(materials=cloth(8000), laminate="LT1200"), "more than any one fabric")
    assert_doubted(panel(materials=cloth(900, "double-bias"), laminate="6 x LT1200 @45"), "0/90")
    assert "24 oz/yd2" in " ".join(panel(materials=cloth(24), laminate="6 x LT1200").warnings)


@pytest.mark.parametrize(
    ("slip", "words", "cure"),
    [
        ("5 x WR800/CSM450", "covers only WR800", "5 x (WR800/CSM450)"),
        ("WR800 / CSM450 x 5", "covers only CSM450", "WR800 + CSM450 x 5"),
        ("5 x WR800/CSM450", "covers only WR800", "5 x WR800/2 x CSM450"),
        ("UD500/CSM100 @90", "is a mat", "(UD500/CSM100) @90"),
        ("9 x DB170", "17 oz/yd²", "9 x DB 170 g/m²"),
        ("9 x WR36", "36 oz/yd²", "9 x WR36oz"),
        ("9 x 1200", "407 g/m²", "9 x DB12oz"),
        ("WR800 + SAN90 0.75mm + WR800", "very thin", "2 x WR800/SAN90 0.75in/2 x WR800"),
    ],
)
def test_a_warning_and_its_cure(panel, slip, words, cure):
    assert sum(words in text for text in panel(laminate=slip).warnings) == 1
    assert not re.search("read as|covers only|is a mat", " ".join(panel(laminate=cure).warnings))


@pytest.mark.parametrize("code", ["E-LT 1200", "UD1200", "QX2400", "C-DB1100", "DB0900"])
def test_a_code_that_may_be_a_third_as_heavy_is_a_doubt(code):
    [remark] = code_remarks(code)
    assert remark.is_doubt


@pytest.mark.parametrize("code", ["QX1200", "WR800", "LT1000", "DB1700", "1708", "CSM30", "SAN90"])
def test_a_code_with_one_reading_has_no_remark(code):
    assert not code_remarks(code)


@given(st.sampled_from(["WR", "LT", "DB", "QX", "UD", "C-LT"]), st.integers(3, 125))
def test_both_cures_of_a_code_are_read_without_remark(prefix, tens):
    code = f"{prefix}{10 * tens}"
    for remark in [] if code.endswith(("1010", "1110", "1210")) else code_remarks(code):
        grams, ounces = re.search(r"Write (\S+) or (\S+)\.$", remark.text).groups()
        assert coded_material(grams) == coded_material(code)
        assert not code_remarks(grams)
        assert not code_remarks(ounces)


def test_a_pair_of_angles_on_a_cloth_is_not_advised_into_a_slip(panel):
    with pytest.raises(fem_bridge.ProjectError, match="leave the angle out"):
        panel(laminate="DB600 @+45/-45")
