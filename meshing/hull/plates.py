"""A piece of plating as the solver's shape, with its place on the hull."""

from dataclasses import dataclass, replace

import numpy as np
import shapely

from meshing.arrays import Floats, unit
from meshing.hull.errors import HullError
from meshing.hull.fitting import Cloud, Misfit, base_of, cloud_of, fitted
from meshing.hull.measuring import Measures, measured
from meshing.hull.notches import shape_within
from meshing.hull.outlines import Loop, loops_of
from meshing.hull.rails import Rail
from meshing.hull.skin import OPEN, UNSURE, Skin, dots
from meshing.hull.surface import Base
from meshing.model.shapes import Shape

FORE_AND_AFT, ATHWARTSHIPS = np.eye(3)[:2]
_FLAT_MM = 0.02
_FIT = 5e-5
"""The rms error aimed at, over the panel's width."""
_RIM_MM, _RIM_SHARE = 30.0, 0.06
"""The widest rim that a fit may leave out: in mm, and over the panel's width."""
_STEEPEST = np.cos(np.radians(65.0))
WRAPS = "it wraps too far round the hull to be one panel. Divide it with a stringer or a frame"


@dataclass(frozen=True, eq=False)
class FittedPlate:
    """A point p of `shape` lies at `origin` + p @ `axes` in the boat's axes."""

    shape: Shape
    origin: Floats
    axes: Floats
    is_athwartships: bool
    """True if 0° is the boat's y axis projected, as on a transom, and not its x axis."""
    measures: Measures
    supports: tuple[int, ...]
    """The mark of each side of the outline."""
    misfit: Misfit
    facet_sag: float
    """The rms height in mm that was added to flat facets; zero for a CAD surface."""
    has_island: bool
    """Other plating stands inside it, and is modelled as an opening."""
    ignored_cambers: tuple[float, float] | None = None
    """Over b and over l, if it was laid flat."""
    rail: Rail | None = None
    """One that laying it flat has ironed out."""

    def on_hull(self, plan: Floats) -> Floats:
        return np.asarray(self.origin + self.shape.surface.position(plan) @ self.axes)


def plate_of(
    plating: Skin, reference: Floats | None = None, is_faceted: bool = True
) -> FittedPlate:
    """`plating` has outward normals. The unit vector `reference`, if given, is 0°.

    Raises HullError, whose message says why, if the plating cannot be made a shape.
    """
    cloud, loops = cloud_of(plating), loops_of(plating)
    outward = plating.areas @ plating.normals / plating.areas.sum()
    if not loops or np.linalg.norm(outward) < 0.3:
        raise HullError(WRAPS)
    inboard = -unit(outward)
    reference = _reference(cloud, inboard) if reference is None else reference
    base, loops = _centred(base_of(cloud, inboard, reference), loops)
    plan = base.flatten(cloud.points)[0]
    base_normals = base.normal(plan, np.zeros(len(plan)), np.zeros_like(plan))
    if np.mean(dots(base_normals, cloud.normals) < _STEEPEST) > 0.005:
        raise HullError(WRAPS)

    rings = [_flattened(base, loop) for loop in loops]
    shape, supports, width = shape_within(rings, [loop.marks for loop in loops])
    outline, holes = shape.outline, shape.holes

    rim = np.vstack([loop.points[:, :-1].reshape(-1, 3) for loop in loops])
    rim = rim[:: 1 + len(rim) // 600]
    points = np.vstack([cloud.points, rim])
    plan, heights = base.flatten(points)
    sag = float(np.sqrt(np.average(plating.sags**2, weights=plating.areas))) * is_faceted
    if not base.curvature and np.abs(heights).max() < _FLAT_MM:
        misfit = Misfit(float(heights.std()), float(np.abs(heights).max()))
        origin, axes = base.lift(np.zeros(2), np.zeros(())), base.axes
    else:
        inner = outline.polygon.buffer(-min(_RIM_MM, _RIM_SHARE * width))
        is_inner = shapely.contains_xy(inner, plan[:, 0], plan[:, 1])
        # What the facets do not show is noise, and a fit that followed it would add false stress.
        surface, misfit = fitted(base, points, is_inner, max(_FIT * width, 0.3 * sag))
        # The solver projects its x axis on the surface, so that axis is the boat's own, exactly.
        z_axis = unit(inboard - (inboard @ reference) * reference)
        axes = np.array([reference, np.cross(z_axis, reference), z_axis])
        origin = surface.position(np.zeros((1, 2)))[0]
        local = replace(base, origin=axes @ (base.origin - origin), axes=base.axes @ axes.T)
        shape = replace(shape, surface=replace(surface, base=local))
    return FittedPlate(
        shape=shape,
        origin=origin,
        axes=axes,
        is_athwartships=reference is ATHWARTSHIPS,
        measures=measured(shape, plating.areas.sum() + sum(h.outline.polygon.area for h in holes)),
        supports=tuple(supports),
        misfit=misfit,
        facet_sag=sag,
        has_island=has_island(shape, loops),
    )


def has_island(shape: Shape, loops: list[Loop]) -> bool:
    return bool(shape.holes) and any(
        not np.isin(loop.marks, (OPEN, UNSURE)).all() for loop in loops[1:]
    )


def _reference(cloud: Cloud, inboard: Floats) -> Floats:
    """The axis that gives 0°. It has no projection where the plating faces along it."""
    if abs(inboard[0]) < np.cos(np.radians(45.0)) and np.abs(cloud.normals[:, 0]).max() < 0.98:
        return np.asarray(FORE_AND_AFT)
    if np.abs(cloud.normals[:, 1]).max() < 0.98:
        return np.asarray(ATHWARTSHIPS)
    raise HullError(WRAPS)


def _flattened(base: Base, loop: Loop) -> Floats:
    return base.flatten(loop.points.reshape(-1, 3))[0].reshape(len(loop.points), -1, 2)


def _centred(base: Base, loops: list[Loop]) -> tuple[Base, list[Loop]]:
    """The base with the plan's origin at the centre of the outer loop, and that loop first."""
    rings = [shapely.Polygon(_flattened(base, loop).reshape(-1, 2)) for loop in loops]
    order = np.argsort([-ring.area for ring in rings])
    centre = shapely.get_coordinates(rings[order[0]].centroid)[0]
    return replace(base, centre=base.turn @ centre), [loops[number] for number in order]
