"""What the solver is given."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Protocol, TypeVar

import numpy as np
import shapely

from meshing.arrays import Floats
from meshing.model.loads import InPlane, Load
from meshing.model.shapes import Shape
from meshing.model.supports import Edge, Held

_Load = TypeVar("_Load", bound=Load)
_NEGLIGIBLE = 1e-9


@dataclass(frozen=True, eq=False)
class ShellStiffness:
    """A laminate's stiffness about its mid-thickness, in panel axes."""

    abd: Floats
    shear: Floats
    thickness: float
    mass_kg_m2: float = 0.0

    @cached_property
    def matrix(self) -> Floats:
        """(8, 8): from the strains to N, M and Q."""
        stiffness = np.zeros((8, 8))
        stiffness[:6, :6], stiffness[6:, 6:] = self.abd, self.shear
        return stiffness

    @cached_property
    def bending(self) -> Floats:
        """The bending stiffness when no membrane force acts: D − B·A⁻¹·B."""
        return np.linalg.inv(np.linalg.inv(self.abd)[3:, 3:])

    @cached_property
    def couples_bending_and_stretching(self) -> bool:
        scale = self.abd[0, 0] * self.thickness
        return bool(np.abs(self.abd[:3, 3:]).max() > _NEGLIGIBLE * scale)

    @cached_property
    def skew(self) -> float:
        """The largest stiffness that changes sign in a mirror image, over the direct ones."""
        scales = np.sqrt(np.diag(self.abd))
        relative = (self.abd / np.outer(scales, scales))[np.ix_([0, 1, 3, 4], [2, 5])]
        return float(max(np.abs(relative).max(), abs(self.shear[0, 1]) / self.shear.max()))

    @property
    def is_orthotropic(self) -> bool:
        return self.skew < 1e-4

    @cached_property
    def shear_length(self) -> float:
        """The width over which a twisting moment dies away at a free edge: t/√10 for a metal."""
        return float(np.sqrt(self.bending[2, 2] / np.linalg.eigvalsh(self.shear)[-1]))

    @cached_property
    def solid_thickness(self) -> float:
        """The thickness of the solid plate with the same ratio of bending to membrane stiffness."""
        return float(np.sqrt(12 * (np.diag(self.bending) / np.diag(self.abd)[:3])[:2].min()))


class Supported(Protocol):
    """A laminate for each region of a mesh, and a support for each side of its outline."""

    @property
    def stiffnesses(self) -> tuple[ShellStiffness, ...]: ...

    @property
    def edges(self) -> tuple[Edge, ...]: ...


@dataclass(frozen=True, eq=False)
class PanelModel:
    """`stiffnesses` are the panel's own, then one per region, all flush at the wet face.

    `edges` has one support for each side of the outline.
    """

    shape: Shape
    stiffnesses: tuple[ShellStiffness, ...]
    edges: tuple[Edge, ...]
    loads: tuple[Load, ...]

    def loads_of(self, kind: type[_Load]) -> list[_Load]:
        return [load for load in self.loads if isinstance(load, kind)]

    def freed(self, motions: Held) -> "PanelModel":
        """The same model with no edge holding `motions`."""
        return replace(self, edges=tuple(edge.freed(motions) for edge in self.edges))

    @cached_property
    def supported_span(self) -> float:
        """Twice the furthest that any plating lies from an edge that holds it up."""
        outline = self.shape.outline
        held = [s.points for s in outline.segments if Held.DEFLECTION in self.edges[s.side].held]
        if len(held) in (0, len(outline.segments)):
            return self.shape.span
        x_min, y_min, x_max, y_max = outline.polygon.bounds
        x, y = np.meshgrid(np.linspace(x_min, x_max, 41), np.linspace(y_min, y_max, 41))
        points = np.asarray(shapely.points(np.column_stack([x.ravel(), y.ravel()])))
        on_plan = shapely.dwithin(points, outline.polygon, 1e-6)
        supports = shapely.MultiLineString(held)
        return max(self.shape.span, 2 * float(shapely.distance(points[on_plan], supports).max()))

    @cached_property
    def only_bends(self) -> bool:
        """True if the linear solution has no membrane forces, so that they need no unknowns."""
        base = self.stiffnesses[0]
        return not (
            self.shape.surface.curvature
            or self.loads_of(InPlane)
            or any(
                each.couples_bending_and_stretching or each.thickness != base.thickness
                for each in self.stiffnesses
            )
        )
