"""What goes into the results folder, in an order that risks no results."""

from collections.abc import Callable
from pathlib import Path

from fem_bridge.document.record import amended, data_of
from fem_bridge.document.results import Document
from fem_bridge.faults import described
from fem_bridge.storing.folder import ResultFolder
from fem_bridge.storing.results import RESULTS_FILE, HullSource, json_bytes

Presenter = Callable[[Document, Path, Path], list[str]]
"""From a document and the folder of its fields, writes into a second folder. Gives warnings."""


def store_field(vtu: bytes, stem: str, folder: ResultFolder) -> str:
    """Stage a panel's VTU file, and return its name within the folder."""
    name = f"fields/{stem}.vtu"
    _write(folder.staging / name, vtu)
    return name


def store(
    document: Document,
    folder: ResultFolder,
    hull_files: HullSource,
    present: Presenter,
) -> Document:
    """Whatever goes wrong after the numbers adds to the warnings of the document returned."""
    warnings = []
    try:
        for name, content in hull_files(document).items():
            _write(folder.staging / name, content)
    except Exception as error:
        warnings.append(f"The hull's own files were not written: {described(error)}")
    document, warnings = _staged(document, warnings, folder), []
    # Earlier results stay whole until all is ready. With none to lose, the numbers go first.
    fields_home = folder.staging
    if not folder.holds_earlier_results:
        folder.publish()
        fields_home = folder.path
    numbers = set(folder.staging.rglob("*"))
    try:
        warnings += present(document, fields_home, folder.staging)
    except Exception as error:
        warnings.append(f"The numbers are saved, but not the report: {described(error)}")
        for file in set(folder.staging.rglob("*")) - numbers:
            if file.is_file():
                file.unlink()
    folder.publish()
    warnings += [
        f"A file that you made or changed was in the way. It is kept as {file.name}."
        for file in folder.set_aside
    ]
    if warnings:
        document = _staged(document, warnings, folder)
        folder.publish()
    return document


def _staged(document: Document, warnings: list[str], folder: ResultFolder) -> Document:
    document = amended(document, warnings=(*document.warnings, *warnings))
    _write(folder.staging / RESULTS_FILE, json_bytes(data_of(document)))
    return document


def _write(file: Path, content: bytes) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_bytes(content)
