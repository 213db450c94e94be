"""The hull afloat: its draught, its waterline and what it displaces."""

from dataclasses import dataclass

from scipy.optimize import brentq

from meshing.hull.cutting import Plane, sliced
from meshing.hull.lines import plane_points
from meshing.hull.skin import Skin

SEA_WATER_KG_MM3 = 1025e-9
_OPEN_KEEL = 1.2


@dataclass(frozen=True)
class Flotation:
    """In the boat's axes and mm. A waterline that misses the hull has no length."""

    height: float
    draught: float
    aft: float
    fore: float
    displacement_kg: float

    @property
    def length(self) -> float:
        return self.fore - self.aft


def afloat(skin: Skin, height: float = 0.0) -> Flotation:
    x = plane_points(skin, Plane(2, height))[:, 0]
    aft, fore = (float(x.min()), float(x.max())) if len(x) else (0.0, 0.0)
    return Flotation(height, height - skin.bounds[0, 2], aft, fore, _displacement(skin, height))


def afloat_with(skin: Skin, mass_kg: float) -> Flotation | None:
    """At level trim. None if it would sink."""
    keel, top = skin.bounds[:, 2]
    if not _displacement(skin, top) > mass_kg:
        return None
    height = brentq(lambda at: _displacement(skin, at) - mass_kg, keel - 1, top, xtol=0.1)
    return afloat(skin, height)


def _displacement(skin: Skin, height: float) -> float:
    parted = sliced(skin, Plane(2, height))[0]
    wet = parted.subset(parted.centres[:, 2] < height)
    if not len(wet):
        return 0.0
    _, across, upright = wet.areas @ ((wet.centres - (0, 0, height)) * wet.normals)
    # Summed across the boat it needs no closed keel, but counts untrimmed edges at a chine twice.
    return SEA_WATER_KG_MM3 * float(across if upright < across < _OPEN_KEEL * upright else upright)
