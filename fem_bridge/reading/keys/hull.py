"""`[hull]`: the file, where the boat lies in it, its supports and its laminates."""

from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from fem_bridge.reading.keys.base import Flag, Keys, LaminateName, Name, one_of, within
from fem_bridge.reading.keys.frames import FrameKeys, HullBulkheadKeys
from fem_bridge.reading.keys.overrides import OverrideKeys
from fem_bridge.reading.keys.stringers import Girth, Place, StringerKeys, listed

UNITS_MM = {"m": 1000.0, "cm": 10.0, "mm": 1.0, "in": 25.4, "ft": 304.8}

Direction = Annotated[str, one_of(("x", "y", "z", "+x", "+y", "+z", "-x", "-y", "-z"))]
Names = Annotated[list[Annotated[str, Field(min_length=1)]], BeforeValidator(listed)]


def _many(most: int = 300) -> Any:
    return Field(default_factory=list, max_length=most)


class ZoneLaminates(Keys):
    """The laminate of each zone."""

    bottom: LaminateName | None = None
    side: LaminateName | None = None
    deck: LaminateName | None = None
    transom: LaminateName | None = None
    """In place of those of the bottom and the side."""
    superstructure: LaminateName | None = None
    """For a cabin's walls, which take the deck's if it is left out."""
    bulkhead: LaminateName | None = None
    """A bulkhead without one is not checked."""


class MemberProfiles(Keys):
    """Names from [profiles], for the members that have none of their own."""

    frames: Name | None = None
    stringers: Name | None = None


class HullKeys(Keys):
    """A hull's surface, to be cut into panels. Positions are in the file's own axes, in metres."""

    file: Annotated[str, Field(min_length=1)]
    """IGES, STEP, Rhino 3dm, STL or OBJ, relative to the project file."""
    unit: Annotated[str, one_of(UNITS_MM)] | None = None
    """Of the file's numbers. If left out, the one that it declares or that fits [craft]."""
    scale: Annotated[float, within(1e-4, 1e4)] = 1.0
    """Multiplies the file's lengths. Positions in the project are those after scaling."""
    layers: Annotated[Names, Field(min_length=1)] | None = None
    """Those of a Rhino file that are read. If left out, all that are visible."""
    keep: Names = _many()
    """Parts of the file, such as "appendage 1", that are plating though they seem not to be."""
    leave_out: Names = _many()
    """Parts of the file, such as "plating 2", that are not plating."""
    bow: Direction | None = None
    """The file's axis that points forward, such as "-x". If left out, the finer end along x."""
    up: Direction = "+z"
    waterline_z_m: Place
    aft_waterline_x_m: Place | None = None
    """Measured on the hull if left out."""
    centreline_y_m: Place = 0.0
    frames_x_m: list[Place] = _many()
    """Frames, each all round the hull."""
    frames: list[FrameKeys] = _many(1000)
    """Frames, or stretches of them, with a profile of their own."""
    bulkheads_x_m: list[Place] = _many()
    """Bulkheads, which divide the hull into compartments. Each replaces a frame at its place."""
    bulkheads: list[HullBulkheadKeys] = _many()
    """Those with a type or a laminate of their own."""
    stringers_y_m: list[Place] = _many()
    """Buttock planes, on both sides."""
    stringers_z_m: list[Place] = _many()
    """Waterline planes."""
    stringers_girth: list[Girth] = _many()
    """Shares of the girth from the keel to the sheer."""
    stringers: list[StringerKeys] = _many()
    """Those given by points, or that cover only a part of the hull."""
    sheer_held: Flag = False
    """True if a deck that the file leaves out holds the sheer, and the ends of the frames."""
    natural_stiffeners: Flag = False
    """True takes the round bilges and keels that meet the 2019 criteria as supports."""
    hard_corner_deg: Annotated[float, within(5, 120)] | None = None
    """The least fold that is a support: 20 if left out."""
    sewing_mm: Annotated[float, within(0.001, 200)] | None = None
    """The widest gap between faces that is closed: 1/3000 of the length if left out."""
    sliver_mm: Annotated[float, within(1, 300)] = 40.0
    """Narrower plating is merged into its neighbour."""
    laminates: ZoneLaminates = Field(default_factory=ZoneLaminates)
    profiles: MemberProfiles = Field(default_factory=MemberProfiles)
    overrides: list[OverrideKeys] = _many(2000)
