"""A grillage's planes of symmetry. A pattern's image buckles as it does, so only one is solved."""

from typing import NamedTuple

import numpy as np

from meshing.arrays import Floats, Indices
from validation.grillage.case import GrillageCase, StiffenedCase

_EXACT = 1e-9


class Mirror(NamedTuple):
    """The image of each part, and of each pattern."""

    parts: Indices
    patterns: Indices


def mirrors_of(case: GrillageCase) -> list[Mirror]:
    """Those that map the structure and the set of patterns on to themselves, the identity first."""
    found = [Mirror(np.arange(len(case.parts)), np.arange(len(case.patterns)))]
    for axis in (0, 1):
        if _is_symmetric(case, axis) and (mirror := _mirror(case, axis)):
            found += [Mirror(mirror.parts[x.parts], mirror.patterns[x.patterns]) for x in found]
    return found


def originals(mirrors: list[Mirror]) -> Indices:
    """For each pattern, the first among its images."""
    return np.asarray(np.min([each.patterns for each in mirrors], axis=0))


def _is_symmetric(case: GrillageCase, axis: int) -> bool:
    structure, model = case.structure, case.structure.model
    girders = [structure.girders[number] for number in structure.crossing(axis)]
    walls = [rib.walls for rib in model.ribs]
    laminates = [model.plating, *(each.web for each in walls)]
    laminates += (each.top.stiffness for each in walls if each.top)
    return (
        not structure.loads
        and structure.edges[1 - axis] == structure.edges[3 - axis]
        and all(each.skew < _EXACT for each in laminates)
        and not any(
            len(each.feet) == 1 and each.web.couples_bending_and_stretching for each in walls
        )
        and all(
            (a.profile, a.bond_shear_mpa) == (b.profile, b.bond_shear_mpa)
            and a.at == -b.at
            and a.profile.shape != "angle"
            for a, b in zip(girders, reversed(girders), strict=True)
        )
    )


def _mirror(case: GrillageCase, axis: int) -> Mirror | None:
    centres = np.array([*(x.bay.centre for x in case.bays), *(x.span.centre for x in case.spans)])
    parts = _matches(centres, centres * ((-1, 1), (1, -1))[axis])
    return None if parts is None else mirror_of(case, parts)


def mirror_of(case: StiffenedCase, parts: Indices) -> Mirror | None:
    """With those images of its `parts`, unless a pattern has none."""
    pressures = case.weights[:-1].T
    patterns = _matches(pressures, pressures[:, parts[: len(case.bays)]])
    return None if patterns is None else Mirror(parts, patterns)


def _matches(rows: Floats, images: Floats) -> Indices | None:
    """The row that each of `images` is, unless one is none."""
    distances = np.array([np.abs(rows - image).max(axis=1) for image in images])
    is_exact = distances.min(axis=1).max() <= _EXACT * np.abs(rows).max()
    return np.asarray(distances.argmin(axis=1)) if is_exact else None
