"""The camber of a line on the hull: that of the arc which bends as it does."""

import numpy as np

from analytic.stiffeners import on_hull
from meshing.arrays import Floats
from meshing.hull.skin import directions, dots
from meshing.model.compartment import girths_of

_STEPS = 12
_KINK = 3.0
"""Times the median turn of a step. What turns more is a kink, and earns nothing."""


def camber_of(points: Floats, normals: Floats, start: float, length: float) -> float:
    """Over `length` from the girth `start`, positive towards the water. `normals` are inboard."""
    on_hull.CAMBER.use()
    girths = girths_of(points)
    stations = start + length * (np.arange(_STEPS) + 0.5) / _STEPS
    places, inboard = (
        np.column_stack([np.interp(stations, girths, column) for column in vectors.T])
        for vectors in (points, normals)
    )
    # The normals show the true surface, where the chords between the points cut across it.
    swings = dots(np.diff(directions(inboard), axis=0), directions(np.diff(places, axis=0)))
    turns = -2 * np.arcsin(np.clip(swings / 2, -1, 1))
    most = _KINK * np.median(np.abs(turns))
    # A turn lifts the middle off the chord by its distance from the nearer end.
    weights = np.minimum(np.arange(1, _STEPS), np.arange(_STEPS - 1, 0, -1))
    means = [float(np.average(each, weights=weights)) for each in (turns, turns.clip(-most, most))]
    angle = _STEPS * min(means, key=abs)
    if means[0] * means[1] <= 0:
        return 0.0
    return round(float(2 * length * np.sin(angle / 4) ** 2 / angle), 2) + 0.0
