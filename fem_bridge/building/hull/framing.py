"""A hull's frames, stringers and bulkheads, measured and ready to be judged."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from fem_bridge.building.bulkheads import BulkheadCase
from fem_bridge.building.panels import Panel
from fem_bridge.document.members import StiffenerDescription
from meshing.arrays import Floats
from meshing.hull.network import Network
from validation.compartment.case import CompartmentCase, HullSpan


@dataclass(frozen=True, eq=False)
class FramedSpan:
    name: str
    case: HullSpan
    description: StiffenerDescription
    member: str
    """As "F3"."""
    label: str
    """As "frame x = 3.5 m"."""
    kind: Literal["frame", "stringer"]
    profile: str
    count: int
    """2 if it stands for its mirror image too."""
    points: Floats
    """(n, 3) on the plating's mid-surface, in the way of `case.lines`."""
    normals: Floats
    """(n, 3), inboard."""
    attached_width_mm: float
    mass_kg: float
    """Of one span's own walls and tabs, without the plating."""
    centre: Floats
    """Of that mass."""
    panels: tuple[str, ...]
    """Those beside it."""
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Compartment:
    name: str
    case: CompartmentCase
    x_m: tuple[float, float]
    """Its aft and its fore end, in the boat's axes."""
    bulkheads: tuple[str, ...]
    """Those that bound it."""
    panels: Mapping[int, Panel]
    """By the number of the bay. Mirror images are left out."""
    spans: Mapping[int, FramedSpan]
    """By the number of the span. Mirror images are left out."""


@dataclass(frozen=True, eq=False)
class HullBulkhead:
    """Without a laminate it has no `case` and no mass."""

    name: str
    x_m: float
    """In the boat's axes."""
    outline: Floats
    """(n, 3), closed: the last point is the first."""
    area_m2: float
    centre: Floats
    depth_m: float
    b_mm: float
    l_mm: float
    case: BulkheadCase | None
    mass_kg: float | None


@dataclass(frozen=True, eq=False)
class Framing:
    """Points are in millimetres, in the boat's axes."""

    network: Network
    compartments: tuple[Compartment, ...]
    """Aft first. There are none if no member has a profile."""
    bulkheads: tuple[HullBulkhead, ...]
    bare_members: tuple[str, ...]
    """The labels of the frames and stringers, or their stretches, that have no profile."""
