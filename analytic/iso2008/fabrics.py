"""2008 Annex C: ply properties as functions of ψ, the fibre content by mass."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analytic.basis import DesignBasis, Quality
from analytic.errors import ScopeError, require_within
from analytic.fibre_content import FibreContent
from analytic.lamina import Fibre, Form, Lamina, Strengths, flexural_from
from analytic.rules import STANDARD_2008, Status, derived, register, rule
from analytic.tables import FABRICS_2008

_CONFIRMED = (Status.CONFIRMED, STANDARD_2008)
WOVEN_GLASS_POISSON = 0.12

FIBRE_CONTENT = register(
    "2008.fibre-content", "2008", "equations C.1 to C.6", "Thickness from fibre mass", *_CONFIRMED
)
_POISSON = derived(
    "2008.glass-poisson",
    "Poisson's ratio of glass fabrics",
    "0.12 for woven glass; E/2G − 1 for mat",
    "Halpin-Tsai at usual fibre contents; isotropy",
    "2008",
)
_INTERLAMINAR = derived(
    "2008.interlaminar-other-fibres",
    "interlaminar strength of carbon and aramid",
    "That of glass at the same fibre content by volume",
    "The resin governs; the 2019 edition has one formula for every fibre",
    "2008",
)
_CLOSED_MOULD = derived(
    "2008.closed-mould-content",
    "fibre content of infusion and prepreg",
    "The vacuum-bag column of Table C.2",
    "The nearest process in the table",
    "2008",
)


def fibre_gravity(fibre: Fibre) -> float:
    return float(FABRICS_2008["gravity"][fibre])


@rule("2008.evaluation-level", "2008", "Table C.1", "EL-c takes 0.8 of every value", *_CONFIRMED)
def evaluation_factor(quality: Quality) -> float:
    return 0.8 if quality == "low" else 1.0


@rule("2008.nominal-content", "2008", "Table C.2", "Nominal fibre content by mass", *_CONFIRMED)
def nominal_mass_fraction(
    fibre: Fibre, group: str, basis: DesignBasis, mat_share: float = 0.0
) -> float:
    """`group` is a row of the table; `mat_share` is R, for rovimat."""
    if basis.process == "rtm":
        raise ScopeError(
            "2008 Table C.2 has no fibre content for RTM. Give fibre_mass_fraction or "
            "fibre_volume_fraction."
        )
    column = "complex" if basis.complex_surface else "simple"
    if basis.process != "hand":
        column = "vacuum-bag"
        if basis.process != "vacuum-bag":
            _CLOSED_MOULD.use()
    entry = FABRICS_2008["mass_fraction"][column][group]
    glass = entry[0] - entry[1] * mat_share if isinstance(entry, list) else entry
    slope, offset = FABRICS_2008["from_glass"][fibre]
    return float(slope * glass + offset)


@rule("2008.overall-content", "2008", "C.3.2", "Overall fibre content of a stack", *_CONFIRMED)
def overall_mass_fraction(masses: Sequence[float], fractions: Sequence[float]) -> float:
    return sum(masses) / sum(w / psi for w, psi in zip(masses, fractions, strict=True))


@rule("2008.sprayed-mix", "2008", "C.3.5", "Flexural strength of mat and roving", *_CONFIRMED)
def mixed_flexural_strength(psi: float, sprayed_share: float) -> float:
    return (502.0 - 202.0 * sprayed_share) * psi**2 + 107.0


@rule("2008.ply", "2008", "Tables C.4 a), C.5 a) and C.6", "Ply properties", *_CONFIRMED)
def lamina(fibre: Fibre, form: Form, psi: float) -> Lamina:
    """Mat and woven glass share their formulas. Axis 2 equals axis 1 unless the table differs."""
    rows = FABRICS_2008["polynomials"][fibre]
    polynomials = rows["ud"] if form == "ud" else rows["woven"]
    if form == "sprayed-csm":
        polynomials = polynomials | rows[form]
    value = {name: float(np.polyval(terms, psi)) for name, terms in polynomials.items()}
    if min(value.values()) <= 0:
        raise ScopeError(
            f"A fibre content by mass of {psi:.3f} is too low for the 2008 formulas of {fibre}. "
            "Give a higher one, or documented values."
        )
    for name in ("e", "tension", "compression"):
        value.setdefault(f"{name}2", value[f"{name}1"])
    estimate = [flexural_from(value[f"tension{i}"], value[f"compression{i}"], 2.5) for i in "12"]
    is_mat = form in ("csm", "sprayed-csm")
    if "nu12" not in value:
        _POISSON.use()
        isotropic = float(np.clip(value["e1"] / (2.0 * value["g12"]) - 1.0, 0.0, 0.45))
        value["nu12"] = isotropic if is_mat else WOVEN_GLASS_POISSON
    strengths = Strengths(
        value["tension1"],
        value["compression1"],
        value["tension2"],
        value["compression2"],
        value.get("flexural1", estimate[0]),
        value.get("flexural1", estimate[1]),
        value["shear"],
        _interlaminar_strength(fibre, psi),
    )
    shear = value["g12"]
    return Lamina(value["e1"], value["e2"], shear, value["nu12"], shear, shear, strengths, is_mat)


def _interlaminar_strength(fibre: Fibre, psi: float) -> float:
    if fibre != "e-glass":
        _INTERLAMINAR.use()
        by_volume = FibreContent.from_mass(psi, fibre_gravity(fibre)).by_volume
        psi = FibreContent(by_volume, fibre_gravity("e-glass")).by_mass
    return 22.5 - 17.5 * psi


@rule("2008.multiaxial", "2008", "Table C.7", "Double bias and quadraxial", *_CONFIRMED)
def multiaxial(fibre: Fibre, weave: str, psi: float) -> Lamina:
    """The table has no shear modulus: it is that of the woven ply, turned or averaged."""
    cure = "Give a fibre content in that range, or documented values."
    if fibre == "aramid":
        raise ScopeError(f"2008 Table C.7 has no {weave} aramid. Give documented values.")
    rows = FABRICS_2008["multiaxial"][fibre]
    low, high = rows["range"]
    name = f"The fibre content by mass of {weave} {fibre} (2008 Table C.7)"
    require_within(name, psi, low, high, cure)
    woven, ratio = lamina(fibre, "woven", psi), rows["ratios"][weave]
    base = woven.strengths
    tension = ratio.get("strength_mpa") or ratio["tension"] * base.tension1
    compression = ratio.get("strength_mpa") or ratio["compression"] * base.compression1
    strengths = Strengths.balanced(
        tension,
        compression,
        min(tension, compression),
        ratio["shear"] * base.shear,
        base.interlaminar,
    )
    modulus, turned_shear = ratio["modulus"] * woven.e1, woven.e1 / (2.0 * (1.0 + woven.nu12))
    isotropic = weave == "quadraxial"
    g12 = (woven.g12 + turned_shear) / 2.0 if isotropic else turned_shear
    return replace(woven, e1=modulus, e2=modulus, g12=g12, strengths=strengths, isotropic=isotropic)
