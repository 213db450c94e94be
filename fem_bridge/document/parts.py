"""What is found of a bay or a span where plating and stiffeners are solved together."""

from fem_bridge.document.checks import CheckRecord
from fem_bridge.document.methods import MethodRecord
from fem_bridge.document.record import ABSENT, Record


class PartFemRecord(MethodRecord):
    """Method 5 for a bay or a span. Its own keys are there only if the model was solved."""

    pattern: str = ABSENT
    """The one under which its stresses are worst."""
    error_estimate: float | None = ABSENT
    limits: tuple[CheckRecord, ...] = ABSENT
    """What else bounds its margin. Missing one of these needs review, and is no fail."""
    sliding: CheckRecord | None = ABSENT
    """Its worst check with the grillage's edges free to slide, where that was solved."""
    doubts: tuple[str, ...] = ABSENT


class SpanMethods(Record):
    """A span as a beam of plies with fixed ends, and by FEM."""

    enhanced: MethodRecord
    fem: PartFemRecord


class SpanStationRecord(Record):
    """A stiffener's own section, without its plating."""

    at_mm: float
    deflection_mm: float
    top_stress_mpa: float
    """The axial stress at its top, linearised over its height."""
    top_min_side_mpa: float
    """The same at the top's corner of lower x or y, with sideways bending."""
    top_max_side_mpa: float
    axial_force_n: float
    shear_force_n: float


class JointRecord(Record):
    """The sandwich where it runs over the stiffener. It advises, and does not bind."""

    readings: tuple[CheckRecord, ...]
    """The dry skin, the wet skin and the core, against their design stresses."""
    skin_stress_ratio: float | None
    """The skins' worst stress by the slice, over that by shell theory."""


class BucklingRecord(Record):
    """The lowest mode under any pattern."""

    kind: str
    pattern: str
    parts: tuple[str, ...]
    """The bays and spans that it moves."""
