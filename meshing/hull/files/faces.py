"""What every reader of a hull file gives."""

from dataclasses import dataclass

from meshing.arrays import Floats
from meshing.hull.skin import Skin


@dataclass(frozen=True, eq=False)
class LostFace:
    """A face or an object that could not be meshed, in the axes and the unit of the skin."""

    bounds: Floats
    """(2, 3): its least and greatest x, y and z."""
    area: float
    """An estimate."""
    why: str


@dataclass(frozen=True)
class FileLayer:
    name: str
    objects: int
    is_read: bool


@dataclass(frozen=True, eq=False)
class Faces:
    """A file's faces in its own axes, not sewn."""

    skin: Skin
    is_in_mm: bool
    """False if the file states no unit, and its numbers are as written."""
    declared_mm: float | None = None
    """The length of the unit that it states, if that is plain."""
    lost: tuple[LostFace, ...] = ()
    layers: tuple[FileLayer, ...] = ()
