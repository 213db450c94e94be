"""`[[natural_stiffeners]]`: whether a round part of the hull may count as a support."""

from typing import Annotated, Literal, Self, get_args

from pydantic import model_validator

from fem_bridge.reading.keys.base import Keys, Name, one_of
from fem_bridge.reading.keys.shapes import Size

RoundPart = Literal["centre", "bilge"]


class NaturalStiffenerKeys(Keys):
    """A circle fitted to a section of the hull."""

    name: Name
    type: Annotated[RoundPart, one_of(get_args(RoundPart))]
    """Centre, for a circle inscribed in the bottom on the centreline."""
    radius_mm: Size
    chord_mm: Size
    """Across the part of the section that follows the circle."""
    diagonal_mm: Size | None = None
    """For a bilge: from the section's end on the centreline to the deck edge."""

    @model_validator(mode="after")
    def _only_a_bilge_has_a_diagonal(self) -> Self:
        if (self.type == "bilge") != (self.diagonal_mm is not None):
            raise ValueError("a bilge needs diagonal_mm, and a centre has none. Check the type.")
        return self
