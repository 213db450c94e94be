"""Shapes on a panel: the entries of `holes` and `regions`, and the area of a patch load."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from fem_bridge import limits
from fem_bridge.reading.keys.base import Angle, Flag, Keys, LaminateName, Length, within
from meshing.model.shapes import Outline, circle, polygon, rectangle

Sides = list[tuple[str, float]]
"""Extents in mm, each with the key that gives it."""
Point = tuple[Length, Length]
Points = Annotated[list[Point], Field(min_length=3, max_length=limits.OUTLINE_POINTS)]
Size = Annotated[float, within(1, 50_000, "Sizes are in mm, unless typed with a unit.")]


class OutlineKeys(Keys):
    """A rectangle (b_mm and l_mm), a circle (diameter_mm) or a polygon (outline_mm)."""

    b_mm: Size | None = None
    """Size along x."""
    l_mm: Size | None = None
    """Size along y."""
    diameter_mm: Size | None = None
    outline_mm: Points | None = None
    """Corners as [x, y], in order round the shape."""
    corner_radius_mm: Annotated[float, within(0, 25_000)] = 0.0

    @model_validator(mode="after")
    def _is_one_outline(self) -> Self:
        given = self.given("b_mm", "l_mm", "diameter_mm", "outline_mm")
        if given not in (["b_mm", "l_mm"], ["diameter_mm"], ["outline_mm"]):
            has = f"it has {' and '.join(given)}" if given else "it has no size"
            raise ValueError(f"{has}. Give b_mm and l_mm, or diameter_mm, or outline_mm.")
        if self.diameter_mm and self.corner_radius_mm:
            raise ValueError("a circle has no corners. Remove corner_radius_mm.")
        self.outline()  # An outline that cannot be drawn raises ValueError.
        return self

    def sides(self) -> Sides:
        if self.outline_mm:
            extents = (max(each) - min(each) for each in zip(*self.outline_mm, strict=True))
            return [("outline_mm", extent) for extent in extents]
        return [(key, getattr(self, key)) for key in self.given("b_mm", "l_mm", "diameter_mm")]

    def centre(self) -> tuple[float, float]:
        return 0.0, 0.0

    def outline(self) -> Outline:
        if self.b_mm and self.l_mm:
            return rectangle(self.b_mm, self.l_mm, self.centre(), self.corner_radius_mm)
        if self.diameter_mm:
            return circle(self.diameter_mm, self.centre())
        return polygon(self.outline_mm or (), self.corner_radius_mm)


class PlacedOutlineKeys(OutlineKeys):
    """An outline whose centre is at (x_mm, y_mm) in the panel's axes."""

    x_mm: Length = 0.0
    y_mm: Length = 0.0

    @model_validator(mode="after")
    def _is_placed_once(self) -> Self:
        if self.outline_mm and any(self.centre()):
            raise ValueError("outline_mm is in the panel's axes already. Remove x_mm and y_mm.")
        return self

    def centre(self) -> tuple[float, float]:
        return self.x_mm, self.y_mm


class HoleKeys(PlacedOutlineKeys):
    """A cut-out."""

    hatch: Flag = True
    """True if a hatch passes the pressure on the opening to the rim; false if it is open."""


class RegionKeys(PlacedOutlineKeys):
    """A part of the panel with another laminate."""

    laminate: LaminateName
    fibre_angle_deg: Angle | None = None
    """Turns this laminate from x towards y; the panel's own angle if left out."""
