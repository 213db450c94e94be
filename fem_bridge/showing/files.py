"""What is handed in: spreadsheets, pictures and the report."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from fem_bridge.document.results import Document, grillages_of
from fem_bridge.faults import described
from fem_bridge.showing.grillages import parts_of
from fem_bridge.showing.report.pdf import write_pdf
from fem_bridge.showing.spreadsheets.files import write_csv, write_workbook

PAGE = "report.html"


def write(
    document: Document,
    results: Path,
    staging: Path,
    *,
    report: bool,
    jobs: int,
    progress: Callable[[str, int, int], None] = lambda *_: None,
    pdf: bool | None = None,
) -> list[str]:
    """Write under `staging`, from the VTU files in `results`. Returns warnings.

    A file that fails costs no other. With `pdf` None, it is made if that is possible and quick.
    """
    warnings: list[str] = []

    @contextmanager
    def attempt(name: str) -> Iterator[Path]:
        try:
            yield staging / name
        except Exception as error:
            (staging / name).unlink(missing_ok=True)
            warnings.append(f"{name} was not written: {described(error)}")

    with attempt("results.csv") as file:
        write_csv(document, file)
    with attempt("results.xlsx") as file:
        write_workbook(document, file)
    if not report:
        return warnings

    from fem_bridge.showing.report.page import write_page
    from fem_bridge.showing.report.pictures import draw_pictures

    warnings += draw_pictures(document, results, staging, jobs, partial(progress, "Drawing"))
    progress("Writing the report", 0, 2)
    with attempt(PAGE) as file:
        write_page(document, results, staging, file)
    if pdf is not False and (staging / PAGE).is_file():
        progress("Typesetting the PDF", 1, 2)
        parts = sum(len(parts_of(each)) for each in grillages_of(document))
        with attempt("report.pdf") as file:
            warnings += write_pdf(staging / PAGE, file, len(document.panels), bool(pdf), parts)
    return warnings
