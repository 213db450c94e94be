"""Where solved plating is read."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array

from meshing.arrays import Floats, Indices, product
from meshing.model.grillage import Box, Range
from meshing.solver.grillage import GrillageSolve
from meshing.solver.stiffened import StiffenedSolve

INSIDE = 1e-5
"""mm. Keeps a point that is on an element's edge in that element."""


@dataclass(frozen=True, eq=False)
class Probe:
    """Values at `places`, in a grillage's plan or on a hull, which are linear in the field."""

    places: Floats
    matrix: "csr_array[np.float64]"

    def read(self, fields: Floats) -> Floats:
        """(places, values, n) from resultants (elements, points, 8, n)."""
        values = product(self.matrix, fields.reshape(self.matrix.shape[1], -1))
        return values.reshape(len(self.places), -1, fields.shape[-1])


def at_points(solve: StiffenedSolve, elements: Indices, local: Floats, places: Floats) -> Probe:
    """All eight resultants."""
    weights = solve.space.element.recovery.values(local)
    count = weights.shape[1]
    columns = (elements[:, None] * count + np.arange(count)).ravel()
    starts = count * np.arange(len(places) + 1)
    shape = (len(places), len(solve.mesh) * count)
    return Probe(places, csr_array((weights.ravel(), columns, starts), shape=shape))


def on_plating(solve: GrillageSolve, places: Floats) -> Probe:
    return at_points(solve, *solve.loading.locate(places), places)


def deflections(solve: GrillageSolve, state: Floats, places: Floats) -> Floats:
    return solve.deflections(state, *solve.loading.locate(places))


def points_in(solve: GrillageSolve, box: Box, step: float) -> Floats:
    """A grid of about `step`, with points on both sides of each line of the mesh."""
    x, y = (
        stations_within(np.unique(solve.loading.corners[..., axis].round(6)), box[axis], step)
        for axis in (0, 1)
    )
    return np.column_stack([np.repeat(x, len(y)), np.tile(y, len(x))])


def stations_within(lines: Floats, ends: Range, step: float) -> Floats:
    within = lines[(lines > ends[0] + 3 * INSIDE) & (lines < ends[1] - 3 * INSIDE)]
    return np.concatenate(
        [
            np.linspace(low + INSIDE, high - INSIDE, int(np.clip((high - low) / step + 2, 3, 13)))
            for low, high in pairwise([ends[0], *within, ends[1]])
        ]
    )
