"""The stress checks of all of a panel's laminates, as one table over points."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analytic.checks import Check
from analytic.laminates import Criterion, DesignLaminate, Utilisation, design_laminate
from meshing.arrays import Floats, Indices
from validation.case import PanelCase


@dataclass(frozen=True, eq=False)
class Strength:
    """`designs` has one laminate for each region. A row of a table is one check of one region."""

    designs: tuple[DesignLaminate, ...]
    criterion: Criterion
    flexural: bool
    credit: Floats | None = None
    """Factors on N, M and Q, by which the closed form's allowance for curvature is kept."""

    @classmethod
    def of(cls, case: PanelCase) -> "Strength":
        """The flexural strength already stands for large deflections, so it is not taken twice."""
        basis = case.plating.basis
        designs = tuple(design_laminate(laminate, basis, "fem") for laminate in case.laminates)
        return cls(designs, case.plating.criterion, flexural=not case.large_deflection)

    def table(self, resultants: Floats, regions: Indices) -> Floats:
        """Utilisations (rows, points), which are zero where the point has another laminate."""
        if len(self.designs) == 1:
            return np.array([each.utilisation for each in self._at(0, resultants)])
        table = np.zeros((len(self.regions), len(resultants)))
        for region in np.unique(regions):
            here = regions == region
            found = [each.utilisation for each in self._at(region, resultants[here])]
            table[np.ix_(self.regions == region, here)] = found
        return table

    def checks(self, resultants: Floats, places: list[str]) -> list[Check]:
        """Each row's check under its own `resultants` (rows, 8), at its own place."""
        checks = []
        for region in range(len(self.designs)):
            rows = np.flatnonzero(self.regions == region)
            within = f"region {region}, " if region else ""
            found = self._at(region, resultants[rows])
            checks += [each.check(n, within + places[rows[n]]) for n, each in enumerate(found)]
        return checks

    def by_ply(self, table: Floats, region: int) -> Floats:
        """The worst utilisation (plies, points) of each ply of one region."""
        numbers = range(1, len(self.designs[region].plies) + 1)
        here = self.regions == region
        return np.array([table[here & (self.plies == number)].max(axis=0) for number in numbers])

    @cached_property
    def _rows(self) -> list[tuple[int, Utilisation]]:
        unloaded = np.zeros((1, 8))
        return [(n, each) for n in range(len(self.designs)) for each in self._at(n, unloaded)]

    @cached_property
    def regions(self) -> Indices:
        return np.array([region for region, _ in self._rows])

    @cached_property
    def plies(self) -> Indices:
        """Each row's ply, from 1; 0 for a check of a whole skin."""
        return np.array([each.ply or 0 for _, each in self._rows])

    def name(self, row: int) -> str:
        return self._rows[row][1].name

    def _at(self, region: int, resultants: Floats) -> tuple[Utilisation, ...]:
        credited = resultants if self.credit is None else resultants * self.credit
        return self.designs[region].utilisations(credited, self.criterion, self.flexural)
