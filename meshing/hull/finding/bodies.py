"""The parts of a hull's file, each with its name, and whether it is taken as plating."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from typing import NamedTuple

import numpy as np

from meshing.arrays import Floats, Indices, Mask
from meshing.hull.errors import HullError
from meshing.hull.finding.appendages import appendages
from meshing.hull.finding.bulk import boxes
from meshing.hull.finding.kinds import Kind
from meshing.hull.finding.sifting import sifted
from meshing.hull.orientation import outward
from meshing.hull.skin import SEAM, Skin, groups, sums


@dataclass(frozen=True)
class Overrules:
    """Names of parts, in which * stands for any letters."""

    keep: Sequence[str] = ()
    leave_out: Sequence[str] = ()


class Body(NamedTuple):
    """One part, together with its mirror image if it has one."""

    name: str
    kind: Kind
    skin: Skin
    is_kept: bool


def bodies_of(skin: Skin, box: Floats, overrules: Overrules) -> tuple[Skin, list[Body]]:
    """The plating of the sewn `skin`, and all its parts. An overrule changes no name."""
    skin = replace(skin, marks=np.where(skin.sharers.reshape(-1, 3) > 2, SEAM, skin.marks))
    kinds = sifted(skin, box)
    outer = np.flatnonzero(kinds == Kind.PLATING)
    kinds[outer[appendages(outward(skin.subset(outer)))]] = Kind.APPENDAGE
    labels = _labels(skin, kinds)
    order = np.argsort(labels, kind="stable")
    members = np.split(order, np.flatnonzero(np.diff(labels[order])) + 1)
    members.sort(key=lambda rows: (kinds[rows[0]], -float(f"{skin.areas[rows].sum():.3g}")))
    counts: Counter[Kind] = Counter()
    bodies, is_kept = [], np.zeros(len(skin), dtype=bool)
    for rows in members:
        kind = Kind(kinds[rows[0]])
        counts[kind] += 1
        name = f"{kind.words} {counts[kind]}"
        is_wanted = kind is Kind.PLATING or _is_named(name, overrules.keep)
        is_kept[rows] = is_wanted = is_wanted and not _is_named(name, overrules.leave_out)
        bodies.append(Body(name, kind, skin.subset(rows), is_wanted))
    _check(overrules, [body.name for body in bodies], is_kept)
    return skin.subset(is_kept), bodies


def _labels(skin: Skin, kinds: Indices) -> Indices:
    """Triangles of one kind that touch make a part, and so do two that mirror each other."""
    corners = np.unique(skin.vertices * len(Kind) + kinds[:, None], return_inverse=True)[1]
    corners = corners.reshape(-1, 3)
    joined = groups(corners.max() + 1, corners[:, :2].ravel(), corners[:, 1:].ravel())
    labels = joined[corners[:, 0]]
    areas = np.bincount(labels, skin.areas).clip(1e-300)
    centres = sums(labels, skin.centres * skin.areas[:, None]) / areas[:, None]
    centres[:, 1] = np.abs(centres[:, 1])
    own_kinds = np.zeros(len(areas))
    own_kinds[labels] = kinds
    sizes = np.ptp(boxes(skin, labels), axis=1)
    keys = np.column_stack([own_kinds, np.round(np.hstack([centres, sizes]) / 10 + 0.123)])
    return np.asarray(np.unique(keys, axis=0, return_inverse=True)[1].ravel()[labels])


def _is_named(name: str, patterns: Sequence[str]) -> bool:
    return any(fnmatchcase(name, " ".join(each.lower().split())) for each in patterns)


def _check(overrules: Overrules, names: list[str], is_kept: Mask) -> None:
    for key, patterns in vars(overrules).items():
        for pattern in patterns:
            if not any(_is_named(name, [pattern]) for name in names):
                some = ", ".join(names[:12]) + " and more" * (len(names) > 12)
                raise HullError(f'{key}: no part is named "{pattern}". The file has {some}.')
    if not is_kept.any():
        raise HullError("leave_out leaves no plating. Take a name out of it.")
