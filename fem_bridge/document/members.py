"""The members that are not plating."""

from typing import Literal

from fem_bridge.document.checks import CheckRecord, JudgedMember, MemberRecord, Point, Working
from fem_bridge.document.methods import ComparisonRecord
from fem_bridge.document.panels import MinimumRecord
from fem_bridge.document.parts import JointRecord, SpanMethods, SpanStationRecord
from fem_bridge.document.record import ABSENT, Record, Table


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


class SpanPlace(Record):
    """Where a span of a frame or a stringer lies on the hull, in the boat's axes."""

    member: str
    """The name of the whole frame or stringer."""
    label: str
    kind: Literal["frame", "stringer"]
    profile: str
    compartment: str
    mirrored: bool
    length_mm: float
    """Along the plating, from the middle of one crossing to that of the next."""
    attached_width_mm: float
    centre_mm: Point
    """Of its mass."""
    line_mm: tuple[Point, ...]
    """A few points along it, on the plating's mid-surface."""
    panels: tuple[str, ...]
    """Those beside it."""


class StiffenerRecord(StiffenerDescription, ClosedFormMember):
    """A frame, stringer, girder or beam. Only a span of a hull has `hull` and the keys after it.

    A span's `checks` and `working` are those of the closed form, whichever method decides.
    """

    sizing: SpanAdvice | None
    mass_kg_m: float
    section: tuple[SectionPart, ...]
    assumptions: tuple[str, ...] = ABSENT
    """What its check takes for granted of its ends and their supports."""
    hull: SpanPlace = ABSENT
    count: int = ABSENT
    """2 if it stands for its mirror image too."""
    mass_kg: float = ABSENT
    """Of one, without plating."""
    method: str = ABSENT
    """The one that decides."""
    route: str = ABSENT
    methods: SpanMethods = ABSENT
    minima: tuple[MinimumRecord, ...] = ABSENT
    comparison: ComparisonRecord = ABSENT
    stations: Table[SpanStationRecord] = ABSENT
    """start, middle and end, under the pattern that loads every bay. Empty without FEM."""
    joint: JointRecord | None = ABSENT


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


class BulkheadPlace(Record):
    """Where a bulkhead that was measured from the hull lies, in the boat's axes."""

    x_m: float
    area_m2: float
    centre_mm: Point


class BulkheadRecord(BulkheadDescription, ClosedFormMember):
    """A bulkhead, or a wall of a tank. Only one of a hull has a place and a mass."""

    hull: BulkheadPlace = ABSENT
    mass_kg: float = ABSENT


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
