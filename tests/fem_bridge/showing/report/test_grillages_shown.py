"""Grillages in the terminal, the report and the spreadsheets, against the run's own results."""

import csv
import json
import re
from html import unescape
from xml.etree import ElementTree

import openpyxl
import pytest

import fem_bridge
from analytic.figures import factor
from fem_bridge.palette import MISS
from fem_bridge.showing.grillages import alike_parts, anchors_of, parts_of
from fem_bridge.showing.report import pdf
from fem_bridge.showing.report.drawings.plan import plan_drawing
from fem_bridge.showing.report.page import write_page
from fem_bridge.showing.spreadsheets.files import write_csv, write_workbook
from fem_bridge.showing.spreadsheets.sheets import sheets
from fem_bridge.showing.terminal.results import print_results

NAME, STIFFENER = "=1+1<b>[red]", "<b>=1+1[red]"
HAT = {"shape": "top-hat", "height_mm": 60, "width_mm": 50, "tab_width_mm": 40, "web": "4 x DB600"}


def project(**keys):
    grillage = {
        "name": NAME,
        "laminate": "QX850 + PVC2-100 20mm + QX850",
        "b_mm": 1000,
        "l_mm": 700,
        "pressure_kpa": 15,
        "stiffeners": [{"name": STIFFENER, "profile": "<b>hat", "along": "l", "at_mm": 0}],
    }
    return {"profiles": {"<b>hat": HAT}, "grillages": [grillage | keys]}


@pytest.fixture(scope="module")
def solved():
    """A sandwich on one top hat, and no panel."""
    return fem_bridge.check(project(), jobs=1)


@pytest.fixture(scope="module")
def sixty_bays():
    places = [("l", 400 * n) for n in range(-2, 3)] + [("b", 600 * n + n * n) for n in range(-4, 5)]
    stiffeners = [
        {"name": f"S{number}", "profile": "bar", "along": along, "at_mm": at}
        for number, (along, at) in enumerate(places)
    ]
    return project(name="Big", laminate="alu 5mm", b_mm=2400, l_mm=6000, stiffeners=stiffeners) | {
        "materials": {"alu": {"kind": "metal", "alloy": "5083-H111"}},
        "profiles": {"bar": {"shape": "flat-bar", "height_mm": 60, "web": "alu 6mm"}},
    }


@pytest.fixture
def printed(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "400")

    def show(result):
        print_results(result)
        return capsys.readouterr().out

    return show


@pytest.fixture
def page(tmp_path):
    def write(result):
        write_page(result, tmp_path, tmp_path, tmp_path / "report.html")
        return (tmp_path / "report.html").read_text("utf-8")

    return write


def words(html):
    return " ".join(unescape(re.sub("<[^>]*>", "", html.partition("<body>")[2] or html)).split())


def edited(result, change):
    data = result.to_dict()
    change(data, data["grillages"][0])
    return fem_bridge.Result(data)


def line_of(text, start):
    return next(line for line in text.splitlines() if line.startswith(start))


def test_the_terminal_has_the_grillage_and_each_part(solved, printed):
    [grillage], text = solved.grillages, printed(solved)
    row = line_of(text, NAME)
    for shown in (factor(grillage.compliance_factor), factor(grillage.buckling_factor), "%"):
        assert shown in row
    assert grillage.governing_part in row
    assert grillage.governing.name in row
    for kind, part in (("bay", grillage.bays[1]), ("span", grillage.spans[0])):
        row = line_of(text, f"{kind} {part.name}")
        assert factor(part.methods.enhanced.compliance_factor) in row
        assert factor(part.methods.fem.compliance_factor) + "*" in row
        assert part.methods.fem.pattern in row
    assert f"mass of these grillages: {grillage.mass_kg:.1f} kg" in text


def test_explanations_are_named_and_on_request_printed(solved, printed, page):
    def require(_, grillage):
        grillage["bays"][1]["comparison"] |= {"explanation_required": True, "explanation": "Thus."}

    result = edited(solved, require)
    assert re.search("B1.*: FEM is considerably kinder", printed(result))
    assert "Thus." in words(page(result))
    text = printed(edited(result, lambda data, _: data.update(whole_project=False)))
    [span] = solved.grillages[0].spans
    assert "B1: Thus." in text
    assert span.comparison.explanation[:80] in text
    assert span.joint.readings[0].name in text
    assert "Only the named grillages were checked" in text


def test_sixty_bays_are_shortened_unless_the_grillage_is_named(sixty_bays, run, saved):
    path = saved(sixty_bays)
    short, whole = (run("check", path, "--no-fem", *x).stdout for x in ((), ("--panel", "Big")))
    rows = re.findall(r"^(bay|span) ", short, re.MULTILINE)
    assert len(rows) == 8
    assert set(rows) == {"bay", "span"}
    assert "And 156 more" in short
    assert len(re.findall(r"^(bay|span) ", whole, re.MULTILINE)) == 164
    assert "more reasons" not in whole
    assert "Buckles" not in whole
    [grillage] = json.loads(run("check", path, "--no-fem", "--json").stdout)["grillages"]
    assert len(grillage["bays"]) == 60


def test_the_chapter_has_each_part_and_what_the_model_assumes(solved, page):
    [grillage], html = solved.grillages, page(solved)
    text, [span] = words(html), grillage.spans
    for assumed in ("Folded shells", "fully joined", "linearised", "from the toes", "of the edge"):
        assert assumed in text
    assert "Bays A1, B1" in text  # They mirror each other.
    assert span.comparison.explanation[-60:] in text
    assert html.count("From the enhanced method&#39;s compliance factor") == 2
    assert html.count("<th>Joint</th>") == len(span.joint.readings)
    assert html.count("<th>Binding</th>") >= len(span.minima)
    assert f"{span.stations.middle.top_stress_mpa:.1f}" in text
    assert "mass of the grillages checked" in text
    assert text.count("Used in G1.") == len(solved.laminates)
    assert set(re.findall('href="#(.*?)"', html)) <= set(re.findall('id="(.*?)"', html))


def test_pictures_and_a_cross_check_are_shown_if_they_are_there(solved, page, printed, tmp_path):
    row = {"quantity": "deflection", "unit": "mm", "ours": 1.234, "theirs": 1.25, "ratio": 0.987}
    check = {"solver": "CalculiX", "model": None, "agrees": True, "rows": [row], "note": "Fine."}
    result = edited(solved, lambda _, grillage: grillage.update(cross_check=check, stem="G"))
    assert "1.234" in printed(result)
    assert "Cross-check with CalculiX" in page(result)
    (tmp_path / "pictures").mkdir()
    for count, name in enumerate(("G.buckling.png", "G.png")):
        assert page(result).count("data:image/png") == count
        (tmp_path / "pictures" / name).write_bytes(b"picture")
    assert page(result).count("data:image/png") == 2


def test_names_stay_text(solved, page, tmp_path):
    for html in (page(solved), solved._repr_html_()):
        assert "<b>=1+1" not in html
        assert "<b>[red]" not in html
        assert "<b>hat" not in html
        assert f"{STIFFENER}/1" in words(html)
    write_csv(solved, tmp_path / "a.csv")
    write_workbook(solved, tmp_path / "a.xlsx")
    with (tmp_path / "a.csv").open(encoding="utf-8-sig", newline="") as file:
        assert not any(cell.startswith("=") for row in csv.reader(file) for cell in row)
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert not any(cell.data_type == "f" for sheet in book for row in sheet.rows for cell in row)


def test_a_near_miss_is_neither_rounded_up_nor_merged_with_a_pass(solved, page, printed):
    def miss(_, grillage):
        grillage["bays"][0] |= {"compliance_factor": 0.9999, "verdict": "fail"}
        grillage["bays"][1] |= {"compliance_factor": 1.0001}

    result = edited(solved, miss)
    [grillage] = result.grillages
    assert re.search(r"0\.99 +fail", line_of(printed(result), "bay A1"))
    assert "Bay A1 fail 0.99" in words(page(result))
    drawing = ElementTree.fromstring(plan_drawing(grillage, anchors_of(alike_parts(grillage, "g"))))
    missed, passed, span = drawing.findall("{*}a")
    assert [each.text for each in missed.findall("{*}text")] == ["A1", "0.99"]
    assert missed.find("{*}path").get("fill") == MISS != passed.find("{*}path").get("fill")
    assert STIFFENER in span.find("{*}title").text


def test_the_sheets_have_each_part_and_all_its_checks(solved):
    [grillage], found = solved.grillages, sheets(solved)
    whole, *rows = found["Members"]
    assert [row["kind"] for row in found["Members"]] == ["grillage", "bay", "bay", "span"]
    assert whole["buckling_factor"] == grillage.buckling_factor
    assert whole["mass_kg"] == solved.total_mass_kg
    for row, part in zip(rows, parts_of(grillage), strict=True):
        assert list(row) == list(whole)
        assert (row["name"], row["grillage"]) == (f"{NAME}: {part.name}", NAME)
        assert row["compliance_fem"] == part.methods.fem.compliance_factor
        assert (row["pattern"], row["mass_kg"]) == (part.methods.fem.pattern, None)
        checks = [check for check in found["Checks"] if check["name"] == row["name"]]
        assert part.compliance_factor in [check["compliance_factor"] for check in checks]
        assert sum(check["method"] == "fem" for check in checks) == len(part.methods.fem.checks)
        causes = [cause["cause"] for cause in found["Causes"] if cause["name"] == row["name"]]
        assert causes == [cause.cause for cause in part.comparison.causes]
    assert {"fem limit", "joint advice", "binding minimum"} <= {c["method"] for c in checks}


PATCH = {"kind": "patch", "b_mm": 100, "l_mm": 100, "x_mm": 200, "force_n": 500}


@pytest.mark.parametrize(
    ("keys", "options", "shown"),
    [
        ({}, {"fem": False}, "There is no FEM result"),
        ({}, {"fem": False, "edition": 2008}, "ISO 12215-5:2008"),
        ({}, {"fem": False, "both_editions": True}, "Under the 2008 edition"),
        ({"stiffeners": []}, {}, "Bay A1"),
        ({"stiffeners": [], "pressure_kpa": 0, "loads": [PATCH]}, {}, "Further load, patch"),
        ({"pressure_kpa": 0, "loads": [PATCH]}, {"fem": False}, "gives no result"),
    ],
)
def test_other_runs_show_everywhere(keys, options, shown, page, printed):
    result = fem_bridge.check(project(**keys), jobs=1, **options)
    text = words(page(result))
    assert shown in text
    for output in (text, printed(result), words(result._repr_html_())):
        assert "A1" in output
        assert "None" not in output
    assert sheets(result)["Members"][1]["kind"] == "bay"


def test_results_from_before_grillages_still_show(plate, page, printed):
    data = fem_bridge.check(plate(), fem=False, jobs=1).to_dict()
    del data["grillages"]
    result = fem_bridge.Result(data)
    assert "mass of these panels:" in printed(result)
    assert "grillage" not in (words(page(result)) + words(result._repr_html_())).lower()
    assert len(sheets(result)["Members"]) == 1


def test_bays_and_spans_count_towards_a_slow_pdf(tmp_path, monkeypatch):
    monkeypatch.setattr(pdf, "find_spec", lambda _: True)
    [warning] = pdf.write_pdf(tmp_path / "report.html", tmp_path / "report.pdf", 20, False, 164)
    assert "184 panels, bays and spans" in warning
