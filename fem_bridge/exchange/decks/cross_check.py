"""A panel solved by CalculiX too, with its figures beside ours."""

from collections.abc import Iterator

import numpy as np

from fem_bridge.document.panels import CrossCheck, CrossCheckRow
from fem_bridge.exchange.decks.ccx import CcxField, find_ccx, solve_with_ccx
from fem_bridge.exchange.decks.deck import Deck
from fem_bridge.exchange.decks.plies import DeckError
from fem_bridge.faults import refusal
from meshing.errors import SolveError
from validation.case import PanelCase
from validation.results import Assessment, FemResult

SINGLE_SKIN_TOLERANCE = 0.015
SANDWICH_TOLERANCE = 0.04
_SOLVER = "CalculiX"
TIMEOUT_S = 300.0
WORTH_SHOWING = 0.1
"""Of the largest stress shown. The ratio of two stresses near zero would only alarm."""

Row = tuple[str, str, float, float]


def require_solver() -> None:
    if find_ccx() is None:
        problem = (
            "the cross-check needs CalculiX, and its program ccx was not found. Install it "
            "(Debian and Ubuntu: calculix-ccx), or set FEM_BRIDGE_CCX to the program's path."
        )
        raise refusal(problem)


def cross_check(case: PanelCase, assessment: Assessment) -> CrossCheck:
    fem = assessment.fem
    if fem is None:
        return without_result("There is no FEM result to compare.")
    if fem.large_deflection and fem.large_deflection.shown_at < 1:
        return without_result("The panel does not reach its design load, so none is compared.")
    try:
        field = solve_with_ccx(Deck(case), TIMEOUT_S)
    except (DeckError, SolveError) as error:
        return without_result(f"CalculiX gave no result: {error}.")

    found, ours = fem.solution.at(field.deck.plan)
    peak = int(np.abs(ours.deflection).argmax())
    deflections = float(ours.deflection[peak]), float(field.deflection[found[peak]])
    is_sandwich = any(laminate.is_sandwich for laminate in case.laminates)
    tolerance = SANDWICH_TOLERANCE if is_sandwich else SINGLE_SKIN_TOLERANCE
    # Under an in-plane load alone, both deflections are rounding noise.
    noise = 1e-6 * case.plating.laminate.thickness
    agrees = abs(deflections[1] - deflections[0]) <= tolerance * abs(deflections[0]) + noise
    rows = [("largest deflection", "mm", *deflections), *_stress_rows(case, fem, field)]
    notes = []
    if not agrees:
        notes.append(
            f"CalculiX's deflection differs from ours by more than {tolerance:.1%}. Export the "
            "panel with --refine 1 to see whether its mesh is the cause."
        )
    if is_sandwich:
        notes.append(
            "A sandwich's stresses are from CalculiX's forces and moments. Its solids also bend "
            "each skin locally at a rigid clamp, which shell theory and the standard leave out."
        )
    model = f"{len(field.deck.elements)} elements in plan, as {field.element_kind}"
    return with_result(model, agrees, rows, notes)


def with_result(model: str, agrees: bool, rows: list[Row], notes: list[str]) -> CrossCheck:
    return CrossCheck(
        solver=_SOLVER,
        model=model,
        agrees=agrees,
        rows=tuple(
            CrossCheckRow(quantity=what, unit=unit, ours=a, theirs=b, ratio=b / a if a else None)
            for what, unit, a, b in rows
        ),
        note=" ".join(notes),
    )


def without_result(note: str) -> CrossCheck:
    return CrossCheck(solver=_SOLVER, model=None, agrees=None, rows=(), note=note)


def _stress_rows(case: PanelCase, fem: FemResult, field: CcxField) -> list[Row]:
    rows = list(_face_stresses(case, fem, field))
    largest = max((abs(row[2]) for row in rows), default=0.0)
    return [row for row in rows if max(map(abs, row[2:])) > WORTH_SHOWING * largest]


def _face_stresses(case: PanelCase, fem: FemResult, field: CcxField) -> Iterator[Row]:
    """On both faces at each station, in the direction in which ours is the larger."""
    places = {name.replace("_", " "): (s.x_mm, s.y_mm) for name, s in fem.stations.items()}
    hot_spot = (fem.hot_spot.x_mm, fem.hot_spot.y_mm)
    is_new = not any(np.allclose(np.abs(hot_spot), np.abs(p), atol=1.0) for p in places.values())
    # Beside a singular corner, a stress says more of the mesh than of the solver.
    if is_new and not fem.singularities:
        places["hot spot"] = hot_spot
    for name, place in places.items():
        found, samples = fem.solution.at(np.array([place]))
        if not len(found):
            continue
        region = int(samples.regions[0])
        laminate = case.laminates[region]
        ours = laminate.ply_stresses(samples.resultants)[0][[0, -1], [0, 1]]
        if laminate.is_sandwich:
            resultants = field.at(field.resultants, np.array(place), region)
            theirs = laminate.ply_stresses(resultants)[0][[0, -1], [0, 1]]
        else:
            theirs = field.at(field.face_stresses, np.array(place), region)
        for face, a, b in zip(("wet", "dry"), ours, theirs, strict=True):
            axis = int(np.abs(a[:2]).argmax())
            what = f"{name}: {face} face stress along {'bl'[axis]}"
            yield what, "MPa", float(a[axis]), float(b[axis])
