"""Method 5 for each bay and span of a grillage, and all that casts doubt on it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from analytic.checks import MethodResult
from analytic.laminates import design_laminate
from analytic.rules import ordered, tracing
from meshing.model.supports import EdgeKind, Held
from validation.analysis import STABILITY
from validation.grillage.analysis import GrillageAnalysis
from validation.grillage.buckling import Buckle
from validation.grillage.case import GrillageCase
from validation.grillage.convergence import Refined, refined_grillage
from validation.grillage.local import crushing_in, joint_along
from validation.grillage.patterns import PATTERNS
from validation.grillage.results import PartResult
from validation.grillage.stability import PartStability
from validation.grillage.stations import stations_of
from validation.imperfections import IMPERFECTION
from validation.method5 import METHOD_5, equilibrium_doubts

_MIRRORED = (
    "A symmetry edge hides the load patterns and the buckling modes that are not symmetric. "
    "Model the whole grillage."
)


@dataclass(frozen=True, eq=False)
class GrillageFem:
    parts: list[PartResult]
    solved: Refined[GrillageAnalysis]
    buckling: Buckle | None
    equilibrium_error: float
    treatment: str | None
    collapse_multiplier: float
    doubts: tuple[str, ...]
    """Those on the solve as a whole, which every part has too."""


def method5(case: GrillageCase) -> GrillageFem:
    """Raises `SolveError` if there is no result to report."""
    with tracing() as used:
        solved = refined_grillage(case)
        design = design_laminate(case.structure.plating, case.basis, "fem")
    fine, stability = solved.fine, PartStability(solved)
    imbalance = fine.solve.under(case.weights[:, 0]).equilibrium_error
    doubts = tuple(_doubts(solved, imbalance))
    used |= {PATTERNS, *case.rules, *([METHOD_5] if case.basis.edition == 2019 else [])}
    used |= {STABILITY, IMPERFECTION} if stability.treatment else set()
    parts = []
    for part, (envelope, stations) in enumerate(
        zip(fine.envelopes, stations_of(fine), strict=True)
    ):
        beside: MethodResult
        if part < len(case.bays):
            beside, joint = crushing_in(case, part, case.bays[part]), None
        else:
            span = part - len(case.bays)
            joint = joint_along(fine, case.spans[span])
            beside = joint or MethodResult()
            rolling = fine.strengths[span].reservations(envelope.checks)
            beside = replace(beside, reservations=(*beside.reservations, *rolling))
        change, amplified = float(solved.changes[part]), stability.amplified(part)
        parts.append(
            PartResult(
                checks=(*envelope.checks, *beside.checks, *stability.checks(part)),
                working=design.working,
                warnings=beside.warnings,
                rules=ordered((*used, *beside.rules)),
                doubts=(
                    *doubts,
                    *beside.doubts,
                    *stability.doubts(part),
                    *_at_free_corner(case, part),
                ),
                reservations=(*beside.reservations, *stability.limits, *filter(None, [amplified])),
                pattern=case.patterns[envelope.pattern].name,
                error_estimate=change if math.isfinite(change) else None,
                stations=stations,
                joint=joint,
            )
        )
    return GrillageFem(
        parts,
        solved,
        stability.lowest,
        imbalance,
        stability.treatment,
        stability.collapse_multiplier,
        doubts,
    )


def _doubts(solved: Refined[GrillageAnalysis], imbalance: float) -> Iterator[str]:
    if solved.error_estimate is None:
        yield "FEM has not converged: the model is too large to solve twice. Split the grillage."
    elif not solved.converged:
        yield (
            f"FEM has not converged: its last refinement changed the result by "
            f"{solved.error_estimate:.1%}, and the tolerance is {solved.tolerance:.1%}. Split the "
            "grillage, or spread any line load as a patch."
        )
    yield from equilibrium_doubts(imbalance)
    if any(edge.kind is EdgeKind.SYMMETRY for edge in solved.fine.solve.model.edges):
        yield _MIRRORED


def _at_free_corner(case: GrillageCase, part: int) -> Iterator[str]:
    if part >= len(case.bays):
        return
    model = case.structure.model
    sides = {(-1, -1): (3, 0), (1, -1): (0, 1), (1, 1): (1, 2), (-1, 1): (2, 3)}
    for signs, (first, second) in sides.items():
        corner = (model.surface.girths / 2 * signs).tolist()
        held = sorted(
            (model.edges[first].held, model.edges[second].held), key=lambda each: each.value
        )
        is_own = all(at in ends for at, ends in zip(corner, case.bays[part].bay.box, strict=True))
        if is_own and not held[0] and Held.DEFLECTION | Held.HINGE in held[1]:
            yield (
                "The stress grows without limit where a free edge meets a clamped one. Support "
                "that edge, or check the bay as a panel with averaging_mm."
            )
