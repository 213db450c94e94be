"""A core's crushing under patch and line loads, which plate theory has no stress for."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import product

import numpy as np
import shapely

from analytic.checks import Check, MethodResult
from analytic.laminates import DesignLaminate, Laminate
from analytic.materials import Core
from analytic.rules import derived
from meshing.model.loads import LineLoad, Patch, Pressure
from meshing.model.panel import PanelModel
from validation.results import CORE_CRUSHING
from validation.strength import Strength

CRUSHING = derived(
    "core-crushing",
    "core crushing",
    "The loaded skin as a plate on an elastic core, whose design share is that of its shear",
    "Mechanics; the standard's uniform pressures never crush a core",
)
_WAVENUMBERS = np.geomspace(1e-5, 1e2, 1500)
"""1/mm"""


@dataclass(frozen=True)
class Bedding:
    """The core's peak stress under a unit force, and under a unit force per length."""

    point: float
    line: float

    @classmethod
    def of(cls, laminate: Laminate, side: int = 0) -> "Bedding":
        """A load of wavenumber ξ reaches the core by the share K/(K + D·ξ⁴)."""
        cores = _cores(laminate)
        e, g = max(core.e_mpa for core in cores), max(core.g_mpa for core in cores)
        skin = Laminate(tuple(laminate.plies[index] for index in laminate.skins[side]))
        bending = np.diag(np.linalg.inv(skin.compliance[3:, 3:]))[:2].min()
        xi = _WAVENUMBERS
        stiffness = np.sqrt(e * g) * xi / np.tanh(xi * laminate.core_thickness * np.sqrt(g / e))
        shares = xi * np.gradient(np.log(xi)) * stiffness / (stiffness + bending * xi**4)
        return cls(float(shares @ xi / (2 * np.pi)), float(shares.sum() / np.pi))

    @property
    def spread(self) -> float:
        """The width, mm, over which the skin spreads a line load."""
        return 1 / self.line

    def stress(self, load: Patch | LineLoad) -> float:
        """The least of the bounds that hold: as it is applied, drawn into a line, or to a point."""
        place = load.place
        if isinstance(load, LineLoad):
            return abs(load.force) * min(self.line, place.length * self.point)
        corners = shapely.get_coordinates(place.minimum_rotated_rectangle)
        width = float(np.linalg.norm(np.diff(corners, axis=0), axis=1).min())
        return abs(load.pressure) * min(1.0, width * self.line, place.area * self.point)


def crushing(model: PanelModel, strength: Strength) -> MethodResult:
    """One check for each sandwich that a patch or line load stands on."""
    checks, doubts = [], []
    for region, design in enumerate(strength.designs):
        if not design.laminate.is_sandwich:
            continue
        stress, place = max(_stresses(model, region, design.laminate), default=(0.0, ""))
        if not stress:
            continue
        doubts += [
            f"A patch or line load puts {stress:.3g} MPa on the core {core.name}, which states no "
            "compressive strength. Give its compression_mpa."
            for core in _cores(design.laminate)
            if core.compression_mpa is None
        ]
        checks += [
            Check(CORE_CRUSHING, CRUSHING.reference, stress, capacity, "MPa", ply, place)
            for ply, capacity in _capacities(design)
        ]
    rules = (CRUSHING,) if checks else ()
    return MethodResult(checks=tuple(checks), doubts=tuple(doubts), rules=rules)


def _stresses(model: PanelModel, region: int, laminate: Laminate) -> Iterator[tuple[float, str]]:
    """Under each load, with those near enough to add to it, and with the pressure."""
    plans = [each.polygon for each in model.shape.regions]
    drawn = plans[region - 1] if region else model.shape.outline.polygon
    area = drawn.difference(shapely.union_all(plans[region:]))
    loads = [load for load in model.loads if isinstance(load, Patch | LineLoad)]
    standing = [load for load in loads if load.place.intersects(area)]
    # A load that acts outboard may be a push on the dry skin.
    sides = (0, 1) if any(_size(load) < 0 for load in standing) else (0,)
    for load, side in product(standing, sides):
        bedding = laminate.remembered(("bedding", side), partial(Bedding.of, laminate, side))
        place = load.place
        near = (other for other in loads if other.place.distance(place) < bedding.spread)
        points = shapely.get_coordinates(place)
        pressure = sum(float(np.abs(each.at(points)).max()) for each in model.loads_of(Pressure))
        within = f"region {region}, " if region else ""
        where = f"{within}at ({round(place.centroid.x)}, {round(place.centroid.y)}) mm"
        yield pressure + sum(map(bedding.stress, near)), where


def _size(load: Patch | LineLoad) -> float:
    return load.pressure if isinstance(load, Patch) else load.force


def _cores(laminate: Laminate) -> list[Core]:
    return [ply.material for ply in laminate.plies if isinstance(ply.material, Core)]


def _capacities(design: DesignLaminate) -> Iterator[tuple[int, float]]:
    for index, ply in enumerate(design.laminate.plies):
        core = ply.material
        if isinstance(core, Core) and core.compression_mpa is not None:
            yield index + 1, core.compression_mpa * core.design_share * design.plies[index].factor
