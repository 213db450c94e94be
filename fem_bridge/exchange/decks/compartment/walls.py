"""The members' walls as bricks, which stand on the plating's pieces at one list of levels."""

from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fem_bridge.exchange.decks.compartment.cutting import CutPlating, divisions
from fem_bridge.exchange.decks.grillage.lattice import with_middles
from fem_bridge.exchange.decks.stiffened.blocks import (
    EMPTY,
    SAME_FACE,
    merged,
    section_blocks,
)
from fem_bridge.exchange.decks.stiffened.layers import SolidLayer
from fem_bridge.exchange.decks.stiffened.pieces import corner_shares, interpolated
from meshing.arrays import Floats, Indices, unit
from meshing.mesher.folding import SAME_LINE
from meshing.model.compartment import CompartmentModel, HalfLine
from meshing.model.grillage import Walls
from validation.compartment.modelling import Modelling
from validation.grillage.walls import ShellProfile

_CROSSING_PREVAILS = 1e6


def at_real_faces(modelling: Modelling) -> CompartmentModel:
    """The same model, whose mesh follows the faces of the webs, the tabs and the flanges."""

    def faced(shell: ShellProfile) -> Walls:
        faces = np.sort([x for block in section_blocks(shell, 0) for x in block.offsets])
        walls, faces = shell.walls, faces[np.diff(faces, prepend=-np.inf) > SAME_LINE]
        height = walls.top.level if walls.top else walls.height
        return Walls(walls.web, tuple(faces.tolist()), height, walls.toe)

    curves = dict(modelling.model.curves)
    for line, curve in curves.items():
        if curve.stretch:
            left, right = (faced(modelling.shells[HalfLine(line, way)]) for way in (True, False))
            curves[line] = replace(curve, stretch=replace(curve.stretch, walls=(left, right)))
    return replace(modelling.model, curves=curves)


def leaning(shell: ShellProfile, offsets: Floats, heights: Floats) -> Floats:
    """How far sideways a top hat's taper moves all that stands within it."""
    profile = shell.profile
    lean = (profile.top_width - profile.base_width) / 2 * (profile.webs == 2)
    knots = [0.0, profile.base_width / 2, shell.base, shell.walls.toe + 2 * SAME_LINE]
    shares = np.sign(offsets) * np.interp(np.abs(offsets), knots, [0, 1, 1, 0])
    return np.asarray(lean * shares * np.minimum(heights / profile.height_mm, 1.0))


class SolidBand(NamedTuple):
    """The pieces along one side of a rib's line. All but `axes` is at their nodes."""

    shell: ShellProfile
    pieces: Indices
    posts: Indices
    """The plating's nodes; or numbers of the line's own, where its walls join no others."""
    stations: Floats
    offsets: Floats
    ups: Floats
    axes: Floats
    """(pieces, 2, 3): along the rib, and to its left."""


class SolidWalls:
    """Their nodes lie on posts that rise from the dry face, and eight posts make a stand.

    A stand carries two ribs at most. At a fold too sharp to mitre, each rib has its own.
    """

    def __init__(self, plating: CutPlating, fineness: float) -> None:
        self._plating = plating
        self.strips = {half: self._strip(half) for half in plating.mesh.tracks}
        self._number_stands()
        shells = {id(strip.shell): strip.shell for strip in self.strips.values()}
        self.blocks = {key: list(section_blocks(shell, 0)) for key, shell in shells.items()}
        faces = np.sort([0.0, *(z for own in self.blocks.values() for x in own for z in x.heights)])
        faces = faces[np.diff(faces, prepend=-np.inf) > SAME_FACE]
        thinnest = min((x.profile.web.thickness for x in shells.values()), default=1.0)
        counts = divisions(np.diff(faces), np.array(thinnest), fineness)
        between = zip(pairwise(faces), counts, strict=True)
        self.levels: Floats = np.concatenate(
            [[0.0], *(np.linspace(*ends, count + 1)[1:] for ends, count in between)]
        )

    def _number_stands(self) -> None:
        elements, strips = self._plating.elements, self.strips.values()
        count, posts = elements.max() + 1, [elements, *(strip.posts for strip in strips)]
        names, numbers = np.unique(np.vstack(posts), return_inverse=True)
        self.feet: Indices = names % count
        """The plating's node under each post."""
        self.stands, first, own = np.unique(
            numbers.reshape(-1, elements.shape[1]), axis=0, return_index=True, return_inverse=True
        )
        self.pieces: Indices = np.concatenate(
            [np.arange(len(elements)), *(x.pieces for x in strips)]
        )[first]
        """That under each stand."""
        _, *by_strip, _ = np.split(own.ravel(), np.cumsum([len(each) for each in posts]))
        self._placed = list(zip(strips, by_strip, strict=True))

    def _strip(self, half: HalfLine) -> SolidBand:
        mesh, pieces = self._plating.mesh, self._plating.pieces
        track, curve = mesh.tracks[half], mesh.model.curves[half.line]
        assert track.rise and curve.stretch
        rows = track.rows(pieces.parents)
        own = np.flatnonzero(rows >= 0)
        known = np.dstack([track.stations, track.offsets, track.rise[1]])
        found = interpolated(known, rows[own], pieces.nodes[own])
        stations, offsets, ups = found[..., 0], found[..., 1], found[..., 2:]
        middles = (stations.mean(axis=1) - curve.stretch.start).clip(0, curve.length)
        along = mesh.model.walk(HalfLine(half.line, curve.stretch.forward), middles)[1]
        axes = np.stack([along, unit(np.cross(ups.mean(axis=1), along))], axis=1)
        is_fast = ~np.isin(mesh.plating.quads[pieces.parents[own]], track.loose[1])
        is_loose = (corner_shares(pieces.nodes[own]) @ is_fast[..., None])[..., 0] < 1e-9
        elements = self._plating.elements
        posts = elements[own] + is_loose * (half.line + 1) * (elements.max() + 1)
        return SolidBand(
            self._plating.modelling.shells[half], own, posts, stations, offsets, ups, axes
        )

    @cached_property
    def rises(self) -> Floats:
        """(posts, levels and their middles, 3): from the dry face."""
        stands, heights = self.stands, with_middles(self.levels)
        ups, leans = np.zeros((len(self.feet), 3)), np.zeros((len(self.feet), len(heights), 3))
        ribs = np.zeros(len(stands))
        for _, own in self._placed:
            ribs[own] += 1
        # A post on the rim of a crossing leans with both ribs, though a stand beside it knows one.
        weights = _CROSSING_PREVAILS ** (ribs - 2)
        for strip, own in self._placed:
            np.add.at(ups, stands[own], (weights[own] / ribs[own])[:, None, None] * strip.ups)
            aside = weights[own, None, None] * leaning(
                strip.shell, strip.offsets[..., None], heights
            )
            np.add.at(leans, stands[own], aside[..., None] * strip.axes[:, None, None, 1])
        sums = np.bincount(stands.ravel(), weights.repeat(8))[:, None, None]
        leans /= sums
        leans[stands[:, 4:]] = (leans[stands[:, :4]] + leans[stands[:, [1, 2, 3, 0]]]) / 2
        return np.asarray(heights[:, None] * ups[:, None] / sums + leans)

    def filled(self) -> tuple[Indices, Indices, Floats, list[SolidLayer], Indices]:
        """Each brick's stand, storey and axes; the materials, and each brick's."""
        count, heights = len(self.stands), with_middles(self.levels)[1::2]
        owners = np.full((count, len(heights), 2), EMPTY)
        axes, ribs = np.zeros((count, 2, 2, 3)), np.zeros(count, dtype=np.intp)
        parts = [(key, block) for key, own in self.blocks.items() for block in own]
        for strip, own in self._placed:
            slots, offsets = ribs[own], strip.offsets.mean(axis=1)
            axes[own, slots] = strip.axes
            ribs[own] += 1
            for number, (key, block) in enumerate(parts):
                if key == id(strip.shell):
                    (left, right), (foot, head) = block.offsets, block.heights
                    rows = np.flatnonzero((left < offsets) & (offsets < right))[:, None]
                    storeys = np.flatnonzero((foot < heights) & (heights < head))
                    owners[own[rows], storeys, slots[rows]] = number
        stands, storeys = np.nonzero((owners != EMPTY).any(axis=2))
        owners, axes = owners[stands, storeys], axes[stands]
        is_second = owners[:, 0] == EMPTY
        owners[is_second], axes[is_second] = owners[is_second, ::-1], axes[is_second, ::-1]
        along, across = (axes[:, 0] @ axes[:, 1, 0, :, None])[..., 0].T
        angles = np.rint(np.degrees(np.arctan2(across, along))) * (owners[:, 1] != EMPTY)
        kinds = np.column_stack([owners, angles.astype(np.intp)])
        kinds, numbers = np.unique(kinds, axis=0, return_inverse=True)
        materials = []
        for first, second, angle in kinds.tolist():
            zero = np.array([np.cos(np.radians(angle)), np.sin(np.radians(angle)), 0.0])
            both = [(parts[first][1].part, parts[first][1].layer)]
            if second != EMPTY:
                block = parts[second][1]
                both.append((block.part, block.layer.standing(zero, np.eye(3)[2])))
            materials.append(merged(both))
        return stands, storeys, axes[:, 0], materials, numbers.ravel()
