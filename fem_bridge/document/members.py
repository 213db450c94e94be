"""The members that are checked in closed form alone."""

from fem_bridge.document.checks import CheckRecord, JudgedMember, MemberRecord, Point, Working
from fem_bridge.document.record import ABSENT, Record


class ClosedFormMember(JudgedMember):
    """A member on which every check binds."""

    checks: tuple[CheckRecord, ...]
    working: Working


class StiffenerDescription(Record):
    """A stiffener's keys, as they were understood."""

    name: str
    shape: str
    zone: str | None
    x_m: float | None
    z_m: float | None
    span_mm: float
    spacing_mm: float
    camber_mm: float
    ends: str
    height_mm: float
    width_mm: float | None
    web: str
    flange: str | None
    cap: str | None
    plating: str | None
    floating: bool
    loaded_side: str


class SpanAdvice(Record):
    """The span at which a failing stiffener passes, if any does."""

    span_mm: float | None
    summary: str


class SectionPart(Record):
    """One part of a stiffener's cross-section."""

    part: str
    outline_mm: tuple[Point, ...]


class StiffenerRecord(StiffenerDescription, ClosedFormMember):
    """A frame, stringer, girder or beam."""

    sizing: SpanAdvice | None
    mass_kg_m: float
    section: tuple[SectionPart, ...]
    assumptions: tuple[str, ...] = ABSENT
    """What its check as a beam takes for granted of its ends and their supports."""


class BulkheadDescription(Record):
    """A bulkhead's keys, as they were understood."""

    name: str
    type: str
    laminate: str
    depth_m: float
    b_mm: float | None
    l_mm: float | None
    thickness_mm: float
    mass_kg_m2: float


class BulkheadRecord(BulkheadDescription, ClosedFormMember):
    """A bulkhead, or a wall of a tank."""


class NaturalStiffenerRecord(MemberRecord):
    """Whether a round part of the hull may count as a support."""

    type: str
    radius_mm: float
    chord_mm: float
    diagonal_mm: float | None
    qualifies: bool
    reason: str
    working: Working


class RsValue(Record):
    """A quantity of an RS formula."""

    name: str
    value: float | str
    unit: str


class RsFormulaRecord(MemberRecord):
    """A formula of the Russian Maritime Register. It decides nothing."""

    formula: str
    title: str
    clause: str
    inputs: tuple[RsValue, ...]
    outputs: tuple[RsValue, ...]
    working: tuple[RsValue, ...]
    note: str
