"""A cut across a member and the plating under it: its sizes and its elastic constants.

x runs across the member from its centre line, and z inboard from the plating's mid-thickness.
"""

from dataclasses import dataclass

import numpy as np

from meshing.arrays import Floats

_POISSON = 0.3
"""Through a wall's thickness, for which no table of materials gives one."""


@dataclass(frozen=True)
class Stratum:
    """One layer of a wall, with its moduli in MPa.

    `along` is its plate modulus along the wall in the cut, with no strain out of the cut.
    """

    thickness: float
    along: float
    through: float
    shear: float

    @property
    def stiffness(self) -> Floats:
        """In plane strain, for the strains along the wall, through it, and in shear."""
        ratio = self.along * (1 - _POISSON**2) / self.through
        bulge = _POISSON / (1 - _POISSON) * min(ratio, 1.0)
        confined = self.through / (1 - 2 * _POISSON * bulge / max(ratio, 1.0))
        return np.array(
            [
                [self.along + bulge**2 * confined, bulge * confined, 0.0],
                [bulge * confined, confined, 0.0],
                [0.0, 0.0, self.shear],
            ]
        )


@dataclass(frozen=True)
class Junction:
    """`plating` runs from the wet face, and `core` indexes it. The tabs are the web, lying flat.

    With a `crown` there are two webs, whose inner faces are `base_width` apart at the foot and
    `top_width` at the head. A single web's flange carries nothing in the cut, so it is left out.
    """

    plating: tuple[Stratum, ...]
    core: range
    web: Stratum
    height: float
    tab_width: float = 0.0
    crown: tuple[Stratum, ...] = ()
    base_width: float = 0.0
    top_width: float = 0.0

    @property
    def faces(self) -> Floats:
        """z of the faces of the plating's layers."""
        depths = np.cumsum([0.0, *(layer.thickness for layer in self.plating)])
        return np.asarray(depths - depths[-1] / 2)

    @property
    def skins(self) -> tuple[range, range]:
        """The wet one, then the dry."""
        return range(self.core.start), range(self.core.stop, len(self.plating))

    @property
    def heel(self) -> float:
        """x of a web's outer face, on the plating."""
        if not self.crown:
            return self.web.thickness / 2
        lean = (self.base_width - self.top_width) / 2 / self.height
        return self.base_width / 2 + self.web.thickness * float(np.hypot(1.0, lean))

    @property
    def toe(self) -> float:
        return self.heel + self.tab_width

    def thickness(self, layers: range) -> float:
        return sum(self.plating[index].thickness for index in layers)

    def compliance(self, layers: range) -> Floats:
        """Takes N and M of these layers alone to their strain at z = 0 and their curvature."""
        moduli = [self.plating[index].along for index in layers]
        faces = self.faces[layers.start : layers.stop + 1]
        a, b, d = (np.diff(faces**power) @ moduli / power for power in (1, 2, 3))
        return np.asarray(np.linalg.inv([[a, b], [b, d]]), dtype=np.float64)

    @property
    def decay_length(self) -> float:
        """Over this length the skins' own bending falls to 1/e, on the core's shear or squeeze."""
        bending = sum(1 / self.compliance(skin)[1, 1] for skin in self.skins)
        cores = [self.plating[index] for index in self.core]
        slip = sum(core.thickness / core.shear for core in cores)
        squeeze = sum(core.thickness / core.through for core in cores)
        shearing = np.sqrt(bending * slip) / self.thickness(self.core)
        return float(max(shearing, (4 * bending * squeeze) ** 0.25))

    @property
    def reach(self) -> float:
        """x of the cut ends, which are too far from the toes to disturb them."""
        return self.toe + 2 * float(np.ptp(self.faces)) + 5 * self.decay_length
