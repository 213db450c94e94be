"""A deck's loads, in one load case or several."""

from dataclasses import dataclass, replace

import numpy as np

from meshing.arrays import Floats


@dataclass(frozen=True, eq=False)
class LoadCases:
    """Each case is a sum of sets of pressures. The nodal `forces` act in all of them."""

    names: tuple[str, ...]
    sets: Floats
    """(the first elements, sets)"""
    weights: Floats
    """(sets, cases)."""
    forces: Floats

    @classmethod
    def single(cls, pressures: Floats, forces: Floats) -> "LoadCases":
        return cls(("",), pressures[:, None], np.ones((1, 1)), forces)

    def scaled(self, factors: Floats) -> "LoadCases":
        """With each element's pressures times its factor."""
        return replace(self, sets=self.sets * factors[:, None])
