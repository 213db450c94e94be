"""A stiffener's checks under the forces that FEM finds in it, against its own design stresses.

Its ends and crossings are singular corners, so the axial stress is linearised over the section.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from analytic.basis import DesignBasis
from analytic.checks import Check, Limit
from analytic.laminates import Utilisation
from analytic.materials import Frp
from analytic.rules import derived
from analytic.stiffeners import Stiffener, bond, forces, strength
from analytic.stiffeners.design_stresses import StiffenerPly, stiffener_ply
from analytic.stiffeners.section import cross_section
from meshing.arrays import Floats
from validation.grillage.walls import ShellProfile, Strip

LINEARISED = derived(
    "grillage-stiffener",
    "stiffener stresses in Method 5",
    "Axial stress as a plane over the section, each web's mean shear, and the walls' own bending",
    "The peaks at ends and crossings grow without limit, and the design stresses are a beam's",
)
BOND = derived(
    "grillage-bond",
    "stiffener bond in Method 5",
    "The shear and any pull at each web's foot, as means over a length of one height",
    "Mechanics, against the closed form's width and design stress",
)
_GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)
_FACES = np.array([0.0, 1.0])


class BeamStrength:
    def __init__(self, shell: ShellProfile, stiffener: Stiffener, basis: DesignBasis) -> None:
        self.strips, self._stiffener, self._basis = shell.strips, stiffener, basis
        self._tabs, self._tabs_bend_sideways = shell.tabs, shell.tabs_bend_sideways
        self._plies = [self._designed(strip, 0.0) for strip in self.strips]
        self._attached = shell.attached, self._designed(shell.attached, 0.0)
        self._across = [
            [_in_flexure(ply, basis) for ply in self._designed(strip, 90.0)]
            for strip in self.strips
        ]
        self._section = cross_section(stiffener, basis, shell.angle_deg)
        width = bond.bond_width(stiffener, basis.edition)
        self._bond = bond.bond_check(stiffener, self._section, 1.0, width)
        self._bond_width = width / stiffener.profile.webs
        foot = self._section.part("web")[0]
        force = stiffener.profile.webs / self._section.shear_flow(foot.centre)
        layers = strength.layer_shear_checks(self._section, force)
        self._layers = [check for check in layers if check.location != "plating"]
        self._web_clause = forces.WEB_AREA.use(basis.edition).reference
        LINEARISED.use()
        BOND.use()

    def _designed(self, strip: Strip, angle: float) -> list[StiffenerPly]:
        return [stiffener_ply(ply, self._basis, angle, "fem") for ply in strip.laminate.plies]

    @cached_property
    def _stiffness(self) -> Floats:
        """(3, 3): the force and its moments, from a strain of a + b · offset + c · height."""
        matrix, tabs = np.zeros((3, 3)), [(tab, self._plies[0]) for tab in self._tabs]
        for strip, plies in (*zip(self.strips, self._plies, strict=True), *tabs):
            for index, ply in enumerate(plies):
                levers = _levers(strip.faces(index, _GAUSS, _GAUSS))
                levers[:, 1] *= self._tabs_bend_sideways or strip not in self._tabs
                matrix += ply.modulus * ply.ply.thickness_mm * strip.width / 4 * levers.T @ levers
        return matrix

    def _corners(self, strip: Strip, index: int) -> Floats:
        reach = np.array([-strip.overhang[0], strip.width + strip.overhang[1]]) / strip.width
        return _levers(strip.faces(index, reach, _FACES))

    def top_stresses(self, section_forces: Floats) -> Floats:
        """(n, 3): at the top of the section, by a line over its height; then at its two corners."""
        strip, plies = self.strips[-1], self._plies[-1]
        if len(self.strips) == 1:
            corners = np.array(
                [self._corners(strip, len(plies) - 1)[3], self._corners(strip, 0)[2]]
            )
        else:
            corners = self._corners(strip, len(plies) - 1)[[1, 3]]
        upright = np.ix_([0, 2], [0, 2])
        line = np.linalg.solve(self._stiffness[upright], section_forces[:, [0, 2]].T)
        plane = np.linalg.solve(self._stiffness, section_forces.T)
        strains = np.vstack([corners[:1, [0, 2]] @ line, corners @ plane]).T
        return np.asarray(plies[-1].modulus * strains)

    def axial(self, section_forces: Floats) -> list[Utilisation]:
        """Each ply, the plating's too, at its worst corner, for rows of force and two moments."""
        plane = np.linalg.solve(self._stiffness, section_forces.T)
        found: dict[tuple[str, int], tuple[StiffenerPly, Floats]] = {}
        for strip, plies in (*zip(self.strips, self._plies, strict=True), self._attached):
            for index, ply in enumerate(plies):
                key = strip.parts[index], strip.parts[: index + 1].count(strip.parts[index])
                strains = self._corners(strip, index) @ plane
                found[key] = ply, np.vstack([strains, *([found[key][1]] if key in found else [])])
        return [
            each
            for (part, number), (ply, strains) in found.items()
            if ply.sheets
            for each in _strained("bending stress", ply, number, part, strains)
        ]

    def across(self, wall: int, moments: Floats) -> list[Utilisation]:
        """A wall's own bending, which a twisted or leaning stiffener has."""
        strip, plies = self.strips[wall], self._across[wall]
        moduli, faces = np.array([ply.modulus for ply in plies]), strip.laminate.interfaces
        faces = faces - moduli @ np.diff(faces**2) / 2 / (moduli @ np.diff(faces))
        curvatures = moments[:, 0] / (moduli @ np.diff(faces**3) / 3)
        found: list[Utilisation] = []
        for index, (ply, part) in enumerate(zip(plies, strip.parts, strict=True)):
            strains = faces[index : index + 2, None] * curvatures
            number = strip.parts[: index + 1].count(part)
            found += _strained("bending across the wall", ply, number, part, strains)
        return found

    def shear(self, flows: Floats) -> list[Utilisation]:
        """For rows of each web's mean shear flow."""
        plies, found = self._plies[0], []
        strains = np.abs(flows).max(axis=1) / sum(
            p.shear_modulus * p.ply.thickness_mm for p in plies
        )
        for number, ply in enumerate(plies, start=1):
            weakest = min(ply.sheets, key=lambda sheet: sheet.shear / sheet.shear_modulus)
            used = strains * weakest.shear_modulus / weakest.shear
            found.append(
                Utilisation(
                    "web shear", self._web_clause, number, "web", "MPa", weakest.shear, used
                )
            )
        return [*found, *(_scaled(check, np.abs(flows).max(axis=1)) for check in self._layers)]

    def bond(self, feet: Floats) -> list[Utilisation]:
        """For rows of the shear flow and the pull at each web's foot."""
        flows = np.hypot(feet[:, ::2], np.maximum(feet[:, 1::2], 0.0)).max(axis=1)
        check = replace(self._bond, clause=BOND.reference, demand=1 / self._bond_width, location="")
        return [_scaled(check, flows)]

    def bearing(self, feet: Floats) -> list[Utilisation]:
        """The same rows, under a local load: each web's direct stress, and that of a given weld."""
        plies = self._designed(self.strips[0], 90.0)
        strains = feet[:, 1::2].T / sum(ply.modulus * ply.ply.thickness_mm for ply in plies)
        found = [
            each
            for number, ply in enumerate(plies, start=1)
            for each in _strained("bearing stress", ply, number, "web", strains)
        ]
        # Fillets pass a push through their throats, where a glued foot bears directly.
        return found + self.bond(np.abs(feet) if self._stiffener.profile.weld_throat_mm else feet)

    def reservations(self, checks: tuple[Check, ...]) -> list[Limit]:
        """Those of the closed form that rest on the bond."""
        joints = (check for check in checks if check.name == self._bond.name)
        return [
            x for each in joints for x in bond.rolling_limits(self._stiffener, self._section, each)
        ]


def _in_flexure(ply: StiffenerPly, basis: DesignBasis) -> StiffenerPly:
    """Bent across, a wall is a single skin, to which 2019 grants FRP's flexural strength."""
    if basis.edition == 2008 or not isinstance(ply.ply.material, Frp):
        return ply
    sheets = []
    for sheet, layer in zip(ply.sheets, ply.design.stack_layers, strict=True):
        flexural = layer.lamina.strength(ply.ply.angle_deg + layer.angle_deg - 90.0, "flexural")
        sheets.append(replace(sheet, tension=flexural, compression=flexural))
    return replace(ply, sheets=tuple(sheets))


def _levers(points: Floats) -> Floats:
    return np.column_stack([np.ones(len(points)), points])


def _strained(
    name: str, ply: StiffenerPly, number: int, part: str, strains: Floats
) -> Iterator[Utilisation]:
    """A ply in tension and in compression, under `strains` (corners, n)."""
    for sense, sign in (("tension", 1.0), ("compression", -1.0)):
        limit, modulus = min(
            (
                (sheet.tension if sign > 0 else sheet.compression, sheet.modulus)
                for sheet in ply.sheets
            ),
            key=lambda pair: pair[0] / pair[1],
        )
        used = np.maximum((sign * strains).max(axis=0), 0.0) * modulus / limit
        yield Utilisation(name, ply.design.clause, number, f"{part} in {sense}", "MPa", limit, used)


def _scaled(check: Check, multiples: Floats) -> Utilisation:
    used = multiples * check.demand / check.capacity
    return Utilisation(
        check.name, check.clause, check.ply, check.location, check.unit, check.capacity, used
    )
