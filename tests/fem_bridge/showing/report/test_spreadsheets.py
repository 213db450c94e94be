"""results.csv and results.xlsx. Expected values are those of the run's own results.json."""

import csv
import io
import zipfile

import openpyxl
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import fem_bridge
from fem_bridge.showing.spreadsheets.files import write_csv, write_workbook


def records(sheet):
    headings, *rest = sheet.values
    return [dict(zip(headings, row, strict=True)) for row in rest]


def test_the_csv_has_each_member_at_full_precision(folder, document):
    with (folder / "results.csv").open(encoding="utf-8-sig", newline="") as file:
        listed = list(csv.DictReader(file))
    assert [row["kind"] for row in listed] == ["panel"] * 6 + ["stiffener", "bulkhead"]
    assert listed[3]["name"] == "'=1+1"
    for row, panel in zip(listed, document["panels"], strict=False):
        assert row["verdict"] == panel["verdict"]
        assert float(row["compliance_fem"]) == panel["methods"]["fem"]["compliance_factor"]
        assert float(row["z_m"] or 0) == (panel["geometry"]["z_m"] or 0)


def test_the_workbook_has_every_check_and_the_total_mass(folder, document):
    book = openpyxl.load_workbook(folder / "results.xlsx")
    members = records(book["Members"])
    assert [row["name"] for row in members[:6]] == [panel["name"] for panel in document["panels"]]
    summary = dict(book["Summary"].values)
    mass = sum(row["mass_kg"] * row["count"] for row in members[:6])
    assert summary["total_mass_kg"] == pytest.approx(mass)
    assert summary["input.sha256"] == document["input"]["sha256"]
    checks = records(book["Checks"])
    for member in members:
        own = [check["compliance_factor"] for check in checks if check["name"] == member["name"]]
        assert member["compliance_factor"] in own
    assert records(book["Natural stiffeners"])[0]["name"] == "Turn of bilge"


@pytest.fixture(scope="module")
def named(tmp_path_factory):
    """`named(text, write)` is what `write` stores for a panel and a laminate called `text`."""
    panel = {"name": "P", "laminate": "9 x CSM450", "b_mm": 400, "l_mm": 800, "pressure_kpa": 9}
    document = fem_bridge.check({"panels": [panel]}, fem=False, jobs=1).to_dict()
    file = tmp_path_factory.mktemp("sheets") / "file"

    def stored(text, write):
        document["panels"][0] |= {"name": text, "laminate": text}
        write(fem_bridge.Result(document), file)
        return file.read_bytes()

    return stored


TEXTS = st.text("=+-@;,\"' \t\r\n\x00\x1b\ud800\uffff1aé", min_size=1, max_size=8)


@given(TEXTS)
@example("a;=1+1;")
@example('a;"=1+1')
def test_no_cell_of_the_csv_is_a_formula_with_either_separator(named, text):
    content = named(text, write_csv).decode("utf-8-sig")
    headings, row = csv.reader(io.StringIO(content, newline=""))
    assert len(row) == len(headings)
    cells = row + [cell.strip('"') for cell in content.split(";")[1:]]
    assert [cell for cell in cells if cell.lstrip().startswith(tuple("=+-@"))] == []


@settings(max_examples=15)
@given(TEXTS)
@example("=1+1")
@example("#N/A")
def test_no_cell_of_the_workbook_is_a_formula(named, text):
    content = io.BytesIO(named(text, write_workbook))
    with zipfile.ZipFile(content) as parts:
        assert not any(b"<f>" in parts.read(name) for name in parts.namelist())
    cell = openpyxl.load_workbook(content)["Members"]["B2"]
    assert cell.data_type == "s"
    assert cell.value == text or not text.isprintable()
