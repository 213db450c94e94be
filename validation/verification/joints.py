"""A sandwich over a member. The materials are plausible ones, from no data sheet.

The reference overhangs each toe by 250 mm, under 30 kPa and 2 N/mm at its tips, and is held at the
heads of its webs. The loads at the toes follow by statics.
"""

from collections.abc import Iterator

import numpy as np

from analytic.laminates import Laminate, Ply
from analytic.stiffeners import Profile
from validation.joint import joint_of
from validation.verification.benchmark import Benchmark, Figure
from validation.verification.boat_panels import SANDWICH
from validation.verification.specimens import BASIS

_WALL = Laminate((Ply(SANDWICH.plies[0].material, 5.0),))
HAT = Profile("top-hat", _WALL, 160.0, 60.0, tab_width_mm=40.0)


def _top_hat() -> Iterator[Figure]:
    loads = np.array([[[0.0, -1437.5, -9.5, 0.03], [0.0, -1437.5, 9.5, 0.03]]])
    readings = joint_of(SANDWICH, HAT, BASIS).judged(loads, [""]).readings
    for reading, reference in zip(readings, (91.83, 33.55, 0.8372), strict=True):
        yield Figure(reading.name, reference, reading.demand, 0.05)


BENCHMARKS = (
    Benchmark("joint", "Sandwich over a top hat", "CalculiX 2.20 plane strain (CPE8R)", _top_hat),
)
