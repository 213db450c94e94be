"""report.html in Chromium. Expected values are those of the run's own results.json."""

import base64
import hashlib
import io
import json
import re
import shutil

import pytest
from pypdf import PdfReader
from selenium.webdriver import Keys

import fem_bridge
from tests.fem_bridge.showing.report.reading_pages import facts, find, is_rounded_down, rows, texts

SCRIPT = "<script>window.ran = 1</script>"
NAME, FEM, FACTOR, VERDICT = 1, 6, 8, 9


@pytest.fixture
def page(opened, folder):
    return opened(folder)


def test_the_one_file_needs_nothing_else(opened, folder, tmp_path):
    shutil.copy(folder / "report.html", tmp_path)
    page = opened(tmp_path)
    widths = page.execute_script("return [...document.images].map(image => image.naturalWidth)")
    assert len(widths) == 6
    assert min(widths) > 1000
    assert page.execute_script("return performance.getEntriesByType('resource')") == []
    assert page.get_log("browser") == []


def test_the_verdict_comes_first_and_the_record_last(page, boat_file):
    assert [title.partition(" ")[2] for title in texts(page, "h2")] == [
        *("Verdict", "Craft and basis", "Laminates", "Panels", "Stiffeners", "Bulkheads"),
        *("Natural stiffeners", "RS formulas", "Unconfirmed rules", "Limits", "Record"),
    ]
    assert texts(page, ".banner p") == ["Fail", "Of 8 members, 1 fails, 2 need review and 5 pass."]
    record = find(page, "#record").text
    assert hashlib.sha256(boat_file.read_bytes()).hexdigest() in record
    assert fem_bridge.__version__ in record
    assert "does not replace the standard" in find(page, "#limits").text


@pytest.fixture
def document(folder):
    return json.loads((folder / "results.json").read_bytes())


def test_the_table_gives_each_members_factors(page, document):
    listed = rows(page, "table.members")
    entries = document["panels"] + document["stiffeners"] + document["bulkheads"]
    for row, entry in zip(listed, entries, strict=True):
        assert (row[NAME], row[VERDICT]) == (entry["name"], entry["verdict"])
        assert is_rounded_down(row[FACTOR], entry["compliance_factor"])
    for row, panel in zip(listed, document["panels"], strict=False):
        methods = ("simplified", "enhanced", "developed", "fem")
        for shown, method in zip(row[3:7], methods, strict=True):
            assert is_rounded_down(shown, panel["methods"][method]["compliance_factor"])


def test_a_heading_sorts_by_number_and_leaves_blanks_last(page):
    heading = find(page, f"table.members th:nth-child({FEM + 1}) button")
    for press, is_falling in (
        (heading.click, False),
        (lambda: heading.send_keys(Keys.ENTER), True),
    ):
        press()
        shown = [row[FEM] for row in rows(page, "table.members")]
        assert shown[6:] == ["", ""]
        assert shown[:6] == sorted(shown[:6], key=float, reverse=is_falling)
        assert shown[:6] != sorted(shown[:6], reverse=is_falling)


def test_sorting_by_verdict_puts_the_worst_first(page):
    find(page, f"table.members th:nth-child({VERDICT + 1})").click()
    verdicts = [row[VERDICT] for row in rows(page, "table.members")]
    assert verdicts == ["fail"] + ["review"] * 2 + ["pass"] * 5


def test_every_link_leads_to_a_place_in_the_page(page):
    find(page, "table.members a[href='#panel-2']").click()
    assert texts(page, ":target h3") == ["P2 Curved"]
    lost = """return [...document.querySelectorAll("a")].map(a => a.getAttribute("href"))
        .filter(target => document.querySelectorAll(target).length != 1)"""
    assert page.execute_script(lost) == []


def test_a_users_markup_is_shown_and_not_run(page):
    assert page.title == f"Trial </title>{SCRIPT} boat: scantling report"
    assert texts(page, "#panel-3 h3") == [f"P3 {SCRIPT}"]
    assert "<b>doubled</b>" in texts(page, "#laminates h3")
    assert page.execute_script("return [document.scripts.length, window.ran]") == [1, None]


def test_a_panel_shows_all_its_working(page, document):
    panel, shown = document["panels"][1], facts(page, "#panel-2")
    assert texts(page, "#panel-2 h4") == [
        *("Panel", "Design pressure", "Enhanced method", "Ply by ply", "FEM model", "Convergence"),
        "Through the thickness at the hot spot",
        "FEM beside the closed form explanation required",
        *("Edges held, and free to slide", "Thrust on the supports", "What compression adds"),
    ]
    assert texts(page, "#panel-2 .formula") == ["P = BS kAR kDC kL"]
    terms = ("Bottom base BS", "Area factor kAR", "Category factor kDC", "Position factor kL")
    base, area, category, position = (float(shown[term].split()[0]) for term in terms)
    pressure = float(shown["Design pressure P"].removesuffix("kPa"))
    assert base * area * category * position == pytest.approx(pressure, rel=1e-3)
    assert pressure == pytest.approx(panel["pressure_kpa"], rel=1e-3)
    waterfall = find(page, "#panel-2 .explanation svg").get_attribute("textContent")
    steps = [f"{cause['factor']:.2f}" for cause in panel["comparison"]["causes"]]
    assert re.findall(r"×(\d+\.\d\d)", waterfall) == steps


def test_a_regions_plies_have_their_own_factors(page, document):
    checks = document["panels"][3]["methods"]["fem"]["checks"]
    listed = rows(page, "#panel-4 table.plies")
    assert len(listed) == 4 + 6
    for table, in_region in ((listed[:4], False), (listed[4:], True)):
        for number, row in enumerate(table, start=1):
            factors = [
                check["compliance_factor"]
                for check in checks
                if (check["ply"], "region 1" in check["location"]) == (number, in_region)
                and "Tsai-Wu" in check["name"]
            ]
            assert row[1] == "foam" or is_rounded_down(row[-2], min(factors))


def test_what_stops_a_pass_or_warns_is_on_the_first_page(page, document):
    findings = find(page, "#verdict").text
    for panel in document["panels"]:
        for text in panel["reasons"] + panel["warnings"]:
            assert text[1:40] in findings
    assert "Singular points" in texts(page, "#panel-5 h4")
    assert "Large deflection" in texts(page, "#panel-6 h4")


def test_each_unconfirmed_rule_is_listed_with_its_uses(page, document):
    listed = rows(page, "table.rules")
    assert [row[2] for row in listed] == [rule["status"] for rule in document["unconfirmed_rules"]]
    assert min(int(row[4]) for row in listed) >= 1


def test_no_key_or_python_value_leaks_into_the_text(page):
    assert re.findall(r"\b(?:None|nan|inf|True|False)\b|[{}]", find(page, "main").text) == []
    labels = texts(page, "table.facts th")
    assert [label for label in labels if "_" in label] == []


def test_it_prints_on_a4_with_nothing_cut_off(page):
    printed = page.execute_cdp_cmd("Page.printToPDF", {"preferCSSPageSize": True})
    sheets = PdfReader(io.BytesIO(base64.b64decode(printed["data"]))).pages
    assert (sheets[0].mediabox.width, sheets[0].mediabox.height) == pytest.approx((595, 842), abs=1)
    assert "Mast bulkhead" in sheets[0].extract_text()
    # A4 less its margins is 180 mm wide.
    metrics = {"width": 680, "height": 1000, "deviceScaleFactor": 1, "mobile": False}
    too_wide = """return [...document.querySelectorAll("main table")].filter(table =>
        table.offsetWidth > table.parentElement.offsetWidth + 1).map(table => table.innerText)"""
    page.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": "print"})
    page.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
    try:
        assert page.execute_script(too_wide) == []
    finally:
        page.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": ""})
        page.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
