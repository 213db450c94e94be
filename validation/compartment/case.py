"""All that is needed to judge one compartment. It pickles, so that any worker can take it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from analytic.basis import DesignBasis
from analytic.plating import PlatingCase
from analytic.pressures import DesignPressure
from analytic.rules import Rule
from analytic.stiffeners import Stiffener
from meshing.arrays import Floats, Indices
from meshing.hull.network import Network
from meshing.hull.plates import FittedPlate
from meshing.model.compartment import HalfLine
from validation.case import PanelCase, Settings
from validation.grillage.patterns import Pattern, Patterned


@dataclass(frozen=True, eq=False)
class HullBay:
    """A panel's plating on one side of the boat, or across its centre plane."""

    name: str
    """The panel's, with P or S added if that stands for both sides."""
    panel: PanelCase
    pressure: DesignPressure
    cells: tuple[int, ...]
    plate: FittedPlate | None
    """The panel's own axes and surface."""
    fibre_angle_deg: float = 0.0
    """By which the panel's laminate has been turned."""
    original: int | None = None
    """For the starboard image of a half hull's panel, the number of the port bay."""

    @property
    def plating(self) -> PlatingCase:
        return self.panel.plating


@dataclass(frozen=True, eq=False)
class HullSpan:
    """A frame or a stringer from one crossing, corner or end to the next."""

    name: str
    lines: tuple[HalfLine, ...]
    """In order. Seen from inboard, an L's flange points to the left of their way."""
    stiffeners: tuple[Stiffener, ...]
    """The closed form's, with the rule's span: one for each laminate that it stands on."""
    pressure: DesignPressure
    bays: tuple[int, ...]
    """Those beside it."""
    length: float
    """Along the plating, from the middle of one crossing to that of the next."""
    shares_load: bool = False
    """True if a member of similar depth crosses it between its real supports."""
    beneath: tuple[PlatingCase, ...] = ()
    """The plating inside a top hat, if it is wide enough to matter beside the bays."""
    doubts: tuple[str, ...] = ()
    """Reasons, known before any solve, for which it cannot be passed without review."""
    closed_form_doubts: tuple[str, ...] = ()
    """Those that hold only if FEM has no result for it."""
    original: int | None = None
    """For the starboard image of a half hull's span, the number of the port span."""

    @property
    def stiffener(self) -> Stiffener:
        return self.stiffeners[0]


@dataclass(frozen=True, eq=False)
class CompartmentCase(Patterned):
    """Its parts are numbered with the bays first, and then the spans."""

    name: str
    network: Network
    bays: tuple[HullBay, ...]
    spans: tuple[HullSpan, ...]
    patterns: tuple[Pattern, ...]
    sheer: Floats
    """(n, 2): x and z along the top of the shell."""
    bulkhead_lines: frozenset[int] = frozenset()
    rigid_lines: frozenset[int] = frozenset()
    """Those of frames and stringers that have no profile."""
    rules: tuple[Rule, ...] = ()
    settings: Settings = field(default_factory=Settings)
    sheer_held: bool = False
    """True if a deck that the hull's file leaves out holds the sheer."""
    depths: Mapping[int, float] = field(default_factory=dict)
    """By line, the height of each member of the hull that has a profile."""

    @property
    def basis(self) -> DesignBasis:
        return self.bays[0].plating.basis

    @property
    def parts(self) -> tuple[HullBay | HullSpan, ...]:
        return (*self.bays, *self.spans)

    @cached_property
    def originals(self) -> Indices:
        """For each part, that of which it is the image, or else itself."""
        firsts = [0] * len(self.bays) + [len(self.bays)] * len(self.spans)
        pairs = enumerate(zip(self.parts, firsts, strict=True))
        return np.array(
            [n if x.original is None else first + x.original for n, (x, first) in pairs]
        )
