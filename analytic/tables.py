"""The material tables in `data/`, as types. Each file says what its columns mean."""

import tomllib
from importlib.resources import files
from typing import Any, NotRequired, TypedDict

Terms = list[list[float]]


class CoreRow(TypedDict):
    design_share: float
    density: NotRequired[list[float]]
    properties: dict[str, Terms]


class WoodRow(TypedDict):
    density: float
    flexural: float
    compression: float
    shear: float


class AlloyRow(TypedDict, total=False):
    names: list[str]
    ultimate: list[float]
    yield_strength: list[float]
    thickness: list[float]
    welded_cap: float
    profile: bool


class Multiaxials(TypedDict):
    range: list[float]
    ratios: dict[str, dict[str, float]]


class Fabrics2008(TypedDict):
    gravity: dict[str, float]
    mass_fraction: dict[str, dict[str, float | list[float]]]
    from_glass: dict[str, list[float]]
    polynomials: dict[str, dict[str, dict[str, list[float]]]]
    multiaxial: dict[str, Multiaxials]


class Strains(TypedDict):
    tension: list[float]
    compression: list[float]
    shear: float


class Fabrics2019(TypedDict):
    constituents: dict[str, dict[str, float]]
    k_g: dict[str, float]
    strains: dict[str, dict[str, Strains]]
    volume_fraction: dict[str, dict[str, float | list[float]]]


def _read(name: str) -> Any:
    return tomllib.loads(files("analytic").joinpath("data", f"{name}.toml").read_text("utf-8"))


CORES: dict[str, CoreRow] = _read("cores")
WOODS: dict[str, WoodRow] = _read("woods")
METALS: dict[str, list[AlloyRow]] = _read("metals")
FABRICS_2008: Fabrics2008 = _read("fabrics_2008")
FABRICS_2019: Fabrics2019 = _read("fabrics_2019")
