"""A panel that runs round the hull from bottom to side, each of which carries its own load."""

from analytic.basis import DesignBasis
from analytic.laminates import Laminate
from analytic.plating import PlatingCase, enhanced
from fem_bridge.building.context import Context
from fem_bridge.faults import AlreadyReported
from fem_bridge.reading.keys.hull import ZoneLaminates
from meshing.hull.panelling import Portion
from meshing.hull.plates import FittedPlate
from meshing.hull.zones import Zoning

_WRAPPED = 1.1
"""Girth over chord."""
_LEAST_PART = 0.4
"""Of the square of the panel's width."""


def stands_alone(plate: FittedPlate | None, part: Portion | None) -> bool:
    """Whether that part is too large to be averaged with the rest, as a mere margin may be."""
    if not (plate and part):
        return False
    sides = plate.measures.short, plate.measures.long
    wraps = any(side.girth > _WRAPPED * side.chord for side in sides)
    is_large = part.area > _LEAST_PART * sides[0].girth ** 2
    return is_large and (wraps or plate.ignored_cambers is not None)


def weaker_laminate(
    plate: FittedPlate | None, zoning: Zoning, own: str, names: ZoneLaminates, context: Context
) -> str:
    """The other zone's, if that has a part which stands alone and is the weaker. Else `own`."""
    is_bottom = zoning.zone == "bottom"
    other, part = (names.side, zoning.side) if is_bottom else (names.bottom, zoning.bottom)
    if not (plate and other and zoning.bottom and zoning.side and stands_alone(plate, part)):
        return own
    try:
        laminates = {name: context.library.laminate(name) for name in (own, other)}
        return min(laminates, key=lambda name: _strength(plate, laminates[name], context.basis))
    except (ValueError, AlreadyReported):
        # A faulty laminate is reported where a panel is made of it.
        return own


def _strength(plate: FittedPlate, laminate: Laminate, basis: DesignBasis) -> float:
    measures = plate.measures
    sides = (measures.short.girth, measures.long.girth)[:: 1 if measures.short_runs_along_x else -1]
    return enhanced(PlatingCase(laminate, basis, sides[0], sides[1], 1.0)).compliance_factor or 0.0
