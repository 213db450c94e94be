"""`[craft]` and `[build]`."""

from typing import Annotated, get_args

from analytic.basis import Quality
from analytic.craft import Category, CraftType, Use
from fem_bridge.reading.keys.base import Flag, Keys, Name, Number, Positive, one_of
from fem_bridge.reading.keys.materials import ProcessName


class CraftKeys(Keys):
    """The craft. It may be left out if every member gives its pressure."""

    name: Name | None = None
    type: Annotated[str, one_of(get_args(CraftType))]
    category: Annotated[str, one_of(get_args(Category))]
    """The design category. A* is A with a margin of 20 % on the pressures."""
    use: Annotated[str, one_of(get_args(Use))] = "recreational"
    hull_length_m: Positive
    waterline_length_m: Positive
    loaded_mass_kg: Positive
    canoe_draught_m: Positive | None = None
    freeboard_m: Positive | None = None
    """The hull's top above the waterline. A panel may give its own."""
    chine_beam_m: Positive | None = None
    deadrise_deg: Number | None = None
    speed_kn: Positive | None = None
    righting_lever_m: Positive | None = None
    """The largest GZ up to 60° of heel, which a light sailing craft needs."""
    load_line_length_m: Positive | None = None
    """Brings a hull of over 24 m into the scope of 2019."""
    k_dyn: Positive | None = None
    """A motor craft's dynamic load factor, in place of the formula's."""
    puncture_warning: Flag = False
    """True if the owner's manual warns of a thin outer skin."""


class BuildKeys(Keys):
    """How the laminates are made."""

    process: ProcessName = "hand"
    quality: Annotated[str, one_of(get_args(Quality))] = "low"
    """In 2008 low, high and tested are the evaluation levels EL-c, EL-b and EL-a."""
    complex_surface: Flag = False
    """True takes Annex C's lower fibre content for complex surfaces."""
