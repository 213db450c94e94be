"""What the commands other than `check` and `assess` print with --json."""

from fem_bridge.document.boat import BuildRecord, HullRecord
from fem_bridge.document.checks import RuleRecord
from fem_bridge.document.laminates import LaminateRecord
from fem_bridge.document.record import Record, Table


class LaminateListing(Record):
    edition: int
    build: BuildRecord
    laminates: Table[LaminateRecord]


class PanelListing(Record):
    format: int
    hull: HullRecord
    panels: tuple[Table[str | float], ...]
    """Rows of a panel table, which may hold any key of a panel."""
    warnings: tuple[str, ...]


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
