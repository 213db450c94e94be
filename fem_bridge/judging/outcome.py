"""What the job of a member that FEM solves gives back."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Generic, TypeVar

from fem_bridge.document.grillages import GrillageRecord
from fem_bridge.document.members import StiffenerRecord
from fem_bridge.document.panels import PanelRecord
from fem_bridge.document.structure import CompartmentRecord
from fem_bridge.faults import described
from fem_bridge.judging.referral import ReferredBay

Plated = TypeVar("Plated", bound=PanelRecord | GrillageRecord, covariant=True)


@dataclass(frozen=True)
class Outcome(Generic[Plated]):
    record: Plated
    field: bytes | None = None


@dataclass(frozen=True)
class CompartmentOutcome:
    record: CompartmentRecord
    bays: tuple[Outcome[PanelRecord], ...]
    referred: tuple[ReferredBay, ...]
    spans: tuple[StiffenerRecord, ...]


@contextmanager
def beside_the_verdict(what: str, warnings: list[str]) -> Iterator[None]:
    """An addition that breaks down costs a warning, never the member's numbers."""
    try:
        yield
    except Exception as error:
        warnings.append(f"There is no {what}: {described(error)}")
