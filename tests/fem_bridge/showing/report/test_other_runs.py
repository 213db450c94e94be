"""The reports of runs that are not the usual one."""

from pathlib import Path

import pytest
from selenium.webdriver import ActionChains

import fem_bridge
from fem_bridge.palette import VERDICT_COLOURS
from fem_bridge.showing.report.page import write_page
from tests.fem_bridge.showing.report.reading_pages import facts, find, is_rounded_down, rows, texts
from tests.fem_bridge.showing.viewer.barge import barge

EXAMPLES = Path(__file__).parents[4] / "examples"


@pytest.fixture
def reported(opened, tmp_path):
    """`reported(project, **options)` is the result, and the browser on its report."""

    def check(project, jobs=1, **options):
        result = fem_bridge.check(project, out=tmp_path / "out", pdf=False, jobs=jobs, **options)
        assert [text for text in result.warnings if "not written" in text or "drawn" in text] == []
        return result, opened(tmp_path / "out")

    return check


@pytest.mark.parametrize("example", ["yacht", "planing-boat", "workboat"])
def test_each_example_in_closed_form_under_both_editions(reported, example):
    result, page = reported(EXAMPLES / f"{example}.toml", fem=False, both_editions=True)
    assert "Under the 2008 edition the verdict would be" in find(page, ".banner").text
    for row, panel in zip(rows(page, "table.members"), result.panels, strict=False):
        assert is_rounded_down(row[-2], panel.other_edition.compliance_factor)
        assert row[-1] == panel.other_edition.verdict
    assert len(texts(page, "article.panel")) == len(result.panels)
    assert texts(page, "img, .missing") == []
    assert [label for label in texts(page, "table.facts th") if "_" in label] == []


def test_in_2008_the_enhanced_method_decides(reported, boat_file):
    _, page = reported(boat_file, edition=2008, panels=["Curved"])
    assert "12215-5:2008" in find(page, ".kicker").text
    assert texts(page, ".deciding th") == ["Enhanced decides"]
    assert "The 2008 edition has no Method 5" in find(page, "#craft").text
    assert "no verdict on the whole craft" in find(page, ".banner").text


def test_a_solve_that_breaks_down_is_explained(reported, plate):
    project = plate()
    project["panels"].append(project["panels"][0] | {"name": "Q"})
    _, page = reported(project, jobs=2, timeout_s=1e-3)
    assert "broke down" in find(page, "#panel-1 .note.review").text
    enhanced, _, fem = rows(page, "#panel-1 table.methods")[1:]
    assert float(enhanced[6]) > 1
    assert "broke down" in fem[1]


def test_a_project_of_rs_formulas_alone_passes_nothing(reported):
    sizes = {"shell_thickness_mm": 8, "bulkhead_thickness_mm": 12}
    _, page = reported({"rs": [{"name": "Tab", "formula": "bulkhead_fillet", **sizes}]})
    assert texts(page, ".banner p") == ["Review", "This project has no member to judge."]
    assert facts(page, "#rs")["Shell thickness"] == "8 mm"


def test_a_metal_boat_is_not_given_a_laminating_process(reported, plate):
    _, page = reported(plate(), fem=False)
    basis = facts(page, "#craft")
    assert basis["Failure criterion"] == "von Mises"
    assert "Process" not in basis


def test_every_text_that_a_user_can_give_stays_text(reported, sailing_craft):
    tag = "<i id=mine>'\"&amp;{{7*7}}"
    panel = {"name": tag, "laminate": tag, "b_mm": 400, "l_mm": 800, "pressure_kpa": 30}
    project = {
        "craft": sailing_craft | {"name": tag},
        "materials": {"<i>": {"kind": "metal", "alloy": "5083-H111"}},
        "laminates": {tag: {"plies": [{"material": "<i>", "thickness_mm": 8}]}},
        "panels": [panel],
    }
    _, page = reported(project)
    assert texts(page, "i") == []
    assert texts(page, "h1, .laminate h3, .members .name") == [tag] * 3


def test_missing_pictures_and_fields_leave_the_figures(document, opened, tmp_path):
    write_page(document, tmp_path, tmp_path, tmp_path / "report.html")
    page = opened(tmp_path)
    assert len(texts(page, ".missing")) == 6
    assert "could not be read" in find(page, "#panel-1 .model").text
    assert len(rows(page, "#panel-1 table.stations")) == 2


def test_a_click_on_the_hull_opens_that_panel(reported, tmp_path):
    result, page = reported(barge(tmp_path))
    assert texts(page, ".map h4") == [
        *("Verdict", "Compliance factor of the verdict", "Design pressure, kPa"),
        *("Compliance, simplified", "Compliance, enhanced"),
        *("Compliance, developed", "Compliance, FEM", "FEM utilisation by panel"),
    ]
    assert len(texts(page, "#hull img")) == 2
    for number, panel in enumerate(result.panels, start=1):
        shape = find(page, f".map a[href='#panel-{number}'] path")
        assert shape.get_attribute("fill") == VERDICT_COLOURS[panel.verdict]
    names = page.find_elements("css selector", ".map a text")
    name = next(each for each in names if each.text == "H02-1")
    page.execute_script("arguments[0].scrollIntoView({block: 'center'})", name)
    ActionChains(page).click(name).perform()
    assert texts(page, ":target h3, :target .outcome .verdict") == ["P3 H02-1", "fail"]
    assert "b runs along y" in find(page, ":target .features").text
