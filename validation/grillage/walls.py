"""A profile as the shells that stand for it."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from analytic.laminates import Laminate, Ply
from analytic.materials import Frp
from analytic.stiffeners import Profile
from analytic.stiffeners.section import level_web_thickness
from meshing.arrays import Floats
from meshing.model.grillage import Range, Top, Walls
from meshing.model.panel import ShellStiffness
from validation.case import stiffness_of

_THICK_WEB = 1.3
"""Times the plating. Under a thinner web, solids bend much as a shell on a line does."""


@dataclass(frozen=True, eq=False)
class Strip:
    """One wall in the section. Points are an offset and a height above the plating's dry face."""

    parts: tuple[str, ...]
    """The name of the part to which each ply belongs."""
    laminate: Laminate
    ends: Floats
    normal: Floats
    overhang: Range = (0.0, 0.0)
    """How far the real wall runs on past each end of the shell."""

    def faces(self, ply: int, shares: Floats, depths: Floats) -> Floats:
        """Points (n, 2) in one ply, at `shares` of the wall's width and `depths` of the ply's."""
        wet, dry = self.laminate.interfaces[ply : ply + 2]
        along = self.ends[0] + shares[:, None, None] * (self.ends[1] - self.ends[0])
        return np.asarray(along + (wet + depths[:, None] * (dry - wet)) * self.normal).reshape(
            -1, 2
        )

    @property
    def width(self) -> float:
        return float(np.linalg.norm(self.ends[1] - self.ends[0]))


@dataclass(frozen=True)
class ShellProfile:
    """`profile` on `plating`, running at `angle_deg` from its x.

    Walls meet at their mid-surfaces, and have the area and the level of the real section.
    """

    profile: Profile
    plating: Laminate
    angle_deg: float

    @property
    def along(self) -> int:
        """The plating's axis that it is nearer to."""
        return round(self.angle_deg / 90) % 2

    @cached_property
    def tabbed(self) -> Laminate | None:
        """Only an FRP web is known to run on as its tabs. Others' tabs serve the bond alone."""
        web = self.profile.web
        if self.profile.tab_width_mm and all(isinstance(ply.material, Frp) for ply in web.plies):
            return Laminate(self.plating.plies + web.turned(self.angle_deg).plies)
        return None

    @property
    def base(self) -> float:
        """Half the width over the outer faces of the webs."""
        profile = self.profile
        return profile.base_width / 2 + (profile.webs - 1) * level_web_thickness(profile)

    @cached_property
    def walls(self) -> Walls:
        profile, top = self.profile, None
        foot, head = self._middle_of_web(profile.base_width), self._middle_of_web(profile.top_width)
        if laminate := self._top(1.0):
            shared = self._top(0.5) or laminate
            edges = (-foot, foot) if profile.webs == 2 else self._top_edges
            level = profile.height_mm + laminate.thickness / 2
            top = Top(stiffness_of(laminate), stiffness_of(shared), edges, level)
        return Walls(
            web=stiffness_of(profile.web),
            feet=(-foot, foot) if profile.webs == 2 else (0.0,),
            height=self._height,
            toe=self.base + ((profile.tab_width_mm or 0.0) if self.tabbed else 0.0),
            taper=head / foot if profile.webs == 2 else 1.0,
            top=top,
            tabbed=stiffness_of(self.tabbed) if self.tabbed else self._under_thick_web(),
        )

    @cached_property
    def strips(self) -> tuple[Strip, ...]:
        """The webs, then the top if there is one."""
        profile, walls, found = self.profile, self.walls, []
        for side, foot in zip((-1.0, 1.0), walls.feet, strict=False):
            ends = np.array([[foot, 0.0], [foot * walls.taper, walls.height]])
            aside, up = (ends[1] - ends[0]) / np.linalg.norm(ends[1] - ends[0])
            parts = ("web",) * len(profile.web.plies)
            found.append(Strip(parts, profile.web, ends, side * np.array([up, -aside])))
        if (laminate := self._top(1.0)) and walls.top:
            name = "crown" if profile.webs == 2 else "flange"
            parts = (name,) * len(profile.top.plies if profile.top else ())
            parts += ("cap",) * (len(laminate.plies) - len(parts))
            ends = np.array([[edge, walls.top.level] for edge in self._top_edges])
            half = level_web_thickness(profile) / 2
            overhang = {"top-hat": (half, half), "angle": (half, 0.0)}.get(
                profile.shape, (0.0, 0.0)
            )
            found.append(Strip(parts, laminate, ends, np.array([0.0, 1.0]), overhang))
        return tuple(found)

    @cached_property
    def tabs(self) -> tuple[Strip, ...]:
        web, toe = self.profile.web, self.walls.toe
        return tuple(
            Strip(
                ("tab",) * len(web.plies),
                web,
                np.column_stack([edges, [web.thickness / 2] * 2]),
                np.array([0.0, 1.0]),
            )
            for edges in ((-toe, -self.base), (self.base, toe))
            if self.tabbed
        )

    @property
    def tabs_bend_sideways(self) -> bool:
        """On a sandwich they strain with a skin's own bending, which would hide the walls'."""
        return not self.plating.is_sandwich

    @cached_property
    def tab_shear_share(self) -> float:
        """Of the shear along the stiffener that the plating and a tab carry together."""
        if not (both := self.tabbed):
            return 0.0
        thickness, shear = self.profile.web.thickness, np.eye(8)[6 + self.along]
        heights = both.interfaces[-1] - thickness * (np.arange(8) + 0.5) / 8
        return float(both.transverse_shear(shear, heights)[0, :, self.along].mean() * thickness)

    @cached_property
    def attached(self) -> Strip:
        """The plating under the stiffener, turned so that its 0° runs along it."""
        plating = self.plating.turned(-self.angle_deg)
        ends = np.array([[side * self.base, -plating.thickness / 2] for side in (-1, 1)])
        return Strip(("plating",) * len(plating.plies), plating, ends, np.array([0.0, 1.0]))

    def _under_thick_web(self) -> ShellStiffness | None:
        """A shell has no thickness, but a thick web holds the plating flat as far as its faces.

        Left out, that would take an eighth off the moment at the toe of a timber frame.
        """
        web, plating, across = self.profile.web, stiffness_of(self.plating), 4 - self.along
        if web.thickness <= _THICK_WEB * plating.thickness:
            return None
        abd, depth = plating.abd.copy(), min(web.thickness, self.profile.height_mm) / 2
        abd[across, across] += depth**3 / 3 / (web.compliance[1, 1] * web.thickness)
        return replace(plating, abd=abd)

    def _middle_of_web(self, former: float) -> float:
        return (former + level_web_thickness(self.profile)) / 2

    @property
    def _height(self) -> float:
        """A web that turns the corner into its flange runs on to that flange's middle."""
        profile = self.profile
        turns = profile.top and profile.shape in ("top-hat", "angle")
        return profile.height_mm + (profile.top.thickness / 2 if turns and profile.top else 0.0)

    @property
    def _top_edges(self) -> Range:
        profile = self.profile
        if profile.shape == "angle":
            return 0.0, profile.top_width - profile.web.thickness / 2
        half = (
            self._middle_of_web(profile.top_width) if profile.webs == 2 else profile.top_width / 2
        )
        return -half, half

    def _top(self, share: float) -> Laminate | None:
        """Crossing flanges merge, so each has a `share` of their patch. Caps both run through."""
        profile, (low, high) = self.profile, self._top_edges
        parts = ((profile.top, share), (profile.cap, profile.top_width / (high - low)))
        plies: list[Ply] = [
            replace(ply, thickness_mm=scale * ply.thickness_mm)
            for laminate, scale in parts
            if laminate
            for ply in laminate.plies
        ]
        return Laminate(tuple(plies)) if plies else None
