"""The register of rules, as tables and as the manual's page."""

from collections import Counter
from collections.abc import Iterable, Sequence

from rich import box
from rich.table import Table

from analytic.rules import BOTH_EDITIONS, Status
from fem_bridge.document.checks import RuleRecord
from fem_bridge.document.listings import RuleListing
from fem_bridge.showing.terminal import console

_HEADINGS = {
    "2019": "ISO 12215-5:2019",
    "2008": "ISO 12215-5:2008",
    BOTH_EDITIONS: "Both editions",
    "RS": "RS circular (a second opinion, which never decides a verdict)",
}
_COLUMNS = ("Clause or topic", "Rule", "Status", "Source")
_NOT_COVERED = "Not covered"


def _cells(rule: RuleRecord) -> tuple[str, ...]:
    return rule.clause, rule.title, rule.status, rule.source


def _by_edition(rules: Sequence[RuleRecord]) -> dict[str, list[RuleRecord]]:
    groups: dict[str, list[RuleRecord]] = {heading: [] for heading in _HEADINGS.values()}
    for rule in rules:
        groups.setdefault(_HEADINGS.get(rule.edition, rule.edition), []).append(rule)
    return {heading: found for heading, found in groups.items() if found}


def print_rules(listing: RuleListing) -> None:
    out, rules = console.out(), listing.rules

    def show(title: str, columns: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
        table = Table(*columns, title=title, title_justify="left", box=box.SIMPLE_HEAD)
        for column in table.columns:
            column.overflow, column.no_wrap = "fold", column.header == "Status"
        for row in rows:
            doubtful = len(row) == len(_COLUMNS) and Status.CONFIRMED not in row
            table.add_row(*row, style="yellow" if doubtful else None)
        out.print(table)

    for heading, found in _by_edition(rules).items():
        show(heading, _COLUMNS, map(_cells, found))
    if rules:
        show("Statuses", ("Status", "Rules", "Meaning"), _status_rows(listing))
    if gaps := _gaps(listing):
        show(_NOT_COVERED, ("Topic", "What is done"), gaps)
    if not rules:
        out.print("No rule matches. Run fem-bridge rules alone to list them all.")


def _gaps(listing: RuleListing) -> list[tuple[str, str]]:
    return [(gap.topic, gap.consequence) for gap in listing.not_covered]


def _status_rows(listing: RuleListing) -> list[tuple[str, str, str]]:
    counts = Counter(rule.status for rule in listing.rules)
    return [(status, str(counts[status]), text) for status, text in listing.statuses.items()]


def rules_page(listing: RuleListing) -> str:
    def table(columns: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
        escaped = (
            [cell.replace("|", r"\|").replace("*", r"\*") for cell in row]
            for row in (columns, ["---"] * len(columns), *rows)
        )
        return "\n".join(f"| {' | '.join(row)} |" for row in escaped)

    blocks = [
        "# Rules",
        "<!-- Written by `fem-bridge rules --markdown > docs/rules.md`. Change the register. -->",
        "Every rule that fem-bridge knows, from the register in its code. Each result lists the\n"
        "unconfirmed rules that it used. An owner of the standard can replace them with\n"
        "`pressure_kpa`, `k_c`, `k_c_table` and `design_stresses`.",
        "```\n"
        "fem-bridge rules                                # this page\n"
        "fem-bridge rules core                           # what mentions a word\n"
        "fem-bridge rules --edition 2019 --unconfirmed\n"
        "fem-bridge rules --json                         # rules, statuses, not_covered\n"
        "```",
        table(("Status", "Rules", "Meaning"), _status_rows(listing)),
        f"## {_NOT_COVERED}",
        table(("Topic", "What is done"), _gaps(listing)),
    ]
    for heading, found in _by_edition(listing.rules).items():
        rows = [(*_cells(rule), f"`{rule.key}`") for rule in found]
        blocks += [f"## {heading}", table((*_COLUMNS, "Key"), rows)]
    return "\n\n".join(blocks) + "\n"
