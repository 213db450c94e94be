"""The rectangle that stands for another outline in the closed form."""

import math
from dataclasses import dataclass

from analytic.rules import derived
from meshing.model.shapes import Shape
from meshing.model.surfaces import Arcs

EQUIVALENT_RECTANGLE = derived(
    "equivalent-rectangle",
    "panels that are not rectangles",
    "A rectangle of the same area, as wide as the largest circle inside the outline",
    "The widest part governs a clamped plate; the mean width would flatter a tapered one",
)


@dataclass(frozen=True)
class Rectangle:
    """`b_mm` runs along x and `l_mm` along y."""

    b_mm: float
    l_mm: float
    camber_b_mm: float
    camber_l_mm: float


def equivalent_rectangle(shape: Shape) -> Rectangle:
    """Holes count as plating. Cambers of `Arcs` are scaled so that the curvature stays."""
    plan = shape.outline.polygon
    x_min, y_min, x_max, y_max = plan.bounds
    extents = sides = (x_max - x_min, y_max - y_min)
    if not shape.outline.is_upright_rectangle:
        short = min(shape.span, math.sqrt(plan.area))
        long = plan.area / short
        sides = (short, long) if extents[0] <= extents[1] else (long, short)
    rises = shape.surface.rises if isinstance(shape.surface, Arcs) else (0.0, 0.0)
    # A side longer than the outline's extent earns no more camber than the outline has.
    camber_b, camber_l = (
        rise * min(side / extent, 1.0) ** 2
        for rise, side, extent in zip(rises, sides, extents, strict=True)
    )
    return Rectangle(*sides, camber_b, camber_l)
