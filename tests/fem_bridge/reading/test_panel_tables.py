"""A table or a project as people really save it gives the same result as a clean one."""

import codecs
import locale
import zipfile

import pytest
from openpyxl import Workbook

import fem_bridge
from fem_bridge import limits

CLEAN = """name,laminate,b_mm,l_mm,pressure_kpa
Bäck,12 x WR800,457.2,900,34.5
B2,9 x WR800,400,800,20
"""
ROWS = [line.split(",") for line in CLEAN.splitlines()]
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")


@pytest.fixture
def panels_of(tmp_path):
    def read(content, name="panels.csv"):
        if isinstance(content, Workbook):
            content.save(tmp_path / (name := "panels.xlsx"))
        else:
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        project = fem_bridge.Project({"panel_table": name}, tmp_path)
        return [panel.to_dict() for panel in fem_bridge.check(project, fem=False).panels]

    return read


def workbook(rows):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    return book


@pytest.mark.parametrize(
    "content",
    [
        codecs.BOM_UTF8 + CLEAN.encode(),
        CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        CLEAN.encode("utf-16-le"),
        CLEAN.encode("cp1252"),
        CLEAN.replace("\n", "\r"),
        SEMICOLONS,
        f"sep=;\n{SEMICOLONS}",
        f"Hull 14, panels,,,\n\n{CLEAN}\n,,,,\n",
        CLEAN.replace("name,laminate,b_mm,l_mm", " NAME , Laminate,B (mm), l [MM] "),
        CLEAN.replace("_kpa\n", "\n,,,,kPa\n"),
        CLEAN.replace("_kpa\n", "_kpa\n,,mm,(mm),kN/m²\n"),
        CLEAN.replace("b_mm", "b（mm）"),
        CLEAN.replace("457.2,900", "18 in,0.9 m").replace("34.5", "0.345 bar"),
        CLEAN.replace("l_mm", "l (m)").replace(",900", ",0.9").replace("800,20", "0.8,20"),
        CLEAN.replace("_kpa\n", "_kpa,notes\n").replace("34.5", '34.5,"keel, aft"'),
        workbook([["Hull 14"], [], ROWS[0], ["Bäck", "12 x WR800", 457.2, 900, 34.5], [], ROWS[2]]),
    ],
)
def test_a_saved_form_reads_as_the_clean_one(panels_of, content):
    assert panels_of(content) == panels_of(CLEAN)


def test_a_row_is_the_same_as_a_typed_panel(panels_of):
    typed = {
        "name": "7",
        "laminate": "9 x WR800",
        "b_mm": 400,
        "l_mm": 800,
        "pressure_kpa": "5 psi",
    }
    typed |= {"holes": [{"diameter_mm": 90}], "edges": "pinned", "thrust_held": True, "count": 2}
    row = [7, "9 x WR800", 400, 800, "5 psi", "[{ diameter_mm = 90 }]", " Pinned", True, 2]
    expected = fem_bridge.check({"panels": [typed]}, fem=False).panels[0]
    assert panels_of(workbook([list(typed), row])) == [expected.to_dict()]
    assert expected.pressure_kpa == pytest.approx(34.4738, 1e-5)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (CLEAN.replace(",900", ',"1,200"'), 'row 2, l_mm in cell D2: "1,200" is ambiguous'),
        (CLEAN.replace("b_mm", "b"), 'b_mm in cell C2: "457.2" has no unit'),
        (CLEAN.replace(",400", ",-400"), 'panel "B2", row 3, b_mm in cell C3: must be more than'),
        (CLEAN.replace("pressure", "presure"), 'Did you mean "pressure_kpa"?'),
        (CLEAN.replace("_kpa\n", "_kpa\n,,in\n"), 'unknown column "b_mm in"'),
        (CLEAN.replace("34.5", "34,5"), 'cell F2: "5" stands under no header'),
        (CLEAN.replace("B2", "Bäck"), "name in cell A3: this name is used twice"),
        (CLEAN.replace("9 x WR", "9 x XY"), 'laminate in cell B3: the material "XY800"'),
        (CLEAN.splitlines()[0], "no rows below the header"),
        (workbook([ROWS[0], ["B", "WR800", "=2*200", 800, 9]]), "formula has no stored result"),
        (b"PK\x03\x04 cut short", "not a readable .xlsx workbook"),
    ],
)
def test_what_is_doubtful_names_its_cell(panels_of, content, expected):
    with pytest.raises(fem_bridge.ProjectError) as raised:
        panels_of(content)
    assert expected in str(raised.value)


def test_a_misspelt_column_is_one_fault_and_not_one_a_row(panels_of):
    with pytest.raises(fem_bridge.ProjectError) as raised:
        panels_of(CLEAN.replace("l_mm", "length"))
    assert [fault.entry for fault in raised.value.faults] == ["header in cell D1"]


def named(names):
    return CLEAN.splitlines()[0] + "".join(f"\n{name},9 x WR800,400,800,20" for name in names)


@pytest.mark.parametrize(
    ("page", "own_page", "names"),
    [
        ("cp1252", "utf-8", ["Étrave bâbord", "Fond arrière", "Bordé"]),
        ("cp1252", "utf-8", ["Proa cubierta", "Baño", "Popa nº 3"]),
        ("cp1252", "cp950", ["Bäck", "böden"]),
        ("cp1252", "utf-8", ["Dæk", "Køl"]),
        ("cp1250", "utf-8", ["Dno rufa", "Burta dziób", "Pokład"]),
        ("cp1251", "cp1252", ["Дно 1", "Дно 2", "Бак"]),
        ("cp1253", "cp1252", ["Πυθμένας πλώρη", "Πλευρά"]),
        ("cp1254", "cp1254", ["Baş taraf", "Kıç ayna", "Borda sağ"]),
        ("cp932", "utf-8", ["船底 前部", "船側", "デッキ"]),
        ("gbk", "utf-8", ["船底板 前部", "舷侧板", "甲板"]),
        ("cp949", "utf-8", ["선저 전방", "선측", "갑판"]),
        ("cp950", "cp950", ["船底板 前部", "舷側板", "甲板"]),
    ],
)
def test_names_in_a_windows_code_page_are_kept(panels_of, monkeypatch, page, own_page, names):
    monkeypatch.setattr(locale, "getencoding", lambda: own_page)
    assert [panel["name"] for panel in panels_of(named(names).encode(page))] == names


def test_a_stray_byte_does_not_garble_the_rest_of_utf_8(panels_of, tmp_path):
    names = ["Étrave bâbord", "Fond arrière", "Rumpf Süd"]
    content = named(names).encode().replace("ü".encode(), "ü".encode("cp1252"))
    assert [panel["name"] for panel in panels_of(content)] == names
    [warning] = fem_bridge.check({"panel_table": tmp_path / "panels.csv"}, fem=False).warnings
    assert 'not UTF-8, which gives "Rumpf Süd"' in warning


def test_a_guessed_code_page_is_told_beside_the_faults(panels_of):
    with pytest.raises(fem_bridge.ProjectError, match='code page cp1252, which gives "Bäck"'):
        panels_of(CLEAN.replace("9 x WR800", "böden").encode("cp1252"))


def test_a_file_past_a_limit_is_refused_unread(panels_of, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_WORKBOOK_BYTES", 10**6)
    with zipfile.ZipFile(tmp_path / "large.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", " " * 2 * 10**6)
    with pytest.raises(fem_bridge.ProjectError, match="unpacks to more than the limit of 1 MB"):
        panels_of((tmp_path / "large.zip").read_bytes(), "panels.xlsx")
    monkeypatch.setattr(limits, "FILE_BYTES", 10**6)
    with pytest.raises(fem_bridge.ProjectError, match="larger than the limit of 1 MB"):
        panels_of(CLEAN + "\n" * 10**6)


TOML = """[[panels]]
name = "Bäck"
laminate = "12 x WR800"
b_mm = "18 in"
l_mm = 900
pressure_kpa = 34.5
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_project_file_in_any_encoding(panels_of, tmp_path, encoding):
    (tmp_path / "boat.toml").write_text(TOML, encoding=encoding, newline="\r\n")
    result = fem_bridge.check(tmp_path / "boat.toml", fem=False)
    assert result.panels[0].to_dict() == panels_of(CLEAN)[0]
    assert bool(result.warnings) == (encoding == "cp1252")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (TOML.replace("34.5", "34,5"), "decimal point"),
        (TOML.replace('"18 in"', "18 in"), "in quotes"),
        (TOML.replace('"Bäck"', "“Bäck”"), "straight quotes"),
        ('{"panels": [], "panels": []}', "given twice"),
        ("", "the file is empty"),
        ('{"format": 1, "verdict": "pass", "unconfirmed_rules": []}', "these are results"),
    ],
)
def test_a_slip_in_a_project_file_gets_its_cure(saved, text, expected):
    with pytest.raises(fem_bridge.ProjectError, match=expected):
        fem_bridge.check(saved(text))
