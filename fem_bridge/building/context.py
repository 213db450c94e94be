"""What every member of a project may draw on."""

from dataclasses import dataclass
from functools import cached_property

from analytic.basis import DesignBasis
from analytic.plating import CurvatureTable
from analytic.pressures import Craft
from fem_bridge.building.library import Library
from fem_bridge.faults import AlreadyReported
from fem_bridge.reading.keys.analysis import AnalysisKeys
from validation.case import Settings


@dataclass(frozen=True)
class Context:
    basis: DesignBasis
    craft: Craft | None
    analysis: AnalysisKeys
    library: Library
    craft_is_faulty: bool = False

    @property
    def settings(self) -> Settings:
        keys = self.analysis
        return Settings(keys.tolerance, keys.buckling_factor, keys.explanation_ratio, keys.fem)

    @cached_property
    def curvature_table(self) -> CurvatureTable | None:
        return self.analysis.k_c_table.table() if self.analysis.k_c_table else None

    def need_craft(self) -> Craft:
        if self.craft_is_faulty:
            raise AlreadyReported
        if self.craft is None:
            raise ValueError("this needs the [craft] table. Add it, or give pressure_kpa.")
        return self.craft
