"""A stiffener as it is built. Its own plies have 0° along its length."""

from dataclasses import dataclass
from math import hypot
from typing import Literal, get_args

from analytic.errors import ScopeError, require_finite, require_one_of, require_positive
from analytic.laminates import Laminate
from analytic.materials import Frp, Metal

ProfileShape = Literal["top-hat", "tee", "angle", "flat-bar"]
PanelAxis = Literal["b", "l"]
Ends = Literal["fixed", "simple"]
LoadedSide = Literal["plating", "stiffener", "either"]


@dataclass(frozen=True)
class Profile:
    """`height_mm` is the web's, from the plating to the underside of the flange or crown.

    A top hat's widths are its former's, and its crown is the web's laminate unless `flange` is
    given. `cap` lies on top. Each of the two tabs is `tab_width_mm` wide.
    """

    shape: ProfileShape
    web: Laminate
    height_mm: float
    width_mm: float | None = None
    base_width_mm: float | None = None
    flange: Laminate | None = None
    cap: Laminate | None = None
    tab_width_mm: float | None = None
    weld_throat_mm: float | None = None

    def __post_init__(self) -> None:
        require_one_of("shape", self.shape, get_args(ProfileShape))
        require_positive(
            height_mm=self.height_mm,
            width_mm=self.width_mm,
            base_width_mm=self.base_width_mm,
            tab_width_mm=self.tab_width_mm,
            weld_throat_mm=self.weld_throat_mm,
        )
        if any(part and part.is_sandwich for part in (self.web, self.flange, self.cap)):
            raise ScopeError(
                "A web, flange or cap has a core. A former carries nothing: leave it out."
            )
        if self.shape == "flat-bar" and (self.width_mm or self.flange):
            raise ScopeError(
                'A flat bar has no width_mm or flange. Its thickness is in web, as in "alu 6mm".'
            )
        if self.shape != "flat-bar" and self.width_mm is None:
            top = "crown" if self.shape == "top-hat" else "flange"
            raise ScopeError(f"The shape {self.shape} needs the width of its {top}. Give width_mm.")
        if self.shape != "top-hat" and self.base_width_mm:
            raise ScopeError("Only a top hat has a base_width_mm. Leave it out.")
        if self.shape in ("tee", "angle") and self.top_width <= self.web.thickness:
            raise ScopeError(
                f"width_mm is {self.top_width:g}, no more than the web's thickness of "
                f"{self.web.thickness:.3g} mm. Give the flange's whole width, or use a flat bar."
            )
        if self.weld_throat_mm and (self.tab_width_mm or not self.is_metal):
            raise ScopeError("weld_throat_mm is for a metal web without tabs. Leave it out.")

    @property
    def is_metal(self) -> bool:
        return any(isinstance(ply.material, Metal) for ply in self.web.plies)

    @property
    def is_frp(self) -> bool:
        return any(isinstance(ply.material, Frp) for ply in self.web.plies)

    @property
    def webs(self) -> int:
        return 2 if self.shape == "top-hat" else 1

    @property
    def top(self) -> Laminate | None:
        """The flange or crown, without its cap."""
        return None if self.shape == "flat-bar" else self.flange or self.web

    @property
    def top_width(self) -> float:
        return self.width_mm or self.web.thickness

    @property
    def base_width(self) -> float:
        if self.shape == "top-hat":
            return self.base_width_mm or self.top_width
        return self.web.thickness

    @property
    def web_length(self) -> float:
        """Along the slope of a tapered top hat."""
        lean = (self.base_width - self.top_width) / 2 if self.shape == "top-hat" else 0.0
        return hypot(self.height_mm, lean)

    @property
    def laminates(self) -> tuple[Laminate, ...]:
        return tuple(part for part in (self.web, self.top, self.cap) if part)


@dataclass(frozen=True)
class Stiffener:
    """A profile on the dry face of `plating`, or floating clear of it if that is None.

    `along` is the plating's axis that it follows; None takes the worse of the two.
    `k_cs` and `bond_shear_mpa`, a design stress, replace the computed values.
    """

    profile: Profile
    plating: Laminate | None
    span_mm: float
    spacing_mm: float
    camber_mm: float = 0.0
    along: PanelAxis | None = None
    ends: Ends = "fixed"
    loaded_side: LoadedSide = "plating"
    k_cs: float | None = None
    bond_shear_mpa: float | None = None

    def __post_init__(self) -> None:
        require_positive(
            span_mm=self.span_mm,
            spacing_mm=self.spacing_mm,
            k_cs=self.k_cs,
            bond_shear_mpa=self.bond_shear_mpa,
        )
        require_finite(camber_mm=self.camber_mm)
        require_one_of("along", self.along or "b", get_args(PanelAxis))
        require_one_of("ends", self.ends, get_args(Ends))
        require_one_of("loaded_side", self.loaded_side, get_args(LoadedSide))
        profile = self.profile
        if self.span_mm < 2 * profile.height_mm:
            raise ScopeError(
                f"span_mm is {self.span_mm:g}, but a beam's span is at least twice its height of "
                f"{profile.height_mm:g} mm. Check both, and their units."
            )
        widest = max(profile.base_width, profile.top_width)
        if self.spacing_mm < widest:
            raise ScopeError(
                f"spacing_mm is {self.spacing_mm:g}, less than the stiffener's own width of "
                f"{widest:.3g} mm. Give the width of plating that it supports."
            )
        if abs(self.camber_mm) > self.span_mm / 2:
            raise ScopeError(
                f"camber_mm is {self.camber_mm:g}, more than half the span. Give the rise of the "
                "stiffener's arc over its chord."
            )
        if self.plating and profile.is_frp and profile.tab_width_mm is None:
            raise ScopeError(
                "An FRP stiffener is held by its tabs. Give tab_width_mm, the width that is "
                "bonded to the plating on each side."
            )
