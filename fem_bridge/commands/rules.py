"""`fem-bridge rules`."""

from enum import StrEnum
from typing import Annotated

import typer


class Edition(StrEnum):
    ISO_2019 = "2019"
    ISO_2008 = "2008"
    RS = "RS"


def command(
    word: Annotated[
        str, typer.Argument(help="Show only what mentions this, such as core.", show_default=False)
    ] = "",
    edition: Annotated[
        Edition | None, typer.Option(case_sensitive=False, help="Only this edition's rules.")
    ] = None,
    only_unconfirmed: Annotated[
        bool, typer.Option("--unconfirmed", help="Only the rules that are not confirmed.")
    ] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
    markdown: Annotated[bool, typer.Option("--markdown", help="Print Markdown.")] = False,
) -> None:
    """List every rule with its clause, status and source, and what is not covered."""
    from fem_bridge.api.rules import rule_listing
    from fem_bridge.showing.terminal import console
    from fem_bridge.showing.terminal.rules import print_rules, rules_page

    if as_json and markdown:
        raise typer.BadParameter("Give --json or --markdown, not both.")
    listing = rule_listing(word, edition.value if edition else "", only_unconfirmed)
    if as_json:
        console.print_json(listing)
    elif markdown:
        print(rules_page(listing), end="")
    else:
        print_rules(listing)
