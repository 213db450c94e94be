"""What every member of a project may draw on."""

from dataclasses import dataclass, field
from functools import cached_property

from analytic.basis import DesignBasis
from analytic.plating import CurvatureTable
from analytic.pressures import Craft
from fem_bridge.building.library import Library
from fem_bridge.building.profiles import NamedProfile
from fem_bridge.faults import AlreadyReported
from fem_bridge.reading.keys.analysis import AnalysisKeys
from fem_bridge.reading.reader import profile_name
from validation.case import Settings


@dataclass(frozen=True)
class Context:
    basis: DesignBasis
    craft: Craft | None
    analysis: AnalysisKeys
    library: Library
    craft_is_faulty: bool = False
    profiles: dict[str, NamedProfile | None] = field(default_factory=dict)
    """None stands for one whose fault has been reported."""

    def profile(self, typed: str) -> NamedProfile:
        if found := self.profiles[profile_name(typed, self.profiles)]:
            return found
        raise AlreadyReported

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
