"""`[[hull.frames]]` and `[[hull.bulkheads]]`."""

from typing import Annotated, Self, get_args

from pydantic import BeforeValidator, Field, model_validator

from fem_bridge.reading.keys.base import Angle, Keys, LaminateName, Name, Positive, one_of, within
from fem_bridge.reading.keys.bulkheads import BulkheadType
from fem_bridge.reading.keys.stringers import Parts, Place


def _places(value: object) -> object:
    return value if isinstance(value, list | tuple) else [value]


Places = Annotated[
    list[Place],
    Field(min_length=1, max_length=300),
    BeforeValidator(_places, json_schema_input_type=Place | list[Place]),
]


class FrameKeys(Keys):
    """A frame's own profile, all round or for a stretch. Later entries win."""

    x_m: Places
    """One place or several. A frame is added where frames_x_m has none."""
    profile: Name
    """One of [profiles]."""
    on: Parts = Field(default=["shell", "deck", "transom"])
    """The parts of the hull on which it has this profile."""
    from_z_m: Place | None = None
    to_z_m: Place | None = None
    from_y_m: Place | None = None
    """On either side of the centreline, as to_y_m is."""
    to_y_m: Place | None = None


class HullBulkheadKeys(Keys):
    """A bulkhead's own type or laminate. Later entries win."""

    x_m: Places
    """One place or several. A bulkhead is added where bulkheads_x_m has none."""
    type: Annotated[BulkheadType, one_of(get_args(BulkheadType))] | None = None
    """Structural if left out."""
    laminate: LaminateName | None = None
    fibre_angle_deg: Angle | None = None
    """Turns the whole laminate from athwartships towards upright."""
    stiffener_spacing_mm: Annotated[float, within(50, 50_000, "Give it in millimetres.")] | None = (
        None
    )
    """Of its upright stiffeners, which are [[stiffeners]] of their own."""
    head_m: Positive | None = None
    """The design head on its largest panel: that of a panel at the very bottom if left out."""
    overflow_m: Positive | None = None
    """Above the top of a tank."""
    pressure_kpa: Annotated[float, within(0.01, 10_000)] | None = None
    """In place of the standard's."""

    @model_validator(mode="after")
    def _has_one_head(self) -> Self:
        if len(given := self.given("pressure_kpa", "head_m", "overflow_m")) > 1:
            raise ValueError(f"{' and '.join(given)} each set the pressure. Keep one.")
        return self
