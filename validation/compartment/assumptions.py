"""What a compartment's model takes for granted, in the words of the report."""

from collections.abc import Iterator

from meshing.model.compartment import NO_CELL, Hold
from validation.compartment.modelling import Modelling

_NO_BULKHEADS = (
    "The boat has no bulkheads, so it is one model. Its sheer is held upwards and lengthwise, and "
    "{} sideways, as its own mass would hold it."
)


def assumptions(modelling: Modelling) -> Iterator[str]:
    case, holds = modelling.case, modelling.holds.by_line
    open_holds = {holds[n] for n, line in modelling.lines.items() if NO_CELL in line.cells}
    if Hold.CLAMPED in holds.values():
        yield "Its plating and stringers are clamped at its bulkheads, which are taken as rigid."
    else:
        yield _NO_BULKHEADS.format(
            "its keel" if Hold.LENGTHWISE_AND_UP in holds.values() else "also"
        )
    if open_holds & {Hold.SQUARE, Hold.PINNED}:
        yield (
            "Where the hull's file has no deck or transom, a hinged diaphragm stands in for it. "
            "That holds the open edge lengthwise and square to the plating, with the members' "
            "ends."
        )
    if modelling.holds.unproven_sheer:
        yield "As the boat may be open, its members must also pass with the sheer free."
    if Hold.NOTHING in open_holds:
        yield "Nothing holds the edges of its openings."
    if any(holds.get(line) is Hold.SQUARE for line in case.rigid_lines):
        yield "Members that have no profile are taken as rigid supports."
    if any(bay.panel.shape.holes for bay in case.bays):
        yield "An opening within one panel is plated over."
    if len(modelling.left_out) < len(case.spans):
        yield (
            "Members stand square to the plating, run through each other fully joined, and are "
            "mitred at corners, with no brackets. One that ends at a corner, or crosses it "
            "too obliquely to be mitred, is not joined there."
        )
