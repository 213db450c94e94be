"""A grillage solved by CalculiX too, with its figures beside ours."""

from collections import defaultdict

from fem_bridge.document.panels import CrossCheck
from fem_bridge.exchange.decks.cross_check import (
    TIMEOUT_S,
    WORTH_SHOWING,
    Row,
    with_result,
    without_result,
)
from fem_bridge.exchange.decks.grillage.ccx import Figures, solved_figures
from fem_bridge.exchange.decks.grillage.solids import GrillageSolids
from fem_bridge.exchange.decks.plies import DeckError
from meshing.errors import SolveError
from validation.grillage.case import GrillageCase
from validation.grillage.results import GrillageAssessment

TOLERANCE = 0.05
"""Of the largest deflection or stress of any bay, or of any span."""
_FEW_NODES, _COARSE = 30_000, 1.8
"""A larger model takes this density of bricks, which halves CalculiX's time."""
_MOST_NODES = 90_000
"""More would take CalculiX gigabytes, and longer than it is given."""
_STRESSES = {
    f"stress_{side}_{face}_mpa": f"{face} face stress along {side}"
    for side in "bl"
    for face in ("wet", "dry")
}
_FIELDS = {"deflection_mm": "deflection", "top_stress_mpa": "top stress", **_STRESSES}


def grillage_cross_check(case: GrillageCase, assessment: GrillageAssessment) -> CrossCheck:
    """Of each family of figures it shows the largest, and the furthest apart if that is far."""
    if assessment.solved is None:
        return without_result("There is no FEM result to compare.")
    try:
        solids = GrillageSolids(case)
        if len(solids.points) > _FEW_NODES:
            solids = GrillageSolids(case, _COARSE)
        if len(solids.points) > _MOST_NODES:
            return without_result(
                f"Its solid model has {len(solids.points):,} nodes, and the cross-check's limit is "
                f"{_MOST_NODES:,}. Export the grillage, and run CalculiX on that file."
            )
        theirs = solved_figures(solids, TIMEOUT_S)
    except (DeckError, SolveError) as error:
        return without_result(f"CalculiX gave no result: {error}.")
    rows, apart = list[Row](), set[str]()
    # Under an in-plane load alone, both deflections may be next to nothing.
    noise = 1e-3 * case.structure.plating.thickness
    found = families(case, assessment, theirs)
    for (is_span, _, unit), family in found.items():
        alike = (row for key, own in found.items() if key[::2] == (is_span, unit) for row in own)
        scale = max(abs(row[2]) for row in alike)
        largest = max(family, key=lambda row: abs(row[2]))
        furthest = max(family, key=lambda row: abs(row[3] - row[2]))
        if abs(largest[2]) > WORTH_SHOWING * scale:
            rows.append(largest)
        if abs(furthest[3] - furthest[2]) > TOLERANCE * scale + noise:
            rows += [furthest] * (furthest not in rows)
            apart.add(unit)
    notes = [f'Both are under the pattern "{case.patterns[0].name}".']
    notes += (
        f"Some {what} differ by more than {TOLERANCE:.0%} of the largest of their kind."
        for unit, what in (("mm", "deflections"), ("MPa", "stresses"))
        if unit in apart
    )
    return with_result(f"{len(solids.bricks)} C3D20R solids", "mm" not in apart, rows, notes)


def families(
    case: GrillageCase, assessment: GrillageAssessment, theirs: Figures
) -> dict[tuple[bool, bool, str], list[Row]]:
    """By whether they are a span's, whether they are at its end or a bay's edge, and their unit."""
    names = [each.bay.name for each in case.bays] + [each.span.name for each in case.spans]
    parts = dict(zip(names, assessment.parts, strict=True))
    found: dict[tuple[bool, bool, str], list[Row]] = defaultdict(list)
    for (name, station, field), value in theirs.items():
        if fem := parts[name].fem:
            is_span = names.index(name) >= len(case.bays)
            what = f"{'span' if is_span else 'bay'} {name}, {station}: {_FIELDS[field]}"
            unit = "mm" if field == "deflection_mm" else "MPa"
            row = what, unit, getattr(fem.stations[station], field), value
            found[is_span, station not in ("centre", "middle"), unit].append(row)
    return found
