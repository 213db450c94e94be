"""A panel table to fill in, with a note on each column and a list for each choice."""

from typing import get_args

from openpyxl import Workbook
from openpyxl.comments import Comment
from openpyxl.styles import Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from analytic.craft import ZONES
from analytic.pressures import SuperstructurePart
from fem_bridge.reading.files.documents import RawTable
from meshing.model.supports import EdgeKind

_ROWS = 2000
# Each column's key, heading and note.
_COLUMNS = (
    ("name", "name", "Any text; no two alike."),
    ("laminate", "laminate", "A name from [laminates], or a stack such as CSM300 + 2 x WR800."),
    ("zone", "zone", "Decides the design pressure."),
    ("b_mm", "b (mm)", "The shorter side, between supports. Type any other unit: 18 in."),
    ("l_mm", "l (mm)", "The longer side."),
    ("x_m", "x (m)", "The centre, forward of the aft end of the waterline."),
    ("z_m", "z (m)", "The centre, above the waterline."),
    ("camber_b_mm", "camber b (mm)", "Optional. The rise across b, towards the water."),
    ("camber_l_mm", "camber l (mm)", "Optional. The rise along l."),
    ("part", "part", "For a superstructure only."),
    ("pressure_kpa", "pressure (kPa)", "Optional. In place of the standard's."),
    ("edges", "edges", "Optional. Clamped if empty."),
    ("count", "count", "Optional. How many the craft has, for its total mass."),
    ("notes", "notes", "Not read. Any other key of [[panels]] may be added as a column."),
)
_CHOICES = {
    "zone": ZONES,
    "part": get_args(SuperstructurePart),
    "edges": [kind for kind in EdgeKind if kind is not EdgeKind.SPRING],
}


def panel_workbook(panels: list[RawTable]) -> Workbook:
    workbook = Workbook()
    sheet = workbook.worksheets[0]
    sheet.title = "Panels"
    sheet.freeze_panes = "B2"
    for number, (key, heading, note) in enumerate(_COLUMNS, start=1):
        cell, letter = sheet.cell(1, number, heading), get_column_letter(number)
        cell.font = Font(bold=True, color="FFFFFF")
        cell.fill = PatternFill("solid", start_color="1F4E79")
        cell.comment = Comment(note, "fem-bridge")
        is_text = key in ("name", "laminate", "notes", *_CHOICES)
        sheet.column_dimensions[letter].width = 18 if is_text else max(9, len(heading) + 3)
        if key in ("name", "laminate"):
            # Or a spreadsheet turns a name such as 1-2 into a date.
            sheet.column_dimensions[letter].number_format = "@"
        if key in _CHOICES:
            choices = DataValidation("list", f'"{",".join(_CHOICES[key])}"', allow_blank=True)
            choices.add(f"{letter}2:{letter}{_ROWS}")
            sheet.add_data_validation(choices)
        for row, panel in enumerate(panels, start=2):
            sheet.cell(row, number, panel.get(key))
    return workbook
