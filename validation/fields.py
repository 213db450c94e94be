"""A result's fields on a grid fine enough to draw."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from meshing.arrays import Floats, Indices
from meshing.mesher.polynomials import grid
from meshing.mesher.quads import CORNERS, INSIDE
from meshing.model.supports import EdgeKind
from validation.case import PanelCase
from validation.results import FemResult
from validation.strength import Strength


@dataclass(frozen=True, eq=False)
class Fields:
    """Values at n points, in panel axes. Each element has its own points, so jumps stay visible."""

    points: Floats
    quads: Indices
    """(cells, 4), anticlockwise seen from inboard."""
    elements: Indices
    """The finite element that each cell belongs to."""
    supports: Mapping[EdgeKind, Indices]
    """The points along the outline, but for elements' corners, which may lie on two sides."""
    regions: Indices
    displacement: Floats
    deflection: Floats
    resultants: Floats
    """(n, 8): Nx, Ny, Nxy, Mx, My, Mxy, Qx, Qy."""
    ply_stresses: Floats
    """(n, plies, wet and dry face, 3): σ1, σ2, τ12 in the ply's axes; NaN where it is absent."""
    ply_utilisation: Floats
    """(n, plies): each ply's worst check; NaN where it is absent."""
    utilisation: Floats
    """The worst check. Near a singular corner it passes the one that the verdict rests on."""
    governing_ply: Indices
    """From 1 at the wet face; 0 where a whole skin's wrinkling governs."""
    modes: Mapping[str, Floats]
    """Displacements (n, 3) by name: "buckling", "vibration_1" and so on."""


def sample_fields(case: PanelCase, result: FemResult, cells_wanted: int = 4000) -> Fields:
    solution = result.solution
    count = len(solution.mesh)
    cuts = int(np.clip(np.sqrt(cells_wanted / count), solution.order, 16))
    local = grid(np.linspace(0.0, 1.0, cuts + 1))
    samples = solution.on_grid(local)
    numbers = np.arange(count * len(local)).reshape(count, cuts + 1, cuts + 1)
    corners = CORNERS.astype(np.intp)
    quads = np.stack([numbers[:, i : cuts + i, j : cuts + j].ravel() for i, j in corners], axis=1)

    supports: dict[EdgeKind, list[Indices]] = {}
    ends, sides = numbers[:, cuts * corners[:, 0], cuts * corners[:, 1]], solution.mesh.sides
    for element, edge in zip(*np.nonzero(sides != INSIDE), strict=True):
        start, end = ends[element, [edge, (edge + 1) % 4]]
        between = start + (end - start) // cuts * np.arange(1, cuts)
        supports.setdefault(case.model.edges[sides[element, edge]].kind, []).append(between)

    strength = Strength.of(case)
    table = strength.table(samples.resultants, samples.regions)
    plies = max(len(laminate.plies) for laminate in case.laminates)
    stresses = np.full((len(samples.plan), plies, 2, 3), np.nan)
    ply_utilisation = np.full(stresses.shape[:2], np.nan)
    for region, laminate in enumerate(case.laminates):
        here, depth = samples.regions == region, len(laminate.plies)
        stresses[here, :depth] = laminate.ply_axis_stresses(samples.resultants[here])
        ply_utilisation[here, :depth] = strength.by_ply(table[:, here], region).T

    modes = {f"vibration_{n}": mode for n, mode in enumerate(result.vibration_modes, start=1)}
    if result.buckling_mode:
        modes = {"buckling": result.buckling_mode, **modes}
    return Fields(
        points=solution.surface.position(samples.plan),
        quads=quads,
        elements=np.repeat(np.arange(count), cuts**2),
        supports={kind: np.concatenate(points) for kind, points in supports.items()},
        regions=samples.regions,
        displacement=samples.displacement,
        deflection=samples.deflection,
        resultants=samples.resultants,
        ply_stresses=stresses,
        ply_utilisation=ply_utilisation,
        utilisation=table.max(axis=0),
        governing_ply=strength.plies[table.argmax(axis=0)],
        modes={name: mode.shape.on_grid(local).displacement for name, mode in modes.items()},
    )
