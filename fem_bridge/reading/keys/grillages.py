"""`[[grillages]]`."""

from collections import Counter
from typing import Annotated, Self, get_args

from pydantic import Field, model_validator

from analytic.stiffeners.profile import PanelAxis
from fem_bridge import limits
from fem_bridge.faults import quoted
from fem_bridge.reading.keys.base import (
    Angle,
    Flag,
    Keys,
    LaminateName,
    Length,
    Name,
    Whole,
    one_of,
    within,
)
from fem_bridge.reading.keys.edges import Edges
from fem_bridge.reading.keys.loads import LoadKeys
from fem_bridge.reading.keys.placement import PlacementKeys

_Axis = Annotated[PanelAxis, one_of(get_args(PanelAxis))]
_Side = Annotated[float, within(50, 50_000, "Give it in millimetres.")]


class GirderKeys(Keys):
    """A stiffener that runs from edge to edge of a grillage. Its ends take the edges' supports."""

    name: Name
    profile: Name
    """One of [profiles]."""
    along: _Axis
    """The side that it runs parallel to."""
    at_mm: Length
    """Of its middle, from the grillage's centre, along the surface."""


class GrillageKeys(PlacementKeys):
    """Plating with its stiffeners. x runs along b and y along l, from its centre."""

    name: Name
    laminate: LaminateName
    """The plating's: the name of a laminate, or a stack in notation."""
    b_mm: _Side
    l_mm: _Side
    stiffeners: Annotated[list[GirderKeys], Field(max_length=limits.STIFFENERS_PER_GRILLAGE)]
    camber_b_mm: Length = 0.0
    """The rise over b, positive towards the water."""
    camber_l_mm: Length = 0.0
    """The rise over l."""
    fibre_angle_deg: Angle = 0.0
    """Turns the plating's laminate from x towards y."""
    edges: Edges | None = None
    """Clamped if left out."""
    loads: list[LoadKeys] = Field(default_factory=list, max_length=limits.SHAPES_PER_PANEL)
    """They act with every load pattern."""
    forward: _Axis | None = None
    """The side along which positions grow forward, so that each part has its own x_m."""
    upward: _Axis | None = None
    """The side along which positions grow upward, so that each part has its own z_m."""
    thrust_held: Flag = False
    """True if the structure around the grillage takes the thrust of its own edges."""
    count: Annotated[Whole, Field(ge=0, le=10_000)] = 1
    """How many such grillages the craft has, for its total mass."""

    @model_validator(mode="after")
    def _is_unambiguous(self) -> Self:
        if self.forward and self.forward == self.upward:
            raise ValueError(f'forward and upward are both "{self.forward}". Change one.')
        if 0 < (self.bottom_share or 0) < 1:
            raise ValueError(
                "bottom_share would blend the bottom's pressure with the side's on every bay. "
                "Give the bottom and the side a grillage each, or set bottom_share = 1."
            )
        for name, uses in Counter(each.name for each in self.stiffeners).items():
            if uses > 1:
                raise ValueError(f"the stiffener's name {quoted(name)} is used twice. Rename one.")
        return self
