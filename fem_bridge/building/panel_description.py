"""What the result document says of a panel before any method is run."""

import numpy as np
import shapely

from analytic.pressures import DesignPressure
from fem_bridge.document import panels
from fem_bridge.document.checks import PressureRecord
from fem_bridge.document.record import amended, recorded
from fem_bridge.reading.keys.panels import PanelKeys
from fem_bridge.reading.keys.shapes import OutlineKeys
from meshing.model.shapes import Shape
from validation.case import PanelCase

_SAMPLES = 24
_M2_PER_MM2 = 1e-6


def describe(keys: PanelKeys, case: PanelCase, pressure: DesignPressure) -> panels.PanelDescription:
    plating, shape = case.plating, case.shape
    scale = _stretch(shape) * _M2_PER_MM2
    given = keys.given(*OutlineKeys.model_fields, "camber_b_mm", "camber_l_mm")
    return panels.PanelDescription(
        zone=keys.zone,
        laminate=plating.laminate.name,
        fibre_angle_deg=keys.fibre_angle_deg,
        pressure_kpa=pressure.pressure_kpa,
        pressure=recorded(PressureRecord, pressure),
        thickness_mm=plating.laminate.thickness,
        mass_kg_m2=plating.laminate.mass_kg_m2,
        mass_kg=scale * _plan_mass(case),
        count=1 if keys.count is None else keys.count,
        geometry=recorded(
            panels.GeometryRecord,
            plating,
            area_m2=scale * shape.outline.polygon.area,
            x_m=keys.x_m,
            z_m=keys.z_m,
            equivalent=not shape.outline.is_upright_rectangle,
        ),
        shape=panels.ShapeRecord(**{key: getattr(keys, key) for key in given}),
        edges=tuple(edge.kind for edge in case.edges),
        rotational_stiffness_n_rad=tuple(edge.rotational_stiffness for edge in case.edges),
        holes=tuple(panels.HoleRecord(**hole.stated()) for hole in keys.holes),
        regions=tuple(
            amended(panels.RegionRecord(**region.stated()), laminate=laminate.name)
            for region, laminate in zip(keys.regions, case.regions, strict=True)
        ),
        loads=tuple(panels.LoadRecord(**load.stated()) for load in keys.loads),
        options=recorded(panels.PanelOptions, keys),
    )


def _plan_mass(case: PanelCase) -> float:
    """kg/m² times mm² of plan."""
    own, shape = case.plating.laminate.mass_kg_m2, case.shape
    plating = shapely.make_valid(shape.material) if shape.holes else shape.outline.polygon
    return own * plating.area + sum(
        (laminate.mass_kg_m2 - own) * plating.intersection(shapely.make_valid(region.polygon)).area
        for region, laminate in zip(shape.regions, case.regions, strict=True)
    )


def _stretch(shape: Shape) -> float:
    """The mid-surface's area over its plan's."""
    if not shape.surface.curvature:
        return 1.0
    plan = shape.outline.polygon
    x_min, y_min, x_max, y_max = plan.bounds
    shares = (np.arange(_SAMPLES) + 0.5) / _SAMPLES
    x, y = np.meshgrid(x_min + shares * (x_max - x_min), y_min + shares * (y_max - y_min))
    points = np.stack([x, y], axis=-1)[shapely.contains_xy(plan, x, y)]
    if not len(points):
        return 1.0
    with np.errstate(invalid="ignore"):
        stretch = float(np.mean(1 / np.abs(shape.surface.normal(points)[:, 2])))
    return stretch if np.isfinite(stretch) else 1.0
