"""Where a member is on the craft, which decides its pressure."""

from typing import Annotated, Self, get_args

from pydantic import model_validator

from analytic.craft import ZONES, Zone
from analytic.pressures import SuperstructurePart
from fem_bridge.reading.keys.base import Flag, Keys, Number, Positive, one_of, within

_NOT_NEGATIVE = "Pressure is in kPa and pushes on the wet face: list the plies from that face."


class PlacementKeys(Keys):
    """The keys of a member that decide its pressure."""

    zone: Annotated[Zone, one_of(ZONES)] | None = None
    x_m: Number | None = None
    """Of the centre, forward of the aft end of the waterline."""
    z_m: Number | None = None
    """Of the centre, above the waterline."""
    pressure_kpa: Annotated[float, within(0, 10_000, _NOT_NEGATIVE)] | None = None
    """In place of the standard's."""
    freeboard_m: Positive | None = None
    """Here, in place of the craft's."""
    bottom_share: Number | None = None
    """The bottom's share of a member that runs into the side."""
    keel_zone: Flag | None = None
    """True near a ballast keel: 1.8 times the bottom pressure."""
    part: Annotated[str, one_of(get_args(SuperstructurePart))] | None = None
    """Of a superstructure."""
    walked: Flag | None = None
    """False for a part of a superstructure that is never walked on."""
    collision: Flag | None = None
    """True for a collision bulkhead."""
    head_m: Positive | None = None
    """The design head on a bulkhead or tank."""
    top_m: Number | None = None
    """The top of a bulkhead or tank, above the waterline."""
    overflow_m: Positive | None = None
    """Above the top of a tank."""
    depth_mm: Positive | None = None
    """The vertical extent of a member of a bulkhead or tank."""

    @model_validator(mode="after")
    def _has_a_pressure(self) -> Self:
        if not self.given("zone", "pressure_kpa"):
            raise ValueError("its pressure is not known. Give zone, x_m and z_m, or pressure_kpa.")
        return self
