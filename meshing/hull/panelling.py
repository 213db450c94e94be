"""A whole hull cut into named panels."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from shapely.errors import GEOSException

from meshing.arrays import Floats, Indices, Mask
from meshing.hull.creases import LEAST_KNUCKLE, carried_on, folds_of
from meshing.hull.cutting import Cut, Part, Plane, parts_of, sliced, with_cut
from meshing.hull.errors import HullError
from meshing.hull.folds import CornerLine, IsStiffened, carried_over
from meshing.hull.halves import MIRROR
from meshing.hull.outlines import rims_of
from meshing.hull.pieces import SLIVER_MM, Sliver, merged_pieces, smooth_pieces
from meshing.hull.plates import FittedPlate, plate_of
from meshing.hull.rounds import tight_round
from meshing.hull.skin import CORNER, FIRST_CUT, ROUND, SEAM, UNSURE, Skin, directions
from meshing.hull.whole import Hull

_LETTERS = {Part.SHELL: "H", Part.DECK: "D", Part.TRANSOM: "T"}
BESIDE_MM = 40.0
"""A frame or a stringer this near a corner stiffens it."""
_MOST_ROUNDS = 4
_ROUGH_FIT_MM = 0.25


@dataclass(frozen=True, eq=False)
class Portion:
    """Some of a panel's plating."""

    area: float
    centre: Floats


@dataclass(frozen=True, eq=False)
class HullPanel:
    name: str
    part: Part
    plating: Skin
    whole: Portion
    wet: Portion | None
    dry: Portion | None
    """Its plating below the waterline and above it."""
    count: int
    """2 if it stands for its mirror image too."""
    plate: FittedPlate | None
    problem: str
    """Why there is no plate."""
    least_fold: float
    """Radians: of the corners that support it with no stiffener on them, or else π."""
    is_carried_over: bool
    """It runs on over a corner that is no support: a step, a rail or a fading chine."""
    has_knuckle: bool
    ends_on_a_rib: bool
    """It ends where plating branches off that is too low to support it."""
    ends_on_a_gap: bool
    """It ends where plating seems to be missing from the file."""


@dataclass(frozen=True, eq=False)
class Panelling:
    skin: Skin
    """The edges of cut n are marked `FIRST_CUT` + n."""
    pieces: Indices
    """Each triangle's piece of plating. On a half hull two pieces make one panel."""
    owners: Indices
    """Each triangle's panel, or -1 in a sliver that is not checked."""
    panels: tuple[HullPanel, ...]
    slivers: tuple[Sliver, ...]
    """Their `host` counts panels."""
    parts_cut: tuple[set[Part], ...]
    """For each cut, the parts of the hull that it runs over."""

    def mean_normal(self, panel: int) -> Floats:
        own = self.owners == panel
        return np.asarray(np.average(self.skin.normals[own], axis=0, weights=self.skin.areas[own]))

    def loose_ends(self, cut: int) -> Floats:
        """For each panel, the length over which a cut runs inside it and divides nothing."""
        skin = self.skin
        first, second = self.pieces[skin.pairs // 3]
        inside = skin.pairs[0, (first == second) & (first >= 0)]
        sides = inside[skin.marks.ravel()[inside] == FIRST_CUT + cut]
        return np.asarray(np.bincount(self.owners[sides // 3], skin.lengths[sides]), float)


def panelled(
    hull: Hull, cuts: Sequence[Cut], frames_x: Sequence[float], least_width: float = SLIVER_MM
) -> Panelling:
    """`frames_x` number the bays. A half hull gives the panels to port and on the centreline."""
    skin, parts_cut = hull.skin, []
    for number, cut in enumerate(cuts):
        skin, parts = with_cut(skin, cut, FIRST_CUT + number)
        parts_cut.append(parts)
    is_stiffened = partial(_is_on_a_cut, cuts)
    skin = carried_over(carried_on(skin), least_width, hull.hard_corner, is_stiffened)[0]
    skin = _split_at_keel(skin)
    skin = _split_at_rounds(skin, least_width, hull)
    skin, lines = carried_over(skin, least_width, hull.hard_corner, is_stiffened)
    labels, slivers = merged_pieces(skin, least_width)
    if labels.max() < 0:
        raise HullError(f"no panel is as wide as {least_width:g} mm. Check the unit.")
    pieces = [skin.subset(labels == label) for label in range(labels.max() + 1)]
    centres = np.array([_portion(piece).centre for piece in pieces])
    sides = [_side(piece, centre) for piece, centre in zip(pieces, centres, strict=True)]
    kept = [n for n, side in enumerate(sides) if not (hull.is_half and side == "S")]
    names = _names([pieces[n] for n in kept], [sides[n] for n in kept], frames_x, skin)
    kept = [kept[n] for n in names]

    panels = tuple(
        _panel(
            name.removesuffix("P" * hull.is_half),
            pieces[n],
            2 if hull.is_half and sides[n] != "C" else 1,
            [line for line in lines if line.label == n],
            is_stiffened,
        )
        for n, name in zip(kept, names.values(), strict=True)
    )
    numbers = np.full(len(pieces) + 1, -1)
    numbers[kept] = np.arange(len(kept))
    for n in set(range(len(pieces))) - set(kept):
        numbers[n] = np.linalg.norm(centres[kept] - centres[n] @ MIRROR, axis=1).argmin()
    listed = [
        replace(sliver, host=int(numbers[sliver.host]))
        for sliver in slivers
        if not (hull.is_half and sliver.centre[1] < -0.01)
    ]
    listed.sort(key=lambda sliver: tuple(sliver.centre.round()))
    return Panelling(skin, labels, numbers[labels], panels, tuple(listed), tuple(parts_cut))


def _split_at_keel(skin: Skin) -> Skin:
    """A step's riser or a tunnel joins the two sides past their keel, which still parts them."""
    pieces, (first, second) = smooth_pieces(skin), skin.pairs
    is_keel = (skin.marks.ravel()[first] == CORNER) & (pieces[first // 3] == pieces[second // 3])
    keel = first[is_keel & (np.abs(skin.along(first, 0.5)[:, 1]) < 1)]
    lengths, areas = (
        np.bincount(pieces[keel // 3], skin.lengths[keel]),
        np.bincount(pieces, skin.areas),
    )
    joined = np.flatnonzero(lengths > np.sqrt(areas[: len(lengths)]) / 4)
    for low, high in [skin.subset(pieces == number).bounds for number in joined]:
        cut = Cut(Plane(1, 0.0), near=partial(_is_within, low - 1, high + 1))
        skin = with_cut(skin, cut, CORNER)[0]
    return skin


def _is_within(low: Floats, high: Floats, points: Floats) -> Mask:
    return np.asarray(((low < points) & (points < high)).all(axis=1))


def _split_at_rounds(skin: Skin, least_width: float, hull: Hull) -> Skin:
    """Only plating that no one smooth surface fits: the rest is solved whole, round and all."""
    tried: set[tuple[float, ...]] = set()
    for _ in range(_MOST_ROUNDS):
        labels, cuts = merged_pieces(skin, least_width)[0], []
        for piece in (skin.subset(labels == label) for label in range(labels.max() + 1)):
            centre = _portion(piece).centre
            place, side = tuple(centre.round()), _side(piece, centre)
            if place in tried or (hull.is_half and side == "S"):
                continue
            tried.add(place)
            if found := tight_round(piece, hull.hard_corner):
                plate = attempt(plate_of, piece)[0]
                if not plate or plate.misfit.rms > _ROUGH_FIT_MM:
                    cuts += found if hull.is_half or side == "C" else found[:1]
        if not cuts:
            break
        for cut in cuts:
            skin = with_cut(skin, cut, ROUND)[0]
    return skin


def _is_on_a_cut(cuts: Sequence[Cut], points: Floats, along: Floats) -> Mask:
    """Whether a cut runs along each point of a line. One that only crosses it does not count."""
    found = np.zeros(len(points), dtype=bool)
    for cut in cuts:
        misses = [np.abs(cut.level(points + step * BESIDE_MM * along)) for step in (-2, 0, 2)]
        found |= (np.max(misses, axis=0) < BESIDE_MM) & cut.reaches(points)
    return found


def _portion(plating: Skin) -> Portion:
    area = float(plating.areas.sum())
    return Portion(area, plating.areas @ plating.centres / area)


def _side(plating: Skin, centre: Floats) -> str:
    starboard, port = plating.bounds[:, 1] * (-1, 1)
    if min(starboard, port) > 0.5 * max(starboard, port):
        return "C"
    return "P" if centre[1] > 0 else "S"


def _part(plating: Skin) -> Part:
    return Part(parts_of(directions(plating.areas @ plating.normals)[None])[0])


def _names(
    pieces: list[Skin], sides: list[str], frames_x: Sequence[float], skin: Skin
) -> dict[int, str]:
    """Names, in their order: the part, the bay from aft, the strake from the keel, the side.

    They depend on where a panel is, and so not on how the file is ordered or meshed.
    """
    rows = defaultdict(list)
    for number, piece in enumerate(pieces):
        part, (x, y, z) = _part(piece), _portion(piece).centre
        y = 0.0 if sides[number] == "C" else abs(y)
        bay = 0 if part is Part.TRANSOM else 1 + sum(frame < x for frame in frames_x)
        place = strake_place(part, y, z, skin.bounds[1, 2])
        rows[list(Part).index(part), bay].append((place, round(z), round(x), number))
    names: dict[int, str] = {}
    for (part_number, bay), row in sorted(rows.items()):
        stem = _LETTERS[list(Part)[part_number]] + (f"{bay:02}" if bay else "")
        numbers = [number for *_, number in sorted(row)]
        own = [sides[number] for number in numbers]
        listed = sorted(zip(strakes(own), own, numbers, strict=True))
        names |= {number: f"{stem}-{strake}{side}" for strake, side, number in listed}
    return names


def strake_place(part: Part, y: float, z: float, top: float) -> float:
    """Grows from the centreline. Seen from the top of the centre plane, the shell's does too."""
    return float(np.arctan2(y, top + 1.0 - z)) if part is Part.SHELL else round(y / 10)


def strakes(sides: Sequence[str]) -> Iterator[int]:
    """The numbers of things that are in order from the centreline, each side counted alone."""
    counts = {"P": 0, "S": 0}
    for side in sides:
        if side == "C":
            counts = dict.fromkeys(counts, max(counts.values()) + 1)
        else:
            counts[side] += 1
        yield counts.get(side, counts["P"])


def _panel(
    name: str, plating: Skin, count: int, lines: list[CornerLine], is_stiffened: IsStiffened
) -> HullPanel:
    parted = sliced(plating, Plane(2, 0.0))[0]
    is_wet = parted.centres[:, 2] <= 0.01
    wet, dry = (_portion(parted.subset(some)) if some.any() else None for some in (is_wet, ~is_wet))
    plate, problem = attempt(plate_of, plating)
    marks = plating.marks.ravel()
    folds = folds_of(plating, plating.pairs)
    # A mesher may turn a thin triangle over.
    knuckles = plating.pairs[0, (folds > LEAST_KNUCKLE) & (folds < np.pi - LEAST_KNUCKLE)]
    # An opening within the panel is no support, whatever lies round it.
    rim = max(rims_of(plating), key=lambda each: plating.lengths[each].sum(), default=marks[:0])
    gaps = rim[marks[rim] == UNSURE]
    gaps = gaps[~is_stiffened(plating.along(gaps, 0.5), directions(plating.chords[gaps]))]
    return HullPanel(
        name=name,
        part=_part(plating),
        plating=plating,
        whole=_portion(plating),
        wet=wet,
        dry=dry,
        count=count,
        plate=plate,
        problem=problem,
        least_fold=min((line.fold for line in lines if line.is_support), default=np.pi),
        is_carried_over=bool((marks == SEAM).any()),
        has_knuckle=bool(plating.lengths[knuckles].sum() > np.sqrt(plating.areas.sum()) / 4),
        ends_on_a_rib=not all(line.is_support for line in lines),
        ends_on_a_gap=bool(plating.lengths[gaps].sum() > BESIDE_MM),
    )


def attempt(model: Callable[[Skin], FittedPlate], plating: Skin) -> tuple[FittedPlate | None, str]:
    """The plate, or why there is none."""
    try:
        return model(plating), ""
    except HullError as error:
        return None, str(error)
    except (ValueError, ArithmeticError, IndexError, RuntimeError, GEOSException) as error:
        # Degenerate plating can upset any step of the geometry. The other panels must still run.
        return None, f"its shape could not be worked out ({error})"
