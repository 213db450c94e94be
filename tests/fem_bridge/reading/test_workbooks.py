"""A workbook gives what it shows, or says why not.

Expected values are those of the same panel typed plainly, with 1 in = 25.4 mm and
1 psi = 6.894757 kPa (NIST SP 811). What a number format shows is from ECMA-376, 18.8.31.
"""

import re
import zipfile

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from openpyxl import Workbook

import fem_bridge
from fem_bridge.reading.files.formulas import Results
from fem_bridge.reading.files.number_formats import as_shown

HEADER = ["name", "laminate", "b_mm", "l_mm", "pressure_kpa"]
STRONG, WEAK = ["Keel", "14 x WR800", 400, 800, 25], ["Bow", "WR800", 400, 800, 25]
FRAMES = [
    ["name", "shape", "span_mm", "spacing_mm", "web", "height_mm", "plating", "pressure_kpa"],
    ["F1", "flat-bar", 600, 400, "14 x DB600", 60, "14 x WR800", 5],
]
FRAMES = [[*row, tab] for row, tab in zip(FRAMES, ("tab_width_mm", 50), strict=True)]
UNCALCULATED = 'fullCalcOnLoad="1"'


def book_of(hidden=(), **sheets):
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title in hidden else "visible"
        for row in rows:
            sheet.append(row)
    return book


def one_row(**keys):
    row = dict(zip(HEADER, STRONG, strict=True)) | keys
    return book_of(Panels=[list(row), list(row.values())])


@pytest.fixture
def check(tmp_path):
    """`stored` is the result that every formula holds, and `calculation` the workbook's flags."""

    def run(book, stored=None, calculation="", **project):
        book.save(tmp_path / "plain.xlsx")
        with (
            zipfile.ZipFile(tmp_path / "plain.xlsx") as plain,
            zipfile.ZipFile(tmp_path / "t.xlsx", "w") as saved,
        ):
            for name in plain.namelist():
                xml = re.sub("<calcPr[^>]*>", f"<calcPr {calculation}/>", plain.read(name).decode())
                if stored is not None:
                    xml = re.sub(r"</f><v ?(/>|></v>)", f"</f><v>{stored}</v>", xml)
                saved.writestr(name, xml)
        project = fem_bridge.Project({"panel_table": "t.xlsx", **project}, tmp_path)
        return fem_bridge.check(project, fem=False)

    return run


def test_every_visible_sheet_of_panels_is_checked(check):
    result = check(book_of(Topsides=[HEADER, WEAK], Panels=[HEADER, STRONG]))
    assert {each.name: each.verdict for each in result.panels} == {"Keel": "pass", "Bow": "fail"}
    assert not result.warnings


def test_a_name_on_two_sheets_is_checked_twice(check):
    result = check(book_of(Panels=[HEADER, STRONG], New=[HEADER, ["Keel", *WEAK[1:]]]))
    assert [each.name for each in result.panels] == ["Keel", "Keel (New)"]
    assert "repeats names" in result.warnings[0]


def test_a_hidden_sheet_gives_way_to_a_visible_one_whatever_its_name(check):
    result = check(book_of(["Panels"], Draft=[HEADER, WEAK], Panels=[HEADER, STRONG]))
    assert result.verdict == "fail"
    [warning] = result.warnings
    assert '"Panels" is not read' in warning


def test_a_hidden_sheet_does_not_stand_in_for_one_with_a_bad_header(check):
    rows = [["Nom", "Stratifié", "Largeur", "Longueur", "Pression"], WEAK]
    with pytest.raises(fem_bridge.ProjectError, match='"Old" is hidden'):
        check(book_of(["Old"], New=rows, Old=[HEADER, STRONG]))


@pytest.mark.parametrize(
    ("rows", "cure"),
    [
        ([["name", "laminate", "count", "price"], ["Keel", "WR800", 2, 90]], '"price" is not'),
        ([["Nom", "Stratifié", "Largeur", "Longueur", "Pression"], WEAK], "head it with keys"),
        (FRAMES, "name this file as stiffener_table"),
        ([["name", "type", "laminate", "depth_m"], ["A", "tank", "WR800", 1]], "[[bulkheads]]"),
    ],
)
def test_a_table_that_is_not_read_is_named_once_with_its_cure(check, rows, cure):
    [warning] = check(book_of(Panels=[HEADER, STRONG], Other=rows)).warnings
    assert '"Other" is not read' in warning
    assert cure in warning
    assert not check(book_of(Panels=[HEADER, STRONG], **{"# Other": rows})).warnings


def test_panels_and_stiffeners_share_a_workbook_in_silence(check):
    book = book_of(Frames=FRAMES, Bulkheads=[HEADER, STRONG], Notes=[["Issued for approval"]])
    result = check(book, stiffener_table="t.xlsx")
    assert (len(result.panels), len(result.stiffeners), result.warnings) == (1, 1, ())


@settings(max_examples=15, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(st.tuples(st.booleans(), st.booleans()), max_size=3))
def test_each_sheet_is_either_read_or_named(check, kinds):
    sheets, hidden = {"Panels": [HEADER, STRONG]}, []
    for number, (is_hidden, is_foreign) in enumerate(kinds):
        header = [*HEADER, "supplier"] if is_foreign else HEADER
        sheets[f"S{number}"] = [header, [f"S{number}", *STRONG[1:]]]
        hidden += [f"S{number}"] * is_hidden
    result = check(book_of(hidden, **sheets))
    for title in list(sheets)[1:]:
        is_read = title in [each.name for each in result.panels]
        assert is_read != any(f'"{title}"' in text for text in result.warnings)


def test_a_hidden_row_is_checked(check):
    book = book_of(Panels=[HEADER, STRONG, WEAK])
    book["Panels"].row_dimensions[3].hidden = True
    assert check(book).verdict == "fail"


@pytest.mark.parametrize(("letter", "verdict"), [("C", "pass"), ("F", "review")])
def test_a_hidden_column_is_told_and_an_optional_one_is_a_doubt(check, letter, verdict):
    book = one_row(k_c=0.6)
    book["Panels"].column_dimensions[letter].hidden = True
    result = check(book)
    [remark] = [*result.warnings, *result.panels[0].reasons]
    assert "is hidden" in remark
    assert result.verdict == verdict


def test_a_cell_merged_across_fills_each_column(check):
    book = one_row(l_mm=None)
    book["Panels"].merge_cells("C2:D2")
    assert check(book).panels[0].to_dict() == check(one_row(l_mm=400)).panels[0].to_dict()


def test_a_merge_across_units_is_refused(check):
    book = one_row(pressure_kpa=None)
    book["Panels"].merge_cells("D2:E2")
    with pytest.raises(fem_bridge.ProjectError, match="cell E2: this cell is merged with D2"):
        check(book)


def test_headings_may_be_merged_down_over_a_row_of_units(check):
    rows = [["name", "laminate", "b", "l", "pressure"], [None, None, "mm", "mm", "kPa"], STRONG]
    book = book_of(Panels=rows)
    book["Panels"].merge_cells("A1:A2")
    book["Panels"].merge_cells("B1:B2")
    assert check(book).panels[0].to_dict() == check(one_row()).panels[0].to_dict()


@pytest.mark.parametrize(
    ("figure", "code", "kpa", "verdict", "remarks"),
    [
        (4, '0.0" psi"', 27.579028, "pass", 1),
        (25, "0\\ \\k\\P\\a", 25, "pass", 0),
        (25, "#,##0.00_);[Red](#,##0.00)", 25, "pass", 0),
        (25, '0 "Pa"', 0.025, "review", 1),
        (25, '0 "t/m2"', 25, "review", 1),
    ],
)
def test_a_unit_in_a_number_format(check, figure, code, kpa, verdict, remarks):
    book = one_row(pressure_kpa=figure)
    book["Panels"]["E2"].number_format = code
    result = check(book)
    assert result.panels[0].pressure_kpa == pytest.approx(kpa)
    assert result.verdict == verdict
    assert len([*result.warnings, *result.panels[0].reasons]) == remarks


@pytest.mark.parametrize("code", ["0,", "0%", '0"."000', '"n/a"', "-0"])
def test_a_format_that_shows_another_number_is_refused(check, code):
    book = one_row()
    book["Panels"]["C2"].number_format = code
    with pytest.raises(fem_bridge.ProjectError, match=r"cell C2: .* shows something else"):
        check(book)


@given(
    st.integers(1, 9999),
    st.sampled_from(["0", "0.00", "#,##0", "General", "# ?/?"]),
    st.sampled_from([('\\"', 25.4), ('" in"', 25.4), (' "cm"', 10), ("\\ \\m", 1000)]),
    st.sampled_from(["", "[Blue]"]),
)
def test_any_way_to_write_a_unit_in_a_format_converts(figure, digits, unit, colour):
    shown = as_shown(figure, f"{colour}{digits}{unit[0]}", "mm")
    assert shown.value == pytest.approx(figure * unit[1])


@pytest.mark.parametrize(
    ("formula", "stored", "calculation"),
    [
        ("=30*3", 0, UNCALCULATED),
        ("=30*3", 0, ""),
        ("=C2/10", 45, ""),
        ("=SUM(30,60)", 0, UNCALCULATED),
    ],
)
def test_a_result_that_was_never_calculated_is_refused(check, formula, stored, calculation):
    with pytest.raises(fem_bridge.ProjectError, match="cell F2: this formula has not been"):
        check(one_row(fibre_angle_deg=formula), stored, calculation)


@pytest.mark.parametrize(
    ("formula", "stored", "calculation", "verdict"),
    [
        ("=30*3", 90, UNCALCULATED, "pass"),
        ("=SUM(30,-30)", 0, "", "pass"),
        ("=SUM(30,60)", 90, UNCALCULATED, "review"),
        ("=SUM(30,60)", 90, 'calcMode="manual" calcOnSave="0"', "review"),
    ],
)
def test_a_result_is_in_doubt_only_if_it_may_be_stale(check, formula, stored, calculation, verdict):
    assert check(one_row(fibre_angle_deg=formula), stored, calculation).verdict == verdict


@given(st.integers(1, 999), st.integers(1, 999), st.integers(-2, 2), st.booleans())
def test_arithmetic_is_sound_only_with_its_true_result(first, second, error, is_calculated):
    rows = [[first, (first + second) * 2 + error]]
    results = Results(rows, {(0, 1): f"=($A$1+{second})*2"}, is_calculated)
    assert results.standing((0, 1)) == ("wrong" if error else "sound")


def test_the_doubt_of_a_cell_reaches_a_stiffener(check):
    book = book_of(Panels=[HEADER, STRONG], Stiffeners=FRAMES)
    assert check(book, stiffener_table="t.xlsx").verdict == "pass"
    book["Stiffeners"]["I2"].number_format = '0 "cm"'
    [frame] = check(book, stiffener_table="t.xlsx").stiffeners
    assert "tab_width_mm is read in cm" in frame.reasons[-1]


@pytest.mark.parametrize(("b", "verdict"), [(40, "review"), ("40 mm", "pass")])
def test_a_unit_in_its_cell_confirms_a_small_size(check, b, verdict):
    assert check(one_row(laminate="4 x WR800", b_mm=b)).verdict == verdict


def test_a_schedule_without_sizes_is_named_and_not_read(check):
    schedule = [["Name", "Laminate", "Count"], ["Keel", "14 x WR800", 2]]
    result = check(book_of(Schedule=schedule, Plating=[HEADER, STRONG]))
    assert (result.verdict, len(result.panels)) == ("pass", 1)
    assert "gives no sizes" in result.warnings[0]
    assert "sheets that were not read" in result.unchecked[0]
