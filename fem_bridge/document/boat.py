"""What holds for the whole boat: its input, its craft and its hull."""

from fem_bridge.document.record import ABSENT, Record

HULL_FILE = "hull.vtu"
HULL_DRAWING_FILE = "hull-panels.svg"


class InputFile(Record):
    """A file that was read."""

    file: str
    sha256: str


class InputRecord(Record):
    """One file's hash is the project's; that of several is the hash of their hashes."""

    file: str | None
    sha256: str
    files: tuple[InputFile, ...]
    assessed: InputFile = ABSENT
    """The mesh or the resultants that a user brought."""


class CraftWorking(Record):
    """What follows from the craft's keys."""

    k_DC: float
    design_speed_kn: float
    planing: bool


class CraftRecord(Record):
    """[craft], with its defaults filled in."""

    type: str
    category: str
    hull_length_m: float
    waterline_length_m: float
    loaded_mass_kg: float
    name: str
    canoe_draught_m: float | None
    freeboard_m: float | None
    chine_beam_m: float | None
    deadrise_deg: float | None
    speed_kn: float | None
    righting_lever_m: float | None
    load_line_length_m: float | None
    use: str
    k_dyn: float | None
    puncture_warning: bool
    working: CraftWorking


class BuildRecord(Record):
    """[build], with its defaults filled in."""

    process: str
    quality: str
    complex_surface: bool


class CurvatureTableRecord(Record):
    """The project's own table of k_C."""

    camber_b: tuple[float, ...]
    camber_l: tuple[float, ...]
    k_c: tuple[tuple[float, ...], ...]


class AnalysisRecord(Record):
    """[analysis], with its defaults filled in."""

    fem: bool
    criterion: str
    tolerance: float
    buckling_factor: float
    explanation_ratio: float
    k_c_table: CurvatureTableRecord | None


class BoatDescription(Record):
    """The project's own tables, as they were understood."""

    input: InputRecord
    craft: CraftRecord | None
    build: BuildRecord
    analysis: AnalysisRecord


class SliverRecord(Record):
    """Plating that is too narrow to be a panel."""

    x_m: float
    y_m: float
    z_m: float
    area_m2: float
    width_mm: float
    merged_into: str | None
    """Null if it is not checked."""


class FilePartRecord(Record):
    """A part of the hull's file, with its mirror image. Its ranges are in the file's axes."""

    name: str
    kind: str
    kept: bool
    """True if it is checked as plating."""
    area_m2: float
    x_m: tuple[float, ...]
    y_m: tuple[float, ...]
    z_m: tuple[float, ...]


class HullRecord(Record):
    """The surface that the panels were cut from, in the boat's axes."""

    file: str
    vtu: str
    drawing: str
    half: bool
    bow: str
    up: str
    length_m: float
    beam_m: float
    waterline_length_m: float
    draught_m: float = ABSENT
    displacement_kg: float = ABSENT
    """In sea water, without the parts that are left out."""
    parts: tuple[FilePartRecord, ...] = ABSENT
    area_m2: float
    frames_x_m: tuple[float, ...]
    stringers: tuple[str, ...]
    slivers: tuple[SliverRecord, ...]
    natural_stiffeners: tuple[str, ...]


class DropTestRecord(Record):
    """Whether Method 6 is open to the craft."""

    open: bool
    reason: str
