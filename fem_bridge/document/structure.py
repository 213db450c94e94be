"""A hull's structure as a whole: its compartments and its mass."""

from typing import Literal

from fem_bridge.document.checks import Point
from fem_bridge.document.methods import RefinementRecord
from fem_bridge.document.parts import BucklingRecord
from fem_bridge.document.record import Record

MassGroup = Literal["plating", "members", "bulkheads", "total"]


class CompartmentRecord(Record):
    """A length of hull whose plating, frames and stringers are solved together.

    Its bays and spans hold the verdicts. The figures of its solve are null if it is not solved.
    """

    name: str
    x_m: Point
    """Its aft end and its fore end."""
    bulkheads: tuple[str, ...]
    """Those that bound it."""
    panels: tuple[str, ...]
    stiffeners: tuple[str, ...]
    solved: bool
    reason: str | None
    """Why it is not solved."""
    assumptions: tuple[str, ...]
    """Where its model is held, and what stands in for missing plating."""
    dofs: int | None
    error_estimate: float | None
    tolerance: float | None
    """The estimate under which it counts as converged."""
    converged: bool | None
    equilibrium_error: float | None
    max_deflection_mm: float | None
    buckling_factor: float | None
    """Null too if buckling is out of sight."""
    buckling: BucklingRecord | None
    refinements: tuple[RefinementRecord, ...]
    mirrored: bool | None
    """True if the port side's results stand for both, as the structure is symmetric."""
    patterns: tuple[str, ...]
    """The names of the ways in which it is loaded. The first loads every bay."""


class MassRecord(Record):
    """Both sides of the hull, without typed members. The centre is null if there is no mass."""

    group: MassGroup
    mass_kg: float
    x_m: float | None
    """The centre of gravity, in the boat's axes."""
    y_m: float | None
    z_m: float | None
