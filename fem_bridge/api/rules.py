"""The rules that a user asks to see."""

from analytic.rulebook import MEANINGS, NOT_COVERED, all_rules
from analytic.rules import unconfirmed
from fem_bridge.document.checks import RuleRecord
from fem_bridge.document.listings import OmissionRecord, RuleListing
from fem_bridge.document.record import Table, recorded


def rule_listing(word: str, edition: str, only_unconfirmed: bool) -> RuleListing:
    def mentions(*texts: str) -> bool:
        return word.casefold() in " ".join(texts).casefold()

    known = all_rules("validation")
    return RuleListing(
        rules=tuple(
            recorded(RuleRecord, rule)
            for rule in (unconfirmed(known) if only_unconfirmed else known)
            if edition in rule.edition
            and mentions(rule.key, rule.clause, rule.title, rule.status, rule.source)
        ),
        statuses=Table({status.value: meaning for status, meaning in MEANINGS.items()}),
        not_covered=tuple(recorded(OmissionRecord, gap) for gap in NOT_COVERED if mentions(*gap)),
    )
