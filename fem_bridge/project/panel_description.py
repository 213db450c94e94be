"""What the result document says of a panel before any method is run."""

from typing import TYPE_CHECKING, Any

import numpy as np
import shapely

from analytic.pressures import DesignPressure
from meshing.model.shapes import Shape
from validation.case import PanelCase

if TYPE_CHECKING:
    from fem_bridge.project.panels import PanelSection

_SAMPLES = 24
_M2_PER_MM2 = 1e-6
_OPTIONS = (
    "k_c",
    "thrust_held",
    "large_deflection",
    "averaging_mm",
    "imperfection_mm",
    "frequencies",
)


def describe(section: "PanelSection", case: PanelCase, pressure: DesignPressure) -> dict[str, Any]:
    """`geometry` is the closed form's rectangle, but its area is the true one, holes included."""
    plating, shape = case.plating, case.shape
    scale = _stretch(shape) * _M2_PER_MM2
    sides = ("b_mm", "l_mm", "camber_b_mm", "camber_l_mm")
    figure = ("b_mm", "l_mm", "diameter_mm", "outline_mm", "corner_radius_mm", *sides[2:])
    return {
        "zone": section.zone,
        "laminate": plating.laminate.name,
        "fibre_angle_deg": section.fibre_angle_deg,
        "pressure_kpa": pressure.pressure_kpa,
        "pressure": {"working": pressure.working},
        "thickness_mm": plating.laminate.thickness,
        "mass_kg_m2": plating.laminate.mass_kg_m2,
        "mass_kg": scale * _plan_mass(case),
        "count": 1 if section.count is None else section.count,
        "geometry": {
            **{key: getattr(plating, key) for key in sides},
            "area_m2": scale * shape.outline.polygon.area,
            "x_m": section.x_m,
            "z_m": section.z_m,
            "equivalent": not shape.outline.is_upright_rectangle,
        },
        "shape": {key: getattr(section, key) for key in section.given(*figure)},
        "edges": [edge.kind for edge in case.edges],
        "rotational_stiffness_n_rad": [edge.rotational_stiffness for edge in case.edges],
        "holes": [hole.stated() for hole in section.holes],
        "regions": [
            region.stated() | {"laminate": laminate.name}
            for region, laminate in zip(section.regions, case.regions, strict=True)
        ],
        "loads": [load.stated() for load in section.loads],
        "options": {key: getattr(section, key) for key in _OPTIONS},
    }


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
