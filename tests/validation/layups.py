"""Laminates and seeded random panels for the tests of Method 5."""

from dataclasses import replace

import numpy as np

from analytic.laminates import Laminate, Ply
from analytic.materials import core, fabric
from meshing.model.loads import InPlane, Patch, Pressure
from meshing.model.shapes import Hole, Shape, cambered, circle, polygon, rectangle
from meshing.model.supports import Edge, EdgeKind
from validation.verification.specimens import BASIS, CLAMPED, SIMPLE, isotropic, specimen

MAT, WOVEN, BIAS, UD = (
    fabric(weave, BASIS, fibre="e-glass", weave=weave, mass_g_m2=mass)
    for weave, mass in (("csm", 450), ("woven", 800), ("double-bias", 600), ("ud", 600))
)
FOAM = core("foam", BASIS, type="pvc-2", density_kg_m3=80)


def stack(*materials):
    return Laminate(tuple(each if isinstance(each, Ply) else Ply.of(each) for each in materials))


ROVING = stack(*[MAT, WOVEN] * 5, MAT)
SANDWICH = stack(MAT, WOVEN, BIAS, Ply(FOAM, 25.0), BIAS, WOVEN)


def plan(b=450.0, length=900.0, camber_b=0.0, camber_l=0.0, outline=None, **features):
    outline = outline or rectangle(b, length)
    return Shape(outline, cambered(outline, camber_b, camber_l), **features)


def with_settings(case, **settings):
    return replace(case, settings=replace(case.settings, **settings))


def random_laminate(rng):
    def plies(count):
        materials = rng.choice([MAT, WOVEN, BIAS, UD], count)
        return [Ply.of(each, float(rng.choice([0, 0, 0, 90, 30]))) for each in materials]

    kind = rng.integers(3)
    if kind == 0:
        return isotropic(rng.uniform(3, 12))
    if kind == 1:
        return stack(*plies(rng.integers(5, 12)))
    return stack(*plies(3), Ply(FOAM, rng.uniform(10, 35)), *plies(2))


def random_panel(seed):
    """Outline, camber, laminate, supports and loads all vary."""
    rng = np.random.default_rng(seed)
    b = rng.uniform(300, 900)
    length = b * rng.uniform(0.8, 3.0)
    x, y, holes = b / 2, length / 2, ()
    outline = rectangle(b, length)
    form = rng.choice(["rectangle", "taper", "triangle", "hole"], p=[0.5, 0.25, 0.1, 0.15])
    if form == "taper":
        left, right = rng.uniform(0.2, 1.0, 2) * x
        outline = polygon([(-x, -y), (x, -y), (right, y), (-left, y)])
    elif form == "triangle":
        outline = polygon([(-x, -y), (x, -y), (rng.uniform(-x, x), y)])
    elif form == "hole":
        centre = (rng.uniform(-0.3, 0.3) * x, rng.uniform(-0.3, 0.3) * y)
        holes = (Hole(circle(rng.uniform(0.15, 0.35) * b, centre), bool(rng.integers(2))),)
    camber_b = rng.choice([0, 0, 1, 1, -0.5]) * rng.uniform(0.01, 0.15) * b
    camber_l = rng.choice([0, 0, 1]) * rng.uniform(0.005, 0.05) * length
    laminate = random_laminate(rng)
    spring = Edge(EdgeKind.SPRING, 5 * laminate.abd[3, 3] / b)
    others = [SIMPLE, Edge(EdgeKind.PINNED), Edge(EdgeKind.CLAMPED_SLIDING), spring]
    edge = rng.choice([CLAMPED] * 5 + others)
    extras = [Pressure(0.0, (0.0, 0.01 / length)), InPlane(n_y=-20.0)]
    if not holes:
        extras.append(Patch(circle(0.15 * b, (0.0, -0.3 * y)), 0.05))
    loads = (rng.choice(extras),) if rng.random() < 0.25 else ()
    shape = plan(camber_b=camber_b, camber_l=camber_l, outline=outline, holes=holes)
    return specimen(laminate, shape, rng.uniform(10, 50), edge, loads=loads)
