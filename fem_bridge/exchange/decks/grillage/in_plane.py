"""In-plane loads: forces on the edges that strain the stiffeners as they strain the plating."""

import numpy as np

from meshing.arrays import Floats
from meshing.mesher.polynomials import lobatto
from meshing.model.grillage import GrillageModel
from meshing.model.loads import InPlane
from meshing.solver.grillage import GrillageSolve

_ORDER = 4


def plating_strain(model: GrillageModel) -> Floats:
    """Along x, along y and in shear."""
    loads = [(x.n_x, x.n_y, x.n_xy) for x in model.loads if isinstance(x, InPlane)]
    return np.linalg.solve(model.plating.abd[:3, :3], np.reshape(loads, (-1, 3)).sum(axis=0))


def shifts(model: GrillageModel, plan: Floats) -> Floats:
    """Edges follow an in-plane load before they are held: a single step must be told where."""
    if not plating_strain(model).any():
        return np.zeros((len(plan), 3))
    solve = GrillageSolve(model, _ORDER)
    elements, local = solve.loading.locate(plan)
    moved = solve.states[solve.space.elements[elements], :3, -1]
    return np.asarray(np.einsum("pn,pnk->pk", lobatto(_ORDER).values(local), moved))
