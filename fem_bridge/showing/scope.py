"""How far a stored verdict reaches, in the few words that stand beside it."""

from fem_bridge.document.results import OTHER_MEMBERS, Document


def unchecked(document: Document) -> tuple[str, ...]:
    return document.unchecked if "unchecked" in document else ()


def stiffener_assumptions(document: Document) -> list[tuple[str, str]]:
    """Each stiffener's name with each thing that its check takes for granted."""
    stated = (each for each in document.stiffeners if "assumptions" in each)
    return [(each.name, text) for each in stated for text in each.assumptions]


def in_brief(document: Document) -> str:
    """What stands on the verdict's own line."""
    subjects = [sentence.partition(":")[0] for sentence in unchecked(document)]
    named = "; ".join(s[0].lower() + s[1:] for s in subjects if s != OTHER_MEMBERS)
    parts = [] if document.whole_project else ["Only the named panels were checked."]
    return " ".join([*parts, *([f"Not checked: {named}."] if named else [])])
