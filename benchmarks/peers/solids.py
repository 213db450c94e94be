"""How far CalculiX's solids are from one of the grillages that `verify` solves."""

from collections import defaultdict

import numpy as np

from fem_bridge.exchange.decks.grillage.ccx import solved_figures
from fem_bridge.exchange.decks.grillage.solids import GrillageSolids
from validation.verification.structures import BAY_COLUMNS, SPAN_COLUMNS, references


def reference_error(name: str, solids: GrillageSolids) -> float:
    """Solves them. The worst miss of a deflection or a stress, over the largest of its family."""
    figures, case, families = solved_figures(solids), solids.case, defaultdict(list)
    for rows, columns, parts in (
        (references()[name]["bays"], BAY_COLUMNS, [each.bay for each in case.bays]),
        (references()[name]["spans"], SPAN_COLUMNS, [each.span for each in case.spans]),
    ):
        for x, y, *row in rows:
            distances = np.linalg.norm(np.subtract([each.centre for each in parts], (x, y)), axis=1)
            for (family, *station), value in zip(columns, row, strict=True):
                if (
                    key := (parts[int(distances.argmin())].name, station[0], station[1])
                ) in figures:
                    families[family].append((value, figures[key] - value))
    sizes = (np.abs(pairs).max(axis=0) for pairs in families.values())
    return float(max(miss / largest for largest, miss in sizes))
