"""What the commands other than `check` and `assess` print, or print with --json."""

from fem_bridge.document.boat import BuildRecord, FilePartRecord, HullRecord
from fem_bridge.document.checks import RuleRecord
from fem_bridge.document.laminates import LaminateRecord
from fem_bridge.document.members import BulkheadPlace, SpanPlace, StiffenerDescription
from fem_bridge.document.record import ABSENT, Record, Table


class LaminateListing(Record):
    edition: int
    build: BuildRecord
    laminates: Table[LaminateRecord]


class SpanListing(StiffenerDescription):
    """A span of a hull's frame or stringer, as it was measured."""

    pressure_kpa: float
    count: int
    mass_kg: float
    hull: SpanPlace


class BulkheadListing(Record):
    """A hull's bulkhead, as it was measured. Without a laminate it has no mass."""

    name: str
    laminate: str | None
    depth_m: float
    b_mm: float
    l_mm: float
    mass_kg: float | None
    hull: BulkheadPlace


class PanelListing(Record):
    format: int
    hull: HullRecord
    panels: tuple[Table[str | float], ...]
    """Rows of a panel table, which may hold any key of a panel."""
    stiffeners: tuple[SpanListing, ...] = ABSENT
    bulkheads: tuple[BulkheadListing, ...] = ABSENT
    warnings: tuple[str, ...]


class Waterline(Record):
    z_m: float
    draught_m: float
    length_m: float
    displacement_kg: float


class HullSurvey(Record):
    """What `init --hull` measured. Places are in the file's axes, after scaling."""

    file: str
    declared_unit: str | None
    unit: str | None
    """In place of the one that the file declares."""
    scale: float
    bow: str
    is_bow_clear: bool
    up: str
    centreline_y_m: float
    sewing_mm: float | None
    half: bool
    x_m: tuple[float, ...]
    y_m: tuple[float, ...]
    z_m: tuple[float, ...]
    parts: tuple[FilePartRecord, ...]
    layers: tuple[str, ...]
    waterline: Waterline
    waterlines: tuple[Waterline, ...]
    freeboard_m: float
    girth_m: float
    has_chine: bool
    chine_beam_m: float
    deadrise_deg: float
    multihull: bool
    notes: tuple[str, ...]


class OmissionRecord(Record):
    topic: str
    consequence: str


class RuleListing(Record):
    rules: tuple[RuleRecord, ...]
    statuses: Table[str]
    not_covered: tuple[OmissionRecord, ...]


class FigureRecord(Record):
    quantity: str
    reference: float
    ours: float | None
    tolerance: float
    error: float | None
    met: bool


class BenchmarkRecord(Record):
    name: str
    title: str
    source: str
    met: bool
    problem: str | None
    figures: tuple[FigureRecord, ...]


class Verification(Record):
    version: str
    met: bool
    benchmarks: tuple[BenchmarkRecord, ...]
