"""What every method returns: demands against capacities."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from math import inf

from analytic.rules import Rule

Working = Mapping[str, float | str]


@dataclass(frozen=True)
class Check:
    """`ply` counts from 1 at the wet face."""

    name: str
    clause: str
    demand: float
    capacity: float
    unit: str
    ply: int | None = None
    location: str = ""

    @property
    def compliance_factor(self) -> float:
        """Capacity over demand: infinite without demand, zero if the demand is not a number."""
        if self.demand > 0:
            return self.capacity / self.demand
        return inf if self.demand <= 0 else 0.0


@dataclass(frozen=True)
class Limit:
    """A check that bounds a margin, and what to tell the user if it is missed.

    Missing a binding one fails the member. Missing another is a doubt.
    """

    check: Check
    reason: str
    binding: bool = False

    @property
    def met(self) -> bool:
        return self.check.compliance_factor >= 1.0


@dataclass(frozen=True)
class MethodResult:
    """`working` holds the factors used, so that a report computes nothing."""

    applicable: bool = True
    reason: str | None = None
    checks: tuple[Check, ...] = ()
    working: Working = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    rules: tuple[Rule, ...] = ()
    doubts: tuple[str, ...] = ()
    """Why this method cannot pass the panel by itself."""
    reservations: tuple[Limit, ...] = field(default=(), repr=False)
    """Checks that are not the method's own, but which become its doubts once they are missed."""

    @classmethod
    def not_applicable(cls, reason: str) -> "MethodResult":
        return cls(applicable=False, reason=reason)

    @property
    def unreserved_doubts(self) -> tuple[str, ...]:
        """Those that are not the reason of a reservation, which a route holds as a limit."""
        reserved = {limit.reason for limit in self.reservations}
        return tuple(doubt for doubt in self.doubts if doubt not in reserved)

    @property
    def governing(self) -> Check | None:
        return min(self.checks, key=lambda check: check.compliance_factor, default=None)

    @property
    def compliance_factor(self) -> float | None:
        governing = self.governing
        return None if governing is None else governing.compliance_factor


@dataclass(frozen=True)
class Minimum:
    """A requirement that holds whatever the method. Missing a recommended one only warns."""

    check: Check
    binding: bool
    rules: tuple[Rule, ...] = ()

    @property
    def met(self) -> bool:
        return self.check.compliance_factor >= 1.0
