"""`[[stiffeners]]`. The keys are flat, so that each can be a spreadsheet's column."""

from typing import Annotated, Self, get_args

from pydantic import ConfigDict, model_validator
from pydantic.config import JsonDict

from analytic.stiffeners.profile import Ends, LoadedSide, PanelAxis, ProfileShape
from fem_bridge.reading.keys.base import (
    Angle,
    Flag,
    Keys,
    LaminateName,
    Length,
    Name,
    one_of,
    within,
)
from fem_bridge.reading.keys.placement import PlacementKeys

_IN_MM = "Give it in millimetres."
_Reach = Annotated[float, within(50, 50_000, _IN_MM)]
_Size = Annotated[float, within(3, 3000, _IN_MM)]


class ProfileKeys(Keys):
    """A stiffener's cross-section."""

    shape: Annotated[ProfileShape, one_of(get_args(ProfileShape))]
    web: LaminateName
    """A laminate's name or a stack, with 0° along the stiffener: "3 x DB600", "alu 6mm"."""
    height_mm: _Size
    """Of the web, from the plating to the underside of the flange or crown."""
    width_mm: _Size | None = None
    """Of the flange, or of the top of a top hat's former."""
    base_width_mm: _Size | None = None
    """Of the foot of a top hat's former: width_mm if left out."""
    flange: LaminateName | None = None
    """The flange or crown: like the web if left out."""
    cap: LaminateName | None = None
    """Further plies on top, such as "3 x UD500"."""
    tab_width_mm: _Size | None = None
    """The width that is bonded to the plating, on each side."""
    weld_throat_mm: Annotated[float, within(0.1, 100, _IN_MM)] | None = None
    """Of both fillets together, times the share of the length that is welded."""
    bond_shear_mpa: Annotated[float, within(0.01, 500)] | None = None
    """The joint's design shear stress, in place of the default."""


def _profile_may_give_the_section(schema: JsonDict) -> None:
    required = schema["required"]
    assert isinstance(required, list)
    section = [key for key in required if key in ProfileKeys.model_fields]
    schema["required"] = [key for key in required if key not in section]
    schema["anyOf"] = [{"required": [*section]}, {"required": ["profile"]}]


class StiffenerKeys(ProfileKeys, PlacementKeys):
    """A frame, stringer, girder or beam between two supports."""

    model_config = ConfigDict(json_schema_extra=_profile_may_give_the_section)

    name: Name
    profile: Name | None = None
    """One of [profiles], which gives each key of the section that is left out here."""
    span_mm: _Reach
    """Between its supports."""
    spacing_mm: _Reach
    """The width of plating that it supports."""
    plating: LaminateName | None = None
    """The laminate that it stands on."""
    floating: Flag = False
    """True if it is not attached to the plating."""
    along: Annotated[PanelAxis, one_of(get_args(PanelAxis))] | None = None
    """The side of the plating's panels that it follows: the worse of the two if left out."""
    fibre_angle_deg: Angle = 0.0
    """Turns the plating's laminate, as a panel's does."""
    camber_mm: Length = 0.0
    """The rise over its span."""
    k_cs: Annotated[float, within(0.1, 1, "Check it against your table.")] | None = None
    """The curvature factor, in place of the rule's."""
    ends: Annotated[Ends, one_of(get_args(Ends))] = "fixed"
    """Simple, if they are sniped or otherwise free to turn."""
    loaded_side: Annotated[LoadedSide, one_of(get_args(LoadedSide))] | None = None
    """Where the pressure comes from: plating if left out, but either on a bulkhead or tank."""

    @model_validator(mode="after")
    def _stands_on_something(self) -> Self:
        if self.plating is None and not self.floating:
            raise ValueError(
                "its plating is not known. Give plating, the laminate that it stands on, or set "
                "floating = true."
            )
        return self
