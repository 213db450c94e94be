"""A panel's further loads, in N, mm and MPa."""

from fem_bridge.reading.keys import loads
from meshing.model.loads import InPlane, LineLoad, Load, Patch, Pressure
from meshing.model.shapes import Outline

_MPA_PER_KPA = 1e-3
_MM_PER_M = 1e3


def load_of(keys: loads.LoadKeys, panel: Outline) -> Load:
    match keys:
        case loads.HydrostaticLoad():
            scale, centre = _MPA_PER_KPA / _MM_PER_M, panel.polygon.centroid
            gradient = (keys.gradient_x_kpa_m * scale, keys.gradient_y_kpa_m * scale)
            return Pressure(0.0, gradient, (centre.x, centre.y))
        case loads.PatchLoad():
            outline = keys.outline()
            if keys.pressure_kpa:
                return Patch(outline, keys.pressure_kpa * _MPA_PER_KPA)
            if outline.polygon.area == 0:
                raise ValueError("a patch has no area. List its corners in order round it.")
            return Patch(outline, (keys.force_n or 0.0) / outline.polygon.area)
        case loads.StraightLineLoad():
            return LineLoad(keys.from_mm, keys.to_mm, keys.force_n_mm)
        case loads.InPlaneLoad():
            return InPlane(keys.n_b_n_mm, keys.n_l_n_mm, keys.n_bl_n_mm)
