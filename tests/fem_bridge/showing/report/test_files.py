"""The pictures and the PDF, and what is left when one of them fails."""

import os

import numpy as np
import pytest
from PIL import Image, ImageColor
from pypdf import PdfReader

import fem_bridge
from fem_bridge.palette import MISS
from fem_bridge.showing.files import write
from fem_bridge.showing.report import page, pdf, pictures


def plating(folder, panel):
    """In the first of a picture's three views: what is red, and how many pixels are drawn."""
    image = np.asarray(Image.open(folder / pictures.picture_name(panel)).convert("RGB"))
    is_red = (image[:, :600] == ImageColor.getrgb(MISS)).all(axis=2)
    is_blank = (image[:, :600] == 255).all(axis=(1, 2))
    top = 42 + is_blank[42:].argmin()
    rows = slice(top, top + is_blank[top:].argmax())
    return is_red[rows], (image[rows, :600] != 255).any(axis=2).sum()


def test_each_panel_has_a_picture_inside_the_folder(folder, document):
    drawn = {file.relative_to(folder.parent).as_posix() for file in folder.parent.rglob("*.png")}
    assert drawn == {f"out/pictures/{panel['stem']}.png" for panel in document["panels"]}
    assert len(drawn) == 6


def test_red_is_the_hot_spots_ring_and_the_plating_that_fails(folder, document):
    (passing, _), (failing, drawn) = (plating(folder, document["panels"][n]) for n in (0, 2))
    down, across = np.nonzero(passing)
    # A clamped plate is worst in the middle of a long edge, and the long edges are drawn level.
    assert across.mean() == pytest.approx(300, abs=2)
    assert min(down.mean(), len(passing) - down.mean()) < 20  # The ring's radius, in pixels.
    grid = fem_bridge.load_results(folder).panels[2].to_pyvista()
    share = grid.clip_scalar(scalars="utilisation", value=1, invert=False).area / grid.area
    # The ring and the outline hide some of it.
    assert failing.sum() / drawn == pytest.approx(share, rel=0.2)


def abort(*_):
    os._exit(134)


def test_a_renderer_that_aborts_costs_only_the_pictures(plate, tmp_path, monkeypatch):
    monkeypatch.setattr(pictures, "_of_panel", abort)
    result = fem_bridge.check(plate(), out=tmp_path, pdf=False, jobs=1)
    [warning] = fem_bridge.load_results(tmp_path).warnings
    assert "1 of 1 pictures could not be drawn: its process crashed" in warning
    assert result.passed
    assert {file.suffix for file in tmp_path.rglob("[!.]*.*")} == {
        *(".json", ".vtu", ".csv", ".xlsx", ".html")
    }


def test_a_broken_renderer_is_not_started_for_every_panel(folder, document, tmp_path, monkeypatch):
    monkeypatch.setattr(pictures, "_of_panel", abort)
    tried = []
    [warning] = pictures.draw_pictures(document, folder, tmp_path, 1, lambda n, _: tried.append(n))
    assert tried == [1, 2, 3]
    assert warning.startswith("6 of 6 pictures")


def test_a_page_that_fails_leaves_no_half_of_itself(folder, document, tmp_path, monkeypatch):
    monkeypatch.setattr(pictures, "draw_pictures", lambda *_: [])
    monkeypatch.setattr(page, "mesh_drawing", lambda *_: 1 / 0)
    [warning] = write(document, folder, tmp_path, report=True, jobs=1)
    assert warning.startswith("report.html was not written: ZeroDivisionError")
    assert {file.name for file in tmp_path.iterdir()} == {"results.csv", "results.xlsx"}


def test_the_pdf_is_the_same_report_on_a4(folder, document, tmp_path):
    assert pdf.write_pdf(folder / "report.html", tmp_path / "report.pdf", 6, False) == []
    reader = PdfReader(tmp_path / "report.pdf")
    first, last = reader.pages[0], reader.pages[-1]
    assert (first.mediabox.width, first.mediabox.height) == pytest.approx((595, 842), abs=1)
    assert "1 fails, 2 need review and 5 pass" in first.extract_text()
    assert f"Page 1 of {len(reader.pages)}" in first.extract_text()
    assert document["input"]["sha256"] in last.extract_text()
    assert (tmp_path / "report.pdf").read_bytes().count(b"/Subtype /Image") == 6


def test_without_the_extra_only_a_pdf_that_was_asked_for_is_missed(tmp_path, monkeypatch):
    monkeypatch.setattr(pdf, "find_spec", lambda _: None)
    files = tmp_path / "report.html", tmp_path / "report.pdf"
    assert pdf.write_pdf(*files, 1, False) == []
    assert "needs WeasyPrint" in pdf.write_pdf(*files, 1, True)[0]


def test_a_long_pdf_waits_to_be_asked_for(tmp_path):
    [warning] = pdf.write_pdf(tmp_path / "report.html", tmp_path / "report.pdf", 61, False)
    assert "--pdf" in warning
