"""Edge supports, and what each one holds."""

from dataclasses import dataclass, replace
from enum import Flag, StrEnum, auto
from functools import cached_property


class Held(Flag):
    """Motions of an edge, in the surface's own directions."""

    NOTHING = 0
    DEFLECTION = auto()
    ALONG = auto()
    ACROSS = auto()
    TWIST = auto()
    """Rotation that would slide one face along the edge relative to the other."""
    HINGE = auto()
    """Rotation about the edge."""


class EdgeKind(StrEnum):
    CLAMPED = "clamped"
    CLAMPED_SLIDING = "clamped-sliding"
    PINNED = "pinned"
    SIMPLE = "simple"
    FREE = "free"
    SYMMETRY = "symmetry"
    SPRING = "spring"


IN_PLANE = Held.ALONG | Held.ACROSS
_HINGED = Held.DEFLECTION | Held.TWIST
_HELD = {
    EdgeKind.CLAMPED: _HINGED | Held.HINGE | IN_PLANE,
    EdgeKind.CLAMPED_SLIDING: _HINGED | Held.HINGE,
    EdgeKind.PINNED: _HINGED | IN_PLANE,
    EdgeKind.SIMPLE: _HINGED | Held.ALONG,
    EdgeKind.FREE: Held.NOTHING,
    EdgeKind.SYMMETRY: Held.ACROSS | Held.HINGE,
    EdgeKind.SPRING: _HINGED | IN_PLANE,
}


@dataclass(frozen=True)
class Edge:
    """One side's support. A spring is a pinned edge with `rotational_stiffness`, N·mm/mm/rad."""

    kind: EdgeKind = EdgeKind.CLAMPED
    rotational_stiffness: float = 0.0
    released: Held = Held.NOTHING
    is_odd: bool = False
    """For a plane of symmetry: the field changes sign across it."""

    @cached_property
    def held(self) -> Held:
        return (~_HELD[self.kind] if self.is_odd else _HELD[self.kind]) & ~self.released

    def freed(self, motions: Held) -> "Edge":
        """The same edge without its hold on `motions`. A plane of symmetry stays one."""
        if self.kind is EdgeKind.SYMMETRY:
            return self
        return replace(self, released=self.released | motions)
