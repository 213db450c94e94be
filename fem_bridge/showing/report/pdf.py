"""report.pdf: the page, typeset by WeasyPrint in a process of its own."""

import gc
from contextlib import closing
from importlib.util import find_spec
from pathlib import Path

from fem_bridge.workers.processes import Breakdown, in_processes

MOST_PANELS_UNASKED = 60
_PARTS_PER_PANEL = 4
"""So many bays and spans fill the pages of one panel."""
_TIMEOUT_S, _TIMEOUT_PER_PANEL_S = 120.0, 20.0
_PRINT_INSTEAD = "Or print report.html from a browser."


def write_pdf(page: Path, file: Path, panels: int, is_asked_for: bool, parts: int = 0) -> list[str]:
    """Returns warnings. Unless it is asked for, a missing extra is no fault.

    `parts` counts the bays and spans of grillages.
    """
    if find_spec("weasyprint") is None:
        cure = 'Install fem-bridge with its extra: pip install ".[pdf]" in its folder.'
        return [f"report.pdf needs WeasyPrint. {cure} {_PRINT_INSTEAD}"] if is_asked_for else []
    length = panels + parts / _PARTS_PER_PANEL
    if length > MOST_PANELS_UNASKED and not is_asked_for:
        many = f"{panels + parts} panels, bays and spans" if parts else f"{panels} panels"
        return [f"report.pdf is left out, as {many} are slow to typeset. Ask with --pdf."]
    timeout_s = _TIMEOUT_S + length * _TIMEOUT_PER_PANEL_S
    with closing(in_processes(_typeset, {0: page}, 1, timeout_s)) as outcomes:
        _, outcome = next(outcomes)
    if isinstance(outcome, Breakdown):
        cure = "See that the Pango library, which WeasyPrint needs, is installed."
        return [f"report.pdf was not written: {outcome.reason}. {cure} {_PRINT_INSTEAD}"]
    file.write_bytes(outcome)
    return []


def _typeset(page: Path) -> bytes:
    from weasyprint import HTML, URLFetcher

    gc.disable()  # The layout keeps all that it makes, and this process ends with it.
    only_embedded = URLFetcher(allowed_protocols={"data"})
    return bytes(HTML(string=page.read_text("utf-8"), url_fetcher=only_embedded).write_pdf())
