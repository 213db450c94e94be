"""How a grillage is taken to differ, as built, from its drawing. A bay's flaws are a panel's."""

from collections.abc import Iterator

import numpy as np

from meshing.arrays import Floats
from meshing.mesher.folding import GEOMETRY
from validation.grillage.analysis import GrillageAnalysis, StiffenedAnalysis
from validation.imperfections import SPAN_OVER_DEPTH, dimple_radius, share_of_wave


def as_built(analysis: StiffenedAnalysis, state: Floats) -> Floats:
    """`state` at the depth of its half-wave over 200, or at that of the bay which it moves most."""
    space = analysis.solve.space
    slopes = space.geometry.to_axes @ space.slopes(state[:, :3])
    largest = depth_of(state)
    length = np.pi * largest / np.linalg.norm(slopes, axis=(2, 3)).max()
    bay, moved = most_moved(analysis, state)
    if moved > largest / 2:
        plating = analysis.case.bays[bay].plating
        width = min(plating.b_mm, plating.l_mm)
        length = max(length, width * share_of_wave(length / width))
    return np.asarray(state * (length / SPAN_OVER_DEPTH / largest))


def depth_of(state: Floats) -> float:
    return float(np.linalg.norm(state[:, :3], axis=1).max())


def most_moved(analysis: StiffenedAnalysis, state: Floats) -> tuple[int, float]:
    """The bay whose plating moves furthest, and how far."""
    sizes = np.linalg.norm(state[:, :3], axis=1)[analysis.solve.space.elements].max(axis=1)
    sizes *= analysis.owners < len(analysis.case.bays)
    return int(analysis.owners[sizes.argmax()]), float(sizes.max())


def flaws_of(
    analysis: GrillageAnalysis, mode: Floats, deflected: Floats
) -> Iterator[Floats | None]:
    """With a dimple, dented as the load bends it, bowed either way in the `mode`, and as drawn."""
    solve, bay = analysis.solve, analysis.case.bays[most_moved(analysis, mode)[0]].bay
    space, width = solve.space, min(bay.sides)
    radius = dimple_radius(solve.model.plating.solid_thickness, solve.model.surface.curvature)
    if radius < width / 3:  # A wider one is much the same as the dent.
        plan = (GEOMETRY.values(space.element.nodes) @ solve.plan).reshape(-1, 2)
        inboard, depths = space.inboard(deflected)[: len(plan)], np.zeros(len(space))
        distances = np.linalg.norm(plan - bay.centre, axis=1)
        side = 1.0 if inboard[distances.argmin()] >= 0 else -1.0
        depths[: len(plan)] = side * width / SPAN_OVER_DEPTH * np.exp(-((distances / radius) ** 2))
        yield depths[:, None] * space.normals
    for state in (as_built(analysis, deflected), mode, -mode):
        yield state[:, :3]
    yield None
