"""From the numbers in a hull's file to the boat's millimetres."""

from analytic.craft import Craft
from fem_bridge.reading.keys.hull import UNITS_MM
from meshing.arrays import Floats
from meshing.hull.errors import HullError
from meshing.hull.files.faces import Faces

_SAME_BOAT = 1.5
"""A file this many times longer or shorter than [craft] says is refused."""
_ANY_BOAT_M = (1.0, 60.0)
_SAME_LENGTH = 0.1


def unit_factors(faces: Faces) -> dict[str, float]:
    """For each unit that the file's numbers could be in, what takes its faces to mm."""
    as_written = faces.declared_mm if faces.is_in_mm else 1.0
    return {name: size / as_written for name, size in UNITS_MM.items()} if as_written else {}


def factor_to_mm(
    faces: Faces, extents: Floats, unit: str | None, scale: float, craft: Craft | None
) -> float:
    """`extents` are the hull's along, across and up, in the numbers of `faces`."""
    factors = {name: scale * factor for name, factor in unit_factors(faces).items()}
    if unit and not factors:
        raise HullError("the file's own unit is not plain, so unit cannot replace it. Remove unit.")
    low, high = _ANY_BOAT_M
    if craft:
        low, high = craft.hull_length_m / _SAME_BOAT, craft.hull_length_m * _SAME_BOAT
    fitting = [name for name, each in factors.items() if low <= extents[0] * each / 1000 <= high]
    if unit or faces.is_in_mm:
        factor = factors[unit] if unit else scale
    elif craft:
        longest = [name for name, each in factors.items() if low <= max(extents) * each / 1000]
        factor = factors[(fitting or longest[-1:] or ["m"])[0]]
    else:
        raise HullError('the file states no unit. Add unit = "m", or "mm", "in" or "ft".')
    length, across, up = extents * factor / 1000
    if craft and max(across, up) > length and low <= max(across, up) <= high:
        raise HullError(
            f"the hull is {length:.4g} m long, {across:.4g} m wide and {up:.4g} m high. "
            "Set bow and up to the file's axes."
        )
    if low <= length <= high:
        return factor
    expected, cure = "no boat is", "Check unit, scale and bow, and the file."
    if craft:
        expected = f"[craft] has hull_length_m = {craft.hull_length_m:g}"
        wanted = 1000 * craft.hull_length_m / extents[0]
        fitting = [name for name in fitting if abs(factors[name] / wanted - 1) < _SAME_LENGTH]
        if length > 0 and max(across, up) <= length and (unit or faces.is_in_mm):
            cure = f"For a model or a parent hull, set scale = {scale * wanted / factor:.4g}."
        elif not fitting:
            cure = "Give the file's unit, and a scale if it is a model or a parent hull."
    cure = f'Set unit = "{fitting[0]}".' if fitting else cure
    raise HullError(f"the hull in the file is {length:.4g} m long, and {expected}. {cure}")
