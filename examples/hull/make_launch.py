"""Writes launch.step: the port half of a 7.5 m hard-chine launch, with its deck and transom.

Run it with: python examples/hull/make_launch.py [FILE]

Lengths are in mm. x runs forward from the transom, and z up from the waterline.
"""

import sys
from itertools import pairwise
from pathlib import Path

import gmsh
import numpy as np

# The control points of each line, from the transom to the stem.
KEEL = [(0, 0, -400), (2400, 0, -400), (4600, 0, -400), (6100, 0, -380), (7000, 0, 350)]
CHINE = [(0, 1050, -60), (2400, 1080, -60), (4600, 1060, -20), (6300, 640, 170), (7000, 0, 350)]
SHEER = [(0, 1200, 800), (2400, 1260, 820), (4800, 1290, 900), (6800, 860, 1000), (7500, 0, 1050)]


def write(file):
    lines = [np.array(line, dtype=float) for line in (KEEL, CHINE, SHEER)]
    lines.append(lines[-1] * (1, 0, 1))  # The deck's centreline.
    gmsh.initialize(interruptible=False)
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        occ = gmsh.model.occ

        def tags(points):
            return [occ.addPoint(*point) for point in points.reshape(-1, 3)]

        for lower, upper in pairwise(lines):
            occ.addBSplineSurface(tags(np.stack([lower, upper], axis=1)), 2, degreeU=1)
        corners = tags(np.array([line[0] for line in lines]))
        edges = [occ.addLine(*ends) for ends in pairwise([*corners, corners[0]])]
        occ.addPlaneSurface([occ.addCurveLoop(edges)])
        occ.remove(occ.getEntities(0))  # Only the control points go: the faces keep their corners.
        occ.synchronize()
        gmsh.write(str(file))
    finally:
        gmsh.finalize()


if __name__ == "__main__":
    write(sys.argv[1] if sys.argv[1:] else Path(__file__).with_name("launch.step"))
