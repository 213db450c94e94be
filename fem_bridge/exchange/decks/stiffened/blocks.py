"""A stiffener's section as it is built, in rectangles of solid."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fem_bridge.exchange.decks.stiffened.layers import SolidLayer, wall_layer
from meshing.errors import TooLargeError
from meshing.model.grillage import Range
from validation.grillage.walls import ShellProfile

MOST_BRICKS = 400_000
SAME_FACE = 0.02
THICKEST = 10.0
"""mm. A sandwich needs bricks as small as a thick single skin's."""
EMPTY = -1


class SectionBlock(NamedTuple):
    """A rectangle of a stiffener's section. `offsets` are those at the plating, with no taper."""

    part: str
    offsets: Range
    heights: Range
    layer: SolidLayer


def section_blocks(shell: ShellProfile, axis: int) -> Iterator[SectionBlock]:
    """Their materials are in axes in which it runs along `axis`, and z is up."""
    profile, base, toe = shell.profile, shell.base, shell.walls.toe
    along, aside, up = np.eye(3)[[axis, 1 - axis, 2]]
    web, head, inside = wall_layer(profile.web), profile.height_mm, profile.base_width / 2
    webs = [(-base, -inside), (inside, base)] if profile.webs == 2 else [(-base, base)]
    for offsets, strip in zip(webs, shell.strips, strict=False):
        yield SectionBlock(
            "web", offsets, (0.0, head), web.standing(along, strip.normal @ [aside, up])
        )
    for offsets in ((-toe, -base), (base, toe)) if shell.tabbed else ():
        yield SectionBlock("tab", offsets, (0.0, web.thickness), web.standing(along, up))
    start = -base if profile.shape == "angle" else -profile.top_width / 2
    flange = cap = (start, start + profile.top_width)
    if profile.webs == 2:
        flange, cap = (-base, base), (-inside, inside)
    for part, offsets, laminate in (("flange", flange, profile.top), ("cap", cap, profile.cap)):
        if laminate:
            heights = head, (head := head + laminate.thickness)
            yield SectionBlock(part, offsets, heights, wall_layer(laminate).standing(along, up))


def merged(parts: list[tuple[str, SolidLayer]]) -> SolidLayer:
    """Where two stiffeners cross, their walls merge, and caps run through whole."""
    shares = [1.0 if part == "cap" else 1 / len(parts) for part, _ in parts]
    return replace(
        parts[0][1],
        name=", crossing ".join(f"{part} of {layer.name}" for part, layer in parts),
        stiffness=np.tensordot(shares, [layer.stiffness for _, layer in parts], 1),
        density=float(np.dot(shares, [layer.density for _, layer in parts])),
    )


def refuse_too_many(bricks: int) -> None:
    if bricks > MOST_BRICKS:
        raise TooLargeError(f"it needs {bricks:,} bricks, and the limit is {MOST_BRICKS:,}")
