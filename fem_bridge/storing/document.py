"""The result document, put together from the boat and what was found of it."""

from fem_bridge.building.boat import Boat
from fem_bridge.document.checks import JudgedMember, MethodBrief, OtherEditionMember
from fem_bridge.document.record import ABSENT, Table, amended, recorded
from fem_bridge.document.results import FORMAT, Document, OtherEdition, judged_lists, rules_used
from fem_bridge.judging.whole_boat import BoatFindings
from fem_bridge.version import VERSION


def result_document(boat: Boat, found: BoatFindings) -> Document:
    rules = {rule.key: rule for rule in (*rules_used(found.members), *found.rules)}
    return Document(
        format=FORMAT,
        version=VERSION,
        edition=boat.edition,
        verdict=found.verdict,
        whole_project=found.is_whole,
        unchecked=found.unchecked,
        **boat.description,
        warnings=boat.warnings,
        total_mass_kg=found.total_mass_kg,
        structural_mass=found.structural_mass or ABSENT,
        laminates=boat.laminates,
        **found.members,
        compartments=found.compartments or ABSENT,
        hull=boat.hull.record if boat.hull else None,
        drop_test=found.drop_test,
        other_edition=None,
        unconfirmed_rules=tuple(rules[key] for key in sorted(rules)),
    )


def with_other_edition(document: Document, other: Document) -> Document:
    """Each member with its outcome under the other edition, which decides nothing."""
    others, lists = judged_lists(other), dict(document)
    for key, members in judged_lists(document).items():
        twins = {twin.name: _outcome(twin, other.edition) for twin in others.get(key, ())}
        lists[key] = [
            amended(member, other_edition=twins[member.name]) if member.name in twins else member
            for member in members
        ]
    return amended(Document(**lists), other_edition=recorded(OtherEdition, other))


def _outcome(twin: JudgedMember, edition: int) -> OtherEditionMember:
    methods = twin.get("methods", {})
    return recorded(
        OtherEditionMember,
        twin,
        edition=edition,
        method=twin.get("method"),
        methods=Table({name: recorded(MethodBrief, each) for name, each in methods.items()}),
    )
