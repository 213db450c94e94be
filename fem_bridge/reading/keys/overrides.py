"""`[[hull.overrides]]`: panel settings for the panels of a name or a region."""

from collections.abc import Sequence
from fnmatch import fnmatchcase
from typing import Annotated, Self

from pydantic import BeforeValidator, ConfigDict, Field, model_validator

from fem_bridge.faults import suggestion
from fem_bridge.reading.files.documents import RawTable
from fem_bridge.reading.keys.base import Keys, Name, one_of
from fem_bridge.reading.keys.panels import PanelKeys
from fem_bridge.reading.keys.shapes import OutlineKeys
from fem_bridge.reading.keys.stringers import Place, listed

_MEASURED = {"name", "camber_b_mm", "camber_l_mm", "x_m", "z_m", *OutlineKeys.model_fields}
_ANY_PANEL = {"name": "panel", "laminate": "any", "b_mm": 500, "l_mm": 500, "pressure_kpa": 1}

Range = Annotated[list[Place], Field(min_length=2, max_length=2)]


class Region(Keys):
    """The panels whose centres are within all of these ranges, in the file's axes."""

    x_m: Range | None = None
    y_m: Range | None = None
    """On either side of the centreline."""
    z_m: Range | None = None
    zone: Annotated[str, one_of(("bottom", "side", "deck", "transom", "superstructure"))] | None = (
        None
    )

    def holds(self, place: Sequence[float], zones: Sequence[str]) -> bool:
        ranges = zip((self.x_m, self.y_m, self.z_m), place, strict=True)
        inside = all(min(ends) - 5e-4 <= at <= max(ends) + 5e-4 for ends, at in ranges if ends)
        return inside and self.zone in (None, *zones)


class OverrideKeys(Keys):
    """Any keys of a panel, but for its name, size and place. Later overrides win."""

    model_config = ConfigDict(extra="allow")

    panels: Annotated[list[Name], BeforeValidator(listed)] | None = None
    """Names, in which * stands for any letters."""
    region: Region | None = None

    @property
    def settings(self) -> RawTable:
        return dict(self.model_extra or {})

    @model_validator(mode="after")
    def _has_panel_keys(self) -> Self:
        allowed = [key for key in PanelKeys.model_fields if key not in _MEASURED]
        for key in self.settings:
            if key in _MEASURED:
                raise ValueError(
                    f"{key} comes from the hull. Choose panels with panels = [...] or "
                    "region = {...}, and type one of another size under [[panels]]."
                )
            if key not in allowed:
                raise ValueError(
                    f"unknown key {key}. {suggestion(key, [*allowed, 'panels', 'region'])}"
                )
        if not self.settings:
            raise ValueError("this changes nothing. Add a panel's key, such as laminate.")
        PanelKeys.model_validate(_ANY_PANEL | self.settings)
        return self

    def names(self, name: str) -> bool:
        return self.panels is None or any(matches(name, pattern) for pattern in self.panels)


def matches(name: str, pattern: str) -> bool:
    """A name without its side stands for both sides."""
    return any(fnmatchcase(each, pattern.upper()) for each in (name, name.rstrip("PS")))
