"""A panel's `loads`, which act together with its uniform pressure."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from fem_bridge.project.section import Number, Section, by_kind
from fem_bridge.project.shapes import PlacedFigure, Point
from meshing.model.loads import InPlane, LineLoad, Patch, Pressure
from meshing.model.shapes import Outline

_MPA_PER_KPA = 1e-3
_MM_PER_M = 1e3


class HydrostaticLoad(Section):
    """A pressure that is zero at the panel's centre of area and grows along x and y."""

    kind: Literal["hydrostatic"]
    gradient_x_kpa_m: Number = 0.0
    gradient_y_kpa_m: Number = 0.0

    @model_validator(mode="after")
    def _has_size(self) -> Self:
        if not (self.gradient_x_kpa_m or self.gradient_y_kpa_m):
            raise ValueError("this load is zero. Give gradient_x_kpa_m or gradient_y_kpa_m.")
        return self

    def load(self, panel: Outline) -> Pressure:
        scale, centre = _MPA_PER_KPA / _MM_PER_M, panel.polygon.centroid
        gradient = (self.gradient_x_kpa_m * scale, self.gradient_y_kpa_m * scale)
        return Pressure(0.0, gradient, (centre.x, centre.y))


class PatchLoad(PlacedFigure):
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

    def load(self, panel: Outline) -> Patch:
        outline = self.outline()
        if self.pressure_kpa:
            return Patch(outline, self.pressure_kpa * _MPA_PER_KPA)
        if outline.polygon.area == 0:
            raise ValueError("a patch has no area. List its corners in order round it.")
        return Patch(outline, (self.force_n or 0.0) / outline.polygon.area)


class StraightLineLoad(Section):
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

    def load(self, panel: Outline) -> LineLoad:
        return LineLoad(self.from_mm, self.to_mm, self.force_n_mm)


class InPlaneLoad(Section):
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

    def load(self, panel: Outline) -> InPlane:
        return InPlane(self.n_b_n_mm, self.n_l_n_mm, self.n_bl_n_mm)


LoadSection = Annotated[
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
