"""A sandwich where it runs over a member: its skins' own bending, and its core's crushing.

The standard's margins were set without either. So they are advice above the design stress, and a
doubt only above the ultimate one.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from analytic.basis import DesignBasis
from analytic.checks import Check, Limit, MethodResult
from analytic.figures import utilisation
from analytic.laminates import Criterion, DesignLaminate, Laminate, Ply, design_laminate
from analytic.laminates.design_stresses import DesignPly
from analytic.laminates.ply_failure import PlyFailure
from analytic.materials import Core
from analytic.rules import derived
from analytic.stiffeners import Profile
from meshing.arrays import Floats, Indices
from meshing.model.junction import Junction, Stratum
from meshing.solver.slice import SliceStresses, carried, solve_slice

JOINT = derived(
    "sandwich-joint",
    "sandwich over a member",
    "The skins' own bending and the core's crushing: advice above the design stress, and a doubt "
    "above the ultimate one",
    "A plane-strain slice of the joint; the standard's margins were set without these stresses",
)
_UNSTATED_STRENGTH = derived(
    "core-unstated-compression",
    "core that states no compressive strength, over a member",
    "Half its shear strength stands in",
    "The least ratio of the two among the standard's cores",
)
DRY_SKIN = "dry skin's local stress"
WET_SKIN = "wet skin's local stress"
LOCAL_CRUSHING = "core crushing at a member"

_INSERT = "a denser core or a solid insert under the member and its tabs"
_CURES = {
    DRY_SKIN: f"Add plies to the dry skin there, or use {_INSERT}.",
    WET_SKIN: f"Add plies to the wet skin there, or use {_INSERT}.",
    LOCAL_CRUSHING: f"Use {_INSERT}.",
}
_YOUNG_OVER_SHEAR = 2.6
"""A ply's modulus through its thickness is not tabulated, so it is taken as if isotropic."""


@dataclass(frozen=True, kw_only=True)
class JointResult(MethodResult):
    """It has no `checks`, because nothing here binds."""

    readings: tuple[Check, ...]
    """The worst of the dry skin, the wet skin and the core, against their design stresses."""
    skin_stress_ratio: float
    """The skins' worst share of their design stress, over the worst by shell theory."""


@dataclass(frozen=True, eq=False)
class Gauge:
    """One kind of stress, at every station and on both faces of each ply that it concerns."""

    name: str
    stresses: Floats
    """Under the unit loads: (8, stations, faces)."""
    stations: Floats
    plies: Indices
    """Each face's, from 0."""
    design: Floats
    ultimate: Floats
    """Both are (2, faces): the capacity for a positive stress, then for a negative one."""

    def worst(self, loads: Floats, places: Sequence[str], capacities: Floats) -> Check:
        stresses = np.tensordot(loads, self.stresses, 1)
        used = np.maximum(stresses / capacities[0], -stresses / capacities[1])
        situation, station, face = np.unravel_index(np.argmax(used), used.shape)
        stress = stresses[situation, station, face]
        capacity = capacities[int(stress < 0), face]
        if np.isinf(capacity):
            stress, capacity = 0.0, capacities[0, face]
        across = f"{self.stations[station]:+z.0f} mm from the member's centre line"
        where = ", ".join(filter(None, (places[int(situation)], across)))
        ply = int(self.plies[face]) + 1
        return Check(
            self.name, JOINT.reference, float(abs(stress)), float(capacity), "MPa", ply, where
        )


@dataclass(frozen=True, eq=False)
class Joint:
    """`gauges` read the slice: the dry skin, the wet skin, the core. `shell` reads shell theory."""

    plating: Laminate
    gauges: tuple[Gauge, ...]
    shell: tuple[Gauge, ...]

    def judged(self, loads: Floats, places: Sequence[str]) -> JointResult:
        """`loads` (n, 2, 4) has N, M, Q and the pressure, at the low-x toe and at the high-x toe.

        M is about mid-thickness and stretches the dry side, and dM/dx = Q. `places` names each row.
        """
        if not len(places) or np.shape(loads) != (len(places), 2, 4):
            raise ValueError("A joint needs loads of shape (n, 2, 4), and a place for each.")
        rows = np.reshape(loads, (-1, 8))
        readings = tuple(each.worst(rows, places, each.design) for each in self.gauges)
        breaking = (each.worst(rows, places, each.ultimate) for each in self.gauges)
        by_shell = min(
            each.worst(rows, places, each.design).compliance_factor for each in self.shell
        )
        by_slice = min(check.compliance_factor for check in readings[:2])
        is_unstated = any(map(_lacks_strength, self.plating.plies))
        return JointResult(
            warnings=tuple(self._advice(each) for each in readings if each.compliance_factor < 1),
            rules=(JOINT, _UNSTATED_STRENGTH) if is_unstated else (JOINT,),
            reservations=tuple(Limit(check, self._doubt(check)) for check in breaking),
            readings=readings,
            skin_stress_ratio=by_shell / by_slice if 0 < by_slice < np.inf else 1.0,
        )

    def _advice(self, check: Check) -> str:
        """It holds no figure, so that it is told once for all the members that it is said of."""
        return (
            f"Where the sandwich runs over the member, the {_subject(check)} is above its design "
            f"value. The standard does not ask for this check. {self._cure(check)}"
        )

    def _doubt(self, check: Check) -> str:
        return (
            f"Where the sandwich runs over the member, the {_subject(check)} is "
            f"{utilisation(check.demand / check.capacity)} times its ultimate strength (ply "
            f"{check.ply}, {check.location}). {self._cure(check)}"
        )

    def _cure(self, check: Check) -> str:
        ply = self.plating.plies[(check.ply or 1) - 1]
        if _lacks_strength(ply):
            return (
                f"The core {ply.material.name} states no compressive strength, so half its shear "
                "strength stands in. Give its compression_mpa."
            )
        return _CURES[check.name]


def joint_of(
    plating: Laminate, profile: Profile, basis: DesignBasis, criterion: Criterion = "tsai-wu"
) -> Joint:
    """`plating` is a sandwich, turned so that its x runs across the member."""
    design = design_laminate(plating, basis, "fem")
    return plating.remembered(
        ("joint", profile, basis, criterion),
        lambda: gauged(_solved(junction_of(plating, profile)), design, criterion),
    )


# Each compartment brings its own copies of the laminates, and so of what they remember.
_solved = lru_cache(maxsize=16)(solve_slice)


def junction_of(plating: Laminate, profile: Profile) -> Junction:
    if not plating.is_sandwich:
        raise ValueError("Only a sandwich has a joint to check: a single skin has no core.")
    junction = Junction(
        tuple(_stratum(ply, axis=0) for ply in plating.plies),
        plating.core_plies,
        _wall(profile.web),
        profile.height_mm,
        profile.tab_width_mm or 0.0,
    )
    if profile.shape != "top-hat":
        return junction
    crown = tuple(_wall(part) for part in (profile.top, profile.cap) if part)
    return replace(
        junction, crown=crown, base_width=profile.base_width, top_width=profile.top_width
    )


def gauged(solved: SliceStresses, design: DesignLaminate, criterion: Criterion) -> Joint:
    junction, plating = solved.junction, design.laminate
    # Further out the stresses are the shell's own, and its checks have them.
    near = abs(solved.stations) <= junction.toe + max(plating.thickness, junction.decay_length)
    stations = solved.stations[near]
    by_shell = _shell_strains(junction, stations)
    gauges, shell = [], []
    for name, skin in zip((DRY_SKIN, WET_SKIN), reversed(junction.skins), strict=True):
        plies = np.repeat(skin, 2)
        levels = junction.faces[plies + np.tile([0, 1], len(skin))]
        to_stress = plating.ply_stiffness[plies, 0, 0] * np.array([np.ones_like(levels), levels])
        limits = np.array([_skin_capacities(design, index, criterion) for index in skin])
        allowed, ultimate = np.repeat(limits, 2, axis=0).transpose(1, 2, 0)
        stresses = solved.linearised(skin)[:, near] @ to_stress
        gauges.append(Gauge(name, stresses, stations, plies, allowed, ultimate))
        shell.append(replace(gauges[-1], stresses=by_shell @ to_stress))

    length, cores = junction.thickness(junction.skins[1]), junction.core
    stresses = np.dstack([solved.squeeze(index, length)[:, near] for index in cores])
    limits = np.array([_core_capacities(design, index) for index in cores])
    allowed, ultimate = np.repeat(limits, 2, axis=0).transpose(1, 2, 0)
    gauges.append(Gauge(LOCAL_CRUSHING, stresses, stations, np.repeat(cores, 2), allowed, ultimate))
    return Joint(plating, tuple(gauges), tuple(shell))


def _stratum(ply: Ply, axis: int) -> Stratum:
    through = _YOUNG_OVER_SHEAR * np.trace(ply.shear_moduli) / 2
    if isinstance(ply.material, Core):
        through = ply.material.e_mpa
    along, shear = ply.stiffness[axis, axis], ply.shear_moduli[axis, axis]
    return Stratum(ply.thickness_mm, float(along), float(through), float(shear))


def _wall(laminate: Laminate) -> Stratum:
    """A profile's plies, smeared. Their 0° runs along the member, so the cut holds their y."""
    strata = [_stratum(ply, axis=1) for ply in laminate.plies]
    moduli = [(each.along, each.through, each.shear) for each in strata]
    means = np.average(moduli, axis=0, weights=[each.thickness for each in strata])
    return Stratum(laminate.thickness, *map(float, means))


def _shell_strains(junction: Junction, stations: Floats) -> Floats:
    """Strain and curvature (8, stations, 2) by statics. Between the toes, those of the nearer."""
    strains = np.zeros((2, 4, len(stations), 2))
    compliance = junction.compliance(range(len(junction.plating)))
    for number, x in enumerate(stations):
        beyond = x - np.clip(x, -junction.toe, junction.toe)
        strains[int(x > 0), :, number] = carried(beyond)[:2].T @ compliance
    return strains.reshape(8, -1, 2)


def _skin_capacities(design: DesignLaminate, index: int, criterion: Criterion) -> Floats:
    """σx at which a ply meets its criterion in plane strain: (design, ultimate) by (+, −)."""
    ply, allowed = design.laminate.plies[index], design.plies[index]
    alone, layers = Laminate((ply,)), ply.material.layers
    unit_strains = np.outer(alone.abd[:, 0], [1.0, -1.0])
    used = [
        PlyFailure(alone, 0, each).utilisations(unit_strains, criterion, False)[0].utilisation
        for each in (allowed, DesignPly(layers, layers, 1.0, allowed.clause))
    ]
    return np.asarray(ply.stiffness[0, 0] / np.array(used))


def _core_capacities(design: DesignLaminate, index: int) -> Floats:
    """No strength is in hand for a core that is pulled apart, so only a squeeze has a limit."""
    core = design.laminate.plies[index].material
    assert isinstance(core, Core)
    ultimate = core.compression_mpa or core.shear_mpa / 2
    allowed = ultimate * core.design_share * design.plies[index].factor
    return np.array([[allowed, np.inf], [ultimate, np.inf]])


def _lacks_strength(ply: Ply) -> bool:
    return isinstance(ply.material, Core) and ply.material.compression_mpa is None


def _subject(check: Check) -> str:
    return "core's crushing stress" if check.name == LOCAL_CRUSHING else check.name
