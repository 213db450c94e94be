"""`[analysis]`: the settings that hold for every panel."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from analytic.laminates import CRITERIA, Criterion
from analytic.plating import CurvatureTable
from fem_bridge.reading.keys.base import Flag, Keys, Number, one_of, within
from validation.case import Settings

_Row = Annotated[list[Number], Field(min_length=1, max_length=100)]


class CurvatureKeys(Keys):
    """The table of k_C for double curvature, from your copy of the 2019 edition."""

    camber_b: _Row
    """Camber over the shorter side, rising from 0."""
    camber_l: _Row
    """Camber over the longer side, rising from 0."""
    k_c: Annotated[list[_Row], Field(max_length=100)]
    """A row for each camber_b, with a value for each camber_l."""

    @model_validator(mode="after")
    def _is_a_table(self) -> Self:
        self.table()
        return self

    def table(self) -> CurvatureTable:
        return CurvatureTable(self.camber_b, self.camber_l, self.k_c)


class AnalysisKeys(Keys):
    """Settings for every panel."""

    fem: Flag = True
    """False leaves the closed form alone."""
    criterion: Annotated[Criterion, one_of(CRITERIA)] = "tsai-wu"
    """Of ply failure, in the developed method and in FEM."""
    tolerance: Annotated[float, within(1e-4, 0.05, "It is a fraction: write 0.5 % as 0.005.")] = (
        Settings.tolerance
    )
    """The estimated error at which FEM stops refining."""
    buckling_factor: Annotated[float, within(1, 100)] = Settings.buckling_factor
    """The least ratio of the buckling load to the design load."""
    explanation_ratio: Annotated[float, within(1, 100)] = Settings.explanation_ratio
    """The ratio of FEM's compliance factor to the closed form's that needs an explanation."""
    k_c_table: CurvatureKeys | None = None
