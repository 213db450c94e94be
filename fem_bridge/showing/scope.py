"""How far a stored verdict reaches, in the few words that stand beside it."""

from fem_bridge.document.results import OTHER_MEMBERS, Document, grillages_of


def unchecked(document: Document) -> tuple[str, ...]:
    return document.unchecked if "unchecked" in document else ()


def stiffener_assumptions(document: Document) -> list[tuple[str, str]]:
    """Each stiffener's name with each thing that its check takes for granted."""
    stated = (each for each in document.stiffeners if "assumptions" in each)
    return [(each.name, text) for each in stated for text in each.assumptions]


def plated(document: Document) -> str:
    """What the members are that can be named for a check."""
    if any("hull" in each for each in document.stiffeners):
        return "members"
    if not grillages_of(document):
        return "panels"
    return "panels and grillages" if document.panels else "grillages"


def weighed(document: Document) -> str:
    """What the members are whose mass is in the total."""
    kinds = {
        "panels": document.panels,
        "grillages": grillages_of(document),
        "spans": [each for each in document.stiffeners if "mass_kg" in each],
        "hull bulkheads": [each for each in document.bulkheads if "mass_kg" in each],
    }
    *others, last = [kind for kind, some in kinds.items() if some] or ["panels"]
    return f"{', '.join(others)} and {last}" if others else last


def in_brief(document: Document) -> str:
    """What stands on the verdict's own line."""
    subjects = [sentence.partition(":")[0] for sentence in unchecked(document)]
    named = "; ".join(s[0].lower() + s[1:] for s in subjects if s != OTHER_MEMBERS)
    parts = [] if document.whole_project else [f"Only the named {plated(document)} were checked."]
    return " ".join([*parts, *([f"Not checked: {named}."] if named else [])])
