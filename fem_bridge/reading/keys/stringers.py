"""`[[hull.stringers]]`."""

from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from fem_bridge.reading.keys.base import Keys, Name, one_of, within

Place = Annotated[float, within(-10_000, 10_000, "Positions are in metres.")]
Girth = Annotated[float, within(0.01, 0.99, "It is a fraction: write 40 % as 0.4.")]
PartName = Annotated[str, one_of(("shell", "deck", "transom"))]


def listed(value: object) -> object:
    """One word may stand for a list of it."""
    return [value] if isinstance(value, str) else value


Parts = Annotated[
    list[PartName],
    Field(min_length=1),
    BeforeValidator(listed, json_schema_input_type=PartName | list[PartName]),
]


class StringerKeys(Keys):
    """A stringer on both sides of the hull, placed by one of y_m, z_m, girth and points_m."""

    y_m: Place | None = None
    z_m: Place | None = None
    girth: Girth | None = None
    points_m: Annotated[list[list[Place]], Field(min_length=2, max_length=200)] | None = None
    """Points [x, y, z] on the shell, through which it runs."""
    from_x_m: Place | None = None
    to_x_m: Place | None = None
    on: Parts = Field(default=["shell"])
    """The parts of the hull that a plane supports."""
    profile: Name | None = None
    """One of [profiles]. Where another stringer runs already, it is for that stretch of it."""

    @model_validator(mode="after")
    def _is_placed_once(self) -> Self:
        if len(self.given("y_m", "z_m", "girth", "points_m")) != 1:
            raise ValueError("a stringer has one place. Give y_m, z_m, girth or points_m.")
        if any(len(point) != 3 for point in self.points_m or ()):
            raise ValueError("each of points_m has three numbers. Write it as [x, y, z].")
        if self.given("girth", "points_m") and self.on != ["shell"]:
            raise ValueError("girth and points_m are for the shell. Use y_m or z_m, or remove on.")
        return self

    @property
    def label(self) -> str:
        if self.points_m:
            return f"stringer through ({', '.join(f'{value:g}' for value in self.points_m[0])}) m"
        if self.girth is not None:
            return f"stringer at {self.girth:g} of the girth"
        return (
            f"stringer y = {self.y_m:g} m" if self.z_m is None else f"stringer z = {self.z_m:g} m"
        )
