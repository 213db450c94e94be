"""`[[bulkheads]]`."""

from typing import Annotated, Literal, Self, get_args

from pydantic import model_validator

from analytic.bulkheads import DEPTHS_M
from fem_bridge.reading.keys.base import Angle, Keys, LaminateName, Name, Positive, one_of, within

BulkheadType = Literal["structural", "watertight", "collision", "tank"]

_Side = Annotated[float, within(50, 50_000, "Give it in millimetres.")]


class BulkheadKeys(Keys):
    """A bulkhead, or a wall of a tank. Its stiffeners are entries of their own."""

    name: Name
    type: Annotated[BulkheadType, one_of(get_args(BulkheadType))]
    laminate: LaminateName
    """The name of a laminate, or a stack in notation."""
    depth_m: Annotated[float, within(*DEPTHS_M, "Give it in metres.")]
    """From the bottom of the canoe body to the deck edge; for a tank, the tank's own depth."""
    b_mm: _Side | None = None
    """A side of its largest panel between stiffeners, along x."""
    l_mm: _Side | None = None
    """The other side, along y."""
    fibre_angle_deg: Angle = 0.0
    """Turns the whole laminate from x towards y."""
    head_m: Positive | None = None
    """The design head on that panel: that of a panel at the very bottom if left out."""
    overflow_m: Positive | None = None
    """Above the top of a tank."""
    pressure_kpa: Annotated[float, within(0.01, 10_000)] | None = None
    """In place of the standard's."""

    @model_validator(mode="after")
    def _has_one_head(self) -> Self:
        if len(given := self.given("pressure_kpa", "head_m", "overflow_m")) > 1:
            raise ValueError(f"{' and '.join(given)} each set the pressure. Keep one.")
        if self.overflow_m and self.type != "tank":
            raise ValueError('overflow_m is for a tank. Leave it out, or set type = "tank".')
        return self
