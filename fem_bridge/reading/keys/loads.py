"""A panel's `loads`, which act together with its uniform pressure."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from fem_bridge.reading.keys.base import Keys, Number, by_kind
from fem_bridge.reading.keys.shapes import PlacedOutlineKeys, Point


class HydrostaticLoad(Keys):
    """A pressure that is zero at the panel's centre of area and grows along x and y."""

    kind: Literal["hydrostatic"]
    gradient_x_kpa_m: Number = 0.0
    gradient_y_kpa_m: Number = 0.0

    @model_validator(mode="after")
    def _has_size(self) -> Self:
        if not (self.gradient_x_kpa_m or self.gradient_y_kpa_m):
            raise ValueError("this load is zero. Give gradient_x_kpa_m or gradient_y_kpa_m.")
        return self


class PatchLoad(PlacedOutlineKeys):
    """A further pressure, or a force spread evenly, over a part of the panel."""

    kind: Literal["patch"]
    pressure_kpa: Number | None = None
    force_n: Number | None = None

    @model_validator(mode="after")
    def _has_size(self) -> Self:
        if len(self.given("pressure_kpa", "force_n")) != 1 or not (
            self.pressure_kpa or self.force_n
        ):
            raise ValueError("a patch needs one size. Give pressure_kpa or force_n, and not 0.")
        return self


class StraightLineLoad(Keys):
    """A force per length along a straight line."""

    kind: Literal["line"]
    from_mm: Point
    to_mm: Point
    force_n_mm: Number

    @model_validator(mode="after")
    def _has_size(self) -> Self:
        if self.from_mm == self.to_mm or not self.force_n_mm:
            raise ValueError("this load is zero. Give two different ends and a force_n_mm.")
        return self


class InPlaneLoad(Keys):
    """Forces per length in the panel's plane, tension positive."""

    kind: Literal["in-plane"]
    n_b_n_mm: Number = 0.0
    n_l_n_mm: Number = 0.0
    n_bl_n_mm: Number = 0.0

    @model_validator(mode="after")
    def _has_size(self) -> Self:
        if not (self.n_b_n_mm or self.n_l_n_mm or self.n_bl_n_mm):
            raise ValueError("this load is zero. Give n_b_n_mm, n_l_n_mm or n_bl_n_mm.")
        return self


LoadKeys = Annotated[
    HydrostaticLoad | PatchLoad | StraightLineLoad | InPlaneLoad,
    by_kind(
        {
            "hydrostatic": HydrostaticLoad,
            "patch": PatchLoad,
            "line": StraightLineLoad,
            "in-plane": InPlaneLoad,
        }
    ),
]
